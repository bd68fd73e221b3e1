//! Brings one output up to date, doing no more than what has changed calls for.

use std::fs::{self, Metadata};
use std::io::ErrorKind::{NotADirectory, NotFound};
use std::path::Path;

use metafront_languages::Diagnostic;

use super::paths::{Key, Root, is_direct};
use super::plan::Places;
use super::stamp::{Clock, Digest, Stamp};
use super::state::Entry;
use super::write::Writer;
use crate::error::cannot;
use crate::expand::Worker;
use crate::{Error, Input};

pub(super) struct Job<'j> {
    pub(super) key: &'j Key,
    pub(super) source: &'j Path,
    pub(super) entry: Option<Entry>,
}

impl Job<'_> {
    /// Whether metadata alone shows that there is nothing to do.
    pub(super) fn is_done(&self, root: &Root, recipe: Digest) -> bool {
        self.entry.is_some_and(|Entry { output, source, recipe: used }| {
            used == Some(recipe)
                && fs::metadata(self.source).is_ok_and(|found| source.vouches_for(&found))
                && fs::symlink_metadata(root.path(self.key)).is_ok_and(|it| output.vouches_for(&it))
        })
    }
}

pub(super) enum Outcome {
    Unchanged(Entry),
    Written(Entry),
    /// It would have been written.
    Stale,
    /// The source was deleted after it was listed.
    Vanished,
}

/// What the jobs of one target share.
pub(super) struct Refresher<'r, 'w> {
    pub(super) root: &'r Root,
    pub(super) places: &'r Places,
    pub(super) clock: Clock,
    pub(super) recipe: Digest,
    /// A check has none.
    pub(super) writer: Option<&'r Writer<'w>>,
}

impl Refresher<'_, '_> {
    pub(super) fn refresh(
        &self,
        worker: &mut Worker,
        job: &Job,
    ) -> Result<(Outcome, Vec<Diagnostic>), Error> {
        let (path, shown) = (self.root.path(job.key), self.root.shown(job.source));
        let stamp = match fs::metadata(job.source) {
            Ok(metadata) => Stamp::of(&metadata),
            Err(cause) if cause.kind() == NotFound => return Ok((Outcome::Vanished, Vec::new())),
            Err(cause) => return Err(Error::cannot_read(shown, &cause)),
        };
        let input = Input::from(shown);
        worker.read(&input)?;
        let name = job.source.file_name().unwrap_or_default().as_encoded_bytes();
        let source = self.clock.seen(stamp, Digest::of(&[name, b"\0", worker.bytes()]));

        let old = self.old_file(&path)?;
        let earlier = job.entry.map(|entry| entry.output);
        let present = old.as_ref().and_then(|old| self.clock.look(&path, old, earlier).ok());
        if let (Some(entry), Some(output)) = (job.entry, present)
            && entry.recipe == Some(self.recipe)
            && (entry.source.digest, entry.output.digest) == (source.digest, output.digest)
        {
            return Ok((Outcome::Unchanged(Entry { source, output, ..entry }), Vec::new()));
        }

        let warnings = worker.rewrite(&input)?;
        let digest = Digest::of(&[worker.bytes()]);
        // Without a recipe it is expanded again, so every build shows its warnings.
        let recipe = warnings.is_empty().then_some(self.recipe);
        let outcome = match (present.filter(|present| present.digest == digest), self.writer) {
            (Some(output), _) => Outcome::Unchanged(Entry { output, source, recipe }),
            _ if old.is_some() && job.entry.is_none() => return Err(self.foreign(&path, shown)),
            (None, None) => Outcome::Stale,
            (None, Some(writer)) => {
                let output = writer.write(job.key, worker.bytes(), digest, old.as_ref())?;
                Outcome::Written(Entry { output, source, recipe })
            }
        };
        Ok((outcome, warnings))
    }

    /// The file at an output's path, if there is one and the path is fit for an output.
    fn old_file(&self, path: &Path) -> Result<Option<Metadata>, Error> {
        let shown = self.root.shown(path);
        let reason = match fs::symlink_metadata(path) {
            _ if self.places.is_input(path) => "it is inside an input",
            _ if !is_direct(path) => "a symbolic link is on the way to it",
            Ok(found) if found.is_file() => return Ok(Some(found)),
            // A build might remove the folder first.
            Ok(found) if found.is_dir() && self.writer.is_none() => return Ok(None),
            Ok(found) if found.is_dir() => "a folder is in its place",
            Ok(_) => "a link or a special file is in its place",
            Err(cause) if matches!(cause.kind(), NotFound | NotADirectory) => return Ok(None),
            Err(cause) => return Err(Error::cannot_write(shown, &cause)),
        };
        Err(Error::usage(cannot("write", shown, reason)))
    }

    fn foreign(&self, path: &Path, source: &Path) -> Error {
        let error =
            cannot("write", self.root.shown(path), "no build of this project made that file");
        let remedy = format!("move or delete it, to get the output of {}", source.display());
        Error::usage(error.note(remedy))
    }
}

//! Brings one output up to date, doing no more than what has changed calls for.

use std::fs::{self, Metadata};
use std::io::ErrorKind::{NotADirectory, NotFound};
use std::path::Path;

use metafront_languages::{Code, Diagnostic, Severity};

use super::data::Rendering;
use super::mark;
use super::paths::{Key, Root, is_direct};
use super::plan::Places;
use super::stamp::{Clock, Digest, Seen, Stamp};
use super::state::Entry;
use super::write::Writer;
use crate::error::{cannot, whole_file};
use crate::run::expand::Worker;
use crate::{Error, ErrorKind, Input};

pub(super) struct Job<'j> {
    pub(super) key: &'j Key,
    pub(super) source: &'j Path,
    pub(super) entry: Option<Entry>,
}

impl Job<'_> {
    /// Whether metadata alone shows that there is nothing to do.
    pub(super) fn is_done(&self, root: &Root, recipe: Digest) -> bool {
        self.entry.is_some_and(|Entry { output, source, recipe: used, .. }| {
            used == Some(recipe.for_source(self.source))
                && fs::metadata(self.source).is_ok_and(|found| source.vouches_for(&found))
                && fs::symlink_metadata(root.path(self.key)).is_ok_and(|it| output.vouches_for(&it))
        })
    }
}

pub(super) enum Refreshed {
    Unchanged(Entry),
    Written(Entry),
    /// It would have been written.
    Stale,
    /// The source was deleted after it was listed, or has ceased to give this output.
    Vanished,
}

/// What is at an output's path.
struct Old {
    file: Option<Metadata>,
    /// `None` if it cannot be read.
    seen: Option<Seen>,
}

/// What the jobs of one target share.
pub(super) struct Refresher<'r, 'w> {
    pub(super) root: &'r Root,
    pub(super) places: &'r Places,
    pub(super) clock: Clock,
    pub(super) recipe: Digest,
    /// Of the sources.
    pub(super) endings: &'r [String],
    /// A check has none.
    pub(super) writer: Option<&'r Writer<'w>>,
}

impl Refresher<'_, '_> {
    pub(super) fn refresh(
        &self,
        worker: &mut Worker,
        job: &Job,
    ) -> Result<(Refreshed, Vec<Diagnostic>), Error> {
        let shown = self.root.shown(job.source);
        let stamp = match fs::metadata(job.source) {
            Ok(metadata) => Stamp::of(&metadata),
            Err(cause) if cause.kind() == NotFound => return Ok((Refreshed::Vanished, Vec::new())),
            Err(cause) => return Err(Error::cannot_read(shown, &cause)),
        };
        let input = Input::from(shown);
        match worker.read(&input) {
            Err(error) if error.kind() == ErrorKind::Io(NotFound) => {
                return Ok((Refreshed::Vanished, Vec::new()));
            }
            read => read?,
        }
        let source = self.clock.seen(stamp, Digest::of_source(job.source, worker.bytes()));

        let (old, recipe) = (self.look(job)?, self.recipe.for_source(job.source));
        if let (Some(entry), Some(output)) = (job.entry, old.seen)
            && entry.recipe == Some(recipe)
            && (entry.source.digest, entry.output.digest) == (source.digest, output.digest)
        {
            return Ok((Refreshed::Unchanged(Entry { source, output, ..entry }), Vec::new()));
        }

        let mut warnings = worker.rewrite(&input)?;
        // Without a recipe it is expanded again, so every build shows its warnings.
        let recipe = warnings.is_empty().then_some(recipe);
        let entry = |output| Entry { output, source, recipe, ..Entry::default() };
        warnings.extend(self.keep_original(job, &old, worker.bytes())?);
        Ok((self.put(job, &old, worker.bytes(), entry)?, warnings))
    }

    /// Like [`Self::refresh`], for one of the outputs of a data file.
    pub(super) fn place(&self, rendering: &Rendering, job: &Job) -> Result<Refreshed, Error> {
        let Rendering { source, origin, ref texts } = *rendering;
        let Some(text) = texts.get(job.key) else { return Ok(Refreshed::Vanished) };
        let (recipe, origin) = (Some(self.recipe.for_source(job.source)), Some(origin));
        let entry = |output| Entry { output, source, recipe, origin, ..Entry::default() };
        self.put(job, &self.look(job)?, text.as_bytes(), entry)
    }

    fn look(&self, job: &Job) -> Result<Old, Error> {
        let (path, earlier) = (self.root.path(job.key), job.entry.map(|entry| entry.output));
        let file = self.old_file(&path)?;
        let seen = file.as_ref().and_then(|file| self.clock.look(&path, file, earlier).ok());
        Ok(Old { file, seen })
    }

    fn put(
        &self,
        job: &Job,
        old: &Old,
        bytes: &[u8],
        entry: impl FnOnce(Seen) -> Entry,
    ) -> Result<Refreshed, Error> {
        let digest = Digest::of(&[bytes]);
        let may_replace = job.entry.is_some_and(|known| {
            !known.is_adopted || old.seen.is_some_and(|it| it.digest == known.output.digest)
        });
        match (old.seen.filter(|seen| seen.digest == digest), self.writer) {
            (Some(output), _) => {
                let is_unmarked = || mark::get(self.root, job.key) != Some(digest);
                let is_adopted = job.entry.is_none_or(|it| it.is_adopted) && is_unmarked();
                Ok(Refreshed::Unchanged(Entry { is_adopted, ..entry(output) }))
            }
            _ if old.file.is_some() && !may_replace => {
                Err(self.foreign(&self.root.path(job.key), self.root.shown(job.source)))
            }
            (None, None) => Ok(Refreshed::Stale),
            (None, Some(writer)) => {
                let output = writer.write(job.key, bytes, digest, old.file.as_ref())?;
                Ok(Refreshed::Written(entry(output)))
            }
        }
    }

    /// An adopted file that is a plain copy of its source is most likely the hand-written original,
    /// from which the source was copied. Before it gives way to `bytes`, it gets a second copy.
    fn keep_original(
        &self,
        job: &Job,
        old: &Old,
        bytes: &[u8],
    ) -> Result<Option<Diagnostic>, Error> {
        let adopted = job.entry.filter(|entry| entry.is_adopted);
        let (Some(entry), Some(file), Some(writer)) = (adopted, &old.file, self.writer) else {
            return Ok(None);
        };
        let path = self.root.path(job.key);
        let shown = self.root.shown(&path);
        let original = fs::read(&path).map_err(|cause| Error::cannot_read(shown, &cause))?;
        // The source's digest covers its name, which may have had another ending.
        let was_source = |ending: &String| {
            Digest::of_source(&job.source.with_extension(ending), &original) == entry.source.digest
        };
        if original == bytes || !self.endings.iter().any(was_source) {
            return Ok(None);
        }
        let copy = shown.with_added_extension("orig");
        writer
            .keep_copy(Path::new(job.key).with_added_extension("orig").as_ref(), &original, file)
            .map_err(|cause| Error::cannot_write(&copy, &cause))?;
        let [name, copy] = [shown, &copy].map(Path::display);
        let message = format!("no build wrote {name}, so its old text is kept as {copy}");
        let mut warning = Diagnostic::new(Code::Io, message).at(whole_file(shown), "");
        warning.severity = Severity::Warning;
        Ok(Some(warning))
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

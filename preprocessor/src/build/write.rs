//! Writes one output so that a kill does no harm. The intent to write goes to the journal first
//! (a write-ahead log), and then a draft is filled and renamed.

use std::ffi::OsStr;
use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::mark;
use super::paths::Root;
use super::stamp::{Digest, Seen, Stamp};
use super::state::{BuildState, Record};
use crate::Error;
use crate::files::{Draft, Sweeper, folder_of};

/// Shared by the threads of a build.
pub(super) struct Writer<'w> {
    root: &'w Root,
    state: Mutex<&'w mut BuildState>,
}

impl<'w> Writer<'w> {
    pub(super) fn new(root: &'w Root, state: &'w mut BuildState) -> Self {
        Self { root, state: Mutex::new(state) }
    }

    pub(super) fn state(&self) -> MutexGuard<'_, &'w mut BuildState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// `old` is the file to replace. Without one, a file that has appeared meanwhile is kept.
    pub(super) fn write(
        &self,
        key: &OsStr,
        bytes: &[u8],
        digest: Digest,
        old: Option<&Metadata>,
    ) -> Result<Seen, Error> {
        let path = self.root.path(key);
        self.state().record(key, Record::Intent(digest));
        self.make_folder(folder_of(&path))?;
        self.save()?;
        self.replace(key, bytes, digest, old)
            .map_err(|cause| Error::cannot_write(self.root.shown(&path), &cause))
    }

    /// Makes `folder` and those above it, and records which were missing.
    pub(super) fn make_folder(&self, folder: &Path) -> Result<(), Error> {
        let missing = Vec::from_iter(folder.ancestors().take_while(|it| !it.is_dir()));
        for folder in missing.into_iter().rev() {
            let key = self.root.key(folder);
            self.state().record(&key, Record::Folder);
            self.save()?;
            match fs::create_dir(folder) {
                Ok(()) => mark::set(self.root, &key, folder, Digest::default()),
                // Another thread was faster.
                Err(_) if folder.is_dir() => {}
                Err(cause) => {
                    self.state().record(&key, Record::NoFolder);
                    let is_taken = cause.kind() == ErrorKind::AlreadyExists;
                    let cause = if is_taken { ErrorKind::NotADirectory.into() } else { cause };
                    return Err(Error::cannot_write(self.root.shown(folder), &cause));
                }
            }
        }
        Ok(())
    }

    /// Copies `bytes`, which `old` holds, to the new file `key`. That is the user's from the start.
    pub(super) fn keep_copy(&self, key: &OsStr, bytes: &[u8], old: &Metadata) -> io::Result<()> {
        let path = self.root.path(key);
        Sweeper::default().sweep_beside(&path);
        Draft::holding(&path, bytes, Some(old))?.create(&path).map(drop)
    }

    fn save(&self) -> Result<(), Error> {
        let mut state = self.state();
        state.save().map_err(|cause| Error::cannot_write(self.root.shown(state.path()), &cause))
    }

    fn replace(
        &self,
        key: &OsStr,
        bytes: &[u8],
        digest: Digest,
        old: Option<&Metadata>,
    ) -> io::Result<Seen> {
        let path = self.root.path(key);
        let draft = Draft::owned_by(&mark::draft_owner(self.root, key), &path)?;
        mark::set(self.root, key, draft.path(), digest);
        let draft = draft.fill(bytes, old)?;
        let backdated = backdate(draft.file());
        let file = if old.is_some() { draft.replace(&path)? } else { draft.create(&path)? };
        let stamp = file.metadata().as_ref().map(Stamp::of).unwrap_or_default();
        Ok(Seen { digest, stamp, is_settled: backdated == Some(stamp.modified) })
    }
}

/// Sets the file's time back by the least step, and returns it. Even an edit within this tick then
/// changes the stamp, so the next build need not read the file.
fn backdate(file: &File) -> Option<i128> {
    let written = file.metadata().ok()?.modified().ok()?;
    file.set_modified(written.checked_sub(Duration::from_nanos(1))?).ok()?;
    let now = file.metadata().ok()?;
    (now.modified().ok()? < written).then(|| Stamp::of(&now).modified)
}

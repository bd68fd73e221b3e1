//! Writes several files below one folder: all of them, or none.
//!
//! Each is first finished as a draft beside its place. Only then are the drafts renamed, and what
//! they replace is kept until the last one is through.

use std::fs::{self, Metadata};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::{Draft, Sweeper, folder_of, make_folders, resolve};
use crate::Error;
use crate::error::cannot;

/// Dropping one that is not committed takes back all that it did.
pub(crate) struct Transaction<'t> {
    /// As the user spelt it.
    shown: &'t Path,
    folder: PathBuf,
    drafts: Vec<Staged>,
    /// Each file that is in its place, and the one that it replaced.
    placed: Vec<(PathBuf, Option<TempPath>)>,
    new_folders: Vec<PathBuf>,
    sweeper: Sweeper,
}

struct Staged {
    name: PathBuf,
    file: TempPath,
    replaces: bool,
}

impl<'t> Transaction<'t> {
    /// `folder` need not exist. It may be a symbolic link, but none inside it is followed.
    pub(crate) fn new(folder: &'t Path) -> Result<Self, Error> {
        let real = resolve(folder);
        let mut this = Self {
            shown: folder,
            folder: real.clone(),
            drafts: Vec::new(),
            placed: Vec::new(),
            new_folders: Vec::new(),
            sweeper: Sweeper::default(),
        };
        make_folders(&real, &mut this.new_folders)
            .map_err(|cause| Error::cannot_write(folder, &cause))?;
        Ok(this)
    }

    /// `name` is relative and has no `..`. A file that has these bytes already is left as it is,
    /// and any other is written only if `admit` agrees.
    pub(crate) fn stage(
        &mut self,
        name: &Path,
        bytes: &[u8],
        admit: impl FnOnce(&Path) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (path, shown) = (self.folder.join(name), self.shown.join(name));
        let refuse = |reason| Err(Error::usage(cannot("write", &shown, reason)));
        if path.ancestors().take_while(|it| *it != self.folder).any(Path::is_symlink) {
            return refuse("a symbolic link is in its place, or on the way to it");
        }
        self.sweeper.sweep_beside(&path);
        let old = match fs::symlink_metadata(&path) {
            Ok(old) if old.is_dir() => return refuse("a folder is in its place"),
            Ok(old) if !old.is_file() => return refuse("a special file is in its place"),
            Ok(old) if holds(&path, &old, bytes) => return Ok(()),
            Ok(old) => Some(old),
            Err(cause) if cause.kind() == ErrorKind::NotFound => None,
            Err(cause) => return Err(Error::cannot_write(&shown, &cause)),
        };
        admit(&shown)?;
        let file = make_folders(folder_of(&path), &mut self.new_folders)
            .and_then(|()| Draft::holding(&path, bytes, old.as_ref()).map(Draft::close))
            .map_err(|cause| Error::cannot_write(&shown, &cause))?;
        self.drafts.push(Staged { name: name.to_owned(), file, replaces: old.is_some() });
        Ok(())
    }

    pub(crate) fn commit(mut self) -> Result<(), Error> {
        for Staged { name, file, replaces } in std::mem::take(&mut self.drafts) {
            let path = self.folder.join(&name);
            let failure = |cause| Error::cannot_write(&self.shown.join(&name), &cause);
            let old = replaces.then(|| Draft::backup_of(&path)).transpose().map_err(failure)?;
            file.persist(&path).map_err(|refusal| failure(refusal.error))?;
            self.placed.push((path, old));
        }
        self.placed.clear();
        self.new_folders.clear();
        Ok(())
    }
}

impl Drop for Transaction<'_> {
    fn drop(&mut self) {
        self.drafts.clear();
        for (path, old) in self.placed.drain(..).rev() {
            match old {
                // What cannot be put back is at least not deleted.
                Some(old) => _ = old.persist(&path).map_err(|refusal| refusal.path.keep()),
                None => _ = fs::remove_file(&path),
            }
        }
        self.new_folders.iter().rev().for_each(|folder| _ = fs::remove_dir(folder));
    }
}

fn holds(path: &Path, found: &Metadata, bytes: &[u8]) -> bool {
    found.len() == bytes.len() as u64 && fs::read(path).is_ok_and(|old| old == bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rename_that_fails_takes_back_the_earlier_ones() {
        let scratch = tempfile::tempdir().unwrap();
        let folder = scratch.path();
        fs::write(folder.join("a"), "old").unwrap();
        let mut transaction = Transaction::new(folder).unwrap();
        for name in ["a", "new/b", "blocked", "later/c"] {
            transaction.stage(Path::new(name), b"new", |_| Ok(())).unwrap();
        }
        fs::create_dir(folder.join("blocked")).unwrap();
        assert!(transaction.commit().unwrap_err().to_string().contains("blocked"));
        assert_eq!(fs::read(folder.join("a")).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder).unwrap().count(), 2);
    }
}

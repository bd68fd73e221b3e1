//! Tells whether modules that were loaded earlier are still up to date, without compiling them.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::fingerprint::Digest;
use crate::{Error, Finder, Options};

/// What was found at each path that a result depends on.
#[derive(Debug, Default)]
pub struct Reads(BTreeMap<PathBuf, Found>);

#[derive(Debug, PartialEq)]
enum Found {
    File(Digest),
    Folder,
    Nothing,
}

impl Finder<'_> {
    /// All that this finder has depended on so far.
    pub fn reads(&self) -> Reads {
        let tried = self.record.borrow().tried.clone().into_iter();
        let files = tried.map(|(path, digest)| (path, digest.map_or(Found::Nothing, Found::File)));
        let folders = self.options.search.iter().map(|folder| (folder.clone(), Found::Folder));
        Reads(files.chain(folders).collect())
    }
}

impl Reads {
    /// What the failure of [`Finder::new`] depends on.
    pub fn of_failure(error: &Error) -> Self {
        Self(error.module_files().iter().map(|path| (path.clone(), Found::Nothing)).collect())
    }

    /// The paths, which need not exist.
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.0.keys()
    }

    /// Whether the same would be found now.
    pub fn still_hold(&self, options: &Options) -> bool {
        let Ok(finder) = Finder::new(options) else {
            return self.0.iter().all(|(path, was)| *was == Found::Nothing && !path.is_dir());
        };
        // Opening a pipe would wait for ever.
        self.paths().filter(|it| options.files.is_file(it)).for_each(|it| _ = finder.read(it));
        let now = finder.reads().0;
        self.0.iter().all(|(path, was)| now.get(path).unwrap_or(&Found::Nothing) == was)
    }
}

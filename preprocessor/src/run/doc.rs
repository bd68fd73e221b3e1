//! Writes a module's documentation to a folder.

use std::path::{Path, PathBuf};

use crate::run::guard::{Guard, Role};
use crate::{Error, Finder, Options};

impl Options {
    /// Writes HTML pages for `module` and all that it builds on, and returns the path of their
    /// index. A module that has errors gives no file.
    pub fn document(&self, module: impl AsRef<Path>, folder: &Path) -> Result<PathBuf, Error> {
        let finder = Finder::new(self)?;
        let root = finder.root(module.as_ref())?;
        let documents = finder.loader(&finder).documents(&root)?;
        let guard = Guard::new(self, folder).protecting(Role::Module, finder.tried());
        for document in documents {
            guard.write(&folder.join(document.name), document.text.as_bytes())?;
        }
        Ok(folder.join("index.html"))
    }

    /// Writes a page that the caller has made, with the care that [`Self::document`] takes: whole
    /// or not at all, and never over a source, a module or a project's settings.
    pub fn write_page(&self, path: &Path, page: &[u8]) -> Result<(), Error> {
        Guard::new(self, path).write(path, page)
    }
}

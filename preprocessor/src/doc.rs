//! Writes a module's documentation to a folder.

use std::path::{Path, PathBuf};

use metafront_transformations::Loader;

use crate::modules::Modules;
use crate::write::write_file;
use crate::{Error, Options};

impl Options {
    /// Writes HTML pages for `module` and all that it builds on, and returns the path of their
    /// index. A module that has errors gives no file.
    pub fn document(&self, module: impl AsRef<Path>, folder: &Path) -> Result<PathBuf, Error> {
        let finder = Modules::new(self)?;
        let root = finder.root(module.as_ref())?;
        for document in Loader::new(&finder).with_limits(self.limits).documents(&root)? {
            let path = folder.join(document.name);
            write_file(&path, document.text.as_bytes())
                .map_err(|cause| Error::cannot_write(&path, &cause))?;
        }
        Ok(folder.join("index.html"))
    }
}

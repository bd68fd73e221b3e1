//! The one view of the files that modules and projects are read from: the disk, with open buffers
//! laid over it.
//!
//! A buffer is the text of a file as an editor holds it, saved or not. `lint --fix` keeps its edits
//! in buffers too, until they are all made.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use metafront_languages::Limits;

use super::input::Input;
use crate::Error;
use crate::files::walk::is_hidden;
use crate::files::{is_broken_link, resolve, shortened};

pub(crate) const MODULE_ENDING: &str = "mf";

/// The disk, with open buffers in place of some files. The default is the disk alone.
///
/// Modules and project files are read through it. Programs are not: give an unsaved one to
/// [`expand_text`](crate::Preprocessor::expand_text).
///
/// ```
/// # use std::path::Path;
/// let mut options = metafront_preprocessor::Options::default();
/// options.files.open(Path::new("Unsaved.mf"), "language Unsaved { Text[a] --> a ; }");
/// assert!(options.lint(&["Unsaved"]).is_ok());
///
/// options.files.close(Path::new("Unsaved.mf"));
/// assert!(options.lint(&["Unsaved"]).is_err());
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct FileSystem {
    /// By their resolved paths, so that every spelling of a path finds its buffer.
    buffers: BTreeMap<PathBuf, Arc<[u8]>>,
}

impl FileSystem {
    /// Has `content` read in place of the file at `path`, which need not exist.
    pub fn open(&mut self, path: &Path, content: impl AsRef<[u8]>) {
        self.buffers.insert(resolve(path), content.as_ref().into());
    }

    /// Has the file at `path` read from the disk again.
    pub fn close(&mut self, path: &Path) {
        self.buffers.remove(&resolve(path));
    }

    /// The modules directly in `folder`, saved or not, sorted. A folder that cannot be listed has
    /// only its buffers.
    pub fn modules_in(&self, folder: &Path) -> Vec<PathBuf> {
        let real = resolve(folder);
        let open =
            self.buffers.keys().filter(|it| it.parent() == Some(&real) && is_module_file(it));
        let open = open.filter_map(|path| Some(folder.join(path.file_name()?)));
        Vec::from_iter(BTreeSet::from_iter(open.chain(modules_in(folder).unwrap_or_default())))
    }

    pub(crate) fn buffer(&self, path: &Path) -> Option<&[u8]> {
        if self.buffers.is_empty() {
            None
        } else {
            self.buffers.get(&resolve(path)).map(|it| &**it)
        }
    }

    pub(super) fn is_file(&self, path: &Path) -> bool {
        path.is_file() || self.buffer(path).is_some()
    }

    /// Whether `path` has a buffer that differs from its file.
    pub(super) fn is_unsaved(&self, path: &Path) -> bool {
        let is_saved = |buffer| path.is_file() && fs::read(path).is_ok_and(|it| it == buffer);
        self.buffer(path).is_some_and(|buffer| !is_saved(buffer))
    }

    pub(super) fn read(&self, path: &Path, limits: Limits) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        match self.buffer(path) {
            Some(buffer) => bytes.extend(buffer),
            None => Input::from(path).read(&mut bytes, limits)?,
        }
        Ok(bytes)
    }
}

/// The module files directly in `folder`, sorted, without hidden ones. The empty path is the
/// current folder.
pub fn modules_in(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let listed = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let paths: io::Result<Vec<PathBuf>> = fs::read_dir(listed)
        .and_then(|entries| entries.map(|entry| Ok(folder.join(entry?.file_name()))).collect());
    let mut paths = paths.map_err(|cause| Error::cannot_read(shortened(listed), &cause))?;
    paths.retain(|path| is_module_file(path) && !path.file_name().is_some_and(is_hidden));
    paths.retain(|path| path.is_file() || is_broken_link(path));
    paths.sort();
    Ok(paths)
}

/// Whether `path` has the ending of a module.
pub fn is_module_file(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending == MODULE_ENDING)
}

//! Lists the source files below a folder, lazily and in the order of their names.
//!
//! Symbolic links are followed. One that leads back to a folder that is being walked is passed over.
//! So are hidden files and folders, which belong to editors and systems: `._A.xjava`, `.history/`.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::{is_broken_link, shortened};
use crate::Error;

/// A file or a folder that could not be listed.
pub(crate) struct Lost {
    pub(crate) path: PathBuf,
    pub(crate) error: Error,
    /// It is a broken link without the ending of a source. It may have led to a folder of sources,
    /// but only the outputs that were made from them can tell.
    pub(crate) is_stray_link: bool,
}

impl Lost {
    pub(crate) fn unreadable(path: PathBuf, cause: &io::Error) -> Self {
        Self { error: Error::cannot_read(shortened(&path), cause), path, is_stray_link: false }
    }
}

/// The files below `folder` that have one of `endings`, and what kept any from being listed.
pub(crate) fn sources<'a>(
    folder: &Path,
    endings: &'a [String],
) -> impl Iterator<Item = Result<PathBuf, Error>> + Send + 'a {
    listing(folder, endings, |_| Ok(()))
        .filter(|found| !found.as_ref().is_err_and(|lost| lost.is_stray_link))
        .map(|found| found.map_err(|lost| lost.error))
}

/// Like [`sources`], and tells where the listing has gaps. A symbolic link is followed only if
/// `admit_link` agrees; its refusal takes the link's place.
pub(crate) fn listing<'a>(
    folder: &Path,
    endings: &'a [String],
    admit_link: impl Fn(&Path) -> Result<(), Error> + Send + 'a,
) -> impl Iterator<Item = Result<PathBuf, Lost>> + Send + 'a {
    let mut entries = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
    let root = folder.to_owned();
    std::iter::from_fn(move || {
        loop {
            let entry = match entries.next()? {
                Ok(entry) => entry,
                Err(error) => match lost_source(error, &root, endings) {
                    Some(error) => return Some(Err(error)),
                    None => continue,
                },
            };
            let is_folder = entry.file_type().is_dir();
            if entry.depth() > 0 && is_hidden(entry.file_name()) {
                if is_folder {
                    entries.skip_current_dir();
                }
                continue;
            }
            let is_source = entry.file_type().is_file() && has_ending(entry.path(), endings);
            if (is_folder || is_source)
                && entry.depth() > 0
                && entry.path_is_symlink()
                && let Err(error) = admit_link(entry.path())
            {
                if is_folder {
                    entries.skip_current_dir();
                }
                let path = entry.into_path();
                return Some(Err(Lost { path, error, is_stray_link: false }));
            }
            if is_source {
                return Some(Ok(entry.into_path()));
            }
        }
    })
}

/// Every file, folder and link that a walk of `folder` comes to, in no order.
pub(crate) fn entries(folder: &Path) -> impl Iterator<Item = DirEntry> + use<> {
    let entries = WalkDir::new(folder).follow_links(true).into_iter();
    entries.filter_entry(|it| it.depth() == 0 || !is_hidden(it.file_name())).flatten()
}

/// Whether the file's name ends in a dot and one of `endings`.
pub fn has_ending(path: &Path, endings: &[String]) -> bool {
    path.extension().is_some_and(|found| endings.iter().any(|ending| found == OsStr::new(ending)))
}

/// Whether a file or folder of this name is left out when a folder is searched.
pub fn is_hidden(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".")
}

/// A loop loses nothing, nor does a hidden entry, such as the broken link that is an editor's lock.
fn lost_source(error: walkdir::Error, root: &Path, endings: &[String]) -> Option<Lost> {
    let path = error.path().unwrap_or(root).to_owned();
    if path != root && path.file_name().is_some_and(is_hidden) {
        return None;
    }
    let is_stray_link = is_broken_link(&path) && !has_ending(&path, endings);
    Some(Lost { is_stray_link, ..Lost::unreadable(path, &error.into_io_error()?) })
}

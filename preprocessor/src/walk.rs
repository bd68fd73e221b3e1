//! Lists the source files below a folder, lazily and in the order of their names.
//!
//! Symbolic links are followed. One that leads back to a folder that is being walked is passed over.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::Error;

/// A file or a folder that could not be listed.
pub(crate) struct Lost {
    pub(crate) path: PathBuf,
    pub(crate) error: Error,
}

impl Lost {
    pub(crate) fn unreadable(path: PathBuf, cause: &io::Error) -> Self {
        Self { error: Error::cannot_read(&path, cause), path }
    }
}

/// The files below `folder` that have one of `endings`, and what kept any from being listed.
/// A symbolic link is followed only if `admit_link` agrees; its refusal takes the link's place.
pub(crate) fn sources<'a>(
    folder: &Path,
    endings: &'a [String],
    admit_link: impl Fn(&Path) -> Result<(), Error> + Send + 'a,
) -> impl Iterator<Item = Result<PathBuf, Error>> + Send + 'a {
    listing(folder, endings, admit_link).map(|found| found.map_err(|lost| lost.error))
}

/// Like [`sources`], and tells where the listing has gaps.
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
            let is_source = entry.file_type().is_file() && has_ending(entry.path(), endings);
            if (is_folder || is_source)
                && entry.depth() > 0
                && entry.path_is_symlink()
                && let Err(refusal) = admit_link(entry.path())
            {
                if is_folder {
                    entries.skip_current_dir();
                }
                return Some(Err(Lost { path: entry.into_path(), error: refusal }));
            }
            if is_source {
                return Some(Ok(entry.into_path()));
            }
        }
    })
}

/// Whether the file's name ends in a dot and one of `endings`.
pub fn has_ending(path: &Path, endings: &[String]) -> bool {
    path.extension().is_some_and(|found| endings.iter().any(|ending| found == OsStr::new(ending)))
}

/// A loop loses nothing, nor does a broken link that is no source or is hidden, as an editor's lock is.
fn lost_source(error: walkdir::Error, root: &Path, endings: &[String]) -> Option<Lost> {
    let path = error.path().unwrap_or(root).to_owned();
    let cause: io::Error = error.into_io_error()?;
    let is_hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    let is_broken_link = path.is_symlink() && !path.exists();
    (!is_broken_link || has_ending(&path, endings) && !is_hidden)
        .then(|| Lost::unreadable(path, &cause))
}

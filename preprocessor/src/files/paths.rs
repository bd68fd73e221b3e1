//! Finds out where a path leads, however it is spelt: through symbolic links, with `..`, or to a
//! file that does not exist yet.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// As many links in a row as Linux follows.
const MAX_LINKS: usize = 40;

/// The same for all names of one file: through symbolic links, hard links, or in another case.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct FileId(#[cfg(unix)] (u64, u64), #[cfg(not(unix))] PathBuf);

impl FileId {
    /// `None` unless `path` leads to a regular file.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        let found = fs::metadata(path).ok().filter(fs::Metadata::is_file);
        #[cfg(unix)]
        return found.map(|it| {
            use std::os::unix::fs::MetadataExt;
            Self((it.dev(), it.ino()))
        });
        #[cfg(not(unix))]
        return found.and(path.canonicalize().ok()).map(Self);
    }
}

/// The absolute path, free of links, that a write to `path` would reach. It need not exist.
pub fn resolve(path: &Path) -> PathBuf {
    let path = follow_links(path).unwrap_or_else(|_| path.to_owned());
    if let Ok(resolved) = path.canonicalize() {
        return resolved;
    }
    match path.file_name() {
        Some(name) => {
            // Behind `absent/..`, the name may be a link after all.
            let path = resolve(folder_of(&path)).join(name);
            path.canonicalize().unwrap_or(path)
        }
        None if path.ends_with("..") => folder_of(&resolve(folder_of(&path))).to_owned(),
        None => path,
    }
}

/// Unlike `canonicalize`, this also follows a link to a file that does not exist yet.
pub(super) fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(target) if !is_descriptor(&path) => path = folder_of(&path).join(target),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

pub(crate) fn is_broken_link(path: &Path) -> bool {
    path.is_symlink() && !path.exists()
}

/// `/dev/stdout` leads here. The file behind it may be one that the shell is appending to.
pub(super) fn is_descriptor(path: &Path) -> bool {
    path.starts_with("/dev/fd") || path.starts_with("/proc/self/fd")
}

/// The folder that holds `path`; `.` for a bare name.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// `path` as messages show it: from the current folder, if it is below that.
pub fn shortened(path: &Path) -> &Path {
    let inside = env::current_dir().ok().and_then(|here| path.strip_prefix(here).ok());
    inside.filter(|rest| !rest.as_os_str().is_empty()).unwrap_or(path)
}

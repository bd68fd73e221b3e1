//! Writes a file whole or not at all, by renaming a finished copy over it.
//!
//! Nothing is synced to the disk: outputs can be made again, and syncing would cost more than all
//! the rest of a run.

use std::fs::{self, OpenOptions, Permissions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// As many links in a row as Linux follows.
const MAX_LINKS: usize = 40;

/// Replaces what `path` leads to, making its folder if need be. Links and permissions are kept.
pub(crate) fn write_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = follow_links(path)?;
    match fs::metadata(&path) {
        Ok(old) if old.is_file() && !is_descriptor(&path) => {
            replace(&path, bytes, Some(old.permissions()))
        }
        // A device, a pipe or an open descriptor must stay what it is.
        Ok(_) => OpenOptions::new().append(true).open(&path)?.write_all(bytes),
        Err(error) if error.kind() == io::ErrorKind::NotFound => replace(&path, bytes, None),
        Err(error) => Err(error),
    }
}

/// The absolute path, free of links, that a write to `path` would reach. It need not exist.
pub fn resolve(path: &Path) -> PathBuf {
    let path = follow_links(path).unwrap_or_else(|_| path.to_owned());
    if let Ok(resolved) = path.canonicalize() {
        return resolved;
    }
    match path.file_name() {
        Some(name) => resolve(folder_of(&path)).join(name),
        None if path.ends_with("..") => folder_of(&resolve(folder_of(&path))).to_owned(),
        None => path,
    }
}

fn replace(path: &Path, bytes: &[u8], permissions: Option<Permissions>) -> io::Result<()> {
    let folder = folder_of(path);
    if !folder.is_dir() {
        fs::create_dir_all(folder)?;
    }
    // Opened like any other file, it gets the permissions that the user's umask asks for.
    let create = |copy: &Path| OpenOptions::new().write(true).create_new(true).open(copy);
    let mut copy = tempfile::Builder::new().prefix(".metafront-").make_in(folder, create)?;
    if let Some(permissions) = permissions {
        copy.as_file().set_permissions(permissions)?;
    }
    copy.as_file_mut().write_all(bytes)?;
    copy.persist(path)?;
    Ok(())
}

/// Unlike `canonicalize`, this also follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(target) if !is_descriptor(&path) => path = folder_of(&path).join(target),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

/// `/dev/stdout` leads here. The file behind it may be one that the shell is appending to.
fn is_descriptor(path: &Path) -> bool {
    path.starts_with("/dev/fd") || path.starts_with("/proc/self/fd")
}

/// The folder that holds `path`; `.` for a bare name.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

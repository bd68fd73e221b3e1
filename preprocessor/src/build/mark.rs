//! Marks what a build makes with an extended attribute, so that it is known without the state.
//!
//! This is a second line of defence: where a file system has no attributes, nothing is marked.

use std::ffi::OsStr;
use std::path::Path;

use super::paths::Root;
use super::stamp::Digest;

/// Marks `path`, which is or will be the file `key`, as written with this content.
pub(super) fn set(root: &Root, key: &OsStr, path: &Path, content: Digest) {
    attribute::set(path, [place(root, key).0, content.0].map(u128::to_be_bytes).as_flattened());
}

/// The content that this project wrote to `key`. A copy in another place is not ours.
pub(super) fn get(root: &Root, key: &OsStr) -> Option<Digest> {
    let mut value = [[0; 16]; 2];
    attribute::get(&root.path(key), value.as_flattened_mut())?;
    let [marked_place, content] = value.map(|half| Digest(u128::from_be_bytes(half)));
    (marked_place == place(root, key)).then_some(content)
}

/// Gives a file up to the user.
pub(super) fn clear(root: &Root, key: &OsStr) {
    if get(root, key).is_some() {
        attribute::clear(&root.path(key));
    }
}

/// Whose name a draft of `key` bears.
pub(super) fn draft_owner(root: &Root, key: &OsStr) -> String {
    format!("{:08x}", Digest::of(&[owner(root, key)]).0 as u32)
}

fn place(root: &Root, key: &OsStr) -> Digest {
    Digest::of(&[owner(root, key), b"\0", key.as_encoded_bytes()])
}

/// Outside its root, a project may share a folder with others that have the same keys.
fn owner<'r>(root: &'r Root, key: &OsStr) -> &'r [u8] {
    let is_outside = Path::new(key).starts_with("..");
    if is_outside { root.folder().as_os_str().as_encoded_bytes() } else { b"" }
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
mod attribute {
    use std::path::Path;

    use rustix::fs::{XattrFlags, lgetxattr, lremovexattr, lsetxattr};

    const NAME: &str = "user.metafront";

    pub(super) fn set(path: &Path, value: &[u8]) {
        _ = lsetxattr(path, NAME, value, XattrFlags::empty());
    }

    pub(super) fn clear(path: &Path) {
        _ = lremovexattr(path, NAME);
    }

    pub(super) fn get(path: &Path, value: &mut [u8]) -> Option<()> {
        (lgetxattr(path, NAME, &mut *value).ok()? == value.len()).then_some(())
    }
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
mod attribute {
    use std::path::Path;

    pub(super) fn set(_: &Path, _: &[u8]) {}

    pub(super) fn clear(_: &Path) {}

    pub(super) fn get(_: &Path, _: &mut [u8]) -> Option<()> {
        None
    }
}

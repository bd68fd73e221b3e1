//! Names files relative to the project's root, so that a project can be moved or copied.

use std::collections::BTreeMap;
use std::env;
use std::ffi::{OsStr, OsString};
use std::ops::Bound::{Included, Unbounded};
use std::path::{Component, MAIN_SEPARATOR_STR, Path, PathBuf};

use crate::files::{STATE_FOLDER, folder_of, resolve};

/// A relative path. As a string it compares many times faster than a `Path` does.
pub(super) type Key = OsString;

/// The folder of `metafront.toml`.
pub(super) struct Root {
    folder: PathBuf,
    current: Option<PathBuf>,
}

impl Root {
    pub(super) fn of(project_file: &Path) -> Self {
        Self { folder: resolve(folder_of(project_file)), current: env::current_dir().ok() }
    }

    pub(super) fn folder(&self) -> &Path {
        &self.folder
    }

    /// Where the state of builds is kept.
    pub(super) fn state_folder(&self) -> PathBuf {
        self.folder.join(STATE_FOLDER)
    }

    /// The key of a resolved path.
    pub(super) fn key(&self, path: &Path) -> Key {
        let shared = |(ups, ancestor)| Some((ups, path.strip_prefix(ancestor).ok()?));
        match self.folder.ancestors().enumerate().find_map(shared) {
            Some((ups, rest)) => {
                let ups = std::iter::repeat_n(Component::ParentDir, ups);
                PathBuf::from_iter(ups.chain(rest.components())).into()
            }
            None => path.into(),
        }
    }

    /// The absolute path of a key. It holds no `..`, so it can be compared with a folder.
    pub(super) fn path(&self, key: &OsStr) -> PathBuf {
        let mut path = self.folder.clone();
        for component in Path::new(key).components() {
            match component {
                Component::ParentDir => _ = path.pop(),
                Component::CurDir => {}
                name => path.push(name),
            }
        }
        path
    }

    /// What messages call a file: its path from the current folder, if it is inside that.
    pub(super) fn shown<'p>(&self, path: &'p Path) -> &'p Path {
        match self.current.as_ref().and_then(|current| path.strip_prefix(current).ok()) {
            Some(inside) if inside.as_os_str().is_empty() => Path::new("."),
            Some(inside) => inside,
            None => path,
        }
    }
}

/// `folder` and the keys inside it, at a cost that follows their number.
pub(super) fn below<'m, V>(
    map: &'m BTreeMap<Key, V>,
    folder: &OsStr,
) -> impl Iterator<Item = &'m Key> + use<'m, V> {
    let mut prefix = folder.to_owned();
    let mut itself = None;
    if !folder.is_empty() {
        itself = map.get_key_value(folder).map(|(key, _)| key);
        prefix.push(MAIN_SEPARATOR_STR);
    }
    let after = map.range::<OsStr, _>((Included(&*prefix), Unbounded)).map(|(key, _)| key);
    let is_inside = move |key: &&Key| key.as_encoded_bytes().starts_with(prefix.as_encoded_bytes());
    itself.into_iter().chain(after.take_while(is_inside))
}

/// Unlike `Path::join`, this adds no separator before an empty `rest`.
pub(super) fn join(folder: impl AsRef<Path>, rest: impl AsRef<Path>) -> PathBuf {
    let (folder, rest) = (folder.as_ref(), rest.as_ref());
    if rest.as_os_str().is_empty() { folder.to_owned() } else { folder.join(rest) }
}

/// Whether no symbolic link lies on the way to `path`.
pub(super) fn is_direct(path: &Path) -> bool {
    let folder = folder_of(path);
    resolve(folder) == folder
}

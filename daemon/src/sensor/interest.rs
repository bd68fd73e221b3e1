//! Defines what a sensor is asked to watch, and what it wakes its caller with.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use metafront_preprocessor::{is_draft, is_hidden};

/// Why to look at the disk.
pub(crate) enum Change {
    /// It is the first look, or events were lost.
    Unknown,
    /// Events have named these real paths. When polling there are none.
    At(Vec<PathBuf>),
}

/// The paths at which a change matters. They need not exist.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Interest {
    /// With all that is below them.
    pub(crate) folders: BTreeSet<PathBuf>,
    /// Without anything below them.
    pub(crate) files: BTreeSet<PathBuf>,
    /// Those of `folders` that hold outputs. No link inside them is followed.
    pub(crate) outputs: BTreeSet<PathBuf>,
    /// The folders in which only this process writes, and whose content does not matter.
    pub(crate) ignored: BTreeSet<PathBuf>,
}

impl Interest {
    pub(crate) fn is_output(&self, path: &Path) -> bool {
        self.outputs.iter().any(|folder| path.starts_with(folder))
    }

    /// Whether a walk of the folders comes to `path`. An output may be hidden, but no source is.
    pub(super) fn is_in_folder(&self, path: &Path) -> bool {
        let is_visible = |inside: &Path| !inside.iter().any(is_hidden);
        self.is_output(path) && !is_draft(path)
            || self.folders.iter().any(|folder| path.strip_prefix(folder).is_ok_and(is_visible))
    }

    pub(crate) fn added_since(&self, old: &Self) -> Vec<PathBuf> {
        let (folders, files) =
            (self.folders.difference(&old.folders), self.files.difference(&old.files));
        folders.chain(files).cloned().collect()
    }
}

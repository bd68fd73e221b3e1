//! What a [`Builder`](super::Builder) tells its caller. All paths are absolute.

use std::path::PathBuf;

use metafront_languages::Diagnostic;

use crate::Error;

/// A step of a build.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[expect(clippy::large_enum_variant, reason = "a box would change a released variant")]
pub enum Event {
    /// Another build holds the project's lock.
    Waiting,
    /// This many outputs have to be looked at. Each is then written, unchanged, stale or failed.
    Planned(usize),
    /// This output has new bytes.
    Written(PathBuf),
    /// This output's source was read, and it needs no change.
    Unchanged(PathBuf),
    /// This output has no source any more, and is gone.
    Removed(PathBuf),
    /// A check found that a build would write or remove this output.
    Stale(PathBuf),
    /// A rule warns of a source, or a former output is left alone.
    Warning(Diagnostic),
    /// The outputs that this concerns stay as they were.
    Failed(Error),
}

/// What one call came to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// How many outputs got new bytes.
    pub written: usize,
    /// How many of those were lost or edited, and only got their last bytes back.
    pub restored: usize,
    /// How many outputs were removed.
    pub removed: usize,
    /// How many sources, modules and folders are broken, with those that an update did not look at.
    pub failed: usize,
    /// How many outputs a check found out of date.
    pub stale: usize,
    /// Whether the call was cut short.
    pub cancelled: bool,
}

/// What a watcher has to follow. None of it need exist.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Watched {
    /// Folders, with all that is inside them.
    pub folders: Vec<PathBuf>,
    /// Single files.
    pub files: Vec<PathBuf>,
    /// Folders in which only builds write, and which hold no source or module.
    pub ignored: Vec<PathBuf>,
    /// The output folders. An update that hears of a change there mends the outputs.
    pub outputs: Vec<PathBuf>,
}

//! The options of a run. Every use of this crate starts from [`Options`].

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::thread;

use metafront_languages::Limits;

use crate::{Cache, Encoding, FileSystem, Settings};

/// Where modules are, how sources are read, and how outputs are set.
///
/// A module is given as the path of a `.mf` file, or as a name. A name is looked for in
/// [`folder`](Self::folder), then in [`search`](Self::search), then among the bundled modules.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Where the names and relative paths of modules start from. Empty is the current folder.
    pub folder: PathBuf,
    /// More folders in which to look for modules, in order.
    pub search: Vec<PathBuf>,
    /// The encoding of sources that have no byte-order mark. `None` is UTF-8.
    pub encoding: Option<Encoding>,
    /// How many files, or searches for warnings, are worked on at once. `None` is one for each core.
    pub threads: Option<NonZeroUsize>,
    /// How much a module or a source may ask for.
    pub limits: Limits,
    /// How outputs are laid out.
    pub layout: Layout,
    /// What rules read with `defined` and `setting`. These win over the `define` of a target.
    pub settings: Settings,
    /// Where compiled modules are kept.
    pub cache: Cache,
    /// Where modules and project files are read from: the disk, and any open buffers.
    pub files: FileSystem,
}

/// Where the lines of an output break.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// Where the source's do, if its language extends the target. Otherwise, where the templates' do.
    #[default]
    Lines,
    /// Where the target's printing directives ask for it, also in a source in which no rule fires.
    Pretty,
}

impl Options {
    pub(crate) fn thread_count(&self) -> NonZeroUsize {
        self.threads.or_else(|| thread::available_parallelism().ok()).unwrap_or(NonZeroUsize::MIN)
    }
}

//! Defines what the watcher reports to its caller.

use std::io;
use std::process::ExitStatus;
use std::time::Duration;

use metafront_preprocessor::{Diagnostic, Error};
use tokio::sync::mpsc;

/// Something that the user of a watcher should hear of.
#[derive(Debug)]
#[non_exhaustive]
#[expect(clippy::large_enum_variant, reason = "a box would change a released variant")]
pub enum Notice {
    /// A source, a module or the project is broken. Its last good outputs stay.
    Failed(Error),
    /// A rule's warning, or one about the watcher itself.
    Warning(Diagnostic),
    /// Another build of the project has to end first.
    Waiting,
    /// A rebuild has ended. Every change from here on is noticed.
    Finished(Rebuild),
    /// The command has ended by itself, or could not be started.
    CommandEnded(io::Result<ExitStatus>),
}

/// What a rebuild did. After the first, one that has nothing to tell is not reported.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Rebuild {
    /// How many outputs it wrote.
    pub written: usize,
    /// How many outputs it removed.
    pub removed: usize,
    /// How many sources and modules are broken now, whichever rebuild found them so.
    pub failed: usize,
    /// How long it took.
    pub duration: Duration,
}

pub(super) type Notices = mpsc::UnboundedSender<Notice>;

//! What stays running: the watcher.
//!
//! Nothing here prints. What happens comes back as [`Notice`]s.

mod watch;

pub use watch::{Notice, Round, Settings, watch};

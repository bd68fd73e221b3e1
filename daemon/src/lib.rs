//! What stays running: the watcher and the language server.
//!
//! Nothing here prints. What happens comes back as [`Notice`]s, or goes to the editor.

mod lsp;
mod sensor;
mod watch;

pub use lsp::{Ending, serve, serve_process};
pub use watch::{Notice, Round, Settings, watch};

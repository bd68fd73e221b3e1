//! The parts of metafront that stay running: the watcher ([`watch`]) and the language server
//! ([`serve`]).
//!
//! Use this crate to host one of them in a program of your own, as the `metafront` command does. To
//! expand files or build a project once, use `metafront-preprocessor`.
//!
//! Nothing here prints. What happens comes back as [`Notice`]s, or goes to the editor.

mod lsp;
mod sensor;
mod watch;

pub use lsp::{Ending, serve, serve_process};
/// The name that [`Rebuild`] had in the first release.
#[doc(hidden)]
pub use watch::Rebuild as Round;
pub use watch::{Notice, Rebuild, Settings, watch};

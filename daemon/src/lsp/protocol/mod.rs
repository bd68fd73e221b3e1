//! Models the client: the messages on the wire, what the editor can do, the buffers that it has
//! open, and how it writes positions and diagnostics. Nothing here loads a project or a language.

mod abilities;
mod answer;
mod copies;
pub(super) mod diagnostics;
mod document;
mod editor;
pub(super) mod markup;
mod output;
mod per_source;
mod process;
mod text;
pub(super) mod transport;

pub(super) use self::abilities::Abilities;
pub(super) use self::answer::{Answer, error, failed};
pub(super) use self::document::{Document, NOWHERE, Origin, file_path};
pub(super) use self::editor::{Editor, Locator};
pub(super) use self::output::Output;
pub(super) use self::per_source::PerSource;
pub(super) use self::process::ProcessMonitor;
pub(super) use self::text::{Text, Unit};

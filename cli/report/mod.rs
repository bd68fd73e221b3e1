//! Shows what the commands find, and chooses the exit status.
//!
//! Commands write only through the [`Reporter`]. It sets each diagnostic in the format that the user
//! chose: [`human`], [`json`] or [`sarif`].

mod excerpt;
mod explain;
mod human;
mod json;
mod paths;
mod progress;
mod reporter;
mod sarif;

pub(crate) use excerpt::harmless;
pub(crate) use explain::explanation;
pub(crate) use paths::shown_path;
pub(crate) use progress::{counted, show_build};
pub(crate) use reporter::{MessageFormat, Reporter, Status};

//! Shows what the commands find, and chooses the exit status.

pub(crate) mod excerpt;
pub(crate) mod explain;
mod human;
mod json;
pub(crate) mod reporter;
mod sarif;

//! Checks rules and their patterns against the source and target languages, and compiles them to a
//! [`Pass`](pass::Pass).

pub(crate) mod check;
pub(crate) mod hosts;
pub(crate) mod pass;
pub(crate) mod pattern;
mod reads;
pub(crate) mod template;

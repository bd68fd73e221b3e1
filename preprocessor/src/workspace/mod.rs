//! Everything that a run needs before it reads a program: its settings, and its modules.
//!
//! [`options`] holds the settings, and a [`project`] reads more of them from `metafront.toml`. The
//! [`finder`] turns the name of a module into its text, which it reads from the [`file_system`]: the
//! disk, or an editor's open buffer. [`load`] compiles those texts, and the [`cache`] keeps the
//! result from one run to the next.

pub(crate) mod cache;
pub(crate) mod file_system;
pub(crate) mod finder;
pub(crate) mod fingerprint;
pub(crate) mod input;
pub(crate) mod load;
pub(crate) mod options;
pub(crate) mod project;
pub(crate) mod reads;

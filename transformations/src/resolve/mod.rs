//! Says what the names in modules mean.

pub(crate) mod bundled;
mod modules;

pub(crate) use self::modules::{ModuleSet, Modules, Stage};

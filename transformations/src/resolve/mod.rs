//! Says what the names in modules mean.

mod modules;

pub(crate) use self::modules::{ModuleSet, Modules, Stage};

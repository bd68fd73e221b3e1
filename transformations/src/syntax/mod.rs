//! The front end: the syntax tree of a module, and the readers (parsers) that build it.
//!
//! The tree holds what was written. Its names are not resolved, and a template is still a span of
//! text, because it can be parsed only once its language and its type are known. The readers in
//! [`read`] depend on the tree, never the other way round.

mod gaps;
mod module;
pub(crate) mod read;
pub(crate) mod template_module;
mod transformation;

pub(crate) use self::gaps::Bracketed;
pub(crate) use self::module::Module;
pub use self::module::ModuleKind;
pub(crate) use self::transformation::*;

//! Says what the names in modules mean: name resolution.
//!
//! [`Modules`] is the graph of loaded modules, and arranges their transformations in stages.
//! [`Names`] says which declaration each written name means. The checkers, `lint` and the editor's
//! index all read that one result, so a rule of scoping is written once, in `walk`.
//!
//! The resolver compiles no grammar and reports nothing. It thus works on a module that is half
//! typed, and leaves it to the checkers to complain of a name with no meaning, or with several.

pub(crate) mod bundled;
mod modules;
mod names;
mod scopes;
mod walk;

pub(crate) use self::modules::{ModuleSet, Modules, Stage, as_one_load};
pub use self::names::Kind;
pub(crate) use self::names::{Choice, Entity, Names, called};
pub(crate) use self::scopes::add_rungs;
pub(crate) use self::walk::{BuiltInFunctions, resolve};

impl Modules {
    /// The names in rules and template modules, which are resolved when they are first needed.
    pub(crate) fn names(&self) -> &Names {
        self.names.get_or_init(|| resolve(self, None))
    }
}

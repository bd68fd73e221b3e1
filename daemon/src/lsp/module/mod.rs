//! What the server does for the names in modules. [`metafront_transformations::index`] has the
//! answers, and this puts them in the protocol's terms.

mod completion;
pub(super) mod fixes;
mod hover;
mod navigation;
mod outline;
mod users;

use metafront_transformations::Loader;
use metafront_transformations::index::Index;

pub(super) use self::completion::{completion, completion_options};
pub(super) use self::hover::hover;
pub(super) use self::navigation::{definition, references};
pub(super) use self::outline::outline;
use super::context::Module;

fn loader<'a>(module: &Module<'a>) -> Loader<'a> {
    Loader::new(module.finder).with_limits(module.limits)
}

/// The names of a module and of its imports.
fn index(module: &Module) -> Index {
    loader(module).index(std::slice::from_ref(&module.source))
}

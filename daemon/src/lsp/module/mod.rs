//! Answers requests about `.mf` modules. [`metafront_transformations::index`] knows what their
//! names mean, and the files here put that in the protocol's terms.

mod completion;
mod context;
pub(super) mod fixes;
mod hover;
mod navigation;
mod outline;
mod users;

pub(super) use self::completion::{completion, completion_options};
pub(super) use self::context::{Module, with_module};
pub(super) use self::hover::hover;
pub(super) use self::navigation::{definition, references};
pub(super) use self::outline::outline;

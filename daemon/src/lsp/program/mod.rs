//! What the server does for programs. All of it follows from the grammar and the tree, so it serves
//! any language, that of modules too, and a text with errors as well as a correct one.
//!
//! Only [`requests`], [`appearance`] and [`expansion`] know the protocol.

mod appearance;
mod completion;
mod excerpt;
mod expansion;
mod folding;
mod highlight;
mod hover;
mod lexicon;
mod requests;
mod selection;
mod syntax;
#[cfg(test)]
mod tests;

use std::path::Path;

use metafront_languages::Source;

pub(super) use self::appearance::{View, semantic_tokens_options};
pub(super) use self::expansion::{SHOW_EXPANSION, code_actions, show_expansion};
pub(super) use self::requests::{completion, definition, hover};

/// A module has the name of its file.
fn module_name(source: &Source) -> &str {
    Path::new(source.name()).file_stem().and_then(|it| it.to_str()).unwrap_or_default()
}

//! Answers requests about programs. Every answer follows from the grammar and from the tree that
//! the parser recovers, so it serves any language, that of modules too, and texts with errors.
//!
//! Only [`requests`], [`appearance`], [`expansion`] and [`diagnostics`] speak the protocol.

mod appearance;
mod completion;
mod diagnostics;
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

pub(super) use self::appearance::{View, semantic_tokens_options};
pub(super) use self::diagnostics::check;
pub(super) use self::expansion::{SHOW_EXPANSION, code_actions, show_expansion};
pub(super) use self::requests::{completion, definition, hover};

//! Computes the text of single tokens, for rules and for template modules alike: with the built-in
//! [`functions`], with the [`lexical`] transformers that modules define, or as [`fresh`] names.

pub(crate) mod fresh;
pub(crate) mod functions;
pub(crate) mod lexical;

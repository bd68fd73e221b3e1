//! Computes the text of single tokens, for rules and for template modules alike.

pub(crate) mod fresh;
pub(crate) mod functions;
pub(crate) mod lexical;

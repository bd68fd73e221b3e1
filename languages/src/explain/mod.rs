//! Puts what the engine found into the words of the user's modules.

mod brackets;
mod broken_tokens;
mod over_limit;
mod problems;
mod spelling;
mod symbols;
mod syntax_errors;
mod trace;
mod wording;

pub(crate) use over_limit::over_limit;
pub(crate) use problems::Explainer;
pub use spelling::{nearest, undefined};
pub(crate) use wording::quoted;

//! Turns what the engine reports into diagnostics. The engine speaks of ids and offsets; a
//! diagnostic uses the names in the user's modules, and points into their text.

mod brackets;
mod broken_tokens;
mod over_limit;
mod problems;
mod symbols;
mod syntax_errors;
mod trace;

pub(crate) use over_limit::over_limit;
pub(crate) use problems::Explainer;

//! Applies checked rules to a user's program.
//!
//! [`pipeline`] runs the steps in order. It parses the program, [`evaluate`] computes the output as
//! a graph of [`value`]s, [`print`](mod@print) turns that into text that keeps the program's line
//! numbers, and the text is parsed again as a check. [`explain`] words the errors, and
//! [`source_map`] leads from the output back to the program.

mod comments;
mod evaluate;
mod explain;
mod identity;
pub(crate) mod pipeline;
mod print;
pub(crate) mod settings;
pub(crate) mod source_map;
mod user_file;
mod value;

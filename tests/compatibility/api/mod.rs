//! A user of the five libraries who calls every function with its signature, reads every field,
//! makes every variant and relies on every trait. The check is that it compiles.
//!
//! The files were generated from the release's rustdoc JSON, one item to a line. They stay as they
//! are: a line that no longer compiles is a user's program that no longer does.

#![allow(dead_code, non_snake_case, non_upper_case_globals, clippy::all)]

#[rustfmt::skip]
mod daemon;
#[rustfmt::skip]
mod languages;
#[rustfmt::skip]
mod preprocessor;
#[rustfmt::skip]
mod specificity;
#[rustfmt::skip]
mod transformations;

//! What can be done with loaded modules: parse, expand, render, fix, test, document and compile.
//!
//! Each of these is one call that remembers nothing afterwards, unlike a build. They share
//! [`threads`], which works on many files at once, and the [`guard`], which keeps an output from
//! overwriting a file that the user wrote.

pub(crate) mod destinations;
mod doc;
pub(crate) mod expand;
pub(crate) mod fix;
pub(crate) mod guard;
pub(crate) mod javac;
pub(crate) mod parse;
pub(crate) mod render;
pub(crate) mod testing;
pub(crate) mod threads;
mod trace_back;

//! What worked with release 0.1.0 (commit 477103f) still works.
//!
//! All that is below `api` and `release` comes from that release, and is never updated. The checks
//! use only the built binary and the libraries' public paths.

mod api;
mod commands;
mod examples;
mod folder;
mod grammars;
mod project;

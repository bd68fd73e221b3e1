//! End-to-end tests: the built binary, real files and a real JDK. They are one program because
//! linking takes longer than most of them do.

mod bad_input;
mod build;
mod cache;
mod codes;
mod comments;
mod cookbook;
mod damage;
mod diagnostics;
mod doc;
mod documents;
mod editors;
mod encodings;
mod examples;
mod files;
mod fix;
mod for_each;
mod independent;
mod java;
mod javac;
mod jdk;
mod layout;
mod library;
mod limits;
mod lsp;
mod manual;
mod modules;
mod paper;
mod projects;
mod recovery;
mod render;
mod render_files;
mod rule_warnings;
mod sarif;
mod saved_files;
mod settings;
mod shadowed;
mod support;
mod testing;
mod trees;
#[cfg(unix)]
mod watch;

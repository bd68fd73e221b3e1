//! Use this crate to embed metafront in a program of your own, such as a build tool or an editor.
//! It does all that the `metafront` command does, apart from watching and serving editors. The
//! crates below it are its parts, and few programs need them.
//!
//! ```
//! use metafront_preprocessor::{Code, Options};
//!
//! let preprocessor = Options::default().preprocessor(&["ForEach"])?;
//!
//! let source = "class A { void f(int[] xs) { foreach (int x in xs) g(x); } }";
//! let java = preprocessor.expand_text("A.xjava", source)?.output;
//! assert!(java.contains("for (int x : xs) g(x);"));
//!
//! let error = preprocessor.expand_text("B.xjava", "class B {").unwrap_err();
//! assert_eq!(error.diagnostics()[0].code, Code::Syntax);
//! # Ok::<(), metafront_preprocessor::Error>(())
//! ```
//!
//! Start from [`Options`], which say where modules are and how files are read.
//!
//! | to | use |
//! |---|---|
//! | expand programs | [`Options::preprocessor`] |
//! | parse them | [`Options::reader`] |
//! | generate files from data | [`Options::renderer`] |
//! | check or mend modules | [`Options::lint`], [`Options::fix`] |
//! | load modules that are not saved | [`FileSystem`] |
//! | keep the outputs of a project up to date | [`Builder`] |
//! | compile those outputs | [`Project::javac`] |
//!
//! Nothing here prints: every mistake comes back as [`Diagnostic`]s in an [`Error`].

mod build;
#[doc(hidden)]
pub mod editing;
mod error;
mod files;
mod run;
mod workspace;

pub use build::{Builder, Event, Summary, Watched};
pub use error::{Error, ErrorKind};
pub use files::encoding::{Encoding, UnknownEncoding};
#[doc(inline)]
pub use metafront_languages::warnings::RandomTexts;
pub use metafront_languages::{
    Code, Diagnostic, Edit, Fix, Label, Limits, Location, Position, Severity, Source, Span,
    TreeFormat,
};
pub use metafront_transformations::{RenderedFile, Settings};
pub use run::expand::{Expanded, Preprocessor};
pub use run::fix::Fixed;
pub use run::javac::{Compilation, CompilerMessage};
pub use run::parse::{Parsed, Reader};
pub use run::render::Renderer;
pub use run::testing::{Bless, Case, Mismatch, RandomRun, Verdict};
pub use workspace::cache::Cache;
pub use workspace::file_system::{FileSystem, modules_in};
pub use workspace::input::Input;
pub use workspace::options::{Layout, Options};
pub use workspace::project::{Output, Project, Target};

// Plumbing for the command, the watcher, the language server and the fuzz targets.
#[doc(hidden)]
pub use {
    error::whole_file,
    files::walk::{has_ending, is_hidden},
    files::{is_draft, resolve, shortened, write_private},
    run::fix::replacement,
    workspace::cache::{is_cache_entry, seal_cache_entry},
    workspace::{file_system::is_module_file, finder::Finder, reads::Reads},
};

/// Runs the example of the manual's page on embedding.
#[cfg(doctest)]
#[doc = include_str!("../../docs/guide/embedding.md")]
struct EmbeddingPage;

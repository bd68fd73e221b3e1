//! The metafront preprocessor as a library: modules and sources on disk, their encodings, and
//! work on many files at once.
//!
//! [`Options`] loads modules, and gives a [`Preprocessor`] to expand with, a [`Reader`] to parse
//! with or a [`Renderer`] to generate files with.
//! Nothing here prints: every mistake comes back as [`Diagnostic`]s in an [`Error`].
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

mod build;
#[doc(hidden)]
pub mod editing;
mod error;
mod files;
mod run;
mod workspace;

pub use build::{Builder, Event, Output, Summary, Watched};
pub use error::{Error, ErrorKind};
pub use files::encoding::{Encoding, UnknownEncoding};
#[doc(hidden)]
pub use files::{is_draft, walk::is_hidden};
pub use metafront_languages::{
    Code, Diagnostic, Edit, Fix, Label, Limits, Location, Position, Severity, Source, Span,
    TreeFormat,
};
pub use metafront_transformations::RenderedFile;
pub use run::expand::{Expanded, Preprocessor};
pub use run::fix::Fixed;
pub use run::parse::{Parsed, Reader};
pub use run::render::Renderer;
pub use run::testing::{Bless, Case, Mismatch, RandomRun, Verdict};
pub use workspace::cache::{Cache, is_cache_entry, seal_cache_entry};
pub use workspace::finder::modules_in;
pub use workspace::input::Input;
pub use workspace::options::{Layout, Options};
pub use workspace::project::{Project, Target};

/// Runs the example of the manual's page on embedding.
#[cfg(doctest)]
#[doc = include_str!("../../docs/guide/embedding.md")]
struct EmbeddingPage;

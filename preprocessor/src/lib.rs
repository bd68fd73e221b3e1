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

mod batch;
mod build;
mod cache;
mod doc;
#[doc(hidden)]
pub mod editing;
mod encoding;
mod error;
mod expand;
mod files;
mod fingerprint;
mod fix;
mod guard;
mod input;
mod modules;
mod options;
mod parse;
mod plan;
mod project;
mod render;
mod testing;
mod trace_back;

pub use build::{Builder, Event, Output, Summary, Watched};
pub use cache::{Cache, is_cache_entry, seal_cache_entry};
pub use encoding::{Encoding, UnknownEncoding};
pub use error::{Error, ErrorKind};
pub use expand::{Expanded, Preprocessor};
#[doc(hidden)]
pub use files::{is_draft, walk::is_hidden};
pub use fix::Fixed;
pub use input::Input;
pub use metafront_languages::{
    Code, Diagnostic, Edit, Fix, Label, Limits, Location, Position, Severity, Source, Span,
    TreeFormat,
};
pub use metafront_transformations::RenderedFile;
pub use modules::modules_in;
pub use options::{Layout, Options};
pub use parse::{Parsed, Reader};
pub use project::{Project, Target};
pub use render::Renderer;
pub use testing::{Bless, Case, Mismatch, RandomRun, Verdict};

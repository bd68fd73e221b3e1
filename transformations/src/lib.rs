//! Checks, evaluates and prints metafront's transformations.
//!
//! A [`Loader`] reads modules of all three kinds and checks them into a [`Pipeline`]. Its
//! [`Expander`] parses a text, evaluates the rules that fire, prints the result and reads it back.
//! Nothing here touches a file.
//!
//! ```
//! use metafront_languages::Source;
//! use metafront_transformations::{Expansion, Loader};
//!
//! let forever = Source::new(
//!     "Forever.mf",
//!     "extension Forever for Java {
//!        Statement[forever] --> <? forever { ?> forever <Block b> ==> << for (;;) <b> >>
//!      }",
//! );
//! let pipeline = Loader::new(&Vec::new()).pipeline(&[forever]).unwrap();
//! let output = pipeline.expander().expand("A.xjava", "void f() { forever { g(); } }").unwrap();
//! assert_eq!(output, Expansion::Changed("void f() { for (;;) { g(); } }".to_owned()));
//! ```

mod emit;
mod expand;
mod loader;
mod render;
mod resolve;
mod rules;
mod syntax;
mod tokens;
mod tools;

pub use emit::pretty::PrettyPrinter;
pub use expand::pipeline::{Expander, Expansion, Pipeline};
pub use expand::source_map::{Origin, SourceMap, Use};
pub use loader::{Loader, bundled, bundled_extensions, bundled_names};
pub use render::{RenderedFile, Renderer};
pub use syntax::ModuleKind;
pub use tools::doc::{Document, Statement};
pub use tools::index;

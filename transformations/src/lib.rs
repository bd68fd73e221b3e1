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

mod allowance;
mod case;
mod check;
mod compose;
mod doc;
mod evaluate;
mod explain;
mod fresh;
mod identity;
pub mod index;
mod input;
mod lexical;
mod loader;
mod pass;
mod pattern;
mod pipeline;
mod print;
mod read;
mod read_back;
mod read_template;
mod render;
mod source_map;
mod syntax;
mod template;
mod text_template;
mod value;
mod warnings;

pub use doc::{Document, Statement};
pub use loader::{Loader, bundled, bundled_extensions, bundled_names};
pub use pipeline::{Expander, Expansion, Pipeline};
pub use print::pretty::PrettyPrinter;
pub use render::{RenderedFile, Renderer};
pub use source_map::{Origin, SourceMap, Use};

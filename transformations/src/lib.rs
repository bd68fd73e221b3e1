//! Checks metafront's modules, and runs them: transformations on programs, and template modules on
//! data.
//!
//! Use this crate if you hold the modules and the programs as strings, since nothing here touches a
//! file. For files, projects, the cache and threads, use `metafront-preprocessor`, which is built on
//! this one.
//!
//! A [`Loader`] checks transformations and extensions into a [`Pipeline`]. Its [`Expander`] parses a
//! text, evaluates the rules that match, prints the result and checks that it reads back. From a
//! template module, the loader makes a [`Renderer`].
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
mod passes;
mod render;
mod resolve;
mod rules;
mod syntax;
mod tokens;
mod tools;

pub use emit::pretty::PrettyPrinter;
pub use expand::pipeline::{Expander, Expansion, Pipeline};
pub use expand::settings::Settings;
pub use expand::source_map::{Origin, SourceMap, Use};
pub use loader::Loader;
pub use render::{RenderedFile, Renderer};
pub use resolve::bundled::{bundled, bundled_extensions, bundled_names};
pub use syntax::ModuleKind;
pub use tools::doc::{Document, Statement};
pub use tools::index;

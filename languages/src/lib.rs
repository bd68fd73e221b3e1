//! Reads, links and explains metafront's language modules.
//!
//! A [`Loader`] reads `.mf` text into a [`ModuleGraph`], [`link`] turns some of its modules into a
//! [`Language`], and every mistake on the way is a [`Diagnostic`]. Nothing here touches a file.
//!
//! ```
//! use metafront_languages::syntax::LanguageModule;
//! use metafront_languages::{Limits, Loader, Source, TreeFormat, link, write_tree};
//! use metafront_specificity::Parser;
//!
//! let limits = Limits::default();
//! let files = vec![Source::new(
//!     "Sum.mf",
//!     r#"language Sum { terminal Digit = { [0-9] }  Sum[all] --> <Digit+ "+"> ; }"#,
//! )];
//! let mut loader = Loader::<LanguageModule>::new(&files, &[], limits);
//! let module = loader.load_name("Sum").unwrap();
//! let language = link(&loader.finish().0, &[module], limits).unwrap();
//!
//! let input = Source::new("input", "1 + 2");
//! let mut parser = Parser::new(language.tables());
//! let start = language.start().unwrap();
//! let tree = language.parse(&mut parser, &input, start, limits).unwrap().into_tree();
//!
//! let mut term = Vec::new();
//! write_tree(&mut term, TreeFormat::Term, language.grammar(), input.text(), tree.root()).unwrap();
//! assert_eq!(term, b"Sum.all([\"1\", \"2\"])\n");
//! ```

mod budgeted;
mod bundled;
mod clash;
mod diagnostic;
mod edited;
mod explain;
mod language;
mod limits;
mod link;
mod load;
mod names;
mod print;
mod random;
mod read;
pub mod sample;
mod source;
pub mod syntax;
mod tally;
pub mod warnings;

pub use bundled::{BUNDLED, Bundled};
pub use clash::confirm_fixes;
pub use diagnostic::{Code, Diagnostic, Edit, Fix, Label, Severity};
pub use edited::Edited;
pub use explain::{nearest, undefined};
pub use language::{Ladder, Language};
pub use limits::{Limit, Limits};
pub use link::{Namespace, link};
pub use load::{Loader, Module, ModuleFinder, ModuleGraph, ModuleId};
pub use names::{Definition, Reference, Scope, Site};
pub use print::{TreeFormat, write_tree};
pub use random::RandomPrograms;
pub use read::{Children, Cursor, Read, Survey};
pub use source::{Location, Position, Source, Span};
#[doc(hidden)]
pub use tally::Tally;

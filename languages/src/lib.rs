//! This crate reads, links and explains metafront's language modules. Use it to parse with a
//! grammar that is written in `.mf` text, when you need no transformation. To expand files, use
//! `metafront-preprocessor`. Items that these pages do not show are plumbing for the crates above.
//!
//! A [`Loader`] reads `.mf` text into a [`ModuleGraph`], [`link`] turns some of its modules into a
//! [`Language`], and every mistake on the way is a [`Diagnostic`]. Nothing here touches a file. The
//! parsing itself is done by *the engine*, [`metafront_specificity`], whose front page defines the
//! terms round, candidate, head-set, attractor, trap and mode.
//!
//! ```
//! use metafront_languages::{LanguageModule, Limits, Loader, Source, TreeFormat, link, write_tree};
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

mod batches;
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
mod name_kinds;
mod names;
mod print;
mod random;
mod read;
#[doc(hidden)]
pub mod sample;
mod source;
mod spelling;
#[doc(hidden)]
pub mod syntax;
mod tally;
#[doc(hidden)]
pub mod warnings;
mod wording;

pub use bundled::{BUNDLED, Bundled};
pub use diagnostic::{Code, Diagnostic, Edit, Fix, Label, Severity};
pub use language::{Ladder, Language};
pub use limits::{Limit, Limits};
pub use link::link;
pub use load::{Loader, Module, ModuleFinder, ModuleGraph, ModuleId};
pub use names::{Definition, Reference, Scope, Site};
pub use print::{TreeFormat, write_tree};
pub use random::RandomPrograms;
pub use read::Read;
pub use source::{Location, Position, Source, Span};
#[doc(inline)]
pub use syntax::LanguageModule;

// Plumbing for the crates above.
#[doc(hidden)]
pub use self::{
    clash::{are_independent, confirm_fixes},
    edited::Edited,
    link::Namespace,
    name_kinds::{NameKind, NameRole},
    read::{Children, Cursor, Survey},
    spelling::{nearest, offer_qualified, undefined},
    tally::Tally,
};

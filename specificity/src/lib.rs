//! Specificity parsing: in each round the most specific terminal and candidate win, so the order of
//! productions never matters and grammars can be joined without editing them.
//!
//! A [`Grammar`] is plain data. [`Tables::compile`] checks it and turns it into tables, which a
//! [`Parser`] follows in time linear in its text.
//!
//! ```
//! use metafront_specificity::{
//!     Grammar, Item, Limits, NodeKind, Parser, RegularLanguage, Symbol, Tables, Type,
//! };
//!
//! let mut grammar = Grammar::default();
//! let mode = grammar.add_mode(RegularLanguage::text(" "), RegularLanguage::nothing());
//! let sum = grammar.add_nonterminal("Sum", mode);
//! let [one, plus] = ["1", "+"].map(|text| Item::Literal(grammar.add_literal(text)));
//! let left = Item::Child(Type::One(Symbol::Nonterminal(sum)));
//! grammar.add_production(sum, "one", vec![one.clone()]);
//! let more = grammar.add_production(sum, "more", vec![left, plus, one]);
//!
//! let tables = Tables::compile(grammar, Limits::default()).unwrap();
//! let tree = Parser::new(&tables).parse("1 + 1 + 1", sum).unwrap().into_tree();
//! assert_eq!(tree.root().kind(), NodeKind::Production(more));
//! assert_eq!(tree.root().child(0).span(), 0..5);
//! ```

mod analysis;
pub mod budget;
mod check;
mod grammar;
mod ids;
mod limits;
mod packed;
mod parser;
mod regular;
mod repeats;
mod scan;
mod set;
pub mod sharing;
mod tables;
mod template;
mod tree;

pub use self::check::Problem;
pub use self::grammar::{
    Attractor, Directive, Grammar, Item, List, Mode, ModeId, Nonterminal, NonterminalId, Place,
    Production, ProductionId, Repetition, Symbol, Terminal, TerminalId, Type,
};
pub use self::limits::{Limits, TooLarge};
pub use self::parser::probe::Probe;
pub use self::parser::{
    Candidate, MAX_TEXT_LEN, Outcome, Owner, Parser, Recovery, SyntaxError, SyntaxErrorKind,
    TracedRound, Tracer,
};
pub use self::regular::{CharSet, LanguageState, Regex, RegularLanguage};
pub use self::tables::Tables;
pub use self::template::{Gap, Piece, TemplateStep};
pub use self::tree::{Derivation, Node, NodeId, NodeKind, ProductionSet, Subtrees, Tree};

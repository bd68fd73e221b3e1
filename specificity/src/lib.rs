//! This crate is metafront's parsing engine. Use it directly only to build a grammar in code, or to
//! walk the trees that the other crates give you. To expand files, use `metafront-preprocessor`; to
//! parse with a grammar in `.mf` text, use `metafront-languages`. Items that these pages do not
//! show are plumbing for those crates.
//!
//! The engine parses top down, and wherever there is a choice, the most specific terminal and
//! production win. The order of productions therefore never matters, and grammars can be joined
//! without editing them. The price is that a grammar in which two choices could tie is refused.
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
//!
//! # Terms
//!
//! - A **round** is one step of the parser, in which it chooses how to go on with a nonterminal. To
//!   *play* a round is to make that choice.
//! - The **candidates** of a round are the remainders of the productions that still fit (LR items).
//! - A candidate's **head-set** is its FIRST set, with nonterminals as well as terminals. The most
//!   specific candidate is the one whose head-set lies inside the others'.
//! - A terminal is **visible** in a round if it is in some candidate's head-set. Only visible
//!   terminals can match. The longest match wins, and then the terminal with the smallest language.
//! - An **attractor** is a lookahead predicate. It consumes nothing, and a candidate whose
//!   attractor succeeds comes before the others.
//! - A **trap** is a literal that can follow a nonterminal. It ends the nonterminal where it
//!   matches more text than the round's winner, so that `&` does not take half of `&&`.
//! - A lexical **mode** says what is omitted between tokens, and where a token may end.
//! - The **class** of a token is the set of all terminals that match its text.
//! - A **derivation** is the parser's flat record of the tokens and productions that it has used. A
//!   [`Tree`] is built from it on demand.

mod analysis;
#[doc(hidden)]
pub mod budget;
mod check;
mod grammar;
mod ids;
mod limits;
mod losses;
mod packed;
mod parser;
mod regular;
mod repeats;
mod scan;
mod set;
#[doc(hidden)]
pub mod sharing;
mod spacing;
mod tables;
mod template;
mod tree;

pub use self::check::Problem;
pub use self::grammar::{
    Attractor, Directive, Grammar, Item, ItemPlace, List, Mode, ModeId, Nonterminal, NonterminalId,
    Production, ProductionId, Repetition, Symbol, Terminal, TerminalId, Type,
};
pub use self::limits::{Limits, TooLarge};
pub use self::parser::{
    Candidate, MAX_TEXT_LEN, Owner, Parser, Recovery, RoundOutcome, SyntaxError, SyntaxErrorKind,
    TracedRound, Tracer,
};
pub use self::regular::{CharSet, Regex, RegularLanguage};
pub use self::tables::Tables;
#[doc(hidden)]
pub use self::tree::Likeness;
pub use self::tree::{Derivation, Node, NodeId, NodeKind, Tree};
// Plumbing for the crates above, and two types under their released names.
#[doc(hidden)]
pub use self::{
    ids::ItemPlace as Place,
    losses::{Cause, Judge, Loss, Word, find_losses},
    parser::RoundOutcome as Outcome,
    parser::probe::Probe,
    regular::LanguageState,
    template::{Gap, Piece, TemplateStep},
    tree::{ProductionSet, Subtrees},
};

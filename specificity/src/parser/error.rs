//! Defines a syntax error, and finds the symbols that were expected in its place.

use std::fmt;
use std::ops::Range;

use crate::analysis::rounds::RoundId;
use crate::analysis::rules::{Entity, RuleKind};
use crate::grammar::{ModeId, Symbol};
use crate::scan::{Offset, Scanner};
use crate::tables::Compiled;

/// The furthest place that the parser reached, and what it could have read there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError {
    /// What went wrong.
    pub kind: SyntaxErrorKind,
    /// The token there, or one character if there is none. It is empty at the end of the text.
    pub found: Range<usize>,
    /// The end of the token before it, or 0.
    pub previous_end: usize,
    /// The outermost symbols that the failing round could have gone on with.
    pub expected: Vec<Symbol>,
    /// What could have continued the constructs that ended there.
    pub allowed: Vec<Symbol>,
    /// The tokens that the unfinished productions have read themselves, such as opening brackets.
    /// There are none if the error lies inside an attractor or a template.
    pub unfinished: Vec<Range<usize>>,
    /// Whether a few expected tokens would get the parser past what it found, so that this is no
    /// stray token. Only [`Parser::recover`](crate::Parser::recover) tries that.
    pub lacks_tokens: bool,
}

/// The cause of a [`SyntaxError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SyntaxErrorKind {
    /// No candidate starts with what was found.
    Unexpected,
    /// The start nonterminal is whole, and text is left.
    ExpectedEnd,
    /// `\u` lacks its four hexadecimal digits.
    BadUnicodeEscape,
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "syntax error at byte {}", self.found.start)
    }
}

impl std::error::Error for SyntaxError {}

impl SyntaxError {
    /// An error that names nothing as expected yet.
    pub(crate) fn new(kind: SyntaxErrorKind, found: Range<usize>, previous_end: usize) -> Self {
        Self {
            kind,
            found,
            previous_end,
            expected: Vec::new(),
            allowed: Vec::new(),
            unfinished: Vec::new(),
            lacks_tokens: false,
        }
    }

    pub(crate) fn bad_escape(found: Range<usize>) -> Self {
        Self::new(SyntaxErrorKind::BadUnicodeEscape, found.clone(), found.start)
    }
}

/// The end of what is shown as found at `at`.
pub(crate) fn found_end(scanner: &mut Scanner<'_>, mode: ModeId, at: Offset) -> Offset {
    scanner.token(mode, at).end.max(scanner.text.ceil_char_boundary(at as usize + 1) as Offset)
}

/// The outermost symbols that `rounds` can go on with.
pub(crate) fn next_symbols(tables: &Compiled, mut rounds: Vec<RoundId>) -> Vec<Symbol> {
    let (mut symbols, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
    let mut index = 0;
    while let Some(&round) = rounds.get(index) {
        index += 1;
        for edge in tables.rounds[round].edges.iter().filter(|edge| seen.insert(edge.next)) {
            let symbol = match edge.entity {
                Entity::Terminal(terminal) => Symbol::Terminal(terminal),
                Entity::Rule(rule) => {
                    rounds.extend(tables.rules[rule].may_be_empty.then_some(edge.next));
                    match tables.rules[rule].kind {
                        RuleKind::Nonterminal(nonterminal) => Symbol::Nonterminal(nonterminal),
                        RuleKind::List(list) => list.element,
                        RuleKind::Sought => continue,
                    }
                }
                // What is read after an attractor says more than what it looks for.
                Entity::Attractor(attractor) => {
                    let sought = tables.first_round(tables.looks[attractor].sought);
                    rounds.push(if tables.rounds[edge.next].edges.is_empty() {
                        sought
                    } else {
                        edge.next
                    });
                    continue;
                }
            };
            if !symbols.contains(&symbol) {
                symbols.push(symbol);
            }
        }
    }
    symbols
}

//! Syntax errors. A refused text is parsed once more, under watch, so a correct one pays nothing.

use std::fmt;
use std::ops::Range;

use super::lookahead::Lookahead;
use super::machine::{Machine, Pause};
use super::round::{Choice, Cursor, Observer};
use crate::analysis::rounds::RoundId;
use crate::analysis::rules::{Entity, RuleKind};
use crate::grammar::{ModeId, NonterminalId, Symbol, TerminalId};
use crate::scan::{Offset, Scanner, Unescaped};
use crate::tables::{Action, Compiled};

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
    pub unfinished: Vec<(TerminalId, Range<usize>)>,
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
    pub(crate) fn bad_escape(found: Range<usize>) -> Self {
        let (kind, previous_end) = (SyntaxErrorKind::BadUnicodeEscape, found.start);
        Self {
            kind,
            found,
            previous_end,
            expected: Vec::new(),
            allowed: Vec::new(),
            unfinished: Vec::new(),
        }
    }

    /// The error in a text that is known to have one.
    pub(super) fn find(tables: &Compiled, text: &Unescaped<'_>, start: NonterminalId) -> Self {
        let (mut machine, mut watch, mut pause) = Watch::parse(tables, text, start, Offset::MAX);
        // An attractor that mistook one construct for another has come far, but explains nothing.
        if let (Some(furthest), Some(asker)) = (watch.furthest, watch.asker)
            && furthest.at > machine.cursor.at
            && reads_past(&mut machine.scanner, asker, furthest.at)
        {
            (machine, watch, pause) = Watch::parse(tables, text, start, asker.at);
        }
        let (mut cursor, mut kind) = (machine.cursor, SyntaxErrorKind::Unexpected);
        let mut failed = Vec::new();
        match watch.furthest.filter(|furthest| furthest.at > cursor.at) {
            Some(furthest) => {
                (cursor, failed) = (furthest, watch.failed);
                watch.ended.clear();
                watch.shifts.clear();
            }
            None if pause == Pause::Finished => kind = SyntaxErrorKind::ExpectedEnd,
            None => {
                failed.push(cursor.round);
                // A lone token may be expected only because an attractor has just failed here.
                let is_lone = matches!(tables.rounds[cursor.round].edges[..], [_]);
                if is_lone
                    && watch.ended.is_empty()
                    && watch.furthest.is_some_and(|it| it.at == cursor.at)
                {
                    watch.ended = watch.failed;
                }
            }
        }
        let expected = next_symbols(tables, failed);
        let mut allowed = next_symbols(tables, watch.ended);
        allowed.retain(|symbol| !expected.contains(symbol));
        let written = |offset| text.written(offset) as usize;
        let end = found_end(&mut machine.scanner, tables.rounds[cursor.round].mode, cursor.at);
        let found = written(cursor.at)..written(end);
        let token = |shift: &Shift| {
            let edge = tables.rounds[shift.round].edges.iter().find(|it| it.next == shift.next)?;
            let Entity::Terminal(terminal) = edge.entity else { return None };
            Some((terminal, written(shift.span.start)..written(shift.span.end)))
        };
        let unfinished = watch.shifts.iter().filter_map(token).collect();
        Self { kind, found, previous_end: written(cursor.end), expected, allowed, unfinished }
    }
}

/// Whether any attractor of the grammar would read from `cursor` to beyond `place`.
fn reads_past(scanner: &mut Scanner<'_>, cursor: Cursor, place: Offset) -> bool {
    let mut lookahead = Lookahead::default();
    let mut attractors = scanner.tables.looks.ids();
    attractors.any(|attractor| lookahead.ask(scanner, attractor, cursor, &mut ()) > Some(place))
}

/// The end of what is shown as found at `at`.
pub(crate) fn found_end(scanner: &mut Scanner<'_>, mode: ModeId, at: Offset) -> Offset {
    scanner.token(mode, at).end.max(scanner.text.ceil_char_boundary(at as usize + 1) as Offset)
}

#[derive(Default)]
struct Watch {
    /// Attractors that fail beyond this place are ignored.
    horizon: Offset,
    /// The furthest that an attractor came before it failed, and in which rounds.
    furthest: Option<Cursor>,
    failed: Vec<RoundId>,
    /// How many attractors were running there, and where the innermost began.
    attractors: usize,
    asker: Option<Cursor>,
    /// The parser's rounds that chose to end since the last token.
    ended: Vec<RoundId>,
    /// How many rules the parser has entered and not left, and the tokens of their forms.
    depth: usize,
    shifts: Vec<Shift>,
}

struct Shift {
    round: RoundId,
    next: RoundId,
    span: Range<Offset>,
    depth: usize,
}

impl Watch {
    fn parse<'a>(
        tables: &'a Compiled,
        text: &'a Unescaped<'_>,
        start: NonterminalId,
        horizon: Offset,
    ) -> (Machine<'a>, Self, Pause) {
        let mut machine = Machine::new(Scanner::new(tables, &text.text), start);
        machine.cursor.read(&mut machine.scanner, 0, 0);
        let (mut watch, mut codes) = (Self { horizon, ..Self::default() }, Vec::new());
        loop {
            match machine.advance(&mut codes, &mut watch) {
                Pause::Read(_) => codes.clear(),
                pause => return (machine, watch, pause),
            }
        }
    }
}

impl Observer for Watch {
    fn decided(&mut self, cursor: &Cursor, choice: Choice, attractors: usize) {
        // A round is decided right after the attractors that it asked.
        if attractors < self.attractors {
            self.asker.get_or_insert(*cursor);
        }
        match (choice.action, attractors) {
            (Action::Shift { next }, 0) => {
                self.ended.clear();
                let span = cursor.at..choice.token_end();
                self.shifts.push(Shift { round: cursor.round, next, span, depth: self.depth });
            }
            (Action::Call { .. }, 0) => self.depth += 1,
            (Action::Finish { tail, .. }, 0) => {
                self.ended.push(cursor.round);
                while self.shifts.pop_if(|shift| shift.depth == self.depth).is_some() {}
                self.depth = self.depth.saturating_sub(usize::from(tail.is_none()));
            }
            (Action::Fail, 1..) if cursor.at > self.horizon => {}
            (Action::Fail, 1..) if self.furthest.is_none_or(|it| it.at < cursor.at) => {
                (self.furthest, self.failed) = (Some(*cursor), vec![cursor.round]);
                (self.attractors, self.asker) = (attractors, None);
            }
            (Action::Fail, 1..) if self.furthest.is_some_and(|it| it.at == cursor.at) => {
                self.failed.push(cursor.round);
            }
            _ => {}
        }
    }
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

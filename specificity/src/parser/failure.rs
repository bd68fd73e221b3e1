//! Finds out why a text is refused, by parsing its last tokens again with an observer that notes
//! the furthest failure. A correct text therefore pays nothing for good messages.

use super::error::{SyntaxErrorKind, next_symbols};
use super::lookahead::Lookahead;
use super::machine::{Machine, ParserState, Pause};
use super::round::{Choice, Cursor, Observer};
use crate::analysis::rounds::RoundId;
use crate::grammar::Symbol;
use crate::scan::{Offset, Patch, Scanner};
use crate::tables::Action;
use crate::tree::Record;

/// The furthest place that the parser or one of its attractors reached.
pub(super) struct Failure {
    pub(super) cursor: Cursor,
    pub(super) kind: SyntaxErrorKind,
    pub(super) expected: Vec<Symbol>,
    pub(super) allowed: Vec<Symbol>,
    /// What the parser read on its way there, unless only an attractor came so far.
    pub(super) record: Option<Record>,
}

impl Failure {
    /// What stops `machine` after `state`, unless it reads a token at `enough` or the whole text.
    pub(super) fn find(
        machine: &mut Machine<'_>,
        state: &ParserState,
        patch: Option<&Patch>,
        enough: Offset,
    ) -> Option<Self> {
        let (mut watch, mut pause) = Watch::parse(machine, state, patch, Offset::MAX, enough)?;
        // An attractor that mistook one construct for another has come far, but explains nothing.
        if let (Some(furthest), Some(asker)) = (watch.furthest, watch.asker)
            && furthest.at > machine.cursor.at
            && reads_past(&mut machine.scanner, asker, furthest.at)
        {
            (watch, pause) = Watch::parse(machine, state, patch, asker.at, enough)?;
        }
        let tables = machine.scanner.tables;
        let (mut cursor, mut kind) = (machine.cursor, SyntaxErrorKind::Unexpected);
        let (mut failed, mut record) = (Vec::new(), Some(watch.record));
        match watch.furthest.filter(|furthest| furthest.at > cursor.at) {
            Some(furthest) => {
                (cursor, failed, record) = (furthest, watch.failed, None);
                watch.ended.clear();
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
        Some(Self { cursor, kind, expected, allowed, record })
    }
}

/// Whether any attractor of the grammar would read from `cursor` to beyond `place`.
fn reads_past(scanner: &mut Scanner<'_>, cursor: Cursor, place: Offset) -> bool {
    let mut lookahead = Lookahead::default();
    let mut attractors = scanner.tables.looks.ids();
    attractors.any(|attractor| lookahead.ask(scanner, attractor, cursor, &mut ()) > Some(place))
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
    record: Record,
}

impl Watch {
    fn parse(
        machine: &mut Machine<'_>,
        state: &ParserState,
        patch: Option<&Patch>,
        horizon: Offset,
        enough: Offset,
    ) -> Option<(Self, Pause)> {
        machine.restart(state, patch.cloned());
        let (mut watch, mut record) = (Self { horizon, ..Self::default() }, Record::default());
        loop {
            match machine.advance(&mut record.codes, &mut watch) {
                Pause::Read([start, _]) if start >= enough => return None,
                Pause::Read(span) => record.tokens.push(span),
                Pause::Finished if machine.scanner.is_end(machine.cursor.at) => return None,
                pause => return Some((Self { record, ..watch }, pause)),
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
            (Action::Shift { .. }, 0) => self.ended.clear(),
            (Action::Finish { .. }, 0) => self.ended.push(cursor.round),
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

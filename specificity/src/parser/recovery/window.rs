//! Replays the last tokens before an error, since the mistake may lie before the place where the
//! parser stopped. It keeps the parser's state before each token, and the rounds that looked at it,
//! which tell where a repair can start and what it could insert.

use std::collections::BTreeMap;

use super::super::machine::{Machine, ParserState, Pause};
use super::super::round::{Choice, Cursor, Observer};
use crate::analysis::rounds::RoundId;
use crate::grammar::{ModeId, TerminalId};
use crate::scan::Offset;
use crate::tables::{Compiled, Decision};
use crate::tree::Record;

/// How many tokens before the error the window starts.
pub(super) const TOKENS: usize = 24;

/// How far back from an error its cause is looked for, in tokens.
const PLACES: usize = 12;

pub(super) struct Window<'a> {
    tables: &'a Compiled,
    /// The parser's state before each token and after the last, with the number of codes so far.
    states: Vec<(ParserState, usize)>,
    record: Record,
    /// The last slots that were looked at, by the offset at which their token starts.
    pub(super) places: BTreeMap<Offset, TokenSlot>,
    last_place: Offset,
}

/// Where the parser or an attractor looked for a token.
pub(super) struct TokenSlot {
    pub(super) mode: ModeId,
    pub(super) previous_end: Offset,
    /// The end of that token. If there is none, its start.
    pub(super) end: Offset,
    /// How many tokens had been read when it was first looked at. An edit here changes nothing that
    /// was decided before.
    pub(super) first_seen: usize,
    pub(super) rounds: Vec<RoundId>,
}

impl<'a> Window<'a> {
    /// Reads from `state` until `machine` stops, and keeps the places up to `last_place`.
    pub(super) fn read(machine: &mut Machine<'a>, state: &ParserState, last_place: Offset) -> Self {
        let (tables, states) = (machine.scanner.tables, vec![(state.clone(), 0)]);
        let mut window =
            Self { tables, states, record: Record::default(), places: BTreeMap::new(), last_place };
        let mut record = Record::default();
        machine.restart(state, None);
        while let Pause::Read(span) = machine.advance(&mut record.codes, &mut window) {
            record.tokens.push(span);
            window.states.push((machine.state(span[1]), record.codes.len()));
        }
        Self { record, ..window }
    }

    pub(super) fn token_count(&self) -> usize {
        self.record.tokens.len()
    }

    /// The state after so many tokens.
    pub(super) fn state(&self, tokens: usize) -> &ParserState {
        &self.states[tokens].0
    }

    /// What the parser records for the window's first `tokens` tokens.
    pub(super) fn record(&self, tokens: usize) -> Record {
        let codes = self.record.codes[..self.states[tokens].1].to_vec();
        Record { codes, tokens: self.record.tokens[..tokens].to_vec() }
    }
}

impl Observer for Window<'_> {
    fn decided(&mut self, cursor: &Cursor, choice: Choice, _: usize) {
        let Some(token) = choice.token.filter(|_| cursor.at <= self.last_place) else { return };
        let place = self.places.entry(cursor.at).or_insert_with(|| TokenSlot {
            mode: self.tables.rounds[cursor.round].mode,
            previous_end: cursor.end,
            end: token.end,
            first_seen: self.states.len() - 1,
            rounds: Vec::new(),
        });
        if !place.rounds.contains(&cursor.round) {
            place.rounds.push(cursor.round);
        }
        if self.places.len() > PLACES {
            self.places.pop_first();
        }
    }
}

impl TokenSlot {
    /// The terminals that are worth inserting here: some round acts on them otherwise than on no
    /// token.
    pub(super) fn notable_terminals(&self, tables: &Compiled) -> Vec<TerminalId> {
        let mut terminals = Vec::new();
        for round in self.rounds.iter().map(|&round| &tables.rounds[round]) {
            let Decision::Row(row) = round.decision else { continue };
            let step = |class| tables.decisions.first_step(row, class);
            let classes = (0..).zip(&tables.lexers[round.mode].classes);
            let notable = classes.filter(|&(class, _)| step(class) != step(0));
            terminals.extend(notable.filter_map(|(_, terminals)| terminals.first()));
        }
        terminals.sort_unstable();
        terminals.dedup();
        terminals
    }
}

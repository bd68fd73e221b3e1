//! Lets the machine play one round at a time, and tells it to act against its own decision.

use std::ops::Range;

use super::machine::{Machine, Pause};
use super::round::Cursor;
use crate::analysis::rounds::RoundId;
use crate::analysis::rules::AttractorId;
use crate::budget;
use crate::grammar::NonterminalId;
use crate::scan::{Offset, Scanner};
use crate::tables::{Action, Code, Compiled};

/// What the parser would do in a round.
pub(crate) struct Played {
    pub(crate) round: RoundId,
    pub(crate) action: Action,
    /// The token that it has looked at. It is empty if there is none.
    pub(crate) token: Range<usize>,
}

pub(crate) struct Replay<'a> {
    machine: Machine<'a>,
    /// What the machine records, which nobody reads.
    codes: Vec<Code>,
}

impl<'a> Replay<'a> {
    pub(crate) fn new(tables: &'a Compiled, text: &'a str, start: NonterminalId) -> Self {
        let mut machine = Machine::new(Scanner::new(tables, text), start);
        machine.cursor.read(&mut machine.scanner, 0, 0);
        Self { machine, codes: Vec::new() }
    }

    pub(crate) fn decide(&mut self) -> Played {
        budget::spend(2 * budget::LOOKUP);
        let Machine { scanner, cursor, lookahead, .. } = &mut self.machine;
        let choice = lookahead.decide(scanner, cursor, &mut ());
        let end = choice.token.map_or(cursor.at, |token| token.end);
        Played {
            round: cursor.round,
            action: choice.action,
            token: cursor.at as usize..end as usize,
        }
    }

    pub(crate) fn holds(&mut self, attractor: AttractorId) -> bool {
        self.holds_at(attractor, self.machine.cursor.at as usize)
    }

    /// Whether `attractor` holds at an offset of the text, wherever the machine is.
    pub(crate) fn holds_at(&mut self, attractor: AttractorId, offset: usize) -> bool {
        let Machine { scanner, cursor, lookahead, .. } = &mut self.machine;
        let cursor = Cursor { at: offset as Offset, ..*cursor };
        lookahead.ask(scanner, attractor, cursor, &mut ()).is_some()
    }

    /// The rounds played and the bytes scanned so far.
    pub(crate) fn steps(&self) -> u64 {
        self.machine.scanner.steps()
    }

    /// Takes an action, whose token ends at `token_end` if it reads one. Returns whether a round is left.
    pub(crate) fn act(&mut self, action: Action, token_end: usize) -> bool {
        let pause = self.machine.act(action, || token_end as Offset, &mut self.codes);
        if let Some(Pause::Read([_, end])) = pause {
            self.machine.lookahead.pass(end);
        }
        !matches!(pause, Some(Pause::Finished | Pause::Failed))
    }

    /// What it would do by itself, up to the round that reads a token or fails. It stays where it is.
    pub(crate) fn rounds_to_next_token(&mut self) -> Vec<Played> {
        let here = (self.machine.cursor, self.machine.returns.clone());
        let mut rounds = Vec::new();
        loop {
            let played = self.decide();
            let action = played.action;
            rounds.push(played);
            if matches!(action, Action::Shift { .. }) || !self.act(action, 0) {
                (self.machine.cursor, self.machine.returns) = here;
                return rounds;
            }
        }
    }
}

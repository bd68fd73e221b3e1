//! A parser that plays one round at a time, and can be told to act against its own decision.

use std::ops::Range;

use super::lookahead::Lookahead;
use super::round::Cursor;
use crate::analysis::rounds::RoundId;
use crate::analysis::rules::AttractorId;
use crate::budget;
use crate::grammar::NonterminalId;
use crate::scan::{Offset, Scanner};
use crate::tables::{Action, Compiled};

/// What the parser would do in a round.
pub(crate) struct Played {
    pub(crate) round: RoundId,
    pub(crate) action: Action,
    /// The token that it has looked at. It is empty if there is none.
    pub(crate) token: Range<usize>,
}

pub(crate) struct Replay<'a> {
    scanner: Scanner<'a>,
    cursor: Cursor,
    returns: Vec<RoundId>,
    lookahead: Lookahead,
}

impl<'a> Replay<'a> {
    pub(crate) fn new(tables: &'a Compiled, text: &'a str, start: NonterminalId) -> Self {
        let mut scanner = Scanner::new(tables, text);
        let mut cursor = Cursor { round: tables.first_round(start), at: 0, end: 0, settled: 0 };
        cursor.read(&mut scanner, 0, 0);
        Self { scanner, cursor, returns: Vec::new(), lookahead: Lookahead::default() }
    }

    pub(crate) fn decide(&mut self) -> Played {
        budget::spend(2 * budget::LOOKUP);
        let Cursor { round, at, .. } = self.cursor;
        let choice = self.lookahead.decide(&mut self.scanner, &self.cursor, &mut ());
        let end = choice.token.map_or(at, |token| token.end);
        Played { round, action: choice.action, token: at as usize..end as usize }
    }

    pub(crate) fn holds(&mut self, attractor: AttractorId) -> bool {
        self.lookahead.ask(&mut self.scanner, attractor, self.cursor, &mut ()).is_some()
    }

    /// Takes an action, whose token ends at `token_end` if it reads one. Returns whether a round is left.
    pub(crate) fn act(&mut self, action: Action, token_end: usize) -> bool {
        let Self { scanner, cursor, returns, lookahead } = self;
        match action {
            Action::Shift { next } => {
                cursor.round = next;
                cursor.read(scanner, token_end as Offset, returns.len());
                lookahead.pass(cursor.end);
            }
            Action::Call { first, next } => {
                returns.push(next);
                cursor.round = first;
            }
            Action::Pass { next } | Action::Finish { tail: Some(next), .. } => cursor.round = next,
            Action::Finish { tail: None, .. } => match returns.pop() {
                Some(round) => cursor.return_to(scanner, round, returns.len()),
                None => return false,
            },
            Action::Fail => return false,
        }
        true
    }

    /// What it would do by itself, up to the round that reads a token or fails. It stays where it is.
    pub(crate) fn rounds_to_next_token(&mut self) -> Vec<Played> {
        let here = (self.cursor, self.returns.clone());
        let mut rounds = Vec::new();
        loop {
            let played = self.decide();
            let action = played.action;
            rounds.push(played);
            if matches!(action, Action::Shift { .. }) || !self.act(action, 0) {
                (self.cursor, self.returns) = here;
                return rounds;
            }
        }
    }
}

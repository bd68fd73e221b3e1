//! Plays one round after another on an explicit stack, and records what it reads.
//!
//! This pushdown machine alone defines what a parse is. It is simple and slow: the driver only
//! replays what the machine has done before.

use super::lookahead::Lookahead;
use super::round::{Choice, Cursor, Observer};
use crate::analysis::rounds::RoundId;
use crate::grammar::NonterminalId;
use crate::scan::{Offset, Patch, Scanner};
use crate::tables::{Action, Code, Decision};

pub(super) struct Machine<'a> {
    pub(super) scanner: Scanner<'a>,
    pub(super) cursor: Cursor,
    /// The rounds to return to.
    pub(super) returns: Vec<RoundId>,
    pub(super) lookahead: Lookahead,
}

/// All that the parser knows between two tokens.
#[derive(Clone, Hash)]
pub(super) struct ParserState {
    /// The rounds to return to, then the current one.
    pub(super) rounds: Vec<RoundId>,
    /// Where the last token ended.
    pub(super) end: Offset,
}

/// Why the machine paused.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pause {
    /// It read the token with this start and end.
    Read([Offset; 2]),
    /// It finished a rule, and has no round to return to.
    Finished,
    Failed,
}

impl<'a> Machine<'a> {
    /// Stands before the text, and has yet to skip what is omitted there.
    pub(super) fn new(scanner: Scanner<'a>, start: NonterminalId) -> Self {
        let cursor = Cursor { round: scanner.tables.first_round(start), at: 0, end: 0, settled: 0 };
        Self { scanner, cursor, returns: Vec::new(), lookahead: Lookahead::default() }
    }

    /// Goes on in the last of `rounds`, which are those of rules that have all read a token.
    pub(super) fn resume(&mut self, rounds: &[RoundId], at: Offset, end: Offset) {
        self.returns.clear();
        self.returns.extend_from_slice(rounds);
        let round = self.returns.pop().unwrap_or(self.cursor.round);
        self.cursor = Cursor { round, at, end, settled: self.returns.len() };
    }

    /// Goes to `state`, which may lie anywhere, and reads the text as `patch` has it from there.
    pub(super) fn restart(&mut self, state: &ParserState, patch: Option<Patch>) {
        self.forget();
        self.scanner.patch = patch;
        self.resume(&state.rounds, state.end, state.end);
        self.cursor.read(&mut self.scanner, state.end, self.returns.len());
    }

    /// Drops the patch, and what attractors have found, which may depend on it.
    pub(super) fn forget(&mut self) {
        self.lookahead.pass(Offset::MAX);
        self.scanner.patch = None;
    }

    /// Its state after it has read a token that ends at `end`.
    pub(super) fn state(&self, end: Offset) -> ParserState {
        ParserState { rounds: [&self.returns[..], &[self.cursor.round]].concat(), end }
    }

    /// Plays rounds until one reads a token.
    pub(super) fn advance(&mut self, codes: &mut Vec<Code>, observer: &mut impl Observer) -> Pause {
        self.lookahead.pass(self.cursor.end);
        loop {
            let choice = self.lookahead.decide(&mut self.scanner, &self.cursor, observer);
            if let Some(pause) = self.act(choice.action, || choice.token_end(), codes) {
                return pause;
            }
        }
    }

    /// Takes an action. `token_end` is asked only if it reads a token.
    #[inline(always)]
    pub(super) fn act(
        &mut self,
        action: Action,
        token_end: impl FnOnce() -> Offset,
        codes: &mut Vec<Code>,
    ) -> Option<Pause> {
        let Self { scanner, cursor, returns, .. } = self;
        match action {
            Action::Shift { next } => {
                let span = [cursor.at, token_end()];
                codes.push(Code::TOKEN);
                cursor.round = next;
                cursor.read(scanner, span[1], returns.len());
                return Some(Pause::Read(span));
            }
            Action::Call { first, next } => {
                returns.push(next);
                cursor.round = first;
            }
            Action::Pass { next } => cursor.round = next,
            Action::Finish { code, tail } if self.finish(code, tail, codes) => {}
            Action::Finish { .. } => return Some(Pause::Finished),
            Action::Fail => return Some(Pause::Failed),
        }
        None
    }

    /// Plays the rounds that have no choice, and says whether there is a round left.
    pub(super) fn finish_forms(
        &mut self,
        codes: &mut Vec<Code>,
        observer: &mut impl Observer,
    ) -> bool {
        while let Decision::Fixed(action @ Action::Finish { code, tail }) =
            self.scanner.tables.rounds[self.cursor.round].decision
        {
            observer.decided(&self.cursor, Choice { action, token: None }, 0);
            if !self.finish(code, tail, codes) {
                return false;
            }
        }
        true
    }

    /// Says whether there is a round left.
    #[inline]
    fn finish(&mut self, code: Option<Code>, tail: Option<RoundId>, codes: &mut Vec<Code>) -> bool {
        codes.extend(code);
        if let Some(tail) = tail {
            self.cursor.round = tail;
        } else if let Some(round) = self.returns.pop() {
            self.cursor.return_to(&mut self.scanner, round, self.returns.len());
        } else {
            return false;
        }
        true
    }
}

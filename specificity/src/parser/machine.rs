//! The parser proper: plays one round after another, and records what it reads.

use super::lookahead::Lookahead;
use super::round::{Cursor, Observer};
use crate::analysis::rounds::RoundId;
use crate::grammar::NonterminalId;
use crate::scan::{Offset, Scanner};
use crate::tables::{Action, Code};

pub(super) struct Machine<'a> {
    pub(super) scanner: Scanner<'a>,
    pub(super) cursor: Cursor,
    /// The rounds to return to.
    pub(super) returns: Vec<RoundId>,
    lookahead: Lookahead,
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
    pub(super) fn new(mut scanner: Scanner<'a>, start: NonterminalId) -> Self {
        let round = scanner.tables.first_round(start);
        let at = scanner.skip(scanner.tables.rounds[round].mode, 0);
        let cursor = Cursor { round, at, end: 0, settled: 0 };
        Self { scanner, cursor, returns: Vec::new(), lookahead: Lookahead::default() }
    }

    /// Plays rounds until one reads a token.
    pub(super) fn advance(&mut self, codes: &mut Vec<Code>, observer: &mut impl Observer) -> Pause {
        let Self { scanner, cursor, returns, lookahead } = self;
        lookahead.pass(cursor.end);
        loop {
            let choice = lookahead.decide(scanner, cursor, observer);
            match choice.action {
                Action::Shift { next } => {
                    let span = [cursor.at, choice.token_end()];
                    codes.push(Code::TOKEN);
                    cursor.round = next;
                    cursor.read(scanner, choice.token_end(), returns.len());
                    return Pause::Read(span);
                }
                Action::Call { first, next } => {
                    returns.push(next);
                    cursor.round = first;
                }
                Action::Pass { next } => cursor.round = next,
                Action::Finish { code, tail } => {
                    codes.extend(code);
                    if let Some(tail) = tail {
                        cursor.round = tail;
                    } else if let Some(round) = returns.pop() {
                        cursor.return_to(scanner, round, returns.len());
                    } else {
                        return Pause::Finished;
                    }
                }
                Action::Fail => return Pause::Failed,
            }
        }
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.cursor.at as usize == self.scanner.text.len()
    }
}

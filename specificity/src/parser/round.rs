//! Plays one round: it scans a token, and follows the tables to an action.
//!
//! The machine, its attractors and the template parser all share this step. An `Observer` can watch
//! it, which is how traces, error messages and shortcuts are made at no cost to a plain parse.

use crate::analysis::rounds::RoundId;
use crate::analysis::rules::AttractorId;
use crate::scan::{Offset, Scanner, Token};
use crate::tables::{Action, Decision, Step};

/// Where the parser is, or an attractor. With it goes a stack of the rounds to return to.
#[derive(Clone, Copy)]
pub(crate) struct Cursor {
    pub(crate) round: RoundId,
    /// Where the round's token starts.
    pub(crate) at: Offset,
    /// Where the last token ended.
    pub(crate) end: Offset,
    /// The depth of the innermost rule that has read a token. Its `omit` led from `end` to `at`.
    pub(crate) settled: usize,
}

/// What a round came to.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Choice {
    pub(crate) action: Action,
    /// The last token that it considered. A round without a choice considers none.
    pub(crate) token: Option<Token>,
}

/// An attractor's answer at one place.
#[derive(Clone, Copy)]
pub(crate) struct Verdict {
    pub(crate) attractor: AttractorId,
    pub(crate) at: Offset,
    /// How far it read, if it succeeded.
    pub(crate) reach: Option<Offset>,
}

/// Watches a parse. The unit type watches nothing, and costs nothing.
pub(crate) trait Observer {
    /// A round was decided, inside so many attractors.
    fn decided(&mut self, _cursor: &Cursor, _choice: Choice, _attractors: usize) {}

    /// The parse depended on text that was not among the tokens shown to [`Self::decided`].
    fn looked_elsewhere(&mut self) {}
}

impl Observer for () {}

impl Cursor {
    /// Plays the round, or names an attractor that has to be asked first.
    #[inline]
    pub(crate) fn choose(
        &self,
        scanner: &mut Scanner<'_>,
        verdicts: &[Verdict],
        observer: &mut impl Observer,
    ) -> Result<Choice, AttractorId> {
        self.play(scanner, observer, |_, _, it| self.recall(verdicts, it).ok_or(it))
    }

    /// How far `attractor` reads from here, if `verdicts` tell.
    #[inline]
    pub(crate) fn recall(
        &self,
        verdicts: &[Verdict],
        attractor: AttractorId,
    ) -> Option<Option<Offset>> {
        let known = verdicts.iter().rfind(|it| it.attractor == attractor && it.at == self.at);
        known.map(|verdict| verdict.reach)
    }

    /// Plays the round, unless `reach` fails to tell how far an attractor reads.
    #[inline]
    pub(crate) fn play<'a, O: Observer, E>(
        &self,
        scanner: &mut Scanner<'a>,
        observer: &mut O,
        mut reach: impl FnMut(&mut Scanner<'a>, &mut O, AttractorId) -> Result<Option<Offset>, E>,
    ) -> Result<Choice, E> {
        scanner.rounds_played += 1;
        let (round, decisions) = (&scanner.tables.rounds[self.round], &scanner.tables.decisions);
        let row = match round.decision {
            Decision::Fixed(action) => return Ok(Choice { action, token: None }),
            Decision::Row(row) => row,
        };
        let mut leader = None;
        let mut token = scanner.token(round.mode, self.at);
        let mut step = decisions.first_step(row, token.class);
        loop {
            step = match decisions.steps[step] {
                Step::Act(action) => return Ok(Choice { action, token: Some(token) }),
                Step::Ask { attractor, yes, no } => {
                    reach(scanner, observer, attractor)?.map_or(no, |_| yes)
                }
                Step::Enter { attractor, wins, next } => {
                    let reach = reach(scanner, observer, attractor)?;
                    if leader.is_none_or(|(furthest, _)| reach > furthest) {
                        leader = Some((reach, wins));
                    }
                    next
                }
                Step::Settle { none } => leader.map_or(none, |(_, wins)| wins),
                Step::Shorter { among, none } => {
                    observer.looked_elsewhere();
                    let among = &decisions.terminals[among];
                    let shorter = scanner.shorter_token(round.mode, self.at, token.end, among);
                    token = shorter.unwrap_or(token);
                    shorter.map_or(none, |shorter| decisions.first_step(row, shorter.class))
                }
            };
        }
    }

    /// Reads up to `end`, in the rule at `depth`.
    #[inline]
    pub(crate) fn read(&mut self, scanner: &mut Scanner<'_>, end: Offset, depth: usize) {
        let at = scanner.skip(scanner.tables.rounds[self.round].mode, end);
        *self = Self { at, end, settled: depth, ..*self };
    }

    /// Goes back to `round` of the rule at `depth`, which skips its own `omit` after a token.
    #[inline]
    pub(crate) fn return_to(&mut self, scanner: &mut Scanner<'_>, round: RoundId, depth: usize) {
        let left = std::mem::replace(&mut self.round, round);
        if self.settled > depth {
            self.settled = depth;
            if scanner.tables.rounds[left].mode != scanner.tables.rounds[round].mode {
                self.read(scanner, self.end, depth);
            }
        }
    }
}

impl Choice {
    /// Where the token ends that [`Action::Shift`] reads.
    pub(crate) fn token_end(self) -> Offset {
        self.token.expect("a round that reads a token has scanned one").end
    }
}

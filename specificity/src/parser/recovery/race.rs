//! Tries each repair of an error, and keeps the one after which the parser gets furthest.
//!
//! The repairs enter this *race* from the likeliest to the least likely, and a later one must win
//! by a clear lead.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::super::driver::Stop;
use super::super::machine::{ParserState, Pause};
use super::{ErrorPlace, Recoverer};
use crate::scan::{Offset, Patch};
use crate::tree::Record;

/// How many tokens from the error on a repair must get the parser through. An error that follows
/// more closely is taken for the same one.
const CONFIRMING_TOKENS: usize = 3;

/// After how many tokens a repair is first compared with the others.
const FIRST_LAP: usize = 8;

/// The reach of a repair after which the text has no error.
const WHOLE: usize = usize::MAX;

/// By how many tokens a repair must outdo a more likely one. When that has met the next error, a
/// wrong one may stumble a little further.
const CLEAR_LEAD: usize = 16;

/// A way past an error.
pub(super) struct Repair {
    /// What is read on the way.
    pub(super) record: Record,
    pub(super) skipped: Option<[Offset; 2]>,
    /// Where it leads, unless it ends the text.
    pub(super) state: Option<ParserState>,
}

pub(super) struct Race<'c, 'r, 'a> {
    pub(super) recoverer: &'c mut Recoverer<'r, 'a>,
    pub(super) error: ErrorPlace,
    /// The best repair so far, with the number of tokens that the parser reads after it.
    leader: Option<(usize, Repair)>,
    /// The hashes of the states that repairs have led to. Most soon lead to the same one, and only
    /// the first of those has to be followed.
    seen: FxHashSet<u64>,
    /// What the current trial has read. All trials share it, so one that fails allocates nothing.
    trial: Record,
}

impl<'c, 'r, 'a> Race<'c, 'r, 'a> {
    pub(super) fn new(recoverer: &'c mut Recoverer<'r, 'a>, error: ErrorPlace) -> Self {
        Self {
            recoverer,
            error,
            leader: None,
            seen: FxHashSet::default(),
            trial: Record::default(),
        }
    }

    /// How many tokens the best repair so far gets through, after those that confirm it.
    pub(super) fn lead(&self) -> Option<usize> {
        self.leader.as_ref().map(|&(reach, _)| reach)
    }

    /// Whether no further repair can win, or be paid for.
    pub(super) fn is_over(&self) -> bool {
        matches!(self.leader, Some((WHOLE, _))) || !self.recoverer.can_go_on()
    }

    pub(super) fn winner(self) -> Option<Repair> {
        self.leader.map(|(_, repair)| repair)
    }

    /// Tries to read on from `state` under `patch`. `record` gives what leads to that state.
    pub(super) fn enter(
        &mut self,
        state: &ParserState,
        patch: Option<Patch>,
        skipped: Option<[Offset; 2]>,
        record: impl FnOnce() -> Record,
    ) {
        if !self.is_over()
            && let Some(state) = self.pass_error(state, patch)
            && let Some(reach) = state.clone().map_or(Some(WHOLE), |state| self.reach(state))
            && self.lead().is_none_or(|lead| reach.saturating_sub(lead) >= CLEAR_LEAD)
        {
            let mut record = record();
            record.append(self.trial.clone());
            self.leader = Some((reach, Repair { record, skipped, state }));
        }
    }

    /// The state after the confirming tokens, which is none if the text ends first.
    fn pass_error(
        &mut self,
        state: &ParserState,
        patch: Option<Patch>,
    ) -> Option<Option<ParserState>> {
        self.charge_for(state);
        let machine = &mut self.recoverer.reading.driver.machine;
        machine.restart(state, patch);
        self.trial.codes.clear();
        self.trial.tokens.clear();
        let mut confirmed = 0;
        loop {
            match machine.advance(&mut self.trial.codes, &mut ()) {
                Pause::Read(span) => {
                    let [start, end] = machine.scanner.unpatched(span);
                    self.trial.tokens.push([start, end]);
                    confirmed += usize::from(start >= self.error.at && start < end);
                    let is_all_there_is = self.recoverer.is_beginning
                        && confirmed > 0
                        && machine.scanner.is_end(machine.cursor.at);
                    if confirmed == CONFIRMING_TOKENS || is_all_there_is {
                        return Some(Some(machine.state(end)));
                    }
                }
                Pause::Finished if machine.scanner.is_end(machine.cursor.at) => return Some(None),
                _ => return None,
            }
        }
    }

    /// How many tokens the parser reads from `state`, unless an earlier repair took the same way.
    fn reach(&mut self, mut state: ParserState) -> Option<usize> {
        let (mut read, mut lap) = (0, FIRST_LAP);
        while self.seen.insert(FxBuildHasher.hash_one(&state)) {
            self.charge_for(&state);
            let driver = &mut self.recoverer.reading.driver;
            match driver.run(&state, lap) {
                Stop::Paused(later) => (state, read, lap) = (later, read + lap, lap * 4),
                Stop::Accepted => return Some(WHOLE),
                Stop::Refused => {
                    let (scanner, at) = (&driver.machine.scanner, driver.machine.cursor.at);
                    let is_whole = self.recoverer.is_beginning && scanner.is_end(at);
                    return Some(if is_whole { WHOLE } else { read + driver.tokens_read() });
                }
            }
        }
        None
    }

    fn charge_for(&mut self, state: &ParserState) {
        self.recoverer.spent += state.rounds.len() as u64 / 4;
    }
}

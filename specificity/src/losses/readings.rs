//! Follows derivations from a round onwards, token by token, without knowing what lies around them.
//!
//! When the rule of that round ends, a reading goes on in each of the rule's callers. The callers
//! that it has climbed to decide what must stand before the round.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::moves::{Move, Moves};
use super::shortest::{Length, Shortest, sum};
use crate::analysis::rounds::RoundId;
use crate::budget;
use crate::grammar::TerminalId;
use crate::ids::{IdVec, Interner, id};
use crate::set::Set;

/// How many readings one step may visit, besides those that it starts from and their moves.
const MOST_VISITS: usize = 1500;

id! {
    pub(super) ChainId
}

/// A list of rounds that shares its rest, with the length of the text that they stand for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Chain {
    round: RoundId,
    rest: Option<ChainId>,
    length: Length,
}

/// One way to derive the tokens that have been read since the round.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Reading {
    /// The length of the shortest whole text that it allows, without those tokens.
    pub(super) length: Length,
    /// The index of the move that it made in the round.
    pub(super) option: u32,
    /// Set if it follows what that move's attractor looks for, and not the move's production.
    pub(super) is_attractor: bool,
    /// Whether it has been in one of the productions that are searched.
    pub(super) is_own: bool,
    round: RoundId,
    /// The rounds to return to.
    returns: Option<ChainId>,
    /// The first round and the calls that it has climbed to, from the outermost.
    climbed: ChainId,
}

impl Reading {
    /// Readings with the same future go on alike.
    pub(super) fn future(&self) -> (u32, bool, bool, RoundId, Option<ChainId>) {
        (self.option, self.is_attractor, self.is_own, self.round, self.returns)
    }
}

/// What some readings can do next.
#[derive(Default)]
pub(super) struct Steps {
    /// Each reading after one more token, shortest first.
    pub(super) reads: Vec<(TerminalId, Reading)>,
    /// The options whose attractor is whole.
    pub(super) attracted: Vec<u32>,
}

pub(super) struct Readings<'r> {
    moves: &'r Moves,
    shortest: &'r Shortest,
    is_own: &'r IdVec<RoundId, bool>,
    chains: Interner<ChainId, Chain>,
}

impl<'r> Readings<'r> {
    pub(super) fn new(
        moves: &'r Moves,
        shortest: &'r Shortest,
        is_own: &'r IdVec<RoundId, bool>,
    ) -> Self {
        Self { moves, shortest, is_own, chains: Interner::default() }
    }

    /// The first steps of each move of `round`, and of the attractors of those moves.
    pub(super) fn start(&mut self, round: RoundId, wanted: &Set) -> Steps {
        let (mut steps, mut made) = (Steps::default(), Vec::new());
        for (here, step) in self.options(round) {
            if let Move::Pass { sought, .. } = step {
                made.push(Reading { is_attractor: true, round: sought, ..here });
            }
            self.make(here, step, Some(wanted), &mut made, &mut steps);
        }
        self.go_on(&made, Some(wanted), steps)
    }

    /// For each move of `round`, the reading that is about to make it.
    fn options(&mut self, round: RoundId) -> Vec<(Reading, Move)> {
        let Some(climbed) = self.link(round, None, self.shortest.before(round)) else {
            return Vec::new();
        };
        let (is_attractor, is_own, returns) = (false, self.is_own[round], None);
        let here =
            |option| Reading { length: 0, option, is_attractor, is_own, round, returns, climbed };
        (0..).map(here).zip(self.moves.from[round].iter().copied()).collect()
    }

    /// The readings that have stepped over an attractor of `round` which can hold on the empty text.
    pub(super) fn past_empty_attractors(&mut self, round: RoundId) -> Vec<Reading> {
        let options = self.options(round).into_iter();
        (options.filter(|&(_, step)| self.moves.passes_empty_attractor(step)))
            .filter_map(|(here, step)| self.moved(here, step.next()?, None, here.climbed))
            .collect()
    }

    /// Whether the reading is still inside the rule that it started in.
    pub(super) fn has_stayed(&self, reading: Reading) -> bool {
        self.chains[reading.climbed].rest.is_none()
    }

    /// Takes `readings` to their next token, which must be one of `wanted` if that is given.
    pub(super) fn step(&mut self, readings: &[Reading], wanted: Option<&Set>) -> Steps {
        self.go_on(readings, wanted, Steps::default())
    }

    fn go_on(&mut self, readings: &[Reading], wanted: Option<&Set>, mut steps: Steps) -> Steps {
        let mut waiting = BinaryHeap::from_iter(readings.iter().copied().map(Reverse));
        let (mut seen, mut made) = (FxHashSet::default(), Vec::new());
        let most = MOST_VISITS + 8 * readings.len();
        while let Some(Reverse(reading)) = waiting.pop().filter(|_| seen.len() < most) {
            budget::spend(3 * budget::LOOKUP);
            if !seen.insert(reading.future()) {
                continue;
            }
            for &step in &self.moves.from[reading.round] {
                self.make(reading, step, wanted, &mut made, &mut steps);
            }
            waiting.extend(made.drain(..).map(Reverse));
        }
        steps.reads.sort_by_key(|&(_, reading)| reading.length);
        steps
    }

    /// Makes one move. The reading is added to `steps` if it has read a token, and else to `made`.
    fn make(
        &mut self,
        reading: Reading,
        step: Move,
        wanted: Option<&Set>,
        made: &mut Vec<Reading>,
        steps: &mut Steps,
    ) {
        let (moves, Reading { returns, climbed, .. }) = (self.moves, reading);
        let is_wanted = |set: &Set| wanted.is_none_or(|wanted| wanted.meets(set));
        let may_lead_on =
            |round| moves.may_end(moves.first(round)) || is_wanted(moves.first(round));
        budget::spend(budget::LOOKUP);
        match (step, returns) {
            (Move::Read { terminal, next }, _) => {
                if wanted.is_none_or(|wanted| wanted.contains(terminal.index())) {
                    let read =
                        self.moved(reading, next, returns, climbed).map(|it| self.settled(it));
                    steps.reads.extend(read.map(|read| (terminal, read)));
                }
            }
            (Move::Pass { next, .. } | Move::Grow { next }, _) => {
                made.extend(
                    self.moved(reading, next, returns, climbed).filter(|_| may_lead_on(next)),
                );
            }
            (Move::Enter { first, .. }, _) if !may_lead_on(first) => {}
            (Move::Enter { first, next }, _) => {
                // A caller that has nothing left to do is left out, so that more readings are alike.
                let returns = match moves.from[next][..] {
                    [Move::Return] if returns.is_some() => Some(returns),
                    _ => self.link(next, returns, self.shortest.after(next)).map(Some),
                };
                let reading = Reading { is_own: reading.is_own || self.is_own[next], ..reading };
                made.extend(
                    returns.and_then(|returns| self.moved(reading, first, returns, climbed)),
                );
            }
            (Move::Return, Some(returns)) => {
                let Chain { round, rest, .. } = self.chains[returns];
                made.extend(
                    self.moved(reading, round, rest, climbed).filter(|_| may_lead_on(round)),
                );
            }
            (Move::Return, None) if reading.is_attractor => steps.attracted.push(reading.option),
            (Move::Return, None) if !is_wanted(moves.follow(reading.round)) => {}
            (Move::Return, None) => {
                let callers = moves.callers[moves.rule(reading.round)].iter();
                for &(caller, next) in callers.filter(|&&(_, next)| may_lead_on(next)) {
                    let climbed = self.link(caller, Some(climbed), self.shortest.before(caller));
                    made.extend(
                        climbed.and_then(|climbed| self.moved(reading, next, None, climbed)),
                    );
                }
            }
        }
    }

    /// Makes the moves that finish a form without a choice, after which many readings are alike.
    fn settled(&self, mut reading: Reading) -> Reading {
        loop {
            (reading.round, reading.returns) =
                match (&self.moves.from[reading.round][..], reading.returns) {
                    (&[Move::Grow { next }], returns) => (next, returns),
                    (&[Move::Return], Some(it)) => (self.chains[it].round, self.chains[it].rest),
                    _ => return reading,
                };
        }
    }

    /// `None` if it is in no whole text, or only in very long ones.
    fn moved(
        &self,
        reading: Reading,
        round: RoundId,
        returns: Option<ChainId>,
        climbed: ChainId,
    ) -> Option<Reading> {
        let outermost = self.chains[climbed];
        let around = self.shortest.around(self.moves.rule(outermost.round));
        let rest = returns.map_or(0, |it| self.chains[it].length);
        let length = sum([around, Some(outermost.length), self.shortest.after(round), Some(rest)])?;
        let is_own = reading.is_own || self.is_own[round];
        Some(Reading { length, is_own, round, returns, climbed, ..reading })
    }

    fn link(
        &mut self,
        round: RoundId,
        rest: Option<ChainId>,
        length: Option<Length>,
    ) -> Option<ChainId> {
        let length = sum([length, Some(rest.map_or(0, |it| self.chains[it].length))])?;
        Some(self.chains.intern(Chain { round, rest, length }))
    }

    fn rounds(&self, chain: Option<ChainId>) -> impl Iterator<Item = RoundId> {
        std::iter::successors(chain, |&it| self.chains[it].rest).map(|it| self.chains[it].round)
    }

    /// The shortest texts that can stand before and after the tokens that `reading` has read.
    pub(super) fn surroundings(&self, reading: Reading) -> [Vec<TerminalId>; 2] {
        let outermost = self.moves.rule(self.chains[reading.climbed].round);
        let calls = Vec::from_iter(self.shortest.calls_around(self.moves, outermost));
        let (mut before, mut after) = (Vec::new(), Vec::new());
        for round in calls.iter().rev().map(|it| it.0).chain(self.rounds(Some(reading.climbed))) {
            self.shortest.write_before(round, &mut before);
        }
        let inner = std::iter::once(reading.round).chain(self.rounds(reading.returns));
        for round in inner.chain(calls.iter().map(|it| it.1)) {
            self.shortest.write_after(round, &mut after);
        }
        [before, after]
    }
}

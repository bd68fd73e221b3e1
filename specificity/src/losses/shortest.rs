//! The shortest ways into and out of each round, which make a whole text of a few tokens in the middle.
//!
//! Only lengths and single steps are stored, so a deep grammar takes linear space.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::moves::{Move, Moves};
use crate::analysis::rounds::RoundId;
use crate::analysis::rules::RuleId;
use crate::budget;
use crate::grammar::TerminalId;
use crate::ids::{Id, IdVec};

/// A number of tokens. An attractor counts as some too, since it may fail on a text that ignores it.
pub(super) type Length = u32;

const LENGTH_OF_ATTRACTOR: Length = 3;

/// Nobody reads a longer example, and a shortest text can be exponential in the grammar.
const LONGEST: Length = 500;

/// For each key that has a way, its length and one step of it.
type Ways<K, V> = IdVec<K, Option<(Length, V)>>;

pub(super) struct Shortest {
    /// From a round to the end of its rule, with the first move of that way.
    after: Ways<RoundId, Move>,
    /// From the start of its rule to a round, with the last move of that way and where it is made.
    before: Ways<RoundId, Option<(RoundId, Move)>>,
    /// Around a rule in a whole text, with the rounds before and after the call.
    around: Ways<RuleId, Option<(RoundId, RoundId)>>,
}

impl Shortest {
    pub(super) fn new(moves: &Moves, start: RuleId) -> Self {
        let mut shortest = Self {
            after: moves.from.map(|_| None),
            before: moves.from.map(|_| None),
            around: moves.callers.map(|_| None),
        };
        shortest.find_ways_out(moves);
        shortest.find_ways_in(moves);
        shortest.find_surroundings(moves, start);
        shortest
    }

    pub(super) fn after(&self, round: RoundId) -> Option<Length> {
        Some(self.after[round]?.0)
    }

    pub(super) fn before(&self, round: RoundId) -> Option<Length> {
        Some(self.before[round]?.0)
    }

    pub(super) fn around(&self, rule: RuleId) -> Option<Length> {
        Some(self.around[rule]?.0)
    }

    /// The calls that lead to `rule` from the start symbol, innermost first.
    pub(super) fn calls_around<'s>(
        &'s self,
        moves: &'s Moves,
        rule: RuleId,
    ) -> impl Iterator<Item = (RoundId, RoundId)> + 's {
        let call = |rule: RuleId| self.around[rule]?.1;
        std::iter::successors(call(rule), move |&(caller, _)| call(moves.rule(caller)))
    }

    /// Appends the way from `round` to the end of its rule.
    pub(super) fn write_after(&self, round: RoundId, text: &mut Vec<TerminalId>) {
        let mut waiting = vec![round];
        while let Some(round) = waiting.pop() {
            budget::spend(2);
            let Some((1.., step)) = self.after[round] else { continue };
            waiting.extend(step.next());
            match step {
                Move::Read { terminal, .. } => text.push(terminal),
                Move::Enter { first, .. } => waiting.push(first),
                _ => {}
            }
        }
    }

    /// Appends the way from the start of its rule to `round`.
    pub(super) fn write_before(&self, round: RoundId, text: &mut Vec<TerminalId>) {
        let last = |round: RoundId| self.before[round]?.1;
        let steps = Vec::from_iter(std::iter::successors(last(round), |&(from, _)| last(from)));
        budget::spend(2 + steps.len());
        for (_, step) in steps.into_iter().rev() {
            match step {
                Move::Read { terminal, .. } => text.push(terminal),
                Move::Enter { first, .. } => self.write_after(first, text),
                _ => {}
            }
        }
    }

    fn across(&self, step: Move) -> Option<Length> {
        match step {
            Move::Read { .. } => Some(1),
            Move::Enter { first, .. } => self.after(first),
            Move::Pass { .. } => Some(LENGTH_OF_ATTRACTOR),
            Move::Grow { .. } | Move::Return => Some(0),
        }
    }

    /// Knuth's form of Dijkstra's algorithm: a move is offered once all that it waits for is known.
    fn find_ways_out(&mut self, moves: &Moves) {
        let mut waiting_for = moves.from.map(|_| Vec::new());
        let mut offers = Offers::default();
        for (round, steps) in moves.from.iter() {
            for &step in steps {
                match step.next() {
                    Some(next) => waiting_for[next].push((round, step)),
                    None => offers.add(round, Some(0), step),
                }
                if let Move::Enter { first, .. } = step {
                    waiting_for[first].push((round, step));
                }
            }
        }
        while let Some(known) = offers.settle_next(&mut self.after) {
            for &(round, step) in &waiting_for[known] {
                let rest = step.next().and_then(|next| self.after(next));
                offers.add(round, sum([self.across(step), rest]), step);
            }
        }
    }

    fn find_ways_in(&mut self, moves: &Moves) {
        let mut offers = Offers::default();
        moves.rounds.entries.values().for_each(|entry| offers.add(entry.first, Some(0), None));
        while let Some(round) = offers.settle_next(&mut self.before) {
            for &step in &moves.from[round] {
                let Some(next) = step.next() else { continue };
                offers.add(next, sum([self.before(round), self.across(step)]), Some((round, step)));
            }
        }
    }

    fn find_surroundings(&mut self, moves: &Moves, start: RuleId) {
        let mut calls = moves.callers.map(|_| Vec::new());
        for (callee, callers) in moves.callers.iter() {
            callers.iter().for_each(|&call| calls[moves.rule(call.0)].push((callee, call)));
        }
        let mut offers = Offers::default();
        offers.add(start, Some(0), None);
        while let Some(rule) = offers.settle_next(&mut self.around) {
            for &(callee, (from, next)) in &calls[rule] {
                let length = sum([self.around(rule), self.before(from), self.after(next)]);
                offers.add(callee, length, Some((from, next)));
            }
        }
    }
}

/// `None` if a part is missing, or the whole is too long.
pub(super) fn sum<const N: usize>(parts: [Option<Length>; N]) -> Option<Length> {
    parts.into_iter().sum::<Option<Length>>().filter(|&length| length <= LONGEST)
}

/// Ways to reach keys, of which the shortest is taken first, and of equal ones the oldest.
struct Offers<K, V> {
    queue: BinaryHeap<Reverse<(Length, usize)>>,
    ways: Vec<(K, V)>,
}

impl<K, V> Default for Offers<K, V> {
    fn default() -> Self {
        Self { queue: BinaryHeap::new(), ways: Vec::new() }
    }
}

impl<K: Id, V: Copy> Offers<K, V> {
    fn add(&mut self, key: K, length: Option<Length>, way: V) {
        budget::spend(budget::LOOKUP);
        if let Some(length) = length {
            self.queue.push(Reverse((length, self.ways.len())));
            self.ways.push((key, way));
        }
    }

    /// Enters the shortest way to a key that has none yet, and returns that key.
    fn settle_next(&mut self, best: &mut Ways<K, V>) -> Option<K> {
        loop {
            let Reverse((length, index)) = self.queue.pop()?;
            let (key, way) = self.ways[index];
            if best[key].is_none() {
                best[key] = Some((length, way));
                return Some(key);
            }
        }
    }
}

//! Shows that two unbounded attractors never succeed on the same tokens.
//!
//! That is undecidable for context-free languages, so each is widened to a regular superset, much as
//! Mohri and Nederhof do: within a cycle of rules, a rule may return to any of its callers. Rules
//! outside cycles are followed exactly. If the supersets have no text in common, there is no tie.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::graph::cycles;
use crate::analysis::rounds::{RoundId, Rounds};
use crate::analysis::rules::{Entity, RuleId};
use crate::budget;
use crate::grammar::TerminalId;
use crate::ids::{IdVec, Interner, id};
use crate::set::Set;

/// A comparison that takes more steps is given up, and its attractors are taken to tie.
const MOST_STEPS: u64 = 2_000_000;

id! {
    CallId
}

/// A call from outside the cycle of `rule`. An attractor's own call has nowhere to go `back` to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Call {
    rule: RuleId,
    back: Option<Position>,
}

/// A state of the finite automaton.
type Position = (RoundId, CallId);

struct Moves {
    /// Each token that can come next, and where it leads.
    tokens: Vec<(TerminalId, Position)>,
    may_succeed: bool,
}

pub(super) struct Supersets<'a> {
    rounds: &'a Rounds,
    /// For each rule, the first rule of its cycle, or else itself.
    cycle: IdVec<RuleId, RuleId>,
    /// For each rule, the rounds after its calls from within its cycle.
    returns: IdVec<RuleId, Vec<RoundId>>,
    calls: Interner<CallId, Call>,
    moves: FxHashMap<Position, Rc<Moves>>,
}

impl<'a> Supersets<'a> {
    pub(super) fn new(rounds: &'a Rounds) -> Self {
        budget::spend(budget::LOOKUP * rounds.rounds.len());
        let calls = rounds.rounds.values().flat_map(|round| {
            round.edges.iter().filter_map(|edge| match edge.entity {
                Entity::Rule(callee) => Some((round.rule, callee, edge.next)),
                _ => None,
            })
        });
        let calls = Vec::from_iter(calls);
        let mut callees = rounds.entries.map(|_| Vec::new());
        calls.iter().for_each(|&(caller, callee, _)| callees[caller].push(callee));
        let mut cycle: IdVec<RuleId, _> = rounds.entries.ids().collect();
        for members in cycles(&callees) {
            members.iter().for_each(|&member| cycle[member] = members[0]);
        }
        let mut returns = rounds.entries.map(|_| Vec::new());
        for (caller, callee, next) in calls {
            if cycle[caller] == cycle[callee] {
                returns[callee].push(next);
            }
        }
        Self { rounds, cycle, returns, calls: Interner::default(), moves: FxHashMap::default() }
    }

    /// Whether both rules might read the same tokens. `meeting` has, for each terminal, those whose
    /// language it meets.
    pub(super) fn may_meet(&mut self, sought: [RuleId; 2], meeting: &[Set]) -> bool {
        let last_step = budget::steps_taken() + MOST_STEPS;
        let firsts = sought.map(|rule| self.rounds.entries[rule].first);
        let parting = self.after_common_start(firsts);
        let start = [0, 1].map(|side| {
            (parting[side], self.calls.intern(Call { rule: sought[side], back: None }))
        });
        let mut pending = VecDeque::from([(start, parting == firsts)]);
        let mut seen = FxHashSet::default();
        while let Some((positions, is_first_token)) = pending.pop_front() {
            let [one, other] = positions.map(|position| self.moves(position));
            budget::spend(one.tokens.len().saturating_mul(other.tokens.len()) + budget::LOOKUP);
            let is_tie = one.may_succeed && other.may_succeed && !is_first_token;
            if is_tie || budget::steps_taken() > last_step {
                return true;
            }
            for &(token, next) in &one.tokens {
                for &(rival, rival_next) in &other.tokens {
                    // The round itself scans the first token, as one terminal for both.
                    let meet = !is_first_token && meeting[token.index()].contains(rival.index());
                    if (token == rival || meet) && seen.insert([next, rival_next]) {
                        budget::spend(4 * budget::LOOKUP);
                        budget::afford(4 * seen.len() * size_of::<[Position; 2]>());
                        pending.push_back(([next, rival_next], false));
                    }
                }
            }
        }
        false
    }

    /// Skips the entities that both must read first. The parser reads one entity in one way from one
    /// place, however many texts it derives, so both are at the same token afterwards.
    fn after_common_start(&self, mut both: [RoundId; 2]) -> [RoundId; 2] {
        let only_edge = |round| match self.rounds.rounds[round].edges[..] {
            [edge] if !self.rounds.may_stop(round) => Some(edge),
            _ => None,
        };
        while let [Some(one), Some(other)] = both.map(only_edge)
            && one.entity == other.entity
        {
            budget::spend(budget::LOOKUP);
            both = [one.next, other.next];
        }
        both
    }

    fn moves(&mut self, start: Position) -> Rc<Moves> {
        if let Some(moves) = self.moves.get(&start) {
            return Rc::clone(moves);
        }
        let Rounds { rounds, entries } = self.rounds;
        let mut moves = Moves { tokens: Vec::new(), may_succeed: false };
        let (mut pending, mut seen) = (vec![start], FxHashSet::default());
        while let Some(position @ (round, call)) = pending.pop() {
            budget::spend(budget::LOOKUP);
            if !seen.insert(position) {
                continue;
            }
            let rule = rounds[round].rule;
            for edge in &rounds[round].edges {
                let next = (edge.next, call);
                match edge.entity {
                    Entity::Terminal(terminal) => moves.tokens.push((terminal, next)),
                    Entity::Attractor(_) => pending.push(next),
                    Entity::Rule(callee) if self.cycle[callee] == self.cycle[rule] => {
                        pending.push((entries[callee].first, call));
                    }
                    Entity::Rule(callee) => {
                        budget::keep(size_of::<Call>());
                        let call = self.calls.intern(Call { rule: callee, back: Some(next) });
                        pending.push((entries[callee].first, call));
                    }
                }
            }
            if self.rounds.may_stop(round) {
                let within = entries[rule].tail.iter().chain(&self.returns[rule]);
                pending.extend(within.map(|&round| (round, call)));
                if self.calls[call].rule == rule {
                    pending.extend(self.calls[call].back);
                    moves.may_succeed |= self.calls[call].back.is_none();
                }
            }
        }
        budget::keep(size_of_val(&moves.tokens[..]) + 2 * size_of::<Moves>());
        Rc::clone(self.moves.entry(start).or_insert(moves.into()))
    }
}

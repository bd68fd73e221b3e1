//! Finds two attractors of one round that could tie. Of several that succeed, the one that reads
//! furthest wins, so two must never succeed and end at the same token.
//!
//! Only two attractors whose last tokens can meet are compared further. With a bound, their token
//! sequences are searched, which is exact enough to give an example but exponential in the bound.
//! Without one the question is undecidable, and `superset` may refuse a harmless pair of recursive ones.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Problem;
use super::progress::Faulty;
use super::superset::Supersets;
use crate::analysis::Analysis;
use crate::analysis::rounds::RoundId;
use crate::analysis::rules::{Entity, Look, RuleId};
use crate::budget;
use crate::grammar::TerminalId;
use crate::ids::{Id, IdVec, Interner, id};

use crate::set::Set;

/// What a pair of stacks takes while it is pending and once it is seen, with room for both to grow.
const BYTES_PER_PAIR: usize = 96;

pub(super) fn check(analysis: &Analysis<'_>, faulty: &Faulty, problems: &mut Vec<Problem>) {
    if faulty.left_recursive || analysis.rules.looks.len() < 2 {
        return;
    }
    let mut search = Search::new(analysis);
    for round in analysis.rounds.rounds.values().filter(|round| round.edges.len() > 1) {
        let mut seen = FxHashSet::default();
        let mut attractors: Vec<(Look, Set, _)> = Vec::new();
        let mut enders = Enders::default();
        for candidate in &round.candidates {
            let Some(Entity::Attractor(id)) = candidate.edge.map(|it| it.entity) else { continue };
            let (look, head_set) = (analysis.rules.looks[id], analysis.head_set(candidate));
            if !seen.insert(id) || head_set.meets(&faulty.heads) {
                continue;
            }
            let place = analysis.place(candidate);
            budget::focus(place);
            for rival in search.ending_alike(look, attractors.len(), &mut enders) {
                let (other, other_set, other_place) = &attractors[rival];
                // The larger bound is the one to lower.
                budget::focus(if other.bound > look.bound { *other_place } else { place });
                let mut heads = analysis.heads.terminals_in(&head_set);
                if let Some(head) = heads.find(|it| other_set.contains(it.index()))
                    && let Some(tokens) = search.overlap([*other, look], head)
                {
                    budget::keep(2 * size_of::<Problem>() + size_of_val(&tokens[..]));
                    problems
                        .push(Problem::AttractorOverlap { places: [*other_place, place], tokens });
                }
            }
            attractors.push((look, head_set, place));
        }
    }
}

/// For each terminal, the attractors of a round that can end with it, by their index.
type Enders = FxHashMap<usize, Vec<usize>>;

id! {
    StackId
}

/// A parser stack as a linked list. `shortest` is the fewest tokens that finish all of its rounds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Stack {
    top: RoundId,
    below: Option<StackId>,
    shortest: u32,
}

/// Each token that can come next, and where it leads.
type Moves = Rc<[(TerminalId, StackId)]>;

/// Reads the grammar as a context-free one, which ignores attractors.
struct Search<'a> {
    analysis: &'a Analysis<'a>,
    /// The fewest tokens that finish the rule from each round.
    shortest: IdVec<RoundId, u32>,
    /// For each round, a representative of the rounds that read the same texts from there on.
    alike: IdVec<RoundId, RoundId>,
    stacks: Interner<StackId, Stack>,
    moves: FxHashMap<StackId, Moves>,
    /// For each terminal, those whose language it meets.
    meeting: Vec<Set>,
    /// Made when it is first needed, which is never for most grammars.
    supersets: Option<Supersets<'a>>,
}

impl<'a> Search<'a> {
    fn new(analysis: &'a Analysis<'a>) -> Self {
        let terminals = analysis.grammar.terminals.len();
        Set::reserve(terminals, terminals);
        let mut meeting = vec![Set::with_capacity(terminals); terminals];
        for class in analysis.lexicons.values().flat_map(|lexicon| &lexicon.classes) {
            for terminal in class {
                budget::spend(class.len());
                class.iter().for_each(|other| meeting[terminal.index()].insert(other.index()));
            }
        }

        Self {
            analysis,
            shortest: shortest_ends(analysis),
            alike: alike_rounds(analysis),
            stacks: Interner::default(),
            moves: FxHashMap::default(),
            meeting,
            supersets: None,
        }
    }

    /// Adds `look` to `enders`, and gives those before it that may end with the same token. Only
    /// they can tie with it.
    fn ending_alike(&self, look: Look, index: usize, enders: &mut Enders) -> Vec<usize> {
        let last = self.last_tokens(look.sought, look.bound.is_some());
        let mut met = Set::with_capacity(self.meeting.len());
        last.iter().for_each(|terminal| _ = met.include(&self.meeting[terminal]));
        let mut rivals: Vec<_> =
            met.iter().filter_map(|it| enders.get(&it)).flatten().copied().collect();
        budget::spend(2 * rivals.len());
        rivals.sort_unstable();
        rivals.dedup();
        last.iter().for_each(|terminal| enders.entry(terminal).or_default().push(index));
        rivals
    }

    fn overlap(&mut self, looks: [Look; 2], shared_head: TerminalId) -> Option<Vec<TerminalId>> {
        let bound = looks.iter().filter_map(|look| look.bound).min();
        // Only the attractor with the lowest bound can be cut short before the other succeeds.
        let is_cut = |look: Look| bound.is_some() && look.bound == bound;
        let [first, second] = looks.map(|look| self.last_tokens(look.sought, is_cut(look)));
        let last = first.iter().find(|&terminal| self.meeting[terminal].meets(&second))?;
        if let Some(bound) = bound {
            return self.common_sequence(looks, bound);
        }
        let supersets = self.supersets.get_or_insert_with(|| Supersets::new(&self.analysis.rounds));
        (supersets.may_meet(looks.map(|look| look.sought), &self.meeting))
            .then(|| vec![shared_head, TerminalId::new(last)])
    }

    /// The tokens that can end `sought`. If it `is_cut` short, any of its tokens can.
    fn last_tokens(&self, sought: RuleId, is_cut: bool) -> Set {
        let Analysis { grammar, rules, rounds, .. } = self.analysis;
        let mut last = Set::with_capacity(grammar.terminals.len());
        let (mut pending, mut seen) = (vec![sought], FxHashSet::default());
        while let Some(rule) = pending.pop() {
            for form in rules.forms_of(rule) {
                for &entity in form.entities.iter().rev() {
                    budget::spend(budget::LOOKUP);
                    match entity {
                        Entity::Attractor(_) => continue,
                        Entity::Terminal(terminal) => last.insert(terminal.index()),
                        Entity::Rule(rule) => {
                            pending.extend(seen.insert(rule).then_some(rule));
                            if self.shortest[rounds.entries[rule].first] == 0 {
                                continue;
                            }
                        }
                    }
                    if !is_cut {
                        break;
                    }
                }
            }
        }
        last
    }

    /// At most `bound` tokens, with the last of which both attractors succeed.
    fn common_sequence(&mut self, looks: [Look; 2], bound: u32) -> Option<Vec<TerminalId>> {
        let entries = &self.analysis.rounds.entries;
        let starts = looks.map(|look| self.push(entries[look.sought].first, None));
        let mut pending = vec![(starts, 0, None)];
        let (mut tokens, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some((stacks, length, token)) = pending.pop() {
            tokens.truncate((length as usize).saturating_sub(1));
            tokens.extend(token);
            // How many more tokens each needs before it succeeds.
            let needs = [0, 1].map(|side| {
                let to_bound = looks[side].bound.map_or(u32::MAX, |bound| bound - length);
                self.stacks[stacks[side]].shortest.min(to_bound)
            });
            if length > 0 && needs == [0, 0] {
                return Some(tokens);
            }
            if length == bound || needs.iter().any(|&needed| needed > bound - length) {
                continue;
            }

            let [first_moves, second_moves] = stacks.map(|stack| self.moves(stack));
            budget::spend(first_moves.len().saturating_mul(second_moves.len()) + budget::LOOKUP);
            budget::afford(seen.len() * BYTES_PER_PAIR);
            let known = pending.len();
            for &(first, first_next) in first_moves.iter() {
                for &(second, second_next) in second_moves.iter() {
                    let meet = length > 0 && self.meeting[first.index()].contains(second.index());
                    let next = [first_next, second_next];
                    if (first == second || meet) && seen.insert((next, length)) {
                        budget::spend(4 * budget::LOOKUP);
                        let is_literal = self.analysis.literals.contains(second.index());
                        pending.push((
                            next,
                            length + 1,
                            Some(if is_literal { second } else { first }),
                        ));
                    }
                }
            }
            // What is nearest to its end is tried first, which keeps the example short.
            pending[known..].sort_by_key(|(stacks, ..)| {
                std::cmp::Reverse(stacks.iter().map(|&it| self.stacks[it].shortest).max())
            });
        }
        None
    }

    /// Stacks that read the same are made one where that is easy, which keeps their pairs few.
    fn push(&mut self, top: RoundId, below: Option<StackId>) -> StackId {
        let rounds = &self.analysis.rounds;
        if rounds.rounds[top].edges.is_empty() && rounds.finished(top).is_some() {
            match (rounds.entries[rounds.rounds[top].rule].tail, below) {
                (Some(tail), _) if tail != top => return self.push(tail, below),
                (None, Some(below)) => return below,
                _ => {}
            }
        }
        let top = self.alike[top];
        let rest = below.map_or(0, |below| self.stacks[below].shortest);
        self.stacks.intern(Stack { top, below, shortest: self.shortest[top].saturating_add(rest) })
    }

    fn moves(&mut self, start: StackId) -> Moves {
        if let Some(moves) = self.moves.get(&start) {
            return Rc::clone(moves);
        }
        let rounds = &self.analysis.rounds;
        let (mut moves, mut pending, mut seen) = (Vec::new(), vec![start], FxHashSet::default());
        while let Some(stack) = pending.pop() {
            budget::spend(budget::LOOKUP);
            if !seen.insert(stack) {
                continue;
            }
            let Stack { top, below, .. } = self.stacks[stack];
            for edge in &rounds.rounds[top].edges {
                let next = self.push(edge.next, below);
                match edge.entity {
                    Entity::Terminal(terminal) => moves.push((terminal, next)),
                    Entity::Attractor(_) => pending.push(next),
                    Entity::Rule(rule) => {
                        pending.push(self.push(rounds.entries[rule].first, Some(next)));
                    }
                }
            }
            if rounds.may_stop(top) {
                pending.extend(below);
                let tail = rounds.entries[rounds.rounds[top].rule].tail;
                pending.extend(tail.map(|tail| self.push(tail, below)));
            }
        }
        budget::keep(size_of_val(&moves[..]) + 4 * size_of::<Moves>());
        Rc::clone(self.moves.entry(start).or_insert(moves.into()))
    }
}

fn alike_rounds(analysis: &Analysis<'_>) -> IdVec<RoundId, RoundId> {
    let rounds = &analysis.rounds;
    let mut alike: IdVec<RoundId, _> = rounds.rounds.ids().collect();
    let mut known = FxHashMap::default();
    // An edge always leads to a later round.
    for id in (0..rounds.rounds.len()).rev().map(RoundId::new) {
        let round = &rounds.rounds[id];
        let edges: Vec<_> = round.edges.iter().map(|it| (it.entity, alike[it.next])).collect();
        let ending = rounds.may_stop(id).then_some(rounds.entries[round.rule].tail);
        alike[id] = *known.entry((edges, ending)).or_insert(id);
    }
    alike
}

fn shortest_ends(analysis: &Analysis<'_>) -> IdVec<RoundId, u32> {
    let rounds = &analysis.rounds;

    let mut shortest: IdVec<RoundId, _> = rounds
        .rounds
        .ids()
        .map(|round| if rounds.may_stop(round) { 0 } else { u32::MAX })
        .collect();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        budget::spend(2 * rounds.rounds.len());
        for round in (0..rounds.rounds.len()).rev().map(RoundId::new) {
            for edge in &rounds.rounds[round].edges {
                let own = match edge.entity {
                    Entity::Terminal(_) => 1,
                    Entity::Attractor(_) => 0,
                    Entity::Rule(rule) => shortest[rounds.entries[rule].first],
                };
                let length = own.saturating_add(shortest[edge.next]);
                changed |= length < shortest[round];
                shortest[round] = length.min(shortest[round]);
            }
        }
    }
    shortest
}

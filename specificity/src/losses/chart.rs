//! Decides whether the productions derive a row of tokens, by trying every move: a memoising
//! recogniser for the context-free reading of the grammar. An attractor holds where what it looks
//! for is derived. It also holds where the parser says so, which may be content with part of a token.

use rustc_hash::FxHashMap;

use super::moves::{Move, Moves};
use super::vocabulary::{Vocabulary, Word};
use crate::analysis::rounds::RoundId;
use crate::analysis::rules::AttractorId;
use crate::budget;
use crate::set::Set;

/// A round, and how many tokens lie before it.
type Spot = (RoundId, usize);

/// What a rule can come to from some spot.
#[derive(Clone, Default)]
struct Reach {
    /// Where it can end, ascending.
    ends: Vec<usize>,
    /// The end of the last token that it can read, whether or not it can end.
    furthest: usize,
}

pub(super) struct Chart<'c> {
    moves: &'c Moves,
    /// For each token, the terminals that derive it.
    tokens: Vec<Set>,
    /// For each token, the terminals that match it or its start, and so may start an attractor.
    openers: Vec<Set>,
    known: FxHashMap<Spot, Reach>,
    /// What the parser says of attractors that are not derived, after so many tokens.
    verdicts: FxHashMap<(AttractorId, usize), bool>,
}

/// Asks the parser whether an attractor holds after so many tokens.
type Ask<'a> = &'a mut dyn FnMut(AttractorId, usize) -> bool;

impl<'c> Chart<'c> {
    pub(super) fn new(moves: &'c Moves, vocabulary: &Vocabulary, words: &[Word]) -> Self {
        let capacity = moves.heads.capacity();
        let deriving = |word| Set::of(capacity, vocabulary.deriving(word).map(|it| it.index()));
        let opening =
            |word: &Word| Set::of(capacity, vocabulary.opening(&word.text).map(|it| it.index()));
        Self {
            moves,
            tokens: words.iter().map(deriving).collect(),
            openers: words.iter().map(opening).collect(),
            known: FxHashMap::default(),
            verdicts: FxHashMap::default(),
        }
    }

    /// Whether a rule can end, or start on the next token, from `round`.
    fn may_start(&self, (round, at): Spot) -> bool {
        let first = self.moves.first(round);
        self.moves.may_end(first) || self.openers.get(at).is_some_and(|it| it.meets(first))
    }

    /// Fills in all that `spot` depends on. Spots wait on a stack, since texts nest deeply.
    fn fill(&mut self, spot: Spot, ask: Ask) {
        let mut waiting = vec![spot];
        while let Some(&(round, at)) = waiting.last() {
            // Until it is known, a spot that depends on itself comes to nothing, as in the parser.
            self.known.entry((round, at)).or_default();
            let (mut reach, mut missing) = (Reach { ends: Vec::new(), furthest: at }, Vec::new());
            for &step in &self.moves.from[round] {
                if let Move::Pass { attractor, sought, .. } = step
                    && self
                        .known
                        .get(&(sought, at))
                        .is_some_and(|it| !self.is_whole(attractor, at, it))
                {
                    self.verdicts.entry((attractor, at)).or_insert_with(|| ask(attractor, at));
                }
                self.add_move(step, at, &mut reach, &mut missing);
            }
            if missing.is_empty() {
                reach.ends.sort_unstable();
                reach.ends.dedup();
                self.known.insert((round, at), reach);
                waiting.pop();
            }
            waiting.extend(missing);
        }
    }

    /// Adds what `step` comes to, or else the spots that it needs and that are `missing`.
    fn add_move(&self, step: Move, at: usize, reach: &mut Reach, missing: &mut Vec<Spot>) {
        budget::spend(2);
        let mut look_up = |spot: Spot| {
            self.may_start(spot).then_some(())?;
            budget::spend(budget::LOOKUP);
            let known = self.known.get(&spot);
            missing.extend(known.is_none().then_some(spot));
            known
        };
        let (one, two) = ([at], [at + 1]);
        let starts: &[usize] = match step {
            Move::Return => return reach.ends.push(at),
            Move::Grow { .. } => &one,
            Move::Read { terminal, .. } => match self.tokens.get(at) {
                Some(token) if token.contains(terminal.index()) => &two,
                _ => return,
            },
            Move::Enter { first, .. } => {
                let Some(inner) = look_up((first, at)) else { return };
                reach.furthest = reach.furthest.max(inner.furthest);
                &inner.ends
            }
            Move::Pass { attractor, sought, .. } => {
                let Some(sought) = look_up((sought, at)) else { return };
                let holds = self.is_whole(attractor, at, sought)
                    || self.verdicts.get(&(attractor, at)) == Some(&true);
                if holds { &one } else { &[] }
            }
        };
        for rest in starts.iter().filter_map(|&start| look_up((step.next()?, start))) {
            budget::spend(budget::LOOKUP + rest.ends.len());
            reach.ends.extend(&rest.ends);
            reach.furthest = reach.furthest.max(rest.furthest);
        }
    }

    /// Whether what an attractor looks for is derived, if it comes to `sought` from the token `at`.
    fn is_whole(&self, attractor: AttractorId, at: usize, sought: &Reach) -> bool {
        let bound = self.moves.rules.looks[attractor].bound;
        !sought.ends.is_empty() || bound.is_some_and(|it| sought.furthest >= at + it as usize)
    }

    /// A walk from the round `first` that is to end after the last token, if there is a derivation.
    pub(super) fn walk(&mut self, first: RoundId, ask: Ask) -> Option<Walk<'_>> {
        self.fill((first, 0), ask);
        let goals = vec![self.tokens.len()];
        let walk = Walk { chart: self, round: first, at: 0, start: 0, goals, callers: Vec::new() };
        walk.any_move().map(|_| walk)
    }
}

/// The start of a derivation that can still be finished.
#[derive(Clone)]
pub(super) struct Walk<'w> {
    chart: &'w Chart<'w>,
    pub(super) round: RoundId,
    /// How many tokens have been read.
    pub(super) at: usize,
    /// Where the current rule started.
    pub(super) start: usize,
    /// Where the current rule may end, so that its callers can read the rest.
    goals: Vec<usize>,
    pub(super) callers: Vec<Caller>,
}

/// A rule that waits for another.
#[derive(Clone)]
pub(super) struct Caller {
    pub(super) round: RoundId,
    pub(super) call: Move,
    start: usize,
    goals: Vec<usize>,
}

impl Walk<'_> {
    /// Whether some derivation makes this move here.
    pub(super) fn allows(&self, step: Move) -> bool {
        let mut reach = Reach::default();
        self.chart.add_move(step, self.at, &mut reach, &mut Vec::new());
        reach.ends.iter().any(|end| self.goals.contains(end))
    }

    pub(super) fn any_move(&self) -> Option<Move> {
        self.chart.moves.from[self.round].iter().copied().find(|&step| self.allows(step))
    }

    /// Makes a move that it allows. Returns whether the derivation goes on.
    pub(super) fn make(&mut self, step: Move) -> bool {
        match step {
            Move::Read { next, .. } => (self.round, self.at) = (next, self.at + 1),
            Move::Pass { next, .. } | Move::Grow { next } => self.round = next,
            Move::Enter { first, next } => {
                let ends = |spot| self.chart.known.get(&spot).into_iter().flat_map(|it| &it.ends);
                let leads_on = |&end: &usize| ends((next, end)).any(|it| self.goals.contains(it));
                let goals = ends((first, self.at)).copied().filter(leads_on).collect();
                let goals = std::mem::replace(&mut self.goals, goals);
                self.callers.push(Caller {
                    round: self.round,
                    call: step,
                    start: self.start,
                    goals,
                });
                (self.round, self.start) = (first, self.at);
            }
            Move::Return => {
                let Some(Caller { call, start, goals, .. }) = self.callers.pop() else {
                    return false;
                };
                (self.round, self.start, self.goals) =
                    (call.next().unwrap_or(self.round), start, goals);
            }
        }
        true
    }

    /// Whether, from `step` to the next token, it passes an attractor that cannot start with that
    /// token. Such an attractor holds on the empty text, but the parser never asks it.
    pub(super) fn passes_unasked_attractor(mut self, mut step: Move) -> bool {
        let Chart { moves, openers, .. } = self.chart;
        loop {
            let is_seen =
                |it| openers.get(self.at).is_some_and(|token| token.meets(moves.first(it)));
            match step {
                Move::Read { .. } => return false,
                Move::Pass { sought, .. } if !is_seen(sought) => return true,
                _ => {}
            }
            let Some(next) = self.make(step).then(|| self.any_move()).flatten() else {
                return false;
            };
            step = next;
        }
    }

    /// A round of the innermost rule that has read a token, whose mode skips what follows that token.
    pub(super) fn skipping_round(&self) -> Option<RoundId> {
        let callers = self.callers.iter().rev().map(|it| (it.round, it.start));
        let mut rules = std::iter::once((self.round, self.start)).chain(callers);
        rules.find(|&(_, start)| start < self.at).map(|(round, _)| round)
    }
}

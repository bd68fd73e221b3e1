//! The grammar as a machine that may guess: in each round, every move that the productions allow.
//!
//! The parser picks one move in a round and never comes back. A derivation may take any of them.

use crate::analysis::graph::postorder;
use crate::analysis::heads::Heads;
use crate::analysis::rounds::{RoundId, Rounds};
use crate::analysis::rules::{AttractorId, Entity, RuleId, RuleKind, Rules};
use crate::budget;
use crate::grammar::{Grammar, ModeId, TerminalId};
use crate::ids::{IdVec, ItemPlace};
use crate::set::Set;
use crate::tables::Action;

/// One way to leave a round. `next` is the round that follows in the same rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Move {
    Read {
        terminal: TerminalId,
        next: RoundId,
    },
    /// Goes into the rule whose first round is `first`.
    Enter {
        first: RoundId,
        next: RoundId,
    },
    /// Steps over an attractor, which looks for the rule whose first round is `sought`.
    Pass {
        attractor: AttractorId,
        sought: RoundId,
        next: RoundId,
    },
    /// Finishes a form of a left-recursive rule, which may then grow in the round of its tails.
    Grow {
        next: RoundId,
    },
    /// Goes back to the caller.
    Return,
}

impl Move {
    pub(super) fn next(self) -> Option<RoundId> {
        match self {
            Self::Read { next, .. }
            | Self::Enter { next, .. }
            | Self::Pass { next, .. }
            | Self::Grow { next } => Some(next),
            Self::Return => None,
        }
    }

    /// What the parser does to make this move.
    pub(super) fn action(self) -> Action {
        match self {
            Self::Read { next, .. } => Action::Shift { next },
            Self::Enter { first, next } => Action::Call { first, next },
            Self::Pass { next, .. } => Action::Pass { next },
            Self::Grow { .. } | Self::Return => Action::Finish { code: None, tail: self.next() },
        }
    }

    pub(super) fn finishes(self) -> bool {
        matches!(self, Self::Grow { .. } | Self::Return)
    }
}

pub(super) struct Moves {
    pub(super) rules: Rules,
    pub(super) rounds: Rounds,
    pub(super) heads: Heads,
    pub(super) from: IdVec<RoundId, Vec<Move>>,
    /// For each rule, the rounds before and after each call of it.
    pub(super) callers: IdVec<RuleId, Vec<(RoundId, RoundId)>>,
    /// What a round's rule can go on with (its FIRST set), as a head-set.
    first: IdVec<RoundId, Set>,
    /// What can come after a rule (its FOLLOW set), as a head-set.
    follow: IdVec<RuleId, Set>,
}

impl Moves {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let rules = Rules::new(grammar);
        let (rounds, heads) = (Rounds::new(&rules), Heads::new(&rules, grammar.terminals().len()));
        let from: IdVec<_, _> = rounds.rounds.ids().map(|id| moves(&rules, &rounds, id)).collect();
        let mut callers = rules.rules.map(|_| Vec::new());
        for (round, moves) in from.iter() {
            for &step in moves {
                if let Move::Enter { first, next } = step {
                    callers[rounds.rounds[first].rule].push((round, next));
                }
            }
        }
        Set::reserve(rounds.rounds.len() + rules.rules.len(), heads.capacity());
        let first = from.map(|_| Set::with_capacity(heads.capacity()));
        let follow = callers.map(|_| Set::with_capacity(heads.capacity()));
        let mut moves = Self { rules, rounds, heads, from, callers, first, follow };
        moves.find_first_sets();
        moves.look_past_empty_attractors();
        moves.find_follow_sets();
        moves
    }

    pub(super) fn rule(&self, round: RoundId) -> RuleId {
        self.rounds.rounds[round].rule
    }

    pub(super) fn mode(&self, round: RoundId) -> ModeId {
        self.rules.rules[self.rule(round)].mode
    }

    /// Whether the round is in a nonterminal, and not in a rule that stands for a list or an attractor.
    pub(super) fn is_written(&self, round: RoundId) -> bool {
        matches!(self.rules.rules[self.rule(round)].kind, RuleKind::Nonterminal(_))
    }

    /// The move that the parser makes with `action`.
    pub(super) fn of_action(&self, round: RoundId, action: Action) -> Option<Move> {
        let next = match action {
            Action::Shift { next } | Action::Call { next, .. } | Action::Pass { next } => {
                Some(next)
            }
            Action::Finish { tail, .. } => tail,
            Action::Fail => return None,
        };
        self.from[round].iter().copied().find(|it| it.next() == next)
    }

    /// Where the candidates that make a move are written. Stopping among tails is written nowhere.
    pub(super) fn places(&self, round: RoundId, step: Move) -> Vec<ItemPlace> {
        let next = step.next().filter(|_| !step.finishes());
        let candidates = self.rounds.rounds[round].candidates.iter();
        let making = candidates.filter(|it| it.edge.map(|edge| edge.next) == next);
        making.map(|it| self.rules.forms[it.form].places[it.position]).collect()
    }

    /// The end of the production that is finished in `round`.
    pub(super) fn finished_place(&self, round: RoundId) -> Option<ItemPlace> {
        self.places(round, Move::Return).pop().filter(|_| self.is_written(round))
    }

    /// The head-set of what is left of the rule, if it makes this move.
    pub(super) fn first_of(&self, step: Move) -> Set {
        let of = |entity| self.heads.head_set(&self.rules, &[entity]);
        match step {
            Move::Read { terminal, .. } => of(Entity::Terminal(terminal)),
            Move::Grow { next } => self.first[next].clone(),
            Move::Return => self.heads.head_set(&self.rules, &[]),
            Move::Enter { first: entered, next } | Move::Pass { sought: entered, next, .. } => {
                let mut set = of(Entity::Rule(self.rule(entered)));
                set.include(&self.first[entered]);
                if self.may_end(&set) {
                    set.exclude(&self.first_of(Move::Return));
                    set.include(&self.first[next]);
                }
                set
            }
        }
    }

    pub(super) fn first(&self, round: RoundId) -> &Set {
        &self.first[round]
    }

    /// What can come after the rule of `round`.
    pub(super) fn follow(&self, round: RoundId) -> &Set {
        &self.follow[self.rule(round)]
    }

    pub(super) fn may_end(&self, head_set: &Set) -> bool {
        head_set.contains(self.heads.capacity() - 1)
    }

    /// Whether the move steps over an attractor that can hold on the empty text.
    pub(super) fn passes_empty_attractor(&self, step: Move) -> bool {
        matches!(step, Move::Pass { sought, .. } if self.may_end(self.first(sought)))
    }

    /// A round's successors have higher numbers, except for the rounds of tails, so those go first.
    fn find_first_sets(&mut self) {
        let tails = Vec::from_iter(self.rounds.entries.values().filter_map(|it| it.tail));
        let all = Vec::from_iter(self.from.ids());
        for round in tails.into_iter().chain(all.into_iter().rev()) {
            for index in 0..self.from[round].len() {
                let set = self.first_of(self.from[round][index]);
                self.first[round].include(&set);
            }
        }
    }

    /// The parser's head-sets stop at every attractor. Here, what comes after one that can hold on
    /// the empty text is handed on to all rounds that can start with it.
    fn look_past_empty_attractors(&mut self) {
        let mut users = self.from.map(|_| Vec::new());
        let mut waiting = Vec::new();
        for (round, steps) in self.from.iter() {
            for &step in steps {
                budget::spend(budget::LOOKUP);
                let entered = match step {
                    Move::Enter { first, .. } | Move::Pass { sought: first, .. } => Some(first),
                    _ => None,
                };
                entered.into_iter().chain(step.next()).for_each(|it| users[it].push((round, step)));
                waiting.extend(self.passes_empty_attractor(step).then_some(round));
            }
        }
        while let Some(grown) = waiting.pop() {
            for &(round, step) in &users[grown] {
                let set = self.first_of(step);
                waiting.extend(self.first[round].include(&set).then_some(round));
            }
        }
    }

    fn find_follow_sets(&mut self) {
        let mut ended_by = self.callers.map(|_| Vec::new());
        for (rule, callers) in self.callers.iter() {
            for &(_, next) in callers {
                self.follow[rule].include(&self.first[next]);
                ended_by[rule].extend(self.may_end(&self.first[next]).then(|| self.rule(next)));
            }
        }
        let (order, mut grown) = (postorder(&ended_by), true);
        while std::mem::take(&mut grown) {
            for &rule in &order {
                let mut set = self.follow[rule].clone();
                ended_by[rule].iter().for_each(|&outer| grown |= set.include(&self.follow[outer]));
                self.follow[rule] = set;
            }
        }
    }
}

fn moves(rules: &Rules, rounds: &Rounds, round: RoundId) -> Vec<Move> {
    let along = rounds.rounds[round].edges.iter().map(|edge| match edge.entity {
        Entity::Terminal(terminal) => Move::Read { terminal, next: edge.next },
        Entity::Rule(rule) => Move::Enter { first: rounds.entries[rule].first, next: edge.next },
        Entity::Attractor(attractor) => {
            let sought = rounds.entries[rules.looks[attractor].sought].first;
            Move::Pass { attractor, sought, next: edge.next }
        }
    });
    let tail = rounds.entries[rounds.rounds[round].rule].tail;
    let finish = match rounds.finished(round) {
        Some(_) => Some(tail.map_or(Move::Return, |next| Move::Grow { next })),
        None => rounds.is_tail(round).then_some(Move::Return),
    };
    along.chain(finish).collect()
}

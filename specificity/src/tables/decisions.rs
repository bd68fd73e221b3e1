//! Builds the parse table, by playing every round against every class of token in advance.
//!
//! Only attractors cannot be decided without the text. So an entry is a small decision diagram,
//! whose inner nodes ask attractors and whose leaves are actions. Most entries are a single action.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::stretches::Stretches;
use super::{Class, Code, Round, Shapes};
use crate::analysis::Analysis;
use crate::analysis::rounds::{Candidate, Edge, RoundId};
use crate::analysis::rules::{AttractorId, Build, Entity, RuleId};
use crate::analysis::visible::{Sight, Visible};
use crate::budget;
use crate::grammar::{ModeId, TerminalId};
use crate::ids::{IdVec, Interner, id};
use crate::limits::{Limits, TooLarge};
use crate::set::Set;

id! {
    pub(crate) StepId
}
id! {
    pub(crate) TerminalsId
}

/// The outcome of a round.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Action {
    /// Reads the token.
    Shift {
        next: RoundId,
    },
    /// Reads the rule that starts in `first`.
    Call {
        first: RoundId,
        next: RoundId,
    },
    /// Steps over an attractor that has succeeded.
    Pass {
        next: RoundId,
    },
    /// Ends a form, and its rule too unless that has a round of tails to go on with.
    Finish {
        code: Option<Code>,
        tail: Option<RoundId>,
    },
    Fail,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Step {
    Act(Action),
    Ask {
        attractor: AttractorId,
        yes: StepId,
        no: StepId,
    },
    /// Enters an attractor that has succeeded in a race, which it leads if it has read further
    /// than all before it.
    Enter {
        attractor: AttractorId,
        wins: StepId,
        next: StepId,
    },
    /// Ends the race, and goes to where its leader wins.
    Settle {
        none: StepId,
    },
    /// Plays the round again with the longest of the shorter tokens that are `among` these.
    Shorter {
        among: TerminalsId,
        none: StepId,
    },
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) enum Decision {
    /// The round has no choice, so it needs no token.
    Fixed(Action),
    Row(Row),
}

/// One round's row of the parse table, as a range of `Decisions::stretches`.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Row {
    start: u32,
    end: u32,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Decisions {
    /// The last class of each stretch of a row that has one step, and that step. Most rows have
    /// three, and whole rows would be slower to load than these are to search.
    #[serde(with = "crate::packed::pairs")]
    stretches: Vec<(Class, u32)>,
    pub(crate) steps: IdVec<StepId, Step>,
    pub(crate) terminals: IdVec<TerminalsId, Vec<TerminalId>>,
}

impl Decisions {
    pub(super) fn new(
        analysis: &Analysis<'_>,
        shapes: &Shapes,
        limits: Limits,
    ) -> Result<(Self, IdVec<RoundId, Round>), TooLarge> {
        let shorter = &analysis.lexicons.map(|lexicon| lexicon.shorter_matches());
        let sight = Sight::new(analysis, shorter);
        let Analysis { grammar, lexicons, literals, .. } = analysis;
        let stretches_of = |(mode, lexicon): (ModeId, _)| {
            Stretches::new(lexicon, &shorter[mode], literals, grammar.terminals.len())
        };
        let mut builder = Builder {
            stretches: &lexicons.iter().map(stretches_of).collect(),
            analysis,
            traps: &sight.traps(),
            sight: &sight,
            shorter,
            steps: Interner::default(),
            terminals: Interner::default(),
            cells: 0,
            limits,
        };
        let (mut stretches, mut rounds) = (Vec::new(), IdVec::default());
        for (id, round) in analysis.rounds.rounds.iter() {
            let form = analysis.rounds.finished(id).map(|form| &analysis.rules.forms[form]);
            let finish = match form {
                _ if analysis.rounds.is_tail(id) => Some(Action::Finish { code: None, tail: None }),
                Some(form) => Some(Action::Finish {
                    code: form.builds.and_then(|build| shapes.code(build)),
                    tail: analysis.rounds.entries[round.rule].tail,
                }),
                None => None,
            };
            let decision = if round.edges.is_empty() {
                Decision::Fixed(finish.unwrap_or(Action::Fail))
            } else {
                let start = stretches.len() as u32;
                analysis.focus(round);
                builder.add_row(id, finish, &mut stretches)?;
                Decision::Row(Row { start, end: stretches.len() as u32 })
            };
            let (rule, edges) = (round.rule, round.edges.clone());
            let mode = analysis.rules.rules[rule].mode;
            let production = match form.and_then(|form| form.builds) {
                Some(Build::Node(production)) => Some(production),
                _ => None,
            };
            rounds.push(Round { rule, mode, decision, edges, finish, production });
        }
        let (steps, terminals) = (builder.steps.into_values(), builder.terminals.into_values());
        Ok((Self { stretches, steps, terminals }, rounds))
    }

    pub(crate) fn first_step(&self, row: Row, class: Class) -> StepId {
        let row = &self.stretches[row.start as usize..row.end as usize];
        StepId(row[row.partition_point(|&(last, _)| last < class)].1)
    }
}

struct Builder<'a> {
    analysis: &'a Analysis<'a>,
    sight: &'a Sight<'a>,
    traps: &'a IdVec<RuleId, Visible>,
    /// For each class of each mode, the terminals that may match less.
    shorter: &'a IdVec<ModeId, Vec<Set>>,
    stretches: &'a IdVec<ModeId, Stretches>,
    steps: Interner<StepId, Step>,
    terminals: Interner<TerminalsId, Vec<TerminalId>>,
    /// How many rounds have been played against a class.
    cells: usize,
    limits: Limits,
}

/// A candidate that has something left to read.
struct Contender {
    edge: Edge,
    visible: Visible,
    may_end: bool,
}

impl Builder<'_> {
    fn add_row(
        &mut self,
        round: RoundId,
        finish: Option<Action>,
        stretches: &mut Vec<(Class, u32)>,
    ) -> Result<(), TooLarge> {
        let Analysis { grammar, rules, rounds, lexicons, .. } = self.analysis;
        let rule = &rules.rules[rounds.rounds[round].rule];
        let contenders = budget::scratch(|| self.contenders(round));
        let mut holders = FxHashMap::<TerminalId, Vec<&Contender>>::default();
        for contender in &contenders {
            for terminal in contender.visible.terminals() {
                budget::spend(budget::LOOKUP);
                holders.entry(terminal).or_default().push(contender);
            }
        }
        let visible = Set::of(grammar.terminals.len(), holders.keys().map(|it| it.index()));
        let emptiest = contenders.iter().find(|contender| contender.may_end);
        let ending = finish.or(emptiest.map(|contender| self.action(contender.edge)));
        let traps = ending.map(|_| &self.traps[rule.alias]);
        let end = self.steps.intern(Step::Act(ending.unwrap_or(Action::Fail)));

        let mut challenges = FxHashMap::default();
        for [first, last] in self.stretches[rule.mode].of_row(&visible) {
            let class = &lexicons[rule.mode].classes[first as usize];
            let shorter = &self.shorter[rule.mode][first as usize];
            let mut step = end;
            budget::spend(class.len());
            if shorter.meets(&visible) {
                let is_trap = |terminal| traps.is_some_and(|it| !it.guard(terminal).is_empty());
                let matters = |&it: &TerminalId| visible.contains(it.index()) || is_trap(it);
                let among = shorter.iter().map(crate::ids::Id::new).filter(matters).collect();
                step = self
                    .steps
                    .intern(Step::Shorter { among: self.terminals.intern(among), none: end });
                for guard in class.iter().filter_map(|&terminal| Some(traps?.guard(terminal))) {
                    step = self.guarded(guard, end, step);
                }
            }
            for terminal in class.iter().rev() {
                if let Some(holders) = holders.get(terminal) {
                    step = *(challenges.entry((*terminal, step)))
                        .or_insert_with(|| self.challenge(*terminal, holders, step));
                }
            }
            stretches.pop_if(|previous| first > 0 && previous.1 == step.0);
            stretches.push((last, step.0));
            self.cells += 1;
            self.limits.allow_table(1, self.steps.len() * size_of::<Step>())?;
        }
        self.limits.allow_table(1, self.cells)
    }

    /// The most specific first. Those that start with an attractor are in the order of their
    /// labels, which settles a draw in a way that the order of productions cannot change.
    fn contenders(&self, round: RoundId) -> Vec<Contender> {
        let analysis = self.analysis;
        let rank = |candidate: &&Candidate| match analysis.rest(candidate) {
            [Entity::Attractor(_), ..] => {
                (0, analysis.grammar[analysis.place(candidate).production].label.as_str())
            }
            _ => (analysis.head_set(candidate).len(), ""),
        };
        let mut candidates: Vec<_> = analysis.rounds.rounds[round].candidates.iter().collect();
        candidates.sort_by_cached_key(rank);
        let mut seen = rustc_hash::FxHashSet::default();
        let contender = |candidate: &Candidate| {
            let (edge, rest) = (candidate.edge?, analysis.rest(candidate));
            let may_end = analysis.heads.may_end(rest);
            let is_new = seen.insert(analysis.heads.lead(rest));
            let visible = is_new.then(|| self.sight.of(rest))?;
            Set::reserve(1, analysis.grammar.terminals.len());
            budget::keep(visible.bytes());
            Some(Contender { edge, visible, may_end })
        };
        candidates.into_iter().filter_map(contender).collect()
    }

    /// Gives `terminal` to the holder whose attractor reads furthest, or else to the first that
    /// sees it.
    fn challenge(
        &mut self,
        terminal: TerminalId,
        holders: &[&Contender],
        unseen: StepId,
    ) -> StepId {
        let (mut undecided, mut racers) = (unseen, Vec::new());
        for holder in holders.iter().rev() {
            let wins = self.steps.intern(Step::Act(self.action(holder.edge)));
            let guard = holder.visible.guard(terminal);
            match holder.edge.entity {
                Entity::Attractor(attractor) => racers.push((attractor, guard, wins)),
                _ => undecided = self.guarded(guard, wins, undecided),
            }
        }
        match racers[..] {
            [] => undecided,
            [(_, guard, wins)] => self.guarded(guard, wins, undecided),
            _ => {
                let settle = self.steps.intern(Step::Settle { none: undecided });
                racers.into_iter().fold(settle, |next, (attractor, guard, wins)| {
                    let enter = self.steps.intern(Step::Enter { attractor, wins, next });
                    self.guarded(guard, enter, next)
                })
            }
        }
    }

    /// Goes to `open` if all the attractors of any one way succeed.
    fn guarded(&mut self, ways: &[Vec<AttractorId>], open: StepId, closed: StepId) -> StepId {
        ways.iter().rev().fold(closed, |no, way| {
            way.iter().rev().fold(open, |yes, &attractor| {
                if yes == no { yes } else { self.steps.intern(Step::Ask { attractor, yes, no }) }
            })
        })
    }

    fn action(&self, Edge { entity, next }: Edge) -> Action {
        match entity {
            Entity::Terminal(_) => Action::Shift { next },
            Entity::Rule(rule) => {
                Action::Call { first: self.analysis.rounds.entries[rule].first, next }
            }
            Entity::Attractor(_) => Action::Pass { next },
        }
    }
}

//! Arranges the forms of each rule as a trie, whose nodes are the rounds: the states of the parser.
//!
//! Candidates that agree on their next entity stay together, so the grammar is left-factored
//! without its author's help. A rule's tails (its left-recursive forms) make a second trie, which
//! the parser enters after each finished form.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::rules::{Entity, FormId, RuleId, Rules};
use crate::ids::{IdVec, id};

id! {
    pub(crate) RoundId
}

/// A form, and how many of its entities have been read (an LR item).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidate {
    pub(crate) form: FormId,
    pub(crate) position: usize,
    /// Its next entity. A finished candidate has none.
    pub(crate) edge: Option<Edge>,
}

/// An entity, and the round after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Edge {
    pub(crate) entity: Entity,
    pub(crate) next: RoundId,
}

pub(crate) struct Round {
    pub(crate) rule: RuleId,
    pub(crate) candidates: Vec<Candidate>,
    pub(crate) edges: Vec<Edge>,
}

/// Where a rule starts, and where it goes on after each finished form if it has tails.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Entries {
    pub(crate) first: RoundId,
    pub(crate) tail: Option<RoundId>,
}

pub(crate) struct Rounds {
    pub(crate) rounds: IdVec<RoundId, Round>,
    pub(crate) entries: IdVec<RuleId, Entries>,
}

impl Rounds {
    pub(crate) fn new(rules: &Rules) -> Self {
        let mut rounds = IdVec::default();
        let empty = |rule| Round { rule, candidates: Vec::new(), edges: Vec::new() };
        let entries: IdVec<RuleId, _> = (rules.rules.ids())
            .map(|rule| Entries {
                first: rounds.push(empty(rule)),
                tail: rules.forms_of(rule).any(|it| it.is_tail).then(|| rounds.push(empty(rule))),
            })
            .collect();
        let mut known = FxHashMap::default();
        for (id, form) in rules.forms.iter() {
            let Entries { first, tail } = entries[form.rule];
            let mut round = tail.filter(|_| form.is_tail).unwrap_or(first);
            for (position, &entity) in form.entities.iter().enumerate() {
                let edge = *known.entry((round, entity)).or_insert_with(|| {
                    let edge = Edge { entity, next: rounds.push(empty(form.rule)) };
                    rounds[round].edges.push(edge);
                    edge
                });
                rounds[round].candidates.push(Candidate { form: id, position, edge: Some(edge) });
                round = edge.next;
            }
            let position = form.entities.len();
            rounds[round].candidates.push(Candidate { form: id, position, edge: None });
        }
        Self { rounds, entries }
    }

    /// Whether this is the round of the tails, in which the rule may also stop.
    pub(crate) fn is_tail(&self, round: RoundId) -> bool {
        self.entries[self.rounds[round].rule].tail == Some(round)
    }

    /// Whether the parser may leave this round without reading another entity.
    pub(crate) fn may_stop(&self, round: RoundId) -> bool {
        self.finished(round).is_some() || self.is_tail(round)
    }

    /// The form that is finished in this round.
    pub(crate) fn finished(&self, round: RoundId) -> Option<FormId> {
        self.rounds[round].candidates.iter().find(|it| it.edge.is_none()).map(|it| it.form)
    }
}

//! Reports a parse round by round, so that a grammar's author can see why a candidate won.
//!
//! The tables keep no candidates, so a tracer lowers the grammar again, and plain parsing pays
//! nothing.

use std::ops::{ControlFlow, Range};

use super::error::found_end;
use super::machine::{Machine, Pause};
use super::round::{Choice, Cursor, Observer};
use crate::analysis::heads::Heads;
use crate::analysis::rounds::{self, RoundId, Rounds};
use crate::analysis::rules::{Build, Entity, RuleKind, Rules};
use crate::grammar::{
    Attractor, Item, List, NonterminalId, ProductionId, Symbol, TerminalId, Type,
};
use crate::ids::IdVec;
use crate::scan::{Scanner, Unescaped};
use crate::tables::{Action, Tables};

/// Parses texts slowly, and reports each round.
pub struct Tracer {
    tables: Tables,
    rounds: IdVec<RoundId, Contest>,
}

/// A round, as it was decided at one place.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TracedRound<'a> {
    /// How many attractors are running. Their rounds come before the round that asked them.
    pub attractors: usize,
    /// The token there, or one character if there is none. It is empty at the end of the text.
    pub token: Range<usize>,
    /// What competed.
    pub candidates: &'a [Candidate],
    /// The candidates' head-sets. A guarded terminal counts only where its attractor succeeds.
    pub visible: &'a [TerminalId],
    /// What came of it.
    pub outcome: RoundOutcome,
}

/// A right-hand side, of which a part has been read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Candidate {
    /// Whose right-hand side it is.
    pub owner: Owner,
    /// All of it but the printing directives. Every terminal is an [`Item::Literal`].
    pub items: Vec<Item>,
    /// How many items have been read.
    pub dot: usize,
    next: Option<RoundId>,
}

/// What a [`Candidate`] is a way to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    /// A production of the grammar.
    Production(ProductionId),
    /// A list or an option.
    List(List),
    /// What an attractor looks for.
    Attractor,
}

/// How a round was decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RoundOutcome {
    /// The winners read the token.
    Read,
    /// The winners go into a nonterminal or a list.
    Enter,
    /// The winners step over their attractor, which has succeeded.
    Pass,
    /// The winner is whole. If there is none, a left-recursive nonterminal or a list stops growing.
    End,
    /// No candidate can go on.
    Fail,
}

struct Contest {
    candidates: Vec<Candidate>,
    visible: Vec<TerminalId>,
}

impl Tracer {
    /// A tracer for the grammar of `tables`.
    pub fn new(tables: &Tables) -> Self {
        let rules = Rules::new(tables.grammar());
        let heads = Heads::new(&rules, tables.grammar().terminals().len());
        let rounds = Rounds::new(&rules).rounds.map(|round| {
            let mut visible = Vec::new();
            for candidate in &round.candidates {
                let rest = &rules.forms[candidate.form].entities[candidate.position..];
                visible.extend(heads.terminals_in(&heads.head_set(&rules, rest)));
            }
            visible.sort();
            visible.dedup();
            let candidates = round.candidates.iter().map(|it| Candidate::new(&rules, it)).collect();
            Contest { candidates, visible }
        });
        Self { tables: tables.clone(), rounds }
    }

    /// Reads `text` as a `start`, as far as that goes or until `report` breaks. With each round,
    /// `report` gets the indexes of the candidates that won it.
    ///
    /// # Panics
    /// If `text` is longer than [`MAX_TEXT_LEN`](crate::MAX_TEXT_LEN).
    pub fn trace(
        &self,
        text: &str,
        start: NonterminalId,
        mut report: impl FnMut(&TracedRound<'_>, &[usize]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        assert!(text.len() <= super::MAX_TEXT_LEN, "the text is longer than MAX_TEXT_LEN");
        let tables = self.tables.compiled();
        let Ok(text) = Unescaped::new(&tables.grammar, text) else {
            return ControlFlow::Continue(());
        };
        let mut scanner = Scanner::new(tables, &text.text);
        let show = |cursor: &Cursor, choice: Choice, attractors| {
            let Contest { candidates, visible } = &self.rounds[cursor.round];
            let (outcome, next) = match choice.action {
                Action::Shift { next } => (RoundOutcome::Read, Some(next)),
                Action::Call { next, .. } => (RoundOutcome::Enter, Some(next)),
                Action::Pass { next } => (RoundOutcome::Pass, Some(next)),
                Action::Finish { .. } => (RoundOutcome::End, None),
                Action::Fail => (RoundOutcome::Fail, None),
            };
            let wins =
                |&index: &usize| outcome != RoundOutcome::Fail && candidates[index].next == next;
            let winners: Vec<_> = (0..candidates.len()).filter(wins).collect();
            let end = match choice.token {
                Some(token) if token.end > cursor.at => token.end,
                _ => found_end(&mut scanner, tables.rounds[cursor.round].mode, cursor.at),
            };
            let token = text.written(cursor.at) as usize..text.written(end) as usize;
            report(&TracedRound { attractors, token, candidates, visible, outcome }, &winners)
        };
        let mut relay = Relay { show, flow: ControlFlow::Continue(()) };
        let mut machine = Machine::new(Scanner::new(tables, &text.text), start);
        machine.cursor.read(&mut machine.scanner, 0, 0);
        let mut codes = Vec::new();
        while let Pause::Read(_) = machine.advance(&mut codes, &mut relay) {
            relay.flow?;
            codes.clear();
        }
        relay.flow
    }
}

/// Passes rounds on until that breaks.
struct Relay<F> {
    show: F,
    flow: ControlFlow<()>,
}

impl<F: FnMut(&Cursor, Choice, usize) -> ControlFlow<()>> Observer for Relay<F> {
    fn decided(&mut self, cursor: &Cursor, choice: Choice, attractors: usize) {
        if self.flow.is_continue() {
            self.flow = (self.show)(cursor, choice, attractors);
        }
    }
}

impl Candidate {
    fn new(rules: &Rules, candidate: &rounds::Candidate) -> Self {
        let form = &rules.forms[candidate.form];
        let owner = match (form.builds, rules.rules[form.rule].kind) {
            (Some(Build::Node(production)), _) => Owner::Production(production),
            (_, RuleKind::List(list)) => Owner::List(list),
            _ => Owner::Attractor,
        };
        let grown = form.is_tail.then_some(Entity::Rule(form.rule));
        let entities = grown.iter().chain(&form.entities);
        Self {
            owner,
            items: entities.map(|&entity| item(rules, entity)).collect(),
            dot: candidate.position + usize::from(form.is_tail),
            next: candidate.edge.map(|edge| edge.next),
        }
    }
}

/// Undoes the lowering of one item.
fn item(rules: &Rules, entity: Entity) -> Item {
    let (rule, bound) = match entity {
        Entity::Terminal(terminal) => return Item::Literal(terminal),
        Entity::Rule(rule) => (rule, None),
        Entity::Attractor(id) => (rules.looks[id].sought, rules.looks[id].bound),
    };
    match rules.rules[rule].kind {
        RuleKind::Nonterminal(id) => Item::nonterminal(id),
        RuleKind::List(list) => Item::Child(Type::List(list)),
        RuleKind::Sought => {
            let entities = rules.forms_of(rule).flat_map(|form| &form.entities);
            let items: Vec<_> = entities.map(|&entity| item(rules, entity)).collect();
            Item::Attractor(match (&items[..], bound) {
                (&[Item::Child(Type::One(Symbol::Nonterminal(id)))], Some(bound)) => {
                    Attractor::Bounded(id, bound)
                }
                _ => Attractor::Sequence(items),
            })
        }
    }
}

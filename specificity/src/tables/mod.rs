//! Compiles a checked grammar into the tables that the parser follows.
//!
//! All comparing of terminals and candidates is done here, once, so that a round at run time is one
//! look-up by the class of its token. `decisions` is the parse table, `lexer` and `sweep` are the
//! scanner's DFAs, and `shapes` says how a derivation is recorded.

mod decisions;
mod lexer;
mod shapes;
mod stretches;
mod sweep;

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub(crate) use self::decisions::{Action, Decision, Decisions, Step};
pub(crate) use self::lexer::{Class, Lexer};
pub(crate) use self::shapes::{Code, OperandKind, Shapes};
pub(crate) use self::sweep::{Run, Sweep, SweepState};
use crate::analysis::Analysis;
use crate::analysis::rounds::{Edge, Entries, RoundId};
use crate::analysis::rules::{AttractorId, Entity, Look, RuleId, RuleKind};
use crate::budget::{self, Budget};
use crate::check::{self, Problem};
use crate::grammar::{Grammar, ModeId, ProductionId};
use crate::ids::IdVec;
use crate::limits::Limits;

/// A well-formed grammar, ready for parsing. Clones share their contents.
#[derive(Clone, Serialize, Deserialize)]
pub struct Tables(#[serde(with = "crate::sharing")] Arc<Compiled>);

#[derive(Serialize, Deserialize)]
pub(crate) struct Compiled {
    pub(crate) grammar: Grammar,
    pub(crate) lexers: IdVec<ModeId, Lexer>,
    pub(crate) rules: IdVec<RuleId, Rule>,
    pub(crate) rounds: IdVec<RoundId, Round>,
    pub(crate) looks: IdVec<AttractorId, Look>,
    pub(crate) decisions: Decisions,
    pub(crate) shapes: Shapes,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Rule {
    pub(crate) kind: RuleKind,
    pub(crate) entries: Entries,
    pub(crate) may_be_empty: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Round {
    pub(crate) rule: RuleId,
    pub(crate) mode: ModeId,
    pub(crate) decision: Decision,
    /// Every way on, for messages and templates. Parsing a text needs only the decision.
    pub(crate) edges: Vec<Edge>,
    /// What ends the rule or its form here, if a candidate is finished.
    pub(crate) finish: Option<Action>,
    /// The production that is finished here, whether or not a derivation records it.
    pub(crate) production: Option<ProductionId>,
}

impl Tables {
    /// Checks `grammar` and compiles it, or gives every problem that does not follow from another.
    /// The work counts against [`Limits::check_steps`], together with any check that encloses it.
    pub fn compile(grammar: Grammar, limits: Limits) -> Result<Self, Vec<Problem>> {
        budget::focus(None);
        let work = || {
            let tables = budget::scratch(|| Self::check_and_compile(grammar, limits))?;
            budget::keep(tables.0.bytes());
            Ok(tables)
        };
        let outcome =
            if budget::is_open() { budget::attempt(work) } else { Budget::new(limits).run(work) };
        outcome.map_err(|exhausted| {
            vec![Problem::OverBudget { exhausted, place: budget::focused() }]
        })?
    }

    fn check_and_compile(grammar: Grammar, limits: Limits) -> Result<Self, Vec<Problem>> {
        let analysis =
            Analysis::new(&grammar, limits).map_err(|it| vec![Problem::too_large(it)])?;
        let problems = check::problems(&analysis, limits);
        if !problems.is_empty() {
            return Err(problems);
        }
        let compiled = Compiled::new(analysis, limits).map_err(|it| vec![it])?;
        Ok(Self(Arc::new(Compiled { grammar, ..compiled })))
    }

    /// The grammar that was compiled.
    pub fn grammar(&self) -> &Grammar {
        &self.0.grammar
    }

    /// Whether the token `left` might be scanned differently with `right` directly after it.
    pub fn run_together(&self, mode: ModeId, left: &str, right: &str) -> bool {
        self.0.lexers[mode].run_together(left, right)
    }

    pub(crate) fn compiled(&self) -> &Compiled {
        &self.0
    }
}

impl fmt::Debug for Tables {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Tables").field("rounds", &self.0.rounds.len()).finish()
    }
}

impl Compiled {
    /// Leaves the grammar empty, since `analysis` only borrows it.
    pub(crate) fn new(analysis: Analysis<'_>, limits: Limits) -> Result<Self, Problem> {
        let shapes = Shapes::new(&analysis)?;
        let (decisions, rounds) =
            Decisions::new(&analysis, &shapes, limits).map_err(Problem::too_large)?;
        let Analysis { grammar, rules, heads, lexicons, .. } = &analysis;
        let rule = |(id, rule): (RuleId, &crate::analysis::rules::Rule)| Rule {
            kind: rule.kind,
            entries: analysis.rounds.entries[id],
            may_be_empty: heads.may_end(&[Entity::Rule(id)]),
        };
        Ok(Self {
            grammar: Grammar::default(),
            lexers: lexicons.iter().map(|(mode, it)| Lexer::new(it, &grammar[mode])).collect(),
            rules: rules.rules.iter().map(rule).collect(),
            rounds,
            looks: rules.looks.clone(),
            decisions,
            shapes,
        })
    }

    /// About how much memory it takes.
    fn bytes(&self) -> usize {
        let automata = self.lexers.values().map(|it| it.tokens.bytes() + it.omit.bytes());
        let sweeps =
            self.lexers.values().flat_map(|it| &it.sweep).map(|it| size_of_val(&it.cells[..]));
        let rounds = self.rounds.len() * 4 * size_of::<Round>();
        automata.chain(sweeps).sum::<usize>()
            + rounds
            + self.decisions.steps.len() * size_of::<Step>()
    }

    pub(crate) fn first_round(&self, rule: impl Into<RuleId>) -> RoundId {
        self.rules[rule.into()].entries.first
    }
}

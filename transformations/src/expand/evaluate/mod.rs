//! Evaluates the rules of a pass over a syntax tree, as a lazy attribute grammar.
//!
//! Each value that a rule can compute has a slot. A slot is computed when another needs it and is
//! then remembered. So an unused result costs nothing, a used one is shared, and children are
//! visited in whatever order their values need. A call goes to a part of its node, or without
//! arguments to a node around it, so there are finitely many slots. One that needs itself is an error,
//! so every run ends. The evaluator keeps a stack of its own, since trees may be very deep.

mod ancestry;
mod checks;
mod comments;
mod conditions;
mod context;
mod frames;
mod functions;
mod guards;
mod lifts;
mod meter;
mod slots;
mod source;
mod symbols;
mod tasks;
mod text;

use metafront_languages::Limit;
use metafront_specificity::{Node, NodeId, Subtrees};
use rustc_hash::FxHashMap;

use self::ancestry::{Ancestry, Place};
use self::checks::Findings;
pub(crate) use self::checks::{Fault, Finding};
use self::frames::{Frame, FrameId};
use self::guards::Contest;
use self::lifts::Lifts;
use self::meter::Meter;
use self::tasks::Task;
use self::text::{TextId, Texts};
use crate::emit::allowance::{Allowance, OverLimit};
use crate::emit::input::Input;
use crate::expand::comments::Comments;
use crate::expand::identity::Identity;
use crate::expand::user_file::UserFile;
use crate::expand::value::{Origin, Run, ValueId, Values};
use crate::rules::pass::{Pass, Rule, TransformerId};
use crate::rules::pattern::Pattern;
use crate::tokens::fresh::FreshNames;

/// Why there is no output.
pub(crate) struct Failure {
    pub(crate) cause: Cause,
    /// The rule that ran last.
    pub(crate) origin: Option<Origin>,
}

pub(crate) enum Cause {
    OverLimit(Limit),
    OutOfNames,
    /// Each of these needs the next, and the last needs the first.
    Cycle(Vec<Origin>),
}

impl From<OverLimit> for Cause {
    fn from(OverLimit(limit): OverLimit) -> Self {
        Self::OverLimit(limit)
    }
}

pub(crate) struct Evaluated<'a> {
    pub(crate) values: Values<'a>,
    /// Incomplete if a finding is an error.
    pub(crate) root: ValueId,
    pub(crate) findings: Vec<Finding>,
}

/// The output of `pass` for `input`.
pub(crate) fn evaluate<'a>(
    pass: &'a Pass,
    input: Input<'a>,
    file: &'a UserFile<'a>,
    names: FreshNames<'a>,
    allowance: Allowance,
) -> Result<Evaluated<'a>, Failure> {
    let mut machine = Machine {
        pass,
        input,
        file,
        names,
        allowance,
        meter: Meter::default(),
        values: Values::new(allowance, Comments::new(&pass.source, input)),
        touched: input.tree.subtrees_using(&pass.touching),
        ancestry: Ancestry::empty(input.tree),
        texts: Texts::new(allowance),
        findings: Findings::new(),
        tasks: Vec::new(),
        results: Vec::new(),
        frames: Vec::new(),
        visited: Vec::new(),
        cells: Vec::new(),
        known: FxHashMap::default(),
        contests: Vec::new(),
        shortcuts: FxHashMap::default(),
        contained: FxHashMap::default(),
        lifts: Lifts::default(),
        latest: None,
    };
    let root = machine.run().map_err(|cause| machine.failure(cause))?;
    Ok(Evaluated { values: machine.values, root, findings: machine.findings.all })
}

/// What a slot comes to.
#[derive(Clone, Copy)]
enum Datum {
    Target(ValueId),
    Text(TextId),
    Number(i64),
    Boolean(bool),
    /// Where the frames of a visit lie in [`Machine::visited`].
    Visit {
        first: u32,
        count: u32,
    },
    /// It is being computed. Only a cell holds this.
    Pending,
    /// An error stands in its place.
    Failed,
}

struct Machine<'a> {
    pass: &'a Pass,
    input: Input<'a>,
    file: &'a UserFile<'a>,
    names: FreshNames<'a>,
    allowance: Allowance,
    meter: Meter,
    touched: Subtrees,
    ancestry: Ancestry<'a>,
    values: Values<'a>,
    texts: Texts<'a>,
    findings: Findings,
    tasks: Vec<Task<'a>>,
    results: Vec<Datum>,
    frames: Vec<Frame<'a>>,
    visited: Vec<FrameId>,
    cells: Vec<Option<Datum>>,
    /// The calls without arguments, whose frames are shared.
    known: FxHashMap<(NodeId, TransformerId), FrameId>,
    /// The frames whose guards are being asked, the innermost last.
    contests: Vec<Contest>,
    /// For a place at which a transformer has no rule, the next one around it where it may have.
    shortcuts: FxHashMap<(Place, TransformerId), Option<Place>>,
    /// Whether a node contains a match of a pattern.
    contained: FxHashMap<(*const Pattern, NodeId), bool>,
    lifts: Lifts<'a>,
    latest: Option<Origin>,
}

impl<'a> Machine<'a> {
    fn run(&mut self) -> Result<ValueId, Cause> {
        self.learn_ancestry()?;
        let root = self.enter(self.input.tree.root(), self.pass.entry, None)?;
        let output = self.demand(Task::Result(root, 0))?;
        let output = self.target(output);
        // Lifts and checks use further results, whose rules may have their own.
        loop {
            if let Some(frame) = self.lifts.waiting.pop_front() {
                self.run_lifts(frame)?;
            } else if let Some(frame) = self.findings.unchecked.pop() {
                self.run_checks(frame)?;
            } else {
                break;
            }
        }
        if !self.findings.has_error() {
            self.deliver(output)?;
        }
        self.findings.all.sort();
        self.findings.all.dedup();
        self.afford_output(output)?;
        Ok(output)
    }

    fn learn_ancestry(&mut self) -> Result<(), OverLimit> {
        let has_also = !self.pass[self.pass.also].rules.is_empty();
        if has_also || self.pass.rules.iter().any(Rule::looks_around) {
            let ancestry = Ancestry::new(self.input.tree, &self.touched, self.spare_memory()?);
            self.ancestry = ancestry.ok_or(OverLimit(Limit::RuleBytes))?;
            self.lifts.reached = vec![false; if has_also { self.ancestry.all().len() } else { 0 }];
        }
        Ok(())
    }

    fn failure(&self, cause: Cause) -> Failure {
        let origin = match cause {
            // These can run out on the way down a tree, before any rule there has made something.
            Cause::OverLimit(Limit::RuleBytes | Limit::RuleSteps) => self.newest_origin(),
            _ => self.latest,
        };
        Failure { cause, origin }
    }

    fn copy(&mut self, node: Node) -> Datum {
        Datum::Target(self.values.copy(Run::new(node.tokens()), self.input))
    }

    fn take(&mut self) -> Datum {
        self.results.pop().expect("a task comes after those that give its operands")
    }

    fn take_targets(&mut self, count: usize) -> Vec<ValueId> {
        let taken = self.results.split_off(self.results.len() - count);
        taken.into_iter().map(|datum| self.target(datum)).collect()
    }

    /// What failed is left out, so that the run goes on to find other errors.
    fn target(&mut self, datum: Datum) -> ValueId {
        if let Datum::Target(value) = datum { value } else { self.values.token(String::new()) }
    }

    fn identity(&self) -> Identity<'a, '_> {
        Identity { pass: self.pass, input: self.input, touched: &self.touched }
    }
}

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
mod source;
mod symbols;
mod text;

use metafront_languages::Limit;
use metafront_specificity::{Node, NodeId, NodeKind, Subtrees};
use rustc_hash::FxHashMap;

use self::ancestry::{Ancestry, Place};
use self::checks::Findings;
pub(crate) use self::checks::{Fault, Finding};
use self::frames::{Decision, Frame, FrameId, elements};
use self::guards::Contest;
use self::lifts::{Lifts, nonterminal};
use self::meter::Meter;
use self::text::{TextId, Texts};
use crate::emit::allowance::{Allowance, OverLimit};
use crate::emit::input::Input;
use crate::expand::comments::{CommentId, Comments};
use crate::expand::identity::Identity;
use crate::expand::user_file::UserFile;
use crate::expand::value::{GroupMember, Origin, Role, Run, Shape, ValueId, Values};
use crate::rules::pass::{
    Child, Function, Gathering, Lexical, Pass, Rule, Slot, SlotId, TransformerId,
};
use crate::rules::pattern::{Path, Pattern};
use crate::rules::template::{Joint, Template};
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

enum Task<'a> {
    /// Gives the result of a default transformer.
    Default(Node<'a>, TransformerId),
    /// Gives one result of a frame.
    Result(FrameId, usize),
    /// Gives a slot's value.
    Force(FrameId, SlotId),
    /// Takes a result for each gap, and gives the filled template.
    Fill(FrameId, &'a Template),
    /// Takes a result for each touched node below the frame's, and gives that with them put in.
    Rebuild(FrameId),
    /// Takes a result for each element of this child, and gives their list.
    Collect(FrameId, &'a Child),
    /// Takes so many arguments, and gives the function's value.
    Apply(FrameId, Function, usize),
    /// Takes a result of a frame whose node owns this comment, and gives it marked.
    Attach(FrameId, usize, CommentId),
    /// Takes a condition, and gives the value of one of the two slots.
    Branch(FrameId, SlotId, SlotId),
    /// Takes a text and a list, and gives whether that has it, perhaps before a part of the node.
    Among(FrameId, Option<&'a Path>),
    /// Takes the value of the guard of `trial`, which is one of the rules that `frame` may get.
    Judge { frame: FrameId, trial: FrameId },
    /// Gives a result of a transformer on a node around the frame's.
    Enclosing(FrameId, TransformerId, usize),
    /// Takes elements that start at this token of the input, and gives them between two ports.
    Between([Option<ValueId>; 2], u32),
    /// Notes the last result in a cell of the frame.
    Store(FrameId, usize),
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

    fn demand(&mut self, task: Task<'a>) -> Result<Datum, Cause> {
        self.tasks.push(task);
        while let Some(task) = self.tasks.pop() {
            self.spend(1)?;
            self.perform(task)?;
        }
        Ok(self.take())
    }

    fn perform(&mut self, task: Task<'a>) -> Result<(), Cause> {
        let datum = match task {
            Task::Default(node, transformer) => {
                let frame = self.enter(node, transformer, None)?;
                return self.perform(Task::Result(frame, 0));
            }
            Task::Result(id, index) => return self.result_of_frame(id, index),
            Task::Force(frame, slot) => return self.force(frame, slot),
            Task::Fill(id, template) => {
                self.latest = self.origin(id);
                let (frame, gaps) = (self.frame(id), self.take_targets(template.gaps.len()));
                let yields = |gap: usize| frame.yields(template.gaps[gap], self.pass, self.input);
                Datum::Target(self.values.fill(&template.body, &gaps, &yields, self.latest)?)
            }
            Task::Rebuild(id) => {
                let Frame { node, transformer, .. } = self.frame(id);
                let results = self.take_targets(self.identity().touched_below(node).count());
                let identity =
                    Identity { pass: self.pass, input: self.input, touched: &self.touched };
                Datum::Target(identity.rebuild(
                    node,
                    self.pass[transformer].identity,
                    results.into_iter(),
                    &mut self.values,
                )?)
            }
            Task::Collect(frame, child) => self.collect(frame, child)?,
            Task::Apply(frame, function, count) => {
                let arguments = self.results.split_off(self.results.len() - count);
                self.latest = self.origin(frame);
                self.apply(frame, function, &arguments)?
            }
            Task::Attach(frame, index, comment) => self.attach(frame, index, comment)?,
            Task::Branch(frame, then, otherwise) => match self.take() {
                Datum::Boolean(holds) => {
                    return self.force(frame, if holds { then } else { otherwise });
                }
                _ => Datum::Failed,
            },
            Task::Among(frame, before) => {
                let (list, subject) = (self.take(), self.take());
                self.among(frame, [subject, list], before)?
            }
            Task::Judge { trial, .. } => {
                let verdict = self.take();
                return Ok(self.judge(trial, verdict)?);
            }
            Task::Enclosing(frame, transformer, index) => {
                return Ok(self.enclosing(frame, transformer, index)?);
            }
            Task::Between(ports, token) => match self.take() {
                Datum::Target(value) => {
                    let inner =
                        GroupMember::new(value, Joint::before(token as usize, None), Role::Filling);
                    Datum::Target(self.values.between(ports, inner)?)
                }
                failed => failed,
            },
            Task::Store(_, cell) => {
                self.cells[cell] = self.results.last().copied();
                return Ok(());
            }
        };
        self.results.push(datum);
        Ok(())
    }

    fn result_of_frame(&mut self, id: FrameId, index: usize) -> Result<(), Cause> {
        let slot = match self.frame(id).decision {
            Decision::Open => {
                self.tasks.push(Task::Result(id, index));
                return Ok(self.open_contest(id)?);
            }
            Decision::Pending => {
                return Err(
                    self.cycle(|it| matches!(it, Task::Judge { frame, .. } if *frame == id))
                );
            }
            Decision::Copy => {
                self.expect_comment(id, index);
                self.note_use(id, index)?;
                return self.copy_by_default(id);
            }
            Decision::Rule(rule) => self.pass[rule].results.get(index),
            Decision::Failed => None,
        };
        let Some(&slot) = slot else {
            self.results.push(Datum::Failed);
            return Ok(());
        };
        self.expect_comment(id, index);
        self.note_use(id, index)?;
        self.force(id, slot)
    }

    /// Gives the value of a cell if it has one, and otherwise has the next value stored there.
    fn recall(&mut self, frame: FrameId, cell: usize) -> Result<bool, Cause> {
        let known = self.cells[cell];
        match known {
            Some(Datum::Pending) => {
                return Err(self.cycle(|it| matches!(it, Task::Store(_, other) if *other == cell)));
            }
            Some(known) => self.results.push(known),
            None => {
                self.cells[cell] = Some(Datum::Pending);
                self.tasks.push(Task::Store(frame, cell));
            }
        }
        Ok(known.is_some())
    }

    fn copy_by_default(&mut self, id: FrameId) -> Result<(), Cause> {
        let Frame { node, first_cell, .. } = self.frame(id);
        if self.recall(id, first_cell)? {
            return Ok(());
        } else if !self.touched.contains(node) {
            let copy = self.copy(node);
            self.results.push(copy);
            return Ok(());
        }
        self.tasks.push(Task::Rebuild(id));
        let (first, defaults) = (self.tasks.len(), &self.pass.defaults);
        let identity = Identity { pass: self.pass, input: self.input, touched: &self.touched };
        self.tasks.extend(
            identity.touched_below(node).map(|(child, it)| Task::Default(child, defaults[&it])),
        );
        self.tasks[first..].reverse();
        Ok(())
    }

    fn force(&mut self, id: FrameId, slot: SlotId) -> Result<(), Cause> {
        let frame = self.frame(id);
        if self.recall(id, frame.first_cell + slot.0 as usize)? {
            return Ok(());
        }
        let force = |&slot: &SlotId| Task::Force(id, slot);
        match &self.rule(id)[slot] {
            Slot::Tokens(child, lexical) => self.tokens(id, child, *lexical)?,
            Slot::Spelling(path) => {
                let text = self.spelling(path.follow(frame.node).node.tokens().start)?;
                self.results.push(Datum::Text(text));
            }
            Slot::Written(aspect, path) => {
                let datum = self.written(id, *aspect, path)?;
                self.results.push(datum);
            }
            &Slot::Parameter(index) => {
                let arguments = frame.arguments.expect("a call gives every parameter an argument");
                self.tasks.push(
                    match (arguments.previous, self.pass[frame.transformer].threads[index]) {
                        (Some(previous), Some(result)) => Task::Result(previous, result),
                        _ => Task::Force(arguments.caller, arguments.slots[index]),
                    },
                );
            }
            Slot::Fresh(spelling) => {
                self.latest = self.origin(id);
                let name = self.names.next(spelling, self.pass.target.grammar());
                let name = self.values.token(name.ok_or(Cause::OutOfNames)?);
                self.lifts.changeable.extend((!self.pass.hosts.is_empty()).then_some(name));
                self.results.push(Datum::Target(name));
            }
            Slot::Comment => {
                let comment = self.own_comment(id);
                self.results.push(comment);
            }
            Slot::Visit(_) => unreachable!("only results are asked of a visit"),
            &Slot::Result(visit, index) => self.result(id, visit, index)?,
            Slot::Template(template) => {
                self.tasks.push(Task::Fill(id, template));
                self.tasks.extend(template.gaps.iter().rev().map(force));
            }
            Slot::Text(text) => {
                let text = self.texts.leaf(text.into(), text.chars().count());
                self.results.push(Datum::Text(text));
            }
            &Slot::Number(number) => self.results.push(Datum::Number(number)),
            &Slot::Boolean(truth) => self.results.push(Datum::Boolean(truth)),
            &Slot::Enclosing(transformer, index) => self.enclosing(id, transformer, index)?,
            &Slot::If { ref condition, then, otherwise } => {
                self.tasks.extend([Task::Branch(id, then, otherwise), force(condition)]);
            }
            Slot::Test(path, extent, pattern) => {
                let holds = self.test(id, path, extent, pattern)?;
                self.results.push(Datum::Boolean(holds));
            }
            Slot::Among { subject, list, before } => {
                self.tasks.extend([Task::Among(id, before.as_ref()), force(list), force(subject)]);
            }
            Slot::Apply(function, arguments) => {
                self.tasks.push(Task::Apply(id, *function, arguments.len()));
                self.tasks.extend(arguments.iter().rev().map(force));
            }
            Slot::Same(other) => self.tasks.push(force(other)),
        }
        Ok(())
    }

    fn result(&mut self, id: FrameId, slot: SlotId, index: usize) -> Result<(), Cause> {
        let visit = self.rule(id).visit(slot);
        let (mut frames, called) = (self.visit(id, slot)?, &self.pass[visit.transformer]);
        if nonterminal(called.result_types[index]).is_some() {
            self.note_use_of_part(id, &visit.child.path)?;
        }
        let add_port_before = self.add_ports(id, visit, index);
        match called.gatherings[index] {
            _ if !visit.is_list => {}
            Gathering::List => self.tasks.push(Task::Collect(id, &visit.child)),
            Gathering::Combined(function) => {
                self.tasks.push(Task::Apply(id, function, frames.len()))
            }
            Gathering::Thread(start) if frames.is_empty() => {
                self.tasks.push(Task::Force(id, visit.arguments[start]))
            }
            Gathering::Thread(_) => frames.start = frames.end - 1,
        }
        let mut nodes = elements(visit.child.path.follow(self.frame(id).node));
        for frame in frames.rev() {
            add_port_before
                .as_ref()
                .zip(nodes.next_back())
                .into_iter()
                .for_each(|(add, node)| add(self, node));
            self.tasks.push(Task::Result(self.visited[frame], index));
        }
        Ok(())
    }

    fn tokens(
        &mut self,
        id: FrameId,
        child: &'a Child,
        lexical: Option<Lexical>,
    ) -> Result<(), Cause> {
        self.note_use_of_part(id, &child.path)?;
        let found = child.path.follow(self.frame(id).node);
        let is_list = found.node.kind() == NodeKind::List;
        let before = self.results.len();
        for token in elements(found) {
            self.spend(1)?;
            let datum = match lexical {
                None => self.copy(token),
                Some(lexical) => {
                    let written =
                        self.pass.source.tables().unescape(self.input.token(token.tokens().start));
                    self.transform_token(lexical, &written, token.tokens().start)?
                }
            };
            self.results.push(datum);
        }
        match lexical {
            _ if !is_list => {}
            Some(Lexical { gives_token: false, .. }) => {
                self.tasks.push(Task::Apply(
                    id,
                    Function::Concatenation,
                    self.results.len() - before,
                ));
            }
            _ => self.tasks.push(Task::Collect(id, child)),
        }
        Ok(())
    }

    fn collect(&mut self, id: FrameId, child: &Child) -> Result<Datum, OverLimit> {
        let written =
            child.separator.and_then(|it| self.pass.separators.get(&it)).map(String::as_str);
        let elements = elements(child.path.follow(self.frame(id).node));
        let results = self.take_targets(elements.len());
        let parts = elements.zip(results).map(|(element, value)| {
            GroupMember::new(value, Joint::before(element.tokens().start, None), Role::Filling)
        });
        self.values.group(Shape::List { written }, None, parts).map(Datum::Target)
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

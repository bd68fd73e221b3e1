//! Evaluates the rules of a pass over a syntax tree, as a lazy attribute grammar.
//!
//! Each value that a rule can compute has a slot. A slot is computed when another needs it and is
//! then remembered. So an unused result costs nothing, a used one is shared, and children are
//! visited in whatever order their values need. A call goes to a part of its node and no slot needs
//! itself, so every run ends. The evaluator keeps a stack of its own, since trees may be very deep.

mod checks;
mod comments;
mod frames;
mod functions;
mod meter;
mod source;
mod symbols;
mod text;

use metafront_languages::Limit;
use metafront_specificity::{Node, NodeId, NodeKind, Subtrees};
use rustc_hash::FxHashMap;

use self::checks::Findings;
pub(crate) use self::checks::{Fault, Finding};
use self::frames::{Frame, FrameId, elements};
use self::meter::Meter;
use self::text::{TextId, Texts};
use crate::emit::allowance::{Allowance, OverLimit};
use crate::emit::input::Input;
use crate::expand::comments::{CommentId, Comments};
use crate::expand::identity::Identity;
use crate::expand::user_file::UserFile;
use crate::expand::value::{GroupMember, Origin, Role, Run, Shape, ValueId, Values};
use crate::rules::pass::{Child, Function, Gathering, Lexical, Pass, Slot, SlotId, TransformerId};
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
        touched: input.tree.subtrees_using(&pass.firing),
        values: Values::new(allowance, Comments::new(&pass.source, input)),
        texts: Texts::new(allowance),
        findings: Findings::new(),
        tasks: Vec::new(),
        results: Vec::new(),
        frames: Vec::new(),
        visited: Vec::new(),
        cells: Vec::new(),
        known: FxHashMap::default(),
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
    /// Where the frames of a visit lie in [`Machine::visited`].
    Visit {
        first: u32,
        count: u32,
    },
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
    /// Notes the last result in a cell.
    Store(usize),
}

struct Machine<'a> {
    pass: &'a Pass,
    input: Input<'a>,
    file: &'a UserFile<'a>,
    names: FreshNames<'a>,
    allowance: Allowance,
    meter: Meter,
    touched: Subtrees,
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
    latest: Option<Origin>,
}

impl<'a> Machine<'a> {
    fn run(&mut self) -> Result<ValueId, Cause> {
        let root = self.enter(self.input.tree.root(), self.pass.entry, None)?;
        let output = self.demand(Task::Result(root, 0))?;
        self.run_checks()?;
        let output = self.target(output);
        self.afford_output(output)?;
        Ok(output)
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
        Ok(self.results.pop().expect("a demand gives a value"))
    }

    fn perform(&mut self, task: Task<'a>) -> Result<(), Cause> {
        let datum = match task {
            Task::Default(node, transformer) => {
                let frame = self.enter(node, transformer, None)?;
                return self.perform(Task::Result(frame, 0));
            }
            Task::Result(id, index) => {
                self.expect_comment(id, index);
                match self.frame(id).rule.map(|it| self.pass[it].results.get(index)) {
                    Some(Some(&slot)) => return self.force(id, slot),
                    Some(None) => Datum::Failed,
                    None => {
                        self.copy_by_default(id);
                        return Ok(());
                    }
                }
            }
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
            Task::Store(cell) => {
                self.cells[cell] = self.results.last().copied();
                return Ok(());
            }
        };
        self.results.push(datum);
        Ok(())
    }

    /// Gives the value of a cell if it has one, and otherwise has the next value stored there.
    fn recall(&mut self, cell: usize) -> bool {
        match self.cells[cell] {
            Some(known) => self.results.push(known),
            None => self.tasks.push(Task::Store(cell)),
        }
        self.cells[cell].is_some()
    }

    fn copy_by_default(&mut self, id: FrameId) {
        let Frame { node, first_cell, .. } = self.frame(id);
        if self.recall(first_cell) {
            return;
        } else if !self.touched.contains(node) {
            let copy = self.copy(node);
            return self.results.push(copy);
        }
        self.tasks.push(Task::Rebuild(id));
        let (first, defaults) = (self.tasks.len(), &self.pass.defaults);
        let identity = Identity { pass: self.pass, input: self.input, touched: &self.touched };
        self.tasks.extend(
            identity.touched_below(node).map(|(child, it)| Task::Default(child, defaults[&it])),
        );
        self.tasks[first..].reverse();
    }

    fn force(&mut self, id: FrameId, slot: SlotId) -> Result<(), Cause> {
        let frame = self.frame(id);
        if self.recall(frame.first_cell + slot.0 as usize) {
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
                let datum = self.written(id, *aspect, path);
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
                self.results.push(Datum::Target(self.values.token(name.ok_or(Cause::OutOfNames)?)));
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
        let frames = self.visit(id, slot)?;
        let mut frames = &self.visited[frames];
        match self.pass[visit.transformer].gatherings[index] {
            _ if !visit.is_list => {}
            Gathering::List => self.tasks.push(Task::Collect(id, &visit.child)),
            Gathering::Combined(function) => {
                self.tasks.push(Task::Apply(id, function, frames.len()))
            }
            Gathering::Thread(start) if frames.is_empty() => {
                self.tasks.push(Task::Force(id, visit.arguments[start]))
            }
            Gathering::Thread(_) => frames = &frames[frames.len() - 1..],
        }
        self.tasks.extend(frames.iter().rev().map(|&frame| Task::Result(frame, index)));
        Ok(())
    }

    fn tokens(
        &mut self,
        id: FrameId,
        child: &'a Child,
        lexical: Option<Lexical>,
    ) -> Result<(), Cause> {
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

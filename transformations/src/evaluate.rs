//! Runs a pass over a tree, on demand and with a stack of its own.
//!
//! A slot is computed when a gap needs it and then remembered, so an unused result costs nothing and
//! a used one is shared. A call always goes to a child, so every run ends.

use metafront_specificity::{Node, NodeId, NodeKind, Subtrees, Type};
use rustc_hash::FxHashMap;

use crate::fresh::FreshNames;
use crate::identity::Identity;
use crate::input::Input;
use crate::pass::{Pass, RuleId, Slot, SlotId, TransformerId};
use crate::template::{Joint, Template};
use crate::value::{Origin, Part, Run, Shape, Size, TooLarge, ValueId, Values};

/// Why there is no output.
pub(crate) struct Failure {
    pub(crate) cause: Cause,
    /// The rule that ran last.
    pub(crate) origin: Option<Origin>,
}

pub(crate) enum Cause {
    TooLarge,
    OutOfNames,
}

impl From<TooLarge> for Cause {
    fn from(TooLarge: TooLarge) -> Self {
        Self::TooLarge
    }
}

/// The output of `pass` for `input`, as values and the one that is their root.
pub(crate) fn evaluate<'a>(
    pass: &'a Pass,
    input: Input<'a>,
    names: FreshNames<'a>,
    limit: Size,
) -> Result<(Values<'a>, ValueId), Failure> {
    let mut machine = Machine {
        pass,
        input,
        names,
        touched: input.tree.subtrees_using(&pass.firing),
        values: Values::new(limit),
        tasks: vec![Task::Apply(input.tree.root(), pass.entry, None)],
        results: Vec::new(),
        frames: Vec::new(),
        slots: Vec::new(),
        known: FxHashMap::default(),
        latest: None,
    };
    while let Some(task) = machine.tasks.pop() {
        machine.run(task).map_err(|cause| Failure { cause, origin: machine.latest })?;
    }
    let root = machine.last_result();
    Ok((machine.values, root))
}

#[derive(Clone, Copy)]
struct FrameId(usize);

/// One use of a rule.
#[derive(Clone, Copy)]
struct Frame<'a> {
    rule: RuleId,
    /// Whether the rule is one of a default transformer.
    is_default: bool,
    node: Node<'a>,
    arguments: Option<Arguments<'a>>,
    /// Where its slots start in [`Machine::slots`].
    first_slot: usize,
}

impl Frame<'_> {
    /// Whether a slot is a short child that a named transformer takes apart. That is mostly a
    /// declaration, whose line matters less than that of code which is passed on whole and runs.
    fn yields(self, slot: SlotId, pass: &Pass, input: Input) -> bool {
        let &Slot::Call { child, transformer, .. } = &pass[self.rule][slot] else { return false };
        self.is_default
            && pass[transformer].identity.is_none()
            && input.is_short_and_on_one_line(self.node.child(child).tokens())
    }
}

/// Slots of the caller, which the callee computes if it needs them.
#[derive(Clone, Copy)]
struct Arguments<'a> {
    caller: FrameId,
    slots: &'a [SlotId],
}

enum Task<'a> {
    /// Gives a transformer's result for a node, or for each element of a list.
    Apply(Node<'a>, TransformerId, Option<Arguments<'a>>),
    /// Gives a slot's value.
    Force(FrameId, SlotId),
    /// Takes a result for each gap, and gives the filled template.
    Fill(FrameId, &'a Template),
    /// Takes a result for each touched node below this one, and gives the node with them put in.
    Rebuild(Node<'a>, TransformerId),
    /// Takes a result for each element of this child, and gives their list.
    Collect(FrameId, usize),
    /// Notes the last result as the value of a slot.
    Store(usize),
    /// Notes the last result as that of a call without arguments.
    Remember(NodeId, TransformerId),
}

struct Machine<'a> {
    pass: &'a Pass,
    input: Input<'a>,
    names: FreshNames<'a>,
    touched: Subtrees,
    values: Values<'a>,
    tasks: Vec<Task<'a>>,
    results: Vec<ValueId>,
    frames: Vec<Frame<'a>>,
    slots: Vec<Option<ValueId>>,
    known: FxHashMap<(NodeId, TransformerId), ValueId>,
    latest: Option<Origin>,
}

impl<'a> Machine<'a> {
    fn run(&mut self, task: Task<'a>) -> Result<(), Cause> {
        match task {
            Task::Apply(node, transformer, arguments) => self.apply(node, transformer, arguments),
            Task::Force(frame, slot) => self.force(frame, slot)?,
            Task::Fill(frame, template) => {
                self.latest = Some(self.origin(frame));
                let first = self.results.len() - template.gaps.len();
                let (frame, gaps) = (self.frames[frame.0], &self.results[first..]);
                let yields = |gap: usize| frame.yields(template.gaps[gap], self.pass, self.input);
                let value = self.values.fill(&template.body, gaps, &yields, self.latest)?;
                self.results.truncate(first);
                self.results.push(value);
            }
            Task::Rebuild(node, transformer) => {
                let identity =
                    Identity { pass: self.pass, input: self.input, touched: &self.touched };
                let first = self.results.len() - identity.touched_below(node).count();
                let (mode, results) =
                    (self.pass[transformer].identity, self.results.drain(first..));
                let value = identity.rebuild(node, mode, results, &mut self.values)?;
                self.results.push(value);
            }
            Task::Collect(frame, child) => self.collect(self.frames[frame.0].node, child)?,
            Task::Store(slot) => self.slots[slot] = Some(self.last_result()),
            Task::Remember(node, transformer) => {
                self.known.insert((node, transformer), self.last_result());
            }
        }
        Ok(())
    }

    fn apply(&mut self, node: Node<'a>, id: TransformerId, arguments: Option<Arguments<'a>>) {
        let transformer = &self.pass[id];
        let production = match node.kind() {
            NodeKind::Production(production)
                if transformer.identity.is_none() || self.touched.contains(node) =>
            {
                production
            }
            _ => return self.copy(node),
        };
        let rule = transformer.rules.get(&production).copied();
        if arguments.is_none() {
            if let Some(&value) = self.known.get(&(node.id(), id)) {
                return self.results.push(value);
            }
            self.tasks.push(Task::Remember(node.id(), id));
        }
        if let Some(rule) = rule {
            let first_slot = self.slots.len();
            self.slots.resize(first_slot + self.pass[rule].slots.len(), None);
            self.tasks.push(Task::Force(FrameId(self.frames.len()), self.pass[rule].result));
            let is_default = transformer.identity.is_some();
            self.frames.push(Frame { rule, is_default, node, arguments, first_slot });
        } else {
            self.tasks.push(Task::Rebuild(node, id));
            let identity = Identity { pass: self.pass, input: self.input, touched: &self.touched };
            let first = self.tasks.len();
            self.tasks.extend(identity.touched_below(node).map(|(child, nonterminal)| {
                Task::Apply(child, self.pass.defaults[&nonterminal], None)
            }));
            self.tasks[first..].reverse();
        }
    }

    fn force(&mut self, id: FrameId, slot: SlotId) -> Result<(), Cause> {
        let frame = self.frames[id.0];
        let cell = frame.first_slot + slot.0 as usize;
        if let Some(value) = self.slots[cell] {
            self.results.push(value);
            return Ok(());
        }
        self.tasks.push(Task::Store(cell));
        match &self.pass[frame.rule][slot] {
            &Slot::Tokens(index) => {
                let child = frame.node.child(index);
                if child.kind() == NodeKind::List {
                    child.children().for_each(|token| self.copy(token));
                    self.tasks.push(Task::Collect(id, index));
                } else {
                    self.copy(child);
                }
            }
            &Slot::Parameter(index) => {
                let arguments = frame.arguments.expect("a call gives every parameter an argument");
                self.tasks.push(Task::Force(arguments.caller, arguments.slots[index]));
            }
            Slot::Fresh(spelling) => {
                self.latest = Some(self.origin(id));
                let name = self.names.next(spelling, self.pass.target.grammar());
                self.results.push(self.values.token(name.ok_or(Cause::OutOfNames)?));
            }
            Slot::Call { child: index, transformer, arguments: slots } => {
                let arguments = (!slots.is_empty()).then_some(Arguments { caller: id, slots });
                let apply = |node| Task::Apply(node, *transformer, arguments);
                let child = frame.node.child(*index);
                if child.kind() == NodeKind::List {
                    self.tasks.push(Task::Collect(id, *index));
                    self.tasks.extend(child.children().rev().map(apply));
                } else {
                    self.tasks.push(apply(child));
                }
            }
            Slot::Template(template) => {
                self.tasks.push(Task::Fill(id, template));
                self.tasks.extend(template.gaps.iter().rev().map(|&gap| Task::Force(id, gap)));
            }
        }
        Ok(())
    }

    fn collect(&mut self, parent: Node<'a>, index: usize) -> Result<(), TooLarge> {
        let written = match self.pass.child_types(parent).nth(index) {
            Some(Type::List(list)) => self.pass.separator(list),
            _ => None,
        };
        let elements = parent.child(index).children();
        let results = self.results.drain(self.results.len() - elements.len()..);
        let parts = elements.zip(results).map(|(element, value)| Part {
            whole: true,
            ..Part::new(value, Joint::before(element.tokens().start, None))
        });
        let list = self.values.group(Shape::List { written }, None, parts)?;
        self.results.push(list);
        Ok(())
    }

    fn copy(&mut self, node: Node) {
        self.results.push(self.values.copy(Run::new(node.tokens()), self.input));
    }

    fn origin(&self, frame: FrameId) -> Origin {
        let Frame { rule, node, .. } = self.frames[frame.0];
        Origin { rule, token: node.tokens().start as u32 }
    }

    fn last_result(&self) -> ValueId {
        *self.results.last().expect("a task that gives a value has run")
    }
}

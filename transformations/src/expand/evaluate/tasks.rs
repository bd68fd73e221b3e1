//! Runs the evaluator's stack machine. A task takes its operands from the stack of results, and gives
//! its own value there. One that needs other values first puts their tasks on top of itself.

use metafront_specificity::Node;

use super::frames::{Decision, Frame, FrameId};
use super::{Cause, Datum, Machine};
use crate::expand::comments::CommentId;
use crate::expand::identity::Identity;
use crate::expand::value::{GroupMember, Role, ValueId};
use crate::rules::pass::{Child, Function, SlotId, TransformerId};
use crate::rules::pattern::Path;
use crate::rules::template::{Joint, Template};

pub(super) enum Task<'a> {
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
    /// Notes that the frame's node reaches the output, unless the last result is empty.
    Reach(FrameId),
    /// Notes the last result in a cell of the frame.
    Store(FrameId, usize),
}

impl<'a> Machine<'a> {
    pub(super) fn demand(&mut self, task: Task<'a>) -> Result<Datum, Cause> {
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
            Task::Reach(frame) => return Ok(self.reach_unless_dropped(frame)?),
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
    pub(super) fn recall(&mut self, frame: FrameId, cell: usize) -> Result<bool, Cause> {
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
}

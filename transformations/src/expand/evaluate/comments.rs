//! Marks the results that stand for a node with an attached comment. Which of them gets the comment
//! is decided when printing, since that depends on which reach the output.

use super::frames::FrameId;
use super::{Datum, Machine, Task};
use crate::emit::allowance::OverLimit;
use crate::expand::comments::{Bearer, CommentId, Remark};
use crate::expand::value::{Value, ValueId};
use crate::rules::pass::{Gathering, Slot};

impl Machine<'_> {
    /// Has the result that is computed next marked, if the frame's node owns a comment.
    pub(super) fn expect_comment(&mut self, id: FrameId, index: usize) {
        let (node, rule) = (self.frame(id).node, self.frame(id).rule());
        let Some(comment) = self.values.comments.of(node) else { return };
        self.values.comments.note_transformed(comment);
        // What the copy rules pass up stands for the nodes below.
        if rule.is_none_or(|rule| self.pass[rule].given.contains(&index)) {
            self.tasks.push(Task::Attach(id, index, comment));
        }
    }

    /// Marks the last result.
    pub(super) fn attach(
        &mut self,
        id: FrameId,
        index: usize,
        comment: CommentId,
    ) -> Result<Datum, OverLimit> {
        let result = self.take();
        let Datum::Target(value) = result else { return Ok(result) };
        let (transformer, rule) = (self.frame(id).transformer, self.frame(id).rule());
        // A plain copy speaks for itself.
        if rule.is_none() && matches!(self.values[value], Value::Copy(_)) {
            return Ok(result);
        }
        let bearer = match self.pass[transformer].identity {
            Some(_) => Bearer::Whole,
            None => Bearer::Result(index as u32, transformer),
        };
        let mut slots = rule.iter().flat_map(|&rule| &self.pass[rule].slots);
        let is_placing = slots.any(|slot| matches!(slot, Slot::Comment));
        let remark = Remark::Owner { comment, bearer, is_placing };
        Ok(Datum::Target(match self.pass[transformer].gatherings.get(index) {
            Some(Gathering::Thread(_)) => self.mark_addition(id, value, remark)?,
            _ => self.values.remark(remark, value)?,
        }))
    }

    /// A threaded result holds what earlier nodes gave. This marks the first part that is new.
    fn mark_addition(
        &mut self,
        id: FrameId,
        value: ValueId,
        remark: Remark<'static>,
    ) -> Result<ValueId, OverLimit> {
        let group = match &self.values[value] {
            Value::Group(group) if group.origin == self.origin(id) => group,
            _ => return Ok(value),
        };
        let (shape, origin, mut parts) =
            (group.shape, group.origin, self.values.parts(group).to_vec());
        let threads = Vec::from_iter(self.threads(id));
        let Some(new) = parts.iter_mut().find(|it| !threads.contains(&it.value)) else {
            return Ok(value);
        };
        new.value = self.values.remark(remark, new.value)?;
        self.values.group(shape, origin, parts)
    }

    /// The values that threads have brought to a frame.
    fn threads(&self, id: FrameId) -> impl Iterator<Item = ValueId> {
        let (frame, rule) = (self.frame(id), self.rule(id));
        let is_thread = move |slot: &Slot| match *slot {
            Slot::Parameter(index) => self.pass[frame.transformer].threads[index].is_some(),
            Slot::Result(visit, index) => matches!(
                self.pass[rule.visit(visit).transformer].gatherings[index],
                Gathering::Thread(_)
            ),
            _ => false,
        };
        rule.slots.iter().zip(&self.cells[frame.first_cell..]).filter_map(move |pair| match pair {
            (slot, &Some(Datum::Target(value))) if is_thread(slot) => Some(value),
            _ => None,
        })
    }

    /// The value of a `comment` step.
    pub(super) fn own_comment(&mut self, id: FrameId) -> Datum {
        let comment = self.values.comments.of(self.frame(id).node);
        Datum::Target(self.values.comment(comment))
    }
}

//! Answers `enclosing`: finds the nearest node around a rule's own that a transformer has a rule for.
//!
//! Each node is tried once for each transformer. One that has no rule is linked to where the search
//! ended, as in path compression, so all searches together take time linear in the tree.

use super::checks::Fault;
use super::frames::{Decision, FrameId};
use super::{Cause, Datum, Machine, Task};
use crate::emit::allowance::OverLimit;
use crate::rules::pass::{RuleId, TransformerId};

impl Machine<'_> {
    /// Gives a result of `transformer` on the node around that of `asker`.
    pub(super) fn enclosing(
        &mut self,
        asker: FrameId,
        transformer: TransformerId,
        result: usize,
    ) -> Result<(), OverLimit> {
        match self.nearest(asker, transformer)? {
            Some(around) if self.frame(around).decision == Decision::Open => {
                self.tasks.push(Task::Enclosing(asker, transformer, result));
                self.open_contest(around)?;
            }
            Some(around)
                if self.frame(around).rule().is_some_and(|it| self.pass[it].results.is_empty()) =>
            {
                let place = self.frame(asker).node.tokens();
                self.findings.barred.entry(around).or_default().push(place);
                self.results.push(Datum::Failed);
            }
            Some(around) => self.tasks.push(Task::Result(around, result)),
            None => {
                self.find(asker, self.frame(asker).node.tokens(), Fault::NotEnclosed(transformer));
                self.results.push(Datum::Failed);
            }
        }
        Ok(())
    }

    /// The frame of the nearest node that has a written rule, or may have once its guards are asked.
    fn nearest(
        &mut self,
        asker: FrameId,
        transformer: TransformerId,
    ) -> Result<Option<FrameId>, OverLimit> {
        let mut next = self.ancestry.parent(self.ancestry.of(self.frame(asker).node));
        let (mut passed, mut found) = (Vec::new(), None);
        while let Some(place) = next {
            self.spend(1)?;
            let shortcut = self.shortcuts.get(&(place, transformer)).copied();
            let node = self.ancestry.node(place);
            let is_candidate =
                |&rule: &RuleId| self.pass[rule].is_written && self.matches(rule, node);
            if shortcut.is_none() && self.rules_for(node, transformer).iter().any(is_candidate) {
                let frame = self.enter(node, transformer, None)?;
                let is_answer = match self.frame(frame).decision {
                    Decision::Copy => false,
                    Decision::Rule(rule) => self.pass[rule].is_written,
                    Decision::Open | Decision::Pending | Decision::Failed => true,
                };
                if is_answer {
                    found = Some(frame);
                    break;
                }
            }
            passed.push(place);
            next = shortcut.unwrap_or(self.ancestry.parent(place));
        }
        self.shortcuts.extend(passed.into_iter().map(|place| ((place, transformer), next)));
        Ok(found)
    }

    /// The failure for a value that is asked for while it is being computed. The task that
    /// `is_start` was set when its computation began.
    pub(super) fn cycle(&self, is_start: impl Fn(&Task) -> bool) -> Cause {
        let start = self.tasks.iter().rposition(is_start).unwrap_or(0);
        let origin = |task: &Task| match *task {
            Task::Store(frame, _) | Task::Judge { trial: frame, .. } => self.origin(frame),
            _ => None,
        };
        let mut uses = Vec::from_iter(self.tasks[start..].iter().filter_map(origin));
        uses.dedup();
        Cause::Cycle(uses)
    }
}

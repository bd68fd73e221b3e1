//! Chooses the rule for a node. Patterns are matched at once. Guards need values, so a frame that
//! depends on one stays undecided until a result is asked of it.
//!
//! Its rules are then tried from the most specific on, each in a frame of its own. A guard is asked
//! only if no rule that holds outranks its rule.

use metafront_specificity::{Node, NodeKind};

use super::checks::Fault;
use super::frames::{Decision, Frame, FrameId};
use super::{Datum, Machine, Task};
use crate::emit::allowance::OverLimit;
use crate::rules::pass::{RuleId, TransformerId};

/// The search for the rule of one undecided frame.
pub(super) struct Contest {
    frame: FrameId,
    /// How many of the rules for its production were looked at.
    tried: usize,
    /// The frame of the first rule that holds.
    leader: Option<FrameId>,
}

impl<'a> Machine<'a> {
    /// The rules of `transformer` for the production of `node`, the most specific first.
    pub(super) fn rules_for(&self, node: Node, transformer: TransformerId) -> &'a [RuleId] {
        let NodeKind::Production(production) = node.kind() else { return &[] };
        let transformer = &self.pass[transformer];
        if transformer.identity.is_some() && !self.touched.contains(node) {
            return &[];
        }
        transformer.rules.get(&production).map_or(&[], Vec::as_slice)
    }

    pub(super) fn matches(&self, rule: RuleId, node: Node) -> bool {
        self.pass[rule].pattern.matches(node, self.input.text, self.pass.source.tables())
    }

    /// What patterns alone say about the rule for `node`.
    pub(super) fn choose(&self, node: Node<'a>, transformer: TransformerId) -> Decision {
        let rules = self.rules_for(node, transformer);
        let Some(first) = rules.iter().position(|&it| self.matches(it, node)) else {
            return Decision::Copy;
        };
        let is_rival = |&other: &RuleId| {
            self.pass[other].guard.is_some()
                && !self.pass.outranks.contains(&(rules[first], other))
                && self.matches(other, node)
        };
        if rules[first..].iter().any(is_rival) {
            Decision::Open
        } else {
            Decision::Rule(rules[first])
        }
    }

    /// Starts to decide the rule of `frame`. The tasks that wait go on when that is done.
    pub(super) fn open_contest(&mut self, frame: FrameId) -> Result<(), OverLimit> {
        self.frame_mut(frame).decision = Decision::Pending;
        self.contests.push(Contest { frame, tried: 0, leader: None });
        self.try_next_rule()
    }

    /// Goes on with the innermost contest, now that the guard of `trial` has given its `verdict`.
    pub(super) fn judge(&mut self, trial: FrameId, verdict: Datum) -> Result<(), OverLimit> {
        let contest = self.contests.last_mut().expect("a guard is asked in a contest");
        match (verdict, contest.leader) {
            (Datum::Boolean(false), _) => {}
            (Datum::Boolean(true), None) => contest.leader = Some(trial),
            (_, leader) => {
                if let (Datum::Boolean(true), Some(leader)) = (verdict, leader) {
                    let fault = Fault::Tie(self.rule_id(trial));
                    self.find(leader, self.frame(leader).node.tokens(), fault);
                }
                let contest = self.contests.pop().expect("it was there just now");
                self.frame_mut(contest.frame).decision = Decision::Failed;
                return Ok(());
            }
        }
        self.try_next_rule()
    }

    fn try_next_rule(&mut self) -> Result<(), OverLimit> {
        let Contest { frame: id, tried, leader } = self.contests.pop().expect("a contest is open");
        let Frame { node, transformer, arguments, .. } = self.frame(id);
        let (rules, ahead) = (self.rules_for(node, transformer), leader.map(|it| self.rule_id(it)));
        let can_hold = |rule| {
            !ahead.is_some_and(|it| self.pass.outranks.contains(&(it, rule)))
                && self.matches(rule, node)
        };
        let Some(next) = (tried..rules.len()).find(|&it| can_hold(rules[it])) else {
            self.close_contest(id, leader);
            return Ok(());
        };
        let trial = self.add_frame(node, transformer, Decision::Rule(rules[next]), arguments)?;
        self.contests.push(Contest { frame: id, tried: next + 1, leader });
        self.tasks.push(Task::Judge { frame: id, trial });
        match self.rule(trial).guard {
            Some(guard) => self.tasks.push(Task::Force(trial, guard)),
            None => self.results.push(Datum::Boolean(true)),
        }
        Ok(())
    }

    /// The frame takes over the cells of the `winner`, so what its guard has computed is kept.
    fn close_contest(&mut self, id: FrameId, winner: Option<FrameId>) {
        let copy = Frame { decision: Decision::Copy, ..self.frame(id) };
        *self.frame_mut(id) = winner.map_or(copy, |it| self.frame(it));
        self.schedule_checks(id);
    }
}

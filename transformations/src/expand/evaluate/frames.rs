//! Makes frames. A frame is one call of a transformer on one node, like an activation record: it
//! holds the rule that the node gets, its arguments, and the values computed so far.

use std::ops::Range;

use metafront_specificity::{Node, NodeKind};

use super::{Datum, Machine};
use crate::emit::allowance::OverLimit;
use crate::emit::input::Input;
use crate::expand::value::Origin;
use crate::rules::pass::{Pass, Rule, RuleId, Slot, SlotId, TransformerId};
use crate::rules::pattern::Found;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct FrameId(u32);

/// A transformer at one node.
#[derive(Clone, Copy)]
pub(super) struct Frame<'a> {
    pub(super) transformer: TransformerId,
    pub(super) decision: Decision,
    pub(super) node: Node<'a>,
    pub(super) arguments: Option<Arguments<'a>>,
    /// There is a cell for each slot, or one for the copy.
    pub(super) first_cell: usize,
    /// Whether its lifts have been scheduled, since a result was used.
    pub(super) is_used: bool,
}

/// What a frame makes of its node.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Decision {
    /// No rule matches, so a default transformer copies the node.
    Copy,
    Rule(RuleId),
    /// It depends on guards that have not been asked.
    Open,
    /// They are being asked.
    Pending,
    /// An error has kept them from deciding.
    Failed,
}

/// Slots of the caller, which the callee computes if it needs them.
#[derive(Clone, Copy)]
pub(super) struct Arguments<'a> {
    pub(super) caller: FrameId,
    pub(super) slots: &'a [SlotId],
    /// The frame of the element before, from which threads come.
    pub(super) previous: Option<FrameId>,
}

impl Frame<'_> {
    pub(super) fn rule(self) -> Option<RuleId> {
        if let Decision::Rule(rule) = self.decision { Some(rule) } else { None }
    }

    /// Whether a slot is a short child that a named transformer takes apart. That is mostly a
    /// declaration, whose line matters less than that of code which is passed on whole and runs.
    pub(super) fn yields(self, slot: SlotId, pass: &Pass, input: Input) -> bool {
        let Some(rule) = self.rule().map(|rule| &pass[rule]) else { return false };
        let Slot::Result(visit, _) = rule[slot] else { return false };
        let visit = rule.visit(visit);
        pass[self.transformer].identity.is_some()
            && pass[visit.transformer].identity.is_none()
            && input.is_short_and_on_one_line(visit.child.path.follow(self.node).node.tokens())
    }
}

/// The elements of a list, or else the node itself.
pub(super) fn elements(
    Found { node, elements }: Found<'_>,
) -> impl ExactSizeIterator<Item = Node<'_>> + DoubleEndedIterator {
    let is_list = elements.is_some();
    elements.unwrap_or(0..1).map(move |index| if is_list { node.child(index) } else { node })
}

impl<'a> Machine<'a> {
    pub(super) fn frame(&self, id: FrameId) -> Frame<'a> {
        self.frames[id.0 as usize]
    }

    pub(super) fn frame_mut(&mut self, id: FrameId) -> &mut Frame<'a> {
        &mut self.frames[id.0 as usize]
    }

    pub(super) fn rule_id(&self, id: FrameId) -> RuleId {
        self.frame(id).rule().expect("only a rule has slots")
    }

    pub(super) fn rule(&self, id: FrameId) -> &'a Rule {
        &self.pass[self.rule_id(id)]
    }

    pub(super) fn origin(&self, id: FrameId) -> Option<Origin> {
        let (rule, tokens) = (self.frame(id).rule()?, self.frame(id).node.tokens());
        Some(Origin { rule, token: tokens.start as u32, end: tokens.end as u32 })
    }

    /// The use of a rule that was entered last.
    pub(super) fn newest_origin(&self) -> Option<Origin> {
        (0..self.frames.len() as u32).rev().find_map(|id| self.origin(FrameId(id)))
    }

    /// Where the frames of the visit in `slot` lie.
    pub(super) fn visit(
        &mut self,
        caller: FrameId,
        slot: SlotId,
    ) -> Result<Range<usize>, OverLimit> {
        let (frame, visit) = (self.frame(caller), self.rule(caller).visit(slot));
        let cell = frame.first_cell + slot.0 as usize;
        if let Some(Datum::Visit { first, count }) = self.cells[cell] {
            return Ok(first as usize..(first + count) as usize);
        }
        let (first, slots, mut previous) = (self.visited.len(), &visit.arguments[..], None);
        for node in elements(visit.child.path.follow(frame.node)) {
            let arguments = (!slots.is_empty()).then_some(Arguments { caller, slots, previous });
            previous = Some(self.enter(node, visit.transformer, arguments)?);
            self.visited.extend(previous);
        }
        let count = (self.visited.len() - first) as u32;
        self.cells[cell] = Some(Datum::Visit { first: first as u32, count });
        Ok(first..self.visited.len())
    }

    pub(super) fn enter(
        &mut self,
        mut node: Node<'a>,
        mut transformer: TransformerId,
        arguments: Option<Arguments<'a>>,
    ) -> Result<FrameId, OverLimit> {
        self.spend(1)?;
        let mut decision = self.choose(node, transformer);
        // Most nodes are links in a chain of unit productions, and need no frame of their own.
        while let (Decision::Copy, Some((inner, default))) = (decision, self.only_child(node)) {
            (node, transformer) = (inner, default);
            decision = self.choose(node, transformer);
        }
        // A plain copy is cheaper to make again than to remember.
        if arguments.is_none() && (decision != Decision::Copy || self.touched.contains(node)) {
            let next = FrameId(self.frames.len() as u32);
            let known = *self.known.entry((node.id(), transformer)).or_insert(next);
            if known != next {
                return Ok(known);
            }
        }
        let id = self.add_frame(node, transformer, decision, arguments)?;
        self.schedule_checks(id);
        Ok(id)
    }

    pub(super) fn add_frame(
        &mut self,
        node: Node<'a>,
        transformer: TransformerId,
        decision: Decision,
        arguments: Option<Arguments<'a>>,
    ) -> Result<FrameId, OverLimit> {
        // Calls whose arguments differ share nothing, so they can multiply without any output.
        if self.frames.len() > self.allowance.stored {
            return Err(OverLimit(self.allowance.tightest));
        }
        let first_cell = self.cells.len();
        let frame = Frame { transformer, decision, node, arguments, first_cell, is_used: false };
        self.cells
            .resize(first_cell + frame.rule().map_or(1, |it| self.pass[it].slots.len()), None);
        self.frames.push(frame);
        Ok(FrameId(self.frames.len() as u32 - 1))
    }

    /// The child that is all of a touched `node`, with its default transformer.
    fn only_child(&self, node: Node<'a>) -> Option<(Node<'a>, TransformerId)> {
        let child =
            (self.touched.contains(node) && node.children().len() == 1).then(|| node.child(0))?;
        let NodeKind::Production(production) = child.kind() else { return None };
        let default =
            self.pass.defaults.get(&self.pass.source.grammar()[production].nonterminal)?;
        let is_all = child.tokens() == node.tokens() && !node.tokens().is_empty();
        (is_all && self.pass.hosts.lists_of(node).is_empty()).then_some((child, *default))
    }
}

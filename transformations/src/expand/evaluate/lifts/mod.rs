//! Evaluates `lift` steps and `also` rules.
//!
//! A rule whose result is used is put on a waiting list, and so is each `also` rule of a node that
//! reaches the output. When the output is built, they run and send [`Parcel`]s. [`addresses`] says
//! where each goes, [`once`] drops the repeated ones, and [`delivery`] puts the others into
//! their [`ports`].

mod addresses;
mod delivery;
mod once;
mod ports;

use std::collections::VecDeque;

use metafront_specificity::{Node, NodeId, NonterminalId, Symbol, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use self::addresses::{Destination, Search};
use super::checks::Fault;
use super::frames::{Decision, Frame, FrameId};
use super::{Cause, Datum, Machine, Task};
use crate::emit::allowance::{OverLimit, footprint, footprint_of};
use crate::expand::value::{Address, ValueId};
use crate::rules::pass::Lift;
use crate::rules::pattern::Path;

/// Elements on their way to a list.
struct Parcel<'a> {
    sender: FrameId,
    lift: &'a Lift,
    value: ValueId,
    /// The list, whichever place in it the address is.
    list: NodeId,
    address: Address,
}

#[derive(Default)]
pub(super) struct Lifts<'a> {
    /// The frames whose lifts, or whose `also` rule, have yet to run.
    pub(super) waiting: VecDeque<FrameId>,
    /// For each place, whether its node reaches the output. It is empty without `also` rules.
    pub(super) reached: Vec<bool>,
    /// The fresh names that may still be changed, since nothing has read their text.
    pub(super) changeable: FxHashSet<ValueId>,
    /// For each place, where a search from there ends.
    destinations: FxHashMap<Search, Vec<Option<Destination>>>,
    parcels: Vec<Parcel<'a>>,
}

impl Lifts<'_> {
    /// The memory that they hold.
    pub(super) fn bytes(&self) -> usize {
        footprint_of::<FrameId>(self.waiting.len())
            + self.reached.len()
            + footprint_of::<ValueId>(self.changeable.len())
            + self.destinations.values().map(|it| size_of_val(&**it)).sum::<usize>()
            + footprint(&self.parcels)
    }
}

impl<'a> Machine<'a> {
    /// Notes that a result of a decided frame is used.
    pub(super) fn note_use(&mut self, id: FrameId, result: usize) -> Result<(), OverLimit> {
        let Frame { node, transformer, decision, .. } = self.frame(id);
        if matches!(decision, Decision::Rule(it) if !self.pass[it].lifts.is_empty())
            && !std::mem::replace(&mut self.frame_mut(id).is_used, true)
        {
            self.lifts.waiting.push_back(id);
        }
        // A text or a number only tells about its node, which may be dropped all the same.
        if self.lifts.reached.is_empty()
            || nonterminal(self.pass[transformer].result_types[result]).is_none()
        {
            return Ok(());
        } else if decision == Decision::Copy {
            return self.reach(node);
        }
        self.tasks.push(Task::Reach(id));
        Ok(())
    }

    /// The last result is one that the frame's rule has made of its node.
    pub(super) fn reach_unless_dropped(&mut self, id: FrameId) -> Result<(), OverLimit> {
        match self.results.last() {
            Some(&Datum::Target(it)) if self.values.size(it).bytes > 0 => {
                self.reach(self.frame(id).node)
            }
            _ => Ok(()),
        }
    }

    /// Notes that the part at the end of `path` is used. The nodes on the way there are taken apart
    /// by the pattern, but reach the output with it.
    pub(super) fn note_use_of_part(&mut self, id: FrameId, path: &Path) -> Result<(), OverLimit> {
        let node = self.frame(id).node;
        let nodes = path.nodes(node).take(path.len()).skip(1);
        let innermost = nodes.take_while(|&it| self.touched.contains(it)).last();
        innermost.map_or(Ok(()), |it| self.reach(it))
    }

    /// Notes that `node` reaches the output, and so all around it, and schedules their `also` rules.
    fn reach(&mut self, node: Node<'a>) -> Result<(), OverLimit> {
        let mut next = if self.lifts.reached.is_empty() { None } else { self.ancestry.find(node) };
        while let Some(place) = next
            && !std::mem::replace(&mut self.lifts.reached[place.index()], true)
        {
            let (node, also) = (self.ancestry.node(place), self.pass.also);
            for &rule in self.rules_for(node, also) {
                if self.matches(rule, node) {
                    let frame = self.add_frame(node, also, Decision::Rule(rule), None)?;
                    self.lifts.waiting.push_back(frame);
                }
            }
            next = self.ancestry.parent(place);
        }
        Ok(())
    }

    /// Runs a frame of the waiting list.
    pub(super) fn run_lifts(&mut self, sender: FrameId) -> Result<(), Cause> {
        let (Frame { node, transformer, .. }, rule) = (self.frame(sender), self.rule(sender));
        let is_also = transformer == self.pass.also;
        if is_also && !self.holds(sender, rule.guard)? {
            return Ok(());
        } else if is_also {
            self.schedule_checks(sender);
        }
        for lift in &rule.lifts {
            if !self.holds(sender, lift.condition)? {
                continue;
            }
            let Datum::Target(value) = self.demand(Task::Force(sender, lift.value))? else {
                continue;
            };
            if self.values.size(value).bytes == 0 {
                continue;
            }
            match self.address(node, lift, is_also)? {
                Some((list, address)) => {
                    self.lifts.parcels.push(Parcel { sender, lift, value, list, address })
                }
                None => self.find(sender, node.tokens(), Fault::NoHost(lift.element)),
            }
        }
        Ok(())
    }
}

/// The nonterminal that a result is, or is a list of.
pub(super) fn nonterminal(result: Option<Type>) -> Option<NonterminalId> {
    if let Symbol::Nonterminal(it) = result?.symbol() { Some(it) } else { None }
}

//! Gives ports to the lists that a rule makes of a host's list, so that lifted elements follow that
//! list to wherever the rule puts it.

use metafront_specificity::{Node, NonterminalId, Type};

use super::super::frames::FrameId;
use super::super::{Machine, Task};
use super::nonterminal;
use crate::expand::value::{Address, Port, ValueId};
use crate::rules::pass::{Gathering, Visit};
use crate::syntax::Position;

/// What the ports of one result have in common.
#[derive(Clone, Copy)]
pub(in super::super) struct PortKind {
    element: NonterminalId,
    /// See [`Port::is_exact`].
    is_exact: bool,
}

impl Machine<'_> {
    /// Has the next value put between the ports of a list, if it is a `result` of a `visit` to that list
    /// or to one of its elements. It gives a kind of port if the result for each element needs one too.
    pub(in super::super) fn add_ports(
        &mut self,
        id: FrameId,
        visit: &Visit,
        result: usize,
    ) -> Option<PortKind> {
        let (frame, called) = (self.frame(id), &self.pass[visit.transformer]);
        let of_type = called.result_types[result].filter(|_| !self.pass.hosts.is_empty());
        let is_mapped = visit.is_list && called.gatherings[result] == Gathering::List;
        let element =
            nonterminal(of_type).filter(|_| is_mapped || matches!(of_type, Some(Type::List(_))))?;
        let (list, elements) = visit.child.path.in_list(frame.node)?;
        let is_copy = called.identity.is_some() && frame.transformer != self.pass.also;

        // A part of a list stands in for an end that it lacks, but a single element does not.
        let mut end = |position, is_exact: bool| {
            let kind = PortKind { element, is_exact: is_exact && is_copy };
            (is_exact || visit.is_list).then(|| self.port(kind, list, position))?
        };
        let ends = [
            end(Position::First, elements.start == 0),
            end(Position::Last, elements.end == list.children().len()),
        ];
        let first = elements.clone().next().map_or(list, |it| list.child(it));
        self.tasks.push(Task::Between(ends, first.tokens().start as u32));
        (is_mapped || !visit.is_list).then_some(PortKind { element, is_exact: is_copy })
    }

    /// Has a port put before the next value, which is a result for `element`.
    pub(in super::super) fn add_port_before(&mut self, kind: PortKind, element: Node) {
        if self.touched.contains(element) {
            let before = self.port(kind, element, Position::Before);
            self.tasks.push(Task::Between([before, None], element.tokens().start as u32));
        }
    }

    fn port(
        &mut self,
        PortKind { element, is_exact }: PortKind,
        node: Node,
        position: Position,
    ) -> Option<ValueId> {
        let address = Address { node: node.id(), element, position };
        self.pass
            .hosts
            .receive(element, position)
            .then(|| self.values.new_port(Port { address, is_exact }))
    }
}

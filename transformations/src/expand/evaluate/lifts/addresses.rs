//! Finds the list that a lift goes to.
//!
//! The answer for a node follows from that for its parent. So the first lift of each kind works it out
//! for all touched nodes, in one pass from the root down.

use metafront_specificity::{Node, NodeId, NonterminalId};

use super::super::Machine;
use super::super::ancestry::Place;
use crate::emit::allowance::OverLimit;
use crate::expand::value::Address;
use crate::rules::pass::Lift;
use crate::syntax::Position;

/// What decides the list of a lift.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Search {
    element: NonterminalId,
    /// Whether the list has to hold the node from which the search starts.
    must_hold: bool,
    is_outermost: bool,
}

/// The child of a host through which a search has come up. For a list that must hold the start, it is
/// the element of that list.
#[derive(Clone, Copy)]
pub(super) struct Destination(Place);

impl Search {
    fn pick<T>(self, inner: Option<T>, outer: Option<T>) -> Option<T> {
        if self.is_outermost { outer.or(inner) } else { inner.or(outer) }
    }
}

impl<'a> Machine<'a> {
    /// The list and the address for a `lift` at `node`, which may be its own host if `starts_at_node`.
    pub(super) fn address(
        &mut self,
        node: Node<'a>,
        lift: &Lift,
        starts_at_node: bool,
    ) -> Result<Option<(NodeId, Address)>, OverLimit> {
        let (element, position) = (lift.element, lift.route.position);
        let must_hold = position == Position::Before;
        let search = Search { element, must_hold, is_outermost: lift.route.is_outermost };
        if !self.lifts.destinations.contains_key(&search) {
            self.spend(self.ancestry.all().len())?;
            self.lifts.destinations.insert(search, self.destinations(search));
        }
        let around = self.lifts.destinations[&search][self.ancestry.of(node).index()];
        let around = around.and_then(|Destination(place)| {
            let (child, parent) =
                (self.ancestry.node(place), self.ancestry.node(self.ancestry.parent(place)?));
            if must_hold {
                Some((parent, child))
            } else {
                self.list_of(parent, element, child).map(|it| (it, it))
            }
        });
        let own = self.list_of(node, element, node).filter(|_| starts_at_node && !must_hold);
        let found = search.pick(own.map(|it| (it, it)), around);
        Ok(found.map(|(list, node)| (list.id(), Address { node: node.id(), element, position })))
    }

    fn destinations(&self, search: Search) -> Vec<Option<Destination>> {
        let ancestry = &self.ancestry;
        let is_destination = |parent: Place| -> Option<()> {
            let host = if search.must_hold { ancestry.parent(parent)? } else { parent };
            let list = self.list_of(ancestry.node(host), search.element, ancestry.node(parent))?;
            (!search.must_hold || list.id() == ancestry.node(parent).id()).then_some(())
        };
        let mut all = Vec::with_capacity(ancestry.all().len());
        for place in ancestry.all() {
            let from_parent = |parent: Place| {
                search
                    .pick(is_destination(parent).map(|()| Destination(place)), all[parent.index()])
            };
            let destination = ancestry.parent(place).and_then(from_parent);
            all.push(destination);
        }
        all
    }

    /// The list of `element`s that `host` has. Of several, that is `preferred`, or else the first.
    fn list_of(&self, host: Node<'a>, element: NonterminalId, preferred: Node) -> Option<Node<'a>> {
        let lists = self.pass.hosts.lists_of(host).iter().filter(|it| it.element == element);
        lists
            .map(|it| it.node(host))
            .min_by_key(|it| it.id() != preferred.id() || it.id() == host.id())
    }
}

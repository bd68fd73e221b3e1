//! Knows the parent of each touched node, for the rules that look around their own.
//!
//! A tree has links only from parents to children. Every node whose rule can look around is touched,
//! and so are all nodes above it, so one walk over those finds all that will be asked for.

use metafront_specificity::{Node, NodeId, Subtrees, Tree};
use rustc_hash::FxHashMap;

use crate::emit::allowance::{footprint, footprint_of};

/// A touched node or list. They are numbered in preorder, so a parent comes before its children.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Place(u32);

impl Place {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

pub(super) struct Ancestry<'a> {
    tree: &'a Tree,
    /// The node and the parent of each place.
    links: Vec<(NodeId, Option<Place>)>,
    places: FxHashMap<NodeId, Place>,
}

impl<'a> Ancestry<'a> {
    /// One that knows no node.
    pub(super) fn empty(tree: &'a Tree) -> Self {
        Self { tree, links: Vec::new(), places: FxHashMap::default() }
    }

    /// `None` if it would take more than `most_bytes` of memory.
    pub(super) fn new(tree: &'a Tree, touched: &Subtrees, most_bytes: usize) -> Option<Self> {
        let (mut ancestry, mut waiting) = (Self::empty(tree), vec![(tree.root(), None)]);
        while let Some((node, parent)) = waiting.pop() {
            let place = Place(ancestry.links.len() as u32);
            ancestry.links.push((node.id(), parent));
            ancestry.places.insert(node.id(), place);
            let children = node.children().rev().filter(|&it| touched.contains(it));
            waiting.extend(children.map(|it| (it, Some(place))));
            if ancestry.bytes() > most_bytes {
                return None;
            }
        }
        Some(ancestry)
    }

    /// The memory that it holds.
    pub(super) fn bytes(&self) -> usize {
        footprint(&self.links) + footprint_of::<(NodeId, Place)>(self.places.len())
    }

    pub(super) fn all(&self) -> impl ExactSizeIterator<Item = Place> + use<> {
        (0..self.links.len() as u32).map(Place)
    }

    pub(super) fn find(&self, node: Node) -> Option<Place> {
        self.places.get(&node.id()).copied()
    }

    /// The place of a node whose rule looks around.
    pub(super) fn of(&self, node: Node) -> Place {
        self.find(node).expect("a node whose rule looks around is touched")
    }

    pub(super) fn node(&self, place: Place) -> Node<'a> {
        self.tree.node(self.links[place.index()].0)
    }

    pub(super) fn parent(&self, place: Place) -> Option<Place> {
        self.links[place.index()].1
    }
}

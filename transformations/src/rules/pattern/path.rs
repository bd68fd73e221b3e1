//! Defines a path, which leads from a node that a pattern matches to the part that a gap binds.

use std::ops::Range;

use metafront_specificity::{Node, NodeKind};
use serde::{Deserialize, Serialize};

/// The way from a node to one of its parts.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Path {
    /// The innermost first, as they become known.
    pub(super) turns: Vec<Turn>,
    /// How many elements at the start and at the end of a list are not part of it.
    pub(super) left_out: [usize; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Turn {
    /// To the child or element that has this many before it.
    FromStart(usize),
    /// To the element that has this many after it.
    FromEnd(usize),
}

/// The end of a path.
#[derive(Clone, Debug)]
pub(crate) struct Found<'t> {
    pub(crate) node: Node<'t>,
    /// Which elements are meant, if the node is a list.
    pub(crate) elements: Option<Range<usize>>,
}

impl Turn {
    fn index(self, parent: Node) -> usize {
        match self {
            Self::FromStart(before) => before,
            Self::FromEnd(after) => parent.children().len() - 1 - after,
        }
    }
}

impl Found<'_> {
    /// Its tokens. Those of no elements are those of their whole list.
    pub(crate) fn tokens(&self) -> Range<usize> {
        let tokens = |index| self.node.child(index).tokens();
        match self.elements.clone().filter(|it| !it.is_empty()) {
            Some(Range { start, end }) => tokens(start).start..tokens(end - 1).end,
            None => self.node.tokens(),
        }
    }
}

impl Path {
    pub(crate) fn whole() -> Self {
        Self::default()
    }

    pub(crate) fn child(index: usize) -> Self {
        Self { turns: vec![Turn::FromStart(index)], ..Self::default() }
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.turns.is_empty()
    }

    /// How many nodes lie on the way before the end.
    pub(crate) fn len(&self) -> usize {
        self.turns.len()
    }

    /// The nodes on the way from `node` to the end, both included.
    pub(crate) fn nodes<'t>(&self, node: Node<'t>) -> impl Iterator<Item = Node<'t>> {
        let mut turns = self.turns.iter().rev();
        std::iter::successors(Some(node), move |&node| Some(node.child(turns.next()?.index(node))))
    }

    /// The list that the end is a part or an element of, if there is one, and which elements it is.
    pub(crate) fn in_list<'t>(&self, node: Node<'t>) -> Option<(Node<'t>, Range<usize>)> {
        if let Found { node, elements: Some(elements) } = self.follow(node) {
            return Some((node, elements));
        }
        let parent = self.nodes(node).nth(self.turns.len().checked_sub(1)?)?;
        let index = self.turns[0].index(parent);
        (parent.kind() == NodeKind::List).then_some((parent, index..index + 1))
    }

    /// `node` must match the pattern that the path belongs to.
    pub(crate) fn follow<'t>(&self, node: Node<'t>) -> Found<'t> {
        let node = self.turns.iter().rfold(node, |node, turn| node.child(turn.index(node)));
        let [before, after] = self.left_out;
        let elements =
            (node.kind() == NodeKind::List).then(|| before..node.children().len() - after);
        Found { node, elements }
    }
}

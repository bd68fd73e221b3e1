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

    /// `node` must match the pattern that the path belongs to.
    pub(crate) fn follow<'t>(&self, node: Node<'t>) -> Found<'t> {
        let node = self.turns.iter().rfold(node, |node, &turn| match turn {
            Turn::FromStart(before) => node.child(before),
            Turn::FromEnd(after) => node.child(node.children().len() - 1 - after),
        });
        let [before, after] = self.left_out;
        let elements =
            (node.kind() == NodeKind::List).then(|| before..node.children().len() - after);
        Found { node, elements }
    }
}

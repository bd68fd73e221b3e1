//! Tells the tokens of a node that a pattern spells out itself from those that fall into its gaps.

use metafront_specificity::{Node, NodeKind};

use super::Pattern;
use super::shape::Shape;

impl Pattern {
    /// Gives `found` each token of `node`, which it matches, that is in no gap for a nonterminal.
    pub(crate) fn own_tokens(&self, node: Node, found: &mut impl FnMut(usize)) {
        self.0.own_tokens(node, found);
    }
}

impl Shape {
    fn own_tokens(&self, node: Node, found: &mut impl FnMut(usize)) {
        if matches!((self, node.kind()), (Self::Any, NodeKind::Production(_))) {
            return;
        }
        let (mut next, count) = (node.tokens().start, node.children().len());
        for (index, child) in node.children().enumerate() {
            (next..child.tokens().start).for_each(&mut *found);
            next = child.tokens().end;
            let shape = match self {
                Self::Node(_, children) => children.get(index),
                Self::List(list) => {
                    let from_end = (index + list.last.len()).checked_sub(count);
                    list.first.get(index).or(from_end.map(|index| &list.last[index]))
                }
                Self::Any | Self::Token(_) => None,
            };
            shape.unwrap_or(&Self::Any).own_tokens(child, found);
        }
        (next..node.tokens().end).for_each(found);
    }
}

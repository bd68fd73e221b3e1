//! Defines a shape, which is the tree form of a pattern: what it asks of a node and of its children.

use std::ops::Range;

use metafront_specificity::{Grammar, Node, NodeKind, ProductionId, Tables, Type, budget};
use serde::{Deserialize, Serialize};

use super::list::ListShape;

/// A set of nodes that is never empty. Below a pattern's root, the set of all nodes or tokens is
/// always written `Any`, and a list is always a `List`, so that sets compare part by part.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Shape {
    Any,
    /// The token with this text, after its escapes.
    Token(String),
    Node(ProductionId, Vec<Shape>),
    List(ListShape),
}

impl Shape {
    /// What allows any children in a node of `production`.
    pub(super) fn all_children(grammar: &Grammar, production: ProductionId) -> Vec<Self> {
        let all = |child| match child {
            Type::One(_) => Self::Any,
            Type::List(list) => Self::List(ListShape::all(list.repetition)),
        };
        budget::spend(budget::LOOKUP + 2 * grammar[production].items.len());
        grammar[production].children().map(all).collect()
    }

    /// `Any`, if it is a node that asks for nothing.
    pub(super) fn simplified(self, grammar: &Grammar) -> Self {
        let Self::Node(production, children) = &self else { return self };
        let asks_nothing = grammar[grammar[*production].nonterminal].productions.len() == 1
            && all_within(&Self::all_children(grammar, *production), children);
        if asks_nothing { Self::Any } else { self }
    }

    pub(super) fn production(&self) -> Option<ProductionId> {
        if let Self::Node(production, _) = self { Some(*production) } else { None }
    }

    /// The shapes of its children or elements.
    pub(super) fn parts(&self) -> impl Iterator<Item = &Self> {
        let (first, last): (&[Self], &[Self]) = match self {
            Self::Any | Self::Token(_) => (&[], &[]),
            Self::Node(_, children) => (children, &[]),
            Self::List(list) => (&list.first, &list.last),
        };
        first.iter().chain(last)
    }

    /// The steps that it takes to copy.
    pub(super) fn cost(&self) -> usize {
        let own = if matches!(self, Self::Any) { 2 } else { budget::LOOKUP };
        own + self.parts().map(Self::cost).sum::<usize>()
    }

    /// A clone that is paid for.
    fn copied(&self) -> Self {
        budget::spend(self.cost());
        self.clone()
    }

    pub(super) fn matches(&self, node: Node, text: &str, tables: &Tables) -> bool {
        let matches = |(shape, part): (&Self, Node)| shape.matches(part, text, tables);
        match self {
            Self::Any => true,
            Self::Token(token) => tables.unescape(&text[node.span()]) == token.as_str(),
            Self::Node(production, children) => {
                node.kind() == NodeKind::Production(*production)
                    && children.iter().zip(node.children()).all(matches)
            }
            Self::List(_) => self.matches_elements(node, 0..node.children().len(), text, tables),
        }
    }

    /// Whether it matches the list that is made of some `elements` of `list`.
    pub(super) fn matches_elements(
        &self,
        list: Node,
        elements: Range<usize>,
        text: &str,
        tables: &Tables,
    ) -> bool {
        let Self::List(shape) = self else { return matches!(self, Self::Any) };
        let matches =
            |(shape, index): (&Self, usize)| shape.matches(list.child(index), text, tables);
        shape.allows(elements.len())
            && shape.first.iter().zip(elements.clone()).all(matches)
            && shape.last.iter().rev().zip(elements.rev()).all(matches)
    }

    pub(super) fn is_within(&self, other: &Self) -> bool {
        budget::spend(1);
        match (self, other) {
            (_, Self::Any) => true,
            (Self::Token(own), Self::Token(other)) => own == other,
            (Self::Node(own, inner), Self::Node(other, outer)) => {
                own == other && all_within(inner, outer)
            }
            (Self::List(own), Self::List(other)) => own.is_within(other),
            _ => false,
        }
    }

    pub(super) fn intersection(&self, other: &Self) -> Option<Self> {
        budget::spend(2);
        match (self, other) {
            (Self::Any, only) | (only, Self::Any) => Some(only.copied()),
            (Self::Token(own), Self::Token(other)) => (own == other).then(|| self.clone()),
            (Self::Node(own, left), Self::Node(other, right)) if own == other => {
                Some(Self::Node(*own, intersect_all(left.iter(), right.iter())?))
            }
            (Self::List(own), Self::List(other)) => own.intersection(other).map(Self::List),
            _ => None,
        }
    }
}

pub(super) fn all_within(inner: &[Shape], outer: &[Shape]) -> bool {
    inner.iter().zip(outer).all(|(inner, outer)| inner.is_within(outer))
}

/// Intersects them pair by pair. The shorter side asks nothing of the rest.
pub(super) fn intersect_all<'a>(
    mut left: impl Iterator<Item = &'a Shape>,
    mut right: impl Iterator<Item = &'a Shape>,
) -> Option<Vec<Shape>> {
    let mut both = Vec::new();
    loop {
        both.push(match (left.next(), right.next()) {
            (Some(left), Some(right)) => left.intersection(right)?,
            (Some(only), None) | (None, Some(only)) => only.copied(),
            (None, None) => return Some(both),
        });
    }
}

//! Defines patterns, which select the nodes that a rule is for. A pattern is written as source text
//! with gaps, may reach to any depth, and stands for the set of the nodes that it matches.
//!
//! Patterns are compared as sets, so which of two is more specific never depends on how or where
//! they are written. The walks here recurse on a pattern, whose depth is limited, never on a program.

mod coverage;
mod list;
mod neighbours;
mod own;
mod parse;
mod path;
mod shape;
#[cfg(test)]
mod tests;

use metafront_specificity::{Grammar, Node, ProductionId, Tables};
use serde::{Deserialize, Serialize};

pub(crate) use self::neighbours::neighbours;
pub(crate) use self::path::{Found, Path};
use self::shape::Shape;

/// The nodes of one nonterminal that a rule applies to.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Pattern(Shape);

/// How the nodes of one pattern relate to those of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Overlap {
    Disjoint,
    Equal,
    /// The other matches all of them, and more.
    Narrower,
    Wider,
    /// They share some, and each has its own.
    Partial,
}

impl Pattern {
    /// The catch-all. It is wider than any other pattern, since an extension may add productions.
    pub(crate) fn any() -> Self {
        Self(Shape::Any)
    }

    /// Every node of `production`.
    pub(crate) fn of(grammar: &Grammar, production: ProductionId) -> Self {
        Self(Shape::Node(production, Shape::all_children(grammar, production)))
    }

    /// That of its root. The catch-all has none.
    pub(crate) fn production(&self) -> Option<ProductionId> {
        self.0.production()
    }

    /// Productions that every matching node uses, outermost first.
    pub(crate) fn productions(&self) -> Vec<ProductionId> {
        let (mut level, mut productions) = (vec![&self.0], Vec::new());
        while !level.is_empty() {
            productions.extend(level.iter().filter_map(|shape| shape.production()));
            level = level.into_iter().flat_map(Shape::parts).collect();
        }
        productions
    }

    /// `text` is the input that `node` was parsed from.
    pub(crate) fn matches(&self, node: Node, text: &str, tables: &Tables) -> bool {
        self.0.matches(node, text, tables)
    }

    /// [`Self::matches`], for what may be only some elements of a list.
    pub(crate) fn matches_part(&self, part: Found, text: &str, tables: &Tables) -> bool {
        match part.elements {
            Some(elements) => self.0.matches_elements(part.node, elements, text, tables),
            None => self.matches(part.node, text, tables),
        }
    }

    pub(crate) fn compare(&self, other: &Self) -> Overlap {
        match (self.0.is_within(&other.0), other.0.is_within(&self.0)) {
            (true, true) => Overlap::Equal,
            (true, false) => Overlap::Narrower,
            (false, true) => Overlap::Wider,
            _ if self.intersection(other).is_some() => Overlap::Partial,
            _ => Overlap::Disjoint,
        }
    }

    /// The nodes that both match, if there are any.
    pub(crate) fn intersection(&self, other: &Self) -> Option<Self> {
        self.0.intersection(&other.0).map(Self)
    }

    /// Whether each of its nodes is matched by one of `patterns`.
    pub(crate) fn is_covered_by(&self, grammar: &Grammar, patterns: &[&Self]) -> bool {
        match self.production() {
            Some(root) => coverage::covers(grammar, root, &self.0, patterns.iter().map(|it| &it.0)),
            None => patterns.iter().any(|it| it.production().is_none()),
        }
    }
}

/// Whether every node of `production` is matched by one of `patterns`.
pub(crate) fn covers(grammar: &Grammar, production: ProductionId, patterns: &[&Pattern]) -> bool {
    Pattern::of(grammar, production).is_covered_by(grammar, patterns)
}

//! Finds the parts of a text that use certain productions, so that the rest need not be visited.

use serde::{Deserialize, Serialize};

use super::{Derivation, Node, Tree};
use crate::grammar::{ProductionId, Symbol};
use crate::tables::{Code, Tables};

/// Productions to search for. A search never misses one; but one whose only item is a nonterminal
/// may be reported wherever that nonterminal is.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ProductionSet {
    codes: Vec<bool>,
}

impl ProductionSet {
    /// These productions of the grammar of `tables`.
    pub fn new(tables: &Tables, productions: impl IntoIterator<Item = ProductionId>) -> Self {
        let (grammar, shapes) = (tables.grammar(), &tables.compiled().shapes);
        let mut waiting: Vec<_> = productions.into_iter().collect();
        let last = grammar.productions().last().map_or(0, |it| Code::of(it).index());
        let mut codes = vec![false; last + 1];
        while let Some(production) = waiting.pop() {
            let shape = &shapes.of[production];
            if !std::mem::replace(&mut codes[Code::of(production).index()], true)
                && let (false, &[Symbol::Nonterminal(inner)]) =
                    (shape.is_recorded, &shape.children[..])
            {
                waiting.extend(&grammar[inner].productions);
            }
        }
        Self { codes }
    }

    pub(super) fn has(&self, code: Code) -> bool {
        self.codes[code.index()]
    }
}

/// Some subtrees of one [`Tree`].
#[derive(Debug)]
pub struct Subtrees {
    branches: Vec<bool>,
}

impl Subtrees {
    /// Whether `node` is the root of one of them.
    pub fn contains(&self, node: Node<'_>) -> bool {
        node.id().link.branch().is_some_and(|branch| self.branches[branch])
    }
}

impl Derivation {
    /// Whether it uses any of `productions`.
    #[doc(hidden)]
    pub fn uses_any(&self, productions: &ProductionSet) -> bool {
        self.record.codes.iter().any(|&code| productions.has(code))
    }
}

impl Tree {
    /// The subtrees that use any of `productions`, at any depth.
    #[doc(hidden)]
    pub fn subtrees_using(&self, productions: &ProductionSet) -> Subtrees {
        let mut branches: Vec<bool> = Vec::with_capacity(self.branches.len());
        for (index, branch) in self.branches.iter().enumerate() {
            let mut inner = self.children_of(index).iter().filter_map(|link| link.branch());
            branches.push(productions.has(branch.code) || inner.any(|child| branches[child]));
        }
        Subtrees { branches }
    }
}

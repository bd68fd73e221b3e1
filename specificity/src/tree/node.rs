//! Provides a view of one node of a tree. The view knows which symbol it stands for, and so can
//! show the unit productions that the tree does not store (see `tables::shapes`).

use std::fmt;
use std::ops::Range;

use super::{Link, Tree};
use crate::grammar::{ProductionId, Symbol, TerminalId};

/// A node of a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree,
    id: NodeId,
}

/// Tells a node from the others of its tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId {
    pub(super) link: Link,
    /// For a list, that of its elements.
    pub(super) symbol: Symbol,
}

/// What a [`Node`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    /// It has the production's children.
    Production(ProductionId),
    /// It has no children.
    Token(TerminalId),
    /// Its children are the elements, without separators.
    List,
}

impl Tree {
    /// The node of this tree that has `id`.
    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node { tree: self, id }
    }
}

impl<'t> Node<'t> {
    /// The id by which [`Tree::node`] finds this node again.
    pub fn id(self) -> NodeId {
        self.id
    }

    /// Whether this node is a production, a token or a list.
    pub fn kind(self) -> NodeKind {
        let tables = self.tree.tables.compiled();
        let recorded = self.id.link.branch().map(|it| self.tree.branches[it].code.production());
        match (recorded, self.id.symbol) {
            (Some(Some(recorded)), Symbol::Nonterminal(outer)) => {
                let inner = tables.grammar[recorded].nonterminal;
                let implied = if inner == outer { &[][..] } else { &tables.shapes.implied[outer] };
                let unit = implied.iter().find(|(reached, _)| *reached == inner);
                NodeKind::Production(unit.map_or(recorded, |&(_, unit)| unit))
            }
            (None, Symbol::Terminal(terminal)) => NodeKind::Token(terminal),
            _ => NodeKind::List,
        }
    }

    /// Its children, in the order of the text.
    pub fn children(
        self,
    ) -> impl ExactSizeIterator<Item = Node<'t>> + DoubleEndedIterator + use<'t> {
        let (links, symbols) = self.links_and_symbols();
        (0..links.map_or(1, <[Link]>::len)).map(move |index| self.child_of(links, symbols, index))
    }

    /// One of its children.
    ///
    /// # Panics
    /// If it has no such child.
    pub fn child(self, index: usize) -> Node<'t> {
        let (links, symbols) = self.links_and_symbols();
        self.child_of(links, symbols, index)
    }

    /// The indexes of its tokens.
    pub fn tokens(self) -> Range<usize> {
        let index = self.id.link.index();
        self.id.link.branch().map_or(index..index + 1, |branch| {
            let Range { start, end } = self.tree.branches[branch].tokens;
            start as usize..end as usize
        })
    }

    /// From its first token to its last. Without tokens, it lies at the end of the token before.
    pub fn span(self) -> Range<usize> {
        let tokens = self.tokens();
        let end = tokens.end.checked_sub(1).map_or(0, |last| self.tree.token_span(last).end);
        if tokens.is_empty() { end..end } else { self.tree.token_span(tokens.start).start..end }
    }

    /// An unrecorded production has no links of its own, and a list has no symbols.
    fn links_and_symbols(self) -> (Option<&'t [Link]>, Option<&'t [Symbol]>) {
        let stored = || self.tree.children_of(self.id.link.index());
        match self.kind() {
            NodeKind::Token(_) => (Some(&[]), None),
            NodeKind::List => (Some(stored()), None),
            NodeKind::Production(production) => {
                let shape = &self.tree.tables.compiled().shapes.of[production];
                (shape.is_recorded.then(stored), Some(&shape.children))
            }
        }
    }

    fn child_of(self, links: Option<&[Link]>, symbols: Option<&[Symbol]>, index: usize) -> Self {
        let link = links.map_or(self.id.link, |links| links[index]);
        let symbol = symbols.map_or(self.id.symbol, |symbols| symbols[index]);
        self.tree.node(NodeId { link, symbol })
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?}@{:?}", self.kind(), self.span())
    }
}

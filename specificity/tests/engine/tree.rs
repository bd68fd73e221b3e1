//! What both parsers' results are compared as. It holds names, so it outlives a shuffle of ids.

use std::ops::Range;

use metafront_specificity::{Grammar, Node, NodeKind, Parser};

use crate::notation;

/// An accepted text: its tree, and where each token lies, literals too.
#[derive(Debug, PartialEq)]
pub(crate) struct Reading {
    pub(crate) tree: Tree,
    pub(crate) tokens: Vec<Range<usize>>,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Tree {
    pub(crate) kind: Kind,
    /// A node without tokens has none.
    pub(crate) span: Option<Range<usize>>,
    pub(crate) children: Vec<Tree>,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Kind {
    Production { label: String },
    Token { terminal: String },
    List,
}

/// The engine's reading of `text`, unless it refuses it.
pub(crate) fn read(parser: &mut Parser, grammar: &Grammar, text: &str) -> Option<Reading> {
    Some(copy(&parser.parse(text, notation::start(grammar)).ok()?.into_tree(), grammar))
}

pub(crate) fn copy(tree: &metafront_specificity::Tree, grammar: &Grammar) -> Reading {
    let tokens: Vec<_> = (0..tree.token_count()).map(|index| tree.token_span(index)).collect();
    Reading { tree: Tree::copy(tree.root(), grammar, &tokens), tokens }
}

/// From the start of the first token to the end of the last.
pub(crate) fn span_of(tokens: &[Range<usize>]) -> Option<Range<usize>> {
    Some(tokens.first()?.start..tokens.last()?.end)
}

impl Tree {
    fn copy(node: Node<'_>, grammar: &Grammar, tokens: &[Range<usize>]) -> Self {
        let kind = match node.kind() {
            NodeKind::Production(id) => Kind::Production { label: grammar[id].label.clone() },
            NodeKind::Token(id) => Kind::Token { terminal: notation::terminal_name(grammar, id) },
            NodeKind::List => Kind::List,
        };
        let span = Some(node.span()).filter(|span| !span.is_empty());
        assert_eq!(
            span,
            span_of(&tokens[node.tokens()]).filter(|it| !it.is_empty()),
            "a node spans its tokens"
        );
        let children = node.children().map(|child| Self::copy(child, grammar, tokens)).collect();
        Self { kind, span, children }
    }

    /// On one line, as in `call(f [x y])`.
    pub(crate) fn term(&self, text: &str) -> String {
        let children: Vec<_> = self.children.iter().map(|child| child.term(text)).collect();
        match &self.kind {
            Kind::Production { label } => format!("{label}({})", children.join(" ")),
            Kind::Token { .. } => text[self.span.clone().unwrap_or_default()].to_owned(),
            Kind::List => format!("[{}]", children.join(" ")),
        }
    }
}

//! Evaluates the conditions that look at the input or compare values.

use std::cmp::Ordering;

use metafront_specificity::{Node, NodeKind, Symbol};

use super::frames::{FrameId, elements};
use super::{Datum, Machine};
use crate::emit::allowance::OverLimit;
use crate::rules::pattern::{Path, Pattern};
use crate::syntax::{Comparison, Extent};

impl<'a> Machine<'a> {
    /// Whether `pattern` matches in the part of the frame's node that `path` leads to.
    pub(super) fn test(
        &mut self,
        frame: FrameId,
        path: &Path,
        extent: &Extent<Symbol>,
        pattern: &'a Pattern,
    ) -> Result<bool, OverLimit> {
        let (text, tables) = (self.input.text, self.pass.source.tables());
        let part = path.follow(self.frame(frame).node);
        if let Extent::Whole = extent {
            return Ok(pattern.matches_part(part, text, tables));
        }
        for node in elements(part) {
            self.spend(1)?;
            if match extent {
                Extent::Inside(symbol) => self.contains(node, *symbol, pattern)?,
                _ => pattern.matches(node, text, tables),
            } {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Searches depth first, and remembers the answer for each node that it passes. So the searches
    /// of nested nodes add up to one.
    fn contains(
        &mut self,
        root: Node<'a>,
        symbol: Symbol,
        pattern: &'a Pattern,
    ) -> Result<bool, OverLimit> {
        let (text, tables) = (self.input.text, self.pass.source.tables());
        let key = |node: Node| (std::ptr::from_ref(pattern), node.id());
        // Each node that is open has the number of its children that were searched.
        let mut open = vec![(root, 0)];
        while let Some((node, searched)) = open.pop() {
            self.spend(1)?;
            let known = (searched == 0).then(|| self.contained.get(&key(node)).copied()).flatten();
            let is_match =
                || self.symbol(node) == Some(symbol) && pattern.matches(node, text, tables);
            if known == Some(true) || known.is_none() && searched == 0 && is_match() {
                let around = open.iter().filter(|it| is_fork(it.0));
                self.contained.extend(around.map(|it| (key(it.0), true)));
                return Ok(true);
            } else if known.is_none() && searched < node.children().len() {
                open.extend([(node, searched + 1), (node.child(searched), 0)]);
            } else if is_fork(node) {
                self.contained.insert(key(node), false);
            }
        }
        Ok(false)
    }

    fn symbol(&self, node: Node) -> Option<Symbol> {
        match node.kind() {
            NodeKind::Production(it) => {
                Some(Symbol::Nonterminal(self.pass.source.grammar()[it].nonterminal))
            }
            NodeKind::Token(terminal) => Some(Symbol::Terminal(terminal)),
            NodeKind::List => None,
        }
    }

    /// The two have one sort.
    pub(super) fn compare(
        &mut self,
        left: Datum,
        comparison: Comparison,
        right: Datum,
    ) -> Result<bool, OverLimit> {
        let is_ordering = !matches!(comparison, Comparison::Equal | Comparison::Unequal);
        let order = match (left, right) {
            (Datum::Number(left), Datum::Number(right)) => left.cmp(&right),
            (Datum::Boolean(left), Datum::Boolean(right)) => left.cmp(&right),
            // Long texts need not be spelt out to see that they differ.
            _ if !is_ordering && self.length(left)? != self.length(right)? => Ordering::Less,
            _ => self.characters(left)?.cmp(&self.characters(right)?),
        };
        Ok(match comparison {
            Comparison::Equal => order.is_eq(),
            Comparison::Unequal => order.is_ne(),
            Comparison::Less => order.is_lt(),
            Comparison::AtMost => order.is_le(),
            Comparison::Greater => order.is_gt(),
            Comparison::AtLeast => order.is_ge(),
        })
    }
}

/// Whether it is worth remembering. Most nodes are tokens or links in a chain of unit productions,
/// and the grammar bounds the length of such a chain.
fn is_fork(node: Node) -> bool {
    match node.children().len() {
        0 => false,
        1 => node.child(0).tokens() != node.tokens(),
        _ => true,
    }
}

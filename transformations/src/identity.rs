//! The default transformer on a shared production: the node's own text, with the results for its
//! touched children put in. All that lies between them is copied in runs, and never visited.

use std::ops::Range;

use metafront_specificity::{List, ModeId, Node, NodeKind, NonterminalId, Subtrees, Type};

use crate::input::Input;
use crate::pass::Pass;
use crate::template::Joint;
use crate::value::{Part, Run, Shape, TooLarge, ValueId, Values};

#[derive(Clone, Copy)]
pub(crate) struct Identity<'a, 't> {
    pub(crate) pass: &'a Pass,
    pub(crate) input: Input<'a>,
    /// The subtrees in which a rule fires.
    pub(crate) touched: &'t Subtrees,
}

impl<'a> Identity<'a, '_> {
    /// The touched children of `node` and the touched elements of its lists, in order.
    pub(crate) fn touched_below(
        self,
        node: Node<'a>,
    ) -> impl Iterator<Item = (Node<'a>, NonterminalId)> {
        let grammar = self.pass.source.grammar();
        node.children()
            .filter(move |&child| self.touched.contains(child))
            .flat_map(|child| {
                let elements = (child.kind() == NodeKind::List).then(|| child.children());
                std::iter::once(child).chain(elements.into_iter().flatten())
            })
            .filter_map(move |node| match node.kind() {
                NodeKind::Production(production) if self.touched.contains(node) => {
                    Some((node, grammar[production].nonterminal))
                }
                _ => None,
            })
    }

    /// The value of `node`, given a result for each node that is [`Self::touched_below`] it.
    pub(crate) fn rebuild(
        self,
        node: Node<'a>,
        mode: Option<ModeId>,
        mut results: impl Iterator<Item = ValueId>,
        values: &mut Values<'a>,
    ) -> Result<ValueId, TooLarge> {
        let mut parts = Vec::new();
        let mut copied = node.tokens().start;
        for (child, child_type) in node.children().zip(self.pass.child_types(node)) {
            if !self.touched.contains(child) {
                continue;
            }
            let tokens = child.tokens();
            let (value, separator) = match child_type {
                Type::One(_) => (results.next().expect("a result for each touched node"), None),
                Type::List(list) => {
                    (self.list(child, list, &mut results, values)?, self.pass.separator(list))
                }
            };
            parts.extend(self.copy(Run::new(copied..tokens.start), mode, values));
            parts.push(Part { separator, ..Part::new(value, Joint::before(tokens.start, mode)) });
            copied = tokens.end;
        }
        parts.extend(self.copy(Run::new(copied..node.tokens().end), mode, values));
        values.group(Shape::Node, None, parts)
    }

    fn list(
        self,
        node: Node<'a>,
        list: List,
        results: &mut impl Iterator<Item = ValueId>,
        values: &mut Values<'a>,
    ) -> Result<ValueId, TooLarge> {
        let mut parts = Vec::new();
        let mut copied = 0;
        for (index, element) in node.children().enumerate() {
            if !self.touched.contains(element) {
                continue;
            }
            self.copy_elements(node, copied..index, &mut parts, values);
            copied = index + 1;
            let value = results.next().expect("a result for each touched node");
            parts.push(Part::new(value, Joint::before(element.tokens().start, None)));
        }
        self.copy_elements(node, copied..node.children().len(), &mut parts, values);
        values.group(Shape::List { written: self.pass.separator(list) }, None, parts)
    }

    /// Copies neighbouring elements: the first, the last, and in one run all between them.
    fn copy_elements(
        self,
        list: Node,
        mut elements: Range<usize>,
        parts: &mut Vec<Part<'a>>,
        values: &mut Values,
    ) {
        let mut copy = |run| parts.extend(self.copy(run, None, values));
        let tokens = |index| list.child(index).tokens();
        let Some(first) = elements.next() else { return };
        copy(Run::new(tokens(first)));
        let Some(last) = elements.next_back() else { return };
        if !elements.is_empty() {
            copy(Run::remote(tokens(first + 1).start..tokens(last - 1).end));
        }
        copy(Run::new(tokens(last)));
    }

    fn copy(self, run: Run, mode: Option<ModeId>, values: &mut Values) -> Option<Part<'a>> {
        let first = run.tokens().next()?;
        Some(Part::new(values.copy(run, self.input), Joint::before(first, mode)))
    }
}

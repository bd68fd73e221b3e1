//! Copies a node that has no rule of its own, and whose production the target has too.
//!
//! A subtree is touched if a rule matches somewhere in it. The copy is the node's own text, with
//! the results for its touched children put in. What lies between those is copied as runs of
//! tokens, and is never visited.

use std::ops::Range;

use metafront_specificity::{List, ModeId, Node, NodeKind, NonterminalId, Subtrees, Type};

use crate::emit::allowance::OverLimit;
use crate::emit::input::Input;
use crate::expand::value::{GroupMember, Role, Run, Shape, ValueId, Values};
use crate::rules::pass::Pass;
use crate::rules::template::Joint;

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
    ) -> Result<ValueId, OverLimit> {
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
            parts.extend(self.copy(copied..tokens.start, Role::Tokens, mode, values));
            let joint = Joint::before(tokens.start, mode);
            parts.push(GroupMember {
                separator,
                ..GroupMember::new(value, joint, Role::Surroundings)
            });
            copied = tokens.end;
        }
        parts.extend(self.copy(copied..node.tokens().end, Role::Tokens, mode, values));
        values.group(Shape::Node, None, parts)
    }

    fn list(
        self,
        node: Node<'a>,
        list: List,
        results: &mut impl Iterator<Item = ValueId>,
        values: &mut Values<'a>,
    ) -> Result<ValueId, OverLimit> {
        let mut parts = Vec::new();
        let mut copied = 0;
        for (index, element) in node.children().enumerate() {
            if !self.touched.contains(element) {
                continue;
            }
            self.copy_elements(node, copied..index, &mut parts, values);
            copied = index + 1;
            let value = results.next().expect("a result for each touched node");
            let joint = Joint::before(element.tokens().start, None);
            parts.push(GroupMember::new(value, joint, Role::Surroundings));
        }
        self.copy_elements(node, copied..node.children().len(), &mut parts, values);
        values.group(Shape::List { written: self.pass.separator(list) }, None, parts)
    }

    /// Copies a row of untouched elements. The first and the last may stand next to a result, so they
    /// are parts of their own, which the read-back checks. All between them make one run.
    fn copy_elements(
        self,
        list: Node,
        mut elements: Range<usize>,
        parts: &mut Vec<GroupMember<'a>>,
        values: &mut Values,
    ) {
        let mut copy = |tokens, role| parts.extend(self.copy(tokens, role, None, values));
        let tokens = |index| list.child(index).tokens();
        let Some(first) = elements.next() else { return };
        copy(tokens(first), Role::Surroundings);
        let Some(last) = elements.next_back() else { return };
        if !elements.is_empty() {
            copy(tokens(first + 1).start..tokens(last - 1).end, Role::Tokens);
        }
        copy(tokens(last), Role::Surroundings);
    }

    fn copy(
        self,
        tokens: Range<usize>,
        role: Role,
        mode: Option<ModeId>,
        values: &mut Values,
    ) -> Option<GroupMember<'a>> {
        let joint = Joint::before(tokens.clone().next()?, mode);
        Some(GroupMember::new(values.copy(Run::new(tokens), self.input), joint, role))
    }
}

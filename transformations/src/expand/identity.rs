//! Copies a node that has no rule of its own, and whose production the target has too.
//!
//! A subtree is touched if a rule matches somewhere in it. The copy is the node's own text, with
//! the results for its touched children put in. What lies between those is copied as runs of
//! tokens, and is never visited. A list that something may be lifted to gets its ports here.

use std::ops::Range;

use metafront_specificity::{List, ModeId, Node, NodeKind, NonterminalId, Subtrees, Type};

use crate::emit::allowance::OverLimit;
use crate::emit::input::Input;
use crate::expand::value::{Address, GroupMember, Port, Role, Run, Shape, ValueId, Values};
use crate::rules::pass::Pass;
use crate::rules::template::{Joint, Space};
use crate::syntax::Position;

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
        // What takes the place of which tokens, in order.
        let mut changes = Vec::new();
        let lists = self.pass.hosts.lists_of(node);
        for (index, (child, child_type)) in
            node.children().zip(self.pass.child_types(node)).enumerate()
        {
            let host = lists.iter().find(|it| it.index == index && it.absent.is_none());
            if !self.touched.contains(child) && host.is_none() {
                continue;
            }
            let (value, separator) = match child_type {
                Type::One(_) => (results.next().expect("a result for each touched node"), None),
                Type::List(list) => {
                    let element = host.map(|it| it.element);
                    (
                        self.list(child, list, element, &mut results, values)?,
                        self.pass.separator(list),
                    )
                }
            };
            let joint = Joint::before(child.tokens().start, mode);
            let part =
                GroupMember { separator, ..GroupMember::new(value, joint, Role::Surroundings) };
            changes.push((child.tokens(), part));
        }
        for (list, absent, at) in
            lists.iter().filter_map(|it| Some((it, it.absent.as_ref()?, it.vacancy(node)?)))
        {
            let ports = self.ends(node, Some(list.element), values);
            let nothing = GroupMember::on_own_line(values.token(String::new()));
            let elements = values.between(ports, nothing)?;
            let joint = Joint { mode, space: Space::None, indent: 0 };
            let part = GroupMember::new(values.optional(elements, absent)?, joint, Role::Tokens);
            changes.insert(changes.partition_point(|it| it.0.start < at), (at..at, part));
        }

        let (mut parts, mut copied) = (Vec::new(), node.tokens().start);
        for (tokens, part) in changes {
            parts.extend(self.copy(copied..tokens.start, Role::Tokens, mode, values));
            parts.push(part);
            copied = tokens.end;
        }
        parts.extend(self.copy(copied..node.tokens().end, Role::Tokens, mode, values));
        values.group(Shape::Node, None, parts)
    }

    /// `lifted` is the list's element, if something may be lifted to it.
    fn list(
        self,
        node: Node<'a>,
        list: List,
        lifted: Option<NonterminalId>,
        results: &mut impl Iterator<Item = ValueId>,
        values: &mut Values<'a>,
    ) -> Result<ValueId, OverLimit> {
        let member = |value, node: Node| {
            GroupMember::new(value, Joint::before(node.tokens().start, None), Role::Surroundings)
        };
        let mut parts = Vec::new();
        let mut copied = 0;
        for (index, element) in node.children().enumerate() {
            if !self.touched.contains(element) {
                continue;
            }
            self.copy_elements(node, copied..index, &mut parts, values);
            copied = index + 1;
            let value = results.next().expect("a result for each touched node");
            let before = self.port(element, lifted, Position::Before, values);
            parts.push(member(values.between([before, None], member(value, element))?, element));
        }
        self.copy_elements(node, copied..node.children().len(), &mut parts, values);
        let elements =
            values.group(Shape::List { written: self.pass.separator(list) }, None, parts)?;
        let ends = self.ends(node, lifted, values);
        values.between(ends, member(elements, node))
    }

    fn ends(
        self,
        list: Node,
        lifted: Option<NonterminalId>,
        values: &mut Values,
    ) -> [Option<ValueId>; 2] {
        [Position::First, Position::Last].map(|it| self.port(list, lifted, it, values))
    }

    fn port(
        self,
        node: Node,
        lifted: Option<NonterminalId>,
        position: Position,
        values: &mut Values,
    ) -> Option<ValueId> {
        let element = lifted.filter(|&it| self.pass.hosts.receive(it, position))?;
        let address = Address { node: node.id(), element, position };
        Some(values.new_port(Port { address, is_exact: true }))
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

//! Keeps room in the lists of an output for the elements that rules lift there.
//!
//! A list is often built before all that is lifted to it is known. So it gets *ports*: empty values
//! that are filled when evaluation is over. The groups above the ports are then *settled*, which
//! gives them their final sizes and takes out what has stayed empty.

use metafront_specificity::{NodeId, NonterminalId};
use rustc_hash::FxHashSet;

use super::{Group, GroupMember, Role, Shape, Size, Value, ValueId, Values};
use crate::emit::allowance::OverLimit;
use crate::rules::hosts::AbsentList;
use crate::rules::template::{Joint, Space};
use crate::syntax::Position;

const BLANK: Joint = Joint { mode: None, space: Space::Blank, indent: 0 };

/// A place in a list of the input.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Address {
    /// The list, or for [`Position::Before`] its element.
    pub(crate) node: NodeId,
    /// What the list holds, as a nonterminal of the target.
    pub(crate) element: NonterminalId,
    pub(crate) position: Position,
}

/// Where an address has come to in the output. A list that is repeated has several.
#[derive(Clone, Copy)]
pub(crate) struct Port {
    pub(crate) address: Address,
    /// Whether this is the list itself. If not, it is something that a rule has made of the list.
    pub(crate) is_exact: bool,
}

pub(crate) enum Unsettled {
    OverLimit(OverLimit),
    /// What was lifted to this address holds that address.
    Circular(Address),
}

impl<'p> Values<'p> {
    pub(crate) fn new_port(&mut self, port: Port) -> ValueId {
        let group = Group { parts: 0..0, shape: Shape::List { written: None }, origin: None };
        let value = self.push(Value::Group(group), Size { bytes: 0, parts: 1, has_ports: true });
        self.ports.insert(value, port);
        value
    }

    pub(crate) fn port(&self, value: ValueId) -> Option<Port> {
        self.ports.get(&value).copied()
    }

    /// A list of `inner` between two ports. Without either, it is `inner` itself.
    pub(crate) fn between(
        &mut self,
        [front, back]: [Option<ValueId>; 2],
        mut inner: GroupMember<'p>,
    ) -> Result<ValueId, OverLimit> {
        if front.or(back).is_none() {
            return Ok(inner.value);
        }
        if front.is_some() {
            // The input may have no space before it, where it is the first of its list.
            let alone = self.group(Shape::List { written: None }, None, [inner])?;
            inner = GroupMember::new(alone, BLANK, Role::Tokens);
        }
        let [front, back] = [front, back].map(|port| port.map(GroupMember::on_own_line));
        self.group(
            Shape::List { written: None },
            None,
            [front, Some(inner), back].into_iter().flatten(),
        )
    }

    /// A value that has `list` between the literals that its production has around it, and is empty
    /// if the list stays so.
    pub(crate) fn optional(
        &mut self,
        list: ValueId,
        absent: &'p AbsentList,
    ) -> Result<ValueId, OverLimit> {
        let mut literal =
            |text: &String| GroupMember::new(self.token(text.clone()), BLANK, Role::Tokens);
        let [opening, closing] = [&absent.opening, &absent.closing]
            .map(|it| Vec::from_iter(it.iter().map(&mut literal)));
        let list = GroupMember {
            separator: absent.separator.as_deref(),
            ..GroupMember::on_own_line(list)
        };
        let whole = self.group(Shape::Node, None, [opening, vec![list], closing].concat())?;
        self.optional.insert(whole, list.value);
        self.values[whole.0 as usize].1.bytes = 0;
        Ok(whole)
    }

    pub(crate) fn fill_port(&mut self, port: ValueId, content: GroupMember<'p>) {
        self.parts.push(content);
        let end = self.parts.len() as u32;
        self.group_mut(port).parts = end - 1..end;
    }

    /// Settles all that `root` holds. Values nest as deeply as the input, so this keeps its own stack.
    pub(crate) fn settle(&mut self, root: ValueId) -> Result<(), Unsettled> {
        // Each group that is open has the number of its parts that were looked at.
        let mut open = Vec::from_iter(self.size(root).has_ports.then_some((root, 0)));
        let mut entered = FxHashSet::default();
        while let Some((group, passed)) = open.pop() {
            let Some(&GroupMember { value, .. }) = self.parts_of(group).get(passed) else {
                self.close(group).map_err(Unsettled::OverLimit)?;
                continue;
            };
            open.push((group, passed + 1));
            if !self.size(value).has_ports {
                continue;
            } else if !entered.insert(value) {
                let port = open.iter().rev().find_map(|&(it, _)| self.port(it));
                return Err(Unsettled::Circular(
                    port.expect("only a port closes a circle").address,
                ));
            }
            open.push((value, 0));
        }
        Ok(())
    }

    /// Settles a group whose parts are settled.
    fn close(&mut self, group: ValueId) -> Result<(), OverLimit> {
        let (parts, mut size) = (self.group_mut(group).parts.clone(), Size::OF_GROUP);
        let is_left_out = self.optional.get(&group).is_some_and(|&list| self.size(list).bytes == 0);
        let mut end = parts.start;
        for index in parts.filter(|_| !is_left_out) {
            let part = self.parts[index as usize];
            if size.include(self.size(part.value)) {
                self.parts[end as usize] = part;
                end += 1;
            }
        }
        self.group_mut(group).parts.end = end;
        self.values[group.0 as usize].1 = self.allowed(size)?;
        Ok(())
    }

    fn group_mut(&mut self, value: ValueId) -> &mut Group<'p> {
        let (Value::Group(group), _) = &mut self.values[value.0 as usize] else {
            unreachable!("only groups have ports")
        };
        group
    }
}

//! Puts lifted elements into the ports of the output, and refuses to lose any.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::checks::Fault;
use super::super::{Cause, Machine};
use super::Parcel;
use crate::emit::allowance::OverLimit;
use crate::expand::value::{Address, GroupMember, Origin, Role, Shape, Unsettled, ValueId};
use crate::syntax::Position;

/// The parcels of each address, in the order in which they arrive.
type Mail<'p, 'a> = FxHashMap<Address, Vec<&'p Parcel<'a>>>;

impl<'a> Machine<'a> {
    pub(in super::super) fn deliver(&mut self, output: ValueId) -> Result<(), Cause> {
        let mut parcels = std::mem::take(&mut self.lifts.parcels);
        // Of nodes that end together, the inner comes first. The sort is stable, and so keeps the steps.
        parcels.sort_by_cached_key(|parcel| {
            let node = self.frame(parcel.sender).node;
            (node.tokens().end, Reverse(self.ancestry.of(node)), self.rule(parcel.sender).turn)
        });
        self.drop_repeats(&mut parcels)?;
        let mut mail = Mail::default();
        parcels.iter().for_each(|it| mail.entry(it.address).or_default().push(it));

        let ports = self.ports_in(output, &mail)?;
        for (address, parcels) in &mail {
            let Some(ports) = ports.get(address) else {
                parcels.iter().for_each(|it| self.refuse(it, Fault::ListDropped(address.element)));
                continue;
            };
            let content = self.content(*address, parcels)?;
            ports.iter().for_each(|&port| self.values.fill_port(port, content));
        }
        match self.values.settle(output) {
            Ok(()) => {}
            Err(Unsettled::OverLimit(limit)) => return Err(limit.into()),
            Err(Unsettled::Circular(address)) => {
                self.refuse(mail[&address][0], Fault::HoldsItsList)
            }
        }
        Ok(())
    }

    fn refuse(&mut self, parcel: &Parcel, fault: Fault) {
        self.find(parcel.sender, self.frame(parcel.sender).node.tokens(), fault);
    }

    /// The ports to fill for each address: every exact one in the output, or else its first other one.
    fn ports_in(
        &mut self,
        output: ValueId,
        mail: &Mail,
    ) -> Result<FxHashMap<Address, Vec<ValueId>>, OverLimit> {
        let (mut exact, mut others) = (FxHashMap::<_, Vec<_>>::default(), FxHashMap::default());
        let (mut waiting, mut seen) = (vec![output], FxHashSet::default());
        while let Some(value) = waiting.pop() {
            if !self.values.size(value).has_ports || !seen.insert(value) {
                continue;
            }
            self.spend(1)?;
            waiting.extend(self.values.parts_of(value).iter().rev().map(|it| it.value));
            let Some(port) = self.values.port(value) else { continue };
            let Some(parcels) = mail.get(&port.address) else { continue };
            others.entry(port.address).or_insert_with(|| {
                waiting.extend(parcels.iter().rev().map(|it| it.value));
                vec![value]
            });
            if port.is_exact {
                exact.entry(port.address).or_default().push(value);
            }
        }
        others.extend(exact);
        Ok(others)
    }

    /// What the ports of `address` are filled with.
    fn content(
        &mut self,
        address: Address,
        parcels: &[&Parcel],
    ) -> Result<GroupMember<'a>, OverLimit> {
        let node = self.input.tree.node(address.node);
        // What goes before an element starts on that element's line.
        let anchor =
            self.origin(parcels[0].sender).filter(|_| address.position == Position::Before);
        let token = node.tokens().start as u32;
        let anchor = anchor.map(|it| Origin { token, end: token, ..it });
        let elements = parcels.iter().map(|it| GroupMember::on_own_line(it.value));
        let list = self.values.group(Shape::List { written: None }, anchor, elements)?;
        Ok(GroupMember { role: Role::Lifted, ..GroupMember::on_own_line(list) })
    }
}

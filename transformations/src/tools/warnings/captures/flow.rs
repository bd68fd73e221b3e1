//! Follows values from rule to rule, to learn what can fill each gap: the user's code, or the names
//! of another template.
//!
//! It is a dataflow analysis with one value for each slot, parameter and result. These only grow,
//! so it goes over the rules until none does.

use std::collections::BTreeMap;

use metafront_specificity::{Symbol, budget};
use rustc_hash::FxHashMap;

use super::roles::Roles;
use super::scopes::{Findings, Outside, Templates};
use crate::rules::pass::{Gathering, Pass, RuleId, Slot, SlotId, TransformerId, Visit};

/// Something that has a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder {
    Slot(RuleId, SlotId),
    Parameter(TransformerId, usize),
    Result(TransformerId, usize),
}

struct Flow<'f> {
    pass: &'f Pass,
    templates: &'f Templates<'f>,
    roles: &'f Roles,
    values: FxHashMap<Holder, Outside>,
    has_grown: bool,
    findings: Findings,
}

/// What becomes of the names of one kind in the templates of `pass`.
pub(super) fn follow(pass: &Pass, templates: &Templates, roles: &Roles) -> Findings {
    let mut owners = BTreeMap::new();
    for (owner, transformer) in (0..).map(TransformerId).zip(&pass.transformers) {
        owners.extend(transformer.rules.values().flatten().map(|&rule| (rule, owner)));
    }
    let (values, findings) = Default::default();
    let mut flow = Flow { pass, templates, roles, values, has_grown: false, findings };
    flow.settle(&owners);
    // A use seems free until its declaration has arrived. So for a fix, uses are followed again.
    if flow.findings.captures().next().is_some() {
        flow.values.values_mut().for_each(|it| it.used.clear());
        flow.settle(&owners);
    }
    flow.findings
}

impl Flow<'_> {
    /// `owners` has the transformer of each rule.
    fn settle(&mut self, owners: &BTreeMap<RuleId, TransformerId>) {
        (self.findings, self.has_grown) = (Findings::default(), true);
        while std::mem::take(&mut self.has_grown) {
            owners.iter().for_each(|(&rule, &owner)| self.rule(rule, owner));
        }
        let output = self.value(Holder::Result(self.pass.entry, 0));
        self.findings.placed.extend(output.declared);
    }

    fn rule(&mut self, id: RuleId, owner: TransformerId) {
        let rule = &self.pass[id];
        for slot in (0..rule.slots.len() as u32).map(SlotId) {
            let value = self.slot(id, owner, slot);
            self.add(Holder::Slot(id, slot), &value);
        }
        self.lifts(id);
        for (index, &result) in rule.results.iter().enumerate() {
            let value = self.value(Holder::Slot(id, result));
            if self.pass[owner].identity.is_some() {
                self.findings.left_behind.add(&value);
            } else {
                self.add(Holder::Result(owner, index), &value);
            }
        }
    }

    /// A lifted member is meant to be seen. Any other declaration is left in the user's code, where
    /// all that its rule writes can use it.
    fn lifts(&mut self, id: RuleId) {
        let rule = &self.pass[id];
        let mut lifted = Outside::default();
        for lift in &rule.lifts {
            let mut value = self.value(Holder::Slot(id, lift.value));
            if self.roles.is_member(Symbol::Nonterminal(lift.element)) {
                value.declared.clear();
            }
            lifted.add(&value);
        }
        self.findings.left_behind.add(&lifted);
        for &name in &lifted.declared {
            let results = rule.results.iter().map(|&it| self.value(Holder::Slot(id, it)));
            let spelling = self.templates.spelling(name);
            for &used in results.collect::<Outside>().used.union(&lifted.used) {
                if self.templates.spelling(used) == spelling {
                    self.findings.link(name, used);
                }
            }
        }
    }

    fn slot(&mut self, id: RuleId, owner: TransformerId, slot: SlotId) -> Outside {
        let rule = &self.pass[id];
        let of = |slot: &SlotId| self.value(Holder::Slot(id, *slot));
        match &rule[slot] {
            Slot::Comment | Slot::Fresh(_) | Slot::Text(_) | Slot::Number(_) => Outside::default(),
            Slot::Boolean(_) | Slot::Test(..) | Slot::Among { .. } => Outside::default(),
            Slot::If { then, otherwise, .. } => [then, otherwise].into_iter().map(of).collect(),
            &Slot::Enclosing(transformer, index) => self.value(Holder::Result(transformer, index)),
            Slot::Tokens(..) | Slot::Spelling(_) | Slot::Written(..) => {
                Outside { is_users_token: true, ..Outside::default() }
            }
            &Slot::Parameter(index) => self.value(Holder::Parameter(owner, index)),
            Slot::Same(other) => of(other),
            Slot::Apply(_, parts) => parts.iter().map(of).collect(),
            Slot::Template(template) => {
                let gaps = Vec::from_iter(template.gaps.iter().map(of));
                let (written, findings) = (&template.written, &mut self.findings);
                self.templates.resolve((id, slot), written, &gaps, self.roles, findings)
            }
            Slot::Visit(visit) => {
                self.pass_arguments(id, visit);
                Outside::default()
            }
            &Slot::Result(visit, index) => {
                let Visit { transformer, arguments, is_list, .. } = rule.visit(visit);
                let called = &self.pass[*transformer];
                let mut value = self.value(Holder::Result(*transformer, index));
                value.has_users_code |= called.identity.is_some();
                if let (Gathering::Thread(parameter), true) = (called.gatherings[index], is_list) {
                    value.add(&of(&arguments[parameter]));
                }
                value
            }
        }
    }

    fn pass_arguments(&mut self, rule: RuleId, visit: &Visit) {
        for (index, &argument) in visit.arguments.iter().enumerate() {
            let mut value = self.value(Holder::Slot(rule, argument));
            if let (Some(result), true) =
                (self.pass[visit.transformer].threads[index], visit.is_list)
            {
                value.add(&self.value(Holder::Result(visit.transformer, result)));
            }
            self.add(Holder::Parameter(visit.transformer, index), &value);
        }
    }

    fn value(&self, holder: Holder) -> Outside {
        let value = self.values.get(&holder).cloned().unwrap_or_default();
        budget::spend(budget::LOOKUP * (1 + value.declared.len() + value.used.len()));
        value
    }

    fn add(&mut self, holder: Holder, more: &Outside) {
        let mut value = self.value(holder);
        value.add(more);
        let old = self.values.entry(holder).or_default();
        self.has_grown |= *old != value;
        *old = value;
    }
}

impl Outside {
    fn add(&mut self, other: &Self) {
        self.declared.extend(&other.declared);
        self.used.extend(&other.used);
        self.has_users_code |= other.has_users_code;
        self.is_users_token |= other.is_users_token;
    }
}

impl FromIterator<Outside> for Outside {
    fn from_iter<I: IntoIterator<Item = Self>>(parts: I) -> Self {
        let mut whole = Self::default();
        parts.into_iter().for_each(|part| whole.add(&part));
        whole
    }
}

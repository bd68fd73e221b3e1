//! Computes head-sets, which are FIRST sets that hold nonterminals as well as terminals.
//!
//! The head-set of a form has every symbol that the form may start with, and an end marker if it
//! may be empty. One candidate is more specific than another if its head-set is a strict subset. An
//! attractor adds what it looks for, whether or not it will succeed; `visible` takes that into
//! account.

use super::graph::postorder;
use super::rules::{Entity, Form, RuleId, RuleKind, Rules};
use crate::budget;
use crate::grammar::TerminalId;
use crate::ids::{Id, IdVec};
use crate::set::Set;

/// A head-set holds terminals under their own numbers, then rules, then the end.
pub(crate) struct Heads {
    terminals: usize,
    /// The head-set of each rule, without the end marker, for which `may_end` stands.
    of_rule: IdVec<RuleId, Set>,
    may_end: IdVec<RuleId, bool>,
    /// Each rule after those that it may start with.
    pub(crate) order: Vec<RuleId>,
}

impl Heads {
    pub(crate) fn new(rules: &Rules, terminals: usize) -> Self {
        let mut may_end = rules.rules.map(|_| false);
        rules.close(&mut may_end, |_| false);
        Set::reserve(rules.rules.len(), terminals + rules.rules.len());
        let own = rules.rules.map(|rule| {
            let itself = (rule.kind != RuleKind::Sought).then(|| terminals + rule.alias.index());
            Set::of(terminals + rules.rules.len() + 1, itself)
        });
        let mut heads = Self { terminals, of_rule: own, may_end, order: Vec::new() };
        let starts_with = |rule| {
            let entities = heads.opening_forms(rules, rule).flat_map(|it| heads.lead(&it.entities));
            entities.filter_map(|&entity| rules.entered(entity)).collect()
        };
        let order = postorder(&rules.rules.ids().map(starts_with).collect());

        // One pass is enough, unless the grammar is left-recursive.
        let mut grown = true;
        while std::mem::take(&mut grown) {
            for &rule in &order {
                let mut set = heads.of_rule[rule].clone();
                for form in heads.opening_forms(rules, rule) {
                    grown |= heads.add_heads(rules, &form.entities, &mut set);
                }
                heads.of_rule[rule] = set;
            }
        }
        Self { order, ..heads }
    }

    /// The forms in which a rule's first token may lie.
    pub(crate) fn opening_forms<'r>(
        &self,
        rules: &'r Rules,
        rule: RuleId,
    ) -> impl Iterator<Item = &'r Form> + use<'r> {
        let may_end = self.may_end[rule];
        rules.forms_of(rule).filter(move |form| !form.is_tail || may_end)
    }

    /// The entities of a form in which its first token may lie.
    pub(crate) fn lead<'e>(&self, entities: &'e [Entity]) -> &'e [Entity] {
        let firm = entities.iter().position(|entity| !self.may_end(std::slice::from_ref(entity)));
        budget::spend(firm.unwrap_or(entities.len()));
        firm.map_or(entities, |firm| &entities[..=firm])
    }

    pub(crate) fn may_end(&self, entities: &[Entity]) -> bool {
        entities.iter().all(|entity| matches!(*entity, Entity::Rule(rule) if self.may_end[rule]))
    }

    /// How many members a head-set can have.
    pub(crate) fn capacity(&self) -> usize {
        self.terminals + self.of_rule.len() + 1
    }

    pub(crate) fn head_set(&self, rules: &Rules, entities: &[Entity]) -> Set {
        let end = self.terminals + self.of_rule.len();
        let mut set = Set::of(end + 1, self.may_end(entities).then_some(end));
        self.add_heads(rules, entities, &mut set);
        set
    }

    pub(crate) fn terminals_in(&self, head_set: &Set) -> impl Iterator<Item = TerminalId> {
        head_set.iter().take_while(|&member| member < self.terminals).map(TerminalId::new)
    }

    /// The member of a head-set that stands for `rule`.
    pub(crate) fn member(&self, rules: &Rules, rule: RuleId) -> usize {
        self.terminals + rules.rules[rule].alias.index()
    }

    fn add_heads(&self, rules: &Rules, entities: &[Entity], set: &mut Set) -> bool {
        let mut grown = false;
        for &entity in self.lead(entities) {
            if let Entity::Terminal(terminal) = entity {
                grown |= !set.contains(terminal.index());
                set.insert(terminal.index());
            } else if let Some(rule) = rules.entered(entity) {
                grown |= set.include(&self.of_rule[rule]);
            }
        }
        grown
    }
}

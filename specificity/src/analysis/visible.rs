//! Guarded head-sets: which attractors must succeed for a form to see a terminal, and the same for
//! the literals that can follow a rule, which are its implicit traps.

use std::collections::BTreeMap;

use super::Analysis;
use super::rules::{AttractorId, Entity, Form, RuleId, RuleKind};
use crate::grammar::{List, Repetition, Symbol, TerminalId};
use crate::ids::{Id, IdVec};
use crate::limits::{Limits, TooLarge};
use crate::set::Set;

/// Ways to reach a terminal. A way is open if all its attractors succeed. None contains another.
pub(crate) type Guard = Vec<Vec<AttractorId>>;

/// How many states' worth of the limit one way of a guard takes.
const STATES_PER_WAY: usize = 100;

#[derive(Clone)]
pub(crate) struct Visible {
    always: Set,
    guarded: BTreeMap<TerminalId, Guard>,
}

impl Visible {
    fn nothing(terminals: usize) -> Self {
        Self { always: Set::with_capacity(terminals), guarded: BTreeMap::new() }
    }

    /// The ways to `terminal`: none if it is never visible, and an empty one if it always is.
    pub(crate) fn guard(&self, terminal: TerminalId) -> &[Vec<AttractorId>] {
        const OPEN: &[Vec<AttractorId>] = &[Vec::new()];
        if self.always.contains(terminal.index()) {
            return OPEN;
        }
        self.guarded.get(&terminal).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn terminals(&self) -> impl Iterator<Item = TerminalId> {
        self.always.iter().map(TerminalId::new).chain(self.guarded.keys().copied())
    }

    /// Adds what `other` sees, and says whether anything was new.
    fn include(&mut self, other: &Self) -> bool {
        let mut grown = self.always.include(&other.always);
        self.guarded.retain(|terminal, _| !self.always.contains(terminal.index()));
        for (&terminal, ways) in &other.guarded {
            grown = ways.iter().fold(grown, |grown, way| self.add_way(terminal, way) | grown);
        }
        grown
    }

    fn add_way(&mut self, terminal: TerminalId, way: &[AttractorId]) -> bool {
        let asks_all_of = |large: &[_], small: &[_]| small.iter().all(|it| large.contains(it));
        if self.guard(terminal).iter().any(|known| asks_all_of(way, known)) {
            return false;
        }
        let ways = self.guarded.entry(terminal).or_default();
        ways.retain(|known| !asks_all_of(known, way));
        ways.push(way.to_vec());
        true
    }

    fn retain(&mut self, terminals: &Set) {
        self.always.retain(terminals);
        self.guarded.retain(|terminal, _| terminals.contains(terminal.index()));
    }

    fn check_size(&self, limits: Limits) -> Result<(), TooLarge> {
        let ways = self.guarded.values().map(Vec::len).max().unwrap_or(0);
        limits.allow_states(ways.saturating_sub(STATES_PER_WAY) * STATES_PER_WAY)
    }
}

/// What each rule sees. Only a grammar without left recursion has this.
pub(crate) struct Sight<'a> {
    analysis: &'a Analysis<'a>,
    of_rule: IdVec<RuleId, Visible>,
}

impl<'a> Sight<'a> {
    pub(crate) fn new(analysis: &'a Analysis<'a>, limits: Limits) -> Result<Self, TooLarge> {
        let Analysis { grammar, rules, heads, .. } = analysis;
        let nothing = Visible::nothing(grammar.terminals.len());
        let mut sight = Self { analysis, of_rule: rules.rules.map(|_| nothing.clone()) };
        for &rule in &heads.order {
            let mut visible = nothing.clone();
            for form in heads.opening_forms(rules, rule) {
                visible.include(&sight.of(&form.entities));
                visible.check_size(limits)?;
            }
            sight.of_rule[rule] = visible;
        }
        Ok(sight)
    }

    pub(crate) fn of(&self, entities: &[Entity]) -> Visible {
        let mut visible = Visible::nothing(self.analysis.grammar.terminals.len());
        for &entity in self.analysis.heads.lead(entities) {
            match entity {
                Entity::Terminal(terminal) => {
                    visible.always.insert(terminal.index());
                    visible.guarded.remove(&terminal);
                }
                Entity::Rule(rule) => _ = visible.include(&self.of_rule[rule]),
                Entity::Attractor(attractor) => {
                    let sought = &self.of_rule[self.analysis.rules.looks[attractor].sought];
                    for terminal in sought.terminals() {
                        for way in sought.guard(terminal) {
                            visible.add_way(terminal, &[&[attractor], &way[..]].concat());
                        }
                    }
                }
            }
        }
        visible
    }

    /// The literals that can follow each rule, under the rule's alias.
    pub(crate) fn traps(&self, limits: Limits) -> Result<IdVec<RuleId, Visible>, TooLarge> {
        let Analysis { grammar, rules, heads, literals, .. } = self.analysis;
        let alias = |rule: RuleId| rules.rules[rule].alias;
        let mut traps = rules.rules.map(|_| Visible::nothing(grammar.terminals.len()));
        let mut heirs = rules.rules.map(|_| Vec::new());
        for Form { rule: owner, is_tail, entities, .. } in rules.forms.values() {
            let grown = is_tail.then_some((*owner, &entities[..]));
            let called = entities.iter().enumerate().filter_map(|(index, entity)| match *entity {
                Entity::Rule(rule) => Some((rule, &entities[index + 1..])),
                _ => None,
            });
            for (rule, rest) in grown.into_iter().chain(called) {
                traps[alias(rule)].include(&self.of(rest));
                if heads.may_end(rest) {
                    heirs[alias(*owner)].push(alias(rule));
                }
            }
        }
        for rule in rules.rules.values() {
            // An element ends before a separator even if the list will leave that one unread.
            if let RuleKind::List(List { element, separator: Some(separator), repetition }) =
                rule.kind
                && let (Symbol::Nonterminal(element), Repetition::Plus) = (element, repetition)
            {
                traps[element.into()].include(&self.of(&[Entity::Terminal(separator)]));
            }
        }

        rules.rules.ids().for_each(|rule| traps[rule].retain(literals));
        let mut changed = heads.order.clone();
        while let Some(rule) = changed.pop() {
            let inherited = traps[rule].clone();
            inherited.check_size(limits)?;
            changed.extend(heirs[rule].iter().filter(|&&heir| traps[heir].include(&inherited)));
        }
        Ok(traps)
    }
}

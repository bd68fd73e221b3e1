//! Finds which terminals a form can start with, and which attractors must succeed for that.
//!
//! A terminal behind an attractor is visible only where the attractor succeeds, which lets an
//! extension add a keyword without reserving it. That condition is the terminal's *guard*, a
//! formula over attractors in disjunctive normal form. The same analysis gives a rule's traps,
//! which are the literals of its FOLLOW set.

use std::collections::BTreeMap;

use super::Analysis;
use super::rules::{AttractorId, Entity, Form, RuleId, RuleKind};
use crate::budget;
use crate::grammar::{List, ModeId, Repetition, Symbol, TerminalId};
use crate::ids::{Id, IdVec};

use crate::set::Set;

/// The ways in which a terminal can become visible. A way is a set of attractors, and is open if
/// all of them succeed. No way is a subset of another.
pub(crate) type Guard = Vec<Vec<AttractorId>>;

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
        if grown {
            budget::spend(2 * self.guarded.len());
            self.guarded.retain(|terminal, _| !self.always.contains(terminal.index()));
        }
        for (&terminal, ways) in &other.guarded {
            if self.guard(terminal).is_empty() {
                // These ways have been compared with each other already.
                budget::spend(3 * budget::LOOKUP * ways.len());
                self.guarded.insert(terminal, ways.clone());
                grown = true;
            } else {
                grown = ways.iter().fold(grown, |grown, way| self.add_way(terminal, way) | grown);
            }
        }
        grown
    }

    /// As [`Self::include`], but charges the budget for the memory that is gained.
    fn inherit(&mut self, other: &Self) -> bool {
        let before = self.bytes();
        let grown = self.include(other);
        budget::spend(before / 64);
        budget::keep(self.bytes().saturating_sub(before));
        grown
    }

    fn add_way(&mut self, terminal: TerminalId, way: &[AttractorId]) -> bool {
        budget::spend(3 * budget::LOOKUP);
        let asks_all_of = |large: &[_], small: &[_]| {
            small.iter().all(|it| {
                budget::spend(1 + large.len() / 8);
                large.contains(it)
            })
        };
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

    /// The memory of its guards.
    pub(crate) fn bytes(&self) -> usize {
        let ways = self.guarded.values().flatten();
        ways.map(|way| 2 * size_of_val(way) + size_of_val(&way[..])).sum()
    }
}

/// The terminals that are visible at the start of each rule. The grammar must have no left
/// recursion.
pub(crate) struct Sight<'a> {
    analysis: &'a Analysis<'a>,
    of_rule: IdVec<RuleId, Visible>,
    /// Groups of terminals. All terminals that match at any one offset are together in some group.
    neighbours: Vec<Set>,
}

impl<'a> Sight<'a> {
    /// `shorter` has, for each class of each mode, the terminals that may match less.
    pub(crate) fn new(analysis: &'a Analysis<'a>, shorter: &IdVec<ModeId, Vec<Set>>) -> Self {
        let Analysis { grammar, rules, heads, .. } = analysis;
        // One set for what each rule sees, and one for its traps.
        Set::reserve(2 * rules.rules.len(), grammar.terminals.len());
        let nothing = Visible::nothing(grammar.terminals.len());
        let (of_rule, neighbours) =
            (rules.rules.map(|_| nothing.clone()), neighbours(analysis, shorter));
        let mut sight = Self { analysis, of_rule, neighbours };
        for &rule in &heads.order {
            let mut visible = nothing.clone();
            for form in heads.opening_forms(rules, rule) {
                budget::focus(form.places[0]);
                visible.include(&sight.of(&form.entities));
            }
            budget::keep(visible.bytes());
            sight.of_rule[rule] = visible;
        }
        sight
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
                    let rule = self.analysis.rules.looks[attractor].sought;
                    let sought = &self.of_rule[rule];

                    for terminal in sought.terminals() {
                        match sought.guard(terminal) {
                            // Asking again would multiply the ways at each level of attractors.
                            [_, _, ..] if self.success_opens(rule, terminal) => {
                                _ = visible.add_way(terminal, &[attractor])
                            }
                            ways => {
                                for way in ways {
                                    visible.add_way(terminal, &[&[attractor], &way[..]].concat());
                                }
                            }
                        }
                    }
                }
            }
        }
        visible
    }

    /// Whether the guard of `terminal` in `sought` is open wherever that terminal comes next, and an
    /// attractor for `sought` succeeds. It has then read some token, whose guard may be the same.
    fn success_opens(&self, sought: RuleId, terminal: TerminalId) -> bool {
        let visible = &self.of_rule[sought];
        let guard = visible.guard(terminal);
        let is_alike = |other: usize| {
            budget::spend(budget::LOOKUP + guard.len());
            let other = visible.guard(TerminalId::new(other));
            other.is_empty() || other == guard
        };
        budget::spend(self.neighbours.len());
        let beside = self.neighbours.iter().filter(|set| set.contains(terminal.index()));
        !self.analysis.heads.may_end(&[Entity::Rule(sought)])
            && beside.flat_map(Set::iter).all(is_alike)
    }

    /// The literals that can follow each rule, under the rule's alias.
    pub(crate) fn traps(&self) -> IdVec<RuleId, Visible> {
        let Analysis { grammar, rules, heads, literals, .. } = self.analysis;
        let alias = |rule: RuleId| rules.rules[rule].alias;
        let mut traps = rules.rules.map(|_| Visible::nothing(grammar.terminals.len()));
        let mut heirs = rules.rules.map(|_| Vec::new());
        for Form { rule: owner, is_tail, entities, places, .. } in rules.forms.values() {
            budget::focus(places[0]);
            let grown = is_tail.then_some((*owner, &entities[..]));
            let called = entities.iter().enumerate().filter_map(|(index, entity)| match *entity {
                Entity::Rule(rule) => Some((rule, &entities[index + 1..])),
                _ => None,
            });
            for (rule, rest) in grown.into_iter().chain(called) {
                traps[alias(rule)].inherit(&self.of(rest));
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
            budget::spend(inherited.bytes() / 4);
            changed.extend(heirs[rule].iter().filter(|&&heir| traps[heir].inherit(&inherited)));
        }
        traps
    }
}

/// Each class with the terminals that may match less. Modes skip and scan differently, so among
/// several of them any terminals count as neighbours.
fn neighbours(analysis: &Analysis<'_>, shorter: &IdVec<ModeId, Vec<Set>>) -> Vec<Set> {
    let terminals = analysis.grammar.terminals.len();
    let ([lexicon], [shorter]) =
        (analysis.lexicons.values().as_slice(), shorter.values().as_slice())
    else {
        return vec![Set::of(terminals, 0..terminals)];
    };
    Set::reserve(shorter.len(), terminals);
    let together = |(class, shorter): (&Vec<TerminalId>, &Set)| {
        Set::of(terminals, class.iter().map(|it| it.index()).chain(shorter.iter()))
    };
    lexicon.classes.iter().zip(shorter).map(together).collect()
}

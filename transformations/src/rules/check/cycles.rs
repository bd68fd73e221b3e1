//! Checks that no value of a rule needs itself. A visit may take what it or a later one gives, so
//! this first works out which parameters each result of each transformer can need, in any tree.

use std::collections::{BTreeSet, VecDeque};

use metafront_languages::{Code, Diagnostic};
use metafront_specificity::budget;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Context;
use super::rule::Checked;
use crate::rules::pass::{Gathering, Rule, Slot, SlotId, Transformer, TransformerId, Visit};

struct Needs<'a> {
    transformers: &'a [Transformer],
    /// The parameters that a result of a transformer can need.
    parameters: FxHashMap<(TransformerId, usize), BTreeSet<usize>>,
}

pub(super) fn check(context: &Context, transformers: &[Transformer], rules: &[Checked]) {
    let mut needs = Needs { transformers, parameters: FxHashMap::default() };
    while rules.iter().fold(false, |grown, checked| needs.learn(checked) | grown) {}
    for Checked { rule, labels, .. } in rules {
        let Some(cycle) = labels.iter().find_map(|&(slot, ..)| needs.cycle(rule, slot)) else {
            continue;
        };
        let named: Vec<_> =
            cycle.iter().filter_map(|slot| labels.iter().find(|it| it.0 == *slot)).collect();
        let names: Vec<_> =
            named.iter().chain(&named[..1]).map(|it| format!("`{}`", it.1.text)).collect();
        let at = |index: usize| context.at(rule.site.module, named[index].1.span);
        let message = format!("in `{}`, {} needs itself", rule.name, names[0]);
        let error = Diagnostic::new(Code::BadRule, message).at(at(0), "");
        let others = (1..named.len()).filter(|&index| named[index].1.span != named[0].1.span);
        let error = others.fold(error, |error, index| {
            error.also(at(index), format!("{} needs this", names[index - 1]))
        });
        context.report(error.note(format!("the cycle is {}", names.join(" needs "))));
    }
}

impl Needs<'_> {
    /// Says whether the rule showed a new need.
    fn learn(&mut self, Checked { rule, transformer, .. }: &Checked) -> bool {
        let mut grown = false;
        for index in 0..self.transformers[transformer.0 as usize].gatherings.len() {
            // Which rule gives the result depends on the guards.
            let mut waiting =
                Vec::from_iter(rule.results.get(index).copied().into_iter().chain(rule.guard));
            let mut seen = FxHashSet::default();
            while let Some(slot) = waiting.pop() {
                if let Slot::Parameter(parameter) = rule[slot] {
                    grown |=
                        self.parameters.entry((*transformer, index)).or_default().insert(parameter);
                }
                waiting.extend(self.of_slot(rule, slot).into_iter().filter(|&it| seen.insert(it)));
            }
        }
        grown
    }

    /// A shortest way from `start` back to it.
    fn cycle(&self, rule: &Rule, start: SlotId) -> Option<Vec<SlotId>> {
        let (mut queue, mut came_from) = (VecDeque::from([start]), FxHashMap::default());
        while let Some(slot) = queue.pop_front() {
            for needed in self.of_slot(rule, slot) {
                if needed == start {
                    let back = std::iter::successors(Some(slot), |it| came_from.get(it).copied());
                    return Some(back.collect::<Vec<_>>().into_iter().rev().collect());
                }
                came_from.entry(needed).or_insert_with(|| {
                    queue.push_back(needed);
                    slot
                });
            }
        }
        None
    }

    fn of_slot(&self, rule: &Rule, slot: SlotId) -> Vec<SlotId> {
        budget::spend(3 * budget::LOOKUP);
        let needed = match rule[slot] {
            Slot::Result(visit, result) => self.of_result(rule.visit(visit), result),
            ref other => other.operands(),
        };
        budget::spend(3 * needed.len());
        needed
    }

    /// In a list, a threaded parameter is also a result of the element before.
    fn of_result(&self, visit: &Visit, result: usize) -> Vec<SlotId> {
        let transformer = &self.transformers[visit.transformer.0 as usize];
        let (mut needed, mut results) = (BTreeSet::new(), vec![result]);
        while let Some(result) = results.pop() {
            let own = match transformer.gatherings[result] {
                Gathering::Thread(parameter) if visit.is_list => Some(parameter),
                _ => None,
            };
            let known = self.parameters.get(&(visit.transformer, result)).into_iter().flatten();
            budget::spend(budget::LOOKUP * (1 + known.clone().count()));
            for parameter in known.copied().chain(own).filter(|&it| needed.insert(it)) {
                results.extend(transformer.threads[parameter].filter(|_| visit.is_list));
            }
        }
        needed.into_iter().filter_map(|parameter| visit.arguments.get(parameter).copied()).collect()
    }
}

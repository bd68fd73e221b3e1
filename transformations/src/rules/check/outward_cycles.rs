//! Refuses a result that asks a child for a value, which asks for that same result through `enclosing`.
//!
//! Whether `enclosing` closes a cycle depends on the tree, so in general only the evaluator can tell.
//! This finds the cycles that two written rules are sure to make once they meet: no condition decides
//! whether the values are needed, and no rule in between can answer the question.

use std::collections::BTreeMap;

use metafront_languages::Code;
use metafront_specificity::budget;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Context;
use super::rule::Checked;
use crate::rules::pass::{Rule, Slot, SlotId, Transformer, TransformerId};

/// A transformer, and the index of one of its results.
type Attribute = (TransformerId, usize);

/// What is asked of the enclosing nodes, each with the index of a rule that asks.
type Questions = BTreeMap<Attribute, usize>;

pub(super) fn check(context: &Context, transformers: &[Transformer], rules: &[Checked]) {
    if rules.iter().all(|it| it.rule.outward_calls().next().is_none()) {
        return;
    }
    let (mut questions, mut has_grown) = (FxHashMap::<Attribute, Questions>::default(), true);
    while std::mem::take(&mut has_grown) {
        for (asker, Checked { rule, transformer, .. }) in rules.iter().enumerate() {
            for (index, &result) in rule.results.iter().enumerate().filter(|_| rule.guard.is_none())
            {
                let (own, mut passed_on) = ((*transformer, index), Questions::new());
                for slot in surely_needed(rule, result) {
                    match rule[slot] {
                        Slot::Enclosing(asked, index) => {
                            _ = passed_on.insert((asked, index), asker)
                        }
                        Slot::Result(visit, index) => {
                            let inner = questions.get(&(rule.visit(visit).transformer, index));
                            for (&asked, &inner) in inner.into_iter().flatten() {
                                match first_answer(rule, &transformers[asked.0.0 as usize], rules) {
                                    None => _ = passed_on.insert(asked, inner),
                                    Some(0) if asked == own => {
                                        return report(context, rule, &rules[inner].rule);
                                    }
                                    Some(_) => {}
                                }
                            }
                        }
                        _ => {}
                    }
                }
                let known = questions.entry(own).or_default();
                has_grown |= passed_on.keys().any(|it| !known.contains_key(it));
                known.extend(passed_on);
            }
        }
    }
}

/// The innermost production of the pattern of `rule` for which `asked` has a written rule. The root
/// is 0.
fn first_answer(rule: &Rule, asked: &Transformer, rules: &[Checked]) -> Option<usize> {
    let productions = rule.pattern.productions();
    budget::spend(budget::LOOKUP * productions.len());
    if productions.is_empty() {
        // A catch-all may stand at any node.
        return Some(usize::MAX);
    }
    productions.iter().rposition(|production| {
        let mut candidates = asked.rules.get(production).into_iter().flatten();
        candidates.any(|it| rules[it.0 as usize].rule.is_written)
    })
}

/// The slots that are computed whenever `start` is.
fn surely_needed(rule: &Rule, start: SlotId) -> Vec<SlotId> {
    let (mut needed, mut seen, mut next) = (vec![start], FxHashSet::default(), 0);
    while let Some(&slot) = needed.get(next) {
        budget::spend(budget::LOOKUP);
        let operands = match rule[slot] {
            Slot::If { condition, .. } => vec![condition],
            ref other => other.operands(),
        };
        needed.extend(operands.into_iter().filter(|&it| seen.insert(it)));
        next += 1;
    }
    needed
}

fn report(context: &Context, outer: &Rule, inner: &Rule) {
    let message = format!("the result of `{}` needs itself", outer.name);
    let label = format!("it needs `{}`, which asks for it through `enclosing`", inner.name);
    let error = context.error(Code::BadRule, message, outer.site);
    context.report(error.also(context.location(inner.site), label));
}

//! Checks that every parse ends: no token is empty, every loop consumes a token, left recursion is
//! only direct, and every nonterminal derives some text.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Problem;
use crate::analysis::Analysis;
use crate::analysis::graph::{cycles, postorder};
use crate::analysis::rules::{Build, Entity, RuleId, RuleKind, Rules};
use crate::grammar::{Grammar, Item, ItemPlace, List, Symbol, TerminalId, Type};
use crate::ids::IdVec;
use crate::set::Set;

/// What has been reported already, so that no later check reports its consequences.
pub(super) struct Faulty {
    /// The members of head-sets that stand for empty terminals and for rules that can loop.
    pub(super) heads: Set,
    /// Whether following a rule's first entities might never reach a token.
    pub(super) left_recursive: bool,
}

pub(super) fn check(analysis: &Analysis<'_>, problems: &mut Vec<Problem>) -> Faulty {
    let Analysis { grammar, rules, heads, .. } = analysis;
    let mut can_be_empty = rules.rules.map(|_| false);
    rules.close(&mut can_be_empty, |entity| matches!(entity, Entity::Attractor(_)));
    let mut faulty = Set::with_capacity(heads.capacity());

    for (production, written) in grammar.productions.iter() {
        for (index, item) in written.items.iter().enumerate() {
            let place = ItemPlace { production, item: index };
            let (terminals, lists) = contents(item);
            for terminal in terminals.into_iter().filter(|&it| is_empty(grammar, it)) {
                faulty.insert(terminal.index());
                problems.push(Problem::EmptyTerminal { place, terminal });
            }
            if lists.iter().any(|list| has_empty_element(list, &can_be_empty)) {
                problems.push(Problem::EmptyElement { place });
            }
        }
    }
    for form in rules.forms.values() {
        let loops = match (rules.rules[form.rule].kind, form.builds) {
            (RuleKind::List(list), _) => has_empty_element(&list, &can_be_empty),
            (_, Some(Build::Node(production)))
                if form.is_tail && form.entities.iter().all(|&it| passes(it, &can_be_empty)) =>
            {
                problems.push(Problem::EmptyTail { production });
                true
            }
            _ => false,
        };
        if loops {
            faulty.insert(heads.member(rules, form.rule));
        }
    }

    let calls = calls_without_consuming(rules, &can_be_empty);
    let components = cycles(&calls.map(|calls| calls.iter().map(|&(rule, _)| rule).collect()));
    for component in &components {
        component.iter().for_each(|&rule| faulty.insert(heads.member(rules, rule)));
        problems
            .push(Problem::LeftRecursion { cycle: shortest_cycle(rules, &calls, component[0]) });
    }
    report_underivable(rules, problems);
    Faulty { heads: faulty, left_recursive: !components.is_empty() }
}

fn is_empty(grammar: &Grammar, terminal: TerminalId) -> bool {
    grammar[terminal].language.is_empty() || grammar[terminal].language.contains("")
}

fn has_empty_element(list: &List, can_be_empty: &IdVec<RuleId, bool>) -> bool {
    passes(list.element.into(), can_be_empty)
}

/// Whether the parser can get past `entity` without consuming.
fn passes(entity: Entity, can_be_empty: &IdVec<RuleId, bool>) -> bool {
    match entity {
        Entity::Terminal(_) => false,
        Entity::Rule(rule) => can_be_empty[rule],
        Entity::Attractor(_) => true,
    }
}

/// The terminals and lists that are written in `item`.
fn contents(item: &Item) -> (Vec<TerminalId>, Vec<List>) {
    let (mut terminals, mut lists) = (Vec::new(), Vec::new());
    for mentioned in item.mentioned() {
        if let Symbol::Terminal(terminal) = mentioned.symbol() {
            terminals.push(terminal);
        }
        if let Type::List(list) = mentioned {
            terminals.extend(list.separator);
            lists.push(list);
        }
    }
    terminals.sort_unstable();
    terminals.dedup();
    (terminals, lists)
}

type Calls = IdVec<RuleId, Vec<(RuleId, ItemPlace)>>;

fn calls_without_consuming(rules: &Rules, can_be_empty: &IdVec<RuleId, bool>) -> Calls {
    let mut calls = rules.rules.map(|_| Vec::new());
    for form in rules.forms.values().filter(|form| !form.is_tail || can_be_empty[form.rule]) {
        for (&entity, &place) in form.entities.iter().zip(&form.places) {
            calls[form.rule].extend(rules.entered(entity).map(|rule| (rule, place)));
            if !passes(entity, can_be_empty) {
                break;
            }
        }
    }
    rules.rules.ids().for_each(|rule| calls[rule].sort_unstable());
    calls
}

/// The places in written productions along a shortest way from `root` back to it.
fn shortest_cycle(rules: &Rules, calls: &Calls, root: RuleId) -> Vec<ItemPlace> {
    let mut reached_from = FxHashMap::default();
    let mut queue = VecDeque::from([root]);
    while let Some(rule) = queue.pop_front().filter(|_| !reached_from.contains_key(&root)) {
        for &(callee, place) in &calls[rule] {
            reached_from.entry(callee).or_insert_with(|| {
                queue.push_back(callee);
                (rule, place)
            });
        }
    }
    let back = |&(rule, _): &(RuleId, ItemPlace)| (rule != root).then(|| reached_from[&rule]);
    let mut cycle: Vec<_> = std::iter::successors(Some(reached_from[&root]), back)
        .filter(|&(rule, _)| matches!(rules.rules[rule].kind, RuleKind::Nonterminal(_)))
        .map(|(_, place)| place)
        .collect();
    cycle.reverse();
    cycle
}

/// Reports the innermost nonterminal that derives no text, pretends that it does, and looks again.
/// Nonterminals that only depend on it are so left out.
fn report_underivable(rules: &Rules, problems: &mut Vec<Problem>) {
    let mut derives = rules.rules.map(|_| false);
    rules.close(&mut derives, |_| true);
    let lacks = |rule| {
        let seeds = rules.forms_of(rule).filter(|form| !form.is_tail && !derives[rule]);
        let called = seeds.flat_map(|form| &form.entities).filter_map(|entity| match *entity {
            Entity::Rule(rule) if !derives[rule] => Some(rule),
            _ => None,
        });
        let mut called: Vec<_> = called.collect();
        called.sort_unstable();
        called
    };
    for rule in postorder(&rules.rules.ids().map(lacks).collect()) {
        if let (RuleKind::Nonterminal(nonterminal), false) = (rules.rules[rule].kind, derives[rule])
        {
            problems.push(Problem::Underivable { nonterminal });
            derives[rule] = true;
            rules.close(&mut derives, |_| true);
        }
    }
}

//! Checks that every round has one most specific terminal and one most specific candidate.
//!
//! Two terminals that a round can see must be disjoint, or one must contain the other. The same
//! goes for the head-sets of two candidates. This is the LL(1) condition, relaxed to allow subsets.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::Problem;
use super::progress::Faulty;
use crate::analysis::Analysis;
use crate::analysis::rounds::{Candidate, Edge, Round};
use crate::analysis::rules::{Entity, RuleKind};
use crate::budget;
use crate::grammar::{ItemPlace, TerminalId};
use crate::limits::{Limits, TooLarge};
use crate::set::Set;

pub(super) fn check(
    analysis: &Analysis<'_>,
    faulty: &Faulty,
    limits: Limits,
    problems: &mut Vec<Problem>,
) -> Result<(), TooLarge> {
    for round in analysis.rounds.rounds.values().filter(|round| round.candidates.len() > 1) {
        let finished = round.candidates.iter().filter(|candidate| candidate.edge.is_none());
        let mut finished = finished.map(|candidate| analysis.place(candidate).production);
        if let Some(first) = finished.next() {
            problems
                .extend(finished.map(|it| Problem::SameProductions { productions: [first, it] }));
        }
        analysis.focus(round);
        budget::scratch(|| report_clashes(analysis, round, faulty, problems));
        budget::afford(2 * size_of_val(&problems[..]));
    }
    report_overlapping_terminals(analysis, faulty, limits, problems)
}

/// One clash for each two entities that the round cannot choose between.
fn report_clashes(
    analysis: &Analysis<'_>,
    round: &Round,
    faulty: &Faulty,
    problems: &mut Vec<Problem>,
) {
    Set::reserve(round.candidates.len(), analysis.heads.capacity());
    // Candidates that lead with the same entities have one head-set, so the first stands for all.
    let mut leads = FxHashSet::default();
    let rivals: Vec<(&Candidate, Edge, Set)> = (round.candidates.iter())
        .filter(|candidate| leads.insert(analysis.heads.lead(analysis.rest(candidate))))
        .filter_map(|candidate| Some((candidate, candidate.edge?, analysis.head_set(candidate))))
        .filter(|(_, edge, _)| !matches!(edge.entity, Entity::Attractor(_)))
        .filter(|(_, _, head_set)| !head_set.meets(&faulty.heads))
        .collect();
    let mut holders = BTreeMap::<usize, Vec<usize>>::new();
    let mut meeting = BTreeSet::new();
    for (index, (_, edge, head_set)) in rivals.iter().enumerate() {
        for member in head_set.iter() {
            let earlier = holders.entry(member).or_default();
            budget::spend(2 * budget::LOOKUP + earlier.len());
            budget::keep(size_of::<usize>());
            let apart = earlier.iter().filter(|&&other| rivals[other].1 != *edge);
            for &other in apart {
                budget::spend(2 * budget::LOOKUP);
                if meeting.insert((other, index)) {
                    budget::keep(2 * size_of::<(usize, usize)>());
                }
            }
            earlier.push(index);
        }
    }
    let mut reported = FxHashSet::default();
    for (first, second) in meeting {
        let ((first, first_edge, first_set), (second, second_edge, second_set)) =
            (&rivals[first], &rivals[second]);
        let edges = (first_edge.next.min(second_edge.next), first_edge.next.max(second_edge.next));
        if first_set.is_inside(second_set) != second_set.is_inside(first_set) {
            continue;
        }
        let mut shared = analysis.heads.terminals_in(first_set);
        let terminal = shared.find(|terminal| second_set.contains(terminal.index()));
        // Otherwise they meet in a rule that has no first token, which is underivable or empty.
        let both_end = [first, second].iter().all(|it| analysis.heads.may_end(analysis.rest(it)));
        if (terminal.is_some() || both_end) && reported.insert(edges) {
            budget::keep(2 * size_of::<Problem>());
            let places = [analysis.place(first), analysis.place(second)];
            problems.push(Problem::Clash { places, terminal });
        }
    }
}

/// One report for each two terminals, from the round in which they first come together.
fn report_overlapping_terminals(
    analysis: &Analysis<'_>,
    faulty: &Faulty,
    limits: Limits,
    problems: &mut Vec<Problem>,
) -> Result<(), TooLarge> {
    let Analysis { grammar, rules, rounds, lexicons, .. } = analysis;
    let mut overlaps = lexicons.map(|lexicon| lexicon.overlaps());
    for mode in lexicons.ids() {
        overlaps[mode].retain(|pair| pair.iter().all(|it| !faulty.heads.contains(it.index())));
    }
    let mut found = BTreeMap::<[TerminalId; 2], (u8, [ItemPlace; 2])>::new();
    for round in rounds.rounds.values() {
        let rule = &rules.rules[round.rule];
        if overlaps[rule.mode].is_empty() {
            continue;
        }
        analysis.focus(round);
        let leading = leading_entities(analysis, round);
        for &pair in &overlaps[rule.mode] {
            budget::spend(3 * leading.len() + budget::LOOKUP);
            let sees = |set: &Set, side: usize| set.contains(pair[side].index());
            let place = |side| leading.iter().find(|(set, _)| sees(set, side)).map(|it| it.1);
            let (Some(first), Some(second)) = (place(0), place(1)) else { continue };
            let inherited = leading.iter().any(|(set, _)| sees(set, 0) && sees(set, 1));
            let implied = !matches!(rule.kind, RuleKind::Nonterminal(_));
            let ranked = (u8::from(inherited) * 2 + u8::from(implied), [first, second]);
            found.entry(pair).and_modify(|best| *best = ranked.min(*best)).or_insert(ranked);
        }
    }
    for (terminals, (_, places)) in found {
        budget::focus(places[1]);
        budget::keep(2 * size_of::<Problem>());
        let [first, second] = terminals.map(|terminal| &grammar[terminal].language);
        let text = first.intersection(second, limits)?.shortest().unwrap_or_default();
        problems.push(Problem::TerminalOverlap { places, terminals, text });
    }
    Ok(())
}

/// The head-set and place of each entity that may hold the round's token.
fn leading_entities(analysis: &Analysis<'_>, round: &Round) -> Vec<(Set, ItemPlace)> {
    let Analysis { rules, heads, .. } = analysis;
    let of = |candidate: &Candidate| {
        let places = &rules.forms[candidate.form].places[candidate.position..];
        let entities = heads.lead(analysis.rest(candidate)).chunks(1);
        entities.map(|entity| heads.head_set(rules, entity)).zip(places.iter().copied())
    };
    let kept = |_: &(Set, ItemPlace)| Set::reserve(1, heads.capacity());
    budget::scratch(|| round.candidates.iter().flat_map(of).inspect(kept).collect())
}

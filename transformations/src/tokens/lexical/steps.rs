//! Proves that a transformer has a rule for every token of its source.
//!
//! A situation is a call of a transformer, together with the texts that the rest of the token can
//! be. This finds every situation that can arise, and the ways in which a rule can win in each.

use std::hash::Hash;
use std::ops::ControlFlow;

use metafront_specificity::{RegularLanguage, budget};
use rustc_hash::FxHashMap;

use super::Rule;
use super::input::{HeadPosition, Input, Rest};
use super::search::TooManyStates;

/// A transformer before the rest of a token, as the steps that it can take.
pub(super) type Situation<'a> = Vec<Step<'a>>;

/// One way for a rule to win.
pub(super) struct Step<'a> {
    pub(super) rule: &'a Rule,
    /// Before, between and after its parts.
    pub(super) places: Vec<HeadPosition<'a>>,
    /// A text for each part, and then one for the call.
    pub(super) texts: Vec<String>,
    /// The situation of its call.
    pub(super) next: Option<usize>,
}

/// How a situation is first reached: the text before its rest, and after.
struct Arrival<'a> {
    transformer: usize,
    rest: Rest<'a>,
    before: String,
    after: String,
}

/// The situations, from the first on, or else a token that is not handled.
pub(super) fn explore<'a>(
    input: &Input<'a>,
    transformer: usize,
) -> Result<Result<Vec<Situation<'a>>, String>, TooManyStates> {
    let first = |rest| Arrival { transformer, rest, before: String::new(), after: String::new() };
    let mut arrivals: Vec<_> = input.whole().map(first).into_iter().collect();
    // For each call, its situation and a text of its rest, unless there is no such text.
    let mut calls = FxHashMap::<_, Option<(usize, String)>>::default();
    let mut situations = Vec::new();
    while let Some(Arrival { transformer, rest, before, after }) = arrivals.get(situations.len()) {
        let (start, rules) = (input.enter(*transformer, rest), &input.lexicals.rules[*transformer]);
        let (before, after) = (before.clone(), after.clone());
        if let Some(unmatched) = input.decide(&start, None)
            && let Some(text) = input.sample(&unmatched, None)?
        {
            return Ok(Err(before + &text + &after));
        }
        let mut steps = Vec::new();
        for (index, rule) in rules.iter().enumerate() {
            for mut step in readings(input, rule, &start)? {
                let end = &step.places[rule.parts.len()];
                let Some(rest) = input.decide(end, Some(index)) else { continue };
                let Some(call) = &rule.call else {
                    steps.extend(input.can_end(&rest).then_some(step));
                    continue;
                };
                let before = before.clone() + &step.texts.concat();
                if !call.suffix.is_empty()
                    && let Some(text) = input.sample(&rest, Some(&call.suffix))?
                {
                    return Ok(Err(before + &text + &after));
                }
                let key = (call.transformer, rest.without(&call.suffix));
                if !calls.contains_key(&key) {
                    let found = input.sample(&key.1, None)?.map(|text| (arrivals.len(), text));
                    if found.is_some() {
                        let (transformer, rest) = key.clone();
                        let after = call.suffix.clone() + &after;
                        budget::keep(2 * budget::weight(&rest) + before.len() + after.len());
                        arrivals.push(Arrival { transformer, rest, before, after });
                    }
                    calls.insert(key.clone(), found);
                }
                let Some((next, text)) = &calls[&key] else { continue };
                step.texts.push(text.clone());
                steps.push(Step { next: Some(*next), ..step });
            }
        }
        situations.push(steps);
    }
    Ok(Ok(situations))
}

/// The ways to read the head of `rule`.
fn readings<'a>(
    input: &Input<'a>,
    rule: &'a Rule,
    start: &HeadPosition<'a>,
) -> Result<Vec<Step<'a>>, TooManyStates> {
    let mut steps = vec![Step { rule, places: vec![start.clone()], texts: vec![], next: None }];
    for (index, part) in rule.parts.iter().enumerate() {
        for step in std::mem::take(&mut steps) {
            for (place, (), text) in ends(input, part, &step.places[index], (), |(), _| ())? {
                let places: Vec<_> = step.places.iter().cloned().chain([place]).collect();
                let texts: Vec<_> = step.texts.iter().cloned().chain([text]).collect();
                budget::keep(budget::weight(&places) + budget::weight(&texts));
                steps.push(Step { places, texts, ..step });
            }
        }
    }
    Ok(steps)
}

/// Where a text of `part` can lead from `start`, and an `observer` of that text with it.
pub(super) fn ends<'a, O: Copy + Eq + Hash>(
    input: &Input<'a>,
    part: &RegularLanguage,
    start: &HeadPosition<'a>,
    observer: O,
    observe: impl Fn(O, char) -> O,
) -> Result<Vec<(HeadPosition<'a>, O, String)>, TooManyStates> {
    let mut ends = Vec::new();
    let Some(first) = part.start() else { return Ok(ends) };
    input.search.run(
        (first, start.clone(), observer),
        |(state, place, observer), it| {
            Some((part.step(*state, it)?, input.advance(place, it)?, observe(*observer, it)))
        },
        |(state, place, observer), text| {
            if part.accepts_in(*state) {
                ends.push((place.clone(), *observer, text.to_owned()));
            }
            ControlFlow::<()>::Continue(())
        },
    )?;
    Ok(ends)
}

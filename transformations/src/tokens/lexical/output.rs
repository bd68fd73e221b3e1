//! Proves that every result of a transformer is a token of its target terminal, by running the
//! terminal's automaton over all results at once.
//!
//! A call may stand anywhere in a template, so each gets a summary: from its situation (see
//! `steps`) and a state of the automaton, to the states in which its result can leave the
//! automaton.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use metafront_specificity::budget;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Piece;
use super::input::Input;
use super::search::TooManyStates;
use super::steps::{Situation, Step, ends};
use super::target::{Reading, Target};

/// A template, written up to some piece.
#[derive(Clone)]
struct Task {
    summary: usize,
    step: usize,
    piece: usize,
    reading: Reading,
    /// Texts for the step's parts and call that lead to `reading`.
    texts: Vec<String>,
}

impl Task {
    /// After a gap that was filled from `text`, the one at `index`.
    fn filled(&self, index: usize, text: &str, reading: Reading) -> Self {
        let mut next = Self { piece: self.piece + 1, reading, ..self.clone() };
        text.clone_into(&mut next.texts[index]);
        next.pay();
        next
    }

    /// Takes from the budget what a new task costs. The memory of one that has ended is not given
    /// back, since its texts may live on in a summary.
    fn pay(&self) {
        budget::spend(budget::LOOKUP * self.texts.len());
        budget::keep(budget::weight(&self.texts));
    }

    fn resumed(&self, (reading, text): &(Reading, String)) -> Self {
        self.filled(self.texts.len() - 1, text, *reading)
    }
}

#[derive(Default)]
struct Summary {
    situation: usize,
    /// Each with a rest of a token that leads to it.
    results: Vec<(Reading, String)>,
    callers: Vec<Task>,
}

struct Walk<'a> {
    situations: &'a [Situation<'a>],
    summaries: Vec<Summary>,
    by_start: FxHashMap<(usize, Reading), usize>,
    tasks: VecDeque<Task>,
}

/// A token whose result may be no token of `target`.
pub(super) fn mismatch<'a>(
    input: &Input<'a>,
    situations: &'a [Situation<'a>],
    target: &Target,
) -> Result<Option<String>, TooManyStates> {
    if situations.is_empty() {
        return Ok(None);
    }
    let mut walk = Walk {
        situations,
        summaries: Vec::new(),
        by_start: FxHashMap::default(),
        tasks: VecDeque::new(),
    };
    let whole = walk.summary(0, target.start());
    let (mut begun, mut finished) = (FxHashSet::default(), FxHashSet::default());
    while let Some(task) = walk.tasks.pop_front() {
        if !begun.insert((task.summary, task.step, task.piece, task.reading)) {
            continue;
        }
        input.search.states.count()?;
        budget::spend(2 * budget::LOOKUP);
        let Step { rule, places, next, .. } =
            &situations[walk.summaries[task.summary].situation][task.step];
        match rule.template.get(task.piece) {
            Some(Piece::Literal(text)) => {
                budget::spend(3 * text.len());
                let reading = target.read(task.reading, text);
                walk.tasks.push_back(Task { piece: task.piece + 1, reading, ..task });
            }
            Some(&Piece::Part(part)) => {
                let observe = |reading, character| target.step(reading, character);
                let all = ends(input, &rule.parts[part], &places[part], task.reading, observe)?;
                let ours = all.iter().filter(|(place, ..)| *place == places[part + 1]);
                walk.tasks.extend(ours.map(|(_, reading, text)| task.filled(part, text, *reading)));
            }
            Some(Piece::Result) => {
                let called = walk.summary(next.expect("a result has a call"), task.reading);
                let called = &mut walk.summaries[called];
                walk.tasks.extend(called.results.iter().map(|result| task.resumed(result)));
                called.callers.push(task);
            }
            None if finished.insert((task.summary, task.reading)) => {
                let text = task.texts.concat() + rule.call.as_ref().map_or("", |it| &it.suffix);
                if task.summary == whole && !target.accepts_in(task.reading) {
                    return Ok(Some(text));
                }
                let (summary, result) = (&mut walk.summaries[task.summary], (task.reading, text));
                walk.tasks.extend(summary.callers.iter().map(|caller| caller.resumed(&result)));
                summary.results.push(result);
            }
            None => {}
        }
    }
    Ok(None)
}

impl Walk<'_> {
    fn summary(&mut self, situation: usize, reading: Reading) -> usize {
        let summary = match self.by_start.entry((situation, reading)) {
            Entry::Occupied(known) => return *known.get(),
            Entry::Vacant(new) => *new.insert(self.summaries.len()),
        };
        self.summaries.push(Summary { situation, ..Summary::default() });
        for (step, Step { texts, .. }) in self.situations[situation].iter().enumerate() {
            let task = Task { summary, step, piece: 0, reading, texts: texts.clone() };
            task.pay();
            self.tasks.push_back(task);
        }
        summary
    }
}

//! Searches breadth first through the states that any text can lead to, within the limit on the
//! size of automata.

use std::cell::Cell;
use std::collections::VecDeque;
use std::hash::Hash;
use std::ops::ControlFlow;

use metafront_languages::Limits;
use metafront_specificity::budget;
use rustc_hash::FxHashSet;

/// How many more states the check of one transformer may visit, by [`Limits::automaton_states`].
pub(super) struct StateLimit(Cell<usize>);

pub(super) struct TooManyStates;

impl StateLimit {
    /// The searches of one check meet a state several times.
    const VISITS_PER_STATE: usize = 8;

    pub(super) fn new(limits: Limits) -> Self {
        Self(Cell::new(limits.automaton_states.saturating_mul(Self::VISITS_PER_STATE)))
    }

    pub(super) fn count(&self) -> Result<(), TooManyStates> {
        self.0.get().checked_sub(1).map(|left| self.0.set(left)).ok_or(TooManyStates)
    }
}

pub(super) struct Search<'a> {
    /// One of each kind that matters.
    pub(super) characters: Vec<char>,
    pub(super) states: &'a StateLimit,
}

impl Search<'_> {
    /// Visits each state that a text leads to, with a shortest such text, until `visit` breaks.
    pub(super) fn run<S: Clone + Eq + Hash, B>(
        &self,
        start: S,
        step: impl Fn(&S, char) -> Option<S>,
        mut visit: impl FnMut(&S, &str) -> ControlFlow<B>,
    ) -> Result<Option<B>, TooManyStates> {
        let mut seen = FxHashSet::from_iter([start.clone()]);
        let mut queue = VecDeque::from([(start, String::new())]);
        let mut bytes = 0;
        while let Some((state, text)) = queue.pop_front() {
            self.states.count()?;
            budget::spend(self.characters.len() * (budget::LOOKUP + budget::weight(&state) / 16));
            budget::afford(bytes);
            if let ControlFlow::Break(found) = visit(&state, &text) {
                return Ok(Some(found));
            }
            for &character in &self.characters {
                if let Some(next) = step(&state, character).filter(|it| !seen.contains(it)) {
                    // A visitor may keep each state and its text too.
                    bytes += 3 * budget::weight(&next) + text.len();
                    budget::spend(4 * budget::LOOKUP + text.len() / 8);
                    seen.insert(next.clone());
                    queue.push_back((next, format!("{text}{character}")));
                }
            }
        }
        Ok(None)
    }
}

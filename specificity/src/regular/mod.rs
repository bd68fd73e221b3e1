//! Implements regular languages, each held as its one minimal DFA.
//!
//! That makes a language costly to build, but cheap to compare: equal languages are equal values.
//! The checks need this, and the intersections and differences, to tell which terminal is more
//! specific.

mod alphabet;
mod automaton;
mod char_set;
mod determinize;
mod minimize;
mod regex;
mod walk;

use std::collections::VecDeque;
use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub(crate) use self::alphabet::Alphabet;
pub(crate) use self::automaton::{Automaton, DEAD, DfaState};
pub use self::char_set::CharSet;
pub use self::regex::Regex;
pub use self::walk::LanguageState;
use crate::budget;
use crate::limits::{Limits, TooLarge};

/// A set of texts. Two values are equal if they hold the same texts, however they were written.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct RegularLanguage(#[serde(with = "crate::sharing")] Arc<Automaton>);

impl RegularLanguage {
    fn new(canonical: Automaton) -> Self {
        Self(Arc::new(canonical))
    }

    pub(crate) fn automaton(&self) -> &Automaton {
        &self.0
    }

    /// The language that holds only `text`. [`Regex::Text`] gives the same, within limits.
    pub fn text(text: &str) -> Self {
        Self::new(Automaton::text(text))
    }

    /// The language that holds no text.
    pub fn nothing() -> Self {
        Self::new(Automaton::class(&CharSet::default()))
    }

    /// Whether it holds `text`.
    pub fn contains(&self, text: &str) -> bool {
        self.0.accepts_in(self.0.run(text))
    }

    /// Whether it holds no text at all.
    pub fn is_empty(&self) -> bool {
        self.0.start == DEAD
    }

    /// The lengths in bytes of the prefixes of `text` that it holds, ascending.
    pub fn prefixes<'a>(&'a self, text: &'a str) -> impl Iterator<Item = usize> + 'a {
        let later = text.char_indices().scan(self.0.start, |state, (offset, character)| {
            *state = self.0.step(*state, character);
            (*state != DEAD).then_some((offset + character.len_utf8(), *state))
        });
        let states = std::iter::once((0, self.0.start)).chain(later);
        states.filter(|&(_, state)| self.0.accepts_in(state)).map(|(length, _)| length)
    }

    /// One of its shortest texts, with readable characters where there is a choice.
    pub fn shortest(&self) -> Option<String> {
        self.shortest_from("")
    }

    /// One of its shortest texts that start with `prefix`.
    pub(crate) fn shortest_from(&self, prefix: &str) -> Option<String> {
        let start = Some(self.0.run(prefix)).filter(|&state| state != DEAD)?;
        if self.0.accepts_in(start) {
            return Some(prefix.to_owned());
        }
        budget::spend(self.0.transitions.len());
        let samples = self.0.alphabet.samples();
        let mut reached_from = vec![None; self.0.labels.len()];
        let mut queue = VecDeque::from([start]);
        while let Some(state) = queue.pop_front() {
            if self.0.accepts_in(state) {
                let back = |state: DfaState| reached_from[state as usize];
                let path = std::iter::successors(back(state), |&(state, _)| back(state));
                let reversed: Vec<char> = path.map(|(_, character)| character).collect();
                return Some(prefix.chars().chain(reversed.into_iter().rev()).collect());
            }
            for &(symbol, character) in &samples {
                let target = self.0.row(state)[symbol];
                if target != start && reached_from[target as usize].is_none() {
                    reached_from[target as usize] = Some((state, character));
                    queue.push_back(target);
                }
            }
        }
        None
    }

    /// Whether it has finitely many texts, that is, whether its live states can be sorted topologically.
    pub(crate) fn is_finite(&self) -> bool {
        budget::spend(2 * self.0.transitions.len());
        let live = |state| self.0.row(state).iter().copied().filter(|&it| it != DEAD);
        let mut entries = vec![0_usize; self.0.labels.len()];
        self.0.states().flat_map(live).for_each(|target| entries[target as usize] += 1);
        let mut ready = Vec::from_iter(self.0.states().filter(|&it| entries[it as usize] == 0));
        while let Some(state) = ready.pop() {
            for target in live(state) {
                entries[target as usize] -= 1;
                ready.extend((entries[target as usize] == 0).then_some(target));
            }
        }
        entries.iter().all(|&left| left == 0)
    }

    /// Its text, if it has exactly one.
    pub fn only_text(&self) -> Option<String> {
        let (mut text, mut state) = (String::new(), self.0.start);
        loop {
            budget::spend(self.0.alphabet.len());
            let mut exits = self.0.row(state).iter().enumerate().filter(|(_, it)| **it != DEAD);
            match (self.0.accepts_in(state), exits.next(), exits.next()) {
                (true, None, _) => return Some(text),
                (false, Some((symbol, &target)), None) => {
                    text.push(self.0.alphabet.only_character(symbol)?);
                    state = target;
                }
                _ => return None,
            }
        }
    }

    /// The texts that both hold.
    pub fn intersection(&self, other: &Self, limits: Limits) -> Result<Self, TooLarge> {
        self.combine(other, &[0, 1], limits)
    }

    /// The texts that it holds and `other` does not.
    pub fn difference(&self, other: &Self, limits: Limits) -> Result<Self, TooLarge> {
        self.combine(other, &[0], limits)
    }

    fn combine(&self, other: &Self, accepting: &[usize], limits: Limits) -> Result<Self, TooLarge> {
        let label = |parts: &[usize]| u32::from(parts == accepting);
        budget::scratch(|| {
            Ok(Self::new(
                Automaton::product(&[&self.0, &other.0], None, limits, label)?.canonical(),
            ))
        })
    }

    /// The texts that have no proper prefix in the language.
    fn without_extensions(&self) -> Self {
        let mut automaton = Automaton::clone(&self.0);
        let rows = automaton.transitions.chunks_mut(automaton.alphabet.len());
        rows.zip(&automaton.labels).filter(|(_, it)| **it != 0).for_each(|(row, _)| row.fill(DEAD));
        Self::new(automaton.canonical())
    }
}

impl fmt::Debug for RegularLanguage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.only_text(), self.shortest()) {
            (Some(text), _) => write!(formatter, "{{{text:?}}}"),
            (None, Some(text)) => write!(formatter, "{{{text:?}, …}}"),
            (None, None) => write!(formatter, "{{}}"),
        }
    }
}

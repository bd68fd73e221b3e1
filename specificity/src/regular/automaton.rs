//! Defines the DFA over an [`Alphabet`], and the product construction that runs several side by
//! side. Products give intersection, difference and the scanner's automaton for all terminals.

use serde::{Deserialize, Serialize};

use super::CharSet;
use super::alphabet::{Alphabet, scalar};
use crate::budget;
use crate::ids::{Id, Interner, id};
use crate::limits::{Limits, TooLarge};

pub(crate) type DfaState = u32;

/// The state that accepts nothing and is never left.
pub(crate) const DEAD: DfaState = 0;

/// A DFA whose states carry labels. Label 0 rejects.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Automaton {
    pub(crate) alphabet: Alphabet,
    pub(crate) start: DfaState,
    pub(crate) labels: Vec<u32>,
    /// One row for each state, one column for each symbol.
    #[serde(with = "crate::repeats")]
    pub(super) transitions: Vec<DfaState>,
}

id! {
    /// A state of a product: the parts that are still alive, each in its own state.
    ProductState
}

impl Automaton {
    /// Already minimal, with its states in canonical order.
    pub(super) fn text(text: &str) -> Self {
        let mut scalars: Vec<_> = text.chars().map(scalar).collect();
        scalars.sort_unstable();
        scalars.dedup();
        let runs = scalars.iter().flat_map(|&it| [(it, u64::from(it) + 1), (it + 1, 0)]);
        let alphabet = Alphabet::from_runs(std::iter::once((0, 0)).chain(runs));
        let symbols: Vec<_> = text.chars().map(|character| alphabet.symbol(character)).collect();
        Self::chain(alphabet, &symbols)
    }

    /// Already minimal, with its states in canonical order.
    pub(super) fn class(set: &CharSet) -> Self {
        match set.alphabet() {
            (alphabet, Some(inside)) => Self::chain(alphabet, &[inside]),
            (alphabet, None) => {
                Self { alphabet, start: DEAD, labels: vec![0], transitions: vec![DEAD] }
            }
        }
    }

    /// Accepts every text.
    pub(super) fn anything() -> Self {
        let (alphabet, _) = CharSet::any().alphabet();
        Self { alphabet, start: 1, labels: vec![0, 1], transitions: vec![DEAD, 1] }
    }

    fn chain(alphabet: Alphabet, symbols: &[usize]) -> Self {
        budget::keep(symbols.len().saturating_mul(alphabet.len() * size_of::<DfaState>()));
        let mut labels = vec![0; symbols.len() + 2];
        labels[symbols.len() + 1] = 1;
        let mut transitions = vec![DEAD; labels.len() * alphabet.len()];
        for (state, symbol) in (1..).zip(symbols) {
            transitions[state * alphabet.len() + symbol] = state as DfaState + 1;
        }
        Self { alphabet, start: 1, labels, transitions }
    }

    /// Runs `parts` side by side. `label` names a state by the indexes of the parts that accept in
    /// it, and gives 0 for none. The alphabet also tells apart what `distinguished` does.
    pub(crate) fn product(
        parts: &[&Self],
        distinguished: Option<&Alphabet>,
        limits: Limits,
        mut label: impl FnMut(&[usize]) -> u32,
    ) -> Result<Self, TooLarge> {
        let alphabet = Alphabet::common(parts.iter().map(|it| &it.alphabet).chain(distinguished));
        limits.allow_table(parts.len(), alphabet.len())?;
        budget::keep(parts.len() * alphabet.len() * size_of::<usize>());
        let columns: Vec<_> = parts.iter().map(|part| alphabet.project(&part.alphabet)).collect();
        let mut states = Interner::<ProductState, Vec<(usize, DfaState)>>::default();
        states.intern(Vec::new());
        let starts = parts.iter().map(|part| part.start).enumerate();
        let start = states.intern(starts.filter(|&(_, state)| state != DEAD).collect());
        let (mut labels, mut transitions) = (Vec::new(), Vec::new());
        let (mut next, mut previous, mut target) = (Vec::new(), Vec::new(), DEAD);
        while labels.len() < states.len() {
            limits.allow_table(states.len(), alphabet.len())?;
            let alive = states[ProductState::new(labels.len())].clone();
            budget::spend((alive.len() + 1) * alphabet.len() + 3 * budget::LOOKUP);
            budget::keep(alphabet.len() * size_of::<DfaState>());
            let accepting = alive.iter().filter(|&&(part, state)| parts[part].accepts_in(state));
            labels.push(label(&accepting.map(|&(part, _)| part).collect::<Vec<_>>()));
            let step = |(part, state): (usize, DfaState), symbol: usize| {
                (part, parts[part].row(state)[columns[part][symbol]])
            };
            for symbol in 0..alphabet.len() {
                next.clear();
                next.extend(alive.iter().map(|&it| step(it, symbol)).filter(|it| it.1 != DEAD));
                // Neighbouring symbols mostly agree, which saves hashing.
                if next != previous {
                    target = states.intern(next.clone()).index() as DfaState;
                    std::mem::swap(&mut next, &mut previous);
                }
                transitions.push(target);
            }
        }
        Ok(Self { alphabet, start: start.index() as DfaState, labels, transitions })
    }

    /// The memory of its table.
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.transitions[..])
    }

    pub(crate) fn states(&self) -> std::ops::Range<DfaState> {
        0..self.labels.len() as DfaState
    }

    pub(crate) fn row(&self, state: DfaState) -> &[DfaState] {
        &self.transitions[state as usize * self.alphabet.len()..][..self.alphabet.len()]
    }

    pub(crate) fn step(&self, state: DfaState, character: char) -> DfaState {
        self.row(state)[self.alphabet.symbol(character)]
    }

    /// The state after `text`.
    pub(crate) fn run(&self, text: &str) -> DfaState {
        let alive = |state, character| Some(self.step(state, character)).filter(|&it| it != DEAD);
        text.chars().try_fold(self.start, alive).unwrap_or(DEAD)
    }

    /// The length of the longest prefix of `text` that some accepted text starts with.
    pub(crate) fn live_prefix(&self, text: &str) -> usize {
        let mut state = self.start;
        let dies = |character| {
            state = self.step(state, character);
            state == DEAD
        };
        text.find(dies).unwrap_or(text.len())
    }

    pub(crate) fn accepts_in(&self, state: DfaState) -> bool {
        self.labels[state as usize] != 0
    }
}

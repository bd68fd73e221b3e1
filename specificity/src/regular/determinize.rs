//! Builds the DFA for a concatenation, union or repetition, by the subset construction.
//!
//! regex-automata builds the NFA, which reads bytes. Each symbol of our alphabet is spelt as one
//! byte, or as two where the alphabet is large. The subset construction is our own, since that of
//! regex-automata cannot be stopped when the budget runs out.

use regex_automata::nfa::thompson::{self, Transition};
use regex_automata::util::primitives::StateID;

use super::RegularLanguage;
use super::alphabet::Alphabet;
use super::automaton::{Automaton, DEAD, DfaState};
use crate::budget;
use crate::ids::{Id, Interner, id};
use crate::limits::{Limits, TooLarge};

/// An expression that has only the classical operators.
pub(super) enum Plain {
    Leaf(RegularLanguage),
    Sequence(Vec<Plain>),
    Union(Vec<Plain>),
    Repeat { body: Box<Plain>, min: u32, max: Option<u32> },
}

/// Every way in which regex-automata can refuse our input is a size limit.
struct Overflow;

impl<E: std::error::Error> From<E> for Overflow {
    fn from(_: E) -> Self {
        Self
    }
}

impl Plain {
    pub(super) fn determinize(&self, limits: Limits) -> Result<RegularLanguage, TooLarge> {
        match self {
            Self::Leaf(language) => return Ok(language.clone()),
            Self::Sequence(parts) | Self::Union(parts) if parts.len() == 1 => {
                return parts[0].determinize(limits);
            }
            _ => {}
        }
        let mut alphabets = Vec::new();
        self.collect_alphabets(&mut alphabets);
        let alphabet = Alphabet::common(alphabets);
        let automaton = self.subsets(alphabet, limits).map_err(|Overflow| limits.passed())?;
        Ok(RegularLanguage::new(automaton.canonical()))
    }

    fn collect_alphabets<'a>(&'a self, alphabets: &mut Vec<&'a Alphabet>) {
        match self {
            Self::Leaf(language) => alphabets.push(&language.automaton().alphabet),
            Self::Sequence(parts) | Self::Union(parts) => {
                parts.iter().for_each(|part| part.collect_alphabets(alphabets));
            }
            Self::Repeat { body, .. } => body.collect_alphabets(alphabets),
        }
    }

    fn subsets(&self, alphabet: Alphabet, limits: Limits) -> Result<Automaton, Overflow> {
        u16::try_from(alphabet.len())?;

        let mut nfa = Nfa { builder: thompson::Builder::new(), alphabet: &alphabet };
        nfa.builder.set_size_limit(Some(limits.automaton_bytes()))?;
        nfa.builder.start_pattern()?;
        let accept = nfa.builder.add_match()?;
        let start = nfa.add(self, accept)?;
        nfa.builder.finish_pattern(start)?;
        let nfa = nfa.builder.build(start, start)?;
        budget::keep(nfa.memory_usage());
        Subsets::new(&nfa).automaton(alphabet, limits)
    }
}

fn is_wide(alphabet: &Alphabet) -> bool {
    alphabet.len() > 256
}

struct Nfa<'a> {
    builder: thompson::Builder,
    alphabet: &'a Alphabet,
}

impl Nfa<'_> {
    /// The state from which `expression` leads to `next`.
    fn add(&mut self, expression: &Plain, mut next: StateID) -> Result<StateID, Overflow> {
        budget::spend(budget::LOOKUP);
        match *expression {
            Plain::Leaf(ref language) => self.add_automaton(language.automaton(), next),
            Plain::Sequence(ref parts) => {
                parts.iter().try_rfold(next, |next, part| self.add(part, next))
            }
            Plain::Union(ref parts) => {
                let starts = parts.iter().map(|part| self.add(part, next));
                let starts = starts.collect::<Result<_, _>>()?;
                Ok(self.builder.add_union(starts)?)
            }
            Plain::Repeat { min, max: Some(max), .. } if max < min => {
                Ok(self.builder.add_fail()?)
            }
            Plain::Repeat { ref body, mut min, max } => {
                let exit = next;
                if let Some(max) = max {
                    for _ in min..max {
                        let once_more = self.add(body, next)?;
                        next = self.builder.add_union(vec![once_more, exit])?;
                    }
                } else {
                    let again = self.builder.add_union(vec![exit])?;
                    let once_more = self.add(body, again)?;
                    self.builder.patch(again, once_more)?;
                    next = if min == 0 { again } else { once_more };
                    min = min.saturating_sub(1);
                }
                for _ in 0..min {
                    // Even an empty body takes a state, so the size limit ends any count.
                    let once_more = self.add(body, next)?;
                    next = self.builder.add_union(vec![once_more])?;
                }
                Ok(next)
            }
        }
    }

    fn add_automaton(&mut self, automaton: &Automaton, next: StateID) -> Result<StateID, Overflow> {
        let columns = self.alphabet.project(&automaton.alphabet);
        budget::spend(automaton.labels.len().saturating_mul(columns.len() + 8 * budget::LOOKUP));
        let mut states = Vec::new();
        for state in automaton.states() {
            let exits = Vec::from_iter(automaton.accepts_in(state).then_some(next));
            states.push(self.builder.add_union(exits)?);
        }
        for state in automaton.states() {
            let row = automaton.row(state);
            let targets = columns.iter().map(|&column| row[column]);
            let targets: Vec<_> =
                targets.map(|it| (it != DEAD).then(|| states[it as usize])).collect();
            let branch = if is_wide(self.alphabet) {
                let pages = targets.chunks(256).map(|page| self.add_branch(page));
                let pages = pages.collect::<Result<Vec<_>, _>>()?;
                self.add_branch(&pages)?
            } else {
                self.add_branch(&targets)?
            };
            if let Some(branch) = branch {
                self.builder.patch(states[state as usize], branch)?;
            }
        }
        Ok(states[automaton.start as usize])
    }

    /// A state that goes to `targets[byte]`, unless there is nowhere to go.
    fn add_branch(&mut self, targets: &[Option<StateID>]) -> Result<Option<StateID>, Overflow> {
        let mut transitions = Vec::new();
        let mut start = 0;
        for run in targets.chunk_by(PartialEq::eq) {
            let end = start + run.len() - 1;
            transitions.extend(run[0].map(|next| Transition {
                start: start as u8,
                end: end as u8,
                next,
            }));
            start = end + 1;
        }
        Ok(if transitions.is_empty() { None } else { Some(self.builder.add_sparse(transitions)?) })
    }
}

id! {
/// A state of the DFA: the states of the NFA that read or accept, and that one text leads to.
SubsetId
}

struct Subsets<'a> {
    nfa: &'a thompson::NFA,
    found: Interner<SubsetId, Vec<StateID>>,
    /// For each state of the NFA, the last closure that has met it.
    met_by: Vec<u64>,
    closures: u64,
}

impl<'a> Subsets<'a> {
    fn new(nfa: &'a thompson::NFA) -> Self {
        Self { nfa, found: Interner::default(), met_by: vec![0; nfa.states().len()], closures: 0 }
    }

    fn automaton(mut self, alphabet: Alphabet, limits: Limits) -> Result<Automaton, Overflow> {
        // The empty subset comes first, which makes it the dead state.
        self.closure(&[]);
        let start = self.closure(&[self.nfa.start_anchored()]);
        let (mut labels, mut transitions) = (Vec::new(), Vec::new());
        let mut targets = vec![Vec::new(); alphabet.len()];
        while labels.len() < self.found.len() {
            limits.allow_table(self.found.len() - 1, alphabet.len())?;
            budget::keep(alphabet.len() * size_of::<DfaState>());
            let subset = &self.found[SubsetId::new(labels.len())];
            let accepts =
                |&it: &StateID| matches!(self.nfa.state(it), thompson::State::Match { .. });
            labels.push(u32::from(subset.iter().any(accepts)));
            targets.iter_mut().for_each(Vec::clear);
            for (byte, next) in subset.iter().flat_map(|&state| self.reads(state)) {
                if is_wide(&alphabet) {
                    self.reads(next).for_each(|(low, next)| targets[byte << 8 | low].push(next));
                } else {
                    targets[byte].push(next);
                }
            }
            let edges: usize = targets.iter().map(Vec::len).sum();
            budget::spend(edges + alphabet.len());
            // Neighbouring symbols mostly agree.
            for alike in targets.chunk_by(PartialEq::eq) {
                transitions.extend(std::iter::repeat_n(self.closure(&alike[0]), alike.len()));
            }
        }
        Ok(Automaton { alphabet, start, labels, transitions })
    }

    /// Each byte that `state` reads, and where it leads.
    fn reads(&self, state: StateID) -> impl Iterator<Item = (usize, StateID)> + use<'a> {
        let ranges = match self.nfa.state(state) {
            thompson::State::ByteRange { trans } => std::slice::from_ref(trans),
            thompson::State::Sparse(sparse) => &sparse.transitions[..],
            _ => &[],
        };
        ranges.iter().flat_map(|range| (range.start..=range.end).map(|it| (it.into(), range.next)))
    }

    /// The subset that `states` reach without reading.
    fn closure(&mut self, states: &[StateID]) -> DfaState {
        self.closures += 1;
        let (mut subset, mut pending) = (Vec::new(), states.to_vec());
        while let Some(state) = pending.pop() {
            budget::spend(3);
            if std::mem::replace(&mut self.met_by[state], self.closures) == self.closures {
                continue;
            }
            match self.nfa.state(state) {
                thompson::State::Union { alternates } => pending.extend(alternates),
                thompson::State::BinaryUnion { alt1, alt2 } => pending.extend([alt1, alt2]),
                thompson::State::Fail => {}
                _ => subset.push(state),
            }
        }
        subset.sort_unstable();
        subset.shrink_to_fit();
        self.found.intern(subset).index() as DfaState
    }
}

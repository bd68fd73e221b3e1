//! Concatenation, union and repetition of languages, by regex-automata's subset construction.
//!
//! Its automata read bytes. Each of our symbols is spelt as one byte, or as two where the alphabet
//! is large, and the resulting DFA is copied out symbol by symbol.

use regex_automata::dfa::{Automaton as _, StartKind, dense};
use regex_automata::nfa::thompson::{self, Transition};
use regex_automata::util::primitives::StateID;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use rustc_hash::FxHashMap;

use super::RegularLanguage;
use super::alphabet::Alphabet;
use super::automaton::{Automaton, DEAD, State};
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
        let bytes = Some(limits.automaton_bytes());
        let mut nfa = Nfa { builder: thompson::Builder::new(), alphabet: &alphabet };
        nfa.builder.set_size_limit(bytes)?;
        nfa.builder.start_pattern()?;
        let accept = nfa.builder.add_match()?;
        let start = nfa.add(self, accept)?;
        nfa.builder.finish_pattern(start)?;
        let config = dense::Config::new()
            .match_kind(MatchKind::All)
            .start_kind(StartKind::Anchored)
            .accelerate(false)
            .dfa_size_limit(bytes)
            .determinize_size_limit(bytes);
        let nfa = nfa.builder.build(start, start)?;
        let dfa = dense::Builder::new().configure(config).build_from_nfa(&nfa)?;
        copy_out(&dfa, alphabet, limits)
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

fn copy_out(
    dfa: &dense::DFA<Vec<u32>>,
    alphabet: Alphabet,
    limits: Limits,
) -> Result<Automaton, Overflow> {
    let start = dfa.start_state(&start::Config::new().anchored(Anchored::Yes))?;
    let mut found = vec![start];
    let mut numbers = FxHashMap::from_iter([(start, 1)]);
    let (mut labels, mut transitions) = (vec![0], vec![DEAD; alphabet.len()]);
    while let Some(&state) = found.get(labels.len() - 1) {
        limits.allow_table(found.len(), alphabet.len())?;
        // A match shows one byte late, so it is read through the end of the input.
        labels.push(u32::from(dfa.is_match_state(dfa.next_eoi_state(state))));
        for symbol in 0..alphabet.len() as u16 {
            let spelling = &symbol.to_be_bytes()[usize::from(!is_wide(&alphabet))..];
            let target = spelling.iter().fold(state, |state, &byte| dfa.next_state(state, byte));
            transitions.push(if dfa.is_dead_state(target) {
                DEAD
            } else {
                *numbers.entry(target).or_insert_with(|| {
                    found.push(target);
                    found.len() as State
                })
            });
        }
    }
    Ok(Automaton { alphabet, start: 1, labels, transitions })
}

//! Builds programs of a grammar around a given text, by parsing that text as a substring.
//!
//! A *reading* is one way to parse the text so far, and may start inside any rule of the network.
//! When that rule ends, the reading goes on in each of its callers, and the caller's shortest start
//! is put before the text.

use std::collections::VecDeque;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use metafront_specificity::{Grammar, TerminalId, budget};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::network::{Edge, Network, StateId};

/// How many stacks one token may visit. Ambiguous grammars have no end of them.
const MAX_STACKS: usize = 4000;
/// How many readings go on to the next token.
const MAX_READINGS: usize = 150;
/// How many characters of a token are searched for the tokens of another grammar.
const MAX_SPLIT: usize = 16;
/// How many readings are remembered, each of about a hundred bytes.
const MAX_REMEMBERED: usize = 200_000;

/// One way in which the text so far can be part of a program. Each is copied, sorted and looked up
/// thousands of times, so it is shared, and measured once.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Reading(Rc<Measured>);

#[derive(PartialEq, Eq)]
struct Measured {
    hash: u64,
    /// How many tokens its shortest program has around the text, if it is in any.
    size: Option<usize>,
    parse: Parse,
}

impl Hash for Reading {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.0.hash);
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Parse {
    /// From the start of the outermost rule to the text.
    before: Rc<[TerminalId]>,
    /// The outermost rule's state comes first.
    stack: Rc<[StateId]>,
}

type Readings = Rc<[Reading]>;

/// A terminal whose token starts a text.
#[derive(Clone)]
enum Match {
    /// The token is this many bytes of the text.
    Within(TerminalId, usize),
    /// The token is the text, and then this.
    Beyond(TerminalId, String),
}

pub(super) struct Substrings<'a> {
    grammar: &'a Grammar,
    network: &'a Network,
    /// What is put between tokens.
    space: &'a str,
    matches: FxHashMap<String, Vec<Match>>,
    /// What each terminal makes of some readings. All new keywords are the same name to this
    /// grammar, so most questions come again.
    shifts: FxHashMap<Readings, FxHashMap<TerminalId, Readings>>,
    remembered: usize,
}

impl<'a> Substrings<'a> {
    pub(super) fn new(grammar: &'a Grammar, network: &'a Network, space: &'a str) -> Self {
        Self {
            grammar,
            network,
            space,
            matches: FxHashMap::default(),
            shifts: FxHashMap::default(),
            remembered: 0,
        }
    }

    /// The reading of no text, at the start of `rule`.
    pub(super) fn at(&self, rule: StateId) -> Vec<Reading> {
        vec![self.reading(Parse { before: Rc::new([]), stack: Rc::new([rule]) })]
    }

    /// The readings of no text, before every token of the grammar.
    pub(super) fn anywhere(&self) -> Vec<Reading> {
        let states = self.network.states.iter().enumerate();
        budget::spend(budget::LOOKUP * states.len());
        states
            .filter(|(_, state)| state.edges.iter().any(|it| matches!(it.0, Edge::Token(_))))
            .filter_map(|(id, it)| {
                Some(
                    self.reading(Parse {
                        before: it.before.as_deref()?.into(),
                        stack: Rc::new([id]),
                    }),
                )
            })
            .collect()
    }

    /// Reads `token`, which may be several tokens here, or the start of one. `text` ends with it.
    /// Gives the readings that can go on, and up to `most` programs that hold `text`.
    pub(super) fn read(
        &mut self,
        readings: &[Reading],
        token: &str,
        text: &str,
        most: usize,
    ) -> (Vec<Reading>, Vec<String>) {
        budget::spend(budget::LOOKUP * readings.len() + token.len());
        let mut at = vec![Vec::new(); token.len() + 1];
        at[0] = readings.to_vec();
        let mut programs = Vec::new();
        for (offset, _) in token.char_indices().take(MAX_SPLIT) {
            let readings = self.shortest(std::mem::take(&mut at[offset]));
            if readings.is_empty() {
                continue;
            }
            let readings = Rc::from(readings);
            let mut shifts = self.shifts.remove(&readings).unwrap_or_default();
            for found in self.matches(&token[offset..]) {
                let (Match::Within(terminal, _) | Match::Beyond(terminal, _)) = found;
                let shifted = shifts.entry(terminal).or_insert_with(|| {
                    let shifted = self.shift(&readings, terminal);
                    self.remembered += readings.len() + shifted.len();
                    shifted.into()
                });
                match found {
                    Match::Within(_, length) => at[offset + length].extend_from_slice(shifted),
                    Match::Beyond(..) if programs.len() >= most => {}
                    Match::Beyond(_, more) => {
                        let (longer, text) =
                            (self.shortest(shifted.to_vec()), format!("{text}{more}"));
                        let found = longer.iter().filter_map(|it| self.program(it, &text));
                        programs.extend(found.take(most - programs.len()));
                    }
                }
            }
            if self.remembered > MAX_REMEMBERED {
                (self.shifts, self.remembered) = Default::default();
            } else if !shifts.is_empty() {
                self.shifts.insert(readings, shifts);
            }
        }
        let readings = self.shortest(at.pop().unwrap_or_default());
        programs.splice(..0, readings.iter().filter_map(|it| self.program(it, text)).take(most));
        programs.truncate(most);
        (readings, programs)
    }

    /// The shortest program that a reading allows.
    pub(super) fn program(&self, reading: &Reading, text: &str) -> Option<String> {
        let (states, reading) = (&self.network.states, &reading.0.parse);
        let [left, right] = states[states[reading.stack[0]].rule].context.as_ref()?;
        let token = |&terminal: &TerminalId| self.network.token(terminal);
        let mut tokens: Vec<&str> = left.iter().chain(&*reading.before).map(token).collect();
        tokens.extend((!text.is_empty()).then_some(text));
        for &state in reading.stack.iter().rev() {
            tokens.extend(states[state].after.as_ref()?.iter().map(token));
        }
        tokens.extend(right.iter().map(token));
        budget::spend(budget::LOOKUP + 2 * tokens.len() + text.len() / 8);
        Some(tokens.join(self.space))
    }

    fn reading(&self, parse: Parse) -> Reading {
        let (states, Parse { before, stack }) = (&self.network.states, &parse);
        let after = stack.iter().map(|&state| states[state].after.as_ref().map(Vec::len));
        let around =
            states[states[stack[0]].rule].context.as_ref().zip(after.sum::<Option<usize>>());
        let size =
            around.map(|([left, right], after)| left.len() + before.len() + after + right.len());
        Reading(Rc::new(Measured { hash: FxBuildHasher.hash_one(&parse), size, parse }))
    }

    /// Those of `readings` that give the shortest programs, in that order.
    fn shortest(&self, mut readings: Vec<Reading>) -> Vec<Reading> {
        budget::spend(budget::LOOKUP * readings.len());
        readings.retain(|reading| reading.0.size.is_some());
        if readings.iter().any(|reading| reading.0.parse.stack.len() > 1) {
            readings.sort_by_key(|reading| reading.0.size);
            readings.truncate(MAX_READINGS);
        }
        readings
    }

    /// The readings after one more token.
    fn shift(&self, readings: &[Reading], terminal: TerminalId) -> Vec<Reading> {
        let states = &self.network.states;
        let may_go_on =
            |id: StateId| states[id].heads.contains(&terminal) || states[id].may_be_empty();
        budget::spend(3 * readings.len());
        let mut waiting: VecDeque<Parse> = readings
            .iter()
            .map(|it| &it.0.parse)
            .filter(|it| it.stack.last().is_some_and(|&top| may_go_on(top)))
            .cloned()
            .collect();
        let (mut seen, mut shifted) = (FxHashSet::default(), Vec::new());
        while let Some(Parse { before, stack }) = waiting.pop_front() {
            budget::spend(4 * budget::LOOKUP + (before.len() + stack.len()) / 2);
            if seen.len() >= MAX_STACKS || !seen.insert(stack.clone()) {
                continue;
            }
            let Some((&top, stack)) = stack.split_last() else { continue };
            let state = &states[top];
            let with = |top: &[StateId]| Parse {
                before: before.clone(),
                stack: stack.iter().chain(top).copied().collect(),
            };
            budget::spend(2 * state.edges.len());
            for &(edge, to) in &state.edges {
                match edge {
                    Edge::Token(read) if read == terminal => {
                        shifted.push(self.reading(with(&[to])))
                    }
                    Edge::Call(rule) => {
                        if states[rule].heads.contains(&terminal) {
                            waiting.push_back(with(&[to, rule]));
                        }
                        if states[rule].may_be_empty() && may_go_on(to) {
                            waiting.push_back(with(&[to]));
                        }
                    }
                    Edge::Skip => waiting.push_back(with(&[to])),
                    Edge::Token(_) => {}
                }
            }
            if state.may_end && !stack.is_empty() {
                waiting.push_back(with(&[]));
            } else if state.may_end {
                for &(from, to) in states[state.rule].callers.iter().filter(|it| may_go_on(it.1)) {
                    let Some(start) = &states[from].before else { continue };
                    waiting.push_back(Parse {
                        before: start.iter().chain(&*before).copied().collect(),
                        stack: Rc::new([to]),
                    });
                }
            }
        }
        shifted
    }

    fn matches(&mut self, text: &str) -> Vec<Match> {
        let (grammar, network) = (self.grammar, self.network);
        let of = |terminal: TerminalId| {
            let (language, token) = (&grammar[terminal].language, network.token(terminal));
            budget::spend(
                (token.len() + 100).saturating_mul(2 * budget::LOOKUP + text.len() + token.len()),
            );
            let endings = token.char_indices().map(|(offset, _)| token[offset..].to_owned());
            let mut endings = endings.chain(('!'..='~').map(String::from));
            let more = endings.find(|more| language.contains(&format!("{text}{more}")));
            let lengths = language.prefixes(text).filter(|&length| length > 0);
            // The scanner takes the longest match of a terminal.
            let within = lengths.last().map(|length| Match::Within(terminal, length));
            within.into_iter().chain(more.map(|more| Match::Beyond(terminal, more)))
        };
        let may_match = |&terminal: &TerminalId| {
            budget::spend(2);
            let only = grammar[terminal].name.is_none().then(|| network.token(terminal));
            only.is_none_or(|only| only.starts_with(text) || text.starts_with(only))
        };
        let all = || grammar.terminals().filter(may_match).flat_map(of).collect();
        self.matches.entry(text.to_owned()).or_insert_with(all).clone()
    }
}

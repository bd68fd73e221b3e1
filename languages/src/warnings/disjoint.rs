//! Proves that an attractor fails on every text that some items can read, by walking both a few
//! tokens ahead. Whatever cannot be proved counts as possible.

use std::collections::BTreeSet;

use metafront_specificity::{
    Attractor, CharSet, Grammar, Item, Limits, ModeId, Regex, TerminalId, budget,
};
use rustc_hash::FxHashMap;

use super::mentioned;
use super::network::{Edge, Network, StateId};

const MAX_TOKENS: u32 = 8;
const MAX_STEPS: usize = 20_000;

type Stack = Vec<StateId>;

/// How the tokens of two terminals can lie at one place.
#[derive(Clone, Copy)]
enum Overlap {
    Never,
    /// They end together.
    Aligned,
    Unknown,
}

pub(super) struct Prover<'a> {
    grammar: &'a Grammar,
    network: Network,
    /// The mode of each nonterminal.
    modes: Vec<ModeId>,
    limits: Limits,
    overlaps: FxHashMap<(ModeId, TerminalId, TerminalId), Overlap>,
}

impl<'a> Prover<'a> {
    pub(super) fn new(grammar: &'a Grammar, network: Network, limits: Limits) -> Self {
        let modes = grammar.nonterminals().map(|id| grammar[id].mode).collect();
        Self { grammar, network, modes, limits, overlaps: FxHashMap::default() }
    }

    /// Whether `attractor` fails wherever `items` come next. Both are scanned in `mode`.
    pub(super) fn excludes(&mut self, attractor: &Item, items: &[Item], mode: ModeId) -> bool {
        let (ahead, bound) = match attractor {
            Item::Attractor(Attractor::Sequence(inner)) => {
                (inner.iter().filter_map(Item::consumed).collect(), MAX_TOKENS)
            }
            Item::Attractor(Attractor::Bounded(_, bound)) => {
                (mentioned(std::slice::from_ref(attractor)), MAX_TOKENS.min(*bound))
            }
            _ => return false,
        };
        let ahead = self.network.add_sequence(ahead.into_iter());
        let read = self.network.add_sequence(items.iter().filter_map(Item::consumed));
        self.search(ahead, read, bound, mode).is_some()
    }

    /// Walks both rules in step. It is `None` as soon as a walk may succeed.
    fn search(&mut self, one: StateId, other: StateId, bound: u32, mode: ModeId) -> Option<()> {
        let mut waiting = vec![(vec![one], vec![other], bound)];
        let mut steps = MAX_STEPS;
        while let Some((one, other, bound)) = waiting.pop() {
            let bound = bound.checked_sub(1)?;
            let others = self.next(other, mode, &mut steps)?;
            let mut same = Vec::new();
            for (token, one) in self.next(one, mode, &mut steps)? {
                for (other_token, other) in &others {
                    budget::spend(3 * budget::LOOKUP + (one.len() + other.len()) / 4);
                    budget::afford(
                        (waiting.len() + same.len())
                            * (one.len() + other.len() + 16)
                            * size_of::<StateId>(),
                    );
                    let next = (one.clone(), other.clone(), bound);
                    if token == *other_token {
                        same.push(next);
                    } else {
                        match self.overlap(token, *other_token, mode) {
                            Overlap::Never => {}
                            Overlap::Aligned => waiting.push(next),
                            Overlap::Unknown => return None,
                        }
                    }
                }
            }
            waiting.extend(same);
        }
        Some(())
    }

    /// Each token that can come next, with the stack after it. `None` if the rule may end here, or
    /// goes on in another mode.
    fn next(
        &self,
        stack: Stack,
        mode: ModeId,
        steps: &mut usize,
    ) -> Option<Vec<(TerminalId, Stack)>> {
        let (mut waiting, mut seen, mut next) = (vec![stack], BTreeSet::new(), Vec::new());
        while let Some(mut stack) = waiting.pop() {
            *steps = steps.checked_sub(1)?;
            budget::spend(4 * budget::LOOKUP + stack.len());
            if !seen.insert(stack.clone()) {
                continue;
            }
            let state = &self.network.states[stack.pop()?];
            if self.modes.get(state.rule).is_some_and(|&own| own != mode) {
                return None;
            }
            for &(edge, to) in &state.edges {
                budget::spend(budget::LOOKUP + stack.len() / 4);
                match edge {
                    Edge::Token(terminal) => next.push((terminal, [&stack[..], &[to]].concat())),
                    Edge::Call(rule) => waiting.push([&stack[..], &[to, rule]].concat()),
                    Edge::Skip => waiting.push([&stack[..], &[to]].concat()),
                }
            }
            waiting.extend(state.may_end.then_some(stack));
        }
        Some(next)
    }

    fn overlap(&mut self, one: TerminalId, other: TerminalId, mode: ModeId) -> Overlap {
        let key = (mode, one.min(other), one.max(other));
        let known = self.overlaps.get(&key).copied();
        let overlap = known
            .or_else(|| budget::scratch(|| self.compare(one, other, mode)))
            .unwrap_or(Overlap::Unknown);
        self.overlaps.insert(key, overlap);
        overlap
    }

    fn compare(&self, one: TerminalId, other: TerminalId, mode: ModeId) -> Option<Overlap> {
        let (one, other) = (&self.grammar[one].language, &self.grammar[other].language);
        if let (Some(one), Some(other)) = (one.only_text(), other.only_text())
            && !one.starts_with(&other)
            && !other.starts_with(&one)
        {
            return Some(Overlap::Never);
        }
        let any = || Regex::Class(CharSet::default().complement());
        let all = || Regex::Repeat { body: Box::new(any()), min: 0, max: None };
        let word = || Regex::Language(self.grammar[mode].word.clone());
        let other_than_word =
            || Regex::Intersection(vec![any(), Regex::Complement(Box::new(word()))]);
        for (short, long) in [(one, other), (other, one)] {
            // A token of `long` starts with one of `short`, which does not end inside a word.
            let short = || Regex::Language(short.clone());
            let ends_open =
                Regex::Intersection(vec![short(), Regex::Sequence(vec![all(), other_than_word()])]);
            let longer = Regex::Union(vec![
                Regex::Sequence(vec![ends_open, any(), all()]),
                Regex::Sequence(vec![short(), other_than_word(), all()]),
            ]);
            let both = Regex::Intersection(vec![longer, Regex::Language(long.clone())]);
            both.compile(self.limits).ok()?.is_empty().then_some(())?;
        }
        let is_apart = one.intersection(other, self.limits).ok()?.is_empty();
        Some(if is_apart { Overlap::Never } else { Overlap::Aligned })
    }
}

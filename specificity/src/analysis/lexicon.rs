//! Joins the terminals of one lexical mode into one DFA, and finds how their languages overlap.
//!
//! A *class* is a set of terminals that all match some text, such as `let` and `Identifier`. Each
//! accepting state has one. The scanner reports only a token's class, so one scan serves every
//! round, whichever terminals that round can see.

use crate::budget;
use crate::grammar::{Grammar, ModeId, TerminalId};
use crate::ids::{Id, Interner, id};
use crate::limits::{Limits, TooLarge};
use crate::regular::{Automaton, DEAD};
use crate::set::Set;

id! {
    AcceptSetId
}

pub(crate) struct Lexicon {
    /// A state's label is its class.
    pub(crate) automaton: Automaton,
    /// For each symbol of the automaton, whether its characters are `word` characters.
    pub(crate) is_word: Vec<bool>,
    /// The terminals of each class, the smallest language first. Class 0 has none.
    pub(crate) classes: Vec<Vec<TerminalId>>,
    /// For each terminal, the terminals whose language contains its own.
    containers: Vec<Set>,
}

impl Lexicon {
    pub(crate) fn new(
        grammar: &Grammar,
        mode: ModeId,
        terminals: &Set,
        limits: Limits,
    ) -> Result<Self, TooLarge> {
        let members: Vec<_> = terminals.iter().map(TerminalId::new).collect();
        let parts: Vec<_> = members.iter().map(|&it| grammar[it].language.automaton()).collect();
        let word = grammar[mode].word.automaton();
        let mut sets = Interner::<AcceptSetId, Vec<TerminalId>>::default();
        sets.intern(Vec::new());
        let automaton = Automaton::product(&parts, Some(&word.alphabet), limits, |accepting| {
            sets.intern(accepting.iter().map(|&part| members[part]).collect()).index() as u32
        })?;
        let mut is_word = vec![false; automaton.alphabet.len()];
        for (symbol, character) in automaton.alphabet.samples() {
            is_word[symbol] = word.accepts_in(word.step(word.start, character));
        }

        let mut classes: Vec<_> = sets.into_values().values().cloned().collect();
        Set::reserve(grammar.terminals.len(), grammar.terminals.len());
        let mut containers = vec![terminals.clone(); grammar.terminals.len()];
        for class in &classes {
            let together = Set::of(containers.len(), class.iter().map(|it| it.index()));
            class.iter().for_each(|terminal| containers[terminal.index()].retain(&together));
        }
        for class in &mut classes {
            class.sort_by_key(|terminal| std::cmp::Reverse(containers[terminal.index()].len()));
        }
        Ok(Self { automaton, is_word, classes, containers })
    }

    /// The pairs of terminals that meet, though neither is inside the other.
    pub(crate) fn overlaps(&self) -> Vec<[TerminalId; 2]> {
        let mut pairs = Vec::<[TerminalId; 2]>::new();
        for class in &self.classes {
            for (index, &small) in class.iter().enumerate() {
                let containers = &self.containers[small.index()];
                let others =
                    class[index + 1..].iter().filter(|it| !containers.contains(it.index()));
                budget::spend(budget::LOOKUP * class.len());
                budget::afford(2 * size_of_val(&pairs[..]));
                pairs.extend(others.map(|&other| [small.min(other), small.max(other)]));
            }
        }
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }

    /// For each class, the other terminals that might match a proper prefix of one of its texts.
    pub(crate) fn shorter_matches(&self) -> Vec<Set> {
        let automaton = &self.automaton;
        let capacity = self.containers.len();
        Set::reserve(automaton.labels.len() + 2 * self.classes.len(), capacity);
        let set = |class: &Vec<TerminalId>| Set::of(capacity, class.iter().map(|it| it.index()));
        let accepted: Vec<_> = self.classes.iter().map(set).collect();
        let edges = |state| {
            let edges = automaton.row(state).iter().copied().zip(self.is_word.iter().copied());
            let mut edges: Vec<_> = edges.filter(|&(target, _)| target != DEAD).collect();
            edges.dedup();
            edges
        };
        let edges: Vec<_> = automaton.states().map(edges).collect();
        let mut always_in_word = vec![true; edges.len()];
        for &(target, is_word) in edges.iter().flatten() {
            always_in_word[target as usize] &= is_word;
        }

        let mut passed = vec![Set::with_capacity(capacity); edges.len()];
        let mut changed: Vec<_> = (0..edges.len()).rev().collect();
        while let Some(state) = changed.pop() {
            let within_word = passed[state].clone();
            let mut at_boundary = within_word.clone();
            at_boundary.include(&accepted[automaton.labels[state] as usize]);
            for &(target, is_word) in &edges[state] {
                let gain =
                    if is_word && always_in_word[state] { &within_word } else { &at_boundary };
                changed.extend(passed[target as usize].include(gain).then_some(target as usize));
            }
        }

        let mut shorter = vec![Set::with_capacity(capacity); self.classes.len()];
        for (&class, passed) in automaton.labels.iter().zip(&passed).filter(|(it, _)| **it != 0) {
            shorter[class as usize].include(passed);
            shorter[class as usize].exclude(&accepted[class as usize]);
        }
        shorter
    }
}

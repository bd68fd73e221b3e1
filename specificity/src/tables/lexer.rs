//! Holds the DFAs of one lexical mode: one for its tokens, one for its omitted text, and the faster
//! `Sweep` that joins the two.

use serde::{Deserialize, Serialize};

use super::Sweep;
use crate::analysis::lexicon::Lexicon;
use crate::budget;
use crate::grammar::{Mode, TerminalId};
use crate::regular::{Automaton, DEAD};

/// Which terminals match a token. Class 0 is no token.
pub(crate) type Class = u32;

#[derive(Serialize, Deserialize)]
pub(crate) struct Lexer {
    pub(crate) omit: Automaton,
    /// A state's label is its class.
    pub(crate) tokens: Automaton,
    /// For each symbol of `tokens`, whether its characters are `word` characters.
    pub(crate) is_word: Vec<bool>,
    /// The terminals of each class, the smallest language first.
    pub(crate) classes: Vec<Vec<TerminalId>>,
    pub(crate) sweep: Option<Sweep>,
}

impl Lexer {
    pub(super) fn new(lexicon: &Lexicon, mode: &Mode) -> Self {
        budget::keep(lexicon.automaton.bytes() + mode.omit.automaton().bytes());
        let lexer = Self {
            omit: mode.omit.automaton().clone(),
            tokens: lexicon.automaton.clone(),
            is_word: lexicon.is_word.clone(),
            classes: lexicon.classes.clone(),
            sweep: None,
        };
        Self { sweep: Sweep::new(&lexer), ..lexer }
    }

    /// The class of a typical token of `terminal`: one that no smaller terminal matches, if any.
    pub(crate) fn class_of(&self, terminal: TerminalId) -> Option<Class> {
        let own = self.classes.iter().position(|class| class.first() == Some(&terminal));
        let any = || self.classes.iter().position(|class| class.contains(&terminal));
        own.or_else(any).map(|class| class as Class)
    }

    pub(super) fn run_together(&self, left: &str, right: &str) -> bool {
        let (Some(last), Some(next)) = (left.chars().next_back(), right.chars().next()) else {
            return false;
        };
        let is_word = |character| self.is_word[self.tokens.alphabet.symbol(character)];
        let goes_on = |automaton: &Automaton| automaton.step(automaton.run(left), next) != DEAD;
        is_word(last) && is_word(next) || goes_on(&self.tokens) || goes_on(&self.omit)
    }
}

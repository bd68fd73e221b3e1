//! The automata of one lexical mode, laid out for scanning bytes.

use serde::{Deserialize, Serialize};

use crate::analysis::lexicon::Lexicon;
use crate::grammar::{Mode, TerminalId};
use crate::regular::{Automaton, DEAD, State};

/// Which terminals match a token. Class 0 is no token.
pub(crate) type Class = u32;

#[derive(Serialize, Deserialize)]
pub(crate) struct Lexer {
    pub(crate) omit: Dfa,
    pub(crate) tokens: Dfa,
    /// The terminals of each class, the smallest language first.
    pub(crate) classes: Vec<Vec<TerminalId>>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Dfa {
    pub(crate) automaton: Automaton,
    /// The symbol of each ASCII character.
    ascii: Vec<u32>,
    /// For each symbol, whether its characters are `word` characters.
    pub(crate) is_word: Vec<bool>,
}

impl Lexer {
    pub(super) fn new(lexicon: &Lexicon, mode: &Mode) -> Self {
        let omit = mode.omit.automaton();
        Self {
            omit: Dfa::new(omit, vec![false; omit.alphabet.len()]),
            tokens: Dfa::new(&lexicon.automaton, lexicon.is_word.clone()),
            classes: lexicon.classes.clone(),
        }
    }

    pub(super) fn run_together(&self, left: &str, right: &str) -> bool {
        let (Some(last), Some(next)) = (left.chars().next_back(), right.chars().next()) else {
            return false;
        };
        let is_word = |character| self.tokens.is_word[self.tokens.symbol(character)];
        let goes_on =
            |Dfa { automaton, .. }: &Dfa| automaton.step(automaton.run(left), next) != DEAD;
        is_word(last) && is_word(next) || goes_on(&self.tokens) || goes_on(&self.omit)
    }
}

impl Dfa {
    fn new(automaton: &Automaton, is_word: Vec<bool>) -> Self {
        let ascii = ('\0'..='\x7f').map(|it| automaton.alphabet.symbol(it) as u32).collect();
        Self { automaton: automaton.clone(), ascii, is_word }
    }

    pub(crate) fn symbol(&self, character: char) -> usize {
        let ascii = self.ascii.get(character as usize);
        ascii.map_or_else(|| self.automaton.alphabet.symbol(character), |&it| it as usize)
    }

    pub(crate) fn step(&self, state: State, symbol: usize) -> State {
        self.automaton.row(state)[symbol]
    }
}

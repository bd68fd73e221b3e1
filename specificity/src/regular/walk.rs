//! Lets the crates above step through a language's DFA one character at a time, without seeing how
//! it is stored.

use super::{Alphabet, DEAD, DfaState, RegularLanguage};

/// What a language remembers of a text that may still become one of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LanguageState(DfaState);

fn alive(state: DfaState) -> Option<LanguageState> {
    (state != DEAD).then_some(LanguageState(state))
}

#[doc(hidden)]
impl RegularLanguage {
    /// Its state before any text. An empty language has none.
    pub fn start(&self) -> Option<LanguageState> {
        alive(self.0.start)
    }

    /// Its state after one more character, unless none of its texts goes on so.
    pub fn step(&self, state: LanguageState, character: char) -> Option<LanguageState> {
        alive(self.0.step(state.0, character))
    }

    /// Whether it holds the texts that lead to `state`.
    pub fn accepts_in(&self, state: LanguageState) -> bool {
        self.0.accepts_in(state.0)
    }

    /// One character of each kind that `languages` tell apart, the most readable first.
    pub fn representatives<'a>(languages: impl IntoIterator<Item = &'a Self>) -> Vec<char> {
        let alphabet = Alphabet::common(languages.into_iter().map(|it| &it.0.alphabet));
        alphabet.samples().into_iter().map(|(_, character)| character).collect()
    }
}

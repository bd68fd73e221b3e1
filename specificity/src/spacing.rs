//! Chooses the white space that stands between the tokens of a generated text.

use crate::grammar::{Grammar, ModeId};

impl Grammar {
    /// A character that all of `modes` omit, or else the empty text.
    #[doc(hidden)]
    pub fn space(&self, modes: &[ModeId]) -> &'static str {
        let is_omitted = |space: &&str| modes.iter().all(|&it| self[it].omit.contains(space));
        [" ", "\n", "\t"].into_iter().find(is_omitted).unwrap_or("")
    }
}

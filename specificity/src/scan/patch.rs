//! Lets the parser read a text as if an edit were made, so that recovery can try a repair without
//! copying the text.
//!
//! Offsets then count in the edited text, where each inserted token is one byte long. No token
//! crosses either end of the edit.

use super::{Offset, Scanner, Token};
use crate::grammar::{ModeId, TerminalId};

/// Tokens that stand in place of the text from `start` to `end`.
#[derive(Clone)]
pub(crate) struct Patch {
    pub(crate) start: Offset,
    pub(crate) end: Offset,
    pub(crate) inserted: Vec<TerminalId>,
}

/// What lies at a place of the patched text.
enum Side {
    Before { patch: Offset },
    Inserted(TerminalId),
    After { unpatched: Offset },
}

impl Patch {
    fn side(&self, at: Offset) -> Side {
        match at.checked_sub(self.start).map(|index| self.inserted.get(index as usize)) {
            None => Side::Before { patch: self.start },
            Some(Some(&terminal)) => Side::Inserted(terminal),
            Some(None) => Side::After {
                unpatched: at - self.start - self.inserted.len() as Offset + self.end,
            },
        }
    }
}

impl Scanner<'_> {
    #[inline]
    fn side(&self, at: Offset) -> Side {
        self.patch.as_ref().map_or(Side::After { unpatched: at }, |patch| patch.side(at))
    }

    /// Where a token lies in the text itself. One that was inserted is empty.
    pub(crate) fn unpatched(&self, [start, end]: [Offset; 2]) -> [Offset; 2] {
        match &self.patch {
            None => [start, end],
            Some(patch) => match patch.side(start) {
                Side::Before { .. } => [start, end],
                Side::Inserted(_) => [patch.start; 2],
                Side::After { unpatched } => [unpatched, unpatched + end - start],
            },
        }
    }

    /// Whether no token is left at `at`.
    pub(crate) fn is_end(&self, at: Offset) -> bool {
        match self.side(at) {
            Side::After { unpatched } => unpatched as usize == self.text.len(),
            _ => false,
        }
    }

    /// The token at `at`. `scan` finds that at a place of the text itself.
    #[inline]
    pub(super) fn patched_token(
        &mut self,
        mode: ModeId,
        at: Offset,
        scan: impl FnOnce(&mut Self, Offset) -> Token,
    ) -> Token {
        match self.side(at) {
            Side::Before { patch } => {
                Some(scan(self, at)).filter(|token| token.end <= patch).unwrap_or(Token::none(at))
            }
            Side::Inserted(terminal) => (self.tables.lexers[mode].class_of(terminal))
                .map_or(Token::none(at), |class| Token { class, end: at + 1 }),
            Side::After { unpatched } => {
                let Token { class, end } = scan(self, unpatched);
                Token { class, end: end - unpatched + at }
            }
        }
    }

    /// Where the next token starts.
    pub(crate) fn skip(&mut self, mode: ModeId, from: Offset) -> Offset {
        match self.side(from) {
            Side::Before { patch } => match self.skip_unpatched(mode, from) {
                at if at < patch => at,
                _ => self.skip(mode, patch),
            },
            Side::Inserted(_) => from,
            Side::After { unpatched } => self.skip_unpatched(mode, unpatched) - unpatched + from,
        }
    }
}

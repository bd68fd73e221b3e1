//! Scans one token at a time, in a way that stays linear on any text.
//!
//! A longest match may read far and then fall back to a shorter token, and do so again from the
//! next offset, which is quadratic. So at regular checkpoints, this scanner remembers which matches
//! lay ahead of each DFA state.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Offset, Token};
use crate::grammar::ModeId;
use crate::regular::{DEAD, DfaState};
use crate::tables::Compiled;

/// The bytes from one checkpoint to the next.
const STRIDE: Offset = 128;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Sought {
    Token(ModeId),
    Omitted(ModeId),
}

#[derive(Default)]
pub(super) struct Careful {
    /// The matches that end after a checkpoint.
    ahead: FxHashMap<(Sought, Offset, DfaState), Rc<[Token]>>,
    skips: FxHashMap<(ModeId, Offset), Offset>,
    matches: Vec<Token>,
    pub(super) scanned_bytes: usize,
}

impl Careful {
    pub(super) fn longest(
        &mut self,
        tables: &Compiled,
        sought: Sought,
        text: &str,
        at: Offset,
    ) -> Token {
        self.matches(tables, sought, text, at).last().copied().unwrap_or(Token::none(at))
    }

    /// The longest match of each class, the shortest first.
    pub(super) fn matches(
        &mut self,
        tables: &Compiled,
        sought: Sought,
        text: &str,
        at: Offset,
    ) -> &[Token] {
        let (automaton, is_word) = match sought {
            Sought::Token(mode) => (&tables.lexers[mode].tokens, &tables.lexers[mode].is_word[..]),
            Sought::Omitted(mode) => (&tables.lexers[mode].omit, &[][..]),
        };
        let is_word = |symbol: usize| is_word.get(symbol) == Some(&true);
        self.matches.clear();
        let mut checkpoints = Vec::new();
        let (mut state, mut end) = (automaton.start, at);
        let symbols = text[at as usize..]
            .chars()
            .map(|it| (automaton.alphabet.symbol(it), it.len_utf8() as Offset));
        let mut symbols = symbols.peekable();
        while let Some((symbol, width)) = symbols.next() {
            (state, end) = (automaton.row(state)[symbol], end + width);
            if state == DEAD {
                break;
            }
            let class = automaton.labels[state as usize];
            let in_word = is_word(symbol) && symbols.peek().is_some_and(|it| is_word(it.0));
            if class != 0 && !in_word {
                record(&mut self.matches, Token { class, end });
            }
            if end % STRIDE < width && end - at > STRIDE {
                if let Some(ahead) = self.ahead.get(&(sought, end, state)) {
                    ahead.iter().for_each(|&token| record(&mut self.matches, token));
                    break;
                }
                checkpoints.push((end, state));
            }
        }
        self.scanned_bytes += (end - at) as usize;
        let mut ahead: Rc<[Token]> =
            if checkpoints.is_empty() { return &self.matches } else { self.matches[..].into() };
        for (checkpoint, state) in checkpoints {
            let passed = ahead.partition_point(|token| token.end <= checkpoint);
            if passed > 0 {
                ahead = ahead[passed..].into();
            }
            self.ahead.insert((sought, checkpoint, state), Rc::clone(&ahead));
        }
        &self.matches
    }

    pub(super) fn skip(
        &mut self,
        tables: &Compiled,
        mode: ModeId,
        text: &str,
        from: Offset,
    ) -> Offset {
        let (mut at, mut checkpoints) = (from, Vec::new());
        loop {
            let end = self.longest(tables, Sought::Omitted(mode), text, at).end;
            if end == at {
                break;
            } else if end / STRIDE != at / STRIDE && at - from > STRIDE {
                if let Some(&known) = self.skips.get(&(mode, end)) {
                    at = known;
                    break;
                }
                checkpoints.push(end);
            }
            at = end;
        }
        self.skips.extend(checkpoints.into_iter().map(|checkpoint| ((mode, checkpoint), at)));
        at
    }
}

fn record(matches: &mut Vec<Token>, longer: Token) {
    if let Some(index) = matches.iter().rposition(|known| known.class == longer.class) {
        matches.remove(index);
    }
    matches.push(longer);
}

//! Scans tokens ahead of the parser in batches, on the guess that the parser will stay in its
//! lexical mode and take the longest match each time. Where the guess is wrong, they are scanned
//! again.

use super::careful::{Careful, Sought};
use super::sweeper::Sweeper;
use super::{Offset, Token};
use crate::grammar::ModeId;
use crate::tables::Compiled;

/// Batches start small after a wrong guess, and double up to a size that stays in the cache.
const BATCHES: std::ops::RangeInclusive<usize> = 32..=4096;

/// How many of the next tokens are searched for a place.
const WINDOW: usize = 64;

/// How often the text may be swept over, before only careful scanning is used.
const SWEEPS: usize = 16;

#[derive(Default)]
pub(crate) struct Queue {
    /// The start and end of each token: those that were read, then those ahead.
    pub(crate) spans: Vec<[Offset; 2]>,
    pub(crate) classes: Vec<u16>,
    /// The index of the first token that the parser has not read.
    pub(crate) next: usize,
    /// The lexical mode in which the tokens ahead were scanned.
    pub(crate) mode: Option<ModeId>,
    /// The end of the token before the first.
    pub(super) origin: Offset,
    batch: usize,
    pub(super) swept_bytes: usize,
}

impl Queue {
    /// An empty queue in the buffers of an old one.
    pub(crate) fn reusing(mut spans: Vec<[Offset; 2]>, mut classes: Vec<u16>) -> Self {
        spans.clear();
        classes.clear();
        Self { spans, classes, ..Self::default() }
    }

    /// The end of the last token that was read.
    pub(crate) fn end(&self) -> Offset {
        self.spans[..self.next].last().map_or(self.origin, |&[_, end]| end)
    }

    pub(crate) fn ahead(&self) -> usize {
        self.spans.len() - self.next
    }

    /// Whether scanning has reached an offset at which no token matches, such as the end of the
    /// text.
    pub(crate) fn is_closed(&self) -> bool {
        self.classes[self.next..].last() == Some(&0)
    }

    /// Drops the tokens ahead.
    pub(crate) fn restart(&mut self, mode: ModeId) {
        self.spans.truncate(self.next);
        self.classes.truncate(self.next);
        (self.mode, self.batch) = (Some(mode), *BATCHES.start());
    }

    /// Reads a token, and says whether it was the one guessed. If not, that one is still ahead.
    pub(super) fn read(&mut self, span: [Offset; 2]) -> bool {
        let was_guessed = self.spans.get(self.next) == Some(&span);
        if !was_guessed {
            self.spans.insert(self.next, span);
            self.classes.insert(self.next, 0);
        }
        self.next += 1;
        was_guessed
    }

    /// Puts `token` in place of a wrong guess. The others hold if it ends where that one did, as
    /// the second half of a `>>` does.
    pub(super) fn mend(&mut self, mode: ModeId, at: Offset, token: Token) {
        match self.spans.get_mut(self.next) {
            Some([start, end]) if *end == token.end && token.class != 0 => {
                (*start, self.classes[self.next]) = (at, token.class as u16);
            }
            _ => self.restart(mode),
        }
    }

    /// How many tokens ahead the one lies that starts at `at`.
    pub(crate) fn distance(&self, at: Offset) -> Option<usize> {
        self.window()
            .iter()
            .position(|&[start, _]| start >= at)
            .filter(|&it| self.window()[it][0] == at)
    }

    pub(super) fn token(&self, mode: ModeId, at: Offset) -> Option<Token> {
        let index = self.next + self.distance(at).filter(|_| self.mode == Some(mode))?;
        Some(Token { class: self.classes[index].into(), end: self.spans[index][1] })
    }

    pub(super) fn skip(&self, mode: ModeId, from: Offset) -> Option<Offset> {
        let pair = self.window().windows(2).find(|pair| pair[0][1] >= from)?;
        (pair[0][1] == from && self.mode == Some(mode)).then_some(pair[1][0])
    }

    fn window(&self) -> &[[Offset; 2]] {
        &self.spans[self.next..][..self.ahead().min(WINDOW)]
    }

    /// Scans one batch, or up to a place where there is no token.
    pub(super) fn fill(
        &mut self,
        tables: &Compiled,
        careful: &mut Careful,
        text: &str,
        mode: ModeId,
    ) {
        let mut count = self.spans.len();
        let wanted = count + self.batch;
        self.batch = (self.batch * 2).min(*BATCHES.end());
        let mut from = self.spans.last().map_or(self.origin, |&[_, end]| end);
        self.spans.resize(wanted, [0; 2]);
        self.classes.resize(wanted, 0);
        while count < wanted {
            let is_affordable = self.swept_bytes / SWEEPS <= text.len() + *BATCHES.end();
            if let Some(sweep) = tables.lexers[mode].sweep.as_ref().filter(|_| is_affordable) {
                let mut sweeper = Sweeper::new(sweep, from);
                count += sweeper.run(text, &mut self.spans[count..], &mut self.classes[count..]);
                self.swept_bytes += sweeper.at - from as usize;
                from = sweeper.start;
            }
            if count < wanted {
                let at = careful.skip(tables, mode, text, from);
                let token = careful.longest(tables, Sought::Token(mode), text, at);
                (self.spans[count], self.classes[count]) = ([at, token.end], token.class as u16);
                (count, from) = (count + 1, token.end);
                if token.class == 0 {
                    break;
                }
            }
        }
        self.spans.truncate(count);
        self.classes.truncate(count);
    }
}

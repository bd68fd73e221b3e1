//! Scans a text: it finds the token at an offset, and skips the omitted text (white space and
//! comments) before it.
//!
//! Which terminal wins depends on the round, so there is no fixed token stream. Instead, an offset
//! is scanned for all terminals at once, which gives a class, and every round and attractor that
//! comes there shares the result. `queue` and `sweeper` are the fast path, and `careful` is the
//! fallback that is right on any text.

mod careful;
mod escapes;
mod padding;
mod patch;
mod queue;
mod sweeper;

use std::borrow::Cow;
use std::ops::Range;

use self::careful::{Careful, Sought};
pub(crate) use self::escapes::Unescaped;
pub(crate) use self::padding::padding_length;
pub(crate) use self::patch::Patch;
pub(crate) use self::queue::Queue;
use crate::grammar::{ModeId, TerminalId};
use crate::tables::{Class, Compiled, Tables};

/// A place in a text, in bytes.
pub(crate) type Offset = u32;

/// A match that starts at a known place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Token {
    pub(crate) class: Class,
    pub(crate) end: Offset,
}

impl Token {
    pub(crate) fn none(at: Offset) -> Self {
        Self { class: 0, end: at }
    }
}

/// Remembers a value for each of the places that were last asked about.
struct Recent<T>([Option<(ModeId, Offset, T)>; 64]);

impl<T: Copy> Recent<T> {
    fn get_or_insert(&mut self, mode: ModeId, at: Offset, find: impl FnOnce() -> T) -> T {
        match &mut self.0[at as usize % 64] {
            Some((known_mode, known_at, value)) if (*known_mode, *known_at) == (mode, at) => *value,
            slot => slot.insert((mode, at, find())).2,
        }
    }
}

pub(crate) struct Scanner<'a> {
    pub(crate) tables: &'a Compiled,
    pub(crate) text: &'a str,
    pub(crate) queue: Queue,
    pub(crate) rounds_played: u64,
    pub(crate) patch: Option<Patch>,
    careful: Careful,
    tokens: Recent<Token>,
    skips: Recent<Offset>,
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(tables: &'a Compiled, text: &'a str) -> Self {
        Self {
            tables,
            text,
            queue: Queue::default(),
            rounds_played: 0,
            patch: None,
            careful: Careful::default(),
            tokens: Recent([None; _]),
            skips: Recent([None; _]),
        }
    }

    /// The longest match of any terminal.
    pub(crate) fn token(&mut self, mode: ModeId, at: Offset) -> Token {
        self.patched_token(mode, at, |Self { tables, text, queue, careful, tokens, .. }, at| {
            let scan = || careful.longest(tables, Sought::Token(mode), text, at);
            tokens.get_or_insert(mode, at, || queue.token(mode, at).unwrap_or_else(scan))
        })
    }

    /// Of the terminals `among` whose longest match ends before `end`, the match that is longest.
    pub(crate) fn shorter_token(
        &mut self,
        mode: ModeId,
        at: Offset,
        end: Offset,
        among: &[TerminalId],
    ) -> Option<Token> {
        let (classes, length) = (&self.tables.lexers[mode].classes, end - at);
        let token = self.patched_token(mode, at, |Self { tables, text, careful, .. }, at| {
            let matches = careful.matches(tables, Sought::Token(mode), text, at);
            let longest =
                |terminal| matches.iter().rfind(|it| classes[it.class as usize].contains(terminal));
            let shorter = among.iter().filter_map(longest).filter(|it| it.end - at < length);
            shorter.max_by_key(|it| it.end).map_or(Token::none(at), |&it| it)
        });
        (token.class != 0 && token.end < end).then_some(token)
    }

    /// How far the text at `at` is the start of a token or of something omitted, if that is further
    /// than any whole one: the rest of a string that is never closed.
    pub(crate) fn broken_token_end(&mut self, mode: ModeId, at: Offset) -> Option<Offset> {
        let (lexer, rest) = (&self.tables.lexers[mode], &self.text[at as usize..]);
        let length = lexer.tokens.live_prefix(rest).max(lexer.omit.live_prefix(rest));
        self.careful.scanned_bytes += length;
        let end = at + length as Offset;
        (end > self.token(mode, at).end).then_some(end)
    }

    fn skip_unpatched(&mut self, mode: ModeId, from: Offset) -> Offset {
        let Self { tables, text, queue, careful, .. } = self;
        let scan = || careful.skip(tables, mode, text, from);
        self.skips.get_or_insert(mode, from, || queue.skip(mode, from).unwrap_or_else(scan))
    }

    pub(crate) fn steps(&self) -> u64 {
        self.rounds_played + self.bytes_scanned()
    }

    pub(crate) fn bytes_scanned(&self) -> u64 {
        (self.queue.swept_bytes + self.careful.scanned_bytes) as u64
    }

    /// Empties the queue, whose first token will be the one after `end`.
    pub(crate) fn rewind(&mut self, mode: ModeId, end: Offset) {
        self.careful.scanned_bytes += std::mem::take(&mut self.queue.swept_bytes);
        (self.queue.next, self.queue.origin) = (0, end);
        self.queue.restart(mode);
    }

    pub(crate) fn fill_queue(&mut self) {
        if let Some(mode) = self.queue.mode {
            self.queue.fill(self.tables, &mut self.careful, self.text, mode);
        }
    }

    /// Takes a token off the queue. If it is not the one that was guessed, the rest is put right.
    pub(crate) fn read(&mut self, span: [Offset; 2]) {
        if !self.queue.read(span)
            && let Some(mode) = self.queue.mode
        {
            let at = self.careful.skip(self.tables, mode, self.text, span[1]);
            let token = self.careful.longest(self.tables, Sought::Token(mode), self.text, at);
            self.queue.mend(mode, at, token);
        }
    }
}

impl Tables {
    /// Whether `mode` skips all of `text`.
    pub fn omits(&self, mode: ModeId, text: &str) -> bool {
        Scanner::new(self.compiled(), text).skip(mode, 0) as usize == text.len()
    }

    /// Where `mode`, as it skips `written`, takes a piece that `is_sought`. That is asked with the
    /// piece's escapes decoded. There is no answer unless it skips all of the text.
    #[doc(hidden)]
    pub fn find_omitted(
        &self,
        mode: ModeId,
        written: &str,
        is_sought: impl Fn(&str) -> bool,
    ) -> Option<Vec<Range<usize>>> {
        let decoded = Unescaped::decode(self.grammar(), written);
        let (mut careful, mut found, mut at) = (Careful::default(), Vec::new(), 0);
        while (at as usize) < decoded.text.len() {
            let end =
                careful.longest(self.compiled(), Sought::Omitted(mode), &decoded.text, at).end;
            if end == at {
                return None;
            } else if is_sought(&decoded.text[at as usize..end as usize]) {
                found.push(decoded.written(at) as usize..decoded.written(end) as usize);
            }
            at = end;
        }
        Some(found)
    }

    /// `written` with its `\uXXXX` decoded, if the grammar reads those.
    /// A text with a bad escape stays as it is.
    pub fn unescape<'a>(&self, written: &'a str) -> Cow<'a, str> {
        let decoded = Unescaped::decode(self.grammar(), written);
        if decoded.bad_escapes.is_empty() { decoded.text } else { Cow::Borrowed(written) }
    }
}

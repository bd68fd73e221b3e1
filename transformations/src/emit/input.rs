//! Shows a parsed text as a row of tokens, with the trivia (white space and comments) between them.

use std::ops::Range;

use metafront_specificity::Tree;

/// The most tokens of a short piece of code.
const SHORT: usize = 64;

/// A text and its tree.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub(crate) text: &'a str,
    pub(crate) tree: &'a Tree,
}

impl<'a> Input<'a> {
    pub(crate) fn token_count(self) -> usize {
        self.tree.token_count()
    }

    pub(crate) fn token(self, index: usize) -> &'a str {
        &self.text[self.tree.token_span(index)]
    }

    /// Where a token starts. The one after the last starts at the end of the text.
    pub(crate) fn start(self, token: usize) -> usize {
        if token < self.token_count() { self.tree.token_span(token).start } else { self.text.len() }
    }

    /// The bytes from the first of some tokens to the last.
    pub(crate) fn span(self, tokens: Range<usize>) -> Range<usize> {
        let start = self.start(tokens.start);
        start..tokens.last().map_or(start, |last| self.tree.token_span(last).end)
    }

    pub(crate) fn is_short_and_on_one_line(self, tokens: Range<usize>) -> bool {
        tokens.len() <= SHORT && !self.text[self.span(tokens)].contains(['\n', '\r'])
    }

    /// The white space and comments before a token.
    pub(crate) fn trivia_before(self, token: usize) -> &'a str {
        let end = self.start(token);
        let start = token.checked_sub(1).map_or(0, |it| self.tree.padded_end(self.text, it, end));
        &self.text[start..end]
    }
}

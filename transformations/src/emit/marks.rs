//! Records marks while an output is written. A mark is the span of something that was built as one
//! node, such as the result of a rule. [`read_back`](super::read_back) checks that it still is one.

use std::ops::Range;

/// An output, and what is known of its structure.
pub(crate) struct Printed<Piece> {
    pub(crate) text: String,
    /// Sorted by start, the outer before the inner.
    pub(crate) marks: Vec<Mark<Piece>>,
}

/// A stretch of the output that has to read back as one node.
#[derive(Clone)]
pub(crate) struct Mark<Piece> {
    pub(crate) span: Range<usize>,
    /// What stands there, for the message if it does not.
    pub(crate) piece: Piece,
}

/// A mark reaches from its first token to its last, and one without tokens is dropped.
pub(crate) struct Marks<Piece> {
    all: Vec<Mark<Piece>>,
    /// The marks from this one on start at the next token.
    unstarted: usize,
    /// The marks that have not ended, the innermost last.
    open: Vec<usize>,
    last_token_end: usize,
}

impl<Piece> Marks<Piece> {
    pub(crate) fn new() -> Self {
        Self { all: Vec::new(), unstarted: 0, open: Vec::new(), last_token_end: 0 }
    }

    pub(crate) fn start(&mut self, piece: Piece) {
        self.open.push(self.all.len());
        self.all.push(Mark { span: 0..0, piece });
    }

    pub(crate) fn add_tokens(&mut self, span: &Range<usize>) {
        for mark in &mut self.all[self.unstarted..] {
            mark.span.start = span.start;
        }
        (self.unstarted, self.last_token_end) = (self.all.len(), span.end);
    }

    /// Ends the innermost mark.
    pub(crate) fn end(&mut self) {
        let innermost = self.open.pop().expect("a mark ends after it starts");
        if innermost < self.unstarted {
            self.all[innermost].span.end = self.last_token_end;
        } else {
            self.all.truncate(innermost);
        }
    }

    /// Whether some mark starts at the next token.
    pub(crate) fn await_token(&self) -> bool {
        self.unstarted < self.all.len()
    }

    /// Sorted by start, the outer before the inner.
    pub(crate) fn finish(self) -> Vec<Mark<Piece>> {
        self.all
    }
}

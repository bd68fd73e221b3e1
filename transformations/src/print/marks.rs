//! Notes where the pieces of an output stand, while its text is written.

use std::ops::Range;

use crate::value::Origin;

/// A rule's result, or what fills a gap or a placeholder.
#[derive(Clone)]
pub(crate) struct Mark {
    pub(crate) span: Range<usize>,
    pub(crate) origin: Origin,
    pub(crate) is_result: bool,
}

/// A mark reaches from its first token to its last, and one without tokens is dropped.
#[derive(Default)]
pub(crate) struct Marks {
    all: Vec<Mark>,
    /// The marks from this one on start at the next token.
    unstarted: usize,
    /// The marks that have not ended, the innermost last.
    open: Vec<usize>,
    last_token_end: usize,
}

impl Marks {
    pub(crate) fn start(&mut self, origin: Origin, is_result: bool) {
        self.open.push(self.all.len());
        self.all.push(Mark { span: 0..0, origin, is_result });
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
    pub(crate) fn finish(self) -> Vec<Mark> {
        self.all
    }
}

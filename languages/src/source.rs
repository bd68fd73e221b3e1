//! Defines a named text, and the ways to point into it: a span of bytes, a location (a span with
//! its text), and a position (line and column).

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use crate::tally::Tally;

pub(crate) const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// A text and the name that messages give it. Cloning is cheap.
#[derive(Clone, Serialize, Deserialize)]
pub struct Source(#[serde(with = "metafront_specificity::sharing")] Arc<Contents>);

#[derive(Default, Serialize, Deserialize)]
struct Contents {
    name: String,
    text: String,
    bundled: bool,
    /// Found on first use, since most texts never get a diagnostic.
    #[serde(skip)]
    line_starts: OnceLock<Vec<usize>>,
    #[serde(skip)]
    characters: Tally,
}

impl Source {
    /// A text, usually named by its path.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self::with_origin(name.into(), text.into(), false)
    }

    pub(crate) fn with_origin(name: String, text: String, bundled: bool) -> Self {
        Self(Arc::new(Contents { name, text, bundled, ..Contents::default() }))
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// Whether it comes from inside the binary, and so has no file.
    pub fn is_bundled(&self) -> bool {
        self.0.bundled
    }

    /// A span of this text.
    pub fn at(&self, span: impl Into<Span>) -> Location {
        Location { source: self.clone(), span: span.into() }
    }

    /// The line and column of a byte offset. Lines end at LF, CRLF or CR.
    pub fn position(&self, offset: usize) -> Position {
        let text = self.text();
        let offset = text.floor_char_boundary(offset);
        let starts = self.0.line_starts.get_or_init(|| line_starts(text));
        let line = starts.partition_point(|&start| start <= offset);
        let mut before = &text[starts[line - 1]..offset];
        if line == 1 {
            before = before.strip_prefix(BYTE_ORDER_MARK).unwrap_or(before);
        }
        let passed = self.0.characters.count(text, offset - before.len()..offset, characters_begun);
        Position { line, column: passed + 1 }
    }

    /// The last part of its name, if that is a path.
    pub(crate) fn file_name(&self) -> &str {
        self.name().rsplit(std::path::is_separator).next().unwrap_or_default()
    }
}

/// 1 for the first byte of a character in UTF-8, and 0 for its other bytes.
fn characters_begun(byte: u8) -> usize {
    #[cfg(test)]
    tests::BYTES_COUNTED.set(tests::BYTES_COUNTED.get() + 1);
    usize::from(!matches!(byte, 0x80..0xC0))
}

fn line_starts(text: &str) -> Vec<usize> {
    let bytes = text.as_bytes();
    let ends_line =
        |&at: &usize| bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n');
    std::iter::once(0).chain((0..bytes.len()).filter(ends_line).map(|at| at + 1)).collect()
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.name() == other.name() && self.text() == other.text()
    }
}

impl Eq for Source {}

impl fmt::Debug for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Source").field(&self.name()).finish()
    }
}

/// A range of bytes in some text.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct Span {
    /// The offset of its first byte.
    pub start: usize,
    /// The offset after its last byte.
    pub end: usize,
}

impl Span {
    /// For slicing.
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Span { start: range.start, end: range.end }
    }
}

/// A span together with its text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Location {
    /// The text.
    pub source: Source,
    /// The part that is meant.
    pub span: Span,
}

impl Location {
    /// Where it starts.
    pub fn position(&self) -> Position {
        self.source.position(self.span.start)
    }
}

/// A place as people count it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// From 1.
    pub line: usize,
    /// From 1, in characters. A byte-order mark does not count.
    pub column: usize,
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    thread_local!(pub(super) static BYTES_COUNTED: Cell<usize> = const { Cell::new(0) });

    #[test]
    fn all_places_on_one_line_cost_linear_work() {
        let work = |count: usize| {
            let piece = "aé∑😀";
            let source = Source::new("", format!("\u{FEFF}{0}\r\n{0}", piece.repeat(count)));
            BYTES_COUNTED.set(0);
            for (index, (offset, _)) in source.text().match_indices(piece).enumerate() {
                let expected = Position { line: index / count + 1, column: index % count * 4 + 1 };
                assert_eq!(source.position(offset), expected);
            }
            BYTES_COUNTED.get()
        };
        let (small, large) = (work(2_048), work(20_480));
        assert!(small < large && large < 11 * small, "{small}, {large}");
    }
}

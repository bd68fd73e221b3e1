//! Keeps a text with an index of its lines, to turn byte offsets into the protocol's positions and
//! back.

use std::ops::Range;

use gen_lsp_types::{self as lsp, Position};
use metafront_languages::Tally;

const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// What the columns of positions count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Unit {
    Utf8,
    #[default]
    Utf16,
}

/// Offsets start after a byte-order mark, as the engine's do. Positions count it, as the client does.
#[derive(Clone)]
pub(crate) struct Text {
    whole: String,
    /// Offsets into `whole`. Lines end at LF, CRLF or CR.
    line_starts: Vec<usize>,
    unit: Unit,
    /// Of `whole`, in UTF-16 units.
    tally: Tally,
}

impl Text {
    pub(crate) fn new(whole: String, unit: Unit) -> Self {
        let line_starts = [0].into_iter().chain(line_starts(&whole, 0..whole.len())).collect();
        Self { whole, line_starts, unit, tally: Tally::default() }
    }

    /// Without a byte-order mark.
    pub(crate) fn as_str(&self) -> &str {
        &self.whole[self.mark()..]
    }

    /// As the client has it.
    pub(crate) fn whole(&self) -> &str {
        &self.whole
    }

    pub(crate) fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset + self.mark()) - 1
    }

    /// Without its line end.
    pub(crate) fn line(&self, line: usize) -> Range<usize> {
        let Range { start, end } = self.whole_line(line);
        start.saturating_sub(self.mark())..end - self.mark()
    }

    /// How many columns `part` takes.
    pub(crate) fn width(&self, part: &str) -> u32 {
        match self.unit {
            Unit::Utf16 if !part.is_ascii() => part.encode_utf16().count() as u32,
            _ => part.len() as u32,
        }
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        let line = self.line_of(offset);
        let Range { start, end } = self.whole_line(line);
        let offset = self.whole.floor_char_boundary(end.min(offset + self.mark()));
        let column = match self.unit {
            Unit::Utf8 => offset - start,
            Unit::Utf16 => self.tally.count(&self.whole, start..offset, utf16_units),
        };
        Position::new(line as u32, column as u32)
    }

    pub(crate) fn range(&self, span: Range<usize>) -> lsp::Range {
        lsp::Range::new(self.position(span.start), self.position(span.end))
    }

    /// A position past the end of its line or of the text is that end, and one inside a character
    /// is its start.
    pub(crate) fn offset(&self, position: Position) -> usize {
        self.whole_offset(position).saturating_sub(self.mark())
    }

    pub(crate) fn span(&self, range: lsp::Range) -> Range<usize> {
        self.offset(range.start.min(range.end))..self.offset(range.start.max(range.end))
    }

    /// Looks for line ends only in what is new.
    pub(crate) fn replace(&mut self, range: lsp::Range, new: &str) {
        let start = self.whole_offset(range.start.min(range.end));
        let end = self.whole_offset(range.start.max(range.end));
        self.whole.replace_range(start..end, new);
        self.tally = Tally::default();
        // A CR just before the edit may have gained or lost its LF.
        let first = self.line_starts.partition_point(|&it| it < start).max(1);
        let after = self.line_starts.partition_point(|&it| it <= end);
        for line_start in &mut self.line_starts[after..] {
            *line_start = *line_start - (end - start) + new.len();
        }
        let found = line_starts(&self.whole, start.saturating_sub(1)..start + new.len());
        self.line_starts.splice(first..after, found);
    }

    fn mark(&self) -> usize {
        if self.whole.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 }
    }

    fn whole_line(&self, line: usize) -> Range<usize> {
        let start_of = |line| self.line_starts.get(line).copied().unwrap_or(self.whole.len());
        let (start, next) = (start_of(line), start_of(line.saturating_add(1)));
        start..start + self.whole[start..next].trim_end_matches(['\r', '\n']).len()
    }

    fn whole_offset(&self, position: Position) -> usize {
        let Range { start, end } = self.whole_line(position.line as usize);
        let (line, column) = (&self.whole[start..end], position.character as usize);
        if self.unit == Unit::Utf8 || line.is_ascii() {
            return start + line.floor_char_boundary(column);
        }
        let mut passed = 0;
        let reached = line.char_indices().find(|(_, character)| {
            passed += character.len_utf16();
            passed > column
        });
        reached.map_or(end, |(at, _)| start + at)
    }
}

/// The UTF-16 units of the character that starts with this byte of UTF-8, or 0 if none does.
fn utf16_units(byte: u8) -> usize {
    #[cfg(test)]
    tests::BYTES_COUNTED.set(tests::BYTES_COUNTED.get() + 1);
    match byte {
        0x80..0xC0 => 0,
        0xF0.. => 2,
        _ => 1,
    }
}

/// The start of each line whose predecessor has its last byte in `within`.
fn line_starts(text: &str, within: Range<usize>) -> impl Iterator<Item = usize> {
    let (bytes, from) = (text.as_bytes(), within.start);
    let ends = memchr::memchr2_iter(b'\n', b'\r', &bytes[within]).map(move |at| from + at);
    ends.filter(|&at| !bytes[at..].starts_with(b"\r\n")).map(|at| at + 1)
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    thread_local!(pub(crate) static BYTES_COUNTED: Cell<usize> = const { Cell::new(0) });

    const PIECES: [&str; 9] = ["a", "bc", "é", "∑", "😀", "\n", "\r", "\r\n", BYTE_ORDER_MARK];

    /// The offset of a position, found from the start of the text, one character at a time.
    fn plain_offset(text: &str, unit: Unit, wanted: Position) -> usize {
        let (mut line, mut column) = (0, 0);
        for (at, character) in text.char_indices() {
            let width =
                if unit == Unit::Utf8 { character.len_utf8() } else { character.len_utf16() };
            column += width as u32;
            if line == wanted.line && (column > wanted.character || "\r\n".contains(character)) {
                return at;
            }
            if character == '\n' || character == '\r' && !text[at..].starts_with("\r\n") {
                (line, column) = (line + 1, 0);
            }
        }
        text.len()
    }

    #[test]
    fn all_places_on_one_line_cost_linear_work_also_after_an_edit() {
        let work = |count: usize| {
            let piece = "aé∑😀";
            let mut text = Text::new(piece.repeat(count), Unit::Utf16);
            assert_eq!(text.position(count * piece.len()), Position::new(0, count as u32 * 5));
            text.replace(lsp::Range::default(), "é\n");
            BYTES_COUNTED.set(0);
            for ((offset, _), index) in text.as_str().match_indices(piece).zip(0..) {
                assert_eq!(text.position(offset), Position::new(1, index * 5));
            }
            BYTES_COUNTED.get()
        };
        let (small, large) = (work(2_048), work(20_480));
        assert!(small < large && large < 11 * small, "{small}, {large}");
    }

    #[test]
    fn random_edits_keep_the_text_and_its_lines_right() {
        let mut random = fastrand::Rng::with_seed(9);
        for unit in [Unit::Utf8, Unit::Utf16] {
            let (mut text, mut plain) = (Text::new(String::new(), unit), String::new());
            for _ in 0..5000 {
                let mut position = || Position::new(random.u32(0..7), random.u32(0..9));
                let range = lsp::Range::new(position(), position());
                let new = (0..random.usize(0..7)).map(|_| PIECES[random.usize(..PIECES.len())]);
                let new = String::from_iter(new);
                let [one, other] =
                    [range.start, range.end].map(|it| plain_offset(&plain, unit, it));
                plain.replace_range(one.min(other)..one.max(other), &new);
                text.replace(range, &new);
                assert_eq!(text.whole(), plain);
                assert_eq!(text.line_starts, Text::new(plain.clone(), unit).line_starts);

                let body = text.as_str();
                let offset = body.floor_char_boundary(random.usize(..=body.len()));
                let splits_line_end =
                    body[..offset].ends_with('\r') && body[offset..].starts_with('\n');
                assert_eq!(
                    text.offset(text.position(offset)),
                    offset - usize::from(splits_line_end)
                );
                plain.truncate(plain.floor_char_boundary(60));
                if plain.len() < text.whole().len() {
                    text = Text::new(plain.clone(), unit);
                }
            }
        }
    }
}

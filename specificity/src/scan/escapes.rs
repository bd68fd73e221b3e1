//! Replaces each `\uXXXX` by its character before scanning, for grammars that ask for it, and maps
//! offsets back to the text as written.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::LazyLock;

use super::Offset;
use super::padding::blank_padding;
use crate::grammar::Grammar;

/// A text as the scanner sees it.
pub(crate) struct Unescaped<'a> {
    pub(crate) text: Cow<'a, str>,
    /// The end of each escape, here and as written.
    ends: Vec<(Offset, Offset)>,
    /// The escapes that lack their digits, as written. Each reads as the replacement character.
    pub(crate) bad_escapes: Vec<Range<usize>>,
}

impl<'a> Unescaped<'a> {
    /// Fails with the span of an escape that lacks its digits.
    pub(crate) fn new(grammar: &Grammar, written: &'a str) -> Result<Self, Range<usize>> {
        let text = Self::lenient(grammar, written);
        text.bad_escapes.first().cloned().map_or(Ok(text), Err)
    }

    pub(crate) fn lenient(grammar: &Grammar, written: &'a str) -> Self {
        let decoded = Self::decode(grammar, written);
        Self { text: blank_padding(grammar, decoded.text), ..decoded }
    }

    /// Replaces the escapes, and nothing else.
    pub(super) fn decode(grammar: &Grammar, written: &'a str) -> Self {
        let (mut ends, mut bad_escapes) = (Vec::new(), Vec::new());
        if !grammar.unicode_escapes {
            return Self { text: Cow::Borrowed(written), ends, bad_escapes };
        }
        let (mut text, mut copied) = (String::new(), 0);
        // The end of the last backslash, if it was an odd one in its row, and whether it was escaped.
        let mut odd = None;
        let mut backslashes = memchr::memchr_iter(b'\\', written.as_bytes());
        while let Some(at) = backslashes.find(|&at| at >= copied) {
            let follows_odd = odd.take().filter(|&(end, _)| end == at);
            if follows_odd == Some((at, false)) || !written[at + 1..].starts_with('u') {
                odd = follows_odd.is_none().then_some((at + 1, false));
                continue;
            }
            let (character, end) = read_character(written, at).unwrap_or_else(|bad| {
                bad_escapes.push(bad.clone());
                (char::REPLACEMENT_CHARACTER, bad.end)
            });
            odd = (character == '\\' && follows_odd.is_none()).then_some((end, true));
            text.push_str(&written[copied..at]);
            text.push(character);
            ends.push((text.len() as Offset, end as Offset));
            copied = end;
        }
        let text = if copied == 0 {
            Cow::Borrowed(written)
        } else {
            Cow::Owned(text + &written[copied..])
        };
        Self { text, ends, bad_escapes }
    }

    /// Where `offset` lies in the text as written.
    pub(crate) fn written(&self, offset: Offset) -> Offset {
        let passed = &self.ends[..self.ends.partition_point(|&(end, _)| end <= offset)];
        passed.last().map_or(offset, |&(here, written)| offset - here + written)
    }

    /// Does the same for many offsets, which ascend.
    pub(crate) fn map_to_written(&self, offsets: &mut [Offset]) {
        let Some(&(first, _)) = self.ends.first() else { return };
        let (mut ends, mut shift) = (self.ends.iter().peekable(), 0);
        let unmoved = offsets.partition_point(|&offset| offset < first);
        for offset in &mut offsets[unmoved..] {
            // A bad escape may be shorter than the character that it reads as.
            while let Some((here, written)) = ends.next_if(|(here, _)| here <= offset) {
                shift = written.wrapping_sub(*here);
            }
            *offset = offset.wrapping_add(shift);
        }
    }
}

/// The character of one escape, or of two that are a surrogate pair. A lone surrogate is no
/// character, so it reads as the replacement character.
fn read_character(text: &str, at: usize) -> Result<(char, usize), Range<usize>> {
    let (unit, end) = read_unit(text, at)?;
    if let Some(character) = char::from_u32(unit.into()) {
        return Ok((character, end));
    }
    let second = text[end..].starts_with("\\u").then(|| read_unit(text, end).ok()).flatten();
    let decoded = char::decode_utf16([unit].into_iter().chain(second.map(|it| it.0))).next();
    Ok(match (decoded, second) {
        (Some(Ok(pair)), Some((_, end))) => (pair, end),
        _ => (char::REPLACEMENT_CHARACTER, end),
    })
}

fn read_unit(text: &str, at: usize) -> Result<(u16, usize), Range<usize>> {
    let bytes = text.as_bytes();
    let digits = at + 1 + bytes[at + 1..].iter().take_while(|&&byte| byte == b'u').count();
    let mut unit = 0;
    for end in digits..digits + 4 {
        let digit = bytes.get(end).map_or(NO_DIGIT, |&byte| DIGITS[usize::from(byte)]);
        if digit == NO_DIGIT {
            return Err(at..end);
        }
        unit = unit << 4 | u16::from(digit);
    }
    Ok((unit, digits + 4))
}

const NO_DIGIT: u8 = 16;

/// The value of each byte as a hexadecimal digit. Some files are little but escapes, and a table
/// reads those without a branch that depends on the digit.
static DIGITS: LazyLock<[u8; 256]> = LazyLock::new(|| {
    std::array::from_fn(|byte| char::from(byte as u8).to_digit(16).map_or(NO_DIGIT, |it| it as u8))
});

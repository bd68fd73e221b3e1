//! Reads and writes single characters of an encoding that is no form of Unicode.

use std::borrow::Cow;
use std::iter;

use super::Encoding;

/// GB18030 takes this many bytes for some characters.
const LONGEST_SPELLING: usize = 4;

pub(super) struct Legacy {
    base: Option<&'static encoding_rs::Encoding>,
    /// In the order of their bytes.
    corrections: Vec<Correction>,
}

/// Consecutive spellings, as big-endian numbers, that stand for consecutive characters.
struct Correction {
    spelling: u32,
    character: u32,
    count: u32,
}

impl Correction {
    fn read(text: &str) -> Option<Self> {
        let (pair, count) = text.split_once('*').unwrap_or((text, "1"));
        let (spelling, character) = pair.split_once('=')?;
        let hex = |digits| u32::from_str_radix(digits, 16).ok();
        Some(Self {
            spelling: hex(spelling)?,
            character: hex(character)?,
            count: count.parse().ok()?,
        })
    }

    fn character_of(&self, spelling: u32) -> Option<char> {
        let offset = spelling.checked_sub(self.spelling).filter(|&it| it < self.count)?;
        char::from_u32(self.character + offset)
    }

    fn spelling_of(&self, character: char) -> Option<Vec<u8>> {
        let offset =
            u32::from(character).checked_sub(self.character).filter(|&it| it < self.count)?;
        Some((self.spelling + offset).to_be_bytes().into_iter().skip_while(|&it| it == 0).collect())
    }
}

impl Legacy {
    pub(super) fn new(encoding: Encoding) -> Self {
        let corrections = encoding.corrections.split_whitespace();
        let read = |text| Correction::read(text).expect("charsets.txt is well-formed");
        Self { base: encoding.base, corrections: corrections.map(read).collect() }
    }

    /// Cuts `bytes` into spellings, each with its text: one character, or two for a few of Big5.
    /// A byte that starts no spelling has no text.
    pub(super) fn read<'b>(
        &self,
        mut bytes: &'b [u8],
    ) -> impl Iterator<Item = (&'b [u8], Option<Cow<'b, str>>)> {
        iter::from_fn(move || {
            let mut prefixes = (1..=LONGEST_SPELLING).map_while(|len| bytes.get(..len));
            let found = prefixes.find_map(|prefix| Some((prefix, Some(self.text_of(prefix)?))));
            let (spelling, text) = found.unwrap_or((bytes.get(..1)?, None));
            bytes = &bytes[spelling.len()..];
            Some((spelling, text))
        })
    }

    fn text_of<'b>(&self, spelling: &'b [u8]) -> Option<Cow<'b, str>> {
        if spelling.is_ascii() {
            return str::from_utf8(spelling).ok().map(Cow::Borrowed);
        }
        let number = spelling.iter().fold(0, |number, &byte| number << 8 | u32::from(byte));
        let before = self.corrections.partition_point(|it| it.spelling <= number);
        match self.corrections[..before].last().and_then(|it| it.character_of(number)) {
            Some(character) => Some(character.to_string().into()),
            None => self.base?.decode_without_bom_handling_and_without_replacement(spelling),
        }
    }

    pub(super) fn spell(&self, character: char) -> Option<Vec<u8>> {
        let text = character.to_string();
        let corrected = self.corrections.iter().find_map(|it| it.spelling_of(character));
        let spelling = corrected.or_else(|| Some(self.base?.encode(&text).0.into_owned()))?;
        // Encoders substitute what they lack, such as a backslash for the yen sign.
        (self.text_of(&spelling)? == text).then_some(spelling)
    }
}

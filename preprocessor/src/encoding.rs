//! The one place where a file's bytes become text, and text becomes bytes again.
//!
//! Valid UTF-8 is borrowed, not copied. An encoding is never guessed: without a byte-order mark or
//! a declaration, a file is UTF-8 or an error.

use std::borrow::Cow;
use std::collections::{HashMap, VecDeque};
use std::fmt;
use std::path::Path;
use std::str::FromStr;

use encoding_rs::{DecoderResult, EncoderResult, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE};
use metafront_languages::{Code, Diagnostic, Source};

/// A character encoding, known by any of its labels in the WHATWG Encoding Standard.
///
/// ```
/// # use metafront_preprocessor::Encoding;
/// assert_eq!("sjis".parse::<Encoding>().unwrap().to_string(), "Shift_JIS");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

/// The name is not that of a supported [`Encoding`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownEncoding;

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(label: &str) -> Result<Self, UnknownEncoding> {
        // What bytes mean in ISO-2022-JP depends on those before them, so they cannot be copied.
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
            .filter(|&encoding| encoding != ISO_2022_JP)
            .map(Self)
            .ok_or(UnknownEncoding)
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.0.name())
    }
}

impl fmt::Display for UnknownEncoding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("not a supported encoding, such as UTF-8, UTF-16LE, windows-1252 or Shift_JIS")
    }
}

impl std::error::Error for UnknownEncoding {}

/// A file's text, with all that it takes to write text back in the same form.
pub(crate) struct Decoded<'b> {
    pub(crate) text: Cow<'b, str>,
    encoding: &'static encoding_rs::Encoding,
    mark: &'b [u8],
    body: &'b [u8],
}

/// Bytes that are no text.
#[derive(Debug)]
pub(crate) struct Undecodable {
    /// What can be shown of the file. The fault is the character at `offset`.
    text: String,
    offset: usize,
    message: String,
    help: &'static str,
}

impl Undecodable {
    pub(crate) fn in_file(self, path: &Path) -> Diagnostic {
        let span = self.offset..self.text.ceil_char_boundary(self.offset + 1);
        let place = Source::new(path.to_string_lossy(), self.text).at(span);
        Diagnostic::new(Code::Encoding, self.message).at(place, "").note(self.help)
    }
}

/// A byte-order mark says more about a file than a flag for all files does, so it wins.
pub(crate) fn decode(bytes: &[u8], declared: Option<Encoding>) -> Result<Decoded<'_>, Undecodable> {
    let marked = encoding_rs::Encoding::for_bom(bytes);
    let (encoding, mark_len) = marked.unwrap_or((declared.map_or(UTF_8, |it| it.0), 0));
    if (marked.is_some() || declared.is_none())
        && let Some(wide) = unannounced_wide_encoding(bytes)
    {
        return Err(wide);
    }
    let (mark, body) = bytes.split_at(mark_len);
    match encoding.decode_without_bom_handling_and_without_replacement(body) {
        Some(text) => Ok(Decoded { text, encoding, mark, body }),
        None => Err(first_fault(body, encoding, marked.is_some())),
    }
}

/// Modules are shared between projects, so one that reads as UTF-8 is UTF-8 whatever the sources are.
pub(crate) fn decode_module(
    bytes: &[u8],
    declared: Option<Encoding>,
) -> Result<Decoded<'_>, Undecodable> {
    decode(bytes, None).or_else(|_| decode(bytes, declared))
}

/// ASCII text in UTF-16 or UTF-32 is valid UTF-8 too, and would get a baffling syntax error.
fn unannounced_wide_encoding(bytes: &[u8]) -> Option<Undecodable> {
    let (message, help) = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            ("this file is in UTF-32, which is not supported", "save it as UTF-8")
        }
        [1..0x80, 0, 1..0x80, 0, ..] => {
            ("this looks like UTF-16 without a byte-order mark", "pass `--encoding UTF-16LE`")
        }
        [0, 1..0x80, 0, 1..0x80, ..] => {
            ("this looks like UTF-16 without a byte-order mark", "pass `--encoding UTF-16BE`")
        }
        _ => return None,
    };
    Some(Undecodable { text: String::new(), offset: 0, message: message.into(), help })
}

fn first_fault(body: &[u8], encoding: &'static encoding_rs::Encoding, marked: bool) -> Undecodable {
    let text = encoding.decode_without_bom_handling(body).0.into_owned();
    let mut valid = String::with_capacity(text.len() + 4);
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let fault = match decoder.decode_to_string_without_replacement(body, &mut valid, true) {
        (DecoderResult::Malformed(len, after), read) => {
            let end = read - usize::from(after);
            &body[end - usize::from(len)..end]
        }
        _ => &[],
    };
    let fault: Vec<String> = fault.iter().map(|byte| format!("0x{byte:02X}")).collect();
    let help = if marked {
        "the file's byte-order mark declares this encoding, and overrides `--encoding`"
    } else {
        "if this is a text file, name its encoding, as in `--encoding windows-1252`"
    };
    let message = format!("{} is not valid {}", fault.join(" "), encoding.name());
    Undecodable { text, offset: valid.len(), message, help }
}

impl Decoded<'_> {
    pub(crate) fn encoding(&self) -> Encoding {
        Encoding(self.encoding)
    }

    /// Appends `text` as this file would hold it. The error is a character that it cannot hold.
    pub(crate) fn encode(&self, text: &str, output: &mut Vec<u8>) -> Result<(), char> {
        output.extend_from_slice(self.mark);
        if self.encoding == UTF_8 {
            output.extend_from_slice(text.as_bytes());
        } else if text == self.text {
            output.extend_from_slice(self.body);
        } else if self.encoding == UTF_16LE {
            output.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
        } else if self.encoding == UTF_16BE {
            output.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
        } else {
            return self.encode_legacy(text, output);
        }
        Ok(())
    }

    /// Shift_JIS and Big5 have several spellings for some characters, and an encoder knows one.
    /// So each occurrence of a character is spelt as the same occurrence was in the source.
    fn encode_legacy(&self, text: &str, output: &mut Vec<u8>) -> Result<(), char> {
        let mut spellings = self.spellings();
        for character in text.chars() {
            if character.is_ascii() {
                output.push(character as u8);
            } else if let Some(queue) = spellings.get_mut(&character) {
                output.extend_from_slice(queue[0]);
                queue.rotate_left(1);
            } else {
                self.encode_new(character, output)?;
            }
        }
        Ok(())
    }

    /// The bytes of each occurrence of each character beyond ASCII, in order.
    fn spellings(&self) -> HashMap<char, VecDeque<&[u8]>> {
        let mut spellings: HashMap<char, VecDeque<&[u8]>> = HashMap::new();
        let mut decoder = self.encoding.new_decoder_without_bom_handling();
        let mut decoded = String::with_capacity(16);
        let mut start = 0;
        for end in 1..=self.body.len() {
            let byte = &self.body[end - 1..end];
            _ = decoder.decode_to_string_without_replacement(byte, &mut decoded, false);
            for character in decoded.drain(..) {
                if !character.is_ascii() {
                    spellings.entry(character).or_default().push_back(&self.body[start..end]);
                }
                start = end;
            }
        }
        spellings
    }

    fn encode_new(&self, character: char, output: &mut Vec<u8>) -> Result<(), char> {
        let (text, mut buffer) = (character.to_string(), [0; 16]);
        let (result, _, len) = self.encoding.new_encoder().encode_from_utf8_without_replacement(
            &text,
            &mut buffer,
            true,
        );
        // Encoders substitute a few characters, such as a backslash for the yen sign.
        let reads_back = self.encoding.decode_without_bom_handling(&buffer[..len]).0 == text;
        if result != EncoderResult::InputEmpty || !reads_back {
            return Err(character);
        }
        output.extend_from_slice(&buffer[..len]);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Decodes `bytes`, replaces each `x` with `with`, and encodes the result.
    fn check(bytes: &[u8], label: &str, with: &str) -> Result<Vec<u8>, String> {
        let decoded = decode(bytes, label.parse().ok())
            .map_err(|fault| format!("{}: {}", fault.offset, fault.message))?;
        let mut output = Vec::new();
        decoded.encode(&decoded.text.replace('x', with), &mut output).map_err(String::from)?;
        Ok(output)
    }

    #[test]
    fn utf_8_is_not_copied() {
        let text = decode("\u{FEFF}é".as_bytes(), None).unwrap().text;
        assert!(matches!(text, Cow::Borrowed("é")));
    }

    #[test]
    fn a_mark_wins_and_is_kept() {
        assert_eq!(check(b"\xEF\xBB\xBFx", "latin1", "é").unwrap(), b"\xEF\xBB\xBF\xC3\xA9");
        assert_eq!(check(b"\xFF\xFEx\0", "", "é").unwrap(), b"\xFF\xFE\xE9\0");
        assert_eq!(check(b"\xFE\xFF\0x", "", "𝄞").unwrap(), b"\xFE\xFF\xD8\x34\xDD\x1E");
    }

    #[test]
    fn each_spelling_of_a_character_survives() {
        assert_eq!(check(b"\x87\x90x\x81\xE0", "sjis", "y").unwrap(), b"\x87\x90y\x81\xE0");
        assert_eq!(check(b"\x88\x62x", "big5", "y").unwrap(), b"\x88\x62y");
    }

    #[test]
    fn new_characters_are_encoded_or_refused() {
        assert_eq!(check(b"\xE9x", "cp1252", "€").unwrap(), b"\xE9\x80");
        assert_eq!(check(b"x", "cp1252", "λ").unwrap_err(), "λ");
        assert_eq!(check(b"x", "sjis", "¥").unwrap_err(), "¥");
    }

    #[test]
    fn faults_have_their_place_and_bytes() {
        let fault = |bytes, label| check(bytes, label, "").unwrap_err();
        assert_eq!(fault(b"\xC3\xA9 \xE9 ", ""), "3: 0xE9 is not valid UTF-8");
        assert_eq!(fault(b"ab\xE2\x82", ""), "2: 0xE2 0x82 is not valid UTF-8");
        assert_eq!(fault(b"\xFF\xFEa\0\0\xD8b\0", ""), "1: 0x00 0xD8 is not valid UTF-16LE");
        assert_eq!(fault(b"a\x81 ", "sjis"), "1: 0x81 is not valid Shift_JIS");
        assert_eq!(fault(b"a\0b\0", ""), "0: this looks like UTF-16 without a byte-order mark");
    }
}

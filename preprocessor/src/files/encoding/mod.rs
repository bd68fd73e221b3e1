//! The one place where a file's bytes become text, and text becomes bytes again.
//!
//! Valid UTF-8 is borrowed, not copied. An encoding is never guessed: without a byte-order mark or
//! a declaration, a file is UTF-8 or an error.

mod legacy;
mod names;

use std::borrow::Cow;
use std::collections::{HashMap, VecDeque};
use std::path::Path;

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE};
use metafront_languages::{Code, Diagnostic, Source};

use self::legacy::Legacy;
pub use self::names::{Encoding, UnknownEncoding};

/// A file's text, with all that it takes to write text back in the same form.
pub(crate) struct Decoded<'b> {
    pub(crate) text: Cow<'b, str>,
    pub(crate) encoding: Encoding,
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

pub(crate) fn decode(bytes: &[u8], declared: Option<Encoding>) -> Result<Decoded<'_>, Undecodable> {
    let encoding = declared.unwrap_or_default().of_file(bytes);
    let (mark, body) = bytes.split_at(encoding_rs::Encoding::for_bom(bytes).map_or(0, |it| it.1));
    let is_marked = !mark.is_empty();
    if (is_marked || declared.is_none())
        && let Some(wide) = unannounced_wide_encoding(bytes)
    {
        return Err(wide);
    }
    let text = match encoding.base {
        Some(base) if encoding.corrections.is_empty() || body.is_ascii() => base
            .decode_without_bom_handling_and_without_replacement(body)
            .ok_or_else(|| first_fault(body, base, encoding)),
        _ => decode_corrected(body, encoding).map(Cow::Owned),
    };
    let help = "the file's byte-order mark declares this encoding, and overrides `--encoding`";
    let text = text.map_err(|it| if is_marked { Undecodable { help, ..it } } else { it })?;
    Ok(Decoded { text, encoding, mark, body })
}

fn decode_corrected(body: &[u8], encoding: Encoding) -> Result<String, Undecodable> {
    let (mut text, mut first_fault) = (String::with_capacity(body.len()), None);
    for (spelling, piece) in Legacy::new(encoding).read(body) {
        if piece.is_none() {
            first_fault.get_or_insert((text.len(), spelling));
        }
        text.push_str(piece.as_deref().unwrap_or("\u{FFFD}"));
    }
    match first_fault {
        None => Ok(text),
        Some((offset, bytes)) => Err(invalid(text, offset, bytes, encoding)),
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

fn first_fault(
    body: &[u8],
    base: &'static encoding_rs::Encoding,
    encoding: Encoding,
) -> Undecodable {
    let text = base.decode_without_bom_handling(body).0.into_owned();
    let mut valid = String::with_capacity(text.len() + 4);
    let mut decoder = base.new_decoder_without_bom_handling();
    let bytes = match decoder.decode_to_string_without_replacement(body, &mut valid, true) {
        (DecoderResult::Malformed(len, after), read) => {
            let end = read - usize::from(after);
            &body[end - usize::from(len)..end]
        }
        _ => &[],
    };
    invalid(text, valid.len(), bytes, encoding)
}

/// `text` is the whole file, with a replacement character at `offset` in place of `bytes`.
fn invalid(text: String, offset: usize, bytes: &[u8], encoding: Encoding) -> Undecodable {
    let bytes: Vec<String> = bytes.iter().map(|byte| format!("0x{byte:02X}")).collect();
    let message = format!("{} is not valid {encoding}", bytes.join(" "));
    let help = "if this is a text file, name its encoding, as in `--encoding windows-1252`";
    Undecodable { text, offset, message, help }
}

impl Decoded<'_> {
    /// Appends `text` as this file would hold it. The error is a character that it cannot hold.
    pub(crate) fn encode(&self, text: &str, output: &mut Vec<u8>) -> Result<(), char> {
        output.extend_from_slice(self.mark);
        let base = self.encoding.base;
        if base == Some(UTF_8) {
            output.extend_from_slice(text.as_bytes());
        } else if text == self.text {
            output.extend_from_slice(self.body);
        } else if base == Some(UTF_16LE) {
            output.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
        } else if base == Some(UTF_16BE) {
            output.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
        } else {
            return self.encode_legacy(text, output);
        }
        Ok(())
    }

    /// Shift_JIS and Big5 have several spellings for some characters, and an encoder knows one.
    /// So each occurrence of a character is spelt as the same occurrence was in the source.
    fn encode_legacy(&self, mut text: &str, output: &mut Vec<u8>) -> Result<(), char> {
        let legacy = Legacy::new(self.encoding);
        let mut spellings = HashMap::<_, VecDeque<_>>::new();
        for (spelling, piece) in legacy.read(self.body).filter(|it| !it.0.is_ascii()) {
            spellings.entry(piece.unwrap_or_default()).or_default().push_back(spelling);
        }
        while let Some(character) = text.chars().next() {
            let mut len = character.len_utf8();
            // Big5 spells a few letters together with the accent that follows them.
            let with_next = text.ceil_char_boundary(len + 1);
            if !character.is_ascii() && spellings.contains_key(&text[..with_next]) {
                len = with_next;
            }
            if character.is_ascii() {
                output.push(character as u8);
            } else if let Some(queue) = spellings.get_mut(&text[..len]) {
                output.extend_from_slice(queue[0]);
                queue.rotate_left(1);
            } else {
                output.extend(legacy.spell(character).ok_or(character)?);
            }
            text = &text[len..];
        }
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
    fn a_name_means_what_it_does_in_java() {
        assert_eq!(check(b"x", "ISO-8859-1", "€").unwrap_err(), "€");
        assert_eq!(check(b"x", "ISO8859_1", "\u{80}").unwrap(), b"\x80");
        assert_eq!(check(b"x", "Shift_JIS", "\u{301C}").unwrap(), b"\x81\x60");
        assert_eq!(check(b"x", "Shift_JIS", "\u{FF5E}").unwrap_err(), "\u{FF5E}");
        assert_eq!(check(b"x", "MS932", "\u{FF5E}").unwrap(), b"\x81\x60");
        assert_eq!(check(b"x", "Cp850", "é").unwrap(), b"\x82");
        assert_eq!(check(b"\0x", "UTF-16", "é").unwrap(), b"\0\xE9");
        assert_eq!(check(b"x\0", "UTF-16", "é").unwrap(), b"\xE9\0");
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

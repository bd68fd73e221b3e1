//! Reads escapes and quoted text, which regular expressions and right-hand sides share.

use super::{Cursor, Read};

impl Cursor<'_> {
    /// Takes one character, or one escape. `None` is the end of the file.
    pub(super) fn character(&mut self) -> Read<Option<char>> {
        let start = self.offset();
        if !self.eat_adjacent("\\") {
            return Ok(self.take_char());
        }
        if self.eat_adjacent("u{") {
            let digits = self.take_while(|next| next.is_ascii_hexdigit());
            let named = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
            if !self.eat_adjacent("}") || named.is_none() {
                let message = "`\\u{…}` must hold the hexadecimal number of a character";
                return Err(self.error(self.span_from(start), message));
            }
            return Ok(named);
        }
        Ok(Some(match self.take_char() {
            Some('n') => '\n',
            Some('t') => '\t',
            Some('r') => '\r',
            Some('f') => '\u{C}',
            Some(other) => other,
            None => return Err(self.error(self.span_from(start), "the file ends in an escape")),
        }))
    }

    /// Takes one character or escape of a construct that must close on the line where it `opened`.
    pub(super) fn enclosed_character(&mut self, opened: usize, what: &str) -> Read<char> {
        let next = if self.rest().starts_with(['\n', '\r']) { None } else { self.character()? };
        let unclosed = || format!("this {what} is not closed on its line");
        next.ok_or_else(|| self.error(opened..opened + 1, unclosed()))
    }

    /// Takes `"text"`.
    pub fn quoted_text(&mut self) -> Read<String> {
        let opened = self.expect("\"")?.start;
        let mut text = String::new();
        while !self.eat_adjacent("\"") {
            text.push(self.enclosed_character(opened, "quote")?);
        }
        Ok(text)
    }
}

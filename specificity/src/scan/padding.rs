//! Turns the *padding* at the end of a word into spaces before scanning, for grammars that have any.
//!
//! A scanner cannot look behind, so this is how a character can mean one thing right after a word,
//! and another elsewhere. The text keeps its length, and so every offset stays right.

use std::borrow::Cow;

use super::{Offset, Unescaped};
use crate::grammar::Grammar;

/// `text` with spaces in place of each row of padding that ends a word.
pub(super) fn blank_padding<'a>(grammar: &Grammar, mut text: Cow<'a, str>) -> Cow<'a, str> {
    let is_word = |character: char| {
        grammar.modes.values().any(|mode| mode.word.contains(character.encode_utf8(&mut [0; 4])))
    };
    for &padding in &grammar.padding {
        let (sought, mut from) = (padding.to_string(), 0);
        while let Some(found) = memchr::memmem::find(text[from..].as_bytes(), sought.as_bytes()) {
            let start = from + found;
            let after = text[start..].trim_start_matches(padding);
            from = text.len() - after.len();
            if text[..start].ends_with(is_word) && !after.starts_with(is_word) {
                text.to_mut().replace_range(start..from, &" ".repeat(from - start));
            }
        }
    }
    text
}

/// How many bytes at the start of `trivia` are padding, where it follows `token`. Both are as written.
pub(crate) fn padding_length(grammar: &Grammar, token: &str, trivia: &str) -> usize {
    if !trivia.starts_with(|it| it == '\\' || grammar.padding.contains(&it)) {
        return 0;
    }
    let [token, trivia] = [token, trivia].map(|it| Unescaped::decode(grammar, it));
    let blanked = blank_padding(grammar, [&*token.text, &*trivia.text].concat().into());
    let pairs = blanked[token.text.len()..].bytes().zip(trivia.text.bytes());
    trivia.written(pairs.take_while(|(blanked, own)| blanked != own).count() as Offset) as usize
}

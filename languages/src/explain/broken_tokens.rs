//! Recognises a token that was begun and went wrong, such as `0x` or a string that never closes.
//! The parser only sees a character that it cannot use; the cause lies in what follows.

use metafront_specificity::{Limits, Regex, RegularLanguage, Symbol};

use super::wording::{one_of, quoted};
use crate::language::Language;

pub(super) struct BrokenToken {
    /// How many bytes to show as found.
    pub(super) length: usize,
    pub(super) label: &'static str,
    pub(super) note: String,
}

impl Language {
    /// What went wrong with the token at the start of `rest`, if something did.
    pub(super) fn broken_token(&self, rest: &str) -> Option<BrokenToken> {
        let grammar = self.grammar();
        let mode = &grammar[grammar[self.start?].mode];
        let head = |characters| &rest[..rest.chars().take(characters).map(char::len_utf8).sum()];
        let is_word = |it: char| mode.word.contains(it.encode_utf8(&mut [0; 4]));
        let is_token_end = |end: usize| {
            end > 0 && !(rest[..end].ends_with(is_word) && rest[end..].starts_with(is_word))
        };
        let longest_token = (grammar.terminals())
            .flat_map(|id| grammar[id].language.prefixes(rest))
            .filter(|&end| is_token_end(end))
            .max();
        if rest.is_empty() || mode.omit.prefixes(rest).any(|end| end > 0) {
            return None;
        }
        // A comment often opens with an operator and one more character.
        let opener = head(2);
        if longest_token.is_none_or(|end| end < opener.len()) && can_start(&mode.omit, opener) {
            let note = format!("{} starts a comment that is never closed", quoted(opener));
            return Some(BrokenToken {
                length: opener.len(),
                label: "the comment starts here",
                note,
            });
        }
        if longest_token.is_some() {
            return None;
        }
        let begun: Vec<String> = (grammar.terminals())
            .filter(|&id| grammar[id].name.is_some() && can_start(&grammar[id].language, head(1)))
            .map(|id| self.describe(Symbol::Terminal(id)))
            .collect();
        let length = rest.find(|it| !is_word(it)).unwrap_or(rest.len()).max(head(1).len());
        let note = format!("this starts like {}, but is unfinished or malformed", one_of(&begun));
        (!begun.is_empty()).then_some(BrokenToken { length, label: "the token starts here", note })
    }
}

/// Whether some text of `language` starts with `prefix`.
fn can_start(language: &RegularLanguage, prefix: &str) -> bool {
    let any_text = Regex::Intersection(Vec::new());
    let limits = Limits::default();
    let starts = Regex::Sequence(vec![Regex::Text(prefix.to_owned()), any_text]).compile(limits);
    starts.and_then(|it| it.intersection(language, limits)).is_ok_and(|it| !it.is_empty())
}

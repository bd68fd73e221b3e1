//! Recognises a token that was begun and went wrong, such as `0x` or a string that never closes.
//! The parser only sees a character that it cannot use; the cause lies in what follows.

use metafront_specificity::{RegularLanguage, Symbol, Terminal, TerminalId};

use crate::language::Language;
use crate::wording::{one_of, quoted, words};

const NEVER_CLOSED: &str = "opened here, and never closed";
/// How many characters of a line tell an unclosed token from a malformed one.
const LONGEST_PREFIX: usize = 200;
const LONGEST_OPENER: usize = 4;

pub(super) struct BrokenToken {
    /// How many bytes to show as found.
    pub(super) length: usize,
    pub(super) message: String,
    pub(super) label: &'static str,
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
            let message = "unclosed comment".to_owned();
            return Some(BrokenToken { length: opener.len(), message, label: NEVER_CLOSED });
        }
        if longest_token.is_some() {
            return None;
        }
        let length = rest.find(|it| !is_word(it)).unwrap_or(rest.len()).max(head(1).len());
        let line = head(LONGEST_PREFIX).lines().next().unwrap_or_default();
        if !rest.starts_with(is_word)
            && let Some(kinds) = self.kinds_starting_with(line)
        {
            let message = format!("unclosed {kinds}");
            return Some(BrokenToken { length, message, label: NEVER_CLOSED });
        }
        let kinds = self.kinds_starting_with(head(1))?;
        let message = format!("malformed {kinds}, starting with {}", quoted(&rest[..length]));
        Some(BrokenToken { length, message, label: "" })
    }

    /// An opener such as three quotes may have been read as a shorter token, and a stray character
    /// at `at`. Gives the start of the token that it opens.
    pub(super) fn split_opener(&self, text: &str, at: usize) -> Option<(usize, BrokenToken)> {
        let grammar = self.grammar();
        let end = at + text.get(at..)?.chars().next()?.len_utf8();
        let named = || grammar.terminals().map(|id| &grammar[id]).filter(|it| it.name.is_some());
        let before = text[..at].char_indices().rev().take(LONGEST_OPENER);
        before.take_while(|(_, it)| it.is_ascii_punctuation()).find_map(|(start, _)| {
            let ends = || named().flat_map(|it| it.language.prefixes(&text[start..]));
            if ends().max() != Some(at - start) {
                return None;
            }
            let kinds = self.kinds_starting_with(&text[start..end])?;
            let message = format!("unclosed or malformed {kinds}");
            Some((start, BrokenToken { length: end - start, message, label: "it starts here" }))
        })
    }

    /// "string literal or text block", if any token starts with `prefix`.
    fn kinds_starting_with(&self, prefix: &str) -> Option<String> {
        let grammar = self.grammar();
        // Others are only parts of tokens.
        let children = || grammar.productions().flat_map(|id| grammar[id].children());
        let is_read = |&id: &_| children().any(|child| child.symbol() == Symbol::Terminal(id));
        let has_begun = |&id: &TerminalId| {
            let Terminal { name, language, .. } = &grammar[id];
            name.is_some() && can_start(language, prefix)
        };
        let begun = grammar.terminals().filter(has_begun).filter(is_read);
        let kinds: Vec<_> = begun.filter_map(|id| grammar[id].name.as_deref().map(words)).collect();
        (!kinds.is_empty()).then(|| one_of(&kinds))
    }
}

/// Whether some text of `language` starts with `prefix`.
fn can_start(language: &RegularLanguage, prefix: &str) -> bool {
    let follow = |start| prefix.chars().try_fold(start, |state, next| language.step(state, next));
    language.start().and_then(follow).is_some()
}

//! Gives each token and comment a kind. A word is a keyword only where it was read as one.

use std::ops::Range;

use super::lexicon::{QUOTES, Sort, is_blank, is_word_character};
use super::syntax::{Syntax, Token};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Keyword,
    /// Punctuation too.
    Operator,
    Comment,
    String,
    Number,
    Name,
}

/// What has a kind and meets `range`, in order. Pieces of one string come as one.
pub(super) fn highlights(syntax: &Syntax, range: Range<usize>) -> Vec<(Range<usize>, Kind)> {
    let meets = |span: &Range<usize>| span.start < range.end && range.start < span.end;
    let tokens = syntax.tokens.iter().filter(|token| meets(&token.span)).filter_map(|token| {
        let kind = kind(syntax, token)?;
        Some((if kind == Kind::String { token.span.clone() } else { trimmed(syntax, token) }, kind))
    });
    let comments = syntax.comments.iter().filter(|comment| meets(comment));
    let mut all: Vec<_> = tokens.chain(comments.map(|it| (it.clone(), Kind::Comment))).collect();
    all.sort_by_key(|(span, _)| span.start);
    all.dedup_by(|(next, next_kind), (last, kind)| {
        let goes_on = (*kind, *next_kind) == (Kind::String, Kind::String) && last.end == next.start;
        if goes_on {
            last.end = next.end;
        }
        goes_on
    });
    all
}

/// White space and running text have none.
pub(super) fn kind(syntax: &Syntax, token: &Token) -> Option<Kind> {
    let text = &syntax.text[trimmed(syntax, token)];
    if token.span.is_empty() {
        return None;
    }
    Some(match syntax.lexicon.sort(token.terminal) {
        _ if token.is_quoted => Kind::String,
        Sort::Verbatim => Kind::String,
        _ if text.is_empty() => return None,
        Sort::Keywords(_) => Kind::Keyword,
        Sort::Prose => return None,
        // The terminal may hold plain names and numbers as well.
        Sort::Delimited if !text.chars().all(is_word_character) && !is_number(text) => Kind::String,
        _ if has_quotation(text) => Kind::String,
        _ if is_number(text) => Kind::Number,
        _ if text.contains(is_word_character) || is_word(syntax, token, text) => Kind::Name,
        _ => Kind::Operator,
    })
}

/// The primes of a name such as `f''` are none.
fn has_quotation(text: &str) -> bool {
    QUOTES.into_iter().any(|quote| {
        let is_primes = !text.trim_end_matches(quote).contains(quote);
        text.matches(quote).count() > 1 && (text.starts_with(quote) || !is_primes)
    })
}

fn is_number(text: &str) -> bool {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    unsigned.strip_prefix('.').unwrap_or(unsigned).starts_with(|it: char| it.is_ascii_digit())
}

/// Whether a token without letters is a name all the same: its terminal has names, and it starts as
/// a `word` does.
fn is_word(syntax: &Syntax, token: &Token, text: &str) -> bool {
    let grammar = syntax.grammar();
    let word = &grammar[grammar[grammar[token.reader].nonterminal].mode].word;
    grammar[token.terminal].language.contains("a") && word.prefixes(text).any(|length| length > 0)
}

/// A token without the white space that some terminals take along.
pub(super) fn trimmed(syntax: &Syntax, token: &Token) -> Range<usize> {
    let text = syntax.text[token.span.clone()].trim_start_matches(is_blank);
    let start = token.span.end - text.len();
    start..start + text.trim_end_matches(is_blank).len()
}

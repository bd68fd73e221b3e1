//! Defines the cursor that moves through a `.mf` file, and reads the tokens that all kinds of
//! module share: names, keywords, punctuation and comments.

use std::sync::Mutex;

use super::Survey;
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::limits::{Limit, Limits};
use crate::source::{BYTE_ORDER_MARK, Source, Span};
use crate::spelling::nearest;
use crate::syntax::Name;
use crate::wording::quoted;

/// What was read, or the error that stopped the reading.
pub type Read<T> = Result<T, Box<Diagnostic>>;

/// Reads a `.mf` file from left to right. Clone it to look ahead.
///
/// The methods that look for a token first skip white space and comments.
#[derive(Clone, Debug)]
pub struct Cursor<'s> {
    pub(super) source: &'s Source,
    pub(super) limits: Limits,
    pub(super) offset: usize,
    /// Where the text is taken to end.
    pub(super) end: usize,
    /// The end of the last token, before any white space that was skipped since.
    pub(super) token_end: usize,
    pub(super) depth: usize,
    pub(super) is_mending: bool,
    pub(super) survey: Option<&'s Mutex<Survey>>,
}

impl<'s> Cursor<'s> {
    /// A cursor at the start of `source`, past any byte-order mark.
    pub fn new(source: &'s Source, limits: Limits) -> Self {
        let marked = source.text().starts_with(BYTE_ORDER_MARK);
        let offset = if marked { BYTE_ORDER_MARK.len_utf8() } else { 0 };
        let (end, token_end) = (source.text().len(), offset);
        Self { source, limits, offset, end, token_end, depth: 0, is_mending: false, survey: None }
    }

    /// The file.
    pub fn source(&self) -> &'s Source {
        self.source
    }

    /// How many bytes lie behind it.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The text ahead, with nothing skipped.
    pub fn rest(&self) -> &'s str {
        &self.source.text()[self.offset..self.end]
    }

    /// Takes the next `bytes` as a token.
    pub fn advance(&mut self, bytes: usize) {
        self.offset += bytes;
        self.token_end = self.offset;
    }

    /// From `start` to the end of the last token.
    pub fn span_from(&self, start: usize) -> Span {
        Span { start, end: self.token_end.max(start) }
    }

    /// Skips white space and comments. It stops at an unclosed comment, for [`Self::expected`].
    pub fn skip_trivia(&mut self) {
        loop {
            let rest = self.rest().trim_start();
            self.offset = self.end - rest.len();
            if rest.starts_with("//") {
                self.offset += rest.find(['\n', '\r']).unwrap_or(rest.len());
            } else if let Some(length) = rest.strip_prefix("/*").and_then(|body| body.find("*/")) {
                self.offset += length + "/**/".len();
            } else if self.is_mending && rest.starts_with("/*") {
                self.offset = self.end;
            } else {
                return;
            }
        }
    }

    /// Whether `punctuation` is next.
    pub fn at(&mut self, punctuation: &str) -> bool {
        self.skip_trivia();
        self.rest().starts_with(punctuation)
    }

    /// Takes `punctuation` if it is next.
    pub fn eat(&mut self, punctuation: &str) -> bool {
        self.skip_trivia();
        self.eat_adjacent(punctuation)
    }

    /// Takes `punctuation`, which must be next.
    pub fn expect(&mut self, punctuation: &str) -> Read<Span> {
        if self.eat(punctuation) {
            return Ok(self.span_from(self.offset - punctuation.len()));
        }
        if self.is_mending {
            self.skip_stray_word(punctuation);
            return Ok(self.span_from(self.token_end));
        }
        let mut error = self.expected(&quoted(punctuation));
        let line = |offset| self.source.position(offset).line;
        if line(self.token_end) < line(self.offset) && !self.at_unclosed_comment() {
            *error = error.at(self.source.at(self.token_end..self.token_end), "");
        }
        Err(error)
    }

    /// Whether `keyword` is next, as a whole word.
    pub fn at_keyword(&mut self, keyword: &str) -> bool {
        self.skip_trivia();
        self.look_for([keyword]);
        self.word() == keyword
    }

    /// Takes `keyword` if it is next.
    pub fn eat_keyword(&mut self, keyword: &str) -> bool {
        self.at_keyword(keyword) && self.eat_adjacent(keyword)
    }

    /// Takes `keyword`, which must be next.
    pub fn expect_keyword(&mut self, keyword: &str) -> Read<Span> {
        if !self.eat_keyword(keyword) {
            self.forgive(self.or_misspelt(self.expected(&quoted(keyword)), &[keyword]))?;
            // A word without a capital is that keyword, half typed.
            let start = self.offset;
            self.take_while(|next| next.is_lowercase() || next == '_');
            return Ok(self.span_from(start));
        }
        Ok(self.span_from(self.offset - keyword.len()))
    }

    /// Whether a name is next.
    pub fn at_name(&mut self) -> bool {
        self.skip_trivia();
        self.rest().starts_with(starts_name)
    }

    /// Takes a name. `what` says in an error what it would have named.
    pub fn name(&mut self, what: &str) -> Read<Name> {
        if !self.at_name() {
            self.forgive(self.expected(what))?;
            return Ok(self.missing_name());
        }
        Ok(self.take_word())
    }

    /// Takes a name that refers to something: `Name`, or `Module.Name` with no space in it.
    pub fn qualified_name(&mut self, what: &str) -> Read<Name> {
        let first = self.name(what)?;
        Ok(self.rest_of_name(first))
    }

    /// As [`Self::take_word`], with the `.Name` that may follow.
    pub(super) fn take_qualified_word(&mut self) -> Name {
        let first = self.take_word();
        self.rest_of_name(first)
    }

    fn rest_of_name(&mut self, mut name: Name) -> Name {
        if !name.text.is_empty()
            && self.rest().strip_prefix('.').is_some_and(|rest| rest.starts_with(starts_name))
        {
            self.advance(".".len());
            name.text = format!("{}.{}", name.text, self.take_while(continues_name));
            name.span.end = self.offset;
        }
        name
    }

    /// The empty name that mending puts where one is missing.
    pub(super) fn missing_name(&self) -> Name {
        Name { text: String::new(), span: self.span_from(self.token_end) }
    }

    /// Takes one or more names with commas between them.
    pub fn names(&mut self, what: &str) -> Read<Vec<Name>> {
        self.separated(",", |cursor| cursor.name(what))
    }

    /// One or more of what `read` reads, with `separator` between them.
    pub(super) fn separated<T>(
        &mut self,
        separator: &str,
        read: impl Fn(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        let mut parts = vec![read(self)?];
        while self.eat(separator) {
            parts.push(read(self)?);
        }
        Ok(parts)
    }

    /// Takes `extends A, B` if it is next.
    pub fn extends(&mut self) -> Read<Vec<Name>> {
        if self.eat_keyword("extends") { self.names("a module's name") } else { Ok(Vec::new()) }
    }

    /// Checks that nothing is left.
    pub fn expect_end(&mut self) -> Read<()> {
        self.skip_trivia();
        if self.rest().is_empty() {
            Ok(())
        } else {
            self.forgive(self.expected("the end of the file"))
        }
    }

    /// Runs `read` one level deeper, within the limit on nesting.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        self.check_nesting(self.depth + 1)?;
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// The error for finding the next token in place of `what`.
    pub fn expected(&self, what: &str) -> Box<Diagnostic> {
        let mut next = self.clone();
        next.skip_trivia();
        if next.at_unclosed_comment() {
            return self.error(next.offset..next.offset + 2, "this comment is never closed");
        }
        let Some(first) = next.rest().chars().next() else {
            let message = format!("expected {what}, found the end of the file");
            return self.error(self.token_end..self.token_end, message);
        };
        let arrow = ["-->", "==>"].into_iter().find(|arrow| next.rest().starts_with(arrow));
        let found = &next.rest()[..arrow.unwrap_or(next.word()).len().max(first.len_utf8())];
        let message = format!("expected {what}, found {}", quoted(found));
        self.error(next.offset..next.offset + found.len(), message)
    }

    /// `error`, unless the next word is one of `keywords` misspelt, which is then the error.
    pub fn or_misspelt(&self, error: Box<Diagnostic>, keywords: &[&str]) -> Box<Diagnostic> {
        let Name { text, span } = self.clone().take_word();
        let Some(near) = nearest(&text, keywords.iter().copied()) else { return error };
        let edit = Edit { location: self.source.at(span), replacement: near.to_owned() };
        let error = self.error(span, format!("expected `{near}`, found `{text}`"));
        Box::new(error.fix(format!("write `{near}`"), vec![edit]))
    }

    /// A syntax error in this file.
    pub fn error(&self, span: impl Into<Span>, message: impl Into<String>) -> Box<Diagnostic> {
        Box::new(Diagnostic::new(Code::Syntax, message).at(self.source.at(span), ""))
    }

    pub(super) fn check_nesting(&self, depth: usize) -> Read<()> {
        if depth <= self.limits.get(Limit::Nesting) {
            return Ok(());
        }
        let here = self.source.at(self.offset..self.offset);
        Err(Box::new(self.limits.exceeded(Limit::Nesting).at(here, "")))
    }

    pub(super) fn at_unclosed_comment(&self) -> bool {
        self.rest().strip_prefix("/*").is_some_and(|body| !body.contains("*/"))
    }

    /// The start of the next token.
    pub(super) fn token_start(&mut self) -> usize {
        self.skip_trivia();
        self.offset
    }

    /// Takes `text` if it is next, with nothing skipped before it.
    pub(super) fn eat_adjacent(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        if found {
            self.advance(text.len());
        }
        found
    }

    pub(super) fn take_char(&mut self) -> Option<char> {
        let next = self.rest().chars().next()?;
        self.advance(next.len_utf8());
        Some(next)
    }

    pub(super) fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'s str {
        let taken = prefix(self.rest(), belongs);
        if !taken.is_empty() {
            self.advance(taken.len());
        }
        taken
    }

    /// Takes the letters and digits that are next, if any.
    pub(super) fn take_word(&mut self) -> Name {
        let start = self.token_start();
        let text = self.take_while(continues_name).to_owned();
        Name { text, span: self.span_from(start) }
    }

    pub(super) fn number(&mut self) -> Read<u32> {
        let start = self.token_start();
        match self.take_while(|next| next.is_ascii_digit()) {
            "" => Err(self.expected("a number")),
            digits => digits
                .parse()
                .map_err(|_| self.error(self.span_from(start), "this number is too large")),
        }
    }

    fn word(&self) -> &'s str {
        prefix(self.rest(), continues_name)
    }
}

fn prefix(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|next| !belongs(next)).unwrap_or(text.len())]
}

pub(super) fn starts_name(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

pub(super) fn continues_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

//! Recognises how a gap is spelt: `<name>` or `<name.result>`.
//!
//! A gap is a hole in a template, which a value fills. The target language may use `<` too, as in
//! `List<T>`, so the spelling only makes a candidate. The resolver decides which ones are gaps.

use metafront_languages::Span;
use metafront_languages::syntax::Name;

/// A name that follows a `<`.
pub(crate) struct Bracketed {
    pub(crate) name: Name,
    /// Whether a `>` follows it. One that is still being typed has none.
    pub(crate) is_closed: bool,
}

impl Bracketed {
    /// The one whose `<` is at the offset `opener` of `file`. Its name may be empty.
    pub(crate) fn at(file: &str, opener: usize) -> Self {
        let start = opener + "<".len();
        let rest = &file[start..];
        let after = rest.trim_start_matches(|it: char| it.is_alphanumeric() || "_.".contains(it));
        let text = rest[..rest.len() - after.len()].to_owned();
        let span = Span { start, end: start + text.len() };
        Self { name: Name { text, span }, is_closed: after.starts_with('>') }
    }

    /// All that have a name, within the span `template` of `file`.
    pub(crate) fn all(file: &str, template: Span) -> impl Iterator<Item = Self> {
        (file[template.range()].match_indices('<'))
            .map(move |(at, _)| Self::at(&file[..template.end], template.start + at))
            .filter(|it| !it.name.text.is_empty())
    }

    /// Its name, with a span that takes in both brackets, if it is closed.
    pub(crate) fn with_brackets(self) -> Option<Name> {
        let span = Span { start: self.name.span.start - 1, end: self.name.span.end + 1 };
        self.is_closed.then_some(Name { span, ..self.name })
    }
}

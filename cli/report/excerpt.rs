//! Cuts out what is shown of a source: a few lines, or part of a long one, safe to print.

use std::ops::Range;

/// How many bytes are kept before a span, of a span, and after it. The renderer's cost grows with them.
const MAX_BEFORE: usize = 200;
const MAX_SPAN: usize = 400;
const MAX_AFTER: usize = 80;
const ELLIPSIS: &str = "...";

/// The text around a span, with `\n` for each line end.
pub(crate) struct Excerpt {
    pub(crate) text: String,
    pub(crate) span: Range<usize>,
    pub(crate) starts_its_line: bool,
}

impl Excerpt {
    pub(crate) fn new(source: &str, span: &Range<usize>) -> Self {
        let is_line_end = |character| matches!(character, '\n' | '\r');
        let start = source.floor_char_boundary(span.start);
        let end = source.floor_char_boundary(span.end.clamp(start, start + MAX_SPAN));
        let marked = source[start..end].trim_end_matches(is_line_end);
        let end = start + marked.len();

        let from = source.ceil_char_boundary(start.saturating_sub(MAX_BEFORE));
        let (mut text, starts_its_line) = match source[from..start].rsplit_once(is_line_end) {
            Some((_, line)) => (harmless(line), true),
            None if from == 0 => (harmless(&source[..start]), true),
            None => (format!("{ELLIPSIS}{}", harmless(&source[from..start])), false),
        };
        let marked_start = text.len();
        text += &harmless(&marked.replace("\r\n", "\n").replace('\r', "\n"));
        let span = marked_start..text.len();

        let to = source.floor_char_boundary(end + MAX_AFTER);
        text += &match source[end..to].split_once(is_line_end) {
            Some((line, _)) => harmless(line),
            None if to == source.len() => harmless(&source[end..]),
            None => harmless(&source[end..to]) + ELLIPSIS,
        };
        Self { text, span, starts_its_line }
    }
}

/// Replaces each character that a terminal would obey with one that it shows. Tabs and `\n` stay.
pub(crate) fn harmless(text: &str) -> String {
    let shown = |character| match character {
        '\t' | '\n' => character,
        '\0'..' ' => char::from_u32(u32::from('␀') + u32::from(character)).unwrap_or('\u{FFFD}'),
        '\u{7F}'..='\u{9F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => '\u{FFFD}',
        _ => character,
    };
    text.chars().map(shown).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The span stands between `«` and `»`, in the source and in the result.
    fn check(source: &str) -> String {
        let span = source.find('«').unwrap()..source.find('»').unwrap() - '«'.len_utf8();
        let Excerpt { text, span, .. } = Excerpt::new(&source.replace(['«', '»'], ""), &span);
        format!("{}«{}»{}", &text[..span.start], &text[span.clone()], &text[span.end..])
    }

    #[test]
    fn whole_lines_are_kept() {
        assert_eq!(check("«»"), "«»");
        assert_eq!(check("a\rb «c» d\r\ne"), "b «c» d");
        assert_eq!(check("a «b\r\nc\rd\n»e"), "a «b\nc\nd»");
        assert_eq!(check("a\n«»"), "«»");
    }

    #[test]
    fn long_lines_and_spans_are_cut_between_characters() {
        let many = |count| "€".repeat(count);
        let cut = check(&format!("{0}«{0}»{0}", many(1000)));
        assert_eq!(cut, format!("...{}«{}»{}...", many(66), many(133), many(26)));
    }

    #[test]
    fn the_span_follows_replaced_characters() {
        assert_eq!(check("\x1B«\0»\u{9B}"), "␛«␀»\u{FFFD}");
    }
}

//! Takes one of two overlapping terminals out of the other.

use metafront_specificity::{Symbol, TerminalId};

use super::Ties;
use crate::diagnostic::{Edit, Fix};
use crate::names::{Definition, Scope};
use crate::source::{Location, Span};

impl Ties<'_> {
    /// The ways to narrow either terminal, those for the first one first.
    pub(crate) fn narrowings(&self, [own, other]: [TerminalId; 2]) -> Vec<Fix> {
        let definitions = |terminal| {
            self.names
                .definitions()
                .iter()
                .filter(move |it| it.symbol == Symbol::Terminal(terminal))
        };
        let mut fixes = Vec::new();
        for (narrowed, kept) in [(own, other), (other, own)] {
            let Some(kept) = definitions(kept).next() else { continue };
            fixes.extend(definitions(narrowed).filter_map(|it| self.narrow(it, kept)).flatten());
        }
        fixes
    }

    /// By the other's name, and by its expression where that name is out of sight or circular.
    fn narrow(&self, narrowed: &Definition, kept: &Definition) -> Option<Vec<Fix>> {
        let (location, has_union) = expression_after(self.names.location(narrowed.site))?;
        if location.source.is_bundled() {
            return None;
        }
        let text = |location: &Location| location.source.text()[location.span.range()].to_owned();
        let own = if has_union { format!("( {} )", text(&location)) } else { text(&location) };
        let seen = self.names.find(Scope::Inside(narrowed.site.module), &kept.name);
        let named = seen.filter(|it| it.symbol == kept.symbol).map(|it| format!("<{}>", it.name));
        let spelt = expression_after(self.names.location(kept.site));
        let spelt = spelt.map(|(location, _)| format!("( {} )", text(&location)));
        let fix = |other: String| Fix {
            message: format!(
                "take `<{}>` out of `<{}>`, with `& ~{other}`",
                kept.name, narrowed.name
            ),
            edits: vec![Edit {
                location: location.clone(),
                replacement: format!("{own} & ~{other}"),
            }],
        };
        Some(named.into_iter().chain(spelt).map(fix).collect())
    }
}

/// What stands in the braces after a terminal's name, without the white space and comments around
/// it, and whether it has a `|` outside all parentheses.
fn expression_after(name: Location) -> Option<(Location, bool)> {
    let text = name.source.text();
    let (mut at, mut depth, mut has_union) = (name.span.end, 0, false);
    let mut span: Option<Span> = None;
    loop {
        let rest = &text[at..];
        let first = rest.chars().next()?;
        let is_comment = rest.starts_with("//") || rest.starts_with("/*");
        let length = match first {
            '/' if rest.starts_with("//") => rest.find(['\n', '\r'])?,
            '/' if is_comment => rest[2..].find("*/")? + 4,
            '\\' => 1 + rest[1..].chars().next()?.len_utf8(),
            '"' => closed_by(rest, '"')?,
            '[' => closed_by(rest, ']')?,
            _ => first.len_utf8(),
        };
        if first == '}' && depth == 1 {
            return Some((name.source.at(span?), has_union));
        }
        if depth > 0 && !is_comment && !first.is_whitespace() {
            span = Some(Span { start: span.map_or(at, |it| it.start), end: at + length });
        }
        match first {
            '{' | '(' => depth += 1,
            '}' | ')' => depth -= 1,
            _ => has_union |= first == '|' && depth == 1,
        }
        at += length;
    }
}

/// The length of the quotes or the class that `text` starts with.
fn closed_by(text: &str, closer: char) -> Option<usize> {
    let mut characters = text.char_indices().skip(1);
    loop {
        match characters.next()? {
            (_, '\\') => _ = characters.next(),
            (at, character) if character == closer => return Some(at + 1),
            _ => {}
        }
    }
}

//! Parses text with gaps in a target language, before anything fills them.
//!
//! A gap stands for any text of its type. So a text that parses here is grammatical whatever the
//! input is. Both a rule's `<< … >>` and the body of a template module are checked in this way.

use std::ops::Range;

use metafront_languages::{Code, Diagnostic, Language, Limit, Limits, Read, Source, Span};
use metafront_specificity::{Gap, List, ModeId, Piece, RegularLanguage, Symbol, SyntaxError, Type};

use crate::syntax::TypeName;

/// A piece of a module that is text of a target language.
pub(crate) struct GappedText<'a> {
    pub(crate) module: &'a Source,
    /// Where it stands in the module.
    pub(crate) span: Span,
    pub(crate) text: &'a str,
    /// In the order of the text, with spans within `text`.
    pub(crate) gaps: &'a [Gap],
    pub(crate) notation: Notation<'a>,
}

/// How the gaps of a text are written, which decides how messages speak of them.
#[derive(Clone, Copy)]
pub(crate) enum Notation<'a> {
    /// `<name>`, in a rule.
    Names,
    /// `<%…%>`, in a template module. A placeholder may span a whole body, so messages point only at
    /// its head, which ends at these offsets in the text.
    Placeholders(&'a [usize]),
}

impl GappedText<'_> {
    /// The pieces of the text, read as a `goal` of `language` whose surroundings have `mode`.
    pub(crate) fn parse(
        &self,
        language: &Language,
        goal: Type,
        mode: ModeId,
        limits: Limits,
    ) -> Read<Vec<Piece>> {
        let parse =
            |text: &str, gaps: &[Gap]| language.tables().parse_template(text, gaps, goal, mode);
        let pieces = parse(self.text, self.gaps).map_err(|error| {
            let whole = if matches!(self.notation, Notation::Names) { "template" } else { "text" };
            self.explain(error, language, |text, gaps| parse(text, gaps).is_ok())
                .note(format!("this {whole} has to be `{}`", language.type_name(goal)))
        })?;
        if nesting(&pieces) > limits.get(Limit::Nesting) {
            return Err(limits.exceeded(Limit::Nesting).at(self.module.at(self.span), "").into());
        }
        Ok(pieces)
    }

    /// Says what is wrong, and tries the usual cures for the first gap at or after the error.
    fn explain(
        &self,
        mut error: SyntaxError,
        language: &Language,
        parses: impl Fn(&str, &[Gap]) -> bool,
    ) -> Diagnostic {
        let index = self.gaps.partition_point(|gap| gap.span.start < error.found.start);
        let mut notes = Vec::new();
        if let Some(gap) = self.gaps.get(index) {
            let (noun, head_end, way_out) = match self.notation {
                Notation::Names => {
                    ("gap", gap.span.end, "if it is meant as text, rename what it is bound to")
                }
                Notation::Placeholders(ends) => (
                    "placeholder",
                    ends[index],
                    "to put data into a token, make all of the token with one placeholder",
                ),
            };
            let rest = if head_end < gap.span.end { " … <%end%>" } else { "" };
            let written = [&self.text[gap.span.start..head_end], rest].concat();
            if gap.span.start == error.found.start {
                error.found.end = error.found.end.min(head_end);
                let of_type = language.type_name(gap.stands_for);
                notes.push(format!(
                    "the {noun} `{written}` stands for any `{of_type}`, and not every one fits here"
                ));
                let (text, gaps) = self.parenthesized(gap);
                let cure = format!("in parentheses it fits: `({written})`");
                notes.extend(parses(&text, &gaps).then_some(cure));
            } else if parses(self.text, &[&self.gaps[..index], &self.gaps[index + 1..]].concat()) {
                notes.push(format!(
                    "`{written}` is a {noun}, even inside a token or a comment; {way_out}"
                ));
            }
        }
        let explained = language.explain_template_error(self.module, self.span, &error);
        notes.into_iter().fold(explained, Diagnostic::note)
    }

    /// The text and its gaps, with parentheses around the gap `inner`.
    fn parenthesized(&self, inner: &Gap) -> (String, Vec<Gap>) {
        let (text, Range { start, end }) = (self.text, inner.span.clone());
        let moved = self.gaps.iter().map(|gap| {
            let shift = usize::from(gap.span.start >= start) + usize::from(gap.span.start >= end);
            Gap { span: gap.span.start + shift..gap.span.end + shift, stands_for: gap.stands_for }
        });
        (format!("{}({}){}", &text[..start], &text[start..end], &text[end..]), moved.collect())
    }
}

/// The type that `written` stands for in `language`, given the `element` that its name means.
pub(crate) fn gap_type(
    language: &Language,
    module: &Source,
    element: Symbol,
    written: &TypeName,
) -> Read<Type> {
    let Some(repetition) = written.repetition else { return Ok(Type::One(element)) };
    let token = |text: &String| -> Read<_> {
        language.grammar().find_terminal(&RegularLanguage::text(text)).ok_or_else(|| {
            let message = format!("`{text}` is no token of `{}`", language.name());
            let at = module.at(written.symbol.span);
            Diagnostic::new(Code::BadRule, message).at(at, "in the separator of this list").into()
        })
    };
    let separator = written.separator.as_ref().map(token).transpose()?;
    Ok(Type::List(List { element, repetition, separator }))
}

/// How deeply lists nest in `pieces`, which is how deeply the walks over a template recurse.
fn nesting(pieces: &[Piece]) -> usize {
    let mut waiting = vec![(pieces, 0)];
    let mut deepest = 0;
    while let Some((pieces, depth)) = waiting.pop() {
        deepest = deepest.max(depth);
        for piece in pieces {
            if let Piece::List { items, .. } = piece {
                waiting.extend(items.iter().map(|item| (&item[..], depth + 1)));
            }
        }
    }
    deepest
}

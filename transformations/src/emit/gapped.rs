//! Parses text with gaps in a target language, before anything fills them.
//!
//! A gap stands for any text of its type. So a text that parses here is grammatical whatever the
//! input is. Both a rule's `<< … >>` and the body of a template module are checked in this way.

use metafront_languages::{Code, Diagnostic, Language, Limit, Limits, Read, Source, Span};
use metafront_specificity::{Gap, List, ModeId, Piece, RegularLanguage, Symbol, Type};

use super::misfit::Misfit;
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
        let pieces = (language.tables().parse_template(self.text, self.gaps, goal, mode))
            .map_err(|error| Misfit { text: self, language, goal, mode }.explain(error))?;
        if nesting(&pieces) > limits.get(Limit::Nesting) {
            return Err(limits.exceeded(Limit::Nesting).at(self.module.at(self.span), "").into());
        }
        Ok(pieces)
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

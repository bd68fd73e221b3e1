//! Explains why a text with gaps does not parse. It names a cure only after trying it.

use std::ops::Range;

use metafront_languages::{Diagnostic, Language};
use metafront_specificity::{Gap, ModeId, Production, Symbol, SyntaxError, Type, budget};

use super::gapped::{GappedText, Notation};

/// How many other types are tried for a gap or for the whole text.
const MOST_TYPES: usize = 64;

/// A text that is no `goal` of `language`.
pub(super) struct Misfit<'a> {
    pub(super) text: &'a GappedText<'a>,
    pub(super) language: &'a Language,
    pub(super) goal: Type,
    pub(super) mode: ModeId,
}

impl Misfit<'_> {
    pub(super) fn explain(&self, mut error: SyntaxError) -> Diagnostic {
        let GappedText { module, span, text, gaps, notation } = *self.text;
        let (whole, noun, way_out) = match notation {
            Notation::Names => {
                ("template", "gap", "if it is meant as text, rename what it is bound to")
            }
            Notation::Placeholders(_) => (
                "text",
                "placeholder",
                "to put data into a token, make all of the token with one placeholder",
            ),
        };
        let fault = error.found.start;
        let next = gaps.partition_point(|gap| gap.span.start < fault);
        let refused = gaps.get(next).filter(|gap| gap.span.start == fault).map(|_| next);
        let is_meant_as_text = refused.is_none()
            && next < gaps.len()
            && self.stop(text, &[&gaps[..next], &gaps[next + 1..]].concat(), self.goal).is_none();
        // In `<a> * 2` the parser gets past the gap, and stops at the operator.
        let passed = next.checked_sub(1).filter(|&it| {
            text.get(gaps[it].span.end..fault).is_some_and(|it| it.trim().is_empty())
        });
        let loose = refused
            .into_iter()
            .chain(passed.filter(|_| !is_meant_as_text))
            .find(|&it| self.needs_parentheses(it, fault));
        let wider = if loose.is_none() { self.wider_goal() } else { None };

        let mut notes = Vec::new();
        if let Some(index) = loose.or(refused).filter(|_| wider.is_none()) {
            let (written, of_type) =
                (self.written(index), self.language.type_name(gaps[index].stands_for));
            notes.push(format!(
                "the {noun} `{written}` stands for any `{of_type}`, and not every one fits here"
            ));
            notes.extend(loose.map(|_| format!("in parentheses it fits: `({written})`")));
        } else if is_meant_as_text {
            let written = self.written(next);
            notes.push(format!(
                "`{written}` is a {noun}, even inside a token or a comment; {way_out}"
            ));
        }
        let goal = self.language.type_name(self.goal);
        notes.push(format!("this {whole} has to be `{goal}`"));
        notes.extend(wider.map(|wider| {
            let wider = self.language.type_name(wider);
            format!("it is `{wider}`: write another {whole}, or use `{wider}` in place of `{goal}`")
        }));
        if let Some(index) = refused {
            error.found.end = error.found.end.min(self.head_end(index));
        }
        let explained = self.language.explain_template_error(module, span, &error);
        notes.into_iter().fold(explained, Diagnostic::note)
    }

    /// The offset of the token at which the parser gives up, if it does.
    fn stop(&self, text: &str, gaps: &[Gap], goal: Type) -> Option<usize> {
        let parsed = self.language.tables().parse_template(text, gaps, goal, self.mode);
        parsed.err().map(|error| error.found.start)
    }

    /// Whether parentheses around a gap get the parser past `fault`, and only group it. They do more
    /// if no value of the gap fits without them: in `var (<n>) = 1;` they make a call.
    fn needs_parentheses(&self, index: usize, fault: usize) -> bool {
        let GappedText { text, gaps, .. } = *self.text;
        let Range { start, end } = gaps[index].span;
        let gets_past = |text: &str, gaps: &[Gap], added: usize| {
            self.stop(text, gaps, self.goal).is_none_or(|stop| stop > fault.max(end - 1) + added)
        };
        let moved = gaps.iter().map(|gap| {
            let shift = usize::from(gap.span.start >= start) + usize::from(gap.span.start >= end);
            Gap { span: gap.span.start + shift..gap.span.end + shift, stands_for: gap.stands_for }
        });
        let enclosed = format!("{}({}){}", &text[..start], &text[start..end], &text[end..]);
        let fits_as = |narrower| {
            let mut gaps = gaps.to_vec();
            gaps[index].stands_for = narrower;
            gets_past(text, &gaps, 0)
        };
        gets_past(&enclosed, &Vec::from_iter(moved), "()".len())
            && self.along_units(gaps[index].stands_for, |outer, inner| (outer, inner)).any(fits_as)
    }

    /// A nonterminal that has every `goal`, and this text too.
    fn wider_goal(&self) -> Option<Type> {
        let is_private =
            |symbol| self.language.definitions().iter().any(|it| it.private && it.symbol == symbol);
        (self.along_units(self.goal, |outer, inner| (inner, outer)))
            .filter(|wider| !is_private(wider.symbol()))
            .find(|&wider| self.stop(self.text.text, self.text.gaps, wider).is_none())
    }

    /// The types that productions `Outer --> <Inner>` lead to from `start`, the nearest first.
    /// `direct` orders the two sides of such a production as "from" and "to".
    fn along_units(
        &self,
        start: Type,
        direct: fn(Type, Type) -> (Type, Type),
    ) -> impl Iterator<Item = Type> {
        let grammar = self.language.grammar();
        let unit = |production| {
            let production: &Production = &grammar[production];
            let mut parts = production.consumed();
            let inner =
                parts.next().filter(|it| matches!(it, Type::One(_)) && parts.next().is_none())?;
            Some(direct(Type::One(Symbol::Nonterminal(production.nonterminal)), inner))
        };
        let steps: Vec<_> = grammar.productions().filter_map(unit).collect();
        let (mut found, mut next) = (vec![start], 0);
        while let Some(&from) = found.get(next).filter(|_| found.len() <= MOST_TYPES) {
            budget::spend(grammar.productions().len());
            for &(_, to) in steps.iter().filter(|step| step.0 == from).take(MOST_TYPES) {
                if !found.contains(&to) {
                    found.push(to);
                }
            }
            next += 1;
        }
        found.into_iter().skip(1)
    }

    fn head_end(&self, index: usize) -> usize {
        match self.text.notation {
            Notation::Names => self.text.gaps[index].span.end,
            Notation::Placeholders(ends) => ends[index],
        }
    }

    /// A gap as messages quote it.
    fn written(&self, index: usize) -> String {
        let (span, head_end) = (&self.text.gaps[index].span, self.head_end(index));
        let rest = if head_end < span.end { " … <%end%>" } else { "" };
        [&self.text.text[span.start..head_end], rest].concat()
    }
}

//! Holds the variables and the remaining budget of a run, and evaluates paths, texts, conditions
//! and patterns.

use std::borrow::Cow;

use metafront_languages::{Diagnostic, Limit, Location, Read};
use metafront_specificity::NodeKind;

use super::data::{Data, Datum};
use super::program::{Condition, Path, Pattern, Renderer, Term, Text};

/// How many characters of a value a message shows.
const LONGEST_QUOTE: usize = 60;

pub(super) struct Scope<'r> {
    pub(super) renderer: &'r Renderer,
    pub(super) data: Data<'r>,
    pub(super) variables: Vec<Datum<'r>>,
    /// Where those of the current template start.
    pub(super) base: usize,
    /// The bytes and steps that the run may still take. Calls can multiply without any output.
    pub(super) budget: usize,
    /// What set the budget.
    pub(super) limit: Limit,
    /// The memory that the files which are done have left.
    pub(super) memory: usize,
}

/// A text, and the first part of the data that went into it.
pub(super) struct Spelt<'r> {
    pub(super) text: Cow<'r, str>,
    pub(super) datum: Datum<'r>,
}

impl<'r> Scope<'r> {
    pub(super) fn spend(&mut self, cost: usize, at: &Location) -> Read<()> {
        self.budget = self.budget.checked_sub(cost).ok_or_else(|| self.too_large(at))?;
        Ok(())
    }

    /// Makes sure that so much memory is left.
    pub(super) fn afford(&self, bytes: usize, at: &Location) -> Read<()> {
        match bytes <= self.memory {
            true => Ok(()),
            false => Err(self.renderer.limits.exceeded(Limit::RuleBytes).at(at.clone(), "").into()),
        }
    }

    pub(super) fn too_large(&self, at: &Location) -> Box<Diagnostic> {
        Box::new(self.renderer.limits.exceeded(self.limit).at(at.clone(), ""))
    }

    /// The part of the data that is being rendered.
    pub(super) fn innermost(&self) -> Datum<'r> {
        self.variables.last().copied().unwrap_or(self.data.root)
    }

    pub(super) fn path(&self, path: &Path) -> Read<Datum<'r>> {
        self.follow(path).map_err(|(datum, step)| {
            self.data.blame(datum, &format!("has no `{step}`"), Some(&path.at))
        })
    }

    /// Fails with what lacks which step.
    fn follow<'p>(&self, path: &'p Path) -> Result<Datum<'r>, (Datum<'r>, &'p str)> {
        let start = path.variable.map_or(self.data.root, |it| self.variables[self.base + it]);
        path.steps
            .iter()
            .try_fold(start, |datum, step| datum.part(step).ok_or((datum, step.as_str())))
    }

    pub(super) fn list(&self, path: &Path) -> Read<Datum<'r>> {
        let list = self.path(path)?;
        list.len().map(|_| list).ok_or_else(|| self.data.blame(list, "is no list", Some(&path.at)))
    }

    pub(super) fn text(&self, text: &'r Text) -> Read<Spelt<'r>> {
        let mut datum = None;
        let text = self.spell(text, &mut datum)?;
        Ok(Spelt { text, datum: datum.unwrap_or(self.innermost()) })
    }

    fn spell(&self, text: &'r Text, first: &mut Option<Datum<'r>>) -> Read<Cow<'r, str>> {
        let mut spelt = Cow::Borrowed("");
        for term in &text.terms {
            let part = self.term(term, first)?;
            if spelt.is_empty() { spelt = part } else { spelt.to_mut().push_str(&part) }
        }
        Ok(spelt)
    }

    fn term(&self, term: &'r Term, first: &mut Option<Datum<'r>>) -> Read<Cow<'r, str>> {
        Ok(match term {
            Term::Literal(literal) => literal.into(),
            Term::Path(path) => {
                let datum = self.path(path)?;
                first.get_or_insert(datum);
                let fault = "is no string, number, boolean or token";
                self.data
                    .text(datum)
                    .ok_or_else(|| self.data.blame(datum, fault, Some(&path.at)))?
            }
            Term::Function(function, inner) => function.apply(&self.spell(inner, first)?).into(),
            Term::Escape(escaper, inner) => {
                let spelt = self.text(inner)?;
                first.get_or_insert(spelt.datum);
                if !escaper.source.contains(&spelt.text) {
                    return Err(self.misfit(
                        &spelt,
                        &format!("`{}` cannot escape", escaper.name),
                        &inner.at,
                    ));
                }
                let escaped = self.renderer.escapers.apply(escaper.index, &spelt.text, self.budget);
                escaped.ok_or_else(|| self.too_large(&inner.at))?.into()
            }
        })
    }

    /// `which` goes on from "gives `text`, which".
    pub(super) fn misfit(&self, spelt: &Spelt<'r>, which: &str, at: &Location) -> Box<Diagnostic> {
        let mut quote: String = spelt.text.chars().take(LONGEST_QUOTE).collect();
        quote.extend((quote.len() < spelt.text.len()).then_some('…'));
        self.data.blame(spelt.datum, &format!("gives {quote:?}, which {which}"), Some(at))
    }

    pub(super) fn holds(&self, condition: &'r Condition) -> Read<bool> {
        Ok(match condition {
            Condition::Present(path, wanted) => {
                self.follow(path).is_ok_and(Datum::is_present) == *wanted
            }
            Condition::Equal(left, right, wanted) => {
                (self.text(left)?.text == self.text(right)?.text) == *wanted
            }
        })
    }

    /// Binds variables as it goes, also where it then fails.
    pub(super) fn matches(&mut self, pattern: &Pattern, datum: Datum<'r>) -> bool {
        match (pattern, datum) {
            (Pattern::Variable, _) => {
                self.variables.push(datum);
                true
            }
            (Pattern::Literal(literal), _) => {
                self.data.text(datum).is_some_and(|text| text == *literal)
            }
            (Pattern::List(elements), _) => {
                datum.len() == Some(elements.len())
                    && (0..).zip(elements).all(|(index, pattern)| {
                        datum.element(index).is_some_and(|it| self.matches(pattern, it))
                    })
            }
            (Pattern::Object(fields, _), Datum::Json(value)) => {
                value.is_object()
                    && fields.iter().all(|(name, pattern)| {
                        datum.part(name).is_some_and(|it| self.matches(pattern, it))
                    })
            }
            (Pattern::Node(productions, children, _), Datum::Node(node)) => {
                matches!(node.kind(), NodeKind::Production(it) if productions.contains(&it))
                    && children
                        .iter()
                        .zip(node.children())
                        .all(|(pattern, child)| self.matches(pattern, Datum::Node(child)))
            }
            _ => false,
        }
    }
}

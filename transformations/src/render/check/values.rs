//! Resolves the names in paths, texts, conditions and patterns.

use metafront_languages::syntax::Name;
use metafront_languages::{Code, Site, undefined};

use super::Checker;
use super::descent::Descent;
use crate::render::program::{Condition, Escaper, Path, Pattern, Term, Text};
use crate::syntax::template_module::{self as syntax, Test};
use crate::tokens::functions::TextFunction;

const ROOT: &str = "data";

impl Checker<'_> {
    fn variable(&self, name: &Name) -> Option<usize> {
        let (module, is_meant) = (self.module, self.modules.names().means(self.module, name));
        self.variables.iter().position(|(it, _)| is_meant(Site { module, span: it.span }))
    }

    pub(super) fn template(&self, name: &Name) -> Option<usize> {
        let is_meant = self.modules.names().means(self.module, name);
        (self.templates.iter())
            .position(|&(module, it, ..)| is_meant(Site { module, span: it.name.span }))
    }

    pub(super) fn escaper(&self, name: &Name) -> Option<&Escaper> {
        let is_meant = self.modules.names().means(self.module, name);
        self.escapers.iter().find(|(site, _)| is_meant(*site)).map(|(_, it)| it)
    }

    pub(super) fn path(&mut self, written: &syntax::Path) -> Option<Path> {
        let name = &written.variable;
        let variable = self.variable(name);
        if variable.is_none() && name.text != ROOT {
            let known = self.variables.iter().map(|(known, _)| known.text.as_str()).chain([ROOT]);
            return self.reported(Err(Box::new(undefined(
                "variable",
                &name.text,
                self.at(name.span),
                known,
            ))));
        }
        let steps = written.steps.iter().map(|step| step.text.clone()).collect();
        Some(Path { variable, steps, at: self.at(written.span) })
    }

    /// How `path` relates to the first parameter of the current template.
    pub(super) fn descent(&self, path: Option<&syntax::Path>) -> Descent {
        let descent = |path: &syntax::Path| {
            let (_, descent) = self.variables[self.variable(&path.variable)?];
            Some(if path.steps.is_empty() { descent } else { descent.deeper() })
        };
        path.and_then(descent).unwrap_or(Descent::Unrelated)
    }

    pub(super) fn text(&mut self, written: &syntax::Text) -> Option<Text> {
        let terms: Vec<_> = written.terms.iter().map(|term| self.term(term)).collect();
        Some(Text { terms: terms.into_iter().collect::<Option<_>>()?, at: self.at(written.span) })
    }

    fn term(&mut self, written: &syntax::Term) -> Option<Term> {
        let (name, argument) = match written {
            syntax::Term::Literal(text) => return Some(Term::Literal(text.clone())),
            syntax::Term::Path(path) => return self.path(path).map(Term::Path),
            syntax::Term::Function(name, argument) => (name, self.text(argument)),
        };
        if let Some(escaper) = self.escaper(name) {
            Some(Term::Escape(escaper.clone(), argument?))
        } else if let Some(function) = TextFunction::named(&name.text) {
            Some(Term::Function(function, argument?))
        } else {
            let known =
                self.escapers.iter().map(|it| it.1.name.as_str()).chain(TextFunction::names());
            let error = undefined("function or escaper", &name.text, self.at(name.span), known);
            let functions = Vec::from_iter(TextFunction::names()).join("`, `");
            self.reported(Err(Box::new(
                error
                    .note(format!("the functions are `{functions}`"))
                    .note("a module that `extends Escapes` has escapers for Java and XML"),
            )))
        }
    }

    pub(super) fn condition(&mut self, written: &syntax::Condition) -> Option<Condition> {
        Some(match &written.test {
            Test::Present(path) => Condition::Present(self.path(path)?, !written.is_negated),
            Test::Equal(left, right) => {
                Condition::Equal(self.text(left)?, self.text(right)?, !written.is_negated)
            }
        })
    }

    /// Also binds its variables.
    pub(super) fn pattern(
        &mut self,
        written: &syntax::Pattern,
        descent: Descent,
    ) -> Option<Pattern> {
        let mut all = |parts: &mut dyn Iterator<Item = &syntax::Pattern>| {
            let parts: Vec<_> = parts.map(|part| self.pattern(part, descent.deeper())).collect();
            parts.into_iter().collect::<Option<Vec<_>>>()
        };
        match written {
            syntax::Pattern::Variable(name) => {
                let text = if name.text == "_" { String::new() } else { name.text.clone() };
                self.variables.push((Name { text, span: name.span }, descent));
                Some(Pattern::Variable)
            }
            syntax::Pattern::Literal(text) => Some(Pattern::Literal(text.clone())),
            syntax::Pattern::List(elements) => all(&mut elements.iter()).map(Pattern::List),
            syntax::Pattern::Object(fields) => {
                let patterns = all(&mut fields.iter().map(|(_, pattern)| pattern))?;
                let at = self.at(fields.first().map_or((0..0).into(), |(name, _)| name.span));
                Some(Pattern::Object(
                    fields.iter().map(|(name, _)| name.text.clone()).zip(patterns).collect(),
                    at,
                ))
            }
            syntax::Pattern::Node(label, children) => {
                let patterns = all(&mut children.iter());
                let Some(language) = self.data_language else {
                    return self.fail(
                        Code::BadRule,
                        "only a program has labels; declare its language, as in `data Java;`",
                        label.span,
                    );
                };
                let grammar = self.languages[language].1.grammar();
                let productions = grammar.productions().filter(|&it| {
                    grammar[it].label == label.text
                        && grammar[it].children().count() == children.len()
                });
                match Vec::from_iter(productions) {
                    found if !found.is_empty() => {
                        Some(Pattern::Node(found, patterns?, self.at(label.span)))
                    }
                    _ => self.fail(
                        Code::BadRule,
                        format!(
                            "no production has the label `{}` and this many children",
                            label.text
                        ),
                        label.span,
                    ),
                }
            }
        }
    }
}

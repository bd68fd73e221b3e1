//! Writes the edits that make a name fresh, and tries them.
//!
//! A missed use would change what the output means. So there is no fix unless every token that may
//! mean the name is known to, and stands in the one rule.

use std::collections::BTreeSet;

use metafront_languages::{Code, Diagnostic, Edit, Fix, Site, Source, Span};
use metafront_specificity::{Symbol, budget};

use super::rule_around;
use super::scopes::{Findings, Templates};
use crate::resolve::Modules;
use crate::rules::pass::Pass;
use crate::syntax::{Bracketed, Rule};

/// A trial checks every module again, so one run makes no more than these.
const MOST_TRIALS: usize = 48;

pub(super) struct Renamer<'r> {
    pub(super) modules: &'r Modules,
    pub(super) pass: &'r Pass,
    pub(super) templates: &'r Templates<'r>,
    pub(super) findings: &'r Findings,
}

impl Renamer<'_> {
    /// Adds its fix to the `warning` about the declaration `name`, or else why it has none.
    pub(super) fn offer(&self, mut warning: Diagnostic, name: Site) -> Diagnostic {
        let (tokens, spelling) = (self.linked(name), self.templates.spelling(name));
        let Some(rule) = rule_around(self.modules, name) else { return warning };
        let is_foreign = |token: &Site| {
            token.module != name.module
                || rule_around(self.modules, *token).is_none_or(|it| it.head != rule.head)
        };
        let is_namesake = |token: &&Site| self.templates.spelling(**token) == spelling;
        let loose = self.findings.left_behind.used.iter().filter(is_namesake);
        if tokens.iter().chain(loose).any(is_foreign) {
            return warning
                .note("another rule may use it, so it cannot be made `fresh` here alone");
        }
        let mut selected = self.findings.unmarked.iter().filter(is_namesake);
        if self.findings.members.contains(&name) && selected.any(|it| it.module == name.module) {
            let note = "to hide it, make it `fresh`, also where it is selected from a value";
            return warning.note(note);
        }
        warning.fix = self.make_fresh(rule, name, &tokens);
        // A name that no template uses is probably there for the user, or overrides another.
        if tokens.len() == 1 {
            warning.alternative = Some(allow(self.modules.graph.source(name.module), rule));
        }
        warning
    }

    /// `name`, its uses, and the other declarations that these can mean.
    fn linked(&self, name: Site) -> BTreeSet<Site> {
        let (mut reached, mut waiting) = (BTreeSet::new(), vec![name]);
        while let Some(token) = waiting.pop() {
            budget::spend(budget::LOOKUP);
            if reached.insert(token) {
                waiting.extend(self.findings.links.get(&token).into_iter().flatten());
            }
        }
        reached
    }

    fn make_fresh(&self, rule: &Rule, name: Site, tokens: &BTreeSet<Site>) -> Option<Fix> {
        let terminal = Symbol::Terminal(*self.findings.terminals.get(&name)?);
        let (terminal, step) = (self.pass.target.symbol_name(terminal), self.step_name(rule, name));
        let file = self.modules.graph.source(name.module);
        let edit = |span: Span, replacement| Edit { location: file.at(span), replacement };
        let comma = if rule.has_steps_after_arrow { "," } else { "" };
        let mut edits = vec![edit(rule.arrow, format!("==> fresh {terminal} {step}{comma}"))];
        edits.extend(tokens.iter().map(|it| edit(it.span, format!("<{step}>"))));
        Some(Fix::new(
            format!("add the step `fresh {terminal} {step}`, and write `<{step}>`"),
            edits,
        ))
    }

    /// A name like `name` that means nothing in `rule` yet, and turns none of its text into a gap.
    fn step_name(&self, rule: &Rule, name: Site) -> String {
        let (module, file) = (name.module, self.modules.graph.source(name.module).text());
        budget::spend(rule.span.range().len());

        let written = self.modules.names().within(module, rule.span);
        let mut taken = BTreeSet::from_iter(written.map(|it| file[it.span.range()].to_owned()));
        taken.extend(Bracketed::all(file, rule.span).map(|it| it.name.text));
        let declared =
            self.pass.modules.keys().flat_map(|&it| self.modules.graph[it].transformers());
        taken.extend(declared.flat_map(|it| &it.parameters).map(|(_, it)| it.text.clone()));

        let mut step = self.templates.spelling(name).replace(|it: char| !it.is_alphanumeric(), "");
        if !step.starts_with(char::is_alphabetic) {
            step.insert_str(0, "name");
        }
        while taken.contains(&step) {
            step.push('_');
        }
        step
    }
}

/// The fix that says that the names of `rule` are meant to be seen.
fn allow(file: &Source, rule: &Rule) -> Fix {
    let before = &file.text()[..rule.head.start];
    let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
    let end = if file.text().contains("\r\n") { "\r\n" } else { "\n" };
    let replacement = match line.trim().is_empty() {
        true => format!("// allow(captures){end}{line}"),
        false => format!("{end}  // allow(captures){end}  "),
    };
    let edit = Edit { location: file.at(before.len()..before.len()), replacement };
    Fix::new("say that it is meant to be seen", vec![edit])
}

/// Keeps the fixes of a `captures` only if each leaves no error and fewer such warnings.
/// `recheck` counts those that are left after some edits.
pub(crate) fn confirm(found: &mut [Diagnostic], recheck: impl Fn(&[Edit]) -> Option<usize>) {
    let warnings = Vec::from_iter(found.iter_mut().filter(|it| it.code == Code::Captures));
    let (before, mut trials) = (warnings.len(), 0..MOST_TRIALS);
    for warning in warnings {
        let mut works = |fix: &Fix| {
            trials.next().is_some() && recheck(&fix.edits).is_some_and(|left| left < before)
        };
        if warning.fix.is_none() || !warning.fixes().all(&mut works) {
            (warning.fix, warning.alternative) = (None, None);
        }
    }
}

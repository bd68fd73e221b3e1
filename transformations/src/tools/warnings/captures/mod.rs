//! Finds the names that a template declares where the user's code can see them. Such a name
//! captures the user's own uses of it, or clashes with the user's declaration (a lack of hygiene).
//!
//! The target's `names` declarations say which tokens declare and use a name, and what a scope is.
//! For each kind of name, `scopes` resolves the names within one template, and `flow` follows what
//! is left over to the gaps that the template fills. `fix` makes a name fresh.

mod fix;
mod flow;
mod roles;
mod scopes;

use metafront_languages::{Code, Diagnostic, Site};
use metafront_specificity::budget;

use self::fix::Renamer;
pub(crate) use self::fix::confirm;
use self::flow::follow;
use self::roles::Roles;
use self::scopes::{Findings, Templates};
use crate::resolve::{ModuleSet, Modules};
use crate::rules::pass::Pass;
use crate::syntax::{Rule, Selector};

/// One warning for each such name in the `named` modules. Its fixes are not tried yet.
pub(super) fn captures(modules: &Modules, named: &ModuleSet, pass: &Pass) -> Vec<Diagnostic> {
    let kinds = pass.target.name_kinds();
    if kinds.is_empty() {
        return Vec::new();
    }
    let (templates, mut warnings) = (Templates::new(modules, pass), Vec::new());
    for kind in kinds {
        let roles = Roles::new(pass.target.grammar(), kind, kinds);
        if !templates.declare_any(&roles, named) {
            continue;
        }
        let findings = follow(pass, &templates, &roles);
        let renamer = Renamer { modules, pass, templates: &templates, findings: &findings };
        for name in findings.captures().filter(|it| named.contains(&it.module)) {
            let Some(rule) = rule_around(modules, name) else { continue };
            let spelling = templates.spelling(name);
            if !is_in_pattern(rule, modules.graph.source(name.module).text(), &spelling) {
                let what = format!("the {} `{spelling}`", kind.name);
                warnings.push(renamer.offer(warning(modules, &findings, name, rule, &what), name));
            }
        }
    }
    warnings
}

fn warning(modules: &Modules, found: &Findings, name: Site, rule: &Rule, what: &str) -> Diagnostic {
    let at = |site: Site| modules.graph.source(site.module).at(site.span);
    let message = format!("this template declares {what} where the user's code can see it");
    let warning = Diagnostic::new(Code::Captures, message).at(at(name), "");
    let warning = match found.seen_from.get(&name) {
        Some(&gap) => warning.also(at(gap), "the user's code stands here"),
        None => warning.note("it is left in the user's code around the construct"),
    };
    (warning.also(at(Site { span: rule.head, ..name }), "in this rule"))
        .note("if it is meant to be seen, write `// allow(captures)` above the rule")
}

/// The written rule that holds a token of a template.
fn rule_around(modules: &Modules, token: Site) -> Option<&Rule> {
    let rules = &modules.transformation(token.module).rules;
    rules[..rules.partition_point(|it| it.head.start <= token.span.start)].last()
}

/// Whether the rule only matches code that has this name, so that the name is the user's own.
fn is_in_pattern(rule: &Rule, file: &str, name: &str) -> bool {
    let Selector::Pattern { text, binders } = &rule.selector else { return false };
    budget::spend(text.range().len() * (1 + binders.len()));
    file[text.range()].match_indices(name).any(|(at, _)| {
        let (at, is_word) = (text.start + at, |it: char| it.is_alphanumeric() || it == '_');
        !file[..at].ends_with(is_word)
            && !file[at + name.len()..].starts_with(is_word)
            && !binders.iter().any(|it| it.span.range().contains(&at))
    })
}

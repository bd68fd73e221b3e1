//! Finds the transformers and results that nothing uses.

use std::collections::BTreeSet;

use metafront_languages::syntax::{ItemKind, Name};
use metafront_languages::{Code, Definition, Diagnostic, Language, ModuleId};
use metafront_specificity::budget;

use crate::resolve::Modules;
use crate::syntax::{
    Expression, ExpressionKind, LexicalRule, Rule, SortName, Step, Transformation, Transformer,
};

/// Whether a transformer's signature, a step or a lexical rule names a terminal or nonterminal.
pub(super) fn is_named_in_rules(modules: &Modules, definition: &Definition) -> bool {
    let in_signature = |transformer: &Transformer| {
        let parameters = transformer.parameters.iter().map(|(of_type, _)| &of_type.symbol);
        let results = transformer.results.iter().map(|result| &result.of_type.symbol);
        parameters
            .chain(results)
            .chain(&transformer.sources)
            .any(|name| name.text == definition.name)
    };
    let in_step = |step: &Step| match step {
        Step::Fresh { terminal, .. } | Step::Let { sort: SortName::Token(terminal), .. } => {
            terminal.text == definition.name
        }
        _ => false,
    };

    transformations(modules).any(|it| {
        budget::spend(3 * (1 + it.transformers.len() + it.rules.len() + it.lexical_rules.len()));
        it.transformers.iter().any(in_signature)
            || it.rules.iter().flat_map(|rule| &rule.steps).any(in_step)
            || it.lexical_rules.iter().flat_map(symbols).any(|it| it.text == definition.name)
    })
}

/// The transformers of `module` that neither an entry nor a default transformer leads to.
pub(super) fn unused_transformers(
    modules: &Modules,
    module: ModuleId,
    source: &Language,
) -> Vec<Diagnostic> {
    let start = source.start().map(|start| &source.grammar()[start].name);
    let may_be_entry = |it: &Transformer| {
        it.parameters.is_empty() && it.sources.iter().any(|it| Some(&it.text) == start)
    };
    // `Child()` and a gap call this one without naming it.
    let is_implied = |it: &Transformer| it.sources.iter().any(|read| read.text == it.name.text);
    let declared = &modules.transformation(module).transformers;
    let suspects = declared.iter().filter(|it| !may_be_entry(it) && !is_implied(it));
    let mut idle: BTreeSet<&str> = suspects.map(|it| it.name.text.as_str()).collect();
    let callers: Vec<(&Name, Vec<&Name>)> = transformations(modules)
        .flat_map(|it| {
            let lexical =
                it.lexical_rules.iter().map(|rule| (&rule.transformer, symbols(rule).collect()));
            it.rules.iter().map(|rule| (&rule.transformer, callees(rule))).chain(lexical)
        })
        .collect();
    while let Some(called) =
        (callers.iter().filter(|(caller, _)| !idle.contains(caller.text.as_str())))
            .flat_map(|(_, callees)| callees)
            .find(|called| idle.contains(called.text.as_str()))
    {
        budget::spend(budget::LOOKUP * callers.len());
        idle.remove(called.text.as_str());
    }
    let warn = |Transformer { name, .. }: &Transformer| {
        Diagnostic::new(Code::Unused, format!("transformer `{}` is never called", name.text))
            .at(modules.graph.source(module).at(name.span), "")
            .note(format!(
                "call it on a child, as in `Child.{}()=>result`, or remove it",
                name.text
            ))
    };
    declared.iter().filter(|it| idle.contains(it.name.text.as_str())).map(warn).collect()
}

/// The results of `module`'s steps that the rest of their rule does not use.
pub(super) fn unused_results(modules: &Modules, module: ModuleId) -> Vec<Diagnostic> {
    let source = modules.graph.source(module);
    let declared = || transformations(modules).flat_map(|it| &it.transformers);
    // The copy rules use these without naming them.
    let may_be_copied = |step: &Step, name: &Name| {
        let names_results = |called: &Name| {
            declared().any(|it| it.name.text == called.text && it.results[0].name.is_some())
        };
        matches!(step, Step::Call { call, .. } if call.transformer.as_ref().is_some_and(names_results))
            || declared().flat_map(|it| &it.parameters).any(|(_, it)| it.text == name.text)
    };
    let mut warnings = Vec::new();
    for rule in &modules.transformation(module).rules {
        let is_used = |name: &Name| {
            let gap = format!("<{}>", name.text);
            let is_list = |step: &Step| matches!(step, Step::Check(it) if it.condition.as_ref().is_some_and(|it| it.list.text == name.text));
            rule.steps.iter().any(is_list)
                || expressions(rule).iter().any(|expression| match &expression.kind {
                    ExpressionKind::Template(it) => {
                        budget::spend(budget::LOOKUP + it.text.range().len() / 8);
                        source.text()[it.text.range()].contains(&gap)
                    }
                    ExpressionKind::Name(it) => it.text == name.text,
                    _ => false,
                })
        };
        for (step, name) in rule.steps.iter().filter_map(|step| Some((step, step.name()?))) {
            if !is_used(name) && !may_be_copied(step, name) {
                let warning =
                    Diagnostic::new(Code::Unused, format!("result `{}` is never used", name.text));
                let note = format!("write `<{}>` in the template, or remove the step", name.text);
                warnings.push(warning.at(source.at(name.span), "").note(note));
            }
        }
    }
    warnings
}

fn transformations(modules: &Modules) -> impl Iterator<Item = &Transformation> {
    modules.graph.ids().filter_map(|module| modules.graph[module].transformation())
}

/// The terminals and transformers that a lexical rule names.
fn symbols(rule: &LexicalRule) -> impl Iterator<Item = &Name> {
    rule.items.iter().filter_map(|item| match &item.kind {
        ItemKind::Child(child) => Some(&child.symbol),
        _ => None,
    })
}

/// The transformers and functions that `rule` names.
fn callees(rule: &Rule) -> Vec<&Name> {
    let steps = rule.steps.iter().filter_map(|step| match step {
        Step::Call { call, .. } => call.transformer.as_ref(),
        _ => None,
    });
    let functions = expressions(rule).into_iter().filter_map(|expression| match &expression.kind {
        ExpressionKind::Function(name, _) => Some(name),
        _ => None,
    });
    steps.chain(functions).collect()
}

/// Every expression of `rule`, at any depth.
fn expressions(rule: &Rule) -> Vec<&Expression> {
    let mut all: Vec<_> = rule.results.iter().flatten().map(|result| &result.value).collect();
    budget::spend(budget::LOOKUP + 3 * rule.steps.len());
    for step in &rule.steps {
        match step {
            Step::Fresh { .. } => {}
            Step::Call { call, .. } => all.extend(call.arguments.iter().map(|it| &it.value)),
            Step::Let { value, .. } => all.push(value),
            Step::Check(check) => {
                all.extend(check.condition.iter().map(|it| &it.subject).chain([&check.message]))
            }
        }
    }
    let mut index = 0;
    while let Some(expression) = all.get(index) {
        match &expression.kind {
            ExpressionKind::Function(_, arguments) => all.extend(arguments),
            ExpressionKind::Operation(first, rest) => {
                all.extend(rest.iter().map(|it| &it.1).chain([&**first]))
            }
            _ => {}
        }
        index += 1;
    }
    all
}

//! Finds the transformers and results that nothing uses.

use std::collections::BTreeSet;

use metafront_languages::{Code, Definition, Diagnostic, Language, ModuleId};

use crate::compose::Modules;
use crate::syntax::{Call, Rule, Step, Transformation, Transformer};

/// Whether a transformer's signature or a `fresh` step names a terminal or nonterminal.
pub(super) fn is_named_in_rules(modules: &Modules, definition: &Definition) -> bool {
    let in_signature = |transformer: &Transformer| {
        let parameters = transformer.parameters.iter().map(|(type_, _)| &type_.symbol);
        let mut names = parameters.chain([&transformer.source, &transformer.target.symbol]);
        names.any(|name| name.text == definition.name)
    };
    let in_step = |step: &Step| matches!(step, Step::Fresh { terminal, .. } if terminal.text == definition.name);
    transformations(modules).any(|it| {
        it.transformers.iter().any(in_signature)
            || it.rules.iter().flat_map(|rule| &rule.steps).any(in_step)
    })
}

/// The transformers of `module` that neither an entry nor a default transformer leads to.
pub(super) fn unused_transformers(
    modules: &Modules,
    module: ModuleId,
    source: &Language,
) -> Vec<Diagnostic> {
    let start = source.start().map(|start| &source.grammar()[start].name);
    let may_be_entry =
        |it: &Transformer| it.parameters.is_empty() && Some(&it.source.text) == start;
    let declared = &modules.transformation(module).transformers;
    let mut idle: BTreeSet<&str> =
        declared.iter().filter(|it| !may_be_entry(it)).map(|it| it.name.text.as_str()).collect();
    let rules = || transformations(modules).flat_map(|it| &it.rules);
    while let Some(called) = (rules().filter(|rule| !idle.contains(rule.transformer.text.as_str())))
        .flat_map(calls)
        .filter_map(|call| call.transformer.as_ref())
        .find(|called| idle.contains(called.text.as_str()))
    {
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
    let mut warnings = Vec::new();
    for rule in &modules.transformation(module).rules {
        let template = rule.template.text;
        for step in &rule.steps {
            let (Step::Fresh { name, .. } | Step::Call { result: name, .. }) = step;
            let later_steps = &source.text()[name.span.end..template.start];
            let mut words = later_steps.split(|it: char| !it.is_alphanumeric() && it != '_');
            let gap = format!("<{}>", name.text);
            if !words.any(|word| word == name.text)
                && !source.text()[template.range()].contains(&gap)
            {
                let warning =
                    Diagnostic::new(Code::Unused, format!("result `{}` is never used", name.text));
                let note = format!("write `{gap}` in the template, or remove the step");
                warnings.push(warning.at(source.at(name.span), "").note(note));
            }
        }
    }
    warnings
}

fn transformations(modules: &Modules) -> impl Iterator<Item = &Transformation> {
    modules.graph.ids().filter_map(|module| modules.graph[module].transformation.as_ref())
}

fn calls(rule: &Rule) -> impl Iterator<Item = &Call> {
    rule.steps.iter().filter_map(|step| match step {
        Step::Call { call, .. } => Some(call),
        Step::Fresh { .. } => None,
    })
}

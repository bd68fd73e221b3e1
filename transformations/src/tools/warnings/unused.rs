//! Finds the transformers and steps that nothing uses. It goes by what the resolver says that a
//! name means, so a namesake in an unrelated module is no use.

use std::collections::{BTreeMap, BTreeSet};

use metafront_languages::{Code, Diagnostic, Language, ModuleId, Site};

use crate::resolve::Modules;
use crate::syntax::{Step, Transformer};

/// The terminals and nonterminals that a transformer's declaration, a step or a lexical rule names.
pub(super) fn symbols_of_rules(modules: &Modules) -> BTreeSet<Site> {
    let names = modules.names();
    names.types.iter().flat_map(|&it| names.meanings(it)).collect()
}

/// The transformers of `module` that neither an entry nor a default transformer leads to.
/// Without the `source` language, none counts as an entry.
pub(super) fn unused_transformers(
    modules: &Modules,
    module: ModuleId,
    source: Option<&Language>,
) -> Vec<Diagnostic> {
    let start = source.and_then(|it| Some(&*it.grammar()[it.start()?].name));
    let may_be_entry = |it: &Transformer| {
        it.parameters.is_empty() && it.sources.iter().any(|it| Some(it.plain()) == start)
    };
    // `Child()` and a gap call this one without naming it.
    let is_implied = |it: &Transformer| it.sources.iter().any(|read| read.plain() == it.name.text);
    let declared = modules.transformation(module).transformers.iter();
    let mut idle: BTreeMap<Site, &str> = (declared
        .filter(|it| !may_be_entry(it) && !is_implied(it) && !it.is_enclosing))
    .map(|it| (Site { module, span: it.name.span }, it.name.text.as_str()))
    .collect();

    // A call counts at once, unless its caller is idle: then it counts when that is reached.
    let (names, mut reached) = (modules.names(), Vec::new());
    let mut deferred = BTreeMap::<Site, Vec<Site>>::new();
    for &(caller, callee) in &names.calls {
        let idle_caller = names.meanings(caller).into_iter().find(|it| idle.contains_key(it));
        let callees = idle_caller.map_or(&mut reached, |it| deferred.entry(it).or_default());
        callees.extend(names.meanings(callee));
    }
    while let Some(transformer) = reached.pop() {
        idle.remove(&transformer);
        reached.extend(deferred.remove(&transformer).unwrap_or_default());
    }
    let warn = |(site, name): (Site, &str)| {
        Diagnostic::new(Code::Unused, format!("transformer `{name}` is never called"))
            .at(modules.graph.source(module).at(site.span), "")
            .note(format!("call it on a child, as in `Child.{name}()=>result`, or remove it"))
    };
    idle.into_iter().map(warn).collect()
}

/// The results of `module`'s steps that the rest of their rule does not use.
pub(super) fn unused_results(modules: &Modules, module: ModuleId) -> Vec<Diagnostic> {
    let (names, source) = (modules.names(), modules.graph.source(module));
    let written = names.within(module, (0..source.text().len()).into());
    let uses = written.filter(|name| !names.entities.contains_key(name));
    let used: BTreeSet<Site> = uses.flat_map(|name| names.meanings(name)).collect();
    let steps = modules.transformation(module).rules.iter().flat_map(|rule| &rule.steps);
    let unused = steps.filter_map(Step::name).filter(|name| {
        let site = Site { module, span: name.span };
        !used.contains(&site) && !names.copied.contains(&site)
    });
    let warnings = unused.map(|name| {
        Diagnostic::new(Code::Unused, format!("result `{}` is never used", name.text))
            .at(source.at(name.span), "")
            .note(format!("write `<{}>` in the template, or remove the step", name.text))
    });
    warnings.collect()
}

//! The warnings of modules that have no error. Only `lint` asks for them.

mod may_regroup;
mod unused;

use metafront_languages::warnings::{dead_productions, take_overs, unused_names};
use metafront_languages::{Diagnostic, Language, Limits, ModuleId};

use self::may_regroup::may_regroup;
use self::unused::{is_named_in_rules, unused_results, unused_transformers};
use crate::compose::{ModuleSet, Modules};
use crate::pass::Pass;
use crate::syntax::Kind;

/// The warnings of the `named` modules, whose languages make up `families` and whose rules `passes`.
pub(crate) fn warnings(
    modules: &Modules,
    named: &ModuleSet,
    families: &[ModuleSet],
    passes: Vec<Pass>,
    limits: Limits,
    mut link: impl FnMut(&ModuleSet) -> Option<Language>,
) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for family in families {
        let has_grammar = |&module: &ModuleId| modules.graph[module].kind != Kind::Transformation;
        let members: Vec<_> = family.intersection(named).copied().filter(has_grammar).collect();
        let Some(union) = link(family).filter(|_| !members.is_empty()) else { continue };
        let mut search = |extensions: &[ModuleId]| {
            let whole = modules.with_bases(extensions.iter().copied());
            let bases: ModuleSet =
                whole.iter().copied().filter(|it| !extensions.contains(it)).collect();
            if bases.is_empty() {
                return None;
            }
            Some(take_overs(&link(&bases)?, &link(&whole)?, extensions, limits))
        };
        let mut found: Vec<_> = members.iter().filter_map(|&it| search(&[it])).flatten().collect();
        // Extensions that are harmless alone may not be so together.
        let is_extension = |&module: &ModuleId| !modules.graph[module].language.extends.is_empty();
        let extensions: Vec<_> = members.iter().copied().filter(is_extension).collect();
        if found.is_empty() && extensions.len() > 1 {
            found.extend(search(&extensions).into_iter().flatten());
        }
        warnings.extend(found);
        warnings.extend(dead_productions(&union, &members, limits));
        warnings.extend(unused_names(&union, &members, |it| is_named_in_rules(modules, it)));
    }
    for &module in named.iter().filter(|&&it| modules.graph[it].transformation.is_some()) {
        if let Some(source) = link(&[modules.source(module)].into()) {
            warnings.extend(unused_transformers(modules, module, &source));
        }
        warnings.extend(unused_results(modules, module));
    }
    let files: Vec<_> = named.iter().map(|&it| modules.graph.source(it).clone()).collect();
    warnings.extend(passes.into_iter().flat_map(|pass| may_regroup(pass, &files, limits)));
    warnings.sort_by_cached_key(|warning| {
        let location = &warning.primary.as_ref()?.location;
        Some((location.source.name().to_owned(), location.span.start))
    });
    warnings
}

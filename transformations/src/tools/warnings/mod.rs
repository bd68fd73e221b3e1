//! Searches modules that have no error for things to warn of. Only `lint` asks for this.
//!
//! Each search has a budget of its own. One that runs out says so in a warning, and the others go on.
//! So the long ones can run side by side.

pub(crate) mod captures;
mod children;
mod may_regroup;
mod unused;

use std::collections::BTreeSet;
use std::num::NonZeroUsize;

use metafront_languages::warnings::{
    dead_productions, shadowed, suspicious_notation, take_over_suspects, take_overs, unused_names,
};
use metafront_languages::{
    Code, Diagnostic, Language, Limits, Location, Module, ModuleId, Severity,
};
use metafront_specificity::budget::{Job, side_by_side};

use self::captures::captures;
use self::may_regroup::may_regroup;
use self::unused::{symbols_of_rules, unused_results, unused_transformers};
use crate::resolve::{ModuleSet, Modules};
use crate::rules::pass::Pass;
use crate::syntax::ModuleKind;

/// Languages that are searched as one.
struct Family {
    union: Language,
    /// Those of its grammars that were named.
    members: Vec<ModuleId>,
    last: ModuleId,
}

/// The warnings of the `named` modules, whose languages make up `families` and whose rules `passes`.
pub(crate) fn warnings(
    modules: &Modules,
    named: &ModuleSet,
    families: &[ModuleSet],
    passes: Vec<Pass>,
    limits: Limits,
    threads: NonZeroUsize,
    mut link: impl FnMut(&ModuleSet) -> Option<Language>,
) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for &module in named {
        let (grammar, source) = (modules.graph[module].language(), modules.graph.source(module));
        warnings.extend(grammar.into_iter().flat_map(|it| suspicious_notation(it, source, limits)));
    }
    let family = |family: &ModuleSet| {
        let has_grammar =
            |&module: &ModuleId| modules.graph[module].kind() != ModuleKind::Transformation;
        let members: Vec<_> = family.intersection(named).copied().filter(has_grammar).collect();
        Some(Family { union: link(family)?, last: *members.last()?, members })
    };
    let families = Vec::from_iter(families.iter().filter_map(family));
    let files = &Vec::from_iter(named.iter().map(|&it| modules.graph.source(it).clone()));

    warnings.extend(capture_warnings(modules, named, &passes, limits));

    // The longest jobs come first, so that the threads end at about the same time.
    let mut jobs = Vec::new();
    for Family { union, members, last } in &families {
        let work = move || shadowed(union, members, limits);
        jobs.push(job(Code::Shadowed, modules.head(*last), limits, work));
    }
    for pass in passes {
        if let Some(&module) = named.iter().rfind(|it| pass.modules.contains_key(it)) {
            let work = move || may_regroup(pass, files, limits);
            jobs.push(job(Code::MayRegroup, modules.head(module), limits, work));
        }
    }
    for Family { union, members, last } in &families {
        let work = move || dead_productions(union, members, limits);
        jobs.push(job(Code::DeadProduction, modules.head(*last), limits, work));
    }
    // The search for take-overs links languages, which only this thread can do.
    let of_family = |family| take_overs_in(modules, family, limits, &mut link);
    let take_overs = || Vec::from_iter(families.iter().flat_map(of_family));
    let (take_overs, found) = side_by_side(threads, take_overs, jobs);
    let (dead, mut found): (Vec<_>, Vec<_>) =
        found.into_iter().flatten().partition(|it| it.code == Code::DeadProduction);
    // That a dead production loses its texts goes without saying.
    found
        .retain(|it| it.code != Code::Shadowed || !dead.iter().any(|dead| starts_within(it, dead)));
    warnings.extend([take_overs, dead, found].into_iter().flatten());

    for Family { union, members, last } in &families {
        warnings.extend(search(Code::Unused, modules.head(*last), limits, || {
            let needed = symbols_of_rules(modules);
            unused_names(union, members, |it| needed.contains(&it.site))
        }));
    }
    for &module in named.iter().filter(|&&it| modules.graph[it].transformation().is_some()) {
        warnings.extend(search(Code::Unused, modules.head(module), limits, || {
            // The start only tells an entry, so it is not worth linking for unless one is idle.
            let mut unused = unused_transformers(modules, module, None);
            if !unused.is_empty() {
                let source = link(&[modules.source(module)].into());
                let with_start = |it| unused_transformers(modules, module, Some(&it));
                unused = source.map(with_start).unwrap_or_default();
            }
            unused.extend(unused_results(modules, module));
            unused
        }));
    }
    warnings.retain(|warning| !warning.is_allowed(|source| files.contains(source)));
    warnings.sort_by_cached_key(|warning| {
        let location = &warning.primary.as_ref()?.location;
        Some((location.source.name().to_owned(), location.span.start))
    });
    warnings
}

/// The take-overs of each member alone, or else of all extensions together.
fn take_overs_in(
    modules: &Modules,
    &Family { ref members, last, .. }: &Family,
    limits: Limits,
    mut link: impl FnMut(&ModuleSet) -> Option<Language>,
) -> Vec<Diagnostic> {
    let bases_of = |extensions: &[ModuleId]| -> ModuleSet {
        let whole = modules.with_bases(extensions.iter().copied());
        // A base that only has rules, as `Declarations` does, changes no parse.
        let has_syntax = |it: &ModuleId| !modules.graph[*it].grammar().declarations.is_empty();
        whole.into_iter().filter(|it| !extensions.contains(it) && has_syntax(it)).collect()
    };
    let mut base_and_whole = |extensions: &[ModuleId]| {
        let bases = Some(bases_of(extensions)).filter(|it| !it.is_empty())?;
        link(&bases).zip(link(&modules.with_bases(extensions.iter().copied())))
    };
    let is_extension = |&module: &ModuleId| !modules.graph[module].grammar().extends.is_empty();
    let extensions: Vec<_> = members.iter().copied().filter(is_extension).collect();
    // One search of them all clears most. If it runs out of steps, it clears none.
    let screen = || {
        let (base, whole) = (extensions.len() > 1).then(|| base_and_whole(&extensions))??;
        take_over_suspects(&base, &whole, &extensions)
    };
    let suspects = limits.check(modules.head(last), "", screen).ok().flatten();
    let common_bases = bases_of(&extensions);
    let is_cleared = |module: ModuleId| {
        suspects.as_ref().is_some_and(|it| !it.contains(&module))
            && bases_of(&[module]) == common_bases
    };
    let mut search_take_overs = |module, extensions: &[ModuleId]| {
        search(Code::TakesOver, modules.head(module), limits, || {
            let found = base_and_whole(extensions)
                .map(|(base, whole)| take_overs(&base, &whole, extensions, limits));
            found.unwrap_or_default()
        })
    };
    let uncleared = members.iter().filter(|&&it| !is_cleared(it));
    let mut found: Vec<_> = uncleared.flat_map(|&it| search_take_overs(it, &[it])).collect();
    // Extensions that are harmless alone may not be so together.
    if found.is_empty() && extensions.len() > 1 && suspects.is_none_or(|it| !it.is_empty()) {
        found.extend(search_take_overs(last, &extensions));
    }
    found
}

/// Searches the module with this `head` for warnings of one `code`, under a budget of its own.
fn search(
    code: Code,
    head: Location,
    limits: Limits,
    work: impl FnOnce() -> Vec<Diagnostic>,
) -> Vec<Diagnostic> {
    limits.check(head, "for this module", work).unwrap_or_else(|error| vec![given_up(*error, code)])
}

/// A [`search`] that any thread can do.
fn job<'j>(
    code: Code,
    head: Location,
    limits: Limits,
    work: impl FnOnce() -> Vec<Diagnostic> + Send + 'j,
) -> Job<'j, Vec<Diagnostic>> {
    Box::new(move || search(code, head, limits, work))
}

/// The `captures` of the `named` modules that their authors have not allowed.
pub(crate) fn capture_warnings(
    modules: &Modules,
    named: &ModuleSet,
    passes: &[Pass],
    limits: Limits,
) -> Vec<Diagnostic> {
    let (mut warnings, mut places) = (Vec::new(), BTreeSet::new());
    for pass in passes {
        let Some(&module) = named.iter().rfind(|it| pass.modules.contains_key(it)) else {
            continue;
        };
        let search = || captures(modules, named, pass);
        let found = limits.check(modules.head(module), "for this module", search);
        warnings.extend(found.unwrap_or_else(|error| vec![given_up(*error, Code::Captures)]));
    }
    // A module can take part in several passes.
    warnings.retain(|warning| {
        let place = warning.primary.as_ref().map(|it| &it.location);
        places.insert(place.map(|it| (it.source.name().to_owned(), it.span)))
            && !warning.is_allowed(|file| named.iter().any(|&it| modules.graph.source(it) == file))
    });
    warnings
}

/// The warning that the search for warnings of one `code` has ended at a limit.
fn given_up(mut error: Diagnostic, code: Code) -> Diagnostic {
    error.severity = Severity::Warning;
    error.message = format!("the search for `{}` was given up: {}", code.as_str(), error.message);
    error
}

fn starts_within(inner: &Diagnostic, outer: &Diagnostic) -> bool {
    inner.primary.as_ref().zip(outer.primary.as_ref()).is_some_and(|(inner, outer)| {
        let (inner, outer) = (&inner.location, &outer.location);
        inner.source.name() == outer.source.name() && outer.span.range().contains(&inner.span.start)
    })
}

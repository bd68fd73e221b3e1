//! Takes modules from their text to a checked result. [`run`] lists the passes in order.
//!
//! These are the passes of a compiler whose input is `.mf` files. What they make of a set of
//! transformations is a [`Pass`] in the other sense: one rewriting of a user's program.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;

use metafront_languages::{Diagnostic, Language, Limits, ModuleFinder, ModuleId, Source, link};
use metafront_specificity::budget;

use crate::render::{self, Renderer};
use crate::resolve::bundled::graph_loader;
use crate::resolve::{ModuleSet, Modules, Stage, as_one_load};
use crate::rules::check::check;
use crate::rules::pass::Pass;
use crate::syntax::ModuleKind;
use crate::tools::doc::{Document, documents};
use crate::tools::warnings::{capture_warnings, warnings};

/// What the modules are loaded for, which decides the passes that are needed.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    /// To use them as modules of this kind.
    Use(ModuleKind),
    /// To search them on so many threads.
    Warnings {
        threads: NonZeroUsize,
    },
    /// Only the warning `captures`, to try a fix for one.
    Captures,
    Documents,
}

/// What the passes have made. What the goal did not need is empty.
#[derive(Default)]
pub(crate) struct Products {
    pub(crate) renderers: Vec<Renderer>,
    pub(crate) passes: Vec<Pass>,
    pub(crate) languages: Vec<Language>,
    pub(crate) documents: Vec<Document>,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// Runs the passes that `goal` needs over the modules in `sources` and all that they import.
/// A pass goes on with the modules that have no error so far, so one run finds many errors.
pub(crate) fn run(
    finder: &dyn ModuleFinder,
    limits: Limits,
    sources: &[Source],
    goal: Goal,
) -> Result<Products, Vec<Diagnostic>> {
    // Read. After this, each module in the graph has a syntax tree and all its imports, and each
    // name in the head of a root, or of what it imports, is a module of the right kind.
    let (modules, roots, mut errors) =
        as_one_load(limits, sources, || read(finder, limits, sources)).map_err(|it| vec![*it])?;
    if let Goal::Use(kind) = goal {
        let misused = |&root| Some(modules.wrong_kind(root, kind)?.at(modules.head(root), ""));
        errors.extend(roots.iter().filter_map(misused));
    }
    let Some(&last) = roots.last().filter(|_| errors.is_empty() || !matches!(goal, Goal::Use(_)))
    else {
        return if errors.is_empty() { Ok(Products::default()) } else { Err(errors) };
    };
    let kind = |&module: &ModuleId| modules.graph[module].kind();
    let (templates, others): (ModuleSet, ModuleSet) =
        roots.iter().partition(|it| kind(it) == ModuleKind::Template);

    let mut checker = Checker { modules: &modules, limits, linked: BTreeMap::new(), errors };
    let (mut made, mut families) = (Products::default(), Vec::new());
    let checked = limits.check(modules.head(last), "to check this module", || {
        // Resolve names, as soon as a check asks for `Modules::names`. After this, each name in a
        // rule or a template module has its meanings, which all later passes only read.

        // Check template modules. After this, each renderer ends, and writes only grammatical
        // files, whatever its data is.
        made.renderers = templates.iter().filter_map(|&it| checker.renderer(it)).collect();

        if goal != Goal::Use(ModuleKind::Language) {
            // Arrange transformations. After this, those with one target form a stage. Stages that
            // are to be run also form a chain, in which each reads what the one before it writes.
            let with_rules = others.iter().filter(|it| kind(it) != ModuleKind::Language);
            let mut stages = modules.stages(with_rules.copied());
            if goal == Goal::Use(ModuleKind::Transformation) {
                stages = checker.report(modules.chain(stages).map_err(|it| vec![*it]))?;
            }

            // Check rules, against the linked source and target of their stage. After this, each
            // pass has a rule for every node, ends, and writes only text of its target.
            made.passes = stages.iter().filter_map(|stage| checker.pass(stage)).collect();
        }

        // Link grammars. After this, languages that share a module can be parsed as one.
        if goal != Goal::Use(ModuleKind::Transformation) {
            families = families_of(&modules, others.iter().map(|&root| modules.source(root)));
            made.languages = families.iter().filter_map(|it| checker.language(it)).collect();
        }

        // Write the documentation, which takes modules without errors.
        if goal == Goal::Documents && checker.errors.is_empty() {
            let link = |module| Some((module, checker.language(&[modules.source(module)].into())?));
            let languages: Vec<_> = modules.graph.ids().map(link).collect::<Option<_>>()?;
            made.documents = documents(&modules, &languages, limits);
        }
        Some(())
    });
    checker.errors.extend(checked.err().map(|over_limit| *over_limit));
    let in_own_module = |found| out_of_bundled(found, &modules, &roots);
    if !checker.errors.is_empty() {
        return Err(Vec::from_iter(checker.errors.into_iter().map(in_own_module)));
    }

    // Search for warnings. Each search has a budget of its own, and none can fail the run.
    if let Goal::Warnings { threads } = goal {
        let (passes, link) = (std::mem::take(&mut made.passes), |it: &_| checker.language(it));
        let found = warnings(&modules, &roots, &families, passes, limits, threads, link);
        made.warnings = found.into_iter().map(in_own_module).collect();
    } else if goal == Goal::Captures {
        made.warnings = capture_warnings(&modules, &roots, &made.passes, limits);
    }
    Ok(made)
}

/// No editor shows a place in a bundled module, and no user can change it. So such a diagnostic
/// starts at its first place in a user's module, or else at the root that brings the bundled one in.
fn out_of_bundled(found: Diagnostic, modules: &Modules, roots: &ModuleSet) -> Diagnostic {
    let Some(place) = found.primary.as_ref().filter(|it| it.location.source.is_bundled()) else {
        return found;
    };
    if let Some(own) = found.secondary.iter().find(|it| !it.location.source.is_bundled()).cloned() {
        return found.starting_at(own.location, own.message);
    }
    let graph = &modules.graph;
    // Imports have smaller ids, so one sweep finds all modules that lead to that place.
    let mut users = ModuleSet::new();
    for module in graph.ids() {
        if *graph.source(module) == place.location.source
            || graph.imports(module).any(|it| users.contains(&it))
        {
            users.insert(module);
        }
    }
    match roots.intersection(&users).filter(|&&it| !graph.source(it).is_bundled()).last() {
        Some(&root) => found.starting_at(modules.head(root), "in what this module builds on"),
        None => found,
    }
}

/// The graph, those of `sources` that loaded, and the errors of the others.
fn read(
    finder: &dyn ModuleFinder,
    limits: Limits,
    sources: &[Source],
) -> (Modules, ModuleSet, Vec<Diagnostic>) {
    let mut loader = graph_loader(finder, limits);
    let mut roots = sources.to_vec();
    roots.sort_by(|one, other| one.name().cmp(other.name()));
    let mut loaded: ModuleSet = roots.into_iter().filter_map(|it| loader.load_source(it)).collect();
    let (graph, mut diagnostics) = loader.finish();
    let modules = Modules::new(graph);
    let mut faulty = ModuleSet::new();
    for module in modules.graph.ids() {
        let errors = modules.misplaced_names(module);
        if !errors.is_empty() || modules.graph.imports(module).any(|it| faulty.contains(&it)) {
            faulty.insert(module);
            loaded.remove(&module);
        }
        diagnostics.extend(errors);
    }
    (modules, loaded, diagnostics)
}

/// `languages` with their bases, in groups that have no module in common.
fn families_of(modules: &Modules, languages: impl Iterator<Item = ModuleId>) -> Vec<ModuleSet> {
    let mut families: Vec<ModuleSet> = Vec::new();
    for language in languages {
        let mut family = modules.with_bases([language]);
        let related: Vec<_> =
            families.extract_if(.., |other| !other.is_disjoint(&family)).collect();
        family.extend(related.into_iter().flatten());
        families.push(family);
    }
    families
}

/// Links each language once, and reports each fault once.
struct Checker<'m> {
    modules: &'m Modules,
    limits: Limits,
    linked: BTreeMap<Vec<ModuleId>, Option<Language>>,
    errors: Vec<Diagnostic>,
}

impl Checker<'_> {
    fn language(&mut self, union: &ModuleSet) -> Option<Language> {
        let roots = self.modules.most_derived(union);
        if !self.linked.contains_key(&roots) {
            let language = self.report(link(&self.modules.graph, &roots, self.limits));
            self.linked.insert(roots.clone(), language);
        }
        self.linked[&roots].clone()
    }

    fn pass(&mut self, stage: &Stage) -> Option<Pass> {
        let (source, target) = (self.language(&stage.sources), self.language(&stage.targets));
        let target = target?;
        let Some(source) = source else {
            // The rules may have mistakes of their own.
            let roots = self.modules.most_derived(&stage.sources);
            let outline = Language::outline(&self.modules.graph, &roots, self.limits)?;
            self.report(check(self.modules, stage, &outline, &target, self.limits));
            return None;
        };
        self.report(check(self.modules, stage, &source, &target, self.limits))
    }

    fn renderer(&mut self, root: ModuleId) -> Option<Renderer> {
        let (modules, limits) = (self.modules, self.limits);
        let renderer = render::check(modules, root, limits, |it| self.language(&[it].into()));
        self.report(renderer)
    }

    fn report<T>(&mut self, result: Result<T, Vec<Diagnostic>>) -> Option<T> {
        let add = |errors| {
            for error in errors {
                budget::spend(3 * self.errors.len());
                if !self.errors.contains(&error) {
                    self.errors.push(error);
                }
            }
            assert!(!self.errors.is_empty(), "a check that fails says why");
        };
        result.map_err(add).ok()
    }
}

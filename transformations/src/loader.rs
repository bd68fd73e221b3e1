//! From the text of modules to checked languages and pipelines.

use std::collections::BTreeMap;

use metafront_languages::{
    BUNDLED, Bundled, Diagnostic, Edit, Edited, Language, Limit, Limits, ModuleFinder, ModuleId,
    Read, Source, confirm_fixes, link,
};
use metafront_specificity::budget;

use crate::expand::pipeline::Pipeline;
use crate::render::{self, Renderer};
use crate::resolve::{ModuleSet, Modules, Stage};
use crate::rules::check::check;
use crate::rules::pass::Pass;
use crate::syntax::{Module, ModuleKind};
use crate::tools::doc::{Document, documents};
use crate::tools::warnings::warnings;

macro_rules! bundle {
    ($($name:literal),* $(,)?) => {
        &[$(Bundled { name: $name, text: include_str!(concat!("../bundled/", $name, ".mf")) }),*]
    };
}

const EXTENSIONS: &[Bundled] = bundle![
    "DefaultArguments",
    "Defer",
    "Enum",
    "ForEach",
    "Interpolation",
    "Literals",
    "NullSafe",
    "Pipe",
    "Plug",
    "Property",
    "Reserve",
    "Sql"
];

const CHECKING: &str = "to check this module";

const TEMPLATE_MODULES: &[Bundled] = bundle!["Escapes"];

fn all_bundled() -> impl Iterator<Item = &'static Bundled> {
    [EXTENSIONS, TEMPLATE_MODULES, BUNDLED].into_iter().flatten()
}

/// The bundled module of this name.
pub fn bundled(name: &str) -> Option<Source> {
    all_bundled().find(|module| module.name == name).map(Bundled::source)
}

/// The name of every bundled module.
pub fn bundled_names() -> impl Iterator<Item = &'static str> {
    all_bundled().map(|module| module.name)
}

/// The name of every bundled extension of Java.
pub fn bundled_extensions() -> impl Iterator<Item = &'static str> {
    EXTENSIONS.iter().map(|module| module.name)
}

/// Loads and checks languages, transformations and extensions.
#[derive(Clone, Copy)]
pub struct Loader<'f> {
    pub(crate) finder: &'f dyn ModuleFinder,
    pub(crate) limits: Limits,
}

impl<'f> Loader<'f> {
    /// A loader that looks for imports with `finder`, and then among the bundled modules.
    pub fn new(finder: &'f dyn ModuleFinder) -> Self {
        Self { finder, limits: Limits::default() }
    }

    /// Sets the limits, for loading and for the pipelines that it makes.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Checks modules together: related languages as their union, and transformations with one
    /// target as one pass. If they have no errors, it gives the warnings of `roots`.
    /// A clash or an overlap comes with a fix, if one was tried and worked.
    pub fn lint(&self, roots: &[Source]) -> Vec<Diagnostic> {
        let mut diagnostics = self.diagnose(roots);
        let trials = Trials::new(*self, roots);
        confirm_fixes(&mut diagnostics, |edits| {
            trials
                .run(edits, |loader, roots| loader.diagnose(roots))
                .unwrap_or_else(|| vec![self.limits.exceeded(Limit::CheckSteps)])
        });
        diagnostics
    }

    fn diagnose(&self, roots: &[Source]) -> Vec<Diagnostic> {
        let (modules, named, diagnostics) = self.load(roots);
        let mut checker = Checker::new(&modules, self.limits, diagnostics);
        let checked = checker.within_budget(&named, |checker| checker.all(&named));
        let Some((families, passes)) = checked.filter(|_| checker.diagnostics.is_empty()) else {
            return checker.diagnostics;
        };
        let mut warnings =
            warnings(&modules, &named, &families, passes, self.limits, |it| checker.language(it));
        // A guard was tried on its own grammar. The other modules and the templates must bear it too.
        let trials = Trials::new(*self, roots);
        for warning in &mut warnings {
            warning.fix.take_if(|fix| {
                trials
                    .run(&fix.edits, |loader, roots| loader.errors(roots))
                    .is_none_or(|errors| !errors.is_empty())
            });
        }
        warnings
    }

    /// The errors that [`Self::lint`] finds, without fixes.
    pub(crate) fn errors(&self, roots: &[Source]) -> Vec<Diagnostic> {
        let (modules, roots, diagnostics) = self.load(roots);
        let mut checker = Checker::new(&modules, self.limits, diagnostics);
        checker.within_budget(&roots, |checker| checker.all(&roots));
        checker.diagnostics
    }

    /// The language that a language module or an extension defines.
    pub fn language(&self, root: &Source) -> Result<Language, Vec<Diagnostic>> {
        let (modules, roots) = self.load_all(std::slice::from_ref(root), ModuleKind::Language)?;
        let mut checker = Checker::new(&modules, self.limits, Vec::new());
        checker
            .within_budget(&roots, |checker| checker.language(&roots))
            .flatten()
            .ok_or(checker.diagnostics)
    }

    /// What several transformations or extensions do together. Their order does not matter.
    ///
    /// # Panics
    /// If there are no `roots`.
    pub fn pipeline(&self, roots: &[Source]) -> Result<Pipeline, Vec<Diagnostic>> {
        assert!(!roots.is_empty(), "a pipeline needs a transformation");
        let (modules, roots) = self.load_all(roots, ModuleKind::Transformation)?;
        let mut checker = Checker::new(&modules, self.limits, Vec::new());
        let passes = checker.within_budget(&roots, |checker| {
            let stages = modules.chain(modules.stages(roots.iter().copied()));
            let stages = checker.report(stages.map_err(|error| vec![*error]))?;
            let passes: Vec<_> = stages.iter().map(|stage| checker.pass(stage)).collect();
            passes.into_iter().collect()
        });
        let passes = passes.flatten().ok_or(checker.diagnostics)?;
        Ok(Pipeline::new(passes, self.limits))
    }

    /// The HTML documentation of a module of any kind, and of all that it builds on.
    pub fn documents(&self, root: &Source) -> Result<Vec<Document>, Vec<Diagnostic>> {
        let (modules, roots, diagnostics) = self.load(std::slice::from_ref(root));
        let mut checker = Checker::new(&modules, self.limits, diagnostics);
        let documents = checker.within_budget(&roots, |checker| {
            checker.all(&roots);
            checker.diagnostics.is_empty().then_some(())?;
            let link = |module| Some((module, checker.language(&[modules.source(module)].into())?));
            let languages: Vec<_> = modules.graph.ids().map(link).collect::<Option<_>>()?;
            Some(documents(&modules, &languages, self.limits))
        });
        documents.flatten().ok_or(checker.diagnostics)
    }

    /// What a template module makes of data.
    pub fn renderer(&self, root: &Source) -> Result<Renderer, Vec<Diagnostic>> {
        let (modules, roots) = self.load_all(std::slice::from_ref(root), ModuleKind::Template)?;
        let root = *roots.first().expect("a module that has no error is loaded");
        let mut checker = Checker::new(&modules, self.limits, Vec::new());
        let renderer = checker.within_budget(&roots, |checker| checker.renderer(root));
        renderer.flatten().ok_or(checker.diagnostics)
    }

    pub(crate) fn graph_loader(&self) -> metafront_languages::Loader<'f, Module> {
        let library = [EXTENSIONS, TEMPLATE_MODULES].concat();
        metafront_languages::Loader::new(self.finder, &library, self.limits)
    }

    /// Does `work` on `roots`, whose heads are not read yet, as one check.
    pub(crate) fn check<T>(&self, roots: &[Source], work: impl FnOnce() -> T) -> Read<T> {
        match roots.first() {
            Some(root) => self.limits.check(root.at(0..0), "to load this module", work),
            None => Ok(work()),
        }
    }

    /// The graph, those of `roots` that loaded, and the errors of the others.
    fn load(&self, roots: &[Source]) -> (Modules, ModuleSet, Vec<Diagnostic>) {
        self.check(roots, || self.follow_imports(roots)).unwrap_or_else(|error| {
            (Modules { graph: self.graph_loader().finish().0 }, ModuleSet::new(), vec![*error])
        })
    }

    fn follow_imports(&self, roots: &[Source]) -> (Modules, ModuleSet, Vec<Diagnostic>) {
        let mut loader = self.graph_loader();
        let mut roots = roots.to_vec();
        roots.sort_by(|one, other| one.name().cmp(other.name()));
        let mut loaded: ModuleSet =
            roots.into_iter().filter_map(|it| loader.load_source(it)).collect();
        let (graph, mut diagnostics) = loader.finish();
        let modules = Modules { graph };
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

    fn load_all(
        &self,
        roots: &[Source],
        kind: ModuleKind,
    ) -> Result<(Modules, ModuleSet), Vec<Diagnostic>> {
        let (modules, roots, mut diagnostics) = self.load(roots);
        let misplaced = |&root| Some(modules.wrong_kind(root, kind)?.at(modules.head(root), ""));
        diagnostics.extend(roots.iter().filter_map(misplaced));
        if diagnostics.is_empty() { Ok((modules, roots)) } else { Err(diagnostics) }
    }
}

/// Checks modules again with some edits made, for as long as the steps of one check last.
struct Trials<'t> {
    loader: Loader<'t>,
    roots: &'t [Source],
    last_step: u64,
}

impl<'t> Trials<'t> {
    fn new(loader: Loader<'t>, roots: &'t [Source]) -> Self {
        let last_step = budget::steps_taken().saturating_add(loader.limits.check_steps as u64);
        Self { loader, roots, last_step }
    }

    fn run<T>(&self, edits: &[Edit], check: impl FnOnce(Loader, &[Source]) -> T) -> Option<T> {
        let edited = Edited::new(self.loader.finder, edits);
        let roots: Vec<_> = self.roots.iter().map(|root| edited.apply(root)).collect();
        (budget::steps_taken() < self.last_step)
            .then(|| check(Loader { finder: &edited, ..self.loader }, &roots))
    }
}

/// `languages` with their bases, in groups that have no module in common.
fn families(modules: &Modules, languages: impl Iterator<Item = ModuleId>) -> Vec<ModuleSet> {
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
    diagnostics: Vec<Diagnostic>,
}

impl<'m> Checker<'m> {
    fn new(modules: &'m Modules, limits: Limits, diagnostics: Vec<Diagnostic>) -> Self {
        Self { modules, limits, linked: BTreeMap::new(), diagnostics }
    }

    /// Does `work` on `roots` as one check. The errors that it finds before it runs out are kept.
    fn within_budget<T>(
        &mut self,
        roots: &ModuleSet,
        work: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        let Some(&root) = roots.last() else { return Some(work(self)) };
        let (limits, head) = (self.limits, self.modules.head(root));
        limits
            .check(head, CHECKING, || work(self))
            .map_err(|error| self.diagnostics.push(*error))
            .ok()
    }

    /// Checks `roots` together, and gives the families of their languages, and their passes.
    fn all(&mut self, roots: &ModuleSet) -> (Vec<ModuleSet>, Vec<Pass>) {
        let modules = self.modules;
        let (templates, roots): (ModuleSet, ModuleSet) =
            roots.iter().partition(|&&it| modules.graph[it].kind() == ModuleKind::Template);
        for root in templates {
            self.renderer(root);
        }
        let has_rules = |&module: &ModuleId| modules.graph[module].kind() != ModuleKind::Language;
        let stages = modules.stages(roots.iter().copied().filter(has_rules));
        let passes = stages.iter().filter_map(|stage| self.pass(stage)).collect();
        let families = families(modules, roots.iter().map(|&root| modules.source(root)));
        for family in &families {
            self.language(family);
        }
        (families, passes)
    }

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
                budget::spend(3 * self.diagnostics.len());
                if !self.diagnostics.contains(&error) {
                    self.diagnostics.push(error);
                }
            }
        };
        result.map_err(add).ok()
    }
}

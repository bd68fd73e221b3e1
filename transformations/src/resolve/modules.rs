//! Arranges several transformations: those with one target form a stage, and stages form a chain.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use metafront_languages::syntax::Name;
use metafront_languages::{
    Code, Diagnostic, Limits, Location, ModuleGraph, ModuleId, Read, Scope, Source,
};
use metafront_specificity::budget;

use super::names::Names;
use crate::syntax::{Binder, Module, ModuleKind, Transformation};

pub(crate) type ModuleSet = BTreeSet<ModuleId>;

/// The loaded modules, and how they relate.
pub(crate) struct Modules {
    pub(crate) graph: ModuleGraph<Module>,
    pub(super) names: OnceLock<Names>,
}

/// The transformations of one pass, and the languages whose unions it reads and writes.
pub(crate) struct Stage {
    /// With those that they extend.
    pub(crate) transformations: ModuleSet,
    pub(crate) sources: ModuleSet,
    pub(crate) targets: ModuleSet,
}

impl Modules {
    pub(crate) fn new(graph: ModuleGraph<Module>) -> Self {
        Self { graph, names: OnceLock::new() }
    }

    pub(crate) fn name(&self, module: ModuleId) -> &str {
        &self.graph[module].grammar().name.text
    }

    pub(crate) fn head(&self, module: ModuleId) -> Location {
        self.graph.source(module).at(self.graph[module].grammar().name.span)
    }

    /// The transformation of a module that is known to have one.
    pub(crate) fn transformation(&self, module: ModuleId) -> &Transformation {
        self.graph[module].transformation().expect("a stage holds only transformations")
    }

    /// The language that a module defines or, failing that, reads.
    pub(crate) fn source(&self, module: ModuleId) -> ModuleId {
        match &self.graph[module] {
            Module::Transformation { source, .. } => self.import(module, source),
            _ => module,
        }
    }

    pub(crate) fn target(&self, module: ModuleId) -> ModuleId {
        self.import(module, &self.transformation(module).target)
    }

    /// Where the source names in a module's rules are looked up.
    pub(crate) fn source_scope(&self, module: ModuleId) -> Scope {
        let source = self.source(module);
        if source == module { Scope::Inside(module) } else { Scope::Outside(source) }
    }

    /// `languages` and all that they extend.
    pub(crate) fn with_bases(&self, languages: impl IntoIterator<Item = ModuleId>) -> ModuleSet {
        self.closure(languages, |module| &module.grammar().extends)
    }

    /// `module`, and all that it names at any distance.
    pub(crate) fn reach(&self, module: ModuleId) -> ModuleSet {
        let languages = self.graph[module].languages().into_iter();
        self.with_bases(languages.map(|it| self.import(module, it)).chain([module]))
    }

    /// The modules that `module` can mean by the `name` before a dot.
    pub(crate) fn qualifiers(&self, module: ModuleId, name: &str) -> Vec<ModuleId> {
        self.reach(module).into_iter().filter(|&it| self.name(it) == name).collect()
    }

    /// Those `binders` of a pattern that are gaps. `i <a.b * c> d` is text, unless `a` is a module.
    pub(crate) fn gaps<'b>(&self, module: ModuleId, binders: &'b [Binder]) -> Vec<&'b Binder> {
        let is_gap = |binder: &&Binder| {
            let qualified = binder.of_type.symbol.qualified();
            qualified.is_none_or(|(it, _)| !self.qualifiers(module, &it.text).is_empty())
        };
        binders.iter().filter(is_gap).collect()
    }

    /// Those of `languages` that none of the others extends.
    pub(crate) fn most_derived(&self, languages: &ModuleSet) -> Vec<ModuleId> {
        let extends = |&module| {
            self.graph[module].grammar().extends.iter().map(move |name| self.import(module, name))
        };
        languages
            .difference(&self.with_bases(languages.iter().flat_map(extends)))
            .copied()
            .collect()
    }

    /// The transformations whose transformers and rules `module` takes over.
    pub(crate) fn inherited(&self, module: ModuleId) -> ModuleSet {
        let mut reached = self.closure([module], Module::bases);
        budget::keep(2 * reached.len() * size_of::<ModuleId>());
        let target = self.with_bases([self.target(module)]);
        reached.retain(|&other| match self.graph[other].kind() {
            _ if other == module => false,
            ModuleKind::Language | ModuleKind::Template => false,
            ModuleKind::Transformation => true,
            // The target has its constructs, so they are not to be rewritten.
            ModuleKind::Extension => !target.contains(&other),
        });
        reached
    }

    /// The template modules whose escapers the transformation or extension `module` takes over.
    pub(crate) fn escaper_modules(&self, module: ModuleId) -> ModuleSet {
        let mut reached = self.closure([module], Module::bases);
        reached.retain(|&other| self.graph[other].kind() == ModuleKind::Template);
        reached
    }

    /// An error for each name of a module that is of the wrong kind for its place.
    pub(crate) fn misplaced_names(&self, id: ModuleId) -> Vec<Diagnostic> {
        let module = &self.graph[id];
        // An extension may extend a module of any kind, and a transformation a template module too.
        let is_free = |name: &Name| match module.kind() {
            ModuleKind::Extension => true,
            ModuleKind::Transformation => self.graph[self.import(id, name)].templates().is_some(),
            _ => false,
        };
        let bases = module.bases().iter().filter(|name| !is_free(name));
        (module.languages().into_iter().map(|name| (name, ModuleKind::Language)))
            .chain(bases.map(|name| (name, module.kind())))
            .filter_map(|(name, kind)| {
                let error = self.wrong_kind(self.import(id, name), kind)?;
                Some(error.at(self.graph.source(id).at(name.span), ""))
            })
            .collect()
    }

    /// The error, without a place, if `module` cannot serve as a `wanted`.
    pub(crate) fn wrong_kind(&self, module: ModuleId, wanted: ModuleKind) -> Option<Diagnostic> {
        let (name, own) = (self.name(module), self.graph[module].kind());
        let (code, fault) = match (own, wanted) {
            _ if own.serves_as(wanted) => return None,
            (ModuleKind::Language, ModuleKind::Transformation) => {
                (Code::BadRule, "is a language, but a transformation or an extension".into())
            }
            (ModuleKind::Transformation, ModuleKind::Language) => {
                (Code::UndefinedName, "is a transformation, but a language or an extension".into())
            }
            _ => (
                Code::BadRule,
                format!("starts with `{}`, but a `{}`", own.keyword(), wanted.keyword()),
            ),
        };
        Some(Diagnostic::new(code, format!("`{name}` {fault} is needed")))
    }

    /// One stage for each target among `transformations`.
    pub(crate) fn stages(&self, transformations: impl Iterator<Item = ModuleId>) -> Vec<Stage> {
        let mut by_target = BTreeMap::<ModuleId, ModuleSet>::new();
        for module in transformations {
            let members = by_target.entry(self.target(module)).or_default();
            members.extend(self.inherited(module).into_iter().chain([module]));
        }
        let stage = |(target, transformations): (ModuleId, ModuleSet)| Stage {
            // Escapers read the terminals of their own module.
            sources: (transformations.iter())
                .flat_map(|&it| self.escaper_modules(it).into_iter().chain([self.source(it)]))
                .collect(),
            targets: [target].into(),
            transformations,
        };
        by_target.into_iter().map(stage).collect()
    }

    /// Puts stages in the order in which they run.
    pub(crate) fn chain(&self, mut waiting: Vec<Stage>) -> Result<Vec<Stage>, Box<Diagnostic>> {
        // It is built from its end, since a stage lets through what the later ones handle.
        let mut chain: Vec<Stage> = Vec::new();
        while !waiting.is_empty() {
            let is_last = |stage: &Stage| !waiting.iter().any(|other| self.feeds(stage, other));
            let fits = |stage: &Stage| chain.last().is_none_or(|next| self.reads(next, stage));
            let Some(index) = waiting.iter().position(|stage| is_last(stage) && fits(stage)) else {
                return Err(self.no_chain(chain.iter().chain(&waiting)));
            };
            let mut stage = waiting.remove(index);
            if let Some(next) = chain.last()
                && self.reads(&stage, &stage)
            {
                stage.sources.extend(&next.sources);
                stage.targets.extend(&next.sources);
            }
            chain.push(stage);
        }
        chain.reverse();
        Ok(chain)
    }

    /// Whether the source of `reader` holds the target of `writer`.
    pub(crate) fn reads(&self, reader: &Stage, writer: &Stage) -> bool {
        self.with_bases(reader.sources.iter().copied()).is_superset(&writer.targets)
    }

    /// Whether `later` rewrites something that `earlier` writes.
    fn feeds(&self, earlier: &Stage, later: &Stage) -> bool {
        self.reads(later, earlier)
            && !self.with_bases(later.targets.iter().copied()).is_superset(&earlier.targets)
    }

    fn no_chain<'a>(&self, stages: impl Iterator<Item = &'a Stage>) -> Box<Diagnostic> {
        let message = "these transformations neither share a target nor form a chain";
        let mut error = Diagnostic::new(Code::BadRule, message)
            .note("in a chain, the target of each is the source of the next");
        for &module in stages.flat_map(|stage| &stage.transformations) {
            let (source, target) = (self.name(self.source(module)), self.name(self.target(module)));
            let (at, label) = (self.head(module), format!("from `{source}` to `{target}`"));
            error =
                if error.primary.is_none() { error.at(at, label) } else { error.also(at, label) };
        }
        Box::new(error)
    }

    pub(crate) fn import(&self, module: ModuleId, name: &Name) -> ModuleId {
        self.graph.import(module, &name.text).expect("a loaded module has all its imports")
    }

    fn closure(
        &self,
        roots: impl IntoIterator<Item = ModuleId>,
        edges: impl Fn(&Module) -> &[Name],
    ) -> ModuleSet {
        let mut reached = ModuleSet::new();
        let mut waiting = Vec::from_iter(roots);
        while let Some(module) = waiting.pop() {
            budget::spend(2 * budget::LOOKUP);
            if reached.insert(module) {
                waiting.extend(
                    edges(&self.graph[module]).iter().map(|name| self.import(module, name)),
                );
            }
        }
        reached
    }
}

/// Does `work` on `sources`, whose heads are not read yet, within the budget of one check.
pub(crate) fn as_one_load<T>(
    limits: Limits,
    sources: &[Source],
    work: impl FnOnce() -> T,
) -> Read<T> {
    match sources.first() {
        Some(source) => limits.check(source.at(0..0), "to load this module", work),
        None => Ok(work()),
    }
}

//! Links modules: it resolves their names, joins them into one grammar, and has the engine check
//! and compile that.
//!
//! Modules are linked one at a time, each after its *bases*, the modules that it extends. A name
//! that cannot be resolved becomes a placeholder, so that one run also finds the errors that do not
//! depend on it.

mod attachments;
mod inherit;
mod name_kinds;
mod namespace;
mod nonterminals;
mod outline;
mod placeholders;
mod precedence;
mod productions;
mod terminals;

use metafront_specificity::{
    Grammar, NonterminalId, Problem, RegularLanguage, Symbol, Tables, budget,
};
use rustc_hash::{FxHashMap, FxHashSet};

use self::inherit::Inheritance;
pub use self::namespace::Namespace;
use self::placeholders::Placeholders;
use self::precedence::Levels;
use crate::budgeted::end_check;
use crate::clash::Ties;
use crate::diagnostic::{Code, Diagnostic};
use crate::explain::{Explainer, over_limit};
use crate::language::{Language, Sites};
use crate::limits::Limits;
use crate::load::{Module, ModuleGraph, ModuleId};
use crate::names::{Definition, Names, Reference, Scope, Site};
use crate::source::{Location, Source, Span};
use crate::syntax::{LanguageModule, Name, Regex};

/// A grammar can have quadratically many problems. Later ones are only counted.
const MOST_EXPLAINED: usize = 1000;

/// About what a name, a use or a production takes, in all the copies that are made of a language.
const BYTES_PER_PART: usize = 1024;

const LINKING: &str = "to link this language";

/// Links the union of `roots` and their bases. The order of `roots` does not matter.
/// The work counts against [`Limits::check_steps`], together with any check that encloses it.
pub fn link<M: Module>(
    graph: &ModuleGraph<M>,
    roots: &[ModuleId],
    limits: Limits,
) -> Result<Language, Vec<Diagnostic>> {
    Linker { limits, ..Linker::default() }.link(graph, roots)
}

/// A module that is being linked.
struct Unit<'m> {
    id: ModuleId,
    syntax: &'m LanguageModule,
    bases: Vec<ModuleId>,
}

impl Unit<'_> {
    fn site(&self, span: Span) -> Site {
        Site { module: self.id, span }
    }

    fn scope(&self) -> Scope {
        Scope::Inside(self.id)
    }

    /// `name` without its qualifier, if that is this module's own name.
    fn own<'n>(&self, name: &'n Name) -> &'n str {
        match name.text.split_once('.') {
            Some((module, plain)) if module == self.syntax.name.text => plain,
            _ => &name.text,
        }
    }
}

/// Every module that `roots` reach, once, in an order that does not depend on how they were loaded.
fn bases_first<'m, M: Module>(
    graph: &'m ModuleGraph<M>,
    roots: &[ModuleId],
) -> Result<Vec<Unit<'m>>, Vec<Diagnostic>> {
    enum Step<'m> {
        Enter(ModuleId, Location),
        Leave(Unit<'m>),
    }
    let enter = |root| Step::Enter(root, graph.source(root).at(graph[root].name().span));
    let mut steps: Vec<Step<'m>> = roots.iter().rev().copied().map(enter).collect();
    let (mut entered, mut units, mut errors) = (FxHashSet::default(), Vec::new(), Vec::new());
    while let Some(step) = steps.pop() {
        match step {
            Step::Leave(unit) => units.push(unit),
            Step::Enter(id, _) if !entered.insert(id) => {}
            Step::Enter(id, named_at) => {
                let Some(syntax) = graph[id].language() else {
                    let message = format!("`{}` is not a language", graph[id].name().text);
                    errors.push(Diagnostic::new(Code::UndefinedName, message).at(named_at, ""));
                    continue;
                };
                let base = |name: &Name| Some((graph.import(id, &name.text)?, name.span));
                let named: Vec<_> = syntax.extends.iter().filter_map(base).collect();
                let bases = named.iter().map(|&(base, _)| base).collect();
                steps.push(Step::Leave(Unit { id, syntax, bases }));
                let source = graph.source(id);
                steps
                    .extend(named.iter().rev().map(|&(base, at)| Step::Enter(base, source.at(at))));
            }
        }
    }
    if errors.is_empty() { Ok(units) } else { Err(errors) }
}

#[derive(Default)]
struct Linker<'m> {
    limits: Limits,
    /// See [`Language::outline`].
    is_outline: bool,
    /// For a [`Namespace`], each regular expression gives a placeholder.
    skips_terminals: bool,
    grammar: Grammar,
    names: Names,
    sites: Sites,
    /// How each named terminal was written, by the site of its name.
    expressions: FxHashMap<Site, &'m Regex>,
    inheritance: FxHashMap<ModuleId, Inheritance>,
    /// Where each label of a nonterminal was written.
    labels: FxHashMap<(NonterminalId, String), Vec<Site>>,
    levels: Levels,
    attached: Vec<RegularLanguage>,
    placeholders: Placeholders,
    diagnostics: Vec<Diagnostic>,
}

impl<'m> Linker<'m> {
    fn link<M: Module>(
        mut self,
        graph: &'m ModuleGraph<M>,
        roots: &[ModuleId],
    ) -> Result<Language, Vec<Diagnostic>> {
        let mut roots = roots.to_vec();
        roots.sort_by_key(|&root| (&graph[root].name().text, root));
        roots.dedup();
        let names: Vec<&str> = roots.iter().map(|&root| graph[root].name().text.as_str()).collect();
        let head = roots.last().map(|&root| graph.source(root).at(graph[root].name().span));
        let (head, limits) = (head.unwrap_or_else(|| Source::new("", "").at(0..0)), self.limits);
        let work = || {
            self.add_modules(graph, &roots)?;
            self.finish(names.join(" + "), &roots, &head)
        };
        if budget::is_open() {
            limits.blame(head.clone(), LINKING, work)
        } else {
            limits.check(head.clone(), LINKING, work).map_err(|error| vec![*error])?
        }
    }

    fn add_modules<M: Module>(
        &mut self,
        graph: &'m ModuleGraph<M>,
        roots: &[ModuleId],
    ) -> Result<(), Vec<Diagnostic>> {
        for unit in bases_first(graph, roots)? {
            let Unit { id, syntax, ref bases } = unit;
            self.names.add_module(id, &syntax.name.text, graph.source(id), bases);
            let first_error = self.diagnostics.len();
            self.add_terminals(&unit);
            self.add_nonterminals(&unit);
            self.add_productions(&unit);
            self.add_attachments(&unit);
            self.add_name_kinds(&unit);
            let start =
                |error: &Diagnostic| error.primary.as_ref().map(|it| it.location.span.start);
            self.diagnostics[first_error..].sort_by_key(start);
        }
        Ok(())
    }

    fn finish(
        mut self,
        name: String,
        roots: &[ModuleId],
        head: &Location,
    ) -> Result<Language, Vec<Diagnostic>> {
        let Inheritance { start, file_endings, .. } = self.inherit(roots);
        if self.is_outline {
            self.diagnostics.retain(|error| error.code != Code::UndefinedName);
        }
        let start = start.map(|start| start.symbol);
        let compiled = Tables::compile(self.grammar.clone(), self.limits.engine());
        let (grammar, names, sites) = (&self.grammar, &self.names, &self.sites);

        if let Err(problems) = &compiled
            && let [problem @ Problem::OverBudget { .. }] = &problems[..]
            && let Some(error) = over_limit(problem, grammar, names, sites, head, self.limits)
        {
            end_check(error);
        }
        match compiled {
            Ok(tables) if self.diagnostics.is_empty() => {
                let parts =
                    names.definitions().len() + sites.productions.len() + sites.references.len();
                budget::keep(parts * BYTES_PER_PART);
                let Self { names, sites, attached, .. } = self;
                return Ok(Language { name, tables, start, file_endings, attached, names, sites });
            }
            Ok(_) => {}
            Err(_) if self.is_outline => {}
            Err(problems) => {
                let explainer =
                    Explainer::new(Ties::new(grammar, names, sites, start, self.limits));
                let problems = self.placeholders.independent(grammar, problems);
                let (explained, more) = problems.split_at(problems.len().min(MOST_EXPLAINED));
                for problem in explained {
                    let diagnostic = over_limit(problem, grammar, names, sites, head, self.limits)
                        .unwrap_or_else(|| explainer.explain(problem));
                    // One production can bring the same problem to many places of a base.
                    let repeats = |known: &Diagnostic| {
                        known.message == diagnostic.message && known.primary == diagnostic.primary
                    };
                    if !self.diagnostics.iter().any(repeats) {
                        self.diagnostics.push(diagnostic);
                    }
                }
                if let Some(last) = self.diagnostics.last_mut().filter(|_| !more.is_empty()) {
                    last.notes.push(format!(
                        "{} more problems of this grammar are not shown",
                        more.len()
                    ));
                }
            }
        }
        Err(self.diagnostics)
    }

    fn location(&self, unit: &Unit<'_>, span: Span) -> Location {
        self.names.location(unit.site(span))
    }

    fn define(&mut self, unit: &Unit<'_>, name: &Name, symbol: Symbol, private: bool) {
        let site = unit.site(name.span);
        self.names.define(Definition { name: name.text.clone(), site, symbol, private });
    }

    /// Records a use of `name`, or reports why it means nothing.
    fn refer(&mut self, unit: &Unit<'_>, name: &Name) -> Option<Symbol> {
        match self.names.resolve(unit.scope(), &name.text, self.location(unit, name.span)) {
            Ok(&Definition { site: definition, symbol, .. }) => {
                self.sites.references.push(Reference { site: unit.site(name.span), definition });
                Some(symbol)
            }
            Err(error) => {
                self.diagnostics.push(*error);
                None
            }
        }
    }

    /// Whether `name` is free in `unit`. If it is not, that is reported.
    fn is_free(&mut self, unit: &Unit<'_>, name: &Name) -> bool {
        let first = self.names.visible(unit.scope(), &name.text).next().map(|it| it.site);
        if let Some(first) = first {
            self.report_duplicate(&format!("`{}`", name.text), unit.site(name.span), first);
        }
        first.is_none()
    }

    fn report_duplicate(&mut self, what: &str, mut again: Site, mut first: Site) {
        if again.module == first.module && again.span < first.span {
            std::mem::swap(&mut again, &mut first);
        }
        let error = Diagnostic::new(Code::DuplicateName, format!("{what} is defined twice"))
            .at(self.names.location(again), "defined again here")
            .also(self.names.location(first), "first defined here");
        self.diagnostics.push(error);
    }

    fn report(&mut self, code: Code, unit: &Unit<'_>, span: Span, message: String) {
        self.diagnostics.push(Diagnostic::new(code, message).at(self.location(unit, span), ""));
    }
}

//! Checks the transformations of one stage against its languages, and compiles them into a pass.
//!
//! A fault stops only the check of what depends on it, so independent errors come in one run.

mod claims;
mod coverage;
mod cycles;
mod declaration;
mod escapers;
mod lexical;
mod outward_cycles;
mod rule;
mod signatures;
mod sorts;
mod strays;
mod template;
mod template_comments;
mod triggers;

use std::cell::RefCell;
use std::collections::BTreeMap;

use metafront_languages::{
    Code, Diagnostic, Language, Limits, Location, ModuleId, Read, Site, Span,
};
use metafront_specificity::{NonterminalId, Type, budget};
use rustc_hash::FxHashSet;

use self::claims::{Claims, Ranking};
pub(crate) use self::rule::function_names;
use self::signatures::{Signature, Signatures};
use self::triggers::Triggers;
use crate::resolve::{ModuleSet, Modules, Names, Stage};
use crate::rules::hosts::Hosts;
use crate::rules::pass::{Layout, Pass, Transformer, TransformerId};

/// What every part of the check looks at, and where it reports.
struct Context<'a> {
    modules: &'a Modules,
    names: &'a Names,
    /// The stage's transformations, each with those that it extends.
    members: BTreeMap<ModuleId, ModuleSet>,
    source: &'a Language,
    target: &'a Language,
    source_start: NonterminalId,
    target_start: NonterminalId,
    limits: Limits,
    errors: RefCell<Vec<Diagnostic>>,
    /// What is called through `enclosing`, also by a rule that has an error.
    called_outward: RefCell<FxHashSet<TransformerId>>,
}

pub(crate) fn check(
    modules: &Modules,
    stage: &Stage,
    source: &Language,
    target: &Language,
    limits: Limits,
) -> Result<Pass, Vec<Diagnostic>> {
    let start = |language: &Language| language.start_symbol(None).map_err(|error| vec![*error]);
    let context = Context {
        modules,
        names: modules.names(),
        members: stage.transformations.iter().map(|&it| (it, modules.inherited(it))).collect(),
        source,
        target,
        source_start: start(source)?,
        target_start: start(target)?,
        limits,
        errors: RefCell::default(),
        called_outward: RefCell::default(),
    };
    let pass =
        context.has_all_targets().then(|| context.pass(modules.reads(stage, stage))).flatten();
    let errors = context.errors.into_inner();
    pass.filter(|_| errors.is_empty()).ok_or(errors)
}

impl Context<'_> {
    fn pass(&self, extends_target: bool) -> Option<Pass> {
        let signatures = Signatures::declare(self);
        let lexicals = lexical::check(self, &signatures);
        let claims = Claims::new(self, &signatures);
        let entry = signatures.entry(self);
        let Ranking { orders, outranks } = claims.rank(self, &signatures);
        coverage::check(self, &signatures, entry, claims.rules(), |key| claims.cover(self, key));

        let mut transformers: Vec<_> =
            signatures.all().map(|(_, it)| self.transformer(it)).collect();
        let rules = claims.into_rules()?;
        for ((transformer, production), ids) in orders {
            transformers[transformer.0 as usize].rules.insert(production, ids);
        }
        cycles::check(self, &transformers, &rules);
        outward_cycles::check(self, &transformers, &rules);
        let rules: Vec<_> = rules.into_iter().map(|checked| checked.rule).collect();
        let Triggers { firing, touching, ruled } =
            Triggers::new(self, &transformers, &rules, Signatures::ALSO);
        let lifts = rules.iter().flat_map(|rule| &rule.lifts);
        let lifted = lifts.map(|it| (it.element, it.route.position)).collect();

        let grammar = self.source.grammar();
        let children = grammar.productions().flat_map(|production| grammar[production].children());
        let separators = children.filter_map(|child| {
            let Type::List(list) = child else { return None };
            Some((list.separator?, grammar[list.separator?].language.only_text()?))
        });
        let shares_start = self.target.shared_nonterminal(self.source, self.source_start).is_some();
        Some(Pass {
            source: self.source.clone(),
            target: self.target.clone(),
            source_start: self.source_start,
            target_start: self.target_start,
            modules: self
                .members
                .keys()
                .map(|&it| (it, self.modules.graph.source(it).clone()))
                .collect(),
            transformers,
            rules,
            lexicals: lexicals?,
            entry: entry?,
            defaults: signatures.defaults,
            also: Signatures::ALSO,
            firing,
            touching,
            ruled,
            outranks,
            hosts: Hosts::new(self.source, self.target, lifted),
            separators: separators.collect(),
            layout: if shares_start { Layout::KeptLines } else { Layout::AsTemplates },
            extends_target,
        })
    }

    /// Whether each transformation that another extends writes a part of the stage's target.
    fn has_all_targets(&self) -> bool {
        let is_foreign = |&&module: &&ModuleId| !self.target.includes(self.modules.target(module));
        for (&module, inherited) in &self.members {
            for &other in inherited.iter().filter(is_foreign) {
                let [name, other, theirs, ours] =
                    [module, other, self.modules.target(other), self.modules.target(module)]
                        .map(|it| self.modules.name(it));
                let message =
                    format!("`{name}` cannot extend `{other}`, whose target is `{theirs}`");
                let label = format!("its own target is `{ours}`");
                self.report(
                    Diagnostic::new(Code::BadRule, message).at(self.modules.head(module), label),
                );
            }
        }
        self.errors.borrow().is_empty()
    }

    /// A transformer that has no rules yet.
    fn transformer(&self, signature: &Signature) -> Transformer {
        Transformer {
            name: signature.name.clone(),
            rules: Default::default(),
            identity: signature.shared.map(|shared| self.target.grammar()[shared].mode),
            threads: signature
                .parameters
                .iter()
                .map(|(name, _)| signature.thread(&name.text))
                .collect(),
            gatherings: signature.results.iter().map(|result| result.gathering).collect(),
            result_types: signature.results.iter().map(|it| it.sort.target_type()).collect(),
        }
    }

    fn at(&self, module: ModuleId, span: Span) -> Location {
        self.modules.graph.source(module).at(span)
    }

    fn location(&self, site: Site) -> Location {
        self.at(site.module, site.span)
    }

    /// Does `work`, which is named with `site` if the budget runs out.
    fn blame<T>(&self, site: Site, label: &str, work: impl FnOnce() -> T) -> T {
        self.limits.blame(self.at(site.module, site.span), label, work)
    }

    fn report(&self, error: Diagnostic) {
        // The rules that continue a name all point at the one place where it is written.
        let mut errors = self.errors.borrow_mut();
        budget::spend(3 * errors.len());
        if !errors.contains(&error) {
            errors.push(error);
        }
    }

    fn error(&self, code: Code, message: impl Into<String>, site: Site) -> Diagnostic {
        Diagnostic::new(code, message).at(self.location(site), "")
    }

    fn fail<T>(&self, error: Diagnostic) -> Option<T> {
        self.report(error);
        None
    }

    fn reported<T>(&self, result: Read<T>) -> Option<T> {
        result.map_err(|error| self.report(*error)).ok()
    }
}

/// `1 child`, `2 children`
fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

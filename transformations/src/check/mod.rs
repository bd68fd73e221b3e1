//! Checks the transformations of one stage against its languages, and compiles them into a pass.
//!
//! A fault stops only the check of what depends on it, so independent errors come in one run.

mod coverage;
mod rule;
mod signatures;
mod strays;
mod template;

use std::cell::RefCell;
use std::collections::BTreeMap;

use metafront_languages::{Code, Diagnostic, Language, Limits, Location, ModuleId, Read, Span};
use metafront_specificity::{NonterminalId, ProductionId, ProductionSet, Type};

use self::signatures::Signatures;
use self::strays::Strays;
use crate::compose::{ModuleSet, Modules, Stage};
use crate::pass::{Layout, Pass, Rule, RuleId, Transformer, TransformerId};

/// What every part of the check looks at, and where it reports.
struct Context<'a> {
    modules: &'a Modules,
    /// The stage's transformations, each with those that it extends.
    members: BTreeMap<ModuleId, ModuleSet>,
    source: &'a Language,
    target: &'a Language,
    source_start: NonterminalId,
    target_start: NonterminalId,
    limits: Limits,
    errors: RefCell<Vec<Diagnostic>>,
}

/// A rule that was written for a transformer and a production.
struct Claim {
    module: ModuleId,
    head: Span,
    /// None has an error.
    rule: Option<Rule>,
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
        members: stage.transformations.iter().map(|&it| (it, modules.inherited(it))).collect(),
        source,
        target,
        source_start: start(source)?,
        target_start: start(target)?,
        limits,
        errors: RefCell::default(),
    };
    let pass =
        context.has_all_targets().then(|| context.pass(modules.reads(stage, stage))).flatten();
    let errors = context.errors.into_inner();
    pass.filter(|_| errors.is_empty()).ok_or(errors)
}

impl Context<'_> {
    fn pass(&self, extends_target: bool) -> Option<Pass> {
        let signatures = Signatures::declare(self);
        let (claims, strays) = self.claims(&signatures);
        let entry = signatures.entry(self);
        let called = claims.values().flatten().flat_map(|claim| &claim.rule).flat_map(Rule::calls);
        coverage::check(self, &signatures, called.chain(entry), |key| {
            claims.contains_key(&key) || strays.may_cover(self.source.grammar(), key)
        });

        let identity = |shared: NonterminalId| self.target.grammar()[shared].mode;
        let mut transformers: Vec<Transformer> = (signatures.all())
            .map(|(_, it)| Transformer {
                rules: Default::default(),
                identity: it.shared.map(identity),
            })
            .collect();
        let (mut rules, mut firing) = (Vec::new(), Vec::new());
        for ((transformer, production), rivals) in claims {
            let Some(rule) = self.winner(rivals, &signatures[transformer].name, production) else {
                continue;
            };
            let transformer = &mut transformers[transformer.0 as usize];
            transformer.rules.insert(production, RuleId(rules.len() as u32));
            firing.extend(transformer.identity.map(|_| production));
            rules.push(rule);
        }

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
            entry: entry?,
            defaults: signatures.defaults,
            firing: ProductionSet::new(self.source.tables(), firing),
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

    fn claims(
        &self,
        signatures: &Signatures,
    ) -> (BTreeMap<(TransformerId, ProductionId), Vec<Claim>>, Strays<'_>) {
        let mut strays = Strays::default();
        let mut claims = BTreeMap::<_, Vec<Claim>>::new();
        for &module in self.members.keys() {
            for written in &self.modules.transformation(module).rules {
                let Some(transformer) = signatures.find(self, module, &written.transformer) else {
                    strays.add(signatures.nearest(&written.transformer.text), &written.label.text);
                    continue;
                };
                let (scope, label) = (self.modules.source_scope(module), &written.label);
                let nonterminal = signatures[transformer].source;
                match self.source.production(
                    scope,
                    nonterminal,
                    &label.text,
                    self.at(module, label.span),
                ) {
                    Ok(production) => {
                        let key = (transformer, production);
                        let rule = rule::check(self, signatures, module, written, key);
                        claims.entry(key).or_default().push(Claim {
                            module,
                            head: written.head,
                            rule,
                        });
                    }
                    Err(mut error) => {
                        strays.add(Some(transformer), &label.text);
                        error.code = Code::BadRule;
                        self.report(*error);
                    }
                }
            }
        }
        (claims, strays)
    }

    /// The one rule among `rivals` that no other overrides.
    fn winner(
        &self,
        rivals: Vec<Claim>,
        transformer: &str,
        production: ProductionId,
    ) -> Option<Rule> {
        let mut rivals = self.not_overridden(rivals, |claim| claim.module).into_iter();
        let first = rivals.next()?;
        for second in rivals {
            let rule = format!("`{transformer}[{}]`", self.source.grammar()[production].label);
            let [one, other] = [first.module, second.module].map(|it| self.modules.name(it));
            let message = match first.module == second.module {
                true => format!("there are two rules for {rule}"),
                false => format!("`{one}` and `{other}` both have a rule for {rule}"),
            };
            let error = Diagnostic::new(Code::DuplicateName, message)
                .at(self.at(second.module, second.head), "")
                .also(self.at(first.module, first.head), "the other rule");
            self.report(error);
        }
        first.rule
    }

    /// Those of `rivals` whose module is not extended by that of another.
    fn not_overridden<T>(&self, mut rivals: Vec<T>, module: impl Fn(&T) -> ModuleId) -> Vec<T> {
        let overridden: ModuleSet =
            rivals.iter().flat_map(|it| &self.members[&module(it)]).copied().collect();
        rivals.retain(|rival| !overridden.contains(&module(rival)));
        rivals
    }

    fn at(&self, module: ModuleId, span: Span) -> Location {
        self.modules.graph.source(module).at(span)
    }

    fn report(&self, error: Diagnostic) {
        // The rules that continue a name all point at the one place where it is written.
        let mut errors = self.errors.borrow_mut();
        if !errors.contains(&error) {
            errors.push(error);
        }
    }

    fn reported<T>(&self, result: Read<T>) -> Option<T> {
        result.map_err(|error| self.report(*error)).ok()
    }
}

/// `1 child`, `2 children`
fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

//! Holds the signatures of a stage's transformers: their parameters, sources and results.
//!
//! A transformer is declared with `transform`, or is the default one of a nonterminal that source and
//! target share, which copies a node unless a rule matches it.

use std::collections::BTreeSet;
use std::ops::Index;

use metafront_languages::syntax::Name;
use metafront_languages::{Code, Diagnostic, ModuleId, Site, nearest, offer_qualified, undefined};
use metafront_specificity::{Grammar, List, NonterminalId, Repetition, Symbol, Type, budget};
use rustc_hash::FxHashMap;

use super::declaration::signature;
use super::rule::function_names;
use super::sorts::{Sort, nonterminal};
use super::{Context, escapers};
use crate::resolve::{ModuleSet, add_rungs};
use crate::rules::pass::{Gathering, Lexical, TransformerId};
use crate::syntax::{ALSO, Transformer};

pub(super) struct Signature {
    pub(super) name: String,
    pub(super) parameters: Vec<(Name, Sort)>,
    /// Empty if it is lexical.
    pub(super) sources: Vec<NonterminalId>,
    pub(super) lexical: Option<Lexical>,
    pub(super) results: Vec<ResultSignature>,
    /// For a default transformer, its nonterminal as the target has it.
    pub(super) shared: Option<NonterminalId>,
    /// For any other, its name in its declaration.
    pub(super) site: Option<Site>,
    /// Whether it is declared as `transform enclosing`.
    pub(super) is_enclosing: bool,
}

pub(super) struct ResultSignature {
    /// Empty for the one result of a transformer that names none.
    pub(super) name: String,
    /// Where that name is declared.
    pub(super) site: Option<Site>,
    pub(super) sort: Sort,
    pub(super) gathering: Gathering,
}

#[derive(Default)]
pub(super) struct Signatures {
    all: Vec<Signature>,
    pub(super) defaults: FxHashMap<NonterminalId, TransformerId>,
    /// In the order written.
    declarations: Vec<Declaration>,
}

struct Declaration {
    site: Site,
    name: String,
    /// None has an error.
    transformer: Option<TransformerId>,
}

impl Signatures {
    /// It stands for the `also` rules, as a transformer that reads everything and gives nothing.
    pub(super) const ALSO: TransformerId = TransformerId(0);

    pub(super) fn declare(context: &Context) -> Self {
        let mut signatures = Self::default();
        signatures.add(Signature {
            name: ALSO.to_owned(),
            parameters: Vec::new(),
            sources: context.source.grammar().nonterminals().collect(),
            lexical: None,
            results: Vec::new(),
            shared: None,
            site: None,
            is_enclosing: false,
        });
        let types = default_types(context.target.grammar(), context.target_start);
        for source in context.source.grammar().nonterminals() {
            let Some(shared) = context.target.shared_nonterminal(context.source, source) else {
                continue;
            };
            let id = signatures.add(Signature {
                name: context.source.symbol_name(Symbol::Nonterminal(source)),
                parameters: Vec::new(),
                sources: vec![source],
                lexical: None,
                results: vec![ResultSignature {
                    name: String::new(),
                    site: None,
                    sort: Sort::Target(types.get(&shared).copied().unwrap_or(one(shared))),
                    gathering: Gathering::List,
                }],
                shared: Some(shared),
                site: None,
                is_enclosing: false,
            });
            signatures.defaults.insert(source, id);
        }
        for &module in context.members.keys() {
            for written in &context.modules.transformation(module).transformers {
                signatures.declare_one(context, module, written);
            }
        }
        for module in escapers::modules(context) {
            for written in context.modules.graph[module].transformers() {
                signatures.declare_escaper(context, module, written);
            }
        }
        signatures
    }

    pub(super) fn all(&self) -> impl Iterator<Item = (TransformerId, &Signature)> {
        (0..).map(TransformerId).zip(&self.all)
    }

    /// The transformer that a written `name` means. If there is none, an error was reported.
    pub(super) fn find(
        &self,
        context: &Context,
        module: ModuleId,
        name: &Name,
    ) -> Option<TransformerId> {
        self.choose(context, module, name, context.names.means(module, name))
    }

    /// [`Self::find`], for the name that heads a rule. That is `also` only if it means nothing else.
    pub(super) fn of_rule(
        &self,
        context: &Context,
        module: ModuleId,
        name: &Name,
    ) -> Option<TransformerId> {
        match name.text == ALSO
            && context.names.meanings(Site { module, span: name.span }).is_empty()
        {
            true => Some(Self::ALSO),
            false => self.find(context, module, name),
        }
    }

    /// The one declared transformer that `is_meant`, or else the default transformer called `name`.
    pub(super) fn choose(
        &self,
        context: &Context,
        module: ModuleId,
        name: &Name,
        is_meant: impl Fn(Site) -> bool,
    ) -> Option<TransformerId> {
        let (at, scope) = (context.at(module, name.span), context.modules.source_scope(module));
        let has_unknown_qualifier = (name.qualified())
            .is_some_and(|(it, _)| context.modules.qualifiers(module, &it.text).is_empty());
        let error = match Vec::from_iter(self.declarations.iter().filter(|it| is_meant(it.site)))[..]
        {
            [only] => return only.transformer,
            [one, other, ..] => {
                let message = format!("two transformers are called `{}` here", name.text);
                let is_written = at.source.text()[name.span.range()] == name.text;
                let error = (Diagnostic::new(Code::DuplicateName, message).at(at, ""))
                    .also(context.location(one.site), "one")
                    .also(context.location(other.site), "the other");
                let qualified = |it: &Declaration| {
                    format!("{}.{}", context.modules.name(it.site.module), it.name)
                };
                let meant = self.declarations.iter().filter(|it| is_meant(it.site));
                let spellings = BTreeSet::from_iter(meant.map(qualified));
                let mut error = offer_qualified(error, &Vec::from_iter(spellings));
                // A call that names no transformer has no name to replace.
                if !is_written {
                    (error.fix, error.alternative) = (None, None);
                }
                error
            }
            [] if let Err(error) = context.source.symbol(scope, &name.text, at.clone())
                && (error.code == Code::DuplicateName || has_unknown_qualifier) =>
            {
                *error
            }
            [] => {
                match self.default_called(context, module, &name.text) {
                    Ok(default) => return Some(default),
                    // A misspelt left-hand side has declared a nonterminal that nothing uses.
                    Err(found)
                        if found.is_none_or(|it| {
                            !is_used(context, it) && self.nearest(&name.text).is_some()
                        }) =>
                    {
                        let visible = context.names.transformers(module);
                        let declared = visible.iter().map(|it| it.name.as_str());
                        let defaults = self.all.iter().filter(|it| it.shared.is_some());
                        let known = declared.chain(defaults.map(|it| it.name.as_str()));
                        let what = if found.is_some() { "nonterminal" } else { "transformer" };
                        let error = undefined(what, &name.text, at, known);
                        match function_names().any(|it| it == name.text) {
                            true => error.note(format!("`{0}` is a function, so it stands before its argument: `token Terminal t = {0}(…)`", name.text)),
                            false => error,
                        }
                    }
                    Err(_) => {
                        let (plain, name, target) =
                            (name.plain(), &name.text, context.target.name());
                        let message = format!("there is no transformer `{name}`");
                        (Diagnostic::new(Code::UndefinedName, message).at(at, ""))
                        .note(format!("`{target}` lacks this nonterminal, so it has no default transformer"))
                        .note(format!("declare one: `transform {plain}: {name} ==> …;`"))
                    }
                }
            }
        };
        context.fail(error)
    }

    /// The declared transformer that `is_meant`, if it has no error.
    pub(super) fn declared(&self, is_meant: impl Fn(Site) -> bool) -> Option<&Signature> {
        Some(&self[self.declarations.iter().find(|it| is_meant(it.site))?.transformer?])
    }

    /// The transformer that a misspelt name was meant for.
    pub(super) fn nearest(&self, name: &str) -> Option<TransformerId> {
        let near = nearest(name, self.all.iter().map(|it| it.name.as_str()))?;
        self.all().find(|(_, it)| it.name == near).map(|(id, _)| id)
    }

    /// The transformer that a run starts with.
    pub(super) fn entry(&self, context: &Context) -> Option<TransformerId> {
        let is_entry = |&id: &TransformerId| {
            self[id].sources.contains(&context.source_start)
                && self[id].plain_target() == Some(one(context.target_start))
        };
        let mut entries: Vec<_> = (self.declarations.iter())
            .filter_map(|declared| Some((declared, declared.transformer.filter(is_entry)?)))
            .collect();
        entries.dedup_by_key(|(declared, _)| declared.site.module);
        let overridden: ModuleSet = (entries.iter())
            .flat_map(|(declared, _)| &context.members[&declared.site.module])
            .inspect(|_| budget::spend(budget::LOOKUP))
            .copied()
            .collect();
        entries.retain(|(declared, _)| !overridden.contains(&declared.site.module));
        if let Some(&(first, entry)) = entries.first() {
            for (second, _) in entries.iter().filter(|(_, other)| *other != entry) {
                let message =
                    format!("`{}` and `{}` both go from start to start", first.name, second.name);
                let error = context.error(Code::DuplicateName, message, second.site);
                context.report(error.also(context.location(first.site), "the other entry"));
            }
            return Some(entry);
        }

        let default = self.defaults.get(&context.source_start).copied().filter(is_entry);
        if default.is_none() && self.declarations.iter().all(|it| it.transformer.is_some()) {
            let source = &context.source.grammar()[context.source_start].name;
            let target = &context.target.grammar()[context.target_start].name;
            let message = format!("no transformer goes from `{source}` to `{target}`");
            let error = Diagnostic::new(Code::MissingRule, message)
                .at(context.modules.head(*context.members.keys().next_back()?), "")
                .note(format!(
                    "a run starts with one such as `transform Main: {source} ==> {target};`"
                ));
            context.report(error);
        }
        default
    }

    fn declare_one(&mut self, context: &Context, module: ModuleId, written: &Transformer) {
        let name = &written.name;
        let site = Site { module, span: name.span };
        let duplicate = |message| context.error(Code::DuplicateName, message, site);
        let is_same = |it: &&Declaration| it.site.module == module && it.name == name.text;
        if let Some(first) = self.declarations.iter().find(is_same) {
            let error = duplicate(format!("the transformer `{}` is declared twice", name.text));
            return context.report(error.also(context.location(first.site), "first here"));
        }
        let lexicals = self.all.iter().filter(|it| it.lexical.is_some()).count();
        let signature = signature(context, module, written, lexicals);
        let transformer = match (signature, self.default_called(context, module, &name.text)) {
            (None, _) => None,
            (Some(mut signature), Err(_)) => {
                add_rungs(context.source.ladders(), &mut signature.sources);
                Some(self.add(signature))
            }
            (Some(signature), Ok(default)) => {
                if !signature.restates(&self[default]) {
                    let message =
                        format!("`{}` is a default transformer, of another type", name.text);
                    context.report(
                        duplicate(message).note("give this one a name that no nonterminal has"),
                    );
                }
                Some(default)
            }
        };
        self.declarations.push(Declaration { site, name: name.text.clone(), transformer });
    }

    fn declare_escaper(&mut self, context: &Context, module: ModuleId, written: &Transformer) {
        budget::spend(self.all.len());
        let lexicals = self.all.iter().filter(|it| it.lexical.is_some()).count();
        let transformer =
            escapers::signature(context, module, written, lexicals).map(|it| self.add(it));
        let (site, name) = (Site { module, span: written.name.span }, written.name.text.clone());
        self.declarations.push(Declaration { site, name, transformer });
    }

    /// The default transformer of this name, or else any nonterminal that has the name.
    fn default_called(
        &self,
        context: &Context,
        module: ModuleId,
        name: &str,
    ) -> Result<TransformerId, Option<NonterminalId>> {
        match context.source.find_symbol(context.modules.source_scope(module), name) {
            Some(Symbol::Nonterminal(it)) => self.defaults.get(&it).copied().ok_or(Some(it)),
            _ => Err(None),
        }
    }

    fn add(&mut self, signature: Signature) -> TransformerId {
        self.all.push(signature);
        TransformerId(self.all.len() as u32 - 1)
    }
}

impl Index<TransformerId> for Signatures {
    type Output = Signature;

    fn index(&self, id: TransformerId) -> &Signature {
        &self.all[id.0 as usize]
    }
}

impl Signature {
    /// Where a parameter is declared.
    pub(super) fn parameter_site(&self, name: &Name) -> Option<Site> {
        Some(Site { span: name.span, ..self.site? })
    }

    /// What it gives, if that is one piece of the target and it takes no arguments.
    fn plain_target(&self) -> Option<Type> {
        match self.results[..] {
            [ResultSignature { sort: Sort::Target(target), .. }] if self.parameters.is_empty() => {
                Some(target)
            }
            _ => None,
        }
    }

    fn restates(&self, default: &Self) -> bool {
        self.sources == default.sources
            && [default.plain_target(), default.shared.map(one)].contains(&self.plain_target())
    }

    /// Only then do the copy rules apply.
    pub(super) fn names_results(&self) -> bool {
        self.results.iter().any(|result| !result.name.is_empty())
    }

    pub(super) fn result(&self, name: &str) -> Option<usize> {
        self.results.iter().position(|result| result.name == name)
    }

    /// The result that threads the parameter `name`.
    pub(super) fn thread(&self, name: &str) -> Option<usize> {
        self.result(name).filter(|&it| matches!(self.results[it].gathering, Gathering::Thread(_)))
    }
}

fn is_used(context: &Context, nonterminal: NonterminalId) -> bool {
    let site = context.source.nonterminal_site(nonterminal);
    nonterminal == context.source_start
        || context.source.references().iter().any(|it| it.definition == site)
}

/// What default transformers give: a list where a nonterminal is only ever used as `<X*>`.
fn default_types(target: &Grammar, start: NonterminalId) -> FxHashMap<NonterminalId, Type> {
    let mut types = FxHashMap::from_iter([(start, one(start))]);
    for child in target.productions().flat_map(|production| target[production].children()) {
        match child {
            Type::List(List {
                element: Symbol::Nonterminal(it),
                repetition: Repetition::Star,
                ..
            }) => {
                types.entry(it).or_insert(child);
            }
            _ => types.extend(nonterminal(child).map(|it| (it, one(it)))),
        }
    }
    types
}

fn one(nonterminal: NonterminalId) -> Type {
    Type::One(Symbol::Nonterminal(nonterminal))
}

//! The transformers of a stage, default and declared: their types, and what a name means where.

use std::ops::Index;

use metafront_languages::syntax::Name;
use metafront_languages::{Code, Diagnostic, ModuleId, Scope, Site, nearest, undefined};
use metafront_specificity::{
    Grammar, List, NonterminalId, RegularLanguage, Repetition, Symbol, Type,
};
use rustc_hash::FxHashMap;

use super::Context;
use crate::pass::TransformerId;
use crate::syntax::{Transformer, TypeName};

pub(super) struct Signature {
    pub(super) name: String,
    pub(super) parameters: Vec<(Name, Type)>,
    pub(super) source: NonterminalId,
    pub(super) target: Type,
    /// For a default transformer, its nonterminal as the target has it.
    pub(super) shared: Option<NonterminalId>,
    /// For any other, its name in its declaration.
    pub(super) site: Option<Site>,
}

#[derive(Default)]
pub(super) struct Signatures {
    all: Vec<Signature>,
    pub(super) defaults: FxHashMap<NonterminalId, TransformerId>,
    /// In the order written.
    declarations: Vec<Declaration>,
}

struct Declaration {
    module: ModuleId,
    name: Name,
    /// None has an error.
    transformer: Option<TransformerId>,
}

impl Signatures {
    pub(super) fn declare(context: &Context) -> Self {
        let mut signatures = Self::default();
        let types = default_types(context.target.grammar(), context.target_start);
        for source in context.source.grammar().nonterminals() {
            let Some(shared) = context.target.shared_nonterminal(context.source, source) else {
                continue;
            };
            let id = signatures.add(Signature {
                name: context.source.grammar()[source].name.clone(),
                parameters: Vec::new(),
                source,
                target: types.get(&shared).copied().unwrap_or(one(shared)),
                shared: Some(shared),
                site: None,
            });
            signatures.defaults.insert(source, id);
        }
        for &module in context.members.keys() {
            for written in &context.modules.transformation(module).transformers {
                signatures.declare_one(context, module, written);
            }
        }
        signatures
    }

    pub(super) fn all(&self) -> impl Iterator<Item = (TransformerId, &Signature)> {
        (0..).map(TransformerId).zip(&self.all)
    }

    /// The transformer that `name` means in `module`. If there is none, an error was reported.
    pub(super) fn find(
        &self,
        context: &Context,
        module: ModuleId,
        name: &Name,
    ) -> Option<TransformerId> {
        let visible = || {
            let inherited = &context.members[&module];
            self.declarations
                .iter()
                .filter(move |it| it.module == module || inherited.contains(&it.module))
        };
        let named = visible().filter(|it| it.name.text == name.text).collect();
        let at = context.at(module, name.span);
        let error = match context.not_overridden(named, |it| it.module)[..] {
            [only] => return only.transformer,
            [one, other, ..] => {
                let message = format!("two transformers are called `{}` here", name.text);
                (Diagnostic::new(Code::DuplicateName, message).at(at, ""))
                    .also(context.at(one.module, one.name.span), "one")
                    .also(context.at(other.module, other.name.span), "the other")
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
                        let declared = visible().map(|it| it.name.text.as_str());
                        let defaults = self.all.iter().filter(|it| it.shared.is_some());
                        let known = declared.chain(defaults.map(|it| it.name.as_str()));
                        undefined("transformer", &name.text, at, known)
                    }
                    Err(_) => {
                        let (name, target) = (&name.text, context.target.name());
                        let message = format!("there is no transformer `{name}`");
                        (Diagnostic::new(Code::UndefinedName, message).at(at, ""))
                        .note(format!("`{target}` lacks this nonterminal, so it has no default transformer"))
                        .note(format!("declare one: `transform {name}: {name} ==> …;`"))
                    }
                }
            }
        };
        context.report(error);
        None
    }

    /// The transformer that a misspelt name was meant for.
    pub(super) fn nearest(&self, name: &str) -> Option<TransformerId> {
        let near = nearest(name, self.all.iter().map(|it| it.name.as_str()))?;
        self.all().find(|(_, it)| it.name == near).map(|(id, _)| id)
    }

    /// The transformer that a run starts with.
    pub(super) fn entry(&self, context: &Context) -> Option<TransformerId> {
        let is_entry = |&id: &TransformerId| {
            let Signature { parameters, source, target, .. } = &self[id];
            parameters.is_empty()
                && (*source, *target) == (context.source_start, one(context.target_start))
        };
        let mut entries: Vec<_> = (self.declarations.iter())
            .filter_map(|declared| Some((declared, declared.transformer.filter(is_entry)?)))
            .collect();
        entries.dedup_by_key(|(declared, _)| declared.module);
        let entries = context.not_overridden(entries, |(declared, _)| declared.module);
        if let Some(&(first, entry)) = entries.first() {
            for (second, _) in entries.iter().filter(|(_, other)| *other != entry) {
                let (one, other) = (&first.name, &second.name);
                let message =
                    format!("`{}` and `{}` both go from start to start", one.text, other.text);
                let error = Diagnostic::new(Code::DuplicateName, message)
                    .at(context.at(second.module, other.span), "")
                    .also(context.at(first.module, one.span), "the other entry");
                context.report(error);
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
        let duplicate = |message| {
            Diagnostic::new(Code::DuplicateName, message).at(context.at(module, name.span), "")
        };
        let is_same = |it: &&Declaration| it.module == module && it.name.text == name.text;
        if let Some(first) = self.declarations.iter().find(is_same) {
            let error = duplicate(format!("the transformer `{}` is declared twice", name.text));
            return context.report(error.also(context.at(module, first.name.span), "first here"));
        }
        let signature = signature(context, module, written);
        let transformer = match (signature, self.default_called(context, module, &name.text)) {
            (None, _) => None,
            (Some(signature), Err(_)) => Some(self.add(signature)),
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
        self.declarations.push(Declaration { module, name: name.clone(), transformer });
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
    fn restates(&self, default: &Self) -> bool {
        self.parameters.is_empty()
            && self.source == default.source
            && (self.target == default.target || Some(self.target) == default.shared.map(one))
    }
}

fn is_used(context: &Context, nonterminal: NonterminalId) -> bool {
    let site = context.source.nonterminal_site(nonterminal);
    nonterminal == context.source_start
        || context.source.references().iter().any(|it| it.definition == site)
}

fn signature(context: &Context, module: ModuleId, written: &Transformer) -> Option<Signature> {
    let (scope, name) = (context.modules.source_scope(module), &written.source);
    let at = context.at(module, name.span);
    let source = match context.reported(context.source.symbol(scope, &name.text, at.clone())) {
        Some(Symbol::Nonterminal(source)) => Some(source),
        Some(Symbol::Terminal(_)) => {
            let message =
                format!("a transformer reads a nonterminal, but `{}` is a terminal", name.text);
            context.report(Diagnostic::new(Code::BadRule, message).at(at, ""));
            None
        }
        None => None,
    };
    let parameters: Vec<_> = (written.parameters.iter())
        .map(|(of_type, name)| Some((name.clone(), target_type(context, module, of_type)?)))
        .collect();
    Some(Signature {
        target: target_type(context, module, &written.target)?,
        name: written.name.text.clone(),
        parameters: parameters.into_iter().collect::<Option<_>>()?,
        source: source?,
        shared: None,
        site: Some(Site { module, span: written.name.span }),
    })
}

pub(super) fn target_symbol(context: &Context, module: ModuleId, name: &Name) -> Option<Symbol> {
    let scope = Scope::Outside(context.modules.target(module));
    context.reported(context.target.symbol(scope, &name.text, context.at(module, name.span)))
}

fn target_type(context: &Context, module: ModuleId, written: &TypeName) -> Option<Type> {
    let element = target_symbol(context, module, &written.symbol)?;
    let Some(repetition) = written.repetition else { return Some(Type::One(element)) };
    let mut separator = None;
    if let Some(text) = &written.separator {
        separator = context.target.grammar().find_terminal(&RegularLanguage::text(text));
        if separator.is_none() {
            let message = format!("`{text}` is no token of `{}`", context.target.name());
            let at = context.at(module, written.symbol.span);
            context.report(
                Diagnostic::new(Code::BadRule, message).at(at, "in the separator of this list"),
            );
            return None;
        }
    }
    Some(Type::List(List { element, repetition, separator }))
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

/// The nonterminal that a child is, or is a list of.
pub(super) fn nonterminal(child: Type) -> Option<NonterminalId> {
    match element(child) {
        Symbol::Nonterminal(nonterminal) => Some(nonterminal),
        Symbol::Terminal(_) => None,
    }
}

pub(super) fn element(of: Type) -> Symbol {
    match of {
        Type::One(element) | Type::List(List { element, .. }) => element,
    }
}

/// The type of a child's result, where `result` is that for one element of it.
pub(super) fn mapped(child: Type, result: Type) -> Type {
    let Type::List(outer) = child else { return result };
    Type::List(match result {
        Type::One(element) => List { element, repetition: outer.repetition, separator: None },
        Type::List(inner) if inner.repetition == outer.repetition => inner,
        Type::List(inner) => List { repetition: Repetition::Star, ..inner },
    })
}

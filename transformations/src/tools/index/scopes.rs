//! What can be named in a module, besides the variables of its rules and templates.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt;

use metafront_languages::syntax::{Child, Declaration, ItemKind, Name, Production};
use metafront_languages::{ModuleId, Namespace, Scope, Site};
use metafront_specificity::{NonterminalId, ProductionId, Repetition, Symbol, Type};

use super::{Choice, Choices, Kind};
use crate::resolve::Modules;
use crate::rules::check::add_rungs;
use crate::syntax::{Transformer, TypeName};

pub(super) struct Scopes<'m> {
    pub(super) modules: &'m Modules,
    namespace: Namespace,
    /// By the sites of their labels.
    productions: BTreeMap<Site, ProductionId>,
    /// The terminals and the nonterminals of each scope that was asked about.
    symbols: RefCell<Vec<(Scope, [Choices; 2])>>,
}

/// A transformer's declaration, and its module.
pub(super) type Declared<'m> = (ModuleId, &'m Transformer);

/// A type as it is written.
#[derive(Clone)]
pub(super) struct WrittenType {
    pub(super) symbol: String,
    pub(super) repetition: Option<Repetition>,
    separator: Option<String>,
}

impl<'m> Scopes<'m> {
    pub(super) fn new(modules: &'m Modules) -> Self {
        let namespace = Namespace::new(&modules.graph);
        let all = namespace.grammar().nonterminals();
        let productions = all.flat_map(|it| namespace.productions(Scope::Whole, it));
        let productions = productions.map(|(id, label)| (label, id)).collect();
        Self { modules, namespace, productions, symbols: RefCell::default() }
    }

    pub(super) fn terminals(&self, scope: Scope) -> Choices {
        let [terminals, _] = self.symbols(scope);
        terminals
    }

    pub(super) fn nonterminals(&self, scope: Scope) -> Choices {
        let [_, nonterminals] = self.symbols(scope);
        nonterminals
    }

    /// The terminals, and the nonterminals.
    pub(super) fn symbols(&self, scope: Scope) -> [Choices; 2] {
        let mut known = self.symbols.borrow_mut();
        if let Some((_, symbols)) = known.iter().find(|(other, _)| *other == scope) {
            return symbols.clone();
        }
        let symbols = [Kind::Terminal, Kind::Nonterminal].map(|kind| {
            (self.namespace.symbols(scope))
                .filter(|it| matches!(it.symbol, Symbol::Terminal(_)) == (kind == Kind::Terminal))
                .map(|it| Choice { name: it.name.clone(), kind, site: Some(it.site) })
                .collect::<Choices>()
        });
        known.push((scope, symbols.clone()));
        symbols
    }

    /// The nonterminals that `name` can mean.
    pub(super) fn called(&self, scope: Scope, name: &str) -> Vec<NonterminalId> {
        let called = self.namespace.symbols(scope).filter(|it| it.name == name);
        (called.filter_map(|it| match it.symbol {
            Symbol::Nonterminal(nonterminal) => Some(nonterminal),
            Symbol::Terminal(_) => None,
        }))
        .collect()
    }

    /// The nonterminals that a transformer reads.
    pub(super) fn sources(&self, (module, written): Declared) -> Vec<NonterminalId> {
        if written.sources.is_empty() {
            return self.every_nonterminal();
        }
        let scope = self.modules.source_scope(module);
        let named = written.sources.iter().flat_map(|it| self.called(scope, &it.text));
        let mut sources = named.collect();
        add_rungs(self.namespace.ladders(), &mut sources);
        sources
    }

    pub(super) fn every_nonterminal(&self) -> Vec<NonterminalId> {
        self.namespace.grammar().nonterminals().collect()
    }

    /// The labels of `nonterminals`, perhaps only of productions with so many `children`.
    pub(super) fn labels(
        &self,
        scope: Scope,
        nonterminals: &[NonterminalId],
        children: Option<usize>,
    ) -> Choices {
        let grammar = self.namespace.grammar();
        (nonterminals.iter().flat_map(|&it| self.namespace.productions(scope, it)))
            .filter(|&(id, _)| children.is_none_or(|it| it == grammar[id].children().count()))
            .map(|(id, site)| Choice {
                name: grammar[id].label.clone(),
                kind: Kind::Production,
                site: Some(site),
            })
            .collect()
    }

    pub(super) fn production(&self, label: Site) -> Option<&'m Production> {
        self.modules.graph[label.module].grammar().declarations.iter().find_map(|it| match it {
            Declaration::Production(it) if it.label.span == label.span => Some(it),
            _ => None,
        })
    }

    /// The types of a production's children, with the operands of a level narrowed.
    pub(super) fn children(&self, label: Site) -> Vec<WrittenType> {
        let items = self.production(label).into_iter().flat_map(|it| &it.items);
        let mut types: Vec<WrittenType> = (items.filter_map(|item| match &item.kind {
            ItemKind::Child(child) => Some(child.into()),
            _ => None,
        }))
        .collect();
        let (grammar, linked) = (self.namespace.grammar(), self.productions.get(&label));
        let linked = linked.into_iter().flat_map(|&id| grammar[id].children());
        for (written, linked) in types.iter_mut().zip(linked) {
            if let Type::One(Symbol::Nonterminal(it)) = linked
                && !self.called(Scope::Inside(label.module), &written.symbol).contains(&it)
            {
                written.symbol = grammar[it].name.clone();
            }
        }
        types
    }

    /// The transformers or escapers that `module` can name.
    pub(super) fn transformers(&self, module: ModuleId) -> Vec<Declared<'m>> {
        let graph = &self.modules.graph;
        let inherited = |module| match graph[module].transformation() {
            Some(_) => self.modules.inherited(module),
            None => self.modules.with_bases([module]),
        };
        let mut visible: Vec<Declared> = Vec::new();
        for member in inherited(module).into_iter().filter(|&it| it != module).chain([module]) {
            let own = graph[member].transformation().into_iter().flat_map(|it| &it.transformers);
            let own = own.chain(graph[member].templates().into_iter().flat_map(|it| &it.escapers));
            let bases = inherited(member);
            visible.retain(|(other, it)| {
                !bases.contains(other) || own.clone().all(|own| own.name.text != it.name.text)
            });
            visible.extend(own.map(|it| (member, it)));
        }
        visible
    }
}

impl Choice {
    pub(super) fn new(module: ModuleId, name: &Name, kind: Kind) -> Self {
        Self { name: name.text.clone(), kind, site: Some(Site { module, span: name.span }) }
    }

    pub(super) fn built_in(names: impl IntoIterator<Item = &'static str>, kind: Kind) -> Choices {
        names.into_iter().map(|name| Self { name: name.to_owned(), kind, site: None }).collect()
    }
}

impl WrittenType {
    pub(super) fn one(symbol: &str) -> Self {
        Self { symbol: symbol.to_owned(), repetition: None, separator: None }
    }
}

impl From<&Child> for WrittenType {
    fn from(Child { symbol, repetition, separator, .. }: &Child) -> Self {
        Self { symbol: symbol.text.clone(), repetition: *repetition, separator: separator.clone() }
    }
}

impl From<&TypeName> for WrittenType {
    fn from(TypeName { symbol, repetition, separator }: &TypeName) -> Self {
        Self { symbol: symbol.text.clone(), repetition: *repetition, separator: separator.clone() }
    }
}

impl fmt::Display for WrittenType {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mark = match self.repetition {
            None => return formatter.write_str(&self.symbol),
            Some(Repetition::Optional) => '?',
            Some(Repetition::Star) => '*',
            Some(Repetition::Plus) => '+',
        };
        let separator = self.separator.as_ref().map(|it| format!(" {it:?}")).unwrap_or_default();
        write!(formatter, "<{}{mark}{separator}>", self.symbol)
    }
}

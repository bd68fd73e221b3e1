//! The scopes that hold for a whole module: its symbols, labels and transformers.
//!
//! Symbols and labels come from the linker's [`Namespace`], so that a rule sees what a production
//! sees. The variables of rules and templates are local, and `walk` keeps those.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use metafront_languages::syntax::{Declaration, ItemKind, Production};
use metafront_languages::{Ladder, ModuleId, Namespace, Scope, Site};
use metafront_specificity::{NonterminalId, ProductionId, Repetition, Symbol, Type, budget};

use super::modules::{ModuleSet, Modules};
use super::names::{Choice, Choices, Kind, called};
use crate::syntax::{Module, Transformer, TypeName};

pub(super) struct Scopes<'m> {
    modules: &'m Modules,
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
    /// Whether it is the type of a child, and that is known to be a token or a list of tokens.
    pub(super) is_token: bool,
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
        budget::keep(symbols.iter().map(|it| 2 * size_of_val(&**it)).sum());
        known.push((scope, symbols.clone()));
        symbols
    }

    /// The nonterminals that `name` can mean.
    pub(super) fn called(&self, scope: Scope, name: &str) -> Vec<NonterminalId> {
        let called = self.namespace.called(scope, name);
        (called.filter_map(|it| match it.symbol {
            Symbol::Nonterminal(nonterminal) => Some(nonterminal),
            Symbol::Terminal(_) => None,
        }))
        .collect()
    }

    pub(super) fn is_terminal(&self, scope: Scope, name: &str) -> bool {
        self.namespace.called(scope, name).any(|it| matches!(it.symbol, Symbol::Terminal(_)))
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
            .inspect(|_| budget::keep(2 * size_of::<Choice>()))
            .filter(|&(id, _)| children.is_none_or(|it| it == grammar[id].children().count()))
            .map(|(id, site)| Choice {
                name: grammar[id].label.clone(),
                kind: Kind::Production,
                site: Some(site),
            })
            .collect()
    }

    pub(super) fn production(&self, label: Site) -> Option<&'m Production> {
        let declarations = &self.modules.graph[label.module].grammar().declarations;
        budget::spend(declarations.len());
        declarations.iter().find_map(|it| match it {
            Declaration::Production(it) if it.label.span == label.span => Some(it),
            _ => None,
        })
    }

    /// The types of a production's children, with the operands of a level narrowed.
    pub(super) fn children(&self, label: Site) -> Vec<WrittenType> {
        let items = self.production(label).into_iter().flat_map(|it| &it.items);
        let mut types: Vec<WrittenType> = (items.filter_map(|item| match &item.kind {
            ItemKind::Child(child) => Some((&TypeName::from(child.clone())).into()),
            _ => None,
        }))
        .collect();
        let (grammar, linked) = (self.namespace.grammar(), self.productions.get(&label));
        let linked = linked.into_iter().flat_map(|&id| grammar[id].children());
        for (written, linked) in types.iter_mut().zip(linked) {
            written.is_token = matches!(linked.symbol(), Symbol::Terminal(_));
            if let Type::One(Symbol::Nonterminal(it)) = linked
                && !self.called(Scope::Inside(label.module), &written.symbol).contains(&it)
            {
                written.symbol = grammar[it].name.clone();
            }
        }
        types
    }

    /// The modules whose transformers, escapers and sub-templates `module` can name.
    pub(super) fn members(&self, module: ModuleId) -> ModuleSet {
        let graph = &self.modules.graph;
        match graph[module] {
            Module::Language(_) => ModuleSet::new(),
            // A base may call what only a module that extends it declares.
            Module::Template { .. } => {
                let mut heirs = ModuleSet::from([module]);
                for other in graph.ids() {
                    budget::spend(budget::LOOKUP);
                    let is_heir = graph[other].templates().is_some()
                        && graph.imports(other).any(|it| heirs.contains(&it));
                    heirs.extend(is_heir.then_some(other));
                }
                self.modules.with_bases(heirs)
            }
            _ => self.modules.inherited(module).into_iter().chain([module]).collect(),
        }
    }

    /// The transformers or escapers that `module` can name. A transformer hides one of its name
    /// that its own module inherits.
    pub(super) fn transformers(&self, module: ModuleId) -> Vec<Declared<'m>> {
        let (mut visible, graph) = (Vec::<Declared>::new(), &self.modules.graph);
        for member in self.members(module) {
            if let Some(body) = graph[member].transformation() {
                let own = &body.transformers;
                budget::spend(visible.len() * own.len());
                visible.retain(|(other, it)| {
                    own.iter().all(|own| own.name.text != it.name.text)
                        || !self.modules.inherited(member).contains(other)
                });
                visible.extend(own.iter().map(|it| (member, it)));
            } else if let Some(body) = graph[member].templates() {
                visible.extend(body.escapers.iter().map(|it| (member, it)));
            }
        }
        if graph[module].transformation().is_some() {
            visible.extend(self.inherited_escapers(module, &visible));
        }
        visible
    }

    /// The escapers that a transformation or an extension can name. Its `own` transformers hide
    /// those of their names, and so do the symbols of its source.
    fn inherited_escapers(&self, module: ModuleId, own: &[Declared]) -> Vec<Declared<'m>> {
        let is_taken = |name: &str| {
            budget::spend(own.len());
            let symbols = self.symbols(self.modules.source_scope(module));
            own.iter().any(|(_, it)| it.name.text == name)
                || symbols.iter().any(|it| called(it, name).next().is_some())
        };
        let bases = self.modules.escaper_modules(module).into_iter();
        bases
            .flat_map(|base| {
                self.modules.graph[base].transformers().iter().map(move |it| (base, it))
            })
            .filter(|(_, it)| !is_taken(&it.name.text))
            .collect()
    }

    /// The `visible` transformers of `module` by their names, and then those that they hide, which
    /// only a qualified name can mean.
    pub(super) fn with_hidden(
        &self,
        module: ModuleId,
        visible: &[Declared<'m>],
    ) -> Vec<(Declared<'m>, Choice)> {
        let choice = |(module, it): Declared| Choice::new(module, &it.name, Kind::Transformer);
        let mut all = Vec::from_iter(visible.iter().map(|&it| (it, choice(it))));
        let shown = BTreeSet::from_iter(all.iter().map(|(_, it)| it.site));
        let mut members = self.members(module);
        if self.modules.graph[module].transformation().is_some() {
            members.extend(self.modules.escaper_modules(module));
        }
        for member in members {
            for written in self.modules.graph[member].transformers() {
                let mut hidden = choice((member, written));
                if !shown.contains(&hidden.site) {
                    hidden.name = format!("{}.{}", self.modules.name(member), hidden.name);
                    all.push(((member, written), hidden));
                }
            }
        }
        all
    }
}

/// A transformer that reads the whole expression of a `precedence` declaration also reads its levels
/// and its operands. This adds those to `sources`.
pub(crate) fn add_rungs(ladders: &[Ladder], sources: &mut Vec<NonterminalId>) {
    let mut next = 0;
    while let Some(&source) = sources.get(next) {
        let ladder = ladders.iter().find(|it| it.rungs[0] == source);
        for rung in ladder.into_iter().flat_map(|it| &it.rungs) {
            if !sources.contains(rung) {
                sources.push(*rung);
            }
        }
        next += 1;
    }
}

impl WrittenType {
    pub(super) fn one(symbol: &str) -> Self {
        Self { symbol: symbol.to_owned(), repetition: None, separator: None, is_token: false }
    }
}

impl From<&TypeName> for WrittenType {
    fn from(TypeName { symbol, repetition, separator }: &TypeName) -> Self {
        Self { repetition: *repetition, separator: separator.clone(), ..Self::one(&symbol.text) }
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

//! Resolves the names of modules for an editor, by the linker's own rules. Nothing is compiled, so
//! this is fast, and works whatever errors the modules have.

use metafront_specificity::{Grammar, NonterminalId, ProductionId};

use super::Linker;
use crate::language::{Ladder, Sites};
use crate::load::{Module, ModuleGraph};
use crate::names::{Definition, Names, Scope, Site};

/// The terminals, nonterminals and labels of a whole graph, and which module sees which.
pub struct Namespace {
    grammar: Grammar,
    names: Names,
    sites: Sites,
}

impl Namespace {
    /// Links the names of every module. It is empty if one of them has no language.
    pub fn new<M: Module>(graph: &ModuleGraph<M>) -> Self {
        let mut linker = Linker { skips_terminals: true, ..Linker::default() };
        _ = linker.add_modules(graph, &Vec::from_iter(graph.ids()));
        Self { grammar: linker.grammar, names: linker.names, sites: linker.sites }
    }

    /// Its nonterminals and productions. Its named terminals are only stand-ins.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The terminals and nonterminals that `scope` sees.
    pub fn symbols(&self, scope: Scope) -> impl Iterator<Item = &Definition> {
        self.names.all_visible(scope)
    }

    /// What a plain or a qualified `name` can mean in `scope`.
    pub fn called(&self, scope: Scope, name: &str) -> impl Iterator<Item = &Definition> {
        self.names.visible(scope, name)
    }

    /// The productions of `nonterminal` that `scope` sees, each with the site of its label.
    pub fn productions(
        &self,
        scope: Scope,
        nonterminal: NonterminalId,
    ) -> impl Iterator<Item = (ProductionId, Site)> {
        let productions = self.grammar[nonterminal].productions.iter();
        let labelled = productions.map(|&id| (id, self.sites.production(id).label));
        labelled.filter(move |(_, label)| self.names.sees(scope, label.module))
    }

    /// One for each `precedence` declaration that lists levels.
    pub fn ladders(&self) -> &[Ladder] {
        &self.sites.ladders
    }
}

//! Links an *outline* of a language that has errors: a stand-in that keeps its names and each
//! production's children, but parses no real text.
//!
//! That is all that a transformation's rules need of their source language, so one run can report
//! the errors of both a grammar and its rules.

use metafront_specificity::{Item, NonterminalId, Symbol};

use super::Linker;
use super::placeholders::MARK;
use crate::language::Language;
use crate::limits::Limits;
use crate::load::{Module, ModuleGraph, ModuleId};

#[doc(hidden)]
impl Language {
    /// Links `roots` without their literals and attractors, so that nothing clashes. It parses no
    /// real text. There is none if a name has two meanings, or a nonterminal derives nothing.
    pub fn outline<M: Module>(
        graph: &ModuleGraph<M>,
        roots: &[ModuleId],
        limits: Limits,
    ) -> Option<Self> {
        Linker { limits, is_outline: true, ..Linker::default() }.link(graph, roots).ok()
    }

    /// Whether `symbol` stands, in an [outline](Self::outline), for a name that has an error.
    pub fn is_unknown(&self, symbol: Symbol) -> bool {
        let Symbol::Terminal(terminal) = symbol else { return false };
        self.grammar()[terminal].language.only_text().is_some_and(|text| text.starts_with(MARK))
    }
}

impl Linker<'_> {
    /// The children of a new production, each after a literal that no rival has.
    pub(super) fn outline(&mut self, nonterminal: NonterminalId, items: Vec<Item>) -> Vec<Item> {
        let rivals = self.grammar[nonterminal].productions.len();
        let own = Item::Literal(self.grammar.add_literal(&format!("{MARK}#{rivals}")));
        let children = items.into_iter().filter(|item| matches!(item, Item::Child(_)));
        children.flat_map(|child| [own.clone(), child]).chain([own.clone()]).collect()
    }
}

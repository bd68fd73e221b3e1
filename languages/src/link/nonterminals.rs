//! Declares a module's nonterminals, each with the `omit` and `word` in force, and picks its start.

use metafront_specificity::{NonterminalId, Symbol};
use rustc_hash::FxHashSet;

use super::inherit::{Inheritance, Start};
use super::terminals::{OMIT, WORD};
use super::{Linker, Unit};
use crate::diagnostic::Code;
use crate::syntax::{Declaration, Item, ItemKind, Name};

impl<'m> Linker<'m> {
    pub(super) fn add_nonterminals(&mut self, unit: &Unit<'m>) {
        let declarations = &unit.syntax.declarations;
        let mut bound = self.inherit(&unit.bases);
        let mut inherited_endings = std::mem::take(&mut bound.file_endings);
        let mut settled: FxHashSet<&str> =
            declarations.iter().flat_map(declared_names).map(|name| name.text.as_str()).collect();
        let first_ladder = self.sites.ladders.len();
        let (mut starts, mut qualified_heads) = (Vec::new(), Vec::new());
        for declaration in declarations {
            match declaration {
                Declaration::Files(endings) => bound.add_file_endings(endings),
                Declaration::UnicodeEscapes => self.grammar.read_unicode_escapes(),
                Declaration::Padding(character) => self.grammar.ignore_after_word(*character),
                Declaration::Start(name) => starts.push(name),
                Declaration::Terminal { name, regex } => {
                    if name.text == OMIT || name.text == WORD {
                        self.bind(unit, name, regex, &mut bound);
                    }
                }
                Declaration::Nonterminal { name, private } => {
                    if self.is_free(unit, name) {
                        self.declare(unit, name, *private, &mut bound);
                    }
                }
                Declaration::Precedence { name, levels, .. } => {
                    self.declare_ladder(unit, name, levels, &mut bound)
                }
                Declaration::Level { .. }
                | Declaration::Attach { .. }
                | Declaration::Names { .. } => {}
                Declaration::Production(it) if it.nonterminal.qualified().is_some() => {
                    qualified_heads.push(&it.nonterminal)
                }
                Declaration::Production(production) => {
                    if settled.insert(&production.nonterminal.text) {
                        self.declare_by_production(unit, &production.nonterminal, &mut bound);
                    }
                }
            }
        }
        self.join_ladders(unit, first_ladder, &mut bound);
        // A qualified name declares nothing, so this only reports those that name no nonterminal.
        qualified_heads.dedup();
        qualified_heads.into_iter().for_each(|name| _ = self.refer_to_nonterminal(unit, name));
        if unit.syntax.is_extension && starts.is_empty() {
            inherited_endings = self.endings_of_hosts(&unit.bases);
        }
        bound.add_file_endings(&inherited_endings);
        self.choose_start(unit, &starts, &mut bound);
        self.inheritance.insert(unit.id, bound);
    }

    fn declare(&mut self, unit: &Unit<'_>, name: &Name, private: bool, bound: &mut Inheritance) {
        let symbol = self.add_nonterminal(unit, name, bound);
        self.define(unit, name, Symbol::Nonterminal(symbol), private);
    }

    /// Adds a nonterminal that no name means yet.
    pub(super) fn add_nonterminal(
        &mut self,
        unit: &Unit<'_>,
        name: &Name,
        bound: &mut Inheritance,
    ) -> NonterminalId {
        let mode = self.grammar.add_mode(bound.omit.clone(), bound.word.clone());
        let symbol = self.grammar.add_nonterminal(&name.text, mode);
        self.sites.nonterminals.push(unit.site(name.span));
        bound.start.get_or_insert(Start { symbol, chosen_by: unit.id });
        symbol
    }

    /// A module's first production for a name either extends a nonterminal or declares it.
    fn declare_by_production(&mut self, unit: &Unit<'_>, name: &Name, bound: &mut Inheritance) {
        let (scope, at) = (unit.scope(), self.location(unit, name.span));
        if self.names.visible(scope, &name.text).next().is_some() {
            match self.names.resolve(scope, &name.text, at) {
                Ok(definition) if matches!(definition.symbol, Symbol::Terminal(_)) => {
                    let what = format!("`{}`, which is a terminal,", name.text);
                    self.report_duplicate(&what, unit.site(name.span), definition.site);
                }
                Ok(_) => {}
                Err(ambiguous) => self.diagnostics.push(*ambiguous),
            }
            return;
        }
        // A base's private name is free for a nonterminal of one's own. But productions that the
        // module never uses can only have been meant for the base.
        if let Some(private) = self.names.hidden(scope, &name.text)
            && !uses_elsewhere(unit, &name.text)
        {
            let note =
                format!("it cannot be extended; `nonterminal {};` declares a new one", name.text);
            self.diagnostics.push(self.names.private(private, at).note(note));
        }
        self.declare(unit, name, false, bound);
    }

    fn choose_start(&mut self, unit: &Unit<'_>, starts: &[&Name], bound: &mut Inheritance) {
        if let [first, others @ ..] = starts {
            for again in others {
                self.report_duplicate("the start", unit.site(again.span), unit.site(first.span));
            }
            if let Some(symbol) = self.refer_to_nonterminal(unit, first) {
                bound.start = Some(Start { symbol, chosen_by: unit.id });
            }
        }
        // Modules that extend this one begin with the bindings of its start.
        if let Some(start) = bound.start {
            let mode = &self.grammar[self.grammar[start.symbol].mode];
            (bound.omit, bound.word) = (mode.omit.clone(), mode.word.clone());
        }
    }

    pub(super) fn refer_to_nonterminal(
        &mut self,
        unit: &Unit<'_>,
        name: &Name,
    ) -> Option<NonterminalId> {
        match self.refer(unit, name)? {
            Symbol::Nonterminal(nonterminal) => Some(nonterminal),
            Symbol::Terminal(_) => {
                let message =
                    format!("`{}` is a terminal, but this needs a nonterminal", name.text);
                self.report(Code::UndefinedName, unit, name.span, message);
                None
            }
        }
    }
}

/// The nonterminals that `declaration` declares, wherever their first productions stand.
fn declared_names(declaration: &Declaration) -> Vec<&Name> {
    match declaration {
        Declaration::Nonterminal { name, .. } => vec![name],
        Declaration::Precedence { name, levels, .. } => {
            levels.iter().map(|level| &level.name).chain([name]).collect()
        }
        Declaration::Level { level, .. } => vec![&level.name],
        _ => Vec::new(),
    }
}

/// Whether `unit` names a nonterminal outside that nonterminal's own productions.
fn uses_elsewhere(unit: &Unit<'_>, name: &str) -> bool {
    unit.syntax.declarations.iter().any(|declaration| match declaration {
        Declaration::Start(used) | Declaration::Precedence { operand: used, .. } => {
            unit.own(used) == name
        }
        Declaration::Production(production) => {
            unit.own(&production.nonterminal) != name && mentions(unit, &production.items, name)
        }
        _ => false,
    })
}

fn mentions(unit: &Unit<'_>, items: &[Item], name: &str) -> bool {
    items.iter().any(|item| match &item.kind {
        ItemKind::Child(child) => unit.own(&child.symbol) == name,
        ItemKind::Bounded(nonterminal, _) => unit.own(nonterminal) == name,
        ItemKind::Attractor(inner) => mentions(unit, inner, name),
        ItemKind::Literal(_) | ItemKind::Directives(_) => false,
    })
}

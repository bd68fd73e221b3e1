//! Finds the terminals and nonterminals that nothing uses.

use std::collections::BTreeSet;

use metafront_specificity::Symbol;

use super::mentioned;
use crate::diagnostic::{Code, Diagnostic};
use crate::language::Language;
use crate::load::ModuleId;
use crate::names::Definition;

/// An `unused` for each terminal of `modules` that nothing names, and each nonterminal that the
/// start does not reach. What `is_needed` has a use outside the grammar, such as in a rule.
pub fn unused_names(
    language: &Language,
    modules: &[ModuleId],
    is_needed: impl Fn(&Definition) -> bool,
) -> Vec<Diagnostic> {
    // A module of terminals alone is there for others to use.
    let (grammar, Some(start)) = (language.grammar(), language.start()) else { return Vec::new() };
    let needed = language.definitions().iter().filter(|it| is_needed(it)).map(|it| it.symbol);
    let mut waiting: Vec<_> = needed.chain([Symbol::Nonterminal(start)]).collect();
    let mut reached = BTreeSet::new();
    while let Some(symbol) = waiting.pop() {
        if let (true, Symbol::Nonterminal(id)) = (reached.insert(symbol), symbol) {
            let below =
                grammar[id].productions.iter().flat_map(|&it| mentioned(&grammar[it].items));
            waiting.extend(below.map(|type_| type_.symbol()));
        }
    }
    let named: BTreeSet<_> = language.references().iter().map(|it| it.definition).collect();
    let warn = |definition: &Definition| {
        let Definition { name, site, symbol, .. } = definition;
        let message = match symbol {
            Symbol::Terminal(_) if !named.contains(site) && !is_needed(definition) => {
                format!("terminal `{name}` is never used")
            }
            Symbol::Nonterminal(_) if !reached.contains(symbol) => {
                format!("nonterminal `{name}` is never reached from `{}`", grammar[start].name)
            }
            _ => return None,
        };
        let warning = Diagnostic::new(Code::Unused, message).at(language.location(*site), "");
        Some(warning.note(format!("use it in a production, as `<{name}>`, or remove it")))
    };
    language
        .definitions()
        .iter()
        .filter(|it| modules.contains(&it.site.module))
        .filter_map(warn)
        .collect()
}

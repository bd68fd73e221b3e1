//! The names in the bundled grammars, which users' modules refer to, and the children of each
//! production, which their rules bind.

use std::collections::BTreeSet;

use metafront_specificity::{Grammar, Repetition, Symbol, Type};
use metafront_transformations::{Loader, bundled};

/// Each named terminal, and each production as `Nonterminal[label] Child Child*`.
fn listing(grammar: &Grammar) -> BTreeSet<String> {
    let child = |child: Type| {
        let name = match child.symbol() {
            Symbol::Terminal(it) => grammar[it].name.as_deref().unwrap_or("token"),
            Symbol::Nonterminal(it) => &grammar[it].name,
        };
        let Type::List(list) = child else { return format!(" {name}") };
        match list.repetition {
            Repetition::Optional => format!(" {name}?"),
            Repetition::Star => format!(" {name}*"),
            Repetition::Plus => format!(" {name}+"),
        }
    };
    let productions = grammar.productions().map(|id| &grammar[id]).map(|it| {
        let children = String::from_iter(it.children().map(child));
        format!("{}[{}]{children}", grammar[it.nonterminal].name, it.label)
    });
    let terminals = grammar.terminals().filter_map(|id| grammar[id].name.as_ref());
    productions.chain(terminals.map(|name| format!("terminal {name}"))).collect()
}

fn listing_of(module: &str) -> BTreeSet<String> {
    let source = bundled(module).unwrap_or_else(|| panic!("`{module}` is not bundled"));
    listing(Loader::new(&Vec::new()).language(&source).unwrap().grammar())
}

/// A paragraph has the name of a module, and its listing without private nonterminals. That of an
/// extension leaves out what Java has.
#[test]
fn every_bundled_module_keeps_its_terminals_and_productions() {
    for paragraph in include_str!("release/grammars.txt").split("\n\n") {
        let mut lines = paragraph.lines();
        let module = lines.next().unwrap();
        let present = listing_of(module);
        let lost = Vec::from_iter(lines.filter(|line| !present.contains(*line)));
        assert!(lost.is_empty(), "`{module}` has lost {lost:#?}");
    }
}

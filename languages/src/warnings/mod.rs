//! What is legal in a language, but hardly what its author meant.

mod dead;
mod disjoint;
mod guards;
mod network;
mod probes;
mod readings;
mod substring;
mod takes_over;
mod unused;

use metafront_specificity::{Attractor, Grammar, Item, ProductionId, Symbol, Type, budget};

pub use self::dead::dead_productions;
pub use self::takes_over::take_overs;
pub use self::unused::unused_names;

/// The items of a production that the parser heeds, each with its index.
fn heeded(grammar: &Grammar, production: ProductionId) -> Vec<(usize, &Item)> {
    let items = grammar[production].items.iter().enumerate();
    budget::spend(budget::LOOKUP + items.len());
    items.filter(|(_, item)| !matches!(item, Item::Directive(_))).collect()
}

/// Whether a production starts with its own nonterminal.
fn is_tail(grammar: &Grammar, production: ProductionId) -> bool {
    let own = Item::Child(Type::One(Symbol::Nonterminal(grammar[production].nonterminal)));
    heeded(grammar, production).first().is_some_and(|(_, first)| **first == own)
}

/// What an item reads, if it reads anything.
fn consumed(item: &Item) -> Option<Type> {
    match item {
        Item::Literal(terminal) => Some(Type::One(Symbol::Terminal(*terminal))),
        Item::Child(child) => Some(*child),
        _ => None,
    }
}

/// Everything that `items` read or look for, in order.
fn mentioned(items: &[Item]) -> Vec<Type> {
    budget::spend(budget::LOOKUP * items.len());
    let of = |item: &Item| match item {
        Item::Attractor(Attractor::Sequence(inner)) => mentioned(inner),
        Item::Attractor(Attractor::Bounded(id, _)) => vec![Type::One(Symbol::Nonterminal(*id))],
        _ => Vec::from_iter(consumed(item)),
    };
    items.iter().flat_map(of).collect()
}

//! Warns of what is legal in a language, but hardly what its author meant.
//!
//! The warnings are `suspicious` notation, `unused` names, `shadowed` texts (which `random_texts` also
//! finds, by chance), `dead` productions, and extensions that change the programs of their base
//! (`takes_over`). The other modules serve the last two.

mod allowed;
mod blame;
mod dead;
mod disjoint;
mod guards;
mod network;
mod probes;
mod random_texts;
mod readings;
mod rivals;
mod shadowed;
mod substring;
mod suspects;
mod suspicious;
mod takes_over;
mod unused;

use metafront_specificity::{Grammar, Item, ProductionId, Type, budget};

pub use self::dead::dead_productions;
pub use self::random_texts::{RandomTexts, random_texts};
pub use self::shadowed::shadowed;
pub use self::suspects::take_over_suspects;
pub use self::suspicious::suspicious_notation;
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
    let own = Item::nonterminal(grammar[production].nonterminal);
    heeded(grammar, production).first().is_some_and(|(_, first)| **first == own)
}

/// Everything that `items` read or look for, in order.
fn mentioned(items: &[Item]) -> Vec<Type> {
    budget::spend(budget::LOOKUP * items.len());
    items.iter().flat_map(Item::mentioned).collect()
}

//! Finds productions that no parse can use, because a rival always wins or an attractor always
//! fails. Each warning rests on a proof, so some dead productions are missed, but no live one is
//! reported.

use std::cell::LazyCell;

use metafront_specificity::{
    Grammar, Item, ItemPlace, NodeKind, Parser, ProductionId, Symbol, Type, budget,
};
use rustc_hash::FxHashMap;

use super::disjoint::Prover;
use super::network::Network;
use super::rivals::{Rivals, Taker};
use super::{heeded, is_tail, mentioned};
use crate::diagnostic::{Code, Diagnostic};
use crate::language::Language;
use crate::limits::Limits;
use crate::load::ModuleId;
use crate::sample::Samples;

/// A `dead-production` for each production of `modules` that can never win or never be reached.
pub fn dead_productions(
    language: &Language,
    modules: &[ModuleId],
    limits: Limits,
) -> Vec<Diagnostic> {
    let (grammar, Some(start)) = (language.grammar(), language.start()) else { return Vec::new() };
    let (samples, mut parser) =
        (LazyCell::new(|| Samples::new(grammar)), Parser::new(language.tables()));
    let contexts = LazyCell::new(|| samples.shortest_contexts(start));
    // A production that wins its own shortest text lives, whatever a proof has overlooked.
    let mut wins = |id: ProductionId| {
        let context = contexts[grammar[id].nonterminal.index()].as_ref()?;
        let text = samples.join(&context.around(&samples.production(id)?));
        let tree = parser.parse(&text, start).ok()?.into_tree();
        let mut nodes = vec![tree.root()];
        let mut nodes =
            std::iter::from_fn(|| nodes.pop().inspect(|it| nodes.extend(it.children())));
        Some(nodes.any(|node| node.kind() == NodeKind::Production(id)))
    };
    let mut prover = Prover::new(grammar, Network::new(grammar, start), limits.engine());
    let (mut rivals, users) = (Rivals::new(grammar), users(grammar));
    let warn = |id| {
        (outranked(language, &mut rivals, id))
            .or_else(|| contradicted(language, &mut prover, id))
            .or_else(|| shut_out(language, &mut prover, &users, id))
            .filter(|_| wins(id) != Some(true))
    };
    let own = grammar.productions().filter(|&id| modules.contains(&language.label_site(id).module));
    own.filter_map(warn).collect()
}

/// For each symbol, the productions that read it or look for it.
type Users = FxHashMap<Symbol, Vec<ProductionId>>;

fn users(grammar: &Grammar) -> Users {
    let mut users = Users::default();
    for production in grammar.productions() {
        for used in mentioned(&grammar[production].items) {
            let known = users.entry(used.symbol()).or_default();
            known.extend((known.last() != Some(&production)).then_some(production));
        }
    }
    users
}

fn dead(language: &Language, id: ProductionId, fate: &str) -> Diagnostic {
    Diagnostic::new(Code::DeadProduction, format!("`{}` {fate}", language.production_name(id)))
        .at(language.location(language.production_site(id)), "")
}

/// Warns if, in some round, every token that the production could read goes to another candidate.
fn outranked(language: &Language, rivals: &mut Rivals, id: ProductionId) -> Option<Diagnostic> {
    rivals.contests(id).into_iter().find_map(|(own, takers)| {
        let (mut left, mut winners) = (own.as_ref().clone(), Vec::new());
        for Taker { place, taken, is_attractor } in takers {
            budget::spend(budget::LOOKUP + taken.len());
            let wins = is_attractor || taken.len() < own.len() && taken.is_subset(&own);
            if wins && taken.iter().filter(|&it| left.remove(it)).count() > 0 {
                let why = if is_attractor {
                    "this attractor comes first"
                } else {
                    "this is more specific"
                };
                winners.push((place, why));
            }
        }
        left.is_empty().then(|| {
            let warning = dead(language, id, "can never win")
                .note("every token that it could go on with is taken by another production");
            winners.into_iter().fold(warning, |warning, (place, why)| {
                warning.also(language.location(language.item_site(place)), why)
            })
        })
    })
}

/// Warns if one of the production's own attractors rules out the items after it.
fn contradicted(language: &Language, prover: &mut Prover, id: ProductionId) -> Option<Diagnostic> {
    let grammar = language.grammar();
    let (items, mode) = (&grammar[id].items, grammar[grammar[id].nonterminal].mode);
    let item = (0..items.len()).find(|&it| prover.excludes(&items[it], &items[it + 1..], mode))?;
    let at = language.location(language.item_site(ItemPlace { production: id, item }));
    Some(dead(language, id, "can never win").also(at, "this fails on all that the rest can read"))
}

/// Warns if each use of the production's nonterminal stands behind an attractor that rules it out.
fn shut_out(
    language: &Language,
    prover: &mut Prover,
    users: &Users,
    id: ProductionId,
) -> Option<Diagnostic> {
    let grammar = language.grammar();
    let nonterminal = grammar[id].nonterminal;
    let (symbol, mode) = (Symbol::Nonterminal(nonterminal), grammar[nonterminal].mode);
    if language.start() == Some(nonterminal) || is_tail(grammar, id) {
        return None;
    }
    let mut guards = Vec::new();
    for &user in users.get(&symbol)?.iter().filter(|&&user| user != id) {
        let items = heeded(grammar, user);
        let is_own_tail = grammar[user].nonterminal == nonterminal && is_tail(grammar, user);
        for (index, &(_, item)) in items.iter().enumerate().skip(usize::from(is_own_tail)) {
            if mentioned(std::slice::from_ref(item)).iter().any(|it| it.symbol() == symbol) {
                let is_plain = *item == Item::Child(Type::One(symbol));
                (is_plain && grammar[grammar[user].nonterminal].mode == mode).then_some(())?;
                let guard = items[index.checked_sub(1)?];
                prover.excludes(guard.1, &grammar[id].items, mode).then_some(())?;
                guards.push(ItemPlace { production: user, item: guard.0 });
            }
        }
    }
    guards.first()?;
    let mut warning = dead(language, id, "is never reached").note(format!(
        "extend what the attractor looks for, or add the production to a nonterminal above `{}`",
        grammar[nonterminal].name
    ));
    for guard in guards {
        let at = language.location(language.item_site(guard));
        warning = warning.also(at, "this attractor fails on it");
    }
    Some(warning)
}

//! Finds productions that no parse can use, because a rival always wins or an attractor always
//! fails. Each warning rests on a proof, so some dead productions are missed, but no live one is
//! reported.

use std::collections::BTreeSet;

use metafront_specificity::{
    Attractor, Grammar, Item, ItemPlace, NodeKind, Parser, ProductionId, Repetition, Symbol,
    TerminalId, Type, budget,
};

use super::disjoint::Prover;
use super::network::Network;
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
    let (samples, mut parser) = (Samples::new(grammar), Parser::new(language.tables()));
    let contexts = samples.shortest_contexts(start);
    // Most productions win their own shortest text, which spares the proofs.
    let mut wins = |id: ProductionId| {
        let context = contexts[grammar[id].nonterminal.index()].as_ref()?;
        let text = samples.join(&context.around(&samples.production(id)?));
        let tree = parser.parse(&text, start).ok()?.into_tree();
        let mut nodes = vec![tree.root()];
        let mut nodes =
            std::iter::from_fn(|| nodes.pop().inspect(|it| nodes.extend(it.children())));
        Some(nodes.any(|node| node.kind() == NodeKind::Production(id)))
    };
    let suspects = (grammar.productions())
        .filter(|&id| modules.contains(&language.label_site(id).module) && wins(id) != Some(true));
    let mut prover = Prover::new(grammar, Network::new(grammar, start), limits.engine());
    let warn = |id| {
        (outranked(language, id))
            .or_else(|| contradicted(language, &mut prover, id))
            .or_else(|| shut_out(language, &mut prover, id))
    };
    suspects.filter_map(warn).collect()
}

fn dead(language: &Language, id: ProductionId, fate: &str) -> Diagnostic {
    Diagnostic::new(Code::DeadProduction, format!("`{}` {fate}", language.production_name(id)))
        .at(language.location(language.production_site(id)), "")
}

/// Warns if, in some round, every token that the production could read goes to another candidate.
fn outranked(language: &Language, id: ProductionId) -> Option<Diagnostic> {
    let grammar = language.grammar();
    let items = heeded(grammar, id);
    (usize::from(is_tail(grammar, id))..items.len()).find_map(|round| {
        let own = plain_head_set(grammar, items[round].1)?;
        let mut left = own.clone();
        let mut warning = dead(language, id, "can never win")
            .note("every token that it could go on with is taken by another production");
        for &rival in &grammar[grammar[id].nonterminal].productions {
            let theirs = heeded(grammar, rival);
            let Some(&(item, next)) = theirs.get(round) else { continue };
            let meets = (0..round).all(|index| theirs[index].1 == items[index].1);
            if !meets || is_tail(grammar, rival) != is_tail(grammar, id) {
                continue;
            }
            let (taken, why) = match next {
                Item::Attractor(Attractor::Sequence(ahead)) => match ahead[..] {
                    [ref only]
                        if matches!(only.consumed(), Some(Type::One(Symbol::Terminal(_)))) =>
                    {
                        (plain_head_set(grammar, only), "this attractor comes first")
                    }
                    _ => continue,
                },
                _ => {
                    let is_inside = |it: &BTreeSet<_>| it.is_subset(&own) && *it != own;
                    (plain_head_set(grammar, next).filter(is_inside), "this is more specific")
                }
            };
            if let Some(taken) = taken.filter(|taken| !taken.is_disjoint(&left)) {
                left.retain(|terminal| !taken.contains(terminal));
                let site = language.item_site(ItemPlace { production: rival, item });
                warning = warning.also(language.location(site), why);
            }
        }
        left.is_empty().then_some(warning)
    })
}

/// The head-set of an item, if it starts with a token for sure, and with no attractor.
fn plain_head_set(grammar: &Grammar, item: &Item) -> Option<BTreeSet<TerminalId>> {
    let (mut heads, mut seen, mut waiting) = (BTreeSet::new(), BTreeSet::new(), vec![item]);
    while let Some(item) = waiting.pop() {
        budget::spend(budget::LOOKUP);
        match item.consumed()? {
            Type::List(list) if list.repetition != Repetition::Plus => return None,
            type_ => match type_.symbol() {
                Symbol::Terminal(terminal) => heads.extend([terminal]),
                Symbol::Nonterminal(id) if seen.insert(id) => {
                    for &production in &grammar[id].productions {
                        waiting.push(heeded(grammar, production).first()?.1);
                    }
                }
                Symbol::Nonterminal(_) => {}
            },
        }
    }
    Some(heads)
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
fn shut_out(language: &Language, prover: &mut Prover, id: ProductionId) -> Option<Diagnostic> {
    let grammar = language.grammar();
    let nonterminal = grammar[id].nonterminal;
    let (symbol, mode) = (Symbol::Nonterminal(nonterminal), grammar[nonterminal].mode);
    if language.start() == Some(nonterminal) || is_tail(grammar, id) {
        return None;
    }
    let mut guards = Vec::new();
    for user in grammar.productions().filter(|&user| user != id) {
        let items = heeded(grammar, user);
        let is_own_tail = grammar[user].nonterminal == nonterminal && is_tail(grammar, user);
        for (index, &(_, item)) in items.iter().enumerate().skip(usize::from(is_own_tail)) {
            if mentioned(std::slice::from_ref(item)).iter().any(|it| it.symbol() == symbol) {
                let is_plain = *item == Item::Child(Type::One(symbol));
                (is_plain && grammar[grammar[user].nonterminal].mode == mode).then_some(())?;
                guards.push((user, items[index.checked_sub(1)?]));
            }
        }
    }
    guards.first()?;
    let mut warning = dead(language, id, "is never reached").note(format!(
        "extend what the attractor looks for, or add the production to a nonterminal above `{}`",
        grammar[nonterminal].name
    ));
    for (production, (item, guard)) in guards {
        prover.excludes(guard, &grammar[id].items, mode).then_some(())?;
        let at = language.location(language.item_site(ItemPlace { production, item }));
        warning = warning.also(at, "this attractor fails on it");
    }
    Some(warning)
}

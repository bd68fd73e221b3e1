//! Finds the *culprit* of a problem that shows in a base: the production of another module without
//! which the base would not have it.
//!
//! `Literal[hex] --> <Hex> ;` makes Java's own `Primary[literal]` tie with its `Primary[name]`. The
//! message has to start at that new production, since it is the one that can be changed. The other
//! modules' productions are left out from the last backwards, by bisection, until the problem goes.

use std::collections::BTreeSet;

use metafront_specificity::{
    Grammar, Item, ItemPlace, Problem, ProductionId, Repetition, Symbol, TerminalId, Type, budget,
};

use super::Explainer;
use crate::diagnostic::Diagnostic;
use crate::names::Scope;

impl Explainer<'_> {
    /// Lets `error` start at the culprit of `problem`, if it has one that is not bundled.
    pub(super) fn at_culprit(&self, error: Diagnostic, problem: &Problem) -> Diagnostic {
        let found = self.budget.borrow_mut().run(|| self.culprit(problem));
        match found.ok().flatten().filter(|&it| !self.whole(it).source.is_bundled()) {
            Some(culprit) => {
                error.starting_at(self.whole(culprit), "this production brings that about")
            }
            None => error,
        }
    }

    fn culprit(&self, problem: &Problem) -> Option<ProductionId> {
        let grammar = self.ties.grammar;
        let module = |production| self.ties.sites.production(production).whole.module;
        let homes: BTreeSet<_> = shown_at(problem).into_iter().map(module).collect();
        let is_foreign = |&production: &ProductionId| {
            budget::spend(homes.len());
            homes.iter().all(|&home| !self.ties.names.sees(Scope::Inside(home), module(production)))
        };
        let mut suspects: Vec<_> = grammar.productions().filter(is_foreign).collect();
        suspects.sort_by_key(|&it| !self.whole(it).source.is_bundled());
        let remains = |kept: usize| Pruned::new(grammar, &suspects[kept..]).has(problem);
        if suspects.is_empty() || remains(0) || !remains(suspects.len()) {
            return None;
        }
        let (mut without, mut with) = (0, suspects.len());
        while with - without > 1 {
            let middle = without.midpoint(with);
            *(if remains(middle) { &mut with } else { &mut without }) = middle;
        }
        Some(suspects[without])
    }
}

/// The productions in which `problem` shows.
fn shown_at(problem: &Problem) -> Vec<ProductionId> {
    let places = match problem {
        Problem::Clash { places, .. }
        | Problem::TerminalOverlap { places, .. }
        | Problem::AttractorOverlap { places, .. } => &places[..],
        Problem::LeftRecursion { cycle } => cycle,
        Problem::EmptyElement { place } => std::slice::from_ref(place),
        Problem::EmptyTail { production } => return vec![*production],
        _ => &[],
    };
    places.iter().map(|place| place.production).collect()
}

/// A grammar without some of its productions, read as a context-free one.
struct Pruned<'g> {
    grammar: &'g Grammar,
    /// By the index of a production.
    is_kept: Vec<bool>,
    /// By the index of a nonterminal.
    is_nullable: Vec<bool>,
}

impl<'g> Pruned<'g> {
    fn new(grammar: &'g Grammar, left_out: &[ProductionId]) -> Self {
        let mut is_kept = vec![true; grammar.productions().len()];
        left_out.iter().for_each(|production| is_kept[production.index()] = false);
        let is_nullable = vec![false; grammar.nonterminals().len()];
        let mut pruned = Self { grammar, is_kept, is_nullable };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            budget::spend(2 * pruned.is_kept.len());
            for production in grammar.productions() {
                let owner = grammar[production].nonterminal.index();
                if pruned.is_kept[production.index()]
                    && !pruned.is_nullable[owner]
                    && pruned.can_be_empty(&grammar[production].items)
                {
                    (pruned.is_nullable[owner], changed) = (true, true);
                }
            }
        }
        pruned
    }

    /// Whether what `problem` rests on is still so.
    fn has(&self, problem: &Problem) -> bool {
        let items = |place: &ItemPlace| &self.grammar[place.production].items;
        let rest = |place: &ItemPlace| items(place).get(place.item..).unwrap_or_default();
        match problem {
            Problem::Clash { places, terminal: None } => {
                places.iter().all(|place| self.can_be_empty(rest(place)))
            }
            Problem::Clash { places, terminal: Some(terminal) } => {
                let [one, other] = places.each_ref().map(|place| self.first(rest(place)));
                let is_ranked = one.is_subset(&other) != other.is_subset(&one);
                one.contains(terminal) && other.contains(terminal) && !is_ranked
            }
            Problem::TerminalOverlap { places, terminals, .. } => (places.iter().zip(terminals))
                .all(|(place, terminal)| self.first(rest(place)).contains(terminal)),
            Problem::AttractorOverlap { places, tokens } => places.iter().all(|place| {
                let mentioned = |items: &[Item]| items.iter().flat_map(Item::mentioned).collect();
                let reached = self.terminals(rest(place), mentioned);
                tokens.iter().all(|token| reached.contains(token))
                    && tokens.first().is_none_or(|it| self.first(rest(place)).contains(it))
            }),
            Problem::LeftRecursion { cycle } => {
                cycle.iter().all(|place| self.can_be_empty(&items(place)[..place.item]))
            }
            Problem::EmptyElement { place } => (rest(place).iter().take(1))
                .flat_map(Item::mentioned)
                .any(|it| matches!(it, Type::List(_)) && self.derives_nothing(it.symbol())),
            Problem::EmptyTail { production } => {
                self.grammar[*production].consumed().skip(1).all(|it| self.is_skippable(it))
            }
            _ => true,
        }
    }

    fn derives_nothing(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(it) if self.is_nullable[it.index()])
    }

    fn is_skippable(&self, child: Type) -> bool {
        matches!(child, Type::List(list) if list.repetition != Repetition::Plus)
            || self.derives_nothing(child.symbol())
    }

    fn can_be_empty(&self, items: &[Item]) -> bool {
        items.iter().filter_map(Item::consumed).all(|child| self.is_skippable(child))
    }

    /// The terminals that `items` can start with: their FIRST set.
    fn first(&self, items: &[Item]) -> BTreeSet<TerminalId> {
        self.terminals(items, |items| {
            let consumed = items.iter().filter_map(Item::consumed);
            let skippable = consumed.clone().take_while(|&it| self.is_skippable(it)).count();
            consumed.take(skippable + 1).collect()
        })
    }

    /// The terminals that are reached from `items` through the parts that `select` takes of them.
    fn terminals(
        &self,
        items: &[Item],
        select: impl Fn(&[Item]) -> Vec<Type>,
    ) -> BTreeSet<TerminalId> {
        let (mut waiting, mut found) = (select(items), BTreeSet::new());
        let mut is_entered = vec![false; self.is_nullable.len()];
        while let Some(part) = waiting.pop() {
            budget::spend(budget::LOOKUP);
            match part.symbol() {
                Symbol::Terminal(terminal) => _ = found.insert(terminal),
                Symbol::Nonterminal(it) if std::mem::replace(&mut is_entered[it.index()], true) => {
                }
                Symbol::Nonterminal(it) => {
                    let kept =
                        self.grammar[it].productions.iter().filter(|it| self.is_kept[it.index()]);
                    waiting.extend(kept.flat_map(|&it| select(&self.grammar[it].items)));
                }
            }
        }
        found
    }
}

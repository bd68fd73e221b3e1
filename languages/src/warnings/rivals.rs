//! Indexes the productions that can take a round from each other, so that `dead` compares a
//! production with those alone, however many its nonterminal has.

use std::collections::BTreeSet;
use std::rc::Rc;

use metafront_specificity::{
    Attractor, Grammar, Item, ItemPlace, ProductionId, Repetition, Symbol, TerminalId, Type, budget,
};
use rustc_hash::FxHashMap;

use super::{heeded, is_tail};

pub(super) type Terminals = Rc<BTreeSet<TerminalId>>;

/// What the productions of one round have next: each item once, where it is first written.
#[derive(Default)]
pub(super) struct Round<'g> {
    items: Vec<(ItemPlace, &'g Item)>,
    /// For each terminal, the items that may take it, by their index.
    takers: Option<FxHashMap<TerminalId, Vec<usize>>>,
}

/// An item that wins some tokens of a round.
pub(super) struct Taker {
    pub(super) place: ItemPlace,
    pub(super) taken: Terminals,
    /// An attractor wins them in any case, and another item if it is more specific.
    pub(super) is_attractor: bool,
}

pub(super) struct Rivals<'g> {
    grammar: &'g Grammar,
    rounds: Vec<Round<'g>>,
    /// For each production, the rounds that it is in, each with its item there.
    paths: Vec<Vec<(usize, &'g Item)>>,
    head_sets: FxHashMap<&'g Item, Option<Terminals>>,
}

impl<'g> Rivals<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Self {
        // Each nonterminal has a first round, and one for its tails.
        let mut rounds = Vec::new();
        rounds.resize_with(2 * grammar.nonterminals().len(), Round::default);
        let (mut after, mut paths) = (FxHashMap::default(), Vec::new());
        for production in grammar.productions() {
            let tail = usize::from(is_tail(grammar, production));
            let (mut round, mut path) =
                (2 * grammar[production].nonterminal.index() + tail, Vec::new());
            for (index, item) in heeded(grammar, production).into_iter().skip(tail) {
                budget::keep(2 * size_of::<Round>());
                path.push((round, item));
                round = *after.entry((round, item)).or_insert_with(|| {
                    rounds[round].items.push((ItemPlace { production, item: index }, item));
                    rounds.push(Round::default());
                    rounds.len() - 1
                });
            }
            paths.push(path);
        }
        Self { grammar, rounds, paths, head_sets: FxHashMap::default() }
    }

    /// For each round in which `production` has a rival: its own tokens, and who may take them.
    pub(super) fn contests(&mut self, production: ProductionId) -> Vec<(Terminals, Vec<Taker>)> {
        let mut path = self.paths[production.index()].clone();
        path.retain(|&(round, _)| self.rounds[round].items.len() > 1);
        let contest = |(round, item)| {
            let own = self.head_set(item)?;
            let takers = self.takers(round);
            let found: BTreeSet<usize> =
                (own.iter().filter_map(|it| takers.get(it)).flatten().copied())
                    .inspect(|_| budget::spend(budget::LOOKUP))
                    .collect();
            Some((own, found.into_iter().filter_map(|it| self.taker(round, it)).collect()))
        };
        path.into_iter().filter_map(contest).collect()
    }

    fn takers(&mut self, round: usize) -> &FxHashMap<TerminalId, Vec<usize>> {
        let takers = self.rounds[round].takers.take().unwrap_or_else(|| {
            let mut takers = FxHashMap::<_, Vec<_>>::default();
            for index in 0..self.rounds[round].items.len() {
                let Some(taker) = self.taker(round, index) else { continue };
                budget::keep(taker.taken.len() * 8 * size_of::<usize>());
                taker.taken.iter().for_each(|&it| takers.entry(it).or_default().push(index));
            }
            takers
        });
        self.rounds[round].takers.insert(takers)
    }

    fn taker(&mut self, round: usize, index: usize) -> Option<Taker> {
        let (place, item) = self.rounds[round].items[index];
        let (item, is_attractor) = match item {
            Item::Attractor(Attractor::Sequence(ahead)) => match &ahead[..] {
                [only] if matches!(only.consumed(), Some(Type::One(Symbol::Terminal(_)))) => {
                    (only, true)
                }
                _ => return None,
            },
            _ => (item, false),
        };
        Some(Taker { place, taken: self.head_set(item)?, is_attractor })
    }

    fn head_set(&mut self, item: &'g Item) -> Option<Terminals> {
        let find = || plain_head_set(self.grammar, item).map(Rc::new);
        self.head_sets.entry(item).or_insert_with(find).clone()
    }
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
    budget::keep(2 * heads.len() * size_of::<TerminalId>());
    Some(heads)
}

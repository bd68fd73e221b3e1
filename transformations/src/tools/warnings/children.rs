//! Makes texts of a production in which one child is longer than its shortest text, for the search
//! for `may-regroup`.
//!
//! A child meets the text of a template only at its two ends. So of all the productions that it can
//! have, one is enough for each pair of a first token and a set of tokens that it could go on with.

use std::collections::{BTreeSet, VecDeque};
use std::rc::Rc;

use metafront_languages::sample::{Samples, Token};
use metafront_specificity::{
    Grammar, Item, NonterminalId, ProductionId, Repetition, Symbol, TerminalId, Type, budget,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// A text, and how one of the children in it could go on.
#[derive(Clone)]
pub(super) struct Variant {
    pub(super) tokens: Vec<Token>,
    /// The production of that child, if it is one node.
    pub(super) child: Option<ProductionId>,
    /// The tokens that this child would take if they came next, as an `if` takes an `else`.
    pub(super) absorbs: BTreeSet<TerminalId>,
}

pub(super) struct LongerChildren<'a> {
    grammar: &'a Grammar,
    samples: &'a Samples<'a>,
    /// The productions that rules tell apart, so that no other can stand in for one.
    distinct: FxHashSet<ProductionId>,
    known: FxHashMap<NonterminalId, Rc<[Variant]>>,
}

impl<'a> LongerChildren<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        samples: &'a Samples<'a>,
        distinct: FxHashSet<ProductionId>,
    ) -> Self {
        Self { grammar, samples, distinct, known: FxHashMap::default() }
    }

    /// The texts of `production` in which the item with this `index` varies.
    pub(super) fn at(&mut self, production: ProductionId, index: usize) -> Option<Vec<Variant>> {
        let (items, mode) = (&self.grammar[production].items, self.samples.mode(production));
        let Item::Child(child) = items[index] else { return None };
        let before = self.samples.items(&items[..index], mode)?;
        let after = self.samples.items(&items[index + 1..], mode)?;
        let shortest = self.samples.symbol(child.symbol(), mode)?;
        let plain = |tokens| Variant { tokens, child: None, absorbs: BTreeSet::new() };
        let mut texts = match child.symbol() {
            Symbol::Nonterminal(nonterminal) => self.variants(nonterminal).to_vec(),
            Symbol::Terminal(_) => vec![plain(shortest.clone())],
        };
        if let Type::List(list) = child
            && list.repetition != Repetition::Optional
        {
            let separator = list.separator.and_then(|it| self.samples.token(it, mode));
            texts.push(plain([&shortest[..], separator.as_slice(), &shortest].concat()));
        }
        let tried = self.samples.items(&items[index..=index], mode)?;
        texts.retain(|it| it.tokens != tried);
        for text in &mut texts {
            text.tokens = [&before[..], &text.tokens, &after].concat();
        }
        Some(texts)
    }

    /// Shortest texts of the productions of `nonterminal`, and of those that it only leads on to.
    fn variants(&mut self, nonterminal: NonterminalId) -> Rc<[Variant]> {
        if let Some(known) = self.known.get(&nonterminal) {
            return known.clone();
        }
        let (mut variants, mut ends) = (Vec::new(), FxHashSet::default());
        let mut waiting = VecDeque::from([nonterminal]);
        let mut seen = FxHashSet::from_iter([nonterminal]);
        while let Some(next) = waiting.pop_front() {
            for &production in &self.grammar[next].productions {
                let parts: Vec<_> = self.grammar[production].consumed().collect();
                if let [Type::One(Symbol::Nonterminal(inner))] = parts[..] {
                    waiting.extend(seen.insert(inner).then_some(inner));
                } else if let Some(tokens) = self.samples.production(production) {
                    let absorbs = self.absorbed(next, &parts);
                    let first = tokens.first().map(|token| token.terminal);
                    if ends.insert((first, absorbs.clone())) || self.distinct.contains(&production)
                    {
                        variants.push(Variant { tokens, child: Some(production), absorbs });
                    }
                }
            }
        }
        self.known.entry(nonterminal).or_insert(variants.into()).clone()
    }

    /// How a production of `owner` with these `parts` can go on: by a list at its end, or as a
    /// longer production that starts like it.
    fn absorbed(&self, owner: NonterminalId, parts: &[Type]) -> BTreeSet<TerminalId> {
        let rivals = &self.grammar[owner].productions;
        budget::spend(budget::LOOKUP * rivals.len());
        let longer = rivals.iter().filter_map(|&rival| {
            let mut rival = self.grammar[rival].consumed();
            rival.by_ref().take(parts.len()).eq(parts.iter().copied()).then(|| rival.next())?
        });
        let lists = parts.iter().rev().take_while(|it| matches!(it, Type::List(_)));
        (longer.chain(lists.copied()))
            .flat_map(|next| self.grammar.opening_terminals(next.symbol()))
            .collect()
    }
}

//! Finds out whether both sides of a choice derive one text. If so, a cure that favours one side gives
//! another tree than a cure that favours the other, and only the author can say which is meant.
//!
//! Ambiguity is undecidable, so this is a bounded search through pairs of leftmost derivations, the
//! shortest first. It can miss a long text, but what it finds is real.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use metafront_specificity::{
    Item, ItemPlace, List, ModeId, Repetition, Symbol, TerminalId, Type, budget,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Ties;

const MOST_PAIRS: usize = 4000;

/// What a side has yet to derive (a sentential form), with the next part last.
type Form = Vec<Type>;

impl Ties<'_> {
    /// Whether some text is derived by both productions, from these places to their ends.
    pub(crate) fn is_ambiguous(&self, places: [ItemPlace; 2]) -> bool {
        let mode = self.samples.mode(places[0].production);
        let mut lengths = FxHashMap::default();
        let mut length =
            |part: Type| *lengths.entry(part).or_insert_with(|| self.length(part, mode));
        let mut pairs = vec![places.map(|place| form(self.rest(place)))];
        let mut seen = FxHashSet::default();
        // Of pairs with equally short texts, the newest goes first, so that one derivation is finished.
        let mut pending = BinaryHeap::from([(Reverse(0), 0, 0)]);
        while let Some((_, index, read)) = pending.pop().filter(|_| pairs.len() < MOST_PAIRS) {
            if pairs[index].iter().all(Vec::is_empty) {
                return true;
            }
            for (pair, shared) in self.steps(&pairs[index]) {
                budget::spend(budget::LOOKUP * (2 + pair[0].len() + pair[1].len()));
                let mut total =
                    |parts: &[Type]| parts.iter().map(|&it| length(it)).sum::<Option<usize>>();
                if let (Some(one), Some(other), Some(shared)) =
                    (total(&pair[0]), total(&pair[1]), total(shared.as_slice()))
                    && seen.insert(pair.clone())
                {
                    pending.push((
                        Reverse(read + shared + one.max(other)),
                        pairs.len(),
                        read + shared,
                    ));
                    pairs.push(pair);
                }
            }
        }
        false
    }

    /// The pairs that are one step further, each with the part that both sides have read in that step.
    fn steps(&self, pair: &[Form; 2]) -> Vec<([Form; 2], Option<Type>)> {
        let next = pair.each_ref().map(|form| form.last().copied());
        let terminals = next.map(|part| match part {
            Some(Type::One(Symbol::Terminal(terminal))) => Some(terminal),
            _ => None,
        });
        let mut steps = Vec::new();
        let open = (0..2).find(|&side| next[side].is_some() && terminals[side].is_none());
        if let Some((side, part)) = open.and_then(|side| Some((side, next[side]?))) {
            for expansion in self.expansions(part) {
                let mut longer = pair.clone();
                longer[side].pop();
                longer[side].extend(expansion);
                steps.push((longer, None));
            }
        }
        if next[0] == next[1]
            || matches!(terminals, [Some(one), Some(other)] if self.meet(one, other))
        {
            steps.push((pair.each_ref().map(|form| form[..form.len() - 1].to_vec()), next[0]));
        }
        steps
    }

    fn expansions(&self, part: Type) -> Vec<Form> {
        match part {
            Type::One(Symbol::Terminal(_)) => Vec::new(),
            Type::One(Symbol::Nonterminal(id)) => self.grammar[id]
                .productions
                .iter()
                .map(|&it| form(&self.grammar[it].items))
                .collect(),
            Type::List(list) => {
                let element = Type::One(list.element);
                let mut forms = vec![vec![element]];
                if list.repetition != Repetition::Plus {
                    forms.push(Vec::new());
                }
                if list.repetition != Repetition::Optional {
                    let more = Type::List(List { repetition: Repetition::Plus, ..list });
                    let separator = list.separator.map(|it| Type::One(Symbol::Terminal(it)));
                    forms.push(
                        [Some(more), separator, Some(element)].into_iter().flatten().collect(),
                    );
                }
                forms
            }
        }
    }

    /// The fewest tokens of `part`, if it derives a text.
    fn length(&self, part: Type, mode: ModeId) -> Option<usize> {
        Some(self.samples.items(&[Item::Child(part)], mode)?.len())
    }

    fn meet(&self, one: TerminalId, other: TerminalId) -> bool {
        let [one, other] = [one, other].map(|id| &self.grammar[id].language);
        match (one.only_text(), other.only_text()) {
            (Some(text), _) => other.contains(&text),
            (_, Some(text)) => one.contains(&text),
            _ => one.intersection(other, self.limits.engine()).is_ok_and(|it| !it.is_empty()),
        }
    }
}

fn form(items: &[Item]) -> Form {
    items.iter().rev().filter_map(Item::consumed).collect()
}

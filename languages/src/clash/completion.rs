//! Finds the shortest text of some items that starts with given tokens, the *opening*.
//!
//! A chart, as in Earley's parser, keeps this polynomial where a search through derivations would
//! drown in precedence levels.

use metafront_specificity::{
    Grammar, Item, List, ModeId, Repetition, Symbol, TerminalId, Type, budget,
};

use crate::sample::{Samples, Token, weight};

/// For each number of opening tokens that can have been read, the fewest tokens after them.
/// Only the last entry, at which the opening is used up, can hold any.
type Reach = Vec<Option<Vec<Token>>>;

pub(super) struct Completions<'a> {
    grammar: &'a Grammar,
    samples: &'a Samples<'a>,
    opening: &'a [Token],
    /// For each nonterminal, its reach from each opening token.
    chart: Vec<Vec<Reach>>,
}

impl<'a> Completions<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        samples: &'a Samples<'a>,
        opening: &'a [Token],
    ) -> Self {
        let cells =
            (opening.len() + 1).saturating_pow(2).saturating_mul(grammar.nonterminals().len());
        budget::afford(cells.saturating_mul(size_of::<Option<Vec<Token>>>()));
        budget::spend(cells);
        let nowhere = vec![vec![None; opening.len() + 1]; opening.len()];
        let chart = vec![nowhere; grammar.nonterminals().len()];
        let mut this = Self { grammar, samples, opening, chart };
        for from in (0..opening.len()).rev() {
            let mut changed = true;
            while std::mem::take(&mut changed) {
                // Grammars are written from the top down, and reach spreads from the bottom up.
                for id in grammar.productions().collect::<Vec<_>>().into_iter().rev() {
                    let reach = this.items(&grammar[id].items, samples.mode(id), from);
                    changed |= merge(&mut this.chart[grammar[id].nonterminal.index()][from], reach);
                }
            }
        }
        this
    }

    /// The opening, and what `items` need after it.
    pub(super) fn of(&self, items: &[Item], mode: ModeId) -> Option<Vec<Token>> {
        let tail = self.items(items, mode, 0).pop()??;
        Some([self.opening, &tail].concat())
    }

    /// Whether some start of the opening is all of `items`.
    pub(super) fn is_whole_within(&self, items: &[Item], mode: ModeId) -> bool {
        self.items(items, mode, 0).iter().flatten().any(Vec::is_empty)
    }

    fn items(&self, items: &[Item], mode: ModeId, from: usize) -> Reach {
        let mut reach = vec![None; self.opening.len() + 1];
        reach[from] = Some(Vec::new());
        for consumed in items.iter().filter_map(Item::consumed) {
            reach = match consumed {
                Type::One(symbol) => self.step(&reach, symbol, mode),
                Type::List(list) => self.list(reach, list, mode),
            };
            if reach.iter().all(Option::is_none) {
                break;
            }
        }
        reach
    }

    fn list(&self, before: Reach, list: List, mode: ModeId) -> Reach {
        let mut reach = self.step(&before, list.element, mode);
        let mut grown = list.repetition != Repetition::Optional;
        while grown {
            let separated = list.separator.map(|it| self.step(&reach, Symbol::Terminal(it), mode));
            let longer = self.step(separated.as_ref().unwrap_or(&reach), list.element, mode);
            grown = merge(&mut reach, longer);
        }
        if list.repetition != Repetition::Plus {
            merge(&mut reach, before);
        }
        reach
    }

    fn step(&self, before: &Reach, symbol: Symbol, mode: ModeId) -> Reach {
        let end = self.opening.len();
        budget::spend(budget::LOOKUP + end + before[end].as_deref().map_or(0, weight) / 8);
        let mut reach = vec![None; end + 1];
        if let Some(tail) = &before[end] {
            reach[end] = self.samples.symbol(symbol, mode).map(|more| [&tail[..], &more].concat());
        }
        for from in (0..end).filter(|&from| before[from].is_some()) {
            match symbol {
                Symbol::Terminal(it) if self.matches(it, from) => {
                    reach[from + 1] = Some(Vec::new())
                }
                Symbol::Terminal(_) => {}
                Symbol::Nonterminal(it) => {
                    _ = merge(&mut reach, self.chart[it.index()][from].clone())
                }
            }
        }
        reach
    }

    /// The first token is scanned by the round itself. Later ones may be scanned as either side likes.
    fn matches(&self, terminal: TerminalId, at: usize) -> bool {
        let token = &self.opening[at];
        terminal == token.terminal
            || at > 0 && self.grammar[terminal].language.contains(&token.text)
    }
}

/// Keeps the shorter of each two tails, and says whether `known` has changed.
fn merge(known: &mut Reach, found: Reach) -> bool {
    budget::spend(
        budget::LOOKUP
            + 2 * found.len()
            + found.iter().flatten().map(|it| weight(it) / 8).sum::<usize>(),
    );
    let mut changed = false;
    for (known, found) in known.iter_mut().zip(found) {
        if found
            .as_ref()
            .is_some_and(|it| known.as_ref().is_none_or(|known| it.len() < known.len()))
        {
            (*known, changed) = (found, true);
        }
    }
    changed
}

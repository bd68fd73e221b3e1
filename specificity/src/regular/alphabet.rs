//! Groups the characters that an automaton cannot tell apart into *symbols* (equivalence classes),
//! so that `\p{L}` costs one column of a table, and not thousands of UTF-8 states.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::budget;

const SURROGATES: std::ops::Range<u32> = 0xD800..0xE000;

/// How many characters there are.
pub(super) const SCALARS: u32 = char::MAX as u32 + 1 - (SURROGATES.end - SURROGATES.start);

/// Numbers the characters without a hole, so that a set has one spelling as ranges.
pub(super) fn scalar(character: char) -> u32 {
    let code = u32::from(character);
    if code < SURROGATES.start { code } else { code - (SURROGATES.end - SURROGATES.start) }
}

fn character(scalar: u32) -> char {
    let hole = if scalar < SURROGATES.start { 0 } else { SURROGATES.end - SURROGATES.start };
    char::from_u32(scalar + hole).expect("every scalar below SCALARS is a character")
}

/// A partition of the characters. Symbols are numbered by their least character, so equal
/// partitions are equal values.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Alphabet {
    /// Where each run of one symbol starts, from scalar 0 up.
    #[serde(with = "crate::packed::pairs")]
    runs: Vec<(u32, u32)>,
    /// The least scalar of each symbol.
    least: Vec<u32>,
}

impl Alphabet {
    /// Runs with equal keys get one symbol. Starts ascend from 0; of equal ones, the last counts.
    pub(super) fn from_runs(keyed: impl IntoIterator<Item = (u32, u64)>) -> Self {
        let mut alphabet = Self { runs: Vec::new(), least: Vec::new() };
        let mut symbols = FxHashMap::default();
        let mut keyed = keyed.into_iter().filter(|&(start, _)| start < SCALARS).peekable();
        while let Some((start, key)) = keyed.next() {
            if keyed.peek().is_some_and(|&(next, _)| next == start) {
                continue;
            }
            let symbol = *symbols.entry(key).or_insert_with(|| {
                alphabet.least.push(start);
                alphabet.least.len() as u32 - 1
            });
            if alphabet.runs.last().is_none_or(|&(_, last)| last != symbol) {
                alphabet.runs.push((start, symbol));
            }
        }
        alphabet
    }

    /// The coarsest alphabet that tells apart whatever one of `parts` does.
    pub(crate) fn common<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut parts: Vec<_> = parts.into_iter().collect();
        // The many small ones meet each other before they meet the few large ones.
        parts.sort_by_key(|part| part.runs.len());
        parts.dedup();
        parts.into_iter().fold(Self::from_runs([(0, 0)]), |common, part| common.refine(part))
    }

    fn refine(&self, other: &Self) -> Self {
        budget::spend(4 * (self.runs.len() + other.runs.len()));
        let end = |runs: &[(u32, u32)]| runs.get(1).map_or(SCALARS, |&(start, _)| start);
        let (mut left, mut right) = (&self.runs[..], &other.runs[..]);
        Self::from_runs(std::iter::from_fn(|| {
            let (&(left_start, left_symbol), &(right_start, right_symbol)) =
                (left.first()?, right.first()?);
            let (left_end, right_end) = (end(left), end(right));
            left = &left[usize::from(left_end <= right_end)..];
            right = &right[usize::from(right_end <= left_end)..];
            let key = u64::from(left_symbol) << 32 | u64::from(right_symbol);
            Some((left_start.max(right_start), key))
        }))
    }

    /// Joins the symbols that have equal keys.
    pub(super) fn merge(&self, keys: &[u32]) -> Self {
        let keyed = self.runs.iter().map(|&(start, symbol)| (start, keys[symbol as usize].into()));
        Self::from_runs(keyed)
    }

    /// For each symbol, the symbol of `other` that holds its least character.
    pub(crate) fn project(&self, other: &Self) -> Vec<usize> {
        budget::spend(2 * self.len());
        self.least.iter().map(|&scalar| other.symbol_at(scalar)).collect()
    }

    pub(crate) fn len(&self) -> usize {
        self.least.len()
    }

    pub(crate) fn symbol(&self, character: char) -> usize {
        self.symbol_at(scalar(character))
    }

    fn symbol_at(&self, scalar: u32) -> usize {
        // Runs are never empty, which keeps the search for an ASCII character short.
        let candidates = &self.runs[..self.runs.len().min(scalar as usize + 1)];
        candidates[candidates.partition_point(|&(start, _)| start <= scalar) - 1].1 as usize
    }

    /// The symbols that hold a character beyond ASCII, some more than once.
    pub(crate) fn wide_symbols(&self) -> impl Iterator<Item = usize> {
        let first = self.runs.partition_point(|&(start, _)| start <= 0x80) - 1;
        self.runs[first..].iter().map(|&(_, symbol)| symbol as usize)
    }

    /// Each symbol with one of its characters, the most readable first.
    pub(crate) fn samples(&self) -> Vec<(usize, char)> {
        budget::spend(2 * (self.len() + 128));
        let readable = ('a'..='z').chain('A'..='Z').chain('1'..='9').chain('!'..='~').chain([' ']);
        let mut seen = vec![false; self.len()];
        readable
            .chain(self.least.iter().map(|&scalar| character(scalar)))
            .map(|character| (self.symbol(character), character))
            .filter(|&(symbol, _)| !std::mem::replace(&mut seen[symbol], true))
            .collect()
    }

    /// The character of a symbol that has just one.
    pub(super) fn only_character(&self, symbol: usize) -> Option<char> {
        let least = self.least[symbol];
        budget::spend(self.runs.len() / 2);
        let runs = self.runs.iter().filter(|&&(_, other)| other as usize == symbol).count();
        let alone = least + 1 == SCALARS || self.symbol_at(least + 1) != symbol;
        (runs == 1 && alone).then(|| character(least))
    }
}

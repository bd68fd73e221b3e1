//! Decides which of the user's code stays on its own lines, where rules reorder or repeat it.
//!
//! Only code that the output has in the input's order can keep its lines. Of all such choices this
//! takes the one with the most tokens (a heaviest increasing subsequence), so a moved condition
//! never costs a long body its lines. Short code that a rule takes apart is said to yield: it
//! counts only between choices that are otherwise as good.

use std::collections::BTreeMap;
use std::ops::Range;

use super::flatten::{Atom, Content};

/// The heaviest chain of atoms that ends at or before some token.
#[derive(Clone, Copy)]
struct Chain {
    weight: Weight,
    last: usize,
}

/// Atoms and tokens, counted together.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Weight {
    firm: usize,
    yielding: usize,
}

/// An atom that stands at some tokens of the input.
pub(super) struct Placed {
    tokens: Range<u32>,
    yields: bool,
}

impl Placed {
    pub(super) fn new(atom: &Atom) -> Option<Self> {
        let Range { start, end } = tokens(atom)?;
        Some(Self { tokens: start as u32..end as u32, yields: atom.yields })
    }

    pub(super) fn tokens(&self) -> Range<usize> {
        self.tokens.start as usize..self.tokens.end as usize
    }
}

/// For each atom, whether it stays at its place in the input.
pub(super) fn in_place(atoms: &[Placed]) -> Vec<bool> {
    let placed = || atoms.iter().map(Placed::tokens).enumerate();
    if placed().is_sorted_by(|(_, left), (_, right)| left.end <= right.start) {
        return vec![true; atoms.len()];
    }

    // By the token where they end. A chain that ends later is only kept if it is heavier.
    let mut chains = BTreeMap::<usize, Chain>::new();
    let best = |chains: &BTreeMap<_, _>, end| chains.range(..=end).next_back().map(|(_, &it)| it);
    let mut previous = vec![None; atoms.len()];
    for (index, tokens) in placed() {
        let extended: Option<Chain> = best(&chains, tokens.start);
        let mut weight = extended.map(|chain| chain.weight).unwrap_or_default();
        let count = if atoms[index].yields { &mut weight.yielding } else { &mut weight.firm };
        *count += 1 + tokens.len();
        if best(&chains, tokens.end).is_some_and(|rival| rival.weight >= weight) {
            continue;
        }
        previous[index] = extended.map(|chain| chain.last);
        while let Some((&end, later)) = chains.range(tokens.end..).next()
            && later.weight <= weight
        {
            chains.remove(&end);
        }
        chains.insert(tokens.end, Chain { weight, last: index });
    }

    let mut stays = vec![false; atoms.len()];
    let last = chains.last_key_value().map(|(_, chain)| chain.last);
    for index in std::iter::successors(last, |&index| previous[index]) {
        stays[index] = true;
    }
    stays
}

/// The tokens of the input that an atom stands at.
pub(super) fn tokens(atom: &Atom) -> Option<Range<usize>> {
    match atom.content {
        Content::Run(run) => Some(run.tokens()),
        Content::Anchor(token) => Some(token as usize..token as usize),
        Content::Text(_) => None,
    }
}

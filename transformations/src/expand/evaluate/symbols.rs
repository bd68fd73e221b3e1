//! Finds a token in a list that rules have built, as `error … if name in seen` asks.
//!
//! A symbol table that is threaded through a program has a version for each declaration, and each
//! version is searched. So the index of a list is a persistent trie: it shares all but a few nodes
//! with the indexes of the lists that it was made from.

use rustc_hash::FxHashMap;

use crate::emit::allowance::{footprint, footprint_of, heap_block};
use crate::expand::value::ValueId;

/// The tokens of a list, each with the earliest place at which it stands in the input.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Table(u32);

impl Table {
    pub(super) const EMPTY: Self = Self(0);
}

/// The number of a token's text. Its bits are its path in a trie, the lowest first.
#[derive(Clone, Copy, PartialEq)]
struct Symbol(u32);

impl Symbol {
    fn side(self, depth: u32) -> usize {
        (self.0 >> depth & 1) as usize
    }
}

#[derive(Clone, Copy)]
enum Trie {
    Empty,
    One { symbol: Symbol, place: u32 },
    Fork([Table; 2]),
}

pub(super) struct Symbols {
    numbers: FxHashMap<Box<str>, Symbol>,
    text_bytes: usize,
    tries: Vec<Trie>,
    /// The unions of two forks. Without them, joining two long lists would cost their length each time.
    unions: FxHashMap<(Table, Table), Table>,
    /// The table of each list that was searched, and of its parts.
    pub(super) tables: FxHashMap<ValueId, Table>,
}

impl Symbols {
    pub(super) fn new() -> Self {
        Self {
            numbers: FxHashMap::default(),
            text_bytes: 0,
            tries: vec![Trie::Empty],
            unions: FxHashMap::default(),
            tables: FxHashMap::default(),
        }
    }

    /// The memory that all tables hold.
    pub(super) fn bytes(&self) -> usize {
        footprint_of::<(Box<str>, Symbol)>(self.numbers.len())
            + self.text_bytes
            + footprint(&self.tries)
            + footprint_of::<[Table; 3]>(self.unions.len())
            + footprint_of::<(ValueId, Table)>(self.tables.len())
    }

    /// The table of one token.
    pub(super) fn single(&mut self, text: String, place: usize) -> Table {
        let next = Symbol(self.numbers.len() as u32);
        let symbol = *self.numbers.entry(text.into()).or_insert_with_key(|text| {
            self.text_bytes += heap_block(text.len());
            next
        });
        self.add(Trie::One { symbol, place: place as u32 })
    }

    pub(super) fn union(&mut self, left: Table, right: Table) -> Table {
        self.union_at(0, left, right)
    }

    /// The earliest place of the token `text`, if `table` has it.
    pub(super) fn place(&self, mut table: Table, text: &str) -> Option<usize> {
        let sought = *self.numbers.get(text)?;
        let mut depth = 0;
        loop {
            match self.trie(table) {
                Trie::Empty => return None,
                Trie::One { symbol, place } => return (symbol == sought).then_some(place as usize),
                Trie::Fork(sides) => (table, depth) = (sides[sought.side(depth)], depth + 1),
            }
        }
    }

    /// It recurses once for each bit of a symbol, at most.
    fn union_at(&mut self, depth: u32, left: Table, right: Table) -> Table {
        match (self.trie(left), self.trie(right)) {
            _ if left == right => left,
            (_, Trie::Empty) => left,
            (Trie::Empty, _) => right,
            (Trie::One { symbol, place }, Trie::One { symbol: other, place: rival })
                if symbol == other =>
            {
                if place <= rival {
                    left
                } else {
                    right
                }
            }
            (Trie::Fork(_), Trie::Fork(_)) => match self.unions.get(&(left, right)) {
                Some(&known) => known,
                None => {
                    let union = self.union_of_sides(depth, left, right);
                    self.unions.insert((left, right), union);
                    union
                }
            },
            _ => self.union_of_sides(depth, left, right),
        }
    }

    fn union_of_sides(&mut self, depth: u32, left: Table, right: Table) -> Table {
        let (lefts, rights) = (self.sides(left, depth), self.sides(right, depth));
        let sides = [0, 1].map(|side| self.union_at(depth + 1, lefts[side], rights[side]));
        match sides {
            _ if sides == lefts => left,
            _ if sides == rights => right,
            _ => self.add(Trie::Fork(sides)),
        }
    }

    fn sides(&self, table: Table, depth: u32) -> [Table; 2] {
        let mut sides = [Table::EMPTY; 2];
        match self.trie(table) {
            Trie::Empty => {}
            Trie::One { symbol, .. } => sides[symbol.side(depth)] = table,
            Trie::Fork(both) => sides = both,
        }
        sides
    }

    fn trie(&self, table: Table) -> Trie {
        self.tries[table.0 as usize]
    }

    fn add(&mut self, trie: Trie) -> Table {
        self.tries.push(trie);
        Table(self.tries.len() as u32 - 1)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn any_union_of_tables_agrees_with_a_plain_map() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut symbols = Symbols::new();
        let mut tables = vec![(Table::EMPTY, BTreeMap::new())];
        for _ in 0..2000 {
            let (name, place) = (random.u8(..200), random.usize(..1000));
            tables.push((symbols.single(name.to_string(), place), [(name, place)].into()));
            let [(left, mut plain), (right, more)] = [tables.len(), 4.min(tables.len())]
                .map(|latest| tables[tables.len() - 1 - random.usize(..latest)].clone());
            for (name, place) in more {
                plain.entry(name).and_modify(|first| *first = place.min(*first)).or_insert(place);
            }
            let union = symbols.union(left, right);
            for name in 0..200 {
                assert_eq!(symbols.place(union, &name.to_string()), plain.get(&name).copied());
            }
            tables.push((union, plain));
        }
    }
}

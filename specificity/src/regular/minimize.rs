//! Brings a DFA to the canonical form of its language: fewest states (Hopcroft's algorithm), fewest
//! symbols, and states numbered breadth first. Equal languages are then equal values.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::automaton::{Automaton, DEAD, DfaState};
use crate::budget;

impl Automaton {
    pub(super) fn canonical(&self) -> Self {
        let edges = self.transitions.iter().filter(|&&target| target != DEAD).count();
        budget::spend(3 * self.transitions.len() + 5 * budget::LOOKUP * self.labels.len());
        budget::afford((2 * self.bytes()).max(3 * edges * size_of::<(u32, DfaState)>()));
        let block_of = self.equivalent_states();
        let mut numbers = vec![None; self.labels.len()];
        let mut kept = Vec::new();
        let mut number = |state: DfaState, kept: &mut Vec<DfaState>| {
            *numbers[block_of[state as usize]].get_or_insert_with(|| {
                kept.push(state);
                kept.len() as DfaState - 1
            })
        };
        number(DEAD, &mut kept);
        let start = number(self.start, &mut kept);
        let mut columns = vec![Vec::new(); self.alphabet.len()];
        let mut done = 0;
        while let Some(&state) = kept.get(done) {
            for (column, &target) in columns.iter_mut().zip(self.row(state)) {
                column.push(number(target, &mut kept));
            }
            done += 1;
        }

        let mut first_alike = FxHashMap::default();
        let alike = (0..).zip(&columns).map(|(key, it)| *first_alike.entry(it).or_insert(key));
        let alphabet = self.alphabet.merge(&alike.collect::<Vec<_>>());
        let symbols = alphabet.project(&self.alphabet);
        let columns = &columns;
        let row = |state: usize| symbols.iter().map(move |&symbol| columns[symbol][state]);
        let transitions = (0..kept.len()).flat_map(row).collect();
        let labels = kept.iter().map(|&state| self.labels[state as usize]).collect();
        Self { alphabet, start, labels, transitions }
    }

    /// A number for each state, the same where the rest of their languages is.
    fn equivalent_states(&self) -> Vec<usize> {
        let mut incoming = vec![Vec::new(); self.labels.len()];
        for source in self.states() {
            for (symbol, &target) in (0u32..).zip(self.row(source)).filter(|(_, it)| **it != DEAD) {
                incoming[target as usize].push((symbol, source));
            }
        }

        // States that lead to no acceptance form block 0, which never splits and splits no other.
        let mut live: Vec<_> = self.states().map(|state| self.accepts_in(state)).collect();
        let mut found: Vec<_> = self.states().filter(|&state| live[state as usize]).collect();
        while let Some(state) = found.pop() {
            let sources = incoming[state as usize].iter().map(|&(_, source)| source);
            found.extend(sources.filter(|&it| !std::mem::replace(&mut live[it as usize], true)));
        }
        let mut partition = Partition::by(self.labels.len(), |it| (live[it], self.labels[it]));

        let mut splitters: Vec<_> = (1..partition.blocks.len()).collect();
        while let Some(splitter) = splitters.pop() {
            let members = &partition.states[partition.blocks[splitter].clone()];
            let mut edges: Vec<_> = members.iter().flat_map(|&it| &incoming[it]).copied().collect();
            budget::spend(3 * edges.len() + members.len());
            edges.sort_unstable_by_key(|&(symbol, _)| symbol);
            for same_symbol in edges.chunk_by(|left, right| left.0 == right.0) {
                let known = partition.blocks.len();
                partition.split(same_symbol.iter().map(|&(_, source)| source as usize));
                splitters.extend(known..partition.blocks.len());
            }
        }
        partition.block_of
    }
}

/// States in blocks, each block a range of `states`.
struct Partition {
    states: Vec<usize>,
    position: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Range<usize>>,
    /// During a split, how many states each block has moved to its front.
    marked: Vec<usize>,
}

impl Partition {
    fn by<K: Ord>(count: usize, key: impl Fn(usize) -> K) -> Self {
        let mut states: Vec<_> = (0..count).collect();
        states.sort_by_key(|&state| key(state));
        let (mut position, mut block_of) = (vec![0; count], vec![0; count]);
        let mut blocks = Vec::new();
        let mut end = 0;
        for block in states.chunk_by(|&left, &right| key(left) == key(right)) {
            for &state in block {
                (position[state], block_of[state]) = (end, blocks.len());
                end += 1;
            }
            blocks.push(end - block.len()..end);
        }
        Self { states, position, block_of, blocks, marked: vec![0; count] }
    }

    /// Parts `chosen` from the rest of their blocks. The smaller half becomes the new block.
    fn split(&mut self, chosen: impl Iterator<Item = usize>) {
        let mut touched = Vec::new();
        for state in chosen {
            let block = self.block_of[state];
            if self.marked[block] == 0 {
                touched.push(block);
            }
            let (from, to) = (self.position[state], self.blocks[block].start + self.marked[block]);
            self.states.swap(from, to);
            self.position[self.states[from]] = from;
            self.position[state] = to;
            self.marked[block] += 1;
        }
        for block in touched {
            let Range { start, end } = self.blocks[block];
            let middle = start + std::mem::take(&mut self.marked[block]);
            if middle == end {
                continue;
            }
            let mut halves = [start..middle, middle..end];
            halves.sort_by_key(|half| half.len());
            let [smaller, larger] = halves;
            for &state in &self.states[smaller.clone()] {
                self.block_of[state] = self.blocks.len();
            }
            self.blocks[block] = larger;
            self.blocks.push(smaller);
        }
    }
}

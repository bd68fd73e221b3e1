//! Stores the sparse table of shortcuts as a hash table with linear probing. Its rows lie over each
//! other, so that it stays in the processor's cache.

const FREE: u32 = u32::MAX;
const SLOTS_PER_CELL: usize = 3;

/// Rows have few cells each, so a cell's index modulo the capacity spreads them well enough.
pub(super) struct Cells<T> {
    /// Each is an index and its value.
    slots: Vec<(u32, T)>,
    /// In the order of arrival. Early cells are the most used, and so keep their own slot.
    all: Vec<(u32, T)>,
}

impl<T: Copy + Default> Cells<T> {
    pub(super) fn new() -> Self {
        Self { slots: vec![(FREE, T::default()); 1 << 10], all: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.all.len()
    }

    #[inline(always)]
    pub(super) fn get(&self, index: u32) -> Option<&T> {
        let mask = self.slots.len() - 1;
        let mut slot = index as usize & mask;
        loop {
            match &self.slots[slot] {
                (own, value) if *own == index => return Some(value),
                (FREE, _) => return None,
                _ => slot = (slot + 1) & mask,
            }
        }
    }

    /// Fills an empty cell.
    pub(super) fn set(&mut self, index: u32, value: T) {
        let mut placed = self.all.len();
        self.all.push((index, value));
        if self.all.len() * SLOTS_PER_CELL > self.slots.len() {
            (self.slots, placed) = (vec![(FREE, T::default()); self.slots.len() * 2], 0);
        }
        let mask = self.slots.len() - 1;
        for &cell in &self.all[placed..] {
            let mut slot = cell.0 as usize & mask;
            while self.slots[slot].0 != FREE {
                slot = (slot + 1) & mask;
            }
            self.slots[slot] = cell;
        }
    }
}

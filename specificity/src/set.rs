//! Provides the bit sets that hold terminals and head-sets. Their operations work a word at a time,
//! and charge the budget for it.

use bitvec::prelude::{BitSlice, BitVec, Lsb0};

use crate::budget;

/// Sets that are combined or compared must have been made with the same capacity.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Set(BitVec);

impl Clone for Set {
    fn clone(&self) -> Self {
        budget::spend(budget::LOOKUP);
        Self(BitVec::from_slice(self.words()))
    }
}

impl Set {
    /// Takes the memory for `count` sets from the budget.
    pub(crate) fn reserve(count: usize, capacity: usize) {
        budget::keep(count.saturating_mul(capacity / 8 + size_of::<Self>()));
    }

    pub(crate) fn with_capacity(capacity: usize) -> Self {
        budget::spend(budget::LOOKUP + capacity / 256);
        Self(BitVec::from_vec(vec![0; capacity.div_ceil(usize::BITS as usize)]))
    }

    pub(crate) fn of(capacity: usize, members: impl IntoIterator<Item = usize>) -> Self {
        let mut set = Self::with_capacity(capacity);
        members.into_iter().for_each(|member| set.insert(member));
        set
    }

    pub(crate) fn insert(&mut self, member: usize) {
        self.0.set(member, true);
    }

    pub(crate) fn contains(&self, member: usize) -> bool {
        self.0[member]
    }

    pub(crate) fn len(&self) -> usize {
        BitSlice::<_, Lsb0>::from_slice(self.words()).count_ones()
    }

    /// The members, ascending. On sets of the sizes in Java's grammar, bitvec's `iter_ones` takes
    /// twice as long as this for a few members, and six times as long for dozens.
    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> {
        self.words().iter().enumerate().flat_map(|(index, &word)| {
            let nonzero = |word: usize| (word != 0).then_some(word);
            std::iter::successors(nonzero(word), move |word| nonzero(word & (word - 1)))
                .inspect(|_| budget::spend(1))
                .map(move |word| index * usize::BITS as usize + word.trailing_zeros() as usize)
        })
    }

    /// Adds the members of `other`, and says whether any was new.
    pub(crate) fn include(&mut self, other: &Self) -> bool {
        let grows = !other.is_inside(self);
        self.combine(other, |own, other| own | other);
        grows
    }

    pub(crate) fn retain(&mut self, other: &Self) {
        self.combine(other, |own, other| own & other);
    }

    pub(crate) fn exclude(&mut self, other: &Self) {
        self.combine(other, |own, other| own & !other);
    }

    pub(crate) fn is_inside(&self, other: &Self) -> bool {
        self.words_with(other).all(|(own, other)| own & !other == 0)
    }

    pub(crate) fn meets(&self, other: &Self) -> bool {
        self.words_with(other).any(|(own, other)| own & other != 0)
    }

    /// The words of the set. This charges the budget for one pass over them.
    fn words(&self) -> &[usize] {
        let words = self.0.as_raw_slice();
        budget::spend(1 + words.len() / 4);
        words
    }

    fn words_with<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (&'a usize, &'a usize)> {
        self.words().iter().zip(other.0.as_raw_slice())
    }

    fn combine(&mut self, other: &Self, operation: impl Fn(usize, usize) -> usize) {
        for (own, &other) in self.0.as_raw_mut_slice().iter_mut().zip(other.words()) {
            *own = operation(*own, other);
        }
    }
}

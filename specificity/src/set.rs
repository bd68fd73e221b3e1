//! Sets of small numbers, compared a word at a time.

use bitvec::vec::BitVec;

/// Sets that are combined or compared must have been made with the same capacity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Set(BitVec);

impl Set {
    pub(crate) fn with_capacity(capacity: usize) -> Self {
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
        self.0.as_raw_slice().iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The members, ascending.
    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> {
        self.0.as_raw_slice().iter().enumerate().flat_map(|(index, &word)| {
            let nonzero = |word: usize| (word != 0).then_some(word);
            std::iter::successors(nonzero(word), move |word| nonzero(word & (word - 1)))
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

    fn words_with<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (&'a usize, &'a usize)> {
        self.0.as_raw_slice().iter().zip(other.0.as_raw_slice())
    }

    fn combine(&mut self, other: &Self, operation: impl Fn(usize, usize) -> usize) {
        for (own, &other) in self.0.as_raw_mut_slice().iter_mut().zip(other.0.as_raw_slice()) {
            *own = operation(*own, other);
        }
    }
}

//! Defines a set of characters, such as `[a-z]`, as sorted ranges.

use super::alphabet::{Alphabet, SCALARS, scalar};

/// A set of characters, such as `[a-z]`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CharSet {
    /// Ascending scalars at which membership flips, starting from outside.
    flips: Vec<u32>,
}

impl CharSet {
    /// The characters in these inclusive ranges. A range that runs backwards is empty.
    pub fn from_ranges(ranges: impl IntoIterator<Item = (char, char)>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|(first, last)| first <= last).collect();
        ranges.sort_unstable();
        let mut flips: Vec<u32> = Vec::new();
        for (first, last) in ranges {
            let (start, end) = (scalar(first), scalar(last) + 1);
            match flips.last_mut() {
                Some(previous_end) if start <= *previous_end => {
                    *previous_end = end.max(*previous_end);
                }
                _ => flips.extend([start, end]),
            }
        }
        flips.pop_if(|end| *end == SCALARS);
        Self { flips }
    }

    /// Every character.
    pub fn any() -> Self {
        Self { flips: vec![0] }
    }

    /// Every character that is not in this set.
    pub fn complement(&self) -> Self {
        let flips = match self.flips.split_first() {
            Some((0, rest)) => rest.to_vec(),
            _ => [&[0], &self.flips[..]].concat(),
        };
        Self { flips }
    }

    /// The alphabet that tells the inside from the outside, and the symbol of the inside.
    pub(super) fn alphabet(&self) -> (Alphabet, Option<usize>) {
        let runs = self.flips.iter().copied().zip([1, 0].into_iter().cycle());
        let inside = self.flips.first().map(|&first| usize::from(first > 0));
        (Alphabet::from_runs(std::iter::once((0, 0)).chain(runs)), inside)
    }
}

//! Works out what one expansion may use: the size of its output, its memory and its steps.
//!
//! Every run of rules ends, but a legal one can still ask for more than a machine has. Memory is
//! estimated from the sizes of our own tables, not asked of the allocator, so the same input passes
//! or fails on every system and with any number of threads.

use metafront_languages::{Limit, Limits};
use metafront_specificity::MAX_TEXT_LEN;

/// A piece of output takes about this much memory, so the limits on the output's size also bound the
/// number of its pieces.
const BYTES_PER_PART: usize = 128;

/// The pieces that any output may have beyond that, for each token of its input.
const PARTS_PER_TOKEN: usize = 16;

/// The run would pass this limit.
pub(crate) struct OverLimit(pub(crate) Limit);

/// The bounds for one pass over one text.
#[derive(Clone, Copy)]
pub(crate) struct Allowance {
    /// The size of the output.
    pub(crate) bytes: usize,
    /// The pieces that are printed. What is shared counts each time.
    pub(crate) parts: usize,
    /// The values, and also the uses of rules, that are held in memory.
    pub(crate) stored: usize,
    /// The limit that those three follow from.
    pub(crate) tightest: Limit,
    /// [`Limit::RuleBytes`]
    pub(crate) memory: usize,
    /// [`Limit::RuleSteps`]
    pub(crate) steps: usize,
}

impl Allowance {
    /// For a pass over so many tokens, in the expansion of a source of this size.
    pub(crate) fn new(limits: Limits, source_bytes: usize, tokens: usize) -> Self {
        let (bytes, tightest) = limits.room(source_bytes);
        // Pieces cost memory, however short they are, and stored ones cost the most.
        let most = limits.output_bytes.min(MAX_TEXT_LEN) / BYTES_PER_PART;
        let count = |weight: usize| most.min(bytes / weight) + PARTS_PER_TOKEN * (tokens + 1);
        Self {
            bytes,
            parts: count(8),
            stored: count(BYTES_PER_PART),
            tightest,
            memory: limits.get(Limit::RuleBytes),
            steps: limits.get(Limit::RuleSteps),
        }
    }
}

/// The memory of a vector that grows by doubling. One that is nearly full counts as having doubled, so
/// that a run is stopped before it asks for that memory.
pub(crate) fn footprint<T>(items: &[T]) -> usize {
    footprint_of::<T>(items.len())
}

/// [`footprint`], for a table with so many entries. A hash table grows in the same way.
pub(crate) fn footprint_of<T>(entries: usize) -> usize {
    (entries + entries / 7).next_power_of_two() * size_of::<T>()
}

/// The memory of one allocation of this size, with the allocator's own share.
pub(crate) fn heap_block(bytes: usize) -> usize {
    bytes + 24
}

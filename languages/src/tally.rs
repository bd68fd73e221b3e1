//! Counts the characters, or other units, in a part of a text, at a cost that does not grow with
//! the part. Without this, many places on one long line would cost quadratic time.

use std::ops::Range;
use std::sync::OnceLock;

const BLOCK_BYTES: usize = 256;

/// Running totals for one text. They are made when a long part is first counted.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    before_block: OnceLock<Vec<usize>>,
}

impl Tally {
    /// The sum of `units` over the bytes in `part`. Every call must pass the same `text` and `units`.
    pub fn count(&self, text: &str, part: Range<usize>, units: impl Fn(u8) -> usize) -> usize {
        let text = text.as_bytes();
        let sum = |bytes: &[u8]| bytes.iter().map(|&byte| units(byte)).sum::<usize>();
        if part.len() <= BLOCK_BYTES {
            return sum(&text[part]);
        }
        let before_block = self.before_block.get_or_init(|| {
            let totals = text.chunks(BLOCK_BYTES).scan(0, |total, block| {
                *total += sum(block);
                Some(*total)
            });
            std::iter::once(0).chain(totals).collect()
        });
        let before = |offset: usize| {
            let block = offset / BLOCK_BYTES;
            before_block[block] + sum(&text[block * BLOCK_BYTES..offset])
        };
        before(part.end) - before(part.start)
    }
}

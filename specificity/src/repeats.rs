//! Stores a table run-length encoded, for `#[serde(with = "repeats")]`.
//!
//! Dense tables hold mostly long runs of one value, and filling a run is faster than reading and
//! decoding it.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::packed::Packed;

/// Every run is written as if it were this long, and the next overwrites the excess. So no branch
/// depends on a length.
const LONGEST_RUN: usize = 16;

pub(crate) fn serialize<T: Copy + PartialEq + Into<u32>, S: Serializer>(
    table: &[T],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let runs = Vec::from_iter(table.chunk_by(T::eq).flat_map(|run| run.chunks(LONGEST_RUN)));
    let values = Packed::new(runs.iter().map(|run| run[0].into()));
    (values, Packed::new(runs.iter().map(|run| run.len() as u32))).serialize(serializer)
}

pub(crate) fn deserialize<'de, T: Copy + Default + TryFrom<u32>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Vec<T>, D::Error> {
    let (values, lengths) = <(Packed, Packed)>::deserialize(deserializer)?;
    let lengths = || lengths.numbers().map(|length| LONGEST_RUN.min(length as usize));
    let mut table = vec![T::default(); lengths().sum::<usize>() + LONGEST_RUN];
    let mut end = 0;
    for (value, length) in values.numbers().zip(lengths()) {
        table[end..end + LONGEST_RUN].fill(T::try_from(value).unwrap_or_default());
        end += length;
    }
    table.truncate(end);
    Ok(table)
}

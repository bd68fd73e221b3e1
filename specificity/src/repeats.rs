//! Stores a table as pairs of a value and how often it repeats, for `#[serde(with = "repeats")]`.
//!
//! Dense tables hold mostly long rows of one value, and filling is faster than reading and decoding.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub(crate) fn serialize<T, S>(table: &[T], serializer: S) -> Result<S::Ok, S::Error>
where
    T: Copy + PartialEq + Serialize,
    S: Serializer,
{
    let runs = table.chunk_by(T::eq).flat_map(|run| run.chunks(u8::MAX.into()));
    Vec::from_iter(runs.map(|run| (run[0], run.len() as u8))).serialize(serializer)
}

pub(crate) fn deserialize<'de, T, D>(deserializer: D) -> Result<Vec<T>, D::Error>
where
    T: Copy + Deserialize<'de>,
    D: Deserializer<'de>,
{
    let runs = Vec::<(T, u8)>::deserialize(deserializer)?;
    let mut table = Vec::with_capacity(runs.iter().map(|&(_, count)| usize::from(count)).sum());
    for (value, count) in runs {
        table.resize(table.len() + usize::from(count), value);
    }
    Ok(table)
}

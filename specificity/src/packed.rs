//! Stores a list of numbers as one block of bytes. Cached tables load far faster so than as a
//! sequence that serde takes apart one number at a time.

use serde::{Deserialize, Serialize};

/// Each number takes as many bytes as the greatest needs.
#[derive(Serialize, Deserialize)]
pub(crate) struct Packed {
    width: u8,
    /// Padded, so that every number can be read as a whole word.
    #[serde(with = "serde_bytes")]
    bytes: Vec<u8>,
}

const WORD: usize = size_of::<u32>();

impl Packed {
    pub(crate) fn new(numbers: impl Iterator<Item = u32> + Clone) -> Self {
        let width = numbers.clone().fold(1, u32::max).ilog2() as usize / 8 + 1;
        let mut bytes = Vec::new();
        numbers.for_each(|number| bytes.extend_from_slice(&number.to_le_bytes()[..width]));
        bytes.resize(bytes.len() + WORD - width, 0);
        Self { width: width as u8, bytes }
    }

    pub(crate) fn numbers(&self) -> impl ExactSizeIterator<Item = u32> {
        let width = usize::from(self.width).clamp(1, WORD);
        let mask = u32::MAX >> (8 * (WORD - width));
        self.bytes.array_windows().step_by(width).map(move |&word| u32::from_le_bytes(word) & mask)
    }
}

/// Stores a list of pairs as two blocks, for `#[serde(with = "packed::pairs")]`.
pub(crate) mod pairs {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::Packed;

    pub(crate) fn serialize<S: Serializer>(
        pairs: &[(u32, u32)],
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let (lefts, rights) = (pairs.iter().map(|it| it.0), pairs.iter().map(|it| it.1));
        (Packed::new(lefts), Packed::new(rights)).serialize(serializer)
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Vec<(u32, u32)>, D::Error> {
        let (lefts, rights) = <(Packed, Packed)>::deserialize(deserializer)?;
        Ok(lefts.numbers().zip(rights.numbers()).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_every_width_come_back() {
        for greatest in [0, 255, 256, 65_535, 65_536, 1 << 24, u32::MAX] {
            for numbers in [&[][..], &[greatest], &[1, greatest, 0, greatest / 3]] {
                assert_eq!(Vec::from_iter(Packed::new(numbers.iter().copied()).numbers()), numbers);
            }
        }
    }
}

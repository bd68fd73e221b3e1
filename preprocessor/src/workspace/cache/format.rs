//! Encodes and decodes an entry of the cache: a magic string, a version, a checksum, and bincode.
//!
//! bincode decodes most flipped bits without complaint, so it sees nothing that fails the checksum.
//! That is keyed with the entry's key, so a sound entry under another's name fails it too.

use bincode::config::{Config, standard};
use metafront_specificity::sharing;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::workspace::fingerprint::Digest;

const MAGIC: &[u8] = b"metafront cache\n";
const VERSION: &[u8] = &2u32.to_le_bytes();

/// No entry is larger.
pub(super) const MAX_BYTES: usize = 64 << 20;

/// Without a limit, a wrong length aborts the process.
fn config() -> impl Config {
    standard().with_limit::<MAX_BYTES>()
}

/// Nothing, if the entry would be too large.
pub(super) fn encode(key: &Digest, value: &impl Serialize) -> Option<Vec<u8>> {
    let payload = sharing::scope(|| bincode::serde::encode_to_vec(value, config())).ok()?;
    Some(seal(key, &payload)).filter(|bytes| bytes.len() <= MAX_BYTES)
}

pub(super) fn seal(key: &Digest, payload: &[u8]) -> Vec<u8> {
    [MAGIC, VERSION, blake3::keyed_hash(key, payload).as_bytes(), payload].concat()
}

pub(super) fn decode<T: DeserializeOwned>(key: &Digest, bytes: &[u8]) -> Option<T> {
    let (checksum, payload) =
        bytes.strip_prefix(MAGIC)?.strip_prefix(VERSION)?.split_first_chunk::<32>()?;
    if blake3::keyed_hash(key, payload) != *checksum {
        return None;
    }
    let (value, len) =
        sharing::scope(|| bincode::serde::decode_from_slice(payload, config())).ok()?;
    (len == payload.len()).then_some(value)
}

#[cfg(test)]
mod tests {
    use metafront_languages::Source;

    use super::*;

    const KEY: &Digest = &[1; 32];

    #[test]
    fn any_damage_is_noticed() {
        let bytes = encode(KEY, &"some text").unwrap();
        assert_eq!(decode::<String>(KEY, &bytes).unwrap(), "some text");
        assert_eq!(decode::<String>(&[2; 32], &bytes), None);
        for bit in 0..bytes.len() * 8 {
            let mut flipped = bytes.clone();
            flipped[bit / 8] ^= 1 << (bit % 8);
            assert_eq!(decode::<String>(KEY, &flipped), None);
            assert_eq!(decode::<String>(KEY, &bytes[..bit / 8]), None);
        }
    }

    #[test]
    fn a_huge_length_under_a_right_checksum_allocates_nothing() {
        assert_eq!(decode::<String>(KEY, &encode(KEY, &(1u64 << 60)).unwrap()), None);
    }

    #[test]
    fn what_is_shared_is_stored_once() {
        let sources = vec![Source::new("A.mf", "a".repeat(1000)); 10];
        let bytes = encode(KEY, &sources).unwrap();
        assert!(bytes.len() < 2000);
        assert_eq!(decode::<Vec<Source>>(KEY, &bytes).unwrap(), sources);
    }
}

//! The decoder survives any bytes, even behind a right checksum, and notices any other key.
#![no_main]

use metafront_preprocessor::{is_cache_entry, seal_cache_entry};

const KEY: &[u8; 32] = &[1; 32];
const OTHER_KEY: &[u8; 32] = &[2; 32];

libfuzzer_sys::fuzz_target!(|payload: &[u8]| {
    is_cache_entry(KEY, payload);
    let entry = seal_cache_entry(KEY, payload);
    if is_cache_entry(KEY, &entry) {
        assert!(!is_cache_entry(OTHER_KEY, &entry));
    }
});

//! Holds the engine to plain models of its rules, on seeded random cases, and to examples.
//!
//! `METAFRONT_SEED_FACTOR=100` tries a hundred times as many seeds.

mod agreement;
mod depth;
mod escapes;
mod learning;
mod losses;
mod notation;
mod parsing;
mod plain;
mod problems;
mod random_grammar;
mod random_input;
mod recovery;
mod regular;
mod syntax_errors;
mod templates;
mod tree;
mod vocabulary;

/// The seeds of a property that tries `usual` of them by default.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    let factor = std::env::var("METAFRONT_SEED_FACTOR")
        .map_or(1, |factor| factor.parse().expect("METAFRONT_SEED_FACTOR is a whole number"));
    0..usual * factor
}

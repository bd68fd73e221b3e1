//! Tests transformations: on cases that an author keeps, and on random programs.

mod cases;
mod expectation;
mod random;

use metafront_languages::Diagnostic;

pub use cases::{Bless, Case, Verdict};
pub use random::RandomRun;

/// An expectation that does not hold.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mismatch {
    /// Which file, and what is wrong with it.
    pub diagnostic: Diagnostic,
    /// A unified diff from what the file holds to what it would have to.
    pub diff: String,
}

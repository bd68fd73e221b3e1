//! Tests transformations: on cases that an author keeps, and on random programs.

mod cases;
mod expectation;
mod random;

pub use cases::{Bless, Case, Verdict};
pub use expectation::Mismatch;
pub use random::RandomRun;

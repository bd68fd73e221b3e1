//! The way from checked text to an output, which `expand` and `render` share.
//!
//! Both parse text with gaps in the target language before there is any input, join tokens so that they
//! stay apart, read the finished output back, and may lay it out anew.

pub(crate) mod allowance;
pub(crate) mod gapped;
pub(crate) mod input;
pub(crate) mod join;
pub(crate) mod lines;
pub(crate) mod marks;
mod misfit;
pub(crate) mod pretty;
pub(crate) mod read_back;

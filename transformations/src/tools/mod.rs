//! What reads resolved modules without running them: `lint`'s warnings, the editor's index, and the
//! generated documentation.

pub(crate) mod doc;
pub mod index;
pub(crate) mod warnings;

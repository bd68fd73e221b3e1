//! Bytes and paths: where a path leads, which files a folder holds, how bytes become text, and how
//! a file is written. Nothing here knows of modules or projects.
//!
//! Every file is written as a [`Draft`] beside its place and then renamed, so nobody sees half of
//! it. Outputs are not synced to the disk: they can be made again, and syncing would cost more than
//! all the rest of a run.

mod attributes;
mod draft;
pub(crate) mod encoding;
mod paths;
mod transaction;
pub(crate) mod walk;
mod write;

pub use draft::is_draft;
pub(crate) use draft::{Draft, Sweeper, is_draft_of, remove_drafts_of};
pub(crate) use paths::{FileId, folder_of, is_broken_link};
pub use paths::{resolve, shortened};
pub(crate) use transaction::Transaction;
pub use write::write_private;
pub(crate) use write::{edit_file, make_folders, touch, write_file};

/// The folder beside `metafront.toml` in which builds keep their state.
pub(crate) const STATE_FOLDER: &str = ".metafront";

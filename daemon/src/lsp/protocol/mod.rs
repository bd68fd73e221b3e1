//! The client, and the Language Server Protocol that it speaks.

pub(super) mod abilities;
pub(super) mod copies;
pub(super) mod document;
pub(super) mod editor;
pub(super) mod markup;
pub(super) mod output;
pub(super) mod per_source;
pub(super) mod process;
pub(super) mod text;
pub(super) mod transport;

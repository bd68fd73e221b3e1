//! What the handler of a request gets, and what it gives.

use lsp_server::{ErrorCode, ResponseError};
use metafront_languages::{Language, Limits, ModuleFinder, Source};
use metafront_preprocessor::Layout;
use metafront_specificity::{NonterminalId, Parser};
use metafront_transformations::{Expander, Pipeline};

use super::protocol::document::Document;
use super::protocol::editor::Editor;

pub(super) type Answer<T> = Result<T, ResponseError>;

/// An open text in some language other than that of modules.
pub(super) struct Program<'a, 'p> {
    pub(super) editor: &'a Editor,
    pub(super) document: &'a Document,
    pub(super) language: &'p Language,
    pub(super) start: NonterminalId,
    pub(super) parser: &'a mut Parser,
    /// `None` for a language without rules.
    pub(super) pipeline: Option<&'p Pipeline>,
    pub(super) expander: Option<&'a mut Expander<'p>>,
    pub(super) layout: Layout,
    /// If not, a module is broken, and this is the last good language.
    pub(super) is_current: bool,
}

/// An open `.mf` file.
pub(super) struct Module<'a> {
    pub(super) editor: &'a Editor,
    pub(super) document: &'a Document,
    /// The buffer, as the finder names it.
    pub(super) source: Source,
    /// What is checked together. `source` is one of these, or is imported by one.
    pub(super) roots: Vec<Source>,
    /// Sees unsaved buffers.
    pub(super) finder: &'a dyn ModuleFinder,
    pub(super) limits: Limits,
}

/// A request that was understood, and cannot be met.
pub(super) fn failed(message: impl Into<String>) -> ResponseError {
    error(ErrorCode::RequestFailed, message)
}

pub(super) fn error(code: ErrorCode, message: impl Into<String>) -> ResponseError {
    ResponseError { code: code as i32, message: message.into(), data: None }
}

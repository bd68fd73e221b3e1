//! Defines the result of a request, and makes the errors that refuse one.

use lsp_server::{ErrorCode, ResponseError};

pub(crate) type Answer<T> = Result<T, ResponseError>;

/// A request that was understood, and cannot be met.
pub(crate) fn failed(message: impl Into<String>) -> ResponseError {
    error(ErrorCode::RequestFailed, message)
}

pub(crate) fn error(code: ErrorCode, message: impl Into<String>) -> ResponseError {
    ResponseError { code: code as i32, message: message.into(), data: None }
}

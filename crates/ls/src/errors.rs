//! The error answers that the protocol's library lacks.

use tower_lsp::jsonrpc::{Error, ErrorCode};

/// The protocol's code for a request that was understood, but cannot be met.
pub(crate) fn request_failed(message: impl Into<String>) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: message.into().into(), data: None }
}

/// The answer to a request whose handler panicked.
pub(crate) fn internal_error() -> Error {
    let message = "brewin-ls has a bug, and could not answer. Its log has the details.";
    Error { message: message.into(), ..Error::internal_error() }
}

//! Each request's conversion to and from `brewin-ide`. These run on workers.

pub(crate) mod actions;
pub(crate) mod diagnostics;
pub(crate) mod editing;
pub(crate) mod navigation;
pub(crate) mod semantic_tokens;
mod starter;
pub(crate) mod structure;
pub(crate) mod symbols;
pub(crate) mod typing;

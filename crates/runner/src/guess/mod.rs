//! The edition and the dialect of a text for which nothing names one.

mod dialect;
mod edition;

pub(crate) use dialect::{dialect, rival_dialect};
pub(crate) use edition::{candidates, edition, edition_after_edit, read_as};

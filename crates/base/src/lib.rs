//! The vocabulary that every other crate shares. It does no I/O.

mod code;
mod diagnostic;
mod edit;
mod language;
pub mod limits;
mod line_index;
pub mod wording;

pub use code::Code;
pub use diagnostic::{Diagnostic, Fix, Label, Severity};
pub use edit::TextEdit;
pub use language::{Dialect, Language};
pub use line_index::{ColumnUnit, LineCol, LineIndex, lines_with_endings};
pub use text_size::{TextRange, TextSize};

//! The vocabulary that every other crate shares.

mod code;
mod diagnostic;
mod edit;
mod edition;
mod error_prefix;
pub mod framing;
mod language;
pub mod limits;
mod line_index;
mod per_language;
pub mod wording;

pub use code::Code;
pub use diagnostic::{Diagnostic, Fix, Label, Severity};
pub use edit::TextEdit;
pub use edition::Edition;
pub use error_prefix::ERROR_PREFIX;
pub use language::{Dialect, Language};
pub use line_index::{ColumnUnit, LineCol, LineIndex, lines_with_endings};
pub use per_language::PerLanguage;
pub use text_size::{TextRange, TextSize};

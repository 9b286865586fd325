//! Programs as files: finding them, reading them as people save them, and writing them back.

mod bless;
mod discover;
mod encoding;
mod source;

pub use bless::{bless, bless_with_input, missing_input, set_input};
pub use discover::{dialect_of_path, discover};
pub use source::{ReadError, Source};

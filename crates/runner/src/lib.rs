//! Programs as files: finding them, reading them as people save them, and writing them back.

mod bless;

mod discover;
mod encoding;
mod source;

pub use bless::bless;

pub use discover::{dialect_of_path, discover};
pub use source::{ReadError, Source};

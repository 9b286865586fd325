//! The one answer to "which language, edition and dialect is this, what does it print, does it pass".
//!
//! A text with its [`Origin`] and the user's [`Choices`] becomes a [`Loaded`] program. Running that
//! gives a [`Ran`], which an [`Expectation`] judges, or which is blessed to become one.

mod bless;
mod blocks;
mod choice;
mod course;
mod discover;
mod encoding;
mod expectation;
mod guess;
mod judge;
mod load;
mod run;
mod source;

pub use bless::{NoResult, Unblessed, bless, bless_with_input, missing_input};
pub use blocks::set_input;
pub use choice::{Basis, supported_dialects};
pub use discover::{dialect_of_path, discover};
pub use expectation::{Expectation, NotATest};
pub use judge::{Difference, End, Mismatch, printed_lines};
pub use load::{Choices, Loaded, Origin};
pub use run::{Cause, Failure, Ran, is_cut_off};
pub use source::{ReadError, Source};

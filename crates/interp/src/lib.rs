//! The one machine that runs all five languages.
//!
//! Frames live on the heap, and nothing here recurses on what a program builds, so a run can go
//! deep, pause at any statement and be cancelled. All I/O goes through a [`Host`].

mod code;
mod compile;
mod display;
mod error;
mod heap;
mod host;
mod limits;
mod machine;
mod numbers;
mod spelling;
mod value;

pub use error::{RuntimeError, StackEntry};
pub use host::{BufferHost, Host, Input, Statement};
pub use limits::{Limit, Limits};
#[doc(hidden)]
pub use machine::inspect::watch;
pub use machine::inspect::{Delayed, Evaluated, Origin, Peeked, Scratch, ValueRef, Variable};
pub use machine::{Machine, Outcome, Purpose};

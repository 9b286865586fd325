//! A picture of a run, step by step.
//!
//! [`record`] follows a run on the machine that the debugger uses. Wherever that could pause, it
//! takes a *picture*: frames and boxes, each with *slots* for its variables, fields or elements.
//! A step holds the parts of the picture that changed, and a sentence about them. The script in
//! `page/` lays the pictures out and draws them.

mod model;
mod page;
mod picture;
mod record;
mod sentence;
mod source;
mod tap;

pub use model::{Ending, Trace};
pub use record::{DEFAULT_STEPS, Options, record};

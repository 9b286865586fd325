//! Runs programs through a student's Python interpreter, as the course's graders do.
//!
//! A [`Student`] names the interpreter's file. Each of its [`Worker`]s is a warm Python process,
//! which turns a [`Job`] into an [`Outcome`]. Whatever the interpreter does costs only that job.
//! Nothing forks, so every system takes the same path. The other side is in `python/`.

mod error;
mod outcome;
mod process;
mod student;
mod worker;

pub use error::Error;
pub use outcome::{Ending, Frame, Outcome};
pub use student::Student;
pub use worker::{Job, Worker};

//! Inputs for the tests of the other crates. Everything random takes a seeded generator.

mod generator;
mod mutation;
mod samples;

pub use generator::brewin_program;
pub use mutation::{arbitrary_text, mutate};
pub use samples::samples;

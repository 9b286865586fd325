//! Inputs for the tests of the other crates. Everything random takes a seeded generator.

mod mutation;
mod samples;

pub use mutation::{arbitrary_text, mutate};
pub use samples::samples;

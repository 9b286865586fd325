//! Inputs for the tests of the other crates. Everything random takes a seeded generator.

mod coursework;
mod generator;
mod looping;
mod mutation;
mod property;
mod samples;

pub use coursework::{coursework, shuffled};
pub use generator::brewin_program;
pub use looping::looping_program;
pub use mutation::{arbitrary_text, mutate};
pub use property::check_property;
pub use samples::samples;

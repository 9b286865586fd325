//! Inputs for the tests of the other crates. Everything random takes a seeded generator.

mod coursework;
mod declaring;
mod functional;
mod generator;
mod looping;
mod mutation;
mod property;
mod samples;
mod samples_2024;
mod samples_2025;
mod samples_2026;

pub use coursework::{coursework, coursework_of, shuffled};
pub use declaring::declaring_program;
pub use functional::functional_program;
pub use generator::brewin_program;
pub use looping::looping_program;
pub use mutation::{arbitrary_text, arbitrary_text_of, mutate};
pub use property::check_property;
pub use samples::{grammars, samples, samples_of};

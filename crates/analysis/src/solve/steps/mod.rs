//! What each step does. These files share the [`Solver`](super::Solver); its parts know nothing
//! of them.

mod branches;
mod builtins;
mod calls;
mod cells;
mod checks;
mod exceptions;
mod frames;
mod laziness;
mod lists;
mod loops;
mod names;
mod narrowing;
mod objects;
mod operators;
mod recursion;
mod roots;
mod typed;

pub(super) use recursion::Recursion;
pub(super) use roots::Roots;

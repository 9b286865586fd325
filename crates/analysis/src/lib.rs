//! What can be known about a program without running it.
//!
//! Each item is lowered, and boiled down to its *facts*, by queries of its own. The facts hold no
//! positions, so an edit of spaces, comments or sentences leaves them equal. One whole-program query
//! follows them from the start of the program (see `solve`), and a [`Model`] answers questions
//! from its result.

mod db;
mod diagnostics;
mod facts;
mod model;
mod sets;
mod solution;
mod solve;

pub use db::{Cancelled, Database};
pub use diagnostics::{Explanation, drop_ignored, explain};
pub use model::{Definition, FieldIndex, Loc, Member, Model, Role, Thing, Visible};
pub use solution::Route;

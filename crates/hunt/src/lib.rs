//! Finds the bugs in a student's Brewin interpreter, and explains each.
//!
//! | Module | Job |
//! |---|---|
//! | `course` | a dialect's rules, probes and disputed points, from the text files in `rules/` |
//! | `witness` | runs a program and notes what it does, as *facts* |
//! | `programs` | the probes, the generators and the mutations |
//! | `lab` | runs them through the student's Python, and shrinks those that fail |
//! | `evidence`, `bugs` | tell from the facts of passing and failing programs which have one cause |
//! | `search` | takes turns between these until the budget is spent |

mod bugs;
mod case;
mod course;
mod evidence;
mod finding;
mod lab;
mod notation;
mod programs;
mod search;
#[cfg(test)]
mod tests;
mod traits;
mod witness;

use std::time::Duration;

use brewin_base::{Dialect, Edition};
use brewin_student::{Error, Student};
pub use finding::{Finding, is_finding};

/// One of the student's own tests, to try and to mutate. Its expected output is not used.
#[derive(Clone, Debug)]
pub struct OwnTest {
    pub text: String,
    pub input: Vec<String>,
}

/// A hunt ends at the first of its limits.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Plan {
    pub edition: Edition,
    pub dialect: Dialect,
    pub seed: u64,
    pub budget: Option<Duration>,
    /// No new program is made once so many have been tried, but what has failed is still shrunk.
    pub programs: Option<usize>,
    /// How many Python processes run at once.
    pub jobs: usize,
    pub own_tests: Vec<OwnTest>,
}

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    pub programs: usize,
    /// The undisputed ones.
    pub findings: usize,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// How many different programs were tried.
    pub programs: usize,
    /// How many of those the course's parser did not take.
    pub unparsed: usize,
    /// The disputed ones come last.
    pub findings: Vec<Finding>,
    pub is_interrupted: bool,
}

/// Hunts until the plan's limit, or until the student's runs are cancelled. It needs a thread with
/// `THREAD_STACK_BYTES`, and calls `on_progress` often, from any thread.
///
/// # Errors
///
/// The interpreter cannot be loaded, or the edition has no such dialect.
pub fn hunt(
    student: &Student,
    plan: &Plan,
    on_progress: &(dyn Fn(Progress) + Sync),
) -> Result<Report, Error> {
    let course = course::Course::new(plan.edition, plan.dialect).ok_or_else(|| Error::Setup {
        message: format!(
            "the rules of {} {} are not known, so it cannot be hunted",
            plan.edition, plan.dialect
        ),
        detail: String::new(),
    })?;
    search::Search::new(&course, student, plan, on_progress).run()
}

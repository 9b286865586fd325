//! Finds failures that depend on values, by running the program on inputs of our own choosing.
//!
//! A *trial* is one run on one input. A *target* is a pair of values whose meeting changes what
//! happens: the two sides of a comparison, a divisor and zero, an index and a length. Their
//! difference in a trial is a *gap*. A *case* is an input whose trial did something new.
//!
//! Take `n = inputi(); if (n * 2 == 24) { print(1 / 0); }`. The `survey` of the text finds the
//! target `n * 2` against `24`. Trials of 1 and 2 leave gaps of -22 and -20, so the `search` tries
//! 12 next, and that fails. It goes on varying each case until it is out of steps, and then
//! shortens the input of each failure.
//!
//! Gaps are only estimates and only steer the search. Every finding is the end of a real run.

mod gaps;
mod input;
mod report;
mod search;
mod shrink;
mod survey;
mod trial;
mod watch;

use brewin_base::{Dialect, TextRange};
use brewin_hir::Fault;
use brewin_interp::{Host, Input, Limits, Outcome, Purpose, RuntimeError};
use brewin_runner::{Loaded, is_cut_off};
use brewin_syntax::Parse;
use input::Line;
pub use report::{Exploration, Finding};
use search::Search;
use survey::Survey;
use trial::{Bench, End};

/// For a run that nothing watches, whose steps are quick.
const PLAIN_STEPS: u64 = 3_000_000;
const PLAIN_HEAP_BYTES: usize = 64 << 20;
/// It takes a long run to show that a recursion passes the limit on calls.
const MOST_RECURSIONS_FOLLOWED: usize = 2;

struct Feeder<'f> {
    lines: std::slice::Iter<'f, Line>,
    is_cancelled: &'f dyn Fn() -> bool,
}

impl Host for Feeder<'_> {
    fn write(&mut self, _text: &str, _origin: TextRange) -> bool {
        true
    }

    fn read_line(&mut self) -> Input {
        self.lines.next().map_or(Input::Pending, |line| Input::Line(line.to_string()))
    }

    fn is_cancelled(&mut self) -> bool {
        (self.is_cancelled)()
    }
}

/// Bad input is not the program's fault, and neither is the end of our budget.
fn is_programs_own(error: &RuntimeError) -> bool {
    error.fault != Fault::BadInput && !is_cut_off(error)
}

/// Each distinct failure, with its input.
fn failures(loaded: &Loaded, is_cancelled: &dyn Fn() -> bool) -> Vec<(RuntimeError, Vec<Line>)> {
    // Each gets a new machine: one that was kept would double the memory of the search.
    let run = |lines: &[Line]| {
        let mut limits = Limits::default();
        (limits.steps, limits.heap_bytes) = (Some(PLAIN_STEPS), PLAIN_HEAP_BYTES);
        let mut feeder = Feeder { lines: lines.iter(), is_cancelled };
        match loaded.start(Purpose::Run, limits).ok().map(|mut machine| machine.run(&mut feeder)) {
            Some(Outcome::Failed(error)) if is_programs_own(&error) => Err(*error),
            outcome => Ok(outcome),
        }
    };
    match run(&[]) {
        Ok(Some(Outcome::NeedsInput)) => {}
        Ok(_) => return Vec::new(),
        Err(error) => return vec![(error, Vec::new())],
    }

    let Ok(program) = loaded.lower() else { return Vec::new() };
    let (survey, block) = (Survey::of(&program), loaded.block_input().unwrap_or_default());
    let Some(mut bench) = Bench::new(program, &survey, is_cancelled) else { return Vec::new() };
    let own_input: Vec<Line> = block.iter().map(|line| Line::read(line)).collect();
    Search::new(&mut bench, &survey).run(&own_input);
    shrink::all(&mut bench);

    let (mut found, mut followed) = (Vec::<(RuntimeError, Vec<Line>)>::new(), 0);
    for (end, input) in bench.into_bad_ends() {
        let error = match end {
            End::Failed(error) => Some(*error),
            End::Recursing(_) if followed < MOST_RECURSIONS_FOLLOWED => {
                followed += 1;
                run(&input).err()
            }
            _ => None,
        };
        let is_new = |error: &RuntimeError| {
            !found.iter().any(|(known, _)| (known.fault, known.range) == (error.fault, error.range))
        };
        found.extend(error.filter(is_new).map(|error| (error, input)));
    }
    found
}

/// Runs the program on inputs drawn from its own constants and comparisons. The budget is a
/// number of steps, so the same text gives the same result. Returns `None` if it was cancelled.
pub fn explore(
    parse: &Parse,
    dialect: Dialect,
    is_cancelled: &dyn Fn() -> bool,
) -> Option<Exploration> {
    let loaded = Loaded::settled(parse.clone(), dialect);
    let failures = failures(&loaded, is_cancelled);
    (!is_cancelled()).then(|| Exploration::new(&loaded, failures))
}

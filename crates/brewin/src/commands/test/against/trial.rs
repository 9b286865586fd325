//! One test that is ready for a student's interpreter, and the report on what that made of it.

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Duration;

use brewin_base::wording::shortened;
use brewin_runner::{End, Expectation};
use brewin_student::{Ending, Job, Outcome};

use super::lock;
use super::order::Place;
use crate::commands::test::report::{Report, Verdict};
use crate::commands::test::verdict::{self, Run, Stop};
use crate::render::{self, Listing};
use crate::script::Script;

pub(in crate::commands::test) struct Trial {
    pub(super) path: PathBuf,
    pub(super) place: Option<Place>,
    source: String,
    input: Vec<String>,
    expected: Expectation,
    listing: Mutex<Listing>,
}

impl Trial {
    pub(in crate::commands::test) fn new(
        path: &Path,
        script: &Script,
        expected: Expectation,
    ) -> Trial {
        Trial {
            path: path.to_owned(),
            place: Place::of(path),
            source: script.parse.text().to_owned(),
            input: script.block_input().unwrap_or_default(),
            expected,
            listing: Mutex::new(script.listing()),
        }
    }

    pub(super) fn name(&self) -> String {
        self.path.display().to_string()
    }

    pub(super) fn job(&self, time: Duration) -> Job<'_> {
        Job { source: &self.source, input: &self.input, time }
    }

    pub(super) fn passes(&self, outcome: &Outcome) -> bool {
        self.judge(outcome).verdict == Verdict::Passed
    }

    pub(super) fn report(&self, outcome: &Outcome) -> Report {
        let is_setup_fault = outcome.is_setup_fault();
        let report = match outcome.problem().filter(|_| is_setup_fault) {
            // Whatever the test expects, the words are the same, so that they can be said once.
            Some(problem) => Report {
                detail: render::visible(&outcome.traceback()),
                ..Report::new(Verdict::Failed, problem, None)
            },
            None => self.judge(outcome),
        };
        let is_failed = report.verdict == Verdict::Failed;
        let frames = if is_failed { outcome.frames.clone() } else { Vec::new() };
        Report { file: self.name(), duration: outcome.elapsed, frames, is_setup_fault, ..report }
    }

    fn judge(&self, outcome: &Outcome) -> Report {
        let end = match &outcome.ending {
            Ending::Finished => End::Finished,
            Ending::Raised { kind, .. } => End::Raised(kind),
            _ => End::Aborted,
        };
        let counts_lines = self.expected.lines.is_some() && self.expected.error.is_some();
        if let Some(flaw) = &outcome.flaw
            && (end == End::Finished || counts_lines && end != End::Aborted)
        {
            return Report::new(Verdict::Failed, flaw, None);
        }
        let stop = outcome.problem().map(|message| Stop {
            kind: outcome.error_kind().map(str::to_owned),
            message,
            detail: render::visible(&outcome.traceback()),
            ..Stop::default()
        });
        let printed = outcome.stray.lines().find(|line| !line.trim().is_empty()).map(|first| {
            let first = shortened(first, 60);
            format!("your interpreter also printed `{first}`; only `get_output()` counts")
        });
        let lines = outcome.lines.iter().map(String::as_str).collect();
        let note = self.misfiled().or(printed);
        verdict::report(&self.expected, Run { lines, end, stop, note }, &lock(&self.listing))
    }

    /// The graders tell from the folder, not from the block, whether a test must raise.
    fn misfiled(&self) -> Option<String> {
        let (what, folder) = match (self.place.as_ref()?.must_fail, self.expected.error.is_some()) {
            (false, true) => ("an", "fails"),
            (true, false) => ("no", "tests"),
            _ => return None,
        };
        Some(format!("it expects {what} error, so the course's grader needs it in `{folder}`"))
    }
}

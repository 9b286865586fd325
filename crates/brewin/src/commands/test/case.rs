//! One test file, from its path to its report.

use std::path::{Path, PathBuf};
use std::time::Instant;

use brewin_base::{TextEdit, TextRange};
use brewin_interp::Limits;
use brewin_runner::{
    Cause, Expectation, Failure, NoResult, NotATest, Ran, ReadError, Unblessed, missing_input,
};

use super::against::Trial;
use super::report::{Report, Verdict};
use super::verdict::{self, Run, Stop};
use crate::assumptions::Assumptions;
use crate::options::SourceOptions;
use crate::render::{self, Listing};
use crate::script::Script;

pub(super) enum Task {
    Compare,
    Bless,
    /// Only prepares each test for a student's interpreter.
    Against,
}

pub(super) struct Plan {
    pub(super) task: Task,
    pub(super) limits: Limits,
    pub(super) source: SourceOptions,
    pub(super) assumptions: Assumptions,
}

impl Plan {
    /// If there is a trial, its report is to replace this one.
    pub(super) fn run(&self, file: &Result<PathBuf, ReadError>) -> (Report, Option<Trial>) {
        let started = Instant::now();
        let path = file.as_deref().unwrap_or_else(|error| error.path());
        let mut trial = None;
        let report = match file.clone().and_then(|path| Script::read(&path, &self.source)) {
            Ok(script) => {
                Case { path, listing: script.listing(), script, plan: self }.run(&mut trial)
            }
            Err(error) => Report::new(Verdict::Inaccessible, error.to_string(), None),
        };
        (Report { file: path.display().to_string(), duration: started.elapsed(), ..report }, trial)
    }
}

struct Case<'c> {
    path: &'c Path,
    script: Script,
    listing: Listing,
    plan: &'c Plan,
}

impl Case<'_> {
    fn run(&self, trial: &mut Option<Trial>) -> Report {
        self.plan.assumptions.add(&self.script);
        let expected = match self.script.expectation() {
            Ok(expected) => expected,
            Err(fault) => return self.not_a_test(&fault),
        };
        let mut defer = |expected| {
            *trial = Some(Trial::new(self.path, &self.script, expected));
            Report::default()
        };
        match (&self.plan.task, expected) {
            (Task::Bless, _) => self.with_our_run(|ran| self.bless(ran)),
            (Task::Compare, Some(expected)) => self.with_our_run(|ran| {
                let stop = ran.failure.as_ref().map(|failure| self.stop(failure));
                let run = Run { lines: ran.lines(), end: ran.end(), stop, note: None };
                verdict::report(&expected, run, &self.listing)
            }),
            (Task::Compare, None) => self.without_expectation(),
            (Task::Against, Some(expected)) => defer(expected),
            (Task::Against, None) => {
                self.with_our_run(|ran| match self.script.result_of(ran, false) {
                    Ok(expected) => defer(expected),
                    Err(why) => self.no_result(why, "no *OUT* block, and no result of ours: "),
                })
            }
        }
    }

    fn with_our_run(&self, report: impl FnOnce(&Ran) -> Report) -> Report {
        match self.script.run(None, self.plan.limits, &|| false) {
            Some(ran) => report(&ran),
            None => Report::new(Verdict::Error, "the run was cancelled", None),
        }
    }

    fn line(&self, range: TextRange) -> usize {
        self.listing.line(range.start())
    }

    fn not_a_test(&self, fault: &NotATest) -> Report {
        let line = match fault {
            NotATest::Unclosed { opener, .. } => Some(self.line(*opener)),
            NotATest::Language(_) => None,
        };
        Report::new(Verdict::Error, fault.to_string(), line)
    }

    /// A broken file may well hide its block, so its error is the better report.
    fn without_expectation(&self) -> Report {
        if let Some(error) = self.script.lower().err().iter().flatten().next() {
            let report = Report::new(Verdict::Error, &error.message, Some(self.line(error.range)));
            return Report { detail: render::diagnostic(&self.listing, error), ..report };
        }
        let message = match self.script.parse.text().contains("*OUT*") {
            true => "no *OUT* block: each marker must be alone on its line, inside a comment",
            false => "no *OUT* block",
        };
        Report::new(Verdict::NoExpectation, message, None)
    }

    fn stop(&self, failure: &Failure) -> Stop {
        let listings = std::slice::from_ref(&self.listing);
        let is_refusal = matches!(failure.cause, Cause::Refused(_));
        Stop {
            kind: Some(failure.kind.to_owned()),
            message: failure.message.clone(),
            line: Some(self.line(failure.range)),
            detail: match &failure.cause {
                Cause::Refused(error) => render::diagnostic(&self.listing, error),
                Cause::Raised(error) => render::runtime_error(listings, self.script.rules(), error),
            },
            is_refusal,
            is_limit: failure.is_inconclusive && !is_refusal,
        }
    }

    fn no_result(&self, why: NoResult<'_>, prefix: &str) -> Report {
        let mut stop = self.stop(why.failure);
        if why.needs_input {
            stop.message = missing_input(&self.script.parse, self.line(why.failure.range));
            stop.detail = "help: write the input between two *IN* lines in a comment\n".to_owned();
        }
        Report { needs_input: why.needs_input, ..stop.into_report(Verdict::Error, prefix) }
    }

    fn bless(&self, ran: &Ran) -> Report {
        const REFUSED: &str = "not blessed: ";
        let edit = match self.script.bless(ran, None) {
            Ok(None) => return Report::default(),
            Ok(Some(edit)) => edit,
            Err(Unblessed::NotATest(fault)) => return self.not_a_test(&fault),
            Err(Unblessed::NoResult(why)) => return self.no_result(why, REFUSED),
            Err(Unblessed::Unfit(reason)) => {
                return Report::new(Verdict::Error, format!("{REFUSED}{reason}"), None);
            }
        };
        let text = TextEdit::apply_all(self.script.parse.text(), &[edit]);
        if let Err(error) = self.script.source.write(self.path, &text) {
            return Report::new(Verdict::Inaccessible, format!("cannot write it: {error}"), None);
        }
        // A slip in the program should not become the expected result unnoticed.
        let error = ran.failure.as_ref().map(|failure| Expectation::error_line(failure.kind));
        let message = error.map(|line| format!("it now expects {line}"));
        Report { verdict: Verdict::Blessed, message, ..Report::default() }
    }
}

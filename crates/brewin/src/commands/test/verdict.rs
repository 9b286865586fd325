//! Puts the runner's judgement of a run, ours or a student's, into words.

use brewin_base::Edition;
use brewin_runner::{Difference, End, Expectation};

use super::diff::{diff, legible};
use super::report::{Report, Verdict};
use crate::render::{self, Listing};

pub(super) struct Run<'r> {
    pub(super) lines: Vec<&'r str>,
    pub(super) end: End<'r>,
    pub(super) stop: Option<Stop>,
    /// Worth telling even if the test passes.
    pub(super) note: Option<String>,
}

/// What ended a run early.
#[derive(Default)]
pub(super) struct Stop {
    /// `NAME_ERROR`; `None` if it is no error of the language.
    pub(super) kind: Option<String>,
    pub(super) message: String,
    pub(super) line: Option<usize>,
    pub(super) detail: String,
    /// The program did not start.
    pub(super) is_refusal: bool,
    pub(super) is_limit: bool,
}

impl Stop {
    pub(super) fn into_report(self, verdict: Verdict, prefix: &str) -> Report {
        let message = format!("{prefix}{}", self.message);
        Report { detail: self.detail, ..Report::new(verdict, message, self.line) }
    }

    /// Whether it is an error of the program's own.
    fn is_raised(&self) -> bool {
        self.kind.is_some() && !self.is_refusal && !self.is_limit
    }

    fn into_failure(self, expected: &Expectation) -> Report {
        if self.is_refusal {
            return self.into_report(Verdict::Error, "");
        }
        let wanted = expected.error.as_deref().map(Expectation::error_line);
        let got = self.kind.as_deref().map(Expectation::error_line);
        let wanted = wanted.map(|line| format!("expected {line}, but ")).unwrap_or_default();
        let got = got.map(|line| format!("the run raised {line}: ")).unwrap_or_default();
        self.into_report(Verdict::Failed, &(wanted + &got))
    }
}

fn joined(lines: &[String]) -> String {
    lines.iter().flat_map(|line| [line, "\n"]).collect()
}

fn describe(difference: &Difference) -> String {
    let show = |line: &str| format!("`{}`", legible(line, 60));
    let error = Expectation::error_line;
    match difference {
        Difference::OtherLine { expected, printed } => {
            format!("expected {}, but it printed {}", show(expected), show(printed))
        }
        Difference::MissingLine { expected } => {
            format!("expected {}, but the output ended", show(expected))
        }
        Difference::ExtraLine { printed } => {
            format!("expected no more output, but it printed {}", show(printed))
        }
        Difference::OtherError { expected, raised } => {
            format!("expected {}, but the run raised {}", error(expected), error(raised))
        }
        Difference::MissingError { expected } => {
            format!("expected {}, but the run ended without an error", error(expected))
        }
        Difference::ExtraError => "expected no error".to_owned(),
    }
}

fn misplaced_error(expected: &Expectation, stop: Stop, line: Option<usize>) -> Report {
    let wanted = Expectation::error_line(expected.misplaced_error().unwrap_or_default());
    let message = format!(
        "the *OUT* block has lines before {wanted}, but in {} a test that expects an error holds \
         that line alone",
        Edition::default()
    );
    let help =
        "help: remove those lines; if the test is of a later year, name that with `--edition`";
    Report {
        detail: format!("{}{help}\n", stop.detail),
        ..Report::new(Verdict::Failed, message, line)
    }
}

pub(super) fn report(expected: &Expectation, run: Run<'_>, listing: &Listing) -> Report {
    let Run { lines, end, stop, note } = run;
    let raised = stop.as_ref().and_then(|stop| stop.kind.as_deref()).map(Expectation::error_line);
    let has_result = stop.is_none() || raised.is_some();

    let wanted = expected.block_lines();
    let shown = match &stop {
        _ if raised.is_some() && expected.lines.is_none() => 0,
        // An endless loop's output would bury the cause.
        Some(stop) if stop.is_limit => wanted.len() + 3,
        _ => lines.len(),
    };
    let mut actual: Vec<String> = lines.iter().take(shown).map(|&line| line.to_owned()).collect();
    actual.extend(raised);

    let mut report = match (expected.judge(&lines, end), stop) {
        (None, _) => Report::default(),
        (Some(mismatch), Some(stop))
            if stop.is_raised() && expected.misplaced_error().is_some() =>
        {
            let line = mismatch.place.map(|place| listing.line(place.start()));
            misplaced_error(expected, stop, line)
        }
        (Some(_), Some(stop)) if !stop.is_raised() || stop.kind != expected.error => {
            stop.into_failure(expected)
        }
        // If there is an error it is the right one, so the lines before it are at fault.
        (Some(mismatch), _) => {
            let line = mismatch.place.map(|place| listing.line(place.start()));
            Report::new(Verdict::Failed, describe(&mismatch.difference), line)
        }
    };
    if report.verdict == Verdict::Failed && has_result && wanted != actual {
        report.detail.insert_str(0, &diff(&wanted, &actual));
    }
    match (&report.message, note) {
        (Some(_), Some(note)) => report.detail += &format!("note: {}\n", render::visible(&note)),
        (None, note) => report.message = note,
        (_, None) => {}
    }
    Report { expected: Some(joined(&wanted)), actual: Some(joined(&actual)), ..report }
}

//! Compares a run, ours or a student's, with what the test expects.

use super::diff::{diff, legible};
use super::report::{Report, Verdict};

const ERROR_PREFIX: &str = "ErrorType.";

pub(super) enum Expected {
    /// `places` are the lines of the file that hold `lines`, then that of the closing marker.
    Output {
        lines: Vec<String>,
        places: Vec<usize>,
    },
    Error {
        kind: String,
        place: Option<usize>,
    },
}

#[derive(Default)]
pub(super) struct Run {
    pub(super) lines: Vec<String>,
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
    pub(super) cause: Cause,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Cause {
    #[default]
    Error,
    /// The program did not start.
    Refusal,
    Limit,
    /// The program read more input than the test has.
    MissingInput,
}

impl Stop {
    pub(super) fn into_report(self, verdict: Verdict, prefix: &str) -> Report {
        let message = format!("{prefix}{}", self.message);
        Report { detail: self.detail, ..Report::new(verdict, message, self.line) }
    }
}

fn joined(lines: &[String]) -> String {
    lines.iter().flat_map(|line| [line, "\n"]).collect()
}

fn first_mismatch(expected: &[String], places: &[usize], actual: &[String]) -> Report {
    let at = expected.iter().zip(actual).take_while(|(a, b)| a == b).count();
    let show = |lines: &[String]| lines.get(at).map(|line| format!("`{}`", legible(line, 60)));
    let message = match (show(expected), show(actual)) {
        (Some(expected), Some(actual)) => format!("expected {expected}, but it printed {actual}"),
        (Some(expected), None) => format!("expected {expected}, but the output ended"),
        (None, actual) => {
            format!("expected no more output, but it printed {}", actual.unwrap_or_default())
        }
    };
    Report::new(Verdict::Failed, message, places.get(at).copied())
}

pub(super) fn judge(expected: &Expected, run: Run) -> Report {
    let Run { lines: mut actual, stop, note } = run;
    let cause = stop.as_ref().map(|stop| stop.cause);
    let raised = stop.as_ref().and_then(|stop| stop.kind.clone());
    let error_line = |kind: &str| format!("{ERROR_PREFIX}{kind}");
    let mut report = match (expected, stop) {
        (Expected::Output { lines, .. }, None) if *lines == actual => Report::default(),
        (Expected::Error { kind, .. }, _) if raised.as_ref() == Some(kind) => Report::default(),
        (_, Some(stop)) if stop.cause == Cause::Refusal => stop.into_report(Verdict::Error, ""),
        (Expected::Output { lines, places }, None) => first_mismatch(lines, places, &actual),
        (Expected::Error { kind, place }, None) => {
            let message =
                format!("expected {}, but the run ended without an error", error_line(kind));
            Report::new(Verdict::Failed, message, *place)
        }
        (_, Some(stop)) => {
            let wanted = match expected {
                Expected::Error { kind, .. } => format!("expected {}, but ", error_line(kind)),
                Expected::Output { .. } => String::new(),
            };
            let got =
                raised.as_deref().map(|kind| format!("the run raised {}: ", error_line(kind)));
            stop.into_report(Verdict::Failed, &(wanted + &got.unwrap_or_default()))
        }
    };

    let wanted = match expected {
        Expected::Output { lines, .. } => lines.clone(),
        Expected::Error { kind, .. } => vec![error_line(kind)],
    };
    // What came before an error does not count when one is expected, and an endless loop's output
    // would bury the cause.
    if raised.is_some() && matches!(expected, Expected::Error { .. }) {
        actual.clear();
    } else if cause == Some(Cause::Limit) {
        actual.truncate(wanted.len() + 3);
    }
    actual.extend(raised.as_deref().map(error_line));
    if report.verdict == Verdict::Failed && (cause.is_none() || raised.is_some()) {
        report.detail.insert_str(0, &diff(&wanted, &actual));
    }
    match (&report.message, note) {
        (Some(_), Some(note)) => {
            report.detail += &format!("note: {}\n", crate::render::visible(&note))
        }
        (None, note) => report.message = note,
        (_, None) => {}
    }
    Report { expected: Some(joined(&wanted)), actual: Some(joined(&actual)), ..report }
}

//! What became of each test, as text and as JSON.

use std::path::Path;
use std::time::Duration;

use annotate_snippets::renderer::{AnsiColor, Style};
use brewin_base::wording::counted;
use brewin_student::Frame;
use serde_json::{Value, json};

use crate::{Status, render};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Verdict {
    #[default]
    Passed,
    Failed,
    NoExpectation,
    Blessed,
    /// The test itself is faulty, or its result cannot be written down.
    Error,
    /// The file cannot be read or written.
    Inaccessible,
}

impl Verdict {
    fn id(self) -> &'static str {
        match self {
            Verdict::Passed => "passed",
            Verdict::Failed => "failed",
            Verdict::NoExpectation => "no-expectation",
            Verdict::Blessed => "blessed",
            Verdict::Error | Verdict::Inaccessible => "error",
        }
    }

    fn badge(self) -> (&'static str, Style) {
        let (word, color) = match self {
            Verdict::Passed => ("PASS", AnsiColor::Green),
            Verdict::Failed => ("FAIL", AnsiColor::Red),
            Verdict::NoExpectation => ("SKIP", AnsiColor::Yellow),
            Verdict::Blessed => ("BLESSED", AnsiColor::Green),
            Verdict::Error | Verdict::Inaccessible => ("ERROR", AnsiColor::Red),
        };
        (word, color.on_default().bold())
    }
}

#[derive(Clone, Default)]
pub(super) struct Report {
    pub(super) file: String,
    pub(super) verdict: Verdict,
    /// One line.
    pub(super) message: Option<String>,
    /// Of the first mismatch or of the error.
    pub(super) line: Option<usize>,
    pub(super) expected: Option<String>,
    pub(super) actual: Option<String>,
    /// Styled lines that follow the message: a diff, an excerpt, a traceback.
    pub(super) detail: String,
    /// There is no result, because the program reads more input than the test has.
    pub(super) needs_input: bool,
    /// The last calls in the student's own files, if their interpreter failed by ending early.
    pub(super) frames: Vec<Frame>,
    /// The earlier test without which this one passes, in the graders' order.
    pub(super) after: Option<String>,
    /// The fault is in how the student's interpreter is set up, not in what it made of this test.
    pub(super) is_setup_fault: bool,
    pub(super) duration: Duration,
}

impl Report {
    pub(super) fn new(verdict: Verdict, message: impl Into<String>, line: Option<usize>) -> Report {
        Report { verdict, message: Some(message.into()), line, ..Report::default() }
    }

    pub(super) fn plain_detail(&self) -> String {
        anstream::adapter::strip_str(&self.detail).to_string()
    }

    /// `None` for a test about which there is nothing to say.
    pub(super) fn to_text(&self, is_verbose: bool) -> Option<String> {
        if self.verdict == Verdict::Passed && self.message.is_none() && !is_verbose {
            return None;
        }
        let (word, style) = self.verdict.badge();
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        let message = self.message.as_ref().map(|text| format!(": {text}")).unwrap_or_default();
        let heading = render::visible(&format!("{}{line}{message}", self.file));
        let mut text = format!("{style}{word}{style:#} {heading}\n");
        text.extend(self.detail.lines().flat_map(|line| ["  ", line, "\n"]));
        text.extend((!self.detail.is_empty()).then_some('\n'));
        Some(text)
    }
}

pub(super) struct Totals {
    passed: usize,
    failed: usize,
    without_expectation: usize,
    has_inaccessible: bool,
}

impl Totals {
    pub(super) fn of(reports: &[Report]) -> Totals {
        use Verdict::*;
        let count =
            |these: &[Verdict]| reports.iter().filter(|r| these.contains(&r.verdict)).count();
        Totals {
            passed: count(&[Passed, Blessed]),
            failed: count(&[Failed, Error, Inaccessible]),
            without_expectation: count(&[NoExpectation]),
            has_inaccessible: count(&[Inaccessible]) > 0,
        }
    }

    pub(super) fn to_text(&self) -> String {
        let skipped = match self.without_expectation {
            0 => String::new(),
            count => {
                format!("{} without an *OUT* block; `--bless` writes one\n", counted(count, "file"))
            }
        };
        format!("{skipped}{} passed, {} failed\n", self.passed, self.failed)
    }

    /// A run that tested nothing is no success.
    pub(super) fn status(&self) -> Status {
        match self {
            Totals { has_inaccessible: true, .. } => Status::Trouble,
            Totals { passed: 1.., failed: 0, .. } => Status::Success,
            _ => Status::Failure,
        }
    }
}

pub(super) fn to_json(reports: &[Report], totals: &Totals, interpreter: Option<&Path>) -> Value {
    let frame = |Frame { file, line, function, .. }: &Frame| json!({ "file": file.to_string_lossy(), "line": line, "function": function });
    let entry = |report: &Report| {
        json!({
            "file": report.file,
            "status": report.verdict.id(),
            "message": report.message,
            "line": report.line,
            "expected": report.expected,
            "actual": report.actual,
            "durationMs": report.duration.as_millis() as u64,
            "detail": Some(report.plain_detail()).filter(|detail| !detail.is_empty()),
            "needsInput": report.needs_input,
            "after": report.after,
            "frames": Vec::from_iter(report.frames.iter().map(frame)),
        })
    };
    let tests: Vec<Value> = reports.iter().map(entry).collect();
    json!({
        "passed": totals.passed,
        "failed": totals.failed,
        "interpreter": interpreter.map(Path::to_string_lossy),
        "tests": tests,
    })
}

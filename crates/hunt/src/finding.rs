//! A bug as the student sees it, and as a test file.

use brewin_base::{Dialect, Edition};
use brewin_runner::Expectation;
use brewin_student::{Ending, Outcome};

use crate::case::{Case, Symptom};
use crate::course::Course;

pub(crate) const MAX_LINES: usize = 20;

/// Stands in every test that a hunt writes, so that a later hunt can pass over it.
const SIGNATURE: &str = "Found by brewin hunt.";

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// What the program does: "Passing a field by reference".
    pub topic: &'static str,
    /// What goes wrong: "wrong output".
    pub symptom: String,
    /// The language's rule, in one sentence.
    pub rule: &'static str,
    /// The topics of other failures that seem to have the same cause.
    pub related: Vec<&'static str>,
    /// Why this may be no bug.
    pub dispute: Option<&'static str>,
    /// Formatted, and without test blocks.
    pub program: String,
    pub input: Vec<String>,
    /// The lines of the `*OUT*` block.
    pub expected: Vec<String>,
    pub expects_error: bool,
    /// The student's result in the same form, with a sentence for a crash or a hang.
    pub actual: Vec<String>,
    /// What the student's interpreter did in a fresh process.
    pub outcome: Outcome,
    edition: Edition,
    dialect: Dialect,
}

/// Whether a hunt wrote this test.
pub fn is_finding(text: &str) -> bool {
    text.contains(SIGNATURE)
}

pub(crate) fn formatted(course: &Course, case: &Case) -> Option<Case> {
    let text = brewin_fmt::format(&case.parse, &brewin_fmt::Options::default()).ok()?;
    Some(Case { rule: case.rule, ..course.case(course.parse(&text), &case.input)? })
}

impl Finding {
    pub(crate) fn new(
        course: &Course,
        case: &Case,
        expectation: &Expectation,
        symptom: &Symptom,
        outcome: Outcome,
    ) -> Finding {
        let counts_lines =
            outcome.error_kind().is_none() || course.counts_output_before_error(case);
        let mut actual = if counts_lines { outcome.lines.clone() } else { Vec::new() };
        actual.extend(match outcome.error_kind() {
            _ if *symptom == Symptom::Flaw => outcome.flaw.clone(),
            Some(kind) => Some(Expectation::error_line(kind)),
            None => outcome.problem(),
        });
        let symptom = match (symptom, case.error, &outcome.ending) {
            (Symptom::Output, ..) => "wrong output".to_owned(),
            (Symptom::Flaw, ..) => "the output is not a list of strings".to_owned(),
            (Symptom::MissingError, due, _) => format!("no {}", due.unwrap_or("error")),
            (Symptom::Error { kind, .. }, Some(due), _) => format!("{kind} instead of {due}"),
            (Symptom::Error { kind, .. }, None, _) => format!("a false {kind}"),
            (Symptom::Crash { .. }, _, Ending::Crashed { exception, .. }) => {
                format!("Python crashes with {exception}")
            }
            (Symptom::Crash { .. }, ..) => "Python exits".to_owned(),
            (Symptom::Hang, ..) => "it does not end".to_owned(),
        };
        Finding {
            topic: "Running a small program",
            symptom,
            rule: "A program prints its lines in order, and ends in an error only where the language has one.",
            related: Vec::new(),
            dispute: None,
            program: case.parse.text().to_owned(),
            input: case.input.clone(),
            expected: expectation.block_lines(),
            expects_error: case.error.is_some(),
            actual,
            outcome,
            edition: course.edition,
            dialect: course.dialect,
        }
    }

    pub fn title(&self) -> String {
        format!("{}: {}", self.topic, self.symptom)
    }

    /// A test in the course's form.
    pub fn test_file(&self) -> String {
        let block = |marker: &str, lines: &[String]| {
            format!(
                "{marker}\n{}{marker}\n",
                String::from_iter(lines.iter().map(|line| format!("{line}\n")))
            )
        };
        let input = if self.input.is_empty() { String::new() } else { block("*IN*", &self.input) };
        let dispute =
            self.dispute.map(|reason| format!("Disputed: {reason}\n")).unwrap_or_default();
        format!(
            "/* dialect: {} {} */\n{}\n/*\n{}. {SIGNATURE}\n{}\n{dispute}\n{input}{}*/\n",
            self.edition.id(),
            self.dialect,
            self.program,
            self.topic,
            self.rule,
            block("*OUT*", &self.expected),
        )
    }
}

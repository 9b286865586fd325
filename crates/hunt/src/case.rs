//! A program with its right result, and how a student's result differs from that.

use brewin_base::Language;
use brewin_interp::Limits;
use brewin_runner::{Expectation, Loaded};
use brewin_student::{Ending, Outcome};
use brewin_syntax::Parse;

use crate::course::Course;
use crate::witness::{self, Fact};

/// The input of a program that brings none of its own.
const INPUT: [&str; 8] = ["7", "-3", "12", "0", "5", "41", "8", "2"];

pub(crate) fn standard_input() -> Vec<String> {
    INPUT.map(str::to_owned).into()
}

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) parse: Parse,
    pub(crate) input: Vec<String>,
    pub(crate) lines: Vec<String>,
    pub(crate) error: Option<&'static str>,
    /// Sorted.
    pub(crate) facts: Vec<Fact>,
    /// The rule that it is a probe of.
    pub(crate) rule: Option<usize>,
}

/// How a student's run went wrong.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Symptom {
    Output,
    /// What `get_output` gives is no list of strings.
    Flaw,
    MissingError,
    /// Another error than is due, with the line that raised it.
    Error {
        kind: String,
        site: String,
    },
    Crash {
        site: String,
    },
    Hang,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Right,
    Wrong(Symptom),
    /// The course's parser does not take the program, which says nothing of the student.
    Unparsed,
}

impl Case {
    pub(crate) fn meets(&self, cause: &[Fact]) -> bool {
        cause.iter().all(|fact| self.facts.binary_search(fact).is_ok())
    }

    pub(crate) fn meets_any(&self, causes: &[Vec<Fact>]) -> bool {
        causes.iter().any(|cause| self.meets(cause))
    }
}

impl Symptom {
    pub(crate) fn error_kind(&self) -> Option<&str> {
        match self {
            Symptom::Error { kind, .. } => Some(kind),
            _ => None,
        }
    }
}

impl Course {
    pub(crate) fn parse(&self, text: &str) -> Parse {
        Parse::of_edition(Language::Brewin, self.edition, text)
    }

    /// `None` if the program is not one to try.
    pub(crate) fn case(&self, parse: Parse, input: &[String]) -> Option<Case> {
        let account = witness::watch(&parse, input, self.traits)?;
        let mut facts = Vec::from_iter(account.facts.into_iter().map(|(fact, _)| fact));
        facts.sort_unstable();
        // An interpreter that reads too eagerly, or twice, should not run out of input as well.
        let wanted = account.lines_read.max(2 * parse.text().matches("input").count());
        let input = Vec::from_iter(input.iter().take(wanted).cloned());
        let breaks_block = |line: &String| {
            ["*/", "*IN*", "*OUT*", "ErrorType."].iter().any(|it| line.contains(it))
        };
        let is_left_out = self.left_out.iter().any(|pattern| pattern.holds(&facts))
            || account.lines.iter().chain(&input).any(breaks_block);
        (!is_left_out).then_some(Case {
            parse,
            input,
            lines: account.lines,
            error: account.error,
            facts,
            rule: None,
        })
    }

    pub(crate) fn is_disputed(&self, case: &Case) -> bool {
        self.dispute(&case.facts, None).is_some()
    }

    /// What a test of the case expects, by the real machine. `None` if that differs from the
    /// witness in any way.
    pub(crate) fn expectation(&self, case: &Case) -> Option<Expectation> {
        let loaded = Loaded::settled(case.parse.clone(), self.dialect);
        let mut limits = Limits::default();
        limits.steps = Some(1_000_000);
        let ran = loaded.run(Some(case.input.clone()), limits, &|| false)?;
        let agrees =
            ran.lines() == case.lines && ran.failure.as_ref().map(|it| it.kind) == case.error;
        loaded.result_of(&ran, false).ok().filter(|_| agrees)
    }

    /// Whether the lines printed before an error are graded.
    pub(crate) fn counts_output_before_error(&self, case: &Case) -> bool {
        Loaded::settled(case.parse.clone(), self.dialect).rules().counts_output_before_error
    }

    pub(crate) fn judge(&self, case: &Case, outcome: &Outcome) -> Verdict {
        let site = outcome.frames.last().map(|it| format!("{}:{}", it.file.display(), it.line));
        let site = site.unwrap_or_default();
        Verdict::Wrong(match &outcome.ending {
            Ending::Crashed { exception, .. } if exception == "SyntaxError" => {
                return Verdict::Unparsed;
            }
            // It strikes at any line of the cycle.
            Ending::Crashed { exception, .. } if exception == "RecursionError" => {
                Symptom::Crash { site: exception.clone() }
            }
            Ending::Crashed { exception, .. } => {
                Symptom::Crash { site: format!("{exception} {site}") }
            }
            Ending::Died { message } => Symptom::Crash { site: message.clone() },
            Ending::TimedOut { .. } => Symptom::Hang,
            Ending::Raised { kind, .. } if case.error != Some(kind) => {
                Symptom::Error { kind: kind.clone(), site }
            }
            Ending::Raised { .. } if !self.counts_output_before_error(case) => {
                return Verdict::Right;
            }
            Ending::Finished if case.error.is_some() => Symptom::MissingError,
            _ if outcome.flaw.is_some() => Symptom::Flaw,
            _ if outcome.lines != case.lines => Symptom::Output,
            _ => return Verdict::Right,
        })
    }
}

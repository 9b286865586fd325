//! Turns failures into warnings, and joins them with what the analysis reports.

use brewin_base::wording::{counted, shortened};
use brewin_base::{Code, Diagnostic, Severity};
use brewin_interp::RuntimeError;
use brewin_runner::{Loaded, set_input};

use super::input::Line;

const LINES_IN_A_MESSAGE: usize = 12;

/// A diagnostic, and the input that shows it to be true if one is known.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    pub diagnostic: Diagnostic,
    /// A line for each read. It is empty if the run fails before it reads.
    pub input: Option<Vec<String>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exploration {
    /// One for each distinct failure, in the order of the text.
    pub findings: Vec<Finding>,
}

fn listed(input: &[Line]) -> String {
    let shown = input.iter().map(|line| match line {
        Line::Int(number) => number.to_string(),
        Line::Text(text) => format!("\"{}\"", shortened(text, 80)),
    });
    Vec::from_iter(shown).join(", ")
}

fn warning(error: &RuntimeError, input: &[Line]) -> Diagnostic {
    let start = listed(&input[..input.len().min(LINES_IN_A_MESSAGE)]);
    let when = match input.len() {
        0 => "on every run".to_owned(),
        1..=LINES_IN_A_MESSAGE => format!("when the input is {start}"),
        count => format!("when the input is {start}, … ({})", counted(count, "line")),
    };
    let message = format!("raises {} {when}: {}", error.kind, error.message);
    let mut warning =
        Diagnostic::warning(error.fault.code(), error.range, message).raising(error.kind);
    for caller in error.stack.iter().skip(1) {
        // A recursion passes the same call many times.
        if caller.range != error.range && warning.labels.iter().all(|it| it.range != caller.range) {
            warning =
                warning.with_label(caller.range, format!("called from `{}`", caller.function));
        }
    }
    if input.len() > LINES_IN_A_MESSAGE {
        warning = warning.with_help(format!("the whole input is {}", listed(input)));
    }
    warning
}

/// Adds what only a language with test blocks has.
fn as_test(loaded: &Loaded, error: &RuntimeError, lines: &[String], warning: &mut Diagnostic) {
    let lines: Vec<&str> = lines.iter().map(String::as_str).collect();
    // A live run may stop before it is as deep as the limit on calls, so writing the input of
    // such a failure would only make its warning vanish.
    if !lines.is_empty()
        && error.limit.is_none()
        && let Ok(Some(edit)) = set_input(&loaded.parse, &lines)
    {
        let title = match loaded.input_block() {
            Some(_) => "Replace the `*IN*` block with this input",
            None => "Write this input as the `*IN*` block",
        };
        *warning = warning.clone().with_fix(title, vec![edit]);
    }
    if let Ok(Some(expectation)) = loaded.expectation()
        && expectation.error.as_deref() == Some(error.kind)
        && let Some(place) = expectation.error_place
    {
        warning.severity = Severity::Information;
        *warning = warning.clone().with_label(place, "the test expects this error");
    }
}

fn is_same_failure(found: &Diagnostic, known: &Diagnostic) -> bool {
    let overlaps = known.range.intersect(found.range).is_some();
    let is_same_kind = match known.code {
        Code::MissingMain => return found.code == Code::MissingMain,
        // One kind covers several faults, and two of them may lie in one expression.
        Code::PossiblyUndefined => known.raises == found.raises,
        code => code == found.code,
    };
    known.raises.is_some() && overlaps && is_same_kind
}

impl Exploration {
    pub(super) fn new(loaded: &Loaded, failures: Vec<(RuntimeError, Vec<Line>)>) -> Exploration {
        let finding = |(error, input): (RuntimeError, Vec<Line>)| {
            let lines: Vec<String> = input.iter().map(Line::to_string).collect();
            let mut diagnostic = warning(&error, &input);
            if loaded.can_be_a_test() {
                as_test(loaded, &error, &lines, &mut diagnostic);
            }
            let mut kept = vec![diagnostic];
            brewin_analysis::drop_ignored(&loaded.parse, &mut kept);
            kept.pop().map(|diagnostic| Finding { diagnostic, input: Some(lines) })
        };
        let mut findings: Vec<Finding> = failures.into_iter().filter_map(finding).collect();
        findings.sort_by_key(|finding| finding.diagnostic.range.start());
        Exploration { findings }
    }

    /// The findings and the `known` diagnostics together, with each failure told once.
    ///
    /// A known error says more than a finding, which is then left out. A known warning says only
    /// that a failure is possible, so the finding takes its place, and keeps its labels, help and
    /// fixes.
    pub fn merged_with<'k>(&self, known: impl IntoIterator<Item = &'k Diagnostic>) -> Vec<Finding> {
        let mut known: Vec<Diagnostic> = known.into_iter().cloned().collect();
        let mut all = Vec::new();
        for mut finding in self.findings.iter().cloned() {
            let own = &mut finding.diagnostic;
            if known.iter().any(|it| it.severity != Severity::Warning && is_same_failure(own, it)) {
                continue;
            }
            // Nested operations may each have a warning.
            let distance = |at: &usize| (known[*at].range != own.range, known[*at].range.len());
            let same = (0..known.len()).filter(|&at| is_same_failure(own, &known[at]));
            if let Some(at) = same.min_by_key(distance) {
                let Diagnostic { labels, help, fixes, .. } = known.remove(at);
                own.labels.retain(|label| labels.iter().all(|it| it.range != label.range));
                own.labels.splice(..0, labels);
                own.help = own.help.take().or(help);
                own.fixes.extend(fixes);
            }
            all.push(finding);
        }
        all.splice(..0, known.into_iter().map(|diagnostic| Finding { diagnostic, input: None }));
        all.sort_by_key(|finding| finding.diagnostic.range.start());
        all
    }
}

//! Live results: a run on a small budget, whose findings are shown beside the code.

mod hints;

use brewin_base::wording::shortened;
use brewin_base::{Code, Diagnostic, Dialect, Severity, TextRange};
use brewin_hir::{Ending, Rules};
use brewin_interp::{Host, Input, Limits, Outcome, Purpose, RuntimeError};
use brewin_runner::{Difference, End, Expectation, Loaded, NotATest, is_cut_off, printed_lines};
use brewin_syntax::Parse;
pub use hints::follow_edit;
use rustc_hash::FxHashMap;

use crate::InlayHint;
use crate::markup::code_span;

const STEPS: u64 = 1_000_000;
const HEAP_BYTES: usize = 64 << 20;
const OUTPUT_BYTES: usize = 256 << 10;
const SHOWN_VALUES: usize = 5;
/// After so many visits, a name's values are only counted.
const DESCRIBED_VISITS: u64 = 64;

/// The first values seen at a place, and how often it was passed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Sample {
    values: Vec<String>,
    visits: u64,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Live {
    /// What each line printed, in order, and why the run stopped if it did so early.
    pub hints: Vec<InlayHint>,
    /// A run-time error, and the first difference from the `*OUT*` block.
    pub diagnostics: Vec<Diagnostic>,
    values: FxHashMap<TextRange, Sample>,
    has_started: bool,
    has_stopped_early: bool,
}

impl Live {
    /// False if the program was refused, as one with a syntax error is.
    pub fn has_started(&self) -> bool {
        self.has_started
    }

    /// Whether the run lacked input or passed its budget, so that the rest of it is unknown.
    pub fn has_stopped_early(&self) -> bool {
        self.has_stopped_early
    }

    /// Markdown about what the name at `range` held.
    pub(crate) fn values_at(&self, range: TextRange) -> Option<String> {
        let Sample { values, visits } = self.values.get(&range)?;
        let listed = values.iter().map(|value| code_span(value)).collect::<Vec<_>>().join(", ");
        let may_be_more = values.len() == SHOWN_VALUES || *visits > DESCRIBED_VISITS;
        let times = if *visits > 1 {
            format!("{} ({visits} times)", if may_be_more { ", …" } else { "" })
        } else {
            String::new()
        };
        Some(format!("In the last run: {listed}{times}"))
    }

    /// Its diagnostics, less the errors that `known` reports already.
    pub fn diagnostics_beyond<'l>(
        &'l self,
        known: &'l [Diagnostic],
    ) -> impl Iterator<Item = &'l Diagnostic> {
        self.diagnostics.iter().filter(|own| {
            !known.iter().any(|other| {
                other.raises.is_some()
                    && other.raises == own.raises
                    && other.severity != Severity::Warning
                    && (own.code == Code::MissingMain || other.range.intersect(own.range).is_some())
            })
        })
    }
}

struct Recorder<'r> {
    input: std::vec::IntoIter<String>,
    is_cancelled: &'r dyn Fn() -> bool,
    output: String,
    /// Each write's origin, and where it ends in `output`.
    writes: Vec<(TextRange, usize)>,
    values: FxHashMap<TextRange, Sample>,
}

impl Host for Recorder<'_> {
    fn write(&mut self, text: &str, origin: TextRange) -> bool {
        self.output += text;
        self.writes.push((origin, self.output.len()));
        true
    }

    /// Without more input the run just stops; that is no fault of the program.
    fn read_line(&mut self) -> Input {
        self.input.next().map_or(Input::Pending, Input::Line)
    }

    fn is_cancelled(&mut self) -> bool {
        (self.is_cancelled)()
    }

    fn observe(&mut self, place: TextRange, show: &dyn Fn() -> String) {
        let sample = self.values.entry(place).or_default();
        sample.visits += 1;
        if sample.visits <= DESCRIBED_VISITS && sample.values.len() < SHOWN_VALUES {
            let value = shortened(&show(), 80);
            if !sample.values.contains(&value) {
                sample.values.push(value);
            }
        }
    }
}

/// Returns `None` if the run was cancelled.
pub fn live_results(
    parse: &Parse,
    dialect: Dialect,
    is_cancelled: &dyn Fn() -> bool,
) -> Option<Live> {
    let loaded = Loaded::settled(parse.clone(), dialect);
    let (rules, text) = (loaded.rules(), parse.text());
    let mut limits = Limits::default();
    (limits.steps, limits.heap_bytes, limits.output_bytes) =
        (Some(STEPS), HEAP_BYTES, Some(OUTPUT_BYTES));
    let Ok(mut machine) = loaded.start(Purpose::Trace, limits) else {
        return Some(Live::default());
    };
    let input = loaded.block_input().unwrap_or_default().into_iter();
    let (output, writes, values) = Default::default();
    let mut recorder = Recorder { input, is_cancelled, output, writes, values };
    let (error, early_stop) = match machine.run(&mut recorder) {
        Outcome::Cancelled | Outcome::Paused => return None,
        Outcome::Finished => (None, None),
        Outcome::NeedsInput => {
            (None, Some(hints::needs_input(&loaded, machine.stack_entry(0)?.range)))
        }
        Outcome::Failed(error) => match error.limit.filter(|_| is_cut_off(&error)) {
            None => (Some(*error), None),
            Some(limit) => (None, Some(hints::cut_off(parse, limit, error.range))),
        },
    };
    let is_over = early_stop.is_none();
    let end = match &error {
        Some(error) => End::Raised(error.kind),
        None if is_over => End::Finished,
        None => End::Pending,
    };
    let expectation = loaded.expectation();
    let expected_error = expectation.iter().flatten().find_map(|own| own.error.as_deref());
    let mut diagnostics =
        Vec::from_iter(error.as_ref().map(|error| runtime_error(error, expected_error)));
    diagnostics.extend(match expectation {
        Ok(expectation) => expectation.and_then(|own| mismatch(&own, &recorder.output, end, rules)),
        Err(NotATest::Unclosed { marker, opener }) => {
            let message = format!("this block has no closing `{marker}` line");
            Some(Diagnostic::warning(Code::OutputMismatch, opener, message))
        }
        Err(NotATest::Language(_)) => None,
    });
    brewin_analysis::drop_ignored(parse, &mut diagnostics);
    let has_ending = is_over && error.is_none() && rules.ending != Ending::Nothing;
    let mut hints = hints::of_output(text, &recorder, is_over, has_ending);
    hints.extend(early_stop);
    hints.sort_by_key(|hint| hint.offset);
    Some(Live {
        hints,
        diagnostics,
        values: recorder.values,
        has_started: true,
        has_stopped_early: !is_over,
    })
}

fn runtime_error(error: &RuntimeError, expected: Option<&str>) -> Diagnostic {
    let severity =
        if expected == Some(error.kind) { Severity::Information } else { Severity::Error };
    let diagnostic =
        Diagnostic::new(severity, error.fault.code(), error.range, error.message.clone())
            .raising(error.kind);
    error.stack.iter().skip(1).fold(diagnostic, |diagnostic, entry| {
        diagnostic.with_label(entry.range, format!("called from `{}`", entry.function))
    })
}

/// The first way in which the run so far differs from the block.
fn mismatch(
    expectation: &Expectation,
    output: &str,
    end: End<'_>,
    rules: &Rules,
) -> Option<Diagnostic> {
    let mismatch = expectation.judge(&printed_lines(output, end), end)?;
    let message = match mismatch.difference {
        _ if let (End::Raised(_), Some(kind)) = (end, expectation.misplaced_error()) => format!(
            "in {}, a test that expects an error holds the line `{}` alone: remove the lines \
             before it, or choose the file's edition if it is of a later year",
            rules.edition,
            Expectation::error_line(kind)
        ),
        Difference::OtherLine { printed, .. } => {
            format!("the run prints `{}` here", shortened(&printed, 80))
        }
        Difference::MissingLine { .. } => {
            let verb = if end == End::Finished { "ends" } else { "fails" };
            format!("the run {verb} before printing this line")
        }
        Difference::ExtraLine { printed } => {
            format!("the run goes on to print `{}`", shortened(&printed, 80))
        }
        Difference::OtherError { expected, raised } => {
            format!("the run raises {raised}, not {expected}")
        }
        Difference::MissingError { expected } => format!("the run ends without raising {expected}"),
        // The error has a diagnostic of its own.
        Difference::ExtraError => return None,
    };
    Some(Diagnostic::warning(Code::OutputMismatch, mismatch.place?, message))
}

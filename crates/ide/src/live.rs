//! Live results: a run on a small budget, whose findings are shown beside the code.

use std::collections::BTreeMap;

use brewin_base::wording::shortened;
use brewin_base::{Code, Diagnostic, Dialect, LineIndex, Severity, TextRange};
use brewin_hir::{Ending, Mode, Program};
use brewin_interp::{Host, Input, Limit, Limits, Machine, Outcome, Purpose, RuntimeError};
use brewin_syntax::{Parse, TestBlock};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::markup::{code_span, on_one_line};
use crate::{InlayHint, InlayKind};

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
    /// What each line printed, in order.
    pub hints: Vec<InlayHint>,
    /// A run-time error, and the first difference from the `*OUT*` block.
    pub diagnostics: Vec<Diagnostic>,
    values: FxHashMap<TextRange, Sample>,
}

impl Live {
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
    let Ok(program) = Program::lower(parse, dialect, Mode::File) else {
        return Some(Live::default());
    };
    let (rules, text) = (program.rules, parse.text());
    let mut limits = Limits::default();
    (limits.steps, limits.heap_bytes, limits.output_bytes) =
        (Some(STEPS), HEAP_BYTES, Some(OUTPUT_BYTES));
    let input = crate::run::block_input(parse, rules).into_iter();
    let (output, writes, values) = Default::default();
    let mut recorder = Recorder { input, is_cancelled, output, writes, values };
    let (error, is_over) = match Machine::new(program, Purpose::Trace, limits).run(&mut recorder) {
        Outcome::Cancelled => return None,
        Outcome::Finished => (None, true),
        // The call depth is the language's limit; the others are only this run's budget.
        Outcome::Failed(error) if error.limit.is_none_or(|limit| limit == Limit::CallDepth) => {
            (Some(*error), true)
        }
        _ => (None, false),
    };
    let block = rules.dialect.and_then(|_| parse.output_block());
    let expected_error = block.as_ref().and_then(|block| block.expected_error(text));
    let mut diagnostics =
        Vec::from_iter(error.as_ref().map(|error| runtime_error(error, expected_error)));
    diagnostics.extend(
        block.and_then(|block| mismatch(&block, text, &recorder.output, error.as_ref(), is_over)),
    );
    brewin_analysis::drop_ignored(parse, &mut diagnostics);
    let has_ending = is_over && error.is_none() && rules.ending != Ending::Nothing;
    let hints = output_hints(text, &recorder, is_over, has_ending);
    Some(Live { hints, diagnostics, values: recorder.values })
}

/// With `has_ending`, the last write is what the language prints when a run ends.
fn output_hints(
    text: &str,
    recorder: &Recorder<'_>,
    is_over: bool,
    has_ending: bool,
) -> Vec<InlayHint> {
    let (lines, mut start) = (LineIndex::new(text), 0);
    let mut by_line: BTreeMap<u32, Vec<(TextRange, &str)>> = BTreeMap::new();
    for &(origin, end) in &recorder.writes {
        let written = &recorder.output[std::mem::replace(&mut start, end)..end];
        by_line.entry(lines.line_of(origin.end())).or_default().push((origin, written));
    }
    let last_line = recorder.writes.last().map(|(origin, _)| lines.line_of(origin.end()));
    let shown = |(_, written): (TextRange, &str)| {
        let start = &written[..written.floor_char_boundary(400)];
        shortened(&on_one_line(start.strip_suffix('\n').unwrap_or(start)), 60)
    };
    let hint = |(line, mut writes): (u32, Vec<(TextRange, &str)>)| {
        let ending = writes.pop_if(|_| has_ending && last_line == Some(line));
        let mut parts: Vec<String> = writes.iter().copied().take(SHOWN_VALUES).map(shown).collect();
        parts.extend((writes.len() > SHOWN_VALUES).then(|| "…".to_owned()));
        let origins: FxHashSet<TextRange> = writes.iter().map(|write| write.0).collect();
        if let Some(last) = parts.last_mut().filter(|_| origins.len() < writes.len()) {
            *last += &format!(" ({}{}×)", writes.len(), if is_over { "" } else { "+" });
        }
        parts.extend(ending.map(shown));
        let (offset, label) =
            (lines.line_range(text, line).end(), format!("⇒ {}", parts.join(", ")));
        InlayHint { offset, kind: InlayKind::Output, label }
    };
    by_line.into_iter().map(hint).collect()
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
    block: &TestBlock,
    text: &str,
    output: &str,
    error: Option<&RuntimeError>,
    is_over: bool,
) -> Option<Diagnostic> {
    let warning =
        |range, message: String| Some(Diagnostic::warning(Code::OutputMismatch, range, message));
    let Some(closer) = block.closer else {
        return warning(block.opener, "this block has no closing `*OUT*` line".to_owned());
    };
    if let Some(kind) = block.expected_error(text) {
        return match error {
            Some(error) if error.kind != kind => {
                warning(block.lines[0], format!("the run raises {}, not {kind}", error.kind))
            }
            None if is_over => {
                warning(block.lines[0], format!("the run ends without raising {kind}"))
            }
            _ => None,
        };
    }
    // A run that was cut off may have printed half a line.
    let mut printed = output.split_inclusive('\n').filter_map(|line| line.strip_suffix('\n'));
    for &line in &block.lines {
        match printed.next() {
            Some(actual) if actual != &text[line] => {
                return warning(line, format!("the run prints `{}` here", shortened(actual, 80)));
            }
            Some(_) => {}
            None if is_over => {
                return warning(
                    line,
                    format!(
                        "the run {} before printing this line",
                        if error.is_some() { "fails" } else { "ends" }
                    ),
                );
            }
            None => return None,
        }
    }
    warning(closer, format!("the run goes on to print `{}`", shortened(printed.next()?, 80)))
}

//! Following a run from point to point, within bounds.

use std::time::Duration;

use brewin_base::wording::counted;
use brewin_base::{Diagnostic, TextRange};
use brewin_hir::Rules;
use brewin_interp::watch::{Point, Watch};
use brewin_interp::{Host, Limit, Limits, Outcome, Purpose};
use brewin_runner::{Loaded, is_cut_off};

use crate::model::{Ending, Step, StepKind, Trace};
use crate::page::embedded_size;
use crate::picture::{Names, Picture};
use crate::sentence::Scene;
use crate::source::Source;
use crate::tap::Tap;

pub const DEFAULT_STEPS: usize = 2_000;

/// What the default number of steps may take in the page. More steps may take more.
const DEFAULT_BYTES: usize = 9 << 20;

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    pub max_steps: usize,
    /// How many steps run before the first that is recorded.
    pub skip: u64,
    /// The time is for the whole recording.
    pub limits: Limits,
}

impl Default for Options {
    fn default() -> Options {
        let mut limits = Limits::default();
        // The heap also bounds one multiplication, which nothing can interrupt.
        (limits.time, limits.heap_bytes) = (Some(Duration::from_secs(5)), 128 << 20);
        Options { max_steps: DEFAULT_STEPS, skip: 0, limits }
    }
}

struct Recorder<'r> {
    rules: &'static Rules,
    source: &'r Source<'r>,
    watch: Watch,
    tap: Tap<'r>,
    names: Names,
    picture: Picture,
    /// The statement that the next step will have run.
    running: Option<TextRange>,
    steps: Vec<Step>,
}

/// Runs the program, with `host` for its input and output. `file` is what the page calls it.
///
/// # Errors
///
/// What keeps the program from running at all.
pub fn record(
    loaded: &Loaded,
    file: &str,
    options: &Options,
    host: &mut dyn Host,
) -> Result<Trace, Vec<Diagnostic>> {
    let mut limits = options.limits;
    let mut tap = Tap::new(host, limits.time.take(), options.skip);
    let mut machine = loaded.start(Purpose::Debug, limits)?;
    let skipped = (options.skip > 0).then(|| machine.run(&mut tap));
    let (rules, source) = (loaded.rules(), Source::new(&loaded.parse));
    let lines = source.lines();
    let mut recorder = Recorder {
        rules,
        source: &source,
        watch: Watch::new(machine),
        tap,
        names: Names::default(),
        picture: Picture::default(),
        running: None,
        steps: Vec::new(),
    };
    let room = (DEFAULT_BYTES / DEFAULT_STEPS).saturating_mul(options.max_steps.max(DEFAULT_STEPS));
    let early_end = skipped.filter(|outcome| *outcome != Outcome::Paused);
    let ending = recorder.follow(early_end, options, room.saturating_sub(embedded_size(&lines)));
    let language = match (loaded.edition(), rules.dialect) {
        (Some(edition), Some(dialect)) => {
            format!("{} of {edition}, {}", rules.language, dialect.id())
        }
        _ => rules.language.to_string(),
    };
    Ok(Trace {
        file: file.to_owned(),
        language,
        lines,
        has_input_block: loaded.block_input().is_some(),
        lacks_input: recorder.tap.has_run_dry,
        steps: recorder.steps,
        ending,
    })
}

impl Recorder<'_> {
    /// `early_end` is how the run ended within the steps that were skipped.
    fn follow(
        &mut self,
        mut early_end: Option<Outcome>,
        options: &Options,
        mut room: usize,
    ) -> Ending {
        loop {
            let point = match early_end.take() {
                Some(outcome) => Point::End(outcome),
                None => self.watch.advance(&mut self.tap),
            };
            let step = self.step(&point);
            let size = embedded_size(&step);
            if size > room && !self.steps.is_empty() {
                return self.stopped("the page would grow too large", None);
            }
            room = room.saturating_sub(size);
            self.steps.push(step);
            match point {
                Point::End(Outcome::Finished) => return Ending::Finished,
                Point::End(Outcome::Failed(error)) if is_cut_off(&error) => {
                    return self.stopped(&error.message, error.limit);
                }
                Point::End(Outcome::Failed(error)) => {
                    let message =
                        format!("{}{}: {}", self.rules.error_prefix, error.kind, error.message);
                    return Ending::Failed { message, error };
                }
                Point::End(Outcome::NeedsInput) => {
                    return self.stopped("the run waits for input", None);
                }
                Point::End(_) => return self.out_of_time(options),
                _ if self.tap.is_cancelled() => return self.out_of_time(options),
                _ if self.steps.len() >= options.max_steps => {
                    return self.stopped("that is the limit, and the run goes on", None);
                }
                _ => {}
            }
        }
    }

    fn out_of_time(&self, options: &Options) -> Ending {
        let seconds = options.limits.time.unwrap_or_default().as_secs_f64();
        self.stopped(&format!("the run passed the time limit of {seconds} s"), Some(Limit::Time))
    }

    fn stopped(&self, reason: &str, limit: Option<Limit>) -> Ending {
        let at = self.steps.last().and_then(|step| step.at);
        let place = at.map(|at| format!(", at line {}", at.line)).unwrap_or_default();
        let steps = counted(self.steps.len(), "step");
        Ending::Stopped { message: format!("Stopped after {steps}{place}: {reason}."), limit }
    }

    fn step(&mut self, point: &Point) -> Step {
        let (kind, at, result) = match point {
            Point::Statement(range) => (StepKind::Statement, Some(*range), None),
            Point::Exit(range, result) => (StepKind::Return, Some(*range), *result),
            Point::Raise { range, .. } => (StepKind::Raise, Some(*range), None),
            Point::End(Outcome::Finished) => (StepKind::End, None, None),
            Point::End(Outcome::Failed(error)) if !is_cut_off(error) => {
                (StepKind::Error, Some(error.range), None)
            }
            Point::End(_) => {
                let at = self.watch.machine().stack_entry(0).map(|entry| entry.range);
                (StepKind::Statement, at, None)
            }
        };
        // The last picture stays, since a finished machine has no frames.
        let next = (kind != StepKind::End).then(|| {
            Picture::take(&mut self.watch, &mut self.names, self.source, self.rules, result)
        });
        let console = self.tap.take_traffic();
        let scene = Scene {
            watch: &self.watch,
            rules: self.rules,
            source: self.source,
            names: &self.names,
            before: &self.picture,
            after: next.as_ref().unwrap_or(&self.picture),
            point,
            ran: self.running,
            console: &console,
            skipped: self.steps.is_empty().then_some(self.tap.passed),
        };
        let (sentence, changed, lookups) = (scene.sentence(), scene.changed(), scene.lookups());
        let (set, unset) = scene.after.changes_from(scene.before);
        let (depth, caller) = (self.watch.machine().depth(), scene.after.caller_place());
        let ran = std::mem::replace(
            &mut self.running,
            if kind == StepKind::Return { caller } else { at },
        );
        if let Some(next) = next {
            self.picture = next;
        }
        self.tap.passed += 1;
        Step {
            number: self.tap.passed,
            kind,
            depth,
            at: at.map(|range| self.source.span(range)),
            ran: ran.map(|range| self.source.span(range)),
            sentence,
            console,
            set,
            unset,
            changed,
            lookups,
        }
    }
}

//! Runs trials within a budget of steps, and keeps the smallest input for each way of failing.

use std::collections::BTreeMap;

use brewin_base::TextRange;
use brewin_hir::{Fault, Program};
use brewin_interp::{Host, Input, Limits, Machine, Outcome, Purpose, RuntimeError};
use rustc_hash::FxHashMap;

use super::input::{self, Line};
use super::survey::Survey;
use super::watch::{Record, Watch};

/// What a machine does between two questions whether it is cancelled, in our steps.
const COST_OF_A_POLL: u64 = 8_000;
const COST_OF_A_TRIAL: u64 = 100;
const COST_OF_A_READ: u64 = 15;
const BYTES_A_STEP: usize = 48;
/// The most steps of one trial. The live run has more, so it too reaches what a trial reaches.
const LONGEST_TRIAL: u64 = 400_000;
/// The machine's own limit, at which it refuses work on huge integers before starting it.
const MACHINE_STEPS: u64 = 1_000_000;
const HEAP_BYTES: usize = 8 << 20;
const MOST_LINES: usize = 200;
/// How often one read gets a plain value when the input has run out, as in a menu never left.
const SPARE_LINES: usize = 4;
/// A trial that is cut off so many calls deep may never have returned.
const SUSPECT_DEPTH: usize = 500;

pub(super) enum End {
    /// It finished, or ran out of input or of steps.
    Quiet,
    Failed(Box<RuntimeError>),
    /// It ran out of steps deep in calls of this function.
    Recursing(String),
}

/// Two bad ends are the same if they have the same key.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum EndKey {
    Failed { start: u32, end: u32, fault: usize },
    Recursing(String),
}

impl End {
    fn key(&self) -> Option<EndKey> {
        let failed = |range: TextRange, fault: Fault| EndKey::Failed {
            start: range.start().into(),
            end: range.end().into(),
            fault: fault.code() as usize,
        };
        match self {
            End::Quiet => None,
            End::Failed(error) => Some(failed(error.range, error.fault)),
            End::Recursing(function) => Some(EndKey::Recursing(function.clone())),
        }
    }
}

pub(super) struct Trial {
    /// What it read, in order.
    pub(super) input: Vec<Line>,
    /// The call that read each line.
    pub(super) reads: Vec<TextRange>,
    pub(super) record: Record,
}

struct Tracer<'b> {
    watch: Watch<'b>,
    next_line: Option<String>,
    allowance: u64,
    is_cancelled: &'b dyn Fn() -> bool,
}

impl Host for Tracer<'_> {
    fn write(&mut self, text: &str, origin: TextRange) -> bool {
        self.watch.visit(origin, &String::new);
        self.watch.record.steps += COST_OF_A_READ + (text.len() / BYTES_A_STEP) as u64;
        self.watch.record.steps <= self.allowance
    }

    fn read_line(&mut self) -> Input {
        self.next_line.take().map_or(Input::Pending, Input::Line)
    }

    fn is_cancelled(&mut self) -> bool {
        self.watch.record.steps += COST_OF_A_POLL;
        self.watch.record.steps > self.allowance || (self.is_cancelled)()
    }

    fn observe(&mut self, place: TextRange, show: &dyn Fn() -> String) {
        self.watch.visit(place, show);
    }
}

pub(super) struct Bench<'b> {
    /// The program, waiting at its first read.
    start: Machine,
    survey: &'b Survey,
    tracer: Tracer<'b>,
    /// The steps of all trials so far.
    pub(super) spent: u64,
    bad_ends: BTreeMap<EndKey, (End, Vec<Line>)>,
}

impl<'b> Bench<'b> {
    /// `None` if the program does not get as far as reading.
    pub(super) fn new(
        program: Program,
        survey: &'b Survey,
        is_cancelled: &'b dyn Fn() -> bool,
    ) -> Option<Bench<'b>> {
        let mut limits = Limits::default();
        (limits.steps, limits.heap_bytes) = (Some(MACHINE_STEPS), HEAP_BYTES);
        let mut start = Machine::new(program, Purpose::Trace, limits);
        let watch = Watch::new(&survey.targets);
        let mut tracer = Tracer { watch, next_line: None, allowance: u64::MAX, is_cancelled };
        let is_waiting = start.run(&mut tracer) == Outcome::NeedsInput;
        let spent = tracer.watch.finish_trial().steps;
        tracer.allowance = 0;
        is_waiting.then(|| Bench { start, survey, tracer, spent, bad_ends: BTreeMap::new() })
    }

    pub(super) fn is_cancelled(&self) -> bool {
        (self.tracer.is_cancelled)()
    }

    /// Many inputs make a loop endless, so a trial gets few steps unless a patient one needed more.
    pub(super) fn try_patiently(&mut self, input: &[Line]) -> Trial {
        let usual = std::mem::replace(&mut self.tracer.allowance, LONGEST_TRIAL);
        let trial = self.run(input, MOST_LINES);
        let needed = Some(trial.record.steps).filter(|&steps| steps <= LONGEST_TRIAL);
        self.tracer.allowance =
            (2 * needed.unwrap_or(0)).max(usual).clamp(2 * COST_OF_A_POLL, LONGEST_TRIAL);
        trial
    }

    pub(super) fn try_input(&mut self, input: &[Line]) -> Trial {
        self.run(input, SPARE_LINES)
    }

    /// Integers and texts are handed out as two streams, so that a changed command, which reads
    /// other things, leaves the rest of the input well-formed.
    fn run(&mut self, planned: &[Line], spare_lines: usize) -> Trial {
        let mut ints = planned.iter().filter(|line| matches!(line, Line::Int(_)));
        let mut texts = planned.iter().filter(|line| matches!(line, Line::Text(_)));
        let (mut input, mut reads) = (Vec::new(), Vec::new());
        let (mut machine, mut spares) = (self.start.clone(), FxHashMap::<_, usize>::default());
        let mut outcome = Outcome::NeedsInput;
        while outcome == Outcome::NeedsInput && input.len() < MOST_LINES {
            let Some(call) = machine.stack_entry(0).map(|entry| entry.range) else { break };
            let as_text = self.survey.text_reads.contains(&call);
            let next = if as_text { texts.next() } else { ints.next() };
            self.tracer.watch.record.has_run_out |= next.is_none();
            let line = match next {
                Some(line) => line.clone(),
                None if *spares.entry(call).and_modify(|n| *n += 1).or_insert(1) > spare_lines => {
                    break;
                }
                None if as_text => Line::Text(Line::PLAIN_TEXT.into()),
                None => Line::Int(Line::PLAIN_INT),
            };
            let written = line.to_string();
            self.tracer.watch.read(call, &written, as_text);
            self.tracer.watch.record.steps += COST_OF_A_READ;
            self.tracer.next_line = Some(written);
            input.push(line);
            reads.push(call);
            outcome = machine.run(&mut self.tracer);
        }
        let record = self.tracer.watch.finish_trial();
        self.spent += COST_OF_A_TRIAL + record.steps + (machine.footprint() / BYTES_A_STEP) as u64;
        let is_cut_off = !matches!(outcome, Outcome::Finished | Outcome::NeedsInput);
        let end = match (outcome, machine.stack_entry(0)) {
            (Outcome::Failed(error), _) if super::is_programs_own(&error) => End::Failed(error),
            (_, Some(entry)) if is_cut_off && machine.depth() >= SUSPECT_DEPTH => {
                End::Recursing(entry.function)
            }
            _ => End::Quiet,
        };
        if let Some(key) = end.key()
            && self.smallest_input(&key).is_none_or(|old| input::size(&input) < input::size(old))
        {
            self.bad_ends.insert(key, (end, input.clone()));
        }
        Trial { input, reads, record }
    }

    pub(super) fn bad_end_keys(&self) -> Vec<EndKey> {
        self.bad_ends.keys().cloned().collect()
    }

    pub(super) fn smallest_input(&self, key: &EndKey) -> Option<&[Line]> {
        self.bad_ends.get(key).map(|(_, input)| &input[..])
    }

    pub(super) fn into_bad_ends(self) -> impl Iterator<Item = (End, Vec<Line>)> + use<> {
        self.bad_ends.into_values()
    }
}

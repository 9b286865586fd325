//! Moving a run forwards and backwards, a short slice of time at once.
//!
//! Going back is going forward from a checkpoint: first to search for the tick to stop at, a
//! stretch between two checkpoints at a time, and then to get there.

use std::time::{Duration, Instant};

use brewin_interp::{Machine, Outcome, RuntimeError, ValueRef};
use serde_json::json;

use crate::breakpoints::{Breakpoints, Hit, HitCounts, Pass};
use crate::checkpoints::Checkpoints;
use crate::expression::Evaluator;
use crate::host::{Filters, Goal, PointKind, Progress, Record, Surroundings};
use crate::protocol::WAITING_FOR_INPUT;
use crate::wire::Wire;

/// How long output and requests may have to wait.
const SLICE: Duration = Duration::from_millis(20);

#[derive(Clone)]
pub(crate) enum Reason {
    Entry,
    Step,
    Pause,
    Breakpoint(Hit),
    Raise,
}

/// What ends a motion.
pub(crate) enum Arrival {
    Stopped(Reason),
    Failed(Box<RuntimeError>),
    Finished,
}

#[derive(Clone, Copy)]
pub(crate) enum Move {
    Continue,
    StepOver,
    StepIn,
    StepOut,
    StepBack,
    ReverseContinue,
}

enum Motion {
    /// To a breakpoint, or a statement at this depth or less.
    Forward {
        depth: usize,
        reason: Reason,
    },
    /// For the last tick after `start`, up to `end`, at this depth or less; without a depth, for
    /// the last at a breakpoint.
    Search {
        start: u64,
        end: u64,
        depth: Option<usize>,
        found: Option<(u64, Reason)>,
    },
    Seek {
        tick: u64,
        reason: Reason,
    },
}

struct Moment {
    machine: Machine,
    progress: Progress,
    hits: HitCounts,
}

pub(crate) struct Run {
    pub(crate) machine: Machine,
    pub(crate) progress: Progress,
    pub(crate) breakpoints: Breakpoints,
    pub(crate) evaluator: Evaluator,
    pub(crate) record: Record,
    /// `None` without the debugger.
    checkpoints: Option<Checkpoints<Moment>>,
    /// The state after each of the user's changes, oldest first. No replay could make these again.
    changes: Vec<Moment>,
    motion: Option<Motion>,
    is_waiting: bool,
    /// The ticks that the latest unbroken series of steps started from.
    trail: Vec<u64>,
}

impl Run {
    pub(crate) fn new(
        mut machine: Machine,
        evaluator: Evaluator,
        record: Record,
        debugs: bool,
    ) -> Run {
        let progress = Progress::default();
        let start = || Moment { machine: machine.snapshot(), progress, hits: Vec::new() };
        Run {
            checkpoints: debugs.then(start).map(Checkpoints::new),
            machine,
            progress,
            breakpoints: Breakpoints::default(),
            evaluator,
            record,
            changes: Vec::new(),
            motion: None,
            is_waiting: false,
            trail: Vec::new(),
        }
    }

    pub(crate) fn debugs(&self) -> bool {
        self.checkpoints.is_some()
    }

    /// Whether `advance` has work to do.
    pub(crate) fn is_busy(&self) -> bool {
        self.motion.is_some() && !self.is_waiting
    }

    pub(crate) fn is_waiting_for_input(&self) -> bool {
        self.is_waiting
    }

    /// What the call at `level` returns, if the run is paused at its exit.
    pub(crate) fn returned(&self, level: usize) -> Option<ValueRef> {
        let exit = self.progress.before.filter(|point| level == 0 && point.kind == PointKind::Exit);
        exit.and_then(|_| self.machine.returned())
    }

    pub(crate) fn give_input(&mut self, text: &str) {
        let lines = text.strip_suffix('\n').unwrap_or(text).split('\n');
        self.record.input.extend(lines.map(|line| line.trim_end_matches('\r').to_owned()));
        self.is_waiting = false;
    }

    pub(crate) fn start(&mut self, stops_on_entry: bool) {
        let depth = if stops_on_entry { usize::MAX } else { 0 };
        self.motion = Some(Motion::Forward { depth, reason: Reason::Entry });
    }

    /// Returns the arrival if there is no need to wait for the next statement.
    pub(crate) fn pause(&mut self) -> Option<Arrival> {
        self.motion = Some(Motion::Forward { depth: usize::MAX, reason: Reason::Pause });
        self.is_waiting.then(|| self.arrive(Arrival::Stopped(Reason::Pause)))
    }

    pub(crate) fn begin(&mut self, wanted: Move) {
        let (tick, depth) = (self.progress.tick, self.machine.depth());
        // In the midst of a statement, that statement's start lies behind.
        let behind = tick.saturating_sub(self.progress.before.is_some().into());
        let depth = match wanted {
            Move::Continue => 0,
            Move::StepOver => depth,
            Move::StepIn => usize::MAX,
            Move::StepOut => depth.saturating_sub(1),
            Move::StepBack => {
                return match self.trail.pop() {
                    Some(tick) => self.seek(tick, Reason::Step),
                    None => self.search(behind, Some(depth)),
                };
            }
            Move::ReverseContinue => return self.search(behind, None),
        };
        match self.progress.before {
            Some(_) => self.trail.push(tick),
            None => self.trail.clear(),
        }
        self.motion = Some(Motion::Forward { depth, reason: Reason::Step });
    }

    /// Goes on with a machine in which the user has changed a value.
    pub(crate) fn change_to(&mut self, mut machine: Machine) {
        let (progress, hits) = (self.progress, self.breakpoints.counts());
        self.changes.pop_if(|last| last.progress.tick == progress.tick);
        self.changes.push(Moment { machine: machine.snapshot(), progress, hits });
        self.record.diverge_at(&progress);
        self.machine = machine;
    }

    fn rewind(&mut self, before: u64) {
        let Some(checkpoints) = &mut self.checkpoints else { return };
        while let Some(undone) = self.changes.pop_if(|last| last.progress.tick >= before) {
            self.record.diverge_at(&undone.progress);
        }
        let saved = checkpoints.rewind(before);
        let changed = self.changes.last_mut();
        let moment = changed.filter(|it| it.progress.tick >= saved.progress.tick).unwrap_or(saved);
        moment.machine.snapshot_into(&mut self.machine);
        self.progress = moment.progress;
        self.breakpoints.restore(&moment.hits);
    }

    fn seek(&mut self, tick: u64, reason: Reason) {
        self.rewind(tick);
        self.motion = Some(Motion::Seek { tick, reason });
    }

    fn search(&mut self, end: u64, depth: Option<usize>) {
        if end == 0 {
            return self.seek(1, Reason::Entry);
        }
        self.rewind(end);
        self.motion = Some(Motion::Search { start: self.progress.tick, end, depth, found: None });
    }

    fn arrive(&mut self, arrival: Arrival) -> Arrival {
        (self.motion, self.is_waiting) = (None, false);
        self.breakpoints.count_from(self.progress.tick);
        if !matches!(arrival, Arrival::Stopped(Reason::Step)) {
            self.trail.clear();
        }
        arrival
    }

    fn goal(&self, deadline: Instant, filters: Filters) -> Option<(Goal, Pass)> {
        let (pass, tick, depth, noted_depth) = match *self.motion.as_ref()? {
            Motion::Forward { depth, .. } => (Pass::Forward, u64::MAX, depth, 0),
            Motion::Search { end, depth: Some(depth), .. } => (Pass::Replay, end, 0, depth),
            Motion::Search { end, depth: None, .. } => (Pass::Search, end, 0, 0),
            Motion::Seek { tick, .. } => (Pass::Replay, tick, 0, 0),
        };
        let goal = Goal {
            tick,
            depth,
            points: self.breakpoints.watched(pass),
            filters: if pass == Pass::Replay { Filters::default() } else { filters },
            noted_depth,
            noted_tick: None,
            deadline,
            is_late: false,
            is_blind: !self.debugs(),
        };
        Some((goal, pass))
    }

    /// Runs for one slice at most.
    pub(crate) fn advance(&mut self, filters: Filters, wire: &mut Wire) -> Option<Arrival> {
        let started = Instant::now();
        let (mut goal, pass) = self.goal(started + SLICE, filters)?;
        loop {
            self.progress.before = None;
            let (progress, record) = (&mut self.progress, &mut self.record);
            match self.machine.run(&mut Surroundings { progress, record, goal: &mut goal, wire }) {
                Outcome::Paused => {}
                Outcome::Cancelled => return None,
                Outcome::NeedsInput => {
                    self.is_waiting = true;
                    wire.say("The program is waiting for input: type a line in the debug console.");
                    wire.event(WAITING_FOR_INPUT, json!({}));
                    return None;
                }
                Outcome::Failed(error) => return Some(self.arrive(Arrival::Failed(error))),
                Outcome::Finished => return Some(self.arrive(Arrival::Finished)),
            }
            let (tick, point) = (self.progress.tick, self.progress.before?);
            let place = (point.start, tick);
            let Run { breakpoints, machine, evaluator, .. } = self;
            let hit = match point.takes_breakpoints() {
                true => {
                    breakpoints.visit(place, pass, machine, evaluator, wire).map(Reason::Breakpoint)
                }
                false => point.is_wanted_raise(goal.filters).then_some(Reason::Raise),
            };
            let reason = match self.motion.as_mut()? {
                Motion::Forward { depth, reason } => {
                    hit.or_else(|| point.is_step_within(*depth).then(|| reason.clone()))
                }
                Motion::Seek { tick: wanted, reason } => (tick >= *wanted).then(|| reason.clone()),
                Motion::Search { start, end, depth, found } => {
                    let stepped = goal.noted_tick.map(|tick| (tick, Reason::Step));
                    let stopped = hit.map(|reason| (tick, reason));
                    *found = stepped.or(stopped).or(found.take());
                    if tick >= *end {
                        match (found.take(), *start, *depth) {
                            (Some((tick, reason)), ..) => self.seek(tick, reason),
                            (None, start, depth) => self.search(start, depth),
                        }
                        return None;
                    }
                    None
                }
            };
            if let Some(reason) = reason {
                return Some(self.arrive(Arrival::Stopped(reason)));
            }
            if Instant::now() >= goal.deadline {
                self.save(started.elapsed());
                return None;
            }
        }
    }

    fn save(&mut self, ran: Duration) {
        let Run { machine, progress, breakpoints, checkpoints: Some(checkpoints), .. } = self
        else {
            return;
        };
        checkpoints.offer(ran, progress.tick, machine.footprint(), |dropped| {
            let machine = match dropped {
                Some(Moment { machine: mut spare, .. }) => {
                    machine.snapshot_into(&mut spare);
                    spare
                }
                None => machine.snapshot(),
            };
            Moment { machine, progress: *progress, hits: breakpoints.counts() }
        });
    }
}

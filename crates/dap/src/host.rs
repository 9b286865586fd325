//! The machine's surroundings: a clock that counts statements, and input and output that can be
//! gone through again.

use std::time::Instant;

use brewin_base::{TextRange, TextSize};
use brewin_interp::{Host, Input, Statement};

use crate::wire::{Category, Wire};

/// Somewhere that a run can pause: before a statement, as a call returns or a script ends, or as
/// an exception is raised.
#[derive(Clone, Copy)]
pub(crate) struct Point {
    pub(crate) start: TextSize,
    pub(crate) kind: PointKind,
}

/// Steps stop only at statements.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum PointKind {
    Statement { depth: usize },
    Exit,
    Raise { is_caught: bool },
}

/// The exception breakpoints that are on.
#[derive(Clone, Copy, Default)]
pub(crate) struct Filters {
    pub(crate) errors: bool,
    pub(crate) raises: bool,
}

impl Point {
    pub(crate) fn is_step_within(self, depth: usize) -> bool {
        matches!(self.kind, PointKind::Statement { depth: own } if own <= depth)
    }

    /// An exception that nothing catches is a run-time error too, and one stop is enough.
    pub(crate) fn is_wanted_raise(self, filters: Filters) -> bool {
        matches!(self.kind, PointKind::Raise { is_caught }
            if filters.raises && (is_caught || !filters.errors))
    }

    /// A breakpoint on a `raise` has had its turn before the statement.
    pub(crate) fn takes_breakpoints(self) -> bool {
        !matches!(self.kind, PointKind::Raise { .. })
    }
}

/// How far a run has come.
#[derive(Clone, Copy, Default)]
pub(crate) struct Progress {
    /// The number of points reached, which names this moment of the run.
    pub(crate) tick: u64,
    /// Where the machine is paused. `None` in the midst of a statement.
    pub(crate) before: Option<Point>,
    lines_read: usize,
    writes: u64,
}

/// What has crossed to and from the user, however far back the run now stands.
pub(crate) struct Record {
    pub(crate) input: Vec<String>,
    /// More lines may come from the debug console.
    is_open: bool,
    writes_shown: u64,
}

impl Record {
    pub(crate) fn new(fixed_input: Option<Vec<String>>) -> Record {
        let is_open = fixed_input.is_none();
        Record { input: fixed_input.unwrap_or_default(), is_open, writes_shown: 0 }
    }

    /// From here the run takes another way, so what it prints is new.
    pub(crate) fn diverge_at(&mut self, progress: &Progress) {
        self.writes_shown = progress.writes;
    }
}

/// Where the machine should pause. A depth of 0 matches no statement.
pub(crate) struct Goal {
    pub(crate) tick: u64,
    pub(crate) depth: usize,
    /// Starts of points, in order.
    pub(crate) points: Vec<u32>,
    pub(crate) filters: Filters,
    /// The last tick at this depth or less is noted in passing.
    pub(crate) noted_depth: usize,
    pub(crate) noted_tick: Option<u64>,
    /// After this the adapter must look at its requests.
    pub(crate) deadline: Instant,
    pub(crate) is_late: bool,
    /// The machine was made to run without the debugger, and tells of no statements.
    pub(crate) is_blind: bool,
}

pub(crate) struct Surroundings<'s> {
    pub(crate) progress: &'s mut Progress,
    pub(crate) record: &'s mut Record,
    pub(crate) goal: &'s mut Goal,
    pub(crate) wire: &'s mut Wire,
}

impl Host for Surroundings<'_> {
    fn write(&mut self, text: &str, _origin: TextRange) -> bool {
        self.progress.writes += 1;
        if self.progress.writes > self.record.writes_shown {
            self.record.writes_shown = self.progress.writes;
            self.wire.print(Category::Stdout, text);
        }
        true
    }

    fn read_line(&mut self) -> Input {
        let Some(line) = self.record.input.get(self.progress.lines_read) else {
            return if self.record.is_open { Input::Pending } else { Input::End };
        };
        self.progress.lines_read += 1;
        Input::Line(line.clone())
    }

    fn is_cancelled(&mut self) -> bool {
        self.goal.is_late = Instant::now() >= self.goal.deadline;
        self.goal.is_late && self.goal.is_blind
    }

    fn should_pause(&mut self, statement: Statement) -> bool {
        let kind = PointKind::Statement { depth: statement.depth };
        self.reach(Point { start: statement.range.start(), kind })
    }

    fn should_pause_at_exit(&mut self, exit: Statement) -> bool {
        self.reach(Point { start: exit.range.start(), kind: PointKind::Exit })
    }

    fn should_pause_at_raise(&mut self, raise: Statement, is_caught: bool) -> bool {
        self.reach(Point { start: raise.range.start(), kind: PointKind::Raise { is_caught } })
    }
}

impl Surroundings<'_> {
    /// Returns whether to pause.
    fn reach(&mut self, point: Point) -> bool {
        let (progress, goal) = (&mut *self.progress, &mut *self.goal);
        progress.tick += 1;
        if point.is_step_within(goal.noted_depth) {
            goal.noted_tick = Some(progress.tick);
        }
        let pauses = goal.is_late
            || progress.tick >= goal.tick
            || point.is_step_within(goal.depth)
            || point.is_wanted_raise(goal.filters)
            || (!goal.points.is_empty() && goal.points.binary_search(&point.start.into()).is_ok());
        if pauses {
            progress.before = Some(point);
        }
        pauses
    }
}

//! The machine's surroundings: a clock that counts statements, and input and output that can be
//! gone through again.

use std::time::Instant;

use brewin_base::TextRange;
use brewin_interp::{Host, Input, Statement};

use crate::wire::{Category, Wire};

/// How far a run has come.
#[derive(Clone, Copy, Default)]
pub(crate) struct Progress {
    /// The number of statements reached, which names this moment of the run.
    pub(crate) tick: u64,
    /// The statement that the machine is paused before. `None` in the midst of one.
    pub(crate) before: Option<Statement>,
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
}

/// Where the machine should pause. A depth of 0 matches no statement.
pub(crate) struct Goal {
    pub(crate) tick: u64,
    pub(crate) depth: usize,
    /// Starts of statements, in order.
    pub(crate) statements: Vec<u32>,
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
            self.wire.output(Category::Stdout, text);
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
        let (progress, goal) = (&mut *self.progress, &mut *self.goal);
        progress.tick += 1;
        if statement.depth <= goal.noted_depth {
            goal.noted_tick = Some(progress.tick);
        }
        let pauses = goal.is_late
            || progress.tick >= goal.tick
            || statement.depth <= goal.depth
            || (!goal.statements.is_empty()
                && goal.statements.binary_search(&statement.range.start().into()).is_ok());
        if pauses {
            progress.before = Some(statement);
        }
        pauses
    }
}

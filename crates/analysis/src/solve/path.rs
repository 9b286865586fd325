//! Where the solver is among the program's branches and loops, and whether a run can be there.

use brewin_hir::BinaryOp;
use smallvec::SmallVec;

use super::credibility::{Guard, Guards};
use super::memory::{Mark, Meeting, Summaries};
use super::pending::PendingId;
use super::scopes::Height;
use super::values::{CellId, Time, Truth, Value};
use crate::facts::{Branch, StepId};
use crate::solution::{ExprKey, Moment, Reach};

/// Since when, and why, no run has been on the path.
#[derive(Clone, Copy, Debug)]
pub(super) struct Loss {
    pub(super) since: Time,
    pub(super) reach: Reach,
}

/// What is known about the path itself. A junction restores it for each of its arms.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Course {
    /// No run gets here from the start of the innermost junction.
    is_lost: bool,
    /// How many open junctions were opened on a lost path.
    lost_junctions: u32,
    /// Set while either of the above is.
    pub(super) loss: Option<Loss>,
    pub(super) is_uncalled: bool,
    /// The code is not evaluated, and so cannot fail.
    pub(super) is_skipped: bool,
    /// What guards it in the current function.
    pub(super) guards: Guards,
    pub(super) moment: Moment,
    /// The innermost thunk whose code it is in.
    pub(super) thunk: Option<PendingId>,
}

/// What one arm of a branch knows about a cell.
#[derive(Clone, Copy, Debug)]
pub(super) struct Narrowing {
    pub(super) condition: ExprKey,
    pub(super) depth: u32,
    pub(super) arm: bool,
    pub(super) cell: CellId,
    pub(super) read_at: Time,
    /// The cell compared so with this value, or else it was tested itself.
    pub(super) comparison: Option<(BinaryOp, Value)>,
    pub(super) outcome: bool,
}

pub(super) type Narrowings = SmallVec<[Narrowing; 2]>;

/// A branch whose second arm is still to come.
#[derive(Clone, Debug)]
pub(super) struct Fork {
    pub(super) branch: Branch,
    pub(super) truth: Truth,
    pub(super) guards: Guards,
    pub(super) narrowings: Narrowings,
}

/// What becomes of an exception that gets to a junction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Catcher {
    /// It goes past.
    #[default]
    None,
    Try,
    /// It waits until the value is forced.
    Thunk,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Junction {
    pub(super) catcher: Catcher,
    pub(super) meeting: Meeting,
    /// The course just before it, and at its start.
    outside: Course,
    inside: Course,
    /// The best way on which a lost path got to its end.
    best_loss: Reach,
    /// The step that ends the current arm, with the state of the stacks there.
    pub(super) arm_end: StepId,
    pub(super) operands: usize,
    pub(super) scopes: Height,
    pub(super) narrowings: usize,
    /// Runs may take only the arm that replaces a placeholder.
    pub(super) is_loose: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Phase {
    /// Each turn is followed by itself.
    Turns,
    /// Each round stands for all the later turns, as far as they are known.
    Rounds(Summaries),
    /// One pass, with all that the loop assigns forgotten.
    Blurred,
}

#[derive(Clone, Debug)]
pub(super) struct Loop {
    pub(super) expr: ExprKey,
    /// Its position among the open junctions.
    pub(super) junction: usize,
    pub(super) first_step: StepId,
    pub(super) phase: Phase,
    /// The turns and rounds begun.
    pub(super) passes: u32,
    pub(super) rounds: u32,
    pub(super) is_unrolling: bool,
    /// Some test of it could go either way.
    pub(super) is_open: bool,
    pub(super) saw_skip: bool,
    /// Where its first test's reads start in [`Path::watched`], and then those reads.
    pub(super) watched_from: Option<usize>,
    pub(super) tested_cells: Vec<CellId>,
    pub(super) pass: Pass,
}

/// The state at the start of a turn or round, to compare with at its end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pass {
    pub(super) head: Mark,
    pub(super) forks: u32,
    pub(super) reshapings: usize,
    pub(super) blur_size: usize,
    pub(super) work: usize,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Path {
    pub(super) course: Course,
    pub(super) junctions: Vec<Junction>,
    pub(super) forks: Vec<Fork>,
    pub(super) loops: Vec<Loop>,
    /// From the conditions that are being evaluated.
    pub(super) narrowings: Vec<Narrowing>,
    /// How often a real path has split.
    pub(super) fork_count: u32,
    /// The cells that loops' conditions have read, and how many such conditions are under way.
    pub(super) watched: Vec<CellId>,
    pub(super) watchers: u32,
    pub(super) last_input: Time,
    /// When code last had effects that the solver did not see one by one.
    pub(super) last_unseen_effect: Time,
}

impl Path {
    pub(super) fn reach(&self) -> Reach {
        let root = if self.course.is_uncalled { Reach::Uncalled } else { Reach::Real };
        self.course.loss.map_or(root, |loss| loss.reach.min(root))
    }

    pub(super) fn is_real(&self) -> bool {
        self.course.loss.is_none() && !self.course.is_uncalled
    }

    pub(super) fn is_lost(&self) -> bool {
        self.course.is_lost
    }

    /// From here to the end of the arm, any type or field may have been ruled out.
    pub(super) fn guard_kind(&mut self) {
        self.course.guards.strongest = Guard::Kind;
    }

    pub(super) fn lose(&mut self, loss: Loss) {
        let reach = self.course.loss.map_or(loss.reach, |earlier| earlier.reach.min(loss.reach));
        (self.course.is_lost, self.course.loss) = (true, Some(Loss { reach, ..loss }));
    }

    pub(super) fn open(&mut self, start: Mark, arm_end: StepId, operands: usize, scopes: Height) {
        let outside = self.course;
        self.course.lost_junctions += u32::from(std::mem::take(&mut self.course.is_lost));
        self.junctions.push(Junction {
            catcher: Catcher::None,
            meeting: Meeting::from(start),
            outside,
            inside: self.course,
            best_loss: Reach::Dead,
            arm_end,
            operands,
            scopes,
            narrowings: self.narrowings.len(),
            is_loose: false,
        });
    }

    /// Makes the junction that was just opened that of a thunk's code.
    pub(super) fn enter_thunk(&mut self, thunk: PendingId) {
        self.course.thunk = Some(thunk);
        let junction = self.innermost();
        (junction.catcher, junction.inside.thunk) = (Catcher::Thunk, Some(thunk));
    }

    pub(super) fn innermost(&mut self) -> &mut Junction {
        let last = self.junctions.len() - 1;
        &mut self.junctions[last]
    }

    /// The meeting of that junction, if a run can get to here from its start.
    pub(super) fn way_to(&mut self, junction: usize) -> Option<&mut Meeting> {
        let (course, junction) = (self.course, &mut self.junctions[junction]);
        let is_open = !course.is_lost && course.lost_junctions == junction.inside.lost_junctions;
        if let Some(loss) = course.loss.filter(|_| !is_open) {
            junction.best_loss = junction.best_loss.max(loss.reach);
        }
        is_open.then_some(&mut junction.meeting)
    }

    /// Goes back to the course at the start of the innermost junction.
    pub(super) fn restart(&mut self) {
        self.course = self.innermost().inside;
    }

    /// Ends the innermost junction. The path goes on as it was before, unless `is_left` is false:
    /// no path came out.
    pub(super) fn close(&mut self, is_left: bool, now: Time) -> Junction {
        let junction = self.junctions.pop().unwrap_or_default();
        self.course = junction.outside;
        if !is_left {
            self.lose(Loss { since: now, reach: junction.best_loss });
        }
        junction
    }

    pub(super) fn take_narrowings(&mut self, condition: ExprKey, depth: u32) -> Narrowings {
        let first = self.narrowings.partition_point(|narrowing| narrowing.depth < depth);
        self.narrowings.extract_if(first.., |narrowing| narrowing.condition == condition).collect()
    }
}

//! The cells of the path being followed, with a trail to take writes back and join paths.

use brewin_hir::{FnId, NameId};

use super::sets::Sets;
use super::values::{Slot, Value};

/// What a cell is, which decides the summary that it escapes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Home {
    /// A variable, with the expression that made it under dynamic scope.
    Variable(NameId, u32),
    /// A closure's own copy of a variable.
    Captured(FnId, NameId),
    /// A field of this instance.
    Field(u32, NameId),
    /// Holds only whether an instance has escaped.
    Header,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct CellData {
    pub(super) slot: Slot,
    pub(super) home: Home,
    /// The cell that says whether this one has escaped: a field's header, or the cell itself.
    /// Cells are numbered in order, so this is also its age.
    pub(super) owner: u32,
    /// The count of assignments when it was last assigned.
    pub(super) assigned_at: u32,
    /// It is part of a deep copy.
    pub(super) is_copy: bool,
    stamp: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mark {
    pub(super) trail: usize,
    pub(super) cells: u32,
}

/// A point where paths meet.
#[derive(Debug, Default)]
pub(super) struct Meeting {
    pub(super) start: Mark,
    pub(super) arrivals: u32,
    pub(super) result: Value,
    /// Cells from here on did not exist on any path that has arrived.
    cells_at_last_arrival: u32,
    /// The join, over those paths, of each cell that one of them wrote.
    changes: Vec<(u32, Slot)>,
}

impl Meeting {
    pub(super) fn from(start: Mark) -> Meeting {
        Meeting { start, ..Meeting::default() }
    }
}

#[derive(Debug, Default)]
pub(super) struct Store {
    pub(super) cells: Vec<CellData>,
    /// Each write, with what the cell held before.
    pub(super) trail: Vec<(u32, Slot)>,
    stamp: u32,
    spare_changes: Vec<Vec<(u32, Slot)>>,
    /// The entries handled so far, as a measure of work.
    pub(super) work: usize,
}

impl Store {
    pub(super) fn mark(&self) -> Mark {
        Mark { trail: self.trail.len(), cells: self.cells.len() as u32 }
    }

    pub(super) fn add(&mut self, slot: Slot, home: Home, owner: Option<u32>) -> u32 {
        let index = self.cells.len() as u32;
        let owner = owner.unwrap_or(index);
        self.cells.push(CellData { slot, home, owner, assigned_at: 0, is_copy: false, stamp: 0 });
        index
    }

    pub(super) fn cell(&self, index: u32) -> &CellData {
        &self.cells[index as usize]
    }

    pub(super) fn set(&mut self, index: u32, slot: Slot) {
        let old = std::mem::replace(&mut self.cells[index as usize].slot, slot);
        if old != slot {
            self.trail.push((index, old));
        }
    }

    /// Starts a pass in which `is_first_visit` is true once for each cell.
    pub(super) fn start_pass(&mut self) {
        self.stamp += 1;
    }

    pub(super) fn is_first_visit(&mut self, index: u32) -> bool {
        std::mem::replace(&mut self.cells[index as usize].stamp, self.stamp) != self.stamp
    }

    /// Goes back to `mark` to follow another path. Cells made since are unreachable on that
    /// path; they keep their values, so that joining with them later adds nothing.
    pub(super) fn backtrack(&mut self, mark: Mark) {
        self.work += self.trail.len() - mark.trail;
        for &(index, old) in self.trail[mark.trail..].iter().rev() {
            let cell = &mut self.cells[index as usize];
            if cell.owner < mark.cells {
                cell.slot = old;
            }
        }
        self.keep_entries(mark, |owner| owner >= mark.cells);
    }

    /// After a call, no open meeting needs the history of the cells that the call made.
    pub(super) fn forget_cells_since(&mut self, mark: Mark) {
        self.keep_entries(mark, |owner| owner < mark.cells);
    }

    fn keep_entries(&mut self, mark: Mark, keeps: impl Fn(u32) -> bool) {
        let mut kept = mark.trail;
        for position in mark.trail..self.trail.len() {
            if keeps(self.cells[self.trail[position].0 as usize].owner) {
                self.trail[kept] = self.trail[position];
                kept += 1;
            }
        }
        self.trail.truncate(kept);
    }

    pub(super) fn arrive(&mut self, meeting: &mut Meeting, result: Value, sets: &mut Sets) {
        self.start_pass();
        self.work += meeting.changes.len() + self.trail.len() - meeting.start.trail;
        if meeting.arrivals == 0 && self.trail.len() > meeting.start.trail {
            meeting.changes = self.spare_changes.pop().unwrap_or_default();
        }
        for (index, joined) in &mut meeting.changes {
            self.is_first_visit(*index);
            *joined = sets.join_slots(*joined, self.cell(*index).slot);
        }
        for position in meeting.start.trail..self.trail.len() {
            let (index, oldest) = self.trail[position];
            if self.is_first_visit(index) {
                let cell = self.cell(index);
                let was_there = cell.owner < meeting.cells_at_last_arrival;
                meeting.changes.push((
                    index,
                    if was_there { sets.join_slots(cell.slot, oldest) } else { cell.slot },
                ));
            }
        }
        meeting.result = sets.join(meeting.result, result);
        meeting.arrivals += 1;
        meeting.cells_at_last_arrival = self.cells.len() as u32;
    }

    /// Goes on from the join of the paths that arrived.
    pub(super) fn meet(&mut self, mut meeting: Meeting) {
        for (index, old) in self.trail.drain(meeting.start.trail..).rev() {
            self.cells[index as usize].slot = old;
        }
        for (index, slot) in meeting.changes.drain(..) {
            self.set(index, slot);
        }
        if meeting.changes.capacity() > 0 {
            self.spare_changes.push(meeting.changes);
        }
    }
}

//! The cells of the path being followed, with a trail to take writes back and join paths.

use std::ops::Index;

use brewin_hir::NameId;
use rustc_hash::FxHashMap;

use super::Key;
use crate::sets::Sets;
use crate::solution::ExprKey;
use crate::solve::values::{CellId, InstanceId, Slot, Time, Value, widened};

/// What a cell is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::solve) enum Home {
    /// A variable, with the expression that made it.
    Variable(NameId, ExprKey),
    Field(InstanceId, Key),
    /// Stands in for the field of an untracked object.
    AnyField(NameId),
}

bitflags::bitflags! {
    /// These are never taken back. Each only makes the solver claim less.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(in crate::solve) struct Traits: u8 {
        /// It stands for more than one thing of a run, so a write cannot replace what it holds.
        const MANY = 1;
        /// It stands for its own deep copies too.
        const POOLED = 1 << 1;
        /// It is part of a deep copy.
        const COPY = 1 << 2;
        /// A `ref` parameter has shared it.
        const REFERENCED = 1 << 3;
        /// `this` has shared it.
        const RECEIVER = 1 << 4;
    }
}

#[derive(Clone, Copy, Debug)]
pub(in crate::solve) struct Cell {
    pub(in crate::solve) slot: Slot,
    pub(in crate::solve) home: Home,
    /// A field counts as born with its instance.
    pub(in crate::solve) born: Time,
    /// The last assignment on any path.
    pub(in crate::solve) assigned: Time,
    pub(in crate::solve) traits: Traits,
    /// The summary under which a recursive call can see and change it.
    pub(super) twin: Option<CellId>,
    pass: u32,
}

/// A state to go back to.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::solve) struct Mark {
    trail: usize,
    pub(in crate::solve) time: Time,
}

/// A point where paths meet.
#[derive(Clone, Debug, Default)]
pub(in crate::solve) struct Meeting {
    pub(in crate::solve) start: Mark,
    pub(in crate::solve) arrivals: u32,
    pub(in crate::solve) result: Value,
    /// Cells born after this did not exist on any path that has arrived.
    last_arrival: Time,
    /// The join, over those paths, of each cell that they all wrote, if it existed.
    changes: Vec<(CellId, Slot)>,
    /// The same for the other written cells. These include what the cell held at the start, so a
    /// path that leaves them alone adds nothing, and takes no time over them.
    occasional: FxHashMap<CellId, Slot>,
}

impl Meeting {
    pub(in crate::solve) fn from(start: Mark) -> Meeting {
        Meeting { start, ..Meeting::default() }
    }
}

/// While a recursion is solved, the cells that are older than it only grow, whatever the path.
#[derive(Clone, Debug)]
struct Floor {
    time: Time,
    /// The trail entries that the cells' growth owes to the paths outside.
    originals: Vec<(CellId, Slot)>,
}

#[derive(Clone, Debug, Default)]
pub(in crate::solve) struct Store {
    cells: Vec<Cell>,
    /// Each write, with what the cell held before.
    trail: Vec<(CellId, Slot)>,
    clock: Time,
    floor: Option<Floor>,
    pass: u32,
    spare_changes: Vec<Vec<(CellId, Slot)>>,
    /// Pooled cells that have changed, and so may refer to something that is not pooled.
    pub(super) changed_in_pool: Vec<CellId>,
    /// The entries handled since this was last taken.
    pub(super) work: usize,
}

impl Index<CellId> for Store {
    type Output = Cell;

    fn index(&self, cell: CellId) -> &Cell {
        &self.cells[cell.index()]
    }
}

impl Store {
    pub(in crate::solve) fn now(&self) -> Time {
        self.clock
    }

    pub(in crate::solve) fn tick(&mut self) -> Time {
        self.clock.0 += 1;
        self.clock
    }

    /// The tick before a mark is left free, for the summaries that count as born just before it.
    pub(in crate::solve) fn mark(&mut self) -> Mark {
        self.clock.0 += 2;
        Mark { trail: self.trail.len(), time: self.clock }
    }

    pub(super) fn add(&mut self, slot: Slot, home: Home, born: Time, traits: Traits) -> CellId {
        self.cells.push(Cell { slot, home, born, assigned: born, traits, twin: None, pass: 0 });
        let cell = CellId::new(self.cells.len() - 1);
        self.changed_in_pool.extend(traits.contains(Traits::POOLED).then_some(cell));
        cell
    }

    /// For all but the slot, which must change through the trail.
    pub(super) fn describe(&mut self, cell: CellId) -> &mut Cell {
        &mut self.cells[cell.index()]
    }

    fn replace(&mut self, id: CellId, slot: Slot) -> Slot {
        let cell = &mut self.cells[id.index()];
        if cell.traits.contains(Traits::POOLED) && cell.slot.value.refs != slot.value.refs {
            self.changed_in_pool.push(id);
        }
        std::mem::replace(&mut cell.slot, slot)
    }

    pub(super) fn set(&mut self, cell: CellId, slot: Slot) {
        let old = self.replace(cell, slot);
        if old != slot {
            self.trail.push((cell, old));
        }
    }

    pub(super) fn raise_floor(&mut self, mark: Mark) {
        debug_assert!(self.floor.is_none(), "one recursion is solved at a time");
        self.floor = Some(Floor { time: mark.time, originals: Vec::new() });
    }

    pub(super) fn drop_floor(&mut self) {
        self.trail.extend(self.floor.take().into_iter().flat_map(|floor| floor.originals));
    }

    pub(super) fn is_below_floor(&self, cell: CellId) -> bool {
        self.floor.as_ref().is_some_and(|floor| self[cell].born < floor.time)
    }

    /// How often a cell below the floor has grown.
    pub(super) fn growth(&self) -> usize {
        self.floor.as_ref().map_or(0, |floor| floor.originals.len())
    }

    /// Adds to a cell below the floor. Going back to another path does not undo it.
    pub(super) fn grow(&mut self, cell: CellId, slot: Slot, sets: &mut Sets) {
        let old = self[cell].slot;
        let joined = sets.blend_slots(old, slot);
        let joined = Slot { value: widened(old.value, joined.value), ..joined };
        if joined != old {
            self.replace(cell, joined);
            self.floor.iter_mut().for_each(|floor| floor.originals.push((cell, old)));
        }
    }

    /// Starts a pass in which `is_first_visit` is true once for each cell.
    fn start_pass(&mut self) {
        self.pass += 1;
    }

    fn is_first_visit(&mut self, cell: CellId) -> bool {
        std::mem::replace(&mut self.cells[cell.index()].pass, self.pass) != self.pass
    }

    /// The cells from before `mark` that have changed since, with what they held then.
    pub(super) fn changes_since(&mut self, mark: Mark, born_before: Time) -> Vec<(CellId, Slot)> {
        self.start_pass();
        self.work += (self.trail.len() - mark.trail) / 4;
        let mut changes = Vec::new();
        for position in mark.trail..self.trail.len() {
            let (cell, old) = self.trail[position];
            if self[cell].born < born_before && self.is_first_visit(cell) {
                changes.push((cell, old));
            }
        }
        changes
    }

    /// Goes back to `mark` to follow another path. Cells born since are unreachable on that
    /// path; they keep their values, so that joining with them later adds nothing.
    pub(in crate::solve) fn backtrack(&mut self, mark: Mark) {
        for position in (mark.trail..self.trail.len()).rev() {
            let (cell, old) = self.trail[position];
            if self[cell].born < mark.time {
                self.replace(cell, old);
            }
        }
        self.keep_entries(mark, |born| born >= mark.time);
    }

    /// After a call, no open meeting needs the history of the cells that the call made.
    pub(in crate::solve) fn forget_cells_since(&mut self, mark: Mark) {
        self.keep_entries(mark, |born| born < mark.time);
    }

    fn keep_entries(&mut self, mark: Mark, keeps: impl Fn(Time) -> bool) {
        self.work += (self.trail.len() - mark.trail) / 8;
        let mut kept = mark.trail;
        for position in mark.trail..self.trail.len() {
            if keeps(self[self.trail[position].0].born) {
                self.trail[kept] = self.trail[position];
                kept += 1;
            }
        }
        self.trail.truncate(kept);
    }

    pub(super) fn arrive(&mut self, meeting: &mut Meeting, result: Value, sets: &mut Sets) {
        let written = meeting.start.trail..self.trail.len();
        self.work += (meeting.changes.len() + written.len()) / 4;
        if meeting.arrivals == 0 && !written.is_empty() {
            meeting.changes = self.spare_changes.pop().unwrap_or_default();
        }
        self.start_pass();
        for position in written.clone().filter(|_| !meeting.changes.is_empty()) {
            self.is_first_visit(self.trail[position].0);
        }
        meeting.changes.retain_mut(|(cell, joined)| {
            *joined = sets.join_slots(*joined, self[*cell].slot);
            let is_unwritten = self.is_first_visit(*cell);
            meeting.occasional.extend(is_unwritten.then_some((*cell, *joined)));
            !is_unwritten
        });
        self.start_pass();
        meeting.changes.iter().for_each(|change| _ = self.is_first_visit(change.0));
        for position in written {
            let (id, oldest) = self.trail[position];
            let Cell { slot, born, .. } = self[id];
            if !self.is_first_visit(id) {
                continue;
            }
            if let Some(joined) = meeting.occasional.get_mut(&id) {
                *joined = sets.join_slots(*joined, slot);
            } else if born < meeting.last_arrival {
                meeting.occasional.insert(id, sets.join_slots(oldest, slot));
            } else {
                meeting.changes.push((id, slot));
            }
        }
        meeting.result = sets.join(meeting.result, result);
        meeting.arrivals += 1;
        meeting.last_arrival = self.tick();
    }

    /// Goes on from the join of the paths that arrived.
    pub(in crate::solve) fn meet(&mut self, mut meeting: Meeting) {
        while self.trail.len() > meeting.start.trail
            && let Some((cell, old)) = self.trail.pop()
        {
            self.replace(cell, old);
        }
        for (cell, slot) in meeting.changes.drain(..).chain(meeting.occasional) {
            self.set(cell, slot);
        }
        if meeting.changes.capacity() > 0 {
            self.spare_changes.push(meeting.changes);
        }
    }
}

//! Reading and writing cells, with what gaps and lost paths do to them.

use brewin_hir::{Literal, Types};
use smallvec::SmallVec;

use crate::sets::Set;
use crate::solution::{ExprKey, Reach, Route, Site};
use crate::solve::Solver;
use crate::solve::blur::Gap;
use crate::solve::memory::{Aim, Home, Key};
use crate::solve::path::Loss;
use crate::solve::program::Place;
use crate::solve::span::Span;
use crate::solve::values::{Bits, CellId, InstanceId, Slot, Value};

/// Once the budget is spent, a value that may be more instances than this is untracked instead.
const MOST_INSTANCES: usize = 64;

impl Solver<'_> {
    pub(super) fn note_gap(&mut self, gap: Gap) {
        let now = self.memory.store.tick();
        self.blur.note_gap(gap, now);
        self.path.last_unseen_effect = now;
    }

    /// Something has assigned the place, in an object or array that is not known.
    pub(super) fn assign_anywhere(&mut self, place: Place) {
        if self.path.is_real() {
            self.blur.add_assignment(place);
            self.note_gap(Gap::Skipped);
        } else {
            self.note_gap(Gap::Guessed);
        }
    }

    /// Any value that the place may hold in a run.
    pub(super) fn anything_in(&mut self, place: Place) -> Value {
        let types = self.blur.types(self.program, place);
        Value::untracked(types).with(Bits::VAGUE | Bits::LOOSE)
    }

    #[inline]
    pub(super) fn read_cell(&mut self, cell: CellId) -> Slot {
        let mut slot = self.memory.read(cell);
        if self.path.watchers > 0 {
            self.path.watched.push(cell);
        }
        if self.blur.has_gap_since(slot.written) {
            slot = self.after_gaps(cell, slot);
        }
        if let Some(loss) = self.path.course.loss {
            slot.value = self.on_lost_path(cell, slot.value, loss);
        }
        slot
    }

    fn after_gaps(&mut self, cell: CellId, mut slot: Slot) -> Slot {
        let (home, traits) = (self.memory.store[cell].home, self.memory.store[cell].traits);
        let place = match home {
            Home::Variable(name, _) => Place::Variable(name),
            Home::Field(_, Key::Name(name)) | Home::AnyField(name) => Place::Field(name),
            Home::Field(_, Key::Parent) => return slot,
            Home::Field(record, _) if self.memory[record].kind == Types::LIST => return slot,
            Home::Field(..) => Place::Arrays,
        };
        if self.blur.has_since(Gap::Skipped, slot.written) && self.blur.may_assign(place, traits) {
            let anything = self.anything_in(place);
            slot.value = self.memory.sets.join(slot.value, anything);
            if slot.value.has(Bits::ABSENT) {
                let any = self.log.any_site(place, Route::Direct);
                slot.sites = self.memory.sets.union(slot.sites, any);
            }
        }
        let mut is_after = |gap| {
            self.blur.has_since(gap, slot.written)
                && self.blur.might_assign(self.program, gap, place, traits)
        };
        let (is_guessed, is_after_failure) =
            (!self.path.is_real() && is_after(Gap::Guessed), is_after(Gap::Failed));
        let is_unbound = !slot.value.exists() && matches!(place, Place::Variable(_));
        if is_guessed && !is_unbound && !self.is_defined_function(slot.value) {
            slot.value = self.memory.sets.join(slot.value, Value::UNKNOWN).with(Bits::VAGUE);
        }
        if is_after_failure && !is_unbound {
            let is_unset = slot.value.has(Bits::ABSENT) || self.may_be_placeholder(slot.value);
            let doubt = if is_unset { Bits::FAILED } else { Bits::empty() };
            slot.value = slot.value.unspecific().with(doubt);
        }
        slot
    }

    /// Whether it is a function with a name of its own, which programs hardly ever assign to.
    fn is_defined_function(&self, value: Value) -> bool {
        let function = value.refs.only().and_then(|only| self.memory.function_of(only));
        value.types() == Types::FUNCTION
            && function.is_some_and(|id| self.program.definition(id).name.is_some())
    }

    /// Whether it may be what a variable holds until it has a real value.
    pub(super) fn may_be_placeholder(&self, value: Value) -> bool {
        match self.program.rules.unit() {
            Literal::Int(_) => value.types().contains(Types::INT) && value.span == Span::ZERO,
            _ => value.types().contains(Types::NIL),
        }
    }

    /// What keeps runs away from the code may be the very value that it would get here.
    fn on_lost_path(&self, cell: CellId, value: Value, loss: Loss) -> Value {
        let (cell, function) = (&self.memory.store[cell], self.stack.frame().function);
        if cell.assigned > loss.since || !value.exists() || value.types() == Types::FUNCTION {
            return value;
        }
        let is_own = || {
            let origins = self.memory.sets.elements(value.origins);
            matches!(cell.home, Home::Variable(..))
                && (self.stack.depth() == 1
                    || origins.into_iter().all(|origin| self.program.holds(function, origin)))
        };
        let is_suspect = self.may_be_placeholder(value) || (loss.reach == Reach::Dead && !is_own());
        value.unspecific().with(if is_suspect { Value::UNKNOWN.bits } else { Bits::empty() })
    }

    pub(super) fn read_cells(&mut self, cells: Set<CellId>) -> Slot {
        let mut slot = match cells.only() {
            Some(only) => self.read_cell(only),
            None => {
                let cells = self.memory.sets.elements(cells).into_iter();
                let slots: SmallVec<[Slot; 4]> = cells.map(|cell| self.read_cell(cell)).collect();
                self.join_all(&slots)
            }
        };
        if self.memory.sets.len(slot.value.refs) > MOST_INSTANCES && self.budget.is_exhausted() {
            slot.value = Value { refs: Set::EMPTY, ..slot.value.with(Bits::UNTRACKED) };
            let function = self.stack.frame().function;
            self.log.function(function).is_blurred = true;
        }
        slot
    }

    /// The join of alternatives among which the solver cannot choose.
    pub(super) fn join_all(&mut self, slots: &[Slot]) -> Slot {
        if let [only] = slots {
            return *only;
        }
        let sets = &mut self.memory.sets;
        let mut joined = Slot::default();
        for &slot in slots {
            let value = Value { refs: Set::EMPTY, ..slot.value.with(Bits::LOOSE) };
            joined = sets.join_slots(joined, Slot { value, sites: Set::EMPTY, ..slot });
        }
        sets.work += slots.len();
        joined.value.refs = sets.gather(slots.iter().map(|slot| slot.value.refs));
        joined.sites = sets.gather(slots.iter().map(|slot| slot.sites));
        joined
    }

    pub(super) fn own_field(&mut self, record: InstanceId, key: Key) -> (Slot, Option<CellId>) {
        let needs_cell =
            self.path.watchers > 0 || self.blur.has_gap_since(self.memory[record].blank_since);
        let cell = match needs_cell {
            true => Some(self.memory.field(record, key)),
            false => self.memory.existing_field(record, key),
        };
        (cell.map_or(Slot::of(Value::ABSENT), |cell| self.read_cell(cell)), cell)
    }

    pub(super) fn note_definition(&mut self, cell: CellId, site: ExprKey) {
        if self.path.course.loss.is_some_and(|loss| self.memory.store[cell].born < loss.since) {
            self.log.add_lost_site(cell, site);
        }
    }

    /// `sites`, and the assignments on lost paths that would have made these cells.
    pub(super) fn with_lost_sites(&mut self, sites: Set<Site>, cells: Set<CellId>) -> Set<Site> {
        if !self.log.has_lost_sites() {
            return sites;
        }
        let cells = self.memory.sets.elements(cells).into_iter();
        let lost = cells.flat_map(|cell| self.log.lost_sites(cell)).map(|&site| Site::at(site));
        let lost = self.memory.sets.collect(lost);
        self.memory.sets.union(sites, lost)
    }

    /// `site` becomes a definition if the cell may have been empty.
    pub(super) fn write_cell(
        &mut self,
        cell: CellId,
        value: Value,
        site: Option<ExprKey>,
        aim: Aim,
    ) {
        if let Home::AnyField(name) = self.memory.store[cell].home {
            self.assign_anywhere(Place::Field(name));
        }
        let mut sites = Set::EMPTY;
        if let Some(site) = site {
            let old = self.read_cell(cell);
            if old.value.has(Bits::ABSENT) {
                sites = self.memory.sets.union(old.sites, Set::of(Site::at(site)));
                self.note_definition(cell, site);
            }
        }
        self.memory.write(cell, value, sites, aim, self.path.is_real());
    }

    pub(super) fn write_cells(
        &mut self,
        cells: Set<CellId>,
        value: Value,
        site: Option<ExprKey>,
        aim: Aim,
    ) {
        let aim = if cells.only().is_some() { aim } else { Aim::Unsure };
        for cell in self.memory.sets.elements(cells) {
            self.write_cell(cell, value, site, aim);
        }
    }

    pub(super) fn deep_copy(&mut self, value: Value) -> Value {
        self.memory.deep_copy(value, self.budget.most_copied_parts())
    }
}

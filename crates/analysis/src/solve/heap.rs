//! Instances, and reading and writing cells of either kind.

use brewin_hir::{FnId, NameId};
use smallvec::SmallVec;

use super::Solver;
use super::names::Binding;
use super::sets::Set;
use super::store::Home;
use super::values::{Bits, Cell, Ref, Site, Slot, Value};

/// The fields that no program can name: a class's parent, and all of an array's elements.
pub(super) const PARENT: NameId = NameId(u32::MAX);
pub(super) const ELEMENTS: NameId = NameId(u32::MAX - 1);

/// A cell that has gathered more instances than this keeps their summaries instead.
pub(super) const MOST_ALTERNATIVES: usize = 12;

#[derive(Clone, Debug)]
pub(super) enum Contents {
    /// An object, a class or an array, with the expression that made it.
    Record { kind: Bits, made_at: u32, fields: SmallVec<[(NameId, u32); 4]> },
    /// The captures are in the order of the function's. `holder` is the first record that got it.
    Closure { function: FnId, captures: Box<[Binding]>, holder: Value },
}

#[derive(Clone, Debug)]
pub(super) struct Instance {
    pub(super) header: u32,
    pub(super) contents: Contents,
}

#[derive(Debug, Default)]
pub(super) struct Heap {
    pub(super) instances: Vec<Instance>,
}

impl Solver<'_> {
    pub(super) fn instance(&self, index: u32) -> &Instance {
        &self.heap.instances[index as usize]
    }

    pub(super) fn new_instance(&mut self, contents: Contents) -> u32 {
        let header = self.store.add(Slot::of(Value::plain(Bits::PRIVATE)), Home::Header, None);
        self.heap.instances.push(Instance { header, contents });
        self.heap.instances.len() as u32 - 1
    }

    pub(super) fn new_record(&mut self, kind: Bits, made_at: u32) -> Value {
        let record = self.new_instance(Contents::Record { kind, made_at, fields: SmallVec::new() });
        Value::of(kind, Ref::Instance(record))
    }

    pub(super) fn new_cell(&mut self, value: Value, home: Home) -> Set {
        Set::of(Cell::Instance(self.store.add(Slot::of(value.with(Bits::PRIVATE)), home, None)))
    }

    /// The type of what is referred to.
    pub(super) fn kind_of(&self, target: Ref) -> Bits {
        match target {
            Ref::Instance(index)
                if let Contents::Record { kind, .. } = self.instance(index).contents =>
            {
                kind
            }
            Ref::Records(index) => self.summaries.records[index as usize].kind,
            _ => Bits::FUNCTION,
        }
    }

    pub(super) fn function_of(&self, target: Ref) -> Option<FnId> {
        match target {
            Ref::Instance(index)
                if let Contents::Closure { function, .. } = self.instance(index).contents =>
            {
                Some(function)
            }
            Ref::Function(function) => Some(FnId(function)),
            _ => None,
        }
    }

    pub(super) fn sharing(&self, cell: u32) -> Bits {
        self.store.cell(self.store.cell(cell).owner).slot.value.bits & Bits::SHARING
    }

    /// The cell of a record's own field. Without `is_needed`, one that is surely absent is `None`.
    pub(super) fn field_cell(
        &mut self,
        record: Ref,
        name: NameId,
        is_needed: bool,
    ) -> Option<Cell> {
        let index = match record {
            Ref::Instance(index) => index,
            Ref::Records(records) => {
                return Some(Cell::Summary(self.summaries.field(records, name)));
            }
            _ => return None,
        };
        let header = self.instance(index).header;
        let has_escaped = self.sharing(header).contains(Bits::ESCAPED);
        let Contents::Record { fields, .. } = &mut self.heap.instances[index as usize].contents
        else {
            return None;
        };
        self.work += fields.len() / 16;
        if let Some(&(_, cell)) = fields.iter().find(|field| field.0 == name) {
            return Some(Cell::Instance(cell));
        }
        (is_needed || has_escaped).then(|| {
            let cell = self.store.add(Slot::ABSENT, Home::Field(index, name), Some(header));
            fields.push((name, cell));
            Cell::Instance(cell)
        })
    }

    #[inline]
    pub(super) fn read_cell(&mut self, cell: Cell) -> Slot {
        match cell {
            Cell::Instance(index) => {
                let slot = self.store.cell(index).slot;
                let own = Slot { value: slot.value.without(Bits::SHARING), ..slot };
                if !self.sharing(index).contains(Bits::ESCAPED) {
                    return own;
                }
                let summary = self.summary_of_cell(index);
                let foreign = self.read_foreign_writes(summary);
                self.sets.join_slots(own, foreign)
            }
            Cell::Summary(summary) => self.read_summary(summary),
        }
    }

    pub(super) fn read_cells(&mut self, cells: Set) -> Slot {
        if let Some(only) = cells.only() {
            return self.read_cell(only);
        }
        let mut joined = Slot::default();
        for cell in self.sets.elements(cells) {
            let slot = self.read_cell(cell);
            joined = self.sets.join_slots(joined, slot);
            self.work += 1;
        }
        joined
    }

    /// Stores `value`. It replaces the old one if the cell is surely the one written (`is_sure`)
    /// and stands for one place. `site` becomes a definition if the cell may have been empty.
    pub(super) fn write_cell(
        &mut self,
        cell: Cell,
        value: Value,
        site: Option<u32>,
        is_sure: bool,
    ) {
        let may_create = site.filter(|_| self.read_cell(cell).may_be_absent());
        let created = may_create.map_or(Set::EMPTY, |site| Set::of(Site::at(site)));
        match cell {
            Cell::Instance(index) => {
                if !is_sure {
                    self.limit_alternatives(index);
                }
                let old = self.store.cell(index).slot;
                let kept =
                    if is_sure { Value::plain(old.value.bits & Bits::SHARING) } else { old.value };
                let new = self
                    .sets
                    .join_slots(Slot { value: kept, ..old }, Slot { value, sites: created });
                self.store.set(index, new);
                self.assignments += 1;
                self.store.cells[index as usize].assigned_at = self.assignments;
                if self.sharing(index).contains(Bits::ESCAPED) {
                    let summary = self.summary_of_cell(index);
                    self.publish(summary, Slot { value, sites: created }, false);
                }
            }
            Cell::Summary(summary) => self.publish(summary, Slot { value, sites: created }, true),
        }
    }

    pub(super) fn limit_alternatives(&mut self, index: u32) {
        let value = self.store.cell(index).slot.value;
        if self.sets.len(value.refs) > MOST_ALTERNATIVES {
            let summarized = self.summarize(value, 0);
            // That may have made the cell itself escape, so it is read again.
            let slot = self.store.cell(index).slot;
            let value =
                Value { refs: summarized.refs, ..slot.value.with(summarized.bits & Bits::ANY) };
            self.store.set(index, Slot { value, ..slot });
        }
    }

    pub(super) fn write_cells(
        &mut self,
        cells: Set,
        value: Value,
        site: Option<u32>,
        is_sure: bool,
    ) {
        let is_sure = is_sure && cells.only::<Cell>().is_some();
        for cell in self.sets.elements(cells) {
            self.write_cell(cell, value, site, is_sure);
            self.work += 1;
        }
    }

    /// Changes what is known about the one cell in `cells`, without an assignment.
    pub(super) fn refine(&mut self, cells: Set, refine: impl FnOnce(Value) -> Value) {
        if let Some(Cell::Instance(index)) = cells.only() {
            let slot = self.store.cell(index).slot;
            let value = refine(slot.value).with(slot.value.bits & (Bits::SHARING | Bits::ABSENT));
            self.store.set(index, Slot { value, ..slot });
        }
    }
}

//! The summaries: what is known regardless of order, and which roots have read it.

use brewin_hir::{FnId, NameId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Solver;
use super::heap::Contents;
use super::names::Binding;
use super::roots::Readers;
use super::sets::Set;
use super::store::Home;
use super::values::{Bits, Site, SiteFlags, Slot};

/// Past these counts, summaries are shared, so that no set grows with the program.
const PLACES_PER_NAME: usize = 8;
const RECORDS_BY_PLACE: usize = 24;
const RECORDS_BY_SHAPE: usize = 64;

#[derive(Debug, Default)]
struct Watched {
    /// Its sites are one list, which can grow without anyone having to read it again.
    slot: Slot,
    readers: Readers,
}

#[derive(Debug, Default)]
pub(super) struct CellSummary {
    /// Everything that the cells have held since they escaped.
    held: Watched,
    /// What was written through the summary, which the escaped instances must add to their own.
    foreign: Watched,
}

#[derive(Debug)]
pub(super) struct RecordSummary {
    pub(super) kind: Bits,
    /// The expressions that make the records.
    pub(super) made_at: Vec<u32>,
    pub(super) fields: Vec<(NameId, u32)>,
    pub(super) has_members: bool,
}

#[derive(Debug, Default)]
pub(super) struct ClosureSummary {
    pub(super) captures: Vec<Binding>,
    pub(super) readers: Readers,
}

type Shape = (Bits, SmallVec<[NameId; 4]>);

#[derive(Debug, Default)]
pub(super) struct Summaries {
    cells: Vec<CellSummary>,
    cell_by_home: FxHashMap<Home, u32>,
    places_of_name: FxHashMap<NameId, usize>,
    pub(super) records: Vec<RecordSummary>,
    record_by_place: FxHashMap<(u32, Bits), u32>,
    record_by_shape: FxHashMap<Shape, u32>,
    pub(super) closures: FxHashMap<FnId, ClosureSummary>,
}

impl Summaries {
    fn cell(&mut self, home: Home) -> u32 {
        *self.cell_by_home.entry(home).or_insert_with(|| {
            self.cells.push(CellSummary::default());
            self.cells.len() as u32 - 1
        })
    }

    fn variable(&mut self, name: NameId, place: u32) -> u32 {
        if let Some(&known) = self.cell_by_home.get(&Home::Variable(name, place)) {
            return known;
        }
        let places = self.places_of_name.entry(name).or_default();
        *places += 1;
        let shared_place = if *places > PLACES_PER_NAME { u32::MAX } else { place };
        let cell = self.cell(Home::Variable(name, shared_place));
        self.cell_by_home.insert(Home::Variable(name, place), cell);
        cell
    }

    pub(super) fn field(&mut self, records: u32, name: NameId) -> u32 {
        let known = self.cells.len() as u32;
        let cell = self.cell(Home::Field(records, name));
        if cell == known {
            let records = &mut self.records[records as usize];
            records.fields.push((name, cell));
            // The records that escaped earlier did not have it.
            if records.has_members {
                self.cells[cell as usize].held.slot = Slot::ABSENT;
            }
        }
        cell
    }

    fn record(&mut self, kind: Bits, made_at: u32, fields: &[(NameId, u32)]) -> u32 {
        if let Some(&known) = self.record_by_place.get(&(made_at, kind)) {
            return known;
        }
        let mut index = self.records.len() as u32;
        if self.records.len() >= RECORDS_BY_PLACE {
            let mut names: SmallVec<_> = fields.iter().map(|field| field.0).collect();
            names.sort_unstable();
            let mut shape = (kind, names);
            if self.record_by_shape.len() >= RECORDS_BY_SHAPE
                && !self.record_by_shape.contains_key(&shape)
            {
                shape.1.clear();
            }
            index = *self.record_by_shape.entry(shape).or_insert(index);
        }
        if index as usize == self.records.len() {
            self.records.push(RecordSummary {
                kind,
                made_at: Vec::new(),
                fields: Vec::new(),
                has_members: false,
            });
        }
        self.records[index as usize].made_at.push(made_at);
        self.record_by_place.insert((made_at, kind), index);
        index
    }
}

impl Solver<'_> {
    /// The summary of a record instance, or `None` for a closure.
    pub(super) fn summary_of_record(&mut self, instance: u32) -> Option<u32> {
        match &self.heap.instances[instance as usize].contents {
            Contents::Record { kind, made_at, fields } => {
                Some(self.summaries.record(*kind, *made_at, fields))
            }
            Contents::Closure { .. } => None,
        }
    }

    pub(super) fn summary_of_cell(&mut self, cell: u32) -> u32 {
        let home = self.store.cell(cell).home;
        match home {
            Home::Variable(name, place) => self.summaries.variable(name, place),
            Home::Field(instance, name) if let Some(records) = self.summary_of_record(instance) => {
                self.summaries.field(records, name)
            }
            _ => self.summaries.cell(home),
        }
    }

    pub(super) fn read_summary(&mut self, cell: u32) -> Slot {
        let held = &mut self.summaries.cells[cell as usize].held;
        self.roots.subscribe(&mut held.readers);
        Slot { value: held.slot.value.with(Bits::VAGUE), ..held.slot }
    }

    pub(super) fn read_foreign_writes(&mut self, cell: u32) -> Slot {
        let foreign = &mut self.summaries.cells[cell as usize].foreign;
        self.roots.subscribe(&mut foreign.readers);
        let vagueness = if foreign.slot == Slot::default() { Bits::empty() } else { Bits::VAGUE };
        Slot { value: foreign.slot.value.with(vagueness), ..foreign.slot }
    }

    /// Adds a slot that refers to no instance.
    pub(super) fn grow_summary(&mut self, cell: u32, slot: Slot, is_foreign: bool) {
        let CellSummary { held, foreign } = &mut self.summaries.cells[cell as usize];
        let slot = Slot { value: slot.value.without(Bits::SHARING | Bits::VAGUE), ..slot };
        for watched in [held].into_iter().chain(is_foreign.then_some(foreign)) {
            let mut joined =
                Slot { value: self.sets.join(watched.slot.value, slot.value), ..watched.slot };
            if !slot.sites.is_empty() {
                let list = joined.sites.only().unwrap_or_else(|| Site {
                    flags: SiteFlags::LIST,
                    index: self.seen.new_site_list(),
                });
                self.seen.extend_site_list(list.index, slot.sites);
                joined.sites = Set::of(list);
            }
            if std::mem::replace(&mut watched.slot, joined) != joined {
                self.roots.notify(&mut watched.readers);
            }
        }
    }
}

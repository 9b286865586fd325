//! Deep copies. A small graph is copied. A large one is *pooled* instead: from then on it stands
//! for the original and all its copies, and copying it costs nothing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Contents, Fields, Home, Instance, Memory, Traits};
use crate::solve::values::{CellId, InstanceId, Ref, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Part {
    Instance(InstanceId),
    Variable(CellId),
}

const POOLED: Traits = Traits::POOLED.union(Traits::MANY);

/// The tables of one copy.
#[derive(Clone, Debug, Default)]
pub(super) struct Copying {
    pending: Vec<Part>,
    known: FxHashSet<Part>,
    /// What is to be copied.
    parts: Vec<Part>,
    instances: FxHashMap<InstanceId, InstanceId>,
    /// Each cell with its copy.
    cells: Vec<(CellId, CellId)>,
    closures: Vec<InstanceId>,
}

impl Memory {
    fn traits_of(&self, part: Part) -> Traits {
        match part {
            Part::Instance(instance) => self[instance].traits,
            Part::Variable(cell) => self.store[cell].traits,
        }
    }

    fn add_targets(&self, value: Value, parts: &mut Vec<Part>) {
        for instance in self.sets.iter(value.refs).filter_map(Ref::instance) {
            parts.push(Part::Instance(instance));
        }
    }

    fn add_neighbours(&self, part: Part, parts: &mut Vec<Part>) {
        let instance = match part {
            Part::Variable(cell) => {
                parts.extend(self.store[cell].twin.map(Part::Variable));
                return self.add_targets(self.store[cell].slot.value, parts);
            }
            Part::Instance(instance) => &self[instance],
        };
        parts.extend(instance.twin.map(Part::Instance));
        for &(_, cell) in instance.fields() {
            self.add_targets(self.store[cell].slot.value, parts);
        }
        if let Contents::Closure { captures, .. } = &instance.contents {
            for cell in captures.iter().flat_map(|capture| self.sets.iter(capture.cells)) {
                parts.push(match self.store[cell].home {
                    Home::Field(record, _) => Part::Instance(record),
                    _ => Part::Variable(cell),
                });
            }
        }
    }

    /// Lists the parts that `value` reaches outside the pool, and says if they are at most `most`.
    fn list_parts(&mut self, value: Value, most: usize, copying: &mut Copying) -> bool {
        let Copying { pending, known, parts, .. } = copying;
        pending.clear();
        known.clear();
        parts.clear();
        let mut meets_pool = false;
        self.add_targets(value, pending);
        while let Some(part) = pending.pop() {
            self.store.work += 1;
            if self.traits_of(part).contains(Traits::POOLED) {
                meets_pool = true;
            } else if known.insert(part) {
                parts.push(part);
                self.add_neighbours(part, pending);
            }
            if parts.len() > most {
                return false;
            }
        }
        // The pool may lead back into these parts, and those would then be copied twice.
        if meets_pool && !self.store.changed_in_pool.is_empty() {
            self.pool(Value::default());
            return self.list_parts(value, most, copying);
        }
        true
    }

    /// Pools all that `value` reaches, and all that the pool has come to reach.
    fn pool(&mut self, value: Value) {
        let mut pending = Vec::new();
        self.add_targets(value, &mut pending);
        for cell in std::mem::take(&mut self.store.changed_in_pool) {
            self.add_targets(self.store[cell].slot.value, &mut pending);
        }
        while let Some(part) = pending.pop() {
            self.store.work += 1;
            if self.traits_of(part).contains(Traits::POOLED) {
                continue;
            }
            match part {
                Part::Variable(cell) => self.add_traits(cell, POOLED),
                Part::Instance(id) => {
                    self.instances[id.index()].traits |= POOLED;
                    self.reshaped.push(self[id].born);
                    for position in 0..self[id].fields().len() {
                        self.add_traits(self[id].fields()[position].1, POOLED);
                    }
                }
            }
            self.add_neighbours(part, &mut pending);
        }
    }

    /// A graph of more than `most` instances and variables is pooled instead.
    pub(in crate::solve) fn deep_copy(&mut self, value: Value, most: usize) -> Value {
        if value.refs.is_empty() {
            return value;
        }
        let mut copying = self.spare_copying.take().unwrap_or_default();
        let copy = if self.list_parts(value, most, &mut copying) {
            self.copy_parts(value, &mut copying)
        } else {
            self.pool(value);
            value
        };
        self.spare_copying = Some(copying);
        copy
    }

    fn copy_parts(&mut self, value: Value, copying: &mut Copying) -> Value {
        let Copying { parts, instances, cells, closures, .. } = copying;
        instances.clear();
        cells.clear();
        for &part in &*parts {
            match part {
                Part::Variable(cell) => {
                    cells.push((cell, self.copy_cell(cell, self.store[cell].home)))
                }
                Part::Instance(original) => {
                    let copy = self.copy_instance(original);
                    let pairs = self[original].fields().iter().zip(self[copy].fields());
                    cells.extend(pairs.map(|(original, copy)| (original.1, copy.1)));
                    instances.insert(original, copy);
                    if matches!(self[copy].contents, Contents::Closure { .. }) {
                        closures.push(copy);
                    }
                }
            }
        }
        self.store.work += 2 * cells.len();
        let redirect = |target: Ref| {
            target
                .instance()
                .and_then(|id| instances.get(&id))
                .map_or(target, |&c| Ref::Instance(c))
        };
        // Nothing refers to these cells yet, so no path needs to know what they first held.
        for &(_, cell) in &*cells {
            let refs = self.sets.map(self.store[cell].slot.value.refs, redirect);
            self.store.describe(cell).slot.value.refs = refs;
        }
        if !closures.is_empty() {
            cells.sort_unstable();
        }
        let copy_of =
            |cell| cells.binary_search_by_key(&cell, |own| own.0).map_or(cell, |at| cells[at].1);
        for copy in closures.drain(..) {
            if let Contents::Closure { captures, .. } = &mut self.instances[copy.index()].contents {
                for capture in captures {
                    capture.cells = self.sets.map(capture.cells, copy_of);
                }
            }
        }
        Value { refs: self.sets.map(value.refs, redirect), ..value }
    }

    fn copy_cell(&mut self, original: CellId, home: Home) -> CellId {
        let (slot, cell) = (self.read(original), self.store[original]);
        let copy = self.store.add(slot, home, self.store.now(), cell.traits | Traits::COPY);
        self.store.describe(copy).assigned = cell.assigned;
        copy
    }

    fn copy_instance(&mut self, original: InstanceId) -> InstanceId {
        // A recursive call may have given it fields that it has no cells for yet.
        if let Some(twin) = self[original].twin {
            for (key, _) in Fields::from_slice(self[twin].fields()) {
                self.field(original, key);
            }
        }
        let mut copy = Instance { born: self.store.now(), twin: None, ..self[original].clone() };
        let id = InstanceId::new(self.instances.len());
        if let Contents::Record(fields) = &mut copy.contents {
            for (key, cell) in fields {
                *cell = self.copy_cell(*cell, Home::Field(id, *key));
            }
        }
        self.add(copy)
    }
}

//! Deep copies. A small graph is copied. A large one is *pooled* instead: from then on it stands
//! for the original and all its copies, and copying it costs nothing.

use rustc_hash::FxHashMap;

use super::{Contents, Home, Instance, Memory, Traits};
use crate::solve::values::{CellId, InstanceId, Ref, Value};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Instance(InstanceId),
    Variable(CellId),
}

const POOLED: Traits = Traits::POOLED.union(Traits::MANY);

impl Memory {
    fn traits_of(&self, part: Part) -> Traits {
        match part {
            Part::Instance(instance) => self[instance].traits,
            Part::Variable(cell) => self.store[cell].traits,
        }
    }

    fn add_targets(&self, value: Value, parts: &mut Vec<Part>) {
        let instances = self.sets.elements(value.refs).into_iter().filter_map(Ref::instance);
        parts.extend(instances.map(Part::Instance));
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
            for cell in captures.iter().flat_map(|capture| self.sets.elements(capture.cells)) {
                parts.push(match self.store[cell].home {
                    Home::Field(record, _) => Part::Instance(record),
                    _ => Part::Variable(cell),
                });
            }
        }
    }

    /// What `value` reaches outside the pool, unless that is more than `most` parts.
    fn reachable(&mut self, value: Value, most: usize) -> Option<Vec<Part>> {
        let (mut pending, mut parts) = (Vec::new(), Vec::new());
        let (mut known, mut meets_pool) = (FxHashMap::default(), false);
        self.add_targets(value, &mut pending);
        while let Some(part) = pending.pop() {
            self.store.work += 1;
            if self.traits_of(part).contains(Traits::POOLED) {
                meets_pool = true;
            } else if known.insert(part, ()).is_none() {
                parts.push(part);
                self.add_neighbours(part, &mut pending);
            }
            if parts.len() > most {
                return None;
            }
        }
        // The pool may lead back into these parts, and those would then be copied twice.
        if meets_pool && !self.store.changed_in_pool.is_empty() {
            self.pool(Value::default());
            return self.reachable(value, most);
        }
        Some(parts)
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
        let Some(parts) = self.reachable(value, most) else {
            self.pool(value);
            return value;
        };
        let (mut instances, mut cells) = (FxHashMap::default(), FxHashMap::default());
        let mut copied_cells = Vec::new();
        for part in parts {
            match part {
                Part::Variable(cell) => {
                    let copy = self.copy_cell(cell, self.store[cell].home);
                    cells.insert(cell, copy);
                    copied_cells.push(copy);
                }
                Part::Instance(original) => {
                    let copy = self.copy_instance(original);
                    let pairs = self[original].fields().iter().zip(self[copy].fields());
                    cells.extend(pairs.map(|(original, copy)| (original.1, copy.1)));
                    copied_cells.extend(self[copy].fields().iter().map(|field| field.1));
                    instances.insert(original, copy);
                }
            }
        }
        self.store.work += 2 * copied_cells.len();
        let redirect = |target: Ref| {
            target
                .instance()
                .and_then(|id| instances.get(&id))
                .map_or(target, |&c| Ref::Instance(c))
        };
        // Nothing refers to these cells yet, so no path needs to know what they first held.
        for cell in copied_cells {
            let refs = self.sets.map(self.store[cell].slot.value.refs, redirect);
            self.store.describe(cell).slot.value.refs = refs;
        }
        for copy in instances.values() {
            if let Contents::Closure { captures, .. } = &mut self.instances[copy.index()].contents {
                for capture in captures {
                    capture.cells =
                        self.sets.map(capture.cells, |cell| *cells.get(&cell).unwrap_or(&cell));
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
        let twin_fields = self[original].twin.map(|twin| self[twin].fields().to_vec());
        for (key, _) in twin_fields.into_iter().flatten() {
            self.field(original, key);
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

//! Folding what a loop or a recursion makes into a few summaries, so that its state stops growing.

use std::hash::BuildHasher;

use brewin_hir::Types;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Contents, Context, Home, Instance, Key, Mark, Memory, Traits};
use crate::sets::Set;
use crate::solution::ExprKey;
use crate::solve::values::{Binding, Bits, CellId, InstanceId, Ref, Slot, Time, Value, widened};

/// Instances are alike if one expression made them, for the same callers, with the same shape.
type Likeness = (ExprKey, Context, Types, u64);

/// The summaries of one loop or recursion. They count as born just before it.
#[derive(Clone, Debug)]
pub(in crate::solve) struct Summaries {
    start: Time,
    instances: FxHashMap<Likeness, InstanceId>,
    variables: FxHashMap<Home, CellId>,
    /// How often a summary has gained something that no cell records.
    growth: usize,
}

impl Summaries {
    pub(in crate::solve) fn new(start: Mark) -> Summaries {
        let (instances, variables, growth) = Default::default();
        Summaries { start: start.time, instances, variables, growth }
    }

    fn birth(&self) -> Time {
        Time(self.start.0 - 1)
    }
}

/// The tables of one pass of folding.
#[derive(Clone, Debug, Default)]
pub(super) struct Folding {
    instances: FxHashMap<InstanceId, InstanceId>,
    variables: FxHashSet<CellId>,
    unfolded_instances: Vec<(InstanceId, InstanceId)>,
    unfolded_cells: Vec<(CellId, CellId)>,
}

/// One pass of folding.
struct Fold<'m> {
    memory: &'m mut Memory,
    summaries: &'m mut Summaries,
    /// For a recursion: the originals stay in use, each tied to its summary as its twin.
    keeps_originals: bool,
    tables: Folding,
}

impl<'m> Fold<'m> {
    fn new(memory: &'m mut Memory, summaries: &'m mut Summaries, keeps_originals: bool) -> Self {
        let tables = memory.spare_foldings.pop().unwrap_or_default();
        Fold { memory, summaries, keeps_originals, tables }
    }

    /// Which fields it has, and which of them hold plain values of which types.
    fn shape(&self, instance: &Instance) -> u64 {
        let telling = Bits::of(!(Types::NIL | Types::OBJECT)) | Bits::ABSENT;
        let fields =
            instance.fields().iter().map(|&(key, cell)| (key, self.memory.store[cell].slot));
        fields
            .filter(|(key, slot)| slot.value.exists() && *key < Key::Element(4))
            .map(|(key, slot)| FxBuildHasher.hash_one((key, (slot.value.bits & telling).bits())))
            .fold(0, u64::wrapping_add)
    }

    fn instance(&mut self, id: InstanceId) -> InstanceId {
        let instance = &self.memory[id];
        if instance.born < self.summaries.start {
            return id;
        }
        if let Some(&known) = self.tables.instances.get(&id) {
            return known;
        }
        let summary = match instance.twin {
            // A loop inside a recursion leaves to the recursion what that already shares.
            Some(twin) if !self.keeps_originals => {
                self.memory.share(Value::referring(instance.kind, Ref::Instance(id)));
                self.tables.instances.insert(id, twin);
                return twin;
            }
            Some(twin) => twin,
            None => self.summary_like(id),
        };
        if self.keeps_originals && self.memory[id].twin.is_none() {
            self.memory.instances[id.index()].twin = Some(summary);
            self.memory.reshaped.push(self.memory[id].born);
        }
        self.tables.instances.insert(id, summary);
        self.tables.unfolded_instances.push((id, summary));
        summary
    }

    fn summary_like(&mut self, id: InstanceId) -> InstanceId {
        let original = &self.memory[id];
        let likeness = (original.made_at, original.context, original.kind, self.shape(original));
        if let Some(&known) = self.summaries.instances.get(&likeness) {
            return known;
        }
        let born = self.summaries.birth();
        let mut summary = Instance { born, traits: Traits::MANY, ..original.clone() };
        let own = InstanceId::new(self.memory.instances.len());
        match &mut summary.contents {
            Contents::Record(fields) => fields.iter_mut().for_each(|(key, cell)| {
                let home = Home::Field(own, *key);
                *cell = self.memory.store.add(Slot::default(), home, born, Traits::MANY);
            }),
            Contents::Closure { captures, .. } => captures.fill(Binding::default()),
        }
        self.summaries.instances.insert(likeness, own);
        self.memory.add(summary)
    }

    fn cell(&mut self, id: CellId) -> CellId {
        let cell = self.memory.store[id];
        match (cell.home, cell.twin) {
            _ if cell.born < self.summaries.start => id,
            (Home::Field(record, key), _) => {
                let summary = self.instance(record);
                self.memory.field(summary, key)
            }
            (_, Some(twin)) if !self.keeps_originals => {
                self.memory.share_cells(Set::of(id));
                twin
            }
            (home, _) => {
                let (store, born) = (&mut self.memory.store, self.summaries.birth());
                let new = || store.add(Slot::default(), home, born, Traits::MANY);
                let summary = *self.summaries.variables.entry(home).or_insert_with(new);
                self.tables
                    .unfolded_cells
                    .extend(self.tables.variables.insert(id).then_some((id, summary)));
                summary
            }
        }
    }

    fn value(&mut self, value: Value) -> Value {
        if self.memory.is_older(value, self.summaries.start) {
            self.memory.sets.work += self.memory.sets.len(value.refs) / 4;
            return value;
        }
        let mut targets = self.memory.sets.elements(value.refs);
        for target in &mut targets {
            *target = target.instance().map_or(*target, |id| Ref::Instance(self.instance(id)));
        }
        Value { refs: self.memory.sets.collect(targets), ..value }
    }

    fn cells(&mut self, cells: Set<CellId>) -> Set<CellId> {
        let mut elements = self.memory.sets.elements(cells);
        elements.iter_mut().for_each(|cell| *cell = self.cell(*cell));
        self.memory.sets.collect(elements)
    }

    fn add_to(&mut self, summary: CellId, slot: Slot) {
        let slot = Slot { value: self.value(slot.value), ..slot };
        let Memory { store, sets, .. } = self.memory;
        if self.keeps_originals {
            store.grow(summary, slot, sets);
        } else {
            store.set(summary, sets.blend_slots(store[summary].slot, slot));
        }
    }

    fn fold_instance(&mut self, id: InstanceId, summary: InstanceId) {
        let Instance { contents, blank_since, .. } = self.memory[id].clone();
        if blank_since < self.memory[summary].blank_since {
            self.memory.instances[summary.index()].blank_since = blank_since;
        }
        match contents {
            Contents::Record(fields) => {
                let lacks = |key: &Key| fields.binary_search_by_key(key, |own| own.0).is_err();
                let others = self.memory[summary].fields().iter().filter(|field| lacks(&field.0));
                let lacking: SmallVec<[CellId; 4]> = others.map(|field| field.1).collect();
                for cell in lacking {
                    self.add_to(cell, Slot { written: blank_since, ..Slot::of(Value::ABSENT) });
                }
                for (key, cell) in fields {
                    self.tables.unfolded_cells.push((cell, self.memory.field(summary, key)));
                }
            }
            Contents::Closure { captures, .. } => {
                for (position, &capture) in captures.iter().enumerate() {
                    let capture = Binding { cells: self.cells(capture.cells), ..capture };
                    let Memory { instances, sets, .. } = self.memory;
                    if let Contents::Closure { captures, .. } =
                        &mut instances[summary.index()].contents
                    {
                        let joined = sets.join_bindings(captures[position], capture);
                        let old = std::mem::replace(&mut captures[position], joined);
                        self.summaries.growth += usize::from(old != joined);
                    }
                }
            }
        }
    }

    fn finish(mut self) {
        loop {
            self.memory.store.work += 2;
            if let Some((cell, summary)) = self.tables.unfolded_cells.pop() {
                let original = self.memory.store[cell];
                if self.keeps_originals && original.twin.is_none() {
                    self.memory.store.describe(cell).twin = Some(summary);
                    self.memory.reshaped.push(original.born);
                }
                let sharing = original.traits & (Traits::REFERENCED | Traits::RECEIVER);
                self.memory.add_traits(summary, sharing);
                self.add_to(summary, original.slot);
            } else if let Some((instance, summary)) = self.tables.unfolded_instances.pop() {
                self.fold_instance(instance, summary);
            } else {
                break;
            }
        }
        // Clearing a large table would slow each of the small passes after it.
        if self.tables.instances.capacity() + self.tables.variables.capacity() < 512 {
            self.tables.instances.clear();
            self.tables.variables.clear();
            self.memory.spare_foldings.push(self.tables);
        }
    }
}

impl Memory {
    /// Ends a round of a loop: folds what it made, joins each older cell with what it held at
    /// `head`, and says whether that is more. With `hurries`, a walk along a chain of records is
    /// taken to its end at once.
    pub(in crate::solve) fn widen(
        &mut self,
        head: Mark,
        summaries: &mut Summaries,
        hurries: bool,
    ) -> bool {
        let (start, growth) = (summaries.start, summaries.growth);
        let changed = self.store.changes_since(head, start);
        let mut fold = Fold::new(self, summaries, false);
        for (cell, _) in changed {
            let slot = fold.memory.store[cell].slot;
            if !slot.value.refs.is_empty() {
                let value = fold.value(slot.value);
                fold.memory.store.set(cell, Slot { value, ..slot });
            }
        }
        fold.finish();
        let mut has_grown = summaries.growth > growth;
        for (cell, old) in self.store.changes_since(head, start) {
            let mut joined = self.sets.join_slots(old, self.store[cell].slot);
            if joined.value.types() != old.value.types() {
                joined.value.bits |= Bits::LOOSE;
            }
            joined.value = widened(old.value, joined.value);
            if hurries {
                joined.value = self.walked_to_the_end(old.value, joined.value, start);
            }
            has_grown |= joined != old;
            self.store.set(cell, joined);
        }
        has_grown
    }

    /// `next` has gained records that fields of `old`'s point to. Adds all that those fields
    /// lead to, which would otherwise take a round for each link.
    pub(in crate::solve) fn walked_to_the_end(
        &mut self,
        old: Value,
        next: Value,
        before: Time,
    ) -> Value {
        if old.refs == next.refs {
            return next;
        }
        let records = Types::OBJECT | Types::ARRAY;
        let is_gained =
            |target| self.sets.contains(next.refs, target) && !self.sets.contains(old.refs, target);
        let leads_on =
            |cell: CellId| self.sets.iter(self.store[cell].slot.value.refs).any(is_gained);
        let known = self.instances_of(old, records);
        let fields = known.iter().flat_map(|&record| self[record].fields());
        let links: FxHashSet<Key> =
            fields.filter(|field| leads_on(field.1)).map(|field| field.0).collect();
        let mut pending = self.instances_of(next, records).into_vec();
        let mut reached: FxHashSet<InstanceId> = pending.iter().copied().collect();
        while let Some(record) = pending.pop() {
            for &(_, cell) in self[record].fields().iter().filter(|field| links.contains(&field.0))
            {
                let targets =
                    self.instances_of(self.store[cell].slot.value, next.types() & records);
                let older = targets.into_iter().filter(|&target| self[target].born < before);
                pending.extend(older.filter(|&target| reached.insert(target)));
            }
        }
        self.store.work += reached.len();
        let reached = self.sets.collect(reached.into_iter().map(Ref::Instance));
        Value { refs: self.sets.union(next.refs, reached), ..next }
    }

    /// From here on, the cells that exist now only grow, until [`Memory::end_recursion`].
    pub(in crate::solve) fn start_recursion(&mut self) -> Mark {
        let start = self.store.mark();
        self.store.raise_floor(start);
        self.shared = Some(Box::new(Summaries::new(start)));
        start
    }

    pub(in crate::solve) fn end_recursion(&mut self) {
        self.store.drop_floor();
        self.shared = None;
    }

    /// Rises whenever something that all calls of the recursion can see has grown.
    pub(in crate::solve) fn shared_growth(&self) -> usize {
        self.store.growth() + self.shared.as_ref().map_or(0, |shared| shared.growth)
    }

    /// Whether all that the value refers to was born before `time`.
    fn is_older(&self, value: Value, time: Time) -> bool {
        self.sets.iter(value.refs).filter_map(Ref::instance).all(|id| self[id].born < time)
    }

    fn sharing<T>(&mut self, unshared: T, fold: impl FnOnce(&mut Fold<'_>, T) -> T) -> T {
        let Some(mut shared) = self.shared.take() else { return unshared };
        let mut pass = Fold::new(self, &mut shared, true);
        let folded = fold(&mut pass, unshared);
        pass.finish();
        self.shared = Some(shared);
        folded
    }

    /// The value as the other calls of the recursion see it.
    pub(in crate::solve) fn share(&mut self, value: Value) -> Value {
        if value.refs.is_empty() {
            value
        } else {
            self.sharing(value, |fold, value| fold.value(value))
        }
    }

    pub(in crate::solve) fn share_cells(&mut self, cells: Set<CellId>) -> Set<CellId> {
        if cells.is_empty() { cells } else { self.sharing(cells, |fold, cells| fold.cells(cells)) }
    }

    pub(super) fn publish(&mut self, cell: CellId, slot: Slot) {
        let value = self.share(slot.value);
        self.store.grow(cell, Slot { value, ..slot }, &mut self.sets);
    }
}

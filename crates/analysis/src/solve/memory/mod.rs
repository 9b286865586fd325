//! The cells and instances of the path being followed.
//!
//! Invariant: whatever a run on this path can hold is covered by a cell here, unless a call that
//! was not followed wrote it, which [`Blur`](super::blur::Blur) accounts for.

mod copies;
mod store;
mod summaries;

use std::ops::Index;

use brewin_hir::{FnId, NameId, Types};
use copies::Copying;
use smallvec::SmallVec;
pub(super) use store::{Home, Mark, Meeting, Store, Traits};
use summaries::Folding;
pub(super) use summaries::Summaries;

use super::values::{Binding, Bits, CellId, InstanceId, Ref, Slot, Time, Value};
use crate::sets::{Elements, Set, Sets};
use crate::solution::{ExprKey, Referent, Site};

/// The name of a field. Only the first kind can be written in a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Key {
    Name(NameId),
    /// An object's class, or a class's parent.
    Parent,
    Length,
    /// The elements that were stored at an index that is large or not known.
    Elsewhere,
    Element(u8),
}

pub(super) type Fields = SmallVec<[(Key, CellId); 4]>;

#[derive(Debug)]
pub(super) enum Contents {
    /// An object, a class or an array. The fields are sorted.
    Record(Fields),
    /// The captures are in the order of the function's. `holder` is the first record that got it.
    Closure { function: FnId, captures: Box<[Binding]>, holder: Option<InstanceId> },
}

/// The derived one would copy the fields one by one.
impl Clone for Contents {
    fn clone(&self) -> Self {
        match *self {
            Contents::Record(ref fields) => Contents::Record(Fields::from_slice(fields)),
            Contents::Closure { function, ref captures, holder } => {
                Contents::Closure { function, captures: captures.clone(), holder }
            }
        }
    }
}

/// A hash of the latest calls, which tells apart what one constructor makes for different users.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Context(pub(super) u32);

#[derive(Clone, Debug)]
pub(super) struct Instance {
    pub(super) kind: Types,
    pub(super) made_at: ExprKey,
    pub(super) contents: Contents,
    pub(super) traits: Traits,
    context: Context,
    born: Time,
    /// Since when the fields that it lacks have been absent.
    pub(super) blank_since: Time,
    twin: Option<InstanceId>,
}

impl Instance {
    pub(super) fn fields(&self) -> &[(Key, CellId)] {
        if let Contents::Record(fields) = &self.contents { fields } else { &[] }
    }

    /// Whether it is exactly one thing of a run, which no other instance stands for.
    pub(super) fn is_unique(&self) -> bool {
        !self.traits.contains(Traits::MANY) && self.twin.is_none()
    }

    pub(super) fn has_twin(&self) -> bool {
        self.twin.is_some()
    }
}

/// How a write treats what the cell holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Aim {
    /// This is the cell that a run writes.
    Sure,
    /// It is one of several candidates.
    Unsure,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Memory {
    pub(super) sets: Sets,
    pub(super) store: Store,
    instances: Vec<Instance>,
    /// The summaries of the recursion that is being solved.
    shared: Option<Box<Summaries>>,
    /// The birth of each thing that gained a trait or a twin. A loop that is younger must go
    /// round again, since its reads and writes of that thing now mean something else.
    reshaped: Vec<Time>,
    /// Tables that are empty between uses, kept for their capacity.
    spare_copying: Option<Box<Copying>>,
    spare_foldings: Vec<Folding>,
}

impl Index<InstanceId> for Memory {
    type Output = Instance;

    fn index(&self, instance: InstanceId) -> &Instance {
        &self.instances[instance.index()]
    }
}

fn kind_among(instances: &[Instance], target: Ref) -> Types {
    match target {
        Ref::Instance(instance) => instances[instance.index()].kind,
        Ref::Function(_) | Ref::Builtin(_) => Types::FUNCTION,
        Ref::Pending(_) => Types::empty(),
    }
}

impl Memory {
    pub(super) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.sets.work) + std::mem::take(&mut self.store.work)
    }

    pub(super) fn new_cell(&mut self, value: Value, home: Home) -> CellId {
        let now = self.store.now();
        self.store.add(Slot { written: now, ..Slot::of(value) }, home, now, Traits::empty())
    }

    /// A cell for something that the solver has lost track of. No write replaces what it holds.
    pub(super) fn stand_in(&mut self, slot: Slot, home: Home) -> CellId {
        self.store.add(slot, home, self.store.now(), Traits::MANY)
    }

    pub(super) fn new_instance(
        &mut self,
        kind: Types,
        made_at: ExprKey,
        context: Context,
        contents: Contents,
    ) -> InstanceId {
        let (born, traits, twin) = (self.store.now(), Traits::empty(), None);
        self.add(Instance {
            kind,
            made_at,
            contents,
            traits,
            context,
            born,
            blank_since: born,
            twin,
        })
    }

    fn add(&mut self, instance: Instance) -> InstanceId {
        self.instances.push(instance);
        InstanceId::new(self.instances.len() - 1)
    }

    pub(super) fn kind_of(&self, target: Ref) -> Types {
        kind_among(&self.instances, target)
    }

    pub(super) fn function_of(&self, target: Ref) -> Option<FnId> {
        match target {
            Ref::Instance(id) if let Contents::Closure { function, .. } = self[id].contents => {
                Some(function)
            }
            Ref::Function(function) => Some(function),
            _ => None,
        }
    }

    /// The instances of these kinds that the value may be.
    pub(super) fn instances_of(&self, value: Value, kinds: Types) -> Elements<InstanceId> {
        let mut found = Elements::new();
        for target in self.sets.iter(value.refs) {
            if let Some(instance) = target.instance().filter(|&own| kinds.contains(self[own].kind))
            {
                found.push(instance);
            }
        }
        found
    }

    /// The alternatives of the value that have one of these types.
    pub(super) fn restricted(&mut self, value: Value, types: Types) -> Value {
        let mut bits = value.bits - Bits::of(!types);
        if !types.contains(Types::BOOL) {
            bits -= Bits::TRUE | Bits::FALSE;
        }
        if value.refs.is_empty() {
            return Value { bits, ..value };
        }
        let is_kept = |target: &Ref| types.contains(kind_among(&self.instances, *target));
        Value {
            bits,
            refs: self.sets.filter_map(value.refs, |own| Some(own).filter(is_kept)),
            ..value
        }
    }

    /// What the solution says for these: instances are known by the expression that made them.
    pub(super) fn referents(&mut self, refs: Set<Ref>) -> Set<Referent> {
        let referent = |target| match target {
            Ref::Instance(id) => Some(match &self.instances[id.index()] {
                Instance { contents: Contents::Closure { function, .. }, .. } => {
                    Referent::Function(*function)
                }
                record => Referent::MadeAt(record.made_at),
            }),
            Ref::Function(function) => Some(Referent::Function(function)),
            Ref::Builtin(builtin) => Some(Referent::Builtin(builtin)),
            Ref::Pending(_) => None,
        };
        self.sets.filter_map(refs, referent)
    }

    pub(super) fn note_holder(&mut self, closure: InstanceId, record: InstanceId) {
        if let Contents::Closure { holder, .. } = &mut self.instances[closure.index()].contents {
            holder.get_or_insert(record);
        }
    }

    /// The cell of a record's own field, unless the field is surely absent.
    pub(super) fn existing_field(&mut self, record: InstanceId, key: Key) -> Option<CellId> {
        let fields = self[record].fields();
        match fields.binary_search_by_key(&key, |field| field.0) {
            Ok(position) => Some(fields[position].1),
            Err(_) => self[record].twin.map(|_| self.field(record, key)),
        }
    }

    /// The cell of a record's own field, which is made if need be.
    pub(super) fn field(&mut self, record: InstanceId, key: Key) -> CellId {
        let Instance { traits, born, blank_since, twin, .. } = self[record];
        let position = match self[record].fields().binary_search_by_key(&key, |field| field.0) {
            Ok(position) => return self[record].fields()[position].1,
            Err(position) => position,
        };
        let slot = Slot { written: blank_since, ..Slot::of(Value::ABSENT) };
        let cell = self.store.add(slot, Home::Field(record, key), born, traits);
        self.store.describe(cell).twin = twin.map(|twin| self.field(twin, key));
        if let Contents::Record(fields) = &mut self.instances[record.index()].contents {
            fields.insert(position, (key, cell));
        }
        cell
    }

    #[inline]
    pub(super) fn read(&mut self, id: CellId) -> Slot {
        let cell = &self.store[id];
        match (cell.slot, cell.twin) {
            (slot, Some(twin)) => self.sets.blend_slots(slot, self.store[twin].slot),
            (slot, None) if cell.traits.contains(Traits::MANY) || self.store.is_below_floor(id) => {
                Slot { value: slot.value.with(Bits::LOOSE), ..slot }
            }
            (slot, None) => slot,
        }
    }

    /// Stores `value`, and adds `sites` to the cell's. A write on a path that no run takes
    /// (`is_real` is false) is sure to be taken back, and so never reaches a summary.
    pub(super) fn write(
        &mut self,
        id: CellId,
        value: Value,
        sites: Set<Site>,
        aim: Aim,
        is_real: bool,
    ) {
        let new = Slot { value, sites, written: self.store.tick() };
        self.store.describe(id).assigned = new.written;
        let cell = self.store[id];
        if is_real && self.store.is_below_floor(id) {
            return self.publish(id, new);
        }
        let slot = match aim == Aim::Sure && !cell.traits.contains(Traits::MANY) {
            true => Slot { sites: self.sets.union(cell.slot.sites, sites), ..new },
            false => self.sets.blend_slots(cell.slot, new),
        };
        self.store.set(id, slot);
        if let Some(twin) = cell.twin.filter(|_| is_real) {
            self.publish(twin, new);
        }
    }

    /// Whether what a condition shows about the cell can be kept.
    pub(super) fn can_narrow(&self, cell: CellId) -> bool {
        !self.store[cell].traits.contains(Traits::MANY) && !self.store.is_below_floor(cell)
    }

    /// Changes what is known about a cell, without an assignment.
    pub(super) fn narrow(&mut self, cell: CellId, value: Value) {
        debug_assert!(self.can_narrow(cell));
        self.store.set(cell, Slot { value, ..self.store[cell].slot });
    }

    pub(super) fn add_traits(&mut self, id: CellId, traits: Traits) {
        let cell = self.store.describe(id);
        if !cell.traits.contains(traits) {
            cell.traits |= traits;
            self.reshaped.push(cell.born);
        }
    }

    /// A count to give to [`Memory::has_reshaped`] later.
    pub(super) fn reshapings(&self) -> usize {
        self.reshaped.len()
    }

    pub(super) fn has_reshaped(&self, since: usize, born_before: Time) -> bool {
        self.reshaped[since..].iter().any(|&born| born < born_before)
    }

    pub(super) fn arrive(&mut self, meeting: &mut Meeting, result: Value) {
        self.store.arrive(meeting, result, &mut self.sets);
    }

    /// After code that most likely ran, such as a loop: a placeholder from before it has been
    /// replaced.
    pub(super) fn loosen_changes_since(&mut self, mark: Mark) {
        for (cell, _) in self.store.changes_since(mark, Time::NEVER) {
            let slot = self.store[cell].slot;
            self.store.set(cell, Slot { value: slot.value.with(Bits::LOOSE), ..slot });
        }
    }
}

use brewin_hir::NameId;

use super::Heap;
use super::pool::Pool;
use crate::value::{Slot, Value};

/// An object, or the environment of a class.
#[derive(Clone, Debug, Default)]
pub(crate) struct Object {
    pub(crate) fields: Vec<Slot>,
    /// Brewin's field `proto`, or the class that it inherits from.
    pub(crate) proto: Value,
    /// A bit for each field's name, so that most misses need no search.
    pub(super) name_bits: u32,
    /// For a class or a struct, an index into the code's class names.
    pub(crate) class_name: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum FieldPlace {
    Field { object: usize, position: usize },
    Proto { object: usize },
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Lookup {
    Found(FieldPlace),
    Missing,
    /// The chain reached this value, which is not an object.
    BadProto(Value),
    Cycle,
}

#[inline(always)]
fn bit(name: NameId) -> u32 {
    1 << (name.0 % 32)
}

impl Object {
    #[inline(always)]
    fn position(&self, name: NameId) -> Option<usize> {
        if self.name_bits & bit(name) == 0 {
            return None;
        }
        self.fields.iter().position(|field| field.name == name)
    }

    pub(super) fn copy_from(&mut self, original: &Object) {
        self.fields.reserve_exact(original.fields.len());
        self.fields.extend_from_slice(&original.fields);
        (self.proto, self.name_bits) = (original.proto, original.name_bits);
    }
}

impl Heap {
    #[inline(always)]
    pub(crate) fn new_object(&mut self, proto: Value) -> usize {
        let index = self.objects.take();
        let object = &mut self.objects[index];
        (object.proto, object.name_bits) = (proto, 0);
        self.bytes += Pool::<Object>::ENTRY_BYTES;
        index
    }

    #[inline(never)]
    pub(crate) fn new_record(&mut self, template: usize) -> Value {
        let index = self.new_object(Value::Unbound);
        if let Some([template, record]) = self.objects.pair(template, index) {
            record.copy_from(template);
            record.class_name = template.class_name;
            self.bytes += record.fields.len() * size_of::<Slot>();
        }
        Value::Object(index)
    }

    /// The value of a field that is found within a few plain prototypes.
    #[inline(always)]
    pub(crate) fn near_field(&self, mut index: usize, name: NameId) -> Option<Value> {
        for _ in 0..16 {
            let object = &self.objects[index];
            if let Some(position) = object.position(name) {
                return Some(self.read(object.fields[position].value));
            }
            let (Value::Object(proto) | Value::Class(proto)) = object.proto else { break };
            index = proto;
        }
        None
    }

    /// Also returns how many prototypes the search passed.
    pub(crate) fn look_up(&self, mut object: usize, name: NameId) -> (Lookup, usize) {
        // Brent's method: a cycle comes back to an object that was noted at a power of two.
        let (mut noted, mut steps) = (object, 0usize);
        loop {
            if let Some(position) = self.objects[object].position(name) {
                return (Lookup::Found(FieldPlace::Field { object, position }), steps);
            }
            object = match self.read(self.objects[object].proto) {
                Value::Object(proto) | Value::Class(proto) => proto,
                Value::Nil | Value::Unbound => return (Lookup::Missing, steps),
                other => return (Lookup::BadProto(other), steps),
            };
            if object == noted {
                return (Lookup::Cycle, steps);
            }
            steps += 1;
            if steps.is_power_of_two() {
                noted = object;
            }
        }
    }

    pub(crate) fn field_slot(&mut self, place: FieldPlace) -> &mut Value {
        match place {
            FieldPlace::Field { object, position } => {
                self.fitted.forget(object);
                &mut self.objects[object].fields[position].value
            }
            FieldPlace::Proto { object } => &mut self.objects[object].proto,
        }
    }

    /// The cell of one of the object's own fields.
    #[inline(never)]
    pub(crate) fn share_field(&mut self, object: usize, name: NameId) -> Option<Value> {
        let place = FieldPlace::Field { object, position: self.objects[object].position(name)? };
        Some(self.share_place(place))
    }

    pub(crate) fn share_place(&mut self, place: FieldPlace) -> Value {
        let mut slot = *self.field_slot(place);
        *self.field_slot(place) = self.share(&mut slot);
        slot
    }

    #[inline(always)]
    pub(crate) fn set_field(&mut self, index: usize, name: NameId, value: Value) {
        let object = &mut self.objects[index];
        match object.position(name) {
            Some(position) => match &mut object.fields[position].value {
                Value::Cell(cell) => self.cells[*cell] = value,
                slot @ Value::Closure(_) => {
                    *slot = value;
                    self.fitted.forget(index);
                }
                slot => *slot = value,
            },
            None => {
                object.name_bits |= bit(name);
                let capacity = object.fields.capacity();
                object.fields.push(Slot::new(name, value));
                self.bytes += (object.fields.capacity() - capacity).max(1) * size_of::<Slot>();
            }
        }
    }

    #[inline(always)]
    pub(crate) fn set_proto(&mut self, index: usize, value: Value) {
        match &mut self.objects[index].proto {
            Value::Cell(cell) => self.cells[*cell] = value,
            slot => *slot = value,
        }
    }
}

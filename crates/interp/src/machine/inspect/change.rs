//! Changing a variable, a field or an element of a stopped machine.

use brewin_hir::{FunctionKind, NameId, Typing};

use super::ValueRef;
use super::scope::Holder;
use crate::Machine;
use crate::heap::FieldPlace;
use crate::value::Value;

impl Machine {
    /// This machine's copy of a value of `other`, unless the value has parts or an identity.
    pub fn import(&mut self, other: &Machine, ValueRef(value): ValueRef) -> Option<ValueRef> {
        Some(ValueRef(match value {
            Value::Str(text) => self.heap.new_string(other.heap.text(text)),
            Value::Big(index) => self.heap.new_int(other.heap.bigs[index].clone()),
            Value::Int(_) | Value::Float(_) | Value::True | Value::False => value,
            Value::Nil | Value::EmptyList => value,
            _ => return None,
        }))
    }

    /// Gives a value of this machine to the variable that `name` means in the call at `level`.
    ///
    /// # Errors
    ///
    /// Why not. Then nothing has changed.
    pub fn set_variable(&mut self, level: usize, name: &str, new: ValueRef) -> Result<(), String> {
        let index = self.frames.len().saturating_sub(level.saturating_add(1));
        let is_bound = |&id: &NameId| !self.heap.read(self.slot_in(index, id)).is_unbound();
        let mut holders = self.holders(index).into_iter();
        let id = match holders.find(|&holder| self.slot_among(index, &[holder], name).is_some()) {
            Some(Holder::Class(class)) => {
                let class = self.heap.read(self.slot_in(index, class));
                return self.set_part(ValueRef(class), name, new);
            }
            Some(holder) => Some(holder.name()),
            None => self.code.links.find(name).filter(is_bound),
        };
        let id = id.ok_or_else(|| format!("there is no variable `{name}` here"))?;
        let slot = self.replaced(self.slot_in(index, id), name, new)?;
        let end = self.bindings_end(index);
        match self.bindings.hidden[end..].iter_mut().find(|hidden| hidden.name == id) {
            Some(hidden) => hidden.value = slot,
            None => self.bindings.current[id.index()] = slot,
        }
        Ok(())
    }

    /// The same for a field of an object's own, or an array's element.
    ///
    /// # Errors
    ///
    /// Why not. Then nothing has changed.
    pub fn set_part(&mut self, whole: ValueRef, name: &str, new: ValueRef) -> Result<(), String> {
        let fixed =
            || format!("`{name}` cannot be changed here: only an own field or an element can");
        match whole.0 {
            Value::Object(object) | Value::Class(object) => {
                let fields = &self.heap.objects[object].fields;
                let at = fields.iter().position(|field| self.code.links.text(field.name) == name);
                let at = at.ok_or_else(fixed)?;
                let slot = self.replaced(fields[at].value, name, new)?;
                *self.heap.field_slot(FieldPlace::Field { object, position: at }) = slot;
            }
            Value::Array(array) => {
                let elements = &self.heap.arrays[array];
                let at = name.parse().ok().filter(|&at: &usize| at < elements.len());
                let at = at.ok_or_else(fixed)?;
                let slot = self.replaced(elements[at], name, new)?;
                self.heap.arrays[array][at] = slot;
            }
            _ => return Err(fixed()),
        }
        Ok(())
    }

    /// What a slot holds after the change. A shared one keeps its cell, so its aliases change too.
    fn replaced(&mut self, mut slot: Value, name: &str, new: ValueRef) -> Result<Value, String> {
        let old = ValueRef(self.heap.known(slot));
        if matches!(new.0, Value::Void | Value::Unbound) {
            return Err("that expression has no value".to_owned());
        }
        // Code with declared types does not check again what its text has settled.
        let keeps_type = match (old.0, new.0) {
            _ if self.code.rules.typing == Typing::Dynamic => true,
            (Value::Object(_) | Value::Closure(_), Value::Nil) => true,
            (Value::Object(_), Value::Object(_)) => {
                self.struct_name(old).is_some_and(|own| Some(own) == self.struct_name(new))
            }
            (old, new) => !new.has_identity() && old.kind() == new.kind(),
        };
        if !keeps_type {
            let held = self.describe(old, false);
            return Err(format!("`{name}` has a declared type, so it needs a value like {held}"));
        }
        self.heap.write(&mut slot, new.0);
        Ok(slot)
    }

    /// The names of the functions outside any other, in the order of the text.
    pub fn function_names(&self) -> Vec<&str> {
        let name_in = |item: u32| {
            let root = self.code.body(item).outline.root();
            let name = root.name.filter(|_| root.kind == FunctionKind::TopLevel)?;
            Some(self.code.links.text(self.code.links.name(item, name)) as &str)
        };
        (0..self.code.items.len() as u32).filter_map(name_in).collect()
    }
}

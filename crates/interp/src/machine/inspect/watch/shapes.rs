//! What a value is made of.

use std::hash::{Hash, Hasher};

use brewin_base::TextRange;
use brewin_hir::{FnId, NameId};

use super::Watch;
use crate::code::Place;
use crate::machine::inspect::ValueRef;
use crate::value::{Slot, Value};

/// Tells a cell, or a value with parts, from all others that exist or are [kept](Watch::keep).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Identity(pub(super) Value);

impl Identity {
    fn index(self) -> Option<usize> {
        match self.0 {
            Value::Cell(index)
            | Value::Object(index)
            | Value::Class(index)
            | Value::Closure(index)
            | Value::Array(index)
            | Value::Thunk(index)
            | Value::List(index) => Some(index),
            _ => None,
        }
    }

    pub(super) fn of_slot(slot: Value) -> Option<Identity> {
        Some(Identity(slot)).filter(|identity| identity.index().is_some())
    }

    pub fn of(value: ValueRef) -> Option<Identity> {
        Identity::of_slot(value.0)
    }
}

impl Hash for Identity {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index().hash(state);
    }
}

/// Why a call or a value has a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Variable,
    Parameter,
    /// A parameter that shares its argument.
    Reference,
    /// The object that a method was called on.
    Receiver,
    Captured {
        is_shared: bool,
    },
    /// What a variable held when a thunk was made.
    Remembered,
    Field,
    /// The prototype, the class or the parent class.
    Parent,
}

/// A variable, a field or a capture.
#[derive(Clone, Debug)]
pub struct Held {
    pub name: String,
    pub role: Role,
    pub value: ValueRef,
    /// Two slots with one cell are two names for one thing.
    pub cell: Option<Identity>,
}

#[derive(Clone, Debug)]
pub enum Shape {
    /// It has no parts.
    Plain,
    /// `kind` is the name of its class or its struct.
    Object {
        kind: Option<String>,
        fields: Vec<Held>,
    },
    Class {
        name: String,
        fields: Vec<Held>,
    },
    Function {
        definition: TextRange,
        is_named: bool,
        captures: Vec<Held>,
        /// The names that it captured too, but that neither it nor its callees can use.
        unused: Vec<String>,
    },
    /// One that is not forced yet. Whatever holds a forced one is seen to hold its value.
    Thunk {
        expression: TextRange,
        snapshot: Vec<Held>,
    },
    Array {
        length: usize,
    },
    /// A list with elements.
    Pair {
        first: ValueRef,
        rest: ValueRef,
        length: usize,
    },
}

impl Watch {
    pub(super) fn held(&self, name: NameId, role: Role, slot: Value) -> Held {
        Held {
            name: self.machine.code.links.text(name).to_string(),
            role,
            value: ValueRef(self.machine.heap.known(slot)),
            cell: matches!(slot, Value::Cell(_)).then_some(Identity(slot)),
        }
    }

    /// A variable without a name holds something of the machine's own.
    pub(super) fn is_shown(&self, name: NameId, slot: Value) -> bool {
        !self.machine.code.links.text(name).is_empty() && !self.machine.heap.read(slot).is_unbound()
    }

    pub(super) fn can_use(&self, function: FnId, name: NameId) -> bool {
        self.links.function(function).captures.binary_search(&name).is_ok()
    }

    pub fn shape(&self, value: ValueRef) -> Shape {
        let (code, heap) = (&self.machine.code, &self.machine.heap);
        let class_name =
            |class: usize| code.class_names[heap.objects[class].class_name as usize].to_string();
        match value.0 {
            Value::Object(object) => {
                let kind = match heap.objects[object].proto {
                    Value::Class(class) => Some(class_name(class)),
                    _ => self.machine.struct_name(value).map(str::to_owned),
                };
                Shape::Object { kind, fields: self.fields(object, "class") }
            }
            Value::Class(class) => {
                Shape::Class { name: class_name(class), fields: self.fields(class, "parent") }
            }
            Value::Closure(closure) => self.function(closure),
            Value::Thunk(thunk) => {
                let slots = heap.thunks[thunk].snapshot.iter();
                let held = |slot: &Slot| self.held(slot.name, Role::Remembered, slot.value);
                Shape::Thunk {
                    expression: self.definition(heap.thunks[thunk].function),
                    snapshot: slots
                        .filter(|it| self.is_shown(it.name, it.value))
                        .map(held)
                        .collect(),
                }
            }
            Value::Array(array) => Shape::Array { length: heap.arrays[array].len() },
            _ => heap.pair(value.0).map_or(Shape::Plain, |pair| Shape::Pair {
                first: ValueRef(pair.first),
                rest: ValueRef(pair.rest),
                length: heap.list_length(value.0),
            }),
        }
    }

    /// `link` names the way to a class, which no program can name.
    fn fields(&self, index: usize, link: &str) -> Vec<Held> {
        let (object, rules) = (&self.machine.heap.objects[index], self.machine.code.rules);
        let parent = self.held(NameId::PROTO, Role::Parent, object.proto);
        let parent = match object.proto {
            Value::Class(_) => Some(Held { name: link.to_owned(), ..parent }),
            Value::Unbound => None,
            _ => rules.is_prototype_field(&parent.name).then_some(parent),
        };
        let own = object.fields.iter().map(|field| self.held(field.name, Role::Field, field.value));
        parent.into_iter().chain(own).collect()
    }

    fn definition(&self, function: FnId) -> TextRange {
        let code = &self.machine.code;
        let (item, expr) = (code.links.function(function).item, code.definition(function).1.expr);
        code.range(Place { item, expr })
    }

    fn function(&self, index: usize) -> Shape {
        let (code, closure) = (&self.machine.code, &self.machine.heap.closures[index]);
        let function = code.definition(closure.function).1;
        let (used, unused): (Vec<&Slot>, Vec<&Slot>) = (closure.captures.iter())
            .filter(|slot| self.is_shown(slot.name, slot.value))
            .partition(|slot| self.can_use(closure.function, slot.name));
        let held = |slot: &Slot| {
            self.held(slot.name, Role::Captured { is_shared: slot.is_shared }, slot.value)
        };
        Shape::Function {
            definition: self.definition(closure.function),
            is_named: function.name.is_some(),
            captures: used.into_iter().map(held).collect(),
            unused: unused.iter().map(|slot| code.links.text(slot.name).to_string()).collect(),
        }
    }

    pub fn element(&self, array: ValueRef, index: usize) -> Option<ValueRef> {
        let Value::Array(array) = array.0 else { return None };
        self.machine.heap.arrays[array].get(index).copied().map(ValueRef)
    }
}

//! What an instruction does, as far as a reader of the program would care.

use brewin_base::TextRange;
use brewin_hir::{Builtin, NameId};

use super::{Identity, Watch};
use crate::code::{Op, Register};
use crate::heap::{FieldPlace, Lookup};
use crate::machine::inspect::ValueRef;
use crate::value::Value;

/// Bounds on what is noted between two points, and of one lookup.
const MOST_EVENTS: usize = 256;
const LONGEST_CHAIN: usize = 256;

/// Where a value is kept.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Address {
    /// By the call's serial number, and the position among all bindings.
    Variable {
        call: u64,
        position: usize,
    },
    Global(String),
    Field(Identity, String),
    Element(Identity, usize),
}

#[derive(Clone, Debug)]
pub enum Event {
    /// The call `reader` looked for a variable, and found one of the call `owner`, so many calls
    /// further out.
    Reached {
        name: String,
        address: Address,
        reader: u64,
        owner: String,
        distance: usize,
    },
    /// A field was found in the last of `chain`, which starts with the object that was asked.
    Inherited {
        name: String,
        chain: Vec<ValueRef>,
    },
    /// `old` is `None` if the write made the variable or the field. With `hides`, the object had
    /// inherited a field of that name.
    Wrote {
        target: TextRange,
        address: Address,
        old: Option<ValueRef>,
        new: ValueRef,
        hides: bool,
    },
    /// An array grew or shrank by `element`.
    Resized {
        array: ValueRef,
        element: ValueRef,
        has_grown: bool,
    },
    Forced {
        thunk: ValueRef,
        value: ValueRef,
    },
    /// An exception was caught, which ended so many calls.
    Caught {
        exception: String,
        ended: usize,
    },
    /// A value with an identity came to be, other than by copying.
    Made(ValueRef),
    /// Each original with its copy.
    Copied(Vec<(ValueRef, ValueRef)>),
    Tested {
        condition: TextRange,
        holds: bool,
        is_loop: bool,
    },
}

/// What must be known from before an instruction to tell what it did.
pub(super) struct Before {
    pc: usize,
    events: Vec<Event>,
    /// A value that it may copy, and where on the stack the copy will be.
    copy: Option<(Value, usize)>,
    /// Where it leaves a new value.
    made: Option<Register>,
    /// The exception that it goes on raising, and at what depth.
    raised: Option<(String, usize)>,
}

fn bound(value: Value) -> Option<ValueRef> {
    (!value.is_unbound()).then_some(ValueRef(value))
}

impl Watch {
    pub(super) fn register(&self, register: Register) -> Value {
        self.machine.heap.known(self.machine.stack[self.machine.base() + register as usize])
    }

    pub(super) fn variable(&self, name: NameId) -> Value {
        self.machine.heap.known(self.machine.bindings.current[name.index()])
    }

    fn text(&self, name: NameId) -> String {
        self.machine.code.links.text(name).to_string()
    }

    /// The events' values are roots of the collector, which follow the functions' own.
    pub(super) fn forget_events(&mut self) {
        self.events.clear();
        self.machine.function_values.truncate(self.machine.code.functions.len());
    }

    fn note(&mut self, event: Event) {
        if self.events.len() == MOST_EVENTS {
            return;
        }
        let values = match &event {
            Event::Inherited { chain, .. } => chain.clone(),
            Event::Wrote { old, new, .. } => old.iter().chain([new]).copied().collect(),
            Event::Resized { array, element, .. } => vec![*array, *element],
            Event::Copied(pairs) => pairs.iter().flat_map(|&(from, to)| [from, to]).collect(),
            Event::Made(value) => vec![*value],
            Event::Forced { thunk, value } => vec![*thunk, *value],
            Event::Reached { .. } | Event::Tested { .. } | Event::Caught { .. } => Vec::new(),
        };
        self.machine.function_values.extend(values.iter().map(|value| value.0));
        self.events.push(event);
    }

    pub(super) fn before(&self, op: Op) -> Before {
        let (machine, base) = (&self.machine, self.machine.base());
        let (mut events, mut copy) = (Vec::new(), None);
        match op {
            Op::GetVar { name, .. } | Op::ShareVar { name, .. } => events.extend(self.reach(name)),
            Op::GetCallee { name, .. } if machine.code.links.overloads(name).is_empty() => {
                events.extend(self.reach(name));
            }
            Op::SetVar { name, src } | Op::StoreVar { name, src } => {
                events.extend(self.reach(name));
                events.push(self.write(self.address_of(name), self.variable(name), src, false));
            }
            Op::GetField { object, name, .. } | Op::ShareField { object, name, .. } => {
                events.extend(self.inheritance(self.register(object), name));
            }
            Op::SetField { object, name, src } => events.extend(self.set_field(object, name, src)),
            Op::SetProto { object, src } => {
                events.extend(self.set_field(object, NameId::PROTO, src));
            }
            Op::TrySetElement { array, index, src } => {
                events.extend(self.set_element(array, index, src));
            }
            Op::CallBuiltin { builtin, arguments, .. } => {
                events.extend(
                    self.resize(
                        machine.code.rules.builtins[usize::from(builtin)].action,
                        arguments,
                    ),
                );
            }
            Op::Settle { src } => {
                let (thunk, value) = (machine.stack[base - 1], self.register(src));
                events.push(Event::Forced { thunk: ValueRef(thunk), value: ValueRef(value) });
            }
            Op::Copy { dst, src } => copy = Some((self.register(src), base + dst as usize)),
            Op::ReturnCopy { src } => {
                if let [.., caller, frame] = machine.frames[..] {
                    copy = Some((self.register(src), (caller.base + frame.dst) as usize));
                }
            }
            _ => {}
        }
        let raised = machine.raised().map(|exception| (exception.to_owned(), machine.frames.len()));
        Before { pc: machine.pc, events, copy, made: self.making(op), raised }
    }

    pub(super) fn after(&mut self, op: Op, before: Before) {
        // The machine only made room, and has yet to execute it.
        if self.machine.pc == before.pc {
            return;
        }
        if let Some((exception, depth)) = before.raised {
            return self
                .note(Event::Caught { exception, ended: depth - self.machine.frames.len() });
        }
        before.events.into_iter().for_each(|event| self.note(event));
        if let Some(dst) = before.made {
            self.note(Event::Made(ValueRef(self.register(dst))));
        }
        let copied = match op {
            Op::NewClosure { dst, .. } => self.captured_copies(self.register(dst)),
            _ => Vec::from_iter(before.copy.map(|(from, at)| (from, self.machine.stack[at]))),
        };
        let pairs = self.pair_up(copied);
        if !pairs.is_empty() {
            self.note(Event::Copied(pairs));
        }
        if matches!(op, Op::Test { .. } | Op::Compare { .. } | Op::CompareInt { .. })
            && let Some(event) = self.decision(self.machine.code.places[before.pc])
        {
            self.note(event);
        }
    }

    fn making(&self, op: Op) -> Option<Register> {
        let makes = |builtin: u8| {
            let action = self.machine.code.rules.builtins[usize::from(builtin)].action;
            matches!(action, Builtin::MakeArray | Builtin::Prepend)
        };
        match op {
            Op::NewObject { dst }
            | Op::NewRecord { dst, .. }
            | Op::NewClass { dst, .. }
            | Op::NewClosure { dst, .. }
            | Op::NewThunk { dst, .. }
            | Op::NewList { dst, .. } => Some(dst),
            Op::CallBuiltin { dst, builtin, .. } if makes(builtin) => Some(dst),
            Op::CallValue { dst, callee, .. }
                if matches!(self.register(callee), Value::Class(_)) =>
            {
                Some(dst)
            }
            _ => None,
        }
    }

    /// The newest binding of a name, and the index of its frame.
    fn newest(&self, name: NameId) -> Option<(usize, usize)> {
        let position = self.machine.bindings.hidden.iter().rposition(|slot| slot.name == name)?;
        let later = self.machine.frames.partition_point(|it| it.bindings as usize <= position);
        Some((position, later.checked_sub(1)?))
    }

    fn address_of(&self, name: NameId) -> Address {
        match self.newest(name) {
            Some((position, index)) => Address::Variable { call: self.serials[index], position },
            None if self.machine.code.rules.finds_names_on_call_stack() => Address::Variable {
                call: self.serials.last().copied().unwrap_or_default(),
                position: self.machine.bindings.count(),
            },
            None => Address::Global(self.text(name)),
        }
    }

    fn reach(&self, name: NameId) -> Option<Event> {
        let distance = self.machine.frames.len() - 1 - self.newest(name)?.1;
        (distance > 0 && self.machine.code.rules.finds_names_on_call_stack()).then_some(())?;
        Some(Event::Reached {
            name: self.text(name),
            address: self.address_of(name),
            reader: *self.serials.last()?,
            owner: self.machine.call_name(distance)?,
            distance,
        })
    }

    fn write(&self, address: Address, old: Value, src: Register, hides: bool) -> Event {
        let (target, new) = (self.machine.place_range(), ValueRef(self.register(src)));
        Event::Wrote { target, address, old: bound(old), new, hides }
    }

    fn inheritance(&self, asked: Value, name: NameId) -> Option<Event> {
        let (Value::Object(object) | Value::Class(object)) = asked else { return None };
        let (Lookup::Found(_), steps @ 1..=LONGEST_CHAIN) =
            self.machine.look_up_field(object, name)
        else {
            return None;
        };
        let parent = |&value: &Value| match value {
            Value::Object(it) | Value::Class(it) => {
                Some(self.machine.heap.read(self.machine.heap.objects[it].proto))
            }
            _ => None,
        };
        let chain = std::iter::successors(Some(asked), parent).take(steps + 1).map(ValueRef);
        Some(Event::Inherited { name: self.text(name), chain: chain.collect() })
    }

    fn set_field(&self, object: Register, name: NameId, src: Register) -> Option<Event> {
        let (holder, heap) = (self.register(object), &self.machine.heap);
        let (Value::Object(index) | Value::Class(index)) = holder else { return None };
        let (old, hides) = match self.machine.look_up_field(index, name) {
            (Lookup::Found(FieldPlace::Field { object, position }), 0) => {
                (heap.objects[object].fields[position].value, false)
            }
            (Lookup::Found(FieldPlace::Proto { object }), _) => (heap.objects[object].proto, false),
            (found, _) => (Value::Unbound, matches!(found, Lookup::Found(_))),
        };
        let address = Address::Field(Identity(holder), self.text(name));
        Some(self.write(address, heap.read(old), src, hides))
    }

    fn set_element(&self, array: Register, index: Register, src: Register) -> Option<Event> {
        let (array, Value::Int(index)) = (self.register(array), self.register(index)) else {
            return None;
        };
        let old = self.element(ValueRef(array), index as usize)?;
        Some(self.write(Address::Element(Identity(array), index as usize), old.0, src, false))
    }

    fn resize(&self, action: Builtin, arguments: Register) -> Option<Event> {
        let has_grown = match action {
            Builtin::Push => true,
            Builtin::Pop => false,
            _ => return None,
        };
        let array @ Value::Array(index) = self.register(arguments) else { return None };
        let element = match has_grown {
            true => self.register(arguments + 1),
            false => *self.machine.heap.arrays[index].last()?,
        };
        Some(Event::Resized { array: ValueRef(array), element: ValueRef(element), has_grown })
    }
}

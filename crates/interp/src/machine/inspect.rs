//! Looking into a machine that keeps every variable by name: for the debugger and the prompt.

mod change;
mod delayed;
mod evaluate;
mod exits;
mod mentions;
mod peek;
mod scope;
pub mod watch;

use brewin_base::{TextRange, TextSize};
use brewin_hir::{Expr, Literal, NameId};
pub use delayed::Delayed;
pub use evaluate::Evaluated;
pub use peek::{Peeked, Scratch};

use super::Machine;
use crate::code::Op;
use crate::value::Value;

/// A value in a stopped machine. It means nothing once that machine runs again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ValueRef(Value);

/// Why a frame sees a variable, or how a value holds a part.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    Local,
    /// A parameter that shares its argument.
    Reference,
    Captured {
        is_shared: bool,
    },
    This,
    /// It belongs to the named function further down the stack.
    Caller(String),
    /// It belongs to the named class, which the code stands in or inherits from.
    Class(String),
    Global,
    /// A field, an element, a prototype or a class.
    Part,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variable {
    pub name: String,
    pub value: ValueRef,
    pub origin: Origin,
    /// A newer binding has the same name.
    pub is_hidden: bool,
}

impl Machine {
    /// The number of calls in progress.
    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    fn variable(&self, name: impl ToString, slot: Value, origin: Origin) -> Variable {
        Variable {
            name: name.to_string(),
            value: ValueRef(self.heap.known(slot)),
            origin,
            is_hidden: false,
        }
    }

    /// The statements before which it can pause, in the order of the text.
    pub fn statements(&self) -> Vec<TextRange> {
        let marks = self.code.ops.iter().zip(&self.code.places);
        let marks = marks.filter(|(op, _)| matches!(op, Op::Statement));
        let mut ranges: Vec<TextRange> = marks.map(|(_, &place)| self.code.range(place)).collect();
        ranges.sort_by_key(|range| range.start());
        ranges
    }

    /// For each loop with a header of several statements: where it starts, and its condition.
    pub fn loop_tests(&self) -> Vec<(TextSize, TextRange)> {
        let mut tests = Vec::new();
        for (item, (own, _)) in (0..).zip(&self.code.items) {
            for (id, expr) in own.lowered.body.exprs.iter() {
                if let Expr::While { condition, .. } = *expr
                    && self.code.has_header(item, id)
                {
                    tests.push((own.range(id).start(), own.range(condition)));
                }
            }
        }
        tests.sort_by_key(|&(start, _)| start);
        tests
    }

    /// A clone that also gives later objects the identities that this machine would.
    pub fn snapshot(&mut self) -> Machine {
        self.snapshot_with(crate::heap::Heap::default())
    }

    /// Makes `other` a snapshot. That is quicker than a new one if it has a heap of a like size.
    pub fn snapshot_into(&mut self, other: &mut Machine) {
        *other = self.snapshot_with(std::mem::take(&mut other.heap));
    }

    fn snapshot_with(&mut self, mut spare: crate::heap::Heap) -> Machine {
        let heap = std::mem::take(&mut self.heap);
        spare.mirror(&heap);
        let copy = Machine { heap: spare, ..self.clone() };
        self.heap = heap;
        copy
    }

    /// Roughly the bytes that a snapshot takes.
    pub fn footprint(&self) -> usize {
        let stacks = size_of_val(&self.stack[..]) + size_of_val(&self.frames[..]);
        self.heap.footprint() + self.bindings.bytes() + stacks
    }

    /// The variables outside any function, built-ins aside.
    pub fn globals(&self) -> Vec<Variable> {
        let links = &self.code.links;
        let is_own = |name: NameId| match self.bindings.current[name.index()] {
            Value::Unbound => false,
            Value::Builtin(builtin) => self.code.rules.builtins[builtin].name != links.text(name),
            _ => true,
        };
        let names = links.names().filter(|&name| !links.is_local(name) && is_own(name));
        names
            .map(|name| {
                self.variable(links.text(name), self.bindings.current[name.index()], Origin::Global)
            })
            .collect()
    }

    /// One line. With `shows_identity`, an alias and a copy of an object can be told apart.
    pub fn describe(&self, value: ValueRef, shows_identity: bool) -> String {
        self.printer().describe(value.0, shows_identity)
    }

    /// The value as a program would print it, cut at about 64 KiB.
    pub fn printed(&self, value: ValueRef) -> String {
        let mut text = String::new();
        self.printer().print(value.0, &mut text, 1 << 16);
        text
    }

    /// As [`Machine::describe`] with identities, but a string or an integer is cut only after
    /// `most` characters.
    pub fn describe_at_length(&self, value: ValueRef, most: usize) -> String {
        match value.0 {
            Value::Str(string) => {
                let string = self.heap.text(string);
                let shown: String = string.chars().take(most).collect();
                let more = if shown.len() < string.len() { "…" } else { "" };
                format!("\"{}{more}\"", shown.replace('\n', "\\n").replace('\r', "\\r"))
            }
            // A digit holds a little more than three bits.
            Value::Big(index) if self.heap.bigs[index].bits() / 3 <= most as u64 => {
                self.printed(value)
            }
            _ => self.describe(value, true),
        }
    }

    /// A string as it is, an integer with up to about a million digits, and any other value as
    /// [`Machine::describe`] gives it.
    pub fn as_plain_text(&self, value: ValueRef) -> String {
        match value.0 {
            Value::Str(_) => self.printed(value),
            _ => self.describe_at_length(value, 1 << 20),
        }
    }

    pub fn type_name(&self, value: ValueRef) -> &'static str {
        match value.0 {
            Value::Thunk(_) => "delayed",
            other => self.code.rules.type_name(other.kind()),
        }
    }

    /// The name of a struct's type.
    pub fn struct_name(&self, value: ValueRef) -> Option<&str> {
        let Value::Object(object) = value.0 else { return None };
        self.printer().struct_name(object)
    }

    /// Whether a condition with this value holds, if it can be one.
    pub fn holds(&self, value: ValueRef) -> Option<bool> {
        self.code
            .rules
            .conditions
            .contains(value.0.kind())
            .then(|| super::operators::is_true(value.0))
    }

    /// The number of elements, if it is an array or a list.
    pub fn element_count(&self, value: ValueRef) -> Option<usize> {
        match value.0 {
            Value::Array(array) => Some(self.heap.arrays[array].len()),
            Value::List(_) | Value::EmptyList => Some(self.heap.list_length(value.0)),
            _ => None,
        }
    }

    /// The field of an object or a class, its own or inherited.
    pub fn field(&self, value: ValueRef, name: &str) -> Option<ValueRef> {
        let (Value::Object(holder) | Value::Class(holder)) = value.0 else { return None };
        Some(ValueRef(self.heap.read(self.field_in(holder, name).ok()?)))
    }

    /// Up to `count` of a value's fields, captures or elements, from `start` on.
    pub fn parts(&self, value: ValueRef, start: usize, count: usize) -> Vec<Variable> {
        let text = |name| self.code.links.text(name);
        let mut parts = Vec::new();
        match value.0 {
            Value::Array(array) => {
                let elements = self.heap.arrays[array].iter().enumerate().skip(start).take(count);
                return elements
                    .map(|(index, &element)| self.variable(index, element, Origin::Part))
                    .collect();
            }
            Value::List(_) => {
                let elements = self.heap.elements(value.0).enumerate().skip(start).take(count);
                return elements
                    .map(|(index, element)| self.variable(index, element, Origin::Part))
                    .collect();
            }
            Value::Object(object) | Value::Class(object) => {
                let fields = self.printer().fields(object).into_iter();
                parts.extend(
                    fields.map(|(name, value)| self.variable(text(name), value, Origin::Part)),
                );
                if let class @ Value::Class(_) = self.heap.objects[object].proto {
                    let name =
                        if matches!(value.0, Value::Class(_)) { "(parent)" } else { "(class)" };
                    parts.push(self.variable(name, class, Origin::Part));
                }
            }
            Value::Thunk(thunk) => parts.extend(self.snapshot_of(thunk)),
            Value::Closure(closure) => {
                let captures = self.heap.closures[closure].captures.iter();
                let bound = captures.filter(|slot| {
                    !text(slot.name).is_empty() && !self.heap.read(slot.value).is_unbound()
                });
                parts.extend(bound.map(|slot| {
                    self.variable(
                        text(slot.name),
                        slot.value,
                        Origin::Captured {
                            is_shared: slot.is_shared && self.code.rules.has_assignment,
                        },
                    )
                }));
            }
            _ => {}
        }
        parts.into_iter().skip(start).take(count).collect()
    }

    /// The value of the last input, unless it was a statement with none of its own.
    pub fn result(&self) -> Option<ValueRef> {
        let body = &self.code.items.last()?.0.lowered.body;
        let Expr::Block { statements, .. } = &body[body.outline.root().body] else { return None };
        let last = &body[*statements.last()?];
        let is_silent = match last {
            Expr::Assign { .. } | Expr::While { .. } => true,
            Expr::Literal(Literal::Nil) | Expr::Var(_) | Expr::Field { .. } => false,
            Expr::If { .. } if self.code.rules.unit() != Literal::Nil => true,
            _ if self.code.rules.unit() == Literal::Void => self.result == Value::Void,
            _ => self.result == Value::Nil,
        };
        (!is_silent && !self.result.is_unbound()).then_some(ValueRef(self.result))
    }
}

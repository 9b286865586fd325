//! Looking into a machine that keeps every variable by name: for the debugger and the prompt.

use std::sync::Arc;

use brewin_hir::{Expr, Literal, NameId, Program, Receiver};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Machine, Outcome, Purpose};
use crate::value::Value;
use crate::{BufferHost, Limits, RuntimeError};

/// A value in a stopped machine. It means nothing once that machine runs again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ValueRef(Value);

/// Why a frame sees a variable, or how a value holds a part.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    Local,
    Captured {
        is_shared: bool,
    },
    This,
    /// It belongs to the named function further down the stack.
    Caller(String),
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

/// The result of an expression, with the copy of the machine that holds it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Evaluated {
    pub machine: Machine,
    pub value: ValueRef,
    pub output: String,
}

/// A recursion's callers would otherwise list one hidden binding for each call.
const MOST_HIDDEN: usize = 100;

impl Machine {
    /// The number of calls in progress.
    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    fn variable(&self, name: impl ToString, slot: Value, origin: Origin) -> Variable {
        Variable {
            name: name.to_string(),
            value: ValueRef(self.heap.read(slot)),
            origin,
            is_hidden: false,
        }
    }

    /// Where the bindings of the frame with this index end.
    fn bindings_end(&self, index: usize) -> usize {
        self.frames.get(index + 1).map_or(self.bindings.count(), |callee| callee.bindings as usize)
    }

    fn origin(&self, index: usize, position: usize, name: NameId) -> Origin {
        let frame = &self.frames[index];
        let captures = match (frame.base as usize).checked_sub(1).map(|below| self.stack[below]) {
            Some(Value::Closure(closure)) => &self.heap.closures[closure].captures[..],
            _ => &[],
        };
        match captures.get(position - frame.bindings as usize) {
            Some(capture) => Origin::Captured { is_shared: capture.is_shared },
            None if name == NameId::THIS && self.code.rules.receiver == Receiver::This => {
                Origin::This
            }
            None => Origin::Local,
        }
    }

    /// Everything that the call at `level` sees, newest binding first, then the globals.
    pub fn variables(&self, level: usize) -> Vec<Variable> {
        let Some(own) = self.frames.len().checked_sub(level + 1) else { return self.globals() };
        let first =
            if self.code.rules.is_dynamic() { 0 } else { self.frames[own].bindings as usize };
        let (mut index, end) = (own, self.bindings_end(own));
        let mut values = FxHashMap::default();
        let (mut seen, mut hidden, mut variables) = (FxHashSet::default(), 0, Vec::new());
        for (position, slot) in self.bindings.hidden.iter().enumerate().skip(first).rev() {
            // A binding's value is the one that the next binding of its name has put aside.
            let value = values
                .insert(slot.name, slot.value)
                .unwrap_or(self.bindings.current[slot.name.index()]);
            let name = self.code.links.text(slot.name);
            if position >= end || name.is_empty() || self.heap.read(value).is_unbound() {
                continue;
            }
            let is_hidden = !seen.insert(name.as_str());
            hidden += usize::from(is_hidden);
            if is_hidden && hidden > MOST_HIDDEN {
                continue;
            }
            while index > 0 && self.frames[index].bindings as usize > position {
                index -= 1;
            }
            let origin = match index == own {
                true => self.origin(index, position, slot.name),
                false => Origin::Caller(self.code.label(self.frames[index].function).to_string()),
            };
            variables.push(Variable { is_hidden, ..self.variable(name, value, origin) });
        }
        if !self.code.rules.is_dynamic() {
            let is_hidden = |global: &Variable| seen.contains(global.name.as_str());
            variables.extend(
                self.globals()
                    .into_iter()
                    .map(|global| Variable { is_hidden: is_hidden(&global), ..global }),
            );
        }
        variables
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

    pub fn type_name(&self, value: ValueRef) -> &'static str {
        self.code.rules.type_name(value.0.kind())
    }

    pub fn is_printable(&self, value: ValueRef) -> bool {
        self.code.rules.printable.contains(value.0.kind())
    }

    /// Whether a condition with this value holds, if it can be one.
    pub fn holds(&self, value: ValueRef) -> Option<bool> {
        self.code
            .rules
            .conditions
            .contains(value.0.kind())
            .then(|| super::operators::is_true(value.0))
    }

    /// The number of elements, if it is an array.
    pub fn element_count(&self, value: ValueRef) -> Option<usize> {
        if let Value::Array(array) = value.0 { Some(self.heap.arrays[array].len()) } else { None }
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
            Value::Closure(closure) => {
                let captures = self.heap.closures[closure].captures.iter();
                let bound = captures.filter(|slot| {
                    !text(slot.name).is_empty() && !self.heap.read(slot.value).is_unbound()
                });
                parts.extend(bound.map(|slot| {
                    self.variable(
                        text(slot.name),
                        slot.value,
                        Origin::Captured { is_shared: slot.is_shared },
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
            _ => self.result == Value::Nil,
        };
        (!is_silent && !self.result.is_unbound()).then_some(ValueRef(self.result))
    }

    /// Runs interactive input as if it stood in the call at `level`, on a copy of the machine.
    pub fn evaluate(
        &self,
        level: usize,
        input: Program,
        limits: Limits,
    ) -> Result<Evaluated, Box<RuntimeError>> {
        let index = self.frames.len().saturating_sub(level + 1);
        let (first, end) =
            (self.frames.get(index).map_or(0, |frame| frame.bindings), self.bindings_end(index));
        let mut machine = Machine {
            code: Arc::clone(&self.code),
            limits,
            heap: self.heap.clone(),
            constants: self.constants.clone(),
            bindings: self.bindings.clone(),
            function_values: self.function_values.clone(),
            kept_bindings: end,
            is_quiet: true,
            ..Machine::prompt(self.code.rules, limits)
        };
        let locals: Vec<NameId> =
            self.bindings.hidden[first as usize..end].iter().map(|slot| slot.name).collect();
        Arc::make_mut(&mut machine.code).purpose = Purpose::Prompt;
        machine.enter_among(input, &locals);
        if let Some(frame) = machine.frames.last_mut() {
            frame.bindings = first;
        }
        let mut host = BufferHost::default();
        match machine.run(&mut host) {
            Outcome::Failed(error) => Err(error),
            _ => Ok(Evaluated { value: ValueRef(machine.result), machine, output: host.output }),
        }
    }
}

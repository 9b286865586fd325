//! What a call in progress can see. An `index` counts frames from the outermost.

use brewin_hir::{Capture, Declarations, Expr, FunctionKind, NameId, Receiver, Typing};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Origin, Variable};
use crate::Machine;
use crate::code::{Op, Place};
use crate::heap::{FieldPlace, Lookup};
use crate::value::Value;

/// A recursion's callers would otherwise list one hidden binding for each call.
const MOST_HIDDEN: usize = 100;

/// Somewhere that a lexical lookup tries before the globals.
#[derive(Clone, Copy)]
pub(super) enum Holder {
    Own(NameId),
    Captured(NameId),
    /// The variable that holds the class around the code.
    Class(NameId),
}

impl Holder {
    pub(super) fn name(self) -> NameId {
        let (Holder::Own(name) | Holder::Captured(name) | Holder::Class(name)) = self;
        name
    }
}

impl Machine {
    /// The function of the call at `level`: `Point.move`, `counter.next`, `<lambda in main>`.
    pub fn call_name(&self, level: usize) -> Option<String> {
        self.frames.len().checked_sub(level.checked_add(1)?).map(|index| self.name_of_frame(index))
    }

    fn name_of_frame(&self, index: usize) -> String {
        let id = self.frames[index].function;
        if self.code.is_thunk(id) {
            return self.printer().delayed_label(id);
        }
        let (body, function) = self.code.definition(id);
        let lowered = &self.code.items[self.code.links.function(id).item as usize].0.lowered;
        let is_anonymous = function.name.is_none() && function.assigned_to.is_none();
        let label = function.label(&body.outline);
        let parent = |&expr: &_| lowered.source_map.parent(expr);
        for around in std::iter::successors(parent(&function.expr), parent) {
            match &body[around] {
                Expr::Class { name, .. } => return format!("{name}.{label}"),
                &Expr::Function(maker) => {
                    let maker = &body.outline.functions[maker];
                    if is_anonymous && maker.kind != FunctionKind::Script {
                        return format!("<lambda in {}>", maker.label(&body.outline));
                    }
                    break;
                }
                _ => {}
            }
        }
        label.to_string()
    }

    /// Where the frame's bindings end.
    pub(super) fn bindings_end(&self, index: usize) -> usize {
        self.frames.get(index + 1).map_or(self.bindings.count(), |callee| callee.bindings as usize)
    }

    /// What a name held before the frame's callees hid it. It may be a cell, or unbound.
    pub(super) fn slot_in(&self, index: usize, name: NameId) -> Value {
        let mut later = self.bindings.hidden[self.bindings_end(index)..].iter();
        let first = later.find(|slot| slot.name == name);
        first.map_or(self.bindings.current[name.index()], |slot| slot.value)
    }

    /// The scopes around the frame's current expression, innermost first.
    pub(super) fn holders(&self, index: usize) -> Vec<Holder> {
        let mut holders = Vec::new();
        if self.code.rules.finds_names_on_call_stack() || index >= self.frames.len() {
            return holders;
        }
        let own = self.frames[index].function;
        if self.code.is_thunk(own) {
            let captures = self.code.functions[own.index()].captures.iter();
            return captures.rev().map(|spec| Holder::Captured(spec.name)).collect();
        }
        let Place { item, mut expr } = self.code.places[self.pc_of(index)];
        let lowered = &self.code.items[item as usize].0.lowered;
        let name = |variable| self.code.links.name(item, variable);
        let mut holder: fn(NameId) -> Holder = Holder::Own;
        let mut is_outside = false;
        // The return at the end of a body stands on that block, whose variables are still there.
        if let (Expr::Block { locals, .. }, Op::Return { .. }) =
            (&lowered.body[expr], self.code.ops[self.pc_of(index)])
        {
            holders.extend(locals.iter().rev().map(|&local| holder(name(local))));
        }
        while let Some(parent) = lowered.source_map.parent(expr) {
            match &lowered.body[parent] {
                Expr::Block { locals, statements } => {
                    // A closure that copies has nothing of the declarations from its own on.
                    let earlier = statements.iter().position(|&statement| statement == expr);
                    let earlier = earlier.filter(|_| is_outside && !self.code.rules.has_assignment);
                    holders.extend(
                        locals
                            .iter()
                            .take(earlier.unwrap_or(usize::MAX))
                            .rev()
                            .map(|&local| holder(name(local))),
                    );
                }
                &Expr::Function(function) => {
                    let function = &lowered.body.outline.functions[function];
                    let params = function.params.iter().rev().map(|param| param.id);
                    let is_implicit = |own: &_| params.clone().all(|param| param != *own);
                    let receiver = function.receiver.filter(is_implicit);
                    holders.extend(params.chain(receiver).map(|own| holder(name(own))));
                    (holder, is_outside) = (Holder::Captured, true);
                }
                &Expr::Class { environment, body, .. } if body == expr => {
                    holders.push(Holder::Class(name(environment)));
                    break;
                }
                _ => {}
            }
            expr = parent;
        }
        holders
    }

    /// The slot of a field, own or inherited.
    pub(super) fn field_in(&self, object: usize, text: &str) -> Result<Value, Lookup> {
        let name = self.code.links.find(text).ok_or(Lookup::Missing)?;
        match self.heap.look_up(object, name).0 {
            Lookup::Found(FieldPlace::Field { object, position }) => {
                Ok(self.heap.objects[object].fields[position].value)
            }
            other => Err(other),
        }
    }

    /// The slot that a name means among `holders`, if it is bound there.
    pub(super) fn slot_among(&self, index: usize, holders: &[Holder], text: &str) -> Option<Value> {
        holders.iter().find_map(|&holder| match holder {
            Holder::Own(name) | Holder::Captured(name) => (self.code.links.text(name) == text)
                .then(|| self.slot_in(index, name))
                .filter(|&slot| !self.heap.read(slot).is_unbound()),
            Holder::Class(name) => match self.heap.read(self.slot_in(index, name)) {
                Value::Class(class) => self.field_in(class, text).ok(),
                _ => None,
            },
        })
    }

    /// Everything that the call at `level` sees, innermost first.
    pub fn variables(&self, level: usize) -> Vec<Variable> {
        match self.frames.len().checked_sub(level.saturating_add(1)) {
            Some(index) if self.code.rules.finds_names_on_call_stack() => {
                self.dynamic_variables(index)
            }
            Some(index) => self.lexical_variables(index),
            None => self.globals(),
        }
    }

    /// Adds the types of the variables that the call at `level` sees, or that a prompt has, so
    /// that input can be lowered among them.
    pub fn declare_variables(&self, level: usize, declarations: &mut Declarations) {
        if self.code.rules.typing != Typing::Annotated {
            return;
        }
        let links = &self.code.links;
        for (&name, ty) in &self.prompt_types {
            declarations.add_variable(links.text(name), ty.clone());
        }
        let Some(index) = self.frames.len().checked_sub(level.saturating_add(1)) else { return };
        let item = links.function(self.frames[index].function).item;
        let variables = &self.code.body(item).outline.variables;
        for name in self.holders(index).into_iter().rev().map(Holder::name) {
            let mut own = links.names_in(item).iter().zip(variables.values());
            if let Some((_, variable)) = own.find(|&(&own, _)| own == name)
                && !self.heap.read(self.slot_in(index, name)).is_unbound()
            {
                declarations.add_variable(&variable.name, variable.ty.clone());
            }
        }
    }

    fn lexical_origin(&self, index: usize, name: NameId) -> Origin {
        let (links, id) = (&self.code.links, self.frames[index].function);
        let (item, function) = (links.function(id).item, self.code.definition(id).1);
        match function.params.iter().find(|param| links.name(item, param.id) == name) {
            Some(param) if param.is_ref => Origin::Reference,
            None if function.receiver.is_some_and(|own| links.name(item, own) == name) => {
                Origin::This
            }
            _ => Origin::Local,
        }
    }

    fn lexical_variables(&self, index: usize) -> Vec<Variable> {
        let (rules, mut variables) = (self.code.rules, Vec::new());
        for holder in self.holders(index) {
            let name = holder.name();
            let (text, mut value) =
                (self.code.links.text(name), self.heap.read(self.slot_in(index, name)));
            match holder {
                _ if value.is_unbound() => {}
                Holder::Own(_) => {
                    variables.push(self.variable(text, value, self.lexical_origin(index, name)))
                }
                Holder::Captured(_) => variables.push(self.variable(
                    text,
                    value,
                    Origin::Captured {
                        is_shared: rules.has_assignment && rules.capture != Capture::Copied,
                    },
                )),
                Holder::Class(_) => {
                    while let Value::Class(class) = value {
                        let class = &self.heap.objects[class];
                        let owner = &self.code.class_names[class.class_name as usize];
                        variables.extend(class.fields.iter().rev().map(|field| {
                            let origin = Origin::Class(owner.to_string());
                            self.variable(self.code.links.text(field.name), field.value, origin)
                        }));
                        value = class.proto;
                    }
                }
            }
        }
        variables.extend(self.globals().into_iter().rev());
        let mut seen = FxHashSet::default();
        for variable in &mut variables {
            variable.is_hidden = !seen.insert(variable.name.clone());
        }
        variables
    }

    fn dynamic_variables(&self, own: usize) -> Vec<Variable> {
        let (mut index, end) = (own, self.bindings_end(own));
        let mut values = FxHashMap::default();
        let (mut seen, mut hidden, mut variables) = (FxHashSet::default(), 0, Vec::new());
        for (position, slot) in self.bindings.hidden.iter().enumerate().rev() {
            // A binding's value is the one that the next binding of its name has put aside.
            let value = values
                .insert(slot.name, slot.value)
                .unwrap_or(self.bindings.current[slot.name.index()]);
            if position >= end || self.heap.read(value).is_unbound() {
                continue;
            }
            let is_hidden = !seen.insert(slot.name);
            hidden += usize::from(is_hidden);
            if is_hidden && hidden > MOST_HIDDEN {
                continue;
            }
            while index > 0 && self.frames[index].bindings as usize > position {
                index -= 1;
            }
            let origin = match index == own {
                true => self.own_origin(index, position, slot.name),
                false => Origin::Caller(self.name_of_frame(index)),
            };
            let name = self.code.links.text(slot.name);
            variables.push(Variable { is_hidden, ..self.variable(name, value, origin) });
        }
        variables
    }

    /// A call binds its closure's captures first, then `this`, then its parameters.
    fn own_origin(&self, index: usize, position: usize, name: NameId) -> Origin {
        let frame = &self.frames[index];
        let captures = match (frame.base as usize).checked_sub(1).map(|below| self.stack[below]) {
            Some(Value::Closure(closure)) => &self.heap.closures[closure].captures[..],
            _ => &[],
        };
        if let Some(capture) = captures.get(position - frame.bindings as usize) {
            return Origin::Captured { is_shared: capture.is_shared };
        }
        let (links, function) = (&self.code.links, self.code.definition(frame.function).1);
        let item = links.function(frame.function).item;
        match function.params.iter().rfind(|param| links.name(item, param.id) == name) {
            Some(param) if param.is_ref => Origin::Reference,
            None if name == NameId::THIS && self.code.rules.receiver == Receiver::This => {
                Origin::This
            }
            _ => Origin::Local,
        }
    }
}

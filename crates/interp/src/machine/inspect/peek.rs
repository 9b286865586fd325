//! Evaluating what only reads, without a copy of the machine and without touching its heap.
//!
//! This file only finds operands. Every operation on them is the machine's own.

use std::time::Instant;

use brewin_hir::{BinaryOp, Body, Builtin, Expr, ExprId, Program, Receiver, Rules, Target};

use super::ValueRef;
use super::scope::Holder;
use crate::compile::deciding_truth;
use crate::heap::{FieldPlace, Lookup};
use crate::machine::failure::Stop;
use crate::value::Value;
use crate::{Limits, Machine, Outcome};

/// Holds the strings and large integers that [`Machine::peek`] makes.
#[derive(Debug)]
pub struct Scratch(Machine);

impl Scratch {
    pub fn new(rules: &'static Rules, limits: Limits) -> Scratch {
        Scratch(Machine::prompt(rules, limits))
    }
}

#[derive(Debug)]
pub enum Peeked<'m> {
    /// The value belongs to this machine. It is the one that was asked, if the value has parts.
    Value(&'m Machine, ValueRef),
    Failed(String),
    /// Only [`Machine::evaluate`] can tell.
    NeedsRun,
}

#[derive(Clone, Copy)]
struct Operand {
    value: Value,
    /// It is in the scratch heap, if it is in any.
    is_made: bool,
}

/// A failure's message, or `None` for what needs a run.
type Step<T> = Result<T, Option<String>>;

struct Reader<'m> {
    machine: &'m Machine,
    scratch: &'m mut Machine,
    body: &'m Body,
    index: usize,
    holders: Vec<Holder>,
}

impl Machine {
    /// The value of interactive input in the call at `level`, if it is one expression of names,
    /// fields, operators and built-ins that only read. The time does not grow with the heap.
    /// A lone variable may give a thunk, which is not forced.
    pub fn peek<'m>(
        &'m self,
        level: usize,
        input: &Program,
        Scratch(scratch): &'m mut Scratch,
    ) -> Peeked<'m> {
        let [item] = &input.items[..] else { return Peeked::NeedsRun };
        let body = &item.lowered.body;
        scratch.constants.clear();
        if scratch.heap.is_due() {
            scratch.collect();
        }
        scratch.fuel = 0;
        scratch.deadline = scratch.limits.time.and_then(|time| Instant::now().checked_add(time));
        let index = self.frames.len().saturating_sub(level.saturating_add(1));
        let mut reader =
            Reader { machine: self, scratch, body, index, holders: self.holders(index) };
        match reader.operand(body.outline.root().body) {
            Ok(Operand { value, is_made }) => {
                Peeked::Value(if is_made { scratch } else { self }, ValueRef(value))
            }
            Err(Some(message)) => Peeked::Failed(message),
            Err(None) => Peeked::NeedsRun,
        }
    }
}

impl Reader<'_> {
    fn found(&self, slot: Value) -> Step<Operand> {
        Ok(Operand { value: self.machine.heap.known(slot), is_made: false })
    }

    fn made(&mut self, result: Result<Value, Stop>) -> Step<Operand> {
        let value = result.map_err(|stop| self.message(stop))?;
        // A later operator may collect, and constants survive that.
        self.scratch.constants.push(value);
        Ok(Operand { value, is_made: true })
    }

    fn message(&self, stop: Stop) -> Option<String> {
        match self.scratch.outcome(stop) {
            Outcome::Failed(error) => Some(error.message),
            _ => None,
        }
    }

    /// The value as the scratch machine's operators need it. They never look inside an object.
    fn imported(&mut self, Operand { value, is_made }: Operand) -> Value {
        let (from, to) = (&self.machine.heap, &mut self.scratch.heap);
        let copy = match value {
            Value::Str(text) if !is_made => to.new_string(from.text(text)),
            Value::Big(index) if !is_made => to.new_int(from.bigs[index].clone()),
            _ => return value,
        };
        self.scratch.constants.push(copy);
        copy
    }

    fn owner(&self, operand: Operand) -> &Machine {
        if operand.is_made { self.scratch } else { self.machine }
    }

    fn text(&self, operand: Operand) -> Option<&str> {
        let Value::Str(text) = operand.value else { return None };
        Some(self.owner(operand).heap.text(text))
    }

    fn operand(&mut self, id: ExprId) -> Step<Operand> {
        let body = self.body;
        match body[id] {
            Expr::Block { ref statements, .. } if statements.len() == 1 => {
                self.operand(statements[0])
            }
            Expr::Literal(ref literal) => {
                let value = self.scratch.heap.literal(literal);
                self.made(Ok(value))
            }
            Expr::Var(var) => self.variable(&body.outline.variables[var.id].name),
            Expr::Field { object, name, .. } => {
                self.field(object, &body.outline.variables[name].name)
            }
            Expr::Unary { op, operand } => {
                let operand = self.forced(operand)?;
                let value = self.imported(operand);
                let result = self.scratch.unary(op, value);
                self.made(result)
            }
            Expr::Binary { op, left, right } => self.binary(op, left, right),
            Expr::Call { callee, ref arguments, .. } => self.call(callee, arguments),
            _ => Err(None),
        }
    }

    fn forced(&mut self, id: ExprId) -> Step<Operand> {
        let operand = self.operand(id)?;
        if matches!(operand.value, Value::Thunk(_)) { Err(None) } else { Ok(operand) }
    }

    fn variable(&self, text: &str) -> Step<Operand> {
        let (machine, name) = (self.machine, self.machine.code.links.find(text));
        let slot = machine.slot_among(self.index, &self.holders, text);
        let slot = slot.or_else(|| name.map(|name| machine.slot_in(self.index, name)));
        match (slot.filter(|&slot| !machine.heap.read(slot).is_unbound()), name) {
            (Some(slot), _) => self.found(slot),
            (_, Some(name)) if machine.code.links.function_value(name) != Target::NotAFunction => {
                Err(None)
            }
            _ => Err(Some(format!("`{text}` is not defined here"))),
        }
    }

    fn field(&mut self, object: ExprId, text: &str) -> Step<Operand> {
        let (machine, rules) = (self.machine, self.machine.code.rules);
        let holder = self.operand(object)?.value;
        if holder == Value::Nil && rules.nil_is_absent_object {
            return Err(Some(rules.nil_object(&self.body.subject(object, rules), text)));
        }
        let (Value::Object(index) | Value::Class(index)) = holder else {
            return Err(Some(
                rules.not_an_object(&self.body.subject(object, rules), holder.kind()),
            ));
        };
        let name = machine.code.links.find(text);
        match name.map_or(Lookup::Missing, |name| machine.look_up_field(index, name).0) {
            Lookup::Found(FieldPlace::Field { object, position }) => {
                self.found(machine.heap.objects[object].fields[position].value)
            }
            Lookup::Found(FieldPlace::Proto { object }) => {
                self.found(machine.heap.objects[object].proto)
            }
            Lookup::Missing if rules.receiver == Receiver::This => {
                Err(Some(rules.no_member(&self.body.subject(object, rules), text, false)))
            }
            _ => Err(None),
        }
    }

    fn binary(&mut self, op: BinaryOp, left: ExprId, right: ExprId) -> Step<Operand> {
        let a = self.forced(left)?;
        let is_decided = deciding_truth(self.machine.code.rules, op)
            .is_some_and(|truth| self.owner(a).holds(ValueRef(a.value)) == Some(truth));
        let b = if is_decided { a } else { self.forced(right)? };
        let result = match (self.text(a), self.text(b)) {
            // Comparing a long string should not cost a copy of it.
            (Some(left), Some(right)) if op.is_equality() => {
                let checked = self.scratch.check_operands(op, a.value, b.value);
                checked.map(|_| self.scratch.text_equality(op, left, right))
            }
            _ => {
                let (a, b) = (self.imported(a), self.imported(b));
                self.scratch.binary(op, a, b)
            }
        };
        self.made(result)
    }

    fn call(&mut self, callee: ExprId, arguments: &[ExprId]) -> Step<Operand> {
        let Ok(Operand { value: Value::Builtin(builtin), .. }) = self.operand(callee) else {
            return Err(None);
        };
        let action = self.machine.code.rules.builtins[builtin].action;
        if let (Builtin::Operator(op), &[left, right]) = (action, arguments) {
            return self.binary(op, left, right);
        }
        if !matches!(
            (action, arguments.len()),
            (Builtin::Length | Builtin::StringLength, 1) | (Builtin::Get, 2)
        ) {
            return Err(None);
        }
        let operands = arguments.iter().map(|&argument| self.operand(argument));
        let operands: Vec<Operand> = operands.collect::<Step<_>>()?;
        let values: Vec<Value> = operands.iter().map(|operand| operand.value).collect();
        // Only the first argument of these built-ins lies in a heap.
        let owner = self.owner(operands[0]);
        self.found(owner.reading_builtin(action, &values).and_then(Result::ok).ok_or(None)?)
    }
}

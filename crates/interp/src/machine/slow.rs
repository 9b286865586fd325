//! The general path: whatever the inner loop leaves, failures included.

use brewin_hir::{BinaryOp, Expr, Fault, Features, FnId, NameId, Receiver, Target, Types};

use super::failure::Stop;
use super::{Machine, Outcome};
use crate::code::parts::WINDOW;
use crate::code::{Op, Register};
use crate::heap::{FieldPlace, Lookup};
use crate::value::Value;
use crate::{Host, Limit, Statement};

/// Registers to add beyond what a call needs, so that the next calls find room.
const SPARE_REGISTERS: usize = 2 * WINDOW;

/// Where a field's name was found.
enum Found {
    Field(FieldPlace),
    Global(Value),
}

impl Machine {
    pub(super) fn base(&self) -> usize {
        self.frames.last().map_or(0, |frame| frame.base as usize)
    }

    pub(super) fn get(&self, register: Register) -> Value {
        self.stack[self.base() + register as usize]
    }

    /// Executes the instruction at `pc`, or makes the inner loop able to.
    pub(super) fn execute(&mut self, op: Op, host: &mut dyn Host) -> Result<(), Stop> {
        let int = |number: i32| Value::Int(number.into());
        let (dst, value) = match op {
            Op::GetVar { dst, name, is_callee } | Op::GetFunction { dst, name, is_callee } => {
                (dst, self.unbound_name(name, is_callee)?)
            }
            Op::ShareVar { dst, name } => (dst, self.unbound_name(name, false)?),
            Op::GetCallee { dst, name, arity } => (dst, self.callee(name, arity as usize)?),
            Op::NewClosure { dst, function, is_copied } => {
                (dst, self.closure_of_everything(function, is_copied))
            }
            Op::NewList { dst, elements, count } => {
                let first = self.base() + elements as usize;
                (
                    dst,
                    self.heap.prepend_all(&self.stack[first..][..count as usize], Value::EmptyList),
                )
            }
            Op::NewClass { dst, parent, name } => (dst, self.new_class(self.get(parent), name)?),
            Op::GetField { dst, object, name, is_callee } => {
                match self.find_field(self.get(object), name, is_callee)? {
                    Found::Field(place) => {
                        let slot = *self.heap.field_slot(place);
                        (dst, self.heap.read(slot))
                    }
                    Found::Global(value) => (dst, value),
                }
            }
            Op::ShareField { dst, object, name } => {
                match self.find_field(self.get(object), name, false)? {
                    Found::Field(place) => (dst, self.heap.share_place(place)),
                    Found::Global(value) => (dst, value),
                }
            }
            Op::Add { dst, a, b } => (dst, self.binary(BinaryOp::Add, self.get(a), self.get(b))?),
            Op::Subtract { dst, a, b } => {
                (dst, self.binary(BinaryOp::Subtract, self.get(a), self.get(b))?)
            }
            Op::Multiply { dst, a, b } => {
                (dst, self.binary(BinaryOp::Multiply, self.get(a), self.get(b))?)
            }
            Op::Divide { dst, a, b } => {
                match self.binary(BinaryOp::Divide, self.get(a), self.get(b)) {
                    Err(Stop::Fault(Fault::DivisionByZero, _))
                        if let Some(exception) = self.code.rules.zero_division_raises =>
                    {
                        return self.raise(exception.into(), host);
                    }
                    quotient => (dst, quotient?),
                }
            }
            Op::Raise { src } => return self.raise_value(self.get(src), host),
            Op::Force { src, spare, .. } => return self.make_room_to_force(self.get(src), spare),
            Op::Remainder { dst, a, b } => {
                (dst, self.binary(BinaryOp::Remainder, self.get(a), self.get(b))?)
            }
            Op::AddInt { dst, a, number } => {
                (dst, self.binary(BinaryOp::Add, self.get(a), int(number))?)
            }
            Op::SubtractInt { dst, a, number } => {
                (dst, self.binary(BinaryOp::Subtract, self.get(a), int(number))?)
            }
            Op::MultiplyInt { dst, a, number } => {
                (dst, self.binary(BinaryOp::Multiply, self.get(a), int(number))?)
            }
            Op::DivideInt { dst, a, number } => {
                (dst, self.binary(BinaryOp::Divide, self.get(a), int(number))?)
            }
            Op::HighBits { dst, a, bits } => {
                (dst, self.binary(BinaryOp::Divide, self.get(a), int(1 << bits))?)
            }
            Op::LowBits { dst, a, bits } => {
                (dst, self.binary(BinaryOp::Remainder, self.get(a), int(1 << bits))?)
            }
            Op::Binary { op, dst, a, b } => (dst, self.binary(op, self.get(a), self.get(b))?),
            Op::Unary { op, dst, src } => (dst, self.unary(op, self.get(src))?),
            Op::CallBuiltin { dst, builtin, arguments, count } => {
                (dst, self.call_builtin(builtin.into(), arguments, count, host)?)
            }
            Op::Call { function, arguments, .. } => return self.make_room_for(function, arguments),
            Op::CallValue { callee, count, .. }
                if let Value::Overloads(name) = self.get(callee) =>
            {
                return self.pick_overload(NameId(name as u32), callee, count as usize);
            }
            Op::CallValue { dst, callee, count, binds_this } => {
                self.check_call(self.get(callee), count as usize, binds_this)?;
                match self.get(callee) {
                    Value::Closure(closure) => {
                        return self
                            .make_room_for(self.heap.closures[closure].function, callee + 1);
                    }
                    Value::Builtin(builtin) => {
                        (dst, self.call_builtin(builtin, callee + 1, count, host)?)
                    }
                    class => (dst, Value::Object(self.heap.new_object(class))),
                }
            }
            _ => return self.execute_statement(op, host),
        };
        let base = self.base();
        self.stack[base + dst as usize] = value;
        self.pc += 1;
        Ok(())
    }

    /// The instructions that give no value.
    fn execute_statement(&mut self, op: Op, host: &mut dyn Host) -> Result<(), Stop> {
        let mut jump = None;
        match op {
            Op::Test { when, src, to } => {
                jump = (self.condition(self.get(src))? == when).then_some(to)
            }
            Op::Compare { op, when, a, b, to, .. } => {
                jump = (self.compare(op, self.get(a), self.get(b))? == when).then_some(to);
            }
            Op::CompareInt { op, when, a, number, to, .. } => {
                jump = (self.compare(op, self.get(a), Value::Int(number.into()))? == when)
                    .then_some(to);
            }
            Op::SetField { object, name, src } => match (self.get(object), self.current_expr()) {
                (Value::Class(class), Expr::Field { is_implicit: true, .. }) => {
                    self.heap.set_field(class, name, self.get(src));
                }
                (other, _) => return Err(self.not_an_object(other, name)),
            },
            Op::SetProto { object, src } => {
                return Err(match self.get(object) {
                    Value::Object(_) => self.invalid_proto(self.get(src)),
                    other => self.not_an_object(other, NameId::PROTO),
                });
            }
            Op::CheckCall { callee, count, binds_this } => {
                self.check_call(self.get(callee), count as usize, binds_this)?
            }
            Op::CheckArgument { builtin, position, src } => {
                self.check_argument(builtin.into(), position as usize, self.get(src))?;
            }
            Op::CheckType { src, fit, .. } => {
                self.check_fit(self.heap.read(self.get(src)), &self.code.fits[fit as usize])?;
            }
            Op::CheckNotVoid { .. } => {
                return Err(Stop::fault(Fault::WrongArgumentType, self.code.rules.void_argument()));
            }
            Op::Resolve { callee, site } => self.resolve(callee, site as usize)?,
            Op::Prompt { src } => {
                let mut text = String::new();
                self.print(self.get(src), &mut text)?;
                self.write(&(text + "\n"), host)?;
            }
            Op::Return { src } | Op::ReturnCopy { src } => return self.finish(self.get(src), host),
            Op::Keep => self.keep(),
            Op::Fail(fault) => return Err(self.foreseen(fault)),
            Op::Observe { src } => {
                let value = self.heap.known(self.get(src));
                let place = self.code.focus(self.code.places[self.pc]);
                host.observe(place, &|| self.printer().describe(value, false));
            }
            Op::Leaving { .. } => self.offer_exit(host)?,
            Op::Statement => {
                if host
                    .should_pause(Statement { range: self.place_range(), depth: self.frames.len() })
                {
                    self.pc += 1;
                    return Err(Stop::Outcome(Outcome::Paused));
                }
            }
            _ => unreachable!("the inner loop always executes {op:?}"),
        }
        self.fuel -= 1;
        self.pc = jump.map_or(self.pc + 1, |to| to as usize);
        Ok(())
    }

    fn make_room_for(&mut self, function: FnId, first: Register) -> Result<(), Stop> {
        if self.frames.len() - self.forcing >= self.limits.call_depth {
            return Err(Stop::Limit(Limit::CallDepth));
        }
        self.grow_stack(function, first)
    }

    fn make_room_to_force(&mut self, value: Value, spare: Register) -> Result<(), Stop> {
        match value {
            Value::Thunk(thunk) if self.forcing < self.limits.forcing_depth() => {
                self.grow_stack(self.heap.thunks[thunk].function, spare + 1)
            }
            _ => Err(Stop::Limit(Limit::CallDepth)),
        }
    }

    fn grow_stack(&mut self, function: FnId, first: Register) -> Result<(), Stop> {
        let registers = self.code.functions[function.index()].registers as usize;
        let wanted = self.base() + first as usize + registers + SPARE_REGISTERS;
        self.reserve((registers + SPARE_REGISTERS) * size_of::<Value>())?;
        self.stack.resize(wanted.max(self.stack.len()), Value::Nil);
        Ok(())
    }

    /// Puts the function that takes `count` arguments in the register `callee`.
    fn pick_overload(&mut self, name: NameId, callee: Register, count: usize) -> Result<(), Stop> {
        let Target::Function(function) = self.code.links.callee(name, count) else {
            let takes = self.code.links.arities(name);
            let message = self.code.rules.wrong_count(&self.subject(), &takes, count);
            return Err(Stop::fault(Fault::WrongArgumentCount, message));
        };
        let register = self.base() + callee as usize;
        self.stack[register] = self.function_value(function);
        Ok(())
    }

    /// What a name means when no variable has it.
    fn unbound_name(&mut self, name: NameId, is_callee: bool) -> Result<Value, Stop> {
        match self.code.links.function_value(name) {
            Target::Function(function) if self.code.rules.has(Features::FUNCTION_VALUES) => {
                Ok(self.function_value(function))
            }
            Target::NoMatch if self.code.rules.overloads_are_values => {
                Ok(Value::Overloads(name.index()))
            }
            Target::NoMatch if self.code.rules.has(Features::FUNCTION_VALUES) => {
                let message = format!(
                    "`{}` is overloaded, so it cannot be used as a value",
                    self.code.links.text(name)
                );
                Err(Stop::fault(Fault::OverloadedFunctionValue, message))
            }
            _ => Err(self.undefined(name, is_callee)),
        }
    }

    fn callee(&mut self, name: NameId, arity: usize) -> Result<Value, Stop> {
        let variable = self.heap.read(self.bindings.current[name.index()]);
        match self.code.links.callee(name, arity) {
            Target::Function(function) => Ok(self.function_value(function)),
            Target::NoMatch => Err(self.foreseen(Fault::NoMatchingFunction)),
            _ if variable.is_unbound() || !self.code.rules.has(Features::FUNCTION_VALUES) => {
                Err(self.undefined(name, true))
            }
            _ => Ok(variable),
        }
    }

    fn new_class(&mut self, parent: Value, name: u32) -> Result<Value, Stop> {
        if !(Types::CLASS | Types::NIL).contains(parent.kind()) {
            return Err(self.invalid_proto(parent));
        }
        let class = self.heap.new_object(parent);
        self.heap.objects[class].class_name = name;
        Ok(Value::Class(class))
    }

    /// Where a field is, the prototype's own included, and how many steps it took to find.
    #[inline]
    pub(super) fn look_up_field(&self, object: usize, name: NameId) -> (Lookup, usize) {
        match self.heap.objects[object].proto {
            _ if name != NameId::PROTO || self.code.rules.receiver != Receiver::This => {
                self.heap.look_up(object, name)
            }
            Value::Unbound => (Lookup::Missing, 0),
            _ => (Lookup::Found(FieldPlace::Proto { object }), 0),
        }
    }

    fn find_field(&mut self, holder: Value, name: NameId, is_callee: bool) -> Result<Found, Stop> {
        let (Value::Object(object) | Value::Class(object)) = holder else {
            return Err(self.not_an_object(holder, name));
        };
        let receiver = self.code.rules.receiver;
        let (lookup, steps) = self.look_up_field(object, name);
        self.fuel -= steps as i64;
        let global = self.heap.read(self.bindings.current[name.index()]);
        match lookup {
            Lookup::Found(place) => Ok(Found::Field(place)),
            Lookup::Missing if receiver == Receiver::FirstArgument && !global.is_unbound() => {
                Ok(Found::Global(global))
            }
            Lookup::Missing => Err(self.missing_field(name, is_callee)),
            Lookup::BadProto(proto) => Err(self.invalid_proto(proto)),
            Lookup::Cycle => {
                let message = self.code.rules.prototype_cycle(self.code.links.text(name));
                Err(Stop::fault(Fault::PrototypeCycle, message))
            }
        }
    }

    pub(super) fn check_call(
        &self,
        callee: Value,
        count: usize,
        binds_this: bool,
    ) -> Result<(), Stop> {
        let takes = match callee {
            Value::Closure(closure) => {
                let arity = self.code.functions[self.heap.closures[closure].function.index()].arity
                    as usize;
                arity..=arity
            }
            Value::Builtin(builtin) => self.code.rules.builtins[builtin].arity.clone(),
            Value::Class(_) => 0..=0,
            other => {
                let message = self.code.rules.not_callable(&self.subject(), other.kind());
                return Err(Stop::fault(Fault::NotCallable, message));
            }
        };
        if takes.contains(&count) {
            return Ok(());
        }
        let fault = if binds_this { Fault::NoMatchingFunction } else { Fault::WrongArgumentCount };
        Err(Stop::fault(fault, self.code.rules.wrong_count(&self.subject(), &[takes], count)))
    }
}

//! The inner loop. It never fails: an instruction that might is left to `slow`, unexecuted.

use brewin_hir::{BinaryOp, Builtin, NameId, Types, UnaryOp};

use super::closures::{new_closure, new_thunk};
use super::typing::plain_callee;
use super::{Frame, Machine};
use crate::code::{Code, Op, Orders, fallback};
use crate::heap::Heap;
use crate::value::Value;

pub(super) enum Exit {
    /// It is time to collect, or to look at the limits.
    Poll,
    /// The next instruction needs the general path.
    Slow,
}

/// Longer strings are joined on the general path, which checks the heap limit first.
const SHORT_JOIN: usize = 4096;

/// With `INTEGERS_WRAP`, integers have 32 bits; otherwise overflow needs the general path.
#[inline(always)]
fn fit<const INTEGERS_WRAP: bool>(exact: Option<i64>) -> Option<Value> {
    exact.map(|number| Value::Int(if INTEGERS_WRAP { (number as i32).into() } else { number }))
}

/// Floor and truncation agree here, and dividing 32 bits is quicker on many processors.
#[inline(always)]
fn divide(a: i64, b: i64) -> Option<i64> {
    if (a | b) as u64 >> 32 == 0 {
        (a as u32).checked_div(b as u32).map(i64::from)
    } else {
        (a >= 0 && b > 0).then(|| a / b)
    }
}

#[inline(always)]
fn float(bits: u64) -> f64 {
    f64::from_bits(bits)
}

/// Equality of values that need no conversion and are not on the heap or compare by identity.
#[inline(always)]
fn same(a: Value, b: Value) -> Option<bool> {
    match (a, b) {
        (Value::Object(a), Value::Object(b)) => Some(a == b),
        (Value::Nil, Value::Nil) => Some(true),
        (Value::Object(_), Value::Nil) | (Value::Nil, Value::Object(_)) => Some(false),
        _ => None,
    }
}

#[inline(always)]
fn collection_builtin(action: Builtin, arguments: &[Value], heap: &mut Heap) -> Option<Value> {
    match (action, arguments) {
        (Builtin::Length, &[Value::Array(array)]) => {
            Some(Value::Int(heap.arrays[array].len() as i64))
        }
        (Builtin::Push, &[Value::Array(array), value]) => {
            heap.push_element(array, value);
            Some(value)
        }
        (Builtin::First, &[list]) => Some(heap.pair(list)?.first),
        (Builtin::Rest, &[list]) => Some(heap.pair(list)?.rest),
        (Builtin::Prepend, &[first, rest @ (Value::List(_) | Value::EmptyList)]) => {
            Some(heap.prepend(first, rest))
        }
        (Builtin::ListLength, &[list @ (Value::List(_) | Value::EmptyList)]) => {
            Some(Value::Int(heap.list_length(list) as i64))
        }
        _ => None,
    }
}

impl Machine {
    pub(super) fn run_fast(&mut self, code: &Code) -> Exit {
        if code.rules.integers_wrap() {
            self.dispatch::<true>(code)
        } else {
            self.dispatch::<false>(code)
        }
    }

    #[inline(never)]
    fn dispatch<const INTEGERS_WRAP: bool>(&mut self, code: &Code) -> Exit {
        let ops = &code.ops[..];
        let mut pc = self.pc;
        let mut base = self.frames.last().map_or(0, |frame| frame.base as usize);
        let mut registers = &mut self.stack[base..];

        macro_rules! at {
            ($register:expr) => {
                registers[$register as usize]
            };
        }
        macro_rules! slow {
            () => {{
                self.pc = pc - 1;
                return Exit::Slow;
            }};
        }
        macro_rules! or_slow {
            ($result:expr) => {
                match $result {
                    Some(value) => value,
                    None => slow!(),
                }
            };
        }
        macro_rules! poll_if {
            ($condition:expr) => {
                if $condition {
                    self.pc = pc;
                    return Exit::Poll;
                }
            };
        }
        macro_rules! jump {
            ($to:expr) => {{
                pc = $to as usize;
                self.fuel -= 1;
                poll_if!(self.fuel <= 0);
            }};
        }
        macro_rules! arithmetic {
            ($dst:expr, $a:expr, $b:expr, $checked:ident, $op:tt) => {
                match (at!($a), at!($b)) {
                    (Value::Int(a), Value::Int(b)) => at!($dst) = or_slow!(fit::<INTEGERS_WRAP>(a.$checked(b))),
                    (Value::Float(a), Value::Float(b)) => at!($dst) = Value::float(float(a) $op float(b)),
                    _ => slow!(),
                }
            };
        }
        macro_rules! immediate {
            ($dst:expr, $a:expr, $number:expr, $checked:expr) => {{
                let Value::Int(a) = at!($a) else { slow!() };
                at!($dst) = or_slow!(fit::<INTEGERS_WRAP>($checked(a, i64::from($number))));
            }};
        }
        macro_rules! enter {
            ($function:expr, $compiled:expr, $first:expr, $dst:expr) => {
                let is_too_deep = self.frames.len() - self.forcing >= self.limits.call_depth;
                enter!($function, $compiled, $first, $dst, is_too_deep);
            };
            ($function:expr, $compiled:expr, $first:expr, $dst:expr, $is_too_deep:expr) => {
                let first = $first as usize;
                if first + $compiled.registers as usize > registers.len() || $is_too_deep {
                    slow!();
                }
                base += first;
                let (bindings, return_pc) = (self.bindings.count() as u32, pc as u32);
                self.frames.push(Frame {
                    function: $function,
                    base: base as u32,
                    bindings,
                    return_pc,
                    dst: $dst,
                });
            };
        }
        macro_rules! leave {
            ($result:expr) => {{
                let &[.., caller, frame] = &self.frames[..] else { slow!() };
                let result = $result;
                self.frames.pop();
                self.bindings.unbind_to(frame.bindings as usize);
                (base, pc) = (caller.base as usize, frame.return_pc as usize);
                registers = &mut self.stack[base..];
                at!(frame.dst) = result;
            }};
        }

        loop {
            let op = &ops[pc];
            pc += 1;
            match *op {
                Op::Int { dst, number } => at!(dst) = Value::Int(number),
                Op::Constant { dst, index } => at!(dst) = self.constants[index as usize],
                Op::Move { dst, src } => at!(dst) = at!(src),
                Op::Copy { dst, src } => {
                    let value = at!(src);
                    if value.has_identity() {
                        at!(dst) = self.heap.deep_copy(value);
                        poll_if!(self.heap.is_due());
                    } else {
                        at!(dst) = value;
                    }
                }

                Op::GetBoxed { dst, src } => at!(dst) = self.heap.read(at!(src)),
                Op::SetBoxed { dst, src } => {
                    let value = at!(src);
                    self.heap.write(&mut at!(dst), value);
                }
                Op::Share { dst, src } => {
                    at!(dst) = self.heap.share(&mut at!(src));
                    poll_if!(self.heap.is_due());
                }

                Op::GetVar { dst, name, .. } => {
                    match self.heap.read(self.bindings.current[name.index()]) {
                        Value::Unbound => slow!(),
                        value => at!(dst) = value,
                    }
                }
                Op::PeekVar { dst, name } => at!(dst) = self.bindings.current[name.index()],
                Op::SetVar { name, src } => match &mut self.bindings.current[name.index()] {
                    Value::Unbound => self.bindings.bind(name, at!(src)),
                    variable => self.heap.write(variable, at!(src)),
                },
                Op::StoreVar { name, src } => {
                    self.heap.write(&mut self.bindings.current[name.index()], at!(src))
                }
                Op::BindVar { name, src } => self.bindings.bind(name, at!(src)),
                Op::ShareVar { dst, name } => match &mut self.bindings.current[name.index()] {
                    Value::Unbound => slow!(),
                    variable => {
                        at!(dst) = self.heap.share(variable);
                        poll_if!(self.heap.is_due());
                    }
                },
                Op::Mark { dst } => at!(dst) = Value::Int(self.bindings.count() as i64),
                Op::Unbind { mark } => {
                    if let Value::Int(count) = at!(mark) {
                        self.bindings.unbind_to(count as usize);
                    }
                }
                Op::NoteFirst { old, name } => {
                    if at!(old).is_unbound() {
                        self.globals_in_order.push(name);
                    }
                }

                Op::NewObject { dst } => {
                    at!(dst) = Value::Object(self.heap.new_object(Value::Unbound));
                    poll_if!(self.heap.is_due());
                }
                Op::NewRecord { dst, template } => {
                    at!(dst) = self.heap.new_record(template as usize);
                    poll_if!(self.heap.is_due());
                }
                Op::NewClosure { dst, function, is_copied } => {
                    if code.purpose.is_open() {
                        slow!();
                    }
                    let (captures, style) = (
                        &code.functions[function.index()].captures,
                        (code.rules.capture, is_copied),
                    );
                    at!(dst) = new_closure(
                        function,
                        captures,
                        style,
                        registers,
                        &mut self.bindings,
                        &mut self.heap,
                    );
                    poll_if!(self.heap.is_due());
                }
                Op::GetField { dst, object, name, .. } => {
                    let (Value::Object(object) | Value::Class(object)) = at!(object) else {
                        slow!()
                    };
                    at!(dst) = or_slow!(self.heap.near_field(object, name));
                }
                Op::TryVarField { dst, variable, name } => {
                    if let Value::Object(object) =
                        self.heap.read(self.bindings.current[variable.index()])
                        && let Some(value) = self.heap.near_field(object, name)
                    {
                        at!(dst) = value;
                        pc += fallback::VAR_FIELD;
                    }
                }
                Op::SetField { object, name, src } => {
                    let Value::Object(object) = at!(object) else { slow!() };
                    self.heap.set_field(object, name, at!(src));
                }
                Op::SetProto { object, src } => match (at!(object), at!(src)) {
                    (Value::Object(object), proto @ (Value::Object(_) | Value::Nil)) => {
                        self.heap.set_proto(object, proto)
                    }
                    _ => slow!(),
                },

                Op::Add { dst, a, b } => match (at!(a), at!(b)) {
                    (Value::Int(a), Value::Int(b)) => {
                        at!(dst) = or_slow!(fit::<INTEGERS_WRAP>(a.checked_add(b)))
                    }
                    (Value::Float(a), Value::Float(b)) => {
                        at!(dst) = Value::float(float(a) + float(b))
                    }
                    (Value::Str(a), Value::Str(b))
                        if code.rules.joins_strings() && self.heap.join_cost(a, b) < SHORT_JOIN =>
                    {
                        at!(dst) = self.heap.join(a, b);
                        poll_if!(self.heap.is_due());
                    }
                    _ => slow!(),
                },
                Op::Subtract { dst, a, b } => arithmetic!(dst, a, b, checked_sub, -),
                Op::Multiply { dst, a, b } => arithmetic!(dst, a, b, checked_mul, *),
                Op::Divide { dst, a, b } => match (at!(a), at!(b)) {
                    (Value::Int(a), Value::Int(b)) => at!(dst) = Value::Int(or_slow!(divide(a, b))),
                    (Value::Float(a), Value::Float(b)) if float(b) != 0.0 => {
                        at!(dst) = Value::float(float(a) / float(b))
                    }
                    _ => slow!(),
                },
                Op::Remainder { dst, a, b } => {
                    let (Value::Int(a), Value::Int(b)) = (at!(a), at!(b)) else { slow!() };
                    at!(dst) = Value::Int(a - or_slow!(divide(a, b)) * b);
                }
                Op::AddInt { dst, a, number } => immediate!(dst, a, number, i64::checked_add),
                Op::SubtractInt { dst, a, number } => immediate!(dst, a, number, i64::checked_sub),
                Op::MultiplyInt { dst, a, number } => immediate!(dst, a, number, i64::checked_mul),
                Op::DivideInt { dst, a, number } => immediate!(dst, a, number, divide),
                Op::HighBits { dst, a, bits } => {
                    let Value::Int(a @ 0..) = at!(a) else { slow!() };
                    at!(dst) = Value::Int(a >> bits);
                }
                Op::LowBits { dst, a, bits } => {
                    let Value::Int(a @ 0..) = at!(a) else { slow!() };
                    at!(dst) = Value::Int(a & ((1 << bits) - 1));
                }
                Op::Binary { op, dst, a, b } => {
                    let holds = match (op, at!(a), at!(b)) {
                        (_, Value::Int(a), Value::Int(b)) => {
                            or_slow!(Orders::of(op, true)).contains(a.cmp(&b))
                        }
                        (BinaryOp::And, Value::False | Value::True, Value::False)
                        | (BinaryOp::And, Value::False, Value::True)
                        | (BinaryOp::Or, Value::False, Value::False) => false,
                        (
                            BinaryOp::And | BinaryOp::Or,
                            Value::False | Value::True,
                            Value::False | Value::True,
                        ) => true,
                        _ => slow!(),
                    };
                    at!(dst) = if code.rules.truth == Types::INT {
                        Value::Int(holds.into())
                    } else {
                        Value::bool(holds)
                    };
                }

                Op::Unary { op, dst, src } => {
                    at!(dst) = match (op, at!(src)) {
                        (UnaryOp::Negate, Value::Int(number)) => {
                            or_slow!(fit::<INTEGERS_WRAP>(number.checked_neg()))
                        }
                        (UnaryOp::Negate, Value::Float(bits)) => Value::float(-float(bits)),
                        (UnaryOp::Not, Value::True) => Value::False,
                        (UnaryOp::Not, Value::False) => Value::True,
                        _ => slow!(),
                    };
                }

                Op::ToBool { dst, src } => {
                    at!(dst) = Value::bool(!matches!(at!(src), Value::Int(0) | Value::False));
                }
                Op::CheckType { src, passes, .. } => {
                    if !passes.contains(self.heap.read(at!(src)).kind()) {
                        slow!();
                    }
                }
                Op::CheckNotVoid { src } => {
                    if matches!(at!(src), Value::Void) {
                        slow!();
                    }
                }

                Op::NewThunk { dst, function } => {
                    let captures = &code.functions[function.index()].captures;
                    at!(dst) =
                        new_thunk(function, captures, registers, &self.bindings, &mut self.heap);
                    poll_if!(self.heap.is_due());
                }
                Op::Force { dst, src, spare } => {
                    let value = self.heap.settled(at!(src));
                    let Value::Thunk(thunk) = value else {
                        at!(dst) = value;
                        continue;
                    };
                    let thunk = &self.heap.thunks[thunk];
                    let compiled = &code.functions[thunk.function.index()];
                    let is_too_deep = self.forcing >= self.limits.forcing_depth();
                    enter!(thunk.function, compiled, spare + 1, dst, is_too_deep);
                    self.forcing += 1;
                    at!(spare) = value;
                    for (position, capture) in (0..).zip(&thunk.snapshot) {
                        if position < compiled.register_captures {
                            at!(spare + 1 + position) = capture.value;
                        } else {
                            self.bindings.bind(capture.name, capture.value);
                        }
                    }
                    registers = &mut self.stack[base..];
                    jump!(compiled.entry);
                }
                Op::Settle { src } => {
                    let value = at!(src);
                    if let Value::Thunk(thunk) = self.stack[base - 1] {
                        let thunk = &mut self.heap.thunks[thunk];
                        thunk.value = value;
                        thunk.snapshot.clear();
                    }
                    self.forcing -= 1;
                    leave!(value);
                }
                Op::ReadyInt { dst, src, to } => match self.heap.settled(at!(src)) {
                    number @ Value::Int(_) => at!(dst) = number,
                    _ => pc = to as usize,
                },

                Op::Jump { to } => jump!(to),
                Op::Test { when, src, to } => {
                    let holds = match at!(src) {
                        Value::True => true,
                        Value::False => false,
                        Value::Int(number) if code.rules.conditions.contains(Types::INT) => {
                            number != 0
                        }
                        _ => slow!(),
                    };
                    if holds == when {
                        jump!(to);
                    }
                }
                Op::Compare { op, when, orders, a, b, to } => {
                    let jumps = match (at!(a), at!(b)) {
                        (Value::Int(a), Value::Int(b)) => orders.contains(a.cmp(&b)),
                        (Value::Float(a), Value::Float(b)) => {
                            orders.contains(or_slow!(float(a).partial_cmp(&float(b))))
                        }
                        (a, b) if op.is_equality() => {
                            (or_slow!(same(a, b)) == (op == BinaryOp::Equal)) == when
                        }
                        _ => slow!(),
                    };
                    if jumps {
                        jump!(to);
                    }
                }
                Op::CompareInt { orders, a, number, to, .. } => {
                    let Value::Int(a) = at!(a) else { slow!() };
                    if orders.contains(a.cmp(&number.into())) {
                        jump!(to);
                    }
                }
                Op::JumpIfBound { src, to } => {
                    if !at!(src).is_unbound() {
                        pc = to as usize;
                    }
                }
                Op::JumpIfByReference { callee, position, to } => {
                    if let Value::Closure(closure) = at!(callee) {
                        let compiled =
                            &code.functions[self.heap.closures[closure].function.index()];
                        if compiled.by_reference.get(position as usize) == Some(&true) {
                            pc = to as usize;
                        }
                    }
                }

                Op::Call { dst, function, arguments } => {
                    let compiled = &code.functions[function.index()];
                    enter!(function, compiled, arguments, dst);
                    registers = &mut self.stack[base..];
                    jump!(compiled.entry);
                }
                Op::CheckCall { callee, count, .. } => match at!(callee) {
                    Value::Closure(closure)
                        if code.functions[self.heap.closures[closure].function.index()].arity
                            == count => {}
                    _ => slow!(),
                },
                Op::CallValue { dst, callee, count, binds_this } => {
                    let Value::Closure(closure) = at!(callee) else { slow!() };
                    let closure = &self.heap.closures[closure];
                    let compiled = &code.functions[closure.function.index()];
                    if compiled.arity != count {
                        slow!();
                    }
                    enter!(closure.function, compiled, callee + 1, dst);
                    for (position, capture) in (0..).zip(&closure.captures) {
                        if position < compiled.register_captures {
                            at!(callee + 1 + count + position) = capture.value;
                        } else if !capture.value.is_unbound() {
                            self.bindings.bind(capture.name, capture.value);
                        }
                    }
                    if binds_this {
                        self.bindings.bind(NameId::THIS, at!(callee - 1));
                    }
                    registers = &mut self.stack[base..];
                    jump!(compiled.entry);
                }
                Op::Resolve { callee, site } => {
                    let (site, values) = (&code.call_sites[site as usize], &self.function_values);
                    let call = &registers[callee as usize..][..=site.cells.len()];
                    let (function, takes_receiver) =
                        or_slow!(plain_callee(code, site, call, &self.heap, values));
                    at!(callee) = function;
                    if let Some(receiver) = site.receiver.filter(|_| takes_receiver) {
                        self.receiver = at!(receiver);
                    }
                }
                Op::TakeReceiver { dst } => at!(dst) = std::mem::take(&mut self.receiver),
                Op::CallBuiltin { dst, builtin, arguments, count } => {
                    let arguments = &registers[arguments as usize..][..count as usize];
                    let action = code.rules.builtins[usize::from(builtin)].action;
                    at!(dst) = or_slow!(collection_builtin(action, arguments, &mut self.heap));
                    poll_if!(self.heap.is_due());
                }
                Op::TryGetElement { dst, array, index } => {
                    if let (Value::Array(array), Value::Int(index)) = (at!(array), at!(index))
                        && let Some(&element) = self.heap.arrays[array].get(index as usize)
                    {
                        at!(dst) = element;
                        pc += fallback::GET_ELEMENT;
                    }
                }
                Op::TrySetElement { array, index, src } => {
                    if let (Value::Array(array), Value::Int(index)) = (at!(array), at!(index))
                        && let Some(element) = self.heap.arrays[array].get_mut(index as usize)
                    {
                        *element = at!(src);
                        pc += fallback::SET_ELEMENT;
                    }
                }
                Op::Return { src } => leave!(at!(src)),
                Op::ReturnCopy { src } => {
                    if at!(src).has_identity() {
                        leave!(self.heap.deep_copy(at!(src)));
                        poll_if!(self.heap.is_due());
                    } else {
                        leave!(at!(src));
                    }
                }

                Op::GetCallee { .. }
                | Op::GetFunction { .. }
                | Op::Raise { .. }
                | Op::Keep
                | Op::NewList { .. }
                | Op::NewClass { .. }
                | Op::ShareField { .. }
                | Op::CheckArgument { .. }
                | Op::Prompt { .. }
                | Op::Fail(_)
                | Op::Statement
                | Op::Leaving { .. }
                | Op::Observe { .. } => slow!(),
            }
        }
    }
}

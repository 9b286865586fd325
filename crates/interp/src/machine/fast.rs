//! The inner loop. It never fails: an instruction that might is left to `slow`, unexecuted.

mod cases;
mod steps;
mod typed;

use brewin_hir::{BinaryOp, FnId, NameId, Types, UnaryOp};
use cases::{divide, equality, fit, float, same, simple_builtin};

use super::closures::{new_closure, new_thunk};
use super::{Frame, Machine};
use crate::code::parts::{Near, WINDOW};
use crate::code::{Code, Op, Orders, Written, fallback};
use crate::value::Value;

pub(super) enum Exit {
    /// It is time to collect, or to look at the limits.
    Poll,
    /// The next instruction needs the general path.
    Slow,
}

/// Longer strings are joined on the general path, which checks the heap limit first.
const SHORT_JOIN: usize = 4096;

impl Machine {
    pub(super) fn run_fast(&mut self, code: &Code) -> Exit {
        let is_fused = !code.fused.is_empty();
        if is_fused && self.stack.len() < self.base() + WINDOW {
            self.stack.resize(self.base() + WINDOW, Value::Nil);
        }
        match (code.rules.integers_wrap(), is_fused) {
            (false, false) => self.dispatch::<false, false>(code),
            (false, true) => self.dispatch::<false, true>(code),
            (true, false) => self.dispatch::<true, false>(code),
            (true, true) => self.dispatch::<true, true>(code),
        }
    }

    /// With `IS_FUSED`, a frame sees `WINDOW` registers and a byte names one, so using a register
    /// needs no bounds check.
    #[inline(never)]
    fn dispatch<const INTEGERS_WRAP: bool, const IS_FUSED: bool>(&mut self, code: &Code) -> Exit {
        let ops = if IS_FUSED { &code.fused[..] } else { &code.ops[..] };
        // The instructions from the current one on.
        let mut here = &ops[self.pc..];
        // The first of them. Taking it at each move spares the top of the loop a check.
        let mut op = &here[0];
        let mut base = self.frames.last().map_or(0, |frame| frame.base);
        let stack = &mut self.stack[..];
        let room = stack.len();

        let mut registers;
        steps::define_steps!(self, code, ops, here, op, stack, room, base, registers);
        registers = window!();

        loop {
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
                        skip!(fallback::VAR_FIELD);
                    }
                }
                Op::SetField { object, name, src } => {
                    let Value::Object(object) = at!(object) else { slow!() };
                    self.heap.set_field(object, name, at!(src));
                }
                Op::ShareField { dst, object, name } => {
                    let Value::Object(object) = at!(object) else { slow!() };
                    at!(dst) = or_slow!(self.heap.share_field(object, name));
                    poll_if!(self.heap.is_due());
                }
                Op::SetProto { object, src } => match (at!(object), at!(src)) {
                    (Value::Object(object), proto @ (Value::Object(_) | Value::Nil)) => {
                        self.heap.set_proto(object, proto)
                    }
                    _ => slow!(),
                },

                Op::Add { dst, a, b } => match (at!(a), at!(b)) {
                    (Value::Int(a), Value::Int(b)) => {
                        at!(dst) = Value::Int(or_slow!(fit::<INTEGERS_WRAP>(a.checked_add(b))))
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
                Op::Subtract { dst, a, b } => arithmetic!(slow, dst, a, b, checked_sub, -),
                Op::Multiply { dst, a, b } => arithmetic!(slow, dst, a, b, checked_mul, *),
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
                Op::AddInt { dst, a, number } => {
                    _ = immediate!(slow, dst, a, number, i64::checked_add)
                }
                Op::SubtractInt { dst, a, number } => {
                    _ = immediate!(slow, dst, a, number, i64::checked_sub)
                }
                Op::MultiplyInt { dst, a, number } => {
                    _ = immediate!(slow, dst, a, number, i64::checked_mul)
                }
                Op::DivideInt { dst, a, number } => _ = immediate!(slow, dst, a, number, divide),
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
                        (_, a, b) => or_slow!(equality(op, a, b, code.rules, &self.heap)),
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
                            Value::Int(or_slow!(fit::<INTEGERS_WRAP>(number.checked_neg())))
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
                        next!()
                    };
                    let thunk = &self.heap.thunks[thunk];
                    let compiled = &code.functions[thunk.function.index()];
                    let is_too_deep = self.forcing >= self.limits.forcing_depth();
                    enter!(thunk.function, compiled.registers, spare + 1, dst, is_too_deep);
                    self.forcing += 1;
                    at!(spare) = value;
                    registers = window!();
                    for (position, capture) in (0..).zip(&thunk.snapshot) {
                        if position < compiled.register_captures {
                            at!(position) = capture.value;
                        } else {
                            self.bindings.bind(capture.name, capture.value);
                        }
                    }
                    jump!(compiled.entry);
                }
                Op::Settle { src } => {
                    let value = at!(src);
                    if let Value::Thunk(thunk) = stack[base as usize - 1] {
                        let thunk = &mut self.heap.thunks[thunk];
                        thunk.value = value;
                        thunk.snapshot.clear();
                    }
                    self.forcing -= 1;
                    leave!(value);
                }
                Op::ReadyInt { dst, src, to } => match self.heap.settled(at!(src)) {
                    number @ Value::Int(_) => at!(dst) = number,
                    _ => go_to!(to),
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
                        (a, b) if op.is_equality() => match same(a, b) {
                            Some(is_same) => (is_same == (op == BinaryOp::Equal)) == when,
                            None => or_slow!(equality(op, a, b, code.rules, &self.heap)) == when,
                        },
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
                        go_to!(to);
                    }
                }
                Op::JumpIfByReference { callee, position, to } => {
                    if let Value::Closure(closure) = at!(callee) {
                        let compiled =
                            &code.functions[self.heap.closures[closure].function.index()];
                        if compiled.by_reference.get(position as usize) == Some(&true) {
                            go_to!(to);
                        }
                    }
                }

                Op::Call { dst, function, arguments } => {
                    let compiled = &code.functions[function.index()];
                    enter!(function, compiled.registers, arguments, dst);
                    registers = window!();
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
                    enter!(closure.function, compiled.registers, callee + 1, dst);
                    let receiver = binds_this.then(|| at!(callee - 1));
                    registers = window!();
                    load_captures!(closure, compiled, count);
                    if let Some(receiver) = receiver {
                        self.bindings.bind(NameId::THIS, receiver);
                    }
                    jump!(compiled.entry);
                }
                Op::Resolve { callee, site } => {
                    let (site, values) = (&code.call_sites[site as usize], &self.function_values);
                    let (callee, heap) = (callee as usize, &mut self.heap);
                    let takes_receiver =
                        or_slow!(typed::resolve(code, site, callee, registers, heap, values));
                    if let Some(receiver) = site.receiver.filter(|_| takes_receiver) {
                        self.receiver = at!(receiver);
                    }
                }
                Op::TakeReceiver { dst } => at!(dst) = std::mem::take(&mut self.receiver),
                Op::CallBuiltin { dst, builtin, arguments, count } => {
                    let arguments = &registers[arguments as usize..][..count as usize];
                    let def = &code.rules.builtins[usize::from(builtin)];
                    at!(dst) = or_slow!(simple_builtin(def, arguments, &mut self.heap));
                    poll_if!(self.heap.is_due());
                }
                Op::TryGetElement { dst, array, index } => {
                    if let (Value::Array(array), Value::Int(index)) = (at!(array), at!(index))
                        && let Some(&element) = self.heap.arrays[array].get(index as usize)
                    {
                        at!(dst) = element;
                        skip!(fallback::GET_ELEMENT);
                    }
                }
                Op::TrySetElement { array, index, src } => {
                    if let (Value::Array(array), Value::Int(index)) = (at!(array), at!(index))
                        && let Some(element) = self.heap.arrays[array].get_mut(index as usize)
                    {
                        *element = at!(src);
                        skip!(fallback::SET_ELEMENT);
                    }
                }
                Op::Return { src } => leave!(at!(src)),
                Op::ReturnCopy { src } => {
                    if at!(src).has_identity() {
                        leave!(self.heap.deep_copy(at!(src)), self.heap.is_due(), slow);
                    } else {
                        leave!(at!(src));
                    }
                }

                Op::MoveMove(a, b) => both!(Move a, Move b),
                Op::MoveMoveMove(a, b, c) => {
                    part!(Move a);
                    part!(Move b);
                    part!(Move c);
                    skip!(2);
                }
                Op::MoveInt(a, b) => both!(Move a, Int b),
                Op::IntMove(a, b) => both!(Int a, Move b),
                Op::IntInt(a, b) => both!(Int a, Int b),
                Op::MultiplyAdd(a, b) => both!(Multiply a, Add b),
                Op::MultiplyAddInt(a, b) => both!(Multiply a, AddInt b),
                Op::MultiplyIntAdd(a, b) => both!(MultiplyInt a, Add b),
                Op::MultiplyIntAddInt(a, b) => both!(MultiplyInt a, AddInt b),
                Op::GetBoxedAdd(a, b) => both!(GetBoxed a, Add b),
                Op::AddJump(a, to) => {
                    part!(Add a);
                    jump!(to)
                }
                Op::AddIntJump(a, to) => {
                    part!(AddInt a);
                    jump!(to)
                }
                Op::CallDirect(call) => part!(Call call),
                Op::MoveCall(a, call) => both!(Move a, Call call),
                Op::AddIntCall(a, call) => both!(AddInt a, Call call),
                Op::CopyCall(copy, call) => {
                    if at!(copy.src).has_identity() {
                        plain!();
                    }
                    both!(Move copy, Call call)
                }
                Op::AddReturn(a) => both!(Add a, Return a),
                Op::MultiplyReturn(a) => both!(Multiply a, Return a),
                Op::IntReturn(a) => both!(Int a, Return a),
                Op::GetBoxedReturn(a) => {
                    if self.heap.read(at!(a.src)).has_identity() {
                        plain!();
                    }
                    both!(GetBoxed a, Return a)
                }
                Op::AddSetBoxed(sum, dst) => {
                    part!(Add sum);
                    let value = at!(sum.dst);
                    self.heap.write(&mut at!(dst), value);
                    skip!(1);
                }
                Op::MoveJumpIfBound(moved, to) => {
                    part!(Move moved);
                    if !at!(moved.dst).is_unbound() {
                        go_to!(to);
                    }
                    skip!(1);
                }
                Op::MoveGetField(a, b) => both!(Move a, GetField b),
                Op::GetFieldAdd(a, b) => both!(GetField a, Add b),
                Op::BoundField(ref moved, ref field, ref to) => {
                    bound_field!(moved, field);
                    go_to!(*to + 1)
                }
                Op::BoundFieldAdd(ref moved, ref sum, ref field, ref to) => {
                    bound_field!(moved, field);
                    here = &ops[*to as usize + 1..];
                    part!(Add sum);
                }
                Op::BoundSetField(ref moved, ref src, name, ref to) => {
                    let Value::Object(object) = at!(moved.src) else { plain!() };
                    at!(moved.dst) = Value::Object(object);
                    self.heap.set_field(object, name, at!(*src));
                    go_to!(*to + 1)
                }
                Op::CallTyped(ref call) => call_typed!(call, at!(call.source), None),
                Op::CallMethod(ref call, name) => call_method!(call, name),
                Op::MoveCallTyped(moved, ref call) => {
                    part!(Move moved);
                    skip!(1);
                    call_typed!(call, at!(call.source), None)
                }
                Op::MoveCallMethod(moved, ref call, name) => {
                    part!(Move moved);
                    skip!(1);
                    call_method!(call, name)
                }
                Op::VoidReturn => leave!(Value::Void, false, plain),
                Op::ConstantReturn(dst, index) => {
                    at!(dst) = self.constants[index as usize];
                    skip!(1);
                    leave!(at!(dst))
                }
                Op::AddIfLess(sum, operands, to) => {
                    part!(Add sum);
                    skip!(1);
                    if_ordered!(operands, <, to)
                }
                Op::AddIfAtMost(sum, operands, to) => {
                    part!(Add sum);
                    skip!(1);
                    if_ordered!(operands, <=, to)
                }
                Op::AddAdd(a, b) => both!(Add a, Add b),
                Op::MultiplyMultiply(a, b) => both!(Multiply a, Multiply b),
                Op::IntSetField(load, object, name) => {
                    part!(Int load);
                    skip!(1);
                    let Value::Object(object) = at!(object) else { slow!() };
                    self.heap.set_field(object, name, Value::Int(load.number.into()));
                }
                Op::Modulo(it, temporaries) => {
                    modulo!(it.dst, it.a, int!(plain, it.b), temporaries)
                }
                Op::ModuloInt(it, temporaries, number) => {
                    modulo!(it.dst, it.src, i64::from(number), temporaries)
                }
                Op::ReadyAddIntJump(ready, sum, to) => {
                    let number @ Value::Int(_) = self.heap.settled(at!(ready.src)) else {
                        plain!()
                    };
                    at!(ready.dst) = number;
                    skip!(1);
                    part!(AddInt sum);
                    jump!(to)
                }
                Op::IfLessInt(it) => jump_if!(int!(slow, it.a) < it.number.into(), it.to),
                Op::IfAtLeastInt(it) => jump_if!(int!(slow, it.a) >= it.number.into(), it.to),
                Op::IfEqualInt(it) => jump_if!(int!(slow, it.a) == it.number.into(), it.to),
                Op::IfUnequalInt(it) => jump_if!(int!(slow, it.a) != it.number.into(), it.to),
                Op::IfLess(operands, to) => if_ordered!(operands, <, to),
                Op::IfAtMost(operands, to) => if_ordered!(operands, <=, to),
                Op::NilCompare(it, when, to) => {
                    at!(it.dst) = Value::Nil;
                    skip!(1);
                    jump_if!(or!(plain, same(at!(it.src), Value::Nil)) == when, to);
                }
                Op::AddIntIfLessInt(step, limit, to) => {
                    jump_if!(part!(AddInt step) < limit.into(), to);
                    skip!(1);
                }
                Op::AddIntCompare(step, limit, orders, to) => {
                    let sum = part!(AddInt step);
                    skip!(1);
                    jump_if!(orders.contains(sum.cmp(&int!(plain, limit))), to);
                }
                Op::CheckInterface(src, index) => {
                    if !self.heap.implements(at!(src), &code.interfaces, index) {
                        slow!();
                    }
                }
                Op::CheckInterfaceCall(src, index, ref call) => {
                    if !self.heap.implements(at!(src), &code.interfaces, index) {
                        slow!();
                    }
                    skip!(1);
                    part!(Call call)
                }
                Op::Function(dst, function) => match self.function_values[function.index()] {
                    Value::Unbound => slow!(),
                    value => at!(dst) = value,
                },
                Op::MoveFirst(list, dst) => {
                    part!(Move list);
                    skip!(1);
                    at!(dst) = or_slow!(self.heap.pair(at!(list.dst))).first;
                }
                Op::MoveRest(list, dst) => {
                    part!(Move list);
                    skip!(1);
                    at!(dst) = or_slow!(self.heap.pair(at!(list.dst))).rest;
                }
                Op::MoveListLength(list, dst) => {
                    part!(Move list);
                    skip!(1);
                    let list @ (Value::List(_) | Value::EmptyList) = at!(list.dst) else { slow!() };
                    at!(dst) = Value::Int(self.heap.list_length(list) as i64);
                }
                Op::EmptyList(dst) => at!(dst) = Value::EmptyList,

                Op::GetCallee { .. }
                | Op::GetFunction { .. }
                | Op::Raise { .. }
                | Op::Keep
                | Op::NewList { .. }
                | Op::NewClass { .. }
                | Op::CheckArgument { .. }
                | Op::Prompt { .. }
                | Op::Fail(_)
                | Op::Statement
                | Op::Leaving { .. }
                | Op::Observe { .. } => slow!(),
            }
            next!()
        }
    }
}

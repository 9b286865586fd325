//! Makes `Code::fused`, in which common runs of instructions take one step.
//!
//! A fused instruction replaces only the first of its run, and writes every register that the run
//! would and that may be read again. So jumps, places and handlers hold for both forms, and a
//! run can change over anywhere.

use std::cmp::Ordering::{Equal, Greater, Less};

use brewin_hir::{BinaryOp, Builtin, Features, Target};

use super::FIXED_CONSTANTS;
use super::typed_fusion::{Interfaces, typed_call};
use crate::code::parts::{Branch, Direct, Field, Immediate, Load, Near, Three, Two, WINDOW};
use crate::code::{Code, Op, Orders, Register};
use crate::value::Value;

pub(super) fn fuse(code: &mut Code) {
    if code.purpose.is_open() || code.functions.iter().any(|it| it.registers as usize > WINDOW) {
        return;
    }
    let mut interfaces = Interfaces::default();
    interfaces.link_parameters(code);
    let best = |(pc, &op): (usize, &Op)| {
        let following = &code.ops[pc + 1..];
        typed_call(code, &code.ops[pc..])
            .or_else(|| match (part(op), typed_call(code, following)?) {
                (Part::Move(a), Op::CallTyped(call)) => Some(Op::MoveCallTyped(a, call)),
                (Part::Move(a), Op::CallMethod(call, name)) => {
                    Some(Op::MoveCallMethod(a, call, name))
                }
                _ => None,
            })
            .or_else(|| {
                following.first_chunk().and_then(|&[second, third]| of_three(op, second, third))
            })
            .or_else(|| of_two(code, op, *following.first()?))
            .or_else(|| of_one(code, op))
            .or_else(|| match (interfaces.check(code, op)?, of_one(code, *following.first()?)) {
                (Op::CheckInterface(src, index), Some(Op::CallDirect(call))) => {
                    Some(Op::CheckInterfaceCall(src, index, call))
                }
                (check, _) => Some(check),
            })
            .unwrap_or(op)
    };
    code.fused = code.ops.iter().enumerate().map(best).collect();
    code.interfaces = interfaces.linked;
}

fn near(register: Register) -> Near {
    register as Near
}

fn two(dst: Register, src: Register) -> Two {
    Two { dst: near(dst), src: near(src) }
}

fn three(dst: Register, a: Register, b: Register) -> Three {
    Three { dst: near(dst), a: near(a), b: near(b) }
}

/// What an instruction is as a part of a fused one.
#[derive(Clone, Copy)]
enum Part {
    Move(Two),
    Int(Load),
    Add(Three),
    Multiply(Three),
    AddInt(Immediate),
    MultiplyInt(Immediate),
    GetField(Field),
    Other(Op),
}

fn part(op: Op) -> Part {
    let immediate = |dst, a, number: i32| {
        Some(Immediate { dst: near(dst), a: near(a), number: number.try_into().ok()? })
    };
    let small = match op {
        Op::Move { dst, src } => Some(Part::Move(two(dst, src))),
        Op::Int { dst, number } => {
            number.try_into().ok().map(|number| Part::Int(Load { dst: near(dst), number }))
        }
        Op::Add { dst, a, b } => Some(Part::Add(three(dst, a, b))),
        Op::Multiply { dst, a, b } => Some(Part::Multiply(three(dst, a, b))),
        Op::AddInt { dst, a, number } => immediate(dst, a, number).map(Part::AddInt),
        Op::SubtractInt { dst, a, number } => {
            immediate(dst, a, number.saturating_neg()).map(Part::AddInt)
        }
        Op::MultiplyInt { dst, a, number } => immediate(dst, a, number).map(Part::MultiplyInt),
        Op::GetField { dst, object, name, .. } => (name.0.try_into().ok())
            .map(|name| Part::GetField(Field { dst: near(dst), object: near(object), name })),
        _ => None,
    };
    small.unwrap_or(Part::Other(op))
}

/// Whether it has less, equal and greater.
fn members(orders: Orders) -> [bool; 3] {
    [Less, Equal, Greater].map(|order| orders.contains(order))
}

fn of_one(code: &Code, op: Op) -> Option<Op> {
    Some(match op {
        Op::CompareInt { orders, a, number, to, .. } => {
            let branch = |number| Branch { a: near(a), number, to };
            match members(orders) {
                [true, false, false] => Op::IfLessInt(branch(number)),
                [true, true, false] => Op::IfLessInt(branch(number.checked_add(1)?)),
                [false, true, true] => Op::IfAtLeastInt(branch(number)),
                [false, false, true] => Op::IfAtLeastInt(branch(number.checked_add(1)?)),
                [false, true, false] => Op::IfEqualInt(branch(number)),
                [true, false, true] => Op::IfUnequalInt(branch(number)),
                _ => return None,
            }
        }
        Op::Compare { orders, a, b, to, .. } => match members(orders) {
            [true, false, false] => Op::IfLess([a, b].map(near), to),
            [false, false, true] => Op::IfLess([b, a].map(near), to),
            [true, true, false] => Op::IfAtMost([a, b].map(near), to),
            [false, true, true] => Op::IfAtMost([b, a].map(near), to),
            _ => return None,
        },
        // Without arguments, the callee's first register may lie just past the window.
        Op::Call { dst, function, arguments } => Op::CallDirect(Direct {
            dst: near(dst),
            arguments: arguments.try_into().ok()?,
            function: function.0.try_into().ok()?,
            entry: code.functions[function.index()].entry,
        }),
        Op::GetFunction { dst, name, .. } if code.rules.has(Features::FUNCTION_VALUES) => {
            let Target::Function(function) = code.links.function_value(name) else { return None };
            Op::Function(near(dst), function)
        }
        Op::NewList { dst, count: 0, .. } => Op::EmptyList(near(dst)),
        _ => return None,
    })
}

fn of_two(code: &Code, first: Op, second: Op) -> Option<Op> {
    use Part::{Add, AddInt, GetField, Int, Move, Multiply, MultiplyInt, Other};
    let is = |a: Near, b: Register| a == near(b);
    // A number needs no copy.
    let returns =
        |dst| matches!(second, Op::Return { src } | Op::ReturnCopy { src } if is(dst, src));
    Some(match (part(first), part(of_one(code, second).unwrap_or(second))) {
        (Move(a), Move(b)) => Op::MoveMove(a, b),
        (Move(a), Int(b)) => Op::MoveInt(a, b),
        (Int(a), Move(b)) => Op::IntMove(a, b),
        (Int(a), Int(b)) => Op::IntInt(a, b),
        (Add(a), Add(b)) => Op::AddAdd(a, b),
        (Multiply(a), Multiply(b)) => Op::MultiplyMultiply(a, b),
        (Multiply(a), Add(b)) => Op::MultiplyAdd(a, b),
        (Multiply(a), AddInt(b)) => Op::MultiplyAddInt(a, b),
        (MultiplyInt(a), Add(b)) => Op::MultiplyIntAdd(a, b),
        (MultiplyInt(a), AddInt(b)) => Op::MultiplyIntAddInt(a, b),
        (Other(Op::GetBoxed { dst, src }), Add(b)) => Op::GetBoxedAdd(two(dst, src), b),
        (Add(a), Other(Op::SetBoxed { dst, src })) if is(a.dst, src) => {
            Op::AddSetBoxed(a, near(dst))
        }
        (Add(a), Other(Op::Jump { to })) => Op::AddJump(a, to),
        (AddInt(a), Other(Op::Jump { to })) => Op::AddIntJump(a, to),

        (Move(a), Other(Op::CallDirect(call))) => Op::MoveCall(a, call),
        (AddInt(a), Other(Op::CallDirect(call))) => Op::AddIntCall(a, call),
        (Other(Op::Copy { dst, src }), Other(Op::CallDirect(call))) => {
            Op::CopyCall(two(dst, src), call)
        }
        (Add(a), _) if returns(a.dst) => Op::AddReturn(a),
        (Multiply(a), _) if returns(a.dst) => Op::MultiplyReturn(a),
        (Other(Op::Constant { dst, index }), Other(Op::Return { src })) if dst == src => {
            match FIXED_CONSTANTS.get(index as usize) {
                Some(Value::Void) => Op::VoidReturn,
                _ => Op::ConstantReturn(near(dst), index),
            }
        }
        (Int(a), _) if returns(a.dst) => Op::IntReturn(a),
        (Other(Op::GetBoxed { dst, src }), _) if returns(near(dst)) => {
            Op::GetBoxedReturn(two(dst, src))
        }

        (Move(a), Other(Op::JumpIfBound { src, to })) if is(a.dst, src) => {
            match part(code.ops[to as usize]) {
                GetField(field) if field.object == a.dst => match part(code.ops[to as usize + 1]) {
                    Add(sum) => Op::BoundFieldAdd(a, sum, field, to),
                    _ => Op::BoundField(a, field, to),
                },
                Other(Op::SetField { object, name, src }) if is(a.dst, object) => {
                    Op::BoundSetField(a, near(src), name, to)
                }
                _ => Op::MoveJumpIfBound(a, to),
            }
        }
        (Move(a), GetField(b)) => Op::MoveGetField(a, b),
        (GetField(a), Add(b)) => Op::GetFieldAdd(a, b),
        (Int(a), Other(Op::SetField { object, name, src })) if is(a.dst, src) => {
            Op::IntSetField(a, near(object), name)
        }
        (Move(a), Other(Op::CallBuiltin { dst, builtin, arguments, count: 1 }))
            if is(a.dst, arguments) =>
        {
            match code.rules.builtins[usize::from(builtin)].action {
                Builtin::First => Op::MoveFirst(a, near(dst)),
                Builtin::Rest => Op::MoveRest(a, near(dst)),
                Builtin::ListLength => Op::MoveListLength(a, near(dst)),
                _ => return None,
            }
        }

        (Add(a), Other(Op::IfLess(operands, to))) => Op::AddIfLess(a, operands, to),
        (Add(a), Other(Op::IfAtMost(operands, to))) => Op::AddIfAtMost(a, operands, to),
        (AddInt(step), Other(Op::IfLessInt(test))) if test.a == step.dst => {
            Op::AddIntIfLessInt(step, test.number, test.to)
        }
        (AddInt(step), _)
            if let Op::Compare { orders, a, b, to, .. } = second
                && is(step.dst, a) =>
        {
            Op::AddIntCompare(step, near(b), orders, to)
        }
        (Other(Op::Constant { dst, index }), Other(Op::Compare { op, when, a, b, to, .. }))
            if FIXED_CONSTANTS.get(index as usize) == Some(&Value::Nil)
                && op.is_equality()
                && b == dst =>
        {
            Op::NilCompare(two(dst, a), (op == BinaryOp::Equal) == when, to)
        }
        _ => return None,
    })
}

fn of_three(first: Op, second: Op, third: Op) -> Option<Op> {
    if let (Op::ReadyInt { dst, src, .. }, Part::AddInt(sum), Op::Jump { to }) =
        (first, part(second), third)
    {
        return Some(Op::ReadyAddIntJump(two(dst, src), sum, to));
    }
    if let [Part::Move(a), Part::Move(b), Part::Move(c)] = [first, second, third].map(part) {
        return Some(Op::MoveMoveMove(a, b, c));
    }
    // Most of the languages have no `%`, so programs spell it out.
    let Op::Subtract { dst, a: dividend, b: product } = third else { return None };
    let first = match first {
        Op::HighBits { dst, a, bits } => Op::DivideInt { dst, a, number: 1 << bits },
        other => other,
    };
    let (Op::Divide { dst: quotient, a, .. } | Op::DivideInt { dst: quotient, a, .. }) = first
    else {
        return None;
    };
    if a != dividend || quotient == dividend || product == dividend {
        return None;
    }
    let temporaries = [quotient, product].map(near);
    match (first, second) {
        (Op::DivideInt { number: divisor, .. }, Op::MultiplyInt { dst: made, a, number })
            if (made, a, number) == (product, quotient, divisor) =>
        {
            Some(Op::ModuloInt(two(dst, dividend), temporaries, divisor))
        }
        (Op::Divide { b: divisor, .. }, Op::Multiply { dst: made, a, b })
            if made == product
                && divisor != quotient
                && ((a, b) == (quotient, divisor) || (b, a) == (quotient, divisor)) =>
        {
            Some(Op::Modulo(three(dst, dividend, divisor), temporaries))
        }
        _ => None,
    }
}

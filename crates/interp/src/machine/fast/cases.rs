//! The common cases of operations. `None` leaves the work to a more general path.

use brewin_hir::{BinaryOp, Builtin, BuiltinDef, Rules, Types};

use crate::heap::Heap;
use crate::value::Value;

/// With `INTEGERS_WRAP`, integers have 32 bits; otherwise overflow needs the general path.
#[inline(always)]
pub(super) fn fit<const INTEGERS_WRAP: bool>(exact: Option<i64>) -> Option<i64> {
    exact.map(|number| if INTEGERS_WRAP { (number as i32).into() } else { number })
}

/// Floor and truncation agree here, and dividing 32 bits is quicker on many processors.
#[inline(always)]
pub(super) fn divide(a: i64, b: i64) -> Option<i64> {
    if (a | b) as u64 >> 32 == 0 {
        (a as u32).checked_div(b as u32).map(i64::from)
    } else {
        (a >= 0 && b > 0).then(|| a / b)
    }
}

#[inline(always)]
pub(super) fn float(bits: u64) -> f64 {
    f64::from_bits(bits)
}

/// Equality of values that need no conversion and are not on the heap or compare by identity.
#[inline(always)]
pub(super) fn same(a: Value, b: Value) -> Option<bool> {
    match (a, b) {
        (Value::Object(a), Value::Object(b)) => Some(a == b),
        (Value::Nil, Value::Nil) => Some(true),
        (Value::Object(_), Value::Nil) | (Value::Nil, Value::Object(_)) => Some(false),
        _ => None,
    }
}

/// Longer strings count as steps, which the general path charges.
const SHORT_TEXT: usize = 64;

/// `==` or `!=` on short strings, booleans, and what compares by identity.
#[inline(never)]
pub(super) fn equality(
    op: BinaryOp,
    a: Value,
    b: Value,
    rules: &Rules,
    heap: &Heap,
) -> Option<bool> {
    let is_identity = |value: Value| value.has_identity() || value == Value::Nil;
    let is_same = match (a, b) {
        (Value::Str(a), Value::Str(b)) if a.len().min(b.len()) < SHORT_TEXT => {
            a.len() == b.len() && heap.text(a) == heap.text(b)
        }
        (Value::False | Value::True, Value::False | Value::True) => a == b,
        _ if is_identity(a) && is_identity(b) => a == b,
        _ => return None,
    };
    (op.is_equality() && !rules.binary_result(op, a.kind(), b.kind()).is_empty())
        .then_some(is_same == (op == BinaryOp::Equal))
}

/// Between small integers and their digits.
#[inline(never)]
fn convert(value: Value, to: Types, heap: &mut Heap) -> Option<Value> {
    match (value, to) {
        (Value::Int(number), Types::STR) => {
            Some(heap.new_string(itoa::Buffer::new().format(number)))
        }
        (Value::Str(text), Types::INT) if text.len() < SHORT_TEXT => {
            heap.text(text).parse().ok().map(Value::Int)
        }
        _ => None,
    }
}

#[inline(always)]
pub(super) fn simple_builtin(
    def: &BuiltinDef,
    arguments: &[Value],
    heap: &mut Heap,
) -> Option<Value> {
    match (def.action, arguments) {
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
        (Builtin::Convert, &[value]) => convert(value, def.result, heap),
        _ => None,
    }
}

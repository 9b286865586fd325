//! The common cases of operations. `None` leaves the work to a more general path.

use brewin_hir::Builtin;

use crate::code::LinkedInterface;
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

#[inline(always)]
pub(super) fn collection_builtin(
    action: Builtin,
    arguments: &[Value],
    heap: &mut Heap,
) -> Option<Value> {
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

/// Whether the value is nil, or an object that has all the members.
#[inline(always)]
pub(super) fn implements(value: Value, interface: &LinkedInterface, heap: &Heap) -> bool {
    let Value::Object(object) = value else { return value == Value::Nil };
    for member in &interface.members {
        let fits = match heap.near_field(object, member.name) {
            Some(Value::Closure(closure)) => {
                member.accepts[heap.closures[closure].function.index()]
            }
            Some(_) => !member.is_method,
            None => false,
        };
        if !fits {
            return false;
        }
    }
    true
}

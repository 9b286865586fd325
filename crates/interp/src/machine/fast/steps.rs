//! The steps that the inner loop's instructions are made of.
//!
//! They are macros because they jump, return and keep the loop's state in its own variables, which
//! the processor can hold in registers.

/// Defines the steps over the variables of `Machine::dispatch`.
macro_rules! define_steps {
    (
        $machine:ident, $code:ident, $ops:ident, $here:ident, $op:ident,
        $stack:ident, $room:ident, $base:ident, $registers:ident
    ) => {
        macro_rules! window {
            () => {
                &mut $stack[$base as usize..if IS_FUSED { $base as usize + WINDOW } else { $room }]
            };
        }
        macro_rules! at {
            ($register:expr) => {
                $registers[if IS_FUSED { $register as Near as usize } else { $register as usize }]
            };
        }
        macro_rules! pc {
            () => {
                $ops.len() - $here.len()
            };
        }
        // Within an instruction, which ends in `next` or a jump.
        macro_rules! skip {
            ($count:expr) => {
                $here = &$here[$count..]
            };
        }
        macro_rules! next {
            () => {{
                $op = &$here[1];
                skip!(1);
                continue;
            }};
        }
        macro_rules! go_to {
            ($to:expr) => {
                go_to!($ops, $to)
            };
            ($list:expr, $to:expr) => {{
                let to = $to as usize;
                $op = &$list[to];
                $here = &$list[to..];
                continue;
            }};
        }
        macro_rules! slow {
            () => {{
                std::hint::cold_path();
                $machine.pc = pc!();
                return Exit::Slow;
            }};
        }
        // Goes on with the plain instructions, from the current one until the next jump.
        macro_rules! plain {
            () => {{
                std::hint::cold_path();
                go_to!($code.ops, pc!())
            }};
        }
        macro_rules! or_slow {
            ($result:expr) => {
                or!(slow, $result)
            };
        }
        macro_rules! or {
            ($give_up:ident, $result:expr) => {
                match $result {
                    Some(value) => value,
                    None => $give_up!(),
                }
            };
        }
        macro_rules! poll_if {
            ($condition:expr) => {
                poll_if!($condition, pc!() + 1)
            };
            ($condition:expr, $next:expr) => {
                if $condition {
                    std::hint::cold_path();
                    $machine.pc = $next as usize;
                    return Exit::Poll;
                }
            };
        }
        macro_rules! jump {
            ($to:expr) => {{
                let to = $to;
                $machine.fuel -= 1;
                poll_if!($machine.fuel <= 0, to);
                go_to!(to)
            }};
        }
        macro_rules! jump_if {
            ($condition:expr, $to:expr) => {
                if $condition {
                    jump!($to)
                }
            };
        }
        macro_rules! int {
            ($give_up:ident, $register:expr) => {
                match at!($register) {
                    Value::Int(number) => number,
                    _ => $give_up!(),
                }
            };
        }
        macro_rules! arithmetic {
            ($give_up:ident, $dst:expr, $a:expr, $b:expr, $checked:ident, $sign:tt) => {{
                let (a, b) = (at!($a), at!($b));
                if let (Value::Int(a), Value::Int(b)) = (a, b) {
                    at!($dst) = Value::Int(or!($give_up, fit::<INTEGERS_WRAP>(a.$checked(b))));
                } else if let (Value::Float(a), Value::Float(b)) = (a, b) {
                    at!($dst) = Value::float(float(a) $sign float(b));
                } else {
                    $give_up!()
                }
            }};
        }
        macro_rules! immediate {
            ($give_up:ident, $dst:expr, $a:expr, $number:expr, $checked:expr) => {{
                let exact = $checked(int!($give_up, $a), i64::from($number));
                let result = or!($give_up, fit::<INTEGERS_WRAP>(exact));
                at!($dst) = Value::Int(result);
                result
            }};
        }
        macro_rules! push_frame {
            ($function:expr, $first:ident, $return_pc:expr, $dst:expr) => {
                let (bindings, return_pc) = ($machine.bindings.count() as u32, $return_pc);
                let (function, dst) = ($function, $dst);
                $machine.frames.push(Frame { function, base: $first, bindings, return_pc, dst });
                $base = $first;
            };
        }
        macro_rules! is_at_call_limit {
            () => {
                $machine.frames.len() - $machine.forcing >= $machine.limits.call_depth
            };
        }
        macro_rules! enter {
            ($function:expr, $needed:expr, $first:expr, $dst:expr) => {
                enter!($function, $needed, $first, $dst, is_at_call_limit!());
            };
            ($function:expr, $needed:expr, $first:expr, $dst:expr, $is_too_deep:expr) => {
                let first = $base + u32::from($first);
                let needed = if IS_FUSED { WINDOW } else { $needed as usize };
                if $is_too_deep {
                    slow!();
                }
                if first as usize + needed > $room {
                    slow!();
                }
                push_frame!($function, first, pc!() as u32 + 1, $dst);
            };
        }
        macro_rules! leave {
            ($result:expr) => {
                leave!($result, false, slow)
            };
            ($result:expr, $must_poll:expr, $give_up:ident) => {{
                let &[.., caller, frame] = &$machine.frames[..] else { $give_up!() };
                let result = $result;
                $machine.frames.pop();
                $machine.bindings.unbind_to(frame.bindings as usize);
                $base = caller.base;
                $registers = window!();
                at!(frame.dst) = result;
                poll_if!($must_poll, frame.return_pc);
                go_to!(frame.return_pc)
            }};
        }
        macro_rules! load_captures {
            ($closure:ident, $compiled:ident, $count:expr) => {
                for (position, capture) in (0..).zip(&$closure.captures) {
                    if position < $compiled.register_captures {
                        at!($count + position) = capture.value;
                    } else if !capture.value.is_unbound() {
                        $machine.bindings.bind(capture.name, capture.value);
                    }
                }
            };
        }
        macro_rules! call_typed {
            ($call:ident, $function:expr, $receiver:expr) => {{
                let (callee, receiver) = (u32::from($call.callee), $receiver);
                let Value::Closure(index) = $function else { plain!() };
                let mut closure = &$machine.heap.closures[index];
                let compiled = &$code.functions[closure.function.index()];
                let written = Written { known: $call.known, unknown: $call.unknown };
                let first = $base + callee + 1;
                // All that can give up comes first, as an argument cannot be shared twice.
                if written.complete(|position| at!(callee + 1 + position).kind()) != compiled.signature
                    || is_at_call_limit!()
                    || first as usize + WINDOW > $room
                {
                    plain!();
                }
                let last = pc!() + usize::from($call.last);
                if !compiled.special.is_empty() {
                    let Op::Resolve { site, .. } = $code.ops[last - 1] else { plain!() };
                    let (site, heap) = (&$code.call_sites[site as usize], &mut $machine.heap);
                    let first = callee as usize + 1;
                    or!(plain, typed::pass_special($code, site, compiled, $registers, first, heap));
                    closure = &$machine.heap.closures[index];
                }
                push_frame!(closure.function, first, last as u32 + 1, $call.dst.into());
                $registers = window!();
                load_captures!(closure, compiled, u32::from($call.count));
                if let Some(dst) = compiled.receiver {
                    at!(dst) = receiver.unwrap_or(Value::Unbound);
                    jump!(compiled.entry + 1)
                }
                if let Some(receiver) = receiver.filter(|_| compiled.takes_receiver) {
                    $machine.receiver = receiver;
                }
                jump!(compiled.entry)
            }};
        }
        macro_rules! call_method {
            ($call:ident, $name:ident) => {{
                let Value::Object(object) = at!($call.source) else { plain!() };
                let method = or!(plain, $machine.heap.near_field(object, NameId($name.into())));
                call_typed!($call, method, Some(Value::Object(object)))
            }};
        }
        macro_rules! bound_field {
            ($moved:ident, $field:ident) => {
                let Value::Object(object) = at!($moved.src) else { plain!() };
                let value = or!(plain, $machine.heap.near_field(object, NameId($field.name.into())));
                at!($moved.dst) = Value::Object(object);
                at!($field.dst) = value;
            };
        }
        // One part of a fused instruction.
        macro_rules! part {
            (Move $it:ident) => {
                at!($it.dst) = at!($it.src)
            };
            (GetBoxed $it:ident) => {
                at!($it.dst) = $machine.heap.read(at!($it.src))
            };
            (Int $it:ident) => {
                at!($it.dst) = Value::Int($it.number.into())
            };
            (Add $it:ident) => {
                arithmetic!(plain, $it.dst, $it.a, $it.b, checked_add, +)
            };
            (Multiply $it:ident) => {
                arithmetic!(plain, $it.dst, $it.a, $it.b, checked_mul, *)
            };
            (AddInt $it:ident) => {
                immediate!(plain, $it.dst, $it.a, $it.number, i64::checked_add)
            };
            (MultiplyInt $it:ident) => {
                immediate!(plain, $it.dst, $it.a, $it.number, i64::checked_mul)
            };
            (GetField $it:ident) => {{
                let Value::Object(object) = at!($it.object) else { plain!() };
                at!($it.dst) = or_slow!($machine.heap.near_field(object, NameId($it.name.into())));
            }};
            (Call $it:ident) => {{
                enter!(FnId($it.function.into()), WINDOW, $it.arguments, $it.dst.into());
                $registers = window!();
                jump!($it.entry)
            }};
            (Return $it:ident) => {
                leave!(at!($it.dst))
            };
        }
        macro_rules! both {
            ($first:ident $a:ident, $second:ident $b:ident) => {{
                part!($first $a);
                skip!(1);
                part!($second $b);
            }};
        }
        macro_rules! modulo {
            ($dst:expr, $a:expr, $b:expr, $temporaries:expr) => {{
                let (a, b) = (int!(plain, $a), $b);
                let quotient = or!(plain, divide(a, b));
                at!($temporaries[0]) = Value::Int(quotient);
                at!($temporaries[1]) = Value::Int(quotient * b);
                at!($dst) = Value::Int(a - quotient * b);
                skip!(2);
            }};
        }
        macro_rules! if_ordered {
            ($operands:expr, $sign:tt, $to:expr) => {{
                let (a, b) = (at!($operands[0]), at!($operands[1]));
                if let (Value::Int(a), Value::Int(b)) = (a, b) {
                    jump_if!(a $sign b, $to)
                } else if let (Value::Float(a), Value::Float(b)) = (a, b) {
                    let order = or!(plain, float(a).partial_cmp(&float(b)));
                    jump_if!(order $sign std::cmp::Ordering::Equal, $to)
                } else {
                    plain!()
                }
            }};
        }
    };
}

pub(super) use define_steps;

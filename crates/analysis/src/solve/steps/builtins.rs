//! The built-in functions, and the arrays that some of them work on.

use brewin_hir::{BinaryOp, Builtin, BuiltinDef, Fault, Types};
use smallvec::SmallVec;

use super::checks::Problem;
use super::typed::is_integer;
use crate::solution::{BuiltinId, Check, ExprKey};
use crate::solve::Solver;
use crate::solve::blur::Gap;
use crate::solve::memory::{Aim, Key};
use crate::solve::program::Place;
use crate::solve::span::Span;
use crate::solve::stack::Operand;
use crate::solve::values::{Bits, InstanceId, Ref, Truth, Value};

/// So many of an array's first elements are told apart, since programs use arrays as records.
const SEPARATE_ELEMENTS: i32 = 40;

fn element_key(index: Span) -> Key {
    match index.only() {
        Some(index @ 0..SEPARATE_ELEMENTS) => Key::Element(index as u8),
        _ => Key::Elsewhere,
    }
}

impl Solver<'_> {
    pub(in crate::solve) fn push_builtin(&mut self, expr: ExprKey, builtin: &BuiltinDef) {
        let position =
            self.program.rules.builtins.iter().position(|known| known.name == builtin.name);
        let builtin = Ref::Builtin(BuiltinId::new(position.unwrap_or(0)));
        self.push_result(expr, Value::referring(Types::FUNCTION, builtin).from(expr));
    }

    /// Its arguments are the operands from `first` on.
    pub(super) fn call_builtin(&mut self, def: &BuiltinDef, expr: ExprKey, first: usize) -> Value {
        let arguments: SmallVec<[Operand; 4]> = self.stack.operands[first..].into();
        let fault = if def.prints() { Fault::NotPrintable } else { Fault::WrongArgumentType };
        let mut is_fine = true;
        for (position, &argument) in arguments.iter().enumerate() {
            is_fine &=
                self.expect(argument.expr, Check::Use, argument, def.accepts(position), fault);
        }
        let value =
            |position: usize| arguments.get(position).map_or(Value::UNKNOWN, |own| own.value);
        let count = |span: Span| Value::spanning(Types::INT, span).from(expr);
        match def.action {
            Builtin::Operator(op) if let [left, right] = arguments[..] => {
                self.operate(expr, op, left, right)
            }
            Builtin::MakeArray => self.new_array(expr, &arguments),
            Builtin::ReadLine { .. } | Builtin::ReadInt => {
                self.path.last_input = self.memory.store.tick();
                Value::any_of(def.result).with(Bits::INPUT).from(expr)
            }
            Builtin::Set | Builtin::Push | Builtin::Pop if !is_fine => {
                self.note_gap(Gap::Failed);
                Value::failed(expr)
            }
            Builtin::Get if !is_fine => self.failed_with(expr, value(0)),
            Builtin::Length if is_fine => {
                count(self.length(value(0))).with(Bits::STORED | Bits::LOOSE)
            }
            Builtin::Length | Builtin::StringLength => count(Span::COUNT),
            Builtin::Get => self.get(expr, value(0), value(1).numbers()),
            Builtin::Set => {
                self.check_index(expr, value(0), value(1).numbers());
                self.change_arrays(value(0), |this, array, aim| {
                    this.store_element(array, value(1).numbers(), value(2), aim);
                });
                value(2)
            }
            Builtin::Push => {
                self.change_arrays(value(0), |this, array, aim| {
                    let old = this.resize(array, 1, aim);
                    this.store_element(array, old, value(1), aim);
                });
                value(1)
            }
            Builtin::Pop => {
                let length = self.length(value(0));
                let last = length.plus(Span::of(-1));
                let element = self.get(expr, value(0), last);
                self.change_arrays(value(0), |this, array, aim| _ = this.resize(array, -1, aim));
                element
            }
            Builtin::First | Builtin::Rest if !is_fine => self.failed_with(expr, value(0)),
            Builtin::First
            | Builtin::Rest
            | Builtin::Prepend
            | Builtin::Append
            | Builtin::ListLength => self.list_builtin(def.action, expr, [value(0), value(1)]),
            Builtin::Convert if is_fine && def.result == Types::INT => {
                self.integer_of(expr, value(0))
            }
            Builtin::Print { .. } if def.result == Types::BOOL => {
                Value::boolean(Truth::surely(true)).from(expr)
            }
            Builtin::Print { .. } if def.result == Types::INT => count(Span::ZERO),
            _ => Value::any_of(def.result).from(expr),
        }
    }

    fn integer_of(&mut self, expr: ExprKey, value: Value) -> Value {
        let word = value.span.only().filter(|_| value.real_types() == Types::STR);
        if word.and_then(|word| self.log.word(word)).is_some_and(|text| !is_integer(text)) {
            self.fail(
                expr,
                Check::Own,
                Problem::of(Fault::WrongArgumentType, value, Types::STR),
                true,
            );
        } else {
            self.pass(expr, Check::Own);
        }
        Value::any_of(Types::INT).with(value.bits & Bits::INPUT).from(expr)
    }

    fn new_array(&mut self, expr: ExprKey, elements: &[Operand]) -> Value {
        let length = Value::spanning(Types::INT, Span::of(elements.len() as i32));
        let separate = (0..SEPARATE_ELEMENTS as u8).map(Key::Element);
        let first = separate.zip(elements.iter().map(|element| element.value));
        let rest = elements.iter().skip(SEPARATE_ELEMENTS as usize).map(|element| element.value);
        let rest = rest.reduce(|all, next| self.memory.sets.blend(all, next));
        let fields = first.chain(rest.map(|rest| (Key::Elsewhere, rest)));
        self.new_record(Types::ARRAY, expr, fields.chain([(Key::Length, length)]))
    }

    pub(super) fn length_of(&mut self, array: InstanceId) -> Span {
        let length = self.own_field(array, Key::Length).0.value.numbers().meet(Span::COUNT);
        if length.is_empty() { Span::COUNT } else { length }
    }

    fn length(&mut self, arrays: Value) -> Span {
        let instances = self.memory.instances_of(arrays, Types::ARRAY);
        let is_open = arrays.has(Bits::UNTRACKED | Bits::FAILED) || instances.is_empty();
        let least = if is_open { Span::COUNT } else { Span::EMPTY };
        instances.into_iter().fold(least, |all, array| all.hull(self.length_of(array)))
    }

    fn check_index(&mut self, expr: ExprKey, arrays: Value, index: Span) -> bool {
        let length = self.length(arrays);
        let can_pass =
            !index.meet(Span::COUNT).satisfying(BinaryOp::Less, length, false).is_empty();
        if can_pass {
            self.pass(expr, Check::Own);
        } else {
            let problem = Problem::of(Fault::OutOfRange, arrays, Types::ARRAY);
            self.fail(
                expr,
                Check::Own,
                Problem { numbers: [index.only(), length.only()], ..problem },
                true,
            );
        }
        can_pass
    }

    fn get(&mut self, expr: ExprKey, arrays: Value, index: Span) -> Value {
        if !self.check_index(expr, arrays, index) {
            return Value::failed(expr);
        }
        let mut slots = Vec::new();
        for array in self.memory.instances_of(arrays, Types::ARRAY) {
            let last = index.high.min(self.length_of(array).high - 1).min(SEPARATE_ELEMENTS - 1);
            let keys = (index.low.max(0)..=last).map(|index| Key::Element(index as u8));
            let mut own = self.own_field(array, Key::Elsewhere).0;
            for key in keys {
                let mut slot = self.own_field(array, key).0;
                (own.value.bits, slot.value.bits) =
                    (own.value.bits - Bits::ABSENT, slot.value.bits - Bits::ABSENT);
                own =
                    if own.value.exists() { self.memory.sets.blend_slots(own, slot) } else { slot };
                self.memory.sets.work += 1;
            }
            slots.push(own);
        }
        let mut element = self.join_all(&slots).value.stored();
        if arrays.has(Bits::UNTRACKED) {
            element = self.memory.sets.join(element, Value::UNKNOWN);
        }
        if element.exists() {
            element.with(arrays.bits & Bits::FAILED)
        } else {
            Value::failed(expr)
        }
    }

    fn change_arrays(&mut self, arrays: Value, change: impl Fn(&mut Self, InstanceId, Aim)) {
        let instances = self.memory.instances_of(arrays, Types::ARRAY);
        let is_sure = instances.len() == 1 && !arrays.has(Bits::UNTRACKED);
        for array in instances {
            change(self, array, if is_sure { Aim::Sure } else { Aim::Unsure });
        }
        if arrays.has(Bits::UNTRACKED) {
            self.assign_anywhere(Place::Arrays);
        }
        if arrays.has(Bits::FAILED) {
            self.note_gap(Gap::Failed);
        }
    }

    /// Returns the length before.
    fn resize(&mut self, array: InstanceId, by: i32, aim: Aim) -> Span {
        let old = self.length_of(array);
        let new = old.plus(Span::of(by)).meet(Span::COUNT);
        let cell = self.memory.field(array, Key::Length);
        self.write_cell(
            cell,
            Value::spanning(Types::INT, if new.is_empty() { old } else { new }),
            None,
            aim,
        );
        old
    }

    fn store_element(&mut self, array: InstanceId, index: Span, value: Value, aim: Aim) {
        let key = element_key(index);
        let cell = self.memory.field(array, key);
        // That no element was there yet makes nothing about the elements vague.
        let held = self.memory.store[cell].slot.value;
        let is_first = !held.exists() && self.memory.can_narrow(cell);
        let aim = match key {
            _ if is_first => Aim::Sure,
            Key::Elsewhere => Aim::Unsure,
            _ => aim,
        };
        self.write_cell(cell, value, None, aim);
    }
}

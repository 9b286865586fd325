use brewin_hir::{Builtin, BuiltinDef, Fault};

use super::heap::ELEMENTS;
use super::values::{Bits, Ref, Slot, Value};
use super::{Operand, Solver};
use crate::solution::{Check, Marks};

impl Solver<'_> {
    pub(super) fn builtin_value(&mut self, expr: u32, builtin: &BuiltinDef) {
        let index = self.rules.builtins.iter().position(|known| known.name == builtin.name);
        let value = Value::of(Bits::FUNCTION, Ref::Builtin(index.unwrap_or(0) as u32));
        self.observe(expr, Slot::of(value), Marks::empty());
        self.push(value);
    }

    /// `is_only_target` says that the call can reach nothing else, so a wrong argument is sure to fail.
    pub(super) fn call_builtin(
        &mut self,
        def: &BuiltinDef,
        expr: u32,
        first: usize,
        is_only_target: bool,
    ) -> Value {
        let arguments = first..self.stack.len();
        let fault = if def.prints() { Fault::NotPrintable } else { Fault::WrongArgumentType };
        for (position, index) in arguments.clone().enumerate().filter(|_| is_only_target) {
            let Operand { value, expr, .. } = self.stack[index];
            self.expect(expr, Check::Use, value, def.accepts(position), fault);
        }
        let argument = |this: &Self, position: usize| {
            this.stack.get(first + position).map_or(Value::ANY, |operand| operand.value)
        };
        match def.action {
            Builtin::MakeArray => {
                let elements = arguments.fold(Value::default(), |all, index| {
                    self.sets.join(all, self.stack[index].value)
                });
                self.new_record_with(Bits::ARRAY, expr, ELEMENTS, elements)
            }
            Builtin::Get | Builtin::Pop => {
                let array = argument(self, 0);
                let mut element = Value::plain(array.bits & Bits::ANY);
                for record in self.records(array, Bits::ARRAY) {
                    let held = self.own_field(record, ELEMENTS).0.value;
                    element = self.sets.join(element, held);
                }
                let is_known = element.bits.has_value() && !self.is_lenient();
                // One element is not all that the array holds.
                element.without(Bits::ABSENT).with(if is_known { Bits::VAGUE } else { Bits::ANY })
            }
            Builtin::Set | Builtin::Push => {
                let value = argument(self, def.params.len() - 1);
                for record in self.records(argument(self, 0), Bits::ARRAY) {
                    if let Some(cell) = self.field_cell(record, ELEMENTS, true) {
                        self.write_cell(cell, value, None, false);
                    }
                }
                value
            }
            Builtin::Operator(op) if is_only_target => {
                self.operate(expr, op, argument(self, 0), argument(self, 1))
            }
            Builtin::Operator(op) => {
                let any = brewin_hir::Types::all();
                Value::plain(Bits::of(self.rules.binary_result(op, any, any)) | Bits::VAGUE)
            }
            _ => Value::plain(Bits::of(def.result)),
        }
    }
}

use brewin_hir::{BinaryOp, Equality, Fault, Types, UnaryOp};

use super::values::{Bits, Cell, Value};
use super::{Operand, Solver};
use crate::facts::Test;
use crate::solution::{Check, Note};

/// Whether a value may count as true, and as false. A number is usually left undecided, so that the
/// branch which this program happens not to take is checked too.
fn truths(bits: Bits, decides_numbers: bool) -> (bool, bool) {
    let bits = if decides_numbers { bits } else { bits.any_number() };
    let always_true = Bits::STR | Bits::FUNCTION | Bits::OBJECT | Bits::ARRAY | Bits::CLASS;
    (
        bits.intersects(Bits::TRUE | Bits::NONZERO | Bits::ANY | always_true),
        bits.intersects(Bits::FALSE | Bits::ZERO | Bits::ANY | Bits::NIL),
    )
}

fn possible_types(value: Value) -> Types {
    if value.is_any() { Types::all() } else { value.bits.types() }
}

impl Solver<'_> {
    /// A test of a variable may be what guards a division by it, so its zero is forgotten.
    fn forget_zero(&mut self, operand: Operand) {
        if operand.value.bits.contains(Bits::ZERO) {
            self.refine(operand.cells, |value| value.with(value.bits.any_number()));
        }
    }

    /// Takes a condition, and says whether it may hold and whether it may not.
    pub(super) fn test(&mut self, expr: u32, test: Test) -> (bool, bool) {
        let operand = self.pop();
        let (check, fault) = match test {
            Test::Operand => (Check::Own, Fault::WrongOperandType),
            _ => (Check::Use, Fault::WrongConditionType),
        };
        if !self.expect(expr, check, operand.value, self.rules.conditions, fault) {
            return (true, true);
        }
        self.forget_zero(operand);
        truths(operand.value.bits, matches!(test, Test::Literal | Test::Operand))
    }

    pub(super) fn last_operand(&mut self, expr: u32) {
        let value = self.pop().value;
        let is_fine =
            self.expect(expr, Check::Use, value, self.rules.conditions, Fault::WrongOperandType);
        let (may_hold, may_fail) = if is_fine { truths(value.bits, false) } else { (true, true) };
        self.push(Value::plain(Bits::truth(self.rules, may_hold, may_fail)));
    }

    pub(super) fn unary(&mut self, expr: u32, op: UnaryOp) {
        let operand = self.pop();
        let wanted = self.rules.unary_operands(op);
        let is_fine = self.expect(expr, Check::Own, operand.value, wanted, Fault::WrongOperandType);
        let bits = match op {
            UnaryOp::Not => {
                self.forget_zero(operand);
                let (may_hold, may_fail) =
                    if is_fine { truths(operand.value.bits, false) } else { (true, true) };
                Bits::truth(self.rules, may_fail, may_hold)
            }
            UnaryOp::Negate => Bits::of(wanted),
        };
        self.observe_types(expr, bits);
        self.push(Value::plain(bits));
    }

    pub(super) fn binary(&mut self, expr: u32, op: BinaryOp) {
        let (right, left) = (self.pop(), self.pop());
        if let Some(Cell::Instance(cell)) = left.cells.only()
            && self.store.cell(cell).assigned_at > left.read_at
        {
            self.note(expr, Note::LeftOperandChanges);
        }
        if !op.is_arithmetic() {
            self.forget_zero(left);
            self.forget_zero(right);
            self.path.compared = if left.cells.is_empty() { right.cells } else { left.cells };
        }
        let result = self.operate(expr, op, left.value, right.value);
        self.observe_types(expr, result.bits);
        self.push(result);
    }

    pub(super) fn operate(&mut self, expr: u32, op: BinaryOp, left: Value, right: Value) -> Value {
        let (a, b) = (possible_types(left), possible_types(right));
        let result = self.rules.binary_result(op, a, b);
        let vagueness = (left.bits | right.bits) & Bits::VAGUE;
        if result.is_empty() {
            self.fail(expr, Check::Own, Fault::WrongOperandType, [left.bits, right.bits], true);
            return if op.is_arithmetic() {
                Value::ANY
            } else {
                Value::plain(Bits::of(self.rules.truth))
            };
        }
        if matches!(op, BinaryOp::Divide | BinaryOp::Remainder)
            && truths(right.bits, true) == (false, true)
        {
            self.fail(expr, Check::Own, Fault::DivisionByZero, [Bits::empty(); 2], true);
            return Value::plain(Bits::of(result));
        }
        self.pass(expr, Check::Own);
        let is_unknown = left.is_any() || right.is_any();
        if !is_unknown && (a.bits().count_ones() > 1 || b.bits().count_ones() > 1) {
            self.check_alternatives(expr, op, [a, b], vagueness);
        } else if a | b == Types::INT | Types::BOOL && op.is_arithmetic() {
            self.note(expr, Note::BoolInArithmetic);
        }
        if op.is_arithmetic() {
            let is_guess = is_unknown && result.bits().count_ones() > 1;
            return if is_guess { Value::ANY } else { Value::plain(Bits::of(result) | vagueness) };
        }
        let (may_hold, may_fail) = self.outcomes(op, left, right);
        Value::plain(Bits::truth(self.rules, may_hold, may_fail))
    }

    /// Reports the types of one operand that go with no type of the other.
    fn check_alternatives(&mut self, expr: u32, op: BinaryOp, [a, b]: [Types; 2], vagueness: Bits) {
        let fails = |a, b| self.rules.binary_result(op, a, b).is_empty();
        let bad_left: Types = a.iter().filter(|&single| fails(single, b)).collect();
        let bad_right: Types = b.iter().filter(|&single| fails(a, single)).collect();
        let culprits = match (bad_left, bad_right) {
            (bad, _) if !bad.is_empty() => [bad, b],
            (_, bad) if !bad.is_empty() => [a, bad],
            _ => return,
        };
        self.fail(
            expr,
            Check::Own,
            Fault::WrongOperandType,
            culprits.map(|types| Bits::of(types) | vagueness),
            false,
        );
    }

    fn outcomes(&self, op: BinaryOp, left: Value, right: Value) -> (bool, bool) {
        let ((a_true, a_false), (b_true, b_false)) =
            (truths(left.bits, false), truths(right.bits, false));
        let (a, b) = (possible_types(left), possible_types(right));
        let comparable = |types: Types| {
            let alike = match self.rules.equality {
                Equality::IntsAsBools => Types::INT | Types::BOOL,
                Equality::Numeric => Types::INT | Types::BOOL | Types::FLOAT,
                Equality::Strict | Equality::IntsOnly => Types::empty(),
            };
            if types.intersects(alike) { types | alike } else { types }
        };
        let (may_be_equal, may_differ) = match a | b {
            Types::BOOL => (
                (a_true && b_true) || (a_false && b_false),
                (a_true && b_false) || (a_false && b_true),
            ),
            both => (comparable(a).intersects(b), both != Types::NIL),
        };
        match op {
            BinaryOp::And => (a_true && b_true, a_false || b_false),
            BinaryOp::Or => (a_true || b_true, a_false && b_false),
            BinaryOp::Equal => (may_be_equal, may_differ),
            BinaryOp::NotEqual => (may_differ, may_be_equal),
            _ => (true, true),
        }
    }
}

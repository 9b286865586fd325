//! Constants and operators.

use brewin_hir::{BinaryOp, Fault, Types, UnaryOp};

use super::checks::Problem;
use crate::facts::Constant;
use crate::solution::{Check, ExprKey, Note};
use crate::solve::Solver;
use crate::solve::blur::Gap;
use crate::solve::span::{Span, negated};
use crate::solve::stack::Operand;
use crate::solve::values::{Bits, NUMBERS, REFERENCES, Ref, Truth, Value};

/// What a result takes over from its operands.
const INHERITED: Bits = Bits::INPUT.union(Bits::STORED).union(Bits::LOOSE).union(Bits::RELATES);

impl Solver<'_> {
    pub(in crate::solve) fn push_constant(&mut self, expr: ExprKey, constant: Constant) {
        let value = self.value_of(constant);
        self.stack.push(value.from(expr));
    }

    pub(super) fn value_of(&mut self, constant: Constant) -> Value {
        match constant {
            Constant::Nothing => Value::any_of(Types::VOID),
            Constant::Nil => Value::any_of(Types::NIL),
            Constant::Void => Value::any_of(Types::NIL).with(Bits::VOID),
            Constant::Bool(holds) => Value::boolean(Truth::surely(holds)),
            Constant::Number(types, low, high) => Value::spanning(types, Span { low, high }),
            Constant::Str(None) => Value::any_of(Types::STR),
            Constant::Str(Some(word)) => {
                let word = &self.item.facts.strings[word.index()];
                Value::spanning(Types::STR, Span::of(self.log.number_of(word)))
            }
        }
    }

    pub(in crate::solve) fn push_broken(&mut self, expr: ExprKey) {
        self.note_gap(Gap::Failed);
        self.stack.push(Value::failed(expr));
    }

    /// Checks a value that is used as true or false.
    pub(super) fn truth_of(
        &mut self,
        expr: ExprKey,
        check: Check,
        operand: Operand,
        fault: Fault,
    ) -> Truth {
        let conditions = self.program.rules.conditions;
        match self.expect(expr, check, operand, conditions, fault) {
            true if conditions.contains(operand.value.types()) => operand.value.truth(),
            _ => Truth::EITHER,
        }
    }

    fn test_result(&self, expr: ExprKey, truth: Truth, operands: Bits) -> Value {
        let kept = operands & INHERITED;
        Value::of_truth(self.program.rules, truth).with(kept).from(expr)
    }

    pub(in crate::solve) fn last_operand(&mut self, expr: ExprKey) {
        let operand = self.stack.pop();
        let truth = self.truth_of(expr, Check::Use, operand, Fault::WrongOperandType);
        self.stack.push(self.test_result(expr, truth, operand.value.bits));
    }

    pub(in crate::solve) fn unary(&mut self, expr: ExprKey, op: UnaryOp) {
        let (operand, rules) = (self.stack.pop(), self.program.rules);
        let (value, wanted) = (operand.value, rules.unary_operands(op));
        let result = if op == UnaryOp::Not {
            let truth = self.truth_of(expr, Check::Own, operand, Fault::WrongOperandType);
            self.test_result(expr, truth.negated(), value.bits)
        } else if self.expect(expr, Check::Own, operand, wanted, Fault::WrongOperandType) {
            let is_float = wanted.contains(Types::FLOAT);
            let span =
                Span::ZERO.apply(BinaryOp::Subtract, value.numbers(), rules.numbers, is_float);
            Value::spanning(wanted, span).with(value.bits & INHERITED).from(expr)
        } else {
            self.failed_with(expr, value)
        };
        self.push_result(expr, result);
    }

    /// The result of an operation on `value` that cannot pass.
    pub(super) fn failed_with(&self, expr: ExprKey, value: Value) -> Value {
        match value.has(Bits::FAILED) {
            true => Value { origins: value.origins, ..Value::marked(Bits::FAILED) },
            false => Value::failed(expr),
        }
    }

    pub(in crate::solve) fn binary(&mut self, expr: ExprKey, op: BinaryOp) {
        if self.raises_for_zero(expr, op) {
            return;
        }
        let (right, left) = (self.stack.pop(), self.stack.pop());
        if left.cells.only().is_some_and(|cell| self.memory.store[cell].assigned > left.read_at) {
            self.note(expr, Note::LeftOperandChanges);
        }
        let result = self.operate(expr, op, left, right);
        self.push_result(expr, result);
    }

    pub(super) fn operate(
        &mut self,
        expr: ExprKey,
        op: BinaryOp,
        left: Operand,
        right: Operand,
    ) -> Value {
        let (a, b, rules) = (left.value, right.value, self.program.rules);
        let types = rules.binary_result(op, a.real_types(), b.real_types());
        self.excuse(expr, a);
        self.excuse(expr, b);
        let is_wrong = self.check_operands(expr, op, left, right);
        let relates = (a.bits & b.bits).contains(Bits::INPUT) && !op.is_logical();
        let bits = a.bits | b.bits | if relates { Bits::RELATES } else { Bits::empty() };
        if !op.is_arithmetic() {
            if !types.is_empty() {
                self.pass(expr, Check::Own);
            }
            let truth = if is_wrong { Truth::EITHER } else { self.outcomes(op, a, b) };
            // `is_open && choice == 1` asks about more than input.
            let is_mixed = op.is_logical() && !(a.bits & b.bits).contains(Bits::INPUT);
            return self.test_result(expr, truth, if is_mixed { bits - Bits::INPUT } else { bits });
        }
        let failed = self.failed_with(expr, if a.has(Bits::FAILED) { a } else { b });
        if matches!(op, BinaryOp::Divide | BinaryOp::Remainder)
            && b.numbers() == Span::ZERO
            && !(is_wrong && types.is_empty())
        {
            self.fail(expr, Check::Own, Problem::of(Fault::DivisionByZero, b, b.types()), true);
            return failed;
        }
        if types.is_empty() {
            return failed;
        }
        self.pass(expr, Check::Own);
        if a.types() | b.types() == Types::INT | Types::BOOL
            && a.types().bits().count_ones() == 1
            && b.types().bits().count_ones() == 1
            && !a.is_open()
            && !b.is_open()
        {
            self.note(expr, Note::BoolInArithmetic);
        }
        let mut result = Value::any_of(types).with(bits & INHERITED).from(expr);
        if types.bits().count_ones() > 1 {
            let is_guess = (a.bits | b.bits).contains(Bits::UNKNOWN);
            result = if is_guess {
                Value::UNKNOWN
            } else {
                result.with((a.bits | b.bits) & Bits::VAGUE)
            };
        }
        if NUMBERS.contains(types) {
            result.span =
                a.numbers().apply(op, b.numbers(), rules.numbers, types.contains(Types::FLOAT));
        }
        if (a.bits | b.bits).contains(Bits::FAILED) {
            self.memory.sets.join(result, failed)
        } else {
            result
        }
    }

    /// Reports the types of one operand that go with no type of the other, and says if any do.
    fn check_operands(
        &mut self,
        expr: ExprKey,
        op: BinaryOp,
        left: Operand,
        right: Operand,
    ) -> bool {
        let (a, b, rules) = (left.value, right.value, self.program.rules);
        let fails = |a, b| rules.binary_result(op, a, b).is_empty();
        let is_open = |value: Value| value.has(Bits::UNKNOWN) || value.has_failed();
        let [all_left, all_right] =
            [a, b].map(|value| if is_open(value) { Types::all() } else { value.types() });
        let is_total = fails(all_left, all_right);
        let is_single = |value: Value| value.types().bits().count_ones() <= 1;
        if !is_total && (is_open(a) || is_open(b) || (is_single(a) && is_single(b))) {
            return false;
        }
        let bad_left: Types = a.types().iter().filter(|&own| fails(own, b.types())).collect();
        let bad_right: Types = b.types().iter().filter(|&own| fails(a.types(), own)).collect();
        let (culprits, blamed) = if is_total {
            let is_hopeless = [fails(all_left, Types::all()), fails(Types::all(), all_right)];
            (
                [a.types(), b.types()],
                if is_hopeless == [false; 2] { [true; 2] } else { is_hopeless },
            )
        } else if !bad_left.is_empty() {
            self.rule_out(left, bad_left);
            ([bad_left, b.types() - bad_right], [true, false])
        } else if !bad_right.is_empty() {
            self.rule_out(right, bad_right);
            ([a.types(), bad_right], [false, true])
        } else {
            return false;
        };
        let operands = [(a, culprits[0]), (b, culprits[1])];
        let problem =
            Problem { fault: Fault::WrongOperandType, operands, blamed, numbers: [None; 2] };
        self.fail(expr, Check::Own, problem, is_total);
        is_total
    }

    fn outcomes(&self, op: BinaryOp, a: Value, b: Value) -> Truth {
        let is_float = (a.types() | b.types()).contains(Types::FLOAT);
        let may_be = |op| !a.numbers().satisfying(op, b.numbers(), is_float).is_empty();
        match op {
            BinaryOp::And | BinaryOp::Or => {
                let flip = |truth: Truth| if op == BinaryOp::Or { truth.negated() } else { truth };
                let (a, b) = (flip(a.truth()), flip(b.truth()));
                flip(Truth {
                    may_hold: a.may_hold && b.may_hold,
                    may_fail: a.may_fail || b.may_fail,
                })
            }
            _ if a.is_open() || b.is_open() => Truth::EITHER,
            BinaryOp::Equal => self.equality(a, b),
            BinaryOp::NotEqual => self.equality(a, b).negated(),
            // The numbers that words get say nothing about their order.
            _ if (a.types() & b.types()).contains(Types::STR) => Truth::EITHER,
            _ => Truth { may_hold: may_be(op), may_fail: may_be(negated(op)) },
        }
    }

    fn equality(&self, a: Value, b: Value) -> Truth {
        let (both, either) = (a.types() & b.types(), a.types() | b.types());
        let mixes = |a: Value, b: Value| {
            a.types().contains(Types::BOOL)
                && self.comparable(Types::BOOL).intersects(b.types() & NUMBERS)
        };
        let has_spans = both.contains(Types::STR)
            || (a.types().intersects(NUMBERS) && b.types().intersects(NUMBERS));
        let truths = Bits::TRUE | Bits::FALSE;
        let may_hold = both.intersects(Types::NIL | Types::VOID)
            || (has_spans && !a.span.meet(b.span).is_empty())
            || (a.bits & b.bits).intersects(truths)
            || mixes(a, b)
            || mixes(b, a)
            || (both.intersects(REFERENCES) && self.may_be_identical(a, b));
        let is_same = match either {
            Types::NIL | Types::VOID => true,
            Types::BOOL => !(a.bits | b.bits).contains(truths),
            _ if either == Types::STR || NUMBERS.contains(either) => {
                a.span == b.span && a.span.only().is_some()
            }
            _ => self.unique_instance(a).is_some_and(|own| Some(own) == self.unique_instance(b)),
        };
        Truth { may_hold: may_hold || is_same, may_fail: !is_same }
    }

    fn may_be_identical(&self, a: Value, b: Value) -> bool {
        let sets = &self.memory.sets;
        let has_twin = |target: Ref| target.instance().is_some_and(|id| self.memory[id].has_twin());
        (a.bits | b.bits).contains(Bits::UNTRACKED)
            || sets
                .elements(a.refs)
                .into_iter()
                .any(|own| has_twin(own) || sets.contains(b.refs, own))
            || sets.elements(b.refs).into_iter().any(has_twin)
    }
}

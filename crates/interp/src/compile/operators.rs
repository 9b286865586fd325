use brewin_hir::{BinaryOp, Expr, ExprId, Fault, Literal, Numbers, Rules, Types, UnaryOp, Yield};

use super::Emitter;
use crate::code::{Op, Register};
use crate::value::Value;

/// The truth of a left operand after which `op` does not evaluate its right one, if there is one.
pub(crate) fn deciding_truth(rules: &Rules, op: BinaryOp) -> Option<bool> {
    (op.is_logical() && rules.short_circuits).then_some(op == BinaryOp::Or)
}

impl Emitter<'_, '_> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: ExprId, dst: Register, id: ExprId) {
        let src = self.operand(operand);
        self.emit(Op::Unary { op, dst, src }, id);
    }

    /// The right operand as a number that the instruction for `op` can hold.
    pub(super) fn immediate(&self, op: BinaryOp, right: ExprId) -> Option<i32> {
        let Expr::Literal(Literal::Int(number)) = self.body[right] else { return None };
        let fits = match op {
            BinaryOp::Divide => number > 0 && self.rules.numbers != Numbers::Python,
            BinaryOp::Remainder => number.count_ones() == 1,
            BinaryOp::And | BinaryOp::Or => false,
            _ => true,
        };
        i32::try_from(number).ok().filter(|_| fits)
    }

    /// An operand that keeps its value while `later` is evaluated.
    pub(super) fn left_operand(&mut self, left: ExprId, later: ExprId) -> Register {
        let nests_assignments = self.rules.yields.intersects(Yield::ASSIGNMENT | Yield::BLOCK);
        let may_change = nests_assignments
            && matches!(self.body[left], Expr::Var(_))
            && self.body.any_within(later, &|expr| matches!(expr, Expr::Assign { .. }));
        if may_change { self.in_temporary(left) } else { self.operand(left) }
    }

    pub(super) fn binary(
        &mut self,
        op: BinaryOp,
        left: ExprId,
        right: ExprId,
        dst: Register,
        id: ExprId,
    ) {
        if deciding_truth(self.rules, op).is_some() {
            return self.truth_value(dst, id);
        }
        let divides = matches!(op, BinaryOp::Divide | BinaryOp::Remainder);
        let is_safe = matches!(self.body[right], Expr::Literal(Literal::Int(1..)));
        let divisor = (self.rules.divisor_first && divides && !is_safe).then(|| {
            let b = self.operand(right);
            self.fail_if_zero(b, id);
            b
        });
        let a = self.left_operand(left, right);
        let instruction = match (op, self.immediate(op, right)) {
            (BinaryOp::Add, Some(number)) => Op::AddInt { dst, a, number },
            (BinaryOp::Subtract, Some(number)) => Op::SubtractInt { dst, a, number },
            (BinaryOp::Multiply, Some(number)) => Op::MultiplyInt { dst, a, number },
            (BinaryOp::Divide, Some(number)) if number.count_ones() == 1 => {
                Op::HighBits { dst, a, bits: number.ilog2() }
            }
            (BinaryOp::Divide, Some(number)) => Op::DivideInt { dst, a, number },
            (BinaryOp::Remainder, Some(number)) => Op::LowBits { dst, a, bits: number.ilog2() },
            _ => {
                let b = divisor.unwrap_or_else(|| self.operand(right));
                match op {
                    BinaryOp::Add => Op::Add { dst, a, b },
                    BinaryOp::Subtract => Op::Subtract { dst, a, b },
                    BinaryOp::Multiply => Op::Multiply { dst, a, b },
                    BinaryOp::Divide if self.rules.numbers != Numbers::Python => {
                        Op::Divide { dst, a, b }
                    }
                    BinaryOp::Remainder => Op::Remainder { dst, a, b },
                    _ => Op::Binary { op, dst, a, b },
                }
            }
        };
        self.emit(instruction, id);
    }

    fn fail_if_zero(&mut self, src: Register, id: ExprId) {
        let fine = self.emit(Op::Test { when: true, src, to: 0 }, id);
        self.emit(Op::Fail(Fault::DivisionByZero), id);
        self.patch([fine]);
    }

    fn truth_value(&mut self, dst: Register, id: ExprId) {
        let is_int = self.rules.truth == Types::INT;
        let truth =
            |holds: bool| if is_int { Value::Int(holds.into()) } else { Value::bool(holds) };
        let fails = self.jump_if(id, false);
        self.load(truth(true), dst, id);
        let end = self.emit(Op::Jump { to: 0 }, id);
        self.patch(fails);
        self.load(truth(false), dst, id);
        self.patch([end]);
    }
}

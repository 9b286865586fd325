//! The checks that the lowering has left to the run.

use brewin_hir::{Certainty, Check, Expr, ExprId, Fault, Fit, Type, Types};

use super::Emitter;
use crate::code::{Op, Register};

impl Emitter<'_, '_> {
    pub(super) fn checked(&mut self, value: ExprId, check: &Check, dst: Register, id: ExprId) {
        if let Check::MissingField(_) = check {
            return self.value(value, dst);
        }
        // `dst` may be the variable that must not take the value.
        let src = self.operand(value);
        match check {
            Check::Fails(failure) => _ = self.emit(Op::Fail(failure.fault), id),
            Check::ToBool => _ = self.emit(Op::ToBool { dst, src }, id),
            Check::Fits(fit) => self.check_type(src, (**fit).clone(), id),
            Check::IsVariable(variable) => self.check_bound(*variable),
            Check::MissingField(_) => {}
        }
        if matches!(check, Check::Fits(_) | Check::IsVariable(_)) {
            self.emit(Op::Move { dst, src }, id);
        }
    }

    pub(super) fn check_type(&mut self, src: Register, fit: Fit, at: ExprId) {
        let passes = match fit.wanted {
            Type::Interface(_) => Types::NIL,
            ref wanted => wanted.holds(),
        };
        self.emit(Op::CheckType { src, passes, fit: self.out.fits.len() as u32 }, at);
        self.out.fits.push(fit);
    }

    /// Fails unless the name `id` is a variable.
    pub(super) fn check_bound(&mut self, id: ExprId) {
        if matches!(self.body[id], Expr::Var(var) if var.certainty == Certainty::Unknown) {
            let found = self.jump_if_any_bound(id);
            self.emit(Op::Fail(Fault::UndefinedVariable), id);
            self.patch(found);
        }
    }
}

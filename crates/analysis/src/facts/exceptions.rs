//! The steps for `try`, and for delayed values.

use brewin_hir::{Expr, ExprId, Handler};

use super::build::Builder;
use super::{Constant, Step};

impl Builder<'_> {
    pub(super) fn guarded(&mut self, body: ExprId, handlers: &[Handler]) {
        let start = self.push(Step::Pop);
        self.expr(body, false);
        let body_end = self.push(Step::TryEnd);
        for handler in handlers {
            let word = match &self.body[handler.exception] {
                Expr::Literal(literal) => self.constant(literal),
                _ => Constant::Str(None),
            };
            let catch = self.push(Step::Pop);
            self.expr(handler.body, false);
            self.steps[catch.index()] = Step::Catch { word, end_at: self.push(Step::CatchEnd) };
        }
        let end_at = self.push(Step::TryMerge);
        self.steps[start.index()] = Step::TryStart { body_end, end_at };
    }

    /// The value is followed where it is made; `solve/steps/laziness.rs` says why that is right.
    pub(super) fn delayed(&mut self, id: ExprId, value: ExprId) -> Step {
        let start = self.push(Step::Pop);
        self.expr(value, true);
        self.steps[start.index()] = Step::DelayStart { expr: id, end_at: self.here() };
        Step::DelayEnd
    }
}

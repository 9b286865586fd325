//! `try` and its handlers.

use brewin_hir::{Expr, ExprId, Handler, Literal};

use super::Emitter;
use crate::code::{Guard, Op};

impl Emitter<'_, '_> {
    pub(super) fn guarded(&mut self, body: ExprId, handlers: &[Handler], id: ExprId) {
        // An exception passes the ends of the blocks that would have unbound their names.
        let mark = self.code.purpose.is_open().then(|| self.temporary());
        if let Some(dst) = mark {
            self.emit(Op::Mark { dst }, id);
        }
        let start = self.here();
        self.effect(body, None);
        let mut guard = Guard { guarded: start..self.here(), handlers: Vec::new() };
        let mut ends = Vec::new();
        for handler in handlers {
            let Expr::Literal(Literal::Str(exception)) = &self.body[handler.exception] else {
                continue;
            };
            ends.push(self.emit(Op::Jump { to: 0 }, id));
            guard.handlers.push((exception.clone(), self.here()));
            if let Some(mark) = mark {
                self.emit(Op::Unbind { mark }, handler.exception);
            }
            self.effect(handler.body, None);
        }
        self.patch(ends);
        self.compiled(self.function).guards.push(guard);
    }
}

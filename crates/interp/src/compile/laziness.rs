//! Making and forcing thunks.

use brewin_hir::{BinaryOp, Certainty, Expr, ExprId, FunctionId, Literal, Types, UnaryOp};

use super::Emitter;
use super::storage::Storage;
use crate::Purpose;
use crate::code::{Op, Register};

impl Emitter<'_, '_> {
    /// Does nothing in a language that delays nothing, where `dst` must be `src`.
    pub(super) fn force(&mut self, dst: Register, src: Register, at: ExprId) {
        if self.rules.is_lazy {
            let spare = self.scoped(Self::temporary);
            self.emit(Op::Force { dst, src, spare }, at);
        }
    }

    pub(super) fn thunk_body(&mut self, value: ExprId) {
        self.mark_statement(value);
        let src = self.operand(value);
        self.emit(Op::Settle { src }, value);
    }

    pub(super) fn delay(&mut self, value: ExprId, thunk: FunctionId, dst: Register, id: ExprId) {
        match self.body[value] {
            // Forcing a thunk of a lone variable would only force what that holds now.
            Expr::Var(var) if var.certainty != Certainty::Unknown => {
                self.peek(self.name(var.id), dst, id);
                return self.observe(dst, value);
            }
            Expr::Literal(_) => return self.value(value, dst),
            _ => {}
        }
        let computed = self.compute_if_ready(value, dst);
        let function = self.code.links.function_id(self.item, thunk);
        self.note_captures(function);
        self.emit(Op::NewThunk { dst, function }, id);
        self.patch(computed);
    }

    /// Computes the value at once if no program could tell: it is arithmetic that cannot fail, on
    /// small integers that need no forcing. Returns the jump that follows a success.
    fn compute_if_ready(&mut self, value: ExprId, dst: Register) -> Option<usize> {
        let mut variables = Vec::new();
        if self.code.purpose != Purpose::Run || self.harmless_type(value, &mut variables).is_none()
        {
            return None;
        }
        let mut misses = Vec::new();
        for &(variable, src) in &variables {
            let dst = self.temporary();
            misses.push(self.emit(Op::ReadyInt { dst, src, to: 0 }, variable));
            self.loaded.insert(variable, dst);
        }
        self.value(value, dst);
        variables.iter().for_each(|(variable, _)| _ = self.loaded.remove(variable));
        let end = self.emit(Op::Jump { to: 0 }, value);
        self.patch(misses);
        Some(end)
    }

    /// The type of an expression that cannot fail if all its `variables` hold integers.
    fn harmless_type(&self, id: ExprId, variables: &mut Vec<(ExprId, Register)>) -> Option<Types> {
        let (operands, wanted, result) = match self.body[id] {
            Expr::Literal(Literal::Int(_)) => return Some(Types::INT),
            Expr::Var(var) if var.certainty != Certainty::Unknown => {
                let Storage::Register(src) = self.plan.storage(self.name(var.id)) else {
                    return None;
                };
                variables.push((id, src));
                return Some(Types::INT);
            }
            Expr::Unary { op: UnaryOp::Negate, operand } => (vec![operand], Types::INT, Types::INT),
            Expr::Unary { op: UnaryOp::Not, operand } => (vec![operand], Types::BOOL, Types::BOOL),
            Expr::Binary { op, left, right } => match op {
                BinaryOp::Divide | BinaryOp::Remainder
                    if !matches!(self.body[right], Expr::Literal(Literal::Int(1..))) =>
                {
                    return None;
                }
                _ if op.is_arithmetic() => (vec![left, right], Types::INT, Types::INT),
                _ if op.is_logical() => (vec![left, right], Types::BOOL, Types::BOOL),
                _ => (vec![left, right], Types::INT, Types::BOOL),
            },
            _ => return None,
        };
        let fits = |operand| self.harmless_type(operand, variables) == Some(wanted);
        operands.into_iter().all(fits).then_some(result)
    }
}

//! The `Try…` instructions, each with the fallback that it skips when it succeeds.

use brewin_hir::{ExprId, NameId};

use super::Emitter;
use crate::code::{Op, Register, fallback};

impl Emitter<'_, '_> {
    fn shortcut<const SKIPPED: usize>(
        &mut self,
        attempt: (Op, ExprId),
        fallback: [(Op, ExprId); SKIPPED],
    ) {
        for (op, at) in [attempt].into_iter().chain(fallback) {
            self.emit(op, at);
        }
    }

    /// Reads `variable.name`. Each name comes with the expression that is blamed if it fails.
    pub(super) fn variable_field(
        &mut self,
        (variable, variable_at): (NameId, ExprId),
        (name, at): (NameId, ExprId),
        dst: Register,
        is_callee: bool,
    ) {
        let object = self.temporary();
        self.shortcut::<{ fallback::VAR_FIELD }>(
            (Op::TryVarField { dst, variable, name }, at),
            [
                (Op::GetVar { dst: object, name: variable, is_callee: false }, variable_at),
                (Op::GetField { dst, object, name, is_callee }, at),
            ],
        );
    }

    /// Calls the built-in that reads an element, or with a third argument the one that writes it.
    pub(super) fn element_access(
        &mut self,
        builtin: u8,
        arguments: &[ExprId],
        dst: Register,
        at: ExprId,
    ) {
        let operands: Vec<Register> =
            arguments.iter().map(|&argument| self.left_operand(argument, at)).collect();
        let (array, index) = (operands[0], operands[1]);
        let call = Op::CallBuiltin {
            dst,
            builtin,
            arguments: self.next_register,
            count: operands.len() as u32,
        };
        let mut pass = |src| (Op::Move { dst: self.temporary(), src }, at);
        if let Some(&src) = operands.get(2) {
            let general = [pass(array), pass(index), pass(src), (call, at)];
            self.shortcut::<{ fallback::SET_ELEMENT }>(
                (Op::TrySetElement { array, index, src }, at),
                general,
            );
            self.emit(Op::Move { dst, src }, at);
        } else {
            let general = [pass(array), pass(index), (call, at)];
            self.shortcut::<{ fallback::GET_ELEMENT }>(
                (Op::TryGetElement { dst, array, index }, at),
                general,
            );
        }
    }
}

//! The results of calls that a half-finished expression has yet to use.

use brewin_base::TextRange;
use brewin_hir::{Expr, ExprId};

use super::Watch;
use crate::code::{Op, Place};
use crate::machine::inspect::ValueRef;
use crate::value::Value;

/// A result that went to the frame at `index`.
pub(super) struct Interim {
    index: usize,
    call: Place,
    /// The operation, the list or the call that will use it.
    user: ExprId,
    /// Where it is on the stack.
    position: usize,
    value: Value,
}

impl Watch {
    /// Where the result goes, if `op` ends a call that is an operand.
    pub(super) fn coming_result(&self, op: Op) -> Option<Interim> {
        let (Op::Return { .. } | Op::ReturnCopy { .. } | Op::Settle { .. }) = op else {
            return None;
        };
        let [.., caller, frame] = self.machine.frames[..] else { return None };
        let index = self.machine.frames.len() - 2;
        let call = self.place_of(index);
        let body = self.machine.code.body(call.item);
        let user = self.ancestors(call).find(|&it| !matches!(body[it], Expr::Checked { .. }))?;
        let is_operand = matches!(body[call.expr], Expr::Call { .. })
            && matches!(body[user], Expr::Binary { .. } | Expr::Call { .. } | Expr::List(_));
        let position = (caller.base + frame.dst) as usize;
        is_operand.then_some(Interim { index, call, user, position, value: Value::Unbound })
    }

    pub(super) fn note_result(&mut self, result: Interim) {
        if self.machine.frames.len() == result.index + 1 {
            let is_over =
                |it: &mut Interim| (it.index, it.position) >= (result.index, result.position);
            while self.interim.pop_if(is_over).is_some() {}
            self.interim.push(Interim { value: self.machine.stack[result.position], ..result });
        }
    }

    /// A result that has left its register may be collected, so it goes too.
    pub(super) fn forget_used_results(&mut self) {
        let mut interim = std::mem::take(&mut self.interim);
        let depth = self.machine.frames.len();
        // Those of the outer calls were checked when the calls above them began.
        let recent = interim.partition_point(|it| it.index + 2 < depth);
        let mut newest = interim.split_off(recent);
        newest.retain(|it| {
            it.index < depth && self.machine.stack[it.position] == it.value && {
                let place = self.place_of(it.index);
                place.item == it.call.item
                    && self.machine.code.range(place).start()
                        >= self.machine.code.range(it.call).end()
                    && self.ancestors(place).any(|expr| expr == it.user)
            }
        });
        interim.append(&mut newest);
        self.interim = interim;
    }

    /// Each call whose result the frame at `index` holds, with that result.
    pub(super) fn results_of(&self, index: usize) -> Vec<(TextRange, ValueRef)> {
        let own = self.interim[self.interim.partition_point(|it| it.index < index)..].iter();
        let shown = |it: &Interim| {
            (self.machine.code.range(it.call), ValueRef(self.machine.heap.known(it.value)))
        };
        own.take_while(|it| it.index == index).map(shown).collect()
    }
}

//! Delayed values.
//!
//! A thunk sees a snapshot of its variables, and the lazy dialect has nothing that a call could
//! change. So a thunk has the same value wherever it is forced, and the solver follows it where it
//! is made. Only what it does to the run waits: its exceptions travel with the value, and its
//! failures count only if [`Pendings`](crate::solve::pending::Pendings) shows that it is forced.

use crate::facts::StepId;
use crate::sets::Set;
use crate::solution::{ExprKey, Marks, Note};
use crate::solve::Solver;
use crate::solve::credibility::Guard;
use crate::solve::pending::{Doubt, Exception, Pending, PendingId};
use crate::solve::values::{Bits, Ref, Slot, Value};

impl Solver<'_> {
    pub(in crate::solve) fn start_thunk(&mut self, expr: ExprKey, end_at: StepId) {
        let thunk = self.pendings.id(Pending::Thunk(expr, self.stack.frame().context));
        self.observe(expr, Slot::default(), Marks::empty());
        self.pendings.note_made(self.path.course.thunk, expr, self.path.reach());
        self.open_junction(end_at);
        self.path.enter_thunk(thunk);
    }

    /// The path goes on as it was before, whatever became of it inside.
    pub(in crate::solve) fn end_thunk(&mut self) {
        let value = self.end_arm();
        self.next_path(value);
        let own = self.path.course.thunk.map(|thunk| Set::of(Ref::Pending(thunk)));
        let value = self.path.close(true, self.memory.store.now()).meeting.result;
        let value = if value.exists() { value } else { Value::marked(Bits::RAISES) };
        let refs = self.memory.sets.union(value.refs, own.unwrap_or_default());
        self.stack.push(Value { refs, ..value });
    }

    pub(super) fn demand(&mut self, thunk: PendingId, by: ExprKey) {
        let is_sure = self.stack.depth() > 0 && self.any_guard() == Guard::None;
        self.pendings.demand((self.path.course.thunk, thunk), by, self.path.reach(), is_sure);
    }

    /// Records that the value's thunks are forced, and returns what that may raise.
    pub(super) fn demand_all(&mut self, value: &mut Value, by: ExprKey) -> Vec<Exception> {
        let mut exceptions = Vec::new();
        for pending in self.take_pending(value, Some) {
            match pending {
                Pending::Raises(exception) | Pending::Raised(exception) => {
                    exceptions.push(exception)
                }
                Pending::Thunk(..) | Pending::Entry(_) => {
                    let thunk = self.pendings.id(pending);
                    self.demand(thunk, by);
                }
            }
        }
        exceptions
    }

    /// The value on top is needed now.
    pub(in crate::solve) fn force(&mut self, by: ExprKey) {
        let mut operand = self.stack.pop();
        let mut exceptions = self.demand_all(&mut operand.value, by);
        if operand.value.has(Bits::UNKNOWN | Bits::UNTRACKED | Bits::VAGUE) {
            exceptions.push(Exception { site: by, word: None, doubt: Doubt::Conceivable });
        }
        operand.value.bits -= Bits::RAISES;
        let is_certain = !operand.value.exists();
        self.stack.operands.push(operand);
        if is_certain {
            self.stack.pop();
            self.stack.push(Value::failed(by));
        }
        self.throw_all(exceptions, is_certain);
        // From here on the variable has its value.
        if let Some(cell) = self.narrowable(operand.cells, operand.read_at).filter(|_| !is_certain)
        {
            let held = self.memory.store[cell].slot.value;
            self.memory.narrow(cell, Value { refs: Set::EMPTY, ..held.without(Bits::RAISES) });
        }
    }

    /// The call on top raises what its function did.
    pub(in crate::solve) fn raise_again(&mut self) {
        let mut result = self.stack.pop().value;
        let exceptions = self.take_raised(&mut result);
        let is_certain = !exceptions.is_empty()
            && result.refs.is_empty()
            && !result.without(Bits::RAISES).exists();
        self.stack.push(result);
        self.throw_all(exceptions, is_certain);
    }

    /// A call that is not followed may force its arguments, and raise anything.
    pub(super) fn go_past_lazily(&mut self) {
        let (call, first) = (self.stack.pending().expr, self.stack.pending().first);
        for position in first..self.stack.operands.len() {
            let mut argument = self.stack.operands[position].value;
            for exception in self.demand_all(&mut argument, call) {
                self.log.note(exception.site, Note::Caught);
            }
        }
        self.throw(Exception { site: call, word: None, doubt: Doubt::Conceivable });
    }
}

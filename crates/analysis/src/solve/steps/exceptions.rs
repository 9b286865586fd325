//! Exceptions. One travels like a value: to the junction of the innermost `try` or thunk in its
//! function, or else to the function's exit, as a part of the result that the caller raises again.

use brewin_hir::{BinaryOp, Fault, Types};

use crate::facts::{Constant, StepId};
use crate::sets::Set;
use crate::solution::{Check, ExprKey, Marks, Note, Reach};
use crate::solve::Solver;
use crate::solve::credibility::Guard;
use crate::solve::path::Catcher;
use crate::solve::pending::{Doubt, Exception, Pending};
use crate::solve::span::Span;
use crate::solve::stack::{Frame, Purpose};
use crate::solve::values::{Bits, Ref, Value};

impl Solver<'_> {
    /// No value, but only this.
    pub(super) fn bringing(&mut self, pending: Pending) -> Value {
        let refs = Set::of(Ref::Pending(self.pendings.id(pending)));
        Value { refs, ..Value::marked(Bits::RAISES) }
    }

    /// Removes from the value what `pick` accepts, and returns that.
    pub(super) fn take_pending<T>(
        &mut self,
        value: &mut Value,
        pick: impl Fn(Pending) -> Option<T>,
    ) -> Vec<T> {
        let (mut refs, mut taken) = (self.memory.sets.elements(value.refs), Vec::new());
        refs.retain(|own| {
            let Ref::Pending(id) = *own else { return true };
            pick(self.pendings.get(id)).map(|picked| taken.push(picked)).is_none()
        });
        value.refs = self.memory.sets.collect(refs);
        taken
    }

    pub(super) fn take_raised(&mut self, value: &mut Value) -> Vec<Exception> {
        self.take_pending(
            value,
            |own| if let Pending::Raised(own) = own { Some(own) } else { None },
        )
    }

    /// Sends a copy of the path to whatever catches here. The path itself goes on.
    pub(super) fn throw(&mut self, mut exception: Exception) {
        if self.own_guard() > Guard::None || self.stack.frame().is_loose {
            exception.doubt = exception.doubt.max(Doubt::Guarded);
        }
        let exit = self.stack.frame().exit;
        let catches = |&junction: &usize| self.path.junctions[junction].catcher != Catcher::None;
        let junction = (exit..self.path.junctions.len()).rev().find(catches).unwrap_or(exit);
        let is_delayed = self.path.junctions[junction].catcher == Catcher::Thunk;
        let kind = if is_delayed { Pending::Raises } else { Pending::Raised };
        let value = self.bringing(kind(exception));
        if self.arrive_at(junction, value) && !is_delayed && exception.doubt < Doubt::Conceivable {
            self.stack.frame_mut().early_guards = self.own_guards();
        }
        for own in self.path.loops.iter().filter(|own| own.junction > junction) {
            self.log.mark(own.expr, Marks::MAY_END);
        }
    }

    /// Throws them all. With `is_certain`, no run goes on.
    pub(super) fn throw_all(&mut self, exceptions: Vec<Exception>, is_certain: bool) {
        let least = if is_certain && exceptions.len() == 1 { Doubt::None } else { Doubt::Guarded };
        for exception in exceptions {
            self.throw(Exception { doubt: exception.doubt.max(least), ..exception });
        }
        if is_certain {
            self.lose(Reach::Dead);
            self.checkpoint();
        }
    }

    pub(in crate::solve) fn raise(&mut self, site: ExprKey) {
        let operand = self.stack.pop();
        let is_string = self.expect(site, Check::Own, operand, Types::STR, Fault::WrongOperandType);
        let word = operand.value.span.only().filter(|_| operand.value.types() == Types::STR);
        let doubt = if is_string { Doubt::None } else { Doubt::Conceivable };
        self.throw_all(vec![Exception { site, word, doubt }], true);
    }

    /// Raises what dividing the two operands on top may raise, and says if it surely does.
    pub(super) fn raises_for_zero(&mut self, site: ExprKey, op: BinaryOp) -> bool {
        let (Some(name), BinaryOp::Divide, &[.., left, right]) =
            (self.program.rules.zero_division_raises, op, &self.stack.operands[..])
        else {
            return false;
        };
        let are_numbers =
            [left, right].iter().all(|own| own.value.real_types().contains(Types::INT));
        if !are_numbers || !right.value.numbers().contains(0) {
            return false;
        }
        let word = Some(self.log.number_of(&name.into()));
        if right.value.numbers() != Span::ZERO {
            self.throw(Exception { site, word, doubt: Doubt::Conceivable });
            return false;
        }
        self.pass(site, Check::Own);
        self.stack.truncate(self.stack.operands.len() - 2);
        self.stack.push(Value::failed(site));
        self.throw_all(vec![Exception { site, word, doubt: Doubt::None }], true);
        true
    }

    /// One junction is for the end of the whole statement, and the inner one for what is raised.
    pub(in crate::solve) fn start_try(&mut self, body_end: StepId, end_at: StepId) {
        self.stack.push(Value::default());
        self.open_junction(end_at);
        self.open_junction(body_end);
        self.path.innermost().catcher = Catcher::Try;
    }

    /// Goes on as the paths that raised something, with their exceptions on the stack.
    pub(in crate::solve) fn end_try_block(&mut self) {
        self.arrive_at(self.path.junctions.len() - 2, Value::default());
        let arrivals = self.path.innermost().meeting.arrivals;
        self.path.fork_count += u32::from(arrivals > 1 || (arrivals > 0 && !self.path.is_lost()));
        let raised = self.close_junction();
        self.stack.pop();
        self.stack.push(raised);
    }

    pub(in crate::solve) fn start_catch(&mut self, word: Constant, end_at: StepId) {
        let word = self.value_of(word).span.only();
        let mut raised = self.stack.pop().value;
        let mut exceptions = self.take_raised(&mut raised);
        let may_match = |own: &Exception| own.word.is_none() || word.is_none() || own.word == word;
        let caught: Vec<Exception> = exceptions.iter().copied().filter(may_match).collect();
        caught.iter().for_each(|own| self.log.note(own.site, Note::Caught));
        exceptions.retain(|own| own.word.is_none() || own.word != word);
        for own in exceptions {
            let doubt = if may_match(&own) { Doubt::Conceivable } else { own.doubt };
            let rest = self.bringing(Pending::Raised(Exception { doubt, ..own }));
            raised = self.memory.sets.join(raised, rest);
        }
        self.stack.push(raised);
        self.open_junction(end_at);
        self.next_path(Value::default());
        match caught.iter().map(|own| own.doubt).min() {
            None => self.lose(Reach::Dead),
            Some(Doubt::None) => {}
            // That it was raised may tell what has and has not been assigned.
            Some(_) => self.path.guard_kind(),
        }
        self.checkpoint();
    }

    pub(in crate::solve) fn end_catch(&mut self) {
        self.arrive_at(self.path.junctions.len() - 2, Value::default());
        self.close_junction();
    }

    /// What no `catch` took goes on outwards.
    pub(in crate::solve) fn end_try(&mut self) {
        let mut raised = self.stack.pop().value;
        let start = self.path.innermost().meeting.start;
        let has_ways = self.path.innermost().meeting.arrivals > 1;
        self.take_raised(&mut raised).into_iter().for_each(|own| self.throw(own));
        self.close_junction();
        if has_ways {
            self.memory.loosen_changes_since(start);
        }
        self.checkpoint();
    }

    /// Nothing is below the function that gave `result`. Unless a run starts with it, its callers
    /// may catch or force anything.
    pub(super) fn leave_root(&mut self, mut result: Value, root: Frame) {
        let is_start = root.purpose == Purpose::Root && !self.path.course.is_uncalled;
        if !is_start {
            for exception in self.demand_all(&mut result, self.program.expr_of(root.function)) {
                self.log.note(exception.site, Note::Caught);
            }
        }
        let is_certain = result.real_types().is_empty() && !result.has(Bits::FAILED);
        for exception in self.take_raised(&mut result) {
            match exception.doubt {
                Doubt::None if is_certain => self.log.note(exception.site, Note::Uncaught),
                Doubt::None | Doubt::Guarded => self.log.note(exception.site, Note::MayBeUncaught),
                Doubt::Conceivable => {}
            }
        }
    }
}

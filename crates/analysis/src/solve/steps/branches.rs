//! Junctions, branches, and the code that no run reaches.

use brewin_hir::Fault;

use crate::facts::{Branch, Question, StepId};
use crate::solution::{Check, Moment, Reach};
use crate::solve::Solver;
use crate::solve::credibility::{Guard, Guards};
use crate::solve::path::{Fork, Loss};
use crate::solve::values::{Bits, Time, Truth, Value};

/// What a condition that could go either way may rule out.
pub(super) fn guard_of(question: Question, condition: Value) -> Guard {
    let is_input = condition.has(Bits::INPUT);
    match question {
        Question::Order | Question::Kind
            if is_input && !condition.has(Bits::STORED | Bits::RELATES) =>
        {
            Guard::Input
        }
        Question::Order | Question::Nil => Guard::State,
        Question::Kind if is_input => Guard::State,
        Question::Kind | Question::RepeatedKind => Guard::Kind,
    }
}

/// How far the code behind a condition that cannot hold is to be trusted.
pub(super) fn reach_behind(question: Question) -> Reach {
    if question == Question::Order { Reach::Untaken } else { Reach::Dead }
}

impl Solver<'_> {
    pub(super) fn open_junction(&mut self, arm_end: StepId) {
        let start = self.memory.store.mark();
        self.path.open(start, arm_end, self.stack.operands.len(), self.scopes.height());
    }

    pub(super) fn arrive_at(&mut self, junction: usize, result: Value) -> bool {
        let meeting = self.path.way_to(junction);
        meeting.map(|meeting| self.memory.arrive(meeting, result)).is_some()
    }

    /// Ends one path at the innermost junction and goes back to its start.
    pub(super) fn next_path(&mut self, result: Value) {
        self.arrive_at(self.path.junctions.len() - 1, result);
        self.memory.store.backtrack(self.path.innermost().meeting.start);
        self.path.restart();
    }

    /// Goes on from the paths that arrived, and returns their result.
    pub(in crate::solve) fn close_junction(&mut self) -> Value {
        let is_left = self.path.innermost().meeting.arrivals > 0;
        let meeting = self.path.close(is_left, self.memory.store.tick()).meeting;
        if !is_left {
            return Value::UNKNOWN;
        }
        let result = meeting.result;
        self.memory.store.meet(meeting);
        result
    }

    /// Ends the last path at the innermost junction, and closes that.
    pub(super) fn finish_junction(&mut self, result: Value) -> Value {
        if !self.path.is_lost() && self.path.innermost().meeting.arrivals == 0 {
            self.path.close(true, self.memory.store.now());
            return result;
        }
        self.arrive_at(self.path.junctions.len() - 1, result);
        self.close_junction()
    }

    pub(super) fn lose(&mut self, reach: Reach) {
        self.path.lose(Loss { since: self.memory.store.tick(), reach });
    }

    /// Stands wherever a path may just have been lost. Such a path goes on only through code that
    /// this call has not been through, and otherwise jumps to the end of its arm.
    pub(super) fn checkpoint(&mut self) {
        let frame = self.stack.frame();
        let step = self.item.step_key(frame.next);
        if !self.budget.has_passed(step, frame.call) {
            self.budget.note_passing(step, frame.call);
        } else if self.path.is_lost() {
            let junction = self.path.innermost();
            let narrowings = junction.narrowings;
            self.stack.frame_mut().next = junction.arm_end;
            self.stack.truncate(junction.operands);
            self.scopes.unwind_to(junction.scopes);
            self.path.narrowings.truncate(narrowings);
        }
    }

    /// The path is about to go two ways.
    pub(super) fn note_fork(&mut self, question: Question, condition: Value) {
        self.path.fork_count += u32::from(self.path.is_real());
        self.stack.frame_mut().is_loose |= condition.has(Bits::LOOSE)
            && (question == Question::Nil || condition.has(Bits::STORED));
    }

    pub(in crate::solve) fn branch(&mut self, branch: Branch) {
        let (condition, expr) = (self.stack.pop(), self.item.key(branch.expr));
        let truth = match branch.is_operator {
            true => self.truth_of(expr, Check::Own, condition, Fault::WrongOperandType),
            false => self.truth_of(expr, Check::Use, condition, Fault::WrongConditionType),
        };
        let mut guards = Guards::default();
        if truth == Truth::EITHER {
            guards = Guards { strongest: guard_of(branch.question, condition.value), last: expr };
            self.note_fork(branch.question, condition.value);
        }
        let mut narrowings = self.path.take_narrowings(expr, self.stack.depth());
        // What the first arm assigns is undone before the second, and does not outdate these.
        narrowings.retain(|own| {
            let read_at = std::mem::replace(&mut own.read_at, Time::NEVER);
            self.memory.store[own.cell].assigned <= read_at
        });
        let fork = Fork { branch, truth, guards, narrowings };
        self.open_junction(branch.else_at);
        // `i == start` picks out the first turn, in a way that the solver cannot see.
        let may_pick_turn = condition.value.has(Bits::RELATES)
            && branch.question == Question::Kind
            && self.path.course.moment == Moment::FirstTurn;
        self.path.innermost().is_loose =
            truth == Truth::EITHER && (branch.is_last_case || may_pick_turn);
        self.stack.frame_mut().is_past_cases |= branch.is_last_case && truth.may_fail;
        self.enter_arm(&fork, true);
        self.path.forks.push(fork);
    }

    fn enter_arm(&mut self, fork: &Fork, arm: bool) {
        if fork.truth.may_be(arm) {
            self.narrow(&fork.narrowings, arm);
            self.path.course.guards = self.path.course.guards.and(fork.guards);
        } else {
            let reach = reach_behind(fork.branch.question);
            self.lose(reach);
            self.path.course.is_skipped |= fork.branch.is_operator && reach == Reach::Dead;
        }
        self.checkpoint();
    }

    /// Gives the arm's value. One that was cut short has left none.
    pub(super) fn end_arm(&mut self) -> Value {
        let junction = self.path.innermost();
        if junction.is_loose {
            self.memory.loosen_changes_since(junction.meeting.start);
        }
        let has_value = self.stack.operands.len() > self.path.innermost().operands;
        if has_value { self.stack.pop().value } else { Value::default() }
    }

    pub(in crate::solve) fn other_arm(&mut self) {
        let Some(fork) = self.path.forks.pop() else { return };
        let frame = self.stack.frame_mut();
        let is_known = self.budget.has_passed(self.item.step_key(frame.next), frame.call);
        if !fork.truth.may_fail
            && (is_known || frame.next == fork.branch.merge_at)
            && !self.path.is_lost()
        {
            frame.next = fork.branch.merge_at;
            return;
        }
        let result = self.end_arm();
        self.next_path(result);
        self.path.innermost().arm_end = fork.branch.merge_at;
        self.enter_arm(&fork, false);
    }

    pub(in crate::solve) fn merge(&mut self, has_value: bool) {
        let result = self.end_arm();
        let result = self.finish_junction(result);
        if has_value {
            self.stack.push(result);
        }
        self.checkpoint();
    }

    pub(in crate::solve) fn start_skipping(&mut self, end_at: StepId) {
        self.open_junction(end_at);
        self.next_path(Value::default());
        self.lose(Reach::Dead);
        self.path.course.is_skipped = true;
        self.checkpoint();
    }
}

//! Loops: turn by turn while constants decide them, then in rounds until nothing grows.

use brewin_hir::Fault;

use super::branches::{guard_of, reach_behind};
use crate::facts::{Question, StepId};
use crate::solution::{Check, ExprKey, Marks, Moment, Note, Reach};
use crate::solve::Solver;
use crate::solve::blur::Gap;
use crate::solve::credibility::{Guard, Guards};
use crate::solve::memory::Summaries;
use crate::solve::path::{Loop, Pass, Phase};
use crate::solve::values::{Bits, Time, Truth, Value};

const MOST_TURNS: u32 = 32;
/// A loop that needs more rounds than this is walking along something.
const LEISURELY_ROUNDS: u32 = 2;

impl Solver<'_> {
    pub(in crate::solve) fn start_loop(&mut self, expr: ExprKey, end_at: StepId, has_return: bool) {
        if has_return {
            self.log.mark(expr, Marks::MAY_END);
        }
        self.open_junction(end_at);
        let mut own = Loop {
            expr,
            junction: self.path.junctions.len() - 1,
            first_step: self.stack.frame().next,
            phase: Phase::Turns,
            passes: 0,
            rounds: 0,
            is_unrolling: false,
            is_open: false,
            saw_skip: false,
            watched_from: Some(self.path.watched.len()),
            tested_cells: Vec::new(),
            pass: self.new_pass(),
        };
        self.path.watchers += 1;
        if self.is_reading_blurred() || self.budget.has_refused(expr, self.path.is_real()) {
            self.blur_loop(&mut own);
        } else if !self.budget.is_ample(self.stack.frame().ticket) {
            own.phase = Phase::Rounds(Summaries::new(own.pass.head));
        }
        self.begin_pass(own);
    }

    fn new_pass(&mut self) -> Pass {
        Pass {
            head: self.memory.store.mark(),
            forks: self.path.fork_count,
            reshapings: self.memory.reshapings(),
            blur_size: self.blur.size(),
            work: self.budget.clock(self.path.is_real()),
        }
    }

    fn begin_pass(&mut self, mut own: Loop) {
        own.passes += 1;
        self.path.restart();
        let course = &mut self.path.course;
        let moment = if own.passes == 1 { Moment::FirstTurn } else { Moment::LaterTurn };
        course.moment = if course.moment == Moment::LaterTurn { course.moment } else { moment };
        self.stack.frame_mut().next = own.first_step;
        self.path.loops.push(own);
    }

    /// Forgets all that any number of turns may assign, so that one more pass covers them.
    fn blur_loop(&mut self, own: &mut Loop) {
        own.phase = Phase::Blurred;
        let is_known = self.budget.has_refused(own.expr, true);
        self.budget.refuse_for_good(own.expr, self.path.is_real());
        if !self.path.is_real() {
            return self.note_gap(Gap::Guessed);
        }
        if !is_known {
            let item = self.item;
            let steps = item.step_key(own.first_step)..item.step_key(self.path.innermost().arm_end);
            self.blur.add_loop(self.program, steps);
            self.log.note(own.expr, Note::BlurredLoop);
        }
        self.note_gap(Gap::Skipped);
    }

    fn stop_watching(&mut self, own: &mut Loop) {
        let Some(first) = own.watched_from.take() else { return };
        own.tested_cells = self.path.watched[first..].to_vec();
        self.path.watchers -= 1;
        if self.path.watchers == 0 {
            self.path.watched.clear();
        }
        if self.path.last_input > own.pass.head.time {
            self.log.mark(own.expr, Marks::MAY_END);
        }
    }

    pub(in crate::solve) fn test_loop(&mut self, expr: ExprKey, question: Question) {
        let Some(mut own) = self.path.loops.pop() else { return };
        let condition = self.stack.pop();
        let truth = self.truth_of(expr, Check::Use, condition, Fault::WrongConditionType);
        let narrowings = self.path.take_narrowings(expr, self.stack.depth());
        self.stop_watching(&mut own);
        let junction = self.path.junctions.len() - 1;
        if !truth.may_hold && own.passes > 1 {
            self.stack.frame_mut().next = self.path.innermost().arm_end.next();
            return self.leave_loop(own, true);
        }
        if truth.may_fail {
            let tested = self.memory.store.mark();
            self.narrow(&narrowings, false);
            self.arrive_at(junction, Value::default());
            self.memory.store.backtrack(tested);
        }
        if truth == Truth::EITHER {
            self.note_fork(question, condition.value);
            own.is_open = true;
            self.stack.frame_mut().is_loose = true;
            if guard_of(question, condition.value) == Guard::Kind {
                self.path.course.guards =
                    self.path.course.guards.and(Guards { strongest: Guard::Kind, last: expr });
            }
        }
        // A condition that fails ends the loop too, and has its own report.
        if condition.value.has(Bits::FAILED)
            || !self.program.rules.conditions.contains(condition.value.types())
        {
            self.log.mark(own.expr, Marks::MAY_END);
        }
        if truth.may_hold {
            self.narrow(&narrowings, true);
            if self.path.reach() > Reach::Dead {
                self.log.mark(own.expr, Marks::TURNS);
            }
        } else {
            self.lose(reach_behind(question));
        }
        self.path.loops.push(own);
        self.checkpoint();
    }

    pub(in crate::solve) fn end_turn(&mut self) {
        let Some(mut own) = self.path.loops.pop() else { return };
        self.stop_watching(&mut own);
        let goes_on = !self.path.is_lost()
            && match own.phase {
                Phase::Turns => self.choose_phase(&mut own),
                Phase::Rounds(_) => self.end_round(&mut own),
                Phase::Blurred => false,
            };
        if goes_on { self.begin_pass(own) } else { self.leave_loop(own, false) }
    }

    fn choose_phase(&mut self, own: &mut Loop) -> bool {
        let is_decided = self.path.is_real() && self.path.fork_count == own.pass.forks;
        let unrolls = is_decided && own.passes < MOST_TURNS && self.budget.may_unroll();
        match (own.is_unrolling, unrolls) {
            (false, true) => self.budget.start_unrolling(),
            (true, false) => self.budget.stop_unrolling(),
            _ => {}
        }
        own.is_unrolling = unrolls;
        own.saw_skip |= self.blur.has_since(Gap::Skipped, own.pass.head.time);
        if unrolls {
            own.pass = self.new_pass();
        } else if self.affords_pass(own) {
            own.phase = Phase::Rounds(Summaries::new(own.pass.head));
        }
        true
    }

    /// Prepares one more round or, failing that, the blurred pass.
    fn affords_pass(&mut self, own: &mut Loop) -> bool {
        let is_real = self.path.is_real();
        let cost = self.budget.clock(is_real) - own.pass.work;
        let is_afforded = self.budget.affords(own.expr, cost, self.stack.frame().ticket, is_real);
        if !is_afforded {
            self.blur_loop(own);
        } else if own.saw_skip {
            // A skip late in one turn outdates what the next reads early.
            self.note_gap(Gap::Skipped);
        }
        own.pass = self.new_pass();
        is_afforded
    }

    fn end_round(&mut self, own: &mut Loop) -> bool {
        let Phase::Rounds(summaries) = &mut own.phase else { return false };
        own.rounds += 1;
        let Pass { head, reshapings, blur_size, .. } = own.pass;
        let has_grown = self.memory.widen(head, summaries, own.rounds > LEISURELY_ROUNDS);
        let is_first_skip = !own.saw_skip && self.blur.has_since(Gap::Skipped, head.time);
        own.saw_skip |= is_first_skip;
        let goes_on = has_grown
            || is_first_skip
            || self.blur.size() > blur_size
            || self.memory.has_reshaped(reshapings, head.time);
        if goes_on {
            self.affords_pass(own);
        }
        goes_on
    }

    /// With `is_at_test`, the path in hand leaves too.
    fn leave_loop(&mut self, own: Loop, is_at_test: bool) {
        if own.is_unrolling {
            self.budget.stop_unrolling();
        }
        let start = self.path.innermost().meeting.start;
        let has_changed = |time: Time| time > start.time;
        let is_changed = |&cell| {
            let cell = &self.memory.store[cell];
            !has_changed(cell.born) && has_changed(cell.assigned)
        };
        if has_changed(self.path.last_unseen_effect) || own.tested_cells.iter().any(is_changed) {
            self.log.mark(own.expr, Marks::MAY_END);
        }
        if is_at_test {
            self.finish_junction(Value::default());
        } else {
            self.lose(Reach::Untaken);
            self.arrive_at(self.path.junctions.len() - 1, Value::default());
            self.close_junction();
        }
        if own.is_open {
            self.memory.loosen_changes_since(start);
        }
        self.checkpoint();
    }
}

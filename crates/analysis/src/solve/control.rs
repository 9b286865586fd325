//! Branches, loops and returns.

use brewin_hir::Types;

use super::Solver;
use super::heap::MOST_ALTERNATIVES;
use super::sets::Set;
use super::store::{Mark, Meeting};
use super::values::{Bits, Slot, Value};
use crate::facts::Test;
use crate::solution::Reach;

/// An open meeting of paths, with what its later steps need.
#[derive(Debug, Default)]
pub(super) struct Junction {
    pub(super) meeting: Meeting,
    /// The path was dead where it opened, so everything inside is.
    opened_dead: bool,
    /// The value of `Path::dead_junctions` inside it. Only paths at that level arrive.
    level: u32,
    /// Whether the condition can be false.
    may_fail: bool,
    /// The place that the condition compares with `nil`, and whether it holds when that is `nil`.
    nil_check: Option<(Set, bool)>,
    /// Its arms are operands, and a skipped one is not checked.
    is_operator: bool,
    /// For a loop: just after its condition.
    tested: Mark,
    was_dead_at_test: bool,
}

#[derive(Debug, Default)]
pub(super) struct Path {
    pub(super) junctions: Vec<Junction>,
    /// No run gets here from the start of the innermost junction.
    pub(super) is_dead: bool,
    /// How many open junctions were opened on a dead path.
    dead_junctions: u32,
    /// While more junctions than this are open, code is not evaluated and cannot fail.
    skipped_above: Option<usize>,
    /// The code is followed although nothing calls it.
    pub(super) is_uncalled: bool,
    /// A call was not followed, on a real path and on another. Anything that it could have
    /// changed is unknown from then on.
    pub(super) missed_call: [bool; 2],
    /// The cells of the last comparison's variable or field.
    pub(super) compared: Set,
}

impl Solver<'_> {
    pub(super) fn reach(&self) -> Reach {
        match &self.path {
            path if path.is_dead || path.dead_junctions > 0 => Reach::Dead,
            path if path.is_uncalled => Reach::Uncalled,
            _ => Reach::Real,
        }
    }

    pub(super) fn is_real(&self) -> bool {
        self.reach() == Reach::Real
    }

    pub(super) fn is_skipped(&self) -> bool {
        self.path.skipped_above.is_some()
    }

    pub(super) fn is_lenient(&self) -> bool {
        self.path.missed_call[0] || (self.path.missed_call[1] && !self.is_real()) || self.is_cursory
    }

    /// Whether every call of the current function gets here.
    pub(super) fn is_unconditional(&self) -> bool {
        let exit = self.frame().exit;
        self.path.junctions.len() == exit + 1 && self.path.junctions[exit].meeting.arrivals == 0
    }

    pub(super) fn open_junction(&mut self) -> &mut Junction {
        let opened_dead = std::mem::take(&mut self.path.is_dead);
        self.path.dead_junctions += u32::from(opened_dead);
        let (meeting, level) = (Meeting::from(self.store.mark()), self.path.dead_junctions);
        self.path.junctions.push_mut(Junction {
            meeting,
            opened_dead,
            level,
            ..Junction::default()
        })
    }

    fn junction(&mut self) -> &mut Junction {
        let last = self.path.junctions.len() - 1;
        &mut self.path.junctions[last]
    }

    fn arrive_at(&mut self, index: usize, result: Value) {
        let junction = &mut self.path.junctions[index];
        if !self.path.is_dead && junction.level == self.path.dead_junctions {
            self.store.arrive(&mut junction.meeting, result, &mut self.sets);
        }
    }

    /// Ends one path at the innermost junction and goes back to its start.
    pub(super) fn next_path(&mut self, result: Value) {
        self.arrive_at(self.path.junctions.len() - 1, result);
        let start = self.junction().meeting.start;
        self.store.backtrack(start);
        self.path.is_dead = false;
        self.stop_skipping_arm();
    }

    fn stop_skipping_arm(&mut self) {
        self.path.skipped_above.take_if(|above| *above + 1 == self.path.junctions.len());
    }

    fn pop_junction(&mut self) -> Junction {
        self.stop_skipping_arm();
        let junction = self.path.junctions.pop().unwrap_or_default();
        self.path.dead_junctions -= u32::from(junction.opened_dead);
        junction
    }

    /// Goes on from the paths that arrived, and returns their result.
    pub(super) fn close_junction(&mut self) -> Value {
        let Junction { meeting, opened_dead, .. } = self.pop_junction();
        self.path.is_dead = opened_dead || meeting.arrivals == 0;
        if meeting.arrivals == 0 {
            return Value::ANY;
        }
        let (start, result) = (meeting.start, meeting.result);
        self.store.meet(meeting);
        for position in start.trail..self.store.trail.len() {
            self.limit_alternatives(self.store.trail[position].0);
        }
        if self.sets.len(result.refs) > MOST_ALTERNATIVES {
            self.summarize(result, 0)
        } else {
            result
        }
    }

    fn enter_arm(&mut self, is_possible: bool, holds: bool) {
        self.path.is_dead |= !is_possible;
        if !is_possible && self.junction().is_operator {
            self.path.skipped_above.get_or_insert(self.path.junctions.len() - 1);
        }
        if let Some((cells, holds_for_nil)) = self.junction().nil_check.filter(|_| is_possible) {
            self.refine(cells, |value| match holds == holds_for_nil {
                true => Value::plain(value.bits & (Bits::NIL | Bits::ANY)),
                false => value.without(Bits::NIL),
            });
        }
    }

    fn nil_check(&self, test: Test) -> Option<(Set, bool)> {
        if let Test::NilCheck { is_nil } = test { Some((self.path.compared, is_nil)) } else { None }
    }

    pub(super) fn branch(&mut self, expr: u32, test: Test) {
        let ((may_hold, may_fail), nil_check) = (self.test(expr, test), self.nil_check(test));
        let junction = self.open_junction();
        (junction.may_fail, junction.nil_check) = (may_fail, nil_check);
        junction.is_operator = test == Test::Operand;
        self.enter_arm(may_hold, true);
    }

    pub(super) fn other_arm(&mut self) {
        let result = self.pop().value;
        self.next_path(result);
        let may_fail = self.junction().may_fail;
        self.enter_arm(may_fail, false);
    }

    pub(super) fn merge(&mut self) {
        let result = self.pop().value;
        self.arrive_at(self.path.junctions.len() - 1, result);
        let result = self.close_junction();
        self.push(result);
    }

    pub(super) fn start_skipping(&mut self) {
        self.open_junction().is_operator = true;
        self.next_path(Value::default());
        self.enter_arm(false, true);
    }

    pub(super) fn stop_skipping(&mut self) {
        self.close_junction();
    }

    pub(super) fn start_loop(&mut self) {
        self.open_junction();
    }

    pub(super) fn test_loop(&mut self, expr: u32, test: Test) {
        let ((may_hold, may_fail), nil_check) = (self.test(expr, test), self.nil_check(test));
        let (tested, was_dead_at_test) = (self.store.mark(), self.path.is_dead);
        let junction = self.junction();
        (junction.may_fail, junction.nil_check) = (may_fail, nil_check);
        (junction.tested, junction.was_dead_at_test) = (tested, was_dead_at_test);
        self.enter_arm(may_hold, true);
    }

    /// Goes round again if the round left anything new at the loop's head.
    pub(super) fn end_loop(&mut self, first_step: u32) {
        let head = self.junction().meeting.start;
        if !self.path.is_dead && !self.is_cursory && self.widen(head) {
            let mark = self.store.mark();
            self.junction().meeting.start = Mark { cells: head.cells, ..mark };
            let last = self.frames.len() - 1;
            self.frames[last].next_step = first_step;
            return;
        }
        let Junction { tested, may_fail, was_dead_at_test, .. } = *self.junction();
        self.store.backtrack(tested);
        self.path.is_dead = was_dead_at_test;
        self.enter_arm(may_fail, false);
        self.path.is_dead |= self.pop_junction().opened_dead;
    }

    /// Joins each cell from before the loop with what it held at the head, and says whether
    /// that is more. What the round made can only be kept as a summary.
    fn widen(&mut self, head: Mark) -> bool {
        self.store.start_pass();
        let (mut position, mut olds) = (head.trail, Vec::new());
        // Summarizing adds to the trail.
        while let Some(&(index, old)) = self.store.trail.get(position) {
            position += 1;
            if self.store.cell(index).owner < head.cells && self.store.is_first_visit(index) {
                olds.push((index, old));
                self.summarize(self.store.cell(index).slot.value, head.cells);
            }
        }
        self.work += position - head.trail;
        let mut has_grown = false;
        for (index, old) in olds {
            let slot = self.store.cell(index).slot;
            let value = self.summarize(slot.value, head.cells);
            let mut joined = self.sets.join_slots(old, Slot { value, ..slot });
            // A `nil` from before the loop is usually a placeholder that the first round replaces.
            if old.value.bits.contains(Bits::NIL) && joined.value.bits.types() != Types::NIL {
                joined.value.bits |= Bits::VAGUE;
            }
            has_grown |= joined != old;
            self.store.set(index, joined);
        }
        has_grown
    }

    pub(super) fn return_value(&mut self, needs_copy: bool) {
        let value = self.pop().value;
        let value = if needs_copy { self.deep_copy(value) } else { value };
        self.arrive_at(self.frame().exit, value);
        self.path.is_dead = true;
    }
}

//! Telling the log what a visit saw, and whether it passes its checks.

use brewin_hir::{Fault, Literal, Types};

use crate::sets::Set;
use crate::solution::{Check, ExprKey, Failure, Marks, Moment, Note, Reach};
use crate::solve::Solver;
use crate::solve::credibility::{Evidence, Guard, Guards};
use crate::solve::log::Sighting;
use crate::solve::span::Span;
use crate::solve::stack::Operand;
use crate::solve::values::{Bits, Slot, Value};

/// A way in which a visit can fail.
#[derive(Clone, Copy)]
pub(super) struct Problem {
    pub(super) fault: Fault,
    /// The operands, each with those of its types that fail.
    pub(super) operands: [(Value, Types); 2],
    /// Which operands are to blame.
    pub(super) blamed: [bool; 2],
    pub(super) numbers: [Option<i32>; 2],
}

impl Problem {
    pub(super) fn of(fault: Fault, value: Value, culprits: Types) -> Problem {
        let operands = [(value, culprits), Default::default()];
        Problem { fault, operands, blamed: [true, false], numbers: [None; 2] }
    }
}

impl Solver<'_> {
    #[inline]
    pub(super) fn observe(&mut self, expr: ExprKey, slot: Slot, mut marks: Marks) {
        let refs = slot.value.refs;
        let referents = if refs.is_empty() { Set::EMPTY } else { self.memory.referents(refs) };
        marks.set(Marks::IS_OPEN, slot.value.has(Bits::UNTRACKED | Bits::FAILED));
        let sighting = Sighting { types: slot.value.types(), sites: slot.sites, referents, marks };
        self.log.see(expr, self.path.reach(), sighting);
    }

    pub(super) fn push_result(&mut self, expr: ExprKey, value: Value) {
        self.observe(expr, Slot::of(value), Marks::empty());
        self.stack.push(value);
    }

    pub(super) fn note(&mut self, expr: ExprKey, note: Note) {
        if self.path.reach() > Reach::Dead {
            self.log.note(expr, note);
        }
    }

    pub(super) fn pass(&mut self, expr: ExprKey, check: Check) {
        self.log.pass(expr, check, self.path.reach());
    }

    /// If the value is left over from the failure of another expression, this one may be fine once
    /// that is mended.
    pub(super) fn excuse(&mut self, expr: ExprKey, value: Value) {
        if value.has(Bits::FAILED) && !self.memory.sets.contains(value.origins, expr) {
            self.log.mark(expr, Marks::IS_EXCUSED);
        }
    }

    pub(super) fn own_guards(&self) -> Guards {
        self.path.course.guards.and(self.stack.frame().early_guards)
    }

    pub(super) fn own_guard(&self) -> Guard {
        self.own_guards().strongest
    }

    pub(super) fn any_guard(&self) -> Guard {
        self.own_guard().max(self.stack.frame().outer_guard)
    }

    pub(super) fn fail(&mut self, expr: ExprKey, check: Check, problem: Problem, is_total: bool) {
        if self.path.course.is_skipped {
            return;
        }
        let Problem { fault, operands, blamed, numbers } = problem;
        let origins = [0, 1].map(|side| {
            Some(operands[side].0.origins).filter(|_| blamed[side]).unwrap_or_default()
        });
        let blamed = || operands.into_iter().zip(blamed).filter(|pair| pair.1).map(|pair| pair.0);
        let is_placeholder = |(value, culprits): (Value, Types)| match self.program.rules.unit() {
            Literal::Int(_) => culprits == Types::INT && value.span == Span::ZERO,
            _ => culprits == Types::NIL,
        };
        let frame = self.stack.frame();
        let is_fresh = |origin: ExprKey| {
            origin > self.own_guards().last
                && self.program.holds(frame.function, origin)
                && !self.log.is_recursive(frame.function)
        };
        let evidence = Evidence {
            fault,
            bits: blamed().map(|(value, _)| value.bits).collect(),
            is_placeholder: blamed().any(is_placeholder),
            is_fresh: blamed().any(|(value, _)| {
                !value.has(Bits::STORED) && value.origins.only().is_some_and(is_fresh)
            }),
            is_total,
            own_guard: self.own_guard(),
            any_guard: self.any_guard(),
            is_repeated: self.path.course.moment != Moment::Anytime,
            is_in_recursive_function: self.log.is_recursive(frame.function),
            is_provisional: self.recursion.is_some(),
        };
        let is_base_case =
            evidence.bits.contains(Bits::RECURSIVE) && evidence.is_in_recursive_function;
        self.log.fail(Failure {
            expr,
            check,
            fault,
            culprits: operands.map(|operand| operand.1),
            origins,
            numbers,
            reach: self.path.reach(),
            moment: if is_base_case { Moment::BaseCase } else { self.path.course.moment },
            is_total,
            is_credible: evidence.is_credible(),
            call: frame.call,
            thunk: self.path.course.thunk,
        });
    }

    /// Checks that the operand has one of the wanted types, and says whether it may.
    pub(super) fn expect(
        &mut self,
        expr: ExprKey,
        check: Check,
        operand: Operand,
        wanted: Types,
        fault: Fault,
    ) -> bool {
        let value = operand.value;
        let (can_pass, strays) = (value.real_types().intersects(wanted), value.types() - wanted);
        if can_pass {
            self.pass(expr, check);
        }
        self.excuse(expr, value);
        if !value.has(Bits::UNKNOWN) && !strays.is_empty() {
            self.fail(expr, check, Problem::of(fault, value, strays), !can_pass);
            self.rule_out(operand, strays);
        }
        can_pass
    }

    /// A run that gets past a check has none of the types that fail it, so later uses of the same
    /// variable need no warning of their own.
    pub(super) fn rule_out(&mut self, operand: Operand, strays: Types) {
        if !strays.is_empty()
            && let Some(cell) = self.narrowable(operand.cells, operand.read_at)
        {
            let held = self.memory.store[cell].slot.value;
            let rest = self.memory.restricted(held, !strays);
            if !rest.types().is_empty() {
                self.memory.narrow(cell, rest);
            }
        }
    }
}

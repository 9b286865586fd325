//! What a condition shows about the variables and fields in it.

use brewin_hir::{BinaryOp, Equality, Types};

use crate::facts::Implication;
use crate::sets::Set;
use crate::solve::Solver;
use crate::solve::path::Narrowing;
use crate::solve::span::{Span, mirrored, negated};
use crate::solve::values::{Bits, CellId, NUMBERS, Ref, Time, Value};

impl Solver<'_> {
    /// The one cell that an operand was read from, if it still holds that value.
    pub(super) fn narrowable(&self, cells: Set<CellId>, read_at: Time) -> Option<CellId> {
        cells.only().filter(|&cell| {
            self.memory.can_narrow(cell) && self.memory.store[cell].assigned <= read_at
        })
    }

    pub(in crate::solve) fn imply(&mut self, implication: Implication, op: Option<BinaryOp>) {
        let sides = match (op, &self.stack.operands[..]) {
            (Some(op), &[.., left, right]) => [
                Some((left, Some((op, right.value)))),
                Some((right, Some((mirrored(op), left.value)))),
            ],
            _ => [Some((self.stack.top(), None)), None],
        };
        let condition = self.item.key(implication.condition);
        for (operand, comparison) in sides.into_iter().flatten() {
            let Some(cell) = operand.cells.only() else { continue };
            for (arm, outcome) in [false, true].into_iter().zip(implication.outcomes) {
                let (depth, read_at) = (self.stack.depth(), operand.read_at);
                self.path.narrowings.extend(outcome.map(|outcome| Narrowing {
                    condition,
                    depth,
                    arm,
                    cell,
                    read_at,
                    comparison,
                    outcome,
                }));
            }
        }
    }

    pub(super) fn narrow(&mut self, narrowings: &[Narrowing], arm: bool) {
        for narrowing in narrowings.iter().filter(|narrowing| narrowing.arm == arm) {
            let Some(cell) = self.narrowable(Set::of(narrowing.cell), narrowing.read_at) else {
                continue;
            };
            let held = self.memory.store[cell].slot.value;
            let mut value = match narrowing.comparison {
                None => self.tested(held, narrowing.outcome),
                Some((_, other)) if other.is_open() => continue,
                Some((op, other)) => self.compared(held, op, narrowing.outcome, other),
            };
            if value.span.is_empty() {
                value.bits -= Bits::of(NUMBERS | Types::STR);
            }
            if !value.has(Bits::TRUE | Bits::FALSE) {
                value.bits -= Bits::of(Types::BOOL);
            }
            if value.exists() {
                self.memory.narrow(cell, value);
            }
        }
    }

    fn tested(&mut self, value: Value, holds: bool) -> Value {
        if holds {
            let value = self.compared(
                value,
                BinaryOp::NotEqual,
                true,
                Value::spanning(Types::INT, Span::ZERO),
            );
            return value.without(Bits::of(Types::NIL) | Bits::FALSE);
        }
        let value = self.memory.restricted(value, Types::NIL | Types::BOOL | NUMBERS);
        Value { span: value.span.meet(Span::ZERO), ..value.without(Bits::TRUE) }
    }

    /// The types whose values may equal one of these.
    pub(super) fn comparable(&self, types: Types) -> Types {
        let alike = match self.program.rules.equality {
            Equality::IntsAsBools | Equality::Numeric => NUMBERS | Types::BOOL,
            Equality::Strict | Equality::IntsOnly | Equality::SameType => Types::empty(),
        };
        if types.intersects(alike) { types | alike } else { types }
    }

    fn compared(&mut self, value: Value, op: BinaryOp, holds: bool, other: Value) -> Value {
        let is_float = (value.types() | other.types()).contains(Types::FLOAT);
        // A float that is no number fails every comparison.
        if is_float && !holds && !op.is_equality() {
            return value;
        }
        let op = if holds { op } else { negated(op) };
        let mut value = match op {
            BinaryOp::Equal => self.memory.restricted(value, self.comparable(other.types())),
            _ => value,
        };
        // One span serves numbers and words, so it can be narrowed only where it has one kind.
        let spans_alike = match other.types() {
            Types::STR => op.is_equality() && !value.types().intersects(NUMBERS),
            types => NUMBERS.contains(types) && !value.types().contains(Types::STR),
        };
        if spans_alike {
            value.span = value.span.satisfying(op, other.span, is_float);
        }
        let truths = other.bits & (Bits::TRUE | Bits::FALSE);
        match (op, other.types()) {
            (BinaryOp::Equal, Types::BOOL) => value.without((Bits::TRUE | Bits::FALSE) - truths),
            (BinaryOp::Equal, _)
                if self.unique_instance(other).is_some() && !value.has(Bits::UNTRACKED) =>
            {
                let is_among =
                    other.refs.only().is_some_and(|own| self.memory.sets.contains(value.refs, own));
                if is_among { Value { refs: other.refs, ..value } } else { value }
            }
            (BinaryOp::NotEqual, Types::BOOL) if truths.bits().count_ones() == 1 => {
                value.without(truths)
            }
            (BinaryOp::NotEqual, Types::NIL) => value.without(Bits::of(Types::NIL)),
            (BinaryOp::NotEqual, _) if let Some(unique) = self.unique_instance(other) => {
                let mut targets = self.memory.sets.elements(value.refs);
                targets.retain(|target| *target != unique);
                if targets.is_empty() && !value.has(Bits::UNTRACKED) {
                    value.bits -= Bits::of(other.types());
                }
                Value { refs: self.memory.sets.collect(targets), ..value }
            }
            _ => value,
        }
    }

    /// The one thing of a run that the value is.
    pub(super) fn unique_instance(&self, value: Value) -> Option<Ref> {
        let instance = &self.memory[value.refs.only()?.instance()?];
        let is_all = value.types() == instance.kind && !value.has(Bits::UNTRACKED | Bits::FAILED);
        value.refs.only().filter(|_| is_all && instance.is_unique())
    }
}

//! Which operands each operator takes. The machine and the analysis both ask here.

use super::{Concatenation, Equality, Numbers, Rules};
use crate::{BinaryOp, Types, UnaryOp};

impl Rules {
    fn number_types(&self) -> Types {
        match self.numbers {
            Numbers::Integers | Numbers::Int32 => Types::INT,
            Numbers::Floats => Types::FLOAT,
            Numbers::Python => Types::INT | Types::FLOAT,
        }
    }

    pub(super) fn arithmetic_types(&self) -> Types {
        self.number_types() | if self.bools_are_numbers { Types::BOOL } else { Types::empty() }
    }

    /// What the operation can give for operands of these types. Empty if it always fails.
    pub fn binary_result(&self, op: BinaryOp, left: Types, right: Types) -> Types {
        let both = |wanted: Types| left.intersects(wanted) && right.intersects(wanted);
        let when = |holds: bool, result: Types| if holds { result } else { Types::empty() };
        if !op.is_arithmetic() {
            let wanted = self.test_operands(op);
            let fits = if self.compares_like_types(op) {
                wanted.intersects(left & right)
            } else {
                both(wanted)
            };
            return when(fits, self.truth);
        }
        let is_numeric = both(self.arithmetic_types());
        let number = match self.numbers {
            Numbers::Python if op == BinaryOp::Divide => Types::FLOAT,
            Numbers::Python => {
                when(both(Types::INT | Types::BOOL), Types::INT) | ((left | right) & Types::FLOAT)
            }
            _ => self.number_types(),
        };
        let joins = match self.concatenation {
            Concatenation::None => false,
            Concatenation::Strings => both(Types::STR),
            Concatenation::Converting => {
                both(Types::STR | Types::FLOAT | Types::BOOL) && (left | right).contains(Types::STR)
            }
        };
        when(is_numeric, number) | when(joins && op == BinaryOp::Add, Types::STR)
    }

    /// Whether `op` is a comparison that takes several types, but both operands must have one.
    pub fn compares_like_types(&self, op: BinaryOp) -> bool {
        match op {
            _ if op.is_equality() => self.equality == Equality::SameType,
            _ => self.orders_strings && !op.is_arithmetic() && !op.is_logical(),
        }
    }

    pub(super) fn test_operands(&self, op: BinaryOp) -> Types {
        match op {
            _ if op.is_logical() => self.conditions,
            _ if op.is_equality() => match self.equality {
                Equality::IntsOnly => self.number_types(),
                Equality::SameType => Types::INT | Types::BOOL | Types::STR,
                _ => Types::all(),
            },
            _ if self.orders_strings => self.number_types() | Types::STR,
            _ => self.number_types(),
        }
    }

    pub fn unary_operands(&self, op: UnaryOp) -> Types {
        match op {
            UnaryOp::Negate => self.number_types(),
            UnaryOp::Not => self.conditions,
        }
    }
}

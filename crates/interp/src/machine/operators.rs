//! The operators, for operands of any type.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::time::{Duration, Instant};

use brewin_hir::{BinaryOp, Equality, Expr, Fault, Numbers, Types, UnaryOp};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::Machine;
use super::failure::{Stop, division_by_zero};
use crate::code::Orders;
use crate::value::{Text, Value};
use crate::{Limit, numbers};

fn bool_as_int(value: Value) -> Value {
    match value {
        Value::False => Value::Int(0),
        Value::True => Value::Int(1),
        other => other,
    }
}

pub(super) fn is_true(value: Value) -> bool {
    match value {
        Value::Float(bits) => f64::from_bits(bits) != 0.0,
        other => !matches!(other, Value::False | Value::Nil | Value::Int(0)),
    }
}

fn too_large_for_float() -> Stop {
    Stop::fault(Fault::OutOfRange, "this number is too large for a float".to_owned())
}

impl Machine {
    fn truth(&self, holds: bool) -> Value {
        if self.code.rules.truth == Types::INT {
            Value::Int(holds.into())
        } else {
            Value::bool(holds)
        }
    }

    /// The truth of a condition, or of an operand of a logical operator that was compiled to jumps.
    pub(super) fn condition(&self, value: Value) -> Result<bool, Stop> {
        let (rules, found) = (self.code.rules, value.kind());
        if rules.conditions.contains(found) {
            return Ok(is_true(value));
        }
        Err(match *self.current_expr() {
            Expr::Unary { op: UnaryOp::Not, .. } => {
                Stop::fault(Fault::WrongOperandType, rules.wrong_operand(UnaryOp::Not, found))
            }
            Expr::Binary { op, .. } if op.is_logical() => {
                Stop::fault(Fault::WrongOperandType, rules.wrong_logical_operand(op, found))
            }
            _ => Stop::fault(Fault::WrongConditionType, rules.wrong_condition(found)),
        })
    }

    pub(super) fn unary(&mut self, op: UnaryOp, value: Value) -> Result<Value, Stop> {
        let rules = self.code.rules;
        if !rules.unary_operands(op).contains(value.kind()) {
            return Err(Stop::fault(
                Fault::WrongOperandType,
                rules.wrong_operand(op, value.kind()),
            ));
        }
        match (op, value) {
            (UnaryOp::Not, _) => Ok(self.truth(!is_true(value))),
            (_, Value::Float(bits)) => Ok(Value::float(-f64::from_bits(bits))),
            _ => self.integer_arithmetic(BinaryOp::Subtract, Value::Int(0), value),
        }
    }

    pub(super) fn compare(&mut self, op: BinaryOp, a: Value, b: Value) -> Result<bool, Stop> {
        self.binary(op, a, b).map(is_true)
    }

    /// The types that `op` may give, if it takes these operands.
    #[inline]
    pub(super) fn check_operands(&self, op: BinaryOp, a: Value, b: Value) -> Result<Types, Stop> {
        let rules = self.code.rules;
        let result = rules.binary_result(op, a.kind(), b.kind());
        if result.is_empty() {
            return Err(Stop::fault(
                Fault::WrongOperandType,
                rules.wrong_operands(op, a.kind(), b.kind()),
            ));
        }
        Ok(result)
    }

    /// `==` or `!=` on two strings, which may lie in different heaps.
    pub(super) fn text_equality(&self, op: BinaryOp, a: &str, b: &str) -> Value {
        self.truth((a == b) == (op == BinaryOp::Equal))
    }

    pub(super) fn binary(&mut self, op: BinaryOp, a: Value, b: Value) -> Result<Value, Stop> {
        let result = self.check_operands(op, a, b)?;
        let holds = match op {
            BinaryOp::And => is_true(a) && is_true(b),
            BinaryOp::Or => is_true(a) || is_true(b),
            BinaryOp::Equal | BinaryOp::NotEqual if let (Value::Str(a), Value::Str(b)) = (a, b) => {
                self.charge(a.len().min(b.len()));
                return Ok(self.text_equality(op, self.heap.text(a), self.heap.text(b)));
            }
            BinaryOp::Equal => self.equals(a, b),
            BinaryOp::NotEqual => !self.equals(a, b),
            _ if result == Types::STR => return self.concatenate(a, b),
            _ => match Orders::of(op, true) {
                Some(orders) => self.order(a, b).is_some_and(|order| orders.contains(order)),
                None => return self.arithmetic(op, bool_as_int(a), bool_as_int(b)),
            },
        };
        Ok(self.truth(holds))
    }

    fn equals(&self, a: Value, b: Value) -> bool {
        let kinds = a.kind() | b.kind();
        match self.code.rules.equality {
            Equality::IntsAsBools if kinds == Types::INT | Types::BOOL => is_true(a) == is_true(b),
            Equality::Numeric if (Types::INT | Types::FLOAT | Types::BOOL).contains(kinds) => {
                self.order(bool_as_int(a), bool_as_int(b)) == Some(Ordering::Equal)
            }
            _ if kinds == Types::INT || kinds == Types::FLOAT => {
                self.order(a, b) == Some(Ordering::Equal)
            }
            _ => a == b,
        }
    }

    fn big(&self, value: Value) -> Cow<'_, BigInt> {
        match value {
            Value::Big(index) => Cow::Borrowed(&self.heap.bigs[index]),
            Value::Int(number) => Cow::Owned(number.into()),
            _ => Cow::Owned(BigInt::ZERO),
        }
    }

    fn order(&self, a: Value, b: Value) -> Option<Ordering> {
        match (a, b) {
            (Value::Int(a), Value::Int(b)) => Some(a.cmp(&b)),
            (Value::Float(a), Value::Float(b)) => f64::from_bits(a).partial_cmp(&f64::from_bits(b)),
            (Value::Str(a), Value::Str(b)) => Some(self.heap.text(a).cmp(self.heap.text(b))),
            (_, Value::Float(b)) => numbers::compare_mixed(&self.big(a), f64::from_bits(b)),
            (Value::Float(_), _) => self.order(b, a).map(Ordering::reverse),
            _ => Some(self.big(a).cmp(&self.big(b))),
        }
    }

    fn as_float(&self, value: Value) -> Result<f64, Stop> {
        match value {
            Value::Float(bits) => Ok(f64::from_bits(bits)),
            Value::Int(number) => Ok(number as f64),
            _ => self
                .big(value)
                .to_f64()
                .filter(|float| float.is_finite())
                .ok_or_else(too_large_for_float),
        }
    }

    fn arithmetic(&mut self, op: BinaryOp, a: Value, b: Value) -> Result<Value, Stop> {
        if matches!(op, BinaryOp::Divide | BinaryOp::Remainder) && !is_true(b) {
            return Err(division_by_zero());
        }
        let is_exact =
            |value| matches!(value, Value::Int(number) if i64::unsigned_abs(number) < 1 << 53);
        let is_true_division = op == BinaryOp::Divide && self.code.rules.numbers == Numbers::Python;
        if (a.kind() | b.kind()) == Types::INT && !(is_true_division && is_exact(a) && is_exact(b))
        {
            return self.integer_arithmetic(op, a, b);
        }
        let (a, b) = (self.as_float(a)?, self.as_float(b)?);
        Ok(Value::float(match op {
            BinaryOp::Add => a + b,
            BinaryOp::Subtract => a - b,
            BinaryOp::Multiply => a * b,
            _ => a / b,
        }))
    }

    fn integer_arithmetic(&mut self, op: BinaryOp, a: Value, b: Value) -> Result<Value, Stop> {
        let numbers = self.code.rules.numbers;
        if let (Value::Int(a), Value::Int(b), false) =
            (a, b, numbers == Numbers::Python && op == BinaryOp::Divide)
        {
            let (a, b) = (i128::from(a), i128::from(b));
            let exact = match op {
                BinaryOp::Add => a + b,
                BinaryOp::Subtract => a - b,
                BinaryOp::Multiply => a * b,
                BinaryOp::Divide if numbers == Numbers::Int32 => a / b,
                BinaryOp::Divide => Integer::div_floor(&a, &b),
                _ => a.mod_floor(&b),
            };
            return Ok(match i64::try_from(exact) {
                _ if numbers == Numbers::Int32 => Value::Int((exact as i32).into()),
                Ok(small) => Value::Int(small),
                Err(_) => self.heap.new_int(exact.into()),
            });
        }
        let [a_bytes, b_bytes] = [a, b].map(|value| self.big(value).bits() as usize / 8 + 1);
        let shorter = a_bytes.min(b_bytes);
        if op == BinaryOp::Multiply
            && shorter > 1024
            && a_bytes + b_bytes > self.limits.product_bytes()
        {
            return Err(Stop::Limit(Limit::Product));
        }
        self.reserve(a_bytes + b_bytes)?;
        let is_linear = matches!(op, BinaryOp::Add | BinaryOp::Subtract);
        self.afford(a_bytes.max(b_bytes), if is_linear { 1 } else { shorter })?;
        let (a, b) = (&*self.big(a), &*self.big(b));
        let result = match op {
            BinaryOp::Add => a + b,
            BinaryOp::Subtract => a - b,
            BinaryOp::Multiply => a * b,
            BinaryOp::Divide if numbers == Numbers::Python => {
                return numbers::true_divide(a, b)
                    .map(Value::float)
                    .ok_or_else(too_large_for_float);
            }
            BinaryOp::Divide => a.div_floor(b),
            _ => a.mod_floor(b),
        };
        Ok(self.heap.new_int(result))
    }

    /// Work on huge integers cannot be interrupted, so it is refused if, by a rough estimate from
    /// the operands' sizes in bytes, it would run far past the limit on time or steps.
    pub(super) fn afford(&mut self, longer: usize, shorter: usize) -> Result<(), Stop> {
        let nanoseconds = longer as f64 * (shorter as f64).sqrt() / 2.0;
        let steps = (nanoseconds / 10.0) as u64;
        self.fuel -= steps as i64;
        if self.limits.steps.is_some_and(|most| self.steps + steps > most) {
            return Err(Stop::Limit(Limit::Steps));
        }
        let is_long = nanoseconds > 1e8;
        match self.deadline {
            Some(deadline)
                if is_long
                    && Instant::now() + Duration::from_nanos(nanoseconds as u64) > deadline =>
            {
                Err(Stop::Limit(Limit::Time))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn concatenate(&mut self, a: Value, b: Value) -> Result<Value, Stop> {
        let length = |value| if let Value::Str(text) = value { text.len() } else { 0 };
        let cost = match (a, b) {
            (Value::Str(a), Value::Str(b)) => self.heap.join_cost(a, b),
            _ => length(a) + length(b),
        };
        if length(a) + length(b) > i32::MAX as usize {
            return Err(Stop::Limit(Limit::Heap));
        }
        // Nothing may be collected once a converted operand exists, since no register holds it.
        self.reserve(cost)?;
        let (a, b) = (self.as_text(a), self.as_text(b));
        self.charge(self.heap.join_cost(a, b));
        Ok(self.heap.join(a, b))
    }

    fn as_text(&mut self, value: Value) -> Text {
        if let Value::Str(text) = value {
            return text;
        }
        let mut text = String::new();
        self.printer().print(value, &mut text, usize::MAX);
        self.heap.new_text(&text)
    }
}

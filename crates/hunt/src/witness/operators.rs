//! Operators.

use brewin_syntax::{SyntaxKind as K, ast};
use smol_str::format_smolstr;

use super::memory::Value;
use super::{Run, Stop, TYPE, Witness, part};
use crate::traits::Traits;

const MAX_STRING: usize = 60;
/// From here on, a Python float cannot hold every integer.
const LARGE: u64 = 1 << 53;

impl Witness<'_> {
    pub(super) fn truth(&self, value: &Value) -> Option<bool> {
        match *value {
            Value::Bool(truth) => Some(truth),
            Value::Int(number) if self.has(Traits::INTS_AS_BOOLS) => Some(number != 0),
            _ => None,
        }
    }

    pub(super) fn unary(&mut self, unary: &ast::Unary) -> Run {
        let value = self.evaluate_for("operand", &part(unary.operand())?)?;
        let name = if part(unary.operator())?.kind() == K::Minus { "negate" } else { "not" };
        self.note_of(name, value.sort());
        match (name, &value, self.truth(&value)) {
            ("negate", Value::Int(number), _) => {
                number.checked_neg().map(Value::Int).ok_or(Stop::TooHeavy)
            }
            ("not", _, Some(truth)) => Ok(Value::Bool(!truth)),
            _ => self.fail(TYPE, name),
        }
    }

    pub(super) fn binary(&mut self, binary: &ast::Binary) -> Run {
        let token = part(binary.operator())?;
        let operator = token.kind();
        let class = match operator {
            K::Plus | K::Minus | K::Star | K::Slash => "arithmetic",
            K::And | K::Or => "logic",
            K::Equal | K::NotEqual => "equality",
            _ => "order",
        };
        let left = self.evaluate_for("operand", &part(binary.left())?)?;
        let (cell, right_node) = (self.source, part(binary.right())?);
        let decides = class == "logic" && self.truth(&left) == Some(operator == K::Or);
        if class == "logic" && self.has(Traits::LAZY) && (decides || self.truth(&left).is_none()) {
            self.note_of("op", token.text());
            self.note_if(decides, "short-circuit");
            return if decides { Ok(left) } else { self.fail(TYPE, class) };
        }
        let printed = self.account.lines.len();
        let right = self.evaluate_for("operand", &right_node);
        let has_effect = right.is_err() || printed != self.account.lines.len();
        self.note_if(decides && has_effect, "logic:strict");
        let right = right?;
        self.note_if(has_effect && !decides, "operand:prints");
        if !self.has(Traits::LAZY) {
            let changed = |cell: usize| {
                let cell = &self.memory.cells[cell];
                cell.value != left || cell.on_read.iter().any(|(topic, _)| *topic == "solution")
            };
            self.note_if(cell.is_some_and(changed), "operand:changed");
        }
        self.note_of("op", token.text());
        let mut sorts = [left.sort(), right.sort()];
        sorts.sort_unstable();
        self.note(&format_smolstr!("{class}:{}-{}", sorts[0], sorts[1]));
        self.note_if(sorts.contains(&"void"), "operand:void");
        if sorts[0] != sorts[1] {
            self.note_of(class, "mixed");
        }
        let value = match class {
            "arithmetic" => self.arithmetic(operator, &left, &right)?,
            "equality" => {
                self.equal(&left, &right).map(|it| Value::Bool(it == (operator == K::Equal)))
            }
            "logic" => self.truth(&left).zip(self.truth(&right)).map(|(left, right)| {
                Value::Bool(if operator == K::And { left && right } else { left || right })
            }),
            _ => self.order(operator, &left, &right).map(Value::Bool),
        };
        value.map_or_else(|| self.fail(TYPE, class), Ok)
    }

    fn arithmetic(&mut self, operator: K, left: &Value, right: &Value) -> Run<Option<Value>> {
        if let (K::Plus, Value::Str(left), Value::Str(right)) = (operator, left, right) {
            if left.len() + right.len() > MAX_STRING {
                return Err(Stop::TooHeavy);
            }
            return match (self.has(Traits::CONTROL), self.has(Traits::FORMS)) {
                (true, _) => Ok(Some(Value::Str(format_smolstr!("{left}{right}")))),
                (false, true) => Ok(None),
                (false, false) => Err(Stop::Undefined),
            };
        }
        let number = |value: &Value| match *value {
            Value::Int(number) => Some(number),
            Value::Bool(truth) if self.has(Traits::BOOLS_AS_INTS) => Some(truth.into()),
            _ => None,
        };
        let Some((a, b)) = number(left).zip(number(right)) else { return Ok(None) };
        let is_mixed = left.sort() != right.sort();
        self.note_if(
            is_mixed && ![a, b].iter().all(|it| (0..=1).contains(it)),
            "arithmetic:bool-beside-large",
        );
        self.note_if(a.unsigned_abs() > LARGE, "arithmetic:large");
        let result = match operator {
            K::Plus => a.checked_add(b),
            K::Minus => a.checked_sub(b),
            K::Star => a.checked_mul(b),
            _ if b == 0 && self.has(Traits::LAZY) => {
                self.note("div0");
                return Err(self.exception("div0".into()));
            }
            _ if b == 0 => return Err(Stop::Undefined),
            _ => a.checked_div(b).map(|quotient| {
                let rounds_down = a % b != 0 && (a < 0) != (b < 0);
                self.note_if(rounds_down, "divide:negative");
                quotient - i64::from(rounds_down)
            }),
        };
        result.map(|number| Some(Value::Int(number))).ok_or(Stop::TooHeavy)
    }

    fn order(&self, operator: K, left: &Value, right: &Value) -> Option<bool> {
        let order = match (left, right) {
            (Value::Int(left), Value::Int(right)) => left.cmp(right),
            (Value::Str(left), Value::Str(right)) if self.has(Traits::FORMS) => left.cmp(right),
            _ => return None,
        };
        Some(match operator {
            K::Less => order.is_lt(),
            K::LessEqual => order.is_le(),
            K::Greater => order.is_gt(),
            _ => order.is_ge(),
        })
    }

    fn equal(&mut self, left: &Value, right: &Value) -> Option<bool> {
        if let (Value::Int(_), Value::Bool(_)) | (Value::Bool(_), Value::Int(_)) = (left, right)
            && self.has(Traits::INTS_AS_BOOLS)
        {
            return Some(self.truth(left) == self.truth(right));
        }
        for value in [left, right] {
            let copied = match *value {
                Value::Object(object) => self.memory.objects[object].copied,
                Value::Closure(closure) => self.memory.closures[closure].copied,
                _ => None,
            };
            self.note_if(copied.is_some() && left.sort() == right.sort(), "equality:copy");
        }
        if self.has(Traits::FORMS) {
            let is_plain = matches!(left.sort(), "int" | "string" | "bool");
            return (is_plain && left.sort() == right.sort()).then(|| left == right);
        }
        if self.has(Traits::STRUCTS) {
            let (one, other) = (self.type_of(left), self.type_of(right));
            let fits_nil = |own: &str, value: &Value| {
                own == "nil" && matches!(value, Value::Nil(_) | Value::Object(_))
            };
            if !(one == other && one != "void" || fits_nil(&one, right) || fits_nil(&other, left)) {
                let is_struct =
                    |value: &Value| matches!(value, Value::Nil(Some(_)) | Value::Object(_));
                self.note_if(is_struct(left) && is_struct(right), "equality:other-struct");
                return None;
            }
        }
        Some(left == right || matches!((left, right), (Value::Nil(_), Value::Nil(_))))
    }
}

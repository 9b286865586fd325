//! Rows of `if`s without `else` that cover every case between them: `a < b`, `a == b`, `a > b`.
//!
//! The solver knows no relations between values, so it sees a way past all of them. This is found
//! from the text instead, by trying the numbers that can make a difference. It assumes integers
//! that do not change between the tests, so it only ever withholds a warning.

use brewin_hir::{BinaryOp, Body, Expr, ExprId, Literal, UnaryOp};

const LONGEST_ROW: usize = 8;
const MOST_UNKNOWNS: usize = 3;
const MOST_TRIALS: usize = 2000;

/// Whether the last of `statements` ends such a row.
pub(super) fn ends_cases(body: &Body, statements: &[ExprId]) -> bool {
    let condition = |&id: &ExprId| match body[id] {
        Expr::If { condition, else_branch: None, .. } => Some(condition),
        _ => None,
    };
    let mut row = statements.iter().rev().take(LONGEST_ROW).map_while(condition).peekable();
    let (Some(last), Some(_)) = (row.next(), row.peek()) else { return false };
    let mut cases = Cases { body, conditions: vec![], unknowns: vec![], numbers: vec![0, 1, 2] };
    cases.add(last);
    row.any(|condition| cases.add(condition) && cases.cover_all())
}

/// Whether two expressions are written alike.
pub(super) fn are_alike(body: &Body, a: ExprId, b: ExprId) -> bool {
    let alike = |a: &ExprId, b: &ExprId| are_alike(body, *a, *b);
    match (&body[a], &body[b]) {
        (Expr::Var(a), Expr::Var(b)) => a.id == b.id,
        (Expr::Field { object: a, name, .. }, Expr::Field { object: b, name: other, .. }) => {
            name == other && alike(a, b)
        }
        (Expr::Unary { op, operand: a }, Expr::Unary { op: other, operand: b }) => {
            op == other && alike(a, b)
        }
        (Expr::Binary { op, left: a, right: c }, Expr::Binary { op: other, left: b, right: d }) => {
            op == other && alike(a, b) && alike(c, d)
        }
        // A call without arguments mostly reads input.
        (
            Expr::Call { callee: a, arguments: c, .. },
            Expr::Call { callee: b, arguments: d, .. },
        ) => {
            let are_equal = c.len() == d.len() && c.iter().zip(d).all(|(c, d)| alike(c, d));
            !c.is_empty() && are_equal && alike(a, b)
        }
        (a, b) => a == b,
    }
}

struct Cases<'b> {
    body: &'b Body,
    conditions: Vec<ExprId>,
    /// The operands that are not numbers in the text.
    unknowns: Vec<ExprId>,
    /// What to try for each of them.
    numbers: Vec<i64>,
}

impl Cases<'_> {
    /// Leaves out a condition that would make too many trials, and then returns false.
    fn add(&mut self, condition: ExprId) -> bool {
        let before = (self.unknowns.len(), self.numbers.len());
        self.collect(condition);
        let fits = self.unknowns.len() <= MOST_UNKNOWNS && self.trials() <= MOST_TRIALS;
        if fits {
            self.conditions.push(condition);
        } else {
            self.unknowns.truncate(before.0);
            self.numbers.truncate(before.1);
        }
        fits
    }

    fn collect(&mut self, id: ExprId) {
        match self.body[id] {
            Expr::Unary { operand, .. } => self.collect(operand),
            Expr::Binary { op, left, right } if !op.is_arithmetic() => {
                self.collect(left);
                self.collect(right);
            }
            Expr::Literal(Literal::Int(number)) if self.numbers.len() <= MOST_TRIALS => {
                // Either sign, because a minus may stand before it.
                for near in [-1, 0, 1].map(|step| number.saturating_add(step)) {
                    for own in [near, near.saturating_neg()] {
                        self.numbers.extend((!self.numbers.contains(&own)).then_some(own));
                    }
                }
            }
            _ if self.unknowns.len() > MOST_UNKNOWNS || self.position(id).is_some() => {}
            _ => self.unknowns.push(id),
        }
    }

    fn position(&self, id: ExprId) -> Option<usize> {
        self.unknowns.iter().position(|&own| own == id || are_alike(self.body, own, id))
    }

    fn trials(&self) -> usize {
        self.numbers.len().saturating_pow(self.unknowns.len() as u32)
    }

    fn cover_all(&self) -> bool {
        let holds = |trial| self.conditions.iter().any(|&own| self.value(own, trial) != 0);
        (0..self.trials()).all(holds)
    }

    /// The digits of `trial` choose a number for each unknown.
    fn value(&self, id: ExprId, trial: usize) -> i64 {
        match self.body[id] {
            Expr::Unary { op: UnaryOp::Not, operand } => (self.value(operand, trial) == 0).into(),
            Expr::Unary { operand, .. } => self.value(operand, trial).saturating_neg(),
            Expr::Binary { op, left, right } if !op.is_arithmetic() => {
                let (a, b) = (self.value(left, trial), self.value(right, trial));
                i64::from(match op {
                    BinaryOp::And => a != 0 && b != 0,
                    BinaryOp::Or => a != 0 || b != 0,
                    BinaryOp::Less => a < b,
                    BinaryOp::LessEqual => a <= b,
                    BinaryOp::Greater => a > b,
                    BinaryOp::GreaterEqual => a >= b,
                    BinaryOp::Equal => a == b,
                    _ => a != b,
                })
            }
            Expr::Literal(Literal::Int(number)) => number,
            _ => {
                let (base, place) = (self.numbers.len(), self.position(id).unwrap_or_default());
                self.numbers[trial / base.pow(place as u32) % base]
            }
        }
    }
}

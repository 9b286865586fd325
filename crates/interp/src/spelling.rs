//! A delayed expression as text. The machine has no source, so it writes the shared form out.

use brewin_hir::{BinaryOp, Body, Expr, ExprId, Literal, Rules, UnaryOp};

const UNARY: u8 = 5;

fn tightness(op: BinaryOp) -> u8 {
    match op {
        BinaryOp::Or => 0,
        BinaryOp::And => 1,
        BinaryOp::Add | BinaryOp::Subtract => 3,
        _ if op.is_arithmetic() => 4,
        _ => 2,
    }
}

pub(crate) fn spelt(body: &Body, rules: &Rules, id: ExprId) -> String {
    let mut speller = Speller { body, rules, text: String::new() };
    speller.write(id, 0);
    speller.text
}

struct Speller<'b> {
    body: &'b Body,
    rules: &'b Rules,
    text: String,
}

impl Speller<'_> {
    /// An operator that binds less tightly than `least` gets parentheses.
    fn write(&mut self, id: ExprId, least: u8) {
        let (body, [nil, no, yes]) = (self.body, self.rules.constants);
        match &body[body.written(id)] {
            Expr::Literal(Literal::Int(number)) => self.text += &number.to_string(),
            Expr::Literal(Literal::BigInt(digits)) => self.text += digits,
            Expr::Literal(Literal::Str(string)) => self.text += &format!("\"{string}\""),
            Expr::Literal(Literal::Bool(holds)) => self.text += if *holds { yes } else { no },
            Expr::Literal(Literal::Nil) => self.text += nil,
            Expr::Builtin(builtin) => self.text += builtin.name,
            Expr::Var(var) => self.text += &body.outline.variables[var.id].name,
            &Expr::Unary { op, operand } => {
                self.text.push(if op == UnaryOp::Not { '!' } else { '-' });
                self.write(operand, UNARY);
            }
            &Expr::Binary { op, left, right } => {
                let own = tightness(op);
                self.text.extend((own < least).then_some('('));
                self.write(left, own);
                self.text += &format!(" {} ", self.rules.symbol(op));
                self.write(right, own + 1);
                self.text.extend((own < least).then_some(')'));
            }
            Expr::Call { callee, arguments, .. } => {
                self.write(*callee, UNARY);
                self.text.push('(');
                for (position, &argument) in arguments.iter().enumerate() {
                    self.text += if position == 0 { "" } else { ", " };
                    self.write(argument, 0);
                }
                self.text.push(')');
            }
            _ => self.text.push('…'),
        }
    }
}

use brewin_base::{Code, Diagnostic, TextEdit};

use super::expressions::expression;
use super::{Grammar, blocks, chain, script, statements};
use crate::SyntaxKind::*;
use crate::parser::Parser;

pub(super) const GRAMMAR: Grammar = Grammar {
    root: script,
    brackets: (&[LBrace], &[RBrace]),
    statement,
    input: statement,
    levels: &[
        chain(&[Or]),
        chain(&[And]),
        chain(&[Equal, NotEqual]),
        chain(&[Less, LessEqual, Greater, GreaterEqual]),
        chain(&[Plus, Minus]),
        chain(&[Star, Slash]),
    ],
    unary: &[Minus, Bang],
    assignment_is_expression: true,
    lambda: None,
    has_calls: false,
    has_fields: false,
    has_paths: false,
    has_types: false,
    has_free_bodies: true,
};

fn statement(p: &mut Parser<'_>) {
    match p.current() {
        IfKw => statements::if_statement(p),
        WhileKw => statements::while_statement(p),
        LBrace => blocks::bare_block(p),
        VarKw => {
            let marker = p.open();
            p.bump();
            statements::name(p, "a variable name");
            if p.eat(Gets) {
                expression(p);
            }
            end(p);
            p.close(marker, VarDecl);
        }
        PrintKw => {
            let marker = p.open();
            p.bump();
            expression(p);
            end(p);
            p.close(marker, Print);
        }
        _ => statements::expression_statement(p, end),
    }
}

/// Checks that the statement ends here. Its newline belongs to the enclosing list.
fn end(p: &mut Parser<'_>) {
    if p.at(Semicolon) {
        let message = "Beeline has no `;`: a statement ends with its line";
        let error = Diagnostic::error(Code::ForeignSyntax, p.range(), message);
        let ends_line = matches!(p.nth(1), Newline | RBrace | Eof);
        let fix = TextEdit::replace(p.range(), if ends_line { "" } else { p.line_ending() });
        p.report(error.with_fix("Remove `;`", [fix]));
        p.bump();
    } else if !matches!(p.current(), Newline | RBrace | Eof) {
        p.expected("the end of the line or an operator");
        statements::skip_rest(p);
    }
}

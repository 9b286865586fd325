use brewin_base::{Code, Diagnostic, TextEdit};

use super::expressions::expression;
use super::{Grammar, Level, blocks, chain, functions, statements};
use crate::SyntaxKind::*;
use crate::parser::Parser;

pub(super) const GRAMMAR: Grammar = Grammar {
    root,
    brackets: (&[LBrace], &[RBrace]),
    statement,
    input: statement,
    levels: &[
        Level { operators: &[Or, And], chains: false },
        Level {
            operators: &[Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual],
            chains: false,
        },
        chain(&[Plus, Minus]),
        chain(&[Star, Slash]),
    ],
    unary: &[],
    assignment_is_expression: true,
    lambda: Some(FuncKw),
    has_calls: true,
    has_fields: false,
    has_paths: false,
    has_types: false,
    has_free_bodies: false,
};

fn root(p: &mut Parser<'_>) {
    if p.at(Eof) {
        statements::empty_file(p, "at least one statement");
    }
    super::interactive(p);
}

fn statement(p: &mut Parser<'_>) {
    match p.current() {
        IfKw => statements::if_statement(p),
        WhileKw => statements::while_statement(p),
        LBrace => blocks::lone_block(p),
        VarKw => declaration(p),
        FuncKw if p.nth(1) == Ident => {
            functions::nested_function(
                p,
                "move it out, or assign `function(…) { … }` to a variable",
            );
        }
        Ident if p.nth_text(0) == "return" && matches!(p.nth(1), Ident | Int | Str | FuncKw) => {
            let message = "minilang has no `return`: a function yields its last statement's value";
            p.report(Diagnostic::error(Code::ForeignSyntax, p.range(), message));
            p.leaf(Error);
            statements::expression_statement(p, statements::semicolon);
        }
        _ => statements::expression_statement(p, statements::semicolon),
    }
}

fn declaration(p: &mut Parser<'_>) {
    let marker = p.open();
    p.bump();
    statements::name(p, "a variable name");
    if p.at(Gets) {
        let name = p.previous().range;
        let message = "`var` takes no value in minilang: assign it in a statement of its own";
        let fix = TextEdit::insert(name.end(), format!("; {}", &p.text[name]));
        let error = Diagnostic::error(Code::ForeignSyntax, p.range(), message);
        p.report(error.with_fix("Split the declaration", [fix]));
        p.bump();
        expression(p);
    }
    statements::semicolon(p);
    p.close(marker, VarDecl);
}

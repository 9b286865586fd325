use brewin_base::{Code, Diagnostic, TextEdit};

use super::expressions::{expression, statement_expression};
use super::{Grammar, chain, script, statements};
use crate::SyntaxKind::{self, *};
use crate::parser::{Parser, Word};

pub(super) const GRAMMAR: Grammar = Grammar {
    root: script,
    has_independent_items: false,
    brackets: (IfKw, FiKw),
    statement,
    levels: &[
        chain(&[And, Or]),
        chain(&[Less, Greater, Equal, NotEqual]),
        chain(&[Plus, Minus]),
        chain(&[Star, Slash, Percent]),
    ],
    unary: &[Minus],
    assignment_is_expression: false,
    lambda: None,
    has_calls: false,
    has_fields: false,
    has_free_bodies: false,
};

fn statement(p: &mut Parser<'_>) {
    match p.current() {
        Ident => assignment(p),
        IfKw => if_statement(p),
        WhileKw => {
            let (marker, keyword) = (p.open(), p.word(0));
            p.bump();
            expression(p);
            p.expect(DoKw, "do");
            block(p, keyword, OdKw);
            p.recovering(|p| p.expect_closer(OdKw, "od", keyword.range));
            p.close(marker, While);
        }
        _ => {}
    }
}

fn assignment(p: &mut Parser<'_>) {
    let marker = p.open();
    if matches!(p.nth(1), Gets | Equal) {
        p.leaf(NameRef);
        if p.at(Equal) {
            let message = "Minila assigns with `:=`; `=` compares";
            let error = Diagnostic::error(Code::ForeignSyntax, p.range(), message);
            p.report_here(error.with_fix("Write `:=`", [TextEdit::replace(p.range(), ":=")]));
        }
        p.bump();
        expression(p);
        p.close(marker, Assign);
    } else {
        let name = p.range();
        statement_expression(p);
        let message = "a statement is an assignment with `:=`, an `if` or a `while`";
        p.report(Diagnostic::error(Code::SyntaxError, name, message));
    }
    statements::semicolon(p);
    p.close(marker, ExprStmt);
}

fn if_statement(p: &mut Parser<'_>) {
    let (marker, keyword) = (p.open(), p.word(0));
    p.bump();
    expression(p);
    p.expect(ThenKw, "then");
    block(p, keyword, ElseKw);
    if p.eat(ElseKw) {
        block(p, keyword, FiKw);
    } else if p.at(FiKw) {
        let error = p.missing("else").with_help("every `if` has an `else`, which may be empty");
        p.report(error);
    }
    if !p.at(FiKw) {
        p.unclosed -= 1;
    }
    p.recovering(|p| p.expect_closer(FiKw, "fi", keyword.range));
    p.close(marker, If);
}

fn block(p: &mut Parser<'_>, keyword: Word, closer: SyntaxKind) {
    let first = p.word(0);
    let is_over = |p: &Parser<'_>| {
        matches!(p.current(), ElseKw | FiKw | OdKw | Eof)
            || (closer == FiKw && p.is_dedented(keyword, first))
    };
    if is_over(p) {
        return p.placeholder(Block);
    }
    let marker = p.open();
    while !is_over(p) {
        statements::listed_statement(p, statement);
    }
    p.close(marker, Block);
}

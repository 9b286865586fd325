use brewin_base::{Code, Diagnostic, TextEdit};

use super::expressions::{expression, starts_expression, statement_expression};
use super::{Grammar, blocks, chain, script, statements};
use crate::SyntaxKind::{self, *};
use crate::parser::Parser;
use crate::words::Word;

pub(super) const GRAMMAR: Grammar = Grammar {
    root: script,
    brackets: (&[IfKw, WhileKw], &[FiKw, OdKw]),
    statement,
    input,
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
    has_paths: false,
    has_types: false,
    has_free_bodies: false,
};

fn statement(p: &mut Parser<'_>) {
    match p.current() {
        Ident => assignment(p),
        IfKw => if_statement(p),
        WhileKw => while_statement(p),
        _ => {}
    }
}

/// At a prompt an expression may stand alone, and needs no `;`.
fn input(p: &mut Parser<'_>) {
    // `x = 1;` is more likely a misspelt assignment than a test.
    let ends_as_statement = || p.nearby().any(|word| word.kind == Semicolon);
    let assigns = p.at(Ident) && (p.nth(1) == Gets || (p.nth(1) == Equal && ends_as_statement()));
    if assigns || !starts_expression(p) {
        return statement(p);
    }
    statements::expression_statement(p, |p| {
        if !p.at(Eof) {
            statements::semicolon(p);
        }
    });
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
    if p.at(LBrace) {
        braced(p, keyword, "if … then … else … fi");
        if p.nth(1) == LBrace && p.eat(ElseKw) {
            blocks::bare_block(p);
        }
        return p.close(marker, If);
    }
    p.expect_keyword(ThenKw);
    let first = p.word(0);
    block(p, keyword, None);
    if p.eat(ElseKw) {
        block(p, keyword, Some(first));
    } else if p.at(FiKw) {
        let error =
            p.missing(p.spelling(ElseKw)).with_help("every `if` has an `else`, which may be empty");
        p.report(error);
    }
    close(p, keyword, FiKw);
    p.close(marker, If);
}

fn while_statement(p: &mut Parser<'_>) {
    let (marker, keyword) = (p.open(), p.word(0));
    p.bump();
    expression(p);
    if p.at(LBrace) {
        braced(p, keyword, "while … do … od");
    } else {
        p.expect_keyword(DoKw);
        block(p, keyword, Some(p.word(0)));
        close(p, keyword, OdKw);
    }
    p.close(marker, While);
}

fn braced(p: &mut Parser<'_>, keyword: Word, shape: &str) {
    let message = format!("Minila has no braces: write `{shape}`");
    p.report(Diagnostic::error(Code::ForeignSyntax, p.range(), message));
    p.unclosed -= 1;
    // The braces are not counted, so indentation must not close them.
    let unclosed = std::mem::take(&mut p.unclosed);
    blocks::block(p, Block, keyword);
    p.unclosed = unclosed;
}

fn close(p: &mut Parser<'_>, keyword: Word, closer: SyntaxKind) {
    let spelling = p.spelling(closer);
    let (found, is_other_closer) = (p.range(), matches!(p.current(), FiKw | OdKw) && !p.at(closer));
    if is_other_closer && p.unclosed <= 0 {
        let (opener, other) = (&p.text[keyword.range], p.nth_text(0));
        let message = format!("`{opener}` ends with `{spelling}`, not `{other}`");
        let error = Diagnostic::error(Code::SyntaxError, found, message);
        p.report(
            error.with_fix(format!("Write `{spelling}`"), [TextEdit::replace(found, spelling)]),
        );
        p.bump();
    } else if (p.unclosed > 0 && p.word(0).indent < keyword.indent) || !p.eat(closer) {
        p.unclosed_block(spelling, keyword, keyword.range);
    }
}

/// Statements up to a keyword. Given the first word inside the `if` or `while`, indentation may
/// end them too.
fn block(p: &mut Parser<'_>, keyword: Word, first_inside: Option<Word>) {
    let is_over = |p: &Parser<'_>| {
        matches!(p.current(), ElseKw | FiKw | OdKw | Eof)
            || first_inside.is_some_and(|first| p.is_dedented(keyword, first))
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

//! Fall 2024's `try`, `catch` and `raise`, and what the other years say to them.

use brewin_base::{Code, Diagnostic, TextEdit};

use super::blocks::body;
use super::expressions::expression;
use super::statements::semicolon;
use crate::SyntaxKind::*;
use crate::parser::Parser;

const FORM: &str = "write `catch \"name\" { … }`, with the string that is raised";

pub(super) fn try_statement(p: &mut Parser<'_>) {
    let (marker, keyword) = (p.open(), p.word(0));
    p.bump();
    body(p, Try, keyword);
    if !at_handler(p) {
        let message = "this `try` has no `catch`";
        p.report(Diagnostic::error(Code::SyntaxError, keyword.range, message).with_help(FORM));
    }
    while at_handler(p) {
        p.recovering(handler);
    }
    p.close(marker, Try);
}

fn at_handler(p: &Parser<'_>) -> bool {
    p.at(CatchKw)
        || (p.at(Str) && p.nth(1) == LBrace)
        || (matches!(p.nth_text(0), "except" | "finally") && matches!(p.nth(1), Str | LBrace))
}

fn handler(p: &mut Parser<'_>) {
    let (marker, keyword) = (p.open(), p.word(0));
    let error = |message: &str| Diagnostic::error(Code::ForeignSyntax, keyword.range, message);
    match p.nth_text(0) {
        "except" => p.report(
            error("Brewin writes `catch`, not `except`")
                .with_fix("Write `catch`", [TextEdit::replace(keyword.range, "catch")]),
        ),
        "finally" => p.report(error("Brewin has no `finally`")),
        _ => {}
    }
    if p.at(Str) {
        p.report(p.missing("catch"));
    } else {
        p.bump();
    }
    if p.at(Str) {
        p.leaf(Literal);
    } else if p.at(LParen) && p.nth(1) == Str && p.nth(2) == RParen {
        let range = p.range().cover(p.word(2).range);
        let fix = TextEdit::replace(
            range.cover_offset(keyword.range.end()),
            format!(" {}", p.nth_text(1)),
        );
        let message = "the string after `catch` takes no parentheses";
        let error = Diagnostic::error(Code::ForeignSyntax, range, message);
        p.report(error.with_fix("Remove the parentheses", [fix]));
        p.bump();
        p.leaf(Literal);
        p.bump();
    } else {
        let message = "`catch` needs a string: it cannot catch everything, or name a variable";
        p.report_here(error(message).with_help(FORM));
        p.placeholder(Error);
        skip_to_block(p);
    }
    body(p, Try, keyword);
    p.close(marker, Catch);
}

fn skip_to_block(p: &mut Parser<'_>) {
    while !matches!(p.current(), LBrace | RBrace | Semicolon | Eof) && !p.word(0).starts_line {
        p.bump();
    }
}

/// Takes `catch … { … }` without making sense of its head.
fn skip_handler(p: &mut Parser<'_>) {
    let keyword = p.word(0);
    p.bump();
    skip_to_block(p);
    if p.at(LBrace) {
        body(p, Try, keyword);
    }
}

/// A block that belongs to no statement, with the handlers of its forgotten `try`.
pub(super) fn lone_block(p: &mut Parser<'_>) {
    super::blocks::lone_block(p);
    if p.at(CatchKw) {
        stray_handler(p);
    }
}

pub(super) fn stray_handler(p: &mut Parser<'_>) {
    let marker = p.open();
    let message = "this `catch` follows no `try` block";
    p.report(Diagnostic::error(Code::SyntaxError, p.range(), message));
    while p.at(CatchKw) {
        skip_handler(p);
    }
    p.close(marker, Error);
}

pub(super) fn raise_statement(p: &mut Parser<'_>) {
    let marker = p.open();
    p.bump();
    expression(p);
    semicolon(p);
    p.close(marker, Raise);
}

fn no_exceptions(p: &mut Parser<'_>) {
    let message = format!("{}'s Brewin has no exceptions", p.lexicon.edition);
    let help = "`try`, `catch` and `raise` belong to Fall 2024";
    p.report(Diagnostic::error(Code::ForeignSyntax, p.range(), message).with_help(help));
}

/// Parses `try { … }` and its handlers where `try` is no keyword.
pub(super) fn foreign_try(p: &mut Parser<'_>) {
    let marker = p.open();
    no_exceptions(p);
    skip_handler(p);
    while matches!(p.nth_text(0), "catch" | "except" | "finally") && p.nth(1) != Gets {
        skip_handler(p);
    }
    p.close(marker, Error);
}

/// Parses `throw e;`, or `raise e;` where that is no keyword.
pub(super) fn foreign_raise(p: &mut Parser<'_>) {
    if p.lexicon.has(RaiseKw) {
        let message = "Brewin writes `raise`, not `throw`";
        let error = Diagnostic::error(Code::ForeignSyntax, p.range(), message);
        p.report(error.with_fix("Write `raise`", [TextEdit::replace(p.range(), "raise")]));
        return raise_statement(p);
    }
    let marker = p.open();
    no_exceptions(p);
    p.bump();
    expression(p);
    semicolon(p);
    p.close(marker, Error);
}

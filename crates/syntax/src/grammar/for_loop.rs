//! Fall 2024's only loop.

use brewin_base::{Code, Diagnostic, TextEdit, TextRange};

use super::blocks::body;
use super::brewin_habits::is_declaring_word;
use super::expressions::{assignment, binary, expression};
use super::functions::built_in_type;
use super::loop_habits::parenthesized;
use super::operator_habits;
use super::statements::{close_parenthesis, while_statement};
use crate::SyntaxKind::*;
use crate::parser::Parser;

const FORM: &str = "write `for (i = 0; i < n; i = i + 1) { … }`";

pub(super) fn for_statement(p: &mut Parser<'_>) {
    let (marker, keyword) = (p.open(), p.word(0));
    let has_clauses = has_clauses(p);
    p.bump();
    if has_clauses {
        head(p, keyword.range);
    } else {
        let message = "a `for` has three parts: a start, a condition and an update";
        p.report(Diagnostic::error(Code::ForeignSyntax, keyword.range, message).with_help(FORM));
        (0..3).for_each(|_| p.placeholder(Error));
        while !matches!(p.current(), LBrace | RBrace | Eof) && !p.word(0).starts_line {
            p.bump();
        }
    }
    body(p, For, keyword);
    p.close(marker, For);
}

/// False at the likes of `for x in xs {` and `for (x < 3) {`.
fn has_clauses(p: &Parser<'_>) -> bool {
    let mut head = p.nearby().skip(1).take_while(|word| !matches!(word.kind, LBrace | RBrace));
    head.any(|word| matches!(word.kind, Semicolon | Gets))
}

fn head(p: &mut Parser<'_>, keyword: TextRange) {
    let opener = p.range();
    let has_opener = p.eat(LParen);
    let is_first_error = p.may_report();
    // Each clause may hold a habit of its own, as in `for (int i = 0; i < n; i++)`.
    p.recovering(|p| {
        declaration(p, keyword);
        clause(p, "start");
        separator(p);
    });
    p.recovering(|p| {
        expression(p);
        separator(p);
    });
    p.recovering(|p| {
        clause(p, "update");
        if p.at(Semicolon) && p.nth(1) == RParen {
            let message = "no `;` follows the update of a `for`";
            let error = Diagnostic::error(Code::SyntaxError, p.range(), message);
            p.report(error.with_fix("Remove `;`", [TextEdit::delete(p.range())]));
            p.bump();
        }
        if has_opener {
            close_parenthesis(p, opener);
        }
    });
    if !has_opener && is_first_error {
        let mut fix = vec![TextEdit::insert(opener.start(), "(")];
        if !p.eat(RParen) {
            fix.push(TextEdit::insert(p.previous().range.end().max(opener.start()), ")"));
        }
        let message = "the three parts of a `for` need parentheses";
        let error = Diagnostic::error(Code::NeedsParentheses, keyword, message);
        p.report(error.with_fix("Add parentheses", fix));
    }
}

/// Takes the `var` and the type of `for (var i: int = 0`, if they are here.
fn declaration(p: &mut Parser<'_>, keyword: TextRange) {
    if !is_declaring_word(p.nth_text(0)) || p.nth(1) != Ident {
        return;
    }
    let has_type = p.nth(2) == Colon && p.nth(3) == Ident;
    let annotation = match built_in_type(p.nth_text(0)) {
        _ if has_type => format!(": {}", p.nth_text(3)),
        named if p.is_typed => format!(": {}", named.unwrap_or("int")),
        _ => String::new(),
    };
    let (name, declared) = (p.nth_text(1), p.word(if has_type { 3 } else { 1 }).range);
    let separator = crate::statement_separator(p.text, keyword.start());
    let fix = [
        TextEdit::insert(keyword.start(), format!("var {name}{annotation};{separator}")),
        TextEdit::replace(p.range().cover(declared), name),
    ];
    let message = "a `for` cannot declare its variable: declare it before the loop";
    let error = Diagnostic::error(Code::ForeignSyntax, p.range(), message);
    p.report(error.with_fix("Declare it before the loop", fix));
    p.bump();
}

/// The start or the update: an assignment without its `;`.
fn clause(p: &mut Parser<'_>, part: &str) {
    let needs_assignment = |p: &mut Parser<'_>, range| {
        let message = format!("the {part} of a `for` must be an assignment");
        let help = "where there is nothing to do, write one such as `i = i`";
        p.report_here(Diagnostic::error(Code::SyntaxError, range, message).with_help(help));
    };
    if matches!(p.current(), Semicolon | RParen) {
        needs_assignment(p, p.range());
        return p.placeholder(Error);
    }
    if operator_habits::at_doubled_sign(p) && p.nth(2) == Ident {
        operator_habits::prefix_step(p);
        return;
    }
    let Some(target) = binary(p, 0) else { return };
    if !p.is_in_step() && p.at(Colon) && p.nth(1) == Ident {
        p.bump_many(2);
    }
    if operator_habits::at_update(p) {
        operator_habits::update(p, target, true);
    } else if p.at(Gets) {
        assignment(p, target);
    } else {
        needs_assignment(p, target.range);
    }
}

fn separator(p: &mut Parser<'_>) {
    if p.at(Comma) {
        let message =
            "`;` separates the three parts of a `for`, and each is one assignment or test";
        let error = Diagnostic::error(Code::SyntaxError, p.range(), message);
        p.report(error.with_fix("Write `;`", [TextEdit::replace(p.range(), ";")]));
        p.bump();
    } else if p.at(RParen) {
        let message = "a `for` has three parts: a start, a condition and an update";
        p.report(Diagnostic::error(Code::SyntaxError, p.range(), message).with_help(FORM));
    } else if !p.eat(Semicolon) {
        p.report_here(p.missing(";"));
    }
}

/// Parses a `while` loop, at the word.
pub(super) fn while_habit(p: &mut Parser<'_>) {
    let message = format!("{} has no `while`: write a `for` loop", p.lexicon.title());
    let help = "its start and update must be assignments, but `i = i` will do";
    let mut error = Diagnostic::error(Code::ForeignSyntax, p.range(), message).with_help(help);
    let is_variable = |&at: &usize| p.nth(at) == Ident && p.nth(at + 1) != LParen;
    if let Some(length) = parenthesized(p)
        && let Some(variable) = (2..length + 2).find(is_variable)
    {
        let idle = format!("{0} = {0}", p.nth_text(variable));
        let fix = [
            TextEdit::replace(p.range().cover(p.word(1).range), format!("for ({idle}; ")),
            TextEdit::insert(p.word(length + 1).range.end(), format!("; {idle}")),
        ];
        error = error.with_fix("Write a `for` loop", fix);
    }
    p.report(error);
    while_statement(p);
}

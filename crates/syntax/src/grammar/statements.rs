//! The statements of the languages with braces.

use brewin_base::{Code, Diagnostic, TextEdit, TextRange};

use super::blocks::{bare_block, body};
use super::expressions::{expression, starts_expression, statement_expression};
use super::{loop_habits, operator_habits};
use crate::SyntaxKind::{self, *};
use crate::parser::Parser;

pub(super) fn script(p: &mut Parser<'_>, statement: fn(&mut Parser<'_>)) {
    p.part(p.upcoming().len(), |p| {
        while skip_newlines(p) != Eof {
            listed_statement(p, statement);
        }
    });
}

pub(super) fn skip_newlines(p: &mut Parser<'_>) -> SyntaxKind {
    while p.eat(Newline) {}
    p.current()
}

/// One statement of a list. It always takes at least one word.
pub(super) fn listed_statement(p: &mut Parser<'_>, statement: fn(&mut Parser<'_>)) {
    p.recovering(|p| {
        let start = p.position();
        statement(p);
        if p.position() == start {
            stray(p);
        }
    });
}

pub(super) fn stray(p: &mut Parser<'_>) {
    let (range, found) = (p.range(), p.nth_text(0));
    let message = match p.current() {
        Semicolon => "this `;` ends no statement".to_owned(),
        RBrace | RParen | FiKw | OdKw => format!("this `{found}` closes nothing"),
        ElseKw => "this `else` follows no `if` block".to_owned(),
        kind if kind.is_keyword() && p.nth(1) == Gets => {
            keyword_as_name(p, "a variable name");
            return skip_rest(p);
        }
        _ => {
            p.expected("a statement");
            p.leaf(Error);
            return skip_rest(p);
        }
    };
    let error = Diagnostic::error(Code::SyntaxError, range, message);
    if p.at(ElseKw) {
        p.report_here(error);
        let marker = p.open();
        p.bump();
        if p.word(0).kind_past_newlines == LBrace {
            skip_newlines(p);
            bare_block(p);
        }
        return p.close(marker, Error);
    }
    p.report_here(error.with_fix(format!("Remove `{found}`"), [TextEdit::delete(range)]));
    p.unclosed += i32::from(p.at(RBrace));
    p.leaf(Error);
}

fn at_statement_keyword(p: &Parser<'_>) -> bool {
    p.current().starts_statement() || matches!(p.current(), PrintKw | ElseKw | FiKw | OdKw)
}

/// Skips what is left of a broken statement.
pub(super) fn skip_rest(p: &mut Parser<'_>) {
    p.skip_until(|p| {
        matches!(p.current(), Semicolon | Newline | LBrace | RBrace)
            || p.word(0).starts_line
            || at_statement_keyword(p)
    });
    if p.at(LBrace) && !p.word(0).starts_line {
        let marker = p.open();
        bare_block(p);
        p.close(marker, Error);
    }
    p.eat(Semicolon);
}

/// The `;` that ends a statement.
pub(super) fn semicolon(p: &mut Parser<'_>) {
    if p.eat(Semicolon) {
        return;
    }
    let starts_statement = p.at(Ident) && matches!(p.nth(1), Gets | LParen | Dot);
    let is_next_statement = p.word(0).starts_line
        || matches!(p.current(), RBrace | Eof | FuncKw)
        || at_statement_keyword(p);
    if is_next_statement || (starts_statement && p.may_report()) {
        p.report_here(p.missing(";"));
    } else {
        p.expected("`;` or an operator");
        skip_rest(p);
    }
}

pub(super) fn expression_statement(p: &mut Parser<'_>, end: fn(&mut Parser<'_>)) {
    if !loop_habits::statement(p) && (starts_expression(p) || operator_habits::at_prefix_step(p)) {
        let marker = p.open();
        statement_expression(p);
        end(p);
        p.close(marker, ExprStmt);
    }
}

pub(super) fn name(p: &mut Parser<'_>, what: &str) {
    if p.at(Ident) {
        return p.leaf(Name);
    }
    let is_used_as_name = p.current().is_keyword()
        && matches!(p.nth(1), Gets | LParen | RParen | Comma | Semicolon | Colon)
        && !p.word(0).starts_line;
    if is_used_as_name {
        return keyword_as_name(p, what);
    }
    p.expected(what);
    p.placeholder(Error);
}

pub(super) fn keyword_as_name(p: &mut Parser<'_>, what: &str) {
    let message = format!("`{}` is a keyword, so it cannot be {what}", p.nth_text(0));
    p.report(Diagnostic::error(Code::SyntaxError, p.range(), message));
    p.leaf(Error);
}

/// `( item, item )`, at the opening parenthesis.
pub(super) fn comma_list(
    p: &mut Parser<'_>,
    kind: SyntaxKind,
    starts_item: fn(&Parser<'_>) -> bool,
    item: fn(&mut Parser<'_>),
) {
    let (marker, opener) = (p.open(), p.range());
    p.bump();
    let mut wants_item = starts_item(p) || matches!(p.current(), Comma | RefKw);
    while wants_item {
        let start = p.position();
        item(p);
        wants_item = p.eat(Comma);
        if wants_item && p.at(RParen) {
            let comma = p.previous().range;
            let error = Diagnostic::error(Code::SyntaxError, comma, "a list does not end with `,`");
            p.report(error.with_fix("Remove `,`", [TextEdit::delete(comma)]));
        }
        if !wants_item && p.position() > start && starts_item(p) && !p.word(0).starts_line {
            p.report_here(p.missing(","));
            wants_item = true;
        }
    }
    close_parenthesis(p, opener);
    p.close(marker, kind);
}

/// Takes the `)` for `opener`, skipping stray words if it is further along the line.
pub(super) fn close_parenthesis(p: &mut Parser<'_>, opener: TextRange) {
    if p.eat(RParen) {
        return;
    }
    if let Some(length) = continued_lines(p) {
        let message =
            format!("an expression cannot go on in the next line in {}", p.lexicon.language);
        p.report(Diagnostic::error(Code::SyntaxError, p.previous().range, message));
        return p.bump_many(length);
    }
    let stop = p.nearby().find(|word| {
        word.starts_line || matches!(word.kind, Semicolon | LBrace | RBrace | LParen | RParen)
    });
    let is_outer_comma = p.at(Comma) && p.lacks_parenthesis();
    if stop.is_some_and(|word| word.kind == RParen && !word.starts_line) && !is_outer_comma {
        p.expected("`)`");
        while !matches!(p.current(), RParen | Eof) {
            p.bump();
        }
    }
    if !p.eat(RParen) {
        p.missing_parenthesis(opener);
    }
}

/// At a newline that ends a statement, the number of words up to a `)` that closes nothing there.
fn continued_lines(p: &Parser<'_>) -> Option<usize> {
    let mut depth = 0;
    let is_expression = |kind| !matches!(kind, LBrace | RBrace | IfKw | WhileKw | VarKw | PrintKw);
    let mut words = p.nearby().take_while(|word| p.at(Newline) && is_expression(word.kind));
    let closer = words.position(|word| {
        depth += i32::from(word.kind == LParen) - i32::from(word.kind == RParen);
        depth < 0
    });
    closer.map(|at| at + 1)
}

fn condition(p: &mut Parser<'_>) {
    let (keyword, opener) = (p.previous().range, p.range());
    if p.eat(LParen) {
        skip_newlines(p);
        expression(p);
        if p.word(0).kind_past_newlines == RParen {
            skip_newlines(p);
        }
        return close_parenthesis(p, opener);
    }
    let Some(condition) = expression(p) else { return };
    let message = format!("the condition of `{}` needs parentheses", &p.text[keyword]);
    let mut fix = vec![TextEdit::insert(condition.range.start(), "(")];
    if !p.eat(RParen) {
        fix.push(TextEdit::insert(condition.range.end(), ")"));
    }
    let error = Diagnostic::error(Code::NeedsParentheses, condition.range, message);
    p.report(error.with_fix("Add parentheses", fix));
}

pub(super) fn if_statement(p: &mut Parser<'_>) {
    let (marker, keyword) = (p.open(), p.word(0));
    p.bump();
    condition(p);
    body(p, If, keyword);
    if p.nth_text(0) == "elif" && loop_habits::heads_a_block(p) {
        else_if(p, p.range(), TextEdit::replace(p.range(), "else { if"));
    } else if p.word(0).kind_past_newlines == ElseKw {
        skip_newlines(p);
        let otherwise = p.word(0);
        p.bump();
        let lacks_brace = p.unclosed < 0 && p.word(0).starts_line;
        if p.at(IfKw) && !p.grammar.has_free_bodies && !lacks_brace {
            let opening = TextEdit::insert(otherwise.range.end(), " {");
            else_if(p, otherwise.range.cover(p.range()), opening);
        } else {
            body(p, Block, otherwise);
        }
    }
    p.close(marker, If);
}

fn else_if(p: &mut Parser<'_>, keywords: TextRange, opening: TextEdit) {
    p.recovering(if_statement);
    let found = if &p.text[keywords] == "elif" { "elif" } else { "else if" };
    let message = format!("{} has no `{found}`: write `else {{ if … }}`", p.lexicon.language);
    let mut error = Diagnostic::error(Code::ForeignSyntax, keywords, message);
    if p.grammar.has_free_bodies {
        error.message = format!("{} has no `elif`: write `else if`", p.lexicon.language);
        error = error.with_fix("Write `else if`", [TextEdit::replace(keywords, "else if")]);
    } else {
        let fix = [opening, TextEdit::insert(p.previous().range.end(), " }")];
        error = error.with_fix("Put the `if` inside an `else` block", fix);
    }
    p.report_habit(error);
}

pub(super) fn while_statement(p: &mut Parser<'_>) {
    let (marker, keyword) = (p.open(), p.word(0));
    p.bump();
    condition(p);
    body(p, While, keyword);
    p.close(marker, While);
}

pub(super) fn empty_file(p: &mut Parser<'_>, wanted: &str) {
    let is_blank = p.text.trim_start_matches('\u{feff}').trim().is_empty();
    let state = if is_blank { "is empty" } else { "holds no code" };
    let message = format!("the file {state}: a {} program needs {wanted}", p.lexicon.language);
    p.report_here(Diagnostic::error(Code::EmptyFile, TextRange::default(), message));
}

//! The statements of the languages with braces.

use brewin_base::{Code, Diagnostic, TextEdit, TextRange};

use super::expressions::{expression, starts_expression, statement_expression};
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

fn stray(p: &mut Parser<'_>) {
    let (range, found) = (p.range(), p.nth_text(0));
    let message = match p.current() {
        Semicolon => "this `;` ends no statement".to_owned(),
        RBrace | RParen | FiKw | OdKw => format!("this `{found}` closes nothing"),
        ElseKw => "this `else` follows no `if` block".to_owned(),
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
        if p.at(LBrace) {
            block(p, Block);
        }
        return p.close(marker, Error);
    }
    p.report_here(error.with_fix(format!("Remove `{found}`"), [TextEdit::delete(range)]));
    p.unclosed += i32::from(p.at(RBrace));
    p.leaf(Error);
}

fn at_statement_keyword(p: &Parser<'_>) -> bool {
    matches!(p.current(), IfKw | WhileKw | ReturnKw | VarKw | PrintKw | ElseKw | FiKw | OdKw)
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
        block(p, Block);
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
    if starts_expression(p) {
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
        && matches!(p.nth(1), Gets | LParen | RParen | Comma | Semicolon)
        && !p.word(0).starts_line;
    if is_used_as_name {
        let message = format!("`{}` is a keyword, so it cannot be {what}", p.nth_text(0));
        p.report(Diagnostic::error(Code::SyntaxError, p.range(), message));
        return p.leaf(Error);
    }
    p.expected(what);
    p.placeholder(Error);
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
        if !wants_item && p.position() > start && starts_item(p) && !p.word(0).starts_line {
            p.report_here(p.missing(","));
            wants_item = true;
        }
    }
    close_parenthesis(p, opener);
    p.close(marker, kind);
}

/// Takes the `)` for `opener`, skipping stray words if it is further along the line.
fn close_parenthesis(p: &mut Parser<'_>, opener: TextRange) {
    let mut on_line = p.upcoming().iter().take_while(|word| {
        !word.starts_line && !matches!(word.kind, Semicolon | LBrace | RBrace | LParen)
    });
    if !p.at(RParen) && on_line.any(|word| word.kind == RParen) {
        p.expected("`)`");
        while !matches!(p.current(), RParen | Eof) {
            p.bump();
        }
    }
    p.expect_closer(RParen, ")", opener);
}

pub(super) fn parameters(p: &mut Parser<'_>) {
    if !p.at(LParen) {
        p.report_here(p.missing("()"));
        while matches!(p.current(), Ident | RefKw | Comma | RParen) && !p.word(0).starts_line {
            p.bump();
        }
        return p.placeholder(Error);
    }
    comma_list(p, ParamList, |p| matches!(p.current(), Ident | RefKw), parameter);
}

fn parameter(p: &mut Parser<'_>) {
    if !p.at(Ident) && !p.current().is_keyword() {
        return p.expected("a parameter name");
    }
    let marker = p.open();
    p.eat(RefKw);
    if p.at(Ident) && super::brewin_habits::is_declaring_word(p.nth_text(0)) && p.nth(1) == Ident {
        let range = TextRange::new(p.range().start(), p.word(1).range.start());
        untyped(p, range);
        p.bump();
    }
    name(p, "a parameter name");
    type_annotation(p);
    p.close(marker, Param);
}

fn untyped(p: &mut Parser<'_>, range: TextRange) {
    let message = format!("{} has no type annotations", p.lexicon.language);
    let error = Diagnostic::error(Code::ForeignSyntax, range, message);
    p.report(error.with_fix("Remove the type", [TextEdit::delete(range)]));
}

pub(super) fn type_annotation(p: &mut Parser<'_>) {
    if p.at(Colon) && p.nth(1) == Ident && !p.word(1).starts_line {
        untyped(p, p.range().cover(p.word(1).range));
        p.bump();
        p.bump();
    }
}

/// A named function, at its keyword.
pub(super) fn function(p: &mut Parser<'_>) {
    let marker = p.open();
    p.bump();
    name(p, "a function name");
    parameters(p);
    type_annotation(p);
    body(p, Func);
    p.close(marker, Func);
}

/// The body of `owner`.
pub(super) fn body(p: &mut Parser<'_>, owner: SyntaxKind) {
    if skip_newlines(p) == LBrace {
        return block(p, owner);
    }
    if p.grammar.has_free_bodies && p.unclosed >= 0 {
        let start = p.position();
        p.nested(p.grammar.statement);
        if p.position() == start {
            p.expected("a statement");
            p.placeholder(Error);
        }
        return;
    }
    // Stray words may stand between the head and its brace.
    let mut on_line = p.upcoming().iter().take_while(|word| {
        !word.starts_line && !matches!(word.kind, Semicolon | RBrace | IfKw | WhileKw)
    });
    if on_line.any(|word| word.kind == LBrace) {
        p.expected("`{`");
        while !matches!(p.current(), LBrace | Eof) {
            p.bump();
        }
        return block(p, owner);
    }
    if p.unclosed < 0 && !p.at(Eof) {
        p.unclosed += 1;
        p.report_here(p.missing("{"));
        return block(p, owner);
    }
    unbraced_body(p);
}

fn unbraced_body(p: &mut Parser<'_>) {
    let head = p.previous().range;
    let has_colon = p.eat(Colon);
    if !starts_expression(p) && !matches!(p.current(), IfKw | WhileKw | ReturnKw | VarKw) {
        p.expected("`{`");
        return p.placeholder(Error);
    }
    let (marker, first, is_first_error) = (p.open(), p.range(), p.may_report());
    listed_statement(p, p.grammar.statement);
    p.close(marker, Block);
    if is_first_error {
        let message = format!("{} needs braces around every body", p.lexicon.language);
        let mut error = Diagnostic::error(Code::ForeignSyntax, first, message);
        if !has_colon {
            let end = p.previous().range.end();
            let fix = [TextEdit::insert(head.end(), " {"), TextEdit::insert(end, " }")];
            error = error.with_fix("Add braces", fix);
        }
        p.report_habit(error);
    }
}

/// Statements up to a `}`. The opening brace may be missing, if that has been reported.
pub(super) fn block(p: &mut Parser<'_>, owner: SyntaxKind) {
    let marker = p.open();
    p.eat(LBrace);
    let opener = p.previous();
    skip_newlines(p);
    let first = p.word(0);
    if first.kind == RBrace && !p.grammar.has_free_bodies {
        let language = p.lexicon.language;
        let message = format!("a block needs at least one statement in {language}");
        let filler = if p.lexicon.spelling(NilKw).is_some() { "nil;" } else { "0;" };
        let error = Diagnostic::error(Code::EmptyBlock, opener.range.cover(first.range), message)
            .with_help(format!("`{filler}` is a statement that does nothing"))
            .with_fix(
                format!("Insert `{filler}`"),
                [TextEdit::insert(opener.range.end(), format!(" {filler} "))],
            );
        p.report(error);
    }
    let is_cut_short = loop {
        let follows_block = match skip_newlines(p) {
            Eof => break true,
            ElseKw => owner == If,
            Semicolon | RParen | Comma => owner == Lambda,
            FuncKw => p.nth(1) == Ident,
            _ => false,
        };
        if (follows_block && p.unclosed > 0) || p.is_dedented(opener, first) {
            break true;
        }
        if p.eat(RBrace) {
            break false;
        }
        listed_statement(p, p.grammar.statement);
    };
    if is_cut_short {
        p.unclosed -= 1;
        let error = p.missing("}").with_label(opener.range, "this block is not closed");
        p.recovering(|p| p.report_here(error));
    }
    p.close(marker, Block);
}

fn condition(p: &mut Parser<'_>) {
    let (keyword, opener) = (p.previous().range, p.range());
    if p.eat(LParen) {
        skip_newlines(p);
        expression(p);
        if next_after_newlines(p) == RParen {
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

fn next_after_newlines(p: &Parser<'_>) -> SyntaxKind {
    (0..).map(|ahead| p.nth(ahead)).find(|&kind| kind != Newline).unwrap_or(Eof)
}

pub(super) fn if_statement(p: &mut Parser<'_>) {
    let marker = p.open();
    p.bump();
    condition(p);
    body(p, If);
    let keyword = p.range();
    if p.nth_text(0) == "elif" && super::brewin_habits::heads_a_block(p) {
        else_if(p, keyword);
    } else if next_after_newlines(p) == ElseKw {
        skip_newlines(p);
        p.bump();
        if p.at(IfKw) && !p.grammar.has_free_bodies {
            else_if(p, keyword.cover(p.range()));
        } else {
            body(p, Block);
        }
    }
    p.close(marker, If);
}

fn else_if(p: &mut Parser<'_>, keywords: TextRange) {
    p.recovering(if_statement);
    let found = if &p.text[keywords] == "elif" { "elif" } else { "else if" };
    let message = format!("{} has no `{found}`: write `else {{ if … }}`", p.lexicon.language);
    let end = p.previous().range.end();
    let fix = [TextEdit::replace(keywords, "else { if"), TextEdit::insert(end, " }")];
    let error = Diagnostic::error(Code::ForeignSyntax, keywords, message);
    p.report_habit(error.with_fix("Put the `if` inside an `else` block", fix));
}

pub(super) fn while_statement(p: &mut Parser<'_>) {
    let marker = p.open();
    p.bump();
    condition(p);
    body(p, While);
    p.close(marker, While);
}

/// A block that belongs to no statement, in a language that has none.
pub(super) fn lone_block(p: &mut Parser<'_>) {
    let message = "a block must belong to a function, an `if` or a `while`";
    p.report(Diagnostic::error(Code::SyntaxError, p.range(), message));
    block(p, Block);
}

pub(super) fn nested_function(p: &mut Parser<'_>, advice: &str) {
    let message = "a named function can only be defined at the top level";
    let range = p.range().cover(p.word(1).range);
    p.report(Diagnostic::error(Code::ForeignSyntax, range, message).with_help(advice));
    function(p);
}

pub(super) fn empty_file(p: &mut Parser<'_>, wanted: &str) {
    let message = format!("the file is empty: a {} program needs {wanted}", p.lexicon.language);
    p.report_here(Diagnostic::error(Code::EmptyFile, TextRange::default(), message));
}

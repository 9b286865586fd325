//! Bodies and blocks in the languages with braces.

use brewin_base::{Code, Diagnostic, TextEdit};

use super::expressions::starts_expression;
use super::statements::{listed_statement, skip_newlines};
use crate::SyntaxKind::{self, *};
use crate::parser::Parser;
use crate::words::Word;

/// The body of an `owner` that starts with the keyword `head`.
pub(super) fn body(p: &mut Parser<'_>, owner: SyntaxKind, head: Word) {
    if skip_newlines(p) == LBrace {
        return block(p, owner, head);
    }
    if p.unclosed < 0 && is_closed_below(p, head) {
        p.unclosed += 1;
        p.report_here(p.missing("{"));
        return block(p, owner, head);
    }
    if p.grammar.has_free_bodies {
        if p.at(VarKw) {
            let message = "a `var` declaration cannot be a body by itself";
            let help = "declare the variable before this statement, and assign to it here";
            let error = Diagnostic::error(Code::SyntaxError, p.range(), message);
            p.report(error.with_help(help));
        }
        let start = p.position();
        p.nested(p.grammar.statement);
        if p.position() == start {
            p.expected("a statement");
            p.placeholder(Error);
        }
        return;
    }
    // Stray words may stand between the head and its brace.
    let stop = p.nearby().find(|word| {
        word.starts_line
            || matches!(word.kind, LBrace | RBrace | Semicolon | IfKw | WhileKw | ForKw | TryKw)
    });
    if stop.is_some_and(|word| word.kind == LBrace) || (p.at(Semicolon) && p.nth(1) == LBrace) {
        p.expected("`{`");
        while !matches!(p.current(), LBrace | Eof) {
            p.bump();
        }
        return block(p, owner, head);
    }
    unbraced_body(p);
}

/// Whether the words here may be a block that lacks only its `{`. Where braces are optional,
/// a `}` must show it.
fn is_closed_below(p: &Parser<'_>, head: Word) -> bool {
    let mut words = p.nearby().filter(|word| word.kind != Newline);
    let is_outside = |word: &&Word| word.starts_line && word.indent <= head.indent;
    let is_on_line = p.nearby().find(|word| word.starts_line || word.kind == RBrace);
    match words.find(is_outside) {
        _ if !p.grammar.has_free_bodies => !p.at(Eof) && !p.at(RParen),
        _ if is_on_line.is_some_and(|word| !word.starts_line) => true,
        Some(word) => word.kind == RBrace && word.indent == head.indent,
        None => p.word(0).starts_line && !p.at(Eof),
    }
}

fn unbraced_body(p: &mut Parser<'_>) {
    let head = p.previous().range;
    let has_colon = p.eat(Colon);
    if !starts_expression(p) && !p.current().starts_statement() {
        p.expected("`{`");
        p.placeholder(Error);
        p.eat(Semicolon);
        return;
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
pub(super) fn block(p: &mut Parser<'_>, owner: SyntaxKind, head: Word) {
    let marker = p.open();
    p.eat(LBrace);
    let opener = p.previous();
    // Either may stand on a line that continues another.
    let head = if opener.indent < head.indent || opener.starts_line { opener } else { head };
    skip_newlines(p);
    let first = p.word(0);
    if first.kind == RBrace && !p.grammar.has_free_bodies && !p.is_dedented(head, first) {
        empty_block(p, opener);
    }
    loop {
        let follows_block = match skip_newlines(p) {
            ElseKw => owner == If,
            CatchKw => owner == Try,
            Semicolon | RParen | Comma => owner == Lambda,
            FuncKw => p.nth(1) == Ident,
            _ => false,
        };
        if p.at(Eof) || (follows_block && p.unclosed > 0) || p.is_dedented(head, first) {
            p.unclosed_block("}", head, opener.range);
            break;
        }
        if p.eat(RBrace) {
            break;
        }
        listed_statement(p, p.grammar.statement);
    }
    p.close(marker, Block);
}

fn empty_block(p: &mut Parser<'_>, opener: Word) {
    let message = format!("a block needs at least one statement in {}", p.lexicon.language);
    let filler = format!("{};", p.lexicon.spelling(NilKw).unwrap_or("0"));
    let padding = if opener.range.end() == p.range().start() { " " } else { "" };
    let fix = TextEdit::insert(opener.range.end(), format!(" {filler}{padding}"));
    let error = Diagnostic::error(Code::EmptyBlock, opener.range.cover(p.range()), message)
        .with_help(format!("`{filler}` is a statement that does nothing"));
    p.report(error.with_fix(format!("Insert `{filler}`"), [fix]));
}

/// A block that belongs to no statement, at its brace.
pub(super) fn bare_block(p: &mut Parser<'_>) {
    block(p, Block, p.word(0));
}

/// The same in a language that has none.
pub(super) fn lone_block(p: &mut Parser<'_>) {
    let owners = if p.lexicon.has(TryKw) { ", a `for` or a `try`" } else { " or a `while`" };
    let message = format!("a block must belong to a function, an `if`{owners}");
    p.report(Diagnostic::error(Code::SyntaxError, p.range(), message));
    bare_block(p);
}

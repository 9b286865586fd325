//! Fall 2024's structs and Fall 2025's interfaces.

use brewin_base::{Code, Diagnostic, TextEdit};

use super::blocks::bare_block;
use super::expressions::expression;
use super::functions::{leading_type, parameters, type_annotation, type_without_colon};
use super::statements::{name, skip_rest};
use crate::SyntaxKind::*;
use crate::file_fixes::MOVE_TO_TOP;
use crate::parser::Parser;

/// What the definitions of this edition are called, and their parts.
fn nouns(p: &Parser<'_>) -> (&'static str, &'static str) {
    if p.grammar.has_types { ("a struct", "field") } else { ("an interface", "member") }
}

/// A definition, at its keyword.
pub(super) fn definition(p: &mut Parser<'_>) {
    let (marker, keyword) = (p.open(), p.word(0));
    let (whole, part) = nouns(p);
    p.bump();
    name(p, &format!("the name of {whole}"));
    let brace = p.nearby().position(|word| word.starts_line || word.kind == LBrace);
    if let Some(stray @ 1..) = brace.filter(|&at| p.nth(at) == LBrace) {
        p.expected("`{`");
        p.bump_many(stray);
    }
    if !p.eat(LBrace) {
        p.report_here(p.missing("{"));
    }
    let opener = p.previous();
    if p.at(RBrace) {
        let message = format!("{whole} needs at least one {part}");
        p.report(Diagnostic::error(Code::EmptyBlock, opener.range.cover(p.range()), message));
    }
    while !p.eat(RBrace) {
        if p.at(Eof) {
            if opener.kind == LBrace {
                p.unclosed_block("}", keyword, opener.range);
            }
            break;
        }
        p.recovering(member);
    }
    p.close(marker, if p.grammar.has_types { Struct } else { Interface });
}

/// A definition after a function.
pub(super) fn misplaced(p: &mut Parser<'_>) {
    let message = format!("{} must stand before all the functions", nouns(p).0);
    let error = Diagnostic::error(Code::SyntaxError, p.range().cover(p.word(1).range), message);
    p.report(error.with_help(MOVE_TO_TOP));
    definition(p);
}

/// A definition inside a function.
pub(super) fn nested(p: &mut Parser<'_>) {
    let marker = p.open();
    let message = format!("{} can only be defined at the top of the file", nouns(p).0);
    p.report(Diagnostic::error(Code::ForeignSyntax, p.range().cover(p.word(1).range), message));
    // Its members would have no place in the function's tree.
    while !p.at(Eof) && !p.eat(RBrace) {
        p.bump();
    }
    p.close(marker, Error);
}

/// It always takes at least one word.
fn member(p: &mut Parser<'_>) {
    let (whole, part) = nouns(p);
    let is_keyword_name = p.current().is_keyword() && matches!(p.nth(1), Colon | Semicolon);
    let has_prefix = matches!(p.current(), FuncKw | VarKw | ConversionKw) && p.follows(1, Ident);
    if !p.at(Ident) && !is_keyword_name && !has_prefix {
        p.expected(&format!("the name of a {part}"));
        let marker = p.open();
        p.bump();
        while !matches!(p.current(), RBrace | Eof) && !p.word(0).starts_line && !p.eat(Semicolon) {
            p.bump();
        }
        return p.close(marker, Error);
    }
    let marker = p.open();
    if p.grammar.has_types && (p.at(FuncKw) && has_prefix || p.nth(1) == LParen) {
        let message = "a struct holds only fields: write a function that takes it as an argument";
        p.report(Diagnostic::error(Code::ForeignSyntax, p.range(), message));
    }
    if has_prefix && !p.at(ConversionKw) {
        let keyword = p.nth_text(0);
        let message = format!("a {part} of {whole} is written without `{keyword}`");
        let error = Diagnostic::error(Code::ForeignSyntax, p.range(), message);
        let fix = TextEdit::delete(p.range_to_next());
        p.report(error.with_fix(format!("Remove `{keyword}`"), [fix]));
        p.bump();
    }
    leading_type(p);
    if is_keyword_name {
        super::statements::keyword_as_name(p, &format!("the name of a {part}"));
    } else {
        name(p, &format!("the name of a {part}"));
    }
    if p.at(LParen) {
        parameters(p);
        if p.at(Colon) && !p.is_in_step() {
            p.bump_many(2);
        }
    } else if p.grammar.has_types && p.follows(0, Ident) {
        type_without_colon(p);
    } else if p.grammar.has_types && !p.at(Colon) {
        let message = "a field needs a type, as in `count: int;`";
        p.report_here(Diagnostic::error(Code::SyntaxError, p.previous().range, message));
    } else if p.grammar.has_types {
        type_annotation(p);
    }
    if !p.grammar.has_types {
        type_annotation(p);
    }
    member_end(p);
    p.close(marker, Member);
}

fn member_end(p: &mut Parser<'_>) {
    let part = nouns(p).1;
    match p.current() {
        Semicolon => p.bump(),
        Comma => {
            let message = format!("a {part} ends with `;`, not `,`");
            let error = Diagnostic::error(Code::ForeignSyntax, p.range(), message);
            p.report(error.with_fix("Write `;`", [TextEdit::replace(p.range(), ";")]));
            p.bump();
        }
        Gets | LBrace => {
            let what = if p.at(Gets) { "value" } else { "body" };
            let message = format!("a {part} has no {what}: assign one after making the object");
            p.report(Diagnostic::error(Code::ForeignSyntax, p.range(), message));
            let marker = p.open();
            if p.eat(Gets) {
                expression(p);
            } else {
                bare_block(p);
            }
            p.close(marker, Error);
            p.eat(Semicolon);
        }
        Ident | RBrace | Eof => p.report_here(p.missing(";")),
        _ if p.word(0).starts_line => p.report_here(p.missing(";")),
        _ => {
            p.expected("`;`");
            skip_rest(p);
        }
    }
}

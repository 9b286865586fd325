//! What learners write out of habit from other languages, and what Brewin wants instead.

use brewin_base::wording::shortened;
use brewin_base::{Code, Diagnostic, TextEdit, TextRange};

use super::expressions::{Parsed, expression, starts_expression, statement_expression};
use super::statements;
use crate::SyntaxKind::*;
use crate::parser::Parser;

pub(super) fn is_declaring_word(word: &str) -> bool {
    matches!(
        word,
        "var" | "let" | "const" | "auto" | "int" | "bool" | "string" | "float" | "double"
    )
}

/// Whether the name here is followed by `( … ) {`, which no call is.
pub(super) fn heads_a_block(p: &Parser<'_>) -> bool {
    let mut depth = 0;
    let mut head = p.upcoming().iter().skip(1).take_while(|word| word.kind != LBrace);
    let closer = head.position(|word| {
        depth += i32::from(word.kind == LParen) - i32::from(word.kind == RParen);
        depth <= 0
    });
    p.nth(1) == LParen && closer.is_some_and(|at| p.nth(at + 2) == LBrace)
}

/// Parses a foreign definition at the top level, if one is here.
pub(super) fn top_level(p: &mut Parser<'_>) -> bool {
    let is_definition = p.nth(1) == Ident && p.nth(2) == LParen;
    let edition = match p.nth_text(0) {
        "def" if is_definition => Some("`def`"),
        "struct" if p.nth(1) == Ident => Some("`struct`"),
        "(" if p.nth_text(1) == "class" => Some("`(class …)`"),
        _ => None,
    };
    if let Some(construct) = edition {
        let message = format!("{construct} belongs to another year's Brewin, or another language");
        let range = p.range().cover(p.word(1).range);
        let help =
            "these tools read the Brewin of Fall 2023, which starts with `func main() { … }`";
        p.report_habit(Diagnostic::error(Code::OtherEdition, range, message).with_help(help));
        p.skip_until(|_| false);
    } else if p.at(Ident) && is_definition && !p.word(1).starts_line {
        let message =
            format!("a function starts with `func`, not `{}`", shortened(p.nth_text(0), 20));
        let error = Diagnostic::error(Code::ForeignSyntax, p.range(), message);
        p.report(error.with_fix("Write `func`", [TextEdit::replace(p.range(), "func")]));
        statements::function(p);
    } else {
        return false;
    }
    true
}

/// Parses a foreign statement that starts with a name, if one is here.
pub(super) fn statement(p: &mut Parser<'_>) -> bool {
    let next = p.word(1);
    let word_follows = next.kind == Ident && !next.starts_line;
    match p.nth_text(0) {
        "for" if word_follows || heads_a_block(p) => for_loop(p),
        "print" if matches!(next.kind, Ident | Str | Int) && !next.starts_line => bare_print(p),
        word if word_follows && is_declaring_word(word) => declaration(p),
        _ => return false,
    }
    true
}

fn declaration(p: &mut Parser<'_>) {
    let (marker, keyword) = (p.open(), p.range());
    let word = p.nth_text(0);
    p.bump();
    let (target, name, name_range) = (p.open(), p.nth_text(0), p.range());
    p.leaf(NameRef);
    if p.at(Colon) && p.nth(1) == Ident {
        p.bump();
        p.bump();
    }
    let declared = p.range_from(name_range);
    let has_value = p.eat(Gets);
    let rewritten = if has_value { name.to_owned() } else { format!("{name} = nil") };
    let error = if word == "var" && !has_value {
        let message =
            "`var x;` belongs to another year's Brewin: here an assignment creates the variable";
        Diagnostic::error(Code::OtherEdition, keyword, message)
    } else {
        let message = format!("Brewin has no `{word}`: an assignment creates the variable");
        Diagnostic::error(Code::ForeignSyntax, keyword, message)
    };
    let fix = TextEdit::replace(keyword.cover(declared), rewritten);
    p.report(error.with_fix(format!("Remove `{word}`"), [fix]));
    if has_value {
        expression(p);
    } else {
        p.placeholder(Error);
    }
    p.close(target, Assign);
    statements::semicolon(p);
    p.close(marker, ExprStmt);
}

fn bare_print(p: &mut Parser<'_>) {
    let (marker, keyword) = (p.open(), p.range());
    p.bump();
    let gap = TextRange::new(keyword.end(), p.range().start());
    expression(p);
    while p.eat(Comma) {
        expression(p);
    }
    let fix = [TextEdit::replace(gap, "("), TextEdit::insert(p.previous().range.end(), ")")];
    let message = "`print` is a function: its arguments go in parentheses";
    let error = Diagnostic::error(Code::ForeignSyntax, keyword, message);
    p.report(error.with_fix("Add parentheses", fix));
    statements::semicolon(p);
    p.close(marker, Error);
}

/// One of the three clauses in the head of a `for`.
fn for_clause<'t>(p: &mut Parser<'t>) -> Option<&'t str> {
    if is_declaring_word(p.nth_text(0)) && p.nth(1) == Ident {
        p.bump();
    }
    let first = p.range();
    starts_expression(p).then(|| {
        statement_expression(p);
        &p.text[p.range_from(first)]
    })
}

fn for_loop(p: &mut Parser<'_>) {
    let (marker, keyword) = (p.open(), p.range());
    let mut error = Diagnostic::error(
        Code::ForeignSyntax,
        keyword,
        "Brewin has no `for`: write a `while` loop",
    );
    // This silences errors in the head; the one that is kept needs the body for its fix.
    p.silence();
    p.bump();
    let mut clauses = Vec::new();
    if p.eat(LParen) {
        clauses.push(for_clause(p));
        while p.eat(Semicolon) {
            clauses.push(for_clause(p));
        }
    } else {
        let variable = p.open();
        p.leaf(NameRef);
        p.placeholder(Error);
        p.close(variable, Assign);
    }
    while !matches!(p.current(), LBrace | RBrace | Eof) && !p.word(0).starts_line {
        p.bump();
    }
    let head = p.range_from(keyword);
    if p.at(LBrace) {
        statements::block(p, While);
        let end = p.previous();
        if let ([Some(start), Some(condition), Some(step)], RBrace) = (&clauses[..], end.kind) {
            let step = match step.strip_suffix("++").or(step.strip_suffix("--")) {
                Some(name) => format!("{name} = {name} {} 1", &step[step.len() - 1..]),
                None => (*step).to_owned(),
            };
            let head = TextEdit::replace(head, format!("{start}; while ({condition})"));
            let step = TextEdit::insert(end.range.start(), format!("{step}; "));
            error = error.with_fix("Write a `while` loop", [head, step]);
        }
    }
    p.report_habit(error);
    p.close(marker, Error);
}

/// Reports a dot or a call after `value`, which is not a plain name.
pub(super) fn needs_variable(p: &mut Parser<'_>, value: Parsed, rule: &str) {
    let (language, code) = (p.lexicon.language, shortened(&p.text[value.range], 30));
    let message = format!("{rule} in {language}: assign `{code}` to a variable first");
    p.report(
        Diagnostic::error(Code::ForeignSyntax, p.range(), message)
            .with_label(value.range, crate::hoist::LABEL),
    );
}

//! What learners write out of habit from other languages, and what Brewin wants instead.

use brewin_base::wording::shortened;
use brewin_base::{Code, Diagnostic, TextEdit, TextRange};

use super::expressions::{Parsed, expression};
use super::loop_habits::heads_a_block;
use super::statements;
use crate::SyntaxKind::*;
use crate::parser::Parser;

pub(super) fn is_declaring_word(word: &str) -> bool {
    matches!(
        word,
        "var" | "let" | "const" | "auto" | "int" | "bool" | "string" | "float" | "double"
    )
}

/// Whether the function here is of the kind that ends with `endfunc`.
fn ends_with_keyword(p: &Parser<'_>) -> bool {
    p.nth(1) == Ident
        && p.nth(2) != LParen
        && p.upcoming().last().is_some_and(|last| &p.text[last.range] == "endfunc")
}

/// Parses a foreign definition at the top level, if one is here.
pub(super) fn top_level(p: &mut Parser<'_>) -> bool {
    let is_definition = p.nth(1) == Ident && p.nth(2) == LParen;
    let edition = match p.nth_text(0) {
        "def" if is_definition => Some("`def`"),
        "struct" if p.nth(1) == Ident => Some("`struct`"),
        "(" if p.nth_text(1) == "class" => Some("`(class …)`"),
        _ if p.at(FuncKw) && ends_with_keyword(p) => Some("`func … endfunc`"),
        _ => None,
    };
    if let Some(construct) = edition {
        let message = format!("{construct} belongs to another year's Brewin, or another language");
        let range = p.range().cover(p.word(1).range);
        let help =
            "these tools read the Brewin of Fall 2023, which starts with `func main() { … }`";
        p.report_habit(Diagnostic::error(Code::OtherEdition, range, message).with_help(help));
        p.skip_until(|_| false);
    } else if p.at(Ident) && heads_a_block(p) {
        let func = p.spelling(FuncKw);
        let error = Diagnostic::error(
            Code::ForeignSyntax,
            p.range(),
            format!("a function starts with `{func}`"),
        );
        p.report(error.with_fix(
            format!("Insert `{func}`"),
            [TextEdit::insert(p.range().start(), format!("{func} "))],
        ));
        statements::function(p);
    } else if p.at(Ident) && is_definition && !p.word(1).starts_line {
        let func = p.spelling(FuncKw);
        let message =
            format!("a function starts with `{func}`, not `{}`", shortened(p.nth_text(0), 20));
        let error = Diagnostic::error(Code::ForeignSyntax, p.range(), message);
        p.report(error.with_fix(format!("Write `{func}`"), [TextEdit::replace(p.range(), func)]));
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
    let rewritten =
        if has_value { name.to_owned() } else { format!("{name} = {}", p.spelling(NilKw)) };
    let error = if word == "var" && !has_value {
        let message =
            "`var x;` belongs to another year's Brewin: here an assignment creates the variable";
        Diagnostic::error(Code::OtherEdition, keyword, message)
    } else {
        let message = format!("Brewin has no `{word}`: an assignment creates the variable");
        Diagnostic::error(Code::ForeignSyntax, keyword, message)
    };
    let fix = TextEdit::replace(keyword.cover(declared), rewritten);
    let declares_more = p.at(Comma);
    p.report(if declares_more { error } else { error.with_fix(format!("Remove `{word}`"), [fix]) });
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

/// Takes `new Name`, if it is here.
pub(super) fn new_object(p: &mut Parser<'_>) -> bool {
    if p.nth_text(0) != "new" || p.nth(1) != Ident || p.word(1).starts_line {
        return false;
    }
    let message = "Brewin has no `new` and no classes: `@` makes an empty object";
    p.report(Diagnostic::error(Code::ForeignSyntax, p.range(), message));
    p.bump();
    p.bump();
    true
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

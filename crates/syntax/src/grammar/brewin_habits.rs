//! What learners write out of habit from other languages, and what Brewin wants instead.

use brewin_base::wording::shortened;
use brewin_base::{Code, Diagnostic, TextEdit, TextRange};

use super::expressions::{Parsed, expression};
use super::loop_habits::{heads_a_block, parenthesized};
use super::{declarations, exceptions, for_loop, functions, statements, type_definitions};
use crate::SyntaxKind::*;
use crate::parser::Parser;

pub(super) fn is_declaring_word(word: &str) -> bool {
    matches!(
        word,
        "var"
            | "bvar"
            | "let"
            | "const"
            | "auto"
            | "int"
            | "bool"
            | "string"
            | "str"
            | "float"
            | "double"
    )
}

/// Whether the function here is of the kind that ends with `endfunc`.
fn ends_with_keyword(p: &Parser<'_>) -> bool {
    p.nth(1) == Ident
        && p.nth(2) != LParen
        && p.upcoming().last().is_some_and(|last| &p.text[last.range] == "endfunc")
}

/// The error for a word that only another year's Brewin has. `belongs` names those years.
fn other_edition(p: &Parser<'_>, construct: &str, belongs: &str) -> Diagnostic {
    let edition = p.lexicon.edition;
    let message = format!("{construct} belongs to {belongs}, but this file is read as {edition}");
    Diagnostic::error(Code::OtherEdition, p.range().cover(p.word(1).range), message)
}

/// Parses a foreign definition at the top level, if one is here.
pub(super) fn top_level(p: &mut Parser<'_>) -> bool {
    let is_definition = p.nth(1) == Ident && p.nth(2) == LParen;
    let (func, word) = (p.spelling(FuncKw), p.nth_text(0));
    let is_earlier_year = match word {
        "(" if p.nth_text(1) == "class" => Some("`(class …)`"),
        "func" if ends_with_keyword(p) => Some("`func … endfunc`"),
        _ => None,
    };
    if let Some(construct) = is_earlier_year {
        let message = format!("{construct} belongs to another year's Brewin, or another language");
        let range = p.range().cover(p.word(1).range);
        let help = format!(
            "this file is read as the Brewin of {}, which starts with `{func} main() {{ … }}`",
            p.lexicon.edition
        );
        p.report_habit(Diagnostic::error(Code::OtherEdition, range, message).with_help(help));
        p.skip_until(|_| false);
    } else if !matches!(p.current(), Ident | ConversionKw) {
        return false;
    } else if matches!(word, "struct" | "interface") && p.nth(1) == Ident {
        let year = if word == "struct" { "Fall 2024's Brewin" } else { "Fall 2025's Brewin" };
        p.report_habit(other_edition(p, &format!("`{word}`"), year));
        skip_braces(p);
    } else if matches!(word, "def" | "func") && is_definition {
        let years = match word {
            "def" => "Fall 2025's Brewin",
            _ => "the Brewin of Fall 2023 and Fall 2024",
        };
        let error = other_edition(p, &format!("`{word}`"), years)
            .with_help(format!("here a function starts with `{func}`"));
        let fix = TextEdit::replace(p.range(), func);
        p.report_habit(error.with_fix(format!("Write `{func}`"), [fix]));
        functions::function(p);
    } else if word == "class" && p.nth(1) == Ident && p.nth(2) == LBrace {
        let advice =
            if p.lexicon.has(StructKw) { "write a `struct`" } else { "`@` makes an empty object" };
        let message = format!("Brewin has no classes: {advice}");
        p.report(Diagnostic::error(Code::ForeignSyntax, p.range(), message));
        skip_braces(p);
    } else if p.at(Ident) && heads_a_function(p) {
        let message = format!("a function starts with `{func}`");
        let fix = TextEdit::insert(p.range().start(), format!("{func} "));
        let error = Diagnostic::error(Code::ForeignSyntax, p.range(), message);
        p.report(error.with_fix(format!("Insert `{func}`"), [fix]));
        functions::function(p);
    } else if is_definition && !p.word(1).starts_line {
        let message = format!("a function starts with `{func}`, not `{}`", shortened(word, 20));
        let mut fix = vec![TextEdit::replace(p.range(), func)];
        fix.extend(functions::result_type_moved(p));
        let error = Diagnostic::error(Code::ForeignSyntax, p.range(), message);
        p.report(error.with_fix(format!("Write `{func}`"), fix));
        functions::function(p);
    } else if p.lexicon.has(StructKw) && p.follows(1, Ident) && p.nth(2) == LBrace {
        let message = format!("a struct starts with `struct`, not `{}`", shortened(word, 20));
        p.report(Diagnostic::error(Code::ForeignSyntax, p.range(), message));
        type_definitions::definition(p);
    } else {
        return false;
    }
    true
}

fn heads_a_function(p: &Parser<'_>) -> bool {
    let has_result = |length| p.nth(length + 3) == Colon && p.nth(length + 5) == LBrace;
    heads_a_block(p) || (p.grammar.has_types && parenthesized(p).is_some_and(has_result))
}

/// Skips a head, its braces with all that they hold, and a `;` after them.
fn skip_braces(p: &mut Parser<'_>) {
    let (marker, mut depth) = (p.open(), 0);
    while !p.at(Eof) {
        depth += i32::from(p.at(LBrace)) - i32::from(p.at(RBrace));
        p.bump();
        if depth <= 0 && p.previous().kind == RBrace {
            break;
        }
    }
    p.eat(Semicolon);
    p.close(marker, Error);
}

/// Parses a foreign statement that starts with a name, if one is here.
pub(super) fn statement(p: &mut Parser<'_>) -> bool {
    let next = p.word(1);
    let word_follows = p.follows(1, Ident);
    match p.nth_text(0) {
        "print" if matches!(next.kind, Ident | Str | Int) && !next.starts_line => bare_print(p),
        "while" if heads_a_block(p) || word_follows => for_loop::while_habit(p),
        "try" if next.kind == LBrace => exceptions::foreign_try(p),
        "throw" | "raise" if word_follows || p.follows(1, Str) => exceptions::foreign_raise(p),
        _ if p.lexicon.has(VarKw) => return declarations::foreign(p),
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
        let message = "`var x;` belongs to a later year's Brewin: in Fall 2023 an assignment creates the variable";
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

/// Reports a dot or a call after `value`, which is not a plain name.
pub(super) fn needs_variable(p: &mut Parser<'_>, value: Parsed, rule: &str) {
    let (language, code) = (p.lexicon.language, shortened(&p.text[value.range], 30));
    let message = format!("{rule} in {language}: assign `{code}` to a variable first");
    p.report(
        Diagnostic::error(Code::ForeignSyntax, p.range(), message)
            .with_label(value.range, crate::hoist::LABEL),
    );
}

//! The values that start with a word of their own: new objects and conversions.

use brewin_base::wording::shortened;
use brewin_base::{Code, Diagnostic, TextEdit};

use super::expressions::{Parsed, arguments, expression};
use super::statements::{close_parenthesis, name};
use crate::SyntaxKind::{self, *};
use crate::parser::Parser;

/// Parses such a value, if one is here. Returns its node's kind.
pub(super) fn value(p: &mut Parser<'_>) -> Option<SyntaxKind> {
    let is_foreign_new = p.grammar.has_fields && p.nth_text(0) == "new" && p.follows(1, Ident);
    Some(match p.current() {
        NewKw if !matches!(p.nth(1), Gets | Dot) => new_struct(p),
        ConversionKw if p.nth(1) == LParen => conversion(p),
        ReservedKw if p.follows(1, Ident) => closure(p),
        NewKw | ConversionKw | ReservedKw => keyword_as_variable(p),
        LambdaKw if p.nth(1) == Gets => keyword_as_variable(p),
        At if p.lexicon.has(NewKw) => {
            let language = p.lexicon.title();
            let message = format!("{language} has no `@`: define a struct, and write `new Name`");
            p.report(Diagnostic::error(Code::ForeignSyntax, p.range(), message));
            p.bump();
            Error
        }
        Ident if is_foreign_new => foreign_new(p),
        _ => return None,
    })
}

fn keyword_as_variable(p: &mut Parser<'_>) -> SyntaxKind {
    let word = p.nth_text(0);
    let message = format!("`{word}` is a keyword, so it cannot be a variable name");
    let mut error = Diagnostic::error(Code::SyntaxError, p.range(), message);
    if p.at(ConversionKw) {
        error = error.with_help(format!("to convert a value, write `{word}(value)`"));
    }
    p.report(error);
    p.bump();
    Error
}

fn new_struct(p: &mut Parser<'_>) -> SyntaxKind {
    p.bump();
    if p.at(Ident) {
        let marker = p.open();
        p.leaf(Name);
        p.close(marker, TypeRef);
    } else {
        name(p, "a struct's name");
    }
    if p.follows(0, LParen) {
        let message = "`new` takes no parentheses: every field starts at its default";
        let mut error = Diagnostic::error(Code::ForeignSyntax, p.range(), message);
        if p.nth(1) == RParen {
            error.range = error.range.cover(p.word(1).range);
            let fix = TextEdit::delete(error.range);
            error = error.with_fix("Remove `()`", [fix]);
        } else {
            error = error.with_help("assign the fields afterwards, one at a time");
        }
        p.report(error);
        let marker = p.open();
        arguments(p);
        p.close(marker, Error);
    }
    NewObject
}

fn foreign_new(p: &mut Parser<'_>) -> SyntaxKind {
    let language = p.lexicon.title();
    let message = format!("{language} has no `new` and no classes: `@` makes an empty object");
    p.report(Diagnostic::error(Code::ForeignSyntax, p.range(), message));
    p.bump_many(2);
    if p.follows(0, LParen) {
        arguments(p);
    }
    Error
}

fn conversion(p: &mut Parser<'_>) -> SyntaxKind {
    let word = p.nth_text(0);
    p.leaf(NameRef);
    let (marker, opener) = (p.open(), p.range());
    p.bump();
    let wrong_count = |p: &mut Parser<'_>| {
        let message = format!("`{word}` converts exactly one value");
        p.report(Diagnostic::error(Code::SyntaxError, p.range(), message));
    };
    if p.at(RParen) {
        wrong_count(p);
    }
    expression(p);
    while p.at(Comma) && !p.lacks_parenthesis() {
        wrong_count(p);
        p.bump();
        p.nested(expression);
    }
    close_parenthesis(p, opener);
    p.close(marker, ArgList);
    Call
}

fn closure(p: &mut Parser<'_>) -> SyntaxKind {
    let message = "`closure` is reserved, but has no known meaning";
    let help = "a function's name alone is its value, and a lambda captures variables by itself";
    let error = Diagnostic::error(Code::SyntaxError, p.range(), message).with_help(help);
    p.report(error.with_fix("Remove `closure`", [TextEdit::delete(p.range_to_next())]));
    p.bump();
    p.leaf(NameRef);
    Error
}

/// Reports a call of `callee`, in a language whose functions are no values.
pub(super) fn call_of_value(p: &mut Parser<'_>, callee: Parsed) {
    let (language, code) = (p.lexicon.title(), shortened(&p.text[callee.range], 30));
    let message = match callee.kind {
        Field => format!("{language} has no methods, so `{code}` cannot be called"),
        _ => format!("only a function's name can be called in {language}"),
    };
    let mut error = Diagnostic::error(Code::ForeignSyntax, p.range(), message);
    if callee.kind == Field {
        error = error.with_help("write a function that takes the struct as an argument");
    }
    p.report(error);
}

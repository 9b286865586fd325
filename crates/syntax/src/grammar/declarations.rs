//! `var x;` in Fall 2024 and Fall 2025, and the ways that other languages write it.

use brewin_base::wording::shortened;
use brewin_base::{Code, Diagnostic, TextEdit, TextRange};

use super::brewin_habits::is_declaring_word;
use super::expressions::expression;
use super::functions::{leading_type, likely_type, type_annotation, type_without_colon};
use super::statements::{name, semicolon};
use crate::SyntaxKind::*;
use crate::parser::Parser;

/// One of the names of a declaration, with what follows it.
struct Declared {
    name: TextRange,
    /// The name with its type.
    head: TextRange,
    /// The `=` before a value.
    gets: Option<TextRange>,
    /// The `,` before the next name, with the space after it.
    comma: Option<TextRange>,
}

/// A declaration, at its keyword.
pub(super) fn variable(p: &mut Parser<'_>) {
    let (keyword, is_first_error) = (p.nth_text(0), p.may_report());
    let (all, is_sound) = names(p);
    let first = &all[0];
    let (range, message, title) = match (first.gets, first.comma) {
        (Some(gets), _) => (
            gets,
            format!("`{keyword}` takes no value: assign it in a statement of its own"),
            "Declare, then assign",
        ),
        (None, Some(comma)) => (
            TextRange::at(comma.start(), 1.into()),
            format!("`{keyword}` declares one variable at a time"),
            "Declare each by itself",
        ),
        (None, None) => return,
    };
    if is_first_error && is_sound {
        let error = Diagnostic::error(Code::ForeignSyntax, range, message);
        // In `var a, b: int;` the last type is meant for all.
        let shared = all.last().map_or("", |last| type_text(p, last));
        p.report_habit(error.with_fix(title, one_at_a_time(p, &all, keyword, shared)));
    }
}

/// Parses a declaration such as `int x;` or `let x = 1;`, if one is here.
pub(super) fn foreign(p: &mut Parser<'_>) -> bool {
    let (word, range) = (p.nth_text(0), p.range());
    let is_struct = p.grammar.has_types && matches!(p.nth(2), Semicolon | Gets);
    let named_type = likely_type(word).filter(|_| is_declaring_word(word) || is_struct);
    if !p.follows(1, Ident) || !(is_declaring_word(word) || named_type.is_some()) {
        return false;
    }
    let annotation = named_type.filter(|_| p.is_typed).map(|name| format!(": {name}"));
    let (name, annotation) = (shortened(p.nth_text(1), 20), annotation.unwrap_or_default());
    let message = format!("a variable is declared with `var`: write `var {name}{annotation};`");
    let mut error = Diagnostic::error(Code::ForeignSyntax, range, message);
    if word == "bvar" {
        error = error.with_help("`bvar` is Fall 2025's; here every `var` belongs to its block");
    }
    let is_first_error = p.may_report();
    let (all, is_sound) = names(p);
    if is_sound {
        let mut fix = vec![TextEdit::replace(range, "var")];
        fix.extend(one_at_a_time(p, &all, "var", &annotation));
        error = error.with_fix("Declare it with `var`", fix);
    }
    if is_first_error && is_sound {
        p.report_habit(error);
    }
    true
}

/// Makes a node for each name after the word here. Says too whether nothing else was wrong.
fn names(p: &mut Parser<'_>) -> (Vec<Declared>, bool) {
    let (mut marker, mut all) = (p.open(), Vec::new());
    let is_keyword = matches!(p.current(), VarKw | BlockVarKw);
    p.bump();
    if is_keyword {
        leading_type(p);
    }
    loop {
        let start = p.range();
        name(p, "a variable name");
        if p.grammar.has_types && p.follows(0, Ident) && matches!(p.nth(1), Semicolon | Gets) {
            if p.nth(1) == Semicolon || likely_type(p.nth_text(0)).is_some() {
                type_without_colon(p);
            }
        } else {
            type_annotation(p);
        }
        if p.at(Dot) {
            let message = "only a variable can be declared, not a field";
            p.report(Diagnostic::error(Code::SyntaxError, p.range(), message));
        }
        let (head, gets) = (p.range_from(start), p.at(Gets).then(|| p.range()));
        if p.eat(Gets) {
            expression(p);
        }
        let comma = (p.at(Comma) && p.nth(1) == Ident).then(|| p.range_to_next());
        all.push(Declared { name: start, head, gets, comma });
        if comma.is_none() {
            break;
        }
        p.bump();
        p.close(marker, VarDecl);
        marker = p.open();
    }
    let is_sound = p.is_in_step();
    semicolon(p);
    p.close(marker, VarDecl);
    (all, is_sound)
}

fn type_text<'t>(p: &Parser<'t>, declared: &Declared) -> &'t str {
    &p.text[declared.head][declared.name.len().into()..]
}

/// The edits that give each name a declaration, and each value an assignment, of its own.
fn one_at_a_time(
    p: &Parser<'_>,
    all: &[Declared],
    keyword: &str,
    annotation: &str,
) -> Vec<TextEdit> {
    let mut edits = Vec::new();
    for declared in all {
        let added = if type_text(p, declared).is_empty() { annotation } else { "" };
        let end = declared.head.end();
        match declared.gets {
            Some(gets) => {
                let assignment = format!("{added}; {} =", &p.text[declared.name]);
                edits.push(TextEdit::replace(gets.cover_offset(end), assignment));
            }
            None if added.is_empty() => {}
            None => edits.push(TextEdit::insert(end, added)),
        }
        edits.extend(declared.comma.map(|comma| TextEdit::replace(comma, format!("; {keyword} "))));
    }
    edits
}

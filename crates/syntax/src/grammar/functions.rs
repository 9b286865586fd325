//! Functions, lambdas, parameters and types in the languages with braces.

use brewin_base::wording::shortened;
use brewin_base::{Code, Diagnostic, TextEdit, TextRange};

use super::blocks::body;
use super::brewin_habits::is_declaring_word;
use super::loop_habits::heads_a_block;
use super::statements::{comma_list, keyword_as_name, name};
use crate::SyntaxKind::{self, *};
use crate::parser::Parser;

/// Fall 2024's name for a built-in type that `word` names in some language.
pub(super) fn built_in_type(word: &str) -> Option<&'static str> {
    match word {
        "int" => Some("int"),
        "bool" | "boolean" => Some("bool"),
        "string" | "str" | "String" => Some("string"),
        "void" => Some("void"),
        _ => None,
    }
}

/// The type that `word` seems to name, where it stands beside a name.
pub(super) fn likely_type(word: &str) -> Option<&str> {
    built_in_type(word).or(word.starts_with(char::is_uppercase).then_some(word))
}

/// A named function, at its keyword.
pub(super) fn function(p: &mut Parser<'_>) {
    let (marker, keyword) = (p.open(), p.word(0));
    // A missing keyword has been reported.
    if !p.at(Ident) || p.nth(1) != LParen {
        p.bump();
    }
    if built_in_type(p.nth_text(0)).is_some() && p.follows(1, Ident) && p.nth(2) == LParen {
        match result_type_moved(p) {
            Some(moved) => type_first(p, moved),
            None => untyped(p, p.range_to_next()),
        }
        p.bump();
    }
    name(p, "a function name");
    parameters(p);
    result_type(p);
    body(p, Func, keyword);
    p.close(marker, Func);
}

pub(super) fn nested_function(p: &mut Parser<'_>, advice: &str) {
    let message = "a named function can only be defined at the top level";
    let range = p.range().cover(p.word(1).range);
    p.report(Diagnostic::error(Code::ForeignSyntax, range, message).with_help(advice));
    function(p);
}

/// At the `int` of `int f(…) {`, the edit that writes it after the parameters.
pub(super) fn result_type_moved(p: &Parser<'_>) -> Option<TextEdit> {
    let result = likely_type(p.nth_text(0)).filter(|_| p.grammar.has_types)?;
    let closer = p.nearby().position(|word| matches!(word.kind, RParen | LBrace))?;
    (p.nth(closer) == RParen && p.nth(closer + 1) == LBrace)
        .then(|| TextEdit::insert(p.word(closer).range.end(), format!(": {result}")))
}

fn result_type(p: &mut Parser<'_>) {
    let is_arrow = p.at(Minus) && p.nth(1) == Greater && matches!(p.nth(2), Ident | ConversionKw);
    p.is_typed = p.grammar.has_types && (is_arrow || p.at(Colon));
    if is_arrow && p.grammar.has_types {
        let (marker, arrow) = (p.open(), p.range().cover(p.word(1).range));
        let gap = TextRange::new(p.previous().range.end(), p.word(2).range.start());
        let message = "a function's result type follows `:`, not `->`";
        let error = Diagnostic::error(Code::ForeignSyntax, arrow, message);
        p.report(error.with_fix("Write `:`", [TextEdit::replace(gap, ": ")]));
        p.bump_many(2);
        p.leaf(Name);
        p.close(marker, TypeRef);
    } else if is_arrow {
        untyped(p, p.word(2).range.cover_offset(p.previous().range.end()));
        p.bump_many(3);
    } else if p.grammar.has_types && p.follows(0, Ident) && p.nth(1) == LBrace {
        type_without_colon(p);
    } else {
        type_annotation(p);
    }
}

/// `: type`, if it is here.
pub(super) fn type_annotation(p: &mut Parser<'_>) {
    // A colon that ends a function's line is Python's.
    let is_python = p.previous().kind == RParen && p.word(1).starts_line && p.nth(2) != LBrace;
    if p.grammar.has_types && p.at(Colon) && !is_python {
        let marker = p.open();
        p.bump();
        if p.at(NilKw) {
            keyword_as_name(p, "a type");
        } else {
            name(p, "a type");
        }
        p.close(marker, TypeRef);
    } else if p.at(Colon) && (p.follows(1, Ident) || p.follows(1, ConversionKw)) {
        untyped(p, p.range().cover(p.word(1).range));
        p.bump_many(2);
    }
}

/// The `int` of `x int`.
pub(super) fn type_without_colon(p: &mut Parser<'_>) {
    p.report(p.missing(":"));
    let marker = p.open();
    p.leaf(Name);
    p.close(marker, TypeRef);
}

/// Reports the type here, which `moved` writes in its right place.
fn type_first(p: &mut Parser<'_>, moved: TextEdit) {
    let message = "a type follows the name and a `:` in Brewin";
    let error = Diagnostic::error(Code::ForeignSyntax, p.range(), message);
    p.report(error.with_fix("Move the type", [TextEdit::delete(p.range_to_next()), moved]));
}

/// Takes the `int` of `int x`, if it is here.
pub(super) fn leading_type(p: &mut Parser<'_>) {
    let word = p.nth_text(0);
    let is_before_name = p.follows(1, Ident) || p.follows(1, RefKw);
    if p.current().is_keyword() && !matches!(p.current(), ConversionKw | VarKw) || !is_before_name {
        return;
    }
    match likely_type(word).filter(|_| p.grammar.has_types && p.nth(1) == Ident) {
        Some(_) if built_in_type(p.nth_text(1)).is_some() || p.nth(2) == Colon => return,
        Some(name) => type_first(p, TextEdit::insert(p.word(1).range.end(), format!(": {name}"))),
        None if p.at(VarKw) && p.lexicon.comments == crate::CommentStyle::Block => {
            let message = "`var` declares only the variables in a function's body";
            let error = Diagnostic::error(Code::ForeignSyntax, p.range(), message);
            p.report(error.with_fix("Remove `var`", [TextEdit::delete(p.range_to_next())]));
        }
        None if is_declaring_word(word) => untyped(p, p.range_to_next()),
        None => return,
    }
    p.bump();
}

fn untyped(p: &mut Parser<'_>, range: TextRange) {
    let message = match p.grammar.has_types {
        true => "this is no type of Brewin's".to_owned(),
        false => format!("{} has no type annotations", p.lexicon.title()),
    };
    let mut error = Diagnostic::error(Code::ForeignSyntax, range, message);
    if p.lexicon.has_type_letters {
        error = error.with_help("from v3 on, a name's last letter is its type, as in `counti`");
    }
    p.report(error.with_fix("Remove the type", [TextEdit::delete(range)]));
}

pub(super) fn parameters(p: &mut Parser<'_>) {
    if !p.at(LParen) {
        let has_more = matches!(p.current(), Ident | RefKw | RParen);
        p.report_here(p.missing(if has_more { "(" } else { "()" }));
        let is_typed = |p: &Parser<'_>| has_more && p.grammar.has_types && p.at(Colon);
        while (matches!(p.current(), Ident | RefKw | Comma | RParen) || is_typed(p))
            && !p.word(0).starts_line
        {
            p.bump();
        }
        return p.placeholder(Error);
    }
    let starts_item = |p: &Parser<'_>| {
        matches!(p.current(), Ident | RefKw)
            || (p.current().is_keyword() && matches!(p.nth(1), Comma | RParen | Colon))
            || (matches!(p.current(), ConversionKw | VarKw) && matches!(p.nth(1), Ident | RefKw))
    };
    comma_list(p, ParamList, starts_item, parameter);
}

fn parameter(p: &mut Parser<'_>) {
    if !p.at(Ident) && !p.current().is_keyword() {
        return p.expected("a parameter name");
    }
    let marker = p.open();
    reference_mark(p);
    leading_type(p);
    if p.previous().kind != RefKw {
        reference_mark(p);
    }
    name(p, "a parameter name");
    if p.grammar.has_types && p.follows(0, Ident) && likely_type(p.nth_text(0)).is_some() {
        type_without_colon(p);
    } else {
        type_annotation(p);
    }
    p.close(marker, Param);
}

fn at_reference_mark(p: &Parser<'_>) -> bool {
    p.at(RefKw) || (p.grammar.has_fields && p.nth_text(0) == "ref" && p.follows(1, Ident))
}

/// `ref` or `&`, if either is here.
fn reference_mark(p: &mut Parser<'_>) {
    if !at_reference_mark(p) {
        return;
    }
    let found = p.nth_text(0);
    match p.lexicon.spelling(RefKw) {
        Some(wanted) if wanted == found => {}
        Some(wanted) => {
            let language = p.lexicon.title();
            let message = format!("{language} marks a reference with `{wanted}`, not `{found}`");
            let space = if p.lexicon.ref_sign.is_some() { "" } else { " " };
            let fix = TextEdit::replace(p.range_to_next(), format!("{wanted}{space}"));
            let error = Diagnostic::error(Code::ForeignSyntax, p.range(), message);
            p.report(error.with_fix(format!("Write `{wanted}`"), [fix]));
        }
        None => no_references(p),
    }
    p.bump_as(RefKw);
}

fn no_references(p: &mut Parser<'_>) {
    let message = format!("{} has no reference parameters", p.lexicon.title());
    let help = "return the new value, or keep it in a struct, which caller and callee share";
    p.report(Diagnostic::error(Code::ForeignSyntax, p.range(), message).with_help(help));
}

/// Takes `ref` or `&` before an argument, if either is here.
pub(super) fn reference_argument(p: &mut Parser<'_>) {
    if !at_reference_mark(p) {
        return;
    }
    if let Some(own) = p.lexicon.spelling(RefKw) {
        let message = format!("`{own}` goes on the parameter, not on the argument");
        let error = Diagnostic::error(Code::ForeignSyntax, p.range(), message);
        let title = format!("Remove `{}`", p.nth_text(0));
        p.report(error.with_fix(title, [TextEdit::delete(p.range_to_next())]));
    } else {
        no_references(p);
    }
    p.bump();
}

/// Parses a function without a name, however it starts, if one is here. Returns its node's kind.
pub(super) fn lambda(p: &mut Parser<'_>) -> Option<SyntaxKind> {
    let (keyword, word) = (p.word(0), p.nth_text(0));
    let is_misspelt =
        p.at(Ident) && p.grammar.has_fields && word.starts_with("lambda") && heads_a_block(p);
    if !matches!(keyword.kind, LambdaKw | FuncKw) && !is_misspelt {
        return None;
    }
    let is_own = p.grammar.lambda == Some(keyword.kind);
    let is_first_error = p.may_report();
    p.bump();
    parameters(p);
    let returns_value = returns_value(p);
    body(p, Lambda, keyword);
    if !is_own && is_first_error {
        p.report_habit(foreign_lambda(p, keyword.range, returns_value));
    }
    Some(Lambda)
}

/// Whether the block here may hold a `return` with a value.
fn returns_value(p: &Parser<'_>) -> bool {
    let mut depth = 0;
    let end = p.nearby().position(|word| {
        depth += i32::from(word.kind == LBrace) - i32::from(word.kind == RBrace);
        depth <= 0
    });
    end.is_none_or(|end| (0..end).any(|at| p.nth(at) == ReturnKw && p.nth(at + 1) != Semicolon))
}

fn foreign_lambda(p: &Parser<'_>, keyword: TextRange, returns_value: bool) -> Diagnostic {
    let error = |message: String| Diagnostic::error(Code::ForeignSyntax, keyword, message);
    let respelt = |error: Diagnostic, wanted: &str| {
        error.with_fix(format!("Write `{wanted}`"), [TextEdit::replace(keyword, wanted)])
    };
    match p.lexicon.spelling(LambdaKw) {
        None => error(format!("{} has no lambdas: define a named function", p.lexicon.title())),
        Some(_) if p.lexicon.has_type_letters => {
            let found = shortened(&p.text[keyword], 20);
            let error = error(format!(
                "a lambda starts with `lambda` and the letter of its result's type, not `{found}`"
            ));
            let fitting: &[&str] = match returns_value {
                true => &["lambdai", "lambdas", "lambdab", "lambdao", "lambdaf"],
                false => &["lambdav"],
            };
            fitting.iter().copied().fold(error, respelt)
        }
        Some(wanted) => {
            respelt(error(format!("a function without a name starts with `{wanted}`")), wanted)
        }
    }
}

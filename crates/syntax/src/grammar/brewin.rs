//! Fall 2023, 2024 and 2025. Their keywords decide which statements each has.

use brewin_base::{Code, Diagnostic};

use super::expressions::{expression, starts_expression};
use super::{
    Grammar, brewin_habits, chain, declarations, exceptions, for_loop, functions, statements,
    type_definitions,
};
use crate::SyntaxKind::{self, *};
use crate::parser::Parser;

pub(super) const GRAMMAR: Grammar = Grammar {
    root,
    brackets: (&[LBrace], &[RBrace]),
    statement,
    input: statement,
    levels: &[
        chain(&[Or]),
        chain(&[And]),
        chain(&[Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual]),
        chain(&[Plus, Minus]),
        chain(&[Star, Slash]),
    ],
    unary: &[Minus, Bang],
    assignment_is_expression: false,
    lambda: Some(LambdaKw),
    has_calls: true,
    has_fields: true,
    has_paths: false,
    has_types: false,
    has_free_bodies: false,
};

pub(super) static GRAMMAR_2024: Grammar =
    Grammar { lambda: None, has_paths: true, has_types: true, ..GRAMMAR };

pub(super) static GRAMMAR_2025: Grammar = Grammar { has_paths: true, ..GRAMMAR };

fn main_function(p: &Parser<'_>) -> String {
    format!("`{} main() {{ … }}`", p.spelling(FuncKw))
}

fn root(p: &mut Parser<'_>) {
    if p.at(Eof) {
        return statements::empty_file(p, &main_function(p));
    }
    // A restart is at a function, so this owes nothing to the text before one.
    let mut has_function = false;
    while !p.at(Eof) {
        if p.at(FuncKw) && p.nth(1) == Ident {
            p.mark_restart();
        }
        p.part(item_length(p), |p| item(p, &mut has_function));
    }
    if !has_function && !p.has_reported() {
        let message = format!("the file holds no function: a program needs {}", main_function(p));
        p.report_habit(Diagnostic::error(Code::EmptyFile, p.previous().range, message));
    }
}

fn starts_definition(kind: SyntaxKind) -> bool {
    matches!(kind, FuncKw | StructKw | InterfaceKw)
}

/// The number of words before the next top-level definition. A `func` inside open braces starts
/// one too, unless its place on its line shows that it was meant to be nested.
fn item_length(p: &Parser<'_>) -> usize {
    let words = p.upcoming();
    let mut depth = 0;
    let next = words.windows(3).position(|window| {
        let [before, keyword, name] = window else { return false };
        depth += i32::from(before.kind == LBrace) - i32::from(before.kind == RBrace);
        let is_nested = depth > 0 && (!keyword.starts_line || keyword.indent > words[0].indent);
        starts_definition(keyword.kind) && name.kind == Ident && !is_nested
    });
    next.map_or(words.len(), |before| before + 1)
}

fn item(p: &mut Parser<'_>, has_function: &mut bool) {
    while !p.at(Eof) {
        *has_function |= p.at(FuncKw);
        p.recovering(|p| {
            if brewin_habits::top_level(p) {
                return;
            }
            match p.current() {
                FuncKw => functions::function(p),
                StructKw | InterfaceKw if *has_function => type_definitions::misplaced(p),
                StructKw | InterfaceKw => type_definitions::definition(p),
                Semicolon | RBrace => statements::stray(p),
                _ => outside_function(p),
            }
        });
    }
}

fn outside_function(p: &mut Parser<'_>) {
    let func = p.spelling(FuncKw);
    if starts_expression(p) || p.current().starts_statement() {
        let types = p.lexicon.spelling(StructKw).or(p.lexicon.spelling(InterfaceKw));
        let types = types.map_or(String::new(), |keyword| format!("`{keyword}` and "));
        let message = format!(
            "this is outside any function: a Brewin file holds only {types}`{func}` definitions"
        );
        let help = match p.unclosed {
            ..0 => "the function above has one `}` too many".to_owned(),
            _ => format!("move it into {}", main_function(p)),
        };
        p.report_here(Diagnostic::error(Code::SyntaxError, p.range(), message).with_help(help));
    } else {
        p.expected(&format!("`{func}`"));
    }
    p.skip_until(|p| starts_definition(p.current()));
}

fn statement(p: &mut Parser<'_>) {
    match p.current() {
        // `statements::stray` says that a keyword is no name.
        VarKw | BlockVarKw | ForKw | TryKw | CatchKw | RaiseKw if p.nth(1) == Gets => {}
        IfKw => statements::if_statement(p),
        WhileKw => statements::while_statement(p),
        VarKw | BlockVarKw => declarations::variable(p),
        ForKw => for_loop::for_statement(p),
        TryKw => exceptions::try_statement(p),
        CatchKw => exceptions::stray_handler(p),
        RaiseKw => exceptions::raise_statement(p),
        LBrace => exceptions::lone_block(p),
        FuncKw if p.nth(1) == Ident => {
            let advice = match p.lexicon.spelling(LambdaKw) {
                Some(lambda) if p.lexicon.has_type_letters => {
                    format!("move it out, or write `namef = {lambda}(…) {{ … }};`")
                }
                Some(lambda) => format!("move it out, or write `name = {lambda}(…) {{ … }};`"),
                None => "move it out of this function".to_owned(),
            };
            functions::nested_function(p, &advice);
        }
        StructKw | InterfaceKw if p.nth(1) == Ident => type_definitions::nested(p),
        ReturnKw => {
            let marker = p.open();
            p.bump();
            let next_is_assignment = p.word(0).starts_line && p.nth(1) == Gets;
            if starts_expression(p) && !next_is_assignment {
                expression(p);
            }
            statements::semicolon(p);
            p.close(marker, Return);
        }
        Ident | ConversionKw if brewin_habits::statement(p) => {}
        _ => statements::expression_statement(p, statements::semicolon),
    }
}

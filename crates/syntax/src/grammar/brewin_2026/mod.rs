//! Brewin of Fall 2026: functions and expressions in square brackets.
//!
//! A wrong bracket changes the meaning of all that follows, so a function gets one error about
//! the shape of its forms. A habit from another language is reported wherever it stands.

mod form;
mod habits;

use brewin_base::{Code, Diagnostic, TextEdit, TextRange};
use form::{CLOSERS, Form, OPENERS};

use super::{Grammar, statements};
use crate::SyntaxKind::{self, *};
use crate::parser::Parser;

pub(super) static GRAMMAR: Grammar = Grammar {
    root,
    brackets: (OPENERS, CLOSERS),
    statement: input,
    input,
    levels: &[],
    unary: &[],
    assignment_is_expression: false,
    lambda: None,
    has_calls: true,
    has_fields: false,
    has_paths: false,
    has_types: false,
    has_free_bodies: true,
};

fn at_function(p: &Parser<'_>) -> bool {
    matches!(p.current(), LBracket | LParen) && p.nth(1) == FuncKw
}

fn root(p: &mut Parser<'_>) {
    if p.at(Eof) {
        statements::empty_file(p, "`[func main [] …]`");
    }
    while !p.at(Eof) {
        p.part(item_length(p), item);
    }
}

/// The number of words before the next top-level function. One inside open brackets counts too,
/// unless its place on its line shows that it was meant to be nested.
fn item_length(p: &Parser<'_>) -> usize {
    let words = p.upcoming();
    let mut depth = 0;
    let next = words.windows(3).position(|window| {
        let [before, opener, keyword] = window else { return false };
        depth += i32::from(OPENERS.contains(&before.kind));
        depth -= i32::from(CLOSERS.contains(&before.kind));
        let is_nested = depth > 0 && (!opener.starts_line || opener.indent > words[0].indent);
        matches!(opener.kind, LBracket | LParen) && keyword.kind == FuncKw && !is_nested
    });
    next.map_or(words.len(), |before| before + 1)
}

fn item(p: &mut Parser<'_>) {
    if at_function(p) {
        function(p, Func);
    } else {
        habits::other_edition(p);
        habits::foreign_definition(p);
    }
    if CLOSERS.contains(&p.current()) {
        stray_closer(p);
    } else if !p.at(Eof) {
        let message = "this is outside any function: a file holds only `[func …]` definitions";
        let help = match p.unclosed {
            ..0 => "the function above has one `]` too many",
            _ => "move it into `[func main [] …]`",
        };
        p.report_here(Diagnostic::error(Code::SyntaxError, p.range(), message).with_help(help));
    }
    p.skip_until(|_| false);
}

fn stray_closer(p: &mut Parser<'_>) {
    let found = p.nth_text(0);
    let message = format!("this `{found}` closes nothing");
    let error = Diagnostic::error(Code::SyntaxError, p.range(), message);
    p.report_here(error.with_fix(format!("Remove `{found}`"), [TextEdit::delete(p.range())]));
    p.leaf(Error);
}

/// A function or an expression at a prompt.
fn input(p: &mut Parser<'_>) {
    if at_function(p) {
        function(p, Func);
    } else if CLOSERS.contains(&p.current()) {
        stray_closer(p);
    } else {
        expression(p);
    }
}

/// Takes at least one word, which must be no closer. Returns the range of what it took.
fn expression(p: &mut Parser<'_>) -> TextRange {
    let start = p.range();
    p.nested(|p| match p.current() {
        Ident if habits::at_call_in_parentheses(p) => habits::call_in_parentheses(p),
        Ident => p.leaf(NameRef),
        Int | Str | TrueKw | FalseKw => p.leaf(Literal),
        LBrace => list(p),
        LBracket | LParen => bracketed(p),
        kind if kind.is_operator() => habits::lone_operator(p),
        kind if kind.is_keyword() => habits::reserved_word(p),
        _ => {
            p.expected("an expression");
            p.leaf(Error);
        }
    });
    p.range_from(start)
}

fn list(p: &mut Parser<'_>) {
    let form = Form::open(p, "{a b …}");
    form.rest(p);
    form.close(p, List);
}

fn bracketed(p: &mut Parser<'_>) {
    match p.nth(1) {
        IfKw => choice(p),
        BeginKw => sequence(p),
        LambdaKw => function(p, Lambda),
        FuncKw => habits::nested_function(p),
        ReservedKw if matches!(p.nth_text(1), "comp" | "try" | "throw") => habits::project_4(p),
        RBracket | RParen => habits::empty_brackets(p),
        kind if kind.is_operator() => operation(p),
        _ => call(p),
    }
}

fn name(p: &mut Parser<'_>, form: &Form) {
    match p.current() {
        Ident if !form.is_over(p) => p.leaf(Name),
        _ if form.is_over(p) || OPENERS.contains(&p.current()) => {
            form.lacks(p, "the name", None);
            p.placeholder(Error);
        }
        kind if kind.is_keyword() && !matches!(kind, TrueKw | FalseKw) => habits::reserved_word(p),
        _ => {
            p.expected("a name");
            p.leaf(Error);
        }
    }
}

fn function(p: &mut Parser<'_>, kind: SyntaxKind) {
    let shape =
        if kind == Func { "[func name [parameters] body]" } else { "[lambda [parameters] body]" };
    let form = Form::open(p, shape);
    p.bump_as(if kind == Func { FuncKw } else { LambdaKw });
    if kind == Func {
        name(p, &form);
    }
    parameters(p, &form);
    let body = form.part(p, "the body", None);
    if let (Some(body), Some(more)) = (body, form.surplus(p)) {
        let edits = [TextEdit::insert(body.start(), "[seq [] "), TextEdit::insert(more.end(), "]")];
        let message = "a function's body is one expression: put several in `[seq [] …]`";
        let error = Diagnostic::error(Code::SyntaxError, more, message);
        p.report(error.with_fix("Wrap them in `seq`", edits));
    }
    form.close(p, kind);
}

fn parameters(p: &mut Parser<'_>, function: &Form) {
    // `[print …]` and `[+ …]` in this place are the body.
    let inside = p.nearby().skip(1).take_while(|word| !CLOSERS.contains(&word.kind)).count();
    let is_body = p.unclosed == 0
        && (p.nth(1).is_operator()
            || matches!(p.nth(1), BeginKw | IfKw | LambdaKw)
            || (1..=inside).any(|ahead| matches!(p.nth(ahead), Str | LBracket | LBrace)));
    if !matches!(p.current(), LBracket | LParen) || is_body {
        function.lacks(p, "the parameter list", (!p.at(Ident)).then_some("[]"));
        return p.placeholder(Error);
    }
    let form = Form::open(p, "[name name …]");
    while !form.is_over(p) && !OPENERS.contains(&p.current()) && (p.at(Ident) || p.unclosed <= 0) {
        let parameter = p.open();
        name(p, &form);
        p.close(parameter, Param);
    }
    form.refuse_surplus(p);
    form.close(p, ParamList);
}

fn choice(p: &mut Parser<'_>) {
    let form = Form::open(p, "[if condition then else]");
    p.bump();
    form.part(p, "the condition", None);
    form.part(p, "the first branch", None);
    form.part(p, "the second branch", Some("#f"));
    form.refuse_surplus(p);
    form.close(p, If);
}

/// The bindings are statements of the block, like the body's expressions after them.
fn sequence(p: &mut Parser<'_>) {
    let form = Form::open(p, "[seq [[name value] …] body …]");
    p.bump();
    let mut last_name = None;
    if matches!((p.current(), p.nth(1)), (LBracket | LParen, LBracket | LParen | RBracket | RParen))
    {
        let bindings = Form::open(p, "[[name value] …]");
        // With a bracket missing, what cannot be a binding is the body.
        while !bindings.is_over(p) && (p.unclosed <= 0 || at_binding(p)) {
            if last_name.is_some() && !at_binding(p) && habits::body_among_bindings(p) {
                bindings.rest(p);
                bindings.end(p);
                return form.close(p, Block);
            } else if matches!(p.current(), LBracket | LParen) {
                last_name = (p.nth(1) == Ident).then(|| p.nth_text(1));
                binding(p);
            } else {
                p.expected("a binding such as `[x 1]`");
                expression(p);
            }
        }
        bindings.end(p);
    } else if habits::at_bare_binding(p) {
        habits::bare_bindings(p);
    } else {
        form.lacks(p, "the list of bindings", Some("[]"));
    }
    form.part(p, "the body", Some(last_name.unwrap_or("0")));
    form.rest(p);
    form.close(p, Block);
}

fn at_binding(p: &Parser<'_>) -> bool {
    p.at(LBracket) && p.nth(1) == Ident && p.nth_text(1) != "print"
}

fn binding(p: &mut Parser<'_>) {
    let form = Form::open(p, "[name value]");
    name(p, &form);
    if p.at(Gets) {
        habits::equals_in_binding(p);
    }
    form.part(p, "the value", None);
    form.refuse_surplus(p);
    form.close(p, VarDecl);
}

fn operation(p: &mut Parser<'_>) {
    let form = Form::open(p, "[operator left right]");
    let operator = p.word(0);
    p.bump();
    let (wanted, kind) = if operator.kind == Bang { (1, Unary) } else { (2, Binary) };
    let mut operands = Vec::new();
    // With a bracket missing, an operator that has its operands is the likeliest to lack it.
    while !form.is_over(p) && (operands.len() < wanted || p.unclosed <= 0) {
        operands.push(expression(p));
    }
    let is_foreign = habits::foreign_operator(p, operator, &operands);
    if operands.len() != wanted && !is_foreign {
        habits::wrong_operand_count(p, operator, &operands, wanted);
    }
    form.close(p, if operands.len() == wanted && !is_foreign { kind } else { Error });
}

fn call(p: &mut Parser<'_>) {
    let form = Form::open(p, "[function arguments …]");
    if habits::at_call_in_parentheses(p) {
        habits::head_with_parentheses(p);
        form.rest(p);
        return form.close(p, Error);
    }
    let head = form.part(p, "the function", None);
    if let Some(left) = head.filter(|_| habits::at_infix_operator(p)) {
        habits::infix(p, left);
        form.rest(p);
        return form.close(p, Error);
    }
    if !form.is_over(p) {
        let arguments = p.open();
        form.rest(p);
        p.close(arguments, ArgList);
    }
    form.close(p, Call);
}

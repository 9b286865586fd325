//! What learners bring from Lisp, from infix languages and from other years, and its repair.

use brewin_base::wording::{counted, shortened};
use brewin_base::{Code, Diagnostic, TextEdit, TextRange};

use super::form::{CLOSERS, Form, OPENERS};
use super::{binding, expression, function};
use crate::SyntaxKind::*;
use crate::parser::Parser;
use crate::words::Word;

fn foreign(range: TextRange, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::ForeignSyntax, range, message)
}

fn touches_next(p: &Parser<'_>) -> bool {
    p.range().end() == p.word(1).range.start()
}

/// Takes a definition in the style of an earlier year, if one is here.
pub(super) fn other_edition(p: &mut Parser<'_>) {
    if matches!(p.nth_text(0), "func" | "def") && p.nth(1) == Ident && p.nth(2) == LParen {
        let message = format!("`{} name(…)` belongs to another year's Brewin", p.nth_text(0));
        let error =
            Diagnostic::error(Code::OtherEdition, p.range().cover(p.word(1).range), message);
        let help = "this file is read as Fall 2026, which starts with `[func main [] …]`";
        p.report_habit(error.with_help(help));
        p.skip_until(|_| false);
    }
}

/// Reports what is here if it is the body of a `seq` whose list of bindings closes only after it.
pub(super) fn body_among_bindings(p: &mut Parser<'_>) -> bool {
    const LONGEST_BODY: usize = 2_000;
    let mut depth = 0;
    let end = p.upcoming().iter().take(LONGEST_BODY).position(|word| {
        depth += i32::from(OPENERS.contains(&word.kind)) - i32::from(CLOSERS.contains(&word.kind));
        depth < 0
    });
    let Some(end) = end.filter(|&end| p.unclosed == 0 && p.nth(end + 1) == RBracket) else {
        return false;
    };
    let (last_binding, closer) = (p.previous().range, p.word(end).range);
    let message = "this is the body, so the list of bindings must be closed before it";
    let body = p.range().cover(p.word(end.saturating_sub(1)).range);
    let error = Diagnostic::error(Code::SyntaxError, body, message);
    let fix = [TextEdit::insert(last_binding.end(), "]"), TextEdit::delete(closer)];
    p.report(error.with_label(closer, "it is closed only here").with_fix("Move the `]`", fix));
    true
}

/// Takes a function that starts with another language's word, if one is here.
pub(super) fn foreign_definition(p: &mut Parser<'_>) {
    if matches!(p.current(), LBracket | LParen)
        && matches!(p.nth_text(1), "def" | "define" | "defun" | "function")
    {
        let word = p.word(1).range;
        let error = foreign(word, "a function is written `[func name [parameters] body]`");
        if p.at(LBracket) && p.nth(2) == Ident {
            p.report_habit(error.with_fix("Write `func`", [TextEdit::replace(word, "func")]));
            function(p, Func);
        } else {
            p.report(error);
        }
    }
}

/// `comp`, `try` or `throw`. What they mean is unknown, so nothing inside is looked into.
pub(super) fn project_4(p: &mut Parser<'_>) {
    let form = Form::open(p, "");
    let message = "`comp`, `try` and `throw` belong to `v4` of Fall 2026, which is not supported";
    let error = Diagnostic::error(Code::NeedsDialect, p.range(), message);
    p.report_habit(error.with_help("the supported dialects are `v1`, `v2` and `v3`"));
    let mut depth = 0;
    while !p.at(Eof) && (depth > 0 || !form.is_over(p)) {
        depth += i32::from(OPENERS.contains(&p.current()));
        depth -= i32::from(CLOSERS.contains(&p.current()));
        p.bump();
    }
    form.close(p, Error);
}

pub(super) fn nested_function(p: &mut Parser<'_>) {
    let error = foreign(p.word(1).range, "a named function can only be defined at the top level");
    p.report(error.with_help("move it out, or bind a `[lambda […] …]` in a `seq`"));
    let marker = p.open();
    function(p, Func);
    p.close(marker, Error);
}

pub(super) fn reserved_word(p: &mut Parser<'_>) {
    let word = p.nth_text(0);
    let error = foreign(p.range(), format!("`{word}` is a reserved word, so it cannot be a name"));
    if p.at(ReservedKw) {
        let fix = TextEdit::insert(p.range().end(), "_");
        p.report_habit(error.with_fix(format!("Write `{word}_`"), [fix]));
    } else {
        p.report(error.with_help(format!("it comes straight after a bracket: `[{word} …]`")));
    }
    p.leaf(Error);
}

pub(super) fn empty_brackets(p: &mut Parser<'_>) {
    let (marker, range) = (p.open(), p.range().cover(p.word(1).range));
    let message =
        format!("`{}{}` is no expression: the empty list is `{{}}`", p.nth_text(0), p.nth_text(1));
    p.report_habit(
        foreign(range, message).with_fix("Write `{}`", [TextEdit::replace(range, "{}")]),
    );
    p.bump();
    p.bump();
    p.close(marker, Error);
}

/// An operator where an expression belongs: `-5`, `!done`, or the `+` of `[map + xs]`.
pub(super) fn lone_operator(p: &mut Parser<'_>) {
    let (marker, operator, symbol) = (p.open(), p.word(0), p.nth_text(0));
    let is_prefix = matches!(operator.kind, Minus | Bang)
        && touches_next(p)
        && matches!(p.nth(1), Int | Ident | LBracket | TrueKw | FalseKw);
    let left = Some(p.previous()).filter(|left| {
        matches!(left.kind, Ident | Int) && left.range.end() == operator.range.start()
    });
    p.bump();
    let error = if let Some(left) = left.filter(|_| matches!(p.current(), Ident | Int)) {
        let right = expression(p);
        let wanted = format!("[{symbol} {} {}]", &p.text[left.range], &p.text[right]);
        let message = format!("an operator comes first: write `{}`", shortened(&wanted, 40));
        let fix = TextEdit::replace(left.range.cover(right), wanted);
        foreign(operator.range, message).with_fix("Put the operator first", [fix])
    } else if is_prefix {
        let operand = expression(p);
        let start = if operator.kind == Minus { "[- 0 " } else { "[! " };
        let wanted = format!("{start}{}]", shortened(&p.text[operand], 20));
        let edits =
            [TextEdit::replace(operator.range, start), TextEdit::insert(operand.end(), "]")];
        let message = format!("`{symbol}` cannot stand before a value: write `{wanted}`");
        foreign(operator.range.cover(operand), message).with_fix(format!("Write `{wanted}`"), edits)
    } else {
        let message = format!("`{symbol}` is not a value: an operator comes straight after `[`");
        let lambda = match operator.kind {
            Bang => Some("[lambda [a] [! a]]".to_owned()),
            Gets | Percent | And | Or => None,
            _ => Some(format!("[lambda [a b] [{symbol} a b]]")),
        };
        match lambda {
            Some(lambda) => foreign(operator.range, message)
                .with_help(format!("to pass it as a function, write `{lambda}`"))
                .with_fix("Wrap it in a `lambda`", [TextEdit::replace(operator.range, lambda)]),
            None => foreign(operator.range, message),
        }
    };
    p.report_habit(error);
    // The form around it now has the wrong number of parts, perhaps.
    p.silence();
    p.close(marker, Error);
}

/// Whether this is the `+` of `[n + 1]`. After a longer name it is more likely `[map + xs]`.
pub(super) fn at_infix_operator(p: &Parser<'_>) -> bool {
    let left = p.previous();
    let is_operand = left.kind != Ident
        || p.text[left.range].len() <= 2
        || matches!(p.nth(1), Int | Str) && p.nth(2) == RBracket;
    let is_sign = p.at(Minus) && touches_next(p) && left.range.end() != p.range().start();
    p.current().is_operator()
        && !p.at(Bang)
        && is_operand
        && !is_sign
        && !CLOSERS.contains(&p.nth(1))
}

pub(super) fn infix(p: &mut Parser<'_>, left: TextRange) {
    let (operator, symbol) = (p.range(), p.nth_text(0));
    let edits = [
        TextEdit::insert(left.start(), format!("{symbol} ")),
        TextEdit::replace(TextRange::new(left.end(), p.word(1).range.start()), " "),
    ];
    let error = foreign(operator, format!("an operator comes first: write `[{symbol} a b]`"));
    p.report_habit(error.with_fix("Put the operator first", edits));
    p.bump();
}

/// Reports `=`, `&&`, `||` or `%` at the head of a form, and says whether it is one of them.
pub(super) fn foreign_operator(p: &mut Parser<'_>, operator: Word, operands: &[TextRange]) -> bool {
    let wanted = match operator.kind {
        Gets => "[== a b]",
        And => "[if a b #f]",
        Or => "[if a #t b]",
        Percent => "[- a [* [/ a b] b]]",
        _ => return false,
    };
    let (range, symbol) = (operator.range, &p.text[operator.range]);
    let mut error =
        foreign(range, format!("Brewin of Fall 2026 has no `{symbol}`: write `{wanted}`"));
    if let &[a, b] = operands {
        let is_simple =
            |operand: TextRange| p.text[operand].chars().all(|c| c.is_alphanumeric() || c == '_');
        let head = |text: &str| {
            let space = if range.end() == a.start() { " " } else { "" };
            TextEdit::replace(range, format!("{text}{space}"))
        };
        let edits = match operator.kind {
            Gets => vec![head("==")],
            And => vec![head("if"), TextEdit::insert(b.end(), " #f")],
            Or => vec![head("if"), TextEdit::insert(a.end(), " #t")],
            _ if is_simple(a) && is_simple(b) => {
                let (left, right) = (&p.text[a], &p.text[b]);
                vec![TextEdit::replace(
                    range.cover(b),
                    format!("- {left} [* [/ {left} {right}] {right}]"),
                )]
            }
            // Each operand must still be evaluated once.
            _ => vec![head(&format!("[lambda [a b] {wanted}]"))],
        };
        error = error.with_fix(format!("Write `{wanted}`"), edits);
    }
    if operator.kind == Gets
        && operands.first().is_some_and(|&left| p.text[left].starts_with(char::is_alphabetic))
    {
        error =
            error.with_help("nothing is ever assigned: `[seq [[name value]] …]` makes a variable");
    }
    p.report_habit(error);
    true
}

pub(super) fn wrong_operand_count(
    p: &mut Parser<'_>,
    operator: Word,
    operands: &[TextRange],
    wanted: usize,
) {
    let (range, symbol) = (operator.range, &p.text[operator.range]);
    let message = format!(
        "`{symbol}` takes exactly {}, but gets {}",
        counted(wanted, "operand"),
        operands.len()
    );
    let error = Diagnostic::error(Code::SyntaxError, range, message);
    p.report(match (operator.kind, operands) {
        _ if p.unclosed != 0 => error.with_help("the brackets of this function do not pair up"),
        (Minus, [only]) => error.with_help("to negate a number, subtract it from 0").with_fix(
            "Subtract from 0",
            [TextEdit::insert(
                only.start(),
                if range.end() == only.start() { " 0 " } else { "0 " },
            )],
        ),
        (Plus | Minus | Star | Slash, [_, middle @ .., _]) => {
            let openers =
                TextEdit::insert(range.start(), format!("{symbol} [").repeat(middle.len()));
            let closers = middle.iter().map(|operand| TextEdit::insert(operand.end(), "]"));
            error
                .with_help(format!("nest them: `[{symbol} [{symbol} a b] c]`"))
                .with_fix("Nest the operations", [openers].into_iter().chain(closers))
        }
        _ => error,
    });
}

pub(super) fn equals_in_binding(p: &mut Parser<'_>) {
    let between = TextRange::new(p.previous().range.end(), p.word(1).range.start());
    let error = foreign(p.range(), "a binding has no `=`: write `[name value]`");
    p.report_habit(error.with_fix("Remove `=`", [TextEdit::replace(between, " ")]));
    p.bump();
}

/// Whether `[x …]` binds a name rather than calls it: the name is soon used as a value.
pub(super) fn at_bare_binding(p: &Parser<'_>) -> bool {
    let name = p.nth_text(1);
    let is_used =
        |(before, word): (&Word, &Word)| before.kind != LBracket && &p.text[word.range] == name;
    p.at(LBracket)
        && p.nth(1) == Ident
        && p.nth(2) != RBracket
        && p.nearby().zip(p.nearby().skip(1)).any(is_used)
}

/// `[seq [x 1] …]`, without the brackets of the list.
pub(super) fn bare_bindings(p: &mut Parser<'_>) {
    let start = p.range();
    while at_bare_binding(p) {
        binding(p);
    }
    let range = p.range_from(start);
    let message =
        "the bindings need brackets around them all: write `[seq [[name value] …] body …]`";
    let edits = [TextEdit::insert(range.start(), "["), TextEdit::insert(range.end(), "]")];
    let is_opener_missing = p.unclosed < 0 && p.at(RBracket);
    let edits = edits.into_iter().take(if is_opener_missing { 1 } else { 2 });
    p.report(
        Diagnostic::error(Code::SyntaxError, range, message).with_fix("Add the brackets", edits),
    );
    if is_opener_missing {
        p.unclosed += 1;
        p.bump();
    }
}

pub(super) fn at_call_in_parentheses(p: &Parser<'_>) -> bool {
    p.at(Ident) && p.nth(1) == LParen && touches_next(p)
}

/// `f(a b)`.
pub(super) fn call_in_parentheses(p: &mut Parser<'_>) {
    let marker = p.open();
    name_and_parentheses(p, "[", "]");
    p.close(marker, Error);
}

/// The inside of `[f(a b)]`.
pub(super) fn head_with_parentheses(p: &mut Parser<'_>) {
    name_and_parentheses(p, "", "");
}

fn name_and_parentheses(p: &mut Parser<'_>, before: &str, after: &str) {
    let (name, opener) = (p.range(), p.word(1).range);
    let start = format!("{before}{}{}", p.nth_text(0), if p.nth(2) == RParen { "" } else { " " });
    p.leaf(NameRef);
    p.bump();
    while !p.at(Eof) && !CLOSERS.contains(&p.current()) {
        expression(p);
    }
    let mut error = foreign(name.cover(opener), "a call is written `[f a b]`, not `f(a, b)`");
    if p.at(RParen) {
        let edits =
            [TextEdit::replace(name.cover(opener), start), TextEdit::replace(p.range(), after)];
        error = error.with_fix("Use square brackets", edits);
        p.bump();
    } else {
        p.unclosed -= 1;
    }
    p.report_habit(error);
}

//! Operators that learners bring from other languages, and how to do without them.
//!
//! The fixes copy operands, so each is built only if its error will be reported.

use brewin_base::wording::shortened;
use brewin_base::{Code, Diagnostic, TextEdit, TextRange};

use super::expressions::{Parsed, binary, close, expression, level_of, parenthesize, postfix};
use crate::SyntaxKind::*;
use crate::parser::Parser;
use crate::words::Word;

/// The text of `value`, fit to be an operand.
fn as_operand(p: &Parser<'_>, value: Parsed) -> String {
    let text = &p.text[value.range];
    if matches!(value.kind, Binary | Error) { format!("({text})") } else { text.to_owned() }
}

/// An `=` after `left`, where the language wants a value.
pub(super) fn inner_assignment(p: &mut Parser<'_>, left: Parsed, is_chained: bool) -> Parsed {
    let message = format!("an assignment is a statement of its own in {}", p.lexicon.language);
    let (error, equality) =
        (Diagnostic::error(Code::ForeignSyntax, p.range(), message), p.lexicon.equality());
    p.report_here(if is_chained {
        error.with_help("assign one variable at a time")
    } else {
        error
            .with_help(format!("to compare, write `{equality}`"))
            .with_fix(format!("Write `{equality}`"), [TextEdit::replace(p.range(), equality)])
    });
    p.bump();
    p.nested(expression);
    close(p, left, Error)
}

pub(super) fn at_doubled_sign(p: &Parser<'_>) -> bool {
    matches!(p.current(), Plus | Minus)
        && p.nth(1) == p.current()
        && p.range().end() == p.word(1).range.start()
}

/// Whether the words here spell `+=` or the like, or `++` or `--` with no operand after it.
pub(super) fn at_update(p: &Parser<'_>) -> bool {
    if at_doubled_sign(p) {
        return matches!(p.nth(2), Semicolon | Comma | RParen | RBrace | Newline | Eof);
    }
    matches!(p.current(), Plus | Minus | Star | Slash | Percent)
        && p.nth_text(1) == "="
        && p.range().end() == p.word(1).range.start()
}

/// Parses the update of `target`. Returns its node and, for a statement, the plain assignment.
pub(super) fn update(
    p: &mut Parser<'_>,
    target: Parsed,
    is_statement: bool,
) -> (Parsed, Option<String>) {
    let (operator, is_step) = (p.range().cover(p.word(1).range), at_doubled_sign(p));
    p.bump();
    p.bump();
    let value = if is_step { None } else { binary(p, 0) };
    let whole = p.range_from(target.range);
    let rewritten = report_update(p, operator, target, value, is_statement.then_some(whole));
    (close(p, target, Error), rewritten)
}

/// Whether the statement here is `++x`. `--x` is left alone where it is a double negation.
pub(super) fn at_prefix_step(p: &Parser<'_>) -> bool {
    at_doubled_sign(p) && p.nth(2) == Ident && !p.grammar.unary.contains(&p.current())
}

pub(super) fn prefix_step(p: &mut Parser<'_>) -> Option<String> {
    let (marker, operator) = (p.open(), p.range().cover(p.word(1).range));
    p.bump();
    p.bump();
    let rewritten = postfix(p)
        .and_then(|target| report_update(p, operator, target, None, Some(p.range_from(operator))));
    p.close(marker, Error);
    rewritten
}

fn report_update(
    p: &mut Parser<'_>,
    operator: TextRange,
    target: Parsed,
    value: Option<Parsed>,
    statement: Option<TextRange>,
) -> Option<String> {
    let (language, found) = (p.lexicon.language, &p.text[operator]);
    let Some(statement) = statement.filter(|_| target.is_place()) else {
        let message = format!("{language} has no `{found}`: assign in a statement of its own");
        p.report(Diagnostic::error(Code::ForeignSyntax, operator, message));
        return None;
    };
    let gets = if p.lexicon.assigns_with_colon { ":=" } else { "=" };
    let place = &p.text[target.range];
    // A pasted dash takes more than one byte.
    let symbol = &found[..found.ceil_char_boundary(1)];
    let value = value.map_or("1".to_owned(), |value| as_operand(p, value));
    let rewritten = if symbol != "%" || level_of(p, Percent).is_some() {
        format!("{place} {gets} {place} {symbol} {value}")
    } else if has_remainder_formula(p, &value) {
        format!("{place} {gets} {place} - {place} / {value} * {value}")
    } else {
        let message = format!("{language} has no `{found}`");
        p.report(Diagnostic::error(Code::ForeignSyntax, operator, message));
        return None;
    };
    let message = format!("{language} has no `{found}`: write `{}`", shortened(&rewritten, 40));
    let fix = TextEdit::replace(statement, rewritten.clone());
    p.report(
        Diagnostic::error(Code::ForeignSyntax, operator, message)
            .with_fix("Write the assignment out", [fix]),
    );
    Some(rewritten)
}

/// Repeating a call or an assignment would change the program, and floats have no such formula.
fn has_remainder_formula(p: &Parser<'_>, operands: &str) -> bool {
    let tokens = crate::lexer::lex(p.lexicon, operands, 0).tokens;
    let kinds: Vec<_> =
        tokens.iter().map(|token| token.kind).filter(|kind| !kind.is_trivia()).collect();
    !p.lexicon.has_floats && !kinds.windows(2).any(|pair| matches!(pair, [Ident, LParen | Gets]))
}

pub(super) fn foreign_binary(
    p: &mut Parser<'_>,
    left: Parsed,
    operator: TextRange,
    right: Option<Parsed>,
) {
    let Some(right) = right.filter(|_| p.may_report()) else { return p.silence() };
    let (language, found) = (p.lexicon.language, &p.text[operator]);
    let (a, b, whole) = (&p.text[left.range], &p.text[right.range], left.range.cover(right.range));
    if found == "%" && p.lexicon.has_floats {
        let message =
            format!("{language} has no `%`, and no other way to take a remainder in one step");
        return p.report(Diagnostic::error(Code::ForeignSyntax, operator, message));
    }
    let (advice, fix) = match found {
        "and" => ("`&&`", TextEdit::replace(operator, "&&")),
        "or" => ("`||`", TextEdit::replace(operator, "||")),
        "%" => ("`a - a / b * b`", TextEdit::replace(whole, format!("({a} - {a} / {b} * {b})"))),
        "<=" | "≤" => ("`(a > b) = 0`", TextEdit::replace(whole, format!("({a} > {b}) = 0"))),
        _ => ("`(a < b) = 0`", TextEdit::replace(whole, format!("({a} < {b}) = 0"))),
    };
    let message = format!("{language} has no `{found}`: write {advice}");
    let mut error = Diagnostic::error(Code::ForeignSyntax, operator, message);
    if found != "%" || has_remainder_formula(p, &p.text[whole]) {
        error = error.with_fix(format!("Write {advice}"), [fix]);
    }
    p.report(error);
}

pub(super) fn foreign_unary(p: &mut Parser<'_>, operator: TextRange, operand: Option<Parsed>) {
    let Some(value) = operand.filter(|_| p.may_report()) else { return p.silence() };
    let (found, operand) = (&p.text[operator], as_operand(p, value));
    let rewritten = match found {
        "not" if p.grammar.unary.contains(&Bang) => format!("!{operand}"),
        "not" | "!" => format!("({operand} {} 0)", p.lexicon.equality()),
        _ => format!("(0 - {operand})"),
    };
    let (language, advice) = (p.lexicon.language, shortened(&rewritten, 40));
    let name = if found == "-" { "unary minus".to_owned() } else { format!("`{found}`") };
    let message = format!("{language} has no {name}: write `{advice}`");
    let fix = TextEdit::replace(operator.cover(value.range), rewritten);
    let error = Diagnostic::error(Code::ForeignSyntax, operator, message);
    p.report(error.with_fix(format!("Write `{advice}`"), [fix]));
}

/// Reports more than one operator of a level that does not chain. Each link is an operator with
/// its right operand. The fix groups as C does: to the left, and `&&` before `||`.
pub(super) fn check_chain(p: &mut Parser<'_>, first: TextRange, links: &[(Word, TextRange)]) {
    let Some((second, _)) = links.get(1) else { return };
    let mut groups = Vec::new();
    let (mut whole, mut term) = (first, first);
    let (mut is_whole_compound, mut is_term_compound) = (false, false);
    for &(operator, operand) in links {
        if is_term_compound {
            groups.push(term);
        }
        if operator.kind == Or {
            groups.extend(is_whole_compound.then_some(whole));
            (term, is_whole_compound) = (operand, true);
        }
        is_term_compound = operator.kind != Or;
        (whole, term) = (whole.cover(operand), term.cover(operand));
    }
    groups.extend((is_term_compound && is_whole_compound).then_some(term));
    let (language, operator) = (p.lexicon.language, &p.text[second.range]);
    let message = format!("`{operator}` does not chain in {language}: add parentheses");
    let error = Diagnostic::error(Code::NeedsParentheses, second.range, message);
    p.report(error.with_fix("Add parentheses", groups.into_iter().flat_map(parenthesize)));
}

use brewin_base::wording::shortened;
use brewin_base::{Code, Diagnostic, TextEdit, TextRange};

use super::{brewin_habits, statements};
use crate::SyntaxKind::{self, *};
use crate::builder::Marker;
use crate::parser::Parser;

/// A parsed expression.
#[derive(Clone, Copy)]
pub(super) struct Parsed {
    pub(super) marker: Marker,
    pub(super) kind: SyntaxKind,
    pub(super) range: TextRange,
}

fn close(p: &mut Parser<'_>, first: Parsed, kind: SyntaxKind) -> Parsed {
    p.close(first.marker, kind);
    Parsed { marker: first.marker, kind, range: p.range_from(first.range) }
}

pub(super) fn starts_expression(p: &Parser<'_>) -> bool {
    let kind = p.current();
    matches!(kind, Ident | Int | Float | Str | TrueKw | FalseKw | NilKw | At | Unknown)
        || matches!(kind, LParen | Minus | Bang)
        || (p.grammar.lambda.is_some() && matches!(kind, LambdaKw | FuncKw) && p.nth(1) != Ident)
}

/// An expression where a value is wanted. Leaves a placeholder if there is none.
pub(super) fn expression(p: &mut Parser<'_>) -> Option<Parsed> {
    let left = binary(p, 0)?;
    if !p.at(Gets) {
        return Some(assignment(p, left));
    }
    if !p.grammar.assignment_is_expression {
        let language = p.lexicon.language;
        let message = format!("an assignment is a statement of its own in {language}");
        let equality = if p.lexicon.assigns_with_colon { "=" } else { "==" };
        let error = Diagnostic::error(Code::ForeignSyntax, p.range(), message)
            .with_help(format!("to compare, write `{equality}`"))
            .with_fix(format!("Write `{equality}`"), [TextEdit::replace(p.range(), equality)]);
        p.report_here(error);
        p.bump();
        p.nested(expression);
        return Some(close(p, left, Error));
    }
    Some(assignment(p, left))
}

/// An expression or assignment that stands as a statement.
pub(super) fn statement_expression(p: &mut Parser<'_>) {
    if let Some(left) = binary(p, 0) {
        assignment(p, left);
    }
}

/// Whether the words here spell `+=` or the like, or `++` or `--` at the end of a statement.
fn at_update(p: &Parser<'_>) -> bool {
    let (first, second) = (p.word(0), p.word(1));
    let ends = matches!(p.nth(2), Semicolon | RParen | RBrace | Newline | Eof);
    let is_assignment = second.kind == Gets || (second.kind == Equal && p.nth_text(1) == "=");
    first.range.end() == second.range.start()
        && match first.kind {
            Plus | Minus if second.kind == first.kind => ends,
            Plus | Minus | Star | Slash | Percent => is_assignment,
            _ => false,
        }
}

fn assignment(p: &mut Parser<'_>, target: Parsed) -> Parsed {
    if at_update(p) {
        return update(p, target);
    }
    if !p.at(Gets) {
        return target;
    }
    let is_place = matches!(target.kind, NameRef | Field);
    if !is_place {
        let places = if p.grammar.has_fields { "a variable or a field" } else { "a variable" };
        let message = format!("only {places} can be assigned to");
        p.report(Diagnostic::error(Code::SyntaxError, target.range, message));
    }
    p.bump();
    p.nested(expression);
    close(p, target, if is_place { Assign } else { Error })
}

fn update(p: &mut Parser<'_>, target: Parsed) -> Parsed {
    let (symbol, operator) = (p.nth_text(0), p.range().cover(p.word(1).range));
    let is_step = p.nth(1) == p.current();
    p.bump();
    p.bump();
    let value = match if is_step { None } else { binary(p, 0) } {
        Some(value) if value.kind == Binary => format!("({})", &p.text[value.range]),
        Some(value) => p.text[value.range].to_owned(),
        None => "1".to_owned(),
    };
    let gets = if p.lexicon.assigns_with_colon { ":=" } else { "=" };
    let place = &p.text[target.range];
    let rewritten = format!("{place} {gets} {place} {symbol} {value}");
    let (language, found) = (p.lexicon.language, &p.text[operator]);
    let message = format!("{language} has no `{found}`: write `{}`", shortened(&rewritten, 40));
    let fix = TextEdit::replace(p.range_from(target.range), rewritten);
    let error = Diagnostic::error(Code::ForeignSyntax, operator, message);
    p.report(error.with_fix("Write the assignment out", [fix]));
    close(p, target, Error)
}

/// The level of the operator here, and whether the language has it. One that it lacks gets the
/// level of its nearest relative.
fn operator_level(p: &Parser<'_>) -> Option<(usize, bool)> {
    let level_of = |kind| p.grammar.levels.iter().position(|level| level.operators.contains(&kind));
    let relative = match p.current() {
        Ident if p.word(0).starts_line || matches!(p.nth(1), Gets | Dot) => return None,
        Ident if p.nth_text(0) == "and" => And,
        Ident if p.nth_text(0) == "or" => Or,
        kind if !kind.is_operator() || at_update(p) => return None,
        kind => match level_of(kind) {
            Some(level) => return Some((level, true)),
            None if kind == Percent => Star,
            None if matches!(kind, LessEqual | GreaterEqual) => Less,
            None => return None,
        },
    };
    level_of(relative).map(|level| (level, false))
}

fn binary(p: &mut Parser<'_>, loosest: usize) -> Option<Parsed> {
    let mut left = p.nested(unary)?;
    let mut previous_level = None;
    while let Some((level, is_known)) = operator_level(p).filter(|&(level, _)| level >= loosest) {
        let operator = p.range();
        if previous_level == Some(level) && !p.grammar.levels[level].chains {
            needs_parentheses(p, left.range);
        }
        p.bump();
        let right = binary(p, level + 1);
        if !is_known {
            foreign_operator(p, left, operator, right);
        }
        left = close(p, left, if is_known { Binary } else { Error });
        previous_level = Some(level);
    }
    Some(left)
}

fn parenthesize(range: TextRange) -> [TextEdit; 2] {
    [TextEdit::insert(range.start(), "("), TextEdit::insert(range.end(), ")")]
}

fn needs_parentheses(p: &mut Parser<'_>, left: TextRange) {
    let (language, operator) = (p.lexicon.language, p.nth_text(0));
    let message = format!("`{operator}` does not chain in {language}: add parentheses");
    let error = Diagnostic::error(Code::NeedsParentheses, p.range(), message);
    p.report(error.with_fix("Add parentheses", parenthesize(left)));
}

fn foreign_operator(p: &mut Parser<'_>, left: Parsed, operator: TextRange, right: Option<Parsed>) {
    let found = &p.text[operator];
    let whole = p.range_from(left.range);
    let (a, b) = (&p.text[left.range], right.map_or("", |right| &p.text[right.range]));
    let (advice, fix) = match found {
        "and" => ("`&&`", TextEdit::replace(operator, "&&")),
        "or" => ("`||`", TextEdit::replace(operator, "||")),
        "%" => ("`a - a / b * b`", TextEdit::replace(whole, format!("({a} - {a} / {b} * {b})"))),
        "<=" => ("`(a > b) = 0`", TextEdit::replace(whole, format!("({a} > {b}) = 0"))),
        _ => ("`(a < b) = 0`", TextEdit::replace(whole, format!("({a} < {b}) = 0"))),
    };
    let message = format!("{} has no `{found}`: write {advice}", p.lexicon.language);
    let mut error = Diagnostic::error(Code::ForeignSyntax, operator, message);
    // Repeating an operand with a call would change the program, and floats have no such formula.
    let repeats_badly = found == "%" && (has_call(a) || has_call(b) || p.lexicon.has_floats);
    if right.is_some() && !repeats_badly {
        error = error.with_fix(format!("Write {advice}"), [fix]);
    }
    p.report(error);
}

fn has_call(code: &str) -> bool {
    let ends_with_name = |before: &str| before.ends_with(|c: char| c.is_alphanumeric() || c == '_');
    code.match_indices('(').any(|(at, _)| ends_with_name(code[..at].trim_end()))
}

fn unary(p: &mut Parser<'_>) -> Option<Parsed> {
    let is_not_word = p.nth_text(0) == "not" && p.nth(1) == Ident && !p.word(1).starts_line;
    if !matches!(p.current(), Minus | Bang) && !is_not_word {
        return postfix(p);
    }
    let first = Parsed { marker: p.open(), kind: Unary, range: p.range() };
    let is_known = p.grammar.unary.contains(&p.current());
    p.bump();
    let operand = p.nested(unary).map_or("", |operand| &p.text[operand.range]);
    if is_known {
        return Some(close(p, first, Unary));
    }
    let found = &p.text[first.range];
    let rewritten = match found {
        "-" => format!("(0 - {operand})"),
        _ if p.grammar.unary.contains(&Bang) => format!("!{operand}"),
        _ if p.lexicon.assigns_with_colon => format!("({operand} = 0)"),
        _ => format!("({operand} == 0)"),
    };
    let (language, advice) = (p.lexicon.language, shortened(&rewritten, 40));
    let message = format!("{language} has no unary `{found}`: write `{advice}`");
    let fix = TextEdit::replace(p.range_from(first.range), rewritten);
    let error = Diagnostic::error(Code::ForeignSyntax, first.range, message);
    p.report(error.with_fix(format!("Write `{advice}`"), [fix]));
    Some(close(p, first, Error))
}

fn postfix(p: &mut Parser<'_>) -> Option<Parsed> {
    let mut left = primary(p)?;
    loop {
        // A parenthesis that starts a line more likely starts a statement after a missing `;`.
        let may_call = matches!(left.kind, NameRef | Field)
            || (matches!(left.kind, Call | Paren | Lambda) && !p.word(0).starts_line);
        if p.at(Dot) && p.grammar.has_fields {
            if left.kind != NameRef {
                brewin_habits::needs_variable(p, left, "only a variable can stand before a dot");
            }
            p.bump();
            statements::name(p, "a field name");
            left = close(p, left, Field);
        } else if p.at(LParen) && may_call && p.grammar.has_calls {
            if !matches!(left.kind, NameRef | Field) {
                brewin_habits::needs_variable(p, left, "only a name can be called");
            }
            arguments(p);
            left = close(p, left, Call);
        } else if p.at(LParen) && left.kind == NameRef {
            let message = format!("{} has no function calls", p.lexicon.language);
            p.report(Diagnostic::error(Code::ForeignSyntax, p.range(), message));
            arguments(p);
            left = close(p, left, Error);
        } else {
            return Some(left);
        }
    }
}

fn arguments(p: &mut Parser<'_>) {
    statements::comma_list(p, ArgList, starts_expression, |p| {
        if p.at(RefKw) {
            let message = "`ref` goes on the parameter, not on the argument";
            let fix = TextEdit::delete(TextRange::new(p.range().start(), p.word(1).range.start()));
            let error = Diagnostic::error(Code::ForeignSyntax, p.range(), message);
            p.report(error.with_fix("Remove `ref`", [fix]));
            p.bump();
        }
        if !p.grammar.assignment_is_expression {
            expression(p);
        } else if let Some(target) = binary(p, 0).filter(|_| p.at(Gets)) {
            let operator = p.range();
            let whole = assignment(p, target).range;
            let message = "an assignment needs parentheses to be an argument";
            let error = Diagnostic::error(Code::NeedsParentheses, operator, message);
            p.report(error.with_fix("Add parentheses", parenthesize(whole)));
        }
    });
}

fn primary(p: &mut Parser<'_>) -> Option<Parsed> {
    if !starts_expression(p) {
        p.expected("an expression");
        p.placeholder(Error);
        return None;
    }
    let first = Parsed { marker: p.open(), kind: Error, range: p.range() };
    let token = p.current();
    if token == FuncKw && p.grammar.lambda == Some(LambdaKw) {
        let message = "a function without a name starts with `lambda`";
        let fix = TextEdit::replace(first.range, "lambda");
        let error = Diagnostic::error(Code::ForeignSyntax, first.range, message);
        p.report(error.with_fix("Write `lambda`", [fix]));
    }
    p.bump();
    let kind = match token {
        Ident => NameRef,
        At => NewObject,
        Unknown => Error,
        LParen => {
            expression(p);
            p.expect_closer(RParen, ")", first.range);
            Paren
        }
        LambdaKw | FuncKw => {
            statements::parameters(p);
            statements::body(p, Lambda);
            Lambda
        }
        _ => Literal,
    };
    Some(close(p, first, kind))
}

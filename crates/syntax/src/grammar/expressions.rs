use brewin_base::{Code, Diagnostic, TextEdit, TextRange};

use super::{brewin_habits, functions, operator_habits, statements, values};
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

impl Parsed {
    pub(super) fn is_place(self) -> bool {
        matches!(self.kind, NameRef | Field)
    }
}

pub(super) fn close(p: &mut Parser<'_>, first: Parsed, kind: SyntaxKind) -> Parsed {
    p.close(first.marker, kind);
    Parsed { marker: first.marker, kind, range: p.range_from(first.range) }
}

pub(super) fn starts_expression(p: &Parser<'_>) -> bool {
    let kind = p.current();
    matches!(kind, Ident | Int | Float | Str | TrueKw | FalseKw | NilKw | At | Unknown)
        || matches!(kind, LParen | Minus | Bang)
        || matches!(kind, LambdaKw | NewKw | ConversionKw | ReservedKw)
        || (kind == FuncKw && p.nth(1) != Ident)
}

/// An expression where a value is wanted. Leaves a placeholder if there is none.
pub(super) fn expression(p: &mut Parser<'_>) -> Option<Parsed> {
    let is_assigned = p.previous().kind == Gets;
    let left = binary(p, 0)?;
    if operator_habits::at_update(p) {
        return Some(operator_habits::update(p, left, false).0);
    }
    if p.at(Gets) && !p.grammar.assignment_is_expression {
        return Some(operator_habits::inner_assignment(p, left, is_assigned));
    }
    Some(assignment(p, left))
}

/// An expression or assignment that stands as a statement. For `x++` and the like, returns how
/// the language writes it.
pub(super) fn statement_expression(p: &mut Parser<'_>) -> Option<String> {
    if operator_habits::at_prefix_step(p) {
        return operator_habits::prefix_step(p);
    }
    let left = binary(p, 0)?;
    if operator_habits::at_update(p) {
        return operator_habits::update(p, left, true).1;
    }
    assignment(p, left);
    None
}

pub(super) fn assignment(p: &mut Parser<'_>, target: Parsed) -> Parsed {
    if !p.at(Gets) {
        return target;
    }
    if !target.is_place() {
        let places = if p.grammar.has_fields { "a variable or a field" } else { "a variable" };
        let message = format!("only {places} can be assigned to");
        p.report(Diagnostic::error(Code::SyntaxError, target.range, message));
    }
    p.bump();
    p.nested(expression);
    close(p, target, if target.is_place() { Assign } else { Error })
}

/// The level of the operator here, and whether the language has it. One that it lacks gets the
/// level of its nearest relative.
fn operator_level(p: &Parser<'_>) -> Option<(usize, bool)> {
    let relative = match p.current() {
        Ident if p.word(0).starts_line || matches!(p.nth(1), Gets | Dot) => return None,
        Ident if p.nth_text(0) == "and" => And,
        Ident if p.nth_text(0) == "or" => Or,
        kind if !kind.is_operator() || operator_habits::at_update(p) => return None,
        kind => match level_of(p, kind) {
            Some(level) => return Some((level, true)),
            None if kind == Percent => Star,
            None if matches!(kind, LessEqual | GreaterEqual) => Less,
            None => return None,
        },
    };
    level_of(p, relative).map(|level| (level, false))
}

pub(super) fn level_of(p: &Parser<'_>, operator: SyntaxKind) -> Option<usize> {
    p.grammar.levels.iter().position(|level| level.operators.contains(&operator))
}

pub(super) fn binary(p: &mut Parser<'_>, loosest: usize) -> Option<Parsed> {
    let mut left = p.nested(unary)?;
    // The operators so far of a level that does not chain, each with its right operand.
    let (mut first, mut links) = (left.range, Vec::new());
    while let Some((level, is_known)) = operator_level(p).filter(|&(level, _)| level >= loosest) {
        let operator = p.word(0);
        p.bump();
        let right = binary(p, level + 1);
        if !is_known {
            operator_habits::foreign_binary(p, left, operator.range, right);
        }
        if !p.grammar.levels[level].chains {
            first = if links.is_empty() { left.range } else { first };
            links.push((operator, right.map_or(operator.range, |right| right.range)));
            if operator_level(p).is_none_or(|(next, _)| next != level) {
                operator_habits::check_chain(p, first, &std::mem::take(&mut links));
            }
        }
        left = close(p, left, if is_known { Binary } else { Error });
    }
    Some(left)
}

pub(super) fn parenthesize(range: TextRange) -> [TextEdit; 2] {
    [TextEdit::insert(range.start(), "("), TextEdit::insert(range.end(), ")")]
}

fn unary(p: &mut Parser<'_>) -> Option<Parsed> {
    let is_not_word = p.nth_text(0) == "not"
        && matches!(p.nth(1), Ident | Int | TrueKw | FalseKw)
        && !p.word(1).starts_line;
    if !matches!(p.current(), Minus | Bang) && !is_not_word {
        return postfix(p);
    }
    let first = Parsed { marker: p.open(), kind: Unary, range: p.range() };
    let is_known = p.grammar.unary.contains(&p.current());
    p.bump();
    // Python's `not` takes a whole comparison.
    let operand = match level_of(p, Equal) {
        Some(comparisons) if is_not_word => binary(p, comparisons),
        _ => p.nested(unary),
    };
    if !is_known {
        operator_habits::foreign_unary(p, first.range, operand);
    }
    Some(close(p, first, if is_known { Unary } else { Error }))
}

pub(super) fn postfix(p: &mut Parser<'_>) -> Option<Parsed> {
    let mut left = primary(p)?;
    loop {
        // A parenthesis that starts a line more likely starts a statement after a missing `;`.
        let may_call = left.is_place()
            || (matches!(left.kind, Call | Paren | Lambda) && !p.word(0).starts_line);
        if p.at(Dot) && p.grammar.has_fields {
            if p.grammar.has_paths && !left.is_place() {
                let rule = "only a variable or a field can stand before a dot";
                brewin_habits::needs_variable(p, left, rule);
            } else if !p.grammar.has_paths && left.kind != NameRef {
                brewin_habits::needs_variable(p, left, "only a variable can stand before a dot");
            }
            p.bump();
            statements::name(p, "a field name");
            left = close(p, left, Field);
        } else if p.at(LParen) && may_call && p.grammar.has_calls {
            if p.grammar.lambda.is_none() && left.kind != NameRef {
                values::call_of_value(p, left);
            } else if !left.is_place() {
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

pub(super) fn arguments(p: &mut Parser<'_>) {
    statements::comma_list(p, ArgList, starts_expression, |p| {
        functions::reference_argument(p);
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
        let is_used_as_name = p.current().is_keyword()
            && !p.at(ReturnKw)
            && matches!(p.nth(1), Semicolon | RParen | Comma)
            && !p.word(0).starts_line;
        if is_used_as_name {
            statements::keyword_as_name(p, "a variable name");
        } else {
            p.expected("an expression");
            p.placeholder(Error);
        }
        return None;
    }
    let first = Parsed { marker: p.open(), kind: Error, range: p.range() };
    let token = p.word(0);
    if let Some(kind) = values::value(p).or_else(|| functions::lambda(p)) {
        return Some(close(p, first, kind));
    }
    p.bump();
    let kind = match token.kind {
        Ident => NameRef,
        At => NewObject,
        Unknown => Error,
        LParen => {
            expression(p);
            statements::close_parenthesis(p, first.range);
            Paren
        }
        _ => Literal,
    };
    Some(close(p, first, kind))
}

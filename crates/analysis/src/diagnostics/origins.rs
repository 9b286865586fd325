//! Labels that show where a bad value came from.

use brewin_base::{Diagnostic, TextEdit, TextRange, TextSize};
use brewin_hir::{BinaryOp, Expr, Fault, Types, Typing, Yield};

use crate::solution::Failure;
use crate::{Loc, Model};

const MOST_PER_OPERAND: usize = 2;

/// The expressions that made the failing values of one operand, each with the type to blame.
fn origins(model: Model<'_>, failures: &[&Failure], operand: usize) -> Vec<(Loc, Types)> {
    let mut found = Vec::new();
    for failure in failures {
        for key in model.findings().sets.elements(failure.origins[operand]) {
            let origin = model.loc(key);
            let types = match model.expr(origin) {
                Expr::Block { .. } | Expr::Return(_) if model.rules().typing != Typing::Dynamic => {
                    model
                        .function(model.enclosing_function(origin))
                        .0
                        .default_result(model.rules())
                        .types()
                }
                Expr::Block { .. }
                | Expr::Return(_)
                | Expr::If { .. }
                | Expr::While { .. }
                | Expr::Assign { .. } => model.rules().unit().types(),
                _ => model.types(origin),
            };
            let blamed = types & failure.culprits[operand];
            found.extend((!blamed.is_empty() && key != failure.expr).then_some((origin, blamed)));
        }
    }
    found.sort_by_key(|&(origin, _)| model.range(origin).start());
    found.dedup_by_key(|found| found.0);
    found
}

pub(super) fn is_function_end(model: Model<'_>, origin: Loc) -> bool {
    matches!(model.expr(origin), Expr::Block { .. })
}

pub(super) fn comes_from_function_end(model: Model<'_>, failures: &[&Failure]) -> bool {
    let mut origins = (0..2).flat_map(|operand| origins(model, failures, operand));
    origins.any(|(origin, _)| is_function_end(model, origin))
}

fn label(model: Model<'_>, origin: Loc, types: Types) -> (TextRange, String) {
    let (rules, range) = (model.rules(), model.range(origin));
    let (value, function) = (rules.describe(types), model.label(model.enclosing_function(origin)));
    let mut around = model.ancestors(origin).map(|outer| model.expr(outer));
    let parent = around.find(|outer| !matches!(outer, Expr::Checked { .. } | Expr::Delay { .. }));
    let message = match (model.expr(origin), parent) {
        (Expr::Block { .. }, _) if !rules.yields.contains(Yield::BLOCK) => {
            let closer = TextRange::new(
                range.end().checked_sub(TextSize::new(1)).unwrap_or_default(),
                range.end(),
            );
            let closer =
                if model.parse().text().get(std::ops::Range::<usize>::from(closer)).is_some() {
                    closer
                } else {
                    range
                };
            return (
                closer,
                format!("`{function}` can end without `return`, and then gives {value}"),
            );
        }
        (Expr::Block { .. } | Expr::If { .. } | Expr::While { .. } | Expr::Assign { .. }, _) => {
            return (model.focus(origin), format!("this yields {value}"));
        }
        (Expr::Return(_), _) | (_, Some(Expr::Return(_))) => {
            format!("`{function}` returns {value} here")
        }
        (_, Some(&Expr::Assign { target, .. })) => {
            let place = model.body(origin).subject(target, rules);
            match model.creates(origin.to(target)) {
                true => format!("{place} starts as {value}"),
                false => format!("{place} becomes {value} here"),
            }
        }
        (_, Some(Expr::Call { .. })) => format!("this passes {value}"),
        _ => format!("this gives {value}"),
    };
    let is_long = matches!(model.expr(origin), Expr::Function(_) | Expr::Class { .. });
    (if is_long { model.focus(origin) } else { range }, message)
}

pub(super) fn with_origins(
    model: Model<'_>,
    mut diagnostic: Diagnostic,
    failures: &[&Failure],
) -> Diagnostic {
    for operand in 0..2 {
        let mut origins = origins(model, failures, operand);
        origins.retain(|&(origin, _)| !diagnostic.range.contains_range(model.range(origin)));
        for (origin, types) in origins.into_iter().take(MOST_PER_OPERAND) {
            let (range, message) = match failures[0].fault {
                Fault::OutOfRange if types == Types::LIST => {
                    (model.range(origin), "the list is made here".to_owned())
                }
                Fault::OutOfRange => (model.range(origin), "the array is made here".to_owned()),
                _ => label(model, origin, types),
            };
            if diagnostic.labels.iter().all(|label| label.range != range) {
                diagnostic = diagnostic.with_label(range, message);
            }
        }
    }
    with_better_start(model, diagnostic, failures)
}

/// For `total = total + 1` after `total = "";`.
fn with_better_start(
    model: Model<'_>,
    mut diagnostic: Diagnostic,
    failures: &[&Failure],
) -> Diagnostic {
    let (operation, [_, step]) = (model.loc(failures[0].expr), failures[0].culprits);
    let assigned = |value: Loc| match *model.expr(model.parent(value)?) {
        Expr::Assign { target, .. } => Some(model.text(model.range(value.to(target)))),
        _ => None,
    };
    let &Expr::Binary { op, left, .. } = model.expr(operation) else { return diagnostic };
    let (total, origins) =
        (Some(model.text(model.range(operation.to(left)))), origins(model, failures, 0));
    let [(start, _)] = origins[..] else { return diagnostic };
    let Some(statement) = model.parent(start).map(|statement| model.range(statement)) else {
        return diagnostic;
    };
    let (literal, is_literal) = (model.range(start), matches!(model.expr(start), Expr::Literal(_)));
    let is_sum =
        op.is_arithmetic() && !step.is_empty() && (Types::INT | Types::FLOAT).contains(step);
    if !is_sum
        || !is_literal
        || literal == statement
        || literal.start() > model.range(operation).start()
        || assigned(operation) != total
        || assigned(start) != total
    {
        return diagnostic;
    }
    let neutral = if op == BinaryOp::Multiply { "1" } else { "0" };
    let before = model.text(TextRange::new(statement.start(), literal.start()));
    let after = model.text(TextRange::new(literal.end(), statement.end()));
    let end =
        if model.parse().text()[statement.end().into()..].starts_with(';') { ";" } else { "" };
    let better = format!("{before}{neutral}{after}{end}");
    if better.contains(['\n', '\r']) {
        return diagnostic;
    }
    diagnostic.labels.retain(|label| label.range == literal);
    diagnostic
        .with_help(format!("start with `{better}`"))
        .with_fix(format!("Start with `{neutral}`"), [TextEdit::replace(literal, neutral)])
}

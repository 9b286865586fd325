//! What one item's text shows by itself.

use brewin_base::{Code, Diagnostic, TextEdit, TextRange};
use brewin_hir::{
    BinaryOp, Body, Expr, ExprId, FunctionId, FunctionKind, Literal, Lowered, Receiver, Rules,
};

use crate::facts::refused_callee;

pub(crate) fn of_item(lowered: &Lowered, rules: &Rules) -> Vec<Diagnostic> {
    let Lowered { body, source_map, diagnostics } = lowered;
    let mut found = diagnostics.clone();
    for (id, expr) in body.exprs.iter() {
        match *expr {
            // `nil;` is how to write a block that does nothing.
            Expr::Skipped(inner) if body[inner] == Expr::Literal(Literal::Nil) => {}
            Expr::Skipped(inner) => found.push(never_evaluated(lowered, id, inner, rules)),
            Expr::Function(function) => found.extend(hidden_parameter(lowered, function, rules)),
            Expr::Block { .. } if is_scaffold(body, id, |id| source_map.range(id)) => {}
            Expr::Block { ref statements, .. } => {
                let Some(last) =
                    statements.iter().position(|&statement| never_ends(body, statement))
                else {
                    continue;
                };
                let rest =
                    statements[last + 1..].iter().map(|&statement| source_map.range(statement));
                found.extend(rest.reduce(|all, next| all.cover(next)).map(|range| {
                    Diagnostic::warning(Code::UnreachableCode, range, "no run gets to this code")
                        .with_label(
                            source_map.focus(statements[last]),
                            "nothing after this statement runs",
                        )
                }));
            }
            Expr::Call { callee, .. } if let Some(fault) = refused_callee(body, callee, rules) => {
                let message = rules.refused_callee(&body.subject(callee, rules));
                let error = Diagnostic::error(fault.code(), source_map.range(callee), message);
                found.push(error.raising(rules.error_kind(fault)));
            }
            Expr::Assign { target, .. } if is_this(body, target, rules) => {
                let message =
                    "assigning to `this` also changes the variable that the method was called on";
                let warning =
                    Diagnostic::warning(Code::AssignmentToThis, source_map.range(target), message);
                found.push(warning.with_help(
                    "the course leaves this undefined; to change the object, assign `this.field`",
                ));
            }
            _ => {}
        }
    }
    found
}

/// Whether it is one of the two blocks, not in the text, that a `for` is lowered to.
pub(super) fn is_scaffold(body: &Body, id: ExprId, range: impl Fn(ExprId) -> TextRange) -> bool {
    matches!(&body[id], Expr::Block { statements, .. } if statements.len() == 2 && statements.iter().any(|&own| range(own) == range(id)))
}

/// Where a language with lexical scope lets the later of two parameters win.
fn hidden_parameter(lowered: &Lowered, function: FunctionId, rules: &Rules) -> Option<Diagnostic> {
    let (outline, function) = (&lowered.body.outline, &lowered.body.outline.functions[function]);
    let is_refused = rules.checks_definitions || rules.declares_in_function;
    if is_refused || rules.finds_names_on_call_stack() || !rules.functions_are_items {
        return None;
    }
    let later = function.repeated_parameter(outline)?;
    let name = &outline.variables[later.id].name;
    let message = match function.kind {
        FunctionKind::Type => format!("two fields are named `{name}`, and only this one counts"),
        _ => format!("{}, and this one hides the other", rules.repeated_parameter(name)),
    };
    Some(Diagnostic::warning(
        Code::DuplicateDefinition,
        lowered.source_map.range(later.expr),
        message,
    ))
}

fn is_this(body: &Body, id: ExprId, rules: &Rules) -> bool {
    rules.receiver == Receiver::This
        && matches!(body[id], Expr::Var(_))
        && body.name_of(id).is_some_and(|name| rules.is_receiver(name))
}

fn never_ends(body: &Body, id: ExprId) -> bool {
    match body[id] {
        Expr::Return(_) | Expr::Raise(_) => true,
        Expr::Try { body: guarded, ref handlers } => {
            never_ends(body, guarded) && handlers.iter().all(|own| never_ends(body, own.body))
        }
        Expr::Block { ref statements, .. } => {
            statements.iter().any(|&statement| never_ends(body, statement))
        }
        Expr::If { then_branch, else_branch: Some(else_branch), .. } => {
            never_ends(body, then_branch) && never_ends(body, else_branch)
        }
        Expr::While { condition, .. } => {
            matches!(body[condition], Expr::Literal(Literal::Bool(true) | Literal::Int(1..)))
        }
        _ => false,
    }
}

fn never_evaluated(
    lowered: &Lowered,
    statement: ExprId,
    inner: ExprId,
    rules: &Rules,
) -> Diagnostic {
    let Lowered { body, source_map, .. } = lowered;
    let has_call = body.any_within(inner, &|expr| matches!(expr, Expr::Call { .. }));
    let message = match has_call {
        true => "this statement is never evaluated, and neither is the call in it",
        false => "this statement is never evaluated",
    };
    let warning = Diagnostic::warning(Code::NeverEvaluated, source_map.range(statement), message);
    match (&body[inner], body.name_of(inner).map(|name| name.as_str())) {
        (&Expr::Binary { op: BinaryOp::Equal, left, .. }, _) if body.name_of(left).is_some() => {
            warning
                .with_help("to assign, write `=`")
                .with_fix("Write `=`", [TextEdit::replace(source_map.focus(inner), "=")])
        }
        (_, Some(word @ ("break" | "continue"))) => warning.with_help(format!(
            "{} has no `{word}`: use `return`, or change the loop's condition",
            rules.language
        )),
        (_, Some(_)) => warning.with_help("to call it, add parentheses"),
        _ => warning.with_help("only a call or an assignment does anything as a statement"),
    }
}

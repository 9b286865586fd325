//! The value of an `if`, in a language where a block yields its last statement's but an `if` does not.

use brewin_base::{Code, Diagnostic};
use brewin_hir::{Builtin, Expr, FunctionKind, Yield};

use crate::{Loc, Model, Thing};

fn last_statement(model: Model<'_>, block: Loc) -> Option<Loc> {
    match model.expr(block) {
        Expr::Block { statements, .. } => statements.last().map(|&last| block.to(last)),
        _ => None,
    }
}

/// What a branch of the `if` ends in, if that looks like a result and not like an action.
fn intended_result(model: Model<'_>, branching: Loc) -> Option<Loc> {
    let Expr::If { then_branch, else_branch, .. } = *model.expr(branching) else { return None };
    let branches = [Some(then_branch), else_branch].into_iter().flatten();
    branches.filter_map(|branch| last_statement(model, branching.to(branch))).find_map(|last| {
        let is_result = match *model.expr(last) {
            Expr::If { .. } => return intended_result(model, last),
            Expr::Assign { .. } | Expr::While { .. } | Expr::Broken(_) => false,
            Expr::Call { callee, .. } => {
                model.things(last.to(callee)).into_iter().any(|thing| match thing {
                    Thing::Builtin(builtin) => !matches!(
                        builtin.action,
                        Builtin::Print { .. } | Builtin::Set | Builtin::Push | Builtin::Pop
                    ),
                    Thing::Function(id) => {
                        let end = last_statement(
                            model,
                            model.function_loc(id).to(model.function(id).0.body),
                        );
                        end.is_some_and(|end| {
                            !matches!(
                                model.expr(end),
                                Expr::If { .. }
                                    | Expr::While { .. }
                                    | Expr::Assign { .. }
                                    | Expr::Call { .. }
                            )
                        })
                    }
                    Thing::MadeAt(_) => false,
                })
            }
            _ => true,
        };
        is_result.then_some(last)
    })
}

/// Whether the call's value goes anywhere. A function's last statement hands it to its callers.
fn is_used(model: Model<'_>, call: Loc, hops: u32) -> Option<bool> {
    let block = model.parent(call)?;
    if !matches!(model.expr(block), Expr::Block { .. }) {
        return Some(true);
    }
    let function = model.enclosing_function(call);
    let is_result =
        model.function(function).0.body == block.expr && last_statement(model, block) == Some(call);
    let mut callers = model.calls_of(function).take(8);
    Some(
        is_result
            && hops > 0
            && callers.any(|caller| is_used(model, caller, hops - 1) == Some(true)),
    )
}

pub(super) fn report(model: Model<'_>, found: &mut Vec<Diagnostic>) {
    let rules = model.rules();
    if rules.yields & (Yield::BLOCK | Yield::IF) != Yield::BLOCK {
        return;
    }
    for id in model.links().functions() {
        let function = model.function(id).0;
        let last = last_statement(model, model.function_loc(id).to(function.body));
        let Some(last) = last.filter(|&last| matches!(model.expr(last), Expr::If { .. })) else {
            continue;
        };
        let result = intended_result(model, last);
        let mut warn = |range, message: String| {
            let mut warning = Diagnostic::warning(Code::IfHasNoValue, range, message).with_help(
                "assign the result to a variable in each branch, and end with that variable",
            );
            if range != model.focus(last) {
                warning = warning
                    .with_label(model.focus(last), "an `if` yields 0, whatever its branches hold");
            }
            found.push(result.into_iter().fold(warning, |warning, result| {
                warning.with_label(model.range(result), "this value is dropped")
            }));
        };
        if function.kind == FunctionKind::Script && result.is_some() {
            warn(
                model.focus(last),
                "the program's result is 0, because it ends in an `if`".to_owned(),
            );
        }
        let is_shown = |call: Loc| {
            let script = model.function(model.enclosing_function(call)).0;
            result.is_some()
                && script.kind == FunctionKind::Script
                && last_statement(model, call.to(script.body)) == Some(call)
        };
        for call in model.calls_of(id).filter(|&call| model.callees(call) == [id]) {
            if is_shown(call) || is_used(model, call, 3) == Some(true) {
                warn(
                    model.range(call),
                    format!("this is always 0, because `{}` ends in an `if`", model.label(id)),
                );
            }
        }
    }
}

//! Delayed values that would do something, but that nothing forces.

use brewin_base::{Code, Diagnostic, Severity};
use brewin_hir::{Expr, FnId};
use rustc_hash::FxHashSet;

use crate::solution::Note;
use crate::{Loc, Model};

const HOW_TO_FORCE: &str =
    "a value is forced by a condition, by `raise`, or as an argument of a built-in such as `print`";

/// The functions that may print, read or raise.
fn acting_functions(model: Model<'_>) -> FxHashSet<FnId> {
    let acts = model.exprs().filter(|(_, expr)| matches!(expr, Expr::Builtin(_) | Expr::Raise(_)));
    let mut pending: Vec<FnId> = acts.map(|(loc, _)| model.enclosing_function(loc)).collect();
    let mut acting = FxHashSet::default();
    while let Some(function) = pending.pop() {
        if acting.insert(function) {
            pending.extend(model.calls_of(function).map(|call| model.enclosing_function(call)));
        }
    }
    acting
}

fn acting_call(model: Model<'_>, loc: Loc, acting: &FxHashSet<FnId>) -> Option<Loc> {
    if let Expr::Call { callee, .. } = *model.expr(loc)
        && (matches!(model.expr(loc.to(callee)), Expr::Builtin(_))
            || model.callees(loc).iter().any(|callee| acting.contains(callee)))
    {
        return Some(loc);
    }
    let mut found = None;
    model.body(loc).for_each_child(loc.expr, |child| {
        found = found.or_else(|| acting_call(model, loc.to(child), acting));
    });
    found
}

pub(super) fn report(model: Model<'_>, found: &mut Vec<Diagnostic>) {
    let is_exact = || model.follows_calls() && model.noted(Note::BlurredLoop).next().is_none();
    if model.noted(Note::NeverForced).next().is_none() || !is_exact() || model.parse().has_errors()
    {
        return;
    }
    // What fails may be the very code that was meant to force it.
    if found.iter().any(|own| own.severity == Severity::Error) {
        return;
    }
    let acting = acting_functions(model);
    for delay in model.noted(Note::NeverForced) {
        let Some(call) = acting_call(model, delay, &acting) else { continue };
        let message =
            format!("nothing forces this value, so `{}` is never called here", model.name(call));
        let is_result =
            model.parent(delay).is_some_and(|up| matches!(model.expr(up), Expr::Return(_)));
        let help = match is_result {
            true => {
                "a call that is a statement does not force its result, and nor does the start of the run"
            }
            false => HOW_TO_FORCE,
        };
        found.push(
            Diagnostic::warning(Code::NeverForced, model.range(delay), message).with_help(help),
        );
    }
}

/// A mistake that only code which is never forced gets to.
pub(super) fn unforced(mut diagnostic: Diagnostic) -> Diagnostic {
    diagnostic.severity = Severity::Warning;
    diagnostic.message += "; no run fails here, since nothing forces the value";
    diagnostic
}

//! Hints about names that nothing reads. A callee's use counts.

use brewin_base::{Code, Diagnostic, TextRange};
use brewin_hir::{Ending, Expr, FunctionKind, Target};
use rustc_hash::FxHashSet;

use super::lost_changes::Changes;
use crate::solution::Marks;
use crate::{Loc, Model, Role};

pub(super) fn report(model: Model<'_>, found: &mut Vec<Diagnostic>) {
    // Such a run prints every variable.
    if model.rules().ending == Ending::Environment {
        return;
    }
    // A binding that a failed lookup was meant to find is not the mistake.
    let labels = found
        .iter()
        .filter(|diagnostic| diagnostic.code == Code::UndefinedVariable)
        .flat_map(|error| &error.labels);
    let missed: FxHashSet<TextRange> = labels.map(|label| label.range).collect();
    let changes = Changes::of(model);
    changes.report(found);
    for loc in
        model.marked(Marks::CREATES | Marks::IS_READ | Marks::OVERWRITES_CALLER, Marks::CREATES)
    {
        found.extend(match (model.expr(loc), model.role(loc)) {
            _ if missed.contains(&model.focus(loc)) => None,
            (Expr::Var(_), Some(Role::Parameter { .. })) if changes.is_changed(loc) => None,
            (Expr::Var(_), Some(Role::Parameter { .. })) => {
                hint(model, loc, Code::UnusedParameter, "is never used")
            }
            (Expr::Var(_), _) if model.defined_function(loc).is_some() => {
                hint(model, loc, Code::UnusedFunction, "is never called")
            }
            (Expr::Var(_), _) => hint(model, loc, Code::UnusedVariable, "is never read"),
            _ => None,
        });
    }
    let links = model.links();
    let Target::Function(main) = links.main() else { return };
    for id in links.functions().filter(|&id| model.function(id).0.kind == FunctionKind::TopLevel) {
        let loc = model.function_loc(id);
        let is_used = model.marks(loc).contains(Marks::IS_READ) || id == main;
        let is_replaced =
            || links.find(model.name(loc)).is_none_or(|name| !links.overloads(name).contains(&id));
        if !is_used && !is_replaced() {
            found.extend(hint(model, loc, Code::UnusedFunction, "is never called"));
        }
    }
}

fn hint(model: Model<'_>, loc: Loc, code: Code, what: &str) -> Option<Diagnostic> {
    let name = model.name(loc);
    let is_exempt =
        name.starts_with('_') || name == "self" || model.rules().receiver_name == Some(name);
    (!is_exempt).then(|| Diagnostic::hint(code, model.focus(loc), format!("`{name}` {what}")))
}

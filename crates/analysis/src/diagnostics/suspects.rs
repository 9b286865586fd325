//! The few expressions of an item that the whole-file checks need to look at. Finding them once,
//! when the item changes, spares each edit a pass over the whole file.

use brewin_hir::{Body, Certainty, Expr, ExprId, Literal, VarId};
use rustc_hash::FxHashSet;

#[derive(Debug, Default)]
pub(crate) struct Suspects {
    /// Variables that are assigned, or have a field assigned, and may be a parameter or a capture.
    pub(super) changed: Vec<ExprId>,
    /// Method calls with arguments, and calls that pass `nil`.
    pub(super) calls: Vec<ExprId>,
    /// Blocks in which one variable is assigned to another.
    pub(super) aliasing_blocks: Vec<ExprId>,
}

impl Suspects {
    pub(crate) fn of(body: &Body) -> Suspects {
        let functions = body.outline.functions.values();
        let parameters: FxHashSet<VarId> =
            functions.flat_map(|function| &function.params).map(|param| param.id).collect();
        let is_variable = |id| matches!(body[id], Expr::Var(_));
        let is_alias = |&id: &ExprId| matches!(body[id], Expr::Assign { target, value, .. } if is_variable(target) && is_variable(value));
        let mut suspects = Suspects::default();
        for (id, expr) in body.exprs.iter() {
            match *expr {
                Expr::Assign { target, .. } => {
                    let name =
                        if let Expr::Field { object, .. } = body[target] { object } else { target };
                    if matches!(body[name], Expr::Var(var) if parameters.contains(&var.id) || var.certainty == Certainty::Enclosing)
                    {
                        suspects.changed.push(name);
                    }
                }
                Expr::Call { callee, ref arguments, .. } => {
                    let is_method = matches!(body[callee], Expr::Field { .. });
                    if arguments
                        .iter()
                        .any(|&argument| is_method || body[argument] == Expr::Literal(Literal::Nil))
                    {
                        suspects.calls.push(id);
                    }
                }
                Expr::Block { ref statements, .. } if statements.iter().any(is_alias) => {
                    suspects.aliasing_blocks.push(id)
                }
                _ => {}
            }
        }
        suspects
    }
}

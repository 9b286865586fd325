//! Go to definition, references and highlights.

use brewin_analysis::{Database, Role};
use brewin_base::{TextRange, TextSize};
use brewin_hir::Expr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Target {
    /// The name that was asked about.
    pub origin: TextRange,
    /// The whole definition, and its name.
    pub range: TextRange,
    pub focus: TextRange,
}

/// Every binding that can reach the name.
pub fn definitions(db: &Database, offset: TextSize) -> Vec<Target> {
    let model = db.model();
    let Some(name) = model.name_at(offset) else { return Vec::new() };
    let target = |loc| {
        let assignment = model.parent(loc).filter(|&parent| {
            matches!(model.expr(parent), Expr::Assign { .. })
                && model.role(loc) == Some(Role::Write)
        });
        Target {
            origin: model.focus(name),
            range: model.range(assignment.unwrap_or(loc)),
            focus: model.focus(loc),
        }
    };
    let mut targets: Vec<Target> =
        model.definitions(name).into_iter().map(|definition| target(definition.loc)).collect();
    targets.dedup();
    targets
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reference {
    pub range: TextRange,
    pub is_write: bool,
    pub is_definition: bool,
}

pub fn references(db: &Database, offset: TextSize) -> Vec<Reference> {
    let model = db.model();
    let names = model.name_at(offset).map(|name| model.occurrences(name)).unwrap_or_default();
    let reference = |loc| {
        let role = model.role(loc);
        let is_write = !matches!(role, Some(Role::Read | Role::Callee));
        Reference {
            range: model.focus(loc),
            is_write,
            is_definition: is_write && (role != Some(Role::Write) || model.creates(loc)),
        }
    };
    names.into_iter().map(reference).collect()
}

//! Go to definition and to type definition, references and highlights.

use brewin_analysis::{Database, Loc, Model, Role};
use brewin_base::{TextRange, TextSize};
use brewin_hir::{Expr, Type};

use crate::{exceptions, tokens, type_names};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Target {
    /// The name that was asked about.
    pub origin: TextRange,
    /// The whole definition, and its name.
    pub range: TextRange,
    pub focus: TextRange,
}

fn type_target(model: Model<'_>, origin: TextRange, definition: Loc) -> Target {
    Target { origin, range: model.range(definition), focus: model.focus(definition) }
}

/// Every binding that can reach the name, or the type that it names.
pub fn definitions(db: &Database, offset: TextSize) -> Vec<Target> {
    let model = db.model();
    if let Some(name) = type_names::at(model, offset) {
        let definition = model.type_named(model.text(name));
        return Vec::from_iter(definition.map(|definition| type_target(model, name, definition)));
    }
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

/// The struct or interface that is the type of the name; for a function, of its result.
pub fn type_definitions(db: &Database, offset: TextSize) -> Vec<Target> {
    let model = db.model();
    let Some(word) = tokens::at(db.parse(), offset) else { return Vec::new() };
    let found = if type_names::is_type_name(&word) {
        model.type_named(word.text())
    } else if type_names::is_lettered(&word, db.rules()) {
        model.type_definition(&db.declarations().lettered(word.text(), db.rules()))
    } else {
        let created =
            || model.covering(word.text_range(), |expr| matches!(expr, Expr::NewRecord { .. }));
        let value = model.name_at(offset).or_else(created);
        value.and_then(|value| model.type_definition(type_or_result(model, value)))
    };
    Vec::from_iter(found.map(|definition| type_target(model, word.text_range(), definition)))
}

fn type_or_result(model: Model<'_>, name: Loc) -> &Type {
    match (model.role(name), model.parent(name), model.defined_function(name)) {
        (Some(Role::Callee), Some(call), _) => model.declared_type(call),
        (.., Some(function)) => &model.function(function).0.result,
        _ => model.declared_type(name),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reference {
    pub range: TextRange,
    pub is_write: bool,
    pub is_definition: bool,
}

/// Whether an assignment may make its variable or field, which no type declares.
pub(crate) fn declares(model: Model<'_>, target: Loc) -> bool {
    model.creates(target) && model.declaration_of(target).is_none()
}

pub fn references(db: &Database, offset: TextSize) -> Vec<Reference> {
    let model = db.model();
    if let Some(name) = type_names::at(model, offset) {
        let mentions = type_names::mentions(db.parse(), db.rules(), model.text(name)).into_iter();
        return mentions
            .map(|(range, is_definition)| Reference {
                range,
                is_write: is_definition,
                is_definition,
            })
            .collect();
    }
    let Some(name) = model.name_at(offset) else {
        let alike = exceptions::alike(model, offset).into_iter();
        return alike
            .map(|own| Reference {
                range: own.range,
                is_write: own.is_raised,
                is_definition: false,
            })
            .collect();
    };
    let reference = |loc| {
        let role = model.role(loc);
        let is_write = !matches!(role, Some(Role::Read | Role::Callee));
        Reference {
            range: model.focus(loc),
            is_write,
            is_definition: is_write && (role != Some(Role::Write) || declares(model, loc)),
        }
    };
    model.occurrences(name).into_iter().map(reference).collect()
}

//! Changes to a copy that nobody can see: of a by-value parameter, or of a captured variable.

use brewin_base::{Code, Diagnostic, TextEdit};
use brewin_hir::{Expr, Features};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::solution::{ExprKey, Site, Source};
use crate::{Loc, Model, Role, Route};

#[derive(Clone, Copy)]
struct Use {
    name: Loc,
    route: Route,
    /// The target, if this changes the variable or one of its fields.
    change: Option<Loc>,
}

/// The uses of each parameter or captured variable that something changes.
pub(super) struct Changes<'db> {
    model: Model<'db>,
    uses: FxHashMap<ExprKey, Vec<Use>>,
}

impl<'db> Changes<'db> {
    pub(super) fn of(model: Model<'db>) -> Self {
        let mut uses: FxHashMap<ExprKey, Vec<Use>> = FxHashMap::default();
        let findings = model.findings();
        let mut names = FxHashSet::default();
        let rules = model.rules();
        let has_copies = rules.copies || rules.declares_variables_in_functions();
        for name in model.suspects(|suspects| &suspects.changed).filter(|_| has_copies) {
            let Expr::Var(variable) = model.expr(name) else { continue };
            for site in findings.sites(model.key(name)) {
                let Source::Expr(binder) = site.source else { continue };
                let is_parameter =
                    || matches!(model.role(model.loc(binder)), Some(Role::Parameter { .. }));
                if site.route == Route::CapturedByCopy || is_parameter() {
                    uses.entry(binder).or_default();
                    names.insert(model.links().name(name.item, variable.id));
                }
            }
        }
        let candidates =
            (!names.is_empty()).then(|| model.exprs_mentioning(|name| names.contains(&name)));
        for (name, _) in
            candidates.into_iter().flatten().filter(|(_, expr)| matches!(expr, Expr::Var(_)))
        {
            let may_be_changed = |site: Site| match site.source {
                Source::Expr(binder) => uses.contains_key(&binder),
                Source::List(_) => true,
            };
            if !findings.sites(model.key(name)).any(may_be_changed) {
                continue;
            }
            let field = model
                .parent(name)
                .filter(|&parent| rules.copies && matches!(model.expr(parent), Expr::Field { .. }));
            let change = [Some(name), field]
                .into_iter()
                .flatten()
                .find(|&target| model.role(target) == Some(Role::Write));
            for definition in
                model.definitions(name).into_iter().filter(|definition| definition.loc != name)
            {
                if let Some(uses) = uses.get_mut(&model.key(definition.loc)) {
                    uses.push(Use { name, route: definition.route, change });
                }
            }
        }
        Changes { model, uses }
    }

    pub(super) fn is_changed(&self, parameter: Loc) -> bool {
        self.uses.contains_key(&self.model.key(parameter))
    }

    pub(super) fn report(&self, found: &mut Vec<Diagnostic>) {
        let model = self.model;
        for (&site, uses) in &self.uses {
            let site = model.loc(site);
            let is_seen_elsewhere =
                |route| uses.iter().any(|other| other.change.is_none() && other.route == route);
            let is_seen_by_callee = is_seen_elsewhere(Route::Caller);
            let is_copy_read = is_seen_by_callee || is_seen_elsewhere(Route::CapturedByCopy);
            let is_private = model.role(site) == Some(Role::Parameter { is_ref: false })
                && uses.iter().all(|other| other.route == Route::Direct);
            let last_read = uses
                .iter()
                .filter(|other| other.change.is_none())
                .map(|other| model.range(other.name).start())
                .max();
            // Once the object itself has been handed on, a change to its field may be seen there.
            let is_aliased =
                uses.iter().any(|other| other.change.is_none() && !self.reads_field(other.name));
            for &Use { name, route, change } in uses {
                let Some(change) = change else { continue };
                if route == Route::CapturedByCopy && change == name && !is_copy_read {
                    let message = format!(
                        "this changes only the lambda's own copy of `{}`, which nothing reads",
                        model.name(name)
                    );
                    let hint = Diagnostic::hint(Code::LostChange, model.range(change), message);
                    found.push(hint.with_label(model.focus(site), "this one keeps its value"));
                } else if is_private
                    && (change == name || !is_aliased)
                    && last_read.is_none_or(|read| self.is_after_for_good(change, read))
                {
                    found.push(lost_parameter_change(model, site, change));
                }
            }
        }
    }

    fn reads_field(&self, name: Loc) -> bool {
        let field = self
            .model
            .parent(name)
            .filter(|&parent| matches!(self.model.expr(parent), Expr::Field { .. }));
        field.is_some_and(|field| self.model.role(field) == Some(Role::Read))
    }

    /// Whether the read at `offset` can never follow the change.
    fn is_after_for_good(&self, change: Loc, offset: brewin_base::TextSize) -> bool {
        let model = self.model;
        let repeats = |outer: Loc| {
            matches!(model.expr(outer), Expr::While { .. }) && model.range(outer).contains(offset)
        };
        model.parent(change).is_some_and(|assignment| offset < model.range(assignment).end())
            && !model.ancestors(change).any(repeats)
    }
}

fn lost_parameter_change(model: Model<'_>, parameter: Loc, change: Loc) -> Diagnostic {
    let name = model.name(parameter);
    let message =
        format!("`{name}` is a copy of the argument, so the caller never sees this change");
    let hint = Diagnostic::hint(Code::LostChange, model.range(change), message)
        .with_label(model.focus(parameter), "passed by value");
    if !model.rules().has(Features::REF_PARAMETERS) {
        return hint;
    }
    let (prefix, mark) =
        (model.rules().param_prefix(true), model.rules().ref_mark().unwrap_or_default());
    let fix = [TextEdit::insert(model.focus(parameter).start(), prefix.clone())];
    hint.with_help(format!("to change the caller's variable, write `{prefix}{name}`"))
        .with_fix(format!("Make `{name}` a `{mark}` parameter"), fix)
}

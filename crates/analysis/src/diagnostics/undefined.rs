//! Names that are not defined: why not, and what was probably meant.

use brewin_base::{Code, Diagnostic, TextEdit, TextRange};
use brewin_hir::{Expr, Fault, Features, NameId, Receiver, Scoping};
use brewin_syntax::{SyntaxKind, statement_separator};
use rustc_hash::{FxHashMap, FxHashSet};

use super::creations::{declaration, with_declaration, with_new_function};
use super::messages::Occasion;
use crate::solution::Reach;
use crate::{FieldIndex, Loc, Member, Model, Role};

/// Looking for what was meant takes a pass over the file, so only so many names get one.
const MOST_EXPLAINED: usize = 25;

/// The candidate that `name` is most likely a misspelling of.
pub(super) fn closest<'c, T>(
    name: &str,
    candidates: impl Iterator<Item = (&'c str, T)>,
) -> Option<(&'c str, T)> {
    let lower = name.to_lowercase();
    let mut allowed =
        name.chars().count().div_ceil(3).min(3) - usize::from(name.chars().count() == 1);
    // Each edit changes at most two letters of the set that a name has.
    let letters = |text: &str| {
        text.bytes().fold(0u64, |set, byte| set | 1 << (byte.to_ascii_lowercase() % 64))
    };
    let own = letters(name);
    let mut best = None;
    for (candidate, payload) in candidates {
        let most_bytes = if name.is_ascii() && candidate.is_ascii() { allowed } else { 3 };
        let is_near = candidate.len().abs_diff(name.len()) <= most_bytes
            && candidate != name
            && name.len() < 100
            && ((letters(candidate) ^ own).count_ones() as usize <= 2 * allowed
                || !name.is_ascii());
        let distance = is_near.then(|| strsim::osa_distance(&lower, &candidate.to_lowercase()));
        if let Some(distance) = distance.filter(|&distance| distance <= allowed) {
            best = Some((candidate, payload));
            let Some(fewer) = distance.checked_sub(1) else { break };
            allowed = fewer;
        }
    }
    best
}

pub(super) struct Undefined<'db> {
    model: Model<'db>,
    failed: FxHashSet<NameId>,
    explained: usize,
    /// For each name, the assignments and parameters of variables that have it.
    binders: Option<FxHashMap<&'db str, Vec<Loc>>>,
    fields: Option<FieldIndex<'db>>,
}

impl<'db> Undefined<'db> {
    /// `failed` are the names that it will be asked about.
    pub(super) fn new(model: Model<'db>, failed: impl Iterator<Item = Loc>) -> Self {
        let failed = failed.filter_map(|name| model.links().find(model.name(name))).collect();
        Undefined { model, failed, explained: 0, binders: None, fields: None }
    }

    fn binders(&mut self, name: &str) -> &[Loc] {
        let model = self.model;
        let binders = self.binders.get_or_insert_with(|| {
            let mut binders: FxHashMap<&str, Vec<Loc>> = FxHashMap::default();
            for (loc, _) in model
                .exprs_mentioning(|name| self.failed.contains(&name))
                .filter(|(_, expr)| matches!(expr, Expr::Var(_)))
            {
                if matches!(model.role(loc), Some(Role::Write | Role::Parameter { .. }))
                    && model.creates(loc)
                {
                    binders.entry(model.name(loc)).or_default().push(loc);
                }
            }
            binders
        });
        binders.get(name).map_or(&[], Vec::as_slice)
    }

    /// Where no run gets to yet, a name that other code binds may well be there when one does.
    fn may_come_later(&mut self, loc: Loc, reach: Reach) -> bool {
        let (model, name) = (self.model, self.model.name(loc));
        if let Expr::Field { object, is_implicit: false, .. } = *model.expr(loc) {
            let mut is_own =
                || self.members(loc.to(object)).iter().any(|member| member.name == name);
            return model.links().find(name).is_some_and(|id| model.links().is_assigned_field(id))
                && (reach < Reach::Untaken || is_own());
        }
        let is_elsewhere = |&binder: &Loc| match model.rules().scoping {
            Scoping::Dynamic => binder.item != loc.item && reach < Reach::Untaken,
            Scoping::Block => false,
            Scoping::Function => true,
        };
        (model.rules().receiver_name == Some(name) && reach < Reach::Untaken)
            || self.binders(name).iter().any(is_elsewhere)
    }

    pub(super) fn report(
        &mut self,
        loc: Loc,
        fault: Fault,
        occasion: Option<Occasion>,
        reach: Reach,
    ) -> Option<Diagnostic> {
        let (model, name, is_sure) = (self.model, self.model.name(loc), occasion.is_none());
        let holder = match *model.expr(loc) {
            Expr::Field { object, is_implicit: false, .. } => {
                Some(model.body(loc).subject(object, model.rules()))
            }
            _ => None,
        };
        let is_lazy_global = model.rules().checks_names_first;
        if reach < Reach::Real && (!is_sure || is_lazy_global || self.may_come_later(loc, reach)) {
            let has_ended = holder.is_none() && is_sure && self.ended_binding(loc).is_some();
            if !has_ended {
                return None;
            }
            let message = format!("`{name}` is not defined here, unless a caller has it");
            return Some(self.explain(
                Diagnostic::warning(Code::PossiblyUndefined, model.focus(loc), message),
                loc,
            ));
        }
        let (rules, is_callee) = (model.rules(), fault == Fault::UndefinedMethod);
        let message = match (holder, occasion) {
            (Some(holder), None) => rules.no_member(&holder, name, is_callee),
            (Some(holder), Some(when)) => {
                format!("{when}, {}", rules.no_member(&holder, name, is_callee))
            }
            (None, None) if fault == Fault::UndefinedFunction => rules.no_function(name),
            (None, None) => format!("`{name}` is not defined here"),
            (None, Some(_)) if rules.finds_names_on_call_stack() => {
                format!("only some callers define `{name}`")
            }
            (None, Some(when @ (Occasion::FirstTurn | Occasion::LaterTurn))) => {
                format!("{when}, `{name}` is not defined")
            }
            (None, Some(_)) => format!("`{name}` is defined only on some paths"),
        };
        if is_sure {
            return Some(
                self.explain(Diagnostic::error(fault.code(), model.focus(loc), message), loc),
            );
        }
        let warning = Diagnostic::warning(Code::PossiblyUndefined, model.focus(loc), message);
        let definitions = model.definitions(loc).into_iter().take(3);
        Some(definitions.fold(warning, |warning, definition| {
            warning.with_label(model.focus(definition.loc), "defined here")
        }))
    }

    pub(super) fn explain(&mut self, diagnostic: Diagnostic, loc: Loc) -> Diagnostic {
        self.explained += 1;
        if self.explained > MOST_EXPLAINED {
            return diagnostic;
        }
        if let Expr::Field { object, is_implicit: false, .. } = *self.model.expr(loc) {
            return self.explain_member(diagnostic, loc, loc.to(object));
        }
        let (model, name) = (self.model, self.model.name(loc));
        if let Some((binder, statement)) = self.ended_binding(loc) {
            return self.explain_ended(diagnostic, binder, statement);
        }
        let is_function =
            model.links().find(name).is_some_and(|id| !model.links().overloads(id).is_empty());
        let is_variable =
            || model.visible(model.range(loc).start()).any(|visible| visible.name == name);
        if let Some(lack) = model.rules().lack(Features::FUNCTION_VALUES)
            && (is_function || is_variable())
        {
            return diagnostic
                .with_help(format!("functions as values need dialect {}", lack.needed));
        }
        if model.rules().variables_hide_builtins && model.rules().builtin(name).is_some() {
            return diagnostic.with_help("a built-in is not a value: call it inside a `lambda`");
        }
        if let Some(help) =
            model.rules().other_way_than(name).filter(|_| self.binders(name).is_empty())
        {
            return diagnostic.with_help(help);
        }
        if let Some(binder) = self.unseen_binding(loc) {
            return diagnostic
                .with_label(
                    model.focus(binder),
                    format!("this `{name}` is bound only after the `lambda` is made"),
                )
                .with_help(
                    "a `lambda` sees only earlier bindings; for recursion, use a top-level `func`",
                );
        }
        if model.rules().receiver_name == Some(name) {
            return diagnostic.with_help(format!(
                "`{name}` exists only during a call of the form `object.method()`"
            ));
        }
        if let Some(meant) = own_field(model, loc) {
            return did_you_mean(diagnostic, Some(&meant));
        }
        let diagnostic = self.point_at_binder(diagnostic, loc);
        let diagnostic = self.suggest_variable(diagnostic, loc);
        match (model.role(loc), model.rules().scoping) {
            (Some(Role::Callee), _) if model.rules().functions_are_items => {
                with_new_function(model, diagnostic, loc)
            }
            (Some(Role::Write), Scoping::Block) => with_declaration(model, diagnostic, loc),
            _ => diagnostic,
        }
    }

    /// Where nothing is assigned: a binding around the name's lambda that it is too early to see.
    fn unseen_binding(&mut self, loc: Loc) -> Option<Loc> {
        if self.model.rules().has_assignment {
            return None;
        }
        let (model, range) = (self.model, self.model.range(loc));
        let function = model.enclosing_function(loc);
        let is_around = |&binder: &Loc| {
            let block = model
                .ancestors(binder)
                .find(|&outer| matches!(model.expr(outer), Expr::Block { .. }));
            model.enclosing_function(binder) != function
                && block.is_some_and(|block| model.range(block).contains_range(range))
        };
        self.binders(model.name(loc)).iter().copied().find(is_around)
    }

    /// A binding of the name earlier in its function, and the statement whose block ended it.
    fn ended_binding(&mut self, loc: Loc) -> Option<(Loc, Loc)> {
        let (model, range) = (self.model, self.model.range(loc));
        let function = model.enclosing_function(loc);
        let is_earlier = |&&binder: &&Loc| {
            binder.item == loc.item
                && model.range(binder).end() <= range.start()
                && model.enclosing_function(binder) == function
        };
        let binder = *self.binders(model.name(loc)).iter().find(is_earlier)?;
        let statement = model
            .ancestors(binder)
            .take_while(|&outer| !model.range(outer).contains_range(range))
            .last()?;
        let has_block = matches!(
            model.expr(statement),
            Expr::If { .. } | Expr::While { .. } | Expr::Try { .. } | Expr::Block { .. }
        );
        let is_statement = model
            .parent(statement)
            .is_some_and(|parent| matches!(model.expr(parent), Expr::Block { .. }));
        (has_block && is_statement && model.rules().scoping != Scoping::Function)
            .then_some((binder, statement))
    }

    fn explain_ended(&mut self, diagnostic: Diagnostic, binder: Loc, statement: Loc) -> Diagnostic {
        let (model, name) = (self.model, self.model.name(binder));
        let (owner, place) = match model.expr(statement) {
            Expr::Block { .. } if model.focus(statement) == model.range(statement) => {
                (String::new(), "the block".to_owned())
            }
            _ => (
                format!("`{}` ", model.name(statement)),
                format!("the `{}`", model.name(statement)),
            ),
        };
        if !model.rules().has_assignment {
            return diagnostic
                .with_label(model.focus(binder), format!("this `{name}` ends with its `seq`"));
        }
        let (start, lexicon) = (model.range(statement).start(), model.rules().lexicon());
        let (verb, line) = match lexicon.spelling(SyntaxKind::VarKw) {
            Some(_) => ("declare", declaration(model, binder)),
            None => ("assign", format!("{name} = nil;")),
        };
        let mut edits =
            vec![TextEdit::insert(start, line + &statement_separator(model.parse().text(), start))];
        let inner = self.binders(name).iter().filter(|&&inner| {
            inner.item == binder.item && model.range(statement).contains_range(model.range(inner))
        });
        for (&inner, assignment) in inner.filter_map(|inner| Some((inner, model.parent(*inner)?))) {
            if let Expr::Assign { declares: true, value, .. } = *model.expr(assignment) {
                let (whole, has_value) = (
                    model.range(assignment),
                    model.range(inner.to(value)).start() >= model.range(inner).end(),
                );
                let end = if has_value { model.range(inner).start() } else { whole.end() };
                edits.push(TextEdit::delete(TextRange::new(whole.start(), end)));
            }
        }
        diagnostic
            .with_label(model.focus(binder), format!("this `{name}` ends with its {owner}block"))
            .with_help(format!("{verb} `{name}` before {place}"))
            .with_fix(format!("Declare `{name}` before {place}"), edits)
    }

    fn point_at_binder(&mut self, diagnostic: Diagnostic, loc: Loc) -> Diagnostic {
        let (model, name) = (self.model, self.model.name(loc));
        let function = model.enclosing_function(loc);
        let binders = self.binders(name);
        let own =
            binders.iter().take(100).find(|&&binder| model.enclosing_function(binder) == function);
        let Some(&binder) = own.or(binders.first()) else { return diagnostic };
        let label = match own {
            Some(_) if model.range(binder).start() > model.range(loc).start() => {
                format!("`{name}` is defined only later")
            }
            Some(_) => format!("this `{name}` does not exist yet, or no longer"),
            None if model.function(model.enclosing_function(binder)).0.parent.is_none()
                && model.rules().has_globals =>
            {
                format!("`{name}` is defined here, but not in time or not in scope")
            }
            None => format!(
                "this `{name}` exists only while `{}` runs",
                model.label(model.enclosing_function(binder))
            ),
        };
        diagnostic.with_label(model.focus(binder), label)
    }

    fn suggest_variable(&self, diagnostic: Diagnostic, loc: Loc) -> Diagnostic {
        let (model, name) = (self.model, self.model.name(loc));
        let lexicon = model.rules().lexicon();
        let constant = match name.to_lowercase().as_str() {
            "none" | "null" | "nil" | "nullptr" | "undefined" => lexicon
                .spelling(SyntaxKind::NilKw)
                .or(model.rules().has(Features::LISTS).then_some("{}")),
            "true" => lexicon.spelling(SyntaxKind::TrueKw).or(Some("1")),
            "false" => lexicon.spelling(SyntaxKind::FalseKw).or(Some("0")),
            "self" | "this" => {
                model.rules().receiver_name.filter(|&own| model.rules().is_receiver(own))
            }
            _ => None,
        };
        let links = model.links();
        let variables = model.visible(model.range(loc).start()).map(|visible| visible.name);
        let functions = links
            .names()
            .filter(|&id| !links.overloads(id).is_empty())
            .map(|id| links.text(id).as_str());
        let is_callee = model.role(loc) == Some(Role::Callee);
        let builtins =
            model.rules().builtins.iter().filter(|_| is_callee).map(|builtin| builtin.name);
        let similar = || {
            closest(name, variables.chain(functions).chain(builtins).map(|name| (name, ())))
                .map(|found| found.0)
        };
        did_you_mean(diagnostic, constant.or_else(similar))
    }

    fn members(&mut self, object: Loc) -> Vec<Member<'db>> {
        let model = self.model;
        self.fields.get_or_insert_with(|| model.field_index()).members(model.makers(object))
    }

    fn explain_member(&mut self, diagnostic: Diagnostic, loc: Loc, object: Loc) -> Diagnostic {
        let (model, name) = (self.model, self.model.name(loc));
        let (members, noun) = (self.members(object), model.rules().words.object);
        if let Some(later) = members.iter().find(|member| member.name == name) {
            return diagnostic.with_label(
                model.focus(later.writes[0]),
                match model.rules().copies {
                    true => format!("this gives it to another {noun}, to a copy, or too late"),
                    false => format!("this gives it to another {noun}, or too late"),
                },
            );
        }
        let labelled = model.makers(object).take(2).fold(diagnostic, |d, maker| {
            d.with_label(model.focus(maker), format!("the {noun} is made here"))
        });
        did_you_mean(
            labelled,
            closest(name, members.iter().map(|member| (member.name, ()))).map(|found| found.0),
        )
    }
}

/// `selfo.name`, for a bare name in a function that is called as a method.
fn own_field(model: Model<'_>, loc: Loc) -> Option<String> {
    let (rules, name) = (model.rules(), model.name(loc));
    let receiver = rules.receiver_name.filter(|_| rules.receiver == Receiver::Local)?;
    let function = model.enclosing_function(loc);
    let follows_dot = |call: Loc| matches!(*model.expr(call), Expr::Call { callee, .. } if model.is_field(call.to(callee)));
    let is_method = model.calls_of(function).any(follows_dot);
    let is_field = model.links().is_assigned_field(model.links().find(name)?);
    (is_method && is_field).then(|| rules.spell_field(receiver, name))
}

pub(super) fn did_you_mean(diagnostic: Diagnostic, meant: Option<&str>) -> Diagnostic {
    let Some(meant) = meant else { return diagnostic };
    let fix = [TextEdit::replace(diagnostic.range, meant)];
    diagnostic
        .with_help(format!("did you mean `{meant}`?"))
        .with_fix(format!("Change it to `{meant}`"), fix)
}

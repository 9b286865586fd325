//! Warnings about code that runs, but hardly as it was meant to.

use brewin_base::{Code, Diagnostic, Severity};
use brewin_hir::{Fault, FnId, FunctionKind, Overloading, Target};
use rustc_hash::FxHashSet;

use crate::solution::{Marks, Note};
use crate::{Loc, Model, Route};

pub(super) fn report(model: Model<'_>, found: &mut Vec<Diagnostic>) {
    let ambiguous = Marks::CREATES | Marks::OVERWRITES_CALLER;
    found.extend(
        model.marked(ambiguous, ambiguous).filter_map(|own| ambiguous_assignment(model, own)),
    );
    for target in model.noted(Note::ClosesPrototypeCycle) {
        let message =
            "this makes a cycle of prototypes, in which the search for a missing field never ends";
        found.push(Diagnostic::warning(Code::PrototypeCycle, model.range(target), message));
    }
    duplicate_functions(model, found);
    partly_checked(model, found);
}

/// One note for each function in which something was not followed.
fn partly_checked(model: Model<'_>, found: &mut Vec<Diagnostic>) {
    let blurred =
        model.links().functions().filter(|id| model.findings().functions[id.index()].is_blurred);
    let calls = blurred.map(|id| (id, None));
    let loops =
        model.noted(Note::BlurredLoop).map(|own| (model.enclosing_function(own), Some(own)));
    let mut noted = FxHashSet::default();
    for (function, own_loop) in calls.chain(loops).filter(|&(function, _)| noted.insert(function)) {
        let (name, is_script) =
            (model.label(function), model.function(function).0.kind == FunctionKind::Script);
        let message = match (own_loop, is_script) {
            (None, false) => format!(
                "`{name}` is only partly checked: its calls are too many or too tangled to follow"
            ),
            (Some(_), false) => {
                format!("`{name}` is only partly checked: its loops are too tangled to follow")
            }
            (_, true) => "this code is only partly checked: it is too tangled to follow".to_owned(),
        };
        let place = own_loop.filter(|_| is_script).unwrap_or(model.function_loc(function));
        let note = Diagnostic::new(
            Severity::Information,
            Code::PartlyChecked,
            model.focus(place),
            message,
        );
        found
            .push(note.with_help("a mistake here may go unreported; what is reported still holds"));
    }
}

fn ambiguous_assignment(model: Model<'_>, target: Loc) -> Option<Diagnostic> {
    let (name, function) = (model.name(target), model.enclosing_function(target));
    let mut overwritten = model.definitions(target);
    overwritten.retain(|definition| definition.route == Route::Caller);
    let other = overwritten
        .iter()
        .map(|definition| model.enclosing_function(definition.loc))
        .find(|&owner| owner != function);
    let message = match other {
        Some(owner) => format!(
            "this makes a new `{name}` in some calls, and in others overwrites the `{name}` of `{}`",
            model.label(owner)
        ),
        None => format!(
            "in a recursive call, this overwrites the outer call's `{name}` instead of making a new one"
        ),
    };
    let mut warning = Diagnostic::warning(Code::AmbiguousAssignment, model.range(target), message);
    for definition in overwritten.iter().filter(|definition| definition.loc != target).take(3) {
        warning = warning.with_label(model.focus(definition.loc), "it can overwrite this one");
    }
    let help = match other {
        Some(_) => {
            "an assignment writes to any visible variable, even a caller's; rename one of them"
        }
        None => {
            "an assignment writes to any visible variable; only a parameter is always a call's own"
        }
    };
    (!overwritten.is_empty()).then(|| warning.with_help(help))
}

fn duplicate_functions(model: Model<'_>, found: &mut Vec<Diagnostic>) {
    let links = model.links();
    for id in links.functions() {
        let (function, linked) = (model.function(id).0, links.function(id));
        let Some(name) = function
            .name
            .filter(|_| function.kind == FunctionKind::TopLevel && function.has_whole_signature)
        else {
            continue;
        };
        let name = links.name(linked.item, name);
        let text = links.text(name);
        if links.overloads(name) == [id] && model.rules().builtin(text).is_none() {
            continue;
        }
        let place = model.focus(model.function_loc(id));
        let clashes = |&&own: &&FnId| {
            model.rules().overloading == Overloading::None
                || links.function(own).arity == linked.arity
        };
        if model.rules().checks_definitions
            && let Some(&first) = links.overloads(name).iter().find(clashes)
            && first != id
        {
            let (rules, fault) = (model.rules(), Fault::DuplicateDefinition);
            let message = rules.function_defined_twice(text, linked.arity);
            let error = Diagnostic::error(fault.code(), place, message)
                .with_label(model.focus(model.function_loc(first)), "it is defined here");
            found.push(error.raising(rules.error_kind(fault)));
        } else if model.rules().overloading != Overloading::ByTypes
            && let Target::Function(winner) = links.callee(name, linked.arity)
            && winner != id
            && !model.rules().checks_definitions
        {
            let message =
                format!("a later `{text}` has as many parameters, so this one is never called");
            let warning = Diagnostic::warning(Code::DuplicateFunction, place, message);
            found.push(
                warning.with_label(model.focus(model.function_loc(winner)), "calls go to this one"),
            );
        } else if model.rules().builtin(text).is_some() {
            let message = format!(
                "`{}` always calls the built-in, never this function",
                model.rules().spell_call(text, &["…".to_owned()])
            );
            found.push(Diagnostic::warning(Code::DuplicateFunction, place, message));
        }
    }
}

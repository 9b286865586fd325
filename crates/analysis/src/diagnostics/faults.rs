//! The failures that a run would meet.
//!
//! One is an error if no visit of the solver could pass its check, and otherwise at most a warning.

use brewin_base::{Code, Diagnostic, Severity, TextEdit, TextRange};
use brewin_hir::{Expr, Fault, FnId, Target, Type};
use brewin_syntax::SyntaxKind;
use rustc_hash::FxHashSet;

use super::laziness::unforced;
use super::messages::{Occasion, describe};
use super::origins::{comes_from_function_end, is_function_end};
use super::undefined::Undefined;
use crate::solution::{Check, ExprKey, Failure, Marks, Moment, Reach};
use crate::{Loc, Model};

fn is_undefined(fault: Fault) -> bool {
    matches!(
        fault,
        Fault::UndefinedVariable
            | Fault::UndefinedFunction
            | Fault::UndefinedField
            | Fault::UndefinedMethod
    )
}

/// How to introduce a failure that only some visits have.
fn occasion(model: Model<'_>, failures: &[&Failure]) -> Occasion {
    let moment = failures[0].moment;
    // What is sure to fail at first may still be there later.
    let is_leftover =
        |later: &Failure| failures[0].is_total && !later.is_total && moment == Moment::FirstTurn;
    match moment {
        _ if failures.iter().any(|failure| failure.moment == Moment::BaseCase) => {
            match comes_from_function_end(model, failures) {
                true => Occasion::BaseCaseOrEnd,
                false => Occasion::BaseCase,
            }
        }
        _ if failures.iter().any(|failure| failure.moment != moment && !is_leftover(failure)) => {
            Occasion::SomePaths
        }
        Moment::FirstTurn => Occasion::FirstTurn,
        Moment::LaterTurn => Occasion::LaterTurn,
        Moment::RecursiveCall => Occasion::RecursiveCall,
        Moment::Anytime | Moment::BaseCase => Occasion::SomePaths,
    }
}

/// A mistake that spoils every use of one variable in a function, so that the first use is enough
/// to report: a result that was never given, a value that a loop's first turn lacks, a forgotten
/// `var`, or an object that was never made.
fn root_cause<'db>(
    model: Model<'db>,
    loc: Loc,
    failures: &[&Failure],
) -> Option<(FnId, &'db str, Option<ExprKey>)> {
    let (first, function) = (failures[0], model.enclosing_function(loc));
    if first.fault == Fault::UndefinedVariable {
        let is_unset = first.moment == Moment::FirstTurn && !model.definitions(loc).is_empty();
        let is_undeclared = model.rules().declares_variables_in_functions();
        return (is_unset || is_undeclared).then(|| (function, model.name(loc), None));
    }
    if let (Fault::NilObject, &Expr::Field { object, .. }) = (first.fault, model.expr(loc)) {
        let origin = first.origins[0]
            .only()
            .filter(|_| failures.iter().all(|own| own.origins == first.origins))?;
        return Some((
            model.enclosing_function(model.loc(origin)),
            model.name(loc.to(object)),
            Some(origin),
        ));
    }
    let operands = match *model.expr(loc) {
        _ if first.check == Check::Use => [loc.expr; 2],
        Expr::Field { object: only, .. } | Expr::Unary { operand: only, .. } => [only; 2],
        Expr::Binary { left, right, .. } => [left, right],
        _ => return None,
    };
    (0..2).find_map(|side| {
        let (origin, variable) = (first.origins[side].only()?, loc.to(operands[side]));
        let is_cause = is_function_end(model, model.loc(origin))
            && matches!(model.expr(variable), Expr::Var(_))
            && failures.iter().all(|own| own.origins[side] == first.origins[side]);
        is_cause.then(|| (function, model.name(variable), Some(origin)))
    })
}

pub(super) fn report(model: Model<'_>, mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut undefined = {
        let failures =
            model.findings().failures.iter().filter(|failure| is_undefined(failure.fault));
        Undefined::new(model, failures.map(|failure| model.loc(failure.expr)))
    };
    let (mut refused, mut told) = (FxHashSet::default(), FxHashSet::default());
    for diagnostic in
        found.iter_mut().filter(|diagnostic| diagnostic.code == Code::UndefinedVariable)
    {
        refused.insert(diagnostic.range);
        if let Some(name) = model.name_at(diagnostic.range.start()) {
            *diagnostic = undefined.explain(diagnostic.clone(), name);
        }
    }
    for group in model.findings().failures.chunk_by(|a, b| (a.expr, a.check) == (b.expr, b.check)) {
        let loc = model.loc(group[0].expr);
        let passed = model.seen(loc).passed[group[0].check as usize];
        let best = group.iter().map(|failure| failure.reach).fold(passed, Reach::max);
        let is_sure = passed < best;
        // What another mistake kept from passing must be as credible as a warning.
        let is_beyond_doubt = is_sure && !model.marks(loc).contains(Marks::IS_EXCUSED);
        let may_warn = matches!(best, Reach::Real | Reach::Uncalled);
        let is_shown = |failure: &&Failure| {
            failure.reach == best && (is_beyond_doubt || (failure.is_credible && may_warn))
        };
        let mut failures: Vec<&Failure> = group.iter().filter(is_shown).collect();
        let is_forced = failures.iter().any(|failure| failure.thunk.is_none());
        failures.retain(|failure| if is_forced { failure.thunk.is_none() } else { is_sure });
        let Some(&first) = failures.first().filter(|_| !refused.contains(&model.range(loc))) else {
            continue;
        };
        if super::typed::follows_from_declaration(model, loc, first.fault) {
            continue;
        }
        failures.retain(|failure| failure.fault == first.fault);
        // A lesser report must not stand in for a graver one.
        let gravity = (is_sure, is_forced, best == Reach::Real);
        if root_cause(model, loc, &failures).is_some_and(|cause| !told.insert((cause, gravity))) {
            continue;
        }
        let occasion = (!is_sure).then(|| occasion(model, &failures));
        let diagnostic =
            match is_undefined(first.fault) && !matches!(model.expr(loc), Expr::Checked { .. }) {
                true => undefined.report(loc, first.fault, occasion, best),
                false => Some(describe(model, loc, &failures, occasion)),
            };
        let Some(mut diagnostic) = diagnostic else { continue };
        if !is_forced {
            found.push(unforced(diagnostic));
            continue;
        }
        if is_sure && best < Reach::Real && model.rules().tolerates_unreached_mistakes {
            diagnostic.severity = Severity::Warning;
            diagnostic.message.insert_str(0, "no run gets here yet, but ");
        }
        if is_sure && first.moment == Moment::FirstTurn && is_always_in_loop(model, loc) {
            diagnostic.raised_by = Some("the first turn of the loop");
        }
        let mut calls: Vec<ExprKey> = failures
            .iter()
            .filter(|failure| failure.is_total && !is_sure)
            .filter_map(|f| f.call)
            .collect();
        calls.sort_unstable();
        calls.dedup();
        for call in calls.into_iter().take(3) {
            diagnostic = diagnostic
                .with_label(model.range(model.loc(call)), "it fails when called from here");
        }
        found.push(diagnostic.raising(model.rules().error_kind(first.fault)));
    }
    if model.rules().divisor_first {
        soften_unevaluated_dividends(&mut found);
    }
    let mut missing = FxHashSet::default();
    let is_interface = |own: &Diagnostic| {
        (own.code, own.raises)
            == (Code::InvalidType, Some(model.rules().error_kind(Fault::InvalidInterface)))
    };
    found.retain(|own| !is_interface(own) || missing.insert(own.message.clone()));
    found.extend(missing_main(model));
    found
}

/// A division that fails on its divisor never evaluates its dividend.
fn soften_unevaluated_dividends(found: &mut [Diagnostic]) {
    let is_sure =
        |own: &&Diagnostic| (own.code, own.severity) == (Code::DivisionByZero, Severity::Error);
    let divisions: Vec<TextRange> =
        found.iter().filter(is_sure).map(|own| own.range).take(100).collect();
    for inner in found.iter_mut().filter(|inner| inner.code == Code::UndefinedVariable) {
        if divisions.iter().any(|division| division.contains_range(inner.range)) {
            inner.severity = Severity::Warning;
        }
    }
}

/// Whether each turn of the nearest loop gets to the expression.
fn is_always_in_loop(model: Model<'_>, loc: Loc) -> bool {
    let mut around = model.ancestors(loc).map(|outer| model.expr(outer));
    let control = around
        .find(|outer| matches!(outer, Expr::If { .. } | Expr::While { .. } | Expr::Function(_)));
    matches!(control, Some(Expr::While { .. }))
}

fn missing_main(model: Model<'_>) -> Option<Diagnostic> {
    let (links, rules) = (model.links(), model.rules());
    let main = rules.entry_function?;
    if matches!(links.main(), Target::Function(_)) || model.parse().has_errors() {
        return None;
    }
    let named = |id| model.focus(model.function_loc(id));
    let with_parameters = links.find(main).and_then(|main| links.overloads(main).first().copied());
    let top_level = links.functions().filter(|&id| model.function(id).0.parent.is_none());
    let misspelt = super::undefined::closest(main, top_level.map(|id| (model.text(named(id)), id)));
    let error = |range, message: String| Diagnostic::error(Code::MissingMain, range, message);
    let missing = format!("there is no `{main}` for the run to start at");
    let keyword = rules.lexicon().spelling(SyntaxKind::FuncKw).unwrap_or_default();
    let diagnostic = match (with_parameters, misspelt) {
        (Some(id), _) => error(
            named(id),
            format!("a run starts at a `{main}` without parameters, and this one has some"),
        ),
        (_, Some((_, id))) => error(named(id), missing)
            .with_help(format!("did you mean to call this function `{main}`?"))
            .with_fix(format!("Rename it to `{main}`"), [TextEdit::replace(named(id), main)]),
        _ => error(named(links.functions().next()?), missing).with_help(format!(
            "add `{keyword} {main}(){} {{ … }}`",
            rules.spell_annotation(&Type::Void)
        )),
    };
    Some(diagnostic.raising(rules.error_kind(Fault::MissingMain)))
}

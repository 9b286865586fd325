//! The failures that a run would meet.
//!
//! One is an error if no visit of the solver could pass its check, and otherwise at most a warning.

use brewin_base::{Code, Diagnostic, Severity, TextEdit, TextRange};
use brewin_hir::{Expr, Fault, Target, Types};
use rustc_hash::FxHashSet;

use super::undefined::Undefined;
use crate::solution::{Check, Failure, Reach};
use crate::solve::Bits;
use crate::{Loc, Model, Thing};

fn is_undefined(fault: Fault) -> bool {
    matches!(
        fault,
        Fault::UndefinedVariable
            | Fault::UndefinedFunction
            | Fault::UndefinedField
            | Fault::UndefinedMethod
    )
}

/// Whether a failure on some visits deserves a warning. The solver knows nothing of numbers, so
/// one that a condition may guard against, or that a summary suggests, is passed over.
fn is_worth_a_warning(failure: &Failure) -> bool {
    let culprits = failure.culprits[0] | failure.culprits[1];
    match failure.fault {
        Fault::UndefinedVariable | Fault::UndefinedFunction | Fault::OverloadedFunctionValue => {
            true
        }
        _ if culprits.contains(Bits::VAGUE) => false,
        Fault::UndefinedField | Fault::UndefinedMethod | Fault::DuplicateDefinition => true,
        _ if failure.is_total => failure.is_unconditional,
        _ => {
            failure.is_unconditional
                || failure.culprits.iter().all(|bits| bits.types() != Types::NIL)
        }
    }
}

pub(super) fn report(model: Model<'_>, mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut undefined = {
        let failures =
            model.findings().failures.iter().filter(|failure| is_undefined(failure.fault));
        Undefined::new(model, failures.map(|failure| model.loc(failure.expr)))
    };
    let mut refused = FxHashSet::default();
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
        let mut failures: Vec<&Failure> =
            group.iter().filter(|failure| failure.reach == best).collect();
        failures.retain(|failure| is_sure || is_worth_a_warning(failure));
        let Some(&first) = failures.first().filter(|_| !refused.contains(&model.range(loc))) else {
            continue;
        };
        let diagnostic = match is_undefined(first.fault) {
            true => undefined.report(loc, first.fault, is_sure, best),
            false => Some(describe(model, loc, &failures, is_sure)),
        };
        let Some(mut diagnostic) = diagnostic else { continue };
        let mut calls: Vec<u32> = failures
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
    found.extend(missing_main(model));
    found
}

fn describe(model: Model<'_>, loc: Loc, failures: &[&Failure], is_sure: bool) -> Diagnostic {
    let (rules, body, Failure { fault, check, .. }) =
        (model.rules(), model.body(loc), *failures[0]);
    let alike = failures.iter().filter(|failure| failure.fault == fault);
    let [left, right] = alike.fold([Types::empty(); 2], |[a, b], f| {
        [a | f.culprits[0].types(), b | f.culprits[1].types()]
    });
    let parent = model.parent(loc).unwrap_or(loc);
    let mut operands = Vec::new();
    let message = match (fault, model.expr(loc), model.expr(parent)) {
        (Fault::NoMatchingFunction | Fault::WrongArgumentCount, ..) => {
            return wrong_count(model, if check == Check::Call { loc } else { parent }, is_sure);
        }
        (Fault::OverloadedFunctionValue, ..) => return overloaded(model, loc, is_sure),
        (Fault::NotCallable, &Expr::Call { callee, .. }, _) => {
            operands.push(loc.to(callee));
            rules.not_callable(&body.subject(callee, rules), left)
        }
        (Fault::NotAnObject, &Expr::Field { object, .. }, _) => {
            operands.push(loc.to(object));
            rules.not_an_object(&body.subject(object, rules), left)
        }
        (Fault::WrongOperandType, _, &Expr::Binary { op, .. }) if check == Check::Use => {
            rules.wrong_logical_operand(op, left)
        }
        (Fault::WrongOperandType, &Expr::Binary { op, left: a, right: b }, _) => {
            operands.extend([loc.to(a), loc.to(b)]);
            let known = |types: Types| if types.is_empty() { None } else { Some(types) };
            match (known(left), known(right)) {
                (Some(left), Some(right)) => rules.wrong_operands(op, left, right),
                _ if op.is_logical() => rules.wrong_logical_operand(op, left | right),
                _ => format!("`{}` cannot take {}", rules.symbol(op), rules.describe(left | right)),
            }
        }
        (Fault::WrongOperandType, &Expr::Unary { op, operand }, _) => {
            operands.push(loc.to(operand));
            rules.wrong_operand(op, left)
        }
        (Fault::WrongConditionType, ..) => {
            operands.push(loc);
            rules.wrong_condition(left)
        }
        (
            Fault::NotPrintable | Fault::WrongArgumentType,
            _,
            Expr::Call { callee, arguments, .. },
        ) if let [Thing::Builtin(builtin)] = model.things(loc.to(*callee))[..] => {
            operands.push(loc);
            let position = arguments.iter().position(|&argument| argument == loc.expr).unwrap_or(0);
            rules.wrong_argument(builtin, position, left)
        }
        (Fault::InvalidProto, ..) => rules.invalid_proto(left),
        (Fault::DivisionByZero, ..) => "division by zero".to_owned(),
        (Fault::PrototypeCycle, ..) => {
            format!("the search for `{}` goes round a cycle of prototypes", model.name(loc))
        }
        (Fault::DuplicateDefinition, ..) => {
            operands.push(loc);
            format!("`{}` is already defined in this block", model.name(loc))
        }
        _ => format!("this cannot take {}", rules.describe(left | right)),
    };
    let mut diagnostic = with_certainty(fault, model.range(loc), message, is_sure);
    for operand in operands.into_iter().filter(|&operand| model.role(operand).is_some()) {
        for definition in
            model.definitions(operand).into_iter().filter(|d| d.loc != operand).take(2)
        {
            diagnostic = diagnostic.with_label(
                model.focus(definition.loc),
                format!("`{}` is defined here", model.name(operand)),
            );
        }
    }
    if fault == Fault::NotPrintable && rules.printable == Types::STR && !left.contains(Types::NIL) {
        let range = model.range(loc);
        let fix = [TextEdit::insert(range.start(), "\"\" + ("), TextEdit::insert(range.end(), ")")];
        diagnostic = diagnostic
            .with_help("joining it to a string converts it: `\"\" + value`")
            .with_fix("Convert it to a string", fix);
    }
    diagnostic
}

fn with_certainty(fault: Fault, range: TextRange, message: String, is_sure: bool) -> Diagnostic {
    match is_sure {
        true => Diagnostic::new(Severity::Error, fault.code(), range, message),
        false => Diagnostic::warning(fault.code(), range, format!("on some paths, {message}")),
    }
}

fn with_signatures(model: Model<'_>, mut diagnostic: Diagnostic, name: Loc) -> Diagnostic {
    for function in model.functions(name).into_iter().take(5) {
        let label = format!("`{}` is defined here", model.signature(function));
        diagnostic = diagnostic.with_label(model.focus(model.function_loc(function)), label);
    }
    diagnostic
}

fn wrong_count(model: Model<'_>, call: Loc, is_sure: bool) -> Diagnostic {
    let (callee, written) = match model.expr(call) {
        Expr::Call { callee, arguments, .. } => (call.to(*callee), arguments.len()),
        _ => (call, 0),
    };
    let given = written + model.implicit_arguments(callee);
    let takes = model.things(callee).into_iter().map(|thing| match thing {
        Thing::Function(id) => model.links().function(id).arity..=model.links().function(id).arity,
        Thing::Builtin(builtin) => builtin.arity.clone(),
        Thing::MadeAt(_) => 0..=0,
    });
    let takes: Vec<_> = takes.filter(|counts| !counts.contains(&given)).collect();
    let message = model.rules().wrong_count(
        &model.body(call).subject(callee.expr, model.rules()),
        &takes,
        given,
    );
    let diagnostic = with_signatures(
        model,
        with_certainty(Fault::WrongArgumentCount, model.range(call), message, is_sure),
        callee,
    );
    if given > written {
        diagnostic.with_help("a method gets its object as the first argument")
    } else {
        diagnostic
    }
}

fn overloaded(model: Model<'_>, name: Loc, is_sure: bool) -> Diagnostic {
    let message = format!("`{}` is overloaded, so it cannot be used as a value", model.name(name));
    let diagnostic =
        with_certainty(Fault::OverloadedFunctionValue, model.range(name), message, is_sure);
    with_signatures(model, diagnostic, name).with_help("wrap the call that you mean in a `lambda`")
}

fn missing_main(model: Model<'_>) -> Option<Diagnostic> {
    let links = model.links();
    if !model.rules().is_dynamic()
        || matches!(links.main(), Target::Function(_))
        || model.parse().has_errors()
    {
        return None;
    }
    let named = |id| model.focus(model.function_loc(id));
    let with_parameters =
        links.find("main").and_then(|main| links.overloads(main).first().copied());
    let top_level = links.functions().filter(|&id| model.function(id).0.parent.is_none());
    let misspelt =
        super::undefined::closest("main", top_level.map(|id| (model.text(named(id)), id)));
    let error = |range, message| Diagnostic::error(Code::MissingMain, range, message);
    let diagnostic = match (with_parameters, misspelt) {
        (Some(main), _) => {
            error(named(main), "a run starts at a `main` without parameters, and this one has some")
        }
        (_, Some((_, id))) => error(named(id), "there is no `main` for the run to start at")
            .with_help("did you mean to call this function `main`?")
            .with_fix("Rename it to `main`", [TextEdit::replace(named(id), "main")]),
        _ => error(named(links.functions().next()?), "there is no `main` for the run to start at")
            .with_help("add `func main() { … }`"),
    };
    Some(diagnostic.raising(model.rules().error_kind(Fault::MissingMain)))
}

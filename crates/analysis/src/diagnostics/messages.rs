//! The words for a failure that is not an undefined name.

use std::fmt;

use brewin_base::wording::counted;
use brewin_base::{Diagnostic, TextEdit, TextRange};
use brewin_hir::{Builtin, Expr, Fault, Features, Types, Typing};

use super::origins::with_origins;
use super::typed;
use crate::solution::{Check, Failure};
use crate::{Loc, Model, Thing};

/// When a failure happens that not every visit has.
#[derive(Clone, Copy)]
pub(super) enum Occasion {
    SomePaths,
    FirstTurn,
    LaterTurn,
    RecursiveCall,
    BaseCase,
    /// The function can also end without a result.
    BaseCaseOrEnd,
}

impl fmt::Display for Occasion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Occasion::SomePaths => "on some paths",
            Occasion::FirstTurn => "on the first turn of the loop",
            Occasion::LaterTurn => "on a later turn of the loop",
            Occasion::RecursiveCall => "in a recursive call",
            Occasion::BaseCase => "on a base case's result",
            Occasion::BaseCaseOrEnd => "on a base case's result, or another recursive call's",
        })
    }
}

pub(super) fn describe(
    model: Model<'_>,
    loc: Loc,
    failures: &[&Failure],
    occasion: Option<Occasion>,
) -> Diagnostic {
    let (rules, body, Failure { fault, check, .. }) =
        (model.rules(), model.body(loc), *failures[0]);
    let [left, right] =
        [0, 1].map(|side| failures.iter().map(|own| own.culprits[side]).collect::<Types>());
    let parent = model.parent(loc).unwrap_or(loc);
    let mut operands = Vec::new();
    let message = match (fault, model.expr(loc), model.expr(parent)) {
        _ if let Some(message) = typed::message(model, loc, failures[0], left) => message,
        (_, Expr::Checked { check: brewin_hir::Check::Fails(own), .. }, _)
            if check == Check::Own =>
        {
            own.message.clone()
        }
        (Fault::WrongOperandType, &Expr::Raise(value), _) => {
            operands.push(loc.to(value));
            rules.wrong_exception(left)
        }
        (Fault::DuplicateDefinition, ..) if rules.declares_in_function => {
            return declared_again(model, loc, occasion);
        }
        (Fault::NoMatchingFunction | Fault::WrongArgumentCount, ..) => {
            return wrong_count(model, if check == Check::Call { loc } else { parent }, occasion);
        }
        (Fault::OverloadedFunctionValue, ..) => return overloaded(model, loc, occasion),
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
        (Fault::OutOfRange, ..) => out_of_range(model, loc, failures),
        (Fault::PrototypeCycle, ..) => rules.prototype_cycle(model.name(loc)),
        (Fault::DuplicateDefinition, ..) => {
            operands.push(loc);
            rules.defined_twice(model.name(loc))
        }
        _ => format!("this cannot take {}", rules.describe(left | right)),
    };
    let range = match model.expr(loc) {
        Expr::Checked { .. } if matches!(fault, Fault::UndefinedField | Fault::InvalidType) => {
            model.focus(loc)
        }
        _ if fault == Fault::NoMatchingTypes => model.range(parent),
        _ => model.range(loc),
    };
    let mut diagnostic = with_certainty(fault, range, message, occasion);
    diagnostic = with_origins(model, diagnostic, failures);
    if fault == Fault::NoMatchingTypes {
        return with_signatures(model, diagnostic, loc);
    }
    if rules.typing != Typing::Dynamic {
        diagnostic = typed::with_advice(model, diagnostic, loc, fault);
    }
    operands.retain(|&operand| diagnostic.labels.is_empty() && model.role(operand).is_some());
    for operand in operands {
        for definition in
            model.definitions(operand).into_iter().filter(|d| d.loc != operand).take(2)
        {
            let label = format!("`{}` is defined here", model.name(operand));
            diagnostic = diagnostic.with_label(model.focus(definition.loc), label);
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

fn with_certainty(
    fault: Fault,
    range: TextRange,
    message: String,
    occasion: Option<Occasion>,
) -> Diagnostic {
    match occasion {
        None => Diagnostic::error(fault.code(), range, message),
        Some(occasion) => {
            Diagnostic::warning(fault.code(), range, format!("{occasion}, {message}"))
        }
    }
}

/// For a language in which `var` belongs to the whole call.
fn declared_again(model: Model<'_>, name: Loc, occasion: Option<Occasion>) -> Diagnostic {
    let (text, statement) = (model.name(name), model.range(model.parent(name).unwrap_or(name)));
    let message = format!("`{text}` is already defined");
    let mut diagnostic =
        with_certainty(Fault::DuplicateDefinition, model.range(name), message, occasion);
    for earlier in model.definitions(name).into_iter().filter(|own| own.loc != name).take(2) {
        diagnostic = diagnostic.with_label(model.focus(earlier.loc), "first defined here");
    }
    let is_repeated = diagnostic.labels.is_empty() && model.text(statement).starts_with("var");
    match (is_repeated && occasion.is_some(), model.rules().has(Features::BLOCK_VARIABLES)) {
        (true, true) => diagnostic
            .with_help("a `var` lasts until its function ends; a `bvar` is new on each turn")
            .with_fix("Declare it with `bvar`", [TextEdit::insert(statement.start(), "b")]),
        (true, false) => {
            diagnostic.with_help("a `var` lasts until its function ends: move it before the loop")
        }
        (false, _) => diagnostic,
    }
}

fn out_of_range(model: Model<'_>, call: Loc, failures: &[&Failure]) -> String {
    let callees = match *model.expr(call) {
        Expr::Call { callee, .. } => model.things(call.to(callee)),
        _ => Vec::new(),
    };
    for callee in callees {
        let Thing::Builtin(builtin) = callee else { continue };
        match builtin.action {
            Builtin::Pop => return "`pop` needs an element, but the array is empty".to_owned(),
            Builtin::First | Builtin::Rest => return model.rules().empty_list(builtin),
            _ => {}
        }
    }
    let [index, length] = failures[0].numbers;
    let index = index.map_or("the index".to_owned(), |index| format!("the index {index}"));
    match length {
        Some(length) => {
            format!("{index} is outside an array of {}", counted(length as usize, "element"))
        }
        None => format!("{index} is outside the array"),
    }
}

fn with_signatures(model: Model<'_>, mut diagnostic: Diagnostic, name: Loc) -> Diagnostic {
    for function in model.functions(name).into_iter().take(5) {
        let label = format!("`{}` is defined here", model.signature(function));
        diagnostic = diagnostic.with_label(model.focus(model.function_loc(function)), label);
    }
    diagnostic
}

fn wrong_count(model: Model<'_>, call: Loc, occasion: Option<Occasion>) -> Diagnostic {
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
        with_certainty(Fault::WrongArgumentCount, model.range(call), message, occasion),
        callee,
    );
    if given > written {
        diagnostic.with_help(format!(
            "a method gets its {} as the first argument",
            model.rules().words.object
        ))
    } else {
        diagnostic
    }
}

fn overloaded(model: Model<'_>, name: Loc, occasion: Option<Occasion>) -> Diagnostic {
    let message = format!("`{}` is overloaded, so it cannot be used as a value", model.name(name));
    let diagnostic =
        with_certainty(Fault::OverloadedFunctionValue, model.range(name), message, occasion);
    with_signatures(model, diagnostic, name).with_help("wrap the call that you mean in a `lambda`")
}

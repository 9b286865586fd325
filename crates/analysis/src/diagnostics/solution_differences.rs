//! Code on which the course's own project 4 solution gives another result than the specification.

use brewin_base::{Code, Diagnostic};
use brewin_hir::{Expr, ExprId, Fault, Literal, Types};

use crate::solution::Note;
use crate::{Loc, Model, Role};

fn hint(model: Model<'_>, loc: Loc, what: impl std::fmt::Display) -> Diagnostic {
    let message = format!("the course's solution differs here: {what}");
    Diagnostic::hint(Code::CourseSolutionDiffers, model.range(loc), message)
}

pub(super) fn report(model: Model<'_>, found: &mut Vec<Diagnostic>) {
    if !model.rules().notes_solution_differences {
        return;
    }
    for &(key, note) in &model.findings().notes {
        let what = match note {
            Note::BoolInArithmetic => {
                "it turns the integer into a boolean too, so `123 + true` is 2"
            }
            Note::LeftOperandChanges => {
                "it reads the left operand after the right one has changed it"
            }
            Note::RebindsCapturedThis => "the method keeps the `this` that it captured",
            Note::AssignsCopiedCapture => {
                "this also changes the copy that the method was called on"
            }
            _ => continue,
        };
        found.push(hint(model, model.loc(key), what));
    }
    for failure in
        model.findings().failures.iter().filter(|failure| failure.fault == Fault::WrongOperandType)
    {
        let loc = model.loc(failure.expr);
        let is_order = matches!(model.expr(loc), Expr::Binary { op, .. } if !op.is_arithmetic() && !op.is_logical());
        let is_mixed = failure.culprits[0] | failure.culprits[1] == Types::INT | Types::BOOL;
        let is_reported =
            failure.is_credible || model.seen(loc).passed[failure.check as usize] < failure.reach;
        if is_order
            && is_mixed
            && is_reported
            && found.last().is_none_or(|last| {
                (last.code, last.range) != (Code::CourseSolutionDiffers, model.range(loc))
            })
        {
            found.push(hint(
                model,
                loc,
                "it compares an integer with a boolean instead of failing",
            ));
        }
    }
    for loc in model
        .suspects(|suspects| &suspects.calls)
        .chain(model.suspects(|suspects| &suspects.aliasing_blocks))
    {
        match model.expr(loc) {
            Expr::Call { callee, arguments, .. } => {
                if matches!(model.expr(loc.to(*callee)), Expr::Field { .. }) {
                    found.extend(
                        arguments
                            .iter()
                            .find_map(|&argument| method_argument(model, loc, loc.to(argument))),
                    );
                }
                found.extend(nil_by_reference(model, loc, arguments));
            }
            Expr::Block { statements, .. } => reassigned_closures(model, loc, statements, found),
            _ => {}
        }
    }
}

/// There, a method's arguments are evaluated with its captured variables and its `this`.
fn method_argument(model: Model<'_>, call: Loc, argument: Loc) -> Option<Diagnostic> {
    let mut inner = None;
    model.body(call).for_each_child(argument.expr, |child| {
        inner = inner.take().or_else(|| method_argument(model, call, call.to(child)))
    });
    if !matches!(model.expr(argument), Expr::Var(_)) {
        return inner;
    }
    let (name, Expr::Call { callee, .. }) = (model.name(argument), model.expr(call)) else {
        return None;
    };
    if model.rules().is_receiver(name) {
        let Expr::Field { object, .. } = *model.expr(call.to(*callee)) else { return None };
        return (model.name(call.to(object)) != name).then(|| {
            hint(model, argument, "in a method's arguments, `this` is already the new receiver")
        });
    }
    if model.types(argument).intersects(Types::OBJECT | Types::FUNCTION) {
        return None;
    }
    let lambda = model
        .callees(call)
        .into_iter()
        .map(|id| model.function_loc(id))
        .find(|lambda| lambda.item == call.item)?;
    let (made, called) = (model.range(lambda), model.range(call));
    let is_captured = made.end() <= called.start()
        && model
            .definitions(argument)
            .iter()
            .any(|d| d.loc.item == call.item && model.range(d.loc).end() < made.start());
    let block = model
        .ancestors(lambda)
        .find(|&outer| matches!(model.expr(outer), Expr::Block { .. }))
        .filter(|_| is_captured)?;
    let Expr::Block { statements, .. } = model.expr(block) else { return None };
    let later = statements
        [statements.partition_point(|&s| model.range(call.to(s)).start() < made.end())..]
        .iter();
    let mut between = later
        .take(NEARBY)
        .take_while(|&&statement| model.range(call.to(statement)).end() <= called.start());
    let is_changed = between.any(|&statement| {
        assigned_variable(model, call.to(statement))
            .is_some_and(|(target, _)| model.name(target) == name)
    });
    is_changed.then(|| {
        hint(
            model,
            argument,
            format!("a method's arguments see the `{name}` that it captured, not this one"),
        )
    })
}

/// How many statements are searched for a related assignment.
const NEARBY: usize = 50;

fn assigned_variable(model: Model<'_>, statement: Loc) -> Option<(Loc, Loc)> {
    match *model.expr(statement) {
        Expr::Assign { target, value, .. }
            if matches!(model.expr(statement.to(target)), Expr::Var(_)) =>
        {
            Some((statement.to(target), statement.to(value)))
        }
        _ => None,
    }
}

/// `g = f; f = 5;`, where `f` holds a closure.
fn reassigned_closures(
    model: Model<'_>,
    block: Loc,
    statements: &[ExprId],
    found: &mut Vec<Diagnostic>,
) {
    for (position, &statement) in statements.iter().enumerate() {
        let Some((alias, source)) = assigned_variable(model, block.to(statement)) else { continue };
        if !matches!(model.expr(source), Expr::Var(_)) || model.types(source) != Types::FUNCTION {
            continue;
        }
        let mut later = statements[position + 1..]
            .iter()
            .take(NEARBY)
            .filter_map(|&next| assigned_variable(model, block.to(next)));
        if let Some((target, _)) = later.find(|&(target, _)| {
            [source, alias].iter().any(|&name| model.name(name) == model.name(target))
        }) && model.name(target) == model.name(source)
            && model.types(target) != Types::FUNCTION
            && !model.creates(target)
        {
            found.push(hint(
                model,
                target,
                format!("after this, `{}` can no longer be called either", model.name(alias)),
            ));
        }
    }
}

fn nil_by_reference(model: Model<'_>, call: Loc, arguments: &[ExprId]) -> Option<Diagnostic> {
    let position = arguments
        .iter()
        .position(|&argument| *model.expr(call.to(argument)) == Expr::Literal(Literal::Nil))?;
    let is_assigned = |&callee: &_| {
        let param = model.function(callee).0.params[position];
        let param = model.function_loc(callee).to(param.expr);
        let mut writes =
            model.exprs_beside(param).filter(|&(loc, _)| model.role(loc) == Some(Role::Write));
        model.role(param) == Some(Role::Parameter { is_ref: true })
            && writes.any(|(write, _)| model.definitions(write).iter().any(|d| d.loc == param))
    };
    let what = "assigning to the `ref` parameter changes `nil` for the rest of the run";
    model
        .callees(call)
        .iter()
        .any(is_assigned)
        .then(|| hint(model, call.to(arguments[position]), what))
}

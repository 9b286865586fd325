//! Loops and recursions that cannot end.

use brewin_base::{Code, Diagnostic, Severity, TextRange, TextSize};
use brewin_hir::{Builtin, Expr, ExprId, Fault, FnId, Param};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::solution::{Marks, Note};
use crate::{Loc, Model, Thing};

pub(super) fn report(model: Model<'_>, found: &mut Vec<Diagnostic>) {
    let loops = model.marked(Marks::TURNS | Marks::MAY_END, Marks::TURNS);
    let errors = found.iter().filter(|own| own.severity == Severity::Error);
    let mut errors: Vec<TextSize> = errors.map(|error| error.range.start()).collect();
    errors.sort_unstable();
    // An error in a loop may be the very statement that was meant to end it.
    let has_error = |range: TextRange| {
        let next = errors.get(errors.partition_point(|&start| start < range.start()));
        next.is_some_and(|&start| range.contains(start))
    };
    let loops = loops.filter(|&own| !has_error(model.range(own)));
    let mut endless: Vec<Diagnostic> = loops.filter_map(|own| endless_loop(model, own)).collect();
    let stuck = Stuck::find(model);
    // A recursion may fail to come back only because of one of those loops.
    let missed = model.noted(Note::MissesBaseCase).filter(|_| endless.is_empty());
    let mut reported = FxHashSet::default();
    let missed: Vec<Diagnostic> = missed
        .filter(|&call| {
            model
                .callees(call)
                .iter()
                .all(|&id| !stuck.calls.contains_key(&id) && reported.insert(id))
        })
        .map(|call| {
            let message = "with these arguments, the recursion never reaches a base case";
            endless_recursion(
                model,
                Diagnostic::warning(Code::EndlessRecursion, model.range(call), message),
            )
        })
        .collect();
    let is_new = |id: &FnId| !stuck.calls.contains_key(id) && !reported.contains(id);
    let recursive = model.links().functions().filter(|&id| is_recursive(model, id));
    found.extend(recursive.filter(is_new).filter_map(|id| unchanged_call(model, id)));
    found.extend(missed.into_iter().chain(stuck.cycles()));
    found.append(&mut endless);
}

fn endless_loop(model: Model<'_>, own: Loc) -> Option<Diagnostic> {
    let Expr::While { condition, .. } = *model.expr(own) else { return None };
    let mut names = Vec::new();
    names_in(model, own.to(condition), &mut names);
    let warning =
        |message| Diagnostic::warning(Code::EndlessLoop, model.range(own.to(condition)), message);
    Some(match names.is_empty() {
        true => warning("nothing ends this loop: its condition always holds"),
        false => {
            warning("once it starts, this loop never ends: nothing in it changes its condition")
                .with_help(format!(
                    "the loop should change {}",
                    brewin_base::wording::listed(names, "or")
                ))
        }
    })
}

fn names_in(model: Model<'_>, loc: Loc, names: &mut Vec<String>) {
    let body = model.body(loc);
    match model.expr(loc) {
        Expr::Var(_) | Expr::Field { .. } => {
            let name = body.subject(loc.expr, model.rules());
            names.extend((names.len() < 3 && !names.contains(&name)).then_some(name));
        }
        Expr::Call { arguments, .. } => {
            arguments.iter().for_each(|&own| names_in(model, loc.to(own), names))
        }
        _ => body.for_each_child(loc.expr, |child| names_in(model, loc.to(child), names)),
    }
}

fn endless_recursion(model: Model<'_>, warning: Diagnostic) -> Diagnostic {
    warning.raising(model.rules().error_kind(Fault::LimitExceeded))
}

fn is_recursive(model: Model<'_>, function: FnId) -> bool {
    model.findings().functions[function.index()].is_recursive
}

/// A function that changes nothing and calls itself with its own parameters does so for ever.
fn unchanged_call(model: Model<'_>, function: FnId) -> Option<Diagnostic> {
    let (own, place) = (model.function(function).0, model.function_loc(function));
    let (body, mut pending, mut repeats) = (model.body(place), vec![own.body], None);
    let is_passed_on = |(&argument, param): (&ExprId, &Param)| match body[body.written(argument)] {
        Expr::Var(var) => var.id == param.id,
        _ => false,
    };
    while let Some(id) = pending.pop() {
        match &body[id] {
            Expr::Assign { .. } | Expr::Broken(_) | Expr::Skipped(_) => return None,
            Expr::Delay { .. } if model.forcings(place.to(id)).is_empty() => continue,
            Expr::Call { callee, arguments, .. } => {
                let is_plain = matches!(body[*callee], Expr::Var(_));
                match model.things(place.to(*callee))[..] {
                    [Thing::Builtin(builtin)]
                        if matches!(builtin.action, Builtin::Print { .. }) => {}
                    [_] if is_plain && model.callees(place.to(id)) == [function] => {
                        let is_same = arguments.len() == own.params.len()
                            && arguments.iter().zip(&own.params).all(is_passed_on);
                        repeats =
                            repeats.or((is_same && model.is_reached(place.to(id))).then_some(id));
                    }
                    _ => return None,
                }
            }
            _ => {}
        }
        body.for_each_child(id, |child| pending.push(child));
    }
    // Two closures of one lambda may have captured different values.
    let call = repeats.filter(|_| own.name.is_some())?;
    let message = "this call repeats the one that it is in, so it never returns";
    let warning = Diagnostic::warning(Code::EndlessRecursion, model.range(place.to(call)), message)
        .with_help("change an argument, so that it gets nearer to the base case");
    Some(endless_recursion(model, warning))
}

/// How the paths through an expression can end.
#[derive(Clone, Copy)]
struct Ways {
    may_return: bool,
    /// If no path gets to its end: a call that stops one, unless they all return.
    stop: Option<Option<Loc>>,
}

const THROUGH: Ways = Ways { may_return: false, stop: None };

/// The recursive functions that cannot return, each with a call of another of them, or of itself.
struct Stuck<'db> {
    model: Model<'db>,
    calls: FxHashMap<FnId, Option<Loc>>,
}

impl<'db> Stuck<'db> {
    fn find(model: Model<'db>) -> Self {
        let is_recursive = |&id: &FnId| is_recursive(model, id);
        let mut pending: Vec<FnId> = model.links().functions().filter(is_recursive).collect();
        let mut stuck = Stuck { model, calls: pending.iter().map(|&id| (id, None)).collect() };
        while let Some(function) = pending.pop() {
            if !stuck.calls.contains_key(&function) {
                continue;
            }
            match stuck.ways(model.function_loc(function).to(model.function(function).0.body)) {
                Ways { may_return: false, stop: Some(call) } => {
                    _ = stuck.calls.insert(function, call)
                }
                _ => {
                    stuck.calls.remove(&function);
                    pending.extend(
                        model.calls_of(function).map(|call| model.enclosing_function(call)),
                    );
                }
            }
        }
        stuck
    }

    fn is_stuck(&self, call: Loc, callee: Loc) -> bool {
        let (model, callees) = (self.model, self.model.callees(call));
        !callees.is_empty()
            && !model.marks(callee).contains(Marks::IS_OPEN)
            && callees.len() == model.things(callee).len()
            && callees.iter().all(|callee| self.calls.contains_key(callee))
    }

    fn ways(&self, loc: Loc) -> Ways {
        let model = self.model;
        // One way to return settles the question for the whole function.
        let then = |first: Ways, next: &dyn Fn() -> Ways| {
            if first.may_return || first.stop.is_some() { first } else { next() }
        };
        let either = |a: Ways, b: Ways| Ways {
            may_return: a.may_return || b.may_return,
            stop: a.stop.zip(b.stop).map(|(a, b)| a.or(b)),
        };
        let of = |id| self.ways(loc.to(id));
        let children = || {
            let mut ways = THROUGH;
            model.body(loc).for_each_child(loc.expr, |child| ways = then(ways, &|| of(child)));
            ways
        };
        match *model.expr(loc) {
            Expr::Skipped(_) => THROUGH,
            Expr::Broken(_) | Expr::Try { .. } | Expr::Raise(_) => {
                Ways { may_return: true, stop: None }
            }
            // A result is there to be forced, but any other value may never be.
            Expr::Delay { .. }
                if !model
                    .parent(loc)
                    .is_some_and(|up| matches!(model.expr(up), Expr::Return(_))) =>
            {
                THROUGH
            }
            Expr::Return(_) => then(children(), &|| Ways { may_return: true, stop: Some(None) }),
            Expr::If { condition, then_branch, else_branch } => {
                then(of(condition), &|| either(of(then_branch), else_branch.map_or(THROUGH, of)))
            }
            Expr::While { condition, body } => then(of(condition), &|| either(of(body), THROUGH)),
            Expr::Binary { op, left, .. } if op.is_logical() && model.rules().short_circuits => {
                of(left)
            }
            Expr::Call { callee, .. } if self.is_stuck(loc, loc.to(callee)) => {
                then(children(), &|| Ways { may_return: false, stop: Some(Some(loc)) })
            }
            _ => children(),
        }
    }

    fn step(&self, function: FnId) -> Option<(Loc, FnId)> {
        let call = (*self.calls.get(&function)?)?;
        Some((call, *self.model.callees(call).first()?))
    }

    /// One warning for each circle of calls.
    fn cycles(&self) -> Vec<Diagnostic> {
        let model = self.model;
        let (mut found, mut reached_from) = (Vec::new(), FxHashMap::default());
        for first in model.links().functions().filter(|id| self.calls.contains_key(id)) {
            let mut function = first;
            while !reached_from.contains_key(&function)
                && let Some((_, next)) = self.step(function)
            {
                reached_from.insert(std::mem::replace(&mut function, next), first);
            }
            // A walk that runs into an earlier one has found no circle of its own.
            let is_new = reached_from.get(&function) == Some(&first);
            let Some((call, next)) = self.step(function).filter(|_| is_new) else { continue };
            let name = model.label(function);
            let through = if next == function {
                String::new()
            } else {
                format!(", through `{}`", model.label(next))
            };
            let message = format!("`{name}` always calls itself{through}, so it never returns");
            let warning = Diagnostic::warning(
                Code::EndlessRecursion,
                model.focus(model.function_loc(function)),
                message,
            )
            .with_label(model.range(call), "no path ends without a call such as this")
            .with_help("add a base case: a path that gives a result without the call");
            found.push(endless_recursion(model, warning));
        }
        found
    }
}

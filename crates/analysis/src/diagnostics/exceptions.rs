//! Exceptions that nothing catches.

use brewin_base::{Code, Diagnostic, Severity, TextEdit};
use brewin_hir::{Expr, Fault, Features, Literal};
use rustc_hash::FxHashSet;

use super::undefined::closest;
use crate::solution::Note;
use crate::{Loc, Model};

fn string<'db>(model: Model<'db>, loc: Loc) -> Option<&'db str> {
    if let Expr::Literal(Literal::Str(text)) = model.expr(loc) { Some(text) } else { None }
}

/// The literal of a `raise`.
fn raised(model: Model<'_>, site: Loc) -> Option<Loc> {
    let Expr::Raise(value) = *model.expr(site) else { return None };
    string(model, site.to(value)).map(|_| site.to(value))
}

pub(super) fn report(model: Model<'_>, found: &mut Vec<Diagnostic>) {
    if !model.rules().has(Features::EXCEPTIONS) || model.parse().has_errors() {
        return;
    }
    let (mut catches, mut sites) = (Vec::new(), Vec::new());
    for (loc, expr) in model.exprs() {
        match expr {
            Expr::Try { handlers, .. } => catches.extend(handlers.iter().filter_map(|handler| {
                Some((string(model, loc.to(handler.exception))?, loc.to(handler.exception)))
            })),
            Expr::Raise(_) | Expr::Binary { .. } => sites.push(loc),
            _ => {}
        }
    }
    let [caught, certain, possible] = [Note::Caught, Note::Uncaught, Note::MayBeUncaught]
        .map(|note| model.noted(note).collect::<FxHashSet<Loc>>());
    let names: FxHashSet<&str> = catches.iter().map(|catch| catch.0).collect();
    for site in sites {
        let literal = raised(model, site);
        let has_no_catch =
            literal.and_then(|own| string(model, own)).is_some_and(|own| !names.contains(own));
        let severity = match (certain.contains(&site), caught.contains(&site)) {
            (true, false) => Severity::Error,
            (true, true) => Severity::Warning,
            (false, false) if possible.contains(&site) => Severity::Warning,
            _ if has_no_catch => Severity::Warning,
            _ => continue,
        };
        let diagnostic = uncaught(model, site, severity, caught.contains(&site) && !has_no_catch);
        found.push(with_near_miss(model, diagnostic, site, &catches));
    }
}

fn exception<'db>(model: Model<'db>, site: Loc) -> Option<&'db str> {
    match model.expr(site) {
        Expr::Raise(_) => string(model, raised(model, site)?),
        _ => model.rules().zero_division_raises,
    }
}

fn uncaught(model: Model<'_>, site: Loc, severity: Severity, is_also_caught: bool) -> Diagnostic {
    let rules = model.rules();
    let mut message = exception(model, site)
        .map_or_else(|| "nothing catches this exception".to_owned(), |name| rules.uncaught(name));
    if matches!(model.expr(site), Expr::Binary { .. }) {
        message = format!("this divides by zero, and {message}");
    }
    if is_also_caught {
        message = format!("on some paths, {message}");
    }
    Diagnostic::new(severity, Code::UncaughtException, model.range(site), message)
        .raising(rules.error_kind(Fault::UncaughtException))
}

/// Points at a `catch` that was probably meant to take it.
fn with_near_miss(
    model: Model<'_>,
    diagnostic: Diagnostic,
    site: Loc,
    catches: &[(&str, Loc)],
) -> Diagnostic {
    let Some(name) = exception(model, site) else { return diagnostic };
    let catches = || catches.iter().copied().take(200);
    if let Some((_, catch)) = catches().find(|catch| catch.0 == name) {
        let label = "this `try` is not running when it is raised";
        let help = "a delayed value raises where it is forced, not where it is made";
        return diagnostic.with_label(model.range(catch), label).with_help(help);
    }
    // A division's exception has a name that must be known, so a guess at it may look like anything.
    let is_raised = |text| {
        model
            .exprs()
            .any(|(own, _)| raised(model, own).and_then(|own| string(model, own)) == Some(text))
    };
    let guess = || catches().take(20).find(|catch| !is_raised(catch.0)).map(|catch| catch.1);
    let near = closest(name, catches()).map(|found| found.1);
    let Some(catch) = near.or_else(|| raised(model, site).is_none().then(guess)?) else {
        return diagnostic.with_help(format!(
            "put `try {{ … }} catch \"{name}\" {{ … }}` around what leads here"
        ));
    };
    let (other, quoted) = (model.text(model.range(catch)), format!("\"{name}\""));
    let diagnostic = diagnostic
        .with_label(model.range(catch), format!("this catches only {other}"))
        .with_help("the two strings must be the very same")
        .with_fix(format!("Catch {quoted}"), [TextEdit::replace(model.range(catch), quoted)]);
    raised(model, site).into_iter().fold(diagnostic, |diagnostic, literal| {
        diagnostic
            .with_fix(format!("Raise {other}"), [TextEdit::replace(model.range(literal), other)])
    })
}

//! Says that a value is delayed, and where it is first forced.

use brewin_analysis::{Database, Loc, Model};
use brewin_base::wording::listed;
use brewin_base::{LineIndex, TextRange, TextSize};
use brewin_hir::{BinaryOp, Expr};
use brewin_syntax::SyntaxKind;

use crate::describe::{excerpt, on_lines};
use crate::tokens;

const MOST_PLACES: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DelayHint {
    /// After the value, or after the `;` that follows it.
    pub offset: TextSize,
    pub label: String,
}

fn is_delay(model: Model<'_>, loc: Loc) -> bool {
    matches!(model.expr(loc), Expr::Delay { .. })
}

/// Whether a reader could be surprised by the moment at which it is evaluated.
fn deserves_hint(model: Model<'_>, delay: Loc, forcings: &[Loc]) -> bool {
    let &Expr::Delay { value, .. } = model.expr(delay) else { return false };
    let has = |test: fn(&Expr) -> bool| model.body(delay).any_within(value, &test);
    let acts =
        has(|expr| matches!(expr, Expr::Call { .. } | Expr::Binary { op: BinaryOp::Divide, .. }));
    if !acts && !has(|expr| matches!(expr, Expr::Var(_))) {
        return false;
    }
    let is_in_loop = || model.ancestors(delay).any(|outer| is_loop(model, outer));
    match model.parent(delay).map(|parent| model.expr(parent)) {
        Some(Expr::Assign { .. }) => acts || !is_in_loop(),
        _ if forcings.is_empty() => true,
        // A result that its own call needs is evaluated when it would be without laziness.
        Some(Expr::Return(_)) => {
            acts && !forcings.iter().all(|&at| matches!(model.expr(at), Expr::Call { .. }))
        }
        _ => acts,
    }
}

/// The first assignment of a `for` stands outside its `While`, in a block at the same keyword.
fn is_loop(model: Model<'_>, loc: Loc) -> bool {
    match model.expr(loc) {
        Expr::Block { statements, .. } => statements.last().is_some_and(|&last| {
            matches!(model.expr(loc.to(last)), Expr::While { .. })
                && model.focus(loc.to(last)) == model.focus(loc)
        }),
        expr => matches!(expr, Expr::While { .. }),
    }
}

fn hint_offset(model: Model<'_>, delay: Loc) -> TextSize {
    let end = model.range(delay).end();
    let next = tokens::before(model.parse(), end).and_then(|last| last.next_token());
    next.filter(|next| next.kind() == SyntaxKind::Semicolon)
        .map_or(end, |semicolon| semicolon.text_range().end())
}

/// The hints inside `range`, in order.
pub fn delay_hints(db: &Database, range: TextRange) -> Vec<DelayHint> {
    let model = db.model();
    if !model.rules().is_lazy {
        return Vec::new();
    }
    let lines = LineIndex::new(db.parse().text());
    let mut hints = Vec::new();
    for (delay, _) in model.exprs_near(range).filter(|&(loc, _)| is_delay(model, loc)) {
        db.check_cancelled();
        let offset = hint_offset(model, delay);
        if !range.contains_inclusive(offset) || !model.is_reached(delay) {
            continue;
        }
        let forcings = model.forcings(delay);
        if deserves_hint(model, delay, &forcings) {
            let label = match on_lines(&lines, forcings.iter().map(|&at| model.focus(at)), "or") {
                Some(place) => format!("delayed, first forced {place}"),
                None if model.follows_calls() => "delayed, never forced".to_owned(),
                None => "delayed".to_owned(),
            };
            hints.push(DelayHint { offset, label });
        }
    }
    hints.sort_by_key(|hint| hint.offset);
    hints
}

/// The delayed value that a word assigns, returns or is part of.
fn delay_at(model: Model<'_>, word: TextRange) -> Option<Loc> {
    let given = model.exprs_near(word).find_map(|(loc, expr)| match *expr {
        Expr::Assign { value, .. } | Expr::Return(Some(value)) if model.focus(loc) == word => {
            Some(loc.to(value)).filter(|&value| is_delay(model, value))
        }
        _ => None,
    });
    given.or_else(|| model.covering(word, |expr| matches!(expr, Expr::Delay { .. })))
}

/// Markdown about the delayed values that the read or call at `word` may be the first to force.
pub(crate) fn describe_forcing(model: Model<'_>, word: TextRange) -> Option<String> {
    let is_forced = |&delay: &Loc| {
        is_delay(model, delay) && model.forcings(delay).iter().any(|&at| model.focus(at) == word)
    };
    let mut forced: Vec<Loc> = model.exprs().map(|(loc, _)| loc).filter(is_forced).collect();
    forced.sort_by_key(|&delay| model.range(delay).start());
    let values = places(model, &forced, "from", "others");
    (!values.is_empty()).then(|| format!("It may force the delayed {}.", listed(values, "or")))
}

/// The first few as `` `x` on line 3 ``, and then `rest`.
fn places(model: Model<'_>, locs: &[Loc], preposition: &str, rest: &str) -> Vec<String> {
    let lines = LineIndex::new(model.parse().text());
    let place = |&at: &Loc| {
        let line = lines.line_of(model.focus(at).start()) + 1;
        format!("{} {preposition} line {line}", excerpt(model, model.range(at)))
    };
    let mut places: Vec<String> = locs.iter().map(place).collect();
    places.dedup();
    if places.len() > MOST_PLACES {
        places.splice(MOST_PLACES.., [rest.to_owned()]);
    }
    places
}

/// Markdown about the delayed value at `word`.
pub(crate) fn describe_delay(model: Model<'_>, word: TextRange) -> Option<String> {
    let delay = delay_at(model, word)?;
    let value = excerpt(model, model.range(delay));
    let places = places(model, &model.forcings(delay), "on", "others");
    Some(match places.is_empty() {
        false => format!("{value} is delayed. It is first forced by {}.", listed(places, "or")),
        true if !model.follows_calls() => format!("{value} is delayed until it is forced."),
        true if model.is_reached(delay) => {
            format!("{value} is delayed and never forced, so it is never evaluated.")
        }
        true => format!("{value} is delayed until it is forced. No run gets here yet."),
    })
}

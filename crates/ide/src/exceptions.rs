//! The strings that are raised and caught.

use brewin_analysis::{Loc, Model};
use brewin_base::{TextRange, TextSize};
use brewin_hir::{Expr, Literal};

/// A string that stands after `raise` or `catch`.
#[derive(Clone, Copy)]
pub(crate) struct Exception<'db> {
    pub(crate) text: &'db str,
    pub(crate) range: TextRange,
    pub(crate) is_raised: bool,
}

fn exception(model: Model<'_>, loc: Loc) -> Option<Exception<'_>> {
    let Expr::Literal(Literal::Str(text)) = model.expr(loc) else { return None };
    let is_raised = match model.expr(model.parent(loc)?) {
        Expr::Raise(_) => true,
        Expr::Try { .. } => false,
        _ => return None,
    };
    Some(Exception { text, range: model.range(loc), is_raised })
}

/// In the order of the text.
pub(crate) fn all(model: Model<'_>) -> Vec<Exception<'_>> {
    let mut all: Vec<_> = model.exprs().filter_map(|(loc, _)| exception(model, loc)).collect();
    all.sort_by_key(|exception| exception.range.start());
    all
}

pub(crate) fn at(model: Model<'_>, offset: TextSize) -> Option<Exception<'_>> {
    let near = model.exprs_near(TextRange::empty(offset));
    near.filter_map(|(loc, _)| exception(model, loc))
        .find(|exception| exception.range.contains_inclusive(offset))
}

/// Every `raise` and `catch` of the same string as the one at the cursor.
pub(crate) fn alike(model: Model<'_>, offset: TextSize) -> Vec<Exception<'_>> {
    let Some(own) = at(model, offset) else { return Vec::new() };
    all(model).into_iter().filter(|other| other.text == own.text).collect()
}

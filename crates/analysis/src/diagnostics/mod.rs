//! From findings to messages.

mod creations;
mod endless;
mod exceptions;
mod explanations;
mod faults;
mod filters;
mod laziness;
mod lints;
mod lost_changes;
mod messages;
mod origins;
mod remarks;
mod solution_differences;
mod suspects;
mod typed;
mod undefined;
mod unused;
mod yields;

use brewin_base::{Code, Diagnostic, Severity};
pub use explanations::{Explanation, explain};
pub use filters::drop_ignored;
pub(crate) use lints::of_item;
pub(crate) use suspects::Suspects;

use crate::Model;

/// `own` are the diagnostics that each item has by itself.
pub(crate) fn of_file(model: &Model<'_>, own: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let model = *model;
    let mut all = model.parse().errors();
    let is_foreign =
        |error: &Diagnostic| matches!(error.code, Code::OtherEdition | Code::LimitExceeded);
    if !all.iter().any(is_foreign) {
        let mut found = faults::report(model, own);
        typed::refusals(model, &mut found);
        exceptions::report(model, &mut found);
        laziness::report(model, &mut found);
        endless::report(model, &mut found);
        remarks::report(model, &mut found);
        yields::report(model, &mut found);
        solution_differences::report(model, &mut found);
        // Code that the dialect refuses may well be what uses a name.
        let is_refused = found
            .iter()
            .any(|found| (found.code, found.severity) == (Code::NeedsDialect, Severity::Error));
        if all.is_empty() && !is_refused {
            unused::report(model, &mut found);
        }
        filters::drop_near_syntax_errors(model.parse(), &all, &mut found);
        filters::drop_parts_of_foreign_forms(model, &mut found);
        filters::soften_expected_error(model, &mut found);
        all.append(&mut found);
    }
    filters::drop_ignored(model.parse(), &mut all);
    all.sort_by_key(|diagnostic| (diagnostic.range.start(), diagnostic.severity));
    all
}

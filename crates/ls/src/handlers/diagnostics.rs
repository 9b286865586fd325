//! Which diagnostics a document has, in the protocol's form.

use std::borrow::Cow;

use brewin_analysis::Database;
use brewin_base::{Diagnostic, Severity};
use tower_lsp::lsp_types as lsp;

use crate::view::View;

/// Editors show no more than this for a file.
const MOST_SHOWN: usize = 1000;

/// Those of the analysis and of the runs, each failure once, less the ones that are turned off.
pub(crate) fn shown<'d>(view: &'d View, db: &'d Database) -> Vec<Cow<'d, Diagnostic>> {
    let of_live_run = view.live.iter().flat_map(|live| live.diagnostics_beyond(db.diagnostics()));
    let is_enabled = |diagnostic: &Diagnostic| !view.settings.disabled.contains(&diagnostic.code);
    let known = db.diagnostics().iter().chain(of_live_run).filter(|known| is_enabled(known));
    let mut shown: Vec<_> = match view.explored.as_deref().cloned() {
        Some(mut explored) => {
            explored.findings.retain(|finding| is_enabled(&finding.diagnostic));
            explored.merged_with(known).into_iter().map(|it| Cow::Owned(it.diagnostic)).collect()
        }
        None => known.map(Cow::Borrowed).collect(),
    };
    if shown.len() > MOST_SHOWN {
        shown.sort_by_key(|diagnostic| diagnostic.severity);
        shown.truncate(MOST_SHOWN);
    }
    shown
}

pub(crate) fn convert(view: &View, diagnostic: &Diagnostic) -> lsp::Diagnostic {
    let help = diagnostic.help.as_ref().map(|help| format!("help: {help}"));
    let names_error = diagnostic.raises.is_some_and(|kind| diagnostic.message.contains(kind));
    let consequence = diagnostic.consequence().filter(|_| !names_error);
    let lines: Vec<String> =
        [Some(diagnostic.message.clone()), consequence, help].into_iter().flatten().collect();
    let related = diagnostic.labels.iter().map(|label| lsp::DiagnosticRelatedInformation {
        location: view.text.location(label.range),
        message: label.message.clone(),
    });
    // Since version 3.18 a client may state these for pulled diagnostics apart.
    let features = ["/textDocument/publishDiagnostics", "/textDocument/diagnostic"];
    let has_related = !diagnostic.labels.is_empty()
        && features.iter().any(|feature| view.client.has(&format!("{feature}/relatedInformation")));
    let is_faded = diagnostic.code.marks_unneeded_code()
        && features.iter().any(|feature| {
            view.client.list(&format!("{feature}/tagSupport/valueSet")).contains(&1.into())
        });
    lsp::Diagnostic {
        range: view.text.range(diagnostic.range),
        severity: Some(match diagnostic.severity {
            Severity::Error => lsp::DiagnosticSeverity::ERROR,
            Severity::Warning => lsp::DiagnosticSeverity::WARNING,
            Severity::Information => lsp::DiagnosticSeverity::INFORMATION,
            Severity::Hint => lsp::DiagnosticSeverity::HINT,
        }),
        code: Some(lsp::NumberOrString::String(diagnostic.code.name().to_owned())),
        source: Some("brewin".to_owned()),
        message: lines.join("\n"),
        related_information: has_related.then(|| related.collect()),
        tags: is_faded.then(|| vec![lsp::DiagnosticTag::UNNECESSARY]),
        ..lsp::Diagnostic::default()
    }
}

pub(crate) fn all(view: &View, db: &Database) -> Vec<lsp::Diagnostic> {
    shown(view, db).iter().map(|diagnostic| convert(view, diagnostic)).collect()
}

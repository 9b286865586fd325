//! Pushed and pulled diagnostics.

use std::borrow::Cow;
use std::sync::Arc;
use std::time::Duration;

use brewin_analysis::Database;
use brewin_base::{Diagnostic, Severity};
use tower_lsp::jsonrpc::{ErrorCode, Result};
use tower_lsp::lsp_types as lsp;
use tracing::Instrument;

use crate::documents::{Key, View};
use crate::server::Server;

/// Editors show no more than this for a file.
const MOST_SHOWN: usize = 1000;
/// A client that could pull is given this long to show that it does, though it was not offered that.
const TIME_TO_PULL: Duration = Duration::from_millis(100);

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

fn all(view: &View, db: &Database) -> Vec<lsp::Diagnostic> {
    shown(view, db).iter().map(|diagnostic| convert(view, diagnostic)).collect()
}

impl Server {
    pub(crate) fn ask_to_pull_diagnostics(&self) {
        if self.state().client.pulls_diagnostics() {
            self.ask_to_refresh::<lsp::request::WorkspaceDiagnosticRefresh>("diagnostics");
        }
    }

    /// Pushes the diagnostics of this revision, unless a newer one comes first.
    pub(crate) fn push_diagnostics(&self, key: Key, revision: u64) {
        let server = self.clone();
        let push = async move { server.try_push(key, revision).await };
        tokio::spawn(push.instrument(tracing::debug_span!("diagnostics")));
    }

    async fn try_push(&self, key: Key, revision: u64) -> Option<()> {
        let client = Arc::clone(&self.state().client);
        if revision == 1 && client.has("/textDocument/diagnostic") && !client.pulls_diagnostics() {
            tokio::time::sleep(TIME_TO_PULL).await;
        }
        let view = self.state().view(&key).filter(|view| view.revision == revision)?;
        let is_pulled = self.state().is_pulled();
        let pulled = self.state().unchanged(&key, revision)?.pulled.clone();
        // A client that pulls, but cannot be told to, would never learn what was found since.
        let news = move |view: &View, db: &Database| match pulled {
            Some(pulled) => all(view, db).into_iter().filter(|new| !pulled.contains(new)).collect(),
            None if view.found_by_runs() == 0 => Vec::new(),
            None => {
                let shown = shown(view, db);
                let of_runs = shown.iter().filter(|found| !db.diagnostics().contains(found));
                of_runs.map(|found| convert(view, found)).collect()
            }
        };
        let uri = &view.text.uri;
        let items = match is_pulled {
            false => self.query(uri, |view, db| Some(all(view, db))).await.ok()??,
            true if client.can_be_told_to_pull() => return None,
            true => self.query(uri, |view, db| Some(news(view, db))).await.ok()??,
        };
        {
            let mut state = self.state();
            let is_outdated = state.view(&key)?.found_by_runs() != view.found_by_runs();
            let document = state.unchanged(&key, revision)?;
            let is_known = is_pulled && items.is_empty() && !document.has_pushed;
            if is_outdated || is_known {
                return None;
            }
            document.has_pushed = !items.is_empty();
        }
        self.client.publish_diagnostics(view.text.uri, items, view.version).await;
        Some(())
    }

    /// A pull brings every diagnostic, so a pushed copy would show twice.
    fn take_back_pushed(&self, uri: &lsp::Url) {
        let mut state = self.state();
        state.has_pulled = true;
        if !state.is_pulled() {
            return;
        }
        let Some(document) = state.documents.get_mut(&Key::of(uri)) else { return };
        if std::mem::take(&mut document.has_pushed) {
            let (client, uri) = (self.client.clone(), document.text.uri.clone());
            tokio::spawn(async move { client.publish_diagnostics(uri, Vec::new(), None).await });
        }
    }

    pub(crate) async fn pull_diagnostics(
        &self,
        params: lsp::DocumentDiagnosticParams,
    ) -> Result<lsp::DocumentDiagnosticReport> {
        let uri = params.text_document.uri;
        // The request has no position to go stale, so an edit only makes it start over.
        let (revision, result_id, items) = loop {
            self.take_back_pushed(&uri);
            let report = |view: &View, db: &Database| {
                let result_id = format!("{}.{}", view.revision, view.found_by_runs());
                Some((view.revision, Some(result_id), all(view, db)))
            };
            match self.query(&uri, report).await {
                Err(error) if error.code == ErrorCode::ContentModified => {}
                answer => break answer?.unwrap_or_default(),
            }
        };
        if let Some(document) = self.state().unchanged(&Key::of(&uri), revision) {
            document.pulled = Some(items.clone());
        }
        Ok(match result_id {
            Some(result_id) if params.previous_result_id.as_ref() == Some(&result_id) => {
                let report = lsp::UnchangedDocumentDiagnosticReport { result_id };
                lsp::RelatedUnchangedDocumentDiagnosticReport {
                    related_documents: None,
                    unchanged_document_diagnostic_report: report,
                }
                .into()
            }
            _ => {
                let report = lsp::FullDocumentDiagnosticReport { result_id, items };
                lsp::RelatedFullDocumentDiagnosticReport {
                    related_documents: None,
                    full_document_diagnostic_report: report,
                }
                .into()
            }
        })
    }
}

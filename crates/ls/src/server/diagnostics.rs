//! Pushed and pulled diagnostics.

use std::sync::Arc;
use std::time::Duration;

use brewin_analysis::Database;
use tower_lsp::jsonrpc::{ErrorCode, Result};
use tower_lsp::lsp_types as lsp;
use tracing::Instrument;

use super::state::Server;
use crate::handlers::diagnostics::{all, convert, shown};
use crate::uri::Key;
use crate::view::View;

/// A client that could pull is given this long to show that it does, though it was not offered that.
const TIME_TO_PULL: Duration = Duration::from_millis(100);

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

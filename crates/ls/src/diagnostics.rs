//! Pushed and pulled diagnostics.

use brewin_analysis::Database;
use brewin_base::{Diagnostic, Severity};
use tower_lsp::jsonrpc::{ErrorCode, Result};
use tower_lsp::lsp_types as lsp;
use tracing::Instrument;

use crate::documents::{Key, LiveDelivery, View};
use crate::server::Server;

/// Editors show no more than this for a file.
const MOST_SHOWN: usize = 1000;

fn enabled<'d>(
    view: &'d View,
    all: impl Iterator<Item = &'d Diagnostic>,
) -> impl Iterator<Item = &'d Diagnostic> {
    all.filter(|diagnostic| !view.settings.disabled.contains(&diagnostic.code))
}

fn of_live_run<'d>(view: &'d View, db: &'d Database) -> impl Iterator<Item = &'d Diagnostic> {
    enabled(view, view.live.iter().flat_map(|live| live.diagnostics_beyond(db.diagnostics())))
}

/// Those of the analysis and of the live run, less the ones that are turned off.
pub(crate) fn shown<'d>(view: &'d View, db: &'d Database) -> Vec<&'d Diagnostic> {
    let mut shown: Vec<_> =
        enabled(view, db.diagnostics().iter()).chain(of_live_run(view, db)).collect();
    if shown.len() > MOST_SHOWN {
        shown.sort_by_key(|diagnostic| diagnostic.severity);
        shown.truncate(MOST_SHOWN);
    }
    shown
}

pub(crate) fn convert(view: &View, diagnostic: &Diagnostic) -> lsp::Diagnostic {
    let help = diagnostic.help.as_ref().map(|help| format!("help: {help}"));
    let lines: Vec<String> = [Some(diagnostic.message.clone()), diagnostic.consequence(), help]
        .into_iter()
        .flatten()
        .collect();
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
    shown(view, db).into_iter().map(|diagnostic| convert(view, diagnostic)).collect()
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
        let view = self.state().view(&key).filter(|view| view.revision == revision)?;
        let is_pulled = view.client.pulls_diagnostics();
        // A client that pulls, but cannot be told to, would never learn what the live run found.
        let pushes_live =
            view.live.is_some() && !view.client.has("/workspace/diagnostics/refreshSupport");
        let items = match (is_pulled, pushes_live) {
            (false, _) => {
                self.query(&view.text.uri, |view, db| Some(all(view, db))).await.ok()??
            }
            (true, true) => self
                .query(&view.text.uri, |view, db| {
                    Some(of_live_run(view, db).map(|d| convert(view, d)).collect())
                })
                .await
                .ok()??,
            (true, false) => Vec::new(),
        };
        {
            let mut state = self.state();
            let document = state.unchanged(&key, revision)?;
            let is_outdated = view.live.is_none()
                && document.live.as_ref().is_some_and(|live| !live.diagnostics.is_empty());
            if is_outdated {
                return None;
            }
            if is_pulled {
                document.live_delivery = match (document.live_delivery, items.is_empty()) {
                    (LiveDelivery::Pulled, _) | (LiveDelivery::NotYet, true) => return None,
                    (LiveDelivery::Pushed, true) => LiveDelivery::NotYet,
                    (_, false) => LiveDelivery::Pushed,
                };
            }
        }
        self.client.publish_diagnostics(view.text.uri, items, view.version).await;
        Some(())
    }

    /// A pull brings the live run's diagnostics too, so a pushed copy would show them twice.
    fn take_back_pushed(&self, uri: &lsp::Url) {
        let mut state = self.state();
        let Some(document) = state.documents.get_mut(&Key::of(uri)) else { return };
        let now = if document.live.is_some() { LiveDelivery::Pulled } else { LiveDelivery::NotYet };
        if std::mem::replace(&mut document.live_delivery, now) == LiveDelivery::Pushed {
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
        let (result_id, items) = loop {
            self.take_back_pushed(&uri);
            let report = |view: &View, db: &Database| {
                Some((
                    Some(format!("{}.{}", view.revision, of_live_run(view, db).count())),
                    all(view, db),
                ))
            };
            match self.query(&uri, report).await {
                Err(error) if error.code == ErrorCode::ContentModified => {}
                answer => break answer?.unwrap_or_default(),
            }
        };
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

//! Running the buffer in the background after a pause in typing: first on its own input, and then,
//! if it has none, on inputs that exploring chooses.

use std::sync::Arc;
use std::time::{Duration, Instant};

use tower_lsp::lsp_types::request::InlayHintRefreshRequest;
use tracing::Instrument;

use super::state::Server;
use crate::uri::Key;
use crate::worker::{CancelOnDrop, on_worker};

const PAUSE: Duration = Duration::from_millis(300);

impl Server {
    pub(crate) fn schedule_live_run(&self, key: Key, revision: u64) {
        if self.state().settings.shows_live_results {
            let server = self.clone();
            let run = async move { server.live_run(key, revision).await };
            tokio::spawn(run.instrument(tracing::debug_span!("live run")));
        }
    }

    async fn live_run(&self, key: Key, revision: u64) -> Option<()> {
        tokio::time::sleep(PAUSE).await;
        let guard = CancelOnDrop::default();
        let is_cancelled = guard.watcher();
        // The document drops the guard when it changes or closes.
        self.state().unchanged(&key, revision)?.live_run = Some(guard);
        let view = self.state().view(&key)?;
        let started = Instant::now();
        let live = on_worker(move || {
            brewin_ide::live_results(&view.text.parse, view.loaded.dialect, &is_cancelled)
        })
        .await
        .ok()??;
        tracing::debug!(time = ?started.elapsed(), "ran");
        let is_unexplored = live.has_stopped_early();
        let has_diagnostics = !live.diagnostics.is_empty();
        let has_hints = self.state().unchanged(&key, revision).map(|document| {
            let shown = Arc::make_mut(&mut document.live_hints);
            let has_hints = !shown.hints.is_empty() || !live.hints.is_empty();
            shown.are_outdated = !live.has_started();
            if live.has_started() {
                shown.hints.clone_from(&live.hints);
            }
            document.live = Some(Arc::new(live));
            has_hints
        })?;
        if has_hints {
            self.ask_to_refresh::<InlayHintRefreshRequest>("inlayHint");
        }
        if has_diagnostics {
            self.push_diagnostics(key.clone(), revision);
            self.ask_to_pull_diagnostics();
        }
        if is_unexplored { self.explore(key, revision).await } else { Some(()) }
    }

    async fn explore(&self, key: Key, revision: u64) -> Option<()> {
        let view = self.state().view(&key).filter(|view| view.settings.explores)?;
        if view.loaded.input_block().is_some() {
            return None;
        }
        let turn = Arc::clone(&self.state().exploring);
        let _turn = turn.lock().await;
        let is_cancelled = self.state().unchanged(&key, revision)?.live_run.as_ref()?.watcher();
        let started = Instant::now();
        let explored = on_worker(move || {
            brewin_ide::explore(&view.text.parse, view.loaded.dialect, &is_cancelled)
        })
        .await
        .ok()??;
        tracing::debug!(time = ?started.elapsed(), found = explored.findings.len(), "explored");
        if !explored.findings.is_empty() {
            self.state().unchanged(&key, revision)?.explored = Some(Arc::new(explored));
            self.push_diagnostics(key, revision);
            self.ask_to_pull_diagnostics();
        }
        Some(())
    }
}

//! Running the buffer in the background after a pause in typing.

use std::sync::Arc;
use std::time::Duration;

use tower_lsp::lsp_types::request::InlayHintRefreshRequest;
use tracing::Instrument;

use crate::documents::{CancelOnDrop, Key};
use crate::server::{Server, on_worker};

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
        let live = on_worker(move || {
            brewin_ide::live_results(&view.text.parse, view.dialect, &is_cancelled)
        })
        .await
        .ok()??;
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
            self.push_diagnostics(key, revision);
            self.ask_to_pull_diagnostics();
        }
        Some(())
    }
}

//! The command that runs a document.

use brewin_runner::Ran;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::MessageType;

use super::state::Server;
use crate::view::View;
use crate::worker::{CancelOnDrop, on_worker};

/// How much of the output a message shows.
const SHOWN_BYTES: usize = 2000;

fn summary(view: &View, ran: &Ran) -> (MessageType, String) {
    let shown = &ran.output[..ran.output.floor_char_boundary(SHOWN_BYTES)];
    let output =
        format!("{}{}", shown.trim_end(), if shown.len() < ran.output.len() { "\n…" } else { "" });
    match &ran.failure {
        Some(failure) => {
            let line = view.text.position(failure.range.start()).line + 1;
            (
                MessageType::ERROR,
                format!("{output}\n{} on line {line}: {}", failure.kind, failure.message)
                    .trim_start()
                    .to_owned(),
            )
        }
        None if output.is_empty() => {
            (MessageType::INFO, "The program ended without printing anything.".to_owned())
        }
        None => (MessageType::INFO, output),
    }
}

impl Server {
    pub(super) async fn run(&self, view: &View, input: Option<Vec<String>>) -> Result<Ran> {
        // Cancelling the request drops this future, and with it the guard.
        let guard = CancelOnDrop::default();
        let (is_dropped, has_shut_down) = (guard.watcher(), self.state().runs.watcher());
        let is_cancelled = move || is_dropped() || has_shut_down();
        let (loaded, limits) = (view.loaded.clone(), view.settings.run_limits);
        on_worker(move || loaded.run(input, limits, &is_cancelled))
            .await?
            .ok_or_else(Error::request_cancelled)
    }

    pub(super) async fn run_and_show(
        &self,
        view: View,
        input: Option<Vec<String>>,
    ) -> Result<Value> {
        let ran = self.run(&view, input).await?;
        let (kind, message) = summary(&view, &ran);
        self.show(kind, message);
        let error = ran.failure.map(|failure| {
            let stack = failure.stack.iter().map(|(function, range)| json!({ "function": function, "range": view.text.range(*range) }));
            json!({ "kind": failure.kind, "message": failure.message, "range": view.text.range(failure.range), "stack": stack.collect::<Vec<_>>() })
        });
        Ok(json!({ "stdout": ran.output, "error": error }))
    }
}

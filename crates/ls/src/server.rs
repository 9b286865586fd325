//! The session's state, and how work is put on workers.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use brewin_analysis::Database;
use rustc_hash::FxHashMap;
use serde_json::Value;
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::request::{
    CodeLensRefresh, InlayHintRefreshRequest, Request, SemanticTokensRefresh,
};
use tower_lsp::lsp_types::{ConfigurationItem, MessageType, Url};

use crate::capabilities::Abilities;
use crate::documents::{CancelOnDrop, Document, Key, View};
use crate::handlers::symbols::SymbolCache;
use crate::settings::Settings;

#[derive(Default)]
pub(crate) struct State {
    pub(crate) client: Arc<Abilities>,
    pub(crate) settings: Arc<Settings>,
    pub(crate) documents: FxHashMap<Key, Document>,
    pub(crate) folders: Vec<PathBuf>,
    pub(crate) symbol_cache: Arc<Mutex<SymbolCache>>,
    /// Replacing it stops every run.
    pub(crate) runs: CancelOnDrop,
    revisions: u64,
    /// Counts changes of the settings, so that a late answer does not undo a newer one.
    configurations: u64,
}

impl State {
    pub(crate) fn view(&self, key: &Key) -> Option<View> {
        let document = self.documents.get(key)?;
        Some(View {
            text: document.text.clone(),
            version: Some(document.version),
            revision: document.revision,
            dialect: document.db.rules().dialect.unwrap_or_default(),
            live: document.live.clone(),
            client: Arc::clone(&self.client),
            settings: Arc::clone(&self.settings),
        })
    }

    /// The document, if nothing has changed since `revision`.
    pub(crate) fn unchanged(&mut self, key: &Key, revision: u64) -> Option<&mut Document> {
        self.documents.get_mut(key).filter(|document| document.revision == revision)
    }
}

#[derive(Clone)]
pub(crate) struct Server {
    pub(crate) client: Client,
    state: Arc<Mutex<State>>,
}

/// The protocol's code for a request that was understood, but cannot be met.
pub(crate) fn request_failed(message: impl Into<String>) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: message.into().into(), data: None }
}

/// The answer to a request whose handler panicked.
pub(crate) fn internal_error() -> Error {
    let message = "brewin-ls has a bug, and could not answer. Its log has the details.";
    Error { message: message.into(), ..Error::internal_error() }
}

/// Starts the work at once. A panic in it fails only this request.
pub(crate) fn on_worker<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> impl Future<Output = Result<T>> {
    let request = tracing::Span::current();
    let worker = tokio::task::spawn_blocking(move || request.in_scope(work));
    async { worker.await.map_err(|_| internal_error()) }
}

impl Server {
    pub(crate) fn new(client: Client) -> Server {
        Server { client, state: Arc::default() }
    }

    /// Only the thread that takes the messages locks this, and never across an `.await`.
    pub(crate) fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Answers from the analysis of the document as it stands now. An edit cancels it.
    pub(crate) async fn query<T: Send + 'static>(
        &self,
        uri: &Url,
        read: impl FnOnce(&View, &Database) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let key = Key::of(uri);
        let snapshot = {
            let state = self.state();
            state.view(&key).zip(state.documents.get(&key).map(|document| document.db.clone()))
        };
        let Some((view, db)) = snapshot else { return Ok(None) };
        on_worker(move || db.unless_cancelled(|db| read(&view, db)))
            .await?
            .map_err(|_| Error::content_modified())
    }

    /// Answers from the document's tree alone, which no edit has to wait for.
    pub(crate) async fn read<T: Send + 'static>(
        &self,
        uri: &Url,
        read: impl FnOnce(&View) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(view) = self.state().view(&Key::of(uri)) else { return Ok(None) };
        on_worker(move || read(&view)).await
    }

    /// The document's text or the settings have changed.
    pub(crate) fn refresh(&self, key: &Key) {
        let mut guard = self.state();
        let state = &mut *guard;
        state.revisions += 1;
        let Some(document) = state.documents.get_mut(key) else { return };
        document.refresh(state.revisions, &state.settings);
        let revision = state.revisions;
        drop(guard);
        self.push_diagnostics(key.clone(), revision);
        self.schedule_live_run(key.clone(), revision);
    }

    /// Asks the client to ask again, if it can be asked. No handler waits for a client.
    pub(crate) fn ask_to_refresh<R: Request<Params = ()>>(&self, capability: &str) {
        if self.state().client.has(&format!("/workspace/{capability}/refreshSupport")) {
            let client = self.client.clone();
            tokio::spawn(async move { _ = client.send_request::<R>(()).await });
        }
    }

    pub(crate) fn show(&self, kind: MessageType, message: String) {
        // VS Code would turn `[text](command:…)` in a program's output into a link.
        let (client, message) = (self.client.clone(), message.replace("](", "]\u{200b}("));
        tokio::spawn(async move { client.show_message(kind, message).await });
    }

    /// `section` goes over the settings that came with `initialize`.
    pub(crate) fn apply_settings(&self, section: &Value) {
        let mut state = self.state();
        state.configurations += 1;
        let options = &state.client.options;
        let (settings, problems) = Settings::read(&[section, &options["settings"], options]);
        let has_changed = *state.settings != settings;
        state.settings = Arc::new(settings);
        let keys: Vec<Key> = state.documents.keys().cloned().collect();
        drop(state);
        if !problems.is_empty() {
            self.show(MessageType::WARNING, problems.join(" "));
        }
        if has_changed && !keys.is_empty() {
            keys.iter().for_each(|key| self.refresh(key));
            self.ask_to_pull_diagnostics();
            self.ask_to_refresh::<InlayHintRefreshRequest>("inlayHint");
            self.ask_to_refresh::<CodeLensRefresh>("codeLens");
            self.ask_to_refresh::<SemanticTokensRefresh>("semanticTokens");
        }
    }

    pub(crate) fn pull_settings(&self) {
        let mut state = self.state();
        if !state.client.has("/workspace/configuration") {
            return;
        }
        state.configurations += 1;
        let (server, asked_at) = (self.clone(), state.configurations);
        tokio::spawn(async move {
            let section = ConfigurationItem { scope_uri: None, section: Some("brewin".to_owned()) };
            let answer = server.client.configuration(vec![section]).await;
            let is_newest = server.state().configurations == asked_at;
            if let Some(section) = answer
                .ok()
                .and_then(|sections| sections.into_iter().next())
                .filter(|section| is_newest && !section.is_null())
            {
                server.apply_settings(&section);
            }
        });
    }
}

//! The session's state, snapshots of it for handlers, and messages to the client.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use brewin_analysis::Database;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::request::Request;
use tower_lsp::lsp_types::{MessageType, Url, WorkspaceEdit};

use crate::abilities::Abilities;
use crate::documents::Document;
use crate::handlers::symbols::SymbolCache;
use crate::setting_sources::Sources;
use crate::settings::Settings;
use crate::uri::Key;
use crate::view::View;
use crate::worker::{CancelOnDrop, on_worker};

#[derive(Default)]
pub(crate) struct State {
    pub(crate) client: Arc<Abilities>,
    pub(crate) settings: Arc<Settings>,
    pub(crate) sources: Sources,
    pub(crate) documents: FxHashMap<Key, Document>,
    pub(crate) folders: Vec<Url>,
    /// The files that the editor is debugging, open or not.
    pub(crate) debugged: FxHashSet<Key>,
    /// The client has asked for diagnostics, whether or not it was offered that.
    pub(crate) has_pulled: bool,
    pub(crate) symbol_cache: Arc<Mutex<SymbolCache>>,
    /// Replacing it stops every run.
    pub(crate) runs: CancelOnDrop,
    /// Held while a document is explored. Many at once would take the cores from requests.
    pub(crate) exploring: Arc<tokio::sync::Mutex<()>>,
    pub(crate) revisions: u64,
}

impl State {
    pub(crate) fn view(&self, key: &Key) -> Option<View> {
        let document = self.documents.get(key)?;
        Some(View {
            text: document.text.clone(),
            version: Some(document.version),
            revision: document.revision,
            loaded: document.loaded.clone(),
            live: document.live.clone(),
            explored: document.explored.clone(),
            live_hints: Arc::clone(&document.live_hints),
            is_debugged: self.debugged.contains(key),
            client: Arc::clone(&self.client),
            settings: Arc::clone(&self.settings),
        })
    }

    /// Whether the client gets its diagnostics by asking for them.
    pub(crate) fn is_pulled(&self) -> bool {
        self.client.pulls_diagnostics()
            || (self.has_pulled && self.client.has("/textDocument/diagnostic"))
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

    /// As `query`, but after an edit the answer comes from a new analysis of the text as it was.
    pub(crate) async fn query_through_edits<T: Send + 'static>(
        &self,
        uri: &Url,
        read: impl Fn(&View, &Database) -> Option<T> + Clone + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(view) = self.state().view(&Key::of(uri)) else { return Ok(None) };
        match self.query(uri, read.clone()).await {
            Err(error) if error.code == ErrorCode::ContentModified => {
                on_worker(move || {
                    read(&view, &Database::new(view.text.parse.clone(), view.loaded.dialect))
                })
                .await
            }
            answer => answer,
        }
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

    /// Asks the client to ask again, if it can be asked. No handler waits for a client.
    pub(crate) fn ask_to_refresh<R: Request<Params = ()>>(&self, capability: &str) {
        if self.state().client.has(&format!("/workspace/{capability}/refreshSupport")) {
            let client = self.client.clone();
            tokio::spawn(async move { _ = client.send_request::<R>(()).await });
        }
    }

    /// Asks the client to make the edit, and returns it as the command's result too.
    pub(super) fn apply(&self, edit: WorkspaceEdit) -> Value {
        let (server, result) = (self.clone(), json!(edit));
        tokio::spawn(async move {
            let reason = if server.state().client.has("/workspace/applyEdit") {
                match server.client.apply_edit(edit).await {
                    Ok(answer) if answer.applied => return,
                    Ok(answer) => answer.failure_reason.unwrap_or("the editor refused".to_owned()),
                    Err(error) => error.message.into_owned(),
                }
            } else {
                "this editor takes no edits from a server".to_owned()
            };
            server.show(MessageType::WARNING, format!("The file was not changed: {reason}"));
        });
        result
    }

    pub(crate) fn show(&self, kind: MessageType, message: String) {
        // VS Code would turn `[text](command:…)` in a program's output into a link.
        let (client, message) = (self.client.clone(), message.replace("](", "]\u{200b}("));
        tokio::spawn(async move { client.show_message(kind, message).await });
    }
}

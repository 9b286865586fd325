//! Opening, editing and closing documents, and the work that each change starts.

use tower_lsp::lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
};

use super::state::Server;
use crate::documents::Document;
use crate::uri::Key;

impl Server {
    pub(super) fn open_document(&self, params: DidOpenTextDocumentParams) {
        let (key, mut state) = (Key::of(&params.text_document.uri), self.state());
        let document =
            Document::open(params.text_document, state.client.encoding().1, &state.settings);
        state.documents.insert(key.clone(), document);
        drop(state);
        self.refresh(&key);
    }

    pub(super) fn change_document(&self, params: DidChangeTextDocumentParams) {
        let key = Key::of(&params.text_document.uri);
        if let Some(document) = self.state().documents.get_mut(&key) {
            document.version = params.text_document.version;
            document.apply(params.content_changes);
        }
        self.refresh(&key);
    }

    pub(super) async fn close_document(&self, params: DidCloseTextDocumentParams) {
        let Some(document) = self.state().documents.remove(&Key::of(&params.text_document.uri))
        else {
            return;
        };
        let uri = document.text.uri.clone();
        let has_pushed = document.has_pushed || !self.state().is_pulled();
        drop(document);
        if has_pushed {
            self.client.publish_diagnostics(uri, Vec::new(), None).await;
        }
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
}

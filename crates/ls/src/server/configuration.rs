//! Taking in the settings, pushed or pulled.

use std::sync::Arc;

use serde_json::Value;
use tower_lsp::lsp_types::request::{
    CodeLensRefresh, InlayHintRefreshRequest, SemanticTokensRefresh,
};
use tower_lsp::lsp_types::{ConfigurationItem, MessageType};

use super::state::Server;
use crate::uri::Key;

impl Server {
    pub(crate) fn take_pushed_settings(&self, settings: Value) {
        let is_empty = settings.as_object().is_none_or(|fields| fields.is_empty())
            && settings.as_array().is_none_or(Vec::is_empty);
        if self.state().sources.push(settings) {
            self.apply_settings();
        }
        self.pull_settings(is_empty);
    }

    pub(crate) fn pull_settings(&self, is_whole: bool) {
        let mut state = self.state();
        if !state.client.has("/workspace/configuration") {
            return;
        }
        let (server, number) = (self.clone(), state.sources.ask());
        tokio::spawn(async move {
            let item = ConfigurationItem { scope_uri: None, section: Some("brewin".to_owned()) };
            if let Ok(sections) = server.client.configuration(vec![item]).await {
                let section = sections.into_iter().next().unwrap_or_default();
                server.state().sources.answer(number, section, is_whole);
                server.apply_settings();
            }
        });
    }

    pub(crate) fn apply_settings(&self) {
        let mut state = self.state();
        let client = Arc::clone(&state.client);
        let (settings, problems) = state.sources.read(&client.options);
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
}

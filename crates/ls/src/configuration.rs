//! Where the settings come from. Each source is kept apart, so that news from one of them does
//! not undo what another has said.

use std::sync::Arc;

use serde_json::Value;
use tower_lsp::lsp_types::request::{
    CodeLensRefresh, InlayHintRefreshRequest, SemanticTokensRefresh,
};
use tower_lsp::lsp_types::{ConfigurationItem, MessageType};

use crate::documents::Key;
use crate::server::Server;
use crate::settings::{self, Settings};

#[derive(Default)]
pub(crate) struct Sources {
    /// The last notification that named the section `brewin`.
    named: Value,
    /// The last answer to `workspace/configuration`.
    pulled: Value,
    /// The last notification with settings of ours outside the section. They may be another tool's.
    bare: Value,
    /// Pulls are numbered, so that a late answer does not undo a newer one.
    last_asked: u64,
    last_answered: u64,
    /// The pull that the last notification with settings of ours caused.
    last_pushed: u64,
    /// What the user has been told is wrong, and still is.
    problems: Vec<String>,
}

impl Sources {
    /// Takes a notification's settings. Returns whether any were ours.
    fn push(&mut self, settings: Value) -> bool {
        let mut keys = settings.as_object().into_iter().flat_map(|fields| fields.keys());
        if keys.any(|key| key.split('.').next() == Some("brewin")) {
            self.named = settings;
        } else if settings::holds_any(&settings) {
            self.bare = settings;
        } else {
            return false;
        }
        self.last_pushed = self.last_asked + 1;
        true
    }

    /// Takes the answer to pull `number`. With `is_whole`, the client has said that anything may
    /// have changed.
    fn answer(&mut self, number: u64, section: Value, is_whole: bool) {
        if number < self.last_answered {
            return;
        }
        if number > self.last_pushed && (is_whole || section != self.pulled) {
            (self.named, self.bare) = (Value::Null, Value::Null);
        }
        (self.pulled, self.last_answered) = (section, number);
    }
}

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
        state.sources.last_asked += 1;
        let (server, number) = (self.clone(), state.sources.last_asked);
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
        let (Sources { named, pulled, bare, .. }, options) =
            (&state.sources, &state.client.options);
        let (settings, mut problems) =
            Settings::read(&[named, pulled, bare, &options["settings"], options]);
        let known = std::mem::replace(&mut state.sources.problems, problems.clone());
        problems.retain(|problem| !known.contains(problem));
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

//! The start and the end of a session, and its folders.

use std::sync::Arc;

use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{
    DidChangeWorkspaceFoldersParams, InitializeParams, InitializeResult, Registration, ServerInfo,
};

use super::capabilities::announce;
use super::state::Server;
use crate::abilities::Abilities;
use crate::uri::Key;
use crate::worker::CancelOnDrop;

impl Server {
    pub(super) fn begin(&self, params: InitializeParams) -> Result<InitializeResult> {
        let client = Abilities::new(&params);
        let capabilities = announce(&client).map_err(|_| Error::internal_error())?;
        let folders = params
            .workspace_folders
            .into_iter()
            .flatten()
            .map(|folder| folder.uri)
            .chain(params.root_uri);
        let mut state = self.state();
        state.client = Arc::new(client);
        state.folders = folders.collect();
        state.folders.dedup();
        drop(state);
        self.apply_settings();
        let server_info = ServerInfo {
            name: "brewin-ls".to_owned(),
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
        };
        Ok(InitializeResult { capabilities, server_info: Some(server_info) })
    }

    pub(super) async fn ask_for_settings(&self) {
        self.pull_settings(false);
        if self.state().client.has("/workspace/didChangeConfiguration/dynamicRegistration") {
            let (client, method) =
                (self.client.clone(), "workspace/didChangeConfiguration".to_owned());
            let registration = Registration {
                id: method.clone(),
                method,
                register_options: Some(serde_json::json!({ "section": "brewin" })),
            };
            tokio::spawn(async move { _ = client.register_capability(vec![registration]).await });
        }
    }

    pub(super) fn wind_down(&self) {
        let mut state = self.state();
        state.documents.clear();
        state.runs = CancelOnDrop::default();
    }

    pub(super) fn change_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let removed: Vec<Key> =
            params.event.removed.iter().map(|gone| Key::of(&gone.uri)).collect();
        let folders = &mut self.state().folders;
        folders.retain(|folder| !removed.contains(&Key::of(folder)));
        folders.extend(params.event.added.into_iter().map(|folder| folder.uri));
    }
}

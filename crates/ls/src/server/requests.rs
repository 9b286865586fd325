//! The requests that need more of the session than one snapshot.

use std::sync::Arc;

use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{
    FormattingOptions, MessageType, Range, RenameParams, SymbolInformation, TextEdit, Url,
    WorkspaceEdit, WorkspaceSymbolParams,
};

use super::state::Server;
use crate::handlers::{editing, symbols};
use crate::uri::Key;
use crate::view::View;
use crate::worker::on_worker;

impl Server {
    pub(super) async fn format(
        &self,
        uri: &Url,
        options: FormattingOptions,
        range: Option<Range>,
    ) -> Result<Option<Vec<TextEdit>>> {
        let edits =
            self.read(uri, move |view| Some(editing::format(view, &options, range))).await?;
        // An error answer would make some editors refuse to save, and a message would pop up at
        // each save. The syntax error is on the screen already.
        if let Some(Err(reason)) = &edits {
            self.client.log_message(MessageType::INFO, reason).await;
        }
        Ok(edits.and_then(|edits| edits.ok()))
    }

    pub(super) async fn rename_unless_edited(
        &self,
        params: RenameParams,
    ) -> Result<Option<WorkspaceEdit>> {
        let (at, new_name) = (params.text_document_position, params.new_name);
        let key = Key::of(&at.text_document.uri);
        let rename =
            move |view: &View| Some((view.version, editing::rename(view, at.position, &new_name)));
        let Some((version, edit)) = self.read(&at.text_document.uri, rename).await? else {
            return Ok(None);
        };
        if self.state().documents.get(&key).map(|document| document.version) != version {
            return Err(Error::content_modified());
        }
        edit.map(Some)
    }

    pub(super) async fn search_workspace(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        let search = {
            let state = self.state();
            let open: Vec<_> =
                state.documents.values().map(|document| document.text.clone()).collect();
            let (folders, cache, client) =
                (state.folders.clone(), Arc::clone(&state.symbol_cache), Arc::clone(&state.client));
            let choices = state.settings.choices;
            move || Some(symbols::search(&params.query, &open, &folders, &choices, &cache, &client))
        };
        on_worker(search).await
    }
}

//! Which handler answers which message.

use std::sync::Arc;

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{ClientSocket, LanguageServer, LspService};

use crate::capabilities::{Abilities, announce};
use crate::documents::{CancelOnDrop, Document, Key, View};
use crate::handlers::{actions, editing, navigation, semantic_tokens, structure, symbols, typing};
use crate::server::{Server, on_worker};

pub(crate) fn service() -> (LspService<Server>, ClientSocket) {
    LspService::build(Server::new)
        .custom_method("brewin/syntaxTree", Server::syntax_tree)
        .custom_method("brewin/fileInfo", Server::file_info)
        .custom_method("brewin/toggleComment", Server::toggle_comment)
        .custom_method("brewin/debugging", Server::set_debugging)
        .finish()
}

impl Server {
    async fn format(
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
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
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

    async fn initialized(&self, _: InitializedParams) {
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

    async fn shutdown(&self) -> Result<()> {
        let mut state = self.state();
        state.documents.clear();
        state.runs = CancelOnDrop::default();
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.take_pushed_settings(params.settings);
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let removed: Vec<Key> =
            params.event.removed.iter().map(|gone| Key::of(&gone.uri)).collect();
        let folders = &mut self.state().folders;
        folders.retain(|folder| !removed.contains(&Key::of(folder)));
        folders.extend(params.event.added.into_iter().map(|folder| folder.uri));
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let (key, mut state) = (Key::of(&params.text_document.uri), self.state());
        let document =
            Document::open(params.text_document, state.client.encoding().1, &state.settings);
        state.documents.insert(key.clone(), document);
        drop(state);
        self.refresh(&key);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let key = Key::of(&params.text_document.uri);
        if let Some(document) = self.state().documents.get_mut(&key) {
            document.version = params.text_document.version;
            document.apply(params.content_changes);
        }
        self.refresh(&key);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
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

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        self.pull_diagnostics(params).await.map(Into::into)
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let at = params.text_document_position_params;
        self.query(&at.text_document.uri, move |view, db| navigation::hover(view, db, at.position))
            .await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        let at = params.text_document_position_params;
        self.query(&at.text_document.uri, move |view, db| {
            navigation::definition(view, db, at.position)
        })
        .await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let (at, with_definitions) =
            (params.text_document_position, params.context.include_declaration);
        self.query(&at.text_document.uri, move |view, db| {
            Some(navigation::references(view, db, at.position, with_definitions))
        })
        .await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        let at = params.text_document_position_params;
        self.query(&at.text_document.uri, move |view, db| {
            Some(navigation::highlights(view, db, at.position))
        })
        .await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        let at = params.text_document_position_params;
        self.query(&at.text_document.uri, move |view, db| {
            navigation::call_items(view, db, at.position)
        })
        .await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        let focus = params.item.selection_range;
        self.query(&params.item.uri, move |view, db| {
            Some(navigation::incoming_calls(view, db, focus))
        })
        .await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        let focus = params.item.selection_range;
        self.query(&params.item.uri, move |view, db| {
            Some(navigation::outgoing_calls(view, db, focus))
        })
        .await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let at = params.text_document_position;
        // Editors keep waiting for the list while the user types on, and then narrow it themselves.
        self.query_through_edits(&at.text_document.uri, move |view, db| {
            Some(typing::completion(view, db, at.position))
        })
        .await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        let at = params.text_document_position_params;
        self.query(&at.text_document.uri, move |view, db| {
            typing::signature_help(view, db, at.position, params.context)
        })
        .await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.query(&params.text_document.uri, move |view, db| {
            Some(typing::inlay_hints(view, db, params.range))
        })
        .await
    }

    async fn prepare_rename(
        &self,
        at: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.query(&at.text_document.uri, move |view, db| {
            Some(editing::prepare_rename(view, db, at.position))
        })
        .await?
        .transpose()
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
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

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.format(&params.text_document.uri, params.options, None).await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.format(&params.text_document.uri, params.options, Some(params.range)).await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.query(&params.text_document.uri, |view, db| {
            Some(semantic_tokens::tokens(view, db, None).into())
        })
        .await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.query(&params.text_document.uri, move |view, db| {
            Some(semantic_tokens::tokens(view, db, Some(params.range)).into())
        })
        .await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.read(&params.text_document.uri, |view| Some(symbols::outline(view))).await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        let search = {
            let state = self.state();
            let open: Vec<_> =
                state.documents.values().map(|document| document.text.clone()).collect();
            let (folders, cache, client) =
                (state.folders.clone(), Arc::clone(&state.symbol_cache), Arc::clone(&state.client));
            move || Some(symbols::search(&params.query, &open, &folders, &cache, &client))
        };
        on_worker(search).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.read(&params.text_document.uri, |view| Some(structure::folding_ranges(view))).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        let positions = params.positions.into_iter();
        self.read(&params.text_document.uri, move |view| {
            positions.map(|position| structure::selection_range(view, position)).collect()
        })
        .await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.read(&params.text_document.uri, |view| Some(actions::code_lenses(view))).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.query(&params.text_document.uri.clone(), move |view, db| {
            Some(actions::code_actions(view, db, &params))
        })
        .await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        self.execute(params).await.map(Some)
    }
}

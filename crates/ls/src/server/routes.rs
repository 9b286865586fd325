//! Which handler answers which message.

use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;
use tower_lsp::{ClientSocket, LanguageServer, LspService};

use super::state::Server;
use crate::handlers::{actions, editing, navigation, semantic_tokens, structure, symbols, typing};

pub(crate) fn service() -> (LspService<Server>, ClientSocket) {
    LspService::build(Server::new)
        .custom_method("brewin/syntaxTree", Server::syntax_tree)
        .custom_method("brewin/fileInfo", Server::file_info)
        .custom_method("brewin/toggleComment", Server::toggle_comment)
        .custom_method("brewin/debugging", Server::set_debugging)
        .finish()
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        self.begin(params)
    }

    async fn initialized(&self, _: InitializedParams) {
        self.ask_for_settings().await;
    }

    async fn shutdown(&self) -> Result<()> {
        self.wind_down();
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.take_pushed_settings(params.settings);
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        self.change_folders(params);
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.open_document(params);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.change_document(params);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.close_document(params).await;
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

    async fn goto_type_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        let at = params.text_document_position_params;
        self.query(&at.text_document.uri, move |view, db| {
            navigation::type_definition(view, db, at.position)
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
        self.rename_unless_edited(params).await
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
        self.search_workspace(params).await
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

//! Our own requests, for the editor plugins.

use brewin_base::Edition;
use brewin_runner::supported_dialects;
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::request::InlayHintRefreshRequest;
use tower_lsp::lsp_types::{Range, TextDocumentIdentifier, TextEdit};

use super::state::Server;
use crate::uri::Key;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct DocumentParams {
    text_document: TextDocumentIdentifier,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct SelectionParams {
    text_document: TextDocumentIdentifier,
    selections: Vec<Range>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct DebuggingParams {
    text_documents: Vec<TextDocumentIdentifier>,
}

impl Server {
    pub(crate) async fn toggle_comment(
        &self,
        params: SelectionParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.read(&params.text_document.uri, move |view| {
            let selections = params.selections.iter().map(|&range| view.text.text_range(range));
            let edits = brewin_ide::toggle_comment(&view.text.parse, &Vec::from_iter(selections))?;
            Some(view.edits(&edits))
        })
        .await
    }

    pub(crate) async fn set_debugging(&self, params: DebuggingParams) {
        let debugged = params.text_documents.iter().map(|document| Key::of(&document.uri));
        self.state().debugged = debugged.collect();
        self.ask_to_refresh::<InlayHintRefreshRequest>("inlayHint");
    }

    pub(crate) async fn syntax_tree(&self, params: DocumentParams) -> Result<Option<Value>> {
        self.read(&params.text_document.uri, |view| {
            let (lines, ranges): (Vec<_>, Vec<_>) = brewin_ide::syntax_tree(&view.text.parse)
                .into_iter()
                .map(|(line, range)| (line, view.text.range(range)))
                .unzip();
            Some(json!({ "text": lines.join("\n"), "ranges": ranges }))
        })
        .await
    }

    pub(crate) async fn file_info(&self, params: DocumentParams) -> Result<Option<Value>> {
        self.read(&params.text_document.uri, |view| {
            let loaded = &view.loaded;
            let dialect = view.rules().dialect;
            let mut info = json!({
                "language": loaded.parse.language().id(),
                "dialect": dialect.map(|dialect| dialect.id()),
                "isTest": loaded.output_block().is_some(),
                "edition": loaded.edition().map(Edition::id),
            });
            if let Some(lines) = loaded.block_input() {
                info["input"] = json!(lines);
            }
            if loaded.edition().is_some() {
                info["editionFrom"] = json!(loaded.edition_basis().id());
                info["assumption"] = json!(loaded.assumption());
                info["editions"] = supported_editions();
            }
            Some(info)
        })
        .await
    }
}

/// What a picker can offer.
fn supported_editions() -> Value {
    let entry = |&edition: &Edition| {
        let dialects = Vec::from_iter(supported_dialects(edition).into_iter().map(|it| it.id()));
        json!({ "edition": edition.id(), "dialects": dialects })
    };
    Edition::ALL.iter().map(entry).collect()
}

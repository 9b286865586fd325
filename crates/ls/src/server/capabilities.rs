//! What the server announces.

use serde_json::json;
use tower_lsp::lsp_types::ServerCapabilities;

use crate::abilities::Abilities;
use crate::command_names;
use crate::handlers::semantic_tokens;

pub(super) fn announce(client: &Abilities) -> serde_json::Result<ServerCapabilities> {
    let mut capabilities = json!({
        "positionEncoding": client.encoding().0,
        "textDocumentSync": { "openClose": true, "change": 2 },
        "hoverProvider": true,
        "definitionProvider": true,
        "typeDefinitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "callHierarchyProvider": true,
        "foldingRangeProvider": true,
        "selectionRangeProvider": true,
        "documentFormattingProvider": true,
        "documentRangeFormattingProvider": true,
        "inlayHintProvider": true,
        "renameProvider": true,
        "codeActionProvider": true,
        "codeLensProvider": { "resolveProvider": false },
        "completionProvider": { "triggerCharacters": ["."] },
        "signatureHelpProvider": { "triggerCharacters": ["(", ",", " "], "retriggerCharacters": [")"] },
        "semanticTokensProvider": {
            "legend": { "tokenTypes": semantic_tokens::TYPES, "tokenModifiers": semantic_tokens::MODIFIERS },
            "full": true,
            "range": true,
        },
        "executeCommandProvider": { "commands": command_names::ALL },
        "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
    });
    if client.pulls_diagnostics() {
        capabilities["diagnosticProvider"] = json!({ "identifier": "brewin", "interFileDependencies": false, "workspaceDiagnostics": false });
    }
    if client.has("/textDocument/rename/prepareSupport") {
        capabilities["renameProvider"] = json!({ "prepareProvider": true });
    }
    if client.has("/textDocument/codeAction/codeActionLiteralSupport") {
        capabilities["codeActionProvider"] =
            json!({ "codeActionKinds": ["quickfix", "refactor.rewrite", "source"] });
    }
    serde_json::from_value(capabilities)
}

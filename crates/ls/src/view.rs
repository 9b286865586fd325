//! What a handler sees of a document, and how its answers are put for this client.

use std::collections::HashMap;
use std::sync::Arc;

use brewin_base::{TextEdit, TextRange, TextSize};
use brewin_hir::Rules;
use brewin_ide::{Exploration, InlayHint, Live, Markup};
use brewin_runner::Loaded;
use tower_lsp::lsp_types as lsp;

use crate::abilities::Abilities;
use crate::convert::Text;
use crate::settings::Settings;

#[derive(Clone, Debug, Default)]
pub(crate) struct LiveHints {
    pub(crate) hints: Vec<InlayHint>,
    /// The text as it is now cannot run, so no newer ones are coming.
    pub(crate) are_outdated: bool,
}

/// A document as it stood when a request arrived. It holds up no edit.
#[derive(Clone)]
pub(crate) struct View {
    pub(crate) text: Text,
    pub(crate) version: Option<i32>,
    pub(crate) revision: u64,
    pub(crate) loaded: Loaded,
    pub(crate) live: Option<Arc<Live>>,
    pub(crate) explored: Option<Arc<Exploration>>,
    pub(crate) live_hints: Arc<LiveHints>,
    /// The debugger shows the values of its own run, which those of a finished one would contradict.
    pub(crate) is_debugged: bool,
    pub(crate) client: Arc<Abilities>,
    pub(crate) settings: Arc<Settings>,
}

impl View {
    /// A file that is not open.
    pub(crate) fn of_file(
        uri: lsp::Url,
        loaded: Loaded,
        client: Arc<Abilities>,
        settings: Arc<Settings>,
    ) -> View {
        View {
            text: Text::new(uri, loaded.parse.clone(), client.encoding().1),
            loaded,
            version: None,
            revision: 0,
            live: None,
            explored: None,
            live_hints: Arc::default(),
            is_debugged: false,
            client,
            settings,
        }
    }

    /// How many diagnostics the runs have given. Within a revision this only grows.
    pub(crate) fn found_by_runs(&self) -> usize {
        self.live.as_ref().map_or(0, |live| live.diagnostics.len())
            + self.explored.as_ref().map_or(0, |explored| explored.findings.len())
    }

    pub(crate) fn rules(&self) -> &'static Rules {
        self.loaded.rules()
    }

    /// Neovim keeps a file's last line break outside its lines. An edit that adds one after the end
    /// of the text would give it an empty last line, so such an edit is put another way.
    pub(crate) fn edits(&self, edits: &[TextEdit]) -> Vec<lsp::TextEdit> {
        let (text, end) = (self.text.parse.text(), self.text.whole().end());
        let ending = ["\r\n", "\n", "\r"].into_iter().find(|ending| text.ends_with(ending));
        let at_end = edits.iter().filter(|edit| edit.range.end() == end).count();
        let convert = |edit: &TextEdit| {
            let mut range = self.text.range(edit.range);
            if edit.range.end() < end || at_end > 1 || !edit.text.ends_with(['\n', '\r']) {
                return lsp::TextEdit::new(range, edit.text.clone());
            }
            if let Some(ending) = ending.filter(|_| edit.range.is_empty())
                && let Some(rest) = edit.text.strip_suffix(ending)
            {
                let before_ending = TextRange::empty(end - TextSize::of(ending));
                return lsp::TextEdit::new(
                    self.text.range(before_ending),
                    format!("{ending}{rest}"),
                );
            }
            if ending.is_none() && self.client.is_neovim {
                range.end = lsp::Position::new(range.end.line + 1, 0);
            }
            lsp::TextEdit::new(range, edit.text.clone())
        };
        edits.iter().map(convert).collect()
    }

    pub(crate) fn workspace_edit(&self, edits: &[TextEdit]) -> lsp::WorkspaceEdit {
        let (uri, edits) = (self.text.uri.clone(), self.edits(edits));
        if !self.client.has("/workspace/workspaceEdit/documentChanges") {
            return lsp::WorkspaceEdit::new(HashMap::from([(uri, edits)]));
        }
        let text_document =
            lsp::OptionalVersionedTextDocumentIdentifier { uri, version: self.version };
        let edit = lsp::TextDocumentEdit {
            text_document,
            edits: edits.into_iter().map(lsp::OneOf::Left).collect(),
        };
        lsp::WorkspaceEdit {
            document_changes: Some(lsp::DocumentChanges::Edits(vec![edit])),
            ..Default::default()
        }
    }

    /// `formats` points at the client's list of the formats that it takes for this purpose.
    pub(crate) fn markup(&self, markup: &Markup, formats: &str) -> lsp::MarkupContent {
        match self.client.list(formats).first().is_some_and(|preferred| preferred == "markdown") {
            true => {
                lsp::MarkupContent { kind: lsp::MarkupKind::Markdown, value: markup.markdown() }
            }
            false => lsp::MarkupContent { kind: lsp::MarkupKind::PlainText, value: markup.plain() },
        }
    }

    pub(crate) fn documentation(
        &self,
        markup: &Markup,
        formats: &str,
    ) -> Option<lsp::Documentation> {
        (!markup.is_empty()).then(|| match self.markup(markup, formats) {
            lsp::MarkupContent { kind: lsp::MarkupKind::PlainText, value } => {
                lsp::Documentation::String(value)
            }
            markdown => lsp::Documentation::MarkupContent(markdown),
        })
    }
}

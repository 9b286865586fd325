//! Between offsets and the protocol's positions, and the other conversions that handlers share.

use std::collections::HashMap;
use std::sync::Arc;

use brewin_base::{ColumnUnit, LineCol, LineIndex, TextEdit, TextRange, TextSize};
use brewin_ide::Markup;
use brewin_syntax::Parse;
use tower_lsp::lsp_types as lsp;

use crate::documents::View;

/// A document's text, with the means to count in it as the client does.
#[derive(Clone)]
pub(crate) struct Text {
    pub(crate) uri: lsp::Url,
    pub(crate) parse: Parse,
    pub(crate) lines: Arc<LineIndex>,
    pub(crate) unit: ColumnUnit,
}

impl Text {
    pub(crate) fn new(uri: lsp::Url, parse: Parse, unit: ColumnUnit) -> Text {
        Text { uri, lines: Arc::new(LineIndex::new(parse.text())), parse, unit }
    }

    pub(crate) fn offset(&self, position: lsp::Position) -> TextSize {
        self.lines.offset(
            self.parse.text(),
            LineCol { line: position.line, column: position.character },
            self.unit,
        )
    }

    pub(crate) fn text_range(&self, range: lsp::Range) -> TextRange {
        TextRange::empty(self.offset(range.start)).cover_offset(self.offset(range.end))
    }

    pub(crate) fn whole(&self) -> TextRange {
        TextRange::up_to(TextSize::of(self.parse.text()))
    }

    pub(crate) fn position(&self, offset: TextSize) -> lsp::Position {
        let LineCol { line, column } = self.lines.line_col(self.parse.text(), offset, self.unit);
        lsp::Position::new(line, column)
    }

    pub(crate) fn range(&self, range: TextRange) -> lsp::Range {
        lsp::Range::new(self.position(range.start()), self.position(range.end()))
    }

    pub(crate) fn location(&self, range: TextRange) -> lsp::Location {
        lsp::Location::new(self.uri.clone(), self.range(range))
    }
}

impl View {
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

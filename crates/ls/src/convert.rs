//! Between offsets and the protocol's positions.

use std::sync::Arc;

use brewin_base::{ColumnUnit, LineCol, LineIndex, TextRange, TextSize};
use brewin_syntax::Parse;
use tower_lsp::lsp_types as lsp;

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

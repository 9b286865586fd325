//! The program's text, as the page shows it.

use brewin_base::wording::shortened;
use brewin_base::{ColumnUnit, LineIndex, TextRange, lines_with_endings};
use brewin_syntax::{Parse, SyntaxKind};

use crate::model::Span;

pub(crate) struct Source<'p> {
    parse: &'p Parse,
    index: LineIndex,
}

fn style_of(kind: SyntaxKind) -> &'static str {
    match kind {
        SyntaxKind::Comment => "comment",
        SyntaxKind::Str => "string",
        SyntaxKind::Int | SyntaxKind::Float => "number",
        SyntaxKind::TrueKw | SyntaxKind::FalseKw | SyntaxKind::NilKw => "constant",
        _ if kind.is_keyword() => "keyword",
        _ => "",
    }
}

impl<'p> Source<'p> {
    pub(crate) fn new(parse: &'p Parse) -> Source<'p> {
        Source { parse, index: LineIndex::new(parse.text()) }
    }

    pub(crate) fn span(&self, range: TextRange) -> Span {
        let [start, end] = [range.start(), range.end()]
            .map(|offset| self.index.line_col(self.parse.text(), offset, ColumnUnit::Utf16));
        Span {
            line: start.line + 1,
            column: start.column + 1,
            end_line: end.line + 1,
            end_column: end.column + 1,
        }
    }

    /// The code at `range` on one line, cut to `most` characters.
    pub(crate) fn excerpt(&self, range: TextRange, most: usize) -> String {
        let lines = self.parse.text()[range].lines().map(str::trim).take(most);
        shortened(&lines.collect::<Vec<_>>().join(" "), most)
    }

    pub(crate) fn lines(&self) -> Vec<Vec<(&'static str, String)>> {
        let mut lines: Vec<Vec<(&'static str, String)>> = vec![Vec::new()];
        let root = self.parse.root();
        for token in root.descendants_with_tokens().filter_map(|part| part.into_token()) {
            let style = style_of(token.kind());
            let mut start = usize::from(token.text_range().start());
            for piece in lines_with_endings(token.text()) {
                let text = piece.trim_end_matches(['\n', '\r']);
                start += piece.len();
                if let Some(line) = lines.last_mut().filter(|_| !text.is_empty()) {
                    match line.last_mut() {
                        Some(last) if last.0 == style => last.1.push_str(text),
                        _ => line.push((style, text.to_owned())),
                    }
                }
                // A comment may take the first half of a CRLF.
                let is_half = piece.ends_with('\r') && self.parse.text()[start..].starts_with('\n');
                lines.extend((text.len() < piece.len() && !is_half).then(Vec::new));
            }
        }
        lines.pop_if(|line| line.is_empty());
        lines
    }
}

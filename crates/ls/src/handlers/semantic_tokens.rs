use brewin_analysis::Database;
use brewin_base::{TextRange, TextSize, lines_with_endings};
use brewin_ide::{SemanticToken, TokenKind, TypeKind};
use tower_lsp::lsp_types as lsp;

use crate::view::View;

/// In the order of `TokenKind`, and then the kinds of type.
pub(crate) const TYPES: [&str; 14] = [
    "keyword",
    "comment",
    "string",
    "number",
    "operator",
    "function",
    "method",
    "class",
    "parameter",
    "variable",
    "property",
    "struct",
    "interface",
    "type",
];

fn position_in_types(token: &SemanticToken) -> u32 {
    let after_kinds = TokenKind::Property as u32 + 1;
    match token.type_kind {
        None => token.kind as u32,
        Some(TypeKind::Struct) => after_kinds,
        Some(TypeKind::Interface) => after_kinds + 1,
        Some(_) => after_kinds + 2,
    }
}

/// In the order of the bits of `Modifiers`.
pub(crate) const MODIFIERS: [&str; 6] =
    ["declaration", "modification", "defaultLibrary", "reference", "captured", "caller"];

pub(crate) fn tokens(view: &View, db: &Database, range: Option<lsp::Range>) -> lsp::SemanticTokens {
    let (text, source) = (&view.text, view.text.parse.text());
    let range = range.map_or(text.whole(), |range| text.text_range(range));
    let (mut data, mut previous) = (Vec::new(), (0, TextSize::new(0)));
    for token in brewin_ide::semantic_tokens(db, range) {
        let mut start = token.range.start();
        // Most clients take no token that spans lines.
        for piece in lines_with_endings(&source[token.range]) {
            let (line, length) = (
                text.lines.line_of(start),
                text.unit.measure(piece.trim_end_matches(['\n', '\r'])),
            );
            if length > 0 {
                let from = if line == previous.0 {
                    previous.1
                } else {
                    text.lines.line_range(source, line).start()
                };
                data.push(lsp::SemanticToken {
                    delta_line: line - previous.0,
                    delta_start: text.unit.measure(&source[TextRange::new(from, start)]),
                    length,
                    token_type: position_in_types(&token),
                    token_modifiers_bitset: token.modifiers.bits(),
                });
                previous = (line, start);
            }
            start += TextSize::of(piece);
        }
    }
    lsp::SemanticTokens { result_id: None, data }
}

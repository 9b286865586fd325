//! Finding tokens around a cursor.

use brewin_base::{TextRange, TextSize};
use brewin_syntax::{Parse, SyntaxKind, SyntaxToken};

fn has_text(token: &SyntaxToken) -> bool {
    !token.text_range().is_empty()
}

/// The token that ends at `offset` or has it inside.
pub(crate) fn before(parse: &Parse, offset: TextSize) -> Option<SyntaxToken> {
    // Unlike `token_at_offset`, this finds the top-level item by a binary search.
    let last_byte = TextRange::new(offset.checked_sub(1.into())?, offset);
    parse.root().covering_element(last_byte).into_token()
}

/// The token at `offset`. Of two that touch it, a word wins over punctuation, and that over space.
pub(crate) fn at(parse: &Parse, offset: TextSize) -> Option<SyntaxToken> {
    parse.root().token_at_offset(offset).max_by_key(|token| match token.kind() {
        kind if kind.is_trivia() || kind == SyntaxKind::Newline => 0,
        _ if token.text().starts_with(|c: char| c.is_alphanumeric() || "\"@_#".contains(c)) => 2,
        _ => 1,
    })
}

pub(crate) fn all(parse: &Parse) -> impl Iterator<Item = SyntaxToken> + use<> {
    parse.root().descendants_with_tokens().filter_map(|element| element.into_token())
}

/// From `token` backwards, itself included.
pub(crate) fn backwards(token: SyntaxToken) -> impl Iterator<Item = SyntaxToken> {
    std::iter::successors(Some(token), SyntaxToken::prev_token).filter(has_text)
}

/// The last token up to and including `token` that is no trivia.
pub(crate) fn significant(token: SyntaxToken) -> Option<SyntaxToken> {
    backwards(token).find(|token| !token.kind().is_trivia())
}

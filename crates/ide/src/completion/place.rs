//! What the text around the cursor says about what may be written there.

use brewin_base::{TextRange, TextSize};
use brewin_syntax::{SyntaxKind, SyntaxToken, ast};

use crate::tokens;

pub(super) fn is_inside_text(token: &SyntaxToken, offset: TextSize) -> bool {
    let is_closed =
        |closer: &str| token.text().len() > closer.len() && token.text().ends_with(closer);
    match token.kind() {
        SyntaxKind::Comment => offset < token.text_range().end() || !is_closed("*/"),
        SyntaxKind::Str => offset < token.text_range().end() || !is_closed("\""),
        kind => matches!(kind, SyntaxKind::Int | SyntaxKind::Float),
    }
}

/// The object whose member is being named after `previous`, if one is.
pub(super) fn member_holder(previous: &SyntaxToken) -> Option<TextRange> {
    previous.parent_ancestors().filter_map(ast::Field::cast).find_map(|field| {
        let object = field.object()?.text_range();
        let has_dot = ast::tokens(field.syntax()).any(|token| token.kind() == SyntaxKind::Dot);
        let follows = if has_dot {
            previous.parent().as_ref() == Some(field.syntax())
        } else {
            previous.text_range().end() == object.end()
        };
        follows.then_some(object)
    })
}

/// If the text is the string of a `catch` or a `raise`: that keyword, and the inside of the quotes.
pub(super) fn exception_string(
    text: &SyntaxToken,
    offset: TextSize,
) -> Option<(SyntaxToken, TextRange)> {
    let keyword = tokens::significant(text.prev_token()?)
        .filter(|keyword| matches!(keyword.kind(), SyntaxKind::CatchKw | SyntaxKind::RaiseKw))?;
    let (start, rest) =
        (text.text_range().start() + TextSize::new(1), text.text().strip_prefix('"')?);
    let end = rest.strip_suffix('"').map_or(offset, |inside| start + TextSize::of(inside));
    let is_one_line = !rest.contains(['\n', '\r']);
    is_one_line.then(|| (keyword, TextRange::new(start, end)))
}

/// Whether code after `previous` is still in a struct or an interface.
pub(super) fn is_in_type_definition(previous: &SyntaxToken) -> bool {
    let mut open = previous.parent_ancestors().skip((previous.kind() == SyntaxKind::RBrace).into());
    open.any(|node| ast::TypeDef::cast(node).is_some())
}

/// Whether the code up to `previous` ends with the brace of a `try` or of a `catch`.
pub(super) fn ends_guarded_block(previous: &SyntaxToken) -> bool {
    let owner = previous.parent_ancestors().nth(1).map(|node| node.kind());
    previous.kind() == SyntaxKind::RBrace
        && matches!(owner, Some(SyntaxKind::Try | SyntaxKind::Catch))
}

/// Whether the code up to `previous` ends with the brace of an `if`'s first block.
pub(super) fn ends_first_branch(previous: &SyntaxToken) -> bool {
    let mut code = tokens::backwards(previous.clone());
    let last = code.find(|token| !token.kind().is_trivia() && token.kind() != SyntaxKind::Newline);
    let block =
        last.filter(|last| last.kind() == SyntaxKind::RBrace).and_then(|last| last.parent());
    block.is_some_and(|block| {
        block.parent().and_then(ast::If::cast).and_then(|owner| owner.then_branch()) == Some(block)
    })
}

/// Whether a binding, or the new name in one, comes after `previous`: `[seq [` or `[seq [[`.
pub(super) fn precedes_binding(previous: &SyntaxToken) -> bool {
    previous.kind() == SyntaxKind::LBracket
        && previous.parent().is_some_and(|parent| match parent.kind() {
            SyntaxKind::Block => parent.first_token().as_ref() != Some(previous),
            kind => kind == SyntaxKind::VarDecl,
        })
}

/// The class whose parent is being named after `previous`, if one is.
pub(super) fn class_before_parent(previous: &SyntaxToken) -> Option<ast::Class> {
    let class = previous.parent_ancestors().find_map(ast::Class::cast)?;
    (class.name().as_ref() == Some(previous)).then_some(class)
}

/// The code between `offset` and the end of its line, or a comment on that line.
pub(super) fn rest_of_line(text: &str, offset: TextSize) -> &str {
    let rest = text[offset.into()..].trim_start_matches([' ', '\t']);
    let is_comment = rest.starts_with("/*") || rest.starts_with("//");
    if is_comment { "" } else { rest.split(['\n', '\r']).next().unwrap_or(rest) }
}

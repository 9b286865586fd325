//! What the text around the cursor says about what may be written there.

use brewin_base::{TextRange, TextSize};
use brewin_syntax::{SyntaxKind, SyntaxNode, SyntaxToken, ast};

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

/// In a language of forms and no assignment: the names that are bound where code goes on after
/// `previous`, nearest first. `None` outside a function.
pub(super) fn bound_after(previous: &SyntaxToken) -> Option<Vec<SyntaxToken>> {
    let is_closer = matches!(previous.kind(), SyntaxKind::RBracket | SyntaxKind::RBrace)
        && previous.parent()?.last_token().as_ref() == Some(previous);
    let open: Vec<SyntaxNode> = previous.parent_ancestors().skip(is_closer.into()).collect();
    let mut names = Vec::new();
    for node in &open {
        let first = names.len();
        let bindings = node.children().filter(|child| {
            child.text_range().end() <= previous.text_range().end() && !open.contains(child)
        });
        names.extend(bindings.filter_map(|child| ast::VarDecl::cast(child)?.name()));
        names[first..].reverse();
        let params = ast::Function::cast(node.clone()).into_iter().flat_map(|own| own.params());
        names.extend(params.filter_map(|param| param.name()));
    }
    open.iter().any(|node| node.kind() == SyntaxKind::Func).then_some(names)
}

//! Statements in the four languages with infix operators.

use brewin_syntax::SyntaxKind::*;
use brewin_syntax::SyntaxNode;

use super::{Layout, expressions, has_own_comment, parts};
use crate::document::{Gap, Group};

pub(super) fn node(layout: &mut Layout<'_>, node: &SyntaxNode) {
    match node.kind() {
        Block => block(layout, node, Gap::Line),
        If | While if parts(node).any(|part| part.kind() == LParen) => braced_control(layout, node),
        If | While => keyword_control(layout, node),
        Binary => expressions::chain(layout, node, Group::Indented),
        ArgList | ParamList => expressions::list(layout, node),
        Unary => expressions::unary(layout, node),
        _ => layout.joined(node, |before, after| match (before, after) {
            (LParen | Dot, _) | (_, RParen | Dot | Semicolon | ArgList | ParamList) => Gap::Nothing,
            _ => Gap::Space,
        }),
    }
}

/// Statements in braces. `edge` stands inside each brace.
pub(super) fn block(layout: &mut Layout<'_>, block: &SyntaxNode, edge: Gap) {
    layout.out.token();
    let is_empty = block.first_child().is_none() && !has_own_comment(block);
    indented_statements(layout, block, if is_empty { Gap::Nothing } else { edge });
    layout.out.token();
}

fn indented_statements(layout: &mut Layout<'_>, block: &SyntaxNode, edge: Gap) {
    layout.out.open(Group::Indented);
    for (index, statement) in block.children().enumerate() {
        layout.out.gap(if index == 0 { edge } else { Gap::Statement });
        layout.node(&statement);
    }
    layout.out.closing_gap(edge);
    layout.out.close();
}

/// `if (…) body else body` and `while (…) body`.
fn braced_control(layout: &mut Layout<'_>, node: &SyntaxNode) {
    let mut children = node.children();
    let (Some(condition), Some(first)) = (children.next(), children.next()) else { return };
    layout.out.token();
    layout.out.gap(Gap::Space);
    layout.out.token();
    layout.out.open(Group::Indented);
    layout.out.gap(Gap::NothingOrLine);
    expressions::aligned(layout, &condition);
    layout.out.closing_gap(Gap::NothingOrLine);
    layout.out.close();
    layout.out.token();
    body(layout, &first);
    let Some(second) = children.next() else { return };
    layout.out.gap(if first.kind() == Block { Gap::Space } else { Gap::Line });
    layout.out.token();
    if second.kind() == If {
        layout.out.gap(Gap::Space);
        layout.node(&second);
    } else {
        body(layout, &second);
    }
}

fn body(layout: &mut Layout<'_>, body: &SyntaxNode) {
    if body.kind() == Block {
        layout.out.gap(Gap::Space);
        return layout.node(body);
    }
    layout.out.open(Group::Indented);
    layout.out.gap(if matches!(body.kind(), If | While) { Gap::Line } else { Gap::SpaceOrLine });
    layout.node(body);
    layout.out.close();
}

/// `if … then … else … fi` and `while … do … od`.
fn keyword_control(layout: &mut Layout<'_>, node: &SyntaxNode) {
    for part in parts(node) {
        match part.as_node() {
            None => layout.out.token(),
            Some(block) if block.kind() == Block => indented_statements(layout, block, Gap::Line),
            Some(condition) => {
                layout.out.gap(Gap::Space);
                layout.out.open(Group::Indented);
                expressions::aligned(layout, condition);
                layout.out.closing_gap(Gap::SpaceOrLine);
                layout.out.close();
            }
        }
    }
}

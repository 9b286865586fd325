//! Statements in the four languages with infix operators.

use brewin_syntax::SyntaxKind::*;
use brewin_syntax::SyntaxNode;
use brewin_syntax::ast::{self, Node};

use super::{Layout, expressions, has_own_comment, parts};
use crate::document::{Gap, Group};

pub(super) fn node(layout: &mut Layout<'_>, node: &SyntaxNode) {
    let has_parentheses = || parts(node).any(|part| part.kind() == LParen);
    match Node::new(node.clone()) {
        Node::Block(own) => block(layout, &own, Gap::Line),
        Node::If(choice) if has_parentheses() => braced_if(layout, &choice),
        Node::While(looping) if has_parentheses() => {
            if let (Some(condition), Some(repeated)) = (looping.condition(), looping.body()) {
                head(layout, &condition);
                body(layout, &repeated);
            }
        }
        Node::If(_) | Node::While(_) => keyword_control(layout, node),
        Node::Binary(_) => expressions::chain(layout, node, Group::Indented),
        Node::ArgList(list) => expressions::list(layout, node, &Vec::from_iter(list.arguments())),
        Node::ParamList(list) => expressions::list(layout, node, &Vec::from_iter(list.params())),
        Node::Unary(unary) => expressions::unary(layout, &unary),
        _ => layout.joined(node, |before, after| match (before, after) {
            (LParen | Dot, _) | (_, RParen | Dot | Semicolon | ArgList | ParamList) => Gap::Nothing,
            _ => Gap::Space,
        }),
    }
}

/// Statements in braces. `edge` stands inside each brace.
pub(super) fn block(layout: &mut Layout<'_>, block: &ast::Block, edge: Gap) {
    layout.out.token();
    let is_empty = block.statements().next().is_none() && !has_own_comment(block.syntax());
    indented_statements(layout, block, if is_empty { Gap::Nothing } else { edge });
    layout.out.token();
}

fn indented_statements(layout: &mut Layout<'_>, block: &ast::Block, edge: Gap) {
    layout.out.open(Group::Indented);
    for (index, statement) in block.statements().enumerate() {
        layout.out.gap(if index == 0 { edge } else { Gap::Statement });
        layout.node(&statement);
    }
    layout.out.closing_gap(edge);
    layout.out.close();
}

/// `if (…)` or `while (…)`.
fn head(layout: &mut Layout<'_>, condition: &SyntaxNode) {
    layout.out.token();
    layout.out.gap(Gap::Space);
    layout.out.token();
    layout.out.open(Group::Indented);
    layout.out.gap(Gap::NothingOrLine);
    expressions::aligned(layout, condition);
    layout.out.closing_gap(Gap::NothingOrLine);
    layout.out.close();
    layout.out.token();
}

fn braced_if(layout: &mut Layout<'_>, choice: &ast::If) {
    let (Some(condition), Some(first)) = (choice.condition(), choice.then_branch()) else { return };
    head(layout, &condition);
    body(layout, &first);
    let Some(second) = choice.else_branch() else { return };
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
            Some(part) if let Some(block) = ast::Block::cast(part.clone()) => {
                indented_statements(layout, &block, Gap::Line);
            }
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

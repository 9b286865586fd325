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
                head(layout, &[condition]);
                body(layout, &repeated);
            }
        }
        Node::If(_) | Node::While(_) => keyword_control(layout, node),
        Node::For(looping) => for_loop(layout, &looping),
        Node::TypeDef(definition) => type_definition(layout, &definition),
        Node::NewObject(_) => layout.joined(node, |_, _| Gap::Space),
        Node::Param(param) if param.ref_keyword().is_some_and(|mark| mark.text() == "&") => {
            layout.joined(node, |_, _| Gap::Nothing);
        }
        Node::Binary(_) => expressions::chain(layout, node, Group::Indented),
        Node::ArgList(list) => expressions::list(layout, node, &Vec::from_iter(list.arguments())),
        Node::ParamList(list) => expressions::list(layout, node, &Vec::from_iter(list.params())),
        Node::Unary(unary) => expressions::unary(layout, &unary),
        _ => layout.joined(node, |before, after| match (before, after) {
            (LParen | Dot, _) | (_, RParen | Dot | Semicolon | ArgList | ParamList | TypeRef) => {
                Gap::Nothing
            }
            _ => Gap::Space,
        }),
    }
}

/// Statements in braces. `edge` stands inside each brace.
pub(super) fn block(layout: &mut Layout<'_>, block: &ast::Block, edge: Gap) {
    layout.out.token();
    let is_empty = block.statements().next().is_none() && !has_own_comment(block.syntax());
    indented(layout, block.statements(), if is_empty { Gap::Nothing } else { edge });
    layout.out.token();
}

fn indented(layout: &mut Layout<'_>, statements: impl Iterator<Item = SyntaxNode>, edge: Gap) {
    layout.out.open(Group::Indented);
    for (index, statement) in statements.enumerate() {
        layout.out.gap(if index == 0 { edge } else { Gap::Statement });
        layout.node(&statement);
    }
    layout.out.closing_gap(edge);
    layout.out.close();
}

/// A struct or an interface, with a line for each member.
fn type_definition(layout: &mut Layout<'_>, definition: &ast::TypeDef) {
    for _keyword_then_name in 0..2 {
        layout.out.token();
        layout.out.gap(Gap::Space);
    }
    layout.out.token();
    indented(layout, definition.members(), Gap::Line);
    layout.out.token();
}

fn for_loop(layout: &mut Layout<'_>, looping: &ast::For) {
    let clauses = [looping.start(), looping.condition(), looping.update()];
    head(layout, &Vec::from_iter(clauses.into_iter().flatten()));
    if let Some(repeated) = looping.body() {
        body(layout, &repeated);
    }
}

/// `if (…)`, `while (…)` or `for (…; …; …)`.
fn head(layout: &mut Layout<'_>, clauses: &[SyntaxNode]) {
    layout.out.token();
    layout.out.gap(Gap::Space);
    layout.out.token();
    layout.out.open(Group::Indented);
    layout.out.gap(Gap::NothingOrLine);
    for (index, clause) in clauses.iter().enumerate() {
        if index > 0 {
            layout.out.gap(Gap::Nothing);
            layout.out.token();
            layout.out.gap(Gap::SpaceOrLine);
        }
        expressions::aligned(layout, clause);
    }
    layout.out.closing_gap(Gap::NothingOrLine);
    layout.out.close();
    layout.out.token();
}

fn braced_if(layout: &mut Layout<'_>, choice: &ast::If) {
    let (Some(condition), Some(first)) = (choice.condition(), choice.then_branch()) else { return };
    head(layout, &[condition]);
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
                indented(layout, block.statements(), Gap::Line);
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

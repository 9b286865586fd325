//! Operators and lists in the four languages with infix operators.

use brewin_syntax::SyntaxKind::{self, *};
use brewin_syntax::{SyntaxNode, ast};

use super::{Layout, has_own_comment, statements};
use crate::document::{Gap, Group};

/// Operators of one family wrap together.
fn family(node: &SyntaxNode) -> Option<SyntaxKind> {
    Some(match ast::Binary::cast(node.clone())?.operator()?.kind() {
        Plus | Minus => Plus,
        Star | Slash | Percent => Star,
        other => other,
    })
}

/// `a + b - c` on one line, or with each operator starting a line.
pub(super) fn chain(layout: &mut Layout<'_>, node: &SyntaxNode, group: Group) {
    let wanted = family(node);
    let (mut first, mut rest) = (node.clone(), Vec::new());
    while family(&first) == wanted
        && let (Some(left), Some(right)) = (first.first_child(), first.last_child())
    {
        rest.push(right);
        first = left;
    }
    let gap = layout.style.before_operator;
    layout.out.open(group);
    layout.node(&first);
    for operand in rest.iter().rev() {
        layout.out.gap(gap);
        layout.out.token();
        layout.out.gap(Gap::Space);
        layout.node(operand);
    }
    layout.out.close();
}

/// An expression that its surroundings indent already.
pub(super) fn aligned(layout: &mut Layout<'_>, node: &SyntaxNode) {
    if node.kind() == Binary { chain(layout, node, Group::Aligned) } else { layout.node(node) }
}

pub(super) fn unary(layout: &mut Layout<'_>, node: &SyntaxNode) {
    // `--x` would read as a decrement.
    let negates = |node: &SyntaxNode| node.first_token().is_some_and(|token| token.kind() == Minus);
    let is_doubled = negates(node) && node.first_child().is_some_and(|inner| negates(&inner));
    layout.joined(node, |_, _| if is_doubled { Gap::Space } else { Gap::Nothing });
}

/// Arguments or parameters on one line, or one on each line. A function that is the last
/// argument may open on the line of the call.
pub(super) fn list(layout: &mut Layout<'_>, node: &SyntaxNode) {
    let edge = if node.first_child().is_none() { Gap::Nothing } else { Gap::NothingOrLine };
    let first_lambda = node.children().find(|item| item.kind() == Lambda);
    let hugs =
        !has_own_comment(node) && first_lambda.is_some() && first_lambda == node.last_child();
    layout.out.token();
    layout.out.open(if hugs { Group::Hugging } else { Group::Indented });
    for (index, item) in node.children().enumerate() {
        if index > 0 {
            layout.out.gap(Gap::Nothing);
            layout.out.token();
        }
        layout.out.gap(if index == 0 { edge } else { Gap::SpaceOrLine });
        if item.kind() == Lambda {
            lambda_argument(layout, &item, hugs)
        } else {
            layout.node(&item)
        }
    }
    layout.out.closing_gap(edge);
    layout.out.close();
    layout.out.token();
}

/// Unlike any other function, it stays on one line if its body is one short statement.
fn lambda_argument(layout: &mut Layout<'_>, lambda: &SyntaxNode, ends_head: bool) {
    let (Some(parameters), Some(body)) = (lambda.first_child(), lambda.last_child()) else {
        return;
    };
    layout.out.token();
    layout.out.gap(Gap::Nothing);
    layout.node(&parameters);
    layout.out.gap(Gap::Space);
    if ends_head {
        layout.out.end_head();
    }
    let is_short = body.first_child() == body.last_child() && !has_own_comment(&body);
    statements::block(layout, &body, if is_short { Gap::SpaceOrLine } else { Gap::Line });
}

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
        && let Some(binary) = ast::Binary::cast(first.clone())
        && let (Some(left), Some(right)) = (binary.left(), binary.right())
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

pub(super) fn unary(layout: &mut Layout<'_>, unary: &ast::Unary) {
    // `--x` would read as a decrement.
    let negates = |unary: &ast::Unary| unary.operator().is_some_and(|token| token.kind() == Minus);
    let inner = unary.operand().and_then(ast::Unary::cast);
    let is_doubled = negates(unary) && inner.is_some_and(|inner| negates(&inner));
    layout.joined(unary.syntax(), |_, _| if is_doubled { Gap::Space } else { Gap::Nothing });
}

/// Arguments or parameters on one line, or one on each line. A function that is the last
/// argument may open on the line of the call.
pub(super) fn list(layout: &mut Layout<'_>, node: &SyntaxNode, items: &[SyntaxNode]) {
    let edge = if items.is_empty() { Gap::Nothing } else { Gap::NothingOrLine };
    let first_lambda = items.iter().find(|item| item.kind() == Lambda);
    let hugs = !has_own_comment(node) && first_lambda.is_some() && first_lambda == items.last();
    layout.out.token();
    layout.out.open(if hugs { Group::Hugging } else { Group::Indented });
    for (index, item) in items.iter().enumerate() {
        if index > 0 {
            layout.out.gap(Gap::Nothing);
            layout.out.token();
        }
        layout.out.gap(if index == 0 { edge } else { Gap::SpaceOrLine });
        match ast::Function::cast(item.clone()) {
            Some(lambda) => lambda_argument(layout, &lambda, hugs),
            None => layout.node(item),
        }
    }
    layout.out.closing_gap(edge);
    layout.out.close();
    layout.out.token();
}

/// Unlike any other function, it stays on one line if its body is one short statement.
fn lambda_argument(layout: &mut Layout<'_>, lambda: &ast::Function, ends_head: bool) {
    let body = lambda.body().find_map(ast::Block::cast);
    let (Some(parameters), Some(body)) = (lambda.param_list(), body) else {
        return;
    };
    layout.out.token();
    layout.out.gap(Gap::Nothing);
    layout.node(&parameters);
    layout.out.gap(Gap::Space);
    if ends_head {
        layout.out.end_head();
    }
    let is_short = body.statements().take(2).count() < 2 && !has_own_comment(body.syntax());
    statements::block(layout, &body, if is_short { Gap::SpaceOrLine } else { Gap::Line });
}

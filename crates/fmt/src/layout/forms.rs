//! OOSpy's forms, in the manner of Lisp: closing parentheses end the last line.

use brewin_syntax::ast::{self, Node};
use brewin_syntax::{SyntaxElement, SyntaxKind, SyntaxNode};

use super::{Layout, parts};
use crate::document::{Gap, Group};

pub(super) fn node(layout: &mut Layout<'_>, node: &SyntaxNode) {
    // The last part on the line of the parenthesis, and what stands before the later ones.
    let (head, gap): (Option<SyntaxElement>, _) = match Node::new(node.clone()) {
        Node::Function(function) => (function.param_list().map(Into::into), Gap::Statement),
        Node::Class(class) => (class.parent().map(Into::into), Gap::Statement),
        Node::Block(_) => {
            let keyword = ast::tokens(node).find(|token| token.kind().is_keyword());
            (keyword.map(Into::into), Gap::Statement)
        }
        Node::If(choice) => {
            let own = [choice.condition(), choice.then_branch(), choice.else_branch()];
            let nests = own.iter().flatten().any(|part| part.kind() == SyntaxKind::If);
            (choice.condition().map(Into::into), if nests { Gap::Line } else { Gap::SpaceOrLine })
        }
        Node::Assign(assign) => (assign.target().map(Into::into), Gap::SpaceOrLine),
        Node::Field(_) => (None, Gap::Space),
        Node::Call(call) => (call.callee().map(Into::into), Gap::SpaceOrLine),
        Node::ParamList(list) => (list.params().next().map(Into::into), Gap::SpaceOrLine),
        _ => return layout.joined(node, |_, _| Gap::SpaceOrLine),
    };
    layout.out.open(Group::Indented);
    let (mut previous, mut is_past_head) = (None::<SyntaxElement>, false);
    for part in parts(node) {
        if let Some(previous) = &previous {
            let follows_head = head.as_ref() == Some(previous);
            is_past_head |= follows_head;
            layout.out.gap(match gap {
                _ if previous.kind() == SyntaxKind::LParen => Gap::Nothing,
                _ if part.kind() == SyntaxKind::RParen => Gap::Nothing,
                _ if !is_past_head => Gap::Space,
                Gap::Statement if follows_head => Gap::Line,
                gap => gap,
            });
        }
        layout.part(&part);
        previous = Some(part);
    }
    layout.out.close();
}

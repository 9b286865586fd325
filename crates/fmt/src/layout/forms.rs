//! OOSpy's forms, in the manner of Lisp: closing parentheses end the last line.

use brewin_syntax::SyntaxKind::*;
use brewin_syntax::SyntaxNode;

use super::{Layout, parts};
use crate::document::{Gap, Group};

pub(super) fn node(layout: &mut Layout<'_>, node: &SyntaxNode) {
    // How many parts share the line of the parenthesis, and what stands before the others.
    let (head, gap) = match node.kind() {
        Func | Class => (3, Gap::Statement),
        Block => (1, Gap::Statement),
        If if node.children().any(|child| child.kind() == If) => (2, Gap::Line),
        If | Assign => (2, Gap::SpaceOrLine),
        Field => (3, Gap::Space),
        Call | ParamList => (1, Gap::SpaceOrLine),
        _ => return layout.joined(node, |_, _| Gap::SpaceOrLine),
    };
    layout.out.open(Group::Indented);
    for (index, part) in parts(node).enumerate() {
        if index > 0 {
            layout.out.gap(match gap {
                _ if index == 1 || part.kind() == RParen => Gap::Nothing,
                _ if index <= head => Gap::Space,
                Gap::Statement if index == head + 1 => Gap::Line,
                gap => gap,
            });
        }
        layout.part(&part);
    }
    layout.out.close();
}

//! Forms in square brackets. Closing brackets end the last line, and what stands in a list of
//! bindings, parameters or values lines up under its first member.

use brewin_syntax::SyntaxKind::*;
use brewin_syntax::{SyntaxElement, SyntaxNode};

use super::{Layout, parts};
use crate::document::{Gap, Group};

pub(super) fn node(layout: &mut Layout<'_>, node: &SyntaxNode) {
    let all: Vec<SyntaxElement> = parts(node).collect();
    match node.kind() {
        Func if all.iter().any(|part| part.kind() == If) => form(layout, &all, 3, Gap::Line),
        Func => form(layout, &all, 3, Gap::SpaceOrLine),
        Lambda => form(layout, &all, 2, Gap::SpaceOrLine),
        If if all.iter().any(|part| part.kind() == If) => form(layout, &all, 2, Gap::Line),
        If => form(layout, &all, 2, Gap::SpaceOrLine),
        Call | Binary | Unary | VarDecl => form(layout, &all, 1, Gap::SpaceOrLine),
        Block => sequence(layout, &all),
        List | ParamList => members(layout, &all, Gap::SpaceOrLine),
        _ => layout.joined(node, |_, _| Gap::SpaceOrLine),
    }
}

/// The first `head` parts stay on the line of the bracket, and `gap` stands before the others.
fn form(layout: &mut Layout<'_>, parts: &[SyntaxElement], head: usize, gap: Gap) {
    layout.out.open(Group::Indented);
    for (index, part) in parts.iter().enumerate() {
        match index {
            0 => {}
            _ if index == 1 || index + 1 == parts.len() => layout.out.gap(Gap::Nothing),
            _ if index <= head => layout.out.gap(Gap::Space),
            _ => layout.out.gap(gap),
        }
        layout.part(part);
    }
    layout.out.close();
}

fn members(layout: &mut Layout<'_>, parts: &[SyntaxElement], gap: Gap) {
    let [_opener, members @ .., _closer] = parts else { return };
    layout.out.token();
    layout.out.open(Group::Hanging);
    let fills_lines = members.iter().all(|member| matches!(member.kind(), Literal | NameRef));
    for (index, member) in members.iter().enumerate() {
        // In a group of its own, a member starts a line only if it does not fit the last.
        if fills_lines {
            layout.out.open(Group::Aligned);
        }
        layout.out.gap(if index == 0 { Gap::Nothing } else { gap });
        layout.part(member);
        if fills_lines {
            layout.out.close();
        }
    }
    layout.out.gap(Gap::Nothing);
    layout.out.token();
    layout.out.close();
}

fn sequence(layout: &mut Layout<'_>, parts: &[SyntaxElement]) {
    let [_opener, _keyword, inside @ .., _closer] = parts else { return };
    let end = inside.iter().position(|part| part.kind() == RBracket).map_or(0, |at| at + 1);
    let (bindings, body) = inside.split_at(end);
    layout.out.open(Group::Indented);
    layout.out.token();
    layout.out.gap(Gap::Nothing);
    layout.out.token();
    layout.out.gap(Gap::Space);
    // A binding that computes something gets a line, on which a debugger can stop.
    let mut values = bindings.iter().filter_map(|binding| binding.as_node()?.last_child());
    let are_plain = values.all(|value| matches!(value.kind(), Literal | NameRef));
    members(layout, bindings, if are_plain { Gap::SpaceOrLine } else { Gap::Line });
    for (index, expression) in body.iter().enumerate() {
        layout.out.gap(if index == 0 { Gap::Line } else { Gap::Statement });
        layout.part(expression);
    }
    layout.out.gap(Gap::Nothing);
    layout.out.token();
    layout.out.close();
}

//! Gives each child of a node the role that the node's description has for it.
//!
//! Roles are taken in order. A child passes over those that may stay empty and do not admit its
//! kind, so adding an optional part moves no other. A child that nothing admits has no role.

use crate::{SyntaxKind, SyntaxNode};

/// A set of kinds of node.
#[derive(Clone, Copy)]
pub(super) struct Sort(u64);

impl Sort {
    pub(super) const fn of(kinds: &[SyntaxKind]) -> Sort {
        Sort(0).or(kinds)
    }

    pub(super) const fn or(self, kinds: &[SyntaxKind]) -> Sort {
        match kinds {
            [] => self,
            [first, rest @ ..] => Sort(self.0 | Sort::bit(*first)).or(rest),
        }
    }

    const fn bit(node: SyntaxKind) -> u64 {
        1 << (node as u16 - SyntaxKind::Root as u16)
    }

    fn admits(self, kind: SyntaxKind) -> bool {
        self.0 & Sort::bit(kind) != 0
    }
}

const _: () = assert!(SyntaxKind::NODE_COUNT <= u64::BITS as usize, "`Sort` needs more bits");

#[derive(Clone, Copy)]
enum Count {
    One,
    Optional,
    Many,
}

pub(super) struct Role {
    name: &'static str,
    count: Count,
    sort: Sort,
    /// The one kind of parent that has this role, where several share a description.
    only_in: Option<SyntaxKind>,
}

impl Role {
    pub(super) const fn one(name: &'static str, sort: Sort) -> Role {
        Role { name, count: Count::One, sort, only_in: None }
    }

    pub(super) const fn optional(name: &'static str, sort: Sort) -> Role {
        Role { count: Count::Optional, ..Role::one(name, sort) }
    }

    pub(super) const fn many(name: &'static str, sort: Sort) -> Role {
        Role { count: Count::Many, ..Role::one(name, sort) }
    }

    pub(super) const fn name(name: &'static str) -> Role {
        Role::one(name, Sort::of(&[SyntaxKind::Name]))
    }

    pub(super) const fn only_in(self, parent: SyntaxKind) -> Role {
        Role { only_in: Some(parent), ..self }
    }

    fn applies_to(&self, parent: &SyntaxNode) -> bool {
        self.only_in.is_none_or(|kind| kind == parent.kind())
    }
}

/// Runs when the accessors are compiled.
pub(super) const fn index_of(roles: &[Role], name: &str) -> usize {
    let mut index = 0;
    while !roles[index].name.eq_ignore_ascii_case(name) {
        index += 1;
    }
    index
}

/// The role of the next child of `parent`. `next` is the first role that is still open.
fn take(roles: &[Role], next: &mut usize, parent: &SyntaxNode, child: SyntaxKind) -> Option<usize> {
    let mut index = *next;
    loop {
        let role = roles.get(index)?;
        if role.applies_to(parent) {
            match (role.count, role.sort.admits(child)) {
                (Count::Many, true) => *next = index,
                (Count::One, false) if child != SyntaxKind::Error => return None,
                (Count::One, _) | (Count::Optional, true) => *next = index + 1,
                (Count::Optional | Count::Many, false) => {
                    index += 1;
                    continue;
                }
            }
            return Some(index);
        }
        index += 1;
    }
}

pub(super) fn children(
    parent: &SyntaxNode,
    roles: &'static [Role],
    wanted: usize,
) -> impl Iterator<Item = SyntaxNode> + use<> {
    let (parent, mut next) = (parent.clone(), 0);
    let all = parent.children();
    all.filter(move |child| take(roles, &mut next, &parent, child.kind()) == Some(wanted))
}

/// The child with a role, unless it only holds the place of a missing one.
pub(super) fn child(parent: &SyntaxNode, roles: &[Role], wanted: usize) -> Option<SyntaxNode> {
    let (mut child, mut next) = (parent.first_child()?, 0);
    loop {
        let kind = child.kind();
        if take(roles, &mut next, parent, kind) == Some(wanted) {
            let is_present = roles[wanted].sort.admits(kind) && !child.text_range().is_empty();
            return is_present.then_some(child);
        }
        if next > wanted {
            return None;
        }
        child = child.next_sibling()?;
    }
}

/// How a node differs from its description. No parser makes such a node, from any text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Misfit {
    Undescribed,
    ChildWithoutRole(SyntaxKind),
    UnfilledRole(&'static str),
}

/// Each child of `node` with the name of its role, apart from text that the parser skipped.
///
/// # Errors
///
/// If the node does not fit its description.
pub fn roles(node: &SyntaxNode) -> Result<Vec<(&'static str, SyntaxNode)>, Misfit> {
    let roles = super::described_roles(node.kind()).ok_or(Misfit::Undescribed)?;
    let (mut found, mut next) = (Vec::new(), 0);
    for child in node.children() {
        match take(roles, &mut next, node, child.kind()) {
            Some(index) => found.push((roles[index].name, child)),
            None if child.kind() == SyntaxKind::Error => {}
            None => return Err(Misfit::ChildWithoutRole(child.kind())),
        }
    }
    let is_required = |role: &&Role| matches!(role.count, Count::One) && role.applies_to(node);
    match roles[next..].iter().find(is_required) {
        Some(role) => Err(Misfit::UnfilledRole(role.name)),
        None => Ok(found),
    }
}

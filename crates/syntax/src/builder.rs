//! Builds the green tree bottom-up and measures how deep it nests.

use rowan::{GreenNode, GreenToken, GreenTokenData, NodeOrToken};
use rustc_hash::FxHashMap;

use crate::SyntaxKind::{self, *};

pub(crate) type GreenElement = NodeOrToken<GreenNode, GreenToken>;

/// Where a node starts. A marker can be closed again, to wrap what it closed before.
#[derive(Clone, Copy)]
pub(crate) struct Marker(usize);

#[derive(Default)]
pub(crate) struct Builder<'t> {
    elements: Vec<GreenElement>,
    depths: Vec<u32>,
    tokens: FxHashMap<(SyntaxKind, &'t str), GreenToken>,
    /// The nodes that hold just one of those, by its address.
    leaves: FxHashMap<(SyntaxKind, *const GreenTokenData), GreenNode>,
}

impl<'t> Builder<'t> {
    pub(crate) fn marker(&self) -> Marker {
        Marker(self.elements.len())
    }

    pub(crate) fn token(&mut self, kind: SyntaxKind, text: &'t str) {
        let shared =
            self.tokens.entry((kind, text)).or_insert_with(|| GreenToken::new(kind.into(), text));
        self.elements.push(shared.clone().into());
        self.depths.push(0);
    }

    /// Returns how deep the new node nests. Nodes that only group their parent's parts add no
    /// level, so the real tree is at most about three times as deep.
    pub(crate) fn close(&mut self, Marker(start): Marker, kind: SyntaxKind) -> u32 {
        let owns_blocks = matches!(kind, If | While | For | Try | Catch | Func | Lambda);
        let children = self.elements[start..].iter().zip(self.depths.drain(start..));
        let below = children
            .map(|(child, depth)| depth - u32::from(owns_blocks && child.kind() == Block.into()))
            .max();
        let adds_level =
            !matches!(kind, ExprStmt | ArgList | Catch | TypeRef | Name | NameRef | Literal);
        let depth = below.unwrap_or(0) + u32::from(adds_level);
        let node = match &self.elements[start..] {
            // Two empty nodes at one offset could not be told apart if they were shared.
            [NodeOrToken::Token(token)] if !token.text().is_empty() => {
                let new = || GreenNode::new(kind.into(), [token.clone().into()]);
                let leaf = self.leaves.entry((kind, &**token)).or_insert_with(new).clone();
                self.elements.truncate(start);
                leaf
            }
            _ => GreenNode::new(kind.into(), self.elements.drain(start..)),
        };
        self.elements.push(node.into());
        self.depths.push(depth);
        depth
    }

    pub(crate) fn discard_from(&mut self, Marker(start): Marker) {
        self.elements.truncate(start);
        self.depths.truncate(start);
    }

    pub(crate) fn finish(self) -> Vec<GreenElement> {
        self.elements
    }
}

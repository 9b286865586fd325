//! Which cells each name is bound to.
//!
//! This is shallow binding, as in the machine. A binding ends with its block, so no branch
//! changes the scopes for the code after it, and going back to another path need not touch them.

use brewin_hir::NameId;

use super::values::Binding;

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) binding: Binding,
    /// How many frames there were when it was made. Zero for a global, or for no binding.
    pub(super) depth: u32,
    /// The call brought it, as a capture or as `this`, and the function's text may not name it.
    pub(super) is_brought: bool,
}

const UNBOUND: Entry = Entry { binding: Binding::UNBOUND, depth: 0, is_brought: false };

/// A state of the scopes to go back to.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Height {
    bindings: usize,
    blocks: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Scopes {
    current: Vec<Entry>,
    hidden: Vec<(NameId, Entry)>,
    /// For each open block, the length of `hidden` at its start.
    blocks: Vec<usize>,
}

impl Scopes {
    pub(super) fn new(names: usize) -> Scopes {
        Scopes { current: vec![UNBOUND; names], hidden: Vec::new(), blocks: Vec::new() }
    }

    /// The names that come or go must be unbound.
    pub(super) fn resize(&mut self, names: usize) {
        self.current.resize(names, UNBOUND);
    }

    pub(super) fn entry(&self, name: NameId) -> Entry {
        self.current[name.index()]
    }

    pub(super) fn bind(&mut self, name: NameId, entry: Entry) {
        self.hidden.push((name, std::mem::replace(&mut self.current[name.index()], entry)));
    }

    pub(super) fn height(&self) -> Height {
        Height { bindings: self.hidden.len(), blocks: self.blocks.len() }
    }

    pub(super) fn names_bound_since(&self, height: Height) -> impl Iterator<Item = NameId> {
        self.hidden[height.bindings..].iter().map(|&(name, _)| name)
    }

    pub(super) fn unwind_to(&mut self, height: Height) {
        self.blocks.truncate(height.blocks);
        for (name, entry) in self.hidden.drain(height.bindings..).rev() {
            self.current[name.index()] = entry;
        }
    }

    pub(super) fn enter_block(&mut self) {
        self.blocks.push(self.hidden.len());
    }

    pub(super) fn exit_block(&mut self) {
        if let Some(bindings) = self.blocks.pop() {
            self.unwind_to(Height { bindings, blocks: self.blocks.len() });
        }
    }
}

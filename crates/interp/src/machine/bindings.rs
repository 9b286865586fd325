//! Shallow binding: each name has one current value, and a binding saves the one that it hides.

use brewin_hir::NameId;

use crate::value::{Slot, Value};

#[derive(Clone, Debug, Default)]
pub(super) struct Bindings {
    /// By name. An entry may be a cell.
    pub(super) current: Vec<Value>,
    /// For each binding, oldest first: its name and the value that it hides.
    pub(super) hidden: Vec<Slot>,
}

impl Bindings {
    pub(super) fn make_room(&mut self, names: usize) {
        self.current.resize(names, Value::Unbound);
    }

    #[inline(always)]
    pub(super) fn count(&self) -> usize {
        self.hidden.len()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.hidden[..])
    }

    #[inline(always)]
    pub(super) fn bind(&mut self, name: NameId, value: Value) {
        let hidden = std::mem::replace(&mut self.current[name.index()], value);
        self.hidden.push(Slot::new(name, hidden));
    }

    #[inline(always)]
    pub(super) fn unbind_to(&mut self, count: usize) {
        while self.hidden.len() > count
            && let Some(slot) = self.hidden.pop()
        {
            self.current[slot.name.index()] = slot.value;
        }
    }

    pub(super) fn values(&self) -> impl Iterator<Item = Value> {
        self.current.iter().copied().chain(self.hidden.iter().map(|slot| slot.value))
    }
}

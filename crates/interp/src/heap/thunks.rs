//! Delayed values.

use brewin_hir::FnId;

use super::Heap;
use super::pool::Pool;
use crate::value::{Slot, Value};

#[derive(Clone, Debug)]
pub(crate) struct Thunk {
    pub(crate) function: FnId,
    /// Emptied once it has a value, so that the chain behind it can be collected.
    pub(crate) snapshot: Vec<Slot>,
    /// Unbound until it has been forced.
    pub(crate) value: Value,
}

impl Default for Thunk {
    fn default() -> Self {
        Thunk { function: FnId(0), snapshot: Vec::new(), value: Value::Unbound }
    }
}

impl Heap {
    /// A thunk with room for `captures`, which the caller adds.
    pub(crate) fn new_thunk(&mut self, function: FnId, captures: usize) -> usize {
        let index = self.thunks.take();
        let thunk = &mut self.thunks[index];
        (thunk.function, thunk.value) = (function, Value::Unbound);
        thunk.snapshot.reserve_exact(captures);
        self.bytes += Pool::<Thunk>::ENTRY_BYTES + captures * size_of::<Slot>();
        index
    }

    /// The value of a thunk that has one. Anything else stays as it is.
    #[inline(always)]
    pub(crate) fn settled(&self, value: Value) -> Value {
        match value {
            Value::Thunk(index) if !self.thunks[index].value.is_unbound() => {
                self.thunks[index].value
            }
            _ => value,
        }
    }

    /// What a variable or a field holds, as far as is known without forcing it.
    pub(crate) fn known(&self, slot: Value) -> Value {
        self.settled(self.read(slot))
    }
}

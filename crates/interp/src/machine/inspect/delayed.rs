//! Looking at thunks without forcing them.

use brewin_base::TextRange;

use super::{Origin, ValueRef, Variable};
use crate::Machine;
use crate::code::Place;
use crate::value::Value;

/// A value that is computed when it is first needed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Delayed {
    /// That of its expression.
    pub range: TextRange,
    /// The expression, spaced evenly and without comments.
    pub text: String,
    pub forced: Option<ValueRef>,
}

impl Machine {
    /// Tells of a thunk. [`Machine::parts`] gives the variables that it saw when it was made.
    pub fn delayed(&self, value: ValueRef) -> Option<Delayed> {
        let Value::Thunk(thunk) = value.0 else { return None };
        let thunk = &self.heap.thunks[thunk];
        let item = self.code.links.function(thunk.function).item;
        let expr = self.code.definition(thunk.function).1.expr;
        Some(Delayed {
            range: self.code.range(Place { item, expr }),
            text: self.printer().delayed_text(thunk.function),
            forced: (!thunk.value.is_unbound()).then_some(ValueRef(thunk.value)),
        })
    }

    /// Whether the call at `level` is the forcing of a thunk.
    pub fn is_forcing(&self, level: usize) -> bool {
        let frame = self.frames.iter().rev().nth(level);
        frame.is_some_and(|frame| self.code.is_thunk(frame.function))
    }

    pub(super) fn snapshot_of(&self, thunk: usize) -> impl Iterator<Item = Variable> {
        let bound = self.heap.thunks[thunk].snapshot.iter().filter(|slot| !slot.value.is_unbound());
        bound.map(|slot| {
            let origin = Origin::Captured { is_shared: false };
            self.variable(self.code.links.text(slot.name), slot.value, origin)
        })
    }
}

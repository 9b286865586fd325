//! The clauses for delayed values.

use brewin_base::wording::{counted, listed};
use brewin_interp::ValueRef;
use brewin_interp::watch::{Call, Event};

use super::{Clause, Scene, Weight};

/// Of a longer chain that ends in one step, only the last are named.
const MOST_THUNKS: usize = 2;

impl Scene<'_> {
    /// Its expression, and its box if it has had one: `` `a + 1` (#2) ``.
    pub(super) fn thunk(&self, thunk: ValueRef) -> Option<String> {
        let expression = self.quote(self.watch.machine().delayed(thunk)?.range);
        Some(match self.names.id_of(thunk) {
            Some(id) => format!("{expression} ({id})"),
            None => expression,
        })
    }

    pub(super) fn forcing(&self, call: &Call) -> Option<String> {
        let needed = self.quote(self.after.caller_place()?);
        Some(format!("{needed} is needed, so the thunk {} is forced", self.thunk(call.callee?)?))
    }

    pub(super) fn forced(&self) -> Option<Clause> {
        let told = self.watch.events().iter().filter_map(|event| match *event {
            Event::Forced { thunk, value } => {
                Some(format!("{} gave {}", self.thunk(thunk)?, self.mention(value)))
            }
            _ => None,
        });
        let mut told: Vec<String> = told.collect();
        let earlier = told.len().saturating_sub(MOST_THUNKS);
        if earlier > 1 {
            told.splice(..earlier, [format!("{} got their values", counted(earlier, "thunk"))]);
        }
        (!told.is_empty()).then(|| (Weight::Change, listed(told, "and")))
    }
}

//! Accounting for code that the solver does not follow.
//!
//! A call or loop that is past the budget is *skipped*. Every variable and field that it may
//! assign, going by names alone, is then outdated if it was last written before the skip, and
//! reads as any value that the [`Census`] allows. Nothing else is touched, so precision is lost
//! only for those names. The functions that the call may reach are *blurred*: each is read once
//! more at the end, for all such calls together.
//!
//! Two lesser cases outdate cells in the same way, only to avoid reports that would mislead.

mod binders;
mod census;

use std::ops::Range;

pub(super) use binders::binders;
use brewin_hir::{FnId, NameId, Types};
pub(super) use census::Callees;
use census::{Census, Effect};
use rustc_hash::FxHashSet;

use super::memory::Traits;
use super::program::{Place, Program, StepKey};
use super::values::Time;
use crate::facts::Step;

/// Why the solver went past some code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gap {
    /// A run may execute it.
    Skipped,
    /// It fails, or does not parse. Once it is mended, it may replace any placeholder.
    Failed,
    /// It is on a path that no run takes, or belongs to a caller that is not written yet.
    Guessed,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Blur {
    census: Option<Census>,
    /// The latest gap of each kind, and of any.
    gaps: [Time; 3],
    latest: Time,
    assigned: FxHashSet<Place>,
    /// The ways of sharing a cell through which skipped code may assign.
    sharing: Traits,
    callees: FxHashSet<Callees>,
    functions: FxHashSet<FnId>,
    unread: Vec<FnId>,
    /// The fields that failed code may have been meant to assign.
    changeable_fields: Option<FxHashSet<NameId>>,
}

impl Blur {
    pub(super) fn note_gap(&mut self, gap: Gap, now: Time) {
        (self.gaps[gap as usize], self.latest) = (now, now);
    }

    #[inline]
    pub(super) fn has_gap_since(&self, time: Time) -> bool {
        time < self.latest
    }

    pub(super) fn has_since(&self, gap: Gap, time: Time) -> bool {
        time < self.gaps[gap as usize]
    }

    /// Whether it has looked at code that the solver has not got to.
    pub(super) fn has_read_ahead(&self) -> bool {
        self.census.is_some() || self.changeable_fields.is_some()
    }

    /// Rises whenever skipped code turns out to reach further.
    pub(super) fn size(&self) -> usize {
        self.assigned.len() + self.sharing.bits() as usize
    }

    fn census(&mut self, program: &Program<'_>) -> &Census {
        self.census.get_or_insert_with(|| Census::take(program))
    }

    /// What the variables or fields of a name may hold, anywhere in any run.
    pub(super) fn types(&mut self, program: &Program<'_>, place: Place) -> Types {
        self.census(program).types(place)
    }

    pub(super) fn result(&mut self, program: &Program<'_>, callees: Callees) -> Types {
        self.census(program).result(program, callees)
    }

    pub(super) fn may_assign(&self, place: Place, traits: Traits) -> bool {
        self.assigned.contains(&place) || self.sharing.intersects(traits)
    }

    pub(super) fn add_assignment(&mut self, place: Place) {
        self.assigned.insert(place);
    }

    pub(super) fn is_blurred(&self, function: FnId) -> bool {
        !self.functions.is_empty() && self.functions.contains(&function)
    }

    pub(super) fn take_unread(&mut self) -> Option<FnId> {
        self.unread.pop()
    }

    pub(super) fn add_call(&mut self, program: &Program<'_>, callees: Callees) {
        self.add(program, vec![callees]);
    }

    /// A loop's own variables outlive its turns, so all that it assigns counts.
    pub(super) fn add_loop(&mut self, program: &Program<'_>, steps: Range<StepKey>) {
        let mut pending = Vec::new();
        self.add_effects(program, steps, None, &mut pending);
        self.add(program, pending);
    }

    fn add(&mut self, program: &Program<'_>, mut pending: Vec<Callees>) {
        while let Some(callees) = pending.pop() {
            if !self.callees.insert(callees) {
                continue;
            }
            let (functions, may_be_builtin) = self.census(program).functions(program, callees);
            self.assigned.extend(may_be_builtin.then_some(Place::Arrays));
            for function in functions {
                if self.functions.insert(function) {
                    self.unread.push(function);
                    let (item, steps) = (program.item_of(function), program.step_range(function));
                    let steps = item.step_key(steps.start)..item.step_key(steps.end);
                    self.add_effects(program, steps, Some(function), &mut pending);
                }
            }
        }
    }

    fn add_effects(
        &mut self,
        program: &Program<'_>,
        steps: Range<StepKey>,
        called: Option<FnId>,
        pending: &mut Vec<Callees>,
    ) {
        let census = self.census.get_or_insert_with(|| Census::take(program));
        for effect in census.effects(steps) {
            match effect {
                Effect::Calls(callees) => pending.push(callees),
                Effect::Assigns(Place::Variable(name)) => {
                    if name == NameId::THIS {
                        self.sharing |= Traits::RECEIVER;
                    }
                    if census.is_ref_parameter(name) {
                        self.sharing |= Traits::REFERENCED;
                    }
                    let is_outer =
                        called.is_none_or(|function| program.may_be_outer(function, name));
                    self.assigned.extend(is_outer.then_some(Place::Variable(name)));
                }
                Effect::Assigns(place) => _ = self.assigned.insert(place),
            }
        }
    }

    /// The fields that some function besides the start assigns, and those given to
    /// [`Blur::add_failed_assignment`].
    fn changeable_fields(&mut self, program: &Program<'_>) -> &mut FxHashSet<NameId> {
        self.changeable_fields.get_or_insert_with(|| {
            let others = program.links.functions().filter(|&id| Some(id) != program.start());
            let assigned = |function| {
                program.steps(function).iter().filter_map(move |step| match *step {
                    Step::SetField { name, .. } => Some(program.item_of(function).name(name)),
                    _ => None,
                })
            };
            others.flat_map(assigned).collect()
        })
    }

    pub(super) fn add_failed_assignment(&mut self, program: &Program<'_>, field: NameId) {
        self.changeable_fields(program).insert(field);
    }

    /// Whether the code in a gap of the two lesser kinds might assign such a cell.
    pub(super) fn might_assign(
        &mut self,
        program: &Program<'_>,
        gap: Gap,
        place: Place,
        traits: Traits,
    ) -> bool {
        match place {
            _ if traits.contains(Traits::REFERENCED) => true,
            // A thunk captures variables, but assigns none.
            Place::Variable(_) if program.rules.is_lazy => false,
            Place::Variable(name) => program.links.is_changed_from_afar(name),
            Place::Field(name) if gap == Gap::Failed => {
                self.changeable_fields(program).contains(&name)
            }
            Place::Field(name) => program.links.is_assigned_field(name),
            Place::Arrays => true,
        }
    }
}

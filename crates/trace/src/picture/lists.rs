//! Lists that never change, and share their tails.
//!
//! A *run* of pairs is drawn as one box. A list that starts within it points at that element, and
//! one that puts elements before its first makes the box grow upwards.

use brewin_interp::ValueRef;
use brewin_interp::watch::{Identity, Shape};

use super::{Entry, Owner, Painter};
use crate::model::{Form, Id, Role};

/// A longer list goes on in another box.
const LONGEST_RUN: usize = 24;

/// The lengths of the lists that start at a run's first pair and at its last.
pub(super) struct Run {
    longest: usize,
    shortest: usize,
}

impl Painter<'_> {
    /// The slot of the list's first element.
    pub(super) fn list_start(&mut self, list: ValueRef) -> Option<Id> {
        let Shape::Pair { length, .. } = self.watch.shape(list) else { return None };
        let known = self.names.id_of(list).cloned();
        if !known.as_ref().is_some_and(|id| self.picture.has(id)) && !self.has_room() {
            return None;
        }
        let id = known.unwrap_or_else(|| self.start_run(list, length));
        if !self.picture.has(&id) {
            self.add_box(&id, Form::List, self.watch.machine().type_name(list).to_owned());
        }
        self.unfilled.push_back((id.clone(), list));
        Some(format!("{id}.{length}"))
    }

    /// Gives a box to the pairs at the start of `list` that have none.
    fn start_run(&mut self, list: ValueRef, longest: usize) -> Id {
        let (mut pairs, mut next) = (Vec::new(), list);
        while let Shape::Pair { rest, .. } = self.watch.shape(next)
            && self.names.id_of(next).is_none()
            && pairs.len() < LONGEST_RUN
        {
            pairs.extend(Identity::of(next));
            next = rest;
        }
        let left = longest - pairs.len();
        let joined = self.names.id_of(next).cloned().and_then(|id| {
            let run = self.names.runs.get(&id)?;
            (run.longest == left && longest - run.shortest < LONGEST_RUN)
                .then_some((id, run.shortest))
        });
        let (id, shortest) = joined.unwrap_or_else(|| {
            let id = self.names.fresh_id();
            self.picture.debuts.push(id.clone());
            (id, left + 1)
        });
        self.names.runs.insert(id.clone(), Run { longest, shortest });
        pairs.into_iter().for_each(|pair| self.names.assign(pair, id.clone(), self.watch));
        id
    }

    /// Adds the elements of `list` that its box lacks so far.
    pub(super) fn fill_list(&mut self, id: &Id, mut list: ValueRef) {
        let mut slots = Vec::new();
        let entry =
            |slot, value| Entry { id: slot, owner: Owner::Box(id.clone()), value, cell: None };
        while let Shape::Pair { first, rest, length } = self.watch.shape(list) {
            let is_own = self.names.id_of(list) == Some(id);
            let slot = if is_own { format!("{id}.{length}") } else { format!("{id}.rest") };
            if self.picture.has(&slot) {
                break;
            }
            if !is_own {
                slots.push(self.add_slot(entry(slot, list), "rest".to_owned(), Role::Rest));
                break;
            }
            slots.push(self.add_slot(entry(slot, first), String::new(), Role::Element));
            list = rest;
        }
        if let Some(figure) = self.figure_mut(id) {
            figure.slots.splice(..0, slots);
        }
    }
}

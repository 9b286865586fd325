//! The parts of the picture that a step draws attention to.

use brewin_interp::watch::{Address, Event, Identity, Point};

use super::Scene;
use crate::model::{Id, Lookup};
use crate::picture::{Owner, frame_id, parent_slot_id};

impl Scene<'_> {
    /// What was written, forced or made, under each of its names.
    pub(crate) fn changed(&self) -> Vec<Id> {
        if matches!(self.point, Point::End(brewin_interp::Outcome::Finished))
            || self.skipped.is_some()
        {
            return Vec::new();
        }
        let written = self.watch.events().iter().filter_map(|event| match event {
            Event::Wrote { address, .. } => self.after.id_at(address),
            Event::Resized { array, has_grown: true, .. } => {
                self.after.figure(self.names.id_of(*array)?)?.slots.last()
            }
            _ => None,
        });
        let forced = self.before.entries.iter().filter(|entry| {
            let is_it = |event: &Event| matches!(event, Event::Forced { thunk, .. } if *thunk == entry.value);
            self.watch.events().iter().any(is_it)
        });
        let homes: Vec<&Id> =
            written.chain(forced.map(|entry| &entry.id)).map(|id| self.after.home_of(id)).collect();
        let innermost = Owner::Call(self.after.calls.len().saturating_sub(1));
        let slots = self.after.entries.iter().filter(|entry| {
            let is_added = !self.before.has(&entry.id)
                && match &entry.owner {
                    Owner::Box(id) => self.before.has(id) && !self.before.has_folds,
                    owner => *owner == innermost && !self.is_captured(&entry.id),
                };
            is_added || (!homes.is_empty() && homes.contains(&self.after.home_of(&entry.id)))
        });
        let copies = |id: &Id| self.after.figure(id).is_some_and(|figure| figure.copy_of.is_some());
        let boxes = self.after.debuts.iter().filter(|id| self.is_new(id) || copies(id));
        slots.map(|entry| &entry.id).chain(boxes).cloned().collect()
    }

    fn is_captured(&self, id: &Id) -> bool {
        self.after.slot(id).is_some_and(|slot| slot.role.is_captured())
    }

    pub(crate) fn lookups(&self) -> Vec<Lookup> {
        let mut lookups = Vec::new();
        for lookup in self.watch.events().iter().filter_map(|event| self.lookup(event)) {
            if !lookups.contains(&lookup) {
                lookups.push(lookup);
            }
        }
        lookups
    }

    fn lookup(&self, event: &Event) -> Option<Lookup> {
        match event {
            Event::Reached { address, reader, .. } => {
                let from = Some(frame_id(*reader)).filter(|id| self.after.has(id))?;
                Some(Lookup::Caller { from, to: self.after.id_at(address)?.clone() })
            }
            Event::Inherited { name, chain } => {
                let (&holder, passed) = chain.split_last()?;
                let to = self.after.id_at(&Address::Field(Identity::of(holder)?, name.clone()))?;
                let links =
                    passed.iter().filter_map(|&it| Some(parent_slot_id(self.names.id_of(it)?)));
                let through = links.filter(|id| self.after.has(id)).collect();
                Some(Lookup::Inherited { through, to: to.clone() })
            }
            _ => None,
        }
    }
}

//! Draws each shared cell once, at its *home*. Its other names point there.

use brewin_interp::watch::Identity;
use rustc_hash::FxHashMap;

use super::{Entry, Owner, Painter};
use crate::model::{Form, Id, Part, Role, Slot};

/// Who has the best right to a cell, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    Variable,
    Field,
    Closure,
    Borrower,
}

impl Painter<'_> {
    fn claim(&self, entry: &Entry) -> Claim {
        match (&entry.owner, self.picture.slot(&entry.id).map(|slot| slot.role)) {
            (Owner::Call(_), Some(Role::Variable | Role::Parameter)) => Claim::Variable,
            (Owner::Call(_), _) => Claim::Borrower,
            (_, Some(role)) if role.is_captured() => Claim::Closure,
            _ => Claim::Field,
        }
    }

    pub(super) fn join_cells(&mut self) {
        let mut cells: Vec<(Identity, Vec<(Claim, Id)>)> = Vec::new();
        let mut positions = FxHashMap::default();
        for entry in &self.picture.entries {
            let Some(cell) = entry.cell else { continue };
            let position = *positions.entry(cell).or_insert_with(|| {
                cells.push((cell, Vec::new()));
                cells.len() - 1
            });
            cells[position].1.push((self.claim(entry), entry.id.clone()));
        }
        for (cell, mut holders) in cells {
            holders.sort_by_key(|holder| holder.0);
            let home = match &holders[..] {
                [(Claim::Closure, first), (Claim::Closure, _), ..] => self.free_cell(cell, first),
                [(_, first), _, ..] => Some(first.clone()),
                _ => None,
            };
            if let Some(home) = &home {
                self.unhide(home, &holders);
            }
            for (_, id) in holders.iter().filter(|holder| Some(&holder.1) != home.as_ref()) {
                if let Some(slot) = self.slot_mut(id).filter(|_| home.is_some()) {
                    (slot.shares, slot.to) = (home.clone(), None);
                }
            }
        }
    }

    /// A variable is not hidden by another name for itself: reading that name still finds it.
    fn unhide(&mut self, home: &Id, holders: &[(Claim, Id)]) {
        let name = self.picture.slot(home).map(|slot| &slot.name);
        let borrowers = holders.iter().filter(|holder| holder.0 == Claim::Borrower);
        let mut borrowers = borrowers.filter_map(|holder| self.picture.slot(&holder.1));
        if borrowers.any(|slot| !slot.hidden && Some(&slot.name) == name)
            && let Some(slot) = self.slot_mut(home)
        {
            slot.hidden = false;
        }
    }

    /// A box for a cell that belongs to several closures alike. `like` is one of its slots.
    fn free_cell(&mut self, cell: Identity, like: &Id) -> Option<Id> {
        let slot = Slot { role: Role::Variable, ..self.picture.slot(like)?.clone() };
        let value = self.picture.entry(like)?.value;
        let id = self.id_for(cell);
        let home = format!("{id}.cell");
        self.add_box(&id, Form::Cell, "shared".to_owned());
        self.figure_mut(&id)?.slots.push(home.clone());
        self.picture.parts.insert(home.clone(), Part::Slot(slot));
        self.picture.entries.push(Entry {
            id: home.clone(),
            owner: Owner::Box(id),
            value,
            cell: None,
        });
        Some(home)
    }
}

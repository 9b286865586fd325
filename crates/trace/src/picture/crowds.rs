//! Keeps a recursion that copies a structure at each call within sight.
//!
//! Once the picture is crowded, a copy that only a hidden variable of a waiting call leads to is
//! left out. The first call keeps its boxes, and so does the caller of the running one.

use brewin_interp::watch::Binding;

use super::{Entry, Painter};
use crate::model::{Id, Part, Slot};

/// With more boxes, a picture is crowded.
const CROWD: usize = 20;

impl Painter<'_> {
    /// Whether this variable of the call at `depth` can do without its box.
    pub(super) fn can_wait(&self, depth: usize, binding: &Binding) -> bool {
        self.names.is_crowded
            && binding.is_hidden
            && (2..self.watch.machine().depth().saturating_sub(1)).contains(&depth)
            && self.names.original_of(binding.held.value).is_some()
    }

    pub(super) fn add_waiting_slot(&mut self, entry: Entry, binding: &Binding) -> Id {
        let (id, held) = (entry.id.clone(), &binding.held);
        let text = match self.names.id_of(held.value) {
            Some(known) => format!("{known}…"),
            None => format!("{}…", self.watch.machine().type_name(held.value)),
        };
        let (name, role) = (held.name.clone(), held.role.into());
        let slot = Slot { name, role, text, style: "folded", to: None, shares: None, hidden: true };
        self.picture.parts.insert(id.clone(), Part::Slot(slot));
        self.picture.entries.push(entry);
        self.waiting.push((id.clone(), held.value));
        id
    }

    /// Gives an arrow to each waiting slot whose box was drawn for another.
    pub(super) fn finish_waiting_slots(&mut self) {
        let mut has_folded = false;
        for (id, value) in std::mem::take(&mut self.waiting) {
            match (self.drawn(value).cloned(), self.slot_mut(&id)) {
                (Some(to), Some(slot)) => {
                    (slot.text, slot.style, slot.to) = (to.clone(), "pointer", Some(to));
                }
                _ => has_folded = true,
            }
        }
        self.picture.has_folds |= has_folded;
        self.names.is_crowded = has_folded || self.box_count > CROWD;
    }
}

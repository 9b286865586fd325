//! What a run holds at one point, as frames, boxes and slots.

mod boxes;
mod cells;
mod crowds;
mod frames;
mod lists;
mod names;

use std::collections::{BTreeMap, VecDeque};

use brewin_base::TextRange;
use brewin_hir::Rules;
use brewin_interp::ValueRef;
use brewin_interp::watch::{Address, Call, Identity, Watch};
pub(crate) use names::Names;
use rustc_hash::FxHashMap;

use crate::model::{Figure, Id, Part, Role, Slot};
use crate::source::Source;

/// Whose slot it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Owner {
    /// By its place in [`Picture::calls`].
    Call(usize),
    Box(Id),
}

/// What is known of a slot besides what is drawn.
pub(crate) struct Entry {
    pub(crate) id: Id,
    pub(crate) owner: Owner,
    /// Unless it has an identity, it means nothing once the run goes on.
    pub(crate) value: ValueRef,
    cell: Option<Identity>,
}

#[derive(Default)]
pub(crate) struct Picture {
    parts: FxHashMap<Id, Part>,
    /// The frames' slots, outermost first, and then the boxes'.
    pub(crate) entries: Vec<Entry>,
    addresses: FxHashMap<Address, Id>,
    /// Those that are drawn, outermost first.
    pub(crate) calls: Vec<Call>,
    /// The boxes that no picture has had before.
    pub(crate) debuts: Vec<Id>,
    /// Something is left out, so a box that the next picture is the first to have may be old.
    pub(crate) has_folds: bool,
}

/// A picture in the making.
struct Painter<'p> {
    watch: &'p mut Watch,
    names: &'p mut Names,
    source: &'p Source<'p>,
    rules: &'static Rules,
    picture: Picture,
    /// The boxes that are drawn but not yet filled, nearest to a variable first.
    unfilled: VecDeque<(Id, ValueRef)>,
    /// The slots that get an arrow only if their box is drawn anyway.
    waiting: Vec<(Id, ValueRef)>,
    box_count: usize,
}

pub(crate) fn frame_id(serial: u64) -> Id {
    format!("f{serial}")
}

pub(crate) fn parent_slot_id(holder: &str) -> Id {
    format!("{holder}^")
}

impl Picture {
    /// `result` is what the innermost call is about to return.
    pub(crate) fn take(
        watch: &mut Watch,
        names: &mut Names,
        source: &Source,
        rules: &'static Rules,
        result: Option<ValueRef>,
    ) -> Picture {
        names.note_events(watch);
        let (picture, unfilled, waiting) = Default::default();
        let mut painter =
            Painter { watch, names, source, rules, picture, unfilled, waiting, box_count: 0 };
        painter.frames(result);
        while let Some((id, value)) = painter.unfilled.pop_front() {
            painter.fill(&id, value);
        }
        painter.finish_waiting_slots();
        painter.join_cells();
        painter.picture
    }

    /// The parts that are new or differ, and those that are gone.
    pub(crate) fn changes_from(&self, before: &Picture) -> (BTreeMap<Id, Part>, Vec<Id>) {
        let set = self.parts.iter().filter(|&(id, part)| before.parts.get(id) != Some(part));
        let mut unset: Vec<Id> =
            before.parts.keys().filter(|id| !self.parts.contains_key(*id)).cloned().collect();
        unset.sort();
        (set.map(|(id, part)| (id.clone(), part.clone())).collect(), unset)
    }

    pub(crate) fn has(&self, id: &str) -> bool {
        self.parts.contains_key(id)
    }

    pub(crate) fn slot(&self, id: &str) -> Option<&Slot> {
        if let Part::Slot(slot) = self.parts.get(id)? { Some(slot) } else { None }
    }

    /// The slot that shows the cell of the slot `id`.
    pub(crate) fn home_of<'p>(&'p self, id: &'p Id) -> &'p Id {
        self.slot(id).and_then(|slot| slot.shares.as_ref()).unwrap_or(id)
    }

    pub(crate) fn figure(&self, id: &str) -> Option<&Figure> {
        if let Part::Box(figure) = self.parts.get(id)? { Some(figure) } else { None }
    }

    pub(crate) fn entry(&self, id: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.id == id)
    }

    /// Whether a call that is drawn has this variable, even if that is folded.
    pub(crate) fn binds(&self, address: &Address) -> bool {
        let mut scopes = self.calls.iter().flat_map(|call| &call.scopes);
        self.addresses.contains_key(address)
            || scopes.any(|scope| scope.bindings.iter().any(|it| it.address == *address))
    }

    pub(crate) fn id_at(&self, address: &Address) -> Option<&Id> {
        self.addresses.get(address)
    }

    /// The call that the innermost one returns to.
    pub(crate) fn caller_place(&self) -> Option<TextRange> {
        Some(self.calls.iter().nth_back(1)?.at)
    }
}

impl Painter<'_> {
    fn add_slot(&mut self, entry: Entry, name: String, role: Role) -> Id {
        let is_constant = role.is_captured() && !self.rules.has_assignment;
        let role = if is_constant { Role::Captured } else { role };
        let slot = self.slot_for(&entry, name, role);
        let id = entry.id.clone();
        self.picture.parts.insert(id.clone(), Part::Slot(slot));
        self.picture.entries.push(entry);
        id
    }

    /// A slot that stands for those that are left out.
    fn add_fold(&mut self, id: Id, count: usize) -> Id {
        let slot = Slot {
            name: String::new(),
            role: Role::Folded,
            text: format!("{count} more"),
            style: "folded",
            to: None,
            shares: None,
            hidden: false,
        };
        self.picture.has_folds = true;
        self.picture.parts.insert(id.clone(), Part::Slot(slot));
        id
    }

    fn slot_mut(&mut self, id: &str) -> Option<&mut Slot> {
        if let Part::Slot(slot) = self.picture.parts.get_mut(id)? { Some(slot) } else { None }
    }

    fn figure_mut(&mut self, id: &str) -> Option<&mut Figure> {
        if let Part::Box(figure) = self.picture.parts.get_mut(id)? { Some(figure) } else { None }
    }
}

impl From<brewin_interp::watch::Role> for Role {
    fn from(role: brewin_interp::watch::Role) -> Role {
        use brewin_interp::watch::Role as Why;
        match role {
            Why::Variable => Role::Variable,
            Why::Parameter => Role::Parameter,
            Why::Reference => Role::Reference,
            Why::Receiver => Role::Receiver,
            Why::Captured { is_shared: true } => Role::Shared,
            Why::Captured { is_shared: false } => Role::Copied,
            Why::Remembered => Role::Captured,
            Why::Field => Role::Field,
            Why::Parent => Role::Parent,
        }
    }
}

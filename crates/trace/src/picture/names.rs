//! What stays the same from one picture to the next: each box's number, and where it came from.

use brewin_interp::ValueRef;
use brewin_interp::watch::{Address, Event, Identity, Watch};
use rustc_hash::FxHashMap;

use super::lists::Run;
use crate::model::Id;

#[derive(Default)]
pub(crate) struct Names {
    ids: FxHashMap<Identity, Id>,
    count: usize,
    /// For a copy, the box of its original.
    originals: FxHashMap<Identity, Id>,
    /// The element of each array that was written last.
    pub(super) focus: FxHashMap<Identity, usize>,
    /// The order in which the globals got their first values.
    pub(super) globals: FxHashMap<String, usize>,
    pub(super) runs: FxHashMap<Id, Run>,
}

impl Names {
    pub(crate) fn id_of(&self, value: ValueRef) -> Option<&Id> {
        self.known(Identity::of(value)?)
    }

    pub(crate) fn known(&self, identity: Identity) -> Option<&Id> {
        self.ids.get(&identity)
    }

    pub(crate) fn original_of(&self, value: ValueRef) -> Option<&Id> {
        self.originals.get(&Identity::of(value)?)
    }

    pub(super) fn fresh_id(&mut self) -> Id {
        self.count += 1;
        format!("#{}", self.count)
    }

    pub(super) fn assign(&mut self, identity: Identity, id: Id, watch: &mut Watch) {
        watch.keep(identity);
        self.ids.insert(identity, id);
    }

    pub(super) fn note_events(&mut self, watch: &mut Watch) {
        let mut noted = Vec::new();
        for event in watch.events() {
            match event {
                Event::Copied(pairs) => {
                    for &(from, to) in pairs {
                        // A copy of a copy that was never drawn stands for the first original.
                        let original = self.id_of(from).or_else(|| self.original_of(from)).cloned();
                        if let (Some(original), Some(copy)) = (original, Identity::of(to)) {
                            self.originals.insert(copy, original);
                            noted.push(copy);
                        }
                    }
                }
                &Event::Wrote { address: Address::Element(array, index), .. } => {
                    noted.extend(self.focus.insert(array, index).is_none().then_some(array));
                }
                _ => {}
            }
        }
        noted.into_iter().for_each(|identity| watch.keep(identity));
    }
}

//! What stays the same from one picture to the next: each box's number, and where it came from.

use brewin_interp::ValueRef;
use brewin_interp::watch::{Address, Event, Identity, Role, Shape, Watch};
use rustc_hash::{FxHashMap, FxHashSet};

use super::lists::Run;
use crate::model::Id;

#[derive(Default)]
pub(crate) struct Names {
    ids: FxHashMap<Identity, Id>,
    count: usize,
    /// For a copy, the box of its original.
    originals: FxHashMap<Identity, Id>,
    /// The closures that a call or a `return` copied, together with the variables that they shared.
    detached: FxHashSet<Identity>,
    /// The element of each array that was written last.
    pub(super) focus: FxHashMap<Identity, usize>,
    /// The order in which the globals got their first values.
    pub(super) globals: FxHashMap<String, usize>,
    pub(super) runs: FxHashMap<Id, Run>,
    /// The last picture had many boxes, or left some out in order not to.
    pub(super) is_crowded: bool,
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

    /// What a capture is to its closure.
    pub(super) fn role_in(&self, closure: Option<ValueRef>, role: Role) -> Role {
        let is_detached =
            closure.and_then(Identity::of).is_some_and(|it| self.detached.contains(&it));
        match role {
            Role::Captured { .. } if is_detached => Role::Captured { is_shared: false },
            _ => role,
        }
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
        let mut just_made = None;
        for event in watch.events() {
            let made = just_made.take();
            match event {
                &Event::Made(value) => just_made = Some(value),
                Event::Copied(pairs) => {
                    // A lambda that is passed or returned at once is made as its own copy.
                    let made = made.filter(|&made| shares_a_copy(watch, made, pairs));
                    let copies = pairs.iter().map(|pair| pair.1).chain(made);
                    let closures =
                        copies.filter(|&it| matches!(watch.shape(it), Shape::Function { .. }));
                    for closure in closures.filter_map(Identity::of) {
                        self.detached.insert(closure);
                        noted.push(closure);
                    }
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

fn shares_a_copy(watch: &Watch, closure: ValueRef, pairs: &[(ValueRef, ValueRef)]) -> bool {
    let Shape::Function { captures, .. } = watch.shape(closure) else { return false };
    captures.iter().any(|held| pairs.iter().any(|pair| pair.1 == held.value))
}

//! Which box is a copy of which.

use rustc_hash::FxHashSet;

use super::{Identity, Watch};
use crate::machine::inspect::ValueRef;
use crate::value::Value;

/// Of a larger copy, the parts that are furthest from its root go unnoted.
const MOST_PARTS: usize = 256;

impl Watch {
    /// What each variable holds, and what a closure that was just made has for it.
    pub(super) fn captured_copies(&self, closure: Value) -> Vec<(Value, Value)> {
        let Value::Closure(closure) = closure else { return Vec::new() };
        let captures = self.machine.heap.closures[closure].captures.iter();
        captures.map(|slot| (self.variable(slot.name), slot.value)).collect()
    }

    /// Walks originals and their copies side by side.
    pub(super) fn pair_up(&self, mut pending: Vec<(Value, Value)>) -> Vec<(ValueRef, ValueRef)> {
        let heap = &self.machine.heap;
        let parts = |value| -> Vec<Value> {
            match value {
                Value::Object(it) => {
                    let fields = heap.objects[it].fields.iter().map(|field| field.value);
                    fields.chain([heap.objects[it].proto]).collect()
                }
                Value::Closure(it) => {
                    heap.closures[it].captures.iter().map(|it| it.value).collect()
                }
                _ => Vec::new(),
            }
        };
        let (mut pairs, mut seen, mut next) = (Vec::new(), FxHashSet::default(), 0);
        while let Some(&(from, to)) = pending.get(next).filter(|_| pairs.len() < MOST_PARTS) {
            next += 1;
            let (from, to) = (heap.read(from), heap.read(to));
            if from != to && from.has_identity() && seen.insert(Identity(to)) {
                pairs.push((ValueRef(from), ValueRef(to)));
                pending.extend(parts(from).into_iter().zip(parts(to)));
            }
        }
        pairs
    }
}

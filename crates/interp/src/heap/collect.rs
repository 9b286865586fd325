//! Mark and sweep.

use num_bigint::BigInt;

use super::{Heap, LEAST_BETWEEN_COLLECTIONS};
use crate::value::{Slot, Value};

/// A freed entry keeps a buffer of at most this many bytes.
const KEPT_BYTES: usize = 192;

fn release<T>(buffer: &mut Vec<T>) {
    buffer.clear();
    if buffer.capacity() * size_of::<T>() > KEPT_BYTES {
        *buffer = Vec::new();
    }
}

impl Heap {
    /// Frees all that `roots` do not reach. The next collection comes before `limit` is passed.
    pub(crate) fn collect(&mut self, roots: impl Iterator<Item = Value>, limit: usize) {
        let mut pending = std::mem::take(&mut self.pending);
        let mut root_count = 0;
        for root in roots {
            root_count += 1;
            self.mark(root, &mut pending);
            while let Some(value) = pending.pop() {
                self.mark(value, &mut pending);
            }
        }
        self.pending = pending;
        self.fitted.clear();
        let slots = |slots: &Vec<Slot>| slots.capacity() * size_of::<Slot>();
        self.bytes = self.cells.sweep(|_| 0, |_| {})
            + self
                .objects
                .sweep(|object| slots(&object.fields), |object| release(&mut object.fields))
            + self.closures.sweep(
                |closure| slots(&closure.captures),
                |closure| release(&mut closure.captures),
            )
            + self
                .thunks
                .sweep(|thunk| slots(&thunk.snapshot), |thunk| release(&mut thunk.snapshot))
            + self.arrays.sweep(|array| array.capacity() * size_of::<Value>(), release)
            + self.pairs.sweep(|_| 0, |_| {})
            + self.bigs.sweep(|big| big.bits() as usize / 8, |big| *big = BigInt::ZERO)
            + self.buffers.sweep(
                |buffer| buffer.text.capacity(),
                |buffer| {
                    buffer.text.clear();
                    if buffer.text.capacity() > KEPT_BYTES {
                        buffer.text = String::new();
                    }
                },
            );
        // A collection visits every root and entry, so the pause between two grows with them.
        let entries = self.cells.len()
            + self.objects.len()
            + self.closures.len()
            + self.thunks.len()
            + self.buffers.len()
            + self.pairs.len();
        let pause = LEAST_BETWEEN_COLLECTIONS.max(self.bytes).max((entries + root_count) * 16);
        self.next_collection = (self.bytes + pause).min(limit.max(self.bytes + self.bytes / 16));
    }

    fn mark(&mut self, value: Value, pending: &mut Vec<Value>) {
        let values = |slot: &Slot| slot.value;
        match value {
            Value::Cell(index) if self.cells.mark(index) => pending.push(self.cells[index]),
            Value::Object(index) | Value::Class(index) if self.objects.mark(index) => {
                pending.push(self.objects[index].proto);
                pending.extend(
                    self.objects[index].fields.iter().map(values).filter(|v| v.is_on_heap()),
                );
            }
            Value::Closure(index) if self.closures.mark(index) => {
                pending.extend(self.closures[index].captures.iter().map(values));
            }
            Value::Thunk(index) if self.thunks.mark(index) => {
                pending.push(self.thunks[index].value);
                pending.extend(self.thunks[index].snapshot.iter().map(values));
            }
            Value::Array(index) if self.arrays.mark(index) => {
                pending.extend(self.arrays[index].iter().filter(|value| value.is_on_heap()));
            }
            Value::List(index) if self.pairs.mark(index) => {
                pending.extend([self.pairs[index].rest, self.pairs[index].first]);
            }
            Value::Big(index) => _ = self.bigs.mark(index),
            Value::Str(text) => _ = self.buffers.mark(text.buffer()),
            _ => {}
        }
    }
}

impl Value {
    fn is_on_heap(self) -> bool {
        !matches!(self, Value::Int(_) | Value::Float(_) | Value::Nil | Value::False | Value::True)
    }
}

//! Copies of the heap that go on exactly as the original would.

use super::Heap;

/// A plain clone loses spare capacity. That counts towards the next collection, which decides
/// the entries that later objects get, and so the identities that a debugger shows.
fn copy_with_capacity<T: Copy>(copy: &mut Vec<T>, original: &Vec<T>) {
    if copy.capacity() != original.capacity() {
        *copy = Vec::with_capacity(original.capacity());
    }
    copy.clear();
    copy.extend_from_slice(original);
}

impl Heap {
    /// Becomes a copy of `original`. Reusing its own memory is far quicker than allocating anew.
    pub(crate) fn mirror(&mut self, original: &Heap) {
        let Heap { cells, objects, closures, thunks, arrays, bigs, pairs, buffers, .. } = original;
        self.cells.mirror(cells, Clone::clone_from);
        self.pairs.mirror(pairs, Clone::clone_from);
        self.bigs.mirror(bigs, Clone::clone_from);
        self.arrays.mirror(arrays, copy_with_capacity);
        self.objects.mirror(objects, |copy, original| {
            copy_with_capacity(&mut copy.fields, &original.fields);
            (copy.proto, copy.name_bits) = (original.proto, original.name_bits);
            copy.class_name = original.class_name;
        });
        self.closures.mirror(closures, |copy, original| {
            copy_with_capacity(&mut copy.captures, &original.captures);
            copy.function = original.function;
        });
        self.thunks.mirror(thunks, |copy, original| {
            copy_with_capacity(&mut copy.snapshot, &original.snapshot);
            (copy.function, copy.value) = (original.function, original.value);
        });
        self.buffers.mirror(buffers, |copy, original| {
            if copy.text.capacity() != original.text.capacity() {
                copy.text = String::with_capacity(original.text.capacity());
            }
            copy.text.clone_from(&original.text);
            (copy.is_ascii, copy.may_grow) = (original.is_ascii, original.may_grow);
        });
        self.fitted.clone_from(&original.fitted);
        (self.bytes, self.next_collection) = (original.bytes, original.next_collection);
    }

    /// Roughly the memory that a copy takes, freed entries included.
    pub(crate) fn footprint(&self) -> usize {
        /// An entry with the small buffer that it may keep.
        const ENTRY_BYTES: usize = 64;
        let entries =
            self.objects.len() + self.closures.len() + self.arrays.len() + self.pairs.len() / 2;
        let entries = entries + self.buffers.len() + self.bigs.len() + self.cells.len() / 2;
        self.bytes + (entries + self.thunks.len()) * ENTRY_BYTES
    }
}

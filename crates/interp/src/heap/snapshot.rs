//! Copies of the heap that go on exactly as the original would.

use super::Heap;

impl Heap {
    /// A plain clone loses spare capacity. That counts towards the next collection, which decides
    /// the entries that later objects get, and so the identities that a debugger shows.
    pub(crate) fn snapshot(&self) -> Heap {
        fn match_capacity<T>(copy: &mut Vec<T>, original: &Vec<T>) {
            copy.reserve_exact(original.capacity() - original.len());
        }
        let mut copy = self.clone();
        for index in 0..self.objects.len() {
            match_capacity(&mut copy.objects[index].fields, &self.objects[index].fields);
        }
        for index in 0..self.closures.len() {
            match_capacity(&mut copy.closures[index].captures, &self.closures[index].captures);
        }
        for index in 0..self.thunks.len() {
            match_capacity(&mut copy.thunks[index].snapshot, &self.thunks[index].snapshot);
        }
        for index in 0..self.arrays.len() {
            match_capacity(&mut copy.arrays[index], &self.arrays[index]);
        }
        for index in 0..self.buffers.len() {
            let original = &self.buffers[index].text;
            copy.buffers[index].text.reserve_exact(original.capacity() - original.len());
        }
        copy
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

use std::ops::{Index, IndexMut};

/// The heap's things of one type. A freed entry keeps its small buffers for the next use.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pool<T> {
    entries: Vec<T>,
    /// Zero between operations. A collection marks here; a deep copy notes the copy's index + 1.
    pub(super) notes: Vec<u32>,
    free: Vec<u32>,
}

impl<T: Default> Pool<T> {
    /// An entry for the caller to fill in.
    #[inline(always)]
    pub(super) fn take(&mut self) -> usize {
        match self.free.pop() {
            Some(index) => index as usize,
            None => self.grow(),
        }
    }

    #[cold]
    fn grow(&mut self) -> usize {
        if self.entries.len() == self.entries.capacity() {
            // Doubling a pool near the heap limit would go far past it.
            self.entries.reserve_exact(self.entries.len() / 4 + 64);
        }
        self.entries.push(T::default());
        self.notes.push(0);
        self.entries.len() - 1
    }

    /// Becomes a copy of `original`, by `copy` for each entry.
    pub(super) fn mirror(&mut self, original: &Pool<T>, copy: impl Fn(&mut T, &T)) {
        self.entries.reserve_exact(original.len().saturating_sub(self.len()));
        self.entries.resize_with(original.len(), T::default);
        self.entries.iter_mut().zip(&original.entries).for_each(|(to, from)| copy(to, from));
        self.notes.clone_from(&original.notes);
        self.free.clone_from(&original.free);
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    /// Marks an entry, and says whether it was unmarked.
    pub(super) fn mark(&mut self, index: usize) -> bool {
        std::mem::replace(&mut self.notes[index], 1) == 0
    }

    /// Frees the unmarked entries, and returns the size of the others.
    pub(super) fn sweep(&mut self, size: impl Fn(&T) -> usize, release: impl Fn(&mut T)) -> usize {
        self.free.clear();
        let mut live = 0;
        for (index, (entry, note)) in self.entries.iter_mut().zip(&mut self.notes).enumerate().rev()
        {
            if std::mem::take(note) == 0 {
                release(entry);
                self.free.push(index as u32);
            } else {
                live += Self::ENTRY_BYTES + size(entry);
            }
        }
        live
    }

    pub(super) const ENTRY_BYTES: usize = size_of::<T>() + size_of::<u32>();

    /// Two different entries.
    pub(super) fn pair(&mut self, first: usize, second: usize) -> Option<[&mut T; 2]> {
        self.entries.get_disjoint_mut([first, second]).ok()
    }
}

impl<T> Index<usize> for Pool<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: usize) -> &T {
        &self.entries[index]
    }
}

impl<T> IndexMut<usize> for Pool<T> {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut self.entries[index]
    }
}

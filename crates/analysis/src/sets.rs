//! Interned sets of small numbers. Most have one element, which needs no table.

use std::hash::Hasher;
use std::marker::PhantomData;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxHasher;
use smallvec::SmallVec;

/// What a set can hold: anything that fits into 31 bits.
pub(crate) trait Element: Copy + Eq {
    fn pack(self) -> u32;
    fn unpack(packed: u32) -> Self;
}

/// Declares an index that is a type of its own, and can be an element of a set.
macro_rules! index {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        impl $name {
            $visibility fn new(index: usize) -> $name {
                $name(index as u32)
            }

            $visibility fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl $crate::sets::Element for $name {
            fn pack(self) -> u32 {
                self.0
            }

            fn unpack(packed: u32) -> $name {
                $name(packed)
            }
        }
    };
}
pub(crate) use index;

/// A handle into [`Sets`]. Equal sets have equal handles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Set<T>(u32, PhantomData<T>);

const SINGLE: u32 = 1 << 31;

impl<T> Default for Set<T> {
    fn default() -> Self {
        Set(0, PhantomData)
    }
}

impl<T: Element> Set<T> {
    pub(crate) const EMPTY: Set<T> = Set(0, PhantomData);

    pub(crate) fn of(element: T) -> Set<T> {
        Set(SINGLE | element.pack(), PhantomData)
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(crate) fn only(self) -> Option<T> {
        (self.0 & SINGLE != 0).then(|| T::unpack(self.0 & !SINGLE))
    }

    fn row(self) -> Option<usize> {
        (self.0 & SINGLE == 0).then(|| (self.0 as usize).checked_sub(1))?
    }
}

pub(crate) type Elements<T> = SmallVec<[T; 4]>;

/// The rows lie in one list, so that a checkpoint copies them at once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sets {
    packed: Vec<u32>,
    rows: Vec<Range<u32>>,
    /// Each row's handle, by the hash of its elements.
    handles: HashTable<u32>,
    /// Room for the set that is being collected.
    scratch: Vec<u32>,
    /// The elements handled since this was last taken.
    pub(crate) work: usize,
}

impl PartialEq for Sets {
    fn eq(&self, other: &Sets) -> bool {
        (&self.packed, &self.rows) == (&other.packed, &other.rows)
    }
}

/// A set's elements, in order.
pub(crate) struct Iter<'s, T> {
    only: Option<T>,
    packed: std::slice::Iter<'s, u32>,
}

impl<T: Element> Iterator for Iter<'_, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.only.take().or_else(|| self.packed.next().map(|&own| T::unpack(own)))
    }
}

fn row<'s>(packed: &'s [u32], rows: &[Range<u32>], position: usize) -> &'s [u32] {
    &packed[rows[position].start as usize..rows[position].end as usize]
}

impl Sets {
    /// Empty unless the set has several elements.
    #[inline]
    fn row_of<T: Element>(&self, set: Set<T>) -> &[u32] {
        set.row().map_or(&[], |position| row(&self.packed, &self.rows, position))
    }

    #[inline]
    pub(crate) fn iter<T: Element>(&self, set: Set<T>) -> Iter<'_, T> {
        Iter { only: set.only(), packed: self.row_of(set).iter() }
    }

    /// A copy, for work that makes other sets meanwhile.
    #[inline]
    pub(crate) fn elements<T: Element>(&self, set: Set<T>) -> Elements<T> {
        match set.only() {
            Some(only) => SmallVec::from_buf_and_len([only; 4], 1),
            None => self.copy_of_row(set),
        }
    }

    fn copy_of_row<T: Element>(&self, set: Set<T>) -> Elements<T> {
        // `SmallVec::extend` is slow for so few.
        match self.row_of(set) {
            [] => SmallVec::new(),
            packed if packed.len() <= 4 => {
                let padded = std::array::from_fn(|at| T::unpack(packed[at.min(packed.len() - 1)]));
                SmallVec::from_buf_and_len(padded, packed.len())
            }
            packed => SmallVec::from_vec(packed.iter().map(|&own| T::unpack(own)).collect()),
        }
    }

    pub(crate) fn len<T: Element>(&self, set: Set<T>) -> usize {
        if set.only().is_some() { 1 } else { self.row_of(set).len() }
    }

    pub(crate) fn contains<T: Element>(&self, set: Set<T>, element: T) -> bool {
        set.only() == Some(element) || self.row_of(set).binary_search(&element.pack()).is_ok()
    }

    pub(crate) fn collect<T: Element>(&mut self, elements: impl IntoIterator<Item = T>) -> Set<T> {
        self.scratch.clear();
        elements.into_iter().for_each(|element| self.scratch.push(element.pack()));
        Set(self.intern_scratch(), PhantomData)
    }

    /// The union of many.
    pub(crate) fn gather<T: Element>(&mut self, sets: impl Iterator<Item = Set<T>>) -> Set<T> {
        self.scratch.clear();
        for set in sets {
            match (set.only(), set.row()) {
                (Some(only), _) => self.scratch.push(only.pack()),
                (_, Some(position)) => self.scratch.extend(row(&self.packed, &self.rows, position)),
                _ => {}
            }
        }
        Set(self.intern_scratch(), PhantomData)
    }

    #[inline]
    pub(crate) fn filter_map<T: Element, U: Element>(
        &mut self,
        set: Set<T>,
        mut map: impl FnMut(T) -> Option<U>,
    ) -> Set<U> {
        let Some(position) = set.row() else {
            return set.only().and_then(map).map_or(Set::EMPTY, Set::of);
        };
        self.scratch.clear();
        for &own in row(&self.packed, &self.rows, position) {
            if let Some(mapped) = map(T::unpack(own)) {
                self.scratch.push(mapped.pack());
            }
        }
        Set(self.intern_scratch(), PhantomData)
    }

    fn intern_scratch(&mut self) -> u32 {
        let Sets { packed, rows, handles, scratch, work } = self;
        if !scratch.is_sorted_by(|a, b| a < b) {
            scratch.sort_unstable();
            scratch.dedup();
        }
        match scratch[..] {
            [] => return 0,
            [only] => return SINGLE | only,
            _ => *work += scratch.len() / 4,
        }
        let hash = |elements: &[u32]| {
            let mut hasher = FxHasher::default();
            elements.iter().for_each(|&own| hasher.write_u32(own));
            hasher.finish()
        };
        let is_same = |&handle: &u32| row(packed, rows, handle as usize - 1).iter().eq(&*scratch);
        if let Some(&known) = handles.find(hash(scratch), is_same) {
            return known;
        }
        let start = packed.len() as u32;
        packed.extend_from_slice(scratch);
        rows.push(start..packed.len() as u32);
        let rehash = |&handle: &u32| hash(row(packed, rows, handle as usize - 1));
        *handles.insert_unique(hash(scratch), rows.len() as u32, rehash).get()
    }

    #[inline]
    pub(crate) fn union<T: Element>(&mut self, a: Set<T>, b: Set<T>) -> Set<T> {
        if a == b || b.is_empty() {
            a
        } else if a.is_empty() {
            b
        } else {
            self.merge(a, b)
        }
    }

    fn merge<T: Element>(&mut self, a: Set<T>, b: Set<T>) -> Set<T> {
        if b.only().is_some_and(|only| self.contains(a, only)) {
            return a;
        }
        self.gather([a, b].into_iter())
    }

    #[inline]
    pub(crate) fn map<T: Element, U: Element>(
        &mut self,
        set: Set<T>,
        mut map: impl FnMut(T) -> U,
    ) -> Set<U> {
        self.filter_map(set, |own| Some(map(own)))
    }
}

//! Interned sets of small numbers. Most have one element, which needs no table.

use std::marker::PhantomData;
use std::sync::Arc;

use rustc_hash::FxHashMap;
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

#[derive(Debug, Default)]
pub(crate) struct Sets {
    table: Vec<Arc<[u32]>>,
    handles: FxHashMap<Arc<[u32]>, u32>,
    /// Room for the set that is being collected.
    scratch: Vec<u32>,
    /// The elements handled since this was last taken.
    pub(crate) work: usize,
}

impl Sets {
    #[inline]
    pub(crate) fn elements<T: Element>(&self, set: Set<T>) -> Elements<T> {
        // This is the solver's hottest spot, and `SmallVec::extend` is slow for so few.
        match (set.only(), set.row().map(|row| &*self.table[row])) {
            (Some(only), _) => SmallVec::from_buf_and_len([only; 4], 1),
            (_, None) => SmallVec::new(),
            (_, Some(packed @ ([_, _] | [_, _, _] | [_, _, _, _]))) => {
                let padded = std::array::from_fn(|at| T::unpack(packed[at.min(packed.len() - 1)]));
                SmallVec::from_buf_and_len(padded, packed.len())
            }
            (_, Some(packed)) => {
                SmallVec::from_vec(packed.iter().map(|&own| T::unpack(own)).collect())
            }
        }
    }

    pub(crate) fn len<T: Element>(&self, set: Set<T>) -> usize {
        set.row().map_or(usize::from(!set.is_empty()), |row| self.table[row].len())
    }

    pub(crate) fn contains<T: Element>(&self, set: Set<T>, element: T) -> bool {
        match set.row() {
            Some(row) => self.table[row].binary_search(&element.pack()).is_ok(),
            None => set.only() == Some(element),
        }
    }

    pub(crate) fn collect<T: Element>(&mut self, elements: impl IntoIterator<Item = T>) -> Set<T> {
        let mut packed = std::mem::take(&mut self.scratch);
        packed.clear();
        elements.into_iter().for_each(|element| packed.push(element.pack()));
        if !packed.is_sorted_by(|a, b| a < b) {
            packed.sort_unstable();
            packed.dedup();
        }
        let handle = match packed[..] {
            [] => 0,
            [only] => SINGLE | only,
            _ => self.intern(&packed),
        };
        self.scratch = packed;
        Set(handle, PhantomData)
    }

    fn intern(&mut self, packed: &[u32]) -> u32 {
        self.work += packed.len() / 4;
        self.handles.get(packed).copied().unwrap_or_else(|| {
            let shared: Arc<[u32]> = packed.into();
            self.table.push(Arc::clone(&shared));
            self.handles.insert(shared, self.table.len() as u32);
            self.table.len() as u32
        })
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
        let both = self.elements(a).into_iter().chain(self.elements(b));
        self.collect(both)
    }

    #[inline]
    pub(crate) fn map<T: Element, U: Element>(
        &mut self,
        set: Set<T>,
        mut map: impl FnMut(T) -> U,
    ) -> Set<U> {
        match set.only() {
            Some(only) => Set::of(map(only)),
            None if set.is_empty() => Set::EMPTY,
            None => self.collect(self.elements(set).into_iter().map(map)),
        }
    }
}

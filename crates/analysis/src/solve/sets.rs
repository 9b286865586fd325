//! Interned sets of small numbers. Most have one element, which needs no table.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Elements have 31 bits. Equal sets have equal handles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Set(u32);

const SINGLE: u32 = 1 << 31;

impl Set {
    pub(crate) const EMPTY: Set = Set(0);

    pub(crate) fn of(element: impl Into<u32>) -> Set {
        Set(SINGLE | element.into())
    }

    pub(crate) fn is_empty(self) -> bool {
        self == Set::EMPTY
    }

    pub(crate) fn only<T: From<u32>>(self) -> Option<T> {
        (self.0 & SINGLE != 0).then(|| T::from(self.0 & !SINGLE))
    }
}

pub(crate) type Elements<T> = SmallVec<[T; 4]>;

#[derive(Debug, Default)]
pub(crate) struct Sets {
    table: Vec<Arc<[u32]>>,
    handles: FxHashMap<Arc<[u32]>, Set>,
    /// The elements handled so far, as a measure of work.
    pub(super) work: usize,
}

impl Sets {
    #[inline]
    pub(crate) fn elements<T: From<u32>>(&self, set: Set) -> Elements<T> {
        let mut elements = SmallVec::new();
        match set.only() {
            Some(only) => elements.push(only),
            None if set.is_empty() => {}
            None => elements
                .extend(self.table[set.0 as usize - 1].iter().map(|&element| T::from(element))),
        }
        elements
    }

    pub(super) fn len(&self, set: Set) -> usize {
        if set.is_empty() || set.0 & SINGLE != 0 {
            usize::from(!set.is_empty())
        } else {
            self.table[set.0 as usize - 1].len()
        }
    }

    pub(super) fn collect(&mut self, elements: impl IntoIterator<Item = impl Into<u32>>) -> Set {
        let mut elements: SmallVec<[u32; 8]> = elements.into_iter().map(Into::into).collect();
        elements.sort_unstable();
        elements.dedup();
        match elements[..] {
            [] => Set::EMPTY,
            [only] => Set::of(only),
            _ => {
                self.work += elements.len();
                self.handles.get(&elements[..]).copied().unwrap_or_else(|| {
                    let shared: Arc<[u32]> = elements[..].into();
                    self.table.push(Arc::clone(&shared));
                    self.handles.insert(shared, Set(self.table.len() as u32));
                    Set(self.table.len() as u32)
                })
            }
        }
    }

    #[inline]
    pub(super) fn union(&mut self, a: Set, b: Set) -> Set {
        if a == b || b.is_empty() {
            a
        } else if a.is_empty() {
            b
        } else {
            let both = self.elements::<u32>(a).into_iter().chain(self.elements(b));
            self.collect(both)
        }
    }

    #[inline]
    pub(super) fn map<T: From<u32>, U: Into<u32>>(
        &mut self,
        set: Set,
        mut map: impl FnMut(T) -> U,
    ) -> Set {
        match set.only() {
            Some(only) => Set::of(map(only)),
            None if set.is_empty() => set,
            None => self.collect(self.elements(set).into_iter().map(map)),
        }
    }
}

//! Lists that never change, and so can share their tails.

use brewin_hir::Types;

use super::Heap;
use super::pool::Pool;
use crate::value::Value;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pair {
    pub(crate) first: Value,
    pub(crate) rest: Value,
    length: u32,
    /// At any depth. Sharing can make a list far too large to search.
    holds_function: bool,
}

pub(crate) const PAIR_BYTES: usize = Pool::<Pair>::ENTRY_BYTES;

impl Heap {
    pub(crate) fn pair(&self, list: Value) -> Option<&Pair> {
        if let Value::List(index) = list { Some(&self.pairs[index]) } else { None }
    }

    pub(crate) fn list_length(&self, list: Value) -> usize {
        self.pair(list).map_or(0, |pair| pair.length as usize)
    }

    /// Whether `value` is a list with a function in it, at any depth.
    pub(crate) fn holds_function(&self, value: Value) -> bool {
        self.pair(value).is_some_and(|pair| pair.holds_function)
    }

    pub(crate) fn elements(&self, list: Value) -> impl Iterator<Item = Value> {
        std::iter::successors(self.pair(list), |pair| self.pair(pair.rest)).map(|pair| pair.first)
    }

    pub(crate) fn prepend(&mut self, first: Value, rest: Value) -> Value {
        let holds_function = first.kind() == Types::FUNCTION
            || self.holds_function(first)
            || self.holds_function(rest);
        let (length, index) = (self.list_length(rest) as u32 + 1, self.pairs.take());
        self.pairs[index] = Pair { first, rest, length, holds_function };
        self.bytes += PAIR_BYTES;
        Value::List(index)
    }

    pub(crate) fn prepend_all(&mut self, elements: &[Value], rest: Value) -> Value {
        elements.iter().rfold(rest, |rest, &first| self.prepend(first, rest))
    }
}

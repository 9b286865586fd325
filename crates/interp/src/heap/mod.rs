//! The heap: pools of entries that values name by index.
//!
//! Allocation never collects. The machine collects between instructions, when every live value
//! is in a register, a binding or a constant.

mod collect;
mod copy;
mod fitted;
mod lists;
mod objects;
mod pool;
mod snapshot;
mod strings;
mod thunks;

use brewin_hir::FnId;
use brewin_hir::Literal;
pub(crate) use lists::PAIR_BYTES;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
pub(crate) use objects::{FieldPlace, Lookup, Object};
use pool::Pool;

use crate::value::{Slot, Value};

#[derive(Clone, Debug)]
pub(crate) struct Closure {
    pub(crate) function: FnId,
    pub(crate) captures: Vec<Slot>,
}

impl Default for Closure {
    fn default() -> Self {
        Closure { function: FnId(0), captures: Vec::new() }
    }
}

/// Small enough for short-lived objects to stay in the processor's cache.
const LEAST_BETWEEN_COLLECTIONS: usize = 256 << 10;

#[derive(Clone, Debug, Default)]
pub(crate) struct Heap {
    pub(crate) cells: Pool<Value>,
    pub(crate) objects: Pool<Object>,
    pub(crate) closures: Pool<Closure>,
    pub(crate) thunks: Pool<thunks::Thunk>,
    pub(crate) arrays: Pool<Vec<Value>>,
    pub(crate) bigs: Pool<BigInt>,
    pairs: Pool<lists::Pair>,
    buffers: Pool<strings::Buffer>,
    fitted: fitted::Fitted,
    /// What was live at the last collection, and all that has been allocated since.
    pub(crate) bytes: usize,
    next_collection: usize,
    /// Scratch space for collecting and copying.
    pending: Vec<Value>,
}

impl Heap {
    pub(crate) fn literal(&mut self, literal: &Literal) -> Value {
        match literal {
            Literal::Nil => Value::Nil,
            Literal::Void => Value::Void,
            Literal::Bool(holds) => Value::bool(*holds),
            Literal::Int(number) => Value::Int(*number),
            Literal::BigInt(digits) => self.new_int(digits.parse().unwrap_or_default()),
            Literal::Float(bits) => Value::Float(*bits),
            Literal::Str(text) => self.new_string(text),
        }
    }

    pub(crate) fn new() -> Heap {
        Heap { next_collection: LEAST_BETWEEN_COLLECTIONS, ..Heap::default() }
    }

    #[inline(always)]
    pub(crate) fn is_due(&self) -> bool {
        self.bytes > self.next_collection
    }

    #[inline(always)]
    pub(crate) fn new_cell(&mut self, value: Value) -> Value {
        let cell = self.cells.take();
        self.cells[cell] = value;
        self.bytes += Pool::<Value>::ENTRY_BYTES;
        Value::Cell(cell)
    }

    /// The value in a slot that may hold a cell.
    #[inline(always)]
    pub(crate) fn read(&self, slot: Value) -> Value {
        match slot {
            Value::Cell(cell) => self.cells[cell],
            value => value,
        }
    }

    #[inline(always)]
    pub(crate) fn write(&mut self, slot: &mut Value, value: Value) {
        match *slot {
            Value::Cell(cell) => self.cells[cell] = value,
            _ => *slot = value,
        }
    }

    /// The slot's cell, which is made on first need.
    #[inline(always)]
    pub(crate) fn share(&mut self, slot: &mut Value) -> Value {
        if !matches!(slot, Value::Cell(_)) {
            *slot = self.new_cell(*slot);
        }
        *slot
    }

    /// A closure with room for `captures`, which the caller adds.
    #[inline(always)]
    pub(crate) fn new_closure(&mut self, function: FnId, captures: usize) -> usize {
        let index = self.closures.take();
        let closure = &mut self.closures[index];
        closure.function = function;
        closure.captures.reserve_exact(captures);
        self.bytes += Pool::<Closure>::ENTRY_BYTES + captures * size_of::<Slot>();
        index
    }

    pub(crate) fn new_array(&mut self, elements: &[Value]) -> Value {
        let array = self.arrays.take();
        self.arrays[array].extend_from_slice(elements);
        self.bytes += Pool::<Vec<Value>>::ENTRY_BYTES + size_of_val(elements);
        Value::Array(array)
    }

    pub(crate) fn push_element(&mut self, array: usize, value: Value) {
        let elements = &mut self.arrays[array];
        if elements.len() == elements.capacity() {
            let more = elements.len() / 2 + 4;
            elements.reserve_exact(more);
            self.bytes += more * size_of::<Value>();
        }
        elements.push(value);
    }

    pub(crate) fn new_int(&mut self, number: BigInt) -> Value {
        if let Some(small) = number.to_i64() {
            return Value::Int(small);
        }
        let index = self.bigs.take();
        self.bytes += Pool::<BigInt>::ENTRY_BYTES + number.bits() as usize / 8;
        self.bigs[index] = number;
        Value::Big(index)
    }
}

//! Deep copies, which keep the sharing and the cycles within the value copied.

use super::Heap;
use crate::value::{Slot, Value};

impl Heap {
    #[inline(never)]
    pub(crate) fn deep_copy(&mut self, value: Value) -> Value {
        let copy = self.copy_of(value);
        // `pending` lists the originals. Each has a shallow copy, whose parts are replaced here.
        let mut next = 0;
        while let Some(&original) = self.pending.get(next) {
            next += 1;
            self.copy_parts(original);
        }
        while let Some(original) = self.pending.pop() {
            match original {
                Value::Cell(index) => self.cells.notes[index] = 0,
                Value::Object(index) => self.objects.notes[index] = 0,
                Value::Closure(index) => self.closures.notes[index] = 0,
                _ => {}
            }
        }
        copy
    }

    #[inline(always)]
    fn copy_of(&mut self, value: Value) -> Value {
        match value {
            Value::Cell(_) | Value::Object(_) | Value::Closure(_) => self.shallow_copy(value),
            _ => value,
        }
    }

    fn shallow_copy(&mut self, value: Value) -> Value {
        match value {
            Value::Cell(index) => {
                if self.cells.notes[index] == 0
                    && let Value::Cell(copy) = self.new_cell(self.cells[index])
                {
                    self.cells.notes[index] = copy as u32 + 1;
                    self.pending.push(value);
                }
                Value::Cell(self.cells.notes[index] as usize - 1)
            }
            Value::Object(index) => {
                if self.objects.notes[index] == 0 {
                    let copy = self.new_object(Value::Unbound);
                    if let Some([original, copy]) = self.objects.pair(index, copy) {
                        copy.copy_from(original);
                        self.bytes += copy.fields.len() * size_of::<Slot>();
                    }
                    self.objects.notes[index] = copy as u32 + 1;
                    self.pending.push(value);
                }
                Value::Object(self.objects.notes[index] as usize - 1)
            }
            Value::Closure(index) => {
                if self.closures.notes[index] == 0 {
                    let original = &self.closures[index];
                    let copy = self.new_closure(original.function, original.captures.len());
                    if let Some([original, copy]) = self.closures.pair(index, copy) {
                        copy.captures.extend_from_slice(&original.captures);
                    }
                    self.closures.notes[index] = copy as u32 + 1;
                    self.pending.push(value);
                }
                Value::Closure(self.closures.notes[index] as usize - 1)
            }
            _ => value,
        }
    }

    fn copy_parts(&mut self, original: Value) {
        match original {
            Value::Cell(index) => {
                let copy = self.cells.notes[index] as usize - 1;
                self.cells[copy] = self.copy_of(self.cells[copy]);
            }
            Value::Object(index) => {
                let copy = self.objects.notes[index] as usize - 1;
                self.objects[copy].proto = self.copy_of(self.objects[copy].proto);
                let mut fields = std::mem::take(&mut self.objects[copy].fields);
                fields.iter_mut().for_each(|field| field.value = self.copy_of(field.value));
                self.objects[copy].fields = fields;
            }
            Value::Closure(index) => {
                let copy = self.closures.notes[index] as usize - 1;
                let mut captures = std::mem::take(&mut self.closures[copy].captures);
                captures.iter_mut().for_each(|capture| capture.value = self.copy_of(capture.value));
                self.closures[copy].captures = captures;
            }
            _ => {}
        }
    }
}

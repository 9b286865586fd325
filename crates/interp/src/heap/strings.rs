use super::Heap;
use super::pool::Pool;
use crate::value::{Text, Value};

/// The bytes of a string and of those that it is the start of.
#[derive(Clone, Debug, Default)]
pub(super) struct Buffer {
    pub(super) text: String,
    pub(super) is_ascii: bool,
    /// Made by joining. Others, such as constants, never grow.
    pub(super) may_grow: bool,
}

impl Heap {
    pub(crate) fn text(&self, text: Text) -> &str {
        &self.buffers[text.buffer()].text[..text.len()]
    }

    /// Whether its characters are known to be one byte each.
    pub(crate) fn is_ascii(&self, text: Text) -> bool {
        self.buffers[text.buffer()].is_ascii
    }

    pub(crate) fn new_text(&mut self, text: &str) -> Text {
        let index = self.buffers.take();
        let buffer = &mut self.buffers[index];
        buffer.text.push_str(text);
        (buffer.is_ascii, buffer.may_grow) = (text.is_ascii(), false);
        self.bytes += Pool::<Buffer>::ENTRY_BYTES + text.len();
        Text::new(index, text.len())
    }

    pub(crate) fn new_string(&mut self, text: &str) -> Value {
        Value::Str(self.new_text(text))
    }

    fn grows_in_place(&self, text: Text) -> bool {
        let buffer = &self.buffers[text.buffer()];
        buffer.may_grow && buffer.text.len() == text.len()
    }

    /// How many bytes joining would write.
    pub(crate) fn join_cost(&self, left: Text, right: Text) -> usize {
        right.len() + if self.grows_in_place(left) { 0 } else { left.len() }
    }

    /// Building a string piece by piece appends to one buffer, and so takes linear time.
    pub(crate) fn join(&mut self, left: Text, right: Text) -> Value {
        let length = left.len() + right.len();
        let index = if self.grows_in_place(left) {
            left.buffer()
        } else {
            let index = self.buffers.take();
            self.bytes += Pool::<Buffer>::ENTRY_BYTES;
            (self.buffers[index].is_ascii, self.buffers[index].may_grow) = (true, true);
            self.append(index, left, length);
            index
        };
        self.append(index, right, length + length / 8 + 16);
        Value::Str(Text::new(index, length))
    }

    fn append(&mut self, index: usize, part: Text, capacity_if_full: usize) {
        let text = &mut self.buffers[index].text;
        let before = text.capacity();
        if before < text.len() + part.len() {
            text.reserve_exact(capacity_if_full - text.len());
            self.bytes += text.capacity() - before;
        }
        match self.buffers.pair(index, part.buffer()) {
            Some([buffer, source]) => {
                buffer.text.push_str(&source.text[..part.len()]);
                buffer.is_ascii &= source.is_ascii;
            }
            None => self.buffers[index].text.extend_from_within(..part.len()),
        }
    }
}

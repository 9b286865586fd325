//! Which interfaces each object is known to fit, so that passing it again needs no search.
//!
//! Fields are never removed, so an object stops fitting only when a field loses its function.

use super::Heap;
use crate::code::LinkedInterface;
use crate::value::Value;

/// By object, a bit for each of `Code::interfaces`. A collection empties it, since only then does
/// an index go to another object.
#[derive(Clone, Debug, Default)]
pub(super) struct Fitted(Vec<u32>);

impl Fitted {
    #[inline(always)]
    fn has(&self, object: usize, interface: u8) -> bool {
        self.0.get(object).is_some_and(|bits| bits >> interface & 1 != 0)
    }

    fn note(&mut self, object: usize, interface: u8) {
        if object >= self.0.len() {
            self.0.resize(object + 64, 0);
        }
        self.0[object] |= 1 << interface;
    }

    #[inline(always)]
    pub(super) fn forget(&mut self, object: usize) {
        if let Some(bits) = self.0.get_mut(object) {
            *bits = 0;
        }
    }

    pub(super) fn clear(&mut self) {
        self.0.clear();
    }
}

impl Heap {
    /// Whether the value is nil, or an object with all the members of `interfaces[index]`.
    #[inline(always)]
    pub(crate) fn implements(
        &mut self,
        value: Value,
        interfaces: &[LinkedInterface],
        index: u8,
    ) -> bool {
        matches!(value, Value::Object(object) if self.fitted.has(object, index))
            || self.has_members(value, interfaces, index)
    }

    #[inline(never)]
    fn has_members(&mut self, value: Value, interfaces: &[LinkedInterface], index: u8) -> bool {
        let Value::Object(object) = self.read(value) else { return self.read(value) == Value::Nil };
        let (fields, mut lasts) = (&self.objects[object].fields, true);
        for member in &interfaces[usize::from(index)].members {
            let Some(field) = fields.iter().find(|it| it.name == member.name) else { return false };
            if member.is_method {
                let Value::Closure(method) = self.read(field.value) else { return false };
                if !member.accepts[self.closures[method].function.index()] {
                    return false;
                }
                // A write to a cell does not pass through the object.
                lasts &= !matches!(field.value, Value::Cell(_));
            }
        }
        if lasts {
            self.fitted.note(object, index);
        }
        true
    }
}

//! Making closures and thunks.

use brewin_hir::{Capture, FnId, NameId};

use super::Machine;
use super::bindings::Bindings;
use crate::code::{CaptureSpec, Source};
use crate::heap::Heap;
use crate::value::{Slot, Value};

#[inline(never)]
pub(super) fn new_closure(
    function: FnId,
    captures: &[CaptureSpec],
    (style, is_copied): (Capture, bool),
    registers: &mut [Value],
    bindings: &mut Bindings,
    heap: &mut Heap,
) -> Value {
    let mut closure = heap.new_closure(function, captures.len());
    for &CaptureSpec { name, source, may_change } in captures {
        let variable = match source {
            Source::Register(register) => &mut registers[register as usize],
            Source::Binding => &mut bindings.current[name.index()],
            Source::Unbound => &mut Value::Unbound,
        };
        let held = heap.read(*variable);
        let (value, is_shared) = match style {
            Capture::Shared if may_change => (heap.share(variable), true),
            Capture::Shared => (held, true),
            Capture::ObjectsShared if held.has_identity() => (heap.share(variable), true),
            Capture::ObjectsShared if may_change && !held.is_unbound() => {
                (heap.new_cell(held), false)
            }
            Capture::ObjectsShared => (held, false),
            // Even an unbound one gets a cell, which hides any binding that the caller has.
            Capture::Copied if may_change => (heap.new_cell(held), false),
            Capture::Copied => (held, false),
            // Two names for one cell stay that in the copy, which is made below.
            Capture::DeepCopy
                if may_change && !held.is_unbound() && !matches!(variable, Value::Cell(_)) =>
            {
                (heap.new_cell(held), false)
            }
            Capture::DeepCopy => (*variable, false),
        };
        heap.closures[closure].captures.push(Slot { name, is_shared, value });
    }
    // A new closure that shares nothing is as good as its copy.
    let shares = || heap.closures[closure].captures.iter().any(|capture| capture.is_shared);
    if (style == Capture::DeepCopy || (is_copied && shares()))
        && let Value::Closure(copy) = heap.deep_copy(Value::Closure(closure))
    {
        closure = copy;
    }
    Value::Closure(closure)
}

#[inline(never)]
pub(super) fn new_thunk(
    function: FnId,
    captures: &[CaptureSpec],
    registers: &[Value],
    bindings: &Bindings,
    heap: &mut Heap,
) -> Value {
    let thunk = heap.new_thunk(function, captures.len());
    for &CaptureSpec { name, source, .. } in captures {
        let held = heap.known(match source {
            Source::Register(register) => registers[register as usize],
            Source::Binding => bindings.current[name.index()],
            Source::Unbound => Value::Unbound,
        });
        heap.thunks[thunk].snapshot.push(Slot::new(name, held));
    }
    Value::Thunk(thunk)
}

impl Machine {
    /// A closure of every visible variable, for a machine that cannot know which will be used.
    pub(super) fn closure_of_everything(&mut self, function: FnId, is_copied: bool) -> Value {
        let mut names: Vec<NameId> = if self.code.rules.finds_names_on_call_stack() {
            self.code
                .links
                .names()
                .filter(|name| !self.bindings.current[name.index()].is_unbound())
                .collect()
        } else {
            let first = self.frames.last().map_or(0, |frame| frame.bindings as usize);
            self.bindings.hidden[first..].iter().map(|slot| slot.name).collect()
        };
        // The variables of a prompt are bindings of no call.
        let named = self.code.functions[function.index()].captures.iter().map(|spec| spec.name);
        let missing: Vec<NameId> = named.filter(|name| !names.contains(name)).collect();
        names.extend(missing);
        names.dedup();
        let may_change = self.code.rules.has_assignment;
        let spec = |name| CaptureSpec { name, source: Source::Binding, may_change };
        let captures: Vec<_> = names.into_iter().map(spec).collect();
        new_closure(
            function,
            &captures,
            (self.code.rules.capture, is_copied),
            &mut [],
            &mut self.bindings,
            &mut self.heap,
        )
    }

    /// A top-level function as a value. It is the same closure each time.
    pub(super) fn function_value(&mut self, function: FnId) -> Value {
        if self.function_values[function.index()].is_unbound() {
            self.function_values[function.index()] =
                Value::Closure(self.heap.new_closure(function, 0));
        }
        self.function_values[function.index()]
    }
}

//! The common cases of calls where functions have types. `None` leaves the registers as they were.

use crate::code::{CallSite, Code, FunctionCode};
use crate::heap::Heap;
use crate::value::Value;

/// Does a `Resolve`, and says whether the function takes a receiver.
#[inline(never)]
pub(super) fn resolve(
    code: &Code,
    site: &CallSite,
    callee: usize,
    registers: &mut [Value],
    heap: &mut Heap,
    function_values: &[Value],
) -> Option<bool> {
    let given = site.written?.complete(|position| registers[callee + 1 + position as usize].kind());
    let (value, compiled) = match registers[callee] {
        held @ Value::Closure(closure) => {
            let compiled = &code.functions[heap.closures[closure].function.index()];
            compiled.signature.accepts(given).then_some((held, compiled))?
        }
        Value::Unbound => {
            let overloads = code.links.overloads(site.name?).iter();
            let mut each =
                overloads.map(|id| (function_values[id.index()], &code.functions[id.index()]));
            each.find(|(value, compiled)| compiled.signature == given && !value.is_unbound())?
        }
        _ => return None,
    };
    if !compiled.special.is_empty() {
        pass_special(code, site, compiled, registers, callee + 1, heap)?;
    }
    registers[callee] = value;
    Some(compiled.takes_receiver)
}

/// Holds the arguments from `first` on to their interfaces, then puts cells in for shared ones.
#[inline(never)]
pub(super) fn pass_special(
    code: &Code,
    site: &CallSite,
    compiled: &FunctionCode,
    registers: &mut [Value],
    first: usize,
    heap: &mut Heap,
) -> Option<()> {
    for parameter in &compiled.special {
        // A later argument may have changed what a cell holds.
        let cell = site.cells[parameter.position].filter(|_| parameter.is_shared);
        let argument = registers[cell.map_or(first + parameter.position, |it| it as usize)];
        if parameter.interface.is_some_and(|it| !heap.implements(argument, &code.interfaces, it)) {
            return None;
        }
    }
    for parameter in compiled.special.iter().filter(|it| it.is_shared) {
        if let Some(cell) = site.cells[parameter.position] {
            registers[first + parameter.position] = registers[cell as usize];
        }
    }
    Some(())
}

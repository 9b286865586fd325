use std::fmt::Debug;
use std::time::Duration;

use brewin_base::TextRange;
use brewin_hir::{Fault, Program, Rules};
use brewin_interp::*;

fn exports() {
    implements!(RuntimeError: Clone, Debug, Eq);
    fields!(open RuntimeError { fault: Fault, kind: &'static str, message: String,
        limit: Option<Limit>, range: TextRange, source: usize, stack: Vec<StackEntry> });
    implements!(StackEntry: Clone, Debug, Eq);
    fields!(open StackEntry { function: String, range: TextRange, source: usize,
        omitted_after: usize });
    fn runtimeerror_stack_lines(
        this: &RuntimeError,
        locate: impl Fn(&StackEntry) -> String,
    ) -> Vec<String> {
        RuntimeError::stack_lines(this, locate)
    }
    implements!(Input: Clone, Debug, Eq);
    variants!(Input: Line(String), End, Pending);
    implements!(Statement: Copy, Debug, Eq);
    fields!(Statement { range: TextRange, depth: usize });
    implements!(BufferHost: Clone, Debug, Default);
    fields!(open BufferHost { output: String });
    fn bufferhost_new(input: impl IntoIterator<Item = impl Into<String>>) -> BufferHost {
        BufferHost::new(input)
    }
    implements!(BufferHost: Host);
    implements!(Limits: Copy, Debug, Eq);
    fields!(open Limits { call_depth: usize, heap_bytes: usize, time: Option<Duration>,
        output_bytes: Option<usize>, steps: Option<u64> });
    implements!(Limits: Default);
    implements!(Limit: Copy, Debug, Eq);
    variants!(open Limit: CallDepth, Heap, Product, Time, Output, Steps);
    let _: fn(&Machine, usize) -> Option<StackEntry> = Machine::stack_entry;
    implements!(ValueRef: Copy, Debug, Eq);
    implements!(Origin: Clone, Debug, Eq);
    variants!(open Origin: Local, Reference, Captured { is_shared: bool }, This, Caller(String),
        Class(String), Global, Part);
    implements!(Variable: Clone, Debug);
    fields!(open Variable { name: String, value: ValueRef, origin: Origin, is_hidden: bool });
    let _: fn(&Machine) -> usize = Machine::depth;
    let _: fn(&Machine) -> Vec<TextRange> = Machine::statements;
    let _: fn(&mut Machine) -> Machine = Machine::snapshot;
    let _: fn(&Machine) -> usize = Machine::footprint;
    let _: fn(&Machine) -> Vec<Variable> = Machine::globals;
    let _: fn(&Machine, ValueRef, bool) -> String = Machine::describe;
    let _: fn(&Machine, ValueRef) -> String = Machine::printed;
    let _: fn(&Machine, ValueRef) -> String = Machine::as_plain_text;
    let _: fn(&Machine, ValueRef) -> &'static str = Machine::type_name;
    let _: fn(&Machine, ValueRef) -> Option<bool> = Machine::holds;
    let _: fn(&Machine, ValueRef) -> Option<usize> = Machine::element_count;
    let _: fn(&Machine, ValueRef, usize, usize) -> Vec<Variable> = Machine::parts;
    let _: fn(&Machine) -> Option<ValueRef> = Machine::result;
    implements!(Evaluated: Debug);
    fields!(open Evaluated { machine: Machine, value: ValueRef, output: String });
    let _: fn(&Machine, usize, Program, Limits) -> Result<Evaluated, Box<RuntimeError>> =
        Machine::evaluate;
    implements!(Scratch: Debug);
    let _: fn(&'static Rules, Limits) -> Scratch = Scratch::new;
    implements!(Peeked<'static>: Debug);
    type Peek = Peeked<'static>;
    variants!(Peek: Value(&'static Machine, ValueRef), Failed(String), NeedsRun);
    let _: for<'m> fn(&'m Machine, usize, &Program, &'m mut Scratch) -> Peeked<'m> = Machine::peek;
    let _: fn(&Machine, usize) -> Option<String> = Machine::call_name;
    let _: fn(&Machine, usize) -> Vec<Variable> = Machine::variables;
    implements!(Purpose: Copy, Debug, Eq);
    variants!(open Purpose: Run, Trace, Debug, Prompt);
    implements!(Outcome: Clone, Debug, Eq);
    variants!(Outcome: Finished, Failed(Box<RuntimeError>), Cancelled, Paused, NeedsInput);
    implements!(Machine: Clone, Debug);
    let _: fn(Program, Purpose, Limits) -> Machine = Machine::new;
    let _: fn(&'static Rules, Limits) -> Machine = Machine::prompt;
    let _: fn(&mut Machine, Program) = Machine::enter;
    let _: fn(&mut Machine, &mut dyn Host) -> Outcome = Machine::run;
    /// Has each method that a host must have, and no other.
    struct Least;
    impl Host for Least {
        fn write(&mut self, _: &str, _: TextRange) -> bool {
            true
        }
        fn read_line(&mut self) -> Input {
            Input::End
        }
    }
    let _: fn(&mut Least) -> bool = Host::is_cancelled;
    let _: fn(&mut Least, Statement) -> bool = Host::should_pause;
    let _: fn(&mut Least, TextRange, &dyn Fn() -> String) = Host::observe;
}

//! The machine's state and its outer loop.
//!
//! `fast` executes the common case of the common instructions and stops at anything else, which
//! `slow` then executes, in full generality.

mod bindings;
mod builtins;
mod closures;
mod exceptions;
mod failure;
mod fast;
pub(crate) mod inspect;
mod operators;
mod prompt;
mod slow;
mod typing;

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Instant;

use bindings::Bindings;
use brewin_base::TextRange;
use brewin_hir::{Ending, Fault, FnId, Item, Links, NameId, Program, Refusal, Rules, Target, Type};
use failure::Stop;
use rustc_hash::FxHashMap;

use crate::code::Code;
use crate::display::Printer;
use crate::heap::Heap;
use crate::value::Value;
use crate::{Host, Limit, Limits, RuntimeError, compile};

/// What a machine is for. Each pays only for what it needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    Run,
    /// Tells the host each value that a name holds.
    Trace,
    /// Keeps every variable by name, and can pause before each statement.
    Debug,
    /// Keeps every variable by name, and takes one input after another.
    Prompt,
}

impl Purpose {
    /// Whether code may be added later, so that nothing can be proved about the whole program.
    pub(crate) fn is_open(self) -> bool {
        matches!(self, Purpose::Debug | Purpose::Prompt)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Finished,
    Failed(Box<RuntimeError>),
    Cancelled,
    /// Before a statement. Running again goes on from there.
    Paused,
    /// The host has no input yet. Running again asks again.
    NeedsInput,
}

#[derive(Clone, Copy, Debug)]
struct Frame {
    function: FnId,
    /// Its first register on the stack.
    base: u32,
    /// How many bindings there were before the call.
    bindings: u32,
    return_pc: u32,
    /// The caller's register for the result.
    dst: u32,
}

/// Jumps and calls between two looks at the clock and the host.
const STEPS_BETWEEN_POLLS: i64 = 20_000;

/// A run of a program. A clone is an independent snapshot.
#[derive(Clone, Debug)]
pub struct Machine {
    code: Arc<Code>,
    limits: Limits,
    heap: Heap,
    constants: Vec<Value>,
    stack: Vec<Value>,
    frames: Vec<Frame>,
    /// How many of the frames are thunks'.
    forcing: usize,
    bindings: Bindings,
    /// The instruction to execute next.
    pc: usize,
    /// A top-level function's one closure, made on first need.
    function_values: Vec<Value>,
    /// A method's object, on its way from the call to the function.
    receiver: Value,
    /// The exception at which it is paused.
    raised: Option<Box<str>>,
    /// Why the program cannot start.
    refusal: Option<Refusal>,
    /// The types of the variables that were declared at a prompt.
    prompt_types: FxHashMap<NameId, Type>,
    /// The bindings that survive an error at a prompt.
    kept_bindings: usize,
    globals_in_order: Vec<NameId>,
    /// What is left of the last line that `readint` began.
    unread_words: VecDeque<String>,
    result: Value,
    /// Prints nothing when it ends.
    is_quiet: bool,
    fuel: i64,
    steps: u64,
    written: usize,
    deadline: Option<Instant>,
}

impl Machine {
    fn empty(rules: &'static Rules, links: Links, purpose: Purpose, limits: Limits) -> Machine {
        let (items, functions, ops, places, class_names, fixed_functions) = Default::default();
        let mut code = Code {
            rules,
            purpose,
            links,
            items,
            functions,
            ops,
            fused: Vec::new(),
            interfaces: Vec::new(),
            places,
            class_names,
            fits: Vec::new(),
            call_sites: Vec::new(),
            fixed_functions,
        };
        let mut bindings = Bindings::default();
        bindings.make_room(code.links.names().len());
        for (index, builtin) in
            rules.builtins.iter().enumerate().filter(|_| rules.builtins_are_values)
        {
            let name = code.links.intern(&builtin.name.into());
            bindings.make_room(code.links.names().len());
            bindings.current[name.index()] = Value::Builtin(index);
        }
        Machine {
            code: Arc::new(code),
            limits,
            heap: Heap::new(),
            constants: compile::fixed_constants(),
            stack: Vec::new(),
            frames: Vec::new(),
            forcing: 0,
            bindings,
            pc: 0,
            receiver: Value::Unbound,
            raised: None,
            refusal: None,
            prompt_types: FxHashMap::default(),
            function_values: Vec::new(),
            kept_bindings: 0,
            globals_in_order: Vec::new(),
            unread_words: VecDeque::new(),
            result: Value::Unbound,
            is_quiet: false,
            fuel: STEPS_BETWEEN_POLLS,
            steps: 0,
            written: 0,
            deadline: None,
        }
    }

    /// A machine that is ready to run `program`.
    pub fn new(program: Program, purpose: Purpose, limits: Limits) -> Machine {
        let rules = program.rules;
        let outlines: Vec<_> =
            program.items.iter().map(|item| &*item.lowered.body.outline).collect();
        let mut links =
            if purpose.is_open() { Links::empty(rules) } else { Links::new(rules, &outlines) };
        for outline in outlines.iter().filter(|_| purpose.is_open()) {
            links.add_item(outline);
        }
        let mut machine = Machine::empty(rules, links, purpose, limits);
        machine.compile(program.items, 0);
        machine.refusal = machine.code.first_refusal();
        match (rules.entry_function, machine.code.links.main()) {
            _ if machine.refusal.is_some() => {}
            (Some(_), Target::Function(main)) => machine.start(main),
            (Some(_), _) => {}
            (None, _) => machine.start(machine.code.links.root_of(0)),
        }
        machine
    }

    fn compile(&mut self, items: Vec<Item>, source: usize) {
        let code = Arc::make_mut(&mut self.code);
        code.items.extend(items.into_iter().map(|item| (Arc::new(item), source)));
        compile::compile_new(code, &mut self.heap, &mut self.constants);
        self.bindings.make_room(code.links.names().len());
        self.function_values.resize(code.functions.len(), Value::Unbound);
    }

    fn start(&mut self, function: FnId) {
        let compiled = &self.code.functions[function.index()];
        let bindings = self.bindings.count() as u32;
        self.frames.push(Frame { function, base: 0, bindings, return_pc: 0, dst: 0 });
        self.stack.resize(self.stack.len().max(compiled.registers as usize), Value::Nil);
        (self.pc, self.result) = (compiled.entry as usize, Value::Unbound);
    }

    /// Runs until the program ends, fails or has to wait.
    pub fn run(&mut self, host: &mut dyn Host) -> Outcome {
        if self.frames.is_empty() {
            return if self.result.is_unbound() {
                self.outcome(self.failure_to_start())
            } else {
                Outcome::Finished
            };
        }
        self.deadline = self.limits.time.and_then(|time| Instant::now().checked_add(time));
        let code = Arc::clone(&self.code);
        loop {
            let step = match self.run_fast(&code) {
                fast::Exit::Poll => Ok(()),
                fast::Exit::Slow => self.execute(code.ops[self.pc], host),
            };
            if let Err(stop) = step.and_then(|()| self.poll(host)) {
                return self.outcome(stop);
            }
        }
    }

    fn failure_to_start(&self) -> Stop {
        if let Some(refusal) = &self.refusal {
            return Stop::fault(refusal.fault, refusal.message.clone());
        }
        let entry = self.code.rules.entry_function.unwrap_or("main");
        let message = format!("there is no `{entry}` without parameters for the run to start at");
        Stop::fault(Fault::MissingMain, message)
    }

    fn poll(&mut self, host: &mut dyn Host) -> Result<(), Stop> {
        if self.heap.is_due() {
            self.reserve(0)?;
        }
        if self.fuel > 0 {
            return Ok(());
        }
        self.steps += (STEPS_BETWEEN_POLLS - self.fuel) as u64;
        self.fuel = STEPS_BETWEEN_POLLS;
        if self.limits.steps.is_some_and(|most| self.steps > most) {
            Err(Stop::Limit(Limit::Steps))
        } else if self.deadline.is_some_and(|deadline| Instant::now() > deadline) {
            Err(Stop::Limit(Limit::Time))
        } else if host.is_cancelled() {
            Err(Stop::Outcome(Outcome::Cancelled))
        } else {
            Ok(())
        }
    }

    /// Counts work on so many bytes as steps.
    fn charge(&mut self, bytes: usize) {
        self.fuel -= (bytes / 64) as i64;
    }

    /// Collects if need be, and checks that `bytes` more would fit.
    fn reserve(&mut self, bytes: usize) -> Result<(), Stop> {
        let limit = self.limits.heap_bytes;
        let fits = |this: &Machine| {
            (this.heap.bytes + size_of_val(&this.stack[..]) + this.bindings.bytes())
                .saturating_add(bytes)
                <= limit
        };
        if self.heap.is_due() || !fits(self) {
            self.collect();
        }
        if fits(self) { Ok(()) } else { Err(Stop::Limit(Limit::Heap)) }
    }

    fn collect(&mut self) {
        // Registers above the frames may name freed entries, so they must not be seen again.
        let top =
            |frame: &Frame| frame.base + self.code.functions[frame.function.index()].registers;
        self.stack.truncate(self.frames.iter().map(top).max().unwrap_or(0) as usize);
        self.charge(self.heap.bytes);
        let held =
            [&self.stack, &self.constants, &self.function_values].into_iter().flatten().copied();
        self.heap.collect(
            held.chain(self.bindings.values()).chain([self.result, self.receiver]),
            self.limits.heap_bytes,
        );
    }

    fn printer(&self) -> Printer<'_> {
        Printer { code: &self.code, heap: &self.heap }
    }

    fn place_range(&self) -> TextRange {
        self.code.range(self.code.places[self.pc])
    }

    /// The globals as Python prints a dictionary.
    fn environment(&mut self) -> Result<String, Stop> {
        let mut text = "{".to_owned();
        for (position, name) in self.globals_in_order.clone().into_iter().enumerate() {
            text += &format!(
                "{}'{}': ",
                if position == 0 { "" } else { ", " },
                self.code.links.text(name)
            );
            self.print(self.bindings.current[name.index()], &mut text)?;
        }
        Ok(text + "}")
    }

    /// Ends the run with the outermost function's result.
    fn finish(&mut self, result: Value, host: &mut dyn Host) -> Result<(), Stop> {
        self.result = result;
        match self.code.rules.ending {
            Ending::Value(prefix) if self.code.purpose != Purpose::Prompt => {
                let mut text = prefix.to_owned();
                self.print(result, &mut text)?;
                self.write(&(text + "\n"), host)?;
            }
            // An expression at a prompt has a value to show instead.
            Ending::Environment if !self.is_quiet && self.result().is_none() => {
                let text = self.environment()?;
                self.write(&(text + "\n"), host)?;
            }
            _ => {}
        }
        self.frames.clear();
        Err(Stop::Outcome(Outcome::Finished))
    }
}

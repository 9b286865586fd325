//! Following a run instruction by instruction, for a picture of it. It is an internal of
//! `brewin trace`, and may change.
//!
//! The machine has no hooks for this. Its inner loop is given a copy of the code in which every
//! instruction but the next is one that it must hand back, so it executes exactly one.

mod calls;
mod conditions;
mod copies;
mod events;
mod interim;
mod raises;
mod shapes;

use std::sync::Arc;

use brewin_base::TextRange;
use brewin_hir::Links;
pub use calls::{Binding, Call, Scope, ScopeKind};
pub use events::{Address, Event};
use raises::Listener;
pub use shapes::{Held, Identity, Role, Shape};

use super::ValueRef;
use crate::code::{Code, Op};
use crate::machine::failure::Stop;
use crate::machine::fast::Exit;
use crate::{Host, Machine, Outcome};

/// The inner loop never executes it.
const TRAP: Op = Op::Statement;

/// Where a watched run stands still.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Point {
    /// Before the statement at this range.
    Statement(TextRange),
    /// As a call returns or a script ends, with the result if it gives one.
    Exit(TextRange, Option<ValueRef>),
    /// As an exception is raised, before any call is left.
    Raise {
        range: TextRange,
        exception: String,
        is_caught: bool,
    },
    End(Outcome),
}

/// A machine made for debugging, and what it did since it last stood still.
pub struct Watch {
    machine: Machine,
    traps: Code,
    /// The program linked as a whole, which tells the captures that a closure can use.
    links: Links,
    layout: calls::Layout,
    /// A number for each call in progress, which no other call gets.
    serials: Vec<u64>,
    calls_made: u64,
    events: Vec<Event>,
    /// Those of the outermost call first.
    interim: Vec<interim::Interim>,
    /// The instruction at `pc` is the point that was last reported.
    is_at_point: bool,
}

impl Watch {
    /// `machine` is made for [`Purpose::Debug`](crate::Purpose::Debug). It may be paused.
    pub fn new(machine: Machine) -> Watch {
        let code = &machine.code;
        let outlines: Vec<_> =
            code.items.iter().map(|item| &*item.0.lowered.body.outline).collect();
        let mut watch = Watch {
            traps: Code { ops: vec![TRAP; code.ops.len()], ..Code::clone(code) },
            links: code.links.clone().closed(code.rules, &outlines),
            layout: calls::Layout::of(code),
            serials: Vec::new(),
            calls_made: 0,
            events: Vec::new(),
            interim: Vec::new(),
            is_at_point: false,
            machine,
        };
        watch.number_calls();
        watch
    }

    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    /// What happened on the way to this point, in order.
    pub fn events(&self) -> &[Event] {
        &self.events
    }

    /// Saves it from the collector, so that nothing else ever gets its identity.
    pub fn keep(&mut self, identity: Identity) {
        self.machine.constants.push(identity.0);
    }

    /// Runs to the next point. They are those at which the debugger can pause.
    pub fn advance(&mut self, host: &mut dyn Host) -> Point {
        self.forget_events();
        let point = self.run_to_point(host);
        self.forget_used_results();
        point
    }

    /// At an exit: whether the caller will get a copy of the result.
    pub fn copies_result(&self) -> bool {
        matches!(self.machine.code.ops.get(self.machine.pc + 1), Some(Op::ReturnCopy { .. }))
    }

    fn run_to_point(&mut self, host: &mut dyn Host) -> Point {
        if self.machine.frames.is_empty() {
            return Point::End(self.machine.run(host));
        }
        self.machine.pc += usize::from(std::mem::take(&mut self.is_at_point));
        let code = Arc::clone(&self.machine.code);
        loop {
            let op = code.ops[self.machine.pc];
            if let Some(point) = self.point_at(op) {
                self.is_at_point = true;
                return point;
            }
            let (before, result) = (self.before(op), self.coming_result(op));
            let mut listener = Listener { host, raise: None };
            if let Err(stop) = self.execute(op, &mut listener) {
                return match (listener.raise, self.machine.raised()) {
                    (Some((range, is_caught)), Some(exception)) => {
                        Point::Raise { range, exception: exception.to_owned(), is_caught }
                    }
                    _ => Point::End(self.machine.outcome(stop)),
                };
            }
            self.number_calls();
            self.after(op, before);
            if let Some(result) = result {
                self.note_result(result);
            }
            if let Err(stop) = self.machine.poll(host) {
                return Point::End(self.machine.outcome(stop));
            }
        }
    }

    fn point_at(&self, op: Op) -> Option<Point> {
        let machine = &self.machine;
        match op {
            Op::Statement => Some(Point::Statement(machine.place_range())),
            Op::Leaving { result } => {
                let range = machine.exit_of(machine.code.places[machine.pc])?;
                Some(Point::Exit(range, result.map(|register| ValueRef(self.register(register)))))
            }
            _ => None,
        }
    }

    fn execute(&mut self, op: Op, host: &mut dyn Host) -> Result<(), Stop> {
        let pc = self.machine.pc;
        self.traps.ops[pc] = op;
        let exit = self.machine.run_fast(&self.traps);
        self.traps.ops[pc] = TRAP;
        match exit {
            Exit::Slow if self.machine.pc == pc => self.machine.execute(op, host),
            _ => Ok(()),
        }
    }

    fn number_calls(&mut self) {
        let depth = self.machine.frames.len();
        self.serials.truncate(depth);
        while self.serials.len() < depth {
            self.calls_made += 1;
            self.serials.push(self.calls_made);
        }
    }
}

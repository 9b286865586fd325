//! Raising an exception, and finding what catches it.

use brewin_base::wording::shortened;
use brewin_hir::Fault;

use super::failure::Stop;
use super::{Machine, Outcome};
use crate::value::Value;
use crate::{Host, Purpose, Statement};

impl Machine {
    /// The exception that is being raised, if the machine is paused at that.
    pub fn raised(&self) -> Option<&str> {
        self.raised.as_deref()
    }

    pub(super) fn raise_value(&mut self, value: Value, host: &mut dyn Host) -> Result<(), Stop> {
        let Value::Str(text) = value else {
            let message = self.code.rules.wrong_exception(value.kind());
            return Err(Stop::fault(Fault::WrongOperandType, message));
        };
        self.charge(text.len());
        self.raise(self.heap.text(text).into(), host)
    }

    /// An exception that nothing catches leaves the calls as they are, for the error to list.
    pub(super) fn raise(&mut self, exception: Box<str>, host: &mut dyn Host) -> Result<(), Stop> {
        let handler = self.handler_of(&exception);
        // After a pause, the instruction that raised runs again.
        if self.raised.take().is_none() && self.code.purpose == Purpose::Debug {
            let raise = Statement { range: self.place_range(), depth: self.frames.len() };
            if host.should_pause_at_raise(raise, handler.is_some()) {
                self.raised = Some(exception);
                return Err(Stop::Outcome(Outcome::Paused));
            }
        }
        let Some((index, entry)) = handler else {
            let message = self.code.rules.uncaught(&shortened(&exception, 200));
            return Err(Stop::fault(Fault::UncaughtException, message));
        };
        if let Some(callee) = self.frames.get(index + 1) {
            self.bindings.unbind_to(callee.bindings as usize);
        }
        let left = self.frames.drain(index + 1..);
        self.forcing -= left.filter(|frame| self.code.is_thunk(frame.function)).count();
        self.fuel -= 1;
        self.pc = entry as usize;
        Ok(())
    }

    /// The frame that catches it, counted from the outermost, and where its handler starts.
    fn handler_of(&self, exception: &str) -> Option<(usize, u32)> {
        self.frames.iter().enumerate().rev().find_map(|(index, frame)| {
            let pc = self.pc_of(index) as u32;
            let guards = self.code.functions[frame.function.index()].guards.iter();
            let running = guards.filter(|guard| guard.guarded.contains(&pc));
            let mut handlers = running.flat_map(|guard| &guard.handlers);
            handlers.find(|(caught, _)| caught == exception).map(|&(_, entry)| (index, entry))
        })
    }
}

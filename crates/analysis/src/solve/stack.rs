//! The calls in progress, and their operands.

use brewin_hir::{FnId, Types};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::budget::Ticket;
use super::credibility::{Guard, Guards};
use super::memory::Context;
use super::values::{CellId, InstanceId, Ref, Time, Value};
use crate::facts::{CallSite, StepId};
use crate::sets::{Elements, Set};
use crate::solution::{BuiltinId, ExprKey};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Operand {
    pub(super) value: Value,
    /// For an argument: what a plain parameter refers to.
    pub(super) copy: Set<Ref>,
    /// The cells that it was read from, if it is a variable or field.
    pub(super) cells: Set<CellId>,
    pub(super) read_at: Time,
    /// The expression, for a name or an argument.
    pub(super) expr: ExprKey,
    /// For an argument: the type by which its text picks an overload, if any.
    pub(super) kind: Types,
}

/// Why a function is being followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Call,
    /// A recursive call that is followed like any other.
    Unrolled,
    /// For all the calls of one entry of a recursion.
    Entry,
    /// Nothing is below it: it is the start, or is read although nothing calls it.
    Root,
    /// For all the calls of it that were not followed.
    Blurred,
}

#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) function: FnId,
    pub(super) next: StepId,
    pub(super) purpose: Purpose,
    /// The position of its exit among the open junctions.
    pub(super) exit: usize,
    pub(super) call: Option<ExprKey>,
    pub(super) context: Context,
    pub(super) ticket: Ticket,
    /// What guards the call.
    pub(super) outer_guard: Guard,
    /// What guards the rest of it, because some path has returned.
    pub(super) early_guards: Guards,
    /// How many of the calls that lead to it might not happen.
    pub(super) doubts: u32,
    /// Which `return` it reaches depends on a loop, or on the state of some object.
    pub(super) is_loose: bool,
    /// It has been through `if`s that cover every case, so it may never get to its end.
    pub(super) is_past_cases: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Callee {
    /// All the closures of one function are followed together.
    Function(FnId, Elements<InstanceId>),
    Builtin(BuiltinId),
    Class(InstanceId),
    Untracked,
    Failed,
}

#[derive(Clone, Debug)]
pub(super) struct Target {
    pub(super) callee: Callee,
    /// For a method that only some of the receivers have: those.
    pub(super) receivers: Option<Set<Ref>>,
}

/// A call whose targets are being followed, the last first.
#[derive(Clone, Debug)]
pub(super) struct PendingCall {
    pub(super) expr: ExprKey,
    pub(super) site: CallSite,
    pub(super) targets: SmallVec<[Target; 1]>,
    /// Where its arguments start among the operands.
    pub(super) first: usize,
    pub(super) has_junction: bool,
    pub(super) result: Value,
}

/// How many frames a function has open, and which is the newest.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Openings {
    pub(super) count: u32,
    pub(super) newest: usize,
}

#[derive(Clone)]
pub(super) struct Stack {
    pub(super) operands: Vec<Operand>,
    pub(super) calls: Vec<PendingCall>,
    frames: Vec<Frame>,
    openings: Vec<Openings>,
    hidden_openings: Vec<Openings>,
    /// For a method on the stack, by its position: which receiver has which function.
    pub(super) dispatches: FxHashMap<usize, Vec<(Ref, InstanceId)>>,
}

impl Stack {
    pub(super) fn new(functions: usize) -> Self {
        let (operands, calls, frames, hidden_openings, dispatches) = Default::default();
        let openings = vec![Openings::default(); functions];
        Stack { operands, calls, frames, openings, hidden_openings, dispatches }
    }

    pub(super) fn next_step(&mut self) -> StepId {
        let frame = self.frame_mut();
        let after = frame.next.next();
        std::mem::replace(&mut frame.next, after)
    }

    pub(super) fn frames(&self) -> &[Frame] {
        &self.frames
    }

    pub(super) fn frames_mut(&mut self) -> &mut [Frame] {
        &mut self.frames
    }

    pub(super) fn frame(&self) -> &Frame {
        &self.frames[self.frames.len() - 1]
    }

    pub(super) fn frame_mut(&mut self) -> &mut Frame {
        let last = self.frames.len() - 1;
        &mut self.frames[last]
    }

    pub(super) fn depth(&self) -> u32 {
        self.frames.len() as u32
    }

    pub(super) fn openings(&self, function: FnId) -> Openings {
        self.openings[function.index()]
    }

    pub(super) fn open(&mut self, frame: Frame) {
        let openings = &mut self.openings[frame.function.index()];
        self.hidden_openings.push(*openings);
        *openings = Openings { count: openings.count + 1, newest: self.frames.len() };
        self.frames.push(frame);
    }

    pub(super) fn close(&mut self) {
        if let (Some(frame), Some(earlier)) = (self.frames.pop(), self.hidden_openings.pop()) {
            self.openings[frame.function.index()] = earlier;
        }
    }

    pub(super) fn push(&mut self, value: Value) {
        self.operands.push(Operand { value, ..Operand::default() });
    }

    pub(super) fn pop(&mut self) -> Operand {
        debug_assert!(!self.operands.is_empty(), "the steps are balanced");
        self.operands.pop().unwrap_or_default()
    }

    pub(super) fn swap(&mut self) {
        if let [.., below, top] = &mut self.operands[..] {
            std::mem::swap(below, top);
        }
    }

    pub(super) fn top(&self) -> Operand {
        self.operands.last().copied().unwrap_or_default()
    }

    pub(super) fn truncate(&mut self, operands: usize) {
        self.operands.truncate(operands);
        if !self.dispatches.is_empty() {
            self.dispatches.retain(|&position, _| position < operands);
        }
    }

    pub(super) fn pending(&self) -> &PendingCall {
        &self.calls[self.calls.len() - 1]
    }
}

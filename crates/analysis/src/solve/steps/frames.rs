//! Entering and leaving functions.

use brewin_hir::{FnId, NameId, Receiver, Types};
use smallvec::SmallVec;

use crate::facts::StepId;
use crate::sets::Set;
use crate::solution::{ExprKey, Marks, Moment, Note, Reach, Site};
use crate::solve::Solver;
use crate::solve::credibility::{Guard, Guards};
use crate::solve::memory::{Contents, Context, Traits};
use crate::solve::scopes::Entry;
use crate::solve::stack::{Callee, Frame, Operand, Purpose, Target};
use crate::solve::values::{Binding, Bits, CellId, InstanceId, Slot, Value};

/// What a parameter gets: cells to share, or a value for a cell of its own, or either.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Argument {
    pub(super) cells: Set<CellId>,
    pub(super) value: Value,
}

impl Argument {
    pub(super) fn of(value: Value) -> Argument {
        Argument { cells: Set::EMPTY, value }
    }
}

/// All that a call brings.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Inputs {
    /// In the order of the function's captures.
    pub(super) captures: SmallVec<[Binding; 4]>,
    pub(super) this: Option<Binding>,
    pub(super) arguments: SmallVec<[Argument; 4]>,
}

impl Solver<'_> {
    pub(super) fn share_with(&mut self, cells: Set<CellId>, traits: Traits) {
        for cell in self.memory.sets.elements(cells) {
            self.memory.add_traits(cell, traits);
        }
    }

    pub(super) fn captures_of(&mut self, closures: &[InstanceId]) -> SmallVec<[Binding; 4]> {
        let mut all: SmallVec<[Binding; 4]> = SmallVec::new();
        for &closure in closures {
            let Contents::Closure { captures, .. } = &self.memory[closure].contents else {
                continue;
            };
            let own: SmallVec<[Binding; 4]> = captures.iter().copied().collect();
            all.resize(own.len(), Binding::default());
            for (joined, capture) in all.iter_mut().zip(own) {
                *joined = self.memory.sets.join_bindings(*joined, capture);
            }
        }
        all
    }

    /// The receiver, less the objects that have another method or none.
    fn receiver(&mut self, operand: Operand, target: &Target) -> Value {
        let value = Value { refs: target.receivers.unwrap_or(operand.value.refs), ..operand.value };
        let value = self.memory.restricted(value, Types::OBJECT | Types::CLASS);
        if value.exists() { value } else { operand.value }
    }

    fn this(&mut self, operand: Operand, target: &Target) -> Binding {
        let value = self.receiver(operand, target);
        let mut cells = operand.cells;
        if cells.is_empty() || self.program.rules.receiver == Receiver::Local {
            cells = self.new_variable(NameId::THIS, operand.expr, value);
        } else if value.refs != operand.value.refs {
            match self.narrowable(cells, operand.read_at) {
                Some(cell) if self.memory.store[cell].slot.value.refs == operand.value.refs => {
                    let held = self.memory.store[cell].slot.value;
                    self.memory.narrow(cell, Value { refs: value.refs, ..held });
                }
                _ => self.path.guard_kind(),
            }
        }
        self.share_with(cells, Traits::RECEIVER);
        Binding::to(cells, Set::of(Site::at(operand.expr)))
    }

    /// What the pending call brings to one of its targets.
    pub(super) fn inputs(&mut self, target: &Target) -> (FnId, Inputs) {
        let Callee::Function(function, closures) = &target.callee else {
            unreachable!("only functions are entered");
        };
        let (first, site) = (self.stack.pending().first, self.stack.pending().site);
        let this = site.binds_this.then(|| self.this(self.stack.operands[first - 2], target));
        let mut arguments = SmallVec::new();
        for (position, param) in self.program.definition(*function).params.iter().enumerate() {
            arguments.push(match self.stack.operands.get(first + position).copied() {
                None => Argument::of(Value::failed(self.stack.pending().expr)),
                Some(own) if site.passes_receiver && position == 0 => {
                    Argument::of(self.receiver(own, target))
                }
                Some(own) if !param.is_ref => Argument::of(Value { refs: own.copy, ..own.value }),
                Some(own) if own.cells.is_empty() => Argument::of(own.value),
                Some(own) => {
                    self.share_with(own.cells, Traits::REFERENCED);
                    Argument { cells: own.cells, value: Value::default() }
                }
            });
        }
        (*function, Inputs { captures: self.captures_of(closures), this, arguments })
    }

    pub(super) fn enter_call(&mut self, target: &Target, purpose: Purpose) {
        let ((function, inputs), call) = (self.inputs(target), self.stack.pending().expr);
        if let (Some(this), Some(captured)) = (inputs.this, inputs.captures.first())
            && self.program.links.function(function).captures.first() == Some(&NameId::THIS)
            && !captured.may_be_unbound
            && self.read_cells(captured.cells).value.refs != self.read_cells(this.cells).value.refs
        {
            self.note(call, Note::RebindsCapturedThis);
        }
        if purpose == Purpose::Unrolled {
            self.budget.start_unrolling();
        }
        self.open_frame(function, purpose, Some(call), &inputs);
    }

    pub(super) fn open_frame(
        &mut self,
        function: FnId,
        purpose: Purpose,
        call: Option<ExprKey>,
        inputs: &Inputs,
    ) {
        let (steps, caller) = (self.program.step_range(function), self.stack.frames().last());
        let number = |call: Option<ExprKey>| call.map_or(0, |call| call.index() as u32);
        let outer_call = caller.and_then(|caller| caller.call);
        let frame = Frame {
            function,
            next: steps.start,
            purpose,
            exit: self.path.junctions.len(),
            call,
            context: Context(number(outer_call).wrapping_mul(0x9e37_79b9) ^ number(call)),
            ticket: self.budget.ticket(caller.map(|caller| caller.ticket)),
            outer_guard: caller.map_or(Guard::None, |_| self.any_guard()),
            early_guards: Guards::default(),
            doubts: caller.map_or(0, |_| self.doubts()),
            is_loose: false,
            is_past_cases: false,
        };
        self.budget.note_visit(function, self.path.is_real());
        self.stack.open(frame);
        self.item = self.program.item_of(function);
        self.open_junction(StepId::new(steps.end.index() - 1));
        self.path.course.guards = Guards::default();
        if matches!(purpose, Purpose::Unrolled | Purpose::Entry) {
            self.path.course.moment = Moment::RecursiveCall;
        }
        self.bind_inputs(function, inputs);
    }

    fn bring(&mut self, name: NameId, binding: Binding) {
        self.scopes.bind(name, Entry { binding, depth: self.stack.depth(), is_brought: true });
    }

    fn bind_inputs(&mut self, function: FnId, inputs: &Inputs) {
        let (program, item) = (self.program, self.program.item_of(function));
        for (&name, mut captured) in
            program.links.function(function).captures.iter().zip(inputs.captures.iter().copied())
        {
            if captured.cells.is_empty() {
                continue;
            }
            if std::mem::take(&mut captured.may_be_unbound) {
                let below = self.look_up(name);
                captured = self.memory.sets.join_bindings(captured, below);
            }
            self.bring(name, captured);
        }
        match (inputs.this, program.definition(function).receiver) {
            (Some(this), Some(local)) => self.bind(item.name(local), this),
            (None, Some(local)) => self.bind_fresh(item.name(local)),
            (Some(this), None) if program.rules.receiver == Receiver::This => {
                self.bring(NameId::THIS, this)
            }
            _ => {}
        }
        for (param, &Argument { mut cells, value }) in
            program.definition(function).params.iter().zip(&inputs.arguments)
        {
            let (name, site) = (item.name(param.id), item.key(param.expr));
            if value.exists() {
                let value = self.as_declared(value, &item.facts.outline.variables[param.id].ty);
                let fresh = self.new_variable(name, site, value.without(Bits::RECURSIVE));
                cells = self.memory.sets.union(cells, fresh);
            }
            let (sites, held) = (Set::of(Site::at(site)), self.read_cells(cells));
            self.observe(site, Slot { sites, ..held }, Marks::CREATES);
            self.bind(name, Binding::to(cells, sites));
        }
    }

    pub(in crate::solve) fn return_value(&mut self, needs_copy: bool) {
        let mut value = self.stack.pop().value;
        if needs_copy {
            value = self.deep_copy(value);
        }
        if self.stack.frame().is_loose {
            value.bits |= Bits::LOOSE;
        }
        if self.stack.frame().is_past_cases && value.has(Bits::VOID) {
            value.bits |= Bits::VAGUE;
        }
        if self.arrive_at(self.stack.frame().exit, value) {
            self.stack.frame_mut().early_guards = self.own_guards();
        }
        self.lose(Reach::Dead);
        self.checkpoint();
    }

    pub(in crate::solve) fn end_function(&mut self) {
        let frame = *self.stack.frame();
        let exit = self.path.innermost();
        let (start, scopes, returns) = (exit.meeting.start, exit.scopes, exit.meeting.arrivals > 0);
        let mut result = self.close_junction();
        // A search that its callers know to succeed may well give nothing when it fails.
        if frame.is_loose && !(Types::NIL | Types::BOOL).contains(result.types()) {
            result.bits -= Bits::VOID;
        }
        self.log.function(frame.function).result |= result.types();
        self.memory.store.forget_cells_since(start);
        self.scopes.unwind_to(scopes);
        self.stack.close();
        if let Some(caller) = self.stack.frames().last() {
            self.item = self.program.item_of(caller.function);
        }
        match frame.purpose {
            Purpose::Root | Purpose::Blurred => return self.leave_root(result, frame),
            Purpose::Entry => return self.end_entry(returns.then_some(result)),
            Purpose::Unrolled => {
                self.budget.stop_unrolling();
                self.finish_target(result.with(Bits::RECURSIVE));
            }
            Purpose::Call => {
                if self.path.is_real() {
                    self.budget.note_cost(frame.function, frame.ticket);
                }
                self.finish_target(result);
            }
        }
        self.continue_call();
    }
}

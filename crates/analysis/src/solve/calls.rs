//! Calls: which targets there are, and whether to follow each in place.

use brewin_hir::{Fault, FnId, NameId, Types};
use smallvec::SmallVec;

use super::heap::Contents;
use super::names::Binding;
use super::sets::Set;
use super::store::Home;
use super::values::{Bits, Ref, Site, Slot, Value};
use super::{Frame, Operand, Solver};
use crate::facts::CallSite;
use crate::solution::{Check, Marks, Note};

/// Each function is followed in place this often before it draws on the budget.
const FREE_VISITS: u32 = 2;
const LEAST_BUDGET: usize = 30_000;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Visits {
    /// The run that has a frame of it open, by the count of runs in progress.
    pub(super) open_in_run: u32,
    pub(super) free: u32,
    pub(super) is_really_called: bool,
    /// The last run that followed it off the real paths.
    pub(super) last_unreal: Option<super::roots::RunId>,
}

#[derive(Debug)]
pub(super) struct Inlining {
    pub(super) functions: Vec<Visits>,
    /// In steps, for real paths and for the others.
    pub(super) budgets: [usize; 2],
    pub(super) copy_budget: usize,
}

impl Inlining {
    pub(super) fn new(functions: usize, size: usize) -> Inlining {
        let budgets = [LEAST_BUDGET + size, LEAST_BUDGET + size / 2];
        Inlining {
            functions: vec![Visits::default(); functions],
            budgets,
            copy_budget: LEAST_BUDGET / 4,
        }
    }
}

/// A call whose targets are being followed, one after another.
#[derive(Debug)]
pub(super) struct PendingCall {
    pub(super) expr: u32,
    targets: SmallVec<[Ref; 4]>,
    /// Where its arguments start on the stack.
    pub(super) first: usize,
    pub(super) binds_this: bool,
    has_junction: bool,
    result: Value,
}

impl Solver<'_> {
    fn takes(&self, target: Ref, count: usize) -> Option<bool> {
        match (target, self.function_of(target)) {
            (_, Some(function)) => Some(
                self.links.function(function).arity == count
                    || !self.definition(function).has_whole_signature,
            ),
            (Ref::Builtin(index), _) => {
                Some(self.rules.builtins[index as usize].arity.contains(&count))
            }
            _ => (self.kind_of(target) == Bits::CLASS).then_some(count == 0),
        }
    }

    /// Narrows the callee to what can take the arguments.
    pub(super) fn check_call(&mut self, site: CallSite) {
        let expr = self.key(site.expr);
        let index = self.stack.len() - 1 - usize::from(site.passes_receiver);
        let callee = self.stack[index].value;
        let mut targets = self.sets.elements::<Ref>(callee.refs);
        let mut has_misfit = false;
        targets.retain(|target| {
            let fits = self.takes(*target, site.count as usize);
            has_misfit |= fits == Some(false);
            fits == Some(true)
        });
        for &target in &targets {
            if let Some(function) = self.function_of(target) {
                self.seen.add_call(function, expr);
            }
        }
        let can_pass = callee.is_any() || !targets.is_empty() || (has_misfit && !site.is_complete);
        let strays = Bits::of(callee.bits.types() - Types::FUNCTION - Types::CLASS);
        let is_reserved =
            !self.rules.builtins_are_values && matches!(callee.refs.only(), Some(Ref::Builtin(_)));
        let fault = match (has_misfit && site.is_complete, site.binds_this || is_reserved) {
            (true, true) => Some(Fault::NoMatchingFunction),
            (true, false) => Some(Fault::WrongArgumentCount),
            _ => (!strays.is_empty()).then_some(Fault::NotCallable),
        };
        let culprit =
            (if has_misfit { Bits::FUNCTION } else { strays }) | (callee.bits & Bits::VAGUE);
        self.judge(expr, Check::Call, can_pass, fault, [culprit, Bits::empty()]);
        let bits = if targets.is_empty() { Bits::ANY } else { callee.bits & Bits::ANY };
        self.stack[index].value = Value { bits, refs: self.sets.collect(targets) };
    }

    pub(super) fn argument(&mut self, expr: u32, position: usize, needs_copy: bool) {
        let last = self.stack.len() - 1;
        let Operand { value, .. } = self.stack[last];
        let mut copy = value;
        if needs_copy && !value.refs.is_empty() {
            let is_plain = |target| {
                let params =
                    self.function_of(target).map(|function| &self.definition(function).params);
                params.and_then(|params| params.get(position)).is_some_and(|param| !param.is_ref)
            };
            if self
                .sets
                .elements(self.stack[last - position - 1].value.refs)
                .into_iter()
                .any(is_plain)
            {
                copy = self.deep_copy(value);
            }
        }
        (self.stack[last].copy, self.stack[last].expr) = (copy, expr);
    }

    pub(super) fn call(&mut self, site: CallSite) {
        let first = self.stack.len() - site.count as usize;
        let callee = self.stack[first - 1].value;
        let targets = self.sets.elements::<Ref>(callee.refs);
        let has_junction = targets.len() + usize::from(callee.is_any()) > 1;
        if has_junction {
            self.open_junction();
        }
        let (expr, binds_this, result) = (self.key(site.expr), site.binds_this, Value::default());
        self.calls.push(PendingCall { expr, targets, first, binds_this, has_junction, result });
        if callee.is_any() {
            let result = self.miss_call(first);
            self.end_target(result);
        }
        self.continue_call();
    }

    /// A call that cannot be followed may have changed whatever it could reach.
    fn miss_call(&mut self, first: usize) -> Value {
        self.path.missed_call[usize::from(!self.is_real())] = true;
        for index in (first..self.stack.len()).filter(|_| self.links.has_references()) {
            self.write_cells(self.stack[index].cells, Value::ANY, None, false);
        }
        Value::ANY
    }

    pub(super) fn pending(&self) -> &PendingCall {
        &self.calls[self.calls.len() - 1]
    }

    fn end_target(&mut self, result: Value) {
        let last = self.calls.len() - 1;
        if self.calls[last].has_junction {
            self.next_path(result);
        } else {
            self.calls[last].result = result;
        }
    }

    fn finish_target(&mut self, result: Value) {
        self.end_target(result);
        let last = self.calls.len() - 1;
        self.calls[last].targets.pop();
    }

    /// Follows the pending call's targets until one needs steps taken, or none is left.
    pub(super) fn continue_call(&mut self) {
        while let Some(&target) = self.pending().targets.last() {
            let PendingCall { expr, first, has_junction, .. } = *self.pending();
            let result = match (target, self.function_of(target)) {
                (_, Some(function)) if self.may_follow_in_place(function) => {
                    return self.enter_call(target, function);
                }
                (_, Some(function)) if self.is_real() && !self.is_cursory => {
                    match self.call_root(target, function) {
                        Some(result) => result,
                        None => return,
                    }
                }
                (_, Some(_)) => self.miss_call(first),
                (Ref::Builtin(index), _) => self.call_builtin(
                    &self.rules.builtins[index as usize],
                    expr,
                    first,
                    !has_junction,
                ),
                (class, _) => self.new_record_with(
                    Bits::OBJECT,
                    expr,
                    self.proto,
                    Value::of(Bits::CLASS, class),
                ),
            };
            self.finish_target(result);
        }
        let Some(call) = self.calls.pop() else { return };
        let result = if call.has_junction { self.close_junction() } else { call.result };
        self.stack.truncate(call.first - 1 - usize::from(call.binds_this));
        self.observe(call.expr, Slot::of(result), Marks::empty());
        self.push(result);
    }

    fn may_follow_in_place(&mut self, function: FnId) -> bool {
        let linked = self.links.function(function);
        let size = self.facts[linked.item as usize].functions
            [linked.local.into_raw().into_u32() as usize]
            .len();
        let (visits, is_real) = (self.inlining.functions[function.index()], self.is_real());
        if visits.open_in_run == self.roots.depth() || self.is_cursory || self.is_skipped() {
            return false;
        }
        if is_real && visits.free < FREE_VISITS {
            self.inlining.functions[function.index()].free += 1;
            self.roots.note_spending(Some(function), 0);
            return true;
        }
        if !is_real && !self.has_been_followed(function) {
            return true;
        }
        let budget = &mut self.inlining.budgets[usize::from(!is_real)];
        let Some(left) = budget.checked_sub(size) else { return false };
        *budget = left;
        self.roots.note_spending(None, if is_real { size } else { 0 });
        true
    }

    pub(super) fn has_been_followed(&self, function: FnId) -> bool {
        let visits = &self.inlining.functions[function.index()];
        visits.is_really_called || visits.last_unreal.is_some_and(|run| self.roots.is_latest(run))
    }

    /// The bindings that a call of `target` starts with, in the order of the function's captures.
    fn captures_of(&mut self, target: Ref, function: FnId) -> SmallVec<[Binding; 4]> {
        match target {
            Ref::Instance(index)
                if let Contents::Closure { captures, .. } = &self.instance(index).contents =>
            {
                captures.iter().copied().collect()
            }
            _ if self.links.function(function).captures.is_empty() => SmallVec::new(),
            _ => {
                let summary = self.summaries.closures.entry(function).or_default();
                self.roots.subscribe(&mut summary.readers);
                summary.captures.iter().copied().collect()
            }
        }
    }

    /// Starts a frame, with the closure's captures bound.
    pub(super) fn open_frame(&mut self, target: Ref, function: FnId, call: Option<u32>) {
        let linked = self.links.function(function);
        let (is_real, run) = (self.is_real(), self.roots.current());
        let visits = &mut self.inlining.functions[function.index()];
        visits.is_really_called |= is_real;
        visits.last_unreal = if is_real { visits.last_unreal } else { Some(run) };
        let was_open_in = std::mem::replace(&mut visits.open_in_run, self.roots.depth());
        let next_step = self.facts[linked.item as usize].functions
            [linked.local.into_raw().into_u32() as usize]
            .start;
        let (item, exit, bindings) = (linked.item, self.path.junctions.len(), self.scopes.count());
        self.frames.push(Frame { function, item, next_step, exit, bindings, call, was_open_in });
        self.open_junction();
        for (&name, mut captured) in linked.captures.iter().zip(self.captures_of(target, function))
        {
            if captured.cells.is_empty() {
                continue;
            }
            if std::mem::take(&mut captured.may_be_unbound) {
                let below = self.look_up(name);
                captured = self.sets.join_bindings(captured, below);
            }
            self.bind(name, captured);
        }
    }

    /// Binds each parameter to the cells, if it takes a reference, or a new cell with the value.
    pub(super) fn bind_parameters(
        &mut self,
        function: FnId,
        argument: impl Fn(&Self, usize) -> Option<(Set, Value)>,
    ) {
        for (position, param) in self.definition(function).params.iter().enumerate() {
            let (name, site) = (self.name(param.id), self.key(param.expr));
            let (mut cells, value) = argument(self, position).unwrap_or((Set::EMPTY, Value::ANY));
            if value.bits.has_value() {
                let fresh = self.new_cell(value, Home::Variable(name, site));
                cells = self.sets.union(cells, fresh);
            }
            let (sites, value) = (Set::of(Site::at(site)), self.read_cells(cells).value);
            self.observe(site, Slot { value, sites }, Marks::CREATES);
            self.bind(name, Binding::to(cells, sites));
        }
    }

    /// What the pending call gives a parameter: cells to share, or a value for a cell of its own.
    pub(super) fn passed(&self, function: FnId, position: usize) -> Option<(Set, Value)> {
        let argument = self.stack.get(self.pending().first + position)?;
        Some(match self.definition(function).params[position].is_ref {
            true if !argument.cells.is_empty() => {
                (argument.cells, Value::plain(argument.value.bits & Bits::ANY))
            }
            true => (Set::EMPTY, argument.value),
            false => (Set::EMPTY, argument.copy),
        })
    }

    /// The pending call's `this`.
    pub(super) fn receiver(&mut self) -> Option<Binding> {
        let call = Some(self.pending()).filter(|call| call.binds_this)?;
        let Operand { value, mut cells, expr, .. } = self.stack[call.first - 2];
        if cells.is_empty() {
            cells = self.new_cell(value, Home::Variable(NameId::THIS, expr));
        }
        Some(Binding::to(cells, Set::of(Site::at(expr))))
    }

    fn enter_call(&mut self, target: Ref, function: FnId) {
        let (receiver, expr) = (self.receiver(), self.pending().expr);
        if let Some(receiver) = receiver
            && self.links.function(function).captures.first() == Some(&NameId::THIS)
            && let Some(&captured) = self.captures_of(target, function).first()
            && !captured.may_be_unbound
            && self.read_cells(captured.cells).value.refs
                != self.read_cells(receiver.cells).value.refs
        {
            self.note(expr, Note::RebindsCapturedThis);
        }
        self.open_frame(target, function, Some(expr));
        if let Some(receiver) = receiver {
            self.bind(NameId::THIS, receiver);
        }
        self.bind_parameters(function, |this, position| this.passed(function, position));
    }

    pub(super) fn end_function(&mut self) {
        let frame = *self.frame();
        let start = self.path.junctions[frame.exit].meeting.start;
        let result = self.close_junction();
        self.seen.add_result(frame.function, result.bits);
        self.store.forget_cells_since(start);
        self.scopes.unbind_to(frame.bindings);
        self.inlining.functions[frame.function.index()].open_in_run = frame.was_open_in;
        self.frames.pop();
        if self.frames.len() == self.roots.first_frame() {
            return self.end_outermost(result);
        }
        self.finish_target(result);
        self.continue_call();
    }
}

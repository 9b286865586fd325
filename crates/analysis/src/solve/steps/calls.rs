//! Calls: which targets there are, and what to do about each.

use brewin_hir::{Fault, FnId, Receiver, Types};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::checks::Problem;
use crate::facts::CallSite;
use crate::solution::{Check, ExprKey};
use crate::solve::Solver;
use crate::solve::blur::{Callees, Gap};
use crate::solve::credibility::Guard;
use crate::solve::memory::Traits;
use crate::solve::stack::{Callee, PendingCall, Purpose, Target};
use crate::solve::values::{Bits, InstanceId, Ref, Value};

const CALLABLE: Types = Types::FUNCTION.union(Types::CLASS);
/// How deep a recursion is followed call by call.
const MOST_OPENINGS: u32 = 32;

/// What to do about a call of a function.
enum Approach {
    Follow(Purpose),
    /// Leave it to its entry in a recursion.
    Share,
    Skip,
}

impl Solver<'_> {
    /// `None` if the target cannot be called at all.
    fn takes(&self, target: Ref, count: usize) -> Option<bool> {
        let program = self.program;
        match (target, self.memory.function_of(target)) {
            (_, Some(function)) => Some(
                program.arity(function) == count
                    || !program.definition(function).has_whole_signature,
            ),
            (Ref::Builtin(id), _) => {
                Some(program.rules.builtins[id.index()].arity.contains(&count))
            }
            _ => (self.memory.kind_of(target) == Types::CLASS).then_some(count == 0),
        }
    }

    /// Whether the target stands for all its overloads, and one takes so many arguments.
    fn has_overload(&self, target: Ref, count: usize) -> bool {
        let (program, Ref::Function(function)) = (self.program, target) else { return false };
        let name = program.definition(function).name.filter(|_| program.rules.overloads_are_values);
        name.is_some_and(|name| {
            let overloads = program.links.overloads(program.item_of(function).name(name));
            overloads.iter().any(|&own| program.arity(own) == count)
        })
    }

    /// Narrows the callee to what can take the arguments.
    pub(in crate::solve) fn check_call(&mut self, site: CallSite) {
        let expr = self.item.key(site.expr);
        let position = self.stack.operands.len() - 1 - usize::from(site.passes_receiver);
        let callee = self.stack.operands[position].value;
        let (mut targets, mut has_misfit) = (self.memory.sets.elements(callee.refs), false);
        targets.retain(|target| {
            let fits = self.takes(*target, site.count as usize);
            has_misfit |= fits == Some(false) && !self.has_overload(*target, site.count as usize);
            fits == Some(true)
        });
        for function in targets.iter().filter_map(|&target| self.memory.function_of(target)) {
            self.log.add_call(function, expr);
        }
        let is_untracked = callee.has(Bits::UNTRACKED) && callee.real_types().intersects(CALLABLE);
        let can_pass = is_untracked || !targets.is_empty();
        if can_pass || (has_misfit && !site.is_complete) {
            self.pass(expr, Check::Call);
        }
        let strays = callee.types() - CALLABLE;
        let is_reserved = !self.program.rules.builtins_are_values
            && matches!(callee.refs.only(), Some(Ref::Builtin(_)));
        let rules = self.program.rules;
        let is_named = is_reserved || (site.binds_this && rules.receiver == Receiver::This);
        let problem = match (has_misfit && site.is_complete, is_named) {
            (true, true) => Some((Fault::NoMatchingFunction, Types::FUNCTION)),
            (true, false) => Some((Fault::WrongArgumentCount, Types::FUNCTION)),
            _ if strays == Types::NIL && rules.nil_is_absent_object => {
                Some((Fault::NilCallee, strays))
            }
            _ => (!strays.is_empty()).then_some((Fault::NotCallable, strays)),
        };
        self.excuse(expr, callee);
        if let Some((fault, culprits)) = problem.filter(|_| !callee.has(Bits::UNKNOWN)) {
            self.fail(expr, Check::Call, Problem::of(fault, callee, culprits), !can_pass);
        }
        let mut bits = callee.bits & Bits::FAILED;
        bits.set(Bits::UNTRACKED, is_untracked);
        let narrowed = Value { bits, refs: self.memory.sets.collect(targets), ..callee };
        self.stack.operands[position].value =
            if can_pass { narrowed } else { self.failed_with(expr, callee) };
    }

    pub(in crate::solve) fn argument(
        &mut self,
        expr: ExprKey,
        position: usize,
        needs_copy: bool,
        kind: Types,
    ) {
        let last = self.stack.operands.len() - 1;
        let (value, callee) =
            (self.stack.top().value, self.stack.operands[last - position - 1].value);
        let is_plain = |target| {
            let params =
                self.memory.function_of(target).map(|id| &self.program.definition(id).params);
            params.and_then(|params| params.get(position)).is_some_and(|param| !param.is_ref)
        };
        let is_copied = needs_copy
            && !value.refs.is_empty()
            && self.memory.sets.elements(callee.refs).into_iter().any(is_plain);
        let copy = if is_copied { self.deep_copy(value) } else { value };
        let argument = &mut self.stack.operands[last];
        (argument.copy, argument.expr, argument.kind) = (copy.refs, expr, kind);
    }

    fn targets(&mut self, position: usize) -> SmallVec<[Target; 1]> {
        let callee = self.stack.operands[position].value;
        let mut dispatch = self.stack.dispatches.remove(&position);
        // Where one receiver may have either of two methods, the receiver does not tell which.
        dispatch.take_if(|dispatch| {
            let function = |method| self.memory.function_of(method);
            dispatch
                .windows(2)
                .any(|pair| pair[0].1 == pair[1].1 && function(pair[0].0) != function(pair[1].0))
        });
        let mut receivers: FxHashMap<Option<FnId>, Vec<InstanceId>> = FxHashMap::default();
        for &(method, receiver) in dispatch.iter().flatten() {
            receivers.entry(self.memory.function_of(method)).or_default().push(receiver);
        }
        let mut refs = self.memory.sets.elements(callee.refs);
        refs.sort_by_key(|&target| self.memory.function_of(target));
        let mut targets: SmallVec<[Target; 1]> = SmallVec::new();
        for target in refs {
            let function = self.memory.function_of(target);
            let callee = match (target, function, targets.last_mut().map(|last| &mut last.callee)) {
                (_, Some(function), Some(Callee::Function(last, closures)))
                    if *last == function =>
                {
                    closures.extend(target.instance());
                    continue;
                }
                (_, Some(function), _) => {
                    Callee::Function(function, target.instance().into_iter().collect())
                }
                (Ref::Builtin(builtin), ..) => Callee::Builtin(builtin),
                (Ref::Instance(class), ..) => Callee::Class(class),
                (Ref::Function(_) | Ref::Pending(_), ..) => continue,
            };
            let own = receivers.get(&function).map(|own| own.iter().copied().map(Ref::Instance));
            targets
                .push(Target { callee, receivers: own.map(|own| self.memory.sets.collect(own)) });
        }
        for (bits, callee_kind) in
            [(Bits::UNTRACKED, Callee::Untracked), (Bits::FAILED, Callee::Failed)]
        {
            targets.extend(
                callee.has(bits).then_some(Target { callee: callee_kind, receivers: None }),
            );
        }
        targets
    }

    pub(in crate::solve) fn call(&mut self, site: CallSite) {
        let first = self.stack.operands.len() - site.count as usize;
        let (expr, targets) = (self.item.key(site.expr), self.targets(first - 1));
        let has_junction = targets.len() > 1;
        if has_junction {
            self.path.fork_count += u32::from(self.path.is_real());
            self.open_junction(self.stack.frame().next);
        }
        let result = Value::default();
        self.stack.calls.push(PendingCall { expr, site, targets, first, has_junction, result });
        self.continue_call();
    }

    pub(super) fn finish_target(&mut self, result: Value) {
        let Some(call) = self.stack.calls.last_mut() else { return };
        call.targets.pop();
        call.result = result;
        if call.has_junction {
            // What one object's method fills in, the runs that call another do not look at.
            self.memory.loosen_changes_since(self.path.innermost().meeting.start);
            self.next_path(result);
        }
    }

    /// Follows the pending call's targets until one needs steps taken, or none is left.
    pub(super) fn continue_call(&mut self) {
        while let Some(target) = self.stack.pending().targets.last().cloned() {
            let PendingCall { expr, first, has_junction, site, .. } = *self.stack.pending();
            // Which function it is may tell what types its arguments have.
            if has_junction && target.receivers.is_none() {
                self.path.guard_kind();
            }
            if !matches!(target.callee, Callee::Builtin(_) | Callee::Failed)
                && self.program.rules.builtins_are_values
            {
                self.pass_as_builtin(expr, first);
            }
            let result = match target.callee {
                Callee::Function(function, _) => match self.approach(function) {
                    Approach::Follow(purpose) => return self.enter_call(&target, purpose),
                    Approach::Share if self.recursion.is_none() => {
                        return self.start_recursion(&target);
                    }
                    Approach::Share => self.call_entry(&target),
                    Approach::Skip => self.skip_call(Callees::Function(function)),
                },
                Callee::Builtin(id) => {
                    self.call_builtin(&self.program.rules.builtins[id.index()], expr, first)
                }
                Callee::Class(class) => self.new_instance_of(class, expr),
                Callee::Untracked => self.skip_call(Callees::of(self.program, self.item, site)),
                Callee::Failed => {
                    self.go_past_call(Gap::Failed);
                    self.failed_with(expr, self.stack.operands[first - 1].value)
                }
            };
            self.finish_target(result);
        }
        let Some(call) = self.stack.calls.pop() else { return };
        let result = if call.has_junction { self.close_junction() } else { call.result };
        self.stack.truncate(call.first - 1 - usize::from(call.site.binds_this));
        self.push_result(call.expr, result);
        self.checkpoint();
    }

    /// On other visits the callee may be a built-in that refuses these arguments.
    fn pass_as_builtin(&mut self, expr: ExprKey, first: usize) {
        self.pass(expr, Check::Own);
        for position in first..self.stack.operands.len() {
            self.pass(self.stack.operands[position].expr, Check::Use);
        }
    }

    /// How many of the calls that lead here might not happen, counting one from here.
    pub(super) fn doubts(&self) -> u32 {
        let frame = self.stack.frame();
        frame.doubts + u32::from(self.own_guard() > Guard::None || frame.is_loose)
    }

    fn approach(&mut self, function: FnId) -> Approach {
        let (frame, openings) = (*self.stack.frame(), self.stack.openings(function));
        let (is_open, is_real) = (openings.count > 0, self.path.is_real());
        if is_open {
            self.note_cycle(openings.newest);
        }
        if self.path.course.is_skipped || self.is_reading_blurred() || (is_open && !is_real) {
            return Approach::Skip;
        }
        let is_first = !self.budget.has_followed(function, is_real);
        let is_recursive = self.log.is_recursive(function);
        let is_nested =
            is_real && is_recursive && (is_open || self.log.is_recursive(frame.function));
        if self.recursion.is_some() && is_real && is_recursive {
            return Approach::Share;
        }
        if is_nested && !is_first {
            let earlier = if is_open { self.stack.frames()[openings.newest] } else { frame };
            if self.doubts() == earlier.doubts
                && openings.count < MOST_OPENINGS
                && self.budget.may_unroll()
            {
                return Approach::Follow(Purpose::Unrolled);
            }
        }
        let cost = self.budget.cost(function).max(self.program.steps(function).len());
        let is_futile =
            is_real && self.blur.is_blurred(function) && !self.budget.is_ample(frame.ticket);
        if !is_first
            && (is_futile
                || !self.budget.affords(self.stack.pending().expr, cost, frame.ticket, is_real))
        {
            Approach::Skip
        } else if is_nested && !is_first {
            Approach::Share
        } else {
            Approach::Follow(Purpose::Call)
        }
    }

    /// The frames from `first` on call each other in a circle.
    fn note_cycle(&mut self, first: usize) {
        for (distance, frame) in self.stack.frames()[first..].iter().rev().enumerate() {
            let was_known =
                std::mem::replace(&mut self.log.function(frame.function).is_recursive, true);
            // A long circle is not walked again and again.
            if was_known && distance > 8 {
                break;
            }
        }
    }

    /// The callee may keep or change the cells of its receiver and its arguments.
    fn go_past_call(&mut self, gap: Gap) {
        let PendingCall { first, site, .. } = *self.stack.pending();
        for position in
            (first..self.stack.operands.len()).filter(|_| self.program.links.has_references())
        {
            self.share_with(self.stack.operands[position].cells, Traits::REFERENCED);
        }
        if site.binds_this {
            self.share_with(self.stack.operands[first - 2].cells, Traits::RECEIVER);
        }
        if self.program.rules.is_lazy {
            self.go_past_lazily();
        }
        self.note_gap(gap);
        self.path.last_input = self.memory.store.now();
    }

    pub(super) fn skip_call(&mut self, callees: Callees) -> Value {
        if !self.path.is_real() {
            self.go_past_call(Gap::Guessed);
            return Value::UNKNOWN;
        }
        self.blur.add_call(self.program, callees);
        self.go_past_call(Gap::Skipped);
        match self.blur.result(self.program, callees) {
            types if types.is_empty() => Value::UNKNOWN,
            types => Value::untracked(types)
                .with(Bits::VAGUE | Bits::LOOSE)
                .from(self.stack.pending().expr),
        }
    }
}

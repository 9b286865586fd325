//! Bindings: reading and assigning names, and capturing them.

use brewin_hir::{Capture, Fault, Features, FnId, NameId, Overloading, Scoping, Target, Types};

use super::checks::Problem;
use crate::facts::{Candidate, Name};
use crate::sets::Set;
use crate::solution::{Check, ExprKey, Marks, Note, Route, Site, Source};
use crate::solve::Solver;
use crate::solve::memory::{Aim, Contents, Home, Traits};
use crate::solve::program::Place;
use crate::solve::scopes::Entry;
use crate::solve::stack::Operand;
use crate::solve::values::{Binding, Bits, CellId, REFERENCES, Ref, Slot, Value};

/// What a lookup has found.
#[derive(Clone, Copy, Default)]
pub(super) struct Found {
    /// Never absent; that is `may_be_missing`.
    pub(super) slot: Slot,
    pub(super) cells: Set<CellId>,
    pub(super) may_be_missing: bool,
}

impl Solver<'_> {
    pub(super) fn bind(&mut self, name: NameId, binding: Binding) {
        self.scopes.bind(name, Entry { binding, depth: self.stack.depth(), is_brought: false });
    }

    pub(super) fn new_variable(
        &mut self,
        name: NameId,
        made_at: ExprKey,
        value: Value,
    ) -> Set<CellId> {
        Set::of(self.memory.new_cell(value, Home::Variable(name, made_at)))
    }

    pub(in crate::solve) fn bind_fresh(&mut self, name: NameId) {
        let cells = self.new_variable(name, ExprKey::default(), Value::ABSENT);
        self.bind(name, Binding::to(cells, Set::EMPTY));
    }

    fn reached_by(&mut self, sites: Set<Site>, route: Route) -> Set<Site> {
        self.memory.sets.map(sites, |site| Site { route, ..site })
    }

    pub(super) fn look_up(&mut self, name: NameId) -> Binding {
        let Entry { mut binding, depth, .. } = self.scopes.entry(name);
        if depth == self.stack.depth() {
            return binding;
        }
        if depth == 0 && self.is_reading_blurred() {
            return self.any_binding(name);
        }
        if let Some(shared) = self.recursion.as_ref().and_then(|own| own.binding(name, depth)) {
            binding = self.memory.sets.join_bindings(binding, shared);
        }
        if self.program.rules.finds_names_on_call_stack() {
            binding.sites = self.reached_by(binding.sites, Route::Caller);
        }
        binding
    }

    /// What a name from outside a blurred function may be bound to.
    fn any_binding(&mut self, name: NameId) -> Binding {
        let (place, is_on_stack) =
            (Place::Variable(name), self.program.rules.finds_names_on_call_stack());
        let value = self.anything_in(place);
        if !value.exists() {
            return Binding::UNBOUND;
        }
        let sites =
            self.log.any_site(place, if is_on_stack { Route::Caller } else { Route::Direct });
        let cell = self.memory.stand_in(Slot::of(value), Home::Variable(name, ExprKey::default()));
        Binding { cells: Set::of(cell), sites, may_be_unbound: true }
    }

    /// As `look_up`, for a name in the current function's text.
    fn look_up_own(&mut self, name: NameId) -> Binding {
        let is_private = self.scopes.entry(name).depth != self.stack.depth()
            && !self.program.may_be_outer(self.stack.frame().function, name);
        if is_private { Binding::UNBOUND } else { self.look_up(name) }
    }

    pub(super) fn find_variable(&mut self, name: NameId) -> Found {
        let binding = self.look_up_own(name);
        let mut slot = self.read_cells(binding.cells);
        let mut may_be_missing = binding.may_be_unbound;
        if self.program.rules.finds_names_on_call_stack() {
            // The cell may be a field's, whose definitions are not this name's.
            slot.sites = binding.sites;
        } else {
            slot.sites = self.memory.sets.union(slot.sites, binding.sites);
            may_be_missing |= slot.value.has(Bits::ABSENT);
        }
        slot.value.bits -= Bits::ABSENT;
        Found { slot, cells: binding.cells, may_be_missing }
    }

    /// Also returns the name under which it was last looked for.
    pub(super) fn find(&mut self, name: Name) -> (Found, NameId) {
        let item = self.item;
        let (mut all, mut last) = (None::<Found>, NameId::THIS);
        for &Candidate { variable, member } in item.facts.candidates_of(name) {
            last = item.name(member.unwrap_or(variable));
            let mut found = self.find_variable(item.name(variable));
            if member.is_some() {
                found = self.find_field(found.slot.value, last).found;
            }
            if let Some(earlier) = all {
                found.slot = self.memory.sets.join_slots(earlier.slot, found.slot);
                found.cells = self.memory.sets.union(earlier.cells, found.cells);
            }
            all = Some(found);
            if !found.may_be_missing {
                break;
            }
        }
        (all.unwrap_or_default(), last)
    }

    pub(super) fn function_slot(&self, function: FnId) -> Slot {
        let expr = self.program.expr_of(function);
        let value = Value::referring(Types::FUNCTION, Ref::Function(function)).from(expr);
        Slot { sites: Set::of(Site::at(expr)), ..Slot::of(value) }
    }

    /// Records the outcome of reading a name or field, and pushes the value to go on with.
    pub(super) fn finish_read(
        &mut self,
        expr: ExprKey,
        found: Found,
        problem: Option<Problem>,
        can_pass: bool,
    ) {
        let mut value = found.slot.value;
        if can_pass {
            self.pass(expr, Check::Own);
        }
        if let Some(problem) = problem {
            self.fail(expr, Check::Own, problem, !can_pass);
        }
        if !value.exists() {
            value = Value::failed(expr);
        }
        self.observe(expr, Slot { value, ..found.slot }, Marks::READS);
        let (cells, read_at) = (found.cells, self.memory.store.now());
        self.stack.operands.push(Operand {
            value,
            cells,
            expr,
            read_at,
            copy: value.refs,
            kind: Types::empty(),
        });
    }

    pub(in crate::solve) fn read_name(&mut self, name: Name, is_callee: bool) {
        let expr = self.item.key(name.expr);
        let (mut found, id) = self.find(name);
        if !self.program.rules.finds_names_on_call_stack() {
            found.slot.sites = self.with_lost_sites(found.slot.sites, found.cells);
        }
        let missing = if is_callee { Fault::UndefinedFunction } else { Fault::UndefinedVariable };
        let mut fault = found.may_be_missing.then_some(missing);
        if found.may_be_missing && self.program.rules.has(Features::FUNCTION_VALUES) {
            match self.program.links.function_value(id) {
                Target::Function(function) => {
                    let slot = self.function_slot(function);
                    (found.slot, fault) = (self.memory.sets.join_slots(found.slot, slot), None);
                    // Passed by reference, the function gets a fresh cell instead of these.
                    if !found.cells.is_empty() {
                        let fresh = self.new_variable(id, expr, slot.value);
                        found.cells = self.memory.sets.union(found.cells, fresh);
                    }
                }
                Target::NoMatch if self.program.rules.overloads_are_values || is_callee => {
                    for &function in self.program.links.overloads(id) {
                        let slot = self.function_slot(function);
                        (found.slot, fault) = (self.memory.sets.join_slots(found.slot, slot), None);
                    }
                }
                Target::NoMatch => {
                    fault = Some(Fault::OverloadedFunctionValue);
                    self.observe_overloads(expr, id);
                }
                Target::NotAFunction => {}
            }
        }
        let problem = fault.map(|fault| Problem::of(fault, found.slot.value, Types::empty()));
        self.finish_read(expr, found, problem, found.slot.value.exists());
    }

    pub(super) fn observe_overloads(&mut self, expr: ExprKey, name: NameId) {
        for &function in self.program.links.overloads(name) {
            self.observe(expr, self.function_slot(function), Marks::READS);
        }
    }

    pub(in crate::solve) fn read_callee(&mut self, name: Name, count: usize, is_complete: bool) {
        let (program, item) = (self.program, self.item);
        let (expr, id) =
            (item.key(name.expr), item.name(item.facts.candidates_of(name)[0].variable));
        let problem = |fault| Problem::of(fault, Value::default(), Types::empty());
        if program.rules.overloading == Overloading::ByTypes
            && !program.links.overloads(id).is_empty()
        {
            return self.pick_overload(expr, id, count, is_complete);
        }
        match program.links.callee(id, count) {
            Target::Function(function) => {
                let found = Found { slot: self.function_slot(function), ..Found::default() };
                self.finish_read(expr, found, None, true);
            }
            Target::NoMatch => {
                self.observe_overloads(expr, id);
                let is_whole = |&function: &FnId| program.definition(function).has_whole_signature;
                if is_complete && program.links.overloads(id).iter().all(is_whole) {
                    self.fail(expr, Check::Own, problem(Fault::NoMatchingFunction), true);
                }
                self.stack.push(Value::failed(expr));
            }
            // Where scope is lexical, a variable is found even if it can hold no function.
            Target::NotAFunction
                if program.rules.has(Features::FUNCTION_VALUES)
                    || !program.rules.finds_names_on_call_stack() =>
            {
                self.read_name(name, true)
            }
            Target::NotAFunction => {
                self.finish_read(
                    expr,
                    Found::default(),
                    Some(problem(Fault::UndefinedFunction)),
                    false,
                );
            }
        }
    }

    pub(in crate::solve) fn write_name(&mut self, name: Name, declares: bool) {
        let item = self.item;
        let (expr, value) = (item.key(name.expr), self.stack.top().value);
        let Candidate { variable, member } = item.facts.candidates_of(name)[0];
        let id = item.name(variable);
        if let Some(member) = member {
            let class = self.find_variable(id).slot.value;
            return self.store_field(expr, class, Types::CLASS, item.name(member), value);
        }
        match self.program.rules.scoping {
            Scoping::Dynamic => self.assign_dynamic(expr, id, value),
            Scoping::Block if !declares => self.assign_declared(expr, name, value),
            _ => self.assign_own(expr, name, value, declares),
        }
        // The assignment's value is no longer what its right side's variable holds.
        self.stack.operands.last_mut().into_iter().for_each(|top| top.cells = Set::EMPTY);
    }

    fn assign_declared(&mut self, expr: ExprKey, name: Name, value: Value) {
        let (found, _) = self.find(name);
        let is_bound = found.slot.value.exists();
        if found.may_be_missing {
            let problem = Problem::of(Fault::UndefinedVariable, found.slot.value, Types::empty());
            self.fail(expr, Check::Own, problem, !is_bound);
        }
        self.observe(expr, Slot { value, ..found.slot }, Marks::empty());
        if let Some(Source::Expr(declaration)) = found.slot.sites.only().map(|site| site.source) {
            self.log.add_assigned(declaration, value.types());
        }
        if is_bound {
            self.pass(expr, Check::Own);
            // With one candidate, the path goes on only if it was bound.
            self.write_cells(found.cells, value, None, Aim::Sure);
        } else {
            // It may be the very assignment that was meant to end them.
            self.path.loops.iter().for_each(|own| self.log.mark(own.expr, Marks::MAY_END));
        }
    }

    /// Gives a value to a lexical variable of the innermost scope.
    fn assign_own(&mut self, expr: ExprKey, name: Name, mut value: Value, declares: bool) {
        let item = self.item;
        let Found { slot, cells, may_be_missing } =
            self.find_variable(item.name(item.facts.candidates_of(name)[0].variable));
        if declares && !self.program.rules.checks_names_first {
            let earlier = self.find(name).0;
            if earlier.may_be_missing {
                self.pass(expr, Check::Own);
            }
            if earlier.slot.value.exists() {
                let problem =
                    Problem::of(Fault::DuplicateDefinition, earlier.slot.value, Types::empty());
                self.fail(expr, Check::Own, problem, !earlier.may_be_missing);
                if !earlier.may_be_missing {
                    value = Value::failed(expr);
                }
            }
        }
        // A declaration may replace a built-in, which has no site.
        let creates = may_be_missing || slot.sites.is_empty();
        let own = if creates { Set::of(Site::at(expr)) } else { Set::EMPTY };
        let sites = self.memory.sets.union(slot.sites, own);
        let marks = if creates { Marks::CREATES } else { Marks::empty() };
        self.observe(expr, Slot { sites, ..Slot::of(value) }, marks);
        let aim = if cells.only().is_some() { Aim::Sure } else { Aim::Unsure };
        for cell in self.memory.sets.elements(cells) {
            if may_be_missing {
                self.note_definition(cell, expr);
            }
            self.memory.write(cell, value, sites, aim, self.path.is_real());
        }
    }

    fn assign_dynamic(&mut self, expr: ExprKey, name: NameId, value: Value) {
        let depth = self.scopes.entry(name).depth;
        let found = self.look_up_own(name);
        let is_copy = |cell| self.memory.store[cell].traits.contains(Traits::COPY);
        let is_copy = found.cells.only().is_some_and(is_copy);
        let mut marks = Marks::empty();
        for site in self.memory.sets.elements(found.sites) {
            match (site.route, site.source) {
                (Route::Caller, Source::Expr(_)) => marks |= Marks::OVERWRITES_CALLER,
                (Route::CapturedByReference, _) if is_copy => {
                    self.note(expr, Note::AssignsCopiedCapture);
                }
                _ => {}
            }
        }
        let aim = if found.may_be_unbound { Aim::Unsure } else { Aim::Sure };
        self.write_cells(found.cells, value, None, aim);
        let mut sites = found.sites;
        if found.may_be_unbound || found.cells.is_empty() {
            let created =
                Binding::to(self.new_variable(name, expr, value), Set::of(Site::at(expr)));
            let binding =
                self.memory.sets.join_bindings(Binding { may_be_unbound: false, ..found }, created);
            self.bind(name, binding);
            sites = binding.sites;
            // A recursion does not keep apart which of its calls have the variable.
            let is_unsure =
                self.recursion.as_ref().is_some_and(|own| own.binding(name, depth).is_some());
            marks.set(Marks::CREATES, !is_unsure);
        }
        self.observe(expr, Slot { sites, ..Slot::of(value) }, marks);
    }

    fn capture(&mut self, closure: ExprKey, name: NameId) -> Binding {
        let binding = self.look_up(name);
        let by = |this: &mut Self, route| Binding {
            sites: this.reached_by(binding.sites, route),
            ..binding
        };
        match self.program.rules.capture {
            Capture::Shared => return by(self, Route::CapturedByReference),
            Capture::DeepCopy => return by(self, Route::CapturedByCopy),
            Capture::Copied if binding.cells.is_empty() => return binding,
            Capture::Copied => {
                let held = self.read_cells(binding.cells);
                let sites = self.with_lost_sites(held.sites, binding.cells);
                let sites = self.memory.sets.union(sites, binding.sites);
                let cells = self.new_variable(name, closure, held.value);
                let sites = self.reached_by(sites, Route::CapturedByCopy);
                return Binding { cells, sites, ..binding };
            }
            Capture::ObjectsShared => {}
        }
        let held = self.read_cells(binding.cells).value.without(Bits::ABSENT);
        let mut captured = Binding { may_be_unbound: binding.may_be_unbound, ..Binding::default() };
        if held.possible_types().intersects(REFERENCES) {
            captured = by(self, Route::CapturedByReference);
        }
        let plain = self.memory.restricted(held, !REFERENCES);
        if plain.exists() {
            let cells = self.new_variable(name, closure, plain);
            let copied = Binding { cells, ..by(self, Route::CapturedByCopy) };
            captured = self.memory.sets.join_bindings(captured, copied);
        }
        captured
    }

    pub(in crate::solve) fn new_closure(&mut self, function: FnId) {
        let (names, expr) =
            (&self.program.links.function(function).captures, self.program.expr_of(function));
        self.memory.sets.work += names.len();
        let captures = names.iter().map(|&name| self.capture(expr, name)).collect();
        let contents = Contents::Closure { function, captures, holder: None };
        let closure =
            self.memory.new_instance(Types::FUNCTION, expr, self.stack.frame().context, contents);
        let mut value = Value::referring(Types::FUNCTION, Ref::Instance(closure)).from(expr);
        if self.program.rules.capture == Capture::DeepCopy {
            value = self.deep_copy(value);
        }
        self.log.note_closure(function, closure, self.path.is_real());
        self.push_result(expr, value);
    }
}

//! Bindings: reading and assigning names, and capturing them.

use brewin_hir::{Capture, Fault, FnId, NameId, Scoping, Target};

use super::heap::Contents;
use super::sets::{Set, Sets};
use super::store::Home;
use super::values::{Bits, Cell, Ref, Site, SiteFlags, Slot, Value};
use super::{Operand, Solver};
use crate::facts::{Candidate, Name};
use crate::solution::{Check, Marks, Note};

/// What a name may be bound to. The default stands for no path at all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Binding {
    pub(super) cells: Set,
    /// Under lexical scope these are in the cells, except for parameters.
    pub(super) sites: Set,
    pub(super) may_be_unbound: bool,
}

impl Binding {
    pub(super) const UNBOUND: Binding =
        Binding { cells: Set::EMPTY, sites: Set::EMPTY, may_be_unbound: true };

    pub(super) fn to(cells: Set, sites: Set) -> Binding {
        Binding { cells, sites, may_be_unbound: false }
    }
}

impl Sets {
    pub(super) fn join_bindings(&mut self, a: Binding, b: Binding) -> Binding {
        let (cells, sites) = (self.union(a.cells, b.cells), self.union(a.sites, b.sites));
        Binding { cells, sites, may_be_unbound: a.may_be_unbound || b.may_be_unbound }
    }

    pub(super) fn reached_by(&mut self, sites: Set, route: SiteFlags) -> Set {
        self.map(sites, |site: Site| site.reached_by(route))
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    binding: Binding,
    /// How many frames there were when it was made. Zero for no binding.
    depth: u32,
}

/// Shallow binding, as in the machine. No branch changes it for the code after the branch.
#[derive(Debug)]
pub(super) struct Scopes {
    current: Vec<Entry>,
    hidden: Vec<(NameId, Entry)>,
    blocks: Vec<usize>,
}

impl Scopes {
    pub(super) fn new(names: usize) -> Scopes {
        Scopes { current: vec![Entry::default(); names], hidden: Vec::new(), blocks: Vec::new() }
    }

    pub(super) fn count(&self) -> usize {
        self.hidden.len()
    }

    pub(super) fn bind(&mut self, name: NameId, binding: Binding, depth: usize) {
        let entry = Entry { binding, depth: depth as u32 };
        self.hidden.push((name, std::mem::replace(&mut self.current[name.index()], entry)));
    }

    pub(super) fn unbind_to(&mut self, count: usize) {
        for (name, entry) in self.hidden.drain(count..).rev() {
            self.current[name.index()] = entry;
        }
    }

    pub(super) fn enter(&mut self) {
        self.blocks.push(self.count());
    }

    pub(super) fn exit(&mut self) {
        let count = self.blocks.pop().unwrap_or(0);
        self.unbind_to(count);
    }
}

/// What a lookup has found so far.
#[derive(Default)]
struct Found {
    slot: Slot,
    cells: Set,
    may_be_missing: bool,
}

impl Solver<'_> {
    pub(super) fn bind(&mut self, name: NameId, binding: Binding) {
        self.scopes.bind(name, binding, self.frames.len());
    }

    pub(super) fn bind_fresh(&mut self, name: NameId) {
        let cells = self.new_cell(Slot::ABSENT.value, Home::Variable(name, 0));
        self.bind(name, Binding::to(cells, Set::EMPTY));
    }

    pub(super) fn look_up(&mut self, name: NameId) -> Binding {
        let Entry { mut binding, depth } = self.scopes.current[name.index()];
        if depth as usize <= self.roots.first_frame() {
            return self.inherited_by_root(name);
        }
        if depth as usize != self.frames.len() && self.rules.is_dynamic() {
            binding.sites = self.sets.reached_by(binding.sites, SiteFlags::CALLER);
        }
        binding
    }

    /// As `look_up`, for a name in the current function's text.
    fn look_up_own(&mut self, name: NameId) -> Binding {
        let is_own = self.scopes.current[name.index()].depth as usize == self.frames.len();
        let is_private = self.rules.is_dynamic()
            && !is_own
            && !self.links.function(self.frame().function).inherits(name);
        if is_private { Binding::UNBOUND } else { self.look_up(name) }
    }

    fn candidates(&self, name: Name) -> &'_ [Candidate] {
        &self.facts[self.frame().item as usize].candidates[name.first as usize..]
            [..name.count.into()]
    }

    fn find_variable(&mut self, name: NameId) -> Found {
        let binding = self.look_up_own(name);
        let mut slot = self.read_cells(binding.cells);
        if self.rules.is_dynamic() {
            // The cell may be a field's, whose definitions are not this name's.
            slot = Slot { value: slot.value.without(Bits::ABSENT), sites: binding.sites };
        } else {
            slot.sites = self.sets.union(slot.sites, binding.sites);
        }
        if self.is_lenient() && self.links.is_changed_from_afar(name) && slot.value.bits.has_value()
        {
            slot.value.bits |= Bits::ANY;
        }
        Found {
            slot,
            cells: binding.cells,
            may_be_missing: binding.may_be_unbound || slot.may_be_absent(),
        }
    }

    fn find(&mut self, name: Name) -> (Found, NameId) {
        let mut all = Found { may_be_missing: true, ..Found::default() };
        let mut last = NameId::THIS;
        for position in 0..name.count.into() {
            let Candidate { variable, member } = self.candidates(name)[position];
            last = self.name(member.unwrap_or(variable));
            let mut found = self.find_variable(self.name(variable));
            if member.is_some() {
                let field = self.find_field(found.slot.value, last);
                found = Found {
                    slot: field.slot,
                    cells: field.cells,
                    may_be_missing: field.may_be_missing,
                };
            }
            if name.count == 1 {
                return (found, last);
            }
            all = Found {
                slot: self.sets.join_slots(all.slot, found.slot),
                cells: self.sets.union(all.cells, found.cells),
                ..found
            };
            if !all.may_be_missing {
                break;
            }
        }
        (all, last)
    }

    /// A global, for a field lookup that falls back to the globals.
    pub(super) fn find_global(&mut self, name: NameId) -> (Slot, bool) {
        let found = self.find_variable(name);
        (found.slot, found.may_be_missing)
    }

    fn function_site(&self, function: FnId) -> Set {
        Set::of(Site::at(
            self.key_in(self.links.function(function).item, self.definition(function).expr),
        ))
    }

    pub(super) fn read_name(&mut self, name: Name, is_callee: bool) {
        let expr = self.key(name.expr);
        let (Found { mut slot, mut cells, may_be_missing }, id) = self.find(name);
        slot.value.bits -= Bits::ABSENT;
        let mut fault = may_be_missing.then_some(if is_callee {
            Fault::UndefinedFunction
        } else {
            Fault::UndefinedVariable
        });
        if may_be_missing && self.rules.has_function_values {
            match self.links.function_value(id) {
                Target::Function(function) => {
                    let value = Value::of(Bits::FUNCTION, Ref::function(function));
                    slot = self
                        .sets
                        .join_slots(slot, Slot { value, sites: self.function_site(function) });
                    fault = None;
                    // Passed by reference, the function gets a fresh cell instead of these.
                    if !cells.is_empty() {
                        let fresh = self.new_cell(value, Home::Variable(id, expr));
                        cells = self.sets.union(cells, fresh);
                    }
                }
                Target::NoMatch => {
                    fault = Some(Fault::OverloadedFunctionValue);
                    self.observe_overloads(expr, id);
                }
                Target::NotAFunction => {}
            }
        }
        let value = self.finish_read(expr, slot, fault);
        self.stack.push(Operand {
            value,
            cells,
            expr,
            read_at: self.assignments,
            ..Operand::default()
        });
    }

    fn observe_overloads(&mut self, expr: u32, name: NameId) {
        for &function in self.links.overloads(name) {
            let value = Value::of(Bits::FUNCTION, Ref::function(function));
            self.observe(expr, Slot { value, sites: self.function_site(function) }, Marks::READS);
        }
    }

    pub(super) fn read_callee(&mut self, name: Name, count: usize, is_complete: bool) {
        let (expr, id) = (self.key(name.expr), self.name(self.candidates(name)[0].variable));
        let value = match self.links.callee(id, count) {
            Target::Function(function) => {
                let value = Value::of(Bits::FUNCTION, Ref::function(function));
                self.finish_read(expr, Slot { value, sites: self.function_site(function) }, None)
            }
            Target::NoMatch => {
                self.observe_overloads(expr, id);
                let is_whole = |&function: &FnId| self.definition(function).has_whole_signature;
                if is_complete && self.links.overloads(id).iter().all(is_whole) {
                    self.fail(
                        expr,
                        Check::Own,
                        Fault::NoMatchingFunction,
                        [Bits::empty(); 2],
                        true,
                    );
                }
                Value::ANY
            }
            Target::NotAFunction if self.rules.has_function_values => {
                return self.read_name(name, true);
            }
            Target::NotAFunction => {
                self.finish_read(expr, Slot::default(), Some(Fault::UndefinedFunction))
            }
        };
        self.push(value);
    }

    pub(super) fn write_name(&mut self, name: Name, declares: bool) {
        let (expr, value) = (self.key(name.expr), self.top().value);
        let Candidate { variable, member } = self.candidates(name)[0];
        let id = self.name(variable);
        if let Some(member) = member {
            let class = self.find_variable(id).slot.value;
            return self.store_field(expr, class, self.name(member), value);
        }
        match self.rules.scoping {
            Scoping::Dynamic => self.assign_dynamic(expr, id, value),
            Scoping::Block if !declares => {
                let (found, _) = self.find(name);
                let is_bound = found.slot.value.bits.has_value();
                self.judge(
                    expr,
                    Check::Own,
                    is_bound,
                    found.may_be_missing.then_some(Fault::UndefinedVariable),
                    [Bits::empty(); 2],
                );
                self.observe(expr, Slot { value, ..found.slot }, Marks::empty());
                if is_bound {
                    // With one candidate, the path goes on only if it was bound.
                    self.write_cells(found.cells, value, None, true);
                }
            }
            _ => self.assign_own(expr, id, value, declares),
        }
    }

    /// Gives a value to a lexical variable of the innermost scope.
    fn assign_own(&mut self, expr: u32, name: NameId, value: Value, declares: bool) {
        let Found { slot, cells, may_be_missing } = self.find_variable(name);
        if declares && !self.rules.checks_names_first {
            let clashes = slot.value.bits.has_value().then_some(Fault::DuplicateDefinition);
            self.judge(expr, Check::Own, may_be_missing, clashes, [Bits::empty(); 2]);
        }
        let own = Set::of(Site::at(expr));
        // A declaration may replace a built-in, which has no site.
        let creates = may_be_missing || slot.sites.is_empty();
        let sites = if creates { self.sets.union(slot.sites, own) } else { slot.sites };
        self.observe(
            expr,
            Slot { value, sites },
            if creates { Marks::CREATES } else { Marks::empty() },
        );
        if creates && !may_be_missing {
            self.refine(cells, |value| value.with(Bits::ABSENT));
        }
        self.write_cells(cells, value, Some(expr), true);
    }

    fn assign_dynamic(&mut self, expr: u32, name: NameId, value: Value) {
        let found = self.look_up_own(name);
        let mut marks = Marks::empty();
        for site in self.sets.elements::<Site>(found.sites) {
            marks |= if site.flags.contains(SiteFlags::CALLER) {
                Marks::OVERWRITES_CALLER
            } else {
                Marks::empty()
            };
            if site.flags.contains(SiteFlags::SHARED)
                && matches!(found.cells.only(), Some(Cell::Instance(cell)) if self.store.cell(cell).is_copy)
            {
                self.note(expr, Note::AssignsCopiedCapture);
            }
        }
        self.write_cells(found.cells, value, None, !found.may_be_unbound);
        let mut sites = found.sites;
        if found.may_be_unbound || found.cells.is_empty() {
            let created = Binding::to(
                self.new_cell(value, Home::Variable(name, expr)),
                Set::of(Site::at(expr)),
            );
            let binding =
                self.sets.join_bindings(Binding { may_be_unbound: false, ..found }, created);
            self.bind(name, binding);
            (sites, marks) = (binding.sites, marks | Marks::CREATES);
        }
        self.observe(expr, Slot { value, sites }, marks);
    }

    fn capture(&mut self, function: FnId, name: NameId) -> Binding {
        let binding = self.look_up(name);
        if self.rules.capture != Capture::ObjectsShared {
            let route = if self.rules.capture == Capture::Shared {
                SiteFlags::SHARED
            } else {
                SiteFlags::COPIED
            };
            return Binding { sites: self.sets.reached_by(binding.sites, route), ..binding };
        }
        let held = self.read_cells(binding.cells).value;
        let mut captured = Binding { may_be_unbound: binding.may_be_unbound, ..Binding::default() };
        if held.bits.intersects(Bits::IDENTITY) {
            captured = Binding {
                sites: self.sets.reached_by(binding.sites, SiteFlags::SHARED),
                ..binding
            };
        }
        let plain = held.bits - Bits::IDENTITY - Bits::ABSENT;
        if plain.has_value() {
            let cells = self.new_cell(Value::plain(plain), Home::Captured(function, name));
            let copied = Binding::to(cells, self.sets.reached_by(binding.sites, SiteFlags::COPIED));
            captured = self.sets.join_bindings(captured, copied);
        }
        captured
    }

    pub(super) fn new_closure(&mut self, function: FnId) {
        let names = &self.links.function(function).captures;
        self.work += names.len();
        let captures = names.iter().map(|&name| self.capture(function, name)).collect();
        let closure =
            self.new_instance(Contents::Closure { function, captures, holder: Value::default() });
        self.roots.note_closure(closure);
        let mut value = Value::of(Bits::FUNCTION, Ref::Instance(closure));
        if self.rules.capture == Capture::DeepCopy {
            value = self.deep_copy(value);
        }
        self.observe(self.key(self.definition(function).expr), Slot::of(value), Marks::empty());
        self.push(value);
    }
}

//! Where following begins: at the start of the program, then in each blurred function, and last in
//! each function that nothing calls.

use brewin_hir::{FnId, FunctionKind, NameId, Receiver, Types};

use super::frames::{Argument, Inputs};
use crate::facts::Step;
use crate::sets::Set;
use crate::solution::{BuiltinId, ExprKey};
use crate::solve::Solver;
use crate::solve::blur::Gap;
use crate::solve::memory::{Contents, Home};
use crate::solve::path::Course;
use crate::solve::program::Place;
use crate::solve::scopes::Entry;
use crate::solve::stack::Purpose;
use crate::solve::values::{Binding, Bits, InstanceId, Ref, Slot, Value};

#[derive(Clone, Default)]
pub(in crate::solve) struct Roots {
    has_started: bool,
    /// Callers come last, and so are taken first: their callees are then seen as they call them.
    uncalled: Option<Vec<FnId>>,
}

impl Roots {
    /// Whether the order of the work so far depends on the functions' ranks.
    pub(in crate::solve) fn has_used_ranks(&self) -> bool {
        self.uncalled.is_some()
    }
}

impl Solver<'_> {
    pub(super) fn is_reading_blurred(&self) -> bool {
        self.stack.frames().first().is_some_and(|root| root.purpose == Purpose::Blurred)
    }

    /// Returns false once everything has been followed.
    pub(in crate::solve) fn open_next_root(&mut self) -> bool {
        debug_assert!(self.path.junctions.is_empty() && self.stack.operands.is_empty());
        self.path.course = Course::default();
        if !std::mem::replace(&mut self.roots.has_started, true)
            && let Some(start) = self.program.start()
        {
            self.bind_globals();
            self.open_frame(start, Purpose::Root, None, &Inputs::default());
            return true;
        }
        if let Some(function) = self.blur.take_unread() {
            self.open_blurred(function);
            return true;
        }
        self.path.course.is_uncalled = true;
        loop {
            let (function, closure) = match self.log.take_closure() {
                Some((function, closure)) => (function, Some(closure)),
                None if let Some(function) = self.next_uncalled() => (function, None),
                None => return false,
            };
            if !self.budget.has_followed(function, false) {
                self.open_uncalled(function, closure);
                return true;
            }
        }
    }

    fn next_uncalled(&mut self) -> Option<FnId> {
        let (program, budget) = (self.program, &self.budget);
        let list = || {
            let is_left = |&id: &FnId| {
                !budget.has_followed(id, false) && program.definition(id).kind != FunctionKind::Type
            };
            let mut left: Vec<FnId> = program.top_level().filter(is_left).collect();
            left.sort_by_key(|&id| std::cmp::Reverse((program.links.function(id).rank, id)));
            left
        };
        self.roots.uncalled.get_or_insert_with(list).pop()
    }

    fn bind_globals(&mut self) {
        let (rules, links) = (self.program.rules, self.program.links);
        for name in links.names().filter(|&name| rules.has_globals && !links.is_local(name)) {
            let builtin =
                rules.builtins.iter().position(|builtin| builtin.name == links.text(name));
            let value = match builtin.filter(|_| rules.builtins_are_values) {
                Some(builtin) => {
                    Value::referring(Types::FUNCTION, Ref::Builtin(BuiltinId::new(builtin)))
                }
                None => Value::ABSENT,
            };
            let binding =
                Binding::to(self.new_variable(name, ExprKey::default(), value), Set::EMPTY);
            self.scopes.bind(name, Entry { binding, depth: 0, is_brought: false });
        }
    }

    fn open_blurred(&mut self, function: FnId) {
        self.log.function(function).is_blurred = true;
        let mut inputs = Inputs::default();
        for param in &self.program.definition(function).params {
            let name = self.program.item_of(function).name(param.id);
            let value =
                Some(self.anything_in(Place::Variable(name))).filter(|value| value.exists());
            let mut argument = Argument::of(value.unwrap_or(Value::UNKNOWN));
            // It may share its cell with anything, so no write to it is final.
            if param.is_ref {
                let slot = Slot::of(std::mem::take(&mut argument.value));
                let home = Home::Variable(name, ExprKey::default());
                argument.cells = Set::of(self.memory.stand_in(slot, home));
            }
            inputs.arguments.push(argument);
        }
        if self.program.definition(function).receiver.is_some() {
            let receiver = Slot::of(Value::UNKNOWN.with(Bits::ABSENT | Bits::VAGUE));
            let cell =
                self.memory.stand_in(receiver, Home::Variable(NameId::THIS, ExprKey::default()));
            inputs.this = Some(Binding::to(Set::of(cell), Set::EMPTY));
        }
        self.open_frame(function, Purpose::Blurred, None, &inputs);
    }

    /// A closure that was stored in a record is taken for a method of it.
    fn open_uncalled(&mut self, function: FnId, closure: Option<InstanceId>) {
        let arguments =
            (0..self.program.arity(function)).map(|_| Argument::of(Value::UNKNOWN)).collect();
        let mut inputs =
            Inputs { arguments, captures: self.captures_of(closure.as_slice()), this: None };
        if let Some(closure) = closure
            && let Contents::Closure { holder: Some(holder), .. } = self.memory[closure].contents
        {
            let (kind, made_at) = (self.memory[holder].kind, self.memory[holder].made_at);
            if matches!(self.program.rules.receiver, Receiver::This | Receiver::Local) {
                let this = Value::referring(kind, Ref::Instance(holder));
                inputs.this =
                    Some(Binding::to(self.new_variable(NameId::THIS, made_at, this), Set::EMPTY));
            } else if kind == Types::CLASS && self.takes_an_object_first(function) {
                // It can also be taken out of its class and called plainly, with anything.
                let object = self.new_instance_of(holder, made_at);
                inputs.arguments[0] = Argument::of(self.memory.sets.join(object, Value::UNKNOWN));
            }
        }
        if closure.is_some() {
            self.note_gap(Gap::Guessed);
        }
        self.open_frame(function, Purpose::Root, None, &inputs);
    }

    /// Whether its first parameter is called `self`, or has a field taken.
    fn takes_an_object_first(&self, function: FnId) -> bool {
        let Some(first) = self.program.definition(function).params.first() else { return false };
        let facts = self.program.item_of(function).facts;
        let takes_field = |steps: &[Step]| {
            matches!(*steps, [Step::Read(name), Step::Field { .. } | Step::Method { .. } | Step::SetField { .. }]
                if facts.candidates_of(name)[0].variable == first.id)
        };
        facts.outline.variables[first.id].name == "self"
            || self.program.steps(function).windows(2).any(takes_field)
    }
}

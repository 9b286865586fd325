//! Solving a recursion that constants do not decide.
//!
//! Each function in it has one *entry*. A call adds its arguments to the entry, and goes on with
//! the entry's result so far; while there is none, the path is lost. An entry is followed again
//! whenever its arguments, a result that it used, or a cell that all the calls share has grown.

use std::collections::VecDeque;

use brewin_hir::{FnId, NameId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::frames::{Argument, Inputs};
use crate::sets::index;
use crate::solution::{Note, Reach};
use crate::solve::Solver;
use crate::solve::blur::{Callees, Gap};
use crate::solve::budget::Ticket;
use crate::solve::credibility::Guard;
use crate::solve::memory::Mark;
use crate::solve::path::Course;
use crate::solve::pending::Pending;
use crate::solve::scopes::Height;
use crate::solve::stack::{Purpose, Target};
use crate::solve::values::{Binding, Bits, Value, widened};

/// So often, on average, each entry may be followed before that draws on the budget.
const FREE_PASSES: usize = 10;

index! {
    EntryId
}

#[derive(Clone, Debug)]
struct Entry {
    function: FnId,
    inputs: Inputs,
    guard: Guard,
    result: Value,
    /// The entries that have used the result.
    users: FxHashSet<EntryId>,
    is_stale: bool,
    /// What [`Solver::shared_growth`] was when it was last followed.
    growth_seen: usize,
}

#[derive(Clone, Debug, Default)]
struct Entries {
    all: Vec<Entry>,
    /// A call as a method has an entry apart.
    by_function: FxHashMap<(FnId, bool), EntryId>,
    stale: VecDeque<EntryId>,
    current: EntryId,
    passes: usize,
}

impl Entries {
    fn make_stale(&mut self, id: EntryId) {
        if !std::mem::replace(&mut self.all[id.index()].is_stale, true) {
            self.stale.push_back(id);
        }
    }

    fn next_stale(&mut self, growth: usize) -> Option<EntryId> {
        if self.stale.is_empty() {
            for id in (0..self.all.len()).map(EntryId::new) {
                if self.all[id.index()].growth_seen != growth {
                    self.make_stale(id);
                }
            }
        }
        self.current = self.stale.pop_front()?;
        self.passes += 1;
        let entry = &mut self.all[self.current.index()];
        (entry.is_stale, entry.growth_seen) = (false, growth);
        Some(self.current)
    }
}

#[derive(Clone, Debug)]
pub(in crate::solve) struct Recursion {
    /// The state at the call that started it, from which every entry is followed.
    start: Mark,
    depth: u32,
    scopes: Height,
    course: Course,
    ticket: Ticket,
    entries: Entries,
    /// Under dynamic scope, the variables that its calls may find in their callers inside it.
    bindings: FxHashMap<NameId, Binding>,
    binding_growth: usize,
    /// How many failures had been logged before it.
    earlier_failures: usize,
}

impl Recursion {
    /// What else a name may be bound to, whose binding in the scopes was made at `depth`.
    pub(super) fn binding(&self, name: NameId, depth: u32) -> Option<Binding> {
        self.bindings.get(&name).copied().filter(|_| depth <= self.depth)
    }
}

impl Solver<'_> {
    pub(super) fn start_recursion(&mut self, target: &Target) {
        let (function, inputs) = self.inputs(target);
        let mut recursion = Box::new(Recursion {
            start: self.memory.start_recursion(),
            depth: self.stack.depth(),
            scopes: self.scopes.height(),
            course: self.path.course,
            ticket: self.budget.ticket(Some(self.stack.frame().ticket)),
            entries: Entries::default(),
            bindings: FxHashMap::default(),
            binding_growth: 0,
            earlier_failures: self.log.failure_count(),
        });
        self.supply(&mut recursion, function, inputs);
        self.follow_next_entry(recursion);
    }

    /// A call from inside the recursion.
    pub(super) fn call_entry(&mut self, target: &Target) -> Value {
        let (function, inputs) = self.inputs(target);
        let Some(mut recursion) = self.recursion.take() else { return Value::UNKNOWN };
        self.share_bindings(&mut recursion);
        let (id, user) = (self.supply(&mut recursion, function, inputs), recursion.entries.current);
        let entry = &mut recursion.entries.all[id.index()];
        entry.users.insert(user);
        let result = entry.result;
        self.recursion = Some(recursion);
        (self.path.last_unseen_effect, self.path.last_input) =
            (self.memory.store.tick(), self.memory.store.now());
        if result.exists() {
            return result;
        }
        self.lose(Reach::Dead);
        Value::UNKNOWN
    }

    fn shared_binding(&mut self, known: Binding, binding: Binding) -> Binding {
        let cells = self.memory.share_cells(binding.cells);
        self.memory.sets.join_bindings(known, Binding { cells, ..binding })
    }

    fn share_bindings(&mut self, recursion: &mut Recursion) {
        if !self.program.rules.finds_names_on_call_stack() {
            return;
        }
        for name in self.scopes.names_bound_since(recursion.scopes).collect::<Vec<_>>() {
            let entry = self.scopes.entry(name);
            let binder = self.stack.frames()[entry.depth as usize - 1].function;
            if entry.is_brought || self.program.links.function(binder).exposes(name) {
                let known = recursion.bindings.get(&name).copied().unwrap_or_default();
                let joined = self.shared_binding(known, entry.binding);
                recursion.binding_growth += usize::from(joined != known);
                recursion.bindings.insert(name, joined);
            }
        }
    }

    fn shared_argument(&mut self, known: Argument, argument: Argument, start: Mark) -> Argument {
        let (cells, value) =
            (self.memory.share_cells(argument.cells), self.memory.share(argument.value));
        let value = match value.exists() {
            true => widened(known.value, self.memory.sets.blend(known.value, value)),
            false => known.value,
        };
        let value = self.memory.walked_to_the_end(known.value, value, start.time);
        Argument { cells: self.memory.sets.union(known.cells, cells), value }
    }

    /// Adds what a call brings to the function's entry.
    fn supply(&mut self, recursion: &mut Recursion, function: FnId, inputs: Inputs) -> EntryId {
        if self.program.rules.is_lazy {
            let entry = self.pendings.id(Pending::Entry(self.program.expr_of(function)));
            self.demand(entry, self.stack.pending().expr);
        }
        let entries = &mut recursion.entries;
        let next = EntryId::new(entries.all.len());
        let id = *entries.by_function.entry((function, inputs.this.is_some())).or_insert(next);
        if id == next {
            let (inputs, guard, result, users) = Default::default();
            entries.all.push(Entry {
                function,
                inputs,
                guard,
                result,
                users,
                is_stale: false,
                growth_seen: 0,
            });
        }
        let entry = &mut entries.all[id.index()];
        let mut joined = entry.inputs.clone();
        joined.captures.resize(inputs.captures.len(), Binding::default());
        for (known, capture) in joined.captures.iter_mut().zip(inputs.captures) {
            *known = self.shared_binding(*known, capture);
        }
        joined.this =
            inputs.this.map(|this| self.shared_binding(joined.this.unwrap_or_default(), this));
        joined.arguments.resize(inputs.arguments.len(), Argument::default());
        for (known, argument) in joined.arguments.iter_mut().zip(inputs.arguments) {
            *known = self.shared_argument(*known, argument, recursion.start);
        }
        entry.guard = entry.guard.max(self.any_guard());
        if id == next || joined != entry.inputs {
            entry.inputs = joined;
            entries.make_stale(id);
        }
        id
    }

    /// Rises whenever something grows that any entry may have read.
    fn shared_growth(&self, recursion: &Recursion) -> usize {
        let has_skipped = self.blur.has_since(Gap::Skipped, recursion.start.time);
        self.memory.shared_growth()
            + recursion.binding_growth
            + self.blur.size()
            + usize::from(has_skipped)
    }

    fn follow_next_entry(&mut self, mut recursion: Box<Recursion>) {
        let Some(id) = recursion.entries.next_stale(self.shared_growth(&recursion)) else {
            return self.end_recursion(&recursion, true);
        };
        let Entries { all, passes, .. } = &recursion.entries;
        if *passes > FREE_PASSES * all.len() && !self.budget.is_ample(recursion.ticket) {
            return self.end_recursion(&recursion, false);
        }
        if self.blur.has_since(Gap::Skipped, recursion.start.time) {
            // A skip in one call outdates what the others read.
            self.note_gap(Gap::Skipped);
        }
        let Entry { function, ref inputs, guard, .. } = all[id.index()];
        let inputs = inputs.clone();
        self.recursion = Some(recursion);
        if self.program.rules.is_lazy {
            self.path.course.thunk =
                Some(self.pendings.id(Pending::Entry(self.program.expr_of(function))));
        }
        self.open_frame(function, Purpose::Entry, None, &inputs);
        self.stack.frame_mut().outer_guard = guard;
    }

    /// An entry has been followed to its end, and gives `result` if any path returns.
    pub(super) fn end_entry(&mut self, result: Option<Value>) {
        let Some(mut recursion) = self.recursion.take() else { return };
        let result = self.memory.share(result.unwrap_or_default());
        self.memory.store.backtrack(recursion.start);
        self.memory.store.forget_cells_since(recursion.start);
        self.path.course = recursion.course;
        let entries = &mut recursion.entries;
        let entry = &mut entries.all[entries.current.index()];
        let joined = widened(
            entry.result,
            self.memory.sets.join(entry.result, result.with(Bits::RECURSIVE)),
        );
        if result.exists() && std::mem::replace(&mut entry.result, joined) != joined {
            std::mem::take(&mut entry.users).into_iter().for_each(|user| entries.make_stale(user));
        }
        self.follow_next_entry(recursion);
    }

    fn end_recursion(&mut self, recursion: &Recursion, is_solved: bool) {
        self.memory.end_recursion();
        self.path.fork_count += 1;
        for entry in &recursion.entries.all {
            self.budget.note_cost(entry.function, recursion.ticket);
        }
        let (first, call) = (&recursion.entries.all[0], self.stack.pending().expr);
        let result = if !is_solved {
            self.skip_call(Callees::Function(first.function))
        } else if first.result.exists() {
            first.result
        } else {
            // If it cannot return, a failure that it may meet is how it ends.
            if !self.log.believe_failure_since(recursion.earlier_failures) {
                self.note(call, Note::MissesBaseCase);
            }
            self.note_gap(Gap::Failed);
            Value::failed(call)
        };
        self.finish_target(result);
        self.continue_call();
    }
}

//! Roots: the start of the program, the functions that are analysed once for all their calls, and
//! those that nothing calls. A *run* is one pass over a root.

use std::collections::VecDeque;

use brewin_hir::{FnId, NameId, Receiver, Target};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Solver;
use super::control::Path;
use super::heap::Contents;
use super::names::Binding;
use super::sets::Set;
use super::store::{Home, Mark};
use super::values::{Bits, Ref, Site, SiteFlags, Slot, Value};
use crate::solution::Failure;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct RunId {
    root: u32,
    serial: u32,
}

/// The runs that must be repeated if something grows.
pub(super) type Readers = SmallVec<[RunId; 2]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Start,
    Shared { binds_this: bool },
    Uncalled,
}

/// What all the callers of a root have bound a name to.
#[derive(Clone, Copy, Debug)]
struct Inherited {
    cells: Set,
    may_be_unbound: bool,
    /// The sites go into a list, which can grow without the root being run again.
    site_list: u32,
}

#[derive(Debug)]
pub(super) struct Root {
    function: FnId,
    kind: Kind,
    serial: u32,
    is_stale: bool,
    is_running: bool,
    arguments: Vec<(Set, Value)>,
    this: Option<Inherited>,
    inherited: FxHashMap<NameId, Inherited>,
    /// The keys of `inherited`, in a fixed order.
    wanted: Vec<NameId>,
    result: Value,
    callers: Readers,
    /// Of its latest run: an earlier one may have seen too little to succeed.
    pub(super) failures: Vec<Failure>,
    /// What that run spent on following calls, which the next gets back.
    spent: (Vec<FnId>, usize),
}

#[derive(Debug)]
struct Run {
    id: RunId,
    first_frame: usize,
    start: Mark,
    instances: usize,
    bindings: usize,
    /// The path of the run that waits for this one.
    outer_path: Path,
    /// The closures made in it, to be followed at its end if nothing called them.
    closures: Vec<u32>,
    is_over: bool,
    /// It wanted a name that its callers have not supplied yet, so it will be repeated.
    is_provisional: bool,
}

#[derive(Debug, Default)]
pub(super) struct Roots {
    pub(super) all: Vec<Root>,
    shared: FxHashMap<(FnId, bool), u32>,
    runs: Vec<Run>,
    stale: VecDeque<u32>,
}

impl Roots {
    fn run(&mut self) -> &mut Run {
        let last = self.runs.len() - 1;
        &mut self.runs[last]
    }

    pub(super) fn current(&self) -> RunId {
        self.runs.last().map(|run| run.id).unwrap_or_default()
    }

    pub(super) fn current_root(&mut self) -> &mut Root {
        let index = self.current().root as usize;
        &mut self.all[index]
    }

    pub(super) fn depth(&self) -> u32 {
        self.runs.len() as u32
    }

    pub(super) fn first_frame(&self) -> usize {
        self.runs.last().map_or(0, |run| run.first_frame)
    }

    pub(super) fn is_provisional(&self) -> bool {
        self.runs.last().is_some_and(|run| run.is_provisional)
    }

    pub(super) fn is_latest(&self, run: RunId) -> bool {
        self.all[run.root as usize].serial == run.serial
    }

    pub(super) fn subscribe(&self, readers: &mut Readers) {
        if readers.last() != Some(&self.current()) {
            readers.push(self.current());
        }
    }

    pub(super) fn notify(&mut self, readers: &mut Readers) {
        for run in readers.drain(..) {
            if self.is_latest(run) {
                self.make_stale(run.root);
            }
        }
    }

    fn notify_callers(&mut self, index: u32) {
        let mut callers = std::mem::take(&mut self.all[index as usize].callers);
        self.notify(&mut callers);
    }

    fn make_stale(&mut self, index: u32) {
        if !std::mem::replace(&mut self.all[index as usize].is_stale, true) {
            self.stale.push_back(index);
        }
    }

    pub(super) fn note_closure(&mut self, instance: u32) {
        self.run().closures.push(instance);
    }

    pub(super) fn note_spending(&mut self, free_visit: Option<FnId>, steps: usize) {
        let spent = &mut self.current_root().spent;
        spent.0.extend(free_visit);
        spent.1 += steps;
    }

    fn add(&mut self, function: FnId, kind: Kind) -> u32 {
        let (arguments, inherited, wanted, result, callers, failures, spent) = Default::default();
        let (serial, is_stale, is_running, this) = (0, false, false, None);
        self.all.push(Root {
            function,
            kind,
            serial,
            is_stale,
            is_running,
            arguments,
            this,
            inherited,
            wanted,
            result,
            callers,
            failures,
            spent,
        });
        let index = self.all.len() as u32 - 1;
        self.make_stale(index);
        index
    }
}

impl Inherited {
    fn binding(self, route: SiteFlags) -> Binding {
        let sites = Set::of(Site { flags: SiteFlags::LIST | route, index: self.site_list });
        Binding {
            cells: self.cells,
            sites: if self.cells.is_empty() { Set::EMPTY } else { sites },
            may_be_unbound: self.may_be_unbound,
        }
    }
}

impl Solver<'_> {
    pub(super) fn add_start(&mut self) {
        match (self.rules.is_dynamic(), self.links.main()) {
            (true, Target::Function(main)) => _ = self.roots.add(main, Kind::Start),
            (true, _) => {}
            (false, _) => _ = self.roots.add(self.links.root_of(0), Kind::Start),
        }
    }

    /// Starts a run of a stale root or, failing that, of a function that was not reached.
    pub(super) fn start_next_root(&mut self, unreached: &mut Vec<FnId>) -> bool {
        loop {
            if let Some(index) = self.roots.stale.pop_front() {
                if self.roots.all[index as usize].is_stale {
                    self.start_run(index);
                    return true;
                }
            } else if let Some(function) = unreached.pop() {
                if !self.has_been_followed(function) {
                    self.roots.add(function, Kind::Uncalled);
                }
            } else {
                return false;
            }
        }
    }

    fn start_run(&mut self, index: u32) {
        let root = &mut self.roots.all[index as usize];
        (root.serial, root.is_stale, root.is_running) = (root.serial + 1, false, true);
        root.failures.clear();
        for function in root.spent.0.drain(..) {
            self.inlining.functions[function.index()].free -= 1;
        }
        self.inlining.budgets[0] += std::mem::take(&mut root.spent.1);
        let (id, function, kind, this) =
            (RunId { root: index, serial: root.serial }, root.function, root.kind, root.this);
        self.roots.runs.push(Run {
            id,
            first_frame: self.frames.len(),
            start: self.store.mark(),
            instances: self.heap.instances.len(),
            bindings: self.scopes.count(),
            outer_path: std::mem::take(&mut self.path),
            closures: Vec::new(),
            is_over: false,
            is_provisional: false,
        });
        self.path.is_uncalled = kind == Kind::Uncalled;
        if kind == Kind::Start && !self.rules.is_dynamic() {
            self.bind_globals();
        }
        self.open_frame(Ref::function(function), function, None);
        if let Some(this) = this {
            self.bind(NameId::THIS, this.binding(SiteFlags::empty()));
        }
        self.bind_parameters(function, |this, position| {
            this.roots.all[index as usize].arguments.get(position).copied()
        });
    }

    fn bind_globals(&mut self) {
        for name in self.links.names().filter(|&name| !self.links.is_local(name)) {
            let builtins = self.rules.builtins.iter().filter(|_| self.rules.builtins_are_values);
            let builtin =
                builtins.zip(0..).find(|(builtin, _)| builtin.name == self.links.text(name));
            let value = builtin.map_or(Slot::ABSENT.value, |(_, index)| {
                Value::of(Bits::FUNCTION, Ref::Builtin(index))
            });
            let cells = self.new_cell(value, Home::Variable(name, 0));
            self.scopes.bind(name, Binding::to(cells, Set::EMPTY), 1);
        }
    }

    fn new_inherited(&mut self) -> Inherited {
        Inherited { cells: Set::EMPTY, may_be_unbound: false, site_list: self.seen.new_site_list() }
    }

    /// What a name that the current run has not bound is bound to.
    pub(super) fn inherited_by_root(&mut self, name: NameId) -> Binding {
        let index = self.roots.current().root;
        let root = &self.roots.all[index as usize];
        let may_be_bound = match self.rules.is_dynamic() {
            true => self.links.may_be_bound_before(root.function, name) && !self.path.is_uncalled,
            false => !self.links.is_local(name),
        };
        if !matches!(root.kind, Kind::Shared { .. }) || !may_be_bound {
            return Binding::UNBOUND;
        }
        let inherited = root.inherited.get(&name).copied().unwrap_or_else(|| {
            let inherited = self.new_inherited();
            let root = &mut self.roots.all[index as usize];
            root.inherited.insert(name, inherited);
            root.wanted.push(name);
            self.roots.notify_callers(index);
            inherited
        });
        let binding = inherited.binding(SiteFlags::CALLER);
        if binding == Binding::default() {
            self.roots.run().is_provisional = true;
            self.path.is_dead = true;
        }
        binding
    }

    /// Adds a caller's binding, and says whether the root must be run again for it.
    fn supply(&mut self, known: Inherited, binding: Binding) -> (Inherited, bool) {
        let cells = self.summarize_cells(binding.cells);
        self.seen.extend_site_list(known.site_list, binding.sites);
        let may_be_unbound = known.may_be_unbound || binding.may_be_unbound;
        let grown =
            Inherited { cells: self.sets.union(known.cells, cells), may_be_unbound, ..known };
        (grown, (grown.cells, grown.may_be_unbound) != (known.cells, known.may_be_unbound))
    }

    /// Gives the root all that the pending call passes and all the names that it wants. Returns
    /// false if the caller has yet to be given one of them itself.
    fn supply_root(&mut self, index: usize, function: FnId) -> bool {
        let mut has_grown = false;
        let mut position = 0;
        let mut bindings = Vec::new();
        // In a recursive call, a lookup may make the root want more.
        while let Some(&name) = self.roots.all[index].wanted.get(position) {
            position += 1;
            bindings.push((name, self.look_up(name)));
        }
        self.work += 4 * position;
        if !self.is_real() {
            return false;
        }
        for (name, binding) in bindings {
            let (inherited, is_more) = self.supply(self.roots.all[index].inherited[&name], binding);
            self.roots.all[index].inherited.insert(name, inherited);
            has_grown |= is_more;
        }
        if let Some(receiver) = self.receiver() {
            let known = self.roots.all[index].this.unwrap_or_else(|| self.new_inherited());
            let (this, is_more) = self.supply(known, receiver);
            self.roots.all[index].this = Some(this);
            has_grown |= is_more;
        }
        self.roots.all[index]
            .arguments
            .resize(self.links.function(function).arity, Default::default());
        for position in 0..self.links.function(function).arity {
            let (cells, value) =
                self.passed(function, position).unwrap_or((Set::EMPTY, Value::ANY));
            let (cells, value) = (self.summarize_cells(cells), self.summarize(value, 0));
            let known = &mut self.roots.all[index].arguments[position];
            let joined =
                (self.sets.union(known.0, cells), self.sets.join(known.1, value.with(Bits::VAGUE)));
            has_grown |= std::mem::replace(known, joined) != joined;
        }
        if has_grown {
            self.roots.make_stale(index as u32);
        }
        true
    }

    /// The result of the pending call through the function's shared root. `None` means that a
    /// run of the root has started, after which the call is tried again.
    pub(super) fn call_root(&mut self, target: Ref, function: FnId) -> Option<Value> {
        let binds_this = self.pending().binds_this;
        self.summarize(Value::of(Bits::FUNCTION, target), 0);
        let index = self.roots.shared.get(&(function, binds_this)).copied();
        let index = index.unwrap_or_else(|| self.roots.add(function, Kind::Shared { binds_this }));
        self.roots.shared.insert((function, binds_this), index);
        if !self.supply_root(index as usize, function) {
            return Some(Value::ANY);
        }
        let root = &mut self.roots.all[index as usize];
        if root.is_stale && !root.is_running {
            self.start_run(index);
            return None;
        }
        let (mut callers, result) = (std::mem::take(&mut root.callers), root.result);
        self.roots.subscribe(&mut callers);
        self.roots.all[index as usize].callers = callers;
        self.path.is_dead |= !result.bits.has_value();
        Some(if self.path.is_dead { Value::ANY } else { result })
    }

    /// The run's outermost frame has ended: its root's, or an uncalled closure's.
    pub(super) fn end_outermost(&mut self, result: Value) {
        let index = self.roots.current().root;
        let is_root_frame = !std::mem::replace(&mut self.roots.run().is_over, true);
        if is_root_frame && self.is_real() && self.roots.all[index as usize].kind != Kind::Start {
            let result = self.summarize(result, 0).with(Bits::VAGUE);
            let known = &mut self.roots.all[index as usize].result;
            let joined = self.sets.join(*known, result);
            if std::mem::replace(known, joined) != joined {
                self.roots.notify_callers(index);
            }
        }
        if is_root_frame {
            self.roots.run().closures.reverse();
        }
        while let Some(closure) = self.roots.run().closures.pop() {
            if let Contents::Closure { function, holder, .. } = self.instance(closure).contents
                && !self.has_been_followed(function)
            {
                return self.follow_uncalled_closure(closure, function, holder);
            }
        }
        let Some(run) = self.roots.runs.pop() else { return };
        self.roots.all[index as usize].is_running = false;
        self.scopes.unbind_to(run.bindings);
        self.store.trail.truncate(run.start.trail);
        self.store.cells.truncate(run.start.cells as usize);
        self.heap.instances.truncate(run.instances);
        self.path = run.outer_path;
        if !self.frames.is_empty() {
            self.continue_call();
        }
    }

    /// A closure that was stored in a record is taken for a method of it.
    fn follow_uncalled_closure(&mut self, closure: u32, function: FnId, holder: Value) {
        self.path = Path::default();
        (self.path.is_uncalled, self.path.missed_call) = (true, [false, true]);
        self.open_frame(Ref::Instance(closure), function, None);
        let mut first_argument = None;
        match (self.rules.receiver, holder.refs.only()) {
            (Receiver::This, Some(_)) => {
                let cells = self.new_cell(holder, Home::Variable(NameId::THIS, 0));
                self.bind(NameId::THIS, Binding::to(cells, Set::EMPTY));
            }
            (Receiver::FirstArgument, Some(Ref::Instance(class)))
                if let Contents::Record { made_at, .. } = self.instance(class).contents =>
            {
                first_argument = Some((
                    Set::EMPTY,
                    self.new_record_with(Bits::OBJECT, made_at, self.proto, holder),
                ));
            }
            _ => {}
        }
        self.bind_parameters(function, |_, position| first_argument.filter(|_| position == 0));
    }
}

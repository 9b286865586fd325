//! What can be said of a program by names alone, regardless of order and of who calls whom: the
//! types that each variable, field and result may have, and what each step may assign or call.
//!
//! It is coarse but takes one pass, and is only taken once the solver has had to skip something.

use std::ops::Range;

use brewin_hir::{BinaryOp, Builtin, BuiltinDef, FnId, NameId, Receiver, Target, Types, UnaryOp};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::facts::{CallSite, CalleeName, Constant, Step, StepId};
use crate::sets::index;
use crate::solve::program::{Item, Place, Program, StepKey};

/// A name that more functions than this are assigned to is taken to give and take anything.
const FEW_FUNCTIONS: usize = 4;

/// The functions that a call may reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::solve) enum Callees {
    Function(FnId),
    /// Whatever the variables or fields of a name hold, for so many arguments.
    HeldBy(Place, usize),
    Any(usize),
}

impl Callees {
    pub(in crate::solve) fn of(program: &Program<'_>, item: Item<'_>, site: CallSite) -> Callees {
        let count = site.count as usize;
        match site.callee {
            CalleeName::Variable(name) => match program.links.callee(item.name(name), count) {
                Target::Function(function) => Callees::Function(function),
                _ => Callees::HeldBy(Place::Variable(item.name(name)), count),
            },
            CalleeName::Field(name) => Callees::HeldBy(Place::Field(item.name(name)), count),
            CalleeName::Other => Callees::Any(count),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Effect {
    Assigns(Place),
    Calls(Callees),
}

index! {
    /// A place, a function's result, or an intermediate value.
    Node
}

#[derive(Debug, Default)]
struct Holder {
    /// The functions that are assigned to it where they are written.
    functions: Vec<FnId>,
    /// It is given something else too.
    is_opaque: bool,
    /// It is read other than to be called.
    is_read: bool,
}

#[derive(Debug, Default)]
pub(super) struct Census {
    types: Vec<Types>,
    places: FxHashMap<Place, Node>,
    holders: FxHashMap<Place, Holder>,
    /// The functions that an unknown callee may be, by their parameter count.
    values: FxHashMap<usize, Vec<FnId>>,
    ref_parameters: FxHashSet<NameId>,
    /// Sorted by step.
    effects: Vec<(StepKey, Effect)>,
}

/// A value on the stack.
#[derive(Clone, Copy)]
struct Term {
    node: Node,
    place: Option<Place>,
    function: Option<FnId>,
    builtin: Option<&'static BuiltinDef>,
}

struct Call {
    step: StepKey,
    callees: Callees,
    arguments: Vec<Term>,
    result: Node,
}

struct Taker<'t> {
    program: &'t Program<'t>,
    census: Census,
    /// Types flow along these, through an operator if there is one.
    edges: Vec<Vec<(Node, Option<BinaryOp>)>>,
    stack: Vec<Term>,
    calls: Vec<Call>,
    values: FxHashSet<FnId>,
}

impl Census {
    pub(super) fn take(program: &Program<'_>) -> Census {
        let (census, edges, stack, calls, values) = Default::default();
        let mut taker = Taker { program, census, edges, stack, calls, values };
        // A function's result has the node of its own number.
        program.links.functions().for_each(|_| _ = taker.node(Types::empty()));
        program.links.functions().for_each(|function| taker.read_function(function));
        taker.link_names();
        taker.link_calls();
        taker.propagate();
        taker.census.effects.sort_by_key(|effect| effect.0);
        taker.census
    }

    pub(super) fn types(&self, place: Place) -> Types {
        match (place, self.places.get(&place)) {
            (Place::Arrays | Place::Variable(NameId::THIS), _) => Types::all(),
            (_, node) => node.map_or(Types::empty(), |node| self.types[node.index()]),
        }
    }

    /// The functions, if all are known by name.
    fn named<'c>(&'c self, program: &Program<'_>, callees: &'c Callees) -> Option<&'c [FnId]> {
        match callees {
            Callees::Function(function) => Some(std::slice::from_ref(function)),
            Callees::HeldBy(Place::Variable(name), _)
                if !program.links.overloads(*name).is_empty() =>
            {
                Some(&[])
            }
            Callees::HeldBy(place, _) => match self.holders.get(place) {
                Some(holder) => (!holder.is_opaque).then_some(&holder.functions),
                None => Some(&[]),
            },
            Callees::Any(_) => None,
        }
    }

    /// The functions, and whether a built-in may be among them.
    pub(super) fn functions(&self, program: &Program<'_>, callees: Callees) -> (Vec<FnId>, bool) {
        match (self.named(program, &callees), callees) {
            (None, Callees::HeldBy(_, count) | Callees::Any(count)) => (
                self.values.get(&count).cloned().unwrap_or_default(),
                program.rules.builtins_are_values,
            ),
            (named, _) => (named.unwrap_or_default().to_vec(), false),
        }
    }

    pub(super) fn result(&self, program: &Program<'_>, callees: Callees) -> Types {
        let few = self.named(program, &callees).filter(|named| named.len() <= FEW_FUNCTIONS);
        few.map_or(Types::all(), |few| few.iter().map(|id| self.types[id.index()]).collect())
    }

    pub(super) fn is_ref_parameter(&self, name: NameId) -> bool {
        self.ref_parameters.contains(&name)
    }

    pub(super) fn effects(&self, steps: Range<StepKey>) -> impl Iterator<Item = Effect> {
        let before = |step| self.effects.partition_point(|effect| effect.0 < step);
        self.effects[before(steps.start)..before(steps.end)].iter().map(|effect| effect.1)
    }
}

impl Taker<'_> {
    fn node(&mut self, types: Types) -> Node {
        self.census.types.push(types);
        self.edges.push(Vec::new());
        Node::new(self.edges.len() - 1)
    }

    fn place(&mut self, place: Place) -> Node {
        self.census.places.get(&place).copied().unwrap_or_else(|| {
            let is_this = place == Place::Variable(NameId::THIS);
            let node = self.node(if is_this { Types::all() } else { Types::empty() });
            self.census.places.insert(place, node);
            node
        })
    }

    fn holder(&mut self, place: Place) -> &mut Holder {
        self.census.holders.entry(place).or_default()
    }

    fn flow(&mut self, from: Node, to: Node) {
        self.edges[from.index()].push((to, None));
    }

    fn allow(&mut self, place: Place, types: Types) {
        let node = self.place(place);
        self.census.types[node.index()] |= types;
        self.holder(place).is_opaque = true;
    }

    fn push(&mut self, types: Types) -> &mut Term {
        let node = self.node(types);
        self.stack.push_mut(Term { node, place: None, function: None, builtin: None })
    }

    /// Takes a value that goes on to where names no longer tell.
    fn pop(&mut self) -> Term {
        if self.stack.is_empty() {
            self.push(Types::all());
        }
        let term = self.stack.remove(self.stack.len() - 1);
        self.values.extend(term.function);
        term
    }

    fn push_read(&mut self, places: impl Iterator<Item = Place>, is_called: bool) {
        let node = self.push(Types::empty()).node;
        for place in places {
            let source = self.place(place);
            self.flow(source, node);
            self.holder(place).is_read |= !is_called;
            self.stack.last_mut().into_iter().for_each(|term| term.place = Some(place));
        }
    }

    fn assign(&mut self, step: StepKey, place: Place) {
        let Some(&Term { node, function, .. }) = self.stack.last() else { return };
        let target = self.place(place);
        self.flow(node, target);
        self.holder(place).functions.extend(function);
        self.holder(place).is_opaque |= function.is_none();
        self.census.effects.push((step, Effect::Assigns(place)));
    }

    fn read_function(&mut self, function: FnId) {
        let (program, item) = (self.program, self.program.item_of(function));
        for param in &program.definition(function).params {
            self.allow(Place::Variable(item.name(param.id)), Types::empty());
            self.census.ref_parameters.extend(param.is_ref.then(|| item.name(param.id)));
        }
        let first = program.step_range(function).start.index();
        for (position, &step) in (first..).zip(program.steps(function)) {
            self.read_step(function, item.step_key(StepId::new(position)), step);
        }
    }

    fn read_step(&mut self, function: FnId, key: StepKey, step: Step) {
        let (rules, item) = (self.program.rules, self.program.item_of(function));
        let places =
            |name| item.facts.candidates_of(name).iter().map(|&found| item.place_of(found));
        match step {
            Step::Push(_, Constant::Nil | Constant::Void) => _ = self.push(Types::NIL),
            Step::Push(_, Constant::Bool(_)) => _ = self.push(Types::BOOL),
            Step::Push(_, Constant::Number(types, ..)) => _ = self.push(types),
            Step::Push(_, Constant::Str(_)) => _ = self.push(Types::STR),
            Step::Broken(_) => _ = self.push(Types::all()),
            Step::Builtin(_, builtin) => self.push(Types::FUNCTION).builtin = Some(builtin),
            Step::NewObject(_) => _ = self.push(Types::OBJECT),
            Step::NewClosure(local) => {
                self.push(Types::FUNCTION).function =
                    Some(self.program.links.function_id(item.number, local));
            }
            Step::NewClass { environment, .. } => {
                self.pop();
                self.allow(Place::Variable(item.name(environment)), Types::CLASS);
                self.push(Types::CLASS);
            }
            Step::Pop | Step::Branch(_) | Step::LoopTest(..) => _ = self.stack.pop(),
            Step::Read(name) => self.push_read(places(name), false),
            Step::ReadCallee { name, .. } => {
                let is_plain = matches!(places(name).collect::<Vec<_>>()[..], [Place::Variable(_)]);
                self.push_read(places(name), is_plain);
            }
            Step::Write { name, .. } => places(name).for_each(|place| self.assign(key, place)),
            Step::Field { name, .. } => {
                self.pop();
                self.push_read([Place::Field(item.name(name))].into_iter(), false);
            }
            Step::Method { name, .. } => {
                self.push_read([Place::Field(item.name(name))].into_iter(), true);
                if rules.receiver == Receiver::FirstArgument {
                    self.read_step(function, key, Step::Swap);
                }
            }
            Step::Swap if let [.., below, top] = &mut self.stack[..] => std::mem::swap(below, top),
            Step::SetField { name, .. } => {
                self.pop();
                self.assign(key, Place::Field(item.name(name)));
            }
            Step::Unary(_, op) => {
                self.pop();
                self.push(if op == UnaryOp::Not { rules.truth } else { rules.unary_operands(op) });
            }
            Step::Truth(_) => {
                self.pop();
                self.push(rules.truth);
            }
            Step::Binary(_, op) => {
                let (_, left) = (self.pop(), self.pop());
                let result = self.push(Types::empty()).node;
                self.edges[left.node.index()].push((result, Some(op)));
            }
            Step::Merge { has_value: true } => {
                let arms = [self.pop(), self.pop()];
                let result = self.push(Types::empty()).node;
                arms.into_iter().for_each(|arm| self.flow(arm.node, result));
            }
            Step::Call(site) => self.read_call(item, key, site),
            Step::Return { .. } => {
                let value = self.pop();
                self.flow(value.node, Node::new(function.index()));
            }
            _ => {}
        }
    }

    fn read_call(&mut self, item: Item<'_>, step: StepKey, site: CallSite) {
        let links = self.program.links;
        let mut arguments: Vec<Term> = (0..site.count).map(|_| self.pop()).collect();
        arguments.reverse();
        let callee = self.pop();
        let receiver = site.binds_this.then(|| self.pop());
        if let Some(place) = receiver.and_then(|receiver| receiver.place)
            && (links.is_assigned(NameId::THIS) || links.is_changed_from_afar(NameId::THIS))
        {
            self.allow(place, Types::all());
            self.census.effects.push((step, Effect::Assigns(place)));
        }
        if let Some(builtin) = callee.builtin {
            let changes = matches!(builtin.action, Builtin::Set | Builtin::Push | Builtin::Pop);
            self.census.effects.extend(changes.then_some((step, Effect::Assigns(Place::Arrays))));
            self.push(if builtin.result.is_empty() { Types::all() } else { builtin.result });
            return;
        }
        for place in arguments.iter().filter_map(|argument| argument.place) {
            self.holder(place).is_opaque |= links.has_references();
        }
        let (callees, result) =
            (Callees::of(self.program, item, site), self.push(Types::empty()).node);
        self.census.effects.push((step, Effect::Calls(callees)));
        self.calls.push(Call { step, callees, arguments, result });
    }

    /// Adds what a name may mean besides its own assignments, and finds the function values.
    fn link_names(&mut self) {
        let (rules, links) = (self.program.rules, self.program.links);
        for name in links.names() {
            let (variable, field) = (Place::Variable(name), Place::Field(name));
            let is_builtin = rules.builtins_are_values && rules.builtin(links.text(name)).is_some();
            if is_builtin || !links.overloads(name).is_empty() {
                self.allow(variable, Types::FUNCTION);
                let is_read = self.holder(variable).is_read;
                self.values.extend(links.overloads(name).iter().filter(|_| is_read));
            }
            // A search through the classes ends among the globals.
            if rules.receiver == Receiver::FirstArgument
                && self.census.places.contains_key(&variable)
                && let Some(&target) = self.census.places.get(&field)
            {
                let source = self.place(variable);
                self.flow(source, target);
                (self.holder(field).is_opaque, self.holder(variable).is_read) = (true, true);
            }
        }
        for holder in self.census.holders.values() {
            let is_value =
                holder.is_opaque || holder.is_read || holder.functions.len() > FEW_FUNCTIONS;
            self.values.extend(holder.functions.iter().filter(|_| is_value));
        }
        for function in links.functions() {
            if self.values.contains(&function) {
                self.census.values.entry(self.program.arity(function)).or_default().push(function);
                for param in &self.program.definition(function).params {
                    let name = self.program.item_of(function).name(param.id);
                    self.allow(Place::Variable(name), Types::all());
                }
            }
        }
    }

    fn link_calls(&mut self) {
        let program = self.program;
        for Call { step, callees, arguments, result } in std::mem::take(&mut self.calls) {
            let few =
                self.census.named(program, &callees).filter(|named| named.len() <= FEW_FUNCTIONS);
            let Some(functions) = few.map(<[FnId]>::to_vec) else {
                self.census.types[result.index()] = Types::all();
                for (position, argument) in arguments.iter().enumerate() {
                    let is_shared = program.links.may_take_reference(arguments.len(), position);
                    if let Some(place) = argument.place.filter(|_| is_shared) {
                        self.allow(place, Types::all());
                        self.census.effects.push((step, Effect::Assigns(place)));
                    }
                }
                continue;
            };
            for function in functions {
                self.flow(Node::new(function.index()), result);
                for (param, argument) in program.definition(function).params.iter().zip(&arguments)
                {
                    let own = self.place(Place::Variable(program.item_of(function).name(param.id)));
                    self.flow(argument.node, own);
                    if let Some(place) = argument.place.filter(|_| param.is_ref) {
                        let shared = self.place(place);
                        self.flow(own, shared);
                        self.census.effects.push((step, Effect::Assigns(place)));
                    }
                }
            }
        }
    }

    fn propagate(&mut self) {
        let types = &mut self.census.types;
        let mut pending: Vec<Node> = (0..types.len()).map(Node::new).collect();
        while let Some(node) = pending.pop() {
            for &(target, op) in &self.edges[node.index()] {
                let own = types[node.index()];
                let flowing =
                    op.map_or(own, |op| self.program.rules.binary_result(op, own, Types::all()));
                if !types[target.index()].contains(flowing) {
                    types[target.index()] |= flowing;
                    pending.push(target);
                }
            }
        }
    }
}

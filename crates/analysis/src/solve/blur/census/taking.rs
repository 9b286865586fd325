//! Taking the census: one pass over the steps builds a graph, and types then flow along it.

use brewin_hir::{BinaryOp, Builtin, BuiltinDef, FnId, NameId, Receiver, Types, UnaryOp};
use rustc_hash::FxHashSet;

use super::{Callees, Census, Effect, FEW_FUNCTIONS, Holder, Node};
use crate::facts::{CallSite, Constant, Step, StepId, Verdict};
use crate::solve::program::{Item, Place, Program, StepKey};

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
    pub(in crate::solve::blur) fn take(program: &Program<'_>) -> Census {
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
        if let Some(receiver) = program.definition(function).receiver {
            self.allow(Place::Variable(item.name(receiver)), Types::OBJECT);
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
            Step::Push(_, Constant::Nothing) => _ = self.push(Types::VOID),
            Step::StartField(name) => {
                self.assign(key, Place::Field(item.name(name)));
                self.pop();
            }
            Step::Check(_, Verdict::ToBool) => {
                self.pop();
                self.push(Types::BOOL);
            }
            Step::PlaceCallee(site) => {
                let width = 1 + usize::from(site.binds_this);
                let callee = self.stack.len() - width;
                self.stack.copy_within(callee.., callee - site.count as usize - width);
                self.stack.truncate(callee);
            }
            Step::Push(_, Constant::Bool(_)) => _ = self.push(Types::BOOL),
            Step::Push(_, Constant::Number(types, ..)) => _ = self.push(types),
            Step::Push(_, Constant::Str(_)) => _ = self.push(Types::STR),
            Step::Broken(_) => _ = self.push(Types::all()),
            Step::Builtin(_, builtin) => self.push(Types::FUNCTION).builtin = Some(builtin),
            Step::NewObject(_) => _ = self.push(Types::OBJECT),
            Step::NewList(_, count) => {
                (0..count).for_each(|_| _ = self.pop());
                self.push(Types::LIST);
            }
            Step::NewClosure(local) => {
                self.push(Types::FUNCTION).function =
                    Some(self.program.links.function_id(item.number, local));
            }
            Step::NewClass { environment, .. } => {
                self.pop();
                self.allow(Place::Variable(item.name(environment)), Types::CLASS);
                self.push(Types::CLASS);
            }
            Step::Pop | Step::Raise(_) | Step::Branch(_) | Step::LoopTest(..) => {
                _ = self.stack.pop()
            }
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

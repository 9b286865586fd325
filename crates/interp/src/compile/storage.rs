//! Decides where each variable of a function lives.
//!
//! The general way is a binding in the machine's table. A register is an optimisation, for a
//! variable that linking proves no other function looks up.

use brewin_hir::{
    Body, Capture, Certainty, Expr, ExprId, Features, FnId, FunctionKind, NameId, Overloading,
    Receiver, Target, Types, VarId,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Purpose;
use crate::code::{Code, Register};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Storage {
    Register(Register),
    /// A register that may hold a cell.
    Boxed(Register),
    Binding,
}

#[derive(Default)]
pub(super) struct Plan {
    storage: FxHashMap<NameId, Storage>,
    /// Names that are used somewhere without the text proving them bound.
    pub(super) uncertain: FxHashSet<NameId>,
    /// The globals that live in registers.
    pub(super) globals: Vec<NameId>,
    /// In the order of the closure's slots: first those for registers.
    pub(super) captures: Vec<NameId>,
    pub(super) register_captures: u32,
    pub(super) registers: u32,
}

impl Plan {
    pub(super) fn storage(&self, name: NameId) -> Storage {
        self.storage.get(&name).copied().unwrap_or(Storage::Binding)
    }

    fn allot(&mut self, name: NameId, is_boxed: bool) {
        let kind = if is_boxed { Storage::Boxed } else { Storage::Register };
        self.storage.insert(name, kind(self.registers));
        self.registers += 1;
    }
}

/// How a call passes the argument in some position.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Passing {
    Value,
    Reference,
    /// It depends on the function value that is called.
    Either,
}

/// Finds the globals of a script that are assigned in one place only, and a function there.
pub(super) fn fixed_functions(code: &Code) -> FxHashMap<NameId, FnId> {
    let (body, links) = (code.body(0), &code.links);
    let mut values: FxHashMap<NameId, Option<FnId>> = FxHashMap::default();
    for (_, expr) in body.exprs.iter() {
        let &Expr::Assign { target, value, .. } = expr else { continue };
        let Expr::Var(var) = body[target] else { continue };
        let function = if let Expr::Function(local) = body[value] {
            Some(links.function_id(0, local))
        } else {
            None
        };
        values
            .entry(links.name(0, var.id))
            .and_modify(|earlier| *earlier = None)
            .or_insert(function);
    }

    let is_fixed = |&(name, id): &(NameId, FnId)| {
        !links.is_local(name) && links.function(id).captures.is_empty()
    };
    values
        .into_iter()
        .filter_map(|(name, function)| Some((name, function?)))
        .filter(is_fixed)
        .collect()
}

/// The function that a call reaches, as far as the compiler may rely on it.
pub(super) fn static_target(
    code: &Code,
    item: u32,
    callee: ExprId,
    arguments: &[ExprId],
) -> Target {
    let (body, arity) = (code.body(item), arguments.len());
    match body[callee] {
        Expr::Var(var) if code.rules.overloading == Overloading::ByTypes => {
            let name = code.links.name(item, var.id);
            // Whether a result is `nil` matters only where there is a choice.
            let overloads = code.links.overloads(name).iter();
            let is_only =
                overloads.filter(|&&id| code.links.function(id).arity == arity).count() == 1;
            let kind = |&argument: &ExprId| match is_only {
                true => body.type_of(argument).kind(),
                false => body.argument_kind(argument, code.rules),
            };
            let kinds: Vec<Types> = arguments.iter().map(kind).collect();
            match code.links.callee_by_types(name, &kinds) {
                found @ Target::Function(_) if !code.purpose.is_open() => found,
                _ => Target::NotAFunction,
            }
        }
        Expr::Var(_) if code.purpose != Purpose::Run && !code.rules.has_function_namespace => {
            Target::NotAFunction
        }
        Expr::Var(var) if !code.purpose.is_open() => {
            let name = code.links.name(item, var.id);
            let fits = |&&id: &&FnId| {
                var.certainty != Certainty::Unknown && code.links.function(id).arity == arity
            };
            code.fixed_functions
                .get(&name)
                .filter(fits)
                .map_or_else(|| code.links.callee(name, arity), |&id| Target::Function(id))
        }
        _ => Target::NotAFunction,
    }
}

pub(super) fn passing(code: &Code, target: Target, arity: usize, position: usize) -> Passing {
    let may_vary = (code.purpose.is_open() && code.rules.has(Features::REF_PARAMETERS))
        || code.links.may_take_reference(arity, position);
    match target {
        Target::Function(id) if code.definition(id).1.params[position].is_ref => Passing::Reference,
        Target::NotAFunction if may_vary => Passing::Either,
        _ => Passing::Value,
    }
}

struct Survey<'c> {
    code: &'c Code,
    body: &'c Body,
    item: u32,
    /// In the order of first use.
    names: Vec<NameId>,
    seen: FxHashSet<NameId>,
    uncertain: FxHashSet<NameId>,
    shared: FxHashSet<NameId>,
    assigned: FxHashSet<NameId>,
}

impl Survey<'_> {
    fn note(&mut self, variable: VarId) -> NameId {
        let name = self.code.links.name(self.item, variable);
        if self.seen.insert(name) {
            self.names.push(name);
        }
        name
    }

    fn share(&mut self, expr: ExprId) {
        if let Expr::Var(var) = self.body[expr] {
            self.shared.insert(self.code.links.name(self.item, var.id));
            var.otherwise.into_iter().for_each(|next| self.share(next));
        }
    }

    fn assign(&mut self, target: ExprId) {
        if let Expr::Var(var) = self.body[target] {
            self.assigned.insert(self.code.links.name(self.item, var.id));
            var.otherwise.into_iter().for_each(|next| self.assign(next));
        }
    }

    fn visit(&mut self, id: ExprId) {
        let (code, body) = (self.code, self.body);
        match &body[id] {
            Expr::Var(var) => {
                let name = self.note(var.id);
                self.uncertain.extend((var.certainty == Certainty::Unknown).then_some(name));
            }
            Expr::Class { environment, .. } => _ = self.note(*environment),
            Expr::Assign { target, .. } => self.assign(*target),
            Expr::Function(local) if code.rules.capture != Capture::Copied => {
                let captures =
                    &code.links.function(code.links.function_id(self.item, *local)).captures;
                let needs_cell = |name: &&NameId| {
                    code.rules.finds_names_on_call_stack() || code.links.is_assigned(**name)
                };
                self.shared.extend(captures.iter().filter(needs_cell));
            }
            Expr::Call { callee, arguments, .. } if !matches!(body[*callee], Expr::Builtin(_)) => {
                let target = static_target(code, self.item, *callee, arguments);
                for (position, &argument) in arguments.iter().enumerate() {
                    if passing(code, target, arguments.len(), position) != Passing::Value {
                        self.share(argument);
                    }
                }
                if let Expr::Field { object, .. } = body[*callee]
                    && code.rules.receiver == Receiver::This
                    && code.links.this_is_aliased()
                {
                    self.share(object);
                }
            }
            _ => {}
        }
        body.for_each_child(id, |child| self.visit(child));
    }
}

/// The variables from outside that a function's text names, those of a prompt included.
fn free_names(code: &Code, id: FnId) -> Vec<NameId> {
    let ((body, function), linked) = (code.definition(id), code.links.function(id));
    let (mut names, mut pending) = (Vec::new(), vec![function.body]);
    while let Some(expr) = pending.pop() {
        match body[expr] {
            // The functions around this one have lower numbers.
            Expr::Var(var) if body.outline.variables[var.id].owner < Some(linked.local) => {
                names.push(code.links.name(linked.item, var.id));
            }
            Expr::Function(inner) => pending.push(body.outline.functions[inner].body),
            _ => {}
        }
        body.for_each_child(expr, |child| pending.push(child));
    }
    names.retain(|&name| !code.is_no_variable(linked.item, name));
    names.sort_unstable();
    names.dedup();
    names
}

/// The receivers of the top-level functions that are only ever called by name, and so are never
/// methods. A lambda need not capture one.
pub(super) fn absent_receivers(code: &Code) -> FxHashSet<NameId> {
    if code.rules.receiver != Receiver::Local || code.purpose.is_open() {
        return FxHashSet::default();
    }
    let (links, mut values) = (&code.links, FxHashSet::default());
    for item in 0..code.items.len() as u32 {
        let exprs = &code.body(item).exprs;
        let callee =
            |expr: &Expr| if let Expr::Call { callee, .. } = *expr { Some(callee) } else { None };
        let callees: FxHashSet<ExprId> = exprs.values().filter_map(callee).collect();
        for (id, expr) in exprs.iter() {
            if let Expr::Var(var) = expr
                && !callees.contains(&id)
            {
                values.extend(links.overloads(links.name(item, var.id)).iter().copied());
            }
        }
    }
    let receiver = |id: FnId| {
        let function = code.definition(id).1;
        let name = links.name(links.function(id).item, function.receiver?);
        let is_method = function.kind != FunctionKind::TopLevel || values.contains(&id);
        (!is_method && !links.is_assigned(name) && !code.has_receiver_as_parameter(id))
            .then_some(name)
    };
    links.functions().filter_map(receiver).collect()
}

pub(super) fn plan(code: &Code, id: FnId, absent: &FxHashSet<NameId>) -> Plan {
    let (links, linked) = (&code.links, code.links.function(id));
    let (body, function) = code.definition(id);
    let (names, seen, uncertain, shared, assigned) = Default::default();
    let item = linked.item;
    let mut survey = Survey { code, body, item, names, seen, uncertain, shared, assigned };
    function.receiver.into_iter().for_each(|receiver| _ = survey.note(receiver));
    survey.visit(function.body);
    let Survey { names, seen, uncertain, shared, assigned, .. } = survey;
    let copies_captures = code.rules.capture == Capture::Copied;
    let mut plan = Plan { uncertain, ..Plan::default() };
    if code.purpose.is_open() {
        plan.registers = function.params.len() as u32;
        if copies_captures && function.parent.is_some() {
            plan.captures = free_names(code, id);
        }
        return plan;
    }
    let sees_callers = code.rules.finds_names_on_call_stack();
    let is_private =
        |name: NameId| !(sees_callers && (name == NameId::THIS || linked.exposes(name)));

    let mut placed = FxHashSet::default();
    for param in &function.params {
        let name = links.name(linked.item, param.id);
        placed.insert(name);
        if is_private(name) {
            plan.allot(name, param.is_ref || shared.contains(&name));
        } else {
            plan.registers += 1;
        }
    }

    let fits_register = |name: NameId| {
        !sees_callers
            || (is_private(name) && seen.contains(&name) && !plan.uncertain.contains(&name))
    };
    let (in_registers, bound): (Vec<_>, Vec<_>) = linked
        .captures
        .iter()
        .filter(|name| !absent.contains(name))
        .partition(|&&name| fits_register(name));
    for &name in &in_registers {
        let needs_cell = match copies_captures {
            true => assigned.contains(&name) || shared.contains(&name),
            false => sees_callers || links.is_assigned(name),
        };
        plan.allot(name, needs_cell);
    }
    plan.register_captures = in_registers.len() as u32;
    plan.captures = [in_registers, bound].concat();
    placed.extend(&linked.captures);

    for name in names.into_iter().filter(|name| !placed.contains(name)) {
        let is_global = !sees_callers && !links.is_local(name);
        let fits = match is_global {
            true => {
                function.kind == FunctionKind::Script
                    && !links.is_shared_global(name)
                    && code.rules.builtin(links.text(name)).is_none()
            }
            false => {
                is_private(name)
                    && !linked.inherits(name)
                    && (!sees_callers || links.is_assigned(name))
            }
        };
        if fits {
            plan.allot(name, shared.contains(&name));
            plan.globals.extend(is_global.then_some(name));
        }
    }
    plan
}

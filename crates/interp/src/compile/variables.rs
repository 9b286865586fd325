//! Reading, writing and sharing variables and fields.

use brewin_hir::{Certainty, Ending, Expr, ExprId, Fault, NameId, Receiver, Scoping, Var};

use super::Emitter;
use super::storage::Storage;
use crate::Purpose;
use crate::code::{Op, Register, Source};
use crate::value::Value;

impl Emitter<'_, '_> {
    /// Where a use of `name` here finds it. Outside its block, a dynamic variable's register
    /// means nothing, and the lookup goes on to the bindings and the top-level functions.
    fn storage_here(&self, name: NameId) -> Storage {
        let is_gone = self.rules.finds_names_on_call_stack() && !self.in_scope.contains(&name);
        if is_gone { Storage::Binding } else { self.plan.storage(name) }
    }

    pub(super) fn capture_source(&self, name: NameId) -> Source {
        match (self.plan.storage(name), self.storage_here(name)) {
            (Storage::Binding, _) => Source::Binding,
            (_, Storage::Register(register) | Storage::Boxed(register)) => {
                Source::Register(register)
            }
            _ => Source::Unbound,
        }
    }

    /// Makes a fresh, unbound lexical variable.
    pub(super) fn clear(&mut self, name: NameId, at: ExprId) {
        match self.plan.storage(name) {
            Storage::Register(_)
                if !self.plan.uncertain.contains(&name) && self.code.links.is_local(name) => {}
            Storage::Register(dst) | Storage::Boxed(dst) => self.load(Value::Unbound, dst, at),
            Storage::Binding if !self.code.purpose.is_open() => {}
            Storage::Binding => self.scoped(|this| {
                let src = this.temporary();
                this.load(Value::Unbound, src, at);
                this.emit(Op::BindVar { name, src }, at);
            }),
        }
    }

    fn is_surely_bound(&self, var: Var) -> bool {
        var.certainty != Certainty::Unknown || self.rules.finds_names_on_call_stack()
    }

    /// The register of a plain variable, if `id` reads one.
    pub(super) fn variable_register(&mut self, id: ExprId) -> Option<Register> {
        let register = self.home_register(id).filter(|_| !self.rules.is_lazy)?;
        self.observe(register, id);
        Some(register)
    }

    fn home_register(&self, id: ExprId) -> Option<Register> {
        let Expr::Var(var) = self.body[id] else { return None };
        let Storage::Register(register) = self.storage_here(self.name(var.id)) else { return None };
        self.is_surely_bound(var).then_some(register)
    }

    /// Reads the variable, or finds it unbound, without failing.
    pub(super) fn peek(&mut self, name: NameId, dst: Register, at: ExprId) {
        if self.code.is_no_variable(self.item, name) {
            return self.load(Value::Unbound, dst, at);
        }
        match self.storage_here(name) {
            Storage::Register(src) => self.emit(Op::Move { dst, src }, at),
            Storage::Boxed(src) => self.emit(Op::GetBoxed { dst, src }, at),
            Storage::Binding => {
                self.emit(Op::PeekVar { dst, name }, at);
                self.emit(Op::GetBoxed { dst, src: dst }, at)
            }
        };
    }

    /// Emits a jump, to be patched, that is taken if the variable is bound.
    fn jump_if_bound(&mut self, name: NameId, at: ExprId) -> usize {
        self.scoped(|this| {
            let src = this.temporary();
            this.peek(name, src, at);
            this.emit(Op::JumpIfBound { src, to: 0 }, at)
        })
    }

    /// As `jump_if_bound`, for each variable that the name `id` may mean.
    pub(super) fn jump_if_any_bound(&mut self, id: ExprId) -> Vec<usize> {
        let (mut jumps, mut next) = (Vec::new(), Some(id));
        while let Some(&Expr::Var(var)) = next.map(|next| &self.body[next]) {
            jumps.push(self.jump_if_bound(self.name(var.id), id));
            next = var.otherwise;
        }
        jumps
    }

    pub(super) fn read(&mut self, id: ExprId, dst: Register, is_callee: bool) {
        match self.body[id] {
            Expr::Var(var) if self.rules.is_lazy && !is_callee => {
                let src = self.home_register(id).unwrap_or_else(|| {
                    self.read_variable(var, dst, false, id);
                    dst
                });
                self.force(dst, src, id);
            }
            Expr::Var(var) => self.read_variable(var, dst, is_callee, id),
            Expr::Field { object, name, .. } => {
                let name = self.name(name);
                if let Expr::Var(var @ Var { otherwise: None, .. }) = self.body[object]
                    && self.storage_here(self.name(var.id)) == Storage::Binding
                    && self.code.purpose == Purpose::Run
                {
                    self.variable_field((self.name(var.id), object), (name, id), dst, is_callee);
                } else {
                    let object = self.operand(object);
                    self.emit(Op::GetField { dst, object, name, is_callee }, id);
                }
            }
            _ => return self.value(id, dst),
        }
        self.observe(dst, id);
    }

    fn read_variable(&mut self, var: Var, dst: Register, is_callee: bool, id: ExprId) {
        let name = self.name(var.id);
        if self.code.is_no_variable(self.item, name) {
            self.emit(Op::GetFunction { dst, name, is_callee }, id);
            return;
        }
        if self.storage_here(name) == Storage::Binding && var.otherwise.is_none() {
            self.emit(Op::GetVar { dst, name, is_callee }, id);
            return;
        }
        self.peek(name, dst, id);
        if !self.is_surely_bound(var) {
            let found = self.emit(Op::JumpIfBound { src: dst, to: 0 }, id);
            let fault = if is_callee { Fault::UndefinedFunction } else { Fault::UndefinedVariable };
            match var.otherwise {
                Some(next) => self.read(next, dst, is_callee),
                None => _ = self.emit(Op::Fail(fault), id),
            }
            self.patch([found]);
        }
    }

    /// Returns the register that holds the assigned value.
    pub(super) fn assign(&mut self, target: ExprId, value: ExprId, declares: bool) -> Register {
        if self.rules.finds_place_first && !declares {
            self.check_bound(target);
        }
        let src = match self.body[target] {
            Expr::Var(var) => self.assign_variable(var, target, value, declares),
            Expr::Field { object, name, .. } => {
                let first = self.rules.object_first.then(|| self.left_operand(object, value));
                let name = self.name(name);
                if let Some(object) = first.filter(|_| self.rules.finds_place_first) {
                    let dst = self.scoped(Self::temporary);
                    self.emit(Op::GetField { dst, object, name, is_callee: false }, target);
                }
                let src = self.left_operand(value, object);
                let object = first.unwrap_or_else(|| self.operand(object));
                let is_proto = name == NameId::PROTO && self.rules.receiver == Receiver::This;
                self.emit(
                    if is_proto {
                        Op::SetProto { object, src }
                    } else {
                        Op::SetField { object, name, src }
                    },
                    target,
                );
                src
            }
            _ => self.operand(value),
        };
        self.observe(src, target);
        src
    }

    fn assign_variable(
        &mut self,
        var: Var,
        target: ExprId,
        value: ExprId,
        declares: bool,
    ) -> Register {
        let name = self.name(var.id);
        let notes_order =
            self.rules.ending == Ending::Environment && var.certainty == Certainty::Unknown;
        let needs_check =
            self.rules.scoping == Scoping::Block && var.certainty == Certainty::Unknown;
        let is_new = self.rules.finds_names_on_call_stack() && !self.in_scope.contains(&name);
        let src = match self.plan.storage(name) {
            Storage::Register(register) if !notes_order && !needs_check => {
                self.value(value, register);
                register
            }
            // A new variable must not write to the cell that its register held before.
            Storage::Boxed(register) if is_new => {
                self.value(value, register);
                self.enter_scope(name);
                return register;
            }
            _ => self.operand(value),
        };
        if notes_order {
            let old = self.temporary();
            self.peek(name, old, target);
            self.emit(Op::NoteFirst { old, name }, target);
        }
        if needs_check && declares {
            let clashes = self.jump_if_any_bound(target);
            let fine = self.emit(Op::Jump { to: 0 }, target);
            self.patch(clashes);
            self.emit(Op::Fail(Fault::DuplicateDefinition), target);
            self.patch([fine]);
            self.store(name, src, target);
        } else if needs_check {
            self.store_in_first_bound(target, src);
        } else {
            self.store(name, src, target);
        }
        if is_new {
            self.enter_scope(name);
        }
        src
    }

    fn enter_scope(&mut self, name: NameId) {
        self.in_scope.insert(name);
        self.scope_log.push(name);
    }

    fn store_in_first_bound(&mut self, target: ExprId, src: Register) {
        let Expr::Var(var) = self.body[target] else { return };
        let name = self.name(var.id);
        let mut end = None;
        if var.certainty == Certainty::Unknown {
            let found = self.jump_if_bound(name, target);
            match var.otherwise {
                Some(next) => self.store_in_first_bound(next, src),
                None => _ = self.emit(Op::Fail(Fault::UndefinedVariable), target),
            }
            end = Some(self.emit(Op::Jump { to: 0 }, target));
            self.patch([found]);
        }
        self.store(name, src, target);
        self.patch(end);
    }

    fn store(&mut self, name: NameId, src: Register, at: ExprId) {
        let op = match self.plan.storage(name) {
            Storage::Register(dst) if dst == src => return,
            Storage::Register(dst) => Op::Move { dst, src },
            Storage::Boxed(dst) => Op::SetBoxed { dst, src },
            Storage::Binding if self.rules.finds_names_on_call_stack() => Op::SetVar { name, src },
            Storage::Binding => Op::StoreVar { name, src },
        };
        self.emit(op, at);
    }

    /// Leaves the cell of a variable or field in `dst`.
    pub(super) fn share(&mut self, id: ExprId, dst: Register) {
        let mut end = None;
        if let Expr::Var(var) = self.body[id]
            && !self.is_surely_bound(var)
        {
            let found = self.jump_if_bound(self.name(var.id), id);
            match var.otherwise {
                Some(next) => self.share(next, dst),
                None => self.value(id, dst),
            }
            end = Some(self.emit(Op::Jump { to: 0 }, id));
            self.patch([found]);
        }
        let op = match self.body[id] {
            Expr::Var(var) => match self.storage_here(self.name(var.id)) {
                Storage::Boxed(src) => Op::Share { dst, src },
                Storage::Register(src) => Op::Move { dst, src },
                Storage::Binding => Op::ShareVar { dst, name: self.name(var.id) },
            },
            Expr::Field { object, name, .. } => {
                let name = self.name(name);
                Op::ShareField { dst, object: self.scoped(|this| this.operand(object)), name }
            }
            _ => return self.value(id, dst),
        };
        self.emit(op, id);
        self.observe(dst, id);
        self.patch(end);
    }

    /// Leaves in `dst` what a method gets as `this`, and returns a register with its value. The
    /// variable is given a cell only if the program could tell.
    pub(super) fn receiver(&mut self, id: ExprId, dst: Register) -> Register {
        let Expr::Var(var) = self.body[id] else {
            self.value(id, dst);
            return dst;
        };
        let (links, name) = (&self.code.links, self.name(var.id));
        let needs_cell =
            links.this_is_aliased() || links.has_references() || links.is_changed_from_afar(name);
        match self.storage_here(name) {
            Storage::Register(_) => {
                self.value(id, dst);
                return dst;
            }
            _ if needs_cell => self.share(id, dst),
            Storage::Boxed(src) => _ = self.emit(Op::Move { dst, src }, id),
            Storage::Binding => _ = self.emit(Op::PeekVar { dst, name }, id),
        }
        self.scoped(|this| this.in_temporary(id))
    }
}

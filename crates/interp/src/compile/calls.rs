use brewin_hir::{
    Builtin, BuiltinDef, Callees, Certainty, Expr, ExprId, Fault, Features, Overloading, Receiver,
    Target,
};

use super::Emitter;
use super::storage::{Passing, passing, static_target};
use crate::code::{Op, Register};

impl Emitter<'_, '_> {
    pub(super) fn builtin_index(&self, builtin: &BuiltinDef) -> u8 {
        self.rules.builtins.iter().position(|known| known.name == builtin.name).unwrap_or(0) as u8
    }

    /// Whether evaluating it can neither fail nor have an effect.
    fn is_inert(&self, id: ExprId) -> bool {
        match self.body[id] {
            Expr::Var(var) => var.certainty != Certainty::Unknown,
            Expr::Literal(_) | Expr::NewObject | Expr::Function(_) => true,
            _ => false,
        }
    }

    pub(super) fn call(&mut self, callee: ExprId, arguments: &[ExprId], dst: Register, id: ExprId) {
        if let Expr::Builtin(builtin) = self.body[callee]
            && self.rules.builtins_check_in_turn
        {
            return self.call_builtin(builtin, arguments, dst, id);
        }
        if self.rules.overloading == Overloading::ByTypes {
            return self.typed_call(callee, arguments, dst, id);
        }
        if self.rules.arguments_first {
            return self.call_after_arguments(callee, arguments, dst, id);
        }
        let is_open = self.code.purpose.is_open() && self.rules.has_function_namespace;
        match static_target(self.code, self.item, callee, arguments) {
            target @ Target::Function(function) => {
                let first = self.next_register;
                self.arguments(arguments, target, first);
                self.emit(Op::Call { dst, function, arguments: first }, id);
            }
            Target::NoMatch => _ = self.emit(Op::Fail(Fault::NoMatchingFunction), id),
            Target::NotAFunction if !self.rules.has(Features::FUNCTION_VALUES) && !is_open => {
                self.emit(Op::Fail(Fault::UndefinedFunction), callee);
            }
            Target::NotAFunction => self.call_value(callee, arguments, dst, id),
        }
    }

    /// Nothing about the callee is looked at until the arguments have their values.
    fn call_after_arguments(
        &mut self,
        callee: ExprId,
        arguments: &[ExprId],
        dst: Register,
        id: ExprId,
    ) {
        let target = static_target(self.code, self.item, callee, arguments);
        let (function, count) = (self.next_register, arguments.len() as u32);
        if target == Target::NotAFunction && !matches!(self.body[callee], Expr::Builtin(_)) {
            self.temporary();
            self.forget_before_calls(function, id);
        }
        let first = self.in_next_registers(arguments);
        let call_value = Op::CallValue { dst, callee: function, count, binds_this: false };
        let op = match (&self.body[callee], self.rules.callees, target) {
            (Expr::Builtin(def), ..) if !def.arity.contains(&arguments.len()) => {
                Op::Fail(Fault::NoMatchingFunction)
            }
            (Expr::Builtin(def), ..) => {
                let builtin = self.builtin_index(def);
                let has_prompt = matches!(def.action, Builtin::ReadLine { .. }) && count == 1;
                if has_prompt {
                    self.emit(Op::CheckArgument { builtin, position: 0, src: first }, id);
                    self.emit(Op::Prompt { src: first }, id);
                }
                Op::CallBuiltin {
                    dst,
                    builtin,
                    arguments: first,
                    count: if has_prompt { 0 } else { count },
                }
            }
            (_, Callees::Builtins, _) => Op::Fail(Fault::UndefinedFunction),
            (.., Target::Function(function)) => Op::Call { dst, function, arguments: first },
            (.., Target::NoMatch) => Op::Fail(Fault::NoMatchingFunction),
            (Expr::Var(var), ..)
                if self.code.purpose.is_open() && !self.code.links.is_local(self.name(var.id)) =>
            {
                self.emit(
                    Op::GetCallee { dst: function, name: self.name(var.id), arity: count },
                    id,
                );
                call_value
            }
            (Expr::Var(_), ..) | (_, Callees::Any, _) => {
                self.read(callee, function, true);
                call_value
            }
            _ => Op::Fail(Fault::NotCallable),
        };
        self.emit(op, id);
    }

    fn call_value(&mut self, callee: ExprId, arguments: &[ExprId], dst: Register, id: ExprId) {
        let (mut count, mut binds_this) = (arguments.len() as u32, false);
        let function = match self.body[callee] {
            Expr::Field { object, name, is_implicit: false } => {
                binds_this = self.rules.receiver == Receiver::This;
                let (first, second) = (self.temporary(), self.temporary());
                let (function, object) = if binds_this {
                    (second, self.receiver(object, first))
                } else {
                    count += 1;
                    self.value(object, second);
                    (first, second)
                };
                self.emit(
                    Op::GetField { dst: function, object, name: self.name(name), is_callee: true },
                    callee,
                );
                function
            }
            Expr::Var(var) if self.code.purpose.is_open() && self.rules.has_function_namespace => {
                let function = self.temporary();
                self.emit(
                    Op::GetCallee { dst: function, name: self.name(var.id), arity: count },
                    id,
                );
                function
            }
            _ => {
                let function = self.temporary();
                self.scoped(|this| this.read(callee, function, true));
                function
            }
        };
        if !arguments.iter().all(|&argument| self.is_inert(argument)) {
            self.emit(Op::CheckCall { callee: function, count, binds_this }, id);
        }
        self.arguments(arguments, Target::NotAFunction, function);
        self.emit(Op::CallValue { dst, callee: function, count, binds_this }, id);
    }

    /// Evaluates into the next registers. `callee` counts only where the passing depends on it.
    pub(super) fn arguments(&mut self, arguments: &[ExprId], target: Target, callee: Register) {
        for (position, &argument) in arguments.iter().enumerate() {
            let dst = self.temporary();
            let by_reference = Op::JumpIfByReference { callee, position: position as u32, to: 0 };
            let is_place = matches!(self.body[argument], Expr::Var(_) | Expr::Field { .. });
            match passing(self.code, target, arguments.len(), position) {
                Passing::Value => self.pass_value(argument, dst),
                Passing::Reference => self.share(argument, dst),
                Passing::Either if is_place => {
                    let shares = self.emit(by_reference, argument);
                    self.pass_value(argument, dst);
                    let end = self.emit(Op::Jump { to: 0 }, argument);
                    self.patch([shares]);
                    self.share(argument, dst);
                    self.patch([end]);
                }
                Passing::Either => {
                    self.value(argument, dst);
                    if self.body.needs_copy(argument, self.rules) {
                        let keeps = self.emit(by_reference, argument);
                        self.emit(Op::Copy { dst, src: dst }, argument);
                        self.patch([keeps]);
                    }
                }
            }
        }
    }

    pub(super) fn pass_value(&mut self, argument: ExprId, dst: Register) {
        if let Expr::Function(local) = self.body[argument] {
            return self.closure(local, dst, self.rules.copies);
        }
        if !self.body.needs_copy(argument, self.rules) {
            return self.value(argument, dst);
        }
        let src = self.variable_register(argument).unwrap_or_else(|| {
            self.value(argument, dst);
            dst
        });
        self.emit(Op::Copy { dst, src }, argument);
    }

    fn call_builtin(&mut self, def: &BuiltinDef, arguments: &[ExprId], dst: Register, id: ExprId) {
        if !def.arity.contains(&arguments.len()) {
            self.emit(Op::Fail(Fault::NoMatchingFunction), id);
            return;
        }
        if matches!(def.action, Builtin::Get | Builtin::Set) {
            return self.element_access(self.builtin_index(def), arguments, dst, id);
        }
        let (builtin, first) = (self.builtin_index(def), self.next_register);
        for (position, &argument) in (0..).zip(arguments) {
            let src = self.in_temporary(argument);
            if def.prints() && !def.accepts(0).is_all() {
                self.emit(Op::CheckArgument { builtin, position, src }, argument);
            }
        }
        let mut count = arguments.len() as u32;
        if matches!(def.action, Builtin::ReadLine { .. }) && count == 1 {
            self.emit(Op::Prompt { src: first }, id);
            count = 0;
        }
        self.emit(Op::CallBuiltin { dst, builtin, arguments: first, count }, id);
    }
}

//! Calls where functions overload by types, and so are found after the arguments have values.

use brewin_hir::{Certainty, Expr, ExprId, Hiding, Overloading, Param, Target, Types};

use super::Emitter;
use super::storage::{Passing, Storage, passing, static_target};
use crate::code::{CallSite, Op, Register, Signature, SpecialParameter, Written};
use crate::value::Value;

impl Emitter<'_, '_> {
    pub(super) fn typed_call(
        &mut self,
        callee: ExprId,
        arguments: &[ExprId],
        dst: Register,
        id: ExprId,
    ) {
        let target = static_target(self.code, self.item, callee, arguments);
        let Target::Function(function) = target else {
            return self.resolved_call(callee, arguments, dst, id);
        };
        let first = self.next_register;
        self.arguments(arguments, target, first);
        for (position, &argument) in arguments.iter().enumerate() {
            if let Some(fit) = self.code.interface_of_parameter(function, position) {
                self.check_type(first + position as u32, fit, argument);
            }
        }
        self.emit(Op::Call { dst, function, arguments: first }, id);
    }

    /// Only the run can tell which function it is. So a place gives both its value and its cell.
    fn resolved_call(&mut self, callee: ExprId, arguments: &[ExprId], dst: Register, id: ExprId) {
        let count = arguments.len();
        let cell = |(position, &argument): (usize, &ExprId)| {
            let is_place = matches!(self.body[argument], Expr::Var(_) | Expr::Field { .. });
            let passing = passing(self.code, Target::NotAFunction, count, position);
            (is_place && passing != Passing::Value).then(|| self.temporary())
        };
        let cells = arguments.iter().enumerate().map(cell).collect();
        let is_method = matches!(self.body[callee], Expr::Field { .. });
        let kinds: Vec<Types> = arguments
            .iter()
            .map(|&argument| self.body.argument_kind(argument, self.rules))
            .collect();
        let (receiver, written) = (is_method.then(|| self.temporary()), Written::of(&kinds));
        let mut site = CallSite { name: None, receiver, cells, written };
        let function = self.temporary();
        for (&argument, &cell) in arguments.iter().zip(&site.cells) {
            let dst = self.temporary();
            let Some(src) = cell else {
                self.value(argument, dst);
                continue;
            };
            self.share(argument, src);
            self.emit(Op::GetBoxed { dst, src }, argument);
        }
        for (src, &argument) in (function + 1..).zip(arguments) {
            if self.body.type_of(argument).holds().contains(Types::VOID) {
                self.emit(Op::CheckNotVoid { src }, argument);
            }
        }
        match (&self.body[callee], site.receiver) {
            (&Expr::Field { object: holder, name, .. }, Some(object)) => {
                self.value(holder, object);
                let name = self.name(name);
                self.emit(Op::GetField { dst: function, object, name, is_callee: true }, callee);
            }
            (Expr::Var(var), _) => {
                site.name = self.code.links.find(&self.body.outline.variables[var.id].name);
                match self.rules.variables_hide_functions {
                    Hiding::Never => self.load(Value::Unbound, function, callee),
                    _ => self.peek_first_bound(callee, function),
                }
            }
            _ => self.value(callee, function),
        }
        self.emit(Op::Resolve { callee: function, site: self.out.call_sites.len() as u32 }, id);
        self.out.call_sites.push(site);
        let count = count as u32;
        self.emit(Op::CallValue { dst, callee: function, count, binds_this: false }, id);
    }

    fn peek_first_bound(&mut self, id: ExprId, dst: Register) {
        let Expr::Var(var) = self.body[id] else { return };
        self.peek(self.name(var.id), dst, id);
        if let Some(next) = var.otherwise.filter(|_| var.certainty == Certainty::Unknown) {
            let found = self.emit(Op::JumpIfBound { src: dst, to: 0 }, id);
            self.peek_first_bound(next, dst);
            self.patch([found]);
        }
    }

    /// Notes what a `Resolve` needs to know of this function, and binds its receiver.
    pub(super) fn typed_entry(&mut self) {
        if self.rules.overloading != Overloading::ByTypes {
            return;
        }
        let (code, id) = (self.code, self.function);
        let function = code.definition(id).1;
        let receiver = function.receiver.filter(|_| !code.has_receiver_as_parameter(id));
        let has_interface = |position| code.interface_of_parameter(id, position).is_some();
        let special = |(position, param): (usize, &Param)| {
            let special = SpecialParameter { position, is_shared: param.is_ref, interface: None };
            (param.is_ref || has_interface(position)).then_some(special)
        };
        let compiled = self.compiled(id);
        compiled.special = function.params.iter().enumerate().filter_map(special).collect();
        // A function with an interface gets its signature once that is linked.
        if receiver == function.receiver && !(0..function.params.len()).any(has_interface) {
            compiled.signature = Signature::of(&code.links.function(id).kinds).unwrap_or_default();
        }
        compiled.takes_receiver = receiver.is_some();
        let Some(name) = receiver.map(|receiver| self.name(receiver)) else { return };
        match self.plan.storage(name) {
            Storage::Register(dst) | Storage::Boxed(dst) => {
                self.compiled(id).receiver = Some(dst);
                self.emit(Op::TakeReceiver { dst }, function.expr)
            }
            Storage::Binding => self.scoped(|this| {
                let src = this.temporary();
                this.emit(Op::TakeReceiver { dst: src }, function.expr);
                this.emit(Op::BindVar { name, src }, function.expr)
            }),
        };
    }
}

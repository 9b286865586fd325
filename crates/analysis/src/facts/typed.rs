//! The steps for declared types, and for calls that look at their arguments' types.

use brewin_hir::{Check, Expr, ExprId, Literal, Type, Types, VarId};

use super::build::Builder;
use super::{CallSite, Constant, Step, TypeId, Verdict};

impl Builder<'_> {
    pub(super) fn checked(&mut self, id: ExprId, value: ExprId, check: &Check) -> Step {
        self.expr(value, true);
        let verdict = match check {
            Check::Fails(failure) => Verdict::Fails(failure.fault),
            Check::ToBool => Verdict::ToBool,
            Check::MissingField(_) => Verdict::MissingField,
            Check::IsVariable(root) => self.name(*root).map_or(Verdict::None, Verdict::IsVariable),
            Check::Fits(fit) => {
                self.types.push(fit.wanted.clone());
                Verdict::Fits(TypeId::new(self.types.len() - 1))
            }
        };
        Step::Check(id, verdict)
    }

    pub(super) fn record(&mut self, id: ExprId, fields: &[(VarId, Literal)]) {
        self.push(Step::NewObject(id));
        for (name, start) in fields {
            let start = self.constant(start);
            self.steps.extend([Step::Push(id, start), Step::StartField(*name)]);
        }
    }

    /// What the text says about the value of a field or a call, or about what a place is given.
    /// It holds where the solver knows less, and after a mistake.
    pub(super) fn note_declared(&mut self, id: ExprId) {
        let ty = self.body.type_of(id);
        if *ty != Type::Unknown && !ty.may_be_nil() {
            self.push(Step::Declared(ty.kind()));
        }
    }

    /// The arguments come first, above the places that the callee and its receiver will take.
    pub(super) fn call_by_types(
        &mut self,
        mut site: CallSite,
        callee: ExprId,
        arguments: &[ExprId],
    ) -> Step {
        let is_method = matches!(self.body[callee], Expr::Field { .. });
        (0..=u32::from(is_method)).for_each(|_| _ = self.push(Step::Push(callee, Constant::Nil)));
        for (position, &expr) in (0..).zip(arguments) {
            self.expr(expr, true);
            let kind: Types = self.body.argument_kind(expr, self.rules);
            self.push(Step::Argument { expr, position, needs_copy: false, kind });
        }
        self.callee(&mut site, callee);
        self.steps.extend([Step::CheckCall(site), Step::PlaceCallee(site)]);
        Step::Call(site)
    }
}

//! Statements and conditions.

use brewin_hir::{Certainty, Expr, ExprId, UnaryOp, Yield};

use super::storage::Storage;
use super::{Emitter, deciding_truth};
use crate::Purpose;
use crate::code::{Op, Orders, Register};

/// The most literals that one loop keeps in registers.
const LOOP_CONSTANTS: usize = 64;

impl Emitter<'_, '_> {
    pub(super) fn mark_statement(&mut self, id: ExprId) {
        if self.code.purpose == Purpose::Debug {
            self.emit(Op::Statement, id);
        }
    }

    pub(super) fn mark_exit(&mut self, result: Option<Register>) {
        if self.code.purpose == Purpose::Debug {
            self.emit(Op::Leaving { result }, self.code.definition(self.function).1.expr);
        }
    }

    pub(super) fn statement(&mut self, id: ExprId, dst: Option<Register>) {
        // A block is no step of its own, and a loop is one at each test of its condition.
        if !matches!(self.body[id], Expr::Block { .. } | Expr::While { .. }) {
            self.mark_statement(id);
        }
        self.effect(id, dst);
    }

    /// Evaluates anything, and leaves its value in `dst` if there is one.
    pub(super) fn effect(&mut self, id: ExprId, dst: Option<Register>) {
        self.scoped(|this| match this.body[id] {
            Expr::Block { .. } => this.block(id, dst, true),
            Expr::Assign { target, value, declares } => {
                let src = this.assign(target, value, declares);
                if let Expr::Class { body, .. } = this.body[value] {
                    this.effect(body, None);
                }
                match dst.filter(|_| this.rules.yields.contains(Yield::ASSIGNMENT) && !declares) {
                    Some(dst) => _ = this.emit(Op::Move { dst, src }, id),
                    None => this.load_unit(dst, id),
                }
            }
            Expr::If { condition, then_branch, else_branch } => {
                let inner = dst.filter(|_| this.rules.yields.contains(Yield::IF));
                let skips = this.jump_if(condition, false);
                this.effect(then_branch, inner);
                let end = else_branch.map(|_| this.emit(Op::Jump { to: 0 }, id));
                this.patch(skips);
                if let Some(else_branch) = else_branch {
                    this.effect(else_branch, inner);
                }
                this.patch(end);
                this.load_unit(dst.filter(|_| inner.is_none()), id);
            }
            Expr::While { condition, body } => {
                this.while_loop(condition, body, id);
                this.load_unit(dst, id);
            }
            Expr::Return(value) => this.return_value(value, id),
            Expr::Try { body, ref handlers } => {
                this.guarded(body, handlers, id);
                this.load_unit(dst, id);
            }
            Expr::Raise(value) => {
                let src = this.operand(value);
                this.emit(Op::Raise { src }, id);
            }
            // A result that nothing takes is not forced.
            Expr::Call { callee, ref arguments, .. } if dst.is_none() && this.rules.is_lazy => {
                let dst = this.temporary();
                this.call(callee, arguments, dst, id);
            }
            Expr::Skipped(_) | Expr::Broken(_) => this.load_unit(dst, id),
            _ => {
                let dst = dst.unwrap_or_else(|| this.temporary());
                this.value(id, dst);
            }
        });
    }

    fn binds_names(&self, statements: &[ExprId]) -> bool {
        statements.iter().any(|&statement| match self.body[statement] {
            Expr::Assign { target, .. } => matches!(self.body[target], Expr::Var(var)
                if var.certainty == Certainty::Unknown && self.plan.storage(self.name(var.id)) == Storage::Binding),
            _ => false,
        })
    }

    /// Opens a block's scope. Returns the register that marks its bindings, if it has any.
    fn enter_block(&mut self, id: ExprId, must_unbind: bool) -> Option<Register> {
        let Expr::Block { statements, locals } = &self.body[id] else { return None };
        let has_bindings = match self.rules.finds_names_on_call_stack() {
            true => self.binds_names(statements),
            false => self.code.purpose.is_open() && !locals.is_empty(),
        };
        let mark = (has_bindings && must_unbind).then(|| self.temporary());
        if let Some(dst) = mark {
            self.emit(Op::Mark { dst }, id);
        }
        for &local in locals {
            self.clear(self.name(local), id);
        }
        mark
    }

    /// A function's outermost block need not unbind its names, since returning does.
    pub(super) fn block(&mut self, id: ExprId, dst: Option<Register>, must_unbind: bool) {
        let Expr::Block { statements, .. } = &self.body[id] else { return };
        let outer_names = self.scope_log.len();
        let mark = self.enter_block(id, must_unbind);
        let inner =
            dst.filter(|_| self.rules.yields.contains(Yield::BLOCK) && !statements.is_empty());
        for (position, &statement) in statements.iter().enumerate() {
            self.statement(statement, inner.filter(|_| position + 1 == statements.len()));
        }
        self.load_unit(dst.filter(|_| inner.is_none()), id);
        if let Some(mark) = mark {
            self.emit(Op::Unbind { mark }, id);
        }
        for name in self.scope_log.drain(outer_names..) {
            self.in_scope.remove(&name);
        }
    }

    /// Evaluates what a function yields, and returns it.
    pub(super) fn tail(&mut self, id: ExprId) {
        self.scoped(|this| match &this.body[id] {
            Expr::Block { statements, .. } if !statements.is_empty() => {
                this.enter_block(id, false);
                let (last, others) =
                    (statements[statements.len() - 1], &statements[..statements.len() - 1]);
                others.iter().for_each(|&statement| this.statement(statement, None));
                if !matches!(this.body[last], Expr::Block { .. } | Expr::While { .. }) {
                    this.mark_statement(last);
                }
                this.tail(last);
            }
            &Expr::If { condition, then_branch, else_branch: Some(else_branch) }
                if this.rules.yields.contains(Yield::IF) =>
            {
                let skips = this.jump_if(condition, false);
                this.tail(then_branch);
                this.patch(skips);
                this.tail(else_branch);
            }
            _ => this.return_value(Some(id), id),
        });
    }

    pub(super) fn return_value(&mut self, value: Option<ExprId>, at: ExprId) {
        let is_closure = value.is_some_and(|value| matches!(self.body[value], Expr::Function(_)));
        let src = match value {
            Some(value) if is_closure => {
                let src = self.temporary();
                self.pass_value(value, src);
                src
            }
            Some(value) => self.operand(value),
            None => {
                let src = self.temporary();
                let default = self.code.definition(self.function).1.default_result(self.rules);
                self.load_literal(&default, src, at);
                src
            }
        };
        let copies =
            !is_closure && value.is_some_and(|value| self.body.needs_copy(value, self.rules));
        self.mark_exit(value.map(|_| src));
        self.emit(if copies { Op::ReturnCopy { src } } else { Op::Return { src } }, at);
    }

    /// Loads the loop's literal operands once, unless an instruction can hold them.
    fn hoist_constants(&mut self, id: ExprId) {
        if let Expr::Binary { op, left, right } = self.body[id] {
            let is_immediate = self.immediate(op, right).is_some();
            for operand in [left].into_iter().chain((!is_immediate).then_some(right)) {
                if matches!(self.body[operand], Expr::Literal(_))
                    && self.loaded.len() < LOOP_CONSTANTS
                {
                    let register = self.in_temporary(operand);
                    self.loaded.insert(operand, register);
                }
            }
        }
        self.body.for_each_child(id, |child| {
            if !matches!(self.body[child], Expr::While { .. }) {
                self.hoist_constants(child);
            }
        });
    }

    fn while_loop(&mut self, condition: ExprId, body: ExprId, id: ExprId) {
        let outer_constants = std::mem::take(&mut self.loaded);
        self.hoist_constants(id);
        // The test stands after the body, so that a round takes one jump.
        let enter = self.emit(Op::Jump { to: 0 }, id);
        let top = self.here();
        self.effect(body, None);
        self.patch([enter]);
        self.mark_statement(if self.code.has_header(self.item, id) { condition } else { id });
        let repeats = self.jump_if(condition, true);
        self.patch_to(repeats, top);
        self.loaded = outer_constants;
    }

    /// Emits jumps, to be patched, that are taken if the condition's truth is `when`.
    pub(super) fn jump_if(&mut self, id: ExprId, when: bool) -> Vec<usize> {
        self.jump_if_operand(id, when, id)
    }

    /// `blamed` is where a value with no truth is reported: the condition, or its operator.
    fn jump_if_operand(&mut self, id: ExprId, when: bool, blamed: ExprId) -> Vec<usize> {
        self.scoped(|this| match this.body[id] {
            Expr::Unary { op: UnaryOp::Not, operand } => this.jump_if_operand(operand, !when, id),
            Expr::Binary { op, left, right }
                if let Some(deciding) = deciding_truth(this.rules, op) =>
            {
                let mut decided = this.jump_if_operand(left, deciding, id);
                let mut jumps = this.jump_if_operand(right, when, id);
                if deciding == when {
                    jumps.append(&mut decided)
                } else {
                    this.patch(decided)
                }
                jumps
            }
            Expr::Binary { op, left, right } if let Some(orders) = Orders::of(op, when) => {
                let a = this.left_operand(left, right);
                let compare = match this.immediate(op, right) {
                    Some(number) => Op::CompareInt { op, when, orders, a, number, to: 0 },
                    None => Op::Compare { op, when, orders, a, b: this.operand(right), to: 0 },
                };
                vec![this.emit(compare, id)]
            }
            _ => {
                let src = this.operand(id);
                vec![this.emit(Op::Test { when, src, to: 0 }, blamed)]
            }
        })
    }
}

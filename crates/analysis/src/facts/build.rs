use std::sync::Arc;

use brewin_hir::{BinaryOp, Body, Expr, ExprId, Literal, Receiver, Rules, UnaryOp, VarId, Yield};
use rustc_hash::FxHashSet;

use super::{CallSite, Candidate, Facts, Name, Step, Test};
use crate::solve::Bits;

struct Builder<'b> {
    body: &'b Body,
    rules: &'b Rules,
    steps: Vec<Step>,
    candidates: Vec<Candidate>,
    /// The variables that some loop assigns to.
    counters: FxHashSet<VarId>,
}

pub(super) fn facts(body: &Body, rules: &Rules) -> Facts {
    let (steps, candidates, counters) = Default::default();
    let mut builder = Builder { body, rules, steps, candidates, counters };
    for function in body.outline.functions.values() {
        builder.find_counters(function.body, false);
    }
    let functions = body.outline.functions.values().map(|function| {
        let start = builder.steps.len() as u32;
        builder.expr(function.body, true);
        builder.steps.extend([Step::Return { needs_copy: false }, Step::End]);
        start..builder.steps.len() as u32
    });
    Facts {
        functions: functions.collect(),
        outline: Arc::clone(&body.outline),
        expr_count: body.exprs.len(),
        steps: builder.steps.into(),
        candidates: builder.candidates.into(),
    }
}

impl Builder<'_> {
    fn find_counters(&mut self, id: ExprId, is_in_loop: bool) {
        let body = self.body;
        if let Expr::Assign { target, .. } = body[id]
            && let (Expr::Var(var), true) = (&body[target], is_in_loop)
        {
            self.counters.insert(var.id);
        }
        let is_in_loop = is_in_loop || matches!(body[id], Expr::While { .. });
        body.for_each_child(id, |child| self.find_counters(child, is_in_loop));
    }

    fn push(&mut self, step: Step) {
        self.steps.push(step);
    }

    fn unit(&mut self, is_wanted: bool) {
        self.steps.extend(is_wanted.then(|| Step::Push(Bits::of_literal(&self.rules.unit()))));
    }

    /// The name that `id` is, if it is one.
    fn name(&mut self, id: ExprId) -> Option<Name> {
        let first = self.candidates.len();
        let mut next = Some(id);
        while let Some(link) = next.take() {
            match self.body[link] {
                Expr::Var(var) => {
                    self.candidates.push(Candidate { variable: var.id, member: None });
                    next = var.otherwise;
                }
                Expr::Field { object, name, is_implicit: true }
                    if let Expr::Var(class) = self.body[object] =>
                {
                    self.candidates.push(Candidate { variable: class.id, member: Some(name) });
                }
                _ => {}
            }
        }
        let count = (self.candidates.len() - first) as u16;
        (count > 0).then_some(Name { expr: id, first: first as u32, count })
    }

    /// Leaves the value on the stack if it `is_wanted`.
    fn expr(&mut self, id: ExprId, is_wanted: bool) {
        match &self.body[id] {
            Expr::Block { statements, locals } => {
                let is_scope = self.rules.is_dynamic() || !locals.is_empty();
                self.steps.extend(is_scope.then_some(Step::EnterScope));
                self.steps.extend(locals.iter().map(|&local| Step::Fresh(local)));
                let yields =
                    is_wanted && self.rules.yields.contains(Yield::BLOCK) && !statements.is_empty();
                for (position, &statement) in statements.iter().enumerate() {
                    self.expr(statement, yields && position + 1 == statements.len());
                }
                self.steps.extend(is_scope.then_some(Step::ExitScope));
                self.unit(is_wanted && !yields);
            }
            &Expr::Assign { target, value, declares } => {
                self.assignment(target, value, declares);
                if !is_wanted || declares || !self.rules.yields.contains(Yield::ASSIGNMENT) {
                    self.push(Step::Pop);
                    self.unit(is_wanted);
                }
            }
            &Expr::While { condition, body } => {
                self.push(Step::LoopStart);
                let start = self.steps.len() as u32;
                let test = self.condition(condition);
                self.push(Step::LoopTest(condition, test));
                self.expr(body, false);
                self.push(Step::LoopEnd { start });
                self.unit(is_wanted);
            }
            &Expr::Return(value) => {
                match value {
                    Some(value) => self.expr(value, true),
                    None => self.unit(true),
                }
                self.push(Step::Return {
                    needs_copy: value.is_some_and(|value| self.body.needs_copy(value, self.rules)),
                });
                self.unit(is_wanted);
            }
            &Expr::Skipped(inner) => {
                self.push(Step::SkipStart);
                self.expr(inner, false);
                self.push(Step::SkipEnd);
                self.unit(is_wanted);
            }
            _ => {
                self.value(id);
                self.steps.extend((!is_wanted).then_some(Step::Pop));
            }
        }
    }

    fn value(&mut self, id: ExprId) {
        if let Some(name) = self.name(id) {
            return self.push(Step::Read(name));
        }
        let step = match &self.body[id] {
            Expr::Literal(literal) => Step::Push(Bits::of_literal(literal)),
            Expr::Builtin(builtin) => Step::Builtin(id, builtin),
            Expr::Function(function) => Step::NewClosure(*function),
            Expr::NewObject => Step::NewObject(id),
            &Expr::Field { object, name, .. } => {
                self.expr(object, true);
                Step::Field { expr: id, name }
            }
            &Expr::Class { parent, environment, body, .. } => {
                self.expr(parent, true);
                self.push(Step::NewClass { expr: id, parent, environment });
                return self.expr(body, false);
            }
            &Expr::Unary { op, operand } => {
                self.expr(operand, true);
                Step::Unary(id, op)
            }
            &Expr::Binary { op, left, right } if op.is_logical() && self.rules.short_circuits => {
                return self.short_circuit(id, op, left, right);
            }
            &Expr::Binary { op, left, right } => {
                self.expr(left, true);
                self.expr(right, true);
                Step::Binary(id, op)
            }
            Expr::Call { callee, arguments, is_complete } => {
                self.call(id, *callee, arguments, *is_complete)
            }
            &Expr::If { condition, then_branch, else_branch } => {
                let test = self.condition(condition);
                self.push(Step::Branch(condition, test));
                self.arm(Some(then_branch));
                self.push(Step::Else);
                self.arm(else_branch);
                Step::Merge
            }
            _ => {
                self.body.for_each_child(id, |part| self.expr(part, false));
                Step::Push(Bits::ANY)
            }
        };
        self.push(step);
    }

    fn arm(&mut self, branch: Option<ExprId>) {
        let yields = self.rules.yields.contains(Yield::IF) && branch.is_some();
        if let Some(branch) = branch {
            self.expr(branch, yields);
        }
        self.unit(!yields);
    }

    fn short_circuit(&mut self, id: ExprId, op: BinaryOp, left: ExprId, right: ExprId) {
        self.expr(left, true);
        self.push(Step::Branch(id, Test::Operand));
        let decided = Step::Push(Bits::truth(self.rules, op == BinaryOp::Or, op == BinaryOp::And));
        self.steps
            .extend((op == BinaryOp::Or).then_some([decided, Step::Else]).into_iter().flatten());
        self.expr(right, true);
        self.push(Step::Truth(right));
        self.steps
            .extend((op == BinaryOp::And).then_some([Step::Else, decided]).into_iter().flatten());
        self.push(Step::Merge);
    }

    fn condition(&mut self, id: ExprId) -> Test {
        self.expr(id, true);
        let is_nil = |id| self.body[id] == Expr::Literal(Literal::Nil);
        let (mut inner, mut is_negated) = (id, false);
        while let Expr::Unary { op: UnaryOp::Not, operand } = self.body[inner] {
            (inner, is_negated) = (operand, !is_negated);
        }
        match self.body[inner] {
            Expr::Literal(_) => Test::Literal,
            Expr::Binary { op, left, right }
                if op.is_equality() && (is_nil(left) || is_nil(right)) =>
            {
                Test::NilCheck { is_nil: (op == BinaryOp::Equal) != is_negated }
            }
            _ => Test::Condition,
        }
    }

    fn assignment(&mut self, target: ExprId, value: ExprId, declares: bool) {
        self.expr(value, true);
        // Knowing that a counter starts at zero would only cost its loop one more round.
        if let (Expr::Var(var), Some(Step::Push(bits))) =
            (&self.body[target], self.steps.last_mut())
            && self.counters.contains(&var.id)
        {
            *bits = bits.any_number();
        }
        if let Some(name) = self.name(target) {
            self.push(Step::Write { name, declares });
        } else if let Expr::Field { object, name, .. } = self.body[target] {
            self.expr(object, true);
            self.push(Step::SetField { expr: target, name });
        }
    }

    fn call(
        &mut self,
        id: ExprId,
        callee: ExprId,
        arguments: &[ExprId],
        is_complete: bool,
    ) -> Step {
        let mut site = CallSite {
            expr: id,
            count: arguments.len() as u32,
            binds_this: false,
            passes_receiver: false,
            is_complete,
        };
        if let Some(name) = self.name(callee) {
            self.push(Step::ReadCallee { name, count: site.count, is_complete });
        } else if let Expr::Field { object, name, .. } = self.body[callee] {
            self.expr(object, true);
            self.push(Step::Method { expr: callee, name });
            site.binds_this = self.rules.receiver != Receiver::FirstArgument;
            site.passes_receiver = !site.binds_this;
            site.count += u32::from(site.passes_receiver);
        } else {
            self.expr(callee, true);
        }
        self.push(Step::CheckCall(site));
        for (position, &expr) in (site.count - arguments.len() as u32..).zip(arguments) {
            self.expr(expr, true);
            self.push(Step::Argument {
                expr,
                position,
                needs_copy: self.body.needs_copy(expr, self.rules),
            });
        }
        Step::Call(site)
    }
}

use std::sync::Arc;

use brewin_hir::{
    BinaryOp, Body, Expr, ExprId, Features, Function, FunctionKind, Literal, Overloading, Receiver,
    Rules, Type, Types, UnaryOp, Yield,
};
use smol_str::SmolStr;

use super::cases::ends_cases;
use super::conditions::{Implications, Questions};
use super::{
    Branch, CallSite, CalleeName, Candidate, Constant, Facts, Name, Question, Step, StepId,
    StringId, refused_callee,
};

const LONGEST_WORD: usize = 20;

pub(super) struct Builder<'b> {
    pub(super) body: &'b Body,
    pub(super) rules: &'b Rules,
    questions: Questions<'b>,
    pub(super) steps: Vec<Step>,
    candidates: Vec<Candidate>,
    strings: Vec<SmolStr>,
    pub(super) types: Vec<Type>,
    returns: usize,
    function: &'b Function,
}

pub(super) fn facts(body: &Body, rules: &Rules) -> Facts {
    let (steps, candidates, strings, types, returns) = Default::default();
    let (questions, function) = (Questions::new(body), body.outline.root());
    let mut builder =
        Builder { body, rules, questions, steps, candidates, strings, types, returns, function };
    let functions = body.outline.functions.values().map(|function| {
        let start = builder.here();
        builder.function_body(function);
        builder.steps.extend([Step::Return { needs_copy: false }, Step::End]);
        start..builder.here()
    });
    Facts {
        functions: functions.collect(),
        outline: Arc::clone(&body.outline),
        expr_count: body.exprs.len(),
        steps: builder.steps.into(),
        candidates: builder.candidates.into(),
        strings: builder.strings.into(),
        types: builder.types.into(),
    }
}

fn number(types: Types, number: f64) -> Constant {
    let (low, high) = (number.floor() as i32, number.ceil() as i32);
    Constant::Number(types, low.min(i32::MAX - 1), high.max(i32::MIN + 1))
}

impl<'b> Builder<'b> {
    fn function_body(&mut self, function: &'b Function) {
        self.function = function;
        match function.kind {
            // Its steps stand where it is made.
            FunctionKind::Thunk => self.unit(function.expr, true),
            _ if function.result == Type::Unknown => self.expr(function.body, true),
            _ => {
                self.expr(function.body, false);
                self.default_result(function.body);
            }
        }
    }

    fn default_result(&mut self, origin: ExprId) {
        match &self.function.result {
            Type::Unknown => self.unit(origin, true),
            result => {
                let default = self.constant(&result.default_value());
                self.push(Step::Push(origin, default));
            }
        }
    }

    pub(super) fn here(&self) -> StepId {
        StepId::new(self.steps.len())
    }

    pub(super) fn push(&mut self, step: Step) -> StepId {
        self.steps.push(step);
        StepId::new(self.steps.len() - 1)
    }

    pub(super) fn constant(&mut self, literal: &Literal) -> Constant {
        match literal {
            Literal::Nil => Constant::Nil,
            Literal::Void => Constant::Nothing,
            &Literal::Bool(holds) => Constant::Bool(holds),
            &Literal::Int(int) => number(Types::INT, int as f64),
            Literal::BigInt(digits) if digits.starts_with('-') => number(Types::INT, f64::MIN),
            Literal::BigInt(_) => number(Types::INT, f64::MAX),
            &Literal::Float(bits) => number(Types::FLOAT, f64::from_bits(bits)),
            Literal::Str(text)
                if !self.rules.has(Features::EXCEPTIONS)
                    && (text.len() > LONGEST_WORD || text.contains(' ')) =>
            {
                Constant::Str(None)
            }
            Literal::Str(text) => {
                self.strings.push(text.clone());
                Constant::Str(Some(StringId::new(self.strings.len() - 1)))
            }
        }
    }

    /// The value of a statement that has none, which `origin` is to answer for.
    fn unit(&mut self, origin: ExprId, is_wanted: bool) {
        if is_wanted {
            let is_void =
                self.rules.unit() == Literal::Nil && !self.rules.yields.contains(Yield::BLOCK);
            let unit = if is_void { Constant::Void } else { self.constant(&self.rules.unit()) };
            self.push(Step::Push(origin, unit));
        }
    }

    /// The name that `id` is, if it is one.
    pub(super) fn name(&mut self, id: ExprId) -> Option<Name> {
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
    pub(super) fn expr(&mut self, id: ExprId, is_wanted: bool) {
        match &self.body[id] {
            Expr::Block { statements, locals } => {
                let is_scope = self.rules.finds_names_on_call_stack() || !locals.is_empty();
                self.steps.extend(is_scope.then_some(Step::EnterScope));
                self.steps.extend(locals.iter().map(|&local| Step::Fresh(local)));
                let yields =
                    is_wanted && self.rules.yields.contains(Yield::BLOCK) && !statements.is_empty();
                for (position, &statement) in statements.iter().enumerate() {
                    let first = self.steps.len();
                    self.expr(statement, yields && position + 1 == statements.len());
                    if ends_cases(self.body, &statements[..=position]) {
                        self.mark_last_case(first);
                    }
                }
                self.steps.extend(is_scope.then_some(Step::ExitScope));
                self.unit(id, is_wanted && !yields);
            }
            &Expr::Assign { target, value, declares } => {
                self.assignment(target, value, declares);
                if !is_wanted || declares || !self.rules.yields.contains(Yield::ASSIGNMENT) {
                    self.push(Step::Pop);
                    self.unit(id, is_wanted);
                }
            }
            &Expr::If { condition, then_branch, else_branch } => {
                let has_value = is_wanted && self.rules.yields.contains(Yield::IF);
                self.part(condition, &Implications::default().and_whole(condition));
                let arm = |this: &mut Self, holds: bool| match (holds, else_branch) {
                    (true, _) => this.expr(then_branch, has_value),
                    (false, Some(else_branch)) => this.expr(else_branch, has_value),
                    (false, None) => this.unit(id, has_value),
                };
                self.branch(condition, self.questions.of_if(condition), has_value, arm);
                self.questions.note_if(condition);
                self.unit(id, is_wanted && !has_value);
            }
            &Expr::While { condition, body } => {
                let (start, returns) = (self.push(Step::LoopEnd), self.returns);
                self.part(condition, &Implications::default().and_whole(condition));
                self.push(Step::LoopTest(condition, self.questions.of_loop(condition)));
                self.expr(body, false);
                let (end_at, has_return) = (self.push(Step::LoopEnd), self.returns > returns);
                self.steps[start.index()] = Step::LoopStart { expr: id, end_at, has_return };
                self.unit(id, is_wanted);
            }
            &Expr::Return(value) => {
                match value {
                    Some(value) => self.expr(value, true),
                    None => self.default_result(id),
                }
                let needs_copy = value.is_some_and(|value| self.body.needs_copy(value, self.rules));
                self.push(Step::Return { needs_copy });
                self.returns += 1;
                self.unit(id, is_wanted);
            }
            Expr::Try { body, handlers } => {
                self.guarded(*body, handlers);
                self.unit(id, is_wanted);
            }
            &Expr::Raise(value) => {
                self.expr(value, true);
                self.push(Step::Raise(id));
                self.unit(id, is_wanted);
            }
            &Expr::Skipped(inner) => {
                self.skipped(inner);
                self.unit(id, is_wanted);
            }
            _ => {
                self.value(id, &Implications::default());
                let is_forced =
                    self.rules.is_lazy && matches!(self.body[id], Expr::Var(_) | Expr::Call { .. });
                match is_wanted {
                    true if is_forced => _ = self.push(Step::Force(id)),
                    true if matches!(self.body[id], Expr::Field { .. } | Expr::Call { .. }) => {
                        self.note_declared(id)
                    }
                    true => {}
                    false => _ = self.push(Step::Pop),
                }
            }
        }
    }

    fn skipped(&mut self, id: ExprId) {
        let start = self.push(Step::SkipEnd);
        self.expr(id, false);
        self.steps[start.index()] = Step::SkipStart { end_at: self.push(Step::SkipEnd) };
    }

    /// A value that may be part of a condition.
    fn part(&mut self, id: ExprId, implications: &Implications) {
        match self.body[id] {
            Expr::Unary { .. } | Expr::Binary { .. } => self.value(id, implications),
            _ => {
                self.expr(id, true);
                self.imply(&[id], None, implications);
            }
        }
    }

    fn imply(&mut self, operands: &[ExprId], op: Option<BinaryOp>, implications: &Implications) {
        if operands.iter().any(|&operand| self.body.name_of(operand).is_some()) {
            self.steps.extend(implications.iter().map(|implication| Step::Imply(implication, op)));
        }
    }

    fn value(&mut self, id: ExprId, implications: &Implications) {
        if let Some(name) = self.name(id) {
            self.push(Step::Read(name));
            return;
        }
        let step = match &self.body[id] {
            Expr::Literal(literal) => Step::Push(id, self.constant(literal)),
            Expr::Builtin(builtin) => Step::Builtin(id, builtin),
            Expr::Function(function) => Step::NewClosure(*function),
            Expr::NewObject => Step::NewObject(id),
            Expr::NewRecord { fields, .. } => return self.record(id, fields),
            Expr::Checked { value, check } => self.checked(id, *value, check),
            &Expr::Delay { value, .. } => self.delayed(id, value),
            Expr::List(elements) => {
                elements.iter().for_each(|&element| self.expr(element, true));
                Step::NewList(id, elements.len() as u32)
            }
            &Expr::Field { object, name, .. } => {
                self.expr(object, true);
                Step::Field { expr: id, name }
            }
            Expr::Class { .. } => {
                return self.class(id).into_iter().for_each(|body| self.expr(body, false));
            }
            &Expr::Unary { op, operand } => {
                match op {
                    UnaryOp::Not => self.part(operand, &implications.under_not()),
                    UnaryOp::Negate => self.expr(operand, true),
                }
                Step::Unary(id, op)
            }
            &Expr::Binary { op, left, right } if op.is_logical() => {
                let implications = implications.under(op);
                if self.rules.short_circuits {
                    return self.short_circuit(id, op, [left, right], implications);
                }
                self.part(left, &implications);
                self.part(right, &implications);
                Step::Binary(id, op)
            }
            &Expr::Binary { op, left, right } => {
                self.expr(left, true);
                self.expr(right, true);
                if !op.is_arithmetic() {
                    self.imply(&[left, right], Some(op), implications);
                }
                Step::Binary(id, op)
            }
            Expr::Call { callee, arguments, is_complete } => {
                let call = self.call(id, *callee, arguments, *is_complete);
                if !self.rules.has(Features::EXCEPTIONS) {
                    call
                } else {
                    self.push(call);
                    Step::RaiseAgain
                }
            }
            _ => {
                self.body.for_each_child(id, |part| self.expr(part, false));
                Step::Broken(id)
            }
        };
        self.push(step);
    }

    /// The condition is on the stack.
    fn branch(
        &mut self,
        expr: ExprId,
        question: Question,
        has_value: bool,
        arm: impl Fn(&mut Self, bool),
    ) -> StepId {
        let start = self.push(Step::Pop);
        arm(self, true);
        let else_at = self.push(Step::Else { has_value });
        arm(self, false);
        let merge_at = self.push(Step::Merge { has_value });
        let (is_operator, is_last_case) = (false, false);
        self.steps[start.index()] =
            Step::Branch(Branch { expr, is_operator, is_last_case, question, else_at, merge_at });
        start
    }

    /// Marks the branch of the `if` whose steps start at `first`.
    fn mark_last_case(&mut self, first: usize) {
        let own = self.steps[first..].iter_mut().find_map(|step| match step {
            Step::Branch(branch) if !branch.is_operator => Some(branch),
            _ => None,
        });
        own.into_iter().for_each(|branch| branch.is_last_case = true);
    }

    fn short_circuit(
        &mut self,
        id: ExprId,
        op: BinaryOp,
        [left, right]: [ExprId; 2],
        implications: Implications,
    ) {
        self.part(left, &implications.clone().and_whole(id));
        let start = self.branch(id, self.questions.of(left), true, |this, holds| {
            if holds == (op == BinaryOp::And) {
                this.part(right, &implications);
                this.push(Step::Truth(right));
            } else if this.rules.truth == Types::BOOL {
                this.push(Step::Push(id, Constant::Bool(holds)));
            } else {
                this.push(Step::Push(id, number(Types::INT, f64::from(holds))));
            }
        });
        if let Step::Branch(branch) = &mut self.steps[start.index()] {
            branch.is_operator = true;
        }
    }

    fn assignment(&mut self, target: ExprId, value: ExprId, declares: bool) {
        if let Some(name) = self.name(target) {
            let class_body = self.class(value);
            if class_body.is_none() {
                self.expr(value, true);
            }
            self.note_declared(target);
            self.push(Step::Write { name, declares });
            class_body.into_iter().for_each(|body| self.expr(body, false));
        } else if let Expr::Field { object, name, .. } = self.body[target] {
            let order = if self.rules.object_first { [object, value] } else { [value, object] };
            for part in order {
                self.expr(part, true);
                if part == value {
                    self.note_declared(target);
                }
            }
            self.steps.extend(self.rules.object_first.then_some(Step::Swap));
            self.push(Step::SetField { expr: target, name });
        } else {
            self.expr(value, true);
        }
    }

    /// Makes the class that `id` is, if it is one, and returns the body that is still to run.
    fn class(&mut self, id: ExprId) -> Option<ExprId> {
        let Expr::Class { parent, environment, body, .. } = self.body[id] else { return None };
        self.expr(parent, true);
        self.push(Step::NewClass { expr: id, parent, environment });
        Some(body)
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
            callee: CalleeName::Other,
            count: arguments.len() as u32,
            binds_this: false,
            passes_receiver: false,
            is_complete,
        };
        if self.rules.overloading == Overloading::ByTypes
            && !matches!(self.body[callee], Expr::Builtin(_))
        {
            return self.call_by_types(site, callee, arguments);
        }
        self.callee(&mut site, callee);
        self.push(Step::CheckCall(site));
        for (position, &expr) in (site.count - arguments.len() as u32..).zip(arguments) {
            self.expr(expr, true);
            let needs_copy = self.body.needs_copy(expr, self.rules);
            self.push(Step::Argument { expr, position, needs_copy, kind: Types::empty() });
        }
        Step::Call(site)
    }

    pub(super) fn callee(&mut self, site: &mut CallSite, callee: ExprId) {
        if refused_callee(self.body, callee, self.rules).is_some() {
            self.skipped(callee);
            self.push(Step::Broken(callee));
        } else if let Some(name) = self.name(callee) {
            if let [Candidate { variable, member: None }] = self.candidates[name.first as usize..] {
                site.callee = CalleeName::Variable(variable);
            }
            self.push(Step::ReadCallee { name, count: site.count, is_complete: site.is_complete });
        } else if let Expr::Field { object, name, .. } = self.body[callee] {
            self.expr(object, true);
            self.push(Step::Method { expr: callee, name });
            site.callee = CalleeName::Field(name);
            site.binds_this = self.rules.receiver != Receiver::FirstArgument;
            site.passes_receiver = !site.binds_this;
            site.count += u32::from(site.passes_receiver);
        } else {
            self.expr(callee, true);
        }
    }
}

//! Declared types. They are checked as a program runs, but the text decides nearly every check,
//! so the lowering puts its outcome where the run would make it.

use brewin_base::TextRange;
use brewin_syntax::SyntaxToken;

use super::{Lowering, Mode};
use crate::{
    BinaryOp, Certainty, Check, Expr, ExprId, Failure, Fault, Features, Fit, Type, Typing, UnaryOp,
    Var,
};

impl Lowering<'_> {
    pub(super) fn is_typed(&self) -> bool {
        self.rules.typing != Typing::Dynamic
    }

    pub(super) fn type_of(&self, id: ExprId) -> &Type {
        self.types.get(id.into_raw().into_u32() as usize).unwrap_or(&Type::Unknown)
    }

    /// The type of an expression whose parts have theirs.
    pub(super) fn infer(&self, expr: &Expr) -> Type {
        match *expr {
            Expr::Literal(ref literal) => Type::of_kind(literal.types()),
            Expr::Var(var) => self.variable_type(var),
            Expr::Function(_) => Type::Function,
            Expr::NewObject => Type::Object,
            Expr::NewRecord { ref name, .. } => Type::Struct(name.clone()),
            Expr::Field { object, name, .. } => match self.type_of(object) {
                Type::Struct(owner) => {
                    let owner = self.declarations.struct_named(owner);
                    let name = &self.outline.variables[name].name;
                    owner.and_then(|owner| owner.field(name)).cloned().unwrap_or_default()
                }
                _ if self.rules.typing == Typing::Annotated => Type::Unknown,
                _ => self.outline.variables[name].ty.clone(),
            },
            Expr::Unary { op: UnaryOp::Not, .. } => Type::Bool,
            Expr::Unary { op: UnaryOp::Negate, .. } => Type::Int,
            Expr::Binary { op: BinaryOp::Add, left, right } => {
                let [left, right] = [left, right].map(|operand| self.type_of(operand).holds());
                Type::of_kind(self.rules.binary_result(BinaryOp::Add, left, right))
            }
            Expr::Binary { op, .. } if op.is_arithmetic() => Type::Int,
            Expr::Binary { .. } => Type::Bool,
            Expr::Call { callee, ref arguments, .. } => self.result_type(callee, arguments.len()),
            Expr::Checked { value, ref check } => match check {
                Check::Fails(_) | Check::MissingField(_) => Type::Unknown,
                Check::ToBool => Type::Bool,
                Check::Fits(fit) => fit.wanted.clone(),
                Check::IsVariable(_) => self.type_of(value).clone(),
            },
            _ => Type::Unknown,
        }
    }

    fn variable_type(&self, var: Var) -> Type {
        let variable = &self.outline.variables[var.id];
        match self.may_be_function(var) {
            true if self.is_no_variable(var) || variable.ty == Type::Function => Type::Function,
            true => Type::Unknown,
            false => variable.ty.clone(),
        }
    }

    /// Whether the name may turn out to be a top-level function.
    fn may_be_function(&self, var: Var) -> bool {
        var.certainty == Certainty::Unknown
            && self.rules.has(Features::FUNCTION_VALUES)
            && self.declarations.has_function(&self.outline.variables[var.id].name)
    }

    fn is_no_variable(&self, var: Var) -> bool {
        self.mode == Mode::File && self.outline.variables[var.id].owner.is_none()
    }

    fn result_type(&self, callee: ExprId, arity: usize) -> Type {
        let variable = match self.exprs[callee] {
            Expr::Builtin(builtin) => return Type::of_kind(builtin.result),
            Expr::Var(var) if self.is_no_variable(var) => &self.outline.variables[var.id],
            Expr::Var(var) if self.outline.variables[var.id].ty != Type::Function => {
                &self.outline.variables[var.id]
            }
            _ => return Type::Unknown,
        };
        match self.rules.typing {
            Typing::Annotated => {
                let signature = self.declarations.signature(&variable.name, arity);
                signature.map(|signature| signature.result.clone()).unwrap_or_default()
            }
            _ => self.declarations.result(&variable.name, None, self.rules),
        }
    }

    fn checked(&mut self, value: ExprId, check: Check) -> ExprId {
        let range = self.source_map.range(value);
        self.add_at(Expr::Checked { value, check }, range)
    }

    /// Evaluates `value`, and then fails.
    pub(super) fn failing(&mut self, value: ExprId, fault: Fault, message: String) -> ExprId {
        self.checked(value, Check::Fails(Box::new(Failure { fault, message })))
    }

    /// Fails at once.
    pub(super) fn failure(&mut self, range: TextRange, fault: Fault, message: String) -> ExprId {
        let value = self.add_at(Expr::Literal(crate::Literal::Nil), range);
        self.failing(value, fault, message)
    }

    /// What must happen to `value` before something of the type `wanted` takes it.
    fn conversion(
        &self,
        value: ExprId,
        wanted: &Type,
        fault: Fault,
        holder: impl Fn() -> String,
    ) -> Option<Check> {
        let (found, is_annotated) = (self.type_of(value), self.rules.typing == Typing::Annotated);
        let at_run_time =
            || Check::Fits(Box::new(Fit { wanted: wanted.clone(), holder: holder() }));
        let fails = |message| Check::Fails(Box::new(Failure { fault, message }));
        match (found, wanted) {
            (_, Type::Unknown) => None,
            (Type::Unknown, _) => (!is_annotated).then(at_run_time),
            (_, Type::Void) if is_annotated => Some(fails(self.rules.takes_no_value(&holder()))),
            (Type::Nil, _) if wanted.may_be_nil() => None,
            (Type::Int, Type::Bool) if is_annotated => Some(Check::ToBool),
            (Type::Interface(_), Type::Object) => None,
            // An object may have changed since it last fitted.
            (_, Type::Interface(_)) if found.may_be_nil() => Some(at_run_time()),
            _ if found == wanted => None,
            // There is one `nil` for objects and functions.
            _ if !is_annotated && found.may_be_nil() && wanted.may_be_nil() => Some(at_run_time()),
            _ => Some(fails(self.rules.wrong_type(&holder(), wanted, &self.rules.a_type(found)))),
        }
    }

    pub(super) fn returned(&mut self, value: ExprId) -> ExprId {
        let function = &self.outline.functions[self.scopes.function()];
        let holder = || match function.name {
            Some(name) => format!("the result of `{}`", self.outline.variables[name].name),
            None => "the result of this lambda".to_owned(),
        };
        match self.conversion(value, &function.result, Fault::WrongType, holder) {
            Some(check) => self.checked(value, check),
            None => value,
        }
    }

    /// Where functions overload by types, the call itself checks its arguments.
    pub(super) fn pass_typed(&mut self, callee: ExprId, arguments: &mut [ExprId]) {
        let Expr::Var(var) = self.exprs[callee] else { return };
        let (declarations, function) =
            (self.declarations, self.outline.variables[var.id].name.clone());
        let Some(signature) = declarations.signature(&function, arguments.len()) else { return };
        for (argument, (name, wanted)) in arguments.iter_mut().zip(&signature.params) {
            let holder = || format!("the parameter `{name}` of `{function}`");
            if let Some(check) =
                self.conversion(*argument, wanted, Fault::WrongArgumentType, holder)
            {
                *argument = self.checked(*argument, check);
            }
        }
    }

    pub(super) fn assigned(&mut self, mut value: ExprId, target: ExprId) -> ExprId {
        let (Expr::Var(Var { id: name, .. }) | Expr::Field { name, .. }) = self.exprs[target]
        else {
            return value;
        };
        let variable = &self.outline.variables[name];
        let check = match self.rules.typing {
            Typing::Dynamic => None,
            Typing::ByLastLetter if variable.ty == Type::Unknown => {
                let message = self.rules.bad_letter(&variable.name, false);
                Some(Check::Fails(Box::new(Failure { fault: Fault::InvalidType, message })))
            }
            typing => {
                let wanted =
                    if typing == Typing::Annotated { self.type_of(target) } else { &variable.ty };
                self.conversion(value, wanted, Fault::WrongType, || format!("`{}`", variable.name))
            }
        };
        let Some(check) = check else { return value };
        if let Some(root) = self.uncertain_root(target).filter(|_| !self.rules.finds_place_first) {
            value = self.checked(value, Check::IsVariable(root));
        }
        self.checked(value, check)
    }

    /// The variable that a place starts with, if it may not exist.
    fn uncertain_root(&self, place: ExprId) -> Option<ExprId> {
        match self.exprs[place] {
            Expr::Var(var) => (var.certainty == Certainty::Unknown).then_some(place),
            Expr::Field { object: inner, .. } | Expr::Checked { value: inner, .. } => {
                self.uncertain_root(inner)
            }
            _ => None,
        }
    }

    /// What stands left of a dot, before `field`.
    pub(super) fn dotted(&mut self, mut object: ExprId, field: &SyntaxToken) -> ExprId {
        let holds_function = match self.exprs[object] {
            Expr::Var(Var { id: name, .. }) | Expr::Field { name, .. } => {
                Some(&self.outline.variables[name]).filter(|left| left.ty == Type::Function)
            }
            _ => None,
        };
        let no_fields = holds_function.map(|left| {
            self.rules.not_an_object(&format!("`{}`", left.name), crate::Types::FUNCTION)
        });
        if matches!(self.exprs[object], Expr::Var(var) if self.may_be_function(var)) {
            object = self.checked(object, Check::IsVariable(object));
        }
        if let Some(message) = no_fields {
            return self.failing(object, Fault::NotAnObject, message);
        }
        if let Type::Struct(name) = self.type_of(object)
            && let Some(owner) = self.declarations.struct_named(name)
            && owner.is_whole
            && owner.field(field.text()).is_none()
        {
            let check = Check::MissingField(name.clone());
            let range = self.source_map.range(object);
            return self.add(Expr::Checked { value: object, check }, range, field.text_range());
        }
        object
    }

    /// A variable or field is called only if its name gives it the type of a function.
    pub(super) fn called(&mut self, callee: ExprId) -> ExprId {
        let name = match self.exprs[callee] {
            Expr::Var(var) if self.outline.variables[var.id].owner.is_some() => var.id,
            Expr::Field { name, .. } => name,
            _ => return callee,
        };
        let variable = &self.outline.variables[name];
        if self.rules.typing != Typing::ByLastLetter || variable.ty == Type::Function {
            return callee;
        }
        let message = format!("`{}` cannot be called: its name does not end in `f`", variable.name);
        self.failing(callee, Fault::NotCallable, message)
    }

    /// With annotations, `==` and `!=` refuse most pairs of types.
    pub(super) fn compared(&mut self, id: ExprId) -> ExprId {
        let Expr::Binary { op, left, right } = self.exprs[id] else { return id };
        if self.rules.typing != Typing::Annotated || !op.is_equality() {
            return id;
        }
        let (left, right) = (self.type_of(left), self.type_of(right));
        let fits = match (left, right) {
            (Type::Unknown, _) | (_, Type::Unknown) => true,
            (Type::Void, _) => false,
            (Type::Int | Type::Bool, Type::Int | Type::Bool) => true,
            (Type::Nil, other) | (other, Type::Nil) => other.may_be_nil(),
            _ => left == right,
        };
        if fits {
            return id;
        }
        let message = self.rules.incomparable(op, left, right);
        let check = Check::Fails(Box::new(Failure { fault: Fault::WrongOperandType, message }));
        let (range, focus) = (self.source_map.range(id), self.source_map.focus(id));
        self.add(Expr::Checked { value: id, check }, range, focus)
    }
}

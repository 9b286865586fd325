use std::ops::Index;
use std::sync::Arc;

use la_arena::{Arena, Idx};
use smol_str::SmolStr;

use crate::{BuiltinDef, Fault, Features, FunctionId, Outline, Rules, Type, Types, VarId};

pub type ExprId = Idx<Expr>;

/// One item: a top-level Brewin function with its lambdas, or a whole script.
#[derive(Debug, PartialEq, Eq)]
pub struct Body {
    pub exprs: Arena<Expr>,
    pub outline: Arc<Outline>,
    /// Each expression's type. Empty in a language without declared types.
    pub(crate) types: Box<[Type]>,
    /// The checks that fail before a run starts; see [`crate::refusals`].
    pub(crate) refusals: Box<[ExprId]>,
}

impl Index<ExprId> for Body {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id]
    }
}

/// Statements are expressions too; the rules say what they yield.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// Code with a syntax error, and the parts of it that still make sense.
    Broken(Box<[ExprId]>),
    Literal(Literal),
    Var(Var),
    Builtin(&'static BuiltinDef),
    Function(FunctionId),
    NewObject,
    /// An object of the struct `name`, with all the fields that it will ever have.
    NewRecord {
        name: SmolStr,
        fields: Box<[(VarId, Literal)]>,
    },
    /// A list of these values.
    List(Box<[ExprId]>),
    /// `is_implicit` marks a bare name in a class, which is a field of the class's environment.
    Field {
        object: ExprId,
        name: VarId,
        is_implicit: bool,
    },
    /// Makes a class and keeps it in `environment`. It is the value of an `Assign`, and `body`
    /// runs once that has bound the class's name.
    Class {
        name: SmolStr,
        parent: ExprId,
        environment: VarId,
        body: ExprId,
    },
    Unary {
        op: UnaryOp,
        operand: ExprId,
    },
    Binary {
        op: BinaryOp,
        left: ExprId,
        right: ExprId,
    },
    /// `is_complete` is false if a syntax error may have cost arguments.
    Call {
        callee: ExprId,
        arguments: Box<[ExprId]>,
        is_complete: bool,
    },
    /// The target is a `Var` or a `Field`. With `declares`, a `Var` gets its first value, and
    /// the assignment fails if it, or a variable that its `otherwise` leads to, is bound.
    Assign {
        target: ExprId,
        value: ExprId,
        declares: bool,
    },
    /// `locals` are the lexical variables that are fresh, and unbound, on each entry.
    Block {
        statements: Box<[ExprId]>,
        locals: Box<[VarId]>,
    },
    If {
        condition: ExprId,
        then_branch: ExprId,
        else_branch: Option<ExprId>,
    },
    While {
        condition: ExprId,
        body: ExprId,
    },
    Return(Option<ExprId>),
    /// A statement that the language never evaluates.
    Skipped(ExprId),
    /// Evaluates `value`, and then checks or converts it.
    Checked {
        value: ExprId,
        check: Check,
    },
    /// Makes a thunk. The body of the function `thunk` is `value`.
    Delay {
        value: ExprId,
        thunk: FunctionId,
    },
    Try {
        body: ExprId,
        handlers: Box<[Handler]>,
    },
    Raise(ExprId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Check {
    /// It fails, whatever the value is.
    Fails(Box<Failure>),
    /// An integer becomes a boolean.
    ToBool,
    /// Only a run can tell whether the value has the type, or fits the interface.
    Fits(Box<Fit>),
    /// It fails unless this `Var`, which is no child of the check, is a bound variable.
    IsVariable(ExprId),
    /// The struct of this name lacks the field that follows. That fails by itself, so this tells
    /// only the analysis something.
    MissingField(SmolStr),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    pub fault: Fault,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fit {
    pub wanted: Type,
    /// What takes the value, for [`Rules::wrong_type`].
    pub holder: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Handler {
    /// A string literal.
    pub exception: ExprId,
    pub body: ExprId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Var {
    pub id: VarId,
    pub certainty: Certainty,
    /// Where to look if the variable is unbound: the next scope that may have the name.
    pub otherwise: Option<ExprId>,
}

/// What the text around a name proves about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Certainty {
    /// It is bound, in this function.
    Local,
    /// It is bound, in a function around this one.
    Enclosing,
    /// It is not bound yet: this is its declaration, and the only one.
    Fresh,
    /// Only a run can tell.
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Literal {
    Nil,
    Void,
    Bool(bool),
    Int(i64),
    /// Decimal digits, perhaps with a sign.
    BigInt(SmolStr),
    /// The bits of an `f64`.
    Float(u64),
    Str(SmolStr),
}

impl Literal {
    /// Its one type.
    pub fn types(&self) -> Types {
        match self {
            Literal::Nil => Types::NIL,
            Literal::Void => Types::VOID,
            Literal::Bool(_) => Types::BOOL,
            Literal::Int(_) | Literal::BigInt(_) => Types::INT,
            Literal::Float(_) => Types::FLOAT,
            Literal::Str(_) => Types::STR,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Negate,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
    And,
    Or,
}

impl BinaryOp {
    pub fn is_arithmetic(self) -> bool {
        use BinaryOp::*;
        matches!(self, Add | Subtract | Multiply | Divide | Remainder)
    }

    pub fn is_equality(self) -> bool {
        matches!(self, BinaryOp::Equal | BinaryOp::NotEqual)
    }

    pub fn is_logical(self) -> bool {
        matches!(self, BinaryOp::And | BinaryOp::Or)
    }
}

impl Body {
    /// Visits the direct children in the order of evaluation, unless a rule changes that. A
    /// function's body is not its child, but a delayed value is.
    pub fn for_each_child(&self, id: ExprId, mut visit: impl FnMut(ExprId)) {
        match &self[id] {
            Expr::Literal(_)
            | Expr::Builtin(_)
            | Expr::Function(_)
            | Expr::NewObject
            | Expr::NewRecord { .. } => {}
            Expr::Broken(parts) | Expr::List(parts) | Expr::Block { statements: parts, .. } => {
                parts.iter().copied().for_each(visit);
            }
            Expr::Var(Var { otherwise: inner, .. }) | Expr::Return(inner) => {
                inner.iter().copied().for_each(visit);
            }
            Expr::Field { object: inner, .. }
            | Expr::Unary { operand: inner, .. }
            | Expr::Checked { value: inner, .. }
            | Expr::Delay { value: inner, .. }
            | Expr::Raise(inner)
            | Expr::Skipped(inner) => visit(*inner),
            Expr::Try { body, handlers } => {
                visit(*body);
                handlers
                    .iter()
                    .flat_map(|handler| [handler.exception, handler.body])
                    .for_each(visit);
            }
            Expr::Class { parent: first, body: second, .. }
            | Expr::Binary { left: first, right: second, .. }
            | Expr::Assign { value: first, target: second, .. }
            | Expr::While { condition: first, body: second } => {
                visit(*first);
                visit(*second);
            }
            Expr::Call { callee, arguments, .. } => {
                visit(*callee);
                arguments.iter().copied().for_each(visit);
            }
            Expr::If { condition, then_branch, else_branch } => {
                [*condition, *then_branch].into_iter().chain(*else_branch).for_each(visit);
            }
        }
    }

    /// Whether `id` or anything in it, functions' bodies aside, passes `test`.
    pub fn any_within(&self, id: ExprId, test: &impl Fn(&Expr) -> bool) -> bool {
        let mut found = test(&self[id]);
        self.for_each_child(id, |child| found = found || self.any_within(child, test));
        found
    }

    /// Whether passing or returning it takes a deep copy that a program could notice: it may be
    /// an object or closure that something else holds too.
    pub fn needs_copy(&self, id: ExprId, rules: &Rules) -> bool {
        rules.copies && matches!(self[id], Expr::Var(_) | Expr::Field { .. } | Expr::Function(_))
    }

    pub fn type_of(&self, id: ExprId) -> &Type {
        self.types.get(id.into_raw().into_u32() as usize).unwrap_or(&Type::Unknown)
    }

    /// The type by which an argument picks an overload. Empty if that is the type of its value:
    /// a `nil` has a type only while it stands in a place.
    pub fn argument_kind(&self, id: ExprId, rules: &Rules) -> Types {
        let is_result = matches!(self[id], Expr::Call { .. });
        match self.type_of(id) {
            ty if is_result && ty.may_be_nil() && rules.has(Features::FUNCTION_VALUES) => {
                Types::empty()
            }
            ty => ty.kind(),
        }
    }

    /// The expression as it is written, without the checks and the delay around it.
    pub fn written(&self, id: ExprId) -> ExprId {
        match self[id] {
            Expr::Checked { value, .. } | Expr::Delay { value, .. } => self.written(value),
            _ => id,
        }
    }

    /// The name of a variable or field expression.
    pub fn name_of(&self, id: ExprId) -> Option<&SmolStr> {
        match self[self.written(id)] {
            Expr::Var(Var { id: name, .. }) | Expr::Field { name, .. } => {
                Some(&self.outline.variables[name].name)
            }
            _ => None,
        }
    }

    /// How a message refers to an expression: `` `o.f` ``, `` `(attr o f)` `` or "this value".
    pub fn subject(&self, id: ExprId, rules: &Rules) -> String {
        match self[id] {
            Expr::Builtin(builtin) => format!("`{}`", builtin.name),
            _ => self.path(id, rules).map_or("this value".to_owned(), |path| format!("`{path}`")),
        }
    }

    /// A variable or field with as much of what leads to it as has names: `a.b.c`.
    fn path(&self, id: ExprId, rules: &Rules) -> Option<String> {
        let holder = match self[self.written(id)] {
            Expr::Field { object, is_implicit: false, .. } => self.path(object, rules),
            _ => None,
        };
        let name = self.name_of(id)?;
        Some(holder.map_or_else(|| name.to_string(), |holder| rules.spell_field(holder, name)))
    }
}

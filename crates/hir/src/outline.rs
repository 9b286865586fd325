use brewin_syntax::SyntaxKind;
use la_arena::{Arena, Idx};
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use crate::{ExprId, Literal, Rules, Type, Typing};

pub type VarId = Idx<Variable>;
pub type FunctionId = Idx<Function>;

/// The names and functions of one item: all that linking needs.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Outline {
    pub variables: Arena<Variable>,
    /// The first is the item itself.
    pub functions: Arena<Function>,
}

impl Outline {
    pub fn root(&self) -> &Function {
        &self.functions[FunctionId::from_raw(0.into())]
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    pub name: SmolStr,
    /// The function of a lexical local. Without one, this is whatever has the name anywhere in
    /// the program: a Brewin variable, a global or a field.
    pub owner: Option<FunctionId>,
    /// Some code gives a variable of this identity a value.
    pub is_assigned: bool,
    /// Some code gives a field of this name a value.
    pub is_assigned_field: bool,
    /// Some code reads or writes a field of this name.
    pub is_field: bool,
    /// What its declaration or its name says.
    pub ty: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FunctionKind {
    /// The statements at the top of a file or typed at a prompt.
    Script,
    /// A function that calls find by name and parameter count, and that captures nothing.
    TopLevel,
    /// A function made at run time, which captures variables.
    Closure,
    /// A delayed value. It captures copies, and has no parameters and no variables of its own.
    Thunk,
    /// A struct or an interface. Its parameters are its members, and it never runs.
    Type,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Function {
    pub kind: FunctionKind,
    /// The name in its definition.
    pub name: Option<VarId>,
    /// For a function without a name: what it is assigned to, such as `counter.next`.
    pub assigned_to: Option<SmolStr>,
    pub parent: Option<FunctionId>,
    pub params: Box<[Param]>,
    /// The variable that holds its object when it is called as a method, and is otherwise unbound.
    /// Only with [`crate::Receiver::Local`], and only if its text names it. It may be a parameter,
    /// and then a method call fails.
    pub receiver: Option<VarId>,
    pub result: Type,
    /// False if a syntax error may have cost parameters.
    pub has_whole_signature: bool,
    /// Its own `Expr::Function`.
    pub expr: ExprId,
    pub body: ExprId,
    pub(crate) uses: Uses,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Param {
    pub id: VarId,
    pub is_ref: bool,
    /// An `Expr::Var` that stands for the parameter's name.
    pub expr: ExprId,
}

/// How a function's text uses names. Each list is sorted and free of repeats.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Uses {
    /// Names that it, or a function inside it, may look for outside itself.
    pub(crate) free: Vec<VarId>,
    /// Those of `free` that are surely bound where the function is made.
    pub(crate) enclosed: Vec<VarId>,
    /// Names that an assignment in it may bind.
    pub(crate) binds: Vec<VarId>,
    /// Those of `free` that it assigns to.
    pub(crate) writes: Vec<VarId>,
    /// Names that stand alone as an argument, and so may be passed by reference.
    pub(crate) arguments: Vec<VarId>,
    /// Names read as a value, which may turn out to be top-level functions.
    pub(crate) values: Vec<VarId>,
    /// Each call's name, or `None` for a method, and its argument count.
    pub(crate) calls: Vec<(Option<VarId>, usize)>,
}

impl Uses {
    pub(crate) fn tidy(&mut self) {
        let Uses { free, enclosed, binds, writes, arguments, values, calls } = self;
        for list in [free, enclosed, binds, writes, arguments, values] {
            list.sort_unstable();
            list.dedup();
            list.shrink_to_fit();
        }
        calls.sort_unstable();
        calls.dedup();
    }
}

impl Function {
    /// The first parameter that has the name of an earlier one.
    pub fn repeated_parameter(&self, outline: &Outline) -> Option<&Param> {
        let mut seen = FxHashSet::default();
        self.params.iter().find(|param| !seen.insert(&outline.variables[param.id].name))
    }

    /// What it gives if it returns no value.
    pub fn default_result(&self, rules: &Rules) -> Literal {
        if self.result == Type::Unknown { rules.unit() } else { self.result.default_value() }
    }

    /// What to call it in a call stack or a message.
    pub fn label(&self, outline: &Outline) -> SmolStr {
        match (self.name, &self.assigned_to, self.kind) {
            (Some(name), ..) => outline.variables[name].name.clone(),
            (_, Some(place), _) => place.clone(),
            (.., FunctionKind::Script) => SmolStr::new_static("<top level>"),
            (.., FunctionKind::Thunk) => SmolStr::new_static("<delayed>"),
            _ => SmolStr::new_static("<lambda>"),
        }
    }

    /// Its head as the language writes it: `func swap(ref a, ref b)`.
    pub fn signature(&self, outline: &Outline, rules: &Rules) -> String {
        let keyword = |kind| rules.lexicon().spelling(kind);
        let text = |id: VarId| outline.variables[id].name.as_str();
        let named = keyword(SyntaxKind::FuncKw).unwrap_or_default();
        let head = match self.name {
            Some(name) => format!("{named} {}", text(name)),
            None if rules.typing == Typing::ByLastLetter => {
                format!("lambda{}", rules.type_letter(&self.result))
            }
            None => keyword(SyntaxKind::LambdaKw).unwrap_or(named).to_owned(),
        };
        let params: Vec<String> =
            self.params.iter().map(|param| param.label(outline, rules)).collect();
        rules.spell_signature(&head, &params) + &rules.spell_annotation(&self.result)
    }
}

impl Param {
    pub fn label(&self, outline: &Outline, rules: &Rules) -> String {
        let variable = &outline.variables[self.id];
        rules.param_prefix(self.is_ref) + &variable.name + &rules.spell_annotation(&variable.ty)
    }
}

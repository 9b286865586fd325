//! Types that a program declares, in annotations or in the last letters of names.

use std::sync::Arc;

use smol_str::SmolStr;

use crate::{Function, Literal, Outline, Types};

/// What the text alone says about a variable or an expression.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Type {
    /// Only a run can tell, or there is no valid type.
    #[default]
    Unknown,
    Int,
    Bool,
    Str,
    Void,
    /// The literal `nil`. The next four types may hold it too.
    Nil,
    Object,
    Function,
    Struct(SmolStr),
    Interface(Arc<Interface>),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Interface {
    pub name: SmolStr,
    /// `None` if the program does not declare it.
    pub members: Option<Box<[Requirement]>>,
}

/// A field that an interface asks for.
#[derive(Debug, PartialEq, Eq)]
pub struct Requirement {
    pub name: SmolStr,
    /// For a method: each parameter's name, and whether it shares its argument.
    pub params: Option<Box<[(SmolStr, bool)]>>,
}

impl Type {
    /// What a variable of this type starts as.
    pub fn default_value(&self) -> Literal {
        match self {
            Type::Int => Literal::Int(0),
            Type::Bool => Literal::Bool(false),
            Type::Str => Literal::Str(SmolStr::default()),
            Type::Void => Literal::Void,
            _ => Literal::Nil,
        }
    }

    /// The one run-time type by which it picks an overload. Empty if it is unknown.
    pub fn kind(&self) -> Types {
        match self {
            Type::Unknown => Types::empty(),
            Type::Int => Types::INT,
            Type::Bool => Types::BOOL,
            Type::Str => Types::STR,
            Type::Void => Types::VOID,
            Type::Nil => Types::NIL,
            Type::Function => Types::FUNCTION,
            Type::Object | Type::Struct(_) | Type::Interface(_) => Types::OBJECT,
        }
    }

    pub fn may_be_nil(&self) -> bool {
        self.kind().intersects(Types::NIL | Types::OBJECT | Types::FUNCTION)
    }

    /// The run-time types that it may hold.
    pub fn holds(&self) -> Types {
        match self {
            Type::Unknown => Types::all(),
            _ if self.may_be_nil() => self.kind() | Types::NIL,
            _ => self.kind(),
        }
    }

    pub(crate) fn of_kind(kind: Types) -> Type {
        match kind {
            Types::INT => Type::Int,
            Types::BOOL => Type::Bool,
            Types::STR => Type::Str,
            Types::VOID => Type::Void,
            Types::NIL => Type::Nil,
            _ => Type::Unknown,
        }
    }
}

impl Requirement {
    /// Whether `function` may be this method. Results do not count, and `o` also accepts a capital.
    pub fn accepts(&self, function: &Function, outline: &Outline) -> bool {
        let Some(wanted) = &self.params else { return true };
        let fits = |((name, is_ref), param): (&(SmolStr, bool), &crate::Param)| {
            let [wanted, found] =
                [name, &outline.variables[param.id].name].map(|name| name.chars().last());
            let is_capital = found.is_some_and(|letter| letter.is_ascii_uppercase());
            *is_ref == param.is_ref && (wanted == found || (wanted == Some('o') && is_capital))
        };
        wanted.len() == function.params.len() && wanted.iter().zip(&function.params).all(fits)
    }

    /// As it is written: `movef(xi, &yi)`.
    pub fn label(&self) -> String {
        let Some(params) = &self.params else { return self.name.to_string() };
        let each =
            |(name, is_ref): &(SmolStr, bool)| format!("{}{name}", if *is_ref { "&" } else { "" });
        format!("{}({})", self.name, params.iter().map(each).collect::<Vec<_>>().join(", "))
    }
}

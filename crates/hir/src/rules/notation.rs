//! How each language writes a call, a field and a parameter, for the code that messages show.

use std::fmt::Display;

use brewin_syntax::SyntaxKind;

use super::{Rules, Typing};
use crate::Type;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallNotation {
    /// `f(a, b)`: the arguments follow the callee, with commas between them.
    Commas,
    /// `(f a b)`: these brackets hold the callee and the arguments, with spaces between them.
    Enclosed(char, char),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum FieldNotation {
    /// `o.f`
    Dot,
    /// Like a call of this keyword: `(attr o f)`.
    Form(&'static str),
}

impl Rules {
    /// `o.f`, or `(attr o f)`.
    pub fn spell_field(&self, object: impl Display, name: impl Display) -> String {
        match self.field_notation {
            FieldNotation::Dot => format!("{object}.{name}"),
            FieldNotation::Form(keyword) => {
                self.spell_call(keyword, &[object.to_string(), name.to_string()])
            }
        }
    }

    /// `f(a, b)`, or `(f a b)`.
    pub fn spell_call(&self, callee: &str, arguments: &[String]) -> String {
        match self.call_notation {
            CallNotation::Commas => format!("{callee}{}", self.spell_list(arguments)),
            CallNotation::Enclosed(..) => {
                self.spell_list(&[&[callee.to_owned()], arguments].concat())
            }
        }
    }

    /// `(a, b)`, or `(a b)`.
    pub fn spell_list(&self, items: &[String]) -> String {
        match self.call_notation {
            CallNotation::Commas => format!("({})", items.join(", ")),
            CallNotation::Enclosed(open, close) => format!("{open}{}{close}", items.join(" ")),
        }
    }

    /// The keyword that marks a parameter as sharing the caller's variable, if there is one.
    pub fn ref_mark(&self) -> Option<&'static str> {
        self.lexicon().spelling(SyntaxKind::RefKw)
    }

    /// What stands before a parameter's name: `ref `, `&`, or nothing.
    pub fn param_prefix(&self, is_ref: bool) -> String {
        let mark = self.ref_mark().filter(|_| is_ref).unwrap_or_default();
        let is_word = mark.ends_with(char::is_alphabetic);
        format!("{mark}{}", if is_word { " " } else { "" })
    }

    /// What stands after a name of this type: `: int`, or nothing.
    pub fn spell_annotation(&self, ty: &Type) -> String {
        match self.typing {
            Typing::Annotated if *ty != Type::Unknown => format!(": {}", self.spell_type(ty)),
            _ => String::new(),
        }
    }

    /// What a name of this type ends in, where names carry their types.
    pub fn type_letter(&self, ty: &Type) -> String {
        self.spell_type(ty).chars().take(1).collect()
    }

    /// `func f(a, b)`, or `def f (a b)`.
    pub(crate) fn spell_signature(&self, head: &str, params: &[String]) -> String {
        let gap = if self.call_notation == CallNotation::Commas { "" } else { " " };
        format!("{head}{gap}{}", self.spell_list(params))
    }
}

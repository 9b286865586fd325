//! How each language writes a call, a field and a parameter, for the code that messages show.

use std::fmt::Display;

use brewin_syntax::SyntaxKind;

use super::Rules;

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

    /// What stands before a parameter's name: `ref `, or nothing.
    pub fn param_prefix(&self, is_ref: bool) -> String {
        self.ref_mark().filter(|_| is_ref).map(|mark| format!("{mark} ")).unwrap_or_default()
    }

    /// `func f(a, b)`, or `def f (a b)`.
    pub(crate) fn spell_signature(&self, head: &str, params: &[String]) -> String {
        let gap = if self.call_notation == CallNotation::Commas { "" } else { " " };
        format!("{head}{gap}{}", self.spell_list(params))
    }
}

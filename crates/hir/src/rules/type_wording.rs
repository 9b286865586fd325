//! The messages about declared types and exceptions.

use brewin_base::wording::listed;

use super::{Features, Rules, with_article};
use crate::{BinaryOp, Requirement, Type, Types};

impl Rules {
    /// As an annotation writes it: `int`, `node`.
    pub fn spell_type(&self, ty: &Type) -> String {
        match ty {
            Type::Struct(name) => name.to_string(),
            Type::Interface(interface) => interface.name.to_string(),
            Type::Unknown => "unknown".to_owned(),
            _ => self.type_name(ty.kind()).to_owned(),
        }
    }

    /// `an int`, ``a `node` ``.
    pub fn a_type(&self, ty: &Type) -> String {
        match ty {
            Type::Struct(name) => with_article(name).replacen(' ', " `", 1) + "`",
            Type::Interface(interface) => format!("an object that fits `{}`", interface.name),
            _ => self.describe(ty.kind()),
        }
    }

    /// `holder` is a name in backticks or a phrase, and `found` a described type.
    pub fn wrong_type(&self, holder: &str, wanted: &Type, found: &str) -> String {
        format!("{holder} must be {}, not {found}", self.a_type(wanted))
    }

    pub(crate) fn takes_no_value(&self, holder: &str) -> String {
        format!("{holder} is void, so `return` takes no value here")
    }

    pub(crate) fn incomparable(&self, op: BinaryOp, left: &Type, right: &Type) -> String {
        let (left, right) = (self.a_type(left), self.a_type(right));
        format!("`{}` cannot compare {left} with {right}", self.symbol(op))
    }

    pub(crate) fn bad_letter(&self, name: &str, is_result: bool) -> String {
        let mut letters = vec!["`i` (int)", "`s` (string)", "`b` (bool)", "`o` (object)"];
        letters.extend(self.has(Features::FUNCTION_VALUES).then_some("`f` (function)"));
        letters.extend(is_result.then_some("`v` (void)"));
        letters.extend(self.has(Features::INTERFACES).then_some("an interface's capital"));
        format!("`{name}` has no type: its last letter must be {}", listed(letters, "or"))
    }

    pub(crate) fn missing_type(&self, name: &str, is_result: bool) -> String {
        match is_result {
            true => format!("`{name}` needs a result type after its parameters, such as `: void`"),
            false => format!("`{name}` needs a type, as in `{name}: int`"),
        }
    }

    pub(crate) fn no_such_type(&self, name: &str) -> String {
        match name {
            "void" => "only a function's result can be `void`".to_owned(),
            _ => {
                format!("there is no type `{name}`: a type is `int`, `bool`, `string` or a struct")
            }
        }
    }

    pub(crate) fn type_defined_twice(&self, name: &str) -> String {
        format!("there is already a type `{name}`")
    }

    pub fn no_interface(&self, name: &str) -> String {
        format!("there is no interface `{name}`")
    }

    /// `is_present` if the object has the field, but it holds no function of that shape.
    pub fn misfit(&self, interface: &str, member: &Requirement, is_present: bool) -> String {
        let (name, label) = (&member.name, member.label());
        let cause = match (is_present, &member.params) {
            (true, _) => format!("its `{name}` must be a function like `{label}`"),
            (false, Some(_)) => format!("it has no method `{label}`"),
            (false, None) => format!("it has no field `{name}`"),
        };
        format!("this object does not fit the interface `{interface}`: {cause}")
    }

    /// For a call that no overload takes. Each list holds one type for each argument.
    pub fn wrong_types(&self, subject: &str, takes: &[&[Types]], given: &[Types]) -> String {
        let list = |types: &[Types]| {
            let names: Vec<_> = types.iter().map(|&kind| self.type_name(kind).to_owned()).collect();
            self.spell_list(&names)
        };
        let takes = listed(takes.iter().map(|types| list(types)), "or");
        format!("{subject} takes {takes}, but gets {}", list(given))
    }

    pub fn void_argument(&self) -> String {
        "this call gives no value, so it cannot be an argument".to_owned()
    }

    pub fn nil_object(&self, subject: &str, field: &str) -> String {
        format!("{subject} is `{}`, so it has no field `{field}`", self.constants[0])
    }

    pub fn nil_callee(&self, subject: &str) -> String {
        format!("{subject} is `{}`, so it cannot be called", self.constants[0])
    }

    pub fn wrong_exception(&self, found: Types) -> String {
        format!("`raise` takes a string, not {}", self.describe(found))
    }

    pub fn uncaught(&self, exception: &str) -> String {
        format!("nothing catches the exception \"{exception}\"")
    }
}

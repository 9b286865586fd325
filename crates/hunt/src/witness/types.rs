//! Declared types: by annotation or by a name's last letter; structs and interfaces.
//!
//! A type is its name: `int`, `object`, a struct's name, an interface's capital. It is empty in a
//! dialect without types, and `?` where it is missing or misspelt.

use brewin_syntax::{SyntaxNode, ast};
use smol_str::{SmolStr, format_smolstr};

use super::memory::{ClosureId, Object, Value};
use super::{NAME, Run, Stop, TYPE, Witness, word};
use crate::traits::Traits;

pub(super) fn is_interface(name: &str) -> bool {
    name.len() == 1 && name.starts_with(|letter: char| letter.is_ascii_uppercase())
}

/// Overloading takes every interface for `object`.
fn erased(name: &str) -> &str {
    if is_interface(name) { "object" } else { name }
}

fn members(definition: &ast::TypeDef) -> impl Iterator<Item = ast::Member> + use<> {
    definition.members().filter_map(ast::Member::cast)
}

impl Witness<'_> {
    pub(super) fn declared_type(&self, name: &str, annotation: Option<SyntaxNode>) -> SmolStr {
        if self.has(Traits::STRUCTS) {
            return annotation
                .and_then(ast::TypeRef::cast)
                .map_or("?".into(), |it| word(it.name()));
        }
        match name.chars().last().filter(|_| self.has(Traits::LETTERS)) {
            None => "",
            Some('i') => "int",
            Some('s') => "string",
            Some('b') => "bool",
            Some('o') => "object",
            Some('v') => "void",
            Some('f') if self.has(Traits::LAMBDAS) => "function",
            Some('A'..='Z') if self.has(Traits::INTERFACES) => &name[name.len() - 1..],
            Some(_) => "?",
        }
        .into()
    }

    pub(super) fn result_type(&self, code: &ast::Function) -> SmolStr {
        let name = word(code.name().or_else(|| code.syntax().first_token()));
        if name == "main" && self.has(Traits::LETTERS) {
            return "void".into();
        }
        self.declared_type(&name, code.result())
    }

    /// What tells overloads apart.
    pub(super) fn signature(&self, code: &ast::Function) -> Vec<SmolStr> {
        let letter = |param: ast::Param| match self.has(Traits::LETTERS) {
            true => erased(&self.declared_type(&word(param.name()), None)).into(),
            false => SmolStr::default(),
        };
        code.params().map(letter).collect()
    }

    fn definition(&self, name: &str) -> Option<ast::TypeDef> {
        self.types.iter().find(|definition| word(definition.name()) == name).cloned()
    }

    pub(super) fn is_storable(&self, name: &str) -> bool {
        match self.has(Traits::STRUCTS) {
            true => matches!(name, "int" | "bool" | "string") || self.definition(name).is_some(),
            false => !matches!(name, "?" | "void"),
        }
    }

    pub(super) fn type_of(&self, value: &Value) -> SmolStr {
        match value {
            Value::Nil(Some(name)) => Some(name.clone()),
            &Value::Object(object) => self.memory.objects[object].struct_name.clone(),
            _ => None,
        }
        .unwrap_or(value.sort().into())
    }

    pub(super) fn default_of(&self, name: &str) -> Value {
        match name {
            "int" => Value::Int(0),
            "bool" => Value::Bool(false),
            "string" => Value::Str(SmolStr::default()),
            "void" => Value::Void,
            _ => Value::Nil(self.has(Traits::STRUCTS).then(|| name.into())),
        }
    }

    pub(super) fn default_of_variable(&mut self, name: &str) -> Run {
        self.note_undeclared_interface(name);
        match self.is_storable(name) {
            true => Ok(self.default_of(name)),
            false => self.fail(TYPE, "variable-type"),
        }
    }

    fn note_undeclared_interface(&mut self, name: &str) {
        let is_undeclared = is_interface(name) && self.definition(name).is_none();
        self.note_if(is_undeclared && self.has(Traits::INTERFACES), "interface:undeclared");
    }

    pub(super) fn check_function_types(&mut self, code: &ast::Function) -> Run<()> {
        let result = self.result_type(code);
        self.note_undeclared_interface(&result);
        for param in code.params() {
            let declared = self.declared_type(&word(param.name()), param.type_ref());
            self.note_undeclared_interface(&declared);
            if !declared.is_empty() && !self.is_storable(&declared) {
                return self.fail(TYPE, "parameter-type");
            }
        }
        match result.is_empty() || result == "void" || self.is_storable(&result) {
            true => Ok(()),
            false => self.fail(TYPE, "result-type"),
        }
    }

    pub(super) fn define_type(&mut self, definition: ast::TypeDef) -> Run<()> {
        let name = word(definition.name());
        let is_taken = self.definition(&name).is_some()
            || matches!(&*name, "int" | "bool" | "string" | "void");
        let names = Vec::from_iter(members(&definition).map(|member| word(member.name())));
        let repeats = (1..names.len()).any(|at| names[..at].contains(&names[at]));
        self.types.push(definition.clone());
        if definition.is_interface() && !is_interface(&name) {
            return self.fail(NAME, "interface-name");
        }
        if definition.is_interface() && (is_taken || repeats) {
            return self.fail(NAME, "interface-twice");
        }
        if is_taken {
            return self.fail(TYPE, "struct-twice");
        }
        for member in members(&definition) {
            let declared = self.declared_type(&word(member.name()), member.type_ref());
            let params = member.params().into_iter().flatten();
            let params =
                Vec::from_iter(params.map(|it| self.declared_type(&word(it.name()), None)));
            let is_odd = |name: &SmolStr| {
                !self.is_storable(name) || (is_interface(name) && self.definition(name).is_none())
            };
            let is_odd_member = definition.is_interface()
                && (is_odd(&declared)
                    || params.iter().any(is_odd)
                    || member.params().is_some() != (declared == "function"));
            if repeats || is_odd_member || declared == "void" {
                return Err(Stop::Undefined);
            }
            if !self.is_storable(&declared) {
                return self.fail(TYPE, "field-type");
            }
        }
        Ok(())
    }

    pub(super) fn new_struct(&mut self, named: SyntaxNode) -> Run<Object> {
        let name = self.declared_type("", Some(named));
        let Some(definition) = self.definition(&name) else { return self.fail(TYPE, "new") };
        let fields = members(&definition).map(|member| {
            let declared = self.declared_type("", member.type_ref());
            let cell = self.memory.cell(self.default_of(&declared));
            self.memory.cells[cell].declared = declared;
            self.memory.cells[cell].on_read.push(("default", "field"));
            (word(member.name()), cell)
        });
        Ok(Object { fields: fields.collect(), struct_name: Some(name), ..Object::default() })
    }

    /// The value as a variable, field, parameter or result (`how`) of the `declared` type holds it.
    pub(super) fn convert(&mut self, value: Value, declared: &str, how: &str) -> Run {
        let own = self.type_of(&value);
        let is_struct = self.has(Traits::STRUCTS) && self.definition(declared).is_some();
        match (declared, &value) {
            ("", _) => Ok(value),
            ("void", Value::Void) if how == "result" && self.has(Traits::LETTERS) => {
                self.note("returns:void-call");
                Ok(value)
            }
            (_, Value::Void) => {
                self.note("misfit:void");
                self.fail(TYPE, &format_smolstr!("{how}-value"))
            }
            _ if own == declared => Ok(value),
            ("bool", &Value::Int(number)) if self.has(Traits::STRUCTS) => {
                self.note_of("coerced", how);
                Ok(Value::Bool(number != 0))
            }
            (_, Value::Nil(None)) if is_struct => {
                self.note_of("nil-given", how);
                Ok(Value::Nil(Some(declared.into())))
            }
            (_, Value::Nil(None))
                if self.has(Traits::LETTERS)
                    && matches!(erased(declared), "object" | "function") =>
            {
                self.note_of("nil-given", if declared == "object" { how } else { "other-letter" });
                Ok(value)
            }
            (_, &Value::Object(object))
                if self.has(Traits::INTERFACES) && is_interface(declared) =>
            {
                self.note_of("interface", how);
                self.fit(object, declared, how).map(|()| value)
            }
            _ => {
                let what = match (declared, &value) {
                    ("void", _) => "to-void",
                    ("?", _) => "no-letter",
                    (_, Value::Nil(Some(_))) if is_struct => "typed-nil",
                    (_, Value::Object(_)) if is_struct => "other-struct",
                    _ => value.sort(),
                };
                self.note_of("misfit", what);
                self.fail(TYPE, &format_smolstr!("{how}-value"))
            }
        }
    }

    fn fit(&mut self, object: usize, name: &str, how: &str) -> Run<()> {
        let Some(definition) = self.definition(name) else {
            self.note("interface:undeclared");
            return self.fail(NAME, "interface");
        };
        for member in members(&definition) {
            let Some(cell) = self.memory.objects[object].field(&word(member.name())) else {
                self.note_of("interface:missing", how);
                return self.fail(TYPE, "interface");
            };
            let Some(wanted) = member.params() else { continue };
            let describe =
                |it: ast::Param| (it.is_ref(), self.declared_type(&word(it.name()), None));
            let wanted = Vec::from_iter(wanted.map(describe));
            let Value::Closure(closure) = self.memory.cells[cell].value else {
                self.note("interface:signature");
                return self.fail(TYPE, "interface");
            };
            let given = Vec::from_iter(self.memory.closures[closure].code.params().map(describe));
            self.note("interface:method");
            self.note_if(wanted != given, "interface:signature");
            let fits = |(wanted, given): (&(bool, SmolStr), &(bool, SmolStr))| {
                wanted.0 == given.0 && (wanted.1 == given.1 || wanted.1 == erased(&given.1))
            };
            if wanted.len() != given.len() || !wanted.iter().zip(&given).all(fits) {
                return self.fail(TYPE, "interface");
            }
        }
        Ok(())
    }

    pub(super) fn note_interface_field(&mut self, owner: &str, field: &str) {
        let declared = self.declared_type(owner, None);
        if let Some(definition) = self.definition(&declared).filter(|it| it.is_interface()) {
            let is_member = members(&definition).any(|member| word(member.name()) == field);
            self.note(if is_member { "interface:member" } else { "interface:other-field" });
        }
    }

    /// Whether the function takes arguments of these types, where `nil` is one of no name.
    pub(super) fn takes(&self, closure: ClosureId, types: &[SmolStr]) -> bool {
        let signature = self.signature(&self.memory.closures[closure].code);
        let fits = |(wanted, given): (&SmolStr, &SmolStr)| {
            wanted == erased(given)
                || (given == "nil" && matches!(&**wanted, "object" | "function"))
        };
        signature.len() == types.len() && signature.iter().zip(types).all(fits)
    }

    pub(super) fn overload(
        &mut self,
        name: &str,
        named: &[ClosureId],
        types: &[SmolStr],
    ) -> Run<ClosureId> {
        self.note_if(named.len() > 1, "call:overloaded");
        self.note_if(self.peek(name).is_some(), "call:named-like-variable");
        let fitting = Vec::from_iter(named.iter().copied().filter(|&it| self.takes(it, types)));
        let params = named.iter().flat_map(|&it| self.memory.closures[it].code.params());
        let declared = Vec::from_iter(params.map(|it| self.declared_type(&word(it.name()), None)));
        let has_capital = declared.iter().any(|it| is_interface(it));
        let is_erased = types.iter().any(|it| is_interface(it) && !declared.contains(it));
        self.note_if(
            is_erased || (has_capital && (named.len() > 1 || fitting.is_empty())),
            "overload:interface",
        );
        match fitting[..] {
            [only] => Ok(only),
            [] if named.is_empty() && self.has(Traits::LAMBDAS) && self.peek(name).is_some() => {
                self.fail(TYPE, "not-callable")
            }
            [] if named.is_empty() => self.undefined(name, "function"),
            [] if named.iter().any(|&it| self.count(it) == types.len()) => {
                self.fail(NAME, "function-types")
            }
            [] => self.fail(NAME, "function-count"),
            _ => Err(Stop::Undefined),
        }
    }
}

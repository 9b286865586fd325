//! Generates programs of the functional edition.
//!
//! Every name may be bound to any type, so names collide. Expressions are mostly well typed; the
//! rest end the program in an error.

use fastrand::Rng;

use crate::traits::Traits;

const NAMES: &[&str] = &["a", "b", "x", "y", "f", "g"];

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Int,
    Text,
    Truth,
    /// Of integers.
    List,
    /// From an integer to an integer.
    Function,
}

struct Generator<'r> {
    rng: &'r mut Rng,
    traits: Traits,
    /// Innermost last.
    visible: Vec<(String, Type)>,
    functions: Vec<(&'static str, Vec<Type>, Type)>,
    constant: u32,
}

pub(super) fn program(rng: &mut Rng, traits: Traits) -> String {
    let mut generator =
        Generator { rng, traits, visible: Vec::new(), functions: Vec::new(), constant: 0 };
    let mut text = String::new();
    for _ in 0..if traits.contains(Traits::CONTROL) { generator.rng.u8(..4) } else { 0 } {
        text += &generator.function();
    }
    format!("{text}[func main [] {}]", generator.sequence(Type::Int, 3))
}

impl Generator<'_> {
    fn one_of(&mut self, options: &[&'static str]) -> &'static str {
        self.rng.choice(options).copied().unwrap_or_default()
    }

    fn any_type(&mut self) -> Type {
        let types = [Type::Int, Type::Int, Type::Text, Type::Truth, Type::List, Type::Function];
        let count = match self.traits {
            traits if traits.contains(Traits::LISTS) => 6,
            traits if traits.contains(Traits::CONTROL) => 4,
            _ => 3,
        };
        types[self.rng.usize(..count)]
    }

    fn function(&mut self) -> String {
        let name = self.one_of(&["f", "h", "k", "k"]);
        let types = Vec::from_iter((0..self.rng.u8(..3)).map(|_| self.any_type()));
        let has_overloads = self.traits.contains(Traits::LAMBDAS);
        if self
            .functions
            .iter()
            .any(|it| it.0 == name && (!has_overloads || it.1.len() == types.len()))
        {
            return String::new();
        }
        let names = &NAMES[self.rng.usize(..4)..][..types.len()];
        self.visible =
            names.iter().map(|&name| name.to_owned()).zip(types.iter().copied()).collect();
        let result = self.any_type();
        let body = self.expression(result, 2);
        self.visible.clear();
        self.functions.push((name, types, result));
        format!("[func {name} [{}] {body}] ", names.join(" "))
    }

    fn sequence(&mut self, wanted: Type, size: u8) -> String {
        let (known, has_scopes) = (self.visible.len(), self.traits.contains(Traits::CONTROL));
        let mut bindings = Vec::new();
        for _ in 0..self.rng.u8(..=size) {
            let mut name = self.one_of(NAMES).to_owned();
            let own = self.any_type();
            let value = self.expression(own, size.saturating_sub(1));
            if self.visible[if has_scopes { known } else { 0 }..].iter().any(|it| it.0 == name)
                && self.rng.u8(..20) > 0
            {
                name += &self.visible.len().to_string();
            }
            bindings.push(format!("[{name} {value}]"));
            self.visible.push((name, own));
        }
        let mut body = String::new();
        for _ in 0..self.rng.u8(1..=size.max(1)) {
            let shown =
                Some(self.any_type()).filter(|&it| it != Type::Function).unwrap_or(Type::Int);
            body += &format!("[print {}] ", self.expression(shown, size.saturating_sub(1)));
        }
        body += &self.expression(wanted, 0);
        if has_scopes {
            self.visible.truncate(known);
        }
        format!("[seq [{}] {body}]", bindings.join(" "))
    }

    fn variable(&mut self, wanted: Type) -> Option<String> {
        let is_innermost = |name: &str| {
            self.visible.iter().rfind(|it| it.0 == name).is_some_and(|it| it.1 == wanted)
        };
        let names = self.visible.iter().map(|it| it.0.clone()).filter(|name| is_innermost(name));
        let mut names = Vec::from_iter(names);
        let fitting = self.functions.iter().filter(|it| it.1 == [Type::Int] && it.2 == Type::Int);
        names.extend(fitting.filter(|_| wanted == Type::Function).map(|it| it.0.to_owned()));
        self.rng.choice(names)
    }

    fn simple(&mut self, wanted: Type, size: u8) -> String {
        self.constant += 1;
        match wanted {
            Type::Int => self.constant.to_string(),
            Type::Text => format!("\"{}\"", self.one_of(&["a", "b", "B", ""])),
            Type::Truth => self.one_of(&["#t", "#f"]).to_owned(),
            Type::List => {
                let elements = (0..self.rng.u8(..4)).map(|_| self.expression(Type::Int, size));
                format!("{{{}}}", Vec::from_iter(elements).join(" "))
            }
            Type::Function => {
                let name = self.one_of(NAMES);
                self.visible.push((name.to_owned(), Type::Int));
                let body = self.expression(Type::Int, size + 1);
                self.visible.pop();
                format!("[lambda [{name}] {body}]")
            }
        }
    }

    fn expression(&mut self, wanted: Type, size: u8) -> String {
        match self.rng.u8(..150) {
            0 => return self.one_of(NAMES).to_owned(),
            1 => {
                let other = Some(self.any_type()).filter(|&it| it != Type::Function);
                return self.simple(other.unwrap_or(Type::Text), 0);
            }
            _ => {}
        }
        let compound =
            if size > 0 && self.constant < 30 { self.compound(wanted, size - 1) } else { None };
        let variable = self.variable(wanted).filter(|_| self.rng.u8(..4) > 0);
        compound.or(variable).unwrap_or_else(|| self.simple(wanted, size.saturating_sub(1)))
    }

    fn compound(&mut self, wanted: Type, size: u8) -> Option<String> {
        use Type::*;
        let (has_control, has_lists) =
            (self.traits.contains(Traits::CONTROL), self.traits.contains(Traits::LISTS));
        let (heads, operands): (&[&str], Vec<Type>) = match (wanted, self.rng.u8(..12)) {
            (_, 0 | 1) => return Some(self.sequence(wanted, size + 1)),
            (_, 2) if has_control => (&["if"], vec![Truth, wanted, wanted]),
            (_, 3..6) if has_control => {
                let fitting = Vec::from_iter(self.functions.iter().filter(|it| it.2 == wanted));
                let (name, types, _) = self.rng.choice(fitting)?.clone();
                (&[name], types)
            }
            (Int, 6 | 7) if has_lists => (&[""], vec![Function, Int]),
            (Int, 8) if has_lists => (&["car", "length"], vec![List]),
            (Int, 9) => (&["inputi"], Vec::new()),
            (Int, _) => (&["+", "+", "-", "*", "/"], vec![Int, Int]),
            (Text, _) if has_control => (&["+"], vec![Text, Text]),
            (Truth, 6) => (&["!"], vec![Truth]),
            (Truth, roll) => {
                (&["==", "!=", "<", "<=", ">", ">="], vec![if roll < 9 { Text } else { Int }; 2])
            }
            (List, 6 | 7) => (&["cons"], vec![Int, List]),
            (List, 8) => (&["cdr"], vec![List]),
            (List, 9 | 10) => (&["append"], vec![List, List]),
            _ => return None,
        };
        let head = self.one_of(heads);
        let operands = Vec::from_iter(operands.into_iter().map(|it| self.expression(it, size)));
        Some(format!("[{head} {}]", operands.join(" ")))
    }
}

//! Generates programs with statements, in the shared notation.
//!
//! There are few names, so they collide, and each program leaves out some kinds of statement, so it
//! is dense in the others. Names keep to their types only mostly, and nothing here checks that a
//! field exists: what fails is taken out afterwards, or left as the program's one error.

use fastrand::Rng;

use crate::traits::Traits;

type Name = &'static str;

const VARIABLES: &[Name] = &["ai", "bi", "xi", "cb", "ts", "oo", "po", "qo", "ff", "gf", "hf"];
const FIELDS: &[Name] = &["ni", "ni", "ts", "kb", "nexto", "mf", "wf"];
/// Without their letters, one of these is also a variable's name and one a field's.
const FUNCTIONS: &[&str] = &["d", "e", "e", "u", "u", "f", "m"];

/// The letters of the parameters of the function that a variable or field of this name holds.
fn parameters_of(name: &str) -> &'static str {
    match name {
        "gf" | "wf" => "i",
        "hf" => "o",
        _ => "",
    }
}

fn letter(name: &str) -> char {
    name.chars().last().unwrap_or('i')
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Assign,
    SetField,
    SetObject,
    SetProto,
    SetClosure,
    SetMethod,
    Call,
    CallValue,
    CallMethod,
    Print,
    If,
    Loop,
    Return,
    Declare,
    Try,
    Raise,
}

/// Each with its weight, and the traits of which it needs one.
const KINDS: &[(Kind, usize, Traits)] = &[
    (Kind::Assign, 5, Traits::all()),
    (Kind::Print, 3, Traits::all()),
    (Kind::SetField, 4, Traits::OBJECTS.union(Traits::STRUCTS)),
    (Kind::SetObject, 3, Traits::OBJECTS.union(Traits::STRUCTS)),
    (Kind::SetProto, 3, Traits::PROTOTYPES),
    (Kind::SetClosure, 3, Traits::LAMBDAS),
    (Kind::SetMethod, 3, Traits::PROTOTYPES.union(Traits::INTERFACES)),
    (Kind::Call, 5, Traits::CONTROL),
    (Kind::CallValue, 3, Traits::LAMBDAS),
    (Kind::CallMethod, 4, Traits::PROTOTYPES.union(Traits::INTERFACES)),
    (Kind::If, 2, Traits::CONTROL),
    (Kind::Loop, 1, Traits::CONTROL),
    (Kind::Return, 1, Traits::CONTROL),
    (Kind::Declare, 1, Traits::HIDING.union(Traits::FUNCTION_SCOPE)),
    (Kind::Try, 3, Traits::LAZY),
    (Kind::Raise, 1, Traits::LAZY),
];

struct Generator<'r> {
    rng: &'r mut Rng,
    traits: Traits,
    kinds: Vec<Kind>,
    /// Each function so far: its name, and its parameters' letters.
    functions: Vec<(String, String)>,
    visible: Vec<Name>,
    /// The fields that some statement sets.
    fields: Vec<Name>,
    /// The result letter of the function being written.
    result: char,
    depth: usize,
    /// Constants differ, so that a wrong value shows.
    constant: u32,
}

pub(super) fn program(rng: &mut Rng, traits: Traits) -> String {
    let mut kinds = Vec::new();
    for &(kind, weight, needs) in KINDS {
        if traits.intersects(needs)
            && (matches!(kind, Kind::Assign | Kind::Print) || rng.u8(..10) < 7)
        {
            kinds.extend(std::iter::repeat_n(kind, weight));
        }
    }
    let (functions, visible, fields) = (Vec::new(), Vec::new(), vec!["ni"]);
    Generator { rng, traits, kinds, functions, visible, fields, result: 'v', depth: 0, constant: 0 }
        .program()
}

impl Generator<'_> {
    fn has(&self, any: Traits) -> bool {
        self.traits.intersects(any)
    }

    fn one_in(&mut self, count: u8) -> bool {
        self.rng.u8(..count) == 0
    }

    fn one_of(&mut self, options: &[Name]) -> Name {
        self.rng.choice(options).copied().unwrap_or_default()
    }

    fn any_letter(&mut self) -> char {
        let mut letters = String::from("iiis");
        for (more, needs) in [
            ("b", Traits::CONTROL),
            ("ooo", Traits::OBJECTS | Traits::STRUCTS),
            ("f", Traits::LAMBDAS),
        ] {
            letters += if self.has(needs) { more } else { "" };
        }
        self.rng.choice(letters.as_bytes()).map_or('i', |&letter| letter.into())
    }

    fn named(&mut self, names: &[Name], wanted: char) -> Option<Name> {
        self.rng.choice(Vec::from_iter(names.iter().copied().filter(|name| letter(name) == wanted)))
    }

    fn variable(&mut self, wanted: char) -> Option<Name> {
        let names = if self.one_in(25) { VARIABLES.to_vec() } else { self.visible.clone() };
        self.named(&names, wanted)
    }

    fn field(&mut self, wanted: char) -> Option<String> {
        let field = self.named(&self.fields.clone(), wanted)?;
        let owner = self.variable('o')?;
        let is_deep =
            !self.has(Traits::PROTOTYPES) && self.fields.contains(&"nexto") && self.one_in(4);
        Some(format!("{owner}{}.{field}", if is_deep { ".nexto" } else { "" }))
    }

    fn program(mut self) -> String {
        let mut main = self.assign_to("ai");
        if self.has(Traits::OBJECTS | Traits::STRUCTS) {
            main += &(self.new_object("oo") + &self.new_object("po"));
        }
        main += &self.statement(Kind::Assign).unwrap_or_default();
        let mut text = String::new();
        for _ in 0..if self.kinds.contains(&Kind::Call) { self.rng.u8(1..=3) } else { 0 } {
            let result = if self.one_in(3) { 'v' } else { self.any_letter() };
            let name = format!("{}{result}", self.one_of(FUNCTIONS));
            let letters = String::from_iter((0..self.rng.u8(..3)).map(|_| self.any_letter()));
            let clashes = |(own, taken): &(String, String)| {
                own[..1] == name[..1] && taken.len() == letters.len()
            };
            if self.functions.iter().any(clashes) {
                continue;
            }
            let outer =
                if self.has(Traits::DYNAMIC_SCOPE) { self.visible.clone() } else { Vec::new() };
            text += &format!("def {name}{} ", self.function(&letters, result, outer));
            self.functions.push((name, letters));
        }
        for _ in 0..self.rng.u8(3..9) {
            main += &self.any_statement();
        }
        format!("{text}def main() {{ {main}{}}}", self.observations())
    }

    /// Parameters and a body that sees the `outer` names.
    fn function(&mut self, letters: &str, result: char, outer: Vec<Name>) -> String {
        let saved = (
            std::mem::replace(&mut self.visible, outer),
            std::mem::replace(&mut self.result, result),
        );
        let (mut params, mut free) = (Vec::new(), VARIABLES.to_vec());
        for wanted in letters.chars() {
            let name = self.named(&free, wanted).filter(|it| wanted != 'f' || *it == "ff");
            let name = name.unwrap_or(match (wanted, params.is_empty()) {
                ('f', true) => "mf",
                ('f', false) => "zf",
                ('b', _) => "kb",
                _ => "zs",
            });
            free.retain(|it| *it != name);
            self.visible.extend([name; 2]);
            params.push(format!(
                "{}{name}",
                if self.has(Traits::REFS) && self.one_in(2) { "&" } else { "" }
            ));
        }
        self.depth += 1;
        let mut body = String::from_iter((0..self.rng.u8(1..4)).map(|_| self.any_statement()));
        if result != 'v' && !self.one_in(10) {
            body += &format!("return {}; ", self.expression(result, 1));
        }
        self.depth -= 1;
        (self.visible, self.result) = saved;
        format!("({}) {{ {body}}}", params.join(", "))
    }

    fn block(&mut self) -> String {
        let known = self.visible.len();
        self.depth += 1;
        let body = String::from_iter((0..self.rng.u8(1..3)).map(|_| self.any_statement()));
        self.depth -= 1;
        self.visible.truncate(known);
        format!("{{ {body}}} ")
    }

    /// Prints what can be seen of the variables.
    fn observations(&mut self) -> String {
        let mut names = self.visible.clone();
        names.sort_unstable();
        names.dedup();
        let mut text = String::new();
        for name in names {
            match letter(name) {
                'o' => {
                    let other = self.variable('o').unwrap_or("nil");
                    text += &format!("print({name}.ni, {name} == {other}); ");
                }
                'f' if name == "ff" => text += "print(ff()); ",
                'f' => {}
                _ => text += &format!("print({name}); "),
            }
        }
        text
    }

    fn declaration(&mut self, name: Name) -> String {
        let is_known = self.visible.contains(&name);
        self.visible.push(name);
        match (is_known, self.depth > 0 && !self.one_in(4)) {
            (true, _) => String::new(),
            (false, true) => format!("bvar {name}; "),
            (false, false) => format!("var {name}; "),
        }
    }

    fn assign_to(&mut self, name: Name) -> String {
        let value = match letter(name) {
            'f' => self.closure(name, false),
            wanted => self.expression(wanted, 2),
        };
        format!("{}{name} = {value}; ", self.declaration(name))
    }

    fn new_object(&mut self, name: Name) -> String {
        let field = if self.one_in(5) {
            String::new()
        } else {
            format!("{name}.ni = {}; ", self.constant('i'))
        };
        format!("{}{name} = @; {field}", self.declaration(name))
    }

    fn any_statement(&mut self) -> String {
        let attempt = |this: &mut Self| {
            let kind = *this.rng.choice(&this.kinds)?;
            this.statement(kind)
        };
        (0..4)
            .find_map(|_| attempt(self))
            .unwrap_or_else(|| format!("print({}); ", self.constant('i')))
    }

    fn statement(&mut self, kind: Kind) -> Option<String> {
        let may_nest = self.depth < 2 || (self.depth == 2 && self.one_in(3));
        Some(match kind {
            Kind::Assign => {
                let name = self.one_of(&VARIABLES[..if self.has(Traits::CONTROL) { 5 } else { 3 }]);
                self.assign_to(name)
            }
            Kind::SetObject => match (self.named(VARIABLES, 'o')?, self.one_in(3)) {
                (name, true) => self.new_object(name),
                (name, false) => self.assign_to(name),
            },
            Kind::SetField => {
                let (owner, field) = (self.variable('o')?, self.one_of(&FIELDS[..5]));
                let value = self.expression(letter(field), 1);
                self.fields.push(field);
                format!("{owner}.{field} = {value}; ")
            }
            Kind::SetProto => {
                format!("{}.proto = {}; ", self.variable('o')?, self.expression('o', 1))
            }
            Kind::SetClosure if may_nest => {
                let name = self.named(VARIABLES, 'f')?;
                self.assign_to(name)
            }
            Kind::SetMethod if may_nest => {
                let (owner, field) = (self.variable('o')?, self.named(FIELDS, 'f')?);
                let value = self.closure(field, true);
                self.fields.push(field);
                format!("{owner}.{field} = {value}; ")
            }
            Kind::Call => self.call(None, 1)? + "; ",
            Kind::CallValue | Kind::CallMethod => {
                self.call_value(kind == Kind::CallMethod, 1)? + "; "
            }
            Kind::Print => {
                let wanted = self.one_of(&[
                    "i",
                    "i",
                    "i",
                    "s",
                    if self.has(Traits::CONTROL) { "b" } else { "i" },
                ]);
                format!("print({}); ", self.expression(letter(wanted), 2))
            }
            Kind::If if may_nest => {
                let condition =
                    if self.one_in(2) { "true".to_owned() } else { self.expression('b', 1) };
                let text = format!("if ({condition}) {}", self.block());
                if self.one_in(3) { format!("{text}else {}", self.block()) } else { text }
            }
            Kind::Loop if may_nest => {
                let at = ["ii", "ji", "li"][self.depth];
                format!("bvar {at}; for ({at} = 0; {at} < 2; {at} = {at} + 1) {}", self.block())
            }
            Kind::Return if self.depth > 1 && (self.result == 'v' || self.one_in(6)) => {
                "return; ".to_owned()
            }
            Kind::Return if self.depth > 1 => {
                format!("return {}; ", self.expression(self.result, 1))
            }
            Kind::Declare if self.depth > 0 => {
                let name = self.one_of(&VARIABLES[..5]);
                self.visible.retain(|it| *it != name);
                self.assign_to(name)
            }
            Kind::Try if may_nest => {
                let mut text = format!("try {}", self.block());
                for _ in 0..self.rng.u8(1..3) {
                    text += &format!(
                        "catch \"{}\" {}",
                        self.one_of(&["a", "a", "b", "div0"]),
                        self.block()
                    );
                }
                text
            }
            Kind::Raise if self.depth > 0 => {
                format!("raise \"{}\"; ", self.one_of(&["a", "a", "b"]))
            }
            _ => return None,
        })
    }

    /// A function for the variable or field of this name.
    fn closure(&mut self, name: &str, is_method: bool) -> String {
        let letters = parameters_of(name);
        let variables =
            self.visible.iter().filter(|it| letter(it) == 'f' && parameters_of(it) == letters);
        let functions = self.functions.iter().filter(|(_, own)| own == letters);
        let mut existing = Vec::from_iter(
            variables.map(|it| it.to_string()).chain(functions.map(|it| it.0.clone())),
        );
        existing.extend(self.field('f').filter(|it| parameters_of(&it[it.len() - 2..]) == letters));
        existing.extend(if letters.is_empty() && self.depth < 2 {
            self.call(Some('f'), 0)
        } else {
            None
        });
        if let Some(other) = self.rng.choice(existing).filter(|_| self.one_in(3)) {
            return other;
        }
        if self.depth > 2 {
            return format!(
                "lambdai({}) {{ return {}; }}",
                if letters.is_empty() { "" } else { "xi" },
                self.constant('i')
            );
        }
        let mut outer = self.visible.clone();
        outer.extend(if is_method { &["selfo"; 3][..] } else { &[] });
        format!("lambdai{}", self.function(letters, 'i', outer))
    }

    fn arguments(&mut self, letters: &str, size: u8) -> String {
        let letters = if self.one_in(40) { "ii" } else { letters };
        let argument = |wanted| {
            let size = if self.one_in(3) { size } else { 0 };
            self.expression(wanted, size)
        };
        Vec::from_iter(letters.chars().map(argument)).join(", ")
    }

    fn call(&mut self, wanted: Option<char>, size: u8) -> Option<String> {
        let fitting =
            self.functions.iter().filter(|(name, _)| wanted.is_none_or(|it| letter(name) == it));
        let (name, letters) = self.rng.choice(Vec::from_iter(fitting))?.clone();
        self.depth += 1;
        let arguments = self.arguments(&letters, size);
        self.depth -= 1;
        Some(format!("{name}({arguments})"))
    }

    fn call_value(&mut self, is_method: bool, size: u8) -> Option<String> {
        let callee = if is_method { self.field('f')? } else { self.variable('f')?.to_owned() };
        Some(format!(
            "{callee}({})",
            self.arguments(parameters_of(&callee[callee.len() - 2..]), size)
        ))
    }

    fn constant(&mut self, wanted: char) -> String {
        self.constant += 1;
        match wanted {
            'i' if self.one_in(6) => self.one_of(&["0", "1"]).to_owned(),
            'i' => self.constant.to_string(),
            's' => format!("\"{}\"", self.one_of(&["a", "b", "c", ""])),
            'b' => self.one_of(&["true", "false"]).to_owned(),
            'f' => self.closure("ff", false),
            _ if self.has(Traits::OBJECTS | Traits::STRUCTS) => {
                self.one_of(&["@", "@", "nil"]).to_owned()
            }
            _ => "nil".to_owned(),
        }
    }

    fn expression(&mut self, wanted: char, size: u8) -> String {
        let wanted = if self.one_in(30) { self.any_letter() } else { wanted };
        let compound =
            if size > 0 && !self.one_in(3) { self.compound(wanted, size - 1) } else { None };
        let simple = |this: &mut Self| match this.rng.u8(..8) {
            0 | 1 if wanted != 'o' => None,
            2 if wanted == 'o' && this.has(Traits::PROTOTYPES) => {
                Some(format!("{}.proto", this.variable('o')?))
            }
            0 => None,
            1..4 => this.field(wanted).or_else(|| this.variable(wanted).map(str::to_owned)),
            _ => this.variable(wanted).map(str::to_owned),
        };
        compound.or_else(|| simple(self)).unwrap_or_else(|| self.constant(wanted))
    }

    fn compound(&mut self, wanted: char, size: u8) -> Option<String> {
        let has_control = self.has(Traits::CONTROL);
        let (operand, operators): (char, &[Name]) = match (wanted, self.rng.u8(..12)) {
            (_, 0..4) => return self.call(Some(wanted), size),
            ('i', 4 | 5) if self.has(Traits::LAMBDAS) => {
                let is_method = self.one_in(2);
                return self.call_value(is_method, size);
            }
            ('i', 6) if self.one_in(3) => return Some("inputi()".to_owned()),
            ('i', 6) if has_control => return Some(format!("-{}", self.expression('i', 0))),
            ('i' | 's' | 'b', 7) if self.has(Traits::LETTERS) => {
                let name = [('i', "int"), ('s', "str")]
                    .iter()
                    .find(|it| it.0 == wanted)
                    .map_or("bool", |it| it.1);
                let from = letter(self.one_of(&["i", "b", "s"]));
                return Some(format!("{name}({})", self.expression(from, size)));
            }
            ('i', 7) if self.has(Traits::BOOLS_AS_INTS) => ('b', &["+", "-", "*"]),
            ('i', 8) if has_control => ('i', &["*", "/"]),
            ('i', _) => ('i', &["+", "+", "-"]),
            ('s', _) if has_control => ('s', &["+"]),
            ('b', 4) => return Some(format!("!{}", self.expression('b', size))),
            ('b', 5) if self.has(Traits::INTS_AS_BOOLS) => ('i', &["&&", "||"]),
            ('b', 5 | 6) => ('b', &["&&", "||"]),
            ('b', 7 | 8) => ('i', &["<", "<=", ">", ">="]),
            ('b', _) => (self.any_letter(), &["==", "!="]),
            _ => return None,
        };
        let (left, operator) = (self.expression(operand, size), self.one_of(operators));
        Some(format!("({left} {operator} {})", self.expression(operand, size)))
    }
}

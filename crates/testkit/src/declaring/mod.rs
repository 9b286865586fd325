//! Random programs of the editions that declare their variables: Fall 2024 and Fall 2025.
//!
//! The writer knows each name's type and scope, so most runs get far. A few slips make the others
//! fail, in each way that the dialect has. Every function's first parameter `ni` is how many calls
//! may still follow, and nothing assigns to it or to a loop's counter, so every run ends. Each
//! statement has its own line. Input is read only by `inputi()`, and should be a small number.

mod definitions;
mod expressions;
mod statements;

use brewin_base::{Dialect, Edition};
use fastrand::Rng;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Type {
    Int,
    Bool,
    Str,
    /// An object, or the struct `node`.
    Node,
    /// An object that fits the interface `A`, or the struct `box`.
    Other,
    /// It takes `ni` and an integer, and gives an integer.
    Function,
    Void,
}

impl Type {
    /// Names end in it in both editions.
    fn letter(self) -> char {
        b"ibsoAfv"[self as usize].into()
    }

    fn declared(self) -> &'static str {
        ["int", "bool", "string", "node", "box", "", "void"][self as usize]
    }
}

#[derive(Clone)]
struct Variable {
    name: String,
    kind: Type,
    may_change: bool,
}

#[derive(Clone)]
struct Signature {
    name: String,
    /// Those after `ni`.
    params: Vec<Type>,
    result: Type,
}

/// What the dialect has.
#[derive(Clone, Copy)]
struct Grammar {
    /// `def` and `while`, and not `func` and `for`.
    has_def: bool,
    has_structs: bool,
    has_exceptions: bool,
    has_letters: bool,
    has_lambdas: bool,
}

struct Writer<'r> {
    rng: &'r mut Rng,
    grammar: Grammar,
    /// Out of 1,000: how often something is written wrong.
    chaos: u32,
    text: String,
    depth: usize,
    loops: usize,
    names_made: usize,
    scopes: Vec<Vec<Variable>>,
    functions: Vec<Signature>,
    /// That of the function being written.
    result: Type,
}

/// A program that parses in that dialect of Fall 2024 or Fall 2025.
pub fn declaring_program(rng: &mut Rng, edition: Edition, dialect: Dialect) -> String {
    let has_def = edition == Edition::Fall2025;
    let grammar = Grammar {
        has_def,
        has_structs: !has_def && dialect == Dialect::V3,
        has_exceptions: !has_def && dialect == Dialect::V4,
        has_letters: has_def && matches!(dialect, Dialect::V3 | Dialect::V4),
        has_lambdas: has_def && dialect == Dialect::V4,
    };
    let chaos = [0, 0, 4, 12, 40][rng.usize(..5)];
    let mut writer = Writer {
        rng,
        grammar,
        chaos,
        text: String::new(),
        depth: 0,
        loops: 0,
        names_made: 0,
        scopes: Vec::new(),
        functions: Vec::new(),
        result: Type::Void,
    };
    writer.program();
    writer.text
}

impl Writer<'_> {
    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    fn slips(&mut self) -> bool {
        self.rng.u32(..1000) < self.chaos
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    fn line(&mut self, text: &str) {
        self.text += &format!("{}{text}\n", "  ".repeat(self.depth));
    }

    fn has_objects(&self) -> bool {
        self.grammar.has_structs || self.grammar.has_letters
    }

    fn has(&self, kind: Type) -> bool {
        match kind {
            Type::Node => self.has_objects(),
            Type::Other => self.grammar.has_structs || self.grammar.has_lambdas,
            Type::Function => self.grammar.has_lambdas,
            _ => true,
        }
    }

    fn any_type(&mut self) -> Type {
        use Type::*;
        let kind = self.pick(&[Int, Int, Int, Bool, Str, Node, Node, Other, Function]);
        if self.has(kind) { kind } else { self.any_type() }
    }

    fn fresh_name(&mut self, kind: Type) -> String {
        self.names_made += 1;
        format!("x{}{}", self.names_made, kind.letter())
    }

    /// `: int`, in a dialect that has it.
    fn annotation(&mut self, kind: Type) -> String {
        let has_types = self.grammar.has_structs;
        match has_types {
            true if self.slips() && self.chance(20) => self.pick(&["", ": void", ": tree"]).into(),
            true => format!(": {}", kind.declared()),
            false => String::new(),
        }
    }

    fn add_variable(&mut self, name: &str, kind: Type, may_change: bool) {
        let variable = Variable { name: name.to_owned(), kind, may_change };
        self.scopes.last_mut().expect("a function is open").push(variable);
    }

    fn visible(&mut self, kind: Type, must_change: bool) -> Option<String> {
        let all = self.scopes.iter().flatten();
        let fitting = all.filter(|own| own.kind == kind && (own.may_change || !must_change));
        let names: Vec<String> = fitting.map(|own| own.name.clone()).collect();
        self.rng.choice(names)
    }
}

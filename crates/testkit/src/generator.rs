//! Random Brewin programs that mix calls, captures, references and prototypes.
//!
//! Each statement has its own line. Names mostly keep to one type, so that runs get far, and
//! `fuel` ends every loop and recursion.
//!
//! The variables `t` and `u` and the field `tag` are *tags*. They are only ever assigned
//! `inputi()` and printed, and a tag parameter gets 0 and is assigned on its function's first
//! line. A host can thus make each tag hold the line that bound it.

use fastrand::Rng;

const INTS: &[&str] = &["i", "j", "k"];
const OBJECTS: &[&str] = &["o", "p", "q"];
const CLOSURES: &[&str] = &["f", "g"];
const WILD: &[&str] = &["v", "w"];
const TAGS: &[&str] = &["t", "u"];
const METHODS: &[&str] = &["m", "n"];

struct Generator<'r> {
    rng: &'r mut Rng,
    text: String,
    depth: usize,
    functions: usize,
    /// Out of 100: how often a name of the wrong type is used.
    chaos: u32,
    may_use_this: bool,
}

/// A valid `v4` program.
pub fn brewin_program(rng: &mut Rng) -> String {
    let (functions, chaos) = (rng.usize(1..5), [0, 0, 1, 4][rng.usize(..4)]);
    let mut generator =
        Generator { rng, text: String::new(), depth: 0, functions, chaos, may_use_this: false };
    for index in 0..functions {
        generator.function(&format!("func run{index}"), "}");
    }
    generator.main();
    generator.text
}

impl Generator<'_> {
    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    fn pick(&mut self, names: &[&'static str]) -> &'static str {
        names[self.rng.usize(..names.len())]
    }

    fn name(&mut self, names: &[&'static str]) -> &'static str {
        let names = if self.chance(self.chaos) {
            [INTS, OBJECTS, CLOSURES, WILD][self.rng.usize(..4)]
        } else {
            names
        };
        self.pick(names)
    }

    fn object(&mut self) -> &'static str {
        if self.may_use_this && self.chance(40) { "this" } else { self.name(OBJECTS) }
    }

    fn line(&mut self, text: &str) {
        self.text += &format!("{}{text}\n", "  ".repeat(self.depth));
    }

    fn main(&mut self) {
        self.line("func main() {");
        self.depth += 1;
        let start = [
            "fuel = 30;",
            "i = 1;",
            "j = 2;",
            "o = @;",
            "o.x = 3;",
            "o.next = o;",
            "o.tag = inputi();",
            "o.m = run0;",
            "o.n = run0;",
        ];
        let usual = [
            "k = 0;",
            "p = @;\n  p.proto = o;",
            "q = @;\n  q.proto = o;",
            "f = run0;",
            "g = run0;",
            "v = 1;",
            "w = \"w\";",
            "t = inputi();",
            "u = inputi();",
        ];
        start.iter().for_each(|line| self.line(line));
        for line in usual {
            if !self.chance(3 * self.chaos) {
                self.line(line);
            }
        }
        self.depth -= 1;
        self.statements(14);
        self.line("}");
    }

    /// Every function takes a number, an object and a tag, under any of their names.
    fn function(&mut self, head: &str, end: &str) {
        let [by_ref, object_by_ref] = [(); 2].map(|()| if self.chance(40) { "ref " } else { "" });
        let (number, object, tag) = (
            self.pick(&["i", "j", "a", "v"]),
            self.pick(&["o", "p", "b"]),
            self.pick(&["t", "u", "c"]),
        );
        self.line(&format!(
            "{head}({by_ref}{number}, {object_by_ref}{object}, {tag}) {{ {tag} = inputi();"
        ));
        self.depth += 1;
        ["fuel = fuel - 1;", "if (fuel < 0) {", "  return 0;", "}"]
            .iter()
            .for_each(|line| self.line(line));
        self.depth -= 1;
        self.statements(5);
        let result = self.int(1);
        self.line(&format!("  return {result};"));
        self.line(end);
    }

    fn lambda(&mut self, place: &str, is_method: bool) {
        let outer = self.may_use_this;
        self.may_use_this |= is_method;
        self.function(&format!("{place} = lambda"), "};");
        self.may_use_this = outer;
    }

    fn statements(&mut self, most: usize) {
        self.depth += 1;
        for _ in 0..self.rng.usize(1..=most) {
            self.statement();
        }
        self.depth -= 1;
    }

    fn int(&mut self, depth: usize) -> String {
        match self.rng.usize(..if depth == 0 { 4 } else { 7 }) {
            0 => self.rng.usize(..4).to_string(),
            1 | 2 => self.name(INTS).to_owned(),
            3 => format!("{}.x", self.object()),
            4 => self.call(),
            _ => format!(
                "{} {} {}",
                self.int(depth - 1),
                self.pick(&["+", "-", "+", "-", "+", "-", "/"]),
                self.int(depth - 1)
            ),
        }
    }

    fn call(&mut self) -> String {
        let callee = match self.rng.usize(..3) {
            0 => format!("run{}", self.rng.usize(..self.functions)),
            1 => self.name(CLOSURES).to_owned(),
            _ => format!("{}.{}", self.object(), self.pick(METHODS)),
        };
        let (number, object) = (self.int(0), self.object());
        format!("{callee}({number}, {object}{}, 0)", if self.chance(15) { ".next" } else { "" })
    }

    fn condition(&mut self) -> String {
        match self.rng.usize(..5) {
            0 => format!("{} {} nil", self.pick(WILD), self.pick(&["==", "!="])),
            1 => format!("{} == {}", self.object(), self.object()),
            2 => format!("{} == {}", self.pick(WILD), self.pick(&["true", "w", "f", "0"])),
            _ => format!("{} < {}", self.int(0), self.int(0)),
        }
    }

    fn statement(&mut self) {
        let may_nest = self.depth < 4;
        let line = match self.rng.usize(..24) {
            0 | 1 => format!("{} = {};", self.name(INTS), self.int(2)),
            2 => format!("{}.x = {};", self.object(), self.int(1)),
            3 => {
                format!("{} = {}{};", self.name(OBJECTS), self.object(), self.pick(&["", ".next"]))
            }
            4 => {
                let (proto, name) = (self.object(), self.name(OBJECTS));
                ["fresh = @;".to_owned(), format!("fresh.proto = {proto};")]
                    .iter()
                    .for_each(|line| self.line(line));
                format!("{name} = fresh;")
            }
            5 => format!("{}.next = {};", self.object(), self.object()),
            6 | 7 => format!(
                "{} = {};",
                self.pick(WILD),
                self.pick(
                    &["nil", "\"s\"", "true", "0", "i", "o", "f", "w", "o.wild"]
                        [..8 + usize::from(self.chaos > 0)]
                )
            ),
            8 => format!("{}.wild = {};", self.object(), self.pick(WILD)),
            9 | 10 => format!("{} = inputi();", self.pick(TAGS)),
            11 => format!("{}.tag = inputi();", self.object()),
            12 | 13 => format!("print({});", self.pick(TAGS)),
            14 => format!("print({}.tag);", self.object()),
            15 => format!("print(\"=\", {});", self.int(1)),
            16 | 17 => format!("{};", self.call()),
            18 if self.chance(30) => self
                .pick(&[
                    "i = v + 1;",
                    "print(\"=\", w + \"s\");",
                    "v.x = 1;",
                    "return 1;",
                    "w(1, o, 0);",
                    "g = f;",
                    "o.m = f;",
                ])
                .to_owned(),
            19 | 20 if may_nest => {
                let is_method = self.chance(60);
                let place = if is_method {
                    format!("{}.{}", self.object(), self.pick(METHODS))
                } else {
                    self.name(CLOSURES).to_owned()
                };
                return self.lambda(&place, is_method);
            }
            21 | 22 if may_nest => {
                let condition = self.condition();
                self.line(&format!("if ({condition}) {{"));
                self.statements(3);
                if self.chance(50) {
                    self.line("} else {");
                    self.statements(3);
                }
                "}".to_owned()
            }
            23 if may_nest => {
                let rest = self.rng.usize(10..28);
                self.line(&format!("while (fuel > {rest}) {{"));
                self.line("  fuel = fuel - 2;");
                self.statements(4);
                "}".to_owned()
            }
            _ => format!("print(\"=\", {});", self.name(INTS)),
        };
        self.line(&line);
    }
}

//! Random programs of loops, recursion, lists and closures, in any of the languages.
//!
//! Names mostly keep to one kind of value, so that runs get far. A few uses break that, so that
//! some runs fail: at once, on a later turn, or on a base case's result.

use brewin_base::Language::{self, *};
use fastrand::Rng;

const NUMBERS: &[&str] = &["i", "j", "k"];
const NODES: &[&str] = &["p", "q"];
const WILD: &[&str] = &["v", "w"];
const FUNCTIONS: &[&str] = &["f", "g"];
/// A node's fields. In minilang, a node is an array of these.
const FIELDS: &[&str] = &["size", "next", "any", "act"];

struct Writer<'r> {
    rng: &'r mut Rng,
    language: Language,
    /// Out of 1,000: how often a name of the wrong kind is used.
    chaos: u32,
    depth: usize,
    counters: usize,
    is_in_function: bool,
}

/// A program that parses. It is small, since in a large one every name may soon hold anything,
/// and then no mistake of an analysis would show.
pub fn looping_program(rng: &mut Rng, language: Language) -> String {
    let chaos = [0, 0, 100, 400][rng.usize(..3)];
    Writer { rng, language, chaos, depth: 0, counters: 0, is_in_function: false }.program()
}

impl Writer<'_> {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn name(&mut self, usual: &[&'static str]) -> &'static str {
        let is_wrong = self.rng.u32(..1000) < self.chaos;
        self.pick(if is_wrong { WILD } else { usual })
    }

    fn has_nodes(&self) -> bool {
        !matches!(self.language, Beeline | Minila)
    }

    fn binary(&self, left: &str, op: &str, right: &str) -> String {
        match (self.language, op) {
            (Oospy, "==" | "<") => format!("(= {left} {right})"),
            (Oospy, _) => format!("({op} {left} {right})"),
            (Minila, "==") => format!("({left} = {right})"),
            _ => format!("({left} {op} {right})"),
        }
    }

    fn assign(&self, name: &str, value: &str) -> String {
        match self.language {
            Oospy => format!("(set {name} {value})\n"),
            Minila => format!("{name} := {value};\n"),
            Beeline => format!("{name} = {value}\n"),
            _ => format!("{name} = {value};\n"),
        }
    }

    fn declare(&self, name: &str, value: &str) -> String {
        match self.language {
            Beeline => format!("var {name} = {value}\n"),
            Minilang => format!("var {name}; {}", self.assign(name, value)),
            _ => self.assign(name, value),
        }
    }

    fn field(&self, node: &str, field: &str) -> String {
        match self.language {
            Oospy => format!("(attr {node} {field})"),
            Minilang => {
                format!("get({node}, {})", FIELDS.iter().take_while(|&&own| own != field).count())
            }
            _ => format!("{node}.{field}"),
        }
    }

    fn set_field(&self, node: &str, field: &str, value: &str) -> String {
        let place = self.field(node, field);
        match self.language {
            Minilang => format!("s{}, {value});\n", &place[1..place.len() - 1]),
            _ => self.assign(&place, value),
        }
    }

    fn call(&self, callee: &str, arguments: &[String]) -> String {
        match self.language {
            Oospy => format!("({callee} {})", arguments.join(" ")),
            _ => format!("{callee}({})", arguments.join(", ")),
        }
    }

    fn branch(&self, condition: &str, then: &str, otherwise: &str) -> String {
        match self.language {
            Oospy => format!("(if {condition} (begin\n{then}) (begin\n{otherwise}))\n"),
            Minila => format!("if {condition} then\n{then}else\n{otherwise}fi\n"),
            _ => format!("if ({condition}) {{\n{then}}} else {{\n{otherwise}}}\n"),
        }
    }

    /// A number that the analysis cannot know.
    fn unknown(&mut self) -> String {
        let small = self.rng.usize(..4);
        match self.language {
            Brewin => "inputi()".to_owned(),
            Minilang => "readint()".to_owned(),
            _ => self.binary(&format!("1000000000{small}"), "-", "10000000000"),
        }
    }

    fn number(&mut self, depth: usize) -> String {
        match self.rng.usize(..if depth == 0 { 5 } else { 9 }) {
            0 => self.rng.usize(..4).to_string(),
            1 => self.unknown(),
            2 if self.has_nodes() => {
                let node = self.name(NODES);
                self.field(node, "size")
            }
            5 if self.has_nodes() => self.recursive_call(),
            6.. => {
                let op = self.pick(&["+", "-", "+", "-", "+", "-", "*", "+", "-", "+", "-", "-"]);
                let (left, right) = (self.number(depth - 1), self.number(0));
                self.binary(&left, op, &right)
            }
            _ => self.name(NUMBERS).to_owned(),
        }
    }

    fn node(&mut self) -> String {
        let node = self.name(NODES);
        if self.rng.u8(..3) == 0 { self.field(node, "next") } else { node.to_owned() }
    }

    fn wild(&mut self) -> String {
        let constants: &[&str] = match self.language {
            Brewin => &["nil", "\"s\"", "\"t\"", "true", "false"],
            Beeline => &["null", "\"s\"", "true", "0.5"],
            Minilang => &["\"s\"", "0"],
            Oospy => &["None", "True", "0.5"],
            _ => &["0"],
        };
        match self.rng.usize(..10) {
            6.. if self.has_nodes() => self.token(),
            0 => self.number(0),
            1 if self.has_nodes() => self.node(),
            2 if self.has_nodes() => {
                let node = self.name(NODES);
                self.field(node, "any")
            }
            3 => self.pick(WILD).to_owned(),
            _ => self.pick(constants).to_owned(),
        }
    }

    /// A value that no other expression makes, so that a test can tell where it came from.
    fn token(&mut self) -> String {
        self.counters += 1;
        match (self.language, self.counters) {
            (Brewin, number) => format!("lambda(t{number}) {{ return; }}"),
            (Minilang, number) => format!("function(t{number}) {{ 0; }}"),
            (_, number) => format!("(begin (def token (t{number}) 0) token)"),
        }
    }

    /// Reads some of what the statements before it may have changed.
    fn probe(&mut self) -> String {
        let (mut node, wild) = (self.pick(NODES), self.pick(WILD));
        let mut text = self.assign("seen", wild);
        if self.rng.u32(..600) < self.chaos {
            text += &self.assign("seen", &self.binary("6", "/", wild));
        }
        for _ in (0..self.rng.usize(1..4)).filter(|_| !matches!(self.language, Beeline | Minila)) {
            text += &self.assign("seen", &self.field(node, "any"));
            text += &self.assign("link", &self.field(node, "next"));
            node = "link";
        }
        text
    }

    fn condition(&mut self) -> String {
        let compares_anything = matches!(self.language, Brewin | Beeline | Oospy);
        let (left, op, right) = match self.rng.usize(..6) {
            0 | 1 if compares_anything => (self.wild(), "==", self.wild()),
            2 if compares_anything && self.has_nodes() => (self.node(), "==", self.node()),
            3 if self.language != Oospy => {
                let words = if self.language == Beeline { ["and", "or"] } else { ["&&", "||"] };
                let (a, b) = (self.name(NUMBERS), self.number(0));
                (self.binary(a, "<", &b), self.pick(&words), self.condition())
            }
            _ => (self.number(0), self.pick(&["<", "=="]), self.number(0)),
        };
        self.binary(&left, op, &right)
    }

    /// In a function, `n` is how many calls may still follow.
    fn recursive_call(&mut self) -> String {
        let fuel = match (self.is_in_function, self.rng.bool()) {
            (true, _) => self.binary("n", "-", "1"),
            (false, true) => self.unknown(),
            (false, false) => self.rng.usize(1..4).to_string(),
        };
        let mut arguments = vec![fuel, self.node(), self.wild()];
        if self.language == Minilang || self.rng.u8(..4) > 0 {
            let function = self.pick(FUNCTIONS);
            return self.call(function, &arguments);
        }
        let node = self.name(NODES);
        if self.language == Oospy {
            arguments.rotate_left(1);
            return self.call(&self.field(node, "visit"), &arguments[1..]);
        }
        self.call(&self.field(node, "act"), &arguments)
    }

    fn new_node(&mut self, name: &str, next: &str, any: &str) -> String {
        let (made, act) = (format!("{name}0"), self.pick(FUNCTIONS));
        let start = match self.language {
            Brewin => "@",
            Minilang => "mkarr(0, 0, 0, 0)",
            _ => "(Node)",
        };
        let values = ["1", if next.is_empty() { &made } else { next }, any, act];
        let fields =
            FIELDS.iter().zip(values).map(|(field, value)| self.set_field(&made, field, value));
        self.assign(&made, start) + &fields.collect::<String>() + &self.assign(name, &made)
    }

    fn function(&mut self, name: Option<&str>) -> String {
        let outer = std::mem::replace(&mut self.is_in_function, true);
        let (node, wild) = (self.pick(NODES), self.pick(WILD));
        let base = if self.rng.u32(..600) < self.chaos { self.wild() } else { "1".to_owned() };
        let (body, result) = (self.block(2), self.number(0));
        let body = match self.rng.u8(..3) {
            0 => body,
            _ => {
                let call = self.recursive_call();
                body + &self.assign("seen", &call) + &self.block(1)
            }
        };
        self.is_in_function = outer;
        let [first, second] = [(); 2].map(|()| if self.rng.bool() { "ref " } else { "" });
        match (self.language, name) {
            (Brewin, _) => format!(
                "{}(n, {first}{node}, {second}{wild}) {{\nif (n < 1) {{ return {base}; }}\n{body}return {result};\n}}",
                name.map_or("lambda".to_owned(), |name| format!("func {name}"))
            ),
            (Minilang, _) => format!(
                "function {}(n, {node}, {wild}) {{\nvar out; out = {base};\nif (n > 0) {{\n{body}out = {result};\n}}\nout;\n}}",
                name.unwrap_or_default()
            ),
            _ => format!(
                "(def {} (n {node} {wild}) (if (= n 0) {base} (begin\n{body}{result})))",
                name.unwrap_or("inner")
            ),
        }
    }

    fn counted_loop(&mut self) -> String {
        self.counters += 1;
        let counter = format!("turn{}", self.counters);
        let turns = match self.rng.usize(..4) {
            0 => "3".to_owned(),
            1 if self.depth < 2 => "40".to_owned(),
            _ => self.unknown(),
        };
        let start = self.declare(&counter, &turns);
        let body = self.assign(&counter, &self.binary(&counter, "-", "1")) + &self.block(2);
        match self.language {
            Minila => format!("{start}while {counter} > 0 do\n{body}od\n"),
            _ => format!("{start}while ({counter} > 0) {{\n{body}}}\n"),
        }
    }

    fn statement(&mut self) -> String {
        let (may_nest, has_nodes) =
            (self.depth < 2 + usize::from(!self.is_in_function), self.has_nodes());
        let (number, node, wild) = (self.pick(NUMBERS), self.name(NODES), self.pick(WILD));
        match self.rng.usize(..16) {
            0 | 1 if may_nest && self.language != Oospy => self.counted_loop(),
            2..=4 if may_nest => {
                let (condition, then, otherwise) = (self.condition(), self.block(1), self.block(1));
                self.branch(&condition, &then, &otherwise)
            }
            5 | 6 if has_nodes => {
                let (name, next, any) = (self.pick(NODES), self.node(), self.wild());
                self.new_node(name, &next, &any)
            }
            7 if has_nodes => {
                let (name, value) = (self.pick(NODES), self.node());
                self.assign(name, &value)
            }
            8 | 9 if has_nodes => {
                let (field, value) =
                    if self.rng.bool() { ("next", self.node()) } else { ("any", self.wild()) };
                self.set_field(node, field, &value)
            }
            10 if self.language == Brewin && self.depth < 2 => {
                let lambda = self.function(None);
                self.set_field(node, "act", &lambda)
            }
            10 if self.language == Minilang && self.depth < 2 => {
                let (lambda, name) = (self.function(None), self.pick(FUNCTIONS));
                self.assign(name, &lambda)
            }
            11 if self.language == Minilang => {
                format!("push({node}, {}); w = get({node}, len({node}) - 1);\n", self.wild())
            }
            14 if has_nodes => {
                let call = self.recursive_call();
                self.assign(number, &call)
            }
            11..=13 => {
                let value = self.wild();
                self.assign(wild, &value)
            }
            _ => {
                let value = self.number(2);
                self.assign(number, &value)
            }
        }
    }

    fn block(&mut self, most: usize) -> String {
        self.depth += 1;
        let block =
            (0..self.rng.usize(1..=most)).map(|_| self.statement() + &self.probe()).collect();
        self.depth -= 1;
        block
    }

    fn program(&mut self) -> String {
        let plain =
            NUMBERS.iter().chain(WILD).chain(&["seen", "link"]).map(|name| self.declare(name, "1"));
        let (mut start, mut functions, mut nodes) =
            (plain.collect::<String>(), String::new(), String::new());
        if self.has_nodes() {
            start.extend(
                NODES
                    .iter()
                    .map(|name| self.declare(name, "0") + &self.declare(&format!("{name}0"), "0")),
            );
            functions.extend(FUNCTIONS.iter().map(|name| self.function(Some(name)) + "\n"));
            nodes.extend(NODES.iter().map(|name| self.new_node(name, "", "1")));
        }
        let core = match self.language != Oospy && (!self.has_nodes() || self.rng.bool()) {
            true => self.counted_loop(),
            false => {
                let call = self.recursive_call();
                self.assign("seen", &call)
            }
        };
        let body = self.block(2) + &core + &self.probe() + &self.probe();
        match self.language {
            Brewin => format!("{functions}func main() {{\n{start}{nodes}{body}}}\n"),
            Oospy => format!(
                "(class Node None (def visit (self any n) (f n self any)))\n{start}{functions}{nodes}{body}"
            ),
            _ => format!("{start}{functions}{nodes}{body}"),
        }
    }
}

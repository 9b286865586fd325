//! Programs of Fall 2026 that build lists, recur over them and pass functions around.

use fastrand::Rng;

const HELPERS: &str = "\
[func build [n x] [if [< n 1] {} [cons x [build [- n 1] n]]]]
[func nth [xs n] [if [< n 1] [car xs] [nth [cdr xs] [- n 1]]]]
[func map [f xs] [if [== [length xs] 0] xs [cons [f [car xs]] [map f [cdr xs]]]]]
[func turn [xs] [turn xs {}]]
[func turn [xs done] [if [> [length xs] 0] [turn [cdr xs] [cons [car xs] done]] done]]
[func twice [xs n] [if [< n 1] xs [append [twice xs [- n 1]] xs]]]
";

struct Writer<'r> {
    rng: &'r mut Rng,
    /// The variables `xs0`, `xs1` and so on that are bound.
    lists: usize,
}

/// Some fail, mostly on an empty list. Each variable is read, so that a trace shows its value.
pub fn functional_program(rng: &mut Rng) -> String {
    let mut writer = Writer { rng, lists: 0 };
    let mut bindings = String::new();
    for number in 0..writer.rng.usize(1..5) {
        let (list, element) = (writer.list(3), writer.element_of(&format!("xs{number}")));
        bindings += &format!("\n  [xs{number} {list}]\n  [x{number} {element}]");
        bindings += &format!("\n  [y{number} x{number}]");
        writer.lists += 1;
    }
    format!("{HELPERS}[func main [] [seq [{bindings}] 0]]\n")
}

impl Writer<'_> {
    fn count(&mut self) -> String {
        match self.rng.u8(..4) {
            0 => "[inputi]".to_owned(),
            1 => format!("[+ [inputi] {}]", self.rng.u8(..20)),
            2 => self.rng.u8(..40).to_string(),
            _ => self.rng.u8(..3).to_string(),
        }
    }

    fn element_of(&mut self, list: &str) -> String {
        let position = self.rng.choice([0, 1, 2, 15, 16, 17]).unwrap_or_default();
        let rest = format!("{}{list}{}", "[cdr ".repeat(position), "]".repeat(position));
        match self.rng.u8(..6) {
            0 => format!("[nth {list} {}]", self.count()),
            1 => format!("[car {rest}]"),
            _ => format!("[if [> [length {list}] {position}] [car {rest}] #f]"),
        }
    }

    fn value(&mut self, depth: u8) -> String {
        match self.rng.u8(..7) {
            0 => "\"s\"".to_owned(),
            1 => "#t".to_owned(),
            2 => "[lambda [a] a]".to_owned(),
            3 => self.list(depth),
            _ => self.count(),
        }
    }

    fn list(&mut self, depth: u8) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return match self.lists {
                0 => "{1}".to_owned(),
                bound => format!("xs{}", self.rng.usize(..bound)),
            };
        };
        match self.rng.u8(..10) {
            0 => format!("[build {} {}]", self.count(), self.value(depth)),
            1 => format!("[cons {} {}]", self.value(depth), self.list(depth)),
            2 => format!("[append {} {}]", self.list(depth), self.list(depth)),
            3 => format!("[cdr {}]", self.list(depth)),
            4 => format!("[map [lambda [a] {}] {}]", self.value(0), self.list(depth)),
            5 => format!("[turn {}]", self.list(depth)),
            6 => format!("[twice {} [inputi]]", self.list(0)),
            7 => format!("[if [< [inputi] 2] {} {}]", self.list(depth), self.list(depth)),
            _ => {
                let length = self.rng.choice([0, 1, 2, 3, 16, 18]).unwrap_or_default();
                let elements: Vec<String> = (0..length).map(|_| self.value(0)).collect();
                format!("{{{}}}", elements.join(" "))
            }
        }
    }
}

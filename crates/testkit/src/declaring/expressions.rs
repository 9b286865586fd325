use super::{Type, Writer};

impl Writer<'_> {
    /// A value that needs no variable and no fuel.
    pub(super) fn constant(&mut self, kind: Type) -> String {
        match kind {
            Type::Int if self.chance(2) => "9223372036854775807".to_owned(),
            Type::Int => self.rng.usize(..6).to_string(),
            Type::Bool => self.pick(&["true", "false"]).into(),
            Type::Str => self.pick(&["\"a\"", "\"b\"", "\"\"", "\"div0\"", "\"12\""]).into(),
            _ if self.slips() || self.slips() => "nil".to_owned(),
            Type::Node if self.slips() => {
                if self.grammar.has_structs { "new node" } else { "@" }.to_owned()
            }
            Type::Node => "makeo()".to_owned(),
            Type::Other => "makeA()".to_owned(),
            Type::Function => "plaini".to_owned(),
            Type::Void => "print(\"void\")".to_owned(),
        }
    }

    /// Something that has fields.
    pub(super) fn holder(&mut self) -> Option<String> {
        let kind = match self.slips() {
            true => self.any_type(),
            false => self.pick(&[Type::Node, Type::Node, Type::Other]),
        };
        let variable = self.visible(kind, false).filter(|_| self.has_objects())?;
        let is_box = kind == Type::Other && self.grammar.has_structs;
        let links = self.pick(&[0, 0, 0, 1, 2]).max(is_box.into());
        Some(variable + &".nexto".repeat(links))
    }

    pub(super) fn place(&mut self, kind: Type, must_change: bool) -> Option<String> {
        if self.slips() && self.chance(40) {
            // A variable that has ended, is yet to come, or never was.
            return Some(format!("x{}{}", self.rng.usize(..=self.names_made + 1), kind.letter()));
        }
        let field = match kind {
            _ if self.slips() && self.chance(40) => Some(self.pick(&["lacki", "lack", "lacko"])),
            Type::Int => Some("sizei"),
            Type::Bool => Some("flagb"),
            Type::Str => Some("names"),
            Type::Node => Some("nexto"),
            _ => None,
        };
        let field = field.filter(|_| self.chance(35));
        let path = field.and_then(|field| Some(format!("{}.{field}", self.holder()?)));
        path.or_else(|| self.visible(kind, must_change))
    }

    pub(super) fn value(&mut self, kind: Type, depth: usize) -> String {
        let kind = match kind {
            _ if self.slips() && self.chance(15) => return self.constant(Type::Void),
            _ if self.slips() && self.chance(15) => return "nil".to_owned(),
            _ if self.slips() => self.any_type(),
            Type::Bool if self.grammar.has_structs && self.chance(15) => Type::Int,
            Type::Node | Type::Other if self.grammar.has_lambdas && self.chance(20) => Type::Node,
            _ => kind,
        };
        let made = match self.rng.usize(..if depth == 0 { 4 } else { 10 }) {
            0 => None,
            1..=3 => self.place(kind, false),
            4 | 5 => self.call(kind, depth - 1),
            _ => self.operation(kind, depth - 1),
        };
        made.unwrap_or_else(|| self.constant(kind))
    }

    fn operation(&mut self, kind: Type, depth: usize) -> Option<String> {
        use Type::*;
        let converts = self.grammar.has_letters && self.chance(15);
        let (left, op, right) = match (kind, self.rng.usize(..8)) {
            (Int | Bool | Str, _) if converts => {
                let from = self.pick(&[Int, Bool, if kind == Int { Int } else { Str }]);
                let from = if self.slips() { Str } else { from };
                let name = ["int", "bool", "str"][kind as usize];
                return Some(format!("{name}({})", self.value(from, depth)));
            }
            (Int, 0) if self.chance(50) => return Some("inputi()".to_owned()),
            (Int, 0) => return Some(format!("-{}", self.value(Int, depth))),
            (Int, 1) => (self.value(Int, depth), "*", self.rng.usize(..4).to_string()),
            (Int, 2) if self.slips() || (self.grammar.has_exceptions && self.chance(30)) => {
                (self.value(Int, depth), "/", self.value(Int, 0))
            }
            (Int, 2) => (self.value(Int, depth), "/", self.pick(&["2", "3", "-2"]).into()),
            (Int, _) => (self.value(Int, depth), self.pick(&["+", "-"]), self.value(Int, depth)),
            (Str, _) => (self.value(Str, depth), "+", self.constant(Str)),
            (Bool, 0) => return Some(format!("!{}", self.value(Bool, depth))),
            (Bool, 1 | 2) => {
                (self.value(Bool, depth), self.pick(&["&&", "||"]), self.value(Bool, depth))
            }
            (Bool, 3..=5) => {
                let first = self.any_type();
                let mixes = !self.grammar.has_structs && self.chance(25);
                let second = if mixes { self.any_type() } else { first };
                let is_nil = matches!(first, Node | Other | Function) && self.chance(40);
                let right = if is_nil { "nil".to_owned() } else { self.value(second, depth) };
                (self.value(first, depth), self.pick(&["==", "!="]), right)
            }
            (Bool, _) => {
                (self.value(Int, depth), self.pick(&["<", "<=", ">", ">="]), self.value(Int, 0))
            }
            _ => return None,
        };
        Some(format!("({left} {op} {right})"))
    }

    /// A call that gives a value of that type.
    pub(super) fn call(&mut self, result: Type, depth: usize) -> Option<String> {
        let by_value = result == Type::Int && self.grammar.has_lambdas && self.chance(60);
        let (callee, mut params) = if by_value {
            let callee = match self.rng.bool() {
                true => self.visible(Type::Function, false)?,
                false => self.holder()? + ".actf",
            };
            (callee, vec![Type::Int])
        } else {
            let fitting = self.functions.iter().filter(|own| own.result == result);
            let chosen = self.rng.choice(fitting.collect::<Vec<_>>())?;
            (chosen.name.clone(), chosen.params.clone())
        };
        params.extend((self.slips() && self.chance(40)).then_some(Type::Int));
        let callee = if self.slips() && self.chance(30) { "lacki".to_owned() } else { callee };
        let arguments = params.into_iter().map(|kind| format!(", {}", self.argument(kind, depth)));
        Some(format!("{callee}(ni - 1{})", arguments.collect::<String>()))
    }

    /// A `&` parameter must not get hold of the fuel or of a counter.
    fn argument(&mut self, kind: Type, depth: usize) -> String {
        let value = self.value(kind, depth);
        let is_fixed = self.scopes.iter().flatten().any(|own| own.name == value && !own.may_change);
        if is_fixed { value + " + 0" } else { value }
    }
}

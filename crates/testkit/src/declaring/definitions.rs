use super::{Signature, Type, Writer};

const STRUCTS: &str = "\
struct node {
  sizei: int;
  flagb: bool;
  names: string;
  nexto: node;
}
struct box {
  sizei: int;
  nexto: node;
}
";

const INTERFACES: &[&str] = &[
    "interface A {\n  sizei;\n  nexto;\n  actf(ni, xi);\n}\n",
    "interface A {\n  sizei;\n  nexto;\n  actf;\n}\n",
    "interface B {\n  names;\n}\ninterface A {\n  sizei;\n}\n",
];

const MAKE_STRUCTS: &str = "\
func makeo(): node {
  var madeo: node;
  madeo = new node;
  madeo.nexto = madeo;
  return madeo;
}
func makeA(): box {
  var madeA: box;
  madeA = new box;
  madeA.nexto = makeo();
  return madeA;
}
";

const MAKE_OBJECT: &str = "\
def makeo() {
  var madeo;
  madeo = @;
  madeo.sizei = 1;
  madeo.flagb = true;
  madeo.names = \"n\";
  madeo.nexto = madeo;
";

const METHOD: &str = "\
  madeo.actf = growi;
  return madeo;
}
def growi(ni, xi) {
  selfo.sizei = selfo.sizei + xi;
  return selfo.sizei;
}
def plaini(ni, &xi) {
  xi = xi + 1;
  return xi;
}
def makeA() {
  return makeo();
}
";

impl Writer<'_> {
    pub(super) fn program(&mut self) {
        let grammar = self.grammar;
        if grammar.has_structs {
            self.text = [STRUCTS, MAKE_STRUCTS].concat();
        } else if grammar.has_lambdas {
            self.text = [self.pick(INTERFACES), MAKE_OBJECT, "  ", METHOD].concat();
        } else if grammar.has_letters {
            self.text = [MAKE_OBJECT, "  return madeo;\n}\n"].concat();
        }
        for index in 0..self.rng.usize(1..5) {
            self.add_signature(index);
        }
        let keyword = if grammar.has_def { "def" } else { "func" };
        for Signature { name, params, result } in self.functions.clone() {
            self.function(&format!("{keyword} {name}"), &params, result, "}");
        }
        let result = self.annotation(Type::Void);
        self.line(&format!("{keyword} main(){result} {{"));
        self.scopes.push(Vec::new());
        self.depth += 1;
        let (int, fuel) = (self.annotation(Type::Int), self.rng.usize(1..4));
        self.line(&format!("var ni{int};"));
        self.line(&format!("ni = {fuel};"));
        self.add_variable("ni", Type::Int, false);
        (0..self.rng.usize(2..6)).for_each(|_| self.declaration());
        self.depth -= 1;
        self.statements(9);
        self.line("}");
    }

    /// It may overload an earlier one.
    fn add_signature(&mut self, index: usize) {
        let params: Vec<Type> = (0..self.rng.usize(..3)).map(|_| self.any_type()).collect();
        let result = if self.chance(25) { Type::Void } else { self.any_type() };
        let mut own = Signature { name: format!("run{index}{}", result.letter()), params, result };
        if let Some(earlier) = self.functions.last().cloned().filter(|_| self.chance(45)) {
            let merged = |&kind: &Type| if kind == Type::Other { Type::Node } else { kind };
            let by_type = self.grammar.has_letters;
            let differs = |other: &Signature| match by_type {
                true => other.params.iter().map(merged).ne(own.params.iter().map(merged)),
                false => other.params.len() != own.params.len(),
            };
            let mut namesakes = self.functions.iter().filter(|other| other.name == earlier.name);
            if namesakes.all(differs) || self.slips() {
                (own.name, own.result) = (earlier.name, earlier.result);
            }
        }
        self.functions.push(own);
    }

    pub(super) fn function(&mut self, head: &str, params: &[Type], result: Type, end: &str) {
        self.scopes.push(Vec::new());
        self.add_variable("ni", Type::Int, false);
        let mut written = vec![format!("ni{}", self.annotation(Type::Int))];
        for &kind in params {
            let name = self.fresh_name(kind);
            let mark = if self.grammar.has_letters && self.chance(35) { "&" } else { "" };
            written.push(format!("{mark}{name}{}", self.annotation(kind)));
            self.add_variable(&name, kind, true);
        }
        let annotation = self.annotation(result);
        self.line(&format!("{head}({}){annotation} {{", written.join(", ")));
        let outer = (std::mem::replace(&mut self.result, result), std::mem::take(&mut self.loops));
        // A body is a scope of its own where its variables may hide parameters.
        let scopes = self.scopes.len() - 1;
        self.scopes.extend((!self.grammar.has_def).then(Vec::new));
        self.depth += 1;
        self.line("if (ni < 1) {");
        let base = if result == Type::Void { String::new() } else { self.constant(result) };
        self.line(&format!("  return {base};").replace(" ;", ";"));
        self.line("}");
        self.depth -= 1;
        self.statements(4);
        if self.chance(90) {
            self.depth += 1;
            self.return_statement();
            self.depth -= 1;
        }
        self.scopes.truncate(scopes);
        (self.result, self.loops) = outer;
        self.line(end);
    }
}

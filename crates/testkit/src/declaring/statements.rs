use super::{Type, Writer};

const EXCEPTIONS: &[&str] = &["\"a\"", "\"b\"", "\"div0\""];

impl Writer<'_> {
    pub(super) fn statements(&mut self, most: usize) {
        self.depth += 1;
        for _ in 0..self.rng.usize(1..=most) {
            self.statement();
        }
        self.depth -= 1;
    }

    fn block(&mut self, most: usize) {
        self.scopes.push(Vec::new());
        self.statements(most);
        self.scopes.pop();
    }

    fn declare(&mut self, name: &str, kind: Type) {
        let grammar = self.grammar;
        let in_block = grammar.has_letters && (self.loops > 0 || self.chance(50)) && !self.slips();
        let annotation = self.annotation(kind);
        self.line(&format!("{} {name}{annotation};", if in_block { "bvar" } else { "var" }));
    }

    /// Where every variable is its function's, a loop cannot declare one twice.
    fn may_declare(&mut self) -> bool {
        self.loops == 0 || !self.grammar.has_def || self.grammar.has_letters || self.slips()
    }

    pub(super) fn declaration(&mut self) {
        let kind = self.any_type();
        let may_hide = (!self.grammar.has_def || self.grammar.has_lambdas) && self.chance(30);
        let outer = self.visible(kind, true);
        let is_own =
            self.scopes.last().into_iter().flatten().any(|own| Some(&own.name) == outer.as_ref());
        let hidden = outer.filter(|_| (may_hide && !is_own) || self.slips());
        let name = hidden.unwrap_or_else(|| self.fresh_name(kind));
        let name = if self.slips() && self.chance(20) { name + "x" } else { name };
        let value = self.value(kind, 1);
        self.declare(&name, kind);
        let has_default = self.has_objects() && matches!(kind, Type::Int | Type::Bool | Type::Str);
        if !(self.slips() || (has_default && self.chance(30))) {
            // The name may hide one that the value was written for, and has no value yet.
            let value = if value.contains(&name) { self.constant(kind) } else { value };
            self.line(&format!("{name} = {value};"));
        }
        self.add_variable(&name, kind, true);
    }

    pub(super) fn return_statement(&mut self) {
        let result = self.result;
        let line = match result {
            Type::Void if !self.slips() => "return;".to_owned(),
            _ if self.slips() && self.chance(50) => "return;".to_owned(),
            _ => format!("return {};", self.value(result, 2)),
        };
        self.line(&line);
    }

    fn print(&mut self) {
        let mut parts = vec![format!("\"{}:\"", self.text.lines().count() + 1)];
        for _ in 0..self.rng.usize(1..3) {
            let kind = self.pick(&[Type::Int, Type::Int, Type::Bool, Type::Str]);
            let depth = self.rng.usize(..3);
            parts.push(self.value(kind, depth));
        }
        self.line(&format!("print({});", parts.join(", ")));
    }

    fn counted_loop(&mut self) {
        self.names_made += 1;
        let counter = format!("turn{}i", self.names_made);
        let turns = self.pick(&["2", "3", "inputi()", if self.depth < 2 { "35" } else { "1" }]);
        self.declare(&counter, Type::Int);
        self.add_variable(&counter, Type::Int, false);
        let (test, step) = (format!("{counter} > 0"), format!("{counter} = {counter} - 1"));
        if self.grammar.has_def {
            self.line(&format!("{counter} = {turns};"));
            self.line(&format!("while ({test}) {{"));
            self.line(&format!("  {step};"));
        } else {
            self.line(&format!("for ({counter} = {turns}; {test}; {step}) {{"));
        }
        self.loops += 1;
        self.block(3);
        self.loops -= 1;
        self.line("}");
    }

    fn guarded(&mut self) {
        self.line("try {");
        self.block(4);
        for _ in 0..self.rng.usize(1..5) {
            let exception = self.pick(EXCEPTIONS);
            self.line(&format!("}} catch {exception} {{"));
            self.block(2);
        }
        self.line("}");
    }

    fn lambda(&mut self) {
        let is_method = self.rng.bool();
        let place = match is_method {
            true => self.holder().map(|holder| holder + ".actf"),
            false => self.visible(Type::Function, true),
        };
        let Some(place) = place else { return self.print() };
        self.scopes.push(Vec::new());
        if is_method || self.slips() {
            self.add_variable("selfo", Type::Node, true);
        }
        self.function(&format!("{place} = lambdai"), &[Type::Int], Type::Int, "};");
        self.scopes.pop();
    }

    fn statement(&mut self) {
        let (grammar, may_nest) = (self.grammar, self.depth < 3);
        match self.rng.usize(..24) {
            0..=2 if self.may_declare() => self.declaration(),
            3..=8 => {
                let kind = self.any_type();
                let Some(place) = self.place(kind, true) else { return self.print() };
                let value = self.value(kind, 2);
                self.line(&format!("{place} = {value};"));
            }
            9..=11 => {
                let result = self.pick(&self.functions.clone()).result;
                let Some(call) = self.call(result, 1) else { return self.print() };
                self.line(&format!("{call};"));
            }
            12 | 13 if may_nest => {
                let condition = self.value(Type::Bool, 2);
                self.line(&format!("if ({condition}) {{"));
                self.block(3);
                if self.rng.bool() {
                    self.line("} else {");
                    self.block(2);
                }
                self.line("}");
            }
            14 if may_nest && self.may_declare() => self.counted_loop(),
            15..=17 if may_nest && grammar.has_exceptions => self.guarded(),
            15..=17 if may_nest && grammar.has_lambdas => self.lambda(),
            18 if grammar.has_exceptions && self.depth > 1 => {
                let raised = match self.chance(20) {
                    true => self.value(Type::Str, 1),
                    false => self.pick(EXCEPTIONS).into(),
                };
                self.line(&format!("raise {raised};"));
            }
            19 if self.depth > 1 && self.chance(40) => self.return_statement(),
            20 if self.chance(15) => {
                let skipped = self.value(Type::Int, 1);
                self.line(&format!("{skipped} + 1;"));
            }
            _ => self.print(),
        }
    }
}

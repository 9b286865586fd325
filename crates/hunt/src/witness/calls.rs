//! Calls of functions, closures and methods.

use brewin_syntax::ast;
use brewin_syntax::{SyntaxKind as K, SyntaxNode};
use smol_str::{SmolStr, format_smolstr};

use super::memory::{CellId, ClosureId, Copying, Value};
use super::variables::{Binding, Frame, Use};
use super::{FAULT, NAME, Run, Stop, TYPE, Witness, part, path, without_parentheses, word};
use crate::traits::Traits;

/// A call whose arguments are being evaluated.
pub(super) struct Pending {
    /// How many scopes there were when it began.
    height: usize,
    callee: Callee,
    /// The parameters that have their arguments already.
    earlier: Vec<SmolStr>,
}

#[derive(Clone, Copy)]
struct Callee {
    closure: ClosureId,
    /// The cell left of the dot.
    receiver: Option<CellId>,
}

struct Argument {
    value: Value,
    /// The cell that the value came out of.
    source: Option<CellId>,
    /// `literal`, `variable`, `field`, `call` and so on.
    form: &'static str,
}

impl Argument {
    fn place(&self) -> Option<CellId> {
        self.source.filter(|_| matches!(self.form, "variable" | "outer-variable" | "field"))
    }
}

impl Witness<'_> {
    pub(super) fn call_as_statement(&mut self, call: &ast::Call) -> Run<()> {
        let name = word(call.syntax().first_token());
        if call.syntax().first_token().is_some_and(|token| token.kind() == K::ConversionKw) {
            self.note("bare-expression");
            return Ok(());
        }
        let (value, kind) = self.call(call)?;
        self.note_if(kind == "builtin" && name != "print", "input:statement");
        let is_dropped = kind != "builtin" && !matches!(value, Value::Nil(None) | Value::Void);
        self.note_if(is_dropped, "result:dropped");
        Ok(())
    }

    pub(super) fn call_for_value(&mut self, call: &ast::Call) -> Run {
        let (value, kind) = self.call(call)?;
        let is_print = word(call.syntax().first_token()) == "print";
        if kind != "builtin" || is_print {
            self.note_of("result", if is_print { "print" } else { kind });
        }
        if kind != "builtin" {
            for ending in std::mem::take(&mut self.endings) {
                self.note_of("result", ending);
            }
        }
        self.force(value)
    }

    /// The result, and the kind of thing that was called.
    fn call(&mut self, call: &ast::Call) -> Run<(Value, &'static str)> {
        let names = part(path(&part(call.callee())?))?;
        let nodes = Vec::from_iter(call.arguments());
        if names.len() == 1 && self.is_builtin(&names[0]) {
            return Ok((self.builtin(&names[0], &nodes)?, "builtin"));
        }
        let (callee, mut bindings) = match self.has(Traits::LETTERS) {
            true => self.pass_by_types(&names, &nodes)?,
            false => self.pass_by_count(&names, &nodes)?,
        };
        if let Some(cell) = callee.receiver {
            bindings.insert(0, self.receiver(callee.closure, cell));
        }
        let is_lambda = self.memory.closures[callee.closure].code.is_lambda();
        let kind = if names.len() > 1 {
            "method"
        } else if is_lambda {
            "lambda"
        } else {
            "function"
        };
        self.note_of("call", kind);
        self.note_if(names.len() > 1 && !is_lambda, "method:function");
        self.note_if(names.len() > 1 && self.frames.iter().any(|it| it.is_method), "method:nested");
        Ok((self.enter(callee.closure, bindings, names.len() > 1)?, kind))
    }

    fn receiver(&mut self, closure: ClosureId, cell: CellId) -> Binding {
        if !self.has(Traits::PROTOTYPES) {
            let own = self.memory.cell(self.memory.cells[cell].value.clone());
            return Binding::new("selfo", own, "this");
        }
        let captured = &self.memory.closures[closure].captured;
        let is_hidden = captured.iter().any(|it| it.name == "this" && it.cell != cell);
        let on_use = is_hidden.then(|| "solution:captured-this".into());
        Binding { on_use, ..Binding::new("this", cell, "this") }
    }

    /// Runs a function's body with its parameters.
    pub(super) fn enter(
        &mut self,
        closure: ClosureId,
        bindings: Vec<Binding>,
        is_method: bool,
    ) -> Run {
        let closure = self.memory.closures[closure].clone();
        if let Some(how) = closure.copied {
            self.note_of("copied-closure", how);
        }
        if let Some(fact) = closure.on_call {
            self.note(fact);
        }
        let is_same = |frame: &Frame| {
            frame.code.as_ref().is_some_and(|it| it.syntax() == closure.code.syntax())
        };
        self.note_if(self.frames.iter().any(is_same), "call:recursive");
        let has_escaped = self.frames.iter().all(|frame| frame.serial != closure.maker);
        self.note_if(closure.code.is_lambda() && has_escaped, "lambda:escaped");
        self.note_if(
            bindings.iter().filter(|it| it.role != "this").count() > 1,
            "call:several-arguments",
        );
        let (base, serial) = (self.scopes.len(), self.fuel as usize);
        let code = Some(closure.code.clone());
        self.frames.push(Frame { base, serial, code, is_method, has_skipped_if: false });
        let body = part(closure.code.body().next())?;
        let result = self.scoped("call", closure.captured, |this| {
            this.scoped("call", bindings, |this| match this.traits {
                traits if traits.contains(Traits::FORMS) => {
                    Err(Stop::Return(this.evaluate(&body)?))
                }
                traits if traits.contains(Traits::FUNCTION_SCOPE) => this.statements(&body),
                _ => this.block("call", Some(body)),
            })
        });
        let frame = self.frames.pop().unwrap_or_default();
        match result {
            Ok(()) => {
                self.source = None;
                self.endings = vec!["implicit"];
                self.endings.extend(frame.has_skipped_if.then_some("after-skipped-if"));
                Ok(self.default_of(&self.result_type(&closure.code)))
            }
            Err(Stop::Return(value)) => {
                self.endings.clear();
                Ok(value)
            }
            Err(other) => Err(other),
        }
    }

    fn callee_by_count(&mut self, names: &[SmolStr], count: usize) -> Run<Callee> {
        if let [owner @ .., _] = names
            && !owner.is_empty()
        {
            let cell = self.method(names, count)?;
            let Value::Closure(closure) = self.memory.cells[cell].value else {
                return self.fail(TYPE, "method-not-callable");
            };
            if self.count(closure) != count {
                return self.fail(NAME, "method-count");
            }
            return Ok(Callee { closure, receiver: self.peek_place(owner) });
        }
        let (name, named) = (&names[0], self.overloads(&names[0]));
        if !named.is_empty() {
            self.note_if(self.peek(name).is_some(), "call:named-like-variable");
            self.note_if(named.len() > 1, "call:overloaded");
            return match named.into_iter().rev().find(|&closure| self.count(closure) == count) {
                Some(closure) => Ok(Callee { closure, receiver: None }),
                None => self.fail(NAME, "function-count"),
            };
        }
        let cell = self.has(Traits::LAMBDAS).then(|| self.variable(name, Use::Read)).flatten();
        let Some(cell) = cell else {
            self.note_if(self.peek(name).is_some(), "call:named-like-variable");
            return self.undefined(name, "function");
        };
        self.note("call:variable");
        match self.memory.cells[cell].value {
            Value::Closure(closure) if self.count(closure) == count => {
                Ok(Callee { closure, receiver: None })
            }
            Value::Closure(_) => self.fail(TYPE, "closure-count"),
            _ => self.fail(TYPE, "not-callable"),
        }
    }

    /// Finds the callee, and then gives each parameter its argument in turn.
    fn pass_by_count(
        &mut self,
        names: &[SmolStr],
        nodes: &[SyntaxNode],
    ) -> Run<(Callee, Vec<Binding>)> {
        let callee = match self.callee_by_count(names, nodes.len()) {
            Ok(callee) => callee,
            Err(error) => return self.fail_before(error, nodes),
        };
        if let Some(fact) = self.memory.closures[callee.closure].on_call {
            self.note(fact);
        }
        self.pending.push(Pending { height: self.scopes.len(), callee, earlier: Vec::new() });
        let mut bindings = Vec::new();
        let params = self.memory.closures[callee.closure].code.params();
        let passed = params.zip(nodes).enumerate().try_for_each(|(at, (param, node))| {
            let argument = self.argument(node, param.is_ref())?;
            match self.pass(&param, argument, callee, &bindings) {
                Ok(binding) => bindings.push(binding),
                Err(error) => return self.fail_before(error, &nodes[at + 1..]),
            }
            self.pending.last_mut().into_iter().for_each(|it| it.earlier.push(word(param.name())));
            Ok(())
        });
        self.pending.pop();
        passed.map(|()| (callee, bindings))
    }

    /// Evaluates all the arguments, and then finds the callee that takes their types.
    fn pass_by_types(
        &mut self,
        names: &[SmolStr],
        nodes: &[SyntaxNode],
    ) -> Run<(Callee, Vec<Binding>)> {
        let name = &names[0];
        let is_value = self.has(Traits::LAMBDAS)
            && (names.len() > 1 || (name.ends_with('f') && self.peek(name).is_some()));
        let named = if is_value { Vec::new() } else { self.overloads(name) };
        let is_findable = match self.peek_place(names).filter(|_| is_value) {
            Some(cell) => {
                matches!(self.memory.cells[cell].value, Value::Closure(it) if self.count(it) == nodes.len())
            }
            None => named.iter().any(|&closure| self.count(closure) == nodes.len()),
        };
        let (printed, target) = (self.account.lines.len(), self.peek_place(names));
        let held = target.map(|cell| self.memory.cells[cell].value.clone());
        let arguments: Run<Vec<_>> = nodes.iter().map(|node| self.argument(node, false)).collect();
        let is_quiet = printed == self.account.lines.len();
        let has_moved =
            held != self.peek_place(names).map(|cell| self.memory.cells[cell].value.clone());
        let is_alone = is_findable || (arguments.is_ok() && is_quiet);
        if !is_alone || (is_value && has_moved) {
            return Err(Stop::Undefined);
        }
        let arguments = arguments?;
        for argument in &arguments {
            let is_stale = |cell: CellId| {
                let cell = &self.memory.cells[cell];
                cell.value != argument.value || cell.on_read.iter().any(|it| it.0 == "solution")
            };
            self.note_if(argument.source.is_some_and(is_stale), "operand:changed");
        }
        if arguments.iter().any(|argument| argument.value == Value::Void) {
            return if is_findable {
                self.fail(TYPE, "void-argument")
            } else {
                Err(Stop::Undefined)
            };
        }
        let letters = arguments.iter().zip(nodes).map(|(argument, node)| {
            let name = path(&without_parentheses(node)).and_then(|mut names| names.pop());
            match name.filter(|_| argument.place().is_some()) {
                Some(name) => self.declared_type(&name, None),
                None => argument.value.sort().into(),
            }
        });
        let types = Vec::from_iter(letters);
        let callee = match is_value {
            true => self.called_value(names, &types)?,
            false => Callee { closure: self.overload(name, &named, &types)?, receiver: None },
        };
        let mut bindings = Vec::new();
        for (param, argument) in self.memory.closures[callee.closure].code.params().zip(arguments) {
            bindings.push(self.pass(&param, argument, callee, &bindings)?);
        }
        Ok((callee, bindings))
    }

    fn called_value(&mut self, names: &[SmolStr], types: &[SmolStr]) -> Run<Callee> {
        self.note_if(names.len() == 1, "call:variable");
        self.note_if(names.len() == 1 && self.is_function(&names[0]), "call:named-like-variable");
        let cell = self.place(names, Use::Read)?;
        match self.memory.cells[cell].value {
            _ if !part(names.last())?.ends_with('f') => self.fail(TYPE, "method-not-callable"),
            Value::Closure(closure) if self.count(closure) != types.len() => {
                self.fail(TYPE, "closure-count")
            }
            Value::Closure(closure) if !self.takes(closure, types) => {
                self.fail(TYPE, "closure-argument")
            }
            Value::Closure(closure) => {
                Ok(Callee { closure, receiver: self.peek_place(&names[..names.len() - 1]) })
            }
            _ => self.fail(FAULT, "nil-call"),
        }
    }

    fn argument(&mut self, node: &SyntaxNode, is_ref: bool) -> Run<Argument> {
        let node = without_parentheses(node);
        let form = match (node.kind(), path(&node).as_deref()) {
            (_, Some([name])) if self.peek(name).is_none() => "function",
            (_, Some([name])) => {
                let own = self.scopes.iter().rev().take(
                    if self.scopes.last().is_some_and(|it| it.kind == "call") { 3 } else { 1 },
                );
                let is_near = own.flat_map(|scope| &scope.bindings).any(|it| it.name == *name);
                if is_near { "variable" } else { "outer-variable" }
            }
            (K::Field, _) => "field",
            (K::Literal, _) => "literal",
            (K::Call, _) => "call",
            (K::Lambda, _) => "lambda",
            (K::NewObject, _) => "new-object",
            _ => "operation",
        };
        if let Some(names) = path(&node).filter(|_| is_ref) {
            let cell = self.place(&names, Use::Share);
            self.note_if(cell.is_err(), "ref-arg:undefined");
            let cell = cell?;
            return Ok(Argument {
                value: self.memory.cells[cell].value.clone(),
                source: Some(cell),
                form,
            });
        }
        if !is_ref {
            self.note_of("argument", form);
        }
        let effects = self.account.lines.len() + self.account.lines_read;
        let value = self.delay("argument", &node)?;
        self.note_if(
            effects != self.account.lines.len() + self.account.lines_read,
            "argument:prints",
        );
        Ok(Argument { value, source: self.source.filter(|_| !self.has(Traits::LAZY)), form })
    }

    fn pass(
        &mut self,
        param: &ast::Param,
        argument: Argument,
        callee: Callee,
        earlier: &[Binding],
    ) -> Run<Binding> {
        let name = word(param.name());
        let declared = self.declared_type(&name, param.type_ref());
        self.note_of("passes", argument.value.sort());
        let value = self.convert(argument.value.clone(), &declared, "argument")?;
        if !param.is_ref() {
            let mut copying = Copying::new("argument");
            let value = if self.has(Traits::COPIES) {
                self.memory.copy(value, &mut copying)?
            } else {
                value
            };
            let cell = self.memory.cell(value);
            self.memory.cells[cell].declared = declared;
            self.memory.relate(cell, argument.source, "argument");
            if let Some(&twin) = argument.source.and_then(|source| copying.cells.get(&source)) {
                self.memory.pair(cell, twin);
            }
            let on_use = Some(format_smolstr!("parameter-from:{}", argument.form));
            return Ok(Binding { on_use, ..Binding::new(&name, cell, "param") });
        }
        self.note_of("ref-arg", argument.form);
        self.note_if(callee.receiver.is_some(), "ref-arg:of-method");
        self.note_if(self.memory.closures[callee.closure].code.is_lambda(), "ref-arg:of-lambda");
        let cell = match argument.place() {
            Some(cell) => {
                self.note_if(earlier.iter().any(|it| it.cell == cell), "ref-arg:twice");
                let mut bindings = self.scopes.iter().flat_map(|scope| &scope.bindings);
                let is_passed_on = bindings.any(|it| it.cell == cell && it.role == "ref");
                self.note_if(is_passed_on, "ref-arg:passed-on");
                cell
            }
            None => {
                let is_nil = matches!(value, Value::Nil(_));
                let cell = self.memory.cell(value);
                self.memory.cells[cell].on_write = is_nil.then_some("ref:nil-assigned");
                if let Some(source) = argument.source.filter(|_| argument.form == "call") {
                    self.memory.pair(cell, source);
                }
                cell
            }
        };
        Ok(Binding::new(&name, cell, "ref"))
    }

    /// Whether a method whose arguments are being evaluated has another variable of this name.
    pub(super) fn clashes_with_method(&self, name: &str, cell: CellId) -> bool {
        let rivals = self.pending.iter().filter(|it| it.callee.receiver.is_some());
        self.has(Traits::PROTOTYPES)
            && rivals.flat_map(|it| self.rivals(it, name)).any(|it| it != cell)
    }

    /// The callee's own cells of this name.
    fn rivals(&self, pending: &Pending, name: &str) -> Vec<CellId> {
        let captured = self.memory.closures[pending.callee.closure].captured.iter();
        let captured = captured.filter(|it| it.name == name).map(|it| it.cell);
        captured.chain(pending.callee.receiver.filter(|_| name == "this")).collect()
    }

    /// Notes where an argument uses a name that means something else inside the callee.
    pub(super) fn note_use_in_arguments(
        &mut self,
        name: &str,
        found: Option<(usize, CellId)>,
        usage: Use,
    ) {
        let floor = if self.has(Traits::DYNAMIC_SCOPE) { 0 } else { self.frame().base };
        for at in 0..self.pending.len() {
            let pending = &self.pending[at];
            if found.is_some_and(|(scope, _)| scope >= pending.height) || pending.height <= floor {
                continue;
            }
            let differs = |rival: CellId| {
                let value = |cell: CellId| &self.memory.cells[cell].value;
                found.is_none_or(|(_, cell)| {
                    cell != rival
                        && (usage != Use::Read
                            || value(cell) != value(rival)
                            || self.memory.cells[rival].writer.is_some())
                })
            };
            let has_rival = self.rivals(pending, name).into_iter().any(differs);
            let is_method = pending.callee.receiver.is_some();
            self.note_if(
                pending.earlier.iter().any(|it| it == name),
                "argument:names-earlier-parameter",
            );
            self.note_if(
                has_rival,
                if is_method { "solution:method-arguments" } else { "argument:names-captured" },
            );
        }
    }
}

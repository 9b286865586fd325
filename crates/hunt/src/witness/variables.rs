//! Scopes: finding, making and writing variables, and capturing them.

use brewin_syntax::ast;
use smol_str::{SmolStr, format_smolstr};

use super::memory::{CellId, Closure, Copying, Value};
use super::{NAME, Run, Witness};
use crate::traits::Traits;

#[derive(Clone)]
pub(super) struct Binding {
    pub(super) name: SmolStr,
    pub(super) cell: CellId,
    /// `local`, `param`, `ref`, `captured` or `this`.
    pub(super) role: &'static str,
    /// A fact that any use of it shows.
    pub(super) on_use: Option<SmolStr>,
}

impl Binding {
    pub(super) fn new(name: &str, cell: CellId, role: &'static str) -> Binding {
        Binding { name: name.into(), cell, role, on_use: None }
    }
}

pub(super) struct Scope {
    pub(super) bindings: Vec<Binding>,
    /// `call`, `block`, `loop`, `try` or `catch`.
    pub(super) kind: &'static str,
}

/// A call in progress.
#[derive(Clone, Default)]
pub(super) struct Frame {
    /// Its first scope, which holds what it captured. The next holds its parameters.
    pub(super) base: usize,
    /// Tells it from every other call of the run.
    pub(super) serial: usize,
    pub(super) code: Option<ast::Function>,
    pub(super) is_method: bool,
    /// It has passed an `if` and run no branch of it.
    pub(super) has_skipped_if: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Read,
    Write,
    /// As the argument of a `ref` parameter.
    Share,
}

impl Witness<'_> {
    pub(super) fn frame(&self) -> Frame {
        self.frames.last().cloned().unwrap_or_default()
    }

    pub(super) fn scoped<T>(
        &mut self,
        kind: &'static str,
        bindings: Vec<Binding>,
        body: impl FnOnce(&mut Self) -> Run<T>,
    ) -> Run<T> {
        self.scopes.push(Scope { bindings, kind });
        let result = body(self);
        for binding in self.scopes.pop().into_iter().flat_map(|scope| scope.bindings) {
            self.ended
                .insert(binding.name, if binding.role == "local" { kind } else { binding.role });
        }
        result
    }

    /// Innermost first, each with the number of its scope.
    fn in_sight(&self) -> impl Iterator<Item = (usize, &Binding)> {
        let base = self.frames.last().map_or(0, |frame| frame.base);
        let floor = if self.has(Traits::DYNAMIC_SCOPE) { 0 } else { base };
        let scopes = self.scopes.iter().enumerate().skip(floor).rev();
        scopes.flat_map(|(at, scope)| scope.bindings.iter().rev().map(move |it| (at, it)))
    }

    pub(super) fn visible(&self) -> Vec<Binding> {
        let mut visible: Vec<Binding> = Vec::new();
        for (_, binding) in self.in_sight() {
            if visible.iter().all(|known| known.name != binding.name) {
                visible.push(binding.clone());
            }
        }
        visible
    }

    pub(super) fn peek(&self, name: &str) -> Option<CellId> {
        self.in_sight().find(|(_, binding)| binding.name == name).map(|(_, binding)| binding.cell)
    }

    fn route(&self, scope: usize, binding: &Binding) -> &'static str {
        match binding.role {
            _ if scope < self.frame().base => "callers",
            "local" if scope + 1 < self.scopes.len() => "outer",
            role => role,
        }
    }

    pub(super) fn variable(&mut self, name: &str, usage: Use) -> Option<CellId> {
        let (found, hidden) = {
            let mut named = self.in_sight().filter(|(_, binding)| binding.name == name);
            let found = named.next().map(|(scope, binding)| (scope, binding.clone()));
            let cell = found.as_ref().map(|(_, binding)| binding.cell);
            let hidden = named.find(|(_, binding)| Some(binding.cell) != cell);
            (found, hidden.map(|(scope, binding)| (self.route(scope, binding), binding.cell)))
        };
        self.note_use_in_arguments(name, found.as_ref().map(|(at, it)| (*at, it.cell)), usage);
        let (scope, binding) = found?;
        let (route, cell) = (self.route(scope, &binding), binding.cell);
        self.note_of(if usage == Use::Write { "write" } else { "read" }, route);
        if route == "callers" && binding.role != "local" {
            self.note_of("callers", binding.role);
        } else if route != "outer" && self.scopes.last().is_some_and(|it| it.kind != "call") {
            self.note_of("in-block", route);
        }
        if let Some((hidden_route, hidden_cell)) = hidden {
            self.note(&format_smolstr!("hides:{}-{hidden_route}", binding.role));
            self.memory.cells[hidden_cell].on_read.push(("was-hidden-by", binding.role));
        }
        if let Some(fact) = &binding.on_use {
            self.note(fact);
        }
        self.note_if(self.is_function(name), "variable:named-like-function");
        if usage == Use::Write {
            self.memory.cells[cell].writer = Some((route, self.frame().serial));
        } else {
            self.note_read(cell, route);
        }
        Some(cell)
    }

    /// Notes what the cell has been through since it was last written.
    pub(super) fn note_read(&mut self, cell: CellId, route: &str) {
        for (topic, detail) in self.memory.cells[cell].on_read.clone() {
            self.note_of(topic, detail);
        }
        match self.memory.cells[cell].writer {
            Some(("captured", call)) if route == "captured" && call != self.frame().serial => {
                self.note("capture:lasts");
            }
            Some((writer, _)) if writer != route && writer != "local" && writer != "field" => {
                self.note_of("sees", writer);
            }
            Some((writer, call)) if writer != route && call != self.frame().serial => {
                self.note_of("seen-by", route);
            }
            _ => {}
        }
    }

    pub(super) fn undefined<T>(&mut self, name: &str, why: &str) -> Run<T> {
        let mut bindings = self.scopes.iter().flat_map(|scope| &scope.bindings);
        if bindings.any(|binding| binding.name == name) {
            self.note("undefined:callers");
        } else if let Some(&how) = self.ended.get(name) {
            self.note_of("undefined:ended", how);
        } else if name == "this" || name == "selfo" {
            self.note("undefined:this");
        }
        self.fail(NAME, why)
    }

    /// A lone name as an expression. A function's name gets a cell of its own.
    pub(super) fn name(&mut self, name: &str, usage: Use) -> Run<CellId> {
        if let Some(cell) = self.variable(name, usage) {
            return Ok(cell);
        }
        let named = self.overloads(name);
        let value = match named[..] {
            [] if self.is_builtin(name) && !self.has(Traits::FORMS) => {
                return Err(super::Stop::Undefined);
            }
            [] => return self.undefined(name, "variable"),
            _ if !self.has(Traits::LAMBDAS) => return self.fail(NAME, "function-as-value"),
            _ if self.has(Traits::FORMS) => Value::Overloads(name.into()),
            [only] => Value::Closure(only),
            _ => return self.fail(NAME, "overloaded-value"),
        };
        self.note("function-value");
        self.note_if(named.len() > 1, "function-value:overloaded");
        Ok(self.memory.cell(value))
    }

    pub(super) fn bind(&mut self, scope: usize, name: &str, value: Value) -> CellId {
        let cell = self.memory.cell(value);
        self.scopes[scope].bindings.push(Binding::new(name, cell, "local"));
        if let Some(&how) = self.ended.get(name) {
            self.note_of("made-again", how);
        }
        cell
    }

    pub(super) fn declare(&mut self, declaration: &ast::VarDecl) -> Run<()> {
        let name = super::word(declaration.name());
        let declared = self.declared_type(&name, declaration.type_ref());
        let value = self.default_of_variable(&declared)?;
        let innermost = self.scopes.len() - 1;
        let is_hoisted = self.has(Traits::FUNCTION_SCOPE) && !declaration.is_for_block();
        let scope = if is_hoisted { self.frame().base + 1 } else { innermost };
        let same = |(_, binding): &(usize, &Binding)| binding.name == name;
        let others = Vec::from_iter(self.in_sight().filter(same).map(|(at, it)| (at, it.role)));
        if let Some(&(_, role)) = others.first() {
            let clashes = others.iter().any(|&(at, _)| at == scope);
            self.note_of(if clashes { "declare:again" } else { "declare:over" }, role);
            let is_in_body = self.scopes[innermost].kind == "call";
            self.note_if(role == "param" && is_in_body, "declare:over-parameter-in-body");
            if clashes || !self.has(Traits::HIDING) {
                let kind = self.scopes[innermost].kind;
                self.note_of("declare:again-in", kind);
                return self.fail(NAME, "declared-twice");
            }
        }
        let cell = self.bind(scope, &name, value);
        let cell = &mut self.memory.cells[cell];
        cell.on_read.push(("default", cell.value.sort()));
        if self.traits.contains(Traits::INTERFACES) && super::types::is_interface(&declared) {
            cell.on_read.push(("default", "interface"));
        }
        cell.declared = declared;
        self.note_if(scope != innermost, "declare:hoisted");
        self.note_if(declaration.is_for_block(), "declare:for-block");
        Ok(())
    }

    /// Writes a variable or a field with the value that was just evaluated.
    pub(super) fn store(&mut self, cell: CellId, value: Value, how: &'static str) {
        if let Some(fact) = self.memory.cells[cell].on_write {
            self.note(fact);
        }
        let old = self.memory.cells[cell].value.clone();
        if !self.has(Traits::LAZY) && old.sort() != value.sort() && old.sort() != "nil" {
            self.note("retype");
        }
        if let (Value::Closure(closure), false) = (old, matches!(value, Value::Closure(_))) {
            let is_variable = how == "assignment";
            let fact = if is_variable { "solution:spoils-closure" } else { "call:once-in-field" };
            let on_call = &mut self.memory.closures[closure].on_call;
            *on_call = on_call.filter(|_| !is_variable).or(Some(fact));
        }
        self.memory.write(cell, value);
        self.memory.relate(cell, self.source, how);
    }

    pub(super) fn lambda(&mut self, code: ast::Function) -> Run {
        self.check_lambda(&code)?;
        let mut copying = Copying::new("capture");
        let mut captured = self.visible();
        for binding in &mut captured {
            let (cell, value) = (binding.cell, self.memory.cells[binding.cell].value.clone());
            let sort = value.sort();
            if self.has(Traits::COPIES) && !self.has(Traits::PROTOTYPES) {
                binding.cell = self.memory.copy_cell(cell, &mut copying)?;
            } else if !(self.has(Traits::PROTOTYPES) && value.has_identity()) {
                binding.cell = self.memory.cell(value);
                self.memory.relate(binding.cell, Some(cell), "capture");
                let mut doubts = self.memory.cells[cell].on_read.clone();
                doubts.retain(|(topic, _)| *topic == "solution");
                self.memory.cells[binding.cell].on_read = doubts;
                self.memory.cells[binding.cell].declared = self.memory.cells[cell].declared.clone();
            }
            let is_in_doubt = binding.on_use.as_ref().is_some_and(|it| it.starts_with("solution"));
            if self.clashes_with_method(&binding.name, cell) {
                binding.on_use = Some("solution:method-arguments".into());
            } else if !is_in_doubt {
                let is_receiver = binding.name == "this" || binding.name == "selfo";
                let what = if is_receiver {
                    "this"
                } else if binding.role == "ref" {
                    "ref"
                } else {
                    sort
                };
                binding.on_use = Some(format_smolstr!("captured:{what}"));
            }
            binding.role = "captured";
        }
        let is_repeated = self.memory.closures.iter().any(|it| it.code.syntax() == code.syntax());
        self.note("lambda");
        self.note_if(is_repeated, "lambda:made-again");
        self.note_if(self.frame().code.is_some_and(|code| code.is_lambda()), "lambda:nested");
        let maker = self.frame().serial;
        self.memory.closures.push(Closure { code, captured, copied: None, on_call: None, maker });
        Ok(Value::Closure(self.memory.closures.len() - 1))
    }
}

//! Finds what the text alone says about each name.

use brewin_base::{Code, Diagnostic, TextRange};
use brewin_syntax::SyntaxToken;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::{Lowering, Mode};
use crate::{Certainty, Expr, ExprId, FunctionId, Hiding, Scoping, Type, Var, VarId, Variable};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ScopeKind {
    Global,
    Block,
    /// Code that may not run, but binds names in the scope around it.
    Conditional,
    /// A class body, with the variable that holds the class. No lookup goes past it.
    Class(VarId),
}

#[derive(Clone, Copy)]
struct Entry {
    id: VarId,
    is_surely_bound: bool,
    declared_at: TextRange,
}

struct Scope {
    kind: ScopeKind,
    function: FunctionId,
    entries: FxHashMap<SmolStr, Entry>,
    locals: Vec<VarId>,
}

#[derive(Default)]
pub(super) struct Scopes {
    stack: Vec<Scope>,
    pub(super) functions: Vec<FunctionId>,
    /// The top-level functions, which a function body may name before they are defined.
    pub(super) later_functions: FxHashSet<SmolStr>,
}

impl Scopes {
    pub(super) fn function(&self) -> FunctionId {
        self.functions.last().copied().unwrap_or(FunctionId::from_raw(0.into()))
    }

    pub(super) fn push(&mut self, kind: ScopeKind) {
        let function = self.function();
        self.stack.push(Scope {
            kind,
            function,
            entries: FxHashMap::default(),
            locals: Vec::new(),
        });
    }

    /// Returns the scope's lexical variables, parameters aside.
    pub(super) fn pop(&mut self) -> Box<[VarId]> {
        self.stack.pop().map(|scope| scope.locals.into()).unwrap_or_default()
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.stack.iter().any(|scope| scope.entries.contains_key(name))
    }

    pub(super) fn has_here(&self, name: &str) -> bool {
        self.stack.last().is_some_and(|scope| scope.entries.contains_key(name))
    }

    /// The scope that a new name goes into.
    fn binding_scope(&mut self) -> &mut Scope {
        let index = self.binding_index();
        &mut self.stack[index]
    }

    fn binding_index(&self) -> usize {
        self.stack.iter().rposition(|scope| scope.kind != ScopeKind::Conditional).unwrap_or(0)
    }

    /// Notes that the name is bound from here to the end of the innermost scope.
    fn bind(&mut self, name: &str, id: VarId, declared_at: TextRange) {
        let entry = Entry { id, is_surely_bound: false, declared_at };
        self.binding_scope().entries.entry(name.into()).or_insert(entry);
        if let Some(scope) = self.stack.last_mut() {
            scope.entries.insert(name.into(), Entry { is_surely_bound: true, ..entry });
        }
    }
}

/// A place where a lookup may end.
#[derive(Clone, Copy)]
enum Candidate {
    /// `holder` is the function whose text proves that the variable is bound.
    Variable {
        id: VarId,
        holder: Option<FunctionId>,
    },
    Class(VarId),
}

impl Lowering<'_> {
    fn variable(&mut self, name: &str, owner: Option<FunctionId>) -> VarId {
        let at_prompt = self.declarations.variable(name).filter(|_| owner.is_none()).cloned();
        let ty = at_prompt.unwrap_or_else(|| self.declarations.declared(name, None, self.rules));
        let name = name.into();
        let variable = Variable {
            name,
            owner,
            is_assigned: false,
            is_assigned_field: false,
            is_field: false,
            ty,
        };
        self.outline.variables.alloc(variable)
    }

    pub(super) fn named(&mut self, name: &str) -> VarId {
        self.by_name.get(name).copied().unwrap_or_else(|| {
            let id = self.variable(name, None);
            self.by_name.insert(name.into(), id);
            id
        })
    }

    pub(super) fn local(&mut self, name: &str) -> VarId {
        self.variable(name, Some(self.scopes.function()))
    }

    pub(super) fn field_name(&mut self, name: &str, is_target: bool) -> VarId {
        let id = self.named(name);
        self.outline.variables[id].is_field = true;
        self.outline.variables[id].is_assigned_field |= is_target;
        id
    }

    fn candidates(&mut self, name: &str) -> Vec<Candidate> {
        let mut found = Vec::new();
        let mut is_global_seen = false;
        for scope in self.scopes.stack.iter().rev() {
            if let ScopeKind::Class(environment) = scope.kind {
                found.push(Candidate::Class(environment));
                return found;
            }
            if let Some(&Entry { id, is_surely_bound, .. }) = scope.entries.get(name) {
                found.push(Candidate::Variable {
                    id,
                    holder: is_surely_bound.then_some(scope.function),
                });
                is_global_seen = scope.kind == ScopeKind::Global;
                if is_surely_bound {
                    return found;
                }
            }
        }
        if !is_global_seen {
            found.push(Candidate::Variable { id: self.named(name), holder: None });
        }
        found
    }

    /// Notes, in each function that the lookup passes through, that it does.
    fn mention(&mut self, id: VarId, holder: Option<FunctionId>) -> Certainty {
        let last = self.outline.variables[id].owner.or(holder);
        for &function in self.scopes.functions.iter().rev().take_while(|&&f| Some(f) != last) {
            let uses = &mut self.outline.functions[function].uses;
            uses.free.push(id);
            uses.enclosed.extend(holder.map(|_| id));
        }
        match holder {
            Some(holder) if holder == self.scopes.function() => Certainty::Local,
            Some(_) => Certainty::Enclosing,
            None => Certainty::Unknown,
        }
    }

    fn class_member(&mut self, environment: VarId, name: &SyntaxToken, is_target: bool) -> ExprId {
        let range = name.text_range();
        let certainty = self.mention(environment, self.outline.variables[environment].owner);
        let class = Expr::Var(Var { id: environment, certainty, otherwise: None });
        let object = self.add_at(class, TextRange::empty(range.start()));
        let name = self.field_name(name.text(), is_target);
        self.add_at(Expr::Field { object, name, is_implicit: true }, range)
    }

    /// The chain of places where `name` may be found, innermost first.
    fn lookup(&mut self, name: &SyntaxToken, is_target: bool) -> ExprId {
        let mut next = None;
        for candidate in self.candidates(name.text()).into_iter().rev() {
            next = Some(match candidate {
                Candidate::Class(environment) => self.class_member(environment, name, is_target),
                Candidate::Variable { id, holder } => {
                    self.check_defined(name, id, holder);
                    self.outline.variables[id].is_assigned |= is_target;
                    let var = Var { id, certainty: self.mention(id, holder), otherwise: next };
                    self.add_at(Expr::Var(var), name.text_range())
                }
            });
        }
        next.unwrap_or_else(|| self.add_at(Expr::Broken(Box::default()), name.text_range()))
    }

    fn check_defined(&mut self, name: &SyntaxToken, id: VarId, holder: Option<FunctionId>) {
        let is_checked = self.rules.checks_names_first && self.mode == Mode::File;
        let is_later_function = self.scopes.later_functions.contains(name.text());
        let is_known = holder.is_some()
            || self.rules.builtin(name.text()).is_some()
            || (is_later_function && self.scopes.functions.len() > 1);
        if is_checked && !is_known {
            let name_text = &self.outline.variables[id].name;
            let message = format!("`{name_text}` is not defined here");
            let mut error = Diagnostic::error(Code::UndefinedVariable, name.text_range(), message);
            if is_later_function {
                error =
                    error.with_help("outside a function, a name must be defined before it is used");
            }
            self.diagnostics.push(error);
        }
    }

    fn read(&mut self, name: &SyntaxToken, is_callee: bool) -> ExprId {
        let is_constant = |builtin: &str| match self.rules.builtins_are_values {
            true => !self.rebound_builtins.contains(builtin),
            false => is_callee && !(self.rules.variables_hide_builtins && self.scopes.has(builtin)),
        };
        match self.rules.builtin(name.text()).filter(|builtin| is_constant(builtin.name)) {
            Some(builtin) => self.add_at(Expr::Builtin(builtin), name.text_range()),
            None if is_callee && !self.may_call_variable(name.text()) => {
                let id = self.named(name.text());
                let var = Var { id, certainty: self.mention(id, None), otherwise: None };
                self.add_at(Expr::Var(var), name.text_range())
            }
            None => self.lookup(name, false),
        }
    }

    fn may_call_variable(&self, name: &str) -> bool {
        match self.rules.variables_hide_functions {
            Hiding::Never => false,
            Hiding::Always => true,
            Hiding::ByType => {
                !self.declarations.has_function(name)
                    || self.declarations.lettered(name, self.rules) == Type::Function
            }
        }
    }

    pub(super) fn read_callee(&mut self, name: &SyntaxToken) -> ExprId {
        self.read(name, true)
    }

    pub(super) fn read_value(&mut self, name: &SyntaxToken) -> ExprId {
        let expr = self.read(name, false);
        if let Expr::Var(Var { id, certainty: Certainty::Unknown, .. }) = self.exprs[expr] {
            self.outline.functions[self.scopes.function()].uses.values.push(id);
        }
        expr
    }

    /// The target of an assignment to `name`.
    pub(super) fn write(&mut self, name: &SyntaxToken) -> ExprId {
        if self.rules.scoping == Scoping::Function {
            return self.bind_in_function(name);
        }
        let target = self.lookup(name, true);
        if let (Scoping::Dynamic, Expr::Var(var)) = (self.rules.scoping, &self.exprs[target]) {
            let uses = &mut self.outline.functions[self.scopes.function()].uses;
            uses.writes.extend((var.certainty != Certainty::Local).then_some(var.id));
            if var.certainty == Certainty::Unknown {
                uses.binds.push(var.id);
                self.scopes.bind(name.text(), var.id, name.text_range());
            }
        }
        target
    }

    fn bind_in_function(&mut self, name: &SyntaxToken) -> ExprId {
        if let ScopeKind::Class(environment) = self.scopes.binding_scope().kind {
            return self.class_member(environment, name, true);
        }
        let id = self.hoist(name.text());
        let is_bound = matches!(self.candidates(name.text())[..],
            [Candidate::Variable { id: found, holder: Some(_) }] if found == id);
        self.scopes.bind(name.text(), id, name.text_range());
        self.binding(id, if is_bound { Certainty::Local } else { Certainty::Unknown }, name)
    }

    fn binding(&mut self, id: VarId, certainty: Certainty, name: &SyntaxToken) -> ExprId {
        self.outline.variables[id].is_assigned = true;
        self.add_at(Expr::Var(Var { id, certainty, otherwise: None }), name.text_range())
    }

    /// The variable of that name in the scope that new names go into; it is made if need be.
    pub(super) fn hoist(&mut self, name: &str) -> VarId {
        let scope = self.scopes.binding_scope();
        if let Some(entry) = scope.entries.get(name) {
            return entry.id;
        }
        self.add_to_scope(self.scopes.binding_index(), name)
    }

    fn add_to_scope(&mut self, index: usize, name: &str) -> VarId {
        let is_global = self.scopes.stack[index].kind == ScopeKind::Global;
        let id = if is_global { self.named(name) } else { self.local(name) };
        let scope = &mut self.scopes.stack[index];
        scope.locals.extend((!is_global).then_some(id));
        let entry = Entry { id, is_surely_bound: false, declared_at: TextRange::default() };
        scope.entries.insert(name.into(), entry);
        id
    }

    /// The target of `var name`.
    pub(super) fn declare(&mut self, name: &SyntaxToken) -> ExprId {
        let earlier = self.scopes.binding_scope().entries.get(name.text()).copied();
        if let Some(earlier) = earlier.filter(|_| self.rules.checks_names_first) {
            self.defined_twice(name, earlier.declared_at);
        }
        let is_conditional =
            self.scopes.stack.last().is_some_and(|s| s.kind == ScopeKind::Conditional);
        let may_clash = !self.rules.checks_names_first && (earlier.is_some() || is_conditional);
        let id = self.hoist(name.text());
        self.scopes.bind(name.text(), id, name.text_range());
        self.binding(id, if may_clash { Certainty::Unknown } else { Certainty::Fresh }, name)
    }

    /// The target of a `var` that belongs to the whole call, or of a `bvar`.
    pub(super) fn declare_in_call(&mut self, name: &SyntaxToken, is_for_block: bool) -> ExprId {
        let (text, function) = (name.text(), self.scopes.function());
        let stack = &self.scopes.stack;
        let outermost = stack.iter().position(|scope| scope.function == function).unwrap_or(0);
        let innermost = stack.len().saturating_sub(1);
        let home = if is_for_block { innermost } else { outermost };
        let id_in = |scope: &Scope| Some(scope.entries.get(text)?.id);
        let of_call = stack.get(outermost).and_then(id_in);
        // An inner scope also lists the call's variable, once it is surely bound there.
        let of_block = |scope: &Scope| id_in(scope).filter(|&id| Some(id) != of_call);
        let earlier = if home == outermost { of_call } else { of_block(&stack[home]) };
        let in_blocks: Vec<VarId> = stack.iter().skip(outermost + 1).filter_map(of_block).collect();
        let id = earlier.unwrap_or_else(|| self.add_to_scope(home, text));
        if is_for_block || in_blocks.is_empty() {
            let entry = Entry { id, is_surely_bound: true, declared_at: name.text_range() };
            self.scopes.stack[innermost].entries.insert(text.into(), entry);
        }
        let mut otherwise = None;
        if !self.rules.declarations_may_hide {
            for other in of_call.into_iter().chain(in_blocks).filter(|&other| other != id) {
                let var = Var { id: other, certainty: Certainty::Unknown, otherwise };
                otherwise = Some(self.add_at(Expr::Var(var), name.text_range()));
            }
        }
        let is_fresh = earlier.is_none() && otherwise.is_none() && home == innermost;
        let certainty = if is_fresh { Certainty::Fresh } else { Certainty::Unknown };
        self.outline.variables[id].is_assigned = true;
        self.add_at(Expr::Var(Var { id, certainty, otherwise }), name.text_range())
    }

    /// A variable that the call may bind before the body starts.
    pub(super) fn implicit_parameter(&mut self, name: &str) -> VarId {
        let id = self.hoist(name);
        self.scopes.binding_scope().locals.retain(|&local| local != id);
        id
    }

    fn defined_twice(&mut self, name: &SyntaxToken, first: TextRange) {
        let message = self.rules.defined_twice(name.text());
        let error = Diagnostic::error(Code::DuplicateDefinition, name.text_range(), message);
        self.diagnostics.push(error.with_label(first, "first defined here"));
    }

    pub(super) fn parameter(&mut self, name: &SyntaxToken) -> (VarId, ExprId) {
        let earlier = self.scopes.binding_scope().entries.get(name.text()).copied();
        if let Some(earlier) = earlier.filter(|_| self.rules.checks_names_first) {
            self.defined_twice(name, earlier.declared_at);
        }
        let id = if self.rules.finds_names_on_call_stack() {
            self.named(name.text())
        } else {
            self.local(name.text())
        };
        self.scopes.bind(name.text(), id, name.text_range());
        let var = Var { id, certainty: Certainty::Local, otherwise: None };
        (id, self.add_at(Expr::Var(var), name.text_range()))
    }
}

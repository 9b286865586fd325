use brewin_base::{Code, Diagnostic, TextRange};
use brewin_syntax::ast::{self, Node};
use brewin_syntax::{SyntaxKind, SyntaxNode, SyntaxToken, WalkEvent};

use super::expressions::is_whole;
use super::scopes::ScopeKind;
use super::{Lowering, Mode, keyword_range};
use crate::outline::Uses;
use crate::{
    Expr, ExprId, Fault, Features, Function, FunctionId, FunctionKind, Param, Receiver, Scoping,
    Type,
};

/// The name that a node binds in the scope around it.
fn bound_name(node: &SyntaxNode) -> Option<SyntaxToken> {
    match Node::new(node.clone()) {
        Node::Assign(assign) => ast::NameRef::cast(assign.target()?)?.token(),
        Node::Function(function) => function.name(),
        Node::Class(class) => class.name(),
        _ => None,
    }
}

/// The names that `body` binds, outside the functions and classes in it.
fn hoisted_names(body: impl Iterator<Item = SyntaxNode>) -> Vec<SyntaxToken> {
    let mut names = Vec::new();
    for form in body {
        let mut walk = form.preorder();
        while let Some(event) = walk.next() {
            let WalkEvent::Enter(node) = event else { continue };
            names.extend(bound_name(&node));
            if matches!(node.kind(), SyntaxKind::Func | SyntaxKind::Class) {
                walk.skip_subtree();
            }
        }
    }
    names
}

/// The names that a `var` in an inner block of `body` declares for the whole function.
fn nested_variables(body: &SyntaxNode) -> Vec<SyntaxToken> {
    let (mut names, mut walk) = (Vec::new(), body.preorder());
    while let Some(event) = walk.next() {
        let WalkEvent::Enter(node) = event else { continue };
        match Node::new(node.clone()) {
            Node::VarDecl(declaration)
                if !declaration.is_for_block() && node.parent().as_ref() != Some(body) =>
            {
                names.extend(declaration.name());
            }
            Node::Block(_) | Node::If(_) | Node::While(_) => {}
            _ => walk.skip_subtree(),
        }
    }
    names
}

impl Lowering<'_> {
    pub(super) fn item(&mut self, node: &SyntaxNode) {
        match Node::new(node.clone()) {
            Node::Function(function) => {
                self.function(&function, FunctionKind::TopLevel);
            }
            Node::TypeDef(definition) => self.type_definition(&definition),
            Node::Block(root) => self.script(&root),
            _ => {}
        }
    }

    fn script(&mut self, script: &ast::Block) {
        let root = script.syntax();
        if self.rules.builtins_are_values {
            self.find_rebound_builtins(root);
        }
        let id = self.start_function(FunctionKind::Script, root.text_range(), TextRange::default());
        self.scopes.push(ScopeKind::Global);
        let is_function = |node: &SyntaxNode| node.kind() == SyntaxKind::Func;
        self.scopes.later_functions = script
            .statements()
            .filter(is_function)
            .filter_map(|node| Some(bound_name(&node)?.text().into()))
            .collect();
        let has_own_items = self.rules.functions_are_items;
        let statements =
            script.statements().filter(|node| !(has_own_items && super::is_item(node.kind())));
        let body = self.sequence(statements, root.text_range());
        self.finish_function(id, body);
    }

    fn find_rebound_builtins(&mut self, root: &SyntaxNode) {
        if self.mode == Mode::Interactive {
            return self.rebound_builtins.extend(self.rules.builtins.iter().map(|def| def.name));
        }
        for node in root.descendants() {
            let name = match ast::Name::cast(node.clone()) {
                Some(name) => name.token(),
                None => bound_name(&node),
            };
            let builtin = name.and_then(|name| self.rules.builtin(name.text()));
            self.rebound_builtins.extend(builtin.map(|def| def.name));
        }
    }

    /// Lowers the statements of the innermost scope, and closes it.
    pub(super) fn sequence(
        &mut self,
        statements: impl Iterator<Item = SyntaxNode>,
        range: TextRange,
    ) -> ExprId {
        let statements = statements.map(|node| self.expr(node)).collect();
        let locals = self.scopes.pop();
        self.add_at(Expr::Block { statements, locals }, range)
    }

    pub(super) fn start_function(
        &mut self,
        kind: FunctionKind,
        range: TextRange,
        focus: TextRange,
    ) -> FunctionId {
        let id = FunctionId::from_raw((self.outline.functions.len() as u32).into());
        let expr = self.add(Expr::Function(id), range, focus);
        self.outline.functions.alloc(Function {
            kind,
            name: None,
            assigned_to: None,
            parent: self.scopes.functions.last().copied(),
            params: Box::default(),
            receiver: None,
            result: Type::Unknown,
            has_whole_signature: true,
            expr,
            body: expr,
            uses: Uses::default(),
        });
        self.scopes.functions.push(id);
        id
    }

    pub(super) fn finish_function(&mut self, id: FunctionId, body: ExprId) {
        self.scopes.functions.pop();
        self.outline.functions[id].body = body;
        self.outline.functions[id].uses.tidy();
    }

    fn function(&mut self, function: &ast::Function, kind: FunctionKind) -> ExprId {
        let node = function.syntax();
        let name = function.name();
        let focus = name.as_ref().map_or_else(|| keyword_range(node), |name| name.text_range());
        let id = self.start_function(kind, node.text_range(), focus);
        self.scopes.push(ScopeKind::Block);
        let params = function.params().filter_map(|param| {
            let (id, expr) = self.parameter(&param.name()?);
            let has_ref = self.rules.has(Features::REF_PARAMETERS);
            Some(Param { id, is_ref: param.is_ref() && has_ref, expr })
        });
        self.outline.functions[id].params = params.collect();
        self.outline.functions[id].name = name.map(|name| self.named(name.text()));
        self.outline.functions[id].has_whole_signature =
            function.param_list().is_some_and(|list| is_whole(&list))
                && function.params().all(|param| param.name().is_some());
        self.check_parameters(id);
        let failures = self.signature(id, function);
        if self.rules.scoping == Scoping::Function {
            for name in hoisted_names(function.body()) {
                self.hoist(name.text());
            }
        }
        let body = if self.rules.bodies_are_expressions {
            let range = function.body().map(|form| form.text_range()).reduce(TextRange::cover);
            self.sequence(function.body(), range.unwrap_or(focus))
        } else if self.rules.declares_in_function
            && let Some(block) = function.body().next().and_then(ast::Block::cast)
        {
            self.call_scope(id, &block)
        } else {
            let body = self.part(function.body().next(), node);
            self.scopes.pop();
            body
        };
        self.finish_function(id, body);
        let made = self.outline.functions[id].expr;
        match failures.first() {
            // A lambda's types are checked when it is made.
            Some(&first) if kind == FunctionKind::Closure => {
                let Expr::Checked { check, .. } = self.exprs[first].clone() else { return made };
                let focus = self.source_map.focus(first);
                self.add(Expr::Checked { value: made, check }, node.text_range(), focus)
            }
            _ => {
                self.refusals.extend(failures);
                made
            }
        }
    }

    /// A body that shares its scope with the parameters and the receiver.
    fn call_scope(&mut self, id: FunctionId, block: &ast::Block) -> ExprId {
        let node = block.syntax();
        if let (Receiver::Local, Some(name)) = (self.rules.receiver, self.rules.receiver_name) {
            let mut tokens = node.descendants_with_tokens().filter_map(|part| part.into_token());
            if self.scopes.has_here(name) || tokens.any(|token| token.text() == name) {
                self.outline.functions[id].receiver = Some(self.implicit_parameter(name));
            }
        }
        for name in nested_variables(node) {
            self.hoist(name.text());
        }
        let repeated = self.outline.functions[id].repeated_parameter(&self.outline).copied();
        let clash = repeated.map(|param| {
            let message = self.rules.repeated_parameter(&self.outline.variables[param.id].name);
            self.failure(self.source_map.range(param.expr), Fault::DuplicateDefinition, message)
        });
        let statements =
            clash.into_iter().chain(block.statements().map(|node| self.expr(node))).collect();
        let locals = self.scopes.pop();
        self.add_at(Expr::Block { statements, locals }, node.text_range())
    }

    fn check_parameters(&mut self, id: FunctionId) {
        if self.rules.checks_definitions
            && let Some(param) = self.outline.functions[id].repeated_parameter(&self.outline)
        {
            let message = self.rules.repeated_parameter(&self.outline.variables[param.id].name);
            let error = Diagnostic::error(
                Code::DuplicateDefinition,
                self.source_map.range(param.expr),
                message,
            );
            self.diagnostics.push(error.raising(self.rules.error_kind(Fault::DuplicateDefinition)));
        }
    }

    /// A lambda, or a definition that binds a name when it runs.
    pub(super) fn function_expr(&mut self, function: &ast::Function) -> ExprId {
        let Some(name) = function.name() else {
            return self.function(function, FunctionKind::Closure);
        };
        // The name is bound first, so that the function sees itself.
        let declares = self.rules.scoping == Scoping::Block;
        let target = if declares { self.declare(&name) } else { self.write(&name) };
        let value = self.function(function, FunctionKind::Closure);
        let range = function.syntax().text_range();
        self.add(Expr::Assign { target, value, declares }, range, name.text_range())
    }

    pub(super) fn class(&mut self, class: &ast::Class) -> ExprId {
        let node = class.syntax();
        let range = node.text_range();
        let focus = class.name().map_or(range, |name| name.text_range());
        let parent = self.part(class.parent(), node);
        let environment = self.local("");
        self.scopes.push(ScopeKind::Class(environment));
        let body = self.sequence(class.body(), range);
        let name = class.name().map(|name| name.text().into()).unwrap_or_default();
        let made = self.add(Expr::Class { name, parent, environment, body }, range, focus);
        let Some(name) = class.name() else { return made };
        let target = self.write(&name);
        self.add(Expr::Assign { target, value: made, declares: false }, range, focus)
    }
}

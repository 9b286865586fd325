use brewin_syntax::ast::{self, Node};
use brewin_syntax::{SyntaxKind, SyntaxNode};

use super::declarations::Typed;
use super::literals::{check_end, check_size, literal};
use super::scopes::ScopeKind;
use super::{Lowering, Mode, keyword_range};
use crate::{BinaryOp, Builtin, Certainty, Expr, ExprId, Scoping, Type, UnaryOp};

fn binary_op(kind: SyntaxKind) -> Option<BinaryOp> {
    Some(match kind {
        SyntaxKind::Plus => BinaryOp::Add,
        SyntaxKind::Minus => BinaryOp::Subtract,
        SyntaxKind::Star => BinaryOp::Multiply,
        SyntaxKind::Slash => BinaryOp::Divide,
        SyntaxKind::Percent => BinaryOp::Remainder,
        SyntaxKind::Less => BinaryOp::Less,
        SyntaxKind::LessEqual => BinaryOp::LessEqual,
        SyntaxKind::Greater => BinaryOp::Greater,
        SyntaxKind::GreaterEqual => BinaryOp::GreaterEqual,
        SyntaxKind::Equal => BinaryOp::Equal,
        SyntaxKind::NotEqual => BinaryOp::NotEqual,
        SyntaxKind::And => BinaryOp::And,
        SyntaxKind::Or => BinaryOp::Or,
        _ => return None,
    })
}

/// Whether a list in brackets has both of them, and nothing missing between.
pub(super) fn is_whole(list: &SyntaxNode) -> bool {
    let parts = || list.children_with_tokens().map(|part| part.kind()).filter(|k| !k.is_trivia());
    let is_closed = match parts().next() {
        Some(SyntaxKind::LParen) => parts().last() == Some(SyntaxKind::RParen),
        Some(SyntaxKind::LBracket) => parts().last() == Some(SyntaxKind::RBracket),
        _ => true,
    };
    is_closed && parts().all(|kind| kind != SyntaxKind::Error)
}

impl Lowering<'_> {
    pub(super) fn part(&mut self, part: Option<SyntaxNode>, parent: &SyntaxNode) -> ExprId {
        match part {
            Some(node) => self.expr(node),
            None => self.missing(parent),
        }
    }

    pub(super) fn expr(&mut self, node: SyntaxNode) -> ExprId {
        let range = node.text_range();
        let (expr, focus) = match Node::new(node.clone()) {
            Node::Paren(paren) => return self.part(paren.inner(), &node),
            Node::ExprStmt(statement) => return self.expression_statement(&statement),
            Node::Block(_) => return self.branch(Some(node.clone()), &node),
            Node::Function(function) => return self.function_expr(&function),
            Node::Class(class) => return self.class(&class),
            Node::Assign(assign) => return self.assignment(&assign),
            Node::VarDecl(declaration) => return self.declaration(&declaration),
            Node::Field(field) => return self.field(&field, false),
            Node::Call(call) => return self.call(&call),
            Node::NameRef(name) => match name.token() {
                Some(token) => return self.read_value(&token),
                None => return self.broken(&node),
            },
            Node::Literal(written)
                if let Some(token) = written.token()
                    && let Some(literal) = literal(&token, self.rules) =>
            {
                self.diagnostics.extend(check_size(&token, self.rules));
                self.diagnostics.extend(check_end(&token));
                (Expr::Literal(literal), range)
            }
            Node::NewObject(new) if self.rules.lexicon().spelling(SyntaxKind::NewKw).is_some() => {
                return self.new_record(&new);
            }
            Node::NewObject(_) => (Expr::NewObject, range),
            Node::For(looping) => return self.counting_loop(&looping),
            Node::Try(guard) => return self.guarded(&guard),
            Node::Raise(raise) => {
                (Expr::Raise(self.part(raise.value(), &node)), keyword_range(&node))
            }
            Node::List(list) => {
                (Expr::List(list.elements().map(|element| self.expr(element)).collect()), range)
            }
            Node::Unary(unary) => {
                let is_not = unary.operator().is_some_and(|token| token.kind() == SyntaxKind::Bang);
                let op = if is_not { UnaryOp::Not } else { UnaryOp::Negate };
                (Expr::Unary { op, operand: self.part(unary.operand(), &node) }, range)
            }
            Node::Binary(binary) => {
                let operator = binary.operator();
                let Some((op, focus)) =
                    operator.and_then(|token| Some((binary_op(token.kind())?, token.text_range())))
                else {
                    return self.broken(&node);
                };
                let left = self.part(binary.left(), &node);
                let right = self.part(binary.right(), &node);
                let id = self.add(Expr::Binary { op, left, right }, range, focus);
                return self.compared(id);
            }
            Node::If(branching) => {
                let condition = self.part(branching.condition(), &node);
                let then_branch = self.branch(branching.then_branch(), &node);
                let else_branch =
                    branching.else_branch().map(|part| self.branch(Some(part), &node));
                (Expr::If { condition, then_branch, else_branch }, keyword_range(&node))
            }
            Node::While(looping) => {
                let condition = self.part(looping.condition(), &node);
                let body = self.branch(looping.body(), &node);
                (Expr::While { condition, body }, keyword_range(&node))
            }
            Node::Return(returning) => {
                let value = returning.value().map(|value| self.delayed(Some(value), &node));
                (Expr::Return(value.map(|value| self.returned(value))), keyword_range(&node))
            }
            Node::Print(print) => {
                let Some(builtin) = self.rules.builtin("print") else { return self.broken(&node) };
                let callee = self.add_at(Expr::Builtin(builtin), keyword_range(&node));
                let arguments = Box::new([self.part(print.value(), &node)]);
                (Expr::Call { callee, arguments, is_complete: true }, keyword_range(&node))
            }
            _ => return self.broken(&node),
        };
        self.add(expr, range, focus)
    }

    /// Whatever `node` holds is still lowered, so that tools find the names in it.
    fn broken(&mut self, node: &SyntaxNode) -> ExprId {
        let parts = node.children().map(|child| self.expr(child)).collect();
        self.add_at(Expr::Broken(parts), node.text_range())
    }

    fn expression_statement(&mut self, statement: &ast::ExprStmt) -> ExprId {
        let inner = self.part(statement.expression(), statement.syntax());
        let acts = match self.exprs[inner] {
            Expr::Call { callee, .. } => {
                !matches!(self.exprs[callee], Expr::Builtin(def) if def.action == Builtin::Convert)
            }
            Expr::Assign { .. } | Expr::Broken(_) => true,
            _ => false,
        };
        if acts || !self.rules.skips_bare_expressions || self.mode == Mode::Interactive {
            return inner;
        }
        self.add_at(Expr::Skipped(inner), statement.syntax().text_range())
    }

    /// A block, or a lone statement in a place where a block could stand.
    pub(super) fn branch(&mut self, node: Option<SyntaxNode>, parent: &SyntaxNode) -> ExprId {
        let Some(node) = node else { return self.missing(parent) };
        let block = ast::Block::cast(node.clone());
        let is_conditional = matches!(parent.kind(), SyntaxKind::If | SyntaxKind::While);
        let kind = match self.rules.scoping {
            Scoping::Dynamic => Some(ScopeKind::Block),
            Scoping::Block if !self.rules.blocks_are_scopes => None,
            Scoping::Block if block.is_some() => Some(ScopeKind::Block),
            _ => is_conditional.then_some(ScopeKind::Conditional),
        };
        if let Some(kind) = kind {
            self.scopes.push(kind);
        }
        let statements = match block {
            Some(block) => block.statements().map(|statement| self.expr(statement)).collect(),
            None => Box::from([self.expr(node.clone())]),
        };
        let locals = if kind.is_some() { self.scopes.pop() } else { Box::default() };
        self.add_at(Expr::Block { statements, locals }, node.text_range())
    }

    fn assignment(&mut self, assign: &ast::Assign) -> ExprId {
        let node = assign.syntax();
        let value = self.delayed(assign.value(), node);
        let target = match assign.target().map(Node::new) {
            Some(Node::NameRef(name)) => name.token().map(|token| self.write(&token)),
            Some(Node::Field(field)) => Some(self.field(&field, true)),
            _ => None,
        };
        let target = target.unwrap_or_else(|| self.missing(node));
        if let (&Expr::Function(function), Some(place)) = (&self.exprs[value], assign.target()) {
            self.outline.functions[function].assigned_to = Some(place_name(&place).into());
        }
        let expr = match self.exprs[target] {
            Expr::Broken(_) => Expr::Broken(Box::new([value, target])),
            _ => Expr::Assign { target, value: self.assigned(value, target), declares: false },
        };
        self.add(expr, node.text_range(), self.source_map.range(target))
    }

    fn declaration(&mut self, declaration: &ast::VarDecl) -> ExprId {
        let range = declaration.syntax().text_range();
        let typed = declaration.name().filter(|_| self.is_typed());
        let typed =
            typed.map(|name| Typed::variable(name, declaration.type_ref(), declaration.syntax()));
        let ty = typed.as_ref().map(|typed| self.type_given(typed));
        let value = match declaration.value() {
            Some(value) => self.expr(value),
            None => typed.and_then(|typed| self.invalid_type(&typed)).unwrap_or_else(|| {
                let start = ty.as_ref().map_or(self.rules.unit(), Type::default_value);
                self.add_at(Expr::Literal(start), range)
            }),
        };
        let Some(name) = declaration.name() else {
            return self.add_at(Expr::Broken(Box::new([value])), range);
        };
        if let Expr::Function(function) = self.exprs[value]
            && !self.rules.has_assignment
        {
            self.outline.functions[function].assigned_to = Some(name.text().into());
        }
        let target = match self.rules.declares_in_function {
            true => self.declare_in_call(&name, declaration.is_for_block()),
            false => self.declare(&name),
        };
        if let (Some(ty), &Expr::Var(var)) = (ty, &self.exprs[target]) {
            self.types[target.into_raw().into_u32() as usize] = ty.clone();
            if var.certainty == Certainty::Fresh {
                self.outline.variables[var.id].ty = ty;
            }
        }
        self.add(Expr::Assign { target, value, declares: true }, range, name.text_range())
    }

    fn field(&mut self, field: &ast::Field, is_target: bool) -> ExprId {
        let range = field.syntax().text_range();
        let object = self.part(field.object(), field.syntax());
        let Some(token) = field.name() else {
            return self.add_at(Expr::Broken(Box::new([object])), range);
        };
        let object = self.dotted(object, &token);
        let name = self.field_name(token.text(), is_target);
        self.add(Expr::Field { object, name, is_implicit: false }, range, token.text_range())
    }

    fn call(&mut self, call: &ast::Call) -> ExprId {
        let (callee, arg_list) = (call.callee(), call.arg_list().and_then(ast::ArgList::cast));
        let callee = match callee.clone().and_then(ast::NameRef::cast).and_then(|name| name.token())
        {
            Some(name) => self.read_callee(&name),
            None => self.part(callee, call.syntax()),
        };
        let arguments = arg_list.iter().flat_map(ast::ArgList::arguments);
        let (focus, callee) = (self.source_map.focus(callee), self.called(callee));
        let mut arguments: Box<[ExprId]> = match self.exprs[callee] {
            Expr::Builtin(_) => arguments.map(|node| self.expr(node)).collect(),
            _ => arguments.map(|node| self.delayed(Some(node), call.syntax())).collect(),
        };
        if let (Expr::Builtin(builtin), &[left, right]) = (&self.exprs[callee], &arguments[..])
            && let Builtin::Operator(op) = builtin.action
        {
            // The operator stays in the arena, with no parent, for tools to find.
            let expr = Expr::Binary { op, left, right };
            return self.add(expr, call.syntax().text_range(), focus);
        }
        let function = self.scopes.function();
        let uses = &mut self.outline.functions[function].uses;
        match self.exprs[callee] {
            Expr::Var(var) => uses.calls.push((Some(var.id), arguments.len())),
            Expr::Field { .. } => uses.calls.push((None, arguments.len())),
            _ => {}
        }
        if !matches!(self.exprs[callee], Expr::Builtin(_)) {
            uses.arguments.extend(arguments.iter().filter_map(|&argument| {
                match self.exprs[argument] {
                    Expr::Var(var) => Some(var.id),
                    _ => None,
                }
            }));
        }
        let is_complete =
            is_whole(call.syntax()) && arg_list.is_none_or(|list| is_whole(list.syntax()));
        if is_complete {
            self.pass_typed(callee, &mut arguments);
        }
        let expr = Expr::Call { callee, arguments, is_complete };
        self.add(expr, call.syntax().text_range(), focus)
    }
}

/// `o.m`, however it is spaced or spelt.
fn place_name(place: &SyntaxNode) -> String {
    let tokens = place.descendants_with_tokens().filter_map(|element| element.into_token());
    let names = tokens.filter(|token| token.kind() == SyntaxKind::Ident);
    names.map(|token| token.text().to_owned()).collect::<Vec<_>>().join(".")
}

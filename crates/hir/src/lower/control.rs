//! `for`, exceptions and delayed values.

use brewin_syntax::ast;

use super::{Lowering, keyword_range};
use crate::{Expr, ExprId, FunctionKind, Handler};

impl Lowering<'_> {
    /// `{ start; while (condition) { body; update } }`, with no scopes of its own.
    pub(super) fn counting_loop(&mut self, looping: &ast::For) -> ExprId {
        let node = looping.syntax();
        let start = self.part(looping.start(), node);
        let condition = self.part(looping.condition(), node);
        let update = self.part(looping.update(), node);
        let body = self.branch(looping.body(), node);
        let block = |statements: [ExprId; 2]| Expr::Block {
            statements: statements.into(),
            locals: Box::default(),
        };
        let body = self.add_at(block([body, update]), self.source_map.range(body));
        let (range, keyword) = (node.text_range(), keyword_range(node));
        let turns = self.add(Expr::While { condition, body }, range, keyword);
        self.add(block([start, turns]), range, keyword)
    }

    pub(super) fn guarded(&mut self, guard: &ast::Try) -> ExprId {
        let node = guard.syntax();
        let body = self.branch(guard.body(), node);
        let handlers = guard.handlers().filter_map(ast::Catch::cast).map(|catch| Handler {
            exception: self.part(catch.exception(), catch.syntax()),
            body: self.branch(catch.body(), catch.syntax()),
        });
        let expr = Expr::Try { body, handlers: handlers.collect() };
        self.add(expr, node.text_range(), keyword_range(node))
    }

    /// A value that is assigned, passed or returned. No program can tell a delayed literal from
    /// a plain one.
    pub(super) fn delayed(
        &mut self,
        node: Option<brewin_syntax::SyntaxNode>,
        parent: &brewin_syntax::SyntaxNode,
    ) -> ExprId {
        let is_delayed = |node: &brewin_syntax::SyntaxNode| {
            self.rules.is_lazy && node.kind() != brewin_syntax::SyntaxKind::Literal
        };
        let Some(range) =
            node.as_ref().filter(|node| is_delayed(node)).map(|node| node.text_range())
        else {
            return self.part(node, parent);
        };
        let thunk = self.start_function(FunctionKind::Thunk, range, range);
        let value = self.part(node, parent);
        self.finish_function(thunk, value);
        let id = self.outline.functions[thunk].expr;
        self.exprs[id] = Expr::Delay { value, thunk };
        id
    }
}

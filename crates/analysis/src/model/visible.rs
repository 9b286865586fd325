//! The variables that code at some place can see.

use std::collections::VecDeque;

use brewin_base::{TextRange, TextSize};
use brewin_hir::{Expr, FnId, Scoping, VarId};
use brewin_syntax::{SyntaxKind, SyntaxNode, SyntaxToken, ast};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Loc, Model};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Visible<'db> {
    pub name: &'db str,
    /// An assignment, declaration or parameter that binds it.
    pub loc: Loc,
    /// Set if it is visible only because that function is among the callers.
    pub caller: Option<FnId>,
}

struct Search<'db> {
    model: Model<'db>,
    found: VecDeque<Visible<'db>>,
    names: FxHashSet<&'db str>,
    /// How many statements of each block have been looked at.
    covered: FxHashMap<Loc, usize>,
    /// The functions whose callers are still to be searched.
    functions: VecDeque<FnId>,
    known_functions: FxHashSet<FnId>,
}

impl<'db> Iterator for Search<'db> {
    type Item = Visible<'db>;

    fn next(&mut self) -> Option<Visible<'db>> {
        let model = self.model;
        while self.found.is_empty() && model.rules.finds_names_on_call_stack() {
            for call in model.calls_of(self.functions.pop_front()?) {
                self.add_around(call, model.range(call).start(), true);
            }
        }
        self.found.pop_front()
    }
}

impl Search<'_> {
    fn add(&mut self, loc: Loc, caller: Option<FnId>) {
        let name = self.model.name(loc);
        let is_variable = !matches!(self.model.expr(loc), Expr::Field { is_implicit: false, .. });
        if is_variable && self.names.insert(name) {
            self.found.push_back(Visible { name, loc, caller });
        }
    }

    /// The names that a statement leaves bound in the scope around it.
    fn add_bound_by(&mut self, statement: Loc, caller: Option<FnId>) {
        let (model, scoping) = (self.model, self.model.rules.scoping);
        match *model.expr(statement) {
            Expr::Assign { target, declares, .. } if declares || scoping != Scoping::Block => {
                self.add(statement.to(target), caller)
            }
            Expr::Block { .. } | Expr::If { .. } | Expr::While { .. }
                if scoping == Scoping::Function =>
            {
                model.body(statement).for_each_child(statement.expr, |child| {
                    self.add_bound_by(statement.to(child), caller)
                });
            }
            _ if model.rules.declares_in_function => self.add_declared_for_call(statement, &[]),
            _ => {}
        }
    }

    /// The names that are declared in a statement and outlive their block, unlike its `locals`.
    fn add_declared_for_call(&mut self, statement: Loc, locals: &[VarId]) {
        let model = self.model;
        let locals = match *model.expr(statement) {
            Expr::Assign { target, declares: true, .. } => {
                let target = statement.to(target);
                if matches!(model.expr(target), Expr::Var(var) if !locals.contains(&var.id)) {
                    self.add(target, None);
                }
                return;
            }
            Expr::Block { ref locals, .. } => locals,
            Expr::If { .. } | Expr::While { .. } => &[][..],
            _ => return,
        };
        model.body(statement).for_each_child(statement.expr, |child| {
            self.add_declared_for_call(statement.to(child), locals)
        });
    }

    /// Everything that the text up to `offset` binds, from `innermost` outwards.
    fn add_around(&mut self, innermost: Loc, offset: TextSize, is_caller: bool) {
        let model = self.model;
        let (mut sees_later, mut is_past_class) = (false, false);
        for scope in std::iter::once(innermost).chain(model.ancestors(innermost)) {
            let is_global = scope.expr == model.body(scope).outline.root().body;
            match model.expr(scope) {
                // A class leads to its parents and then the globals, not to the code around it.
                _ if is_past_class && !is_global => {}
                Expr::Class { .. } => {
                    let members = model.field_index().members([scope]);
                    for member in members.iter().filter(|member| member.is_inherited) {
                        self.add(member.writes[0], None);
                    }
                    is_past_class = true;
                }
                Expr::Block { statements, .. } => {
                    let caller = is_caller.then(|| model.enclosing_function(scope));
                    let before = statements.partition_point(|&statement| {
                        model.range(scope.to(statement)).end() <= offset
                    });
                    let covered = self.covered.entry(scope).or_default();
                    let first = std::mem::replace(covered, before.max(*covered));
                    for &statement in statements.get(first..before).unwrap_or_default() {
                        self.add_bound_by(scope.to(statement), caller);
                    }
                    for &statement in statements[before..].iter().filter(|_| sees_later) {
                        let is_function = matches!(*model.expr(scope.to(statement)), Expr::Assign { target, .. }
                            if model.defined_function(scope.to(target)).is_some());
                        let is_around = model.range(scope.to(statement)).start() < offset;
                        if (is_function && (is_global || is_around))
                            || model.rules.scoping == Scoping::Function
                        {
                            self.add_bound_by(scope.to(statement), None);
                        }
                    }
                }
                &Expr::Function(local) => {
                    let id = model.links().function_id(scope.item, local);
                    for param in &model.function(id).0.params {
                        self.add(scope.to(param.expr), is_caller.then_some(id));
                    }
                    self.functions.extend(self.known_functions.insert(id).then_some(id));
                    sees_later = !model.rules.finds_names_on_call_stack();
                }
                _ => {}
            }
        }
    }
}

impl<'db> Model<'db> {
    /// The variables visible at `offset`, nearest first, one for each name.
    pub fn visible(self, offset: TextSize) -> impl Iterator<Item = Visible<'db>> {
        let (found, names, covered, functions, known_functions) = Default::default();
        let mut search = Search { model: self, found, names, covered, functions, known_functions };
        if let Some(block) = self.block_at(offset) {
            search.add_around(block, self.end_of_finished_code(offset), false);
        }
        search
    }

    /// The last token of code that starts before `offset`.
    fn code_before(self, offset: TextSize) -> Option<SyntaxToken> {
        let last_byte = TextRange::new(offset.checked_sub(1.into())?, offset);
        let token = self.parse.root().covering_element(last_byte).into_token();
        std::iter::successors(token, SyntaxToken::prev_token)
            .find(|token| !token.kind().is_trivia() && !token.text_range().is_empty())
    }

    /// A statement that ends by here is finished. One that still lacks a part, as `x = `, is not.
    fn end_of_finished_code(self, offset: TextSize) -> TextSize {
        let Some(last) = self.code_before(offset) else { return offset };
        let mut rest = std::iter::successors(last.next_token(), SyntaxToken::next_token);
        let next = rest.find(|token| !token.kind().is_trivia());
        let lacks_part = next.is_some_and(|next| {
            next.kind() == SyntaxKind::Missing
                && next.parent().is_some_and(|holder| holder.kind() == SyntaxKind::Error)
        });
        if lacks_part { last.text_range().start() } else { last.text_range().end() }
    }

    /// The block that holds the statements of `node`, if it has any.
    fn block_of(self, node: &SyntaxNode) -> Option<Loc> {
        let range = node.text_range();
        let mut lowered = self.exprs_near(range).filter(|&(loc, _)| self.range(loc) == range);
        match node.kind() {
            SyntaxKind::Block | SyntaxKind::Class => {
                lowered.find(|(_, expr)| matches!(expr, Expr::Block { .. })).map(|(loc, _)| loc)
            }
            SyntaxKind::Func | SyntaxKind::Lambda
                if self.rules.scoping == Scoping::Function || self.rules.bodies_are_expressions =>
            {
                lowered.find_map(|(loc, expr)| match *expr {
                    // The script may have the same range.
                    Expr::Function(local)
                        if self.parent(loc).is_some() || self.rules.functions_are_items =>
                    {
                        Some(loc.to(self.body(loc).outline.functions[local].body))
                    }
                    _ => None,
                })
            }
            _ => None,
        }
    }

    /// The innermost block that `offset` is inside. One that lacks its closer goes on up to the
    /// next code.
    pub fn block_at(self, offset: TextSize) -> Option<Loc> {
        let written = self.code_before(offset).and_then(|last| {
            let is_closer = match last.kind() {
                SyntaxKind::RBrace | SyntaxKind::RParen => true,
                // The brackets around a block's bindings are the block's own tokens too.
                SyntaxKind::RBracket => last.parent().is_some_and(|node| {
                    let count = |kind| ast::tokens(&node).filter(move |own| own.kind() == kind);
                    node.last_token().as_ref() == Some(&last)
                        && count(SyntaxKind::LBracket).count() <= count(last.kind()).count()
                }),
                _ => false,
            };
            last.parent_ancestors().skip(is_closer.into()).find_map(|node| self.block_of(&node))
        });
        let script = self.items.first().filter(|_| !self.rules.functions_are_items);
        written.or(script.map(|item| Loc { item: 0, expr: item.body.outline.root().body }))
    }
}

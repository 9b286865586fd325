//! The variables that code at some place can see.

use brewin_base::{TextRange, TextSize};
use brewin_hir::{Expr, FnId, Scoping};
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
    found: Vec<Visible<'db>>,
    names: FxHashSet<&'db str>,
    /// How many statements of each block have been looked at.
    covered: FxHashMap<Loc, usize>,
    functions: Vec<FnId>,
    known_functions: FxHashSet<FnId>,
}

impl Search<'_> {
    fn add(&mut self, loc: Loc, caller: Option<FnId>) {
        let name = self.model.name(loc);
        let is_variable = !matches!(self.model.expr(loc), Expr::Field { is_implicit: false, .. });
        if is_variable && self.names.insert(name) {
            self.found.push(Visible { name, loc, caller });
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
            _ => {}
        }
    }

    /// Everything that the text around `offset` binds, from `innermost` outwards.
    fn add_around(&mut self, innermost: Loc, offset: TextSize, is_caller: bool) {
        let model = self.model;
        let mut sees_later = false;
        for scope in std::iter::once(innermost).chain(model.ancestors(innermost)) {
            match model.expr(scope) {
                Expr::Block { statements, .. } => {
                    let caller = is_caller.then(|| model.enclosing_function(scope));
                    let before = statements.partition_point(|&statement| {
                        model.range(scope.to(statement)).end() < offset
                    });
                    let covered = self.covered.entry(scope).or_default();
                    let first = std::mem::replace(covered, before.max(*covered));
                    for &statement in statements.get(first..before).unwrap_or_default() {
                        self.add_bound_by(scope.to(statement), caller);
                    }
                    for &statement in statements[before..].iter().filter(|_| sees_later) {
                        let is_function = matches!(*model.expr(scope.to(statement)), Expr::Assign { target, .. }
                            if model.defined_function(scope.to(target)).is_some());
                        if is_function || model.rules.scoping == Scoping::Function {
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
                    sees_later = !model.rules.is_dynamic();
                }
                _ => {}
            }
        }
    }
}

impl<'db> Model<'db> {
    /// The variables visible at `offset`, nearest first, one for each name.
    pub fn visible(self, offset: TextSize) -> Vec<Visible<'db>> {
        let (found, names, covered, functions, known_functions) = Default::default();
        let mut search = Search { model: self, found, names, covered, functions, known_functions };
        if let Some(block) = self.block_at(offset) {
            search.add_around(block, offset, false);
        }
        if self.rules.is_dynamic() {
            let mut calls: Vec<(FnId, Loc)> =
                self.calls().map(|(call, callee)| (callee, call)).collect();
            calls.sort_unstable();
            let mut next = 0;
            while let Some(&function) = search.functions.get(next) {
                next += 1;
                let own = calls[calls.partition_point(|call| call.0 < function)..].iter();
                for &(_, call) in own.take_while(|call| call.0 == function) {
                    search.add_around(call, self.range(call).start(), true);
                }
            }
        }
        search.found
    }

    /// The innermost block that `offset` is inside. One that lacks its closer goes on to the
    /// next item.
    pub fn block_at(self, offset: TextSize) -> Option<Loc> {
        let blocks = self
            .exprs_near(TextRange::empty(offset))
            .filter(|(_, expr)| matches!(expr, Expr::Block { .. }));
        let holds_offset = |&block: &Loc| {
            let (range, text) = (self.range(block), self.parse.text());
            let is_script =
                !self.rules.is_dynamic() && block.expr == self.body(block).outline.root().body;
            let is_braced = !is_script && text[range].starts_with('{');
            let is_closed = is_braced && text[range].ends_with('}');
            let gap = text.get(range.end().into()..offset.into());
            range.start() + TextSize::new(is_braced.into()) <= offset
                && (offset < range.end()
                    || (!is_closed && gap.is_some_and(|gap| gap.trim().is_empty())))
        };
        blocks
            .map(|(block, _)| block)
            .filter(holds_offset)
            .min_by_key(|&block| self.range(block).len())
    }
}

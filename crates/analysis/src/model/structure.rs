//! Finding one's way in the lowered code.

use brewin_base::{TextRange, TextSize};
use brewin_hir::{Expr, FnId, FunctionKind, NameId};

use super::{Loc, Model};

/// What a name in the text does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    Read,
    Callee,
    Write,
    Parameter {
        is_ref: bool,
    },
    /// It names a top-level function that is defined here.
    Function,
    /// It declares a field of a struct, or what an interface asks for.
    Member,
}

impl<'db> Model<'db> {
    fn exprs_of(self, item: usize) -> impl Iterator<Item = (Loc, &'db Expr)> {
        self.items[item]
            .body
            .exprs
            .iter()
            .map(move |(expr, data)| (Loc { item: item as u32, expr }, data))
    }

    pub fn exprs(self) -> impl Iterator<Item = (Loc, &'db Expr)> {
        (0..self.items.len()).flat_map(move |item| self.exprs_of(item))
    }

    /// The expressions of the items whose text has a name for which `is_wanted` holds.
    pub(crate) fn exprs_mentioning(
        self,
        is_wanted: impl Fn(NameId) -> bool,
    ) -> impl Iterator<Item = (Loc, &'db Expr)> {
        let mentions = move |&item: &usize| {
            !self.rules.functions_are_items
                || self.links().names_in(item as u32).iter().any(|&name| is_wanted(name))
        };
        (0..self.items.len()).filter(mentions).flat_map(move |item| self.exprs_of(item))
    }

    /// The expressions of the item that `loc` is in.
    pub(crate) fn exprs_beside(self, loc: Loc) -> impl Iterator<Item = (Loc, &'db Expr)> {
        self.exprs_of(loc.item as usize)
    }

    /// The expressions of the items that may overlap `range`.
    pub fn exprs_near(self, range: TextRange) -> impl Iterator<Item = (Loc, &'db Expr)> {
        let first =
            self.items.partition_point(|item| item.offset < range.start()).saturating_sub(1);
        let end = self.items.partition_point(|item| item.offset <= range.end());
        (first..end).flat_map(move |item| self.exprs_of(item))
    }

    pub fn parent(self, loc: Loc) -> Option<Loc> {
        self.item(loc).source_map.parent(loc.expr).map(|parent| loc.to(parent))
    }

    /// From its parent outwards.
    pub fn ancestors(self, loc: Loc) -> impl Iterator<Item = Loc> {
        std::iter::successors(self.parent(loc), move |&inner| self.parent(inner))
    }

    /// The innermost function whose parameters or body hold the expression.
    pub fn enclosing_function(self, loc: Loc) -> FnId {
        let local = self.ancestors(loc).find_map(|outer| match *self.expr(outer) {
            Expr::Function(local) => Some(local),
            _ => None,
        });
        local.map_or(self.links().root_of(loc.item), |local| {
            self.links().function_id(loc.item, local)
        })
    }

    /// `None` unless the expression is a name in the text.
    pub fn role(self, loc: Loc) -> Option<Role> {
        match self.expr(loc) {
            Expr::Var(_) | Expr::Field { .. } | Expr::Builtin(_) if !self.focus(loc).is_empty() => {
            }
            &Expr::Function(local) => {
                let function = &self.body(loc).outline.functions[local];
                return (function.kind == FunctionKind::TopLevel && function.name.is_some())
                    .then_some(Role::Function);
            }
            _ => return None,
        }
        let is_check = |outer: &Loc| matches!(self.expr(*outer), Expr::Checked { .. });
        let checked = self.ancestors(loc).take_while(is_check).last().unwrap_or(loc);
        let parent = self.parent(checked);
        Some(match parent.map(|parent| self.expr(parent)) {
            // The further places of a lookup stand for the same word.
            Some(Expr::Var(_)) => return None,
            Some(&Expr::Assign { target, .. }) if target == loc.expr => Role::Write,
            Some(&Expr::Call { callee, .. }) if callee == checked.expr => Role::Callee,
            Some(_) if parent.is_some_and(|parent| self.as_type(parent).is_some()) => Role::Member,
            Some(&Expr::Function(local)) => {
                let params = &self.body(loc).outline.functions[local].params;
                Role::Parameter {
                    is_ref: params.iter().any(|param| param.expr == loc.expr && param.is_ref),
                }
            }
            None => Role::Callee,
            _ => Role::Read,
        })
    }

    /// The text of a name.
    pub fn name(self, loc: Loc) -> &'db str {
        self.text(self.focus(loc))
    }

    /// Whether the name follows a dot or `attr`, is a bare name that a class binds, or is a member.
    pub fn is_field(self, loc: Loc) -> bool {
        match self.expr(loc) {
            Expr::Field { is_implicit: true, .. } => self.role(loc) == Some(Role::Write),
            Expr::Var(_) => self.role(loc) == Some(Role::Member),
            expr => matches!(expr, Expr::Field { .. }),
        }
    }

    /// The name that touches `offset`; of two, the one that starts there.
    pub fn name_at(self, offset: TextSize) -> Option<Loc> {
        let touching = self.exprs_near(TextRange::empty(offset)).map(|(loc, _)| loc);
        let names = touching
            .filter(|&loc| self.focus(loc).contains_inclusive(offset) && self.role(loc).is_some());
        names.max_by_key(|&loc| self.focus(loc).start())
    }

    /// The innermost expression that passes `test` and covers `range`.
    pub fn covering(self, range: TextRange, test: impl Fn(&Expr) -> bool) -> Option<Loc> {
        let covering = self
            .exprs_near(range)
            .filter(|&(loc, expr)| test(expr) && self.range(loc).contains_range(range));
        covering.map(|(loc, _)| loc).min_by_key(|&loc| self.range(loc).len())
    }

    /// The value that an assignment gives to the name.
    fn assigned_value(self, target: Loc) -> Option<Loc> {
        match *self.expr(self.parent(target)?) {
            Expr::Assign { target: own, value, .. } if own == target.expr => Some(target.to(value)),
            _ => None,
        }
    }

    /// The function that the name defines: `func f`, `function f` or `def f`.
    pub fn defined_function(self, name: Loc) -> Option<FnId> {
        let loc = self.assigned_value(name).unwrap_or(name);
        let Expr::Function(local) = *self.expr(loc) else { return None };
        (self.focus(loc) == self.focus(name)).then(|| self.links().function_id(loc.item, local))
    }
}

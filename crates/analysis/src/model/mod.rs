//! Questions about a program, answered from the solution and the source maps.

mod declared;
mod laziness;
mod members;
mod occurrences;
mod structure;
mod visible;

use std::sync::Arc;

use brewin_base::{Diagnostic, TextRange, TextSize};
use brewin_hir::{
    Body, BuiltinDef, Expr, ExprId, FnId, Function, Links, Lowered, Outline, Rules, Types,
};
use brewin_syntax::Parse;
pub use members::{FieldIndex, Member};
pub use structure::Role;
pub use visible::Visible;

use crate::diagnostics::Suspects;
use crate::facts::Facts;
use crate::solution::{ExprKey, Findings, Marks, Note, Reach, Referent, Route, Seen, Solution};

#[derive(Debug)]
pub(crate) struct ItemView {
    pub(crate) offset: TextSize,
    pub(crate) item: Arc<LoweredItem>,
}

#[derive(Debug)]
pub(crate) struct LoweredItem {
    pub(crate) lowered: Lowered,
    pub(crate) facts: Arc<Facts>,
    pub(crate) suspects: Suspects,
    /// What its text shows by itself, counted from the item's start.
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl LoweredItem {
    pub(crate) fn new(lowered: Lowered, rules: &'static Rules) -> LoweredItem {
        LoweredItem {
            facts: Arc::new(Facts::of(&lowered.body, rules)),
            suspects: Suspects::of(&lowered.body),
            diagnostics: crate::diagnostics::of_item(&lowered, rules),
            lowered,
        }
    }
}

impl std::ops::Deref for ItemView {
    type Target = Lowered;

    fn deref(&self) -> &Lowered {
        &self.item.lowered
    }
}

/// An expression anywhere in the file. Edits that keep the code's structure keep these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Loc {
    pub(crate) item: u32,
    pub(crate) expr: ExprId,
}

impl Loc {
    /// Another expression of the same item, such as a child.
    pub fn to(self, expr: ExprId) -> Loc {
        Loc { expr, ..self }
    }
}

/// What made a binding: a first assignment, a declaration, a parameter, a function, or a member of
/// a struct or an interface. For `this`, it is the variable before the dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Definition {
    pub loc: Loc,
    pub route: Route,
}

/// What a value may be, beyond its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Thing {
    Function(FnId),
    Builtin(&'static BuiltinDef),
    /// An object, class or array that this expression makes, or a copy of one.
    MadeAt(Loc),
}

#[derive(Clone, Copy)]
pub struct Model<'db> {
    parse: &'db Parse,
    rules: &'static Rules,
    items: &'db [ItemView],
    solution: &'db Solution,
}

impl<'db> Model<'db> {
    pub(crate) fn new(
        parse: &'db Parse,
        rules: &'static Rules,
        items: &'db [ItemView],
        solution: &'db Solution,
    ) -> Self {
        Model { parse, rules, items, solution }
    }

    pub fn parse(self) -> &'db Parse {
        self.parse
    }

    pub fn rules(self) -> &'static Rules {
        self.rules
    }

    pub fn links(self) -> &'db Links {
        &self.solution.links
    }

    /// False if some calls were too tangled to follow. The functions that they reach are known less
    /// exactly then, and a name in them may list more definitions than it can have.
    pub fn follows_calls(self) -> bool {
        self.findings().functions.iter().all(|function| !function.is_blurred)
    }

    /// The steps that the analysis of the whole program took. It is the same on every machine.
    #[doc(hidden)]
    pub fn work(self) -> usize {
        self.findings().work
    }

    pub(crate) fn findings(self) -> &'db Findings {
        &self.solution.findings
    }

    pub(crate) fn key(self, loc: Loc) -> ExprKey {
        let first = self.solution.first_exprs[loc.item as usize];
        ExprKey::new(first.index() + loc.expr.into_raw().into_u32() as usize)
    }

    pub(crate) fn loc(self, key: ExprKey) -> Loc {
        let item = self.solution.first_exprs.partition_point(|&first| first <= key) - 1;
        let expr = key.index() - self.solution.first_exprs[item].index();
        Loc { item: item as u32, expr: ExprId::from_raw((expr as u32).into()) }
    }

    pub(crate) fn marks(self, loc: Loc) -> Marks {
        self.findings().marks[self.key(loc).index()]
    }

    /// The expressions that have, of the marks in `mask`, just those `wanted`.
    pub(crate) fn marked(self, mask: Marks, wanted: Marks) -> impl Iterator<Item = Loc> {
        const CHUNK: usize = 64;
        let is_wanted = move |own: &Marks| *own & mask == wanted;
        // Few are wanted, and a test without an early exit takes a whole chunk at once.
        let chunks = self.findings().marks.chunks(CHUNK).zip((0..).step_by(CHUNK));
        chunks
            .filter(move |(chunk, _)| chunk.iter().fold(false, |any, own| any | is_wanted(own)))
            .flat_map(|(chunk, first)| chunk.iter().zip(first..))
            .filter(move |(own, _)| is_wanted(own))
            .map(move |(_, key)| self.loc(ExprKey::new(key)))
    }

    pub(crate) fn noted(self, note: Note) -> impl Iterator<Item = Loc> {
        let notes = self.findings().notes.iter();
        notes.filter(move |own| own.1 == note).map(move |own| self.loc(own.0))
    }

    pub(crate) fn seen(self, loc: Loc) -> &'db Seen {
        &self.findings().seen[self.key(loc).index()]
    }

    fn item(self, loc: Loc) -> &'db ItemView {
        &self.items[loc.item as usize]
    }

    pub fn body(self, loc: Loc) -> &'db Body {
        &self.item(loc).body
    }

    pub fn expr(self, loc: Loc) -> &'db Expr {
        &self.body(loc)[loc.expr]
    }

    pub fn range(self, loc: Loc) -> TextRange {
        self.item(loc).source_map.range(loc.expr) + self.item(loc).offset
    }

    /// The part to point at: a name, an operator or a keyword.
    pub fn focus(self, loc: Loc) -> TextRange {
        self.item(loc).source_map.focus(loc.expr) + self.item(loc).offset
    }

    pub fn text(self, range: TextRange) -> &'db str {
        &self.parse.text()[range]
    }

    pub fn function(self, id: FnId) -> (&'db Function, &'db Outline) {
        let linked = self.links().function(id);
        let outline = &*self.items[linked.item as usize].body.outline;
        (&outline.functions[linked.local], outline)
    }

    pub fn function_loc(self, id: FnId) -> Loc {
        Loc { item: self.links().function(id).item, expr: self.function(id).0.expr }
    }

    pub fn label(self, id: FnId) -> String {
        let (function, outline) = self.function(id);
        function.label(outline).into()
    }

    pub fn signature(self, id: FnId) -> String {
        let (function, outline) = self.function(id);
        function.signature(outline, self.rules)
    }

    /// Every binding that a name can mean, in the order of the text.
    pub fn definitions(self, loc: Loc) -> Vec<Definition> {
        let direct = |loc| Definition { loc, route: Route::Direct };
        if matches!(self.role(loc), Some(Role::Function | Role::Member)) {
            return vec![direct(loc)];
        }
        let mut found = Vec::from_iter(self.declaration_of(loc).map(direct));
        if self.has_fixed_fields() && self.is_field(loc) {
            return found;
        }
        for site in self.findings().sites(self.key(loc)) {
            let binders = self.findings().binders(&site).iter();
            found.extend(
                binders.map(|&binder| Definition { loc: self.loc(binder), route: site.route }),
            );
        }
        found.sort_by_key(|definition| (self.focus(definition.loc).start(), definition.route));
        found.dedup();
        found
    }

    /// Whether an assignment, declaration or parameter may make a new variable or field.
    pub fn creates(self, loc: Loc) -> bool {
        self.marks(loc).contains(Marks::CREATES)
    }

    /// The types that a name, call or operation may have. Empty if nothing is known.
    pub fn types(self, loc: Loc) -> Types {
        match self.expr(loc) {
            Expr::Function(_) | Expr::Builtin(_) => Types::FUNCTION,
            Expr::Literal(literal) => literal.types(),
            Expr::Var(_) if self.is_bare_declaration(loc) => {
                self.seen(loc).types | self.seen(loc).assigned
            }
            _ => self.seen(loc).types,
        }
    }

    /// `var data;` says nothing yet about what the variable is for.
    fn is_bare_declaration(self, name: Loc) -> bool {
        self.parent(name).is_some_and(|parent| {
            matches!(*self.expr(parent), Expr::Assign { declares: true, value, .. }
                if self.range(name.to(value)) == self.range(parent) && matches!(self.expr(name.to(value)), Expr::Literal(_)))
        })
    }

    pub fn things(self, loc: Loc) -> Vec<Thing> {
        match *self.expr(loc) {
            Expr::Function(local) => {
                return vec![Thing::Function(self.links().function_id(loc.item, local))];
            }
            // The solver never visits an operator that is called by name.
            Expr::Builtin(builtin) => return vec![Thing::Builtin(builtin)],
            _ => {}
        }
        let thing = |referent| match referent {
            Referent::Function(id) => Thing::Function(id),
            Referent::Builtin(id) => Thing::Builtin(&self.rules.builtins[id.index()]),
            Referent::MadeAt(key) => Thing::MadeAt(self.loc(key)),
        };
        self.findings().referents(self.key(loc)).into_iter().map(thing).collect()
    }

    pub fn functions(self, loc: Loc) -> Vec<FnId> {
        let function = |thing| if let Thing::Function(id) = thing { Some(id) } else { None };
        self.things(loc).into_iter().filter_map(function).collect()
    }

    /// How many arguments a call passes before those in its text.
    pub fn implicit_arguments(self, callee: Loc) -> usize {
        let is_method = matches!(self.expr(callee), Expr::Field { is_implicit: false, .. });
        usize::from(is_method && self.rules.receiver == brewin_hir::Receiver::FirstArgument)
    }

    /// The functions that a call can reach.
    pub fn callees(self, call: Loc) -> Vec<FnId> {
        let Expr::Call { callee, arguments, .. } = self.expr(call) else { return Vec::new() };
        let count = arguments.len() + self.implicit_arguments(call.to(*callee));
        let mut callees = self.functions(call.to(*callee));
        callees.retain(|&id| self.links().function(id).arity == count);
        callees
    }

    /// Each call with each function that it can reach.
    pub fn calls(self) -> impl Iterator<Item = (Loc, FnId)> {
        self.findings().calls.iter().map(move |&(callee, call)| (self.loc(call), callee))
    }

    /// The calls that can reach the function.
    pub(crate) fn calls_of(self, function: FnId) -> impl Iterator<Item = Loc> {
        let calls = &self.findings().calls;
        let own = calls[calls.partition_point(|call| call.0 < function)..].iter();
        own.take_while(move |call| call.0 == function).map(move |call| self.loc(call.1))
    }

    /// The expressions that `list` picks from each item's suspects.
    pub(crate) fn suspects(self, list: fn(&Suspects) -> &[ExprId]) -> impl Iterator<Item = Loc> {
        (0..).zip(self.items).flat_map(move |(item, view)| {
            list(&view.item.suspects).iter().map(move |&expr| Loc { item, expr })
        })
    }

    /// The types that calls of the function give.
    pub fn result_types(self, id: FnId) -> Types {
        self.findings().functions[id.index()].result
    }

    /// Whether a run from the start of the program can get here, perhaps with other numbers.
    pub fn is_reached(self, loc: Loc) -> bool {
        self.seen(loc).reach >= Reach::Untaken
    }
}

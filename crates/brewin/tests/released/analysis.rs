use std::fmt::Debug;
use std::hash::Hash;

use brewin_analysis::*;
use brewin_base::{Code, Diagnostic, Dialect, Language, TextRange, TextSize};
use brewin_hir::{Body, BuiltinDef, Expr, ExprId, FnId, Function, Links, Outline, Rules, Types};
use brewin_syntax::Parse;

fn exports<'db>(_: Model<'db>) {
    implements!(Database: Clone);
    implements!(Cancelled: Copy, Debug, Eq);
    let _: fn(Parse, Dialect) -> Database = Database::new;
    let _: fn(&mut Database, Parse, Dialect) = Database::set;
    fn database_unless_cancelled<T>(
        this: &Database,
        read: impl FnOnce(&Database) -> T,
    ) -> Result<T, Cancelled> {
        Database::unless_cancelled(this, read)
    }
    let _: fn(&Database) = Database::check_cancelled;
    let _: fn(&Database) -> &Parse = Database::parse;
    let _: fn(&Database) -> &'static Rules = Database::rules;
    let _: fn(&Database) -> Model<'_> = Database::model;
    let _: fn(&Database) -> &[Diagnostic] = Database::diagnostics;
    implements!(Explanation: Copy, Debug);
    fields!(open Explanation { text: &'static str, language: Language, example: &'static str });
    let _: fn(Code) -> Option<Explanation> = explain;
    let _: fn(&Parse, &mut Vec<Diagnostic>) = drop_ignored;
    implements!(Member<'static>: Clone, Debug, Eq);
    fields!(open Member<'static> { name: &'static str, writes: Vec<Loc>, types: Types,
        is_inherited: bool });
    fn model_makers<'db>(this: Model<'db>, loc: Loc) -> impl Iterator<Item = Loc> {
        Model::makers(this, loc)
    }
    let _: fn(Model<'db>, Loc) -> Vec<Loc> = Model::holders;
    let _: fn(Model<'db>) -> FieldIndex<'db> = Model::field_index;
    fn fieldindex_members<'db>(
        this: &FieldIndex<'db>,
        makers: impl IntoIterator<Item = Loc>,
    ) -> Vec<Member<'db>> {
        FieldIndex::members(this, makers)
    }
    implements!(Loc: Copy, Debug, Ord, Hash);
    let _: fn(Loc, ExprId) -> Loc = Loc::to;
    implements!(Route: Copy, Debug, Ord, Hash);
    variants!(open Route: Direct, Caller, CapturedByCopy, CapturedByReference);
    implements!(Definition: Copy, Debug, Ord);
    fields!(open Definition { loc: Loc, route: Route });
    implements!(Thing: Copy, Debug, Eq);
    variants!(open Thing: Function(FnId), Builtin(&'static BuiltinDef), MadeAt(Loc));
    implements!(Model<'static>: Copy);
    let _: fn(Model<'db>) -> &'db Parse = Model::parse;
    let _: fn(Model<'db>) -> &'static Rules = Model::rules;
    let _: fn(Model<'db>) -> &'db Links = Model::links;
    let _: fn(Model<'db>) -> bool = Model::follows_calls;
    let _: fn(Model<'db>, Loc) -> &'db Body = Model::body;
    let _: fn(Model<'db>, Loc) -> &'db Expr = Model::expr;
    let _: fn(Model<'db>, Loc) -> TextRange = Model::range;
    let _: fn(Model<'db>, Loc) -> TextRange = Model::focus;
    let _: fn(Model<'db>, TextRange) -> &'db str = Model::text;
    let _: fn(Model<'db>, FnId) -> (&'db Function, &'db Outline) = Model::function;
    let _: fn(Model<'db>, FnId) -> Loc = Model::function_loc;
    let _: fn(Model<'db>, FnId) -> String = Model::label;
    let _: fn(Model<'db>, FnId) -> String = Model::signature;
    let _: fn(Model<'db>, Loc) -> Vec<Definition> = Model::definitions;
    let _: fn(Model<'db>, Loc) -> bool = Model::creates;
    let _: fn(Model<'db>, Loc) -> Types = Model::types;
    let _: fn(Model<'db>, Loc) -> Vec<Thing> = Model::things;
    let _: fn(Model<'db>, Loc) -> Vec<FnId> = Model::functions;
    let _: fn(Model<'db>, Loc) -> usize = Model::implicit_arguments;
    let _: fn(Model<'db>, Loc) -> Vec<FnId> = Model::callees;
    fn model_calls<'db>(this: Model<'db>) -> impl Iterator<Item = (Loc, FnId)> {
        Model::calls(this)
    }
    let _: fn(Model<'db>, FnId) -> Types = Model::result_types;
    let _: fn(Model<'db>, Loc) -> bool = Model::is_reached;
    let _: fn(Model<'db>, Loc) -> Vec<Loc> = Model::occurrences;
    implements!(Role: Copy, Debug, Eq);
    variants!(open Role: Read, Callee, Write, Parameter { is_ref: bool }, Function);
    fn model_exprs<'db>(this: Model<'db>) -> impl Iterator<Item = (Loc, &'db Expr)> {
        Model::exprs(this)
    }
    fn model_exprs_near<'db>(
        this: Model<'db>,
        range: TextRange,
    ) -> impl Iterator<Item = (Loc, &'db Expr)> {
        Model::exprs_near(this, range)
    }
    let _: fn(Model<'db>, Loc) -> Option<Loc> = Model::parent;
    fn model_ancestors<'db>(this: Model<'db>, loc: Loc) -> impl Iterator<Item = Loc> {
        Model::ancestors(this, loc)
    }
    let _: fn(Model<'db>, Loc) -> FnId = Model::enclosing_function;
    let _: fn(Model<'db>, Loc) -> Option<Role> = Model::role;
    let _: fn(Model<'db>, Loc) -> &'db str = Model::name;
    let _: fn(Model<'db>, Loc) -> bool = Model::is_field;
    let _: fn(Model<'db>, TextSize) -> Option<Loc> = Model::name_at;
    fn model_covering<'db>(
        this: Model<'db>,
        range: TextRange,
        test: impl Fn(&Expr) -> bool,
    ) -> Option<Loc> {
        Model::covering(this, range, test)
    }
    let _: fn(Model<'db>, Loc) -> Option<FnId> = Model::defined_function;
    implements!(Visible<'static>: Copy, Debug, Eq);
    fields!(open Visible<'static> { name: &'static str, loc: Loc, caller: Option<FnId> });
    fn model_visible<'db>(
        this: Model<'db>,
        offset: TextSize,
    ) -> impl Iterator<Item = Visible<'db>> {
        Model::visible(this, offset)
    }
    let _: fn(Model<'db>, TextSize) -> Option<Loc> = Model::block_at;
    let _: Cancelled = Cancelled;
}

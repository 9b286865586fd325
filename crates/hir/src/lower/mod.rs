//! From a syntax tree to a [`Body`]. The grammars make the same kinds of node, so one
//! lowering serves them all.

mod control;
mod declarations;
mod dialects;
mod expressions;
mod functions;
mod literals;
mod scopes;
mod typing;

use std::sync::Arc;

use brewin_base::{Diagnostic, TextRange, TextSize};
use brewin_syntax::{GreenNode, Parse, SyntaxKind, SyntaxNode};
use la_arena::Arena;
pub use literals::literal;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

pub use dialects::forms_of_other_dialects;

use crate::{Body, Declarations, Expr, ExprId, Outline, Rules, SourceMap, Type, VarId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    File,
    /// Input at a prompt: earlier input may have defined anything, and any statement is evaluated.
    Interactive,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Lowered {
    pub body: Body,
    pub source_map: SourceMap,
    /// Counted from the start of the item. An error among them stops the program from running,
    /// unless it names what a run raises.
    pub diagnostics: Vec<Diagnostic>,
}

/// The parts of a file that are lowered apart, each with its offset.
pub fn item_nodes<'p>(
    parse: &'p Parse,
    rules: &Rules,
    mode: Mode,
) -> impl Iterator<Item = (TextSize, GreenNode)> + use<'p> {
    let has_functions = rules.functions_are_items;
    let mut end = TextSize::new(0);
    let functions = parse.green().children().filter_map(move |child| {
        let offset = end;
        end += child.text_len();
        let node = child.into_node().filter(|node| is_item(node.kind().into()))?;
        has_functions.then(|| (offset, node.to_owned()))
    });
    let has_script = !has_functions || mode == Mode::Interactive;
    functions.chain(has_script.then(|| (TextSize::new(0), parse.green().clone())))
}

fn is_item(kind: SyntaxKind) -> bool {
    matches!(kind, SyntaxKind::Func | SyntaxKind::Struct | SyntaxKind::Interface)
}

/// For a language without declared types. The others need [`lower_item_among`].
pub fn lower_item(item: &GreenNode, rules: &'static Rules, mode: Mode) -> Lowered {
    lower_item_among(item, rules, mode, &Declarations::default())
}

pub fn lower_item_among(
    item: &GreenNode,
    rules: &'static Rules,
    mode: Mode,
    declarations: &Declarations,
) -> Lowered {
    let node = SyntaxNode::new_root(item.clone());
    let mut lowering = Lowering {
        rules,
        mode,
        declarations,
        types: Vec::new(),
        refusals: Vec::new(),
        exprs: Arena::new(),
        outline: Outline::default(),
        source_map: SourceMap::default(),
        diagnostics: Vec::new(),
        by_name: FxHashMap::default(),
        scopes: scopes::Scopes::default(),
        rebound_builtins: FxHashSet::default(),
    };
    lowering.item(&node);
    let Lowering {
        mut exprs, mut outline, mut source_map, mut diagnostics, types, refusals, ..
    } = lowering;
    diagnostics.extend(dialects::check(&node, rules));
    exprs.shrink_to_fit();
    outline.functions.shrink_to_fit();
    outline.variables.shrink_to_fit();
    let body =
        Body { exprs, outline: Arc::new(outline), types: types.into(), refusals: refusals.into() };
    source_map.finish(&body);
    Lowered { body, source_map, diagnostics }
}

struct Lowering<'d> {
    rules: &'static Rules,
    mode: Mode,
    declarations: &'d Declarations,
    exprs: Arena<Expr>,
    types: Vec<Type>,
    refusals: Vec<ExprId>,
    outline: Outline,
    source_map: SourceMap,
    diagnostics: Vec<Diagnostic>,
    by_name: FxHashMap<SmolStr, VarId>,
    scopes: scopes::Scopes,
    /// The built-ins whose names the program binds somewhere. The others are constants.
    rebound_builtins: FxHashSet<&'static str>,
}

impl Lowering<'_> {
    fn add(&mut self, expr: Expr, range: TextRange, focus: TextRange) -> ExprId {
        self.source_map.push(range, focus);
        if self.is_typed() {
            self.types.push(self.infer(&expr));
        }
        self.exprs.alloc(expr)
    }

    fn add_at(&mut self, expr: Expr, range: TextRange) -> ExprId {
        self.add(expr, range, range)
    }

    fn missing(&mut self, parent: &SyntaxNode) -> ExprId {
        self.add_at(Expr::Broken(Box::default()), TextRange::empty(parent.text_range().end()))
    }
}

/// The first word of a node: its keyword, if it has one.
fn keyword_range(node: &SyntaxNode) -> TextRange {
    let mut words = brewin_syntax::ast::tokens(node).take(2);
    let keyword = words.find(|token| token.kind().is_keyword());
    keyword.map_or(node.text_range(), |token| token.text_range())
}

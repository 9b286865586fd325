//! From a syntax tree to a [`Body`]. The grammars make the same kinds of node, so one
//! lowering serves them all.

mod dialects;
mod expressions;
mod functions;
mod literals;
mod scopes;

use std::sync::Arc;

use brewin_base::{Diagnostic, TextRange, TextSize};
use brewin_syntax::{GreenNode, Parse, SyntaxKind, SyntaxNode};
use la_arena::Arena;
pub use literals::literal;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use crate::{Body, Expr, ExprId, Outline, Rules, SourceMap, VarId};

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
        let node = child.into_node().filter(|node| node.kind() == SyntaxKind::Func.into())?;
        has_functions.then(|| (offset, node.to_owned()))
    });
    let has_script = !has_functions || mode == Mode::Interactive;
    functions.chain(has_script.then(|| (TextSize::new(0), parse.green().clone())))
}

pub fn lower_item(item: &GreenNode, rules: &'static Rules, mode: Mode) -> Lowered {
    let node = SyntaxNode::new_root(item.clone());
    let mut lowering = Lowering {
        rules,
        mode,
        exprs: Arena::new(),
        outline: Outline::default(),
        source_map: SourceMap::default(),
        diagnostics: Vec::new(),
        by_name: FxHashMap::default(),
        scopes: scopes::Scopes::default(),
        rebound_builtins: FxHashSet::default(),
    };
    lowering.item(&node);
    let Lowering { mut exprs, outline, mut source_map, mut diagnostics, .. } = lowering;
    diagnostics.extend(dialects::check(&node, rules));
    exprs.shrink_to_fit();
    let body = Body { exprs, outline: Arc::new(outline) };
    source_map.finish(&body);
    Lowered { body, source_map, diagnostics }
}

struct Lowering {
    rules: &'static Rules,
    mode: Mode,
    exprs: Arena<Expr>,
    outline: Outline,
    source_map: SourceMap,
    diagnostics: Vec<Diagnostic>,
    by_name: FxHashMap<SmolStr, VarId>,
    scopes: scopes::Scopes,
    /// The built-ins whose names the program binds somewhere. The others are constants.
    rebound_builtins: FxHashSet<&'static str>,
}

impl Lowering {
    fn add(&mut self, expr: Expr, range: TextRange, focus: TextRange) -> ExprId {
        self.source_map.push(range, focus);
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

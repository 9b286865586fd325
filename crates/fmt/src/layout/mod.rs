//! Each language's style. The trees have no errors, so every part is present.

mod brackets;
mod expressions;
mod forms;
mod statements;

use brewin_base::{Edition, PerLanguage};
use brewin_syntax::SyntaxKind::{Class, Func, Interface, Struct};
use brewin_syntax::{Parse, SyntaxElement, SyntaxKind, SyntaxNode, ast};

use crate::document::{Document, Gap, is_blank};

struct Style {
    /// Lays out any node below the root.
    node: fn(&mut Layout<'_>, &SyntaxNode),
    /// The gap before an operator.
    before_operator: Gap,
}

const INFIX: Style = Style { node: statements::node, before_operator: Gap::SpaceOrLine };

static STYLES: PerLanguage<Style> = PerLanguage {
    brewin: INFIX,
    // A newline would end the statement.
    beeline: Style { before_operator: Gap::Space, ..INFIX },
    minilang: INFIX,
    minila: INFIX,
    oospy: Style { node: forms::node, before_operator: Gap::Space },
};

static BRACKETS: Style = Style { node: brackets::node, before_operator: Gap::Space };

struct Layout<'t> {
    style: &'static Style,
    out: Document<'t>,
}

pub(crate) fn lay_out(parse: &Parse) -> Document<'_> {
    let style = match parse.edition() {
        Edition::Fall2026 => &BRACKETS,
        _ => STYLES.get(parse.language()),
    };
    let mut layout = Layout { style, out: Document::new(parse) };
    let mut follows_definition = false;
    let items = ast::Block::cast(parse.root()).into_iter().flat_map(|root| root.statements());
    for (index, item) in items.enumerate() {
        let is_definition = matches!(item.kind(), Func | Class | Struct | Interface);
        let stands_apart = index > 0 && (is_definition || follows_definition);
        layout.out.gap(if stands_apart { Gap::BlankLine } else { Gap::Statement });
        layout.node(&item);
        follows_definition = is_definition;
    }
    layout.out.closing_gap(Gap::Line);
    layout.out
}

/// A node's tokens and child nodes, without white space and comments.
fn parts(node: &SyntaxNode) -> impl Iterator<Item = SyntaxElement> + use<> {
    let is_code = |kind| !is_blank(kind) && kind != SyntaxKind::Comment;
    node.children_with_tokens().filter(move |part| is_code(part.kind()))
}

fn has_own_comment(node: &SyntaxNode) -> bool {
    node.children_with_tokens().any(|part| part.kind() == SyntaxKind::Comment)
}

impl Layout<'_> {
    fn node(&mut self, node: &SyntaxNode) {
        (self.style.node)(self, node);
    }

    fn part(&mut self, part: &SyntaxElement) {
        match part.as_node() {
            Some(node) => self.node(node),
            None => self.out.token(),
        }
    }

    /// All parts of `node`, with the gap that `between` gives for the kinds on its two sides.
    fn joined(&mut self, node: &SyntaxNode, between: impl Fn(SyntaxKind, SyntaxKind) -> Gap) {
        let mut previous = None;
        for part in parts(node) {
            if let Some(previous) = previous {
                self.out.gap(between(previous, part.kind()));
            }
            self.part(&part);
            previous = Some(part.kind());
        }
    }
}

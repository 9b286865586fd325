//! Syntax that a later Brewin dialect brought.

use brewin_base::{Code, Diagnostic, Dialect, TextRange};
use brewin_syntax::ast::{self, Node};
use brewin_syntax::{SyntaxKind, SyntaxNode};

use super::keyword_range;
use crate::Rules;

/// The dialect that a node needs, what to call it, and where to point.
fn requirement(node: &SyntaxNode) -> Option<(Dialect, String, TextRange)> {
    let word =
        |token: brewin_syntax::SyntaxToken| (format!("`{}`", token.text()), token.text_range());
    let (dialect, (what, range)) = match Node::new(node.clone()) {
        Node::NewObject(_) => (Dialect::V4, ("`@`".to_owned(), node.text_range())),
        Node::Field(_) => (Dialect::V4, ("a field".to_owned(), node.text_range())),
        Node::Function(function) if function.is_lambda() => {
            (Dialect::V3, ("`lambda`".to_owned(), keyword_range(node)))
        }
        Node::Param(param) if param.is_ref() => (Dialect::V3, word(node.first_token()?)),
        Node::Function(function) => {
            let name = function.name().filter(|name| name.text() != "main")?;
            (Dialect::V2, ("a function besides `main`".to_owned(), name.text_range()))
        }
        Node::If(_) | Node::While(_) | Node::Return(_) | Node::Unary(_) => {
            (Dialect::V2, word(node.first_token()?))
        }
        Node::Binary(binary) => {
            let is_later = |kind| !matches!(kind, SyntaxKind::Plus | SyntaxKind::Minus);
            (Dialect::V2, word(binary.operator().filter(|token| is_later(token.kind()))?))
        }
        Node::Literal(literal) => {
            (Dialect::V2, word(literal.token().filter(|token| token.kind().is_keyword())?))
        }
        Node::Call(call) => {
            let name = ast::NameRef::cast(call.callee()?)?.token()?;
            (Dialect::V2, word(Some(name).filter(|name| name.text() == "inputs")?))
        }
        _ => return None,
    };
    Some((dialect, what, range))
}

/// A `ref` parameter that its function never assigns. One of the course's own `v2` tests has one.
fn is_idle_ref(node: &SyntaxNode) -> bool {
    let Some(name) = ast::Param::cast(node.clone()).and_then(|param| param.name()) else {
        return false;
    };
    let function = node.ancestors().nth(2);
    let assignments =
        function.iter().flat_map(SyntaxNode::descendants).filter_map(ast::Assign::cast);
    !assignments.filter_map(|assign| assign.target()).any(|target| target.text() == name.text())
}

pub(super) fn check(item: &SyntaxNode, rules: &Rules) -> Vec<Diagnostic> {
    let Some(current) = rules.dialect.filter(|&dialect| dialect < Dialect::V4) else {
        return Vec::new();
    };
    let requirements = item.descendants().filter_map(|node| Some((requirement(&node)?, node)));
    let unmet = requirements.filter(|&((needed, ..), _)| needed > current);
    unmet
        .map(|((needed, what, range), node)| {
            let message = format!("{what} needs dialect {needed}, but this file is {current}");
            // A `v1` program runs as `v2`, so what `v2` brought is no error.
            let diagnostic = match needed {
                Dialect::V2 => Diagnostic::warning(Code::BeyondV1, range, message),
                _ if is_idle_ref(&node) => {
                    Diagnostic::warning(Code::NeedsDialect, range, message + ", which ignores it")
                }
                _ => Diagnostic::error(Code::NeedsDialect, range, message),
            };
            diagnostic
                .with_help(format!("the comment `/* dialect: {needed} */` chooses that dialect"))
        })
        .collect()
}

//! The abstract tree that the course gives for a language of expressions alone.

use brewin_hir::{Rules, literal};
use brewin_syntax::ast::Node;
use brewin_syntax::{SyntaxKind, SyntaxNode, SyntaxToken};

use super::tree::{Element, Entry, name, value};

/// `root` has no syntax errors.
pub(super) fn build(root: &SyntaxNode, rules: &Rules) -> Element {
    Element::new("program").with("functions", many(root.children(), rules))
}

fn many(nodes: impl Iterator<Item = SyntaxNode>, rules: &Rules) -> Entry {
    Entry::Many(nodes.map(|node| element(node, rules)).collect())
}

fn qualified_name(token: Option<SyntaxToken>) -> Element {
    Element::new("qname").with("name", name(token))
}

fn element(node: SyntaxNode, rules: &Rules) -> Element {
    let one = |part: Option<SyntaxNode>| part.map(|part| Entry::One(element(part, rules)));
    match Node::new(node) {
        Node::Function(function) => {
            let params = many(function.params().map(|param| param.syntax().clone()), rules);
            match function.is_lambda() {
                true => Element::new("lambda").with("formals", params),
                false => {
                    Element::new("func").with("name", name(function.name())).with("args", params)
                }
            }
            .with("body", one(function.body().next()))
        }
        Node::Param(param) => Element::new("arg").with("name", name(param.name())),
        Node::NameRef(variable) => qualified_name(variable.token()),
        Node::Literal(own) => value(own.token().and_then(|token| literal(&token, rules))),
        Node::List(list) => Element::new("list").with("elements", many(list.elements(), rules)),
        Node::If(choice) => Element::new("if")
            .with("cond", one(choice.condition()))
            .with("then_expr", one(choice.then_branch()))
            .with("else_expr", one(choice.else_branch())),
        Node::Unary(unary) => Element::new("not").with("op1", one(unary.operand())),
        Node::Block(block) => {
            let is_binding = |node: &SyntaxNode| node.kind() == SyntaxKind::VarDecl;
            Element::new("seq")
                .with("vars", many(block.statements().take_while(is_binding), rules))
                .with("exprs", many(block.statements().skip_while(is_binding), rules))
        }
        Node::VarDecl(binding) => Element::new("vardef")
            .with("name", name(binding.name()))
            .with("val", one(binding.value())),
        Node::Binary(binary) => Element::new("fcall")
            .with("fn", Entry::One(qualified_name(binary.operator())))
            .with("args", many([binary.left(), binary.right()].into_iter().flatten(), rules)),
        Node::Call(call) => Element::new("fcall")
            .with("fn", one(call.callee()))
            .with("args", many(call.arguments(), rules)),
        other => {
            debug_assert!(false, "no element for {other:?}");
            Element::new("unknown")
        }
    }
}

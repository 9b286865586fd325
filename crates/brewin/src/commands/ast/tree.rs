//! The abstract tree that Brewin's students program against, extended to the other languages.

use brewin_hir::{Literal, Receiver, Rules, literal};
use brewin_syntax::ast::{self, Node};
use brewin_syntax::{SyntaxNode, SyntaxToken};

pub(super) struct Element {
    pub(super) kind: String,
    pub(super) entries: Vec<(&'static str, Entry)>,
}

pub(super) enum Entry {
    Text(String),
    /// A number or a boolean, as JSON writes it.
    Plain(String),
    One(Element),
    Many(Vec<Element>),
}

impl Element {
    pub(super) fn new(kind: impl Into<String>) -> Element {
        Element { kind: kind.into(), entries: Vec::new() }
    }

    /// An absent entry has no key.
    pub(super) fn with(mut self, key: &'static str, entry: impl Into<Option<Entry>>) -> Element {
        self.entries.extend(entry.into().map(|entry| (key, entry)));
        self
    }
}

fn spelling(token: Option<SyntaxToken>) -> String {
    token.map(|token| token.text().to_owned()).unwrap_or_default()
}

pub(super) fn name(token: Option<SyntaxToken>) -> Option<Entry> {
    token.map(|token| Entry::Text(token.text().to_owned()))
}

pub(super) fn value(literal: Option<Literal>) -> Element {
    let (kind, entry) = match literal {
        Some(Literal::Bool(value)) => ("bool", Entry::Plain(value.to_string())),
        Some(Literal::Int(value)) => ("int", Entry::Plain(value.to_string())),
        Some(Literal::BigInt(text)) => {
            let sign = if text.starts_with('-') { "-" } else { "" };
            ("int", Entry::Plain(format!("{sign}{}", text.trim_start_matches(['+', '-', '0']))))
        }
        // JSON has no word for infinity, but readers take this number as it.
        Some(Literal::Float(bits)) => {
            ("float", Entry::Plain(format!("{:?}", f64::from_bits(bits)).replace("inf", "1e999")))
        }
        Some(Literal::Str(text)) => ("string", Entry::Text(text.to_string())),
        _ => return Element::new("nil"),
    };
    Element::new(kind).with("val", entry)
}

/// `root` has no syntax errors.
pub(super) fn build(root: &SyntaxNode, rules: &Rules) -> Element {
    let key = if rules.functions_are_items { "functions" } else { "statements" };
    let builder = Builder { rules };
    builder
        .element_of_year(root)
        .unwrap_or_else(|| Element::new("program").with(key, builder.body([root.clone()])))
}

pub(super) struct Builder<'r> {
    pub(super) rules: &'r Rules,
}

impl Builder<'_> {
    pub(super) fn one(&self, node: Option<SyntaxNode>) -> Option<Entry> {
        node.map(|node| Entry::One(self.element(node)))
    }

    pub(super) fn many(&self, nodes: impl Iterator<Item = SyntaxNode>) -> Entry {
        Entry::Many(nodes.map(|node| self.element(node)).collect())
    }

    /// The statements of a body, without the blocks that hold them.
    pub(super) fn body(&self, parts: impl IntoIterator<Item = SyntaxNode>) -> Entry {
        self.many(parts.into_iter().flat_map(|part| match ast::Block::cast(part.clone()) {
            Some(block) => block.statements().collect(),
            None => vec![part],
        }))
    }

    /// `x`, or `x.y.z` in a language where only names may stand before a dot.
    pub(super) fn path(&self, node: &SyntaxNode) -> Option<Entry> {
        match Node::new(node.clone()) {
            Node::NameRef(variable) => name(variable.token()),
            Node::Field(field) if self.rules.receiver != Receiver::FirstArgument => {
                let Entry::Text(object) = self.path(&field.object()?)? else { return None };
                Some(Entry::Text(format!("{object}.{}", spelling(field.name()))))
            }
            _ => None,
        }
    }

    /// An element that holds `node` by its name if it has one, and else whole under `key`.
    fn naming(&self, kind: &str, key: &'static str, node: Option<SyntaxNode>) -> Element {
        match node.as_ref().and_then(|node| self.path(node)) {
            Some(path) => Element::new(kind).with("name", path),
            None => Element::new(kind).with(key, self.one(node)),
        }
    }

    fn call(&self, call: &ast::Call) -> Element {
        let head = match call.callee().and_then(ast::Field::cast) {
            Some(method) => match method.object().and_then(|object| self.path(&object)) {
                Some(path) => Element::new("mcall").with("objref", path),
                None => Element::new("mcall").with("object", self.one(method.object())),
            }
            .with("name", name(method.name())),
            None => self.naming("fcall", "callee", call.callee()),
        };
        head.with("args", self.many(call.arguments()))
    }

    fn element(&self, node: SyntaxNode) -> Element {
        if let Some(element) = self.element_of_year(&node) {
            return element;
        }
        match Node::new(node.clone()) {
            Node::Function(function) => {
                let params = function.params().map(|param| param.syntax().clone());
                Element::new(if function.is_lambda() { "lambda" } else { "func" })
                    .with("name", name(function.name()))
                    .with("args", self.many(params))
                    .with("statements", self.body(function.body()))
            }
            Node::Param(param) => Element::new(if param.is_ref() { "refarg" } else { "arg" })
                .with("name", name(param.name())),
            Node::Class(class) => Element::new("class")
                .with("name", name(class.name()))
                .with("parent", self.one(class.parent()))
                .with("statements", self.body(class.body())),
            Node::If(choice) => Element::new("if")
                .with("condition", self.one(choice.condition()))
                .with("statements", self.body(choice.then_branch()))
                .with("else_statements", choice.else_branch().map(|other| self.body([other]))),
            Node::While(repeat) => Element::new("while")
                .with("condition", self.one(repeat.condition()))
                .with("statements", self.body(repeat.body())),
            Node::Return(exit) => Element::new("return").with("expression", self.one(exit.value())),
            Node::Print(print) => Element::new("print").with("expression", self.one(print.value())),
            Node::VarDecl(declaration) => Element::new("vardef")
                .with("name", name(declaration.name()))
                .with("expression", self.one(declaration.value())),
            Node::Assign(assign) => self
                .naming("=", "target", assign.target())
                .with("expression", self.one(assign.value())),
            Node::Binary(binary) => Element::new(spelling(binary.operator()))
                .with("op1", self.one(binary.left()))
                .with("op2", self.one(binary.right())),
            Node::Unary(unary) => Element::new(spelling(unary.operator()).replace('-', "neg"))
                .with("op1", self.one(unary.operand())),
            Node::Call(call) => self.call(&call),
            Node::Field(field) if self.path(&node).is_none() => Element::new("attr")
                .with("object", self.one(field.object()))
                .with("name", name(field.name())),
            Node::Field(_) | Node::NameRef(_) => Element::new("var").with("name", self.path(&node)),
            Node::NewObject(_) => Element::new("@"),
            Node::Literal(own) => value(own.token().and_then(|token| literal(&token, self.rules))),
            Node::ExprStmt(statement) if let Some(inner) = statement.expression() => {
                self.element(inner)
            }
            Node::Paren(paren) if let Some(inner) = paren.inner() => self.element(inner),
            Node::Block(block) => {
                Element::new("block").with("statements", self.many(block.statements()))
            }
            other => {
                debug_assert!(false, "no element for {other:?}");
                Element::new("unknown")
            }
        }
    }
}

//! Where the parsers of Fall 2024 and Fall 2025 build other elements than that of Fall 2023.

use brewin_base::Edition;
use brewin_syntax::ast::{self, Node};
use brewin_syntax::{SyntaxKind, SyntaxNode};

use super::tree::{Builder, Element, Entry, name};

impl Builder<'_> {
    /// `None` for a node that has the element of Fall 2023.
    pub(super) fn element_of_year(&self, node: &SyntaxNode) -> Option<Element> {
        match self.rules.edition {
            Edition::Fall2024 => self.of_2024(node),
            Edition::Fall2025 => self.of_2025(node),
            _ => None,
        }
    }

    fn items(&self, root: &SyntaxNode, kind: SyntaxKind) -> Entry {
        self.many(root.children().filter(|item| item.kind() == kind))
    }

    fn params(&self, params: impl Iterator<Item = ast::Param>) -> Entry {
        self.many(params.map(|param| param.syntax().clone()))
    }

    fn of_2024(&self, node: &SyntaxNode) -> Option<Element> {
        let type_name = |written: Option<SyntaxNode>| name(ast::TypeRef::cast(written?)?.name());
        let typed = |kind: &str, own, written| {
            Element::new(kind).with("name", name(own)).with("var_type", type_name(written))
        };
        Some(match Node::new(node.clone()) {
            Node::Block(_) if node.kind() == SyntaxKind::Root => Element::new("program")
                .with("structs", self.items(node, SyntaxKind::Struct))
                .with("functions", self.items(node, SyntaxKind::Func)),
            Node::TypeDef(definition) => Element::new("struct")
                .with("name", name(definition.name()))
                .with("fields", self.many(definition.members())),
            Node::Member(field) => typed("fielddef", field.name(), field.type_ref()),
            Node::Param(param) => typed("arg", param.name(), param.type_ref()),
            Node::VarDecl(variable) => typed("vardef", variable.name(), variable.type_ref()),
            Node::Function(function) => Element::new("func")
                .with("name", name(function.name()))
                .with("args", self.params(function.params()))
                .with("return_type", type_name(function.result()))
                .with("statements", self.body(function.body())),
            Node::NewObject(new) => Element::new("new").with("var_type", type_name(new.type_ref())),
            Node::For(repeat) => Element::new("for")
                .with("init", self.one(repeat.start()))
                .with("condition", self.one(repeat.condition()))
                .with("update", self.one(repeat.update()))
                .with("statements", self.body(repeat.body())),
            Node::Try(attempt) => Element::new("try")
                .with("statements", self.body(attempt.body()))
                .with("catchers", self.many(attempt.handlers())),
            Node::Catch(handler) => {
                let exception = handler.exception()?.to_string().trim_matches('"').to_owned();
                Element::new("catch")
                    .with("exception_type", Entry::Text(exception))
                    .with("statements", self.body(handler.body()))
            }
            Node::Raise(raise) => {
                Element::new("raise").with("exception_type", self.one(raise.value()))
            }
            _ => return None,
        })
    }

    fn of_2025(&self, node: &SyntaxNode) -> Option<Element> {
        Some(match Node::new(node.clone()) {
            Node::Block(_) if node.kind() == SyntaxKind::Root => {
                let has_any = node.children().any(|item| item.kind() == SyntaxKind::Interface);
                Element::new("program")
                    .with("interfaces", has_any.then(|| self.items(node, SyntaxKind::Interface)))
                    .with("functions", self.items(node, SyntaxKind::Func))
            }
            Node::TypeDef(definition) => Element::new("interface")
                .with("name", name(definition.name()))
                .with("fields", self.many(definition.members())),
            Node::Member(member) => {
                let params = member.params().map(|params| self.params(params));
                Element::new(if params.is_some() { "field_func" } else { "field_var" })
                    .with("name", name(member.name()))
                    .with("params", params)
            }
            Node::Function(function) if function.is_lambda() => Element::new("func")
                .with("name", name(node.first_token()))
                .with("args", self.params(function.params()))
                .with("statements", self.body(function.body())),
            Node::Param(param) => Element::new("arg")
                .with("name", name(param.name()))
                .with("ref", Entry::Plain(param.is_ref().to_string())),
            Node::VarDecl(variable) if variable.is_for_block() => {
                Element::new("bvardef").with("name", name(variable.name()))
            }
            Node::Assign(assign) => Element::new("=")
                .with("var", self.path(&assign.target()?))
                .with("expression", self.one(assign.value())),
            Node::Field(_) | Node::NameRef(_) => {
                Element::new("qname").with("name", self.path(node))
            }
            Node::Call(call) if node.first_token()?.kind() == SyntaxKind::ConversionKw => {
                Element::new("convert")
                    .with("to_type", name(node.first_token()))
                    .with("expr", self.one(call.arguments().next()))
            }
            Node::Call(call) => Element::new("fcall")
                .with("name", self.path(&call.callee()?))
                .with("args", self.many(call.arguments())),
            _ => return None,
        })
    }
}

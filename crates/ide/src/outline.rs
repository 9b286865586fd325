//! The outline. It needs only the tree, so it is cheap for files that are not open.

use brewin_base::{Dialect, TextRange};
use brewin_hir::{Rules, Scoping};
use brewin_syntax::ast::{self, Node};
use brewin_syntax::{Parse, SyntaxKind, SyntaxNode, SyntaxToken};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::type_names::{TypeKind, defined_kind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Function,
    Class,
    Object,
    Variable,
    Method,
    Field,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    pub name: String,
    /// A function's parameters, and the type that an annotation gives.
    pub detail: Option<String>,
    pub kind: SymbolKind,
    /// For a struct or an interface, whose `kind` is `Class`.
    pub type_kind: Option<TypeKind>,
    /// Covers its children too.
    pub range: TextRange,
    pub focus: TextRange,
    pub children: Vec<Symbol>,
}

/// Deeper symbols are left out: no outline shows them, and clients limit how deep JSON may nest.
const DEEPEST: usize = 16;

struct Scope {
    rules: &'static Rules,
    symbols: Vec<Symbol>,
    /// Each variable's position in `symbols`; a parameter has none.
    variables: FxHashMap<String, Option<usize>>,
    fields: FxHashSet<(String, String)>,
    is_class: bool,
    depth: usize,
}

pub fn outline(parse: &Parse) -> Vec<Symbol> {
    let mut scope = Scope::new(Rules::of_parse(parse, Dialect::default()));
    scope.visit(&parse.root());
    scope.symbols
}

/// The name of the type in a node's own annotation.
fn annotation(node: &SyntaxNode) -> Option<String> {
    Some(node.children().find_map(ast::TypeRef::cast)?.name()?.text().to_owned())
}

fn annotated(head: String, node: &SyntaxNode) -> String {
    annotation(node).map(|name| format!("{head}: {name}")).unwrap_or(head)
}

impl Scope {
    fn spell_params(&self, params: impl Iterator<Item = ast::Param>) -> String {
        let params = params.filter_map(|param| {
            let name = self.rules.param_prefix(param.is_ref()) + param.name()?.text();
            Some(annotated(name, param.syntax()))
        });
        self.rules.spell_list(&params.collect::<Vec<_>>())
    }

    fn member(&self, member: &ast::Member) -> Option<Symbol> {
        let field = self.symbol(&member.name()?, member.syntax(), None, true);
        Some(match member.params().map(|params| self.spell_params(params)) {
            None => field,
            detail => Symbol { kind: SymbolKind::Method, detail, ..field },
        })
    }

    fn new(rules: &'static Rules) -> Scope {
        let (symbols, variables, fields) = Default::default();
        Scope { rules, symbols, variables, fields, is_class: false, depth: 0 }
    }

    fn inner(
        &self,
        nodes: impl Iterator<Item = SyntaxNode>,
        parameters: Vec<String>,
        is_class: bool,
    ) -> Vec<Symbol> {
        let variables = parameters.into_iter().map(|name| (name, None)).collect();
        let mut scope =
            Scope { variables, is_class, depth: self.depth + 1, ..Scope::new(self.rules) };
        nodes.filter(|_| self.depth < DEEPEST).for_each(|node| scope.visit(&node));
        scope.symbols
    }

    /// The symbol for `name`, which `node` gives the value `value`.
    fn symbol(
        &self,
        name: &SyntaxToken,
        node: &SyntaxNode,
        value: Option<SyntaxNode>,
        is_member: bool,
    ) -> Symbol {
        let (mut detail, mut type_kind, mut children) = (annotation(node), None, Vec::new());
        let kind = match value.map(Node::new) {
            Some(Node::Function(function)) => {
                let names = function
                    .params()
                    .filter_map(|param| Some(param.name()?.text().to_owned()))
                    .collect();
                detail = Some(annotated(self.spell_params(function.params()), function.syntax()));
                children = self.inner(function.body(), names, false);
                if is_member { SymbolKind::Method } else { SymbolKind::Function }
            }
            Some(Node::Class(class)) => {
                children = self.inner(class.body(), Vec::new(), true);
                SymbolKind::Class
            }
            Some(Node::TypeDef(definition)) => {
                let members = definition.members().filter_map(ast::Member::cast);
                children = members.filter_map(|member| self.member(&member)).collect();
                type_kind = Some(defined_kind(self.rules));
                SymbolKind::Class
            }
            _ if is_member => SymbolKind::Field,
            Some(Node::NewObject(_)) => SymbolKind::Object,
            _ => SymbolKind::Variable,
        };
        Symbol {
            name: name.text().to_owned(),
            detail,
            kind,
            type_kind,
            range: node.text_range(),
            focus: name.text_range(),
            children,
        }
    }

    fn add(&mut self, name: &SyntaxToken, node: &SyntaxNode, value: Option<SyntaxNode>) {
        self.variables.insert(name.text().to_owned(), Some(self.symbols.len()));
        self.symbols.push(self.symbol(name, node, value, self.is_class));
    }

    fn visit(&mut self, node: &SyntaxNode) {
        match Node::new(node.clone()) {
            Node::Function(function) if let Some(name) = function.name() => {
                self.add(&name, node, Some(node.clone()))
            }
            Node::Class(class) if let Some(name) = class.name() => {
                self.add(&name, node, Some(node.clone()))
            }
            Node::TypeDef(definition) if let Some(name) = definition.name() => {
                self.add(&name, node, Some(node.clone()))
            }
            Node::VarDecl(declaration) if let Some(name) = declaration.name() => {
                self.add(&name, node, declaration.value())
            }
            Node::Assign(assign) => self.assignment(&assign),
            _ => node.children().for_each(|child| self.visit(&child)),
        }
    }

    fn assignment(&mut self, assign: &ast::Assign) {
        let (node, value) = (assign.syntax(), assign.value());
        let is_function = value.as_ref().is_some_and(|value| value.kind() == SyntaxKind::Lambda);
        match assign.target().map(Node::new) {
            Some(Node::NameRef(target)) if let Some(name) = target.token() => {
                match self.variables.get(name.text()) {
                    None if self.rules.scoping != Scoping::Block => self.add(&name, node, value),
                    // A declaration without a value takes its kind from the function that it gets.
                    Some(&Some(index))
                        if is_function && self.symbols[index].kind == SymbolKind::Variable =>
                    {
                        let Symbol { range, focus, .. } = self.symbols[index];
                        self.symbols[index] = Symbol {
                            range: range.cover(node.text_range()),
                            focus,
                            ..self.symbol(&name, node, value, false)
                        };
                    }
                    _ => {}
                }
            }
            Some(Node::Field(field))
                if let (Some(object), Some(name)) = (field.object(), field.name()) =>
            {
                let holder = object.to_string();
                // A struct lists its fields itself.
                if self.rules.lexicon().spelling(SyntaxKind::StructKw).is_some()
                    || object.kind() != SyntaxKind::NameRef
                    || !self.fields.insert((holder.clone(), name.text().to_owned()))
                {
                    return;
                }
                let mut member = self.symbol(&name, node, value, true);
                match self
                    .variables
                    .get(&holder)
                    .copied()
                    .flatten()
                    .map(|index| &mut self.symbols[index])
                {
                    Some(owner) => {
                        owner.range = owner.range.cover(member.range);
                        owner.children.push(member);
                    }
                    None => {
                        member.name = self.rules.spell_field(holder, &member.name);
                        self.symbols.push(member);
                    }
                }
            }
            _ => {}
        }
    }
}

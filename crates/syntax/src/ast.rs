//! Typed views of the nodes. A part that is absent or broken is `None`.

use crate::{SyntaxKind, SyntaxNode, SyntaxToken};

/// The child in the given position, unless it only holds the place of a missing one.
fn part(node: &SyntaxNode, position: usize) -> Option<SyntaxNode> {
    node.children().nth(position).filter(|child| !child.text_range().is_empty())
}

fn child(node: &SyntaxNode, kind: SyntaxKind) -> Option<SyntaxNode> {
    node.children().find(|child| child.kind() == kind)
}

/// The node's own tokens, without trivia.
pub fn tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    let tokens = node.children_with_tokens().filter_map(|element| element.into_token());
    tokens.filter(|token| !token.kind().is_trivia())
}

fn name(node: &SyntaxNode) -> Option<SyntaxToken> {
    child(node, SyntaxKind::Name)?.first_token()
}

macro_rules! nodes {
    ($($name:ident: $kinds:pat => { $($part:ident: $position:literal),* })*) => {
        /// A node, by what it is.
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        pub enum Node { $($name($name),)* Other(SyntaxNode) }

        impl Node {
            pub fn new(node: SyntaxNode) -> Node {
                use SyntaxKind as K;
                match node.kind() {
                    $($kinds => Node::$name($name(node)),)*
                    _ => Node::Other(node),
                }
            }
        }

        $(
            #[derive(Clone, Debug)]
            pub struct $name(SyntaxNode);

            impl $name {
                pub fn cast(node: SyntaxNode) -> Option<$name> {
                    match Node::new(node) {
                        Node::$name(node) => Some(node),
                        _ => None,
                    }
                }

                pub fn syntax(&self) -> &SyntaxNode {
                    &self.0
                }

                $(pub fn $part(&self) -> Option<SyntaxNode> {
                    part(&self.0, $position)
                })*
            }
        )*
    };
}

nodes! {
    Function: K::Func | K::Lambda => {}
    Class: K::Class => { parent: 1 }
    Param: K::Param => {}
    Block: K::Block | K::Root => {}
    If: K::If => { condition: 0, then_branch: 1, else_branch: 2 }
    While: K::While => { condition: 0, body: 1 }
    Return: K::Return => { value: 0 }
    Print: K::Print => { value: 0 }
    VarDecl: K::VarDecl => { value: 1 }
    ExprStmt: K::ExprStmt => { expression: 0 }
    Assign: K::Assign => { target: 0, value: 1 }
    Binary: K::Binary => { left: 0, right: 1 }
    Unary: K::Unary => { operand: 0 }
    Paren: K::Paren => { inner: 0 }
    Call: K::Call => { callee: 0 }
    Field: K::Field => { object: 0 }
    NewObject: K::NewObject => {}
    Literal: K::Literal => {}
    NameRef: K::NameRef => {}
}

impl Function {
    pub fn is_lambda(&self) -> bool {
        self.0.kind() == SyntaxKind::Lambda
    }

    pub fn name(&self) -> Option<SyntaxToken> {
        name(&self.0)
    }

    pub fn param_list(&self) -> Option<SyntaxNode> {
        child(&self.0, SyntaxKind::ParamList)
    }

    pub fn params(&self) -> impl Iterator<Item = Param> + use<> {
        self.param_list().into_iter().flat_map(|list| list.children()).filter_map(Param::cast)
    }

    /// One block, or OOSpy's forms.
    pub fn body(&self) -> impl Iterator<Item = SyntaxNode> + use<> {
        self.0.children().skip(if self.is_lambda() { 1 } else { 2 })
    }
}

impl Class {
    pub fn name(&self) -> Option<SyntaxToken> {
        name(&self.0)
    }

    pub fn body(&self) -> impl Iterator<Item = SyntaxNode> + use<> {
        self.0.children().skip(2)
    }
}

impl Param {
    pub fn name(&self) -> Option<SyntaxToken> {
        name(&self.0)
    }

    pub fn is_ref(&self) -> bool {
        tokens(&self.0).any(|token| token.kind() == SyntaxKind::RefKw)
    }
}

impl Block {
    pub fn statements(&self) -> impl Iterator<Item = SyntaxNode> + use<> {
        self.0.children()
    }
}

impl VarDecl {
    pub fn name(&self) -> Option<SyntaxToken> {
        name(&self.0)
    }
}

impl Binary {
    pub fn operator(&self) -> Option<SyntaxToken> {
        tokens(&self.0).next()
    }
}

impl Unary {
    pub fn operator(&self) -> Option<SyntaxToken> {
        tokens(&self.0).next()
    }
}

impl Call {
    pub fn arg_list(&self) -> Option<SyntaxNode> {
        child(&self.0, SyntaxKind::ArgList)
    }

    pub fn arguments(&self) -> impl Iterator<Item = SyntaxNode> + use<> {
        self.arg_list().into_iter().flat_map(|list| list.children())
    }
}

impl Field {
    pub fn name(&self) -> Option<SyntaxToken> {
        name(&self.0)
    }
}

impl Literal {
    pub fn token(&self) -> Option<SyntaxToken> {
        self.0.first_token()
    }
}

impl NameRef {
    pub fn token(&self) -> Option<SyntaxToken> {
        self.0.first_token()
    }
}

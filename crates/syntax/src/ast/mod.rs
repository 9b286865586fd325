//! Typed views of the nodes, made from one description of what each node holds.
//!
//! Each line of the table is a role: its name, how many children have it, and their sort. It
//! becomes an accessor of that name. A part that is absent is `None`; one that is broken is
//! `None` too, unless its sort admits an error node.
//!
//! | Line | Children | Accessor gives |
//! |---|---|---|
//! | `one(SORT)` | one, or an error node in its place | `Option<SyntaxNode>` |
//! | `optional(SORT)` | one or none | `Option<SyntaxNode>` |
//! | `many(SORT)` | any number | an iterator |
//! | `name()` | one `Name`, or an error node in its place | its token |
//! | `… if KIND` | as above, but in only that kind of node | as above |

mod generate;
mod shape;

use generate::{accessor, nodes};
pub use shape::{Misfit, roles};
use shape::{Role, Sort};

use crate::{SyntaxKind as K, SyntaxNode, SyntaxToken};

/// What has a value. In OOSpy that is every form.
const EXPRESSION: Sort = Sort::of(&[
    K::Assign,
    K::Binary,
    K::Unary,
    K::Paren,
    K::Call,
    K::Field,
    K::NewObject,
    K::List,
    K::Literal,
    K::NameRef,
    K::Lambda,
    K::Func,
    K::Class,
    K::If,
    K::Block,
    K::Error,
]);
const STATEMENT: Sort = EXPRESSION.or(&[K::While, K::For, K::Try, K::Raise]).or(&[
    K::Return,
    K::Print,
    K::VarDecl,
    K::ExprStmt,
    K::Struct,
    K::Interface,
]);
const TYPE: Sort = Sort::of(&[K::TypeRef]);
const PLACE: Sort = Sort::of(&[K::NameRef, K::Field, K::Error]);

nodes! {
    /// Its body is one block, one expression, or OOSpy's forms.
    Function(Func | Lambda) {
        name: name() if Func,
        param_list: one(Sort::of(&[K::ParamList])),
        result: optional(TYPE),
        body: many(STATEMENT),
    }
    TypeDef(Struct | Interface) { name: name(), members: many(Sort::of(&[K::Member])) }
    Member(Member) {
        name: name(),
        type_ref: optional(TYPE),
        param_list: optional(Sort::of(&[K::ParamList])),
    }
    TypeRef(TypeRef) { name: name() }
    Class(Class) { name: name(), parent: one(EXPRESSION), body: many(STATEMENT) }
    ParamList(ParamList) { params: many(Sort::of(&[K::Param])) }
    Param(Param) { name: name(), type_ref: optional(TYPE) }
    Block(Block | Root) { statements: many(STATEMENT) }
    If(If) {
        condition: one(EXPRESSION),
        then_branch: one(STATEMENT),
        else_branch: optional(STATEMENT),
    }
    While(While) { condition: one(EXPRESSION), body: one(STATEMENT) }
    For(For) {
        start: one(EXPRESSION),
        condition: one(EXPRESSION),
        update: one(EXPRESSION),
        body: one(STATEMENT),
    }
    Try(Try) { body: one(STATEMENT), handlers: many(Sort::of(&[K::Catch])) }
    Catch(Catch) { exception: one(EXPRESSION), body: one(STATEMENT) }
    Raise(Raise) { value: one(EXPRESSION) }
    Return(Return) { value: optional(EXPRESSION) }
    Print(Print) { value: one(EXPRESSION) }
    VarDecl(VarDecl) { name: name(), type_ref: optional(TYPE), value: optional(EXPRESSION) }
    ExprStmt(ExprStmt) { expression: one(EXPRESSION) }
    Assign(Assign) { target: one(PLACE), value: one(EXPRESSION) }
    Binary(Binary) { left: one(EXPRESSION), right: one(EXPRESSION) }
    Unary(Unary) { operand: one(EXPRESSION) }
    Paren(Paren) { inner: one(EXPRESSION) }
    Call(Call) { callee: one(EXPRESSION), arg_list: optional(Sort::of(&[K::ArgList])) }
    ArgList(ArgList) { arguments: many(EXPRESSION) }
    Field(Field) { object: one(EXPRESSION), name: name() }
    NewObject(NewObject) { type_ref: optional(TYPE) }
    List(List) { elements: many(EXPRESSION) }
    Literal(Literal) {}
    NameRef(NameRef) {}
    Name(Name) {}
    /// What the parser could not make sense of, with whatever it recognised inside.
    Error(Error) { parts: many(STATEMENT.or(&[K::ArgList])) }
}

/// The node's own tokens, without trivia.
pub fn tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    let tokens = node.children_with_tokens().filter_map(|element| element.into_token());
    tokens.filter(|token| !token.kind().is_trivia())
}

impl Function {
    pub fn is_lambda(&self) -> bool {
        self.0.kind() == K::Lambda
    }

    pub fn params(&self) -> impl Iterator<Item = Param> + use<> {
        let list = self.param_list().map(ParamList);
        list.into_iter().flat_map(|list| list.params()).map(Param)
    }
}

impl TypeDef {
    pub fn is_interface(&self) -> bool {
        self.0.kind() == K::Interface
    }
}

impl Member {
    /// `None` for a member without a parameter list.
    pub fn params(&self) -> Option<impl Iterator<Item = Param> + use<>> {
        Some(ParamList(self.param_list()?).params().map(Param))
    }
}

impl VarDecl {
    pub fn is_for_block(&self) -> bool {
        tokens(&self.0).any(|token| token.kind() == K::BlockVarKw)
    }
}

impl Param {
    pub fn ref_keyword(&self) -> Option<SyntaxToken> {
        tokens(&self.0).find(|token| token.kind() == K::RefKw)
    }

    pub fn is_ref(&self) -> bool {
        self.ref_keyword().is_some()
    }
}

impl Binary {
    pub fn operator(&self) -> Option<SyntaxToken> {
        tokens(&self.0).find(|token| token.kind().is_operator())
    }
}

impl Unary {
    pub fn operator(&self) -> Option<SyntaxToken> {
        tokens(&self.0).find(|token| token.kind().is_operator())
    }
}

impl Call {
    pub fn arguments(&self) -> impl Iterator<Item = SyntaxNode> + use<> {
        self.arg_list().map(ArgList).into_iter().flat_map(|list| list.arguments())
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

impl Name {
    pub fn token(&self) -> Option<SyntaxToken> {
        self.0.first_token()
    }
}

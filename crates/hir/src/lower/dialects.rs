//! Syntax that another dialect of the language has, and this one lacks.

use brewin_base::{Code, Diagnostic, Edition, TextRange};
use brewin_syntax::ast::{self, Node};
use brewin_syntax::{Parse, SyntaxKind, SyntaxNode};

use super::keyword_range;
use crate::{Builtin, Fault, Features, Lack, Rules};

/// The feature that a node needs, what to call it, and where to point.
fn requirement(node: &SyntaxNode, rules: &Rules) -> Option<(Features, String, TextRange)> {
    let word =
        |token: brewin_syntax::SyntaxToken| (format!("`{}`", token.text()), token.text_range());
    let is_inside =
        |kinds: &[SyntaxKind]| node.parent().is_some_and(|up| kinds.contains(&up.kind()));
    let (feature, (what, range)) = match Node::new(node.clone()) {
        Node::NewObject(_) => (Features::OBJECTS, word(ast::tokens(node).next()?)),
        Node::TypeDef(definition) if definition.is_interface() => {
            (Features::INTERFACES, word(ast::tokens(node).next()?))
        }
        Node::TypeDef(_) => (Features::ANNOTATIONS, word(ast::tokens(node).next()?)),
        Node::TypeRef(_) if !is_inside(&[SyntaxKind::Member, SyntaxKind::NewObject]) => {
            (Features::ANNOTATIONS, ("a type".to_owned(), node.text_range()))
        }
        Node::Try(_) | Node::Raise(_) => (Features::EXCEPTIONS, word(ast::tokens(node).next()?)),
        Node::VarDecl(declaration) if declaration.is_for_block() => {
            (Features::BLOCK_VARIABLES, word(ast::tokens(node).next()?))
        }
        Node::NameRef(name) => {
            let token = name.token().filter(|token| token.kind() == SyntaxKind::ConversionKw)?;
            (Features::CONVERSIONS, word(token))
        }
        Node::Call(call)
            if rules.has(Features::OBJECTS)
                && let Some(callee) = call.callee().and_then(ast::Field::cast) =>
        {
            (Features::METHODS, ("calling a field".to_owned(), callee.syntax().text_range()))
        }
        Node::List(_) => (Features::LISTS, ("a list".to_owned(), node.text_range())),
        Node::Field(_) if !is_inside(&[SyntaxKind::Field]) => {
            (Features::OBJECTS, ("a field".to_owned(), node.text_range()))
        }
        Node::Function(function) if function.is_lambda() => {
            (Features::LAMBDAS, ("`lambda`".to_owned(), keyword_range(node)))
        }
        Node::Param(param) if param.is_ref() => {
            (Features::REF_PARAMETERS, word(param.ref_keyword()?))
        }
        Node::Function(function) => {
            let entry = rules.entry_function?;
            let name = function.name().filter(|name| name.text() != entry)?;
            (Features::FUNCTIONS, (format!("a function besides `{entry}`"), name.text_range()))
        }
        Node::If(_) | Node::While(_) | Node::For(_) | Node::Return(_) => (
            Features::CONTROL_FLOW,
            word(ast::tokens(node).find(|token| token.kind().is_keyword())?),
        ),
        Node::Unary(unary) => (Features::ALL_OPERATORS, word(unary.operator()?)),
        Node::Binary(binary) => {
            let operator = binary.operator()?;
            match operator.kind() {
                SyntaxKind::Plus | SyntaxKind::Minus => return None,
                SyntaxKind::Star | SyntaxKind::Slash => (Features::PRODUCTS, word(operator)),
                _ => (Features::ALL_OPERATORS, word(operator)),
            }
        }
        Node::Literal(literal) => {
            (Features::CONSTANTS, word(literal.token().filter(|token| token.kind().is_keyword())?))
        }
        Node::Call(call) => {
            let name = ast::NameRef::cast(call.callee()?)?.token()?;
            let reads_string =
                rules.builtin(name.text())?.action == Builtin::ReadLine { as_int: false };
            (Features::STRING_INPUT, word(reads_string.then_some(name)?))
        }
        _ => return None,
    };
    Some((feature, what, range))
}

/// A `ref` parameter that its function never assigns. One of the course's own `v2` tests has one.
fn is_idle_ref(node: &SyntaxNode) -> bool {
    let Some(name) = ast::Param::cast(node.clone()).and_then(|param| param.name()) else {
        return false;
    };
    let function = node.ancestors().find_map(ast::Function::cast);
    let assignments = function
        .iter()
        .flat_map(|function| function.syntax().descendants())
        .filter_map(ast::Assign::cast);
    !assignments.filter_map(|assign| assign.target()).any(|target| target.text() == name.text())
}

pub(super) fn check(item: &SyntaxNode, rules: &Rules) -> Vec<Diagnostic> {
    if !rules.lacks_any() {
        return Vec::new();
    }
    item.descendants()
        .filter_map(|node| {
            let (feature, what, range) = requirement(&node, rules)?;
            let Lack { current, needed, is_tolerated } = rules.lack(feature)?;
            let message = format!("{what} needs dialect {needed}, but this file is {current}");
            let diagnostic = if is_tolerated {
                Diagnostic::warning(Code::BeyondV1, range, message)
            } else if rules.ignores_idle_references && is_idle_ref(&node) {
                Diagnostic::warning(Code::NeedsDialect, range, message + ", which ignores it")
            } else if feature == Features::FUNCTIONS && rules.checks_definitions {
                Diagnostic::error(Code::NeedsDialect, range, message)
                    .raising(rules.error_kind(Fault::ExtraFunction))
            } else {
                Diagnostic::error(Code::NeedsDialect, range, message)
            };
            let year = if rules.edition == Edition::default() {
                String::new()
            } else {
                format!("{} ", rules.edition.id())
            };
            let help = format!("the comment `/* dialect: {year}{needed} */` chooses that dialect");
            Some(diagnostic.with_help(help))
        })
        .collect()
}

/// How many forms in the file `rules` refuse because they belong to another dialect.
pub fn forms_of_other_dialects(parse: &Parse, rules: &Rules) -> usize {
    check(&parse.root(), rules).iter().filter(|it| it.code == Code::NeedsDialect).count()
}

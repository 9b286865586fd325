//! The names of structs and interfaces. They are no expressions, so they are found in the tree.

use brewin_analysis::Model;
use brewin_base::{TextRange, TextSize};
use brewin_hir::{Features, Rules, Typing};
use brewin_syntax::{Parse, SyntaxKind, SyntaxToken};

use crate::tokens;

/// What a name is the name of, where that is a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TypeKind {
    Struct,
    Interface,
    /// `int`, `bool`, `string` or `void`.
    BuiltIn,
}

/// The kind of the node that the token is the name of.
fn named_node(token: &SyntaxToken) -> Option<SyntaxKind> {
    let is_name = token.kind() == SyntaxKind::Ident && token.parent()?.kind() == SyntaxKind::Name;
    Some(token.parent()?.parent()?.kind()).filter(|_| is_name)
}

pub(crate) fn is_definition(token: &SyntaxToken) -> bool {
    matches!(named_node(token), Some(SyntaxKind::Struct | SyntaxKind::Interface))
}

/// Whether the whole word names a type.
pub(crate) fn is_type_name(token: &SyntaxToken) -> bool {
    is_definition(token) || named_node(token) == Some(SyntaxKind::TypeRef)
}

/// Whether it names a parameter of a method that an interface asks for. That binds nothing.
pub(crate) fn is_required_parameter(token: &SyntaxToken) -> bool {
    named_node(token) == Some(SyntaxKind::Param)
        && token.parent_ancestors().nth(3).is_some_and(|node| node.kind() == SyntaxKind::Member)
}

/// Whether the word's last letter gives a type to a value or a result.
pub(crate) fn is_lettered(token: &SyntaxToken, rules: &Rules) -> bool {
    rules.typing == Typing::ByLastLetter
        && matches!(token.kind(), SyntaxKind::Ident | SyntaxKind::LambdaKw)
        && !is_type_name(token)
}

pub(crate) fn last_letter(name: &str) -> &str {
    &name[name.floor_char_boundary(name.len().saturating_sub(1))..]
}

/// The part of a word that names a type: all of it, or the capital that it ends in.
fn mention(token: &SyntaxToken, rules: &Rules) -> Option<TextRange> {
    let range = token.text_range();
    if is_type_name(token) {
        return Some(range);
    }
    let has_capital = rules.has(Features::INTERFACES)
        && is_lettered(token, rules)
        && token.text().ends_with(|letter: char| letter.is_ascii_uppercase());
    has_capital.then(|| TextRange::new(range.end() - TextSize::new(1), range.end()))
}

/// The type's name at the cursor. A variable's capital is part of that variable's name instead.
pub(crate) fn at(model: Model<'_>, offset: TextSize) -> Option<TextRange> {
    let token = tokens::at(model.parse(), offset)?;
    let is_own_word = is_type_name(&token) || token.kind() == SyntaxKind::LambdaKw;
    mention(&token, model.rules()).filter(|_| is_own_word)
}

/// Every place that names the type, in order, each with whether it is a definition.
pub(crate) fn mentions(parse: &Parse, rules: &Rules, name: &str) -> Vec<(TextRange, bool)> {
    let all = tokens::all(parse).filter_map(|token| {
        let range = mention(&token, rules).filter(|&range| parse.text()[range] == *name)?;
        Some((range, is_definition(&token)))
    });
    all.collect()
}

pub(crate) const BUILT_IN: [(&str, &str); 4] = [
    ("int", "An integer of any size. It starts as 0, and converts to `bool` where one is needed."),
    ("bool", "`true` or `false`. It starts as `false`."),
    ("string", "Text. It starts as `\"\"`."),
    ("void", "The result type of a function that gives no value."),
];

/// What the type is, if it is built in.
pub(crate) fn built_in_doc(rules: &Rules, name: &str) -> Option<&'static str> {
    let found = BUILT_IN.iter().find(|(own, _)| *own == name);
    found.filter(|_| !rules.has(Features::INTERFACES)).map(|(_, doc)| *doc)
}

/// The kind of type that programs of this language define.
pub(crate) fn defined_kind(rules: &Rules) -> TypeKind {
    match rules.lexicon().spelling(SyntaxKind::InterfaceKw) {
        Some(_) => TypeKind::Interface,
        None => TypeKind::Struct,
    }
}

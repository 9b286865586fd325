//! What a hover says about declared types.

use brewin_analysis::{Database, Loc, Model};
use brewin_hir::{Type, with_article};
use brewin_syntax::SyntaxToken;

use super::braced;
use crate::describe::{comment, member_label, type_head};
use crate::markup::{Markup, code_span};
use crate::type_names::{built_in_doc, is_lettered, last_letter};

/// ` { … }` with the members that a struct or an interface declares.
pub(super) fn members(model: Model<'_>, definition: Loc) -> String {
    braced(model.declared_members(definition).map(|member| member_label(model, member)))
}

pub(super) fn describe_type(model: Model<'_>, name: &str, contents: &mut Markup) {
    let language = model.rules().language.id();
    if let Some(doc) = built_in_doc(model.rules(), name) {
        contents.code(language, name.to_owned());
        contents.prose(doc);
    } else if let Some(definition) = model.type_named(name) {
        contents.code(language, type_head(model, definition) + &members(model, definition));
        if let Some(text) = comment(model, definition) {
            contents.quote(text);
        }
    }
}

/// Which struct or interface declares the field.
pub(super) fn origin(model: Model<'_>, field: Loc) -> Option<String> {
    let owner = model.declaration_of(field).and(model.owner(field))?;
    let noun = if model.has_fixed_fields() { model.rules().words.field } else { "member" };
    Some(format!("{} of {}", with_article(noun), code_span(&type_head(model, owner))))
}

/// What the word's last letter says. With `is_function`, it speaks of the result.
pub(super) fn letter(db: &Database, word: &SyntaxToken, is_function: bool) -> Option<String> {
    let (rules, name) = (db.rules(), word.text());
    if !is_lettered(word, rules) || (is_function && rules.is_entry_function(name)) {
        return None;
    }
    let meaning = match (db.declarations().lettered(name, rules), is_function) {
        (Type::Void, true) => "means that it returns no value (void)".to_owned(),
        (Type::Unknown | Type::Void, _) => "gives it no type".to_owned(),
        (Type::Interface(interface), _) if interface.members.is_none() => {
            "names an interface that is not declared".to_owned()
        }
        (ty, _) => {
            let verb = if is_function { "returns" } else { "holds" };
            let nil = if ty.may_be_nil() { ", or `nil`" } else { "" };
            format!("means that it {verb} {}{nil}", rules.a_type(&ty))
        }
    };
    Some(format!("The last letter, {}, {meaning}.", code_span(last_letter(name))))
}

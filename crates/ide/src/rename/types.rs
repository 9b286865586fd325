//! Renaming a struct or an interface, and keeping the type that a name's last letter gives.

use brewin_analysis::{Database, Loc, Model, Role};
use brewin_base::{TextEdit, TextRange};
use brewin_hir::{Type, Typing};

use super::{line, line_at};
use crate::describe::type_head;
use crate::type_names::{TypeKind, built_in_doc, defined_kind, last_letter, mentions};

/// An interface is renamed in the last letter of every name that has its type.
pub(super) fn rename(
    model: Model<'_>,
    name: TextRange,
    new_name: &str,
) -> Result<Vec<TextEdit>, String> {
    let (rules, old_name) = (model.rules(), model.text(name));
    let is_capital = |name: &str| matches!(name.as_bytes(), [b'A'..=b'Z']);
    if defined_kind(rules) == TypeKind::Interface {
        if !is_capital(old_name) {
            return Err(format!(
                "no name can have the type `{old_name}`, so only this word needs to change: \
                 write one capital letter in its place"
            ));
        } else if !is_capital(new_name) {
            return Err(format!(
                "an interface's name must be one capital letter, not `{new_name}`"
            ));
        }
    } else if built_in_doc(rules, new_name).is_some() {
        return Err(format!("`{new_name}` is a built-in type"));
    }
    if let Some((other, is_definition)) = mentions(model.parse(), rules, new_name).first() {
        let verb = if *is_definition { "defined" } else { "used" };
        let line = line_at(model, other.start());
        return Err(format!("the type `{new_name}` is already {verb} on line {line}"));
    }
    let places = mentions(model.parse(), rules, old_name).into_iter();
    Ok(places.map(|(range, _)| TextEdit::replace(range, new_name)).collect())
}

/// Says so if the new name's last letter gives another type than the old one's.
pub(super) fn changed_letter(db: &Database, old_name: &str, new_name: &str) -> Option<String> {
    let rules = db.rules();
    let [old, new] = [old_name, new_name].map(|name| db.declarations().lettered(name, rules));
    if rules.typing != Typing::ByLastLetter || old == new {
        return None;
    }
    let letter = last_letter(old_name);
    Some(match old {
        Type::Unknown => format!(
            "the last letter of a name is its type, and a rename keeps that: `{old_name}` has \
             none, so give it one with a code action"
        ),
        _ => format!(
            "the last letter of a name is its type, and the `{letter}` of `{old_name}` means {}: \
             the new name must end in `{letter}` too",
            if old == Type::Void { rules.spell_type(&old) } else { rules.a_type(&old) }
        ),
    })
}

/// Says so if a struct or an interface that declares one of the fields declares the new name too.
pub(super) fn taken_member(model: Model<'_>, fields: &[Loc], new_name: &str) -> Option<String> {
    fields.iter().find_map(|&field| {
        let owner = model.owner(field)?;
        let line = line(model, model.declared_member(owner, new_name)?);
        Some(format!("`{}` already has `{new_name}`, on line {line}", type_head(model, owner)))
    })
}

/// Says so if the renamed fields and others would now count as one member of a type, which
/// changes what is found or what fits. `edited` is where one of the `count` renamed names is in `renamed`.
pub(super) fn joined_member(renamed: Model<'_>, edited: TextRange, count: usize) -> Option<String> {
    let name = renamed.name_at(edited.start()).filter(|&name| renamed.is_field(name))?;
    let joined = Some(renamed.occurrences(name)).filter(|joined| joined.len() > count)?;
    let member = joined.into_iter().find(|&loc| renamed.role(loc) == Some(Role::Member))?;
    Some(format!(
        "`{}` would collide: another field would come to mean that member of `{}`, on line {}",
        renamed.name(name),
        type_head(renamed, renamed.owner(member)?),
        line(renamed, member)
    ))
}

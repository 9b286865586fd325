//! Changes that are offered without a diagnostic.

use brewin_analysis::{Database, Loc, Role};
use brewin_base::{Dialect, Fix, TextEdit, TextSize};
use brewin_hir::{Features, Type, Typing};
use brewin_syntax::{Parse, line_ending};

pub fn assists(db: &Database, offset: TextSize) -> Vec<Fix> {
    let Some(name) = db.model().name_at(offset) else { return Vec::new() };
    give_type(db, name).into_iter().chain(make_reference(db, name)).collect()
}

fn make_reference(db: &Database, name: Loc) -> Option<Fix> {
    let (model, rules) = (db.model(), db.rules());
    let mark = rules.ref_mark().filter(|_| rules.has(Features::REF_PARAMETERS))?;
    (model.role(name) == Some(Role::Parameter { is_ref: false })).then(|| Fix {
        title: format!("Make `{}` a `{mark}` parameter", model.name(name)),
        edits: vec![TextEdit::insert(model.focus(name).start(), rules.param_prefix(true))],
    })
}

/// Adds a last letter to a name that has no type, everywhere. A rename never changes a type.
fn give_type(db: &Database, name: Loc) -> Vec<Fix> {
    let (model, rules, text) = (db.model(), db.rules(), db.model().name(name));
    if rules.typing != Typing::ByLastLetter || rules.builtin(text).is_some() {
        return Vec::new();
    }
    let definitions = model.definitions(name);
    let is_function = definitions.iter().any(|own| model.role(own.loc) == Some(Role::Function));
    let type_of = |name: &str| match db.declarations().lettered(name, rules) {
        Type::Unknown => None,
        Type::Void if !is_function => None,
        ty => Some(ty),
    };
    if type_of(text).is_some() || (is_function && rules.is_entry_function(text)) {
        return Vec::new();
    }
    let occurrences = model.occurrences(name);
    let fix = |letter: char| {
        let new_name = format!("{text}{letter}");
        let is_taken = || crate::tokens::all(db.parse()).any(|token| token.text() == new_name);
        let ty =
            type_of(&new_name).filter(|_| rules.lexicon().is_name(&new_name) && !is_taken())?;
        let edit = |&loc: &Loc| TextEdit::insert(model.focus(loc).end(), letter.to_string());
        Some(Fix {
            title: format!("Rename `{text}` to `{new_name}` ({})", rules.spell_type(&ty)),
            edits: occurrences.iter().map(edit).collect(),
        })
    };
    "isbofv".chars().filter_map(fix).collect()
}

/// Writes or rewrites the comment that chooses the file's dialect.
pub fn set_dialect(parse: &Parse, dialect: Dialect) -> TextEdit {
    let with_year = parse.edition_comment();
    let year = with_year.map(|(edition, _)| format!("{} ", edition.id())).unwrap_or_default();
    let comment = format!("/* dialect: {year}{dialect} */");
    let old = parse.dialect_comment().map(|(_, range)| range).or(with_year.map(|(_, range)| range));
    match old {
        Some(range) => TextEdit::replace(range, comment),
        None => {
            let mark = if parse.text().starts_with('\u{feff}') {
                TextSize::of('\u{feff}')
            } else {
                0.into()
            };
            TextEdit::insert(mark, comment + line_ending(parse.text()))
        }
    }
}

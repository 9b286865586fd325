//! Changes that are offered without a diagnostic.

use brewin_analysis::{Database, Role};
use brewin_base::{Dialect, Fix, TextEdit, TextSize};
use brewin_hir::Features;
use brewin_syntax::{Parse, line_ending};

pub fn assists(db: &Database, offset: TextSize) -> Vec<Fix> {
    let model = db.model();
    let rules = model.rules();
    let Some(mark) = rules.ref_mark().filter(|_| rules.has(Features::REF_PARAMETERS)) else {
        return Vec::new();
    };
    let parameter = model
        .name_at(offset)
        .filter(|&name| model.role(name) == Some(Role::Parameter { is_ref: false }));
    Vec::from_iter(parameter.map(|parameter| Fix {
        title: format!("Make `{}` a `{mark}` parameter", model.name(parameter)),
        edits: vec![TextEdit::insert(model.focus(parameter).start(), rules.param_prefix(true))],
    }))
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

//! Changes that are offered without a diagnostic.

use brewin_analysis::{Database, Role};
use brewin_base::{Dialect, Fix, TextEdit, TextSize};
use brewin_syntax::{Parse, line_ending};

pub fn assists(db: &Database, offset: TextSize) -> Vec<Fix> {
    let model = db.model();
    let has_references = model.rules().copies && model.rules().has_function_values;
    let parameter = model.name_at(offset).filter(|&name| {
        has_references && model.role(name) == Some(Role::Parameter { is_ref: false })
    });
    Vec::from_iter(parameter.map(|parameter| Fix {
        title: format!("Make `{}` a `ref` parameter", model.name(parameter)),
        edits: vec![TextEdit::insert(model.focus(parameter).start(), "ref ")],
    }))
}

/// Writes or rewrites the comment that chooses the file's dialect.
pub fn set_dialect(parse: &Parse, dialect: Dialect) -> TextEdit {
    let comment = format!("/* dialect: {dialect} */");
    match parse.dialect_comment() {
        Some((_, range)) => TextEdit::replace(range, comment),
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

//! A first program for a file that has no code yet.

use brewin_base::{Code, Fix, TextEdit, TextSize};
use brewin_syntax::line_ending;

use crate::view::View;

/// Fills in the rules' template for the entry function, so it suits the edition and the dialect.
pub(super) fn fix(view: &View) -> Option<Fix> {
    let (parse, rules) = (&view.text.parse, view.rules());
    if parse.error_count() != 1 || parse.errors().iter().any(|error| error.code != Code::EmptyFile)
    {
        return None;
    }
    let entry = rules.entry_function?;
    let template = rules.templates().find(|template| template.word == entry)?.snippet;
    let greeting = match template.starts_with('[') {
        true => r#"[print "Hello, world!"]"#,
        false => r#"print("Hello, world!");"#,
    };
    let program = template.replace("$0", greeting).replace("$1", "").replace('\t', "  ");
    let text = parse.text();
    let gap = if text.is_empty() || text.ends_with('\n') { "" } else { "\n" };
    let added = format!("{gap}{program}\n").replace('\n', line_ending(text));
    let edits = vec![TextEdit::insert(TextSize::of(text), added)];
    Some(Fix { title: format!("Write a {entry} function"), edits })
}

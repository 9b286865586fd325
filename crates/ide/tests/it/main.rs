//! Each test is a tiny program. `$0` marks the cursor, and `«…»` the ranges that are expected.

mod answers;
mod brewin_2024;
mod brewin_2025;
mod brewin_2026;
mod call_hierarchy;
mod comments;
mod completion;
mod explore;
mod fixes;
mod hover;
mod inlay_hints;
mod live;
mod navigation;
mod rename;
mod rename_properties;
mod robustness;
mod run;
mod semantic_tokens;
mod signature_help;
mod structure;

use brewin_analysis::Database;
use brewin_base::{Edition, Language, TextEdit, TextRange, TextSize};
use brewin_syntax::Parse;

fn database(language: Language, text: &str) -> Database {
    let parse = Parse::new(language, text);
    let edition = parse.edition_comment().map(|(edition, _)| edition).unwrap_or_default();
    database_of(language, edition, text)
}

fn database_of(language: Language, edition: Edition, text: &str) -> Database {
    let parse = Parse::of_edition(language, edition, text);
    let dialect = brewin_hir::choose_dialect(None, &parse, None);
    Database::new(parse, dialect)
}

/// The program without its marks, and where the cursor is.
#[track_caller]
fn at_cursor(language: Language, marked: &str) -> (Database, TextSize) {
    let text = marked.replace(['«', '»'], "");
    let (before, after) = text.split_once("$0").expect("the program has no cursor");
    (database(language, &format!("{before}{after}")), TextSize::of(before))
}

fn whole(db: &Database) -> TextRange {
    TextRange::up_to(TextSize::of(db.parse().text()))
}

/// The text with each range in `«…»`, and its note before the closing mark.
fn annotated(text: &str, ranges: impl IntoIterator<Item = (TextRange, String)>) -> String {
    let marks = |(range, note): (TextRange, String)| {
        [TextEdit::insert(range.start(), "«"), TextEdit::insert(range.end(), note + "»")]
    };
    TextEdit::apply_all(text, &ranges.into_iter().flat_map(marks).collect::<Vec<_>>())
}

/// Asserts that the feature, asked at the cursor, gives exactly the marked ranges.
#[track_caller]
fn check(
    language: Language,
    marked: &str,
    feature: impl Fn(&Database, TextSize) -> Vec<TextRange>,
) {
    let (db, cursor) = at_cursor(language, marked);
    let found = feature(&db, cursor).into_iter().map(|range| (range, String::new()));
    assert_eq!(annotated(db.parse().text(), found), marked.replace("$0", ""));
}

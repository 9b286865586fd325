mod brewin_2024;
mod brewin_2025;
mod brewin_2026;
mod diagnostics;
mod edits;
mod explanations;
mod fixes;
mod loops;
mod scale;
mod soundness;

use brewin_analysis::Database;
use brewin_base::{Edition, Language};
use brewin_syntax::Parse;

fn database(language: Language, text: &str) -> Database {
    let named = Parse::new(language, text).edition_comment().map(|(edition, _)| edition);
    let edition = named.unwrap_or(if text.contains("[func ") {
        Edition::Fall2026
    } else {
        Edition::default()
    });
    let parse = Parse::of_edition(language, edition, text);
    let dialect = brewin_hir::choose_dialect(None, &parse, None);
    Database::new(parse, dialect)
}

/// How many cases a property test tries. `BREWIN_CASES` multiplies it, for a long search.
fn cases(usual: u64) -> u64 {
    usual * std::env::var("BREWIN_CASES").map_or(1, |factor| factor.parse().unwrap())
}

//! What the course's own files say of the programs beside them.

use std::path::{Component, Path};

use brewin_base::{Dialect, Edition};

use crate::Source;
use crate::discover::resolve_folder;

const LEXER: &str = "brewlex.py";

/// The first row whose keywords a lexer all has names its year. A year's lexer grows from project
/// to project, so these are few.
const KEYWORDS: &[(Edition, &[&str])] = &[
    (Edition::Fall2026, &["func", "seq"]),
    (Edition::Fall2025, &["def", "var"]),
    (Edition::Fall2024, &["func", "var"]),
    (Edition::Fall2023, &["func", "while"]),
];

fn edition_of_lexer(python: &str) -> Option<Edition> {
    let has = |keyword: &&str| {
        let spellings = [format!("\"{keyword}\""), format!("'{keyword}'")];
        python.lines().map(str::to_ascii_lowercase).any(|line| {
            // `"#t"` starts no comment.
            let starts_comment = |&(at, _): &(usize, &str)| !line[..at].ends_with(['"', '\'']);
            let end = line.match_indices('#').find(starts_comment).map_or(line.len(), |(at, _)| at);
            spellings.iter().any(|quoted| line[..end].contains(quoted))
        })
    };
    KEYWORDS.iter().find(|(_, keywords)| keywords.iter().all(has)).map(|&(edition, _)| edition)
}

/// The year of the nearest `brewlex.py` in the file's folder or above it. It is never run.
pub(crate) fn edition_near(file: &Path) -> Option<Edition> {
    let nearest = |file: &Path| {
        file.ancestors().skip(1).map(|folder| folder.join(LEXER)).find(|lexer| lexer.is_file())
    };
    // What is written before a `..` is not above the file.
    let written = std::path::absolute(file).ok()?;
    let is_direct = written.components().all(|part| part != Component::ParentDir);
    let lexer = is_direct.then(|| nearest(&written)).flatten();
    let lexer = lexer.or_else(|| nearest(&resolve_folder(file)))?;
    edition_of_lexer(&Source::read(&lexer).ok()?.text)
}

/// The graders load `interpreterv3.py` for `v3`. A copy may be `interpreterv3_alt.py`.
pub(crate) fn dialect_of_interpreter(file: &Path) -> Option<Dialect> {
    let name = file.file_stem()?.to_str()?.to_ascii_lowercase();
    let (id, suffix) = name.strip_prefix("interpreter")?.split_at_checked(2)?;
    Dialect::from_id(id).filter(|_| !suffix.starts_with(|c: char| c.is_ascii_digit()))
}

//! The programs in `tests/coursework`, and slips that keep a program's syntax.

use std::fs;
use std::path::Path;

use brewin_base::{Edition, Language};
use fastrand::Rng;

/// Every program of the default edition with its language, in the order of their names.
pub fn coursework() -> Vec<(Language, String)> {
    coursework_of(Edition::default())
}

/// The programs of one edition. Those of a later one start with a comment that names it.
pub fn coursework_of(edition: Edition) -> Vec<(Language, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/coursework");
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths: Vec<_> = entries.map(|entry| entry.path()).collect();
    paths.sort();
    let read = |path: &Path| Some((Language::from_path(path)?, fs::read_to_string(path).ok()?));
    let is_wanted = |(_, text): &(Language, String)| {
        let year =
            text.strip_prefix("/* dialect: ").and_then(|rest| Edition::from_id(rest.get(..4)?));
        year.unwrap_or_default() == edition
    };
    paths.iter().filter_map(|path| read(path)).filter(is_wanted).collect()
}

const KEYWORDS: &[&str] = &[
    "func",
    "function",
    "lambda",
    "ref",
    "var",
    "if",
    "else",
    "while",
    "return",
    "then",
    "fi",
    "do",
    "od",
    "and",
    "or",
    "def",
    "class",
    "set",
    "attr",
    "begin",
    "print",
    "seq",
    "for",
    "try",
    "catch",
    "raise",
    "struct",
    "new",
    "bvar",
    "interface",
];

/// `text` with one or two of its names and numbers replaced by others from it.
pub fn shuffled(rng: &mut Rng, text: &str) -> String {
    let (code, comment) = text.split_at(text.rfind("/*\n*").unwrap_or(text.len()));
    let mut words = crate::mutation::words(code);
    let is_operand =
        |word: &str| word.starts_with(char::is_alphanumeric) && !KEYWORDS.contains(&word);
    let operands: Vec<usize> = (0..words.len()).filter(|&at| is_operand(words[at])).collect();
    for _ in 0..rng.usize(1..=2) {
        if let (Some(&to), Some(&from)) = (rng.choice(&operands), rng.choice(&operands)) {
            words[to] = words[from];
        }
    }
    words.concat() + comment
}

//! The crates above the table ask about a rule, never about a language or a dialect.

use std::path::{Path, PathBuf};

use brewin_base::{Dialect, Edition, Language};
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

use crate::{in_project, read};

const CRATES: &[&str] = &["analysis", "interp", "ide", "ls", "dap", "trace"];

fn sources(folder: &Path, found: &mut Vec<PathBuf>) {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    for path in paths.filter(|path| path.file_stem().is_some_and(|stem| stem != "tests")) {
        if path.is_dir() {
            sources(&path, found);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            found.push(path);
        }
    }
}

/// The tokens outside `#[cfg(test)]` items, with each operator as one token.
fn flatten(stream: TokenStream, tokens: &mut Vec<String>) {
    let (mut trees, mut operator) = (stream.into_iter(), String::new());
    while let Some(tree) = trees.next() {
        match tree {
            TokenTree::Group(group) if group.to_string().replace(' ', "") == "[cfg(test)]" => {
                trees.find(|tree| match tree {
                    TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
                    TokenTree::Punct(punct) => matches!(punct.as_char(), ';' | ','),
                    _ => false,
                });
            }
            TokenTree::Group(group) => {
                let (open, close) =
                    if group.delimiter() == Delimiter::Brace { ("{", "}") } else { ("(", ")") };
                tokens.push(open.to_owned());
                flatten(group.stream(), tokens);
                tokens.push(close.to_owned());
            }
            TokenTree::Punct(punct) => {
                operator.push(punct.as_char());
                if punct.spacing() == Spacing::Alone {
                    tokens.push(std::mem::take(&mut operator));
                }
            }
            other => tokens.push(other.to_string()),
        }
    }
}

/// Each place where `source` tells languages or dialects apart, as its first few tokens.
fn branches(source: &str) -> Vec<String> {
    let languages = Language::ALL.iter().map(|language| format!("{language:?}"));
    let languages = languages.chain(Edition::ALL.iter().map(|edition| format!("{edition:?}")));
    let variants: Vec<_> =
        languages.chain(Dialect::ALL.iter().map(|dialect| format!("{dialect:?}"))).collect();
    let is_variant = |word: &str| variants.iter().any(|variant| variant == word);
    let is_order = |operator: &str| matches!(operator, "<" | "<=" | ">" | ">=");
    let is_id = |literal: &str| {
        let text = literal.trim_matches('"');
        text != literal && (Language::from_id(text).is_some() || Dialect::from_id(text).is_some())
    };
    let is_branch = |tokens: &[&str]| match *tokens {
        ["Language" | "Dialect", "::", "{", ..] | ["Language" | "Dialect", "::*" | "::*;", ..] => {
            true
        }
        ["Language" | "Dialect" | "Edition", "::", word, ..] => is_variant(word),
        ["==" | "!=", "Language" | "Dialect", "::", "default", ..] => true,
        ["id", "(", ")", "==" | "!=", literal, ..] => is_id(literal),
        ["dialect", ".", "cmp" | "partial_cmp" | "min" | "max", ..] => true,
        ["rules", ".", "dialect", ".", "is_some" | "is_none", ..] => true,
        ["dialect", ".", "and_then" | "map", "(", "|", "_", ..] => true,
        [")", ".", "dialect", ".", "is_some" | "is_none", ..] => true,
        ["dialect", operator, ..] | [operator, "dialect", ..] if is_order(operator) => true,
        [operator, _, ".", "dialect", ..] => is_order(operator),
        _ => false,
    };
    let mut tokens = Vec::new();
    flatten(source.parse().unwrap(), &mut tokens);
    let tokens: Vec<&str> = tokens.iter().map(String::as_str).collect();
    let tails = (0..tokens.len()).map(|start| &tokens[start..tokens.len().min(start + 8)]);
    tails.filter(|tail| is_branch(tail)).map(|tail| tail.join(" ")).collect()
}

#[test]
fn none_names_a_language_or_compares_dialects() {
    let mut found = Vec::new();
    for name in CRATES {
        let mut files = Vec::new();
        sources(&in_project(&format!("crates/{name}/src")), &mut files);
        assert!(!files.is_empty(), "{name} has no sources");
        for file in files {
            let own = branches(&read(&file)).into_iter();
            found.extend(own.map(|code| format!("{}: {code}", file.display())));
        }
    }
    assert!(found.is_empty(), "give these a rule in the table:\n{}", found.join("\n"));
}

#[test]
fn each_way_of_branching_is_found() {
    for source in [
        "if language == Language::Oospy {}",
        "matches!(rules.dialect, Some(Dialect::V4))",
        "parse.edition() == Edition::Fall2026",
        "use Dialect::*;",
        "use brewin_base::Language::{Brewin, Minila};",
        "view.dialect >= needed",
        "needed > rules.dialect",
        "dialect.max(other)",
        "dialect != Dialect::default()",
        "language.id() == \"brewin\"",
        "rules.dialect.and_then(|_| parse.input_block())",
        "model.rules().dialect.is_some()",
        "#[cfg(test)] mod tests; const L: Language = Language::Brewin;",
    ] {
        assert_eq!(branches(source).len(), 1, "{source}");
    }
}

#[test]
fn tests_comments_and_passing_a_dialect_on_are_no_branches() {
    let source = "
        // Language::Brewin
        fn open(dialect: Option<Dialect>) { Rules::of(Language::ALL[0], Dialect::default()); }
        #[cfg(test)]
        mod tests { const L: Language = Language::Brewin; }";
    assert_eq!(branches(source), [""; 0]);
}

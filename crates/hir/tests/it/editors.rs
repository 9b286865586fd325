//! The editors colour exactly the words that the lexicon and the rules name.

use std::collections::BTreeSet;

use brewin_base::{Dialect, ERROR_PREFIX, Language};
use brewin_hir::Rules;
use serde_json::Value;

use crate::{in_project, read};

#[derive(Debug, Default, PartialEq)]
struct Words {
    keywords: BTreeSet<String>,
    builtins: BTreeSet<String>,
    /// Names with a meaning of their own, such as `this`.
    special: BTreeSet<String>,
}

impl Words {
    fn of(language: Language) -> Words {
        let mut words = Words::default();
        for rules in Rules::all().filter(|rules| rules.language == language) {
            let lexicon = rules.lexicon();
            words.keywords.extend(lexicon.keywords.iter().map(|&(word, _)| word.to_owned()));
            let builtins = rules.builtins.iter().map(|builtin| builtin.name);
            // The others are coloured as keywords or operators.
            let is_word = |name: &&str| lexicon.is_name(name) && name.contains(char::is_alphabetic);
            words.builtins.extend(builtins.filter(is_word).map(str::to_owned));
            let special = rules.receiver_name.into_iter().chain(rules.prototype_field);
            words.special.extend(special.map(str::to_owned));
        }
        words
    }
}

fn json(path: &str) -> Value {
    serde_json::from_str(&read(&in_project(path))).unwrap()
}

/// The runs of letters in a regular expression, outside its escapes and character classes.
fn literal_words(pattern: &str) -> Vec<String> {
    let (mut letters, mut chars) = (String::new(), pattern.chars());
    while let Some(c) = chars.next() {
        match c {
            '\\' => _ = chars.next(),
            '[' => _ = chars.find(|&c| c == ']'),
            _ => {}
        }
        letters.push(if c.is_alphabetic() { c } else { ' ' });
    }
    letters.split_whitespace().map(str::to_owned).collect()
}

#[test]
fn textmate_grammars_have_the_languages_words() {
    for &language in Language::ALL {
        let grammar = json(&format!("editors/vscode/syntaxes/{}.tmLanguage.json", language.id()));
        let mut found = Words::default();
        for pattern in grammar["patterns"].as_array().unwrap() {
            let (Some(scope), Some(regex)) = (pattern["name"].as_str(), pattern["match"].as_str())
            else {
                continue;
            };
            let list = match scope.split('.').collect::<Vec<_>>()[..] {
                ["keyword" | "storage", ..] | ["constant", "language", ..] => &mut found.keywords,
                ["support", "function", ..] => &mut found.builtins,
                ["variable", "language", ..] => &mut found.special,
                _ => continue,
            };
            list.extend(literal_words(regex));
        }
        assert_eq!(found, Words::of(language), "{language}");
    }
}

#[test]
fn vim_syntax_files_have_the_languages_words() {
    for &language in Language::ALL {
        let id = language.id();
        let mut found = Words::default();
        for line in read(&in_project(&format!("editors/nvim/syntax/{id}.vim"))).lines() {
            let Some(rest) = line.strip_prefix("syntax keyword ") else { continue };
            let (group, words) = rest.split_once(' ').unwrap();
            let list = match group.strip_prefix(id) {
                Some("Builtin") => &mut found.builtins,
                Some("This") => &mut found.special,
                _ => &mut found.keywords,
            };
            list.extend(words.split_whitespace().map(str::to_owned));
        }
        assert_eq!(found, Words::of(language), "{language}");
    }
}

#[test]
fn the_grammar_colours_the_prefix_of_an_expected_error() {
    let grammar = read(&in_project("editors/vscode/syntaxes/brewin.tmLanguage.json"));
    assert!(grammar.contains(&ERROR_PREFIX.replace('.', r"\\.")));
}

#[test]
fn the_dialect_template_offers_every_dialect() {
    let rules = Rules::of(Language::Brewin, Dialect::default());
    let template = rules.templates().find(|template| template.word == "dialect").unwrap();
    let offered: BTreeSet<_> = template.snippet.split('|').nth(1).unwrap().split(',').collect();
    assert_eq!(offered, rules.dialects().filter_map(|own| Some(own.dialect?.id())).collect());
}

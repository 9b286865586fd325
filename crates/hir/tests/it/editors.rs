//! The editors colour exactly the words that the lexicon and the rules name.

use std::collections::BTreeSet;

use brewin_base::{Dialect, ERROR_PREFIX, Edition, Language};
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
    fn of(language: Language, is_bracketed: bool) -> Words {
        let mut words = Words::default();
        for rules in Rules::all().filter(|rules| grammar(rules) == (language, is_bracketed)) {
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

/// The language, and whether its words are coloured only inside square brackets. An editor has
/// one set of words for all the editions with braces.
fn grammar(rules: &Rules) -> (Language, bool) {
    (rules.language, rules.edition == Edition::Fall2026)
}

fn grammars() -> Vec<(Language, bool)> {
    let mut all = Vec::from_iter(Rules::all().map(grammar));
    all.dedup();
    all
}

fn json(path: &str) -> Value {
    serde_json::from_str(&read(&in_project(path))).unwrap()
}

/// The runs of letters in a regular expression, outside its escapes and character classes; or the
/// words of `#[tf]`.
fn literal_words(pattern: &str) -> Vec<String> {
    if let Some(class) = pattern.strip_prefix("#[") {
        return class.trim_end_matches(']').chars().map(|letter| format!("#{letter}")).collect();
    }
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
    for (language, is_bracketed) in grammars() {
        let grammar = json(&format!("editors/vscode/syntaxes/{}.tmLanguage.json", language.id()));
        let mut found = Words::default();
        let rule = if is_bracketed { &grammar["repository"]["bracketed"] } else { &grammar };
        for pattern in rule["patterns"].as_array().unwrap() {
            let scope = pattern["name"].as_str().or(pattern["beginCaptures"]["1"]["name"].as_str());
            let (Some(scope), Some(regex)) =
                (scope, pattern["match"].as_str().or(pattern["begin"].as_str()))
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
        assert_eq!(found, Words::of(language, is_bracketed), "{language}");
    }
}

#[test]
fn vim_syntax_files_have_the_languages_words() {
    for (language, is_bracketed) in grammars() {
        let id = language.id();
        let mut found = Words::default();
        for line in read(&in_project(&format!("editors/nvim/syntax/{id}.vim"))).lines() {
            if line.contains(" contained ") != is_bracketed {
                continue;
            }
            let line = line.replace(" contained ", " ");
            for group in ["FormBoolean", "Keyword"] {
                let rest = line.strip_prefix(&format!("syntax match {id}{group} "));
                if let Some(pattern) = rest.and_then(|rest| rest.split(' ').next()) {
                    let pattern = pattern.trim_matches('"').replace(r"\_", r"\");
                    found.keywords.extend(literal_words(&pattern));
                }
            }
            let Some(rest) = line.strip_prefix("syntax keyword ") else { continue };
            let (group, words) = rest.split_once(' ').unwrap();
            let list = match group.strip_prefix(id) {
                Some("Builtin" | "FormBuiltin") => &mut found.builtins,
                Some("This") => &mut found.special,
                _ => &mut found.keywords,
            };
            list.extend(words.split_whitespace().map(str::to_owned));
        }
        assert_eq!(found, Words::of(language, is_bracketed), "{language}");
    }
}

#[test]
fn the_grammar_colours_the_prefix_of_an_expected_error() {
    let grammar = read(&in_project("editors/vscode/syntaxes/brewin.tmLanguage.json"));
    assert!(grammar.contains(&ERROR_PREFIX.replace('.', r"\\.")));
}

#[test]
fn the_dialect_template_offers_every_dialect() {
    for &edition in Edition::ALL {
        let rules = Rules::of_edition(Language::Brewin, edition, Dialect::default());
        let template = rules.templates().find(|template| template.word == "dialect").unwrap();
        let offered: BTreeSet<_> = template.snippet.split('|').nth(1).unwrap().split(',').collect();
        assert_eq!(offered, rules.dialects().filter_map(|own| Some(own.dialect?.id())).collect());
    }
}

//! A rename never changes what a program does.

use brewin_analysis::Database;
use brewin_base::{Dialect, Language, TextEdit, TextRange};
use brewin_interp::Limits;
use brewin_syntax::{Parse, SyntaxKind};
use fastrand::Rng;

use crate::database;

/// What a run prints, and the kind of error that it ends with.
fn behaviour(parse: &Parse) -> (String, Option<&'static str>) {
    let mut limits = Limits::default();
    limits.steps = Some(200_000);
    let input = (1..2_000).map(|number| number.to_string()).collect();
    let ran = brewin_ide::run(parse, Dialect::V4, Some(input), limits, &|| false).unwrap();
    (ran.output, ran.failure.map(|failure| failure.kind))
}

fn names(db: &Database) -> Vec<TextRange> {
    let tokens = db.parse().root().descendants_with_tokens();
    tokens
        .filter(|token| token.kind() == SyntaxKind::Ident)
        .map(|token| token.text_range())
        .collect()
}

/// Whether the rename was accepted. If so, it must have kept the program's behaviour.
#[track_caller]
fn try_rename(db: &Database, name: TextRange, new_name: &str) -> bool {
    let Ok(edits) = brewin_ide::rename(db, name.start(), new_name) else { return false };
    let (parse, old_name) = (db.parse(), &db.parse().text()[name]);
    let renamed = TextEdit::apply_all(parse.text(), &edits);
    // Minila's final environment, and a function or class that is printed, show their names.
    let masked = |(output, error): (String, _)| {
        let words = output.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_');
        let mask = |word: &str| match word.trim_end_matches(['\'', '>', ' ']) {
            bare if bare == old_name || bare == new_name => word.replacen(bare, "?", 1),
            _ => word.to_owned(),
        };
        (words.map(mask).collect::<String>(), error)
    };
    assert_eq!(
        masked(behaviour(&Parse::new(parse.language(), &renamed))),
        masked(behaviour(parse)),
        "`{old_name}` at {name:?} to `{new_name}` in\n{}\ngave\n{renamed}",
        parse.text()
    );
    true
}

fn generated(seeds: std::ops::Range<u64>) -> impl Iterator<Item = (Rng, Database)> {
    seeds.map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let db = database(Language::Brewin, &brewin_testkit::brewin_program(&mut rng));
        (rng, db)
    })
}

#[test]
fn a_fresh_name_is_accepted_and_changes_nothing() {
    for (mut rng, db) in generated(0..40) {
        let names = names(&db);
        for _ in 0..4 {
            let name = names[rng.usize(..names.len())];
            let text = db.parse().text();
            let is_reserved = ["main", "this", "proto", "print", "inputi"].contains(&&text[name]);
            assert_eq!(
                try_rename(&db, name, "brand_new"),
                !is_reserved,
                "{name:?} {:?} in\n{text}",
                brewin_ide::rename(&db, name.start(), "brand_new").err()
            );
        }
    }
}

#[test]
fn an_existing_name_is_refused_or_changes_nothing() {
    let mut outcomes = [0, 0];
    for (mut rng, db) in generated(1_000..1_040) {
        let (names, text) = (names(&db), db.parse().text());
        for _ in 0..12 {
            let [name, other] = [(); 2].map(|()| names[rng.usize(..names.len())]);
            if text[name] != text[other] {
                outcomes[usize::from(try_rename(&db, name, &text[other]))] += 1;
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count >= 20), "refused and accepted: {outcomes:?}");
}

#[test]
fn the_samples_of_every_language_keep_their_behaviour() {
    let mut rng = Rng::with_seed(7);
    for &language in Language::ALL {
        let mut accepted = 0;
        for text in brewin_testkit::samples(language) {
            let db = database(language, text);
            let names = names(&db);
            for &name in &names {
                accepted += usize::from(try_rename(&db, name, "brandNew"));
                try_rename(&db, name, &text[names[rng.usize(..names.len())]]);
            }
        }
        assert!(accepted >= 10, "{language}: {accepted}");
    }
}

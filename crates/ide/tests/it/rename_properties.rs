//! A rename never changes what a program does.

use brewin_analysis::Database;
use brewin_base::{Dialect, Edition, Language, TextEdit, TextRange};
use brewin_interp::Limits;
use brewin_syntax::{Parse, SyntaxKind};
use fastrand::Rng;

use crate::database_of;

/// What a run prints, and the kind of error that it ends with.
fn behaviour(parse: &Parse, dialect: Dialect) -> (String, Option<&'static str>) {
    let mut limits = Limits::default();
    limits.steps = Some(200_000);
    let input = (1..2_000).map(|number| number.to_string()).collect();
    let ran = brewin_ide::run(parse, dialect, Some(input), limits, &|| false).unwrap();
    (ran.output, ran.failure.map(|failure| failure.kind))
}

fn names(db: &Database) -> Vec<TextRange> {
    let tokens = db.parse().root().descendants_with_tokens();
    tokens
        .filter(|token| token.kind() == SyntaxKind::Ident)
        .map(|token| token.text_range())
        .collect()
}

/// An unused name with the same last letter, which may be its type.
fn fresh(db: &Database, name: TextRange) -> String {
    let is_interface =
        db.model().type_named(&db.parse().text()[name]).is_some() && name.len() == 1.into();
    if is_interface { "Q".to_owned() } else { format!("brandNew{}", &db.parse().text()[name]) }
}

/// Whether the rename was accepted. If so, it must have kept the program's behaviour.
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
    let dialect = db.rules().dialect.unwrap_or_default();
    assert_eq!(
        masked(behaviour(&parse.with_text(&renamed), dialect)),
        masked(behaviour(parse, dialect)),
        "`{old_name}` at {name:?} to `{new_name}` in\n{}\ngave\n{renamed}",
        parse.text()
    );
    true
}

/// Checks a property of a program and the names in it, and gives the default for a shrunk program
/// that cannot run or has no name.
fn check_names<T: Default>(
    (language, edition): (Language, Edition),
    seed: u64,
    text: &str,
    property: impl Fn(&mut Rng, &Database, &[TextRange]) -> T,
) -> T {
    brewin_testkit::check_property(language, seed, text, |smaller| {
        let db = database_of(language, edition, smaller);
        let names = names(&db);
        if smaller != text && (db.parse().has_errors() || names.is_empty()) {
            return T::default();
        }
        property(&mut Rng::with_seed(seed), &db, &names)
    })
}

fn generated(seed: u64) -> String {
    brewin_testkit::brewin_program(&mut Rng::with_seed(seed))
}

#[test]
fn a_fresh_name_is_accepted_and_changes_nothing() {
    for seed in 0..40 {
        check_names(
            (Language::Brewin, Edition::default()),
            seed,
            &generated(seed),
            |rng, db, names| {
                for _ in 0..4 {
                    let name = names[rng.usize(..names.len())];
                    let text = db.parse().text();
                    let is_reserved =
                        ["main", "this", "proto", "print", "inputi"].contains(&&text[name]);
                    assert_eq!(
                        try_rename(db, name, "brand_new"),
                        !is_reserved,
                        "{name:?} {:?}",
                        brewin_ide::rename(db, name.start(), "brand_new").err()
                    );
                }
            },
        );
    }
}

#[test]
fn an_existing_name_is_refused_or_changes_nothing() {
    let mut outcomes = [0, 0];
    for seed in 1_000..1_040 {
        let accepted: Vec<bool> = check_names(
            (Language::Brewin, Edition::default()),
            seed,
            &generated(seed),
            |rng, db, names| {
                let text = db.parse().text();
                let pairs = (0..12).map(|_| [(); 2].map(|()| names[rng.usize(..names.len())]));
                let different = pairs.filter(|&[name, other]| text[name] != text[other]);
                different.map(|[name, other]| try_rename(db, name, &text[other])).collect()
            },
        );
        accepted.into_iter().for_each(|is_accepted| outcomes[usize::from(is_accepted)] += 1);
    }
    assert!(outcomes.iter().all(|&count| count >= 20), "refused and accepted: {outcomes:?}");
}

/// Renames names of generated programs of each dialect, to fresh names and to each other.
fn rename_in_each_dialect(edition: Edition) {
    let mut outcomes = [0, 0];
    for (seed, &dialect) in (0..24).zip(Dialect::ALL[1..].iter().cycle()) {
        let program =
            brewin_testkit::declaring_program(&mut Rng::with_seed(seed), edition, dialect);
        let text = format!("/* dialect: {dialect} */\n{program}");
        let accepted: Vec<bool> =
            check_names((Language::Brewin, edition), seed, &text, |rng, db, names| {
                let text = db.parse().text();
                let mut accepted = Vec::new();
                for _ in 0..4 {
                    let [name, other] = [(); 2].map(|()| names[rng.usize(..names.len())]);
                    let is_reserved = db.rules().builtin(&text[name]).is_some()
                        || ["main", "selfo", "int", "bool", "string", "void"]
                            .contains(&&text[name]);
                    assert_eq!(try_rename(db, name, &fresh(db, name)), !is_reserved, "{name:?}");
                    accepted.extend(
                        (text[name] != text[other]).then(|| try_rename(db, name, &text[other])),
                    );
                }
                accepted
            });
        accepted.into_iter().for_each(|is_accepted| outcomes[usize::from(is_accepted)] += 1);
    }
    assert!(outcomes.iter().all(|&count| count >= 5), "refused and accepted: {outcomes:?}");
}

#[test]
fn renaming_keeps_every_result_in_2024() {
    rename_in_each_dialect(Edition::Fall2024);
}

#[test]
fn renaming_keeps_every_result_in_2025() {
    rename_in_each_dialect(Edition::Fall2025);
}

#[test]
fn the_samples_of_every_language_keep_their_behaviour() {
    for (language, edition) in brewin_testkit::grammars() {
        let mut accepted = 0;
        for (seed, text) in (0..).zip(brewin_testkit::samples_of(language, edition)) {
            accepted += check_names((language, edition), seed, text, |rng, db, names| {
                for &name in names {
                    try_rename(db, name, &db.parse().text()[names[rng.usize(..names.len())]]);
                }
                names.iter().filter(|&&name| try_rename(db, name, &fresh(db, name))).count()
            });
        }
        assert!(accepted >= 10, "{language}: {accepted}");
    }
}

//! Runs the suite of each edition after Fall 2023.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use brewin_base::{Edition, Language};
use brewin_runner::{Choices, Loaded, Origin};
use brewin_syntax::Lexicon;

use super::rewrites;
use super::suites::{ALL, Driver, Tally, files, is_in};

/// The share of the failing programs whose error `check` must foresee.
const DETECTION_TARGET: (usize, usize) = (9, 10);

/// A test of lexical scope may look like Fall 2023 with one stray `var`.
const GUESS_TARGET: (usize, usize) = (99, 100);

/// What tells the year in a course's `brewlex.py`: its list of keywords.
fn stand_in_lexer(edition: Edition) -> String {
    let keywords = Lexicon::of_edition(Language::Brewin, edition).keywords;
    let quoted = keywords.iter().map(|(word, _)| format!("    {:?},\n", word.to_uppercase()));
    format!("reserved = (\n{})\n", String::from_iter(quoted))
}

/// The edition that the text alone gives, unless it also parses as the default one.
fn wrong_guess(case: &Path, edition: Edition) -> Result<Option<String>> {
    let text = fs::read_to_string(case)?;
    let guessed = Loaded::from_text(&text, &Origin::default(), &Choices::default()).parse;
    let cannot_tell = guessed.edition() == Edition::default() && !guessed.has_errors();
    Ok((guessed.edition() != edition && !cannot_tell).then(|| guessed.edition().to_string()))
}

fn run_edition(edition: Edition, suite: &Path, driver: &Driver) -> Result<Vec<String>> {
    let (cases, course) = (files(suite, "br")?, tempfile::tempdir()?);
    fs::write(course.path().join("brewlex.py"), stand_in_lexer(edition))?;
    let copy_of = |case: &Path| anyhow::Ok(course.path().join(case.strip_prefix(suite)?));
    for case in &cases {
        let copy = copy_of(case)?;
        fs::create_dir_all(copy.parent().context("a case has no folder")?)?;
        fs::write(copy, fs::read(case)?)?;
    }
    let (failing, passing): (Vec<PathBuf>, Vec<PathBuf>) =
        cases.iter().cloned().partition(|case| is_in(case, 1, "fails"));
    let tally = |title: &str, cases, judge: &dyn Fn(&Path) -> Result<Option<String>>| {
        Tally::of(&format!("{edition}: {title}"), cases, judge)
    };
    // The setting names another year, so that only the lexer can make these pass.
    let other_default = ["--default-edition", Edition::default().id()];
    let passes_after = |case: &Path, rewrite: fn(&Loaded) -> Result<String>| {
        let original = copy_of(case)?;
        let rewritten = original.with_file_name("rewritten.br");
        fs::write(&rewritten, rewrite(&Loaded::from_file(&original, &Choices::default())?)?)?;
        driver.brewin(&rewritten, &[])
    };
    let short = [
        tally("with --edition", &cases, &|case| driver.brewin(case, &["--edition", edition.id()]))?
            .below(ALL),
        tally("under a brewlex.py, with no flag", &cases, &|case| {
            driver.brewin(&copy_of(case)?, &[])
        })?
        .below(ALL),
        tally("the same, against the setting", &cases, &|case| {
            driver.brewin(&copy_of(case)?, &other_default)
        })?
        .below(ALL),
        tally("told from the text, or also Fall 2023", &cases, &|case| wrong_guess(case, edition))?
            .below(GUESS_TARGET),
        tally("after formatting", &cases, &|case| passes_after(case, rewrites::formatted))?
            .below(ALL),
        tally("after renaming", &cases, &|case| passes_after(case, rewrites::renamed))?.below(ALL),
        tally("passing programs with no error", &passing, &|case| {
            driver.false_error(&copy_of(case)?)
        })?
        .below(ALL),
        tally("failing programs with the right error", &failing, &|case| {
            driver.detection(&copy_of(case)?)
        })?
        .below(DETECTION_TARGET),
    ];
    Ok(short.into_iter().flatten().collect())
}

/// Returns the titles of the figures that are below their targets.
pub(super) fn run(dir: &Path, program: &Path) -> Result<Vec<String>> {
    let (dir, driver, mut short) = (std::path::absolute(dir)?, Driver::new(program)?, Vec::new());
    for &edition in Edition::ALL {
        if edition != Edition::default() {
            let suite = dir.join(format!("brewin-{}", edition.id()));
            short.extend(run_edition(edition, &suite, &driver)?);
        }
    }
    Ok(short)
}

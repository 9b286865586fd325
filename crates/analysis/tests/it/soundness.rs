//! The analysis against the interpreter.

use std::collections::BTreeSet;

use brewin_analysis::{Database, Definition};
use brewin_base::{Dialect, Language, LineIndex, Severity, TextRange, TextSize};
use brewin_hir::{Mode, Program};
use brewin_interp::{Host, Input, Limits, Machine, Outcome, Purpose, Statement};
use brewin_testkit::check_property;
use fastrand::Rng;

use crate::{cases, database};

#[derive(Default)]
struct Watcher {
    /// The statements that have begun and not ended, innermost last.
    open: Vec<Statement>,
    completed: Vec<TextRange>,
    printed: Vec<(TextRange, String)>,
    input: Option<String>,
}

impl Host for Watcher {
    fn write(&mut self, text: &str, origin: TextRange) -> bool {
        self.printed.push((origin, text.trim().to_owned()));
        true
    }

    fn read_line(&mut self) -> Input {
        self.input.take().map_or(Input::Pending, Input::Line)
    }

    fn should_pause(&mut self, statement: Statement) -> bool {
        while let Some(earlier) = self.open.pop_if(|earlier| earlier.depth >= statement.depth) {
            // A statement is followed by one inside it, or by a later call, before it ends.
            if earlier.depth == statement.depth && !earlier.range.contains_range(statement.range) {
                self.completed.push(earlier.range);
            }
        }
        self.open.push(statement);
        false
    }
}

/// What the tag that is being assigned must hold: the line that bound it.
fn tag_value(machine: &Machine, statement: &str, line: u32) -> String {
    let (place, _) = statement.split_once(" =").unwrap_or_default();
    let (variable, field) =
        place.split_once('.').map_or((place, None), |(object, field)| (object, Some(field)));
    let mut found = machine.variables(0).into_iter().find(|candidate| candidate.name == variable);
    if let Some(field) = field {
        found = found.and_then(|object| {
            machine.parts(object.value, 0, 100).into_iter().find(|part| part.name == field)
        });
    }
    found
        .map(|tag| machine.printed(tag.value))
        .filter(|held| held != "0")
        .unwrap_or((line + 1).to_string())
}

fn watch(db: &Database, dialect: Dialect) -> Option<Watcher> {
    let (text, mut limits) = (db.parse().text(), Limits::default());
    (limits.steps, limits.heap_bytes, limits.call_depth) = (Some(1), 8 << 20, 200);
    let mut machine =
        Machine::new(Program::lower(db.parse(), dialect, Mode::File).ok()?, Purpose::Debug, limits);
    let (mut watcher, lines) = (Watcher::default(), LineIndex::new(text));
    loop {
        match machine.run(&mut watcher) {
            Outcome::NeedsInput => {
                let range = watcher.open.last()?.range;
                watcher.input =
                    Some(tag_value(&machine, &text[range], lines.line_of(range.start())));
            }
            _ => return Some(watcher),
        }
    }
}

/// Code in a function inside the statement is not part of it.
fn assert_no_error_in_completed_code(db: &Database, watcher: &Watcher) {
    let (text, lines) = (db.parse().text(), LineIndex::new(db.parse().text()));
    let simple = watcher.completed.iter().filter(|&&range| {
        !["{", "if", "while", "(def", "(class", "&&", "||", "and", "or"]
            .iter()
            .any(|word| text[range].contains(word))
    });
    let completed: BTreeSet<_> = simple.map(|range| (range.start(), range.end())).collect();
    for error in db.diagnostics().iter().filter(|diagnostic| diagnostic.severity == Severity::Error)
    {
        let is_completed = completed
            .iter()
            .any(|&(start, end)| TextRange::new(start, end).contains_range(error.range));
        assert!(
            !is_completed,
            "false error on line {}: {}",
            lines.line_of(error.range.start()) + 1,
            error.message
        );
    }
}

/// Returns how many statements ended, how many tags were read, and how many errors there are.
fn check_errors_and_definitions(text: &str) -> [usize; 3] {
    let (db, lines) = (database(Language::Brewin, text), LineIndex::new(text));
    let (Some(watcher), model) = (watch(&db, Dialect::V4), db.model()) else { return [0; 3] };
    assert_no_error_in_completed_code(&db, &watcher);
    let tags = watcher.printed.iter().filter(|(_, printed)| !printed.starts_with('='));
    for (call, bound_at) in tags.clone() {
        let tag = model.name_at(call.end() - TextSize::new(1)).unwrap();
        let line = |found: &Definition| lines.line_of(model.focus(found.loc).start()) + 1;
        let listed: Vec<_> =
            model.definitions(tag).iter().map(|own| line(own).to_string()).collect();
        let reader = lines.line_of(call.start()) + 1;
        assert!(
            listed.contains(bound_at),
            "line {reader} reads the tag from line {bound_at}, not {listed:?}"
        );
    }
    let errors =
        db.diagnostics().iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
    [watcher.completed.len(), tags.count(), errors.count()]
}

#[test]
fn generated_programs_get_no_false_error_and_every_real_definition() {
    let mut totals = [0; 3];
    for seed in 0..cases(250) {
        let mut text = brewin_testkit::brewin_program(&mut Rng::with_seed(seed));
        // With a number too large to follow, the analysis cannot count the turns and calls.
        if seed % 2 == 1 {
            text = text.replace("fuel = 30;", "fuel = 9999999930 - 9999999900;");
        }
        let counts = check_property(Language::Brewin, seed, &text, check_errors_and_definitions);
        totals.iter_mut().zip(counts).for_each(|(total, count)| *total += count);
    }
    // Or the test would prove little.
    let [completed, tags_read, errors] = totals;
    assert!(completed > 10_000 && tags_read > 500 && errors > 30, "{totals:?}");
}

/// For each language, how many programs ran, and how many of those have an error.
fn check_no_false_error(usual_cases: u64, make: fn(&mut Rng, Language) -> String) -> Vec<[u64; 2]> {
    let tally = |&language: &Language| {
        let has_error = |text: &str| {
            let db = database(language, text);
            assert_no_error_in_completed_code(
                &db,
                &watch(&db, db.rules().dialect.unwrap_or_default())?,
            );
            Some(db.diagnostics().iter().any(|diagnostic| diagnostic.severity == Severity::Error))
        };
        let check = |seed| {
            check_property(language, seed, &make(&mut Rng::with_seed(seed), language), has_error)
        };
        (0..cases(usual_cases))
            .filter_map(check)
            .fold([0; 2], |[ran, failing], has_error| [ran + 1, failing + u64::from(has_error)])
    };
    Language::ALL.iter().map(tally).collect()
}

#[test]
fn shuffled_samples_of_every_language_get_no_false_error() {
    let tallies = check_no_false_error(300, |rng, language| {
        let sample = *rng.choice(brewin_testkit::samples(language)).unwrap();
        brewin_testkit::shuffled(rng, sample)
    });
    assert!(tallies.iter().all(|&[ran, _]| ran > 50), "{tallies:?}");
}

#[test]
fn loops_and_recursions_that_fail_or_pass_get_no_false_error() {
    // The watcher answers only the input of a tag.
    let tallies = check_no_false_error(100, |rng, language| {
        let text = brewin_testkit::looping_program(rng, language);
        text.replace("inputi()", "(9999999992 - 9999999990)").replace("readint()", "strlen(\"ab\")")
    });
    let has_both = |&[ran, failing]: &[u64; 2]| failing > 0 && failing < ran;
    assert!(tallies.iter().all(has_both), "{tallies:?}");
}

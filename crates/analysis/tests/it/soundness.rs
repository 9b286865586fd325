//! The analysis against the interpreter.

use std::collections::BTreeSet;

use brewin_analysis::Database;
use brewin_base::{Dialect, Language, LineIndex, Severity, TextRange, TextSize};
use brewin_hir::{Mode, Program};
use brewin_interp::{Host, Input, Limits, Machine, Outcome, Purpose, Statement};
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
            "false error on line {}: {}\n{text}",
            lines.line_of(error.range.start()) + 1,
            error.message
        );
    }
}

#[test]
fn generated_programs_get_no_false_error_and_every_real_definition() {
    let (mut completed, mut tags_read, mut errors) = (0, 0, 0);
    for seed in 0..cases(250) {
        let text = brewin_testkit::brewin_program(&mut Rng::with_seed(seed));
        let (db, lines) = (database(Language::Brewin, &text), LineIndex::new(&text));
        let (watcher, model) = (watch(&db, Dialect::V4).unwrap(), db.model());
        assert_no_error_in_completed_code(&db, &watcher);
        for (call, bound_at) in watcher
            .printed
            .iter()
            .filter(|(_, printed)| !printed.starts_with('=') && model.follows_calls())
        {
            let tag = model.name_at(call.end() - TextSize::new(1)).unwrap();
            let listed: Vec<_> = model
                .definitions(tag)
                .iter()
                .map(|found| (lines.line_of(model.focus(found.loc).start()) + 1).to_string())
                .collect();
            assert!(
                listed.contains(bound_at),
                "line {} reads the tag from line {bound_at}, not {listed:?}\n{text}",
                lines.line_of(call.start()) + 1
            );
            tags_read += 1;
        }
        completed += watcher.completed.len();
        errors += db
            .diagnostics()
            .iter()
            .filter(|diagnostic| diagnostic.severity == Severity::Error)
            .count();
    }
    // Or the test would prove little.
    assert!(
        completed > 10_000 && tags_read > 500 && errors > 30,
        "{completed} statements, {tags_read} tags, {errors} errors"
    );
}

/// Swaps names and numbers around, which keeps a program valid but changes what it does.
fn shuffled(rng: &mut Rng, language: Language, text: &str) -> String {
    let root = brewin_syntax::Parse::new(language, text).root();
    let tokens: Vec<_> =
        root.descendants_with_tokens().filter_map(|element| element.into_token()).collect();
    let is_operand = |token: &brewin_syntax::SyntaxToken| {
        token.parent().is_some_and(|node| {
            matches!(
                node.kind(),
                brewin_syntax::SyntaxKind::NameRef | brewin_syntax::SyntaxKind::Literal
            )
        })
    };
    let operands: Vec<_> = tokens.iter().filter(|token| is_operand(token)).collect();
    let mut pick = |token| {
        if is_operand(token) && rng.usize(..operands.len()) < 2 {
            operands[rng.usize(..operands.len())]
        } else {
            token
        }
    };
    tokens.iter().map(|token| pick(token).text()).collect()
}

#[test]
fn shuffled_samples_of_every_language_get_no_false_error() {
    for &language in Language::ALL {
        let mut ran = 0;
        for seed in 0..cases(300) {
            let mut rng = Rng::with_seed(seed);
            let sample = *rng.choice(brewin_testkit::samples(language)).unwrap();
            let db = database(language, &shuffled(&mut rng, language, sample));
            if let Some(watcher) = watch(&db, db.rules().dialect.unwrap_or_default()) {
                assert_no_error_in_completed_code(&db, &watcher);
                ran += 1;
            }
        }
        assert!(ran > 50, "{language}: {ran}");
    }
}

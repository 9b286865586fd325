//! One input after another, on one machine.

use brewin_base::{Dialect, Language};
use brewin_hir::{Mode, Program, Rules};
use brewin_interp::{BufferHost, Limits, Machine, Outcome};
use brewin_syntax::Parse;

/// Each input with what it prints, followed by its value or `!KIND`.
#[track_caller]
fn check(language: Language, dialogue: &[(&str, &str)]) {
    let mut machine = Machine::prompt(Rules::of(language, Dialect::V4), Limits::default());
    for &(input, expected) in dialogue {
        let parse = Parse::interactive(language, input);
        machine.enter(Program::lower(&parse, Dialect::V4, Mode::Interactive).expect(input));
        let mut host = BufferHost::default();
        let ending = match machine.run(&mut host) {
            Outcome::Failed(error) => format!("!{}", error.kind),
            _ => machine.result().map(|value| machine.describe(value, false)).unwrap_or_default(),
        };
        assert_eq!(host.output + &ending, expected, "{input}");
    }
}

#[test]
fn brewin_takes_statements_and_functions() {
    check(
        Language::Brewin,
        &[
            ("x = 2;", ""),
            ("x + 1;", "3"),
            ("func f(a) { return g(a) * x; }", ""),
            ("f(1);", "!NAME_ERROR"),
            ("a;", "!NAME_ERROR"),
            ("func g(a) { return a + 1; }", ""),
            ("f(1);", "4"),
            ("func g(a) { return 0; } print(f(1));", "0\n"),
            ("c = lambda() { return later(); }; x = 7;", ""),
            ("func later() { return x; } c();", "2"),
            ("y = 5; if (true) { z = 1; y = y / 0; }", "!FAULT_ERROR"),
            ("y;", "5"),
            ("z;", "!NAME_ERROR"),
            ("k = 1; return;", ""),
            ("k + y;", "6"),
        ],
    );
}

#[test]
fn the_other_languages_keep_their_globals_after_an_error() {
    check(
        Language::Beeline,
        &[
            ("var a = 1", ""),
            ("{\nvar a = 5\nb\n}", "!BeelineRuntimeError"),
            ("a + 1", "2"),
            ("var a = a + 2", ""),
            ("a", "3"),
        ],
    );
    check(
        Language::Minilang,
        &[
            ("var a; a = 4;", ""),
            ("function f(n) { a / n; }", ""),
            ("f(0);", "!EvaluationError"),
            ("f(2);", "2"),
            ("b = 1;", "!EvaluationError"),
        ],
    );
    check(
        Language::Minila,
        &[
            ("x := 1;", "{'x': 1}\n"),
            ("y := 2; z := w;", "!UndefinedVar"),
            ("x := y;", "{'x': 2, 'y': 2}\n"),
            ("1 + 2", "3"),
            ("x = 3", "0"),
            ("w", "!UndefinedVar"),
        ],
    );
    check(
        Language::Oospy,
        &[
            ("(def f (n) (+ n k))", ""),
            ("(f 1)", "!NameError"),
            ("(set k 2)", ""),
            ("(f 3)", "5"),
            ("(set + *)", ""),
            ("(f 3)", "6"),
        ],
    );
}

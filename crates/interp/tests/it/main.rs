//! The rules of each language, one small program at a time.

mod beeline;
mod brewin_2024;
mod brewin_2025;
mod brewin_2026;
mod brewin_calls;
mod brewin_dialects;
mod brewin_objects;
mod brewin_values;
mod control;
mod editions;
mod fusion;
mod laziness;
mod limits;
mod minila;
mod minilang;
mod oospy;
mod peek;
mod prompt;
mod properties;
mod typed_shortcuts;
mod words;

use brewin_base::{Dialect, Language, TextRange};
use brewin_hir::{Mode, Program};
use brewin_interp::{BufferHost, Host, Input, Limits, Machine, Outcome, Purpose, Statement};
use brewin_syntax::Parse;

const PURPOSES: [Purpose; 3] = [Purpose::Run, Purpose::Trace, Purpose::Debug];

/// Pauses and looks at every chance, neither of which may change a run.
struct Nosy(BufferHost);

impl Host for Nosy {
    fn write(&mut self, text: &str, origin: TextRange) -> bool {
        self.0.write(text, origin)
    }

    fn read_line(&mut self) -> Input {
        self.0.read_line()
    }

    fn should_pause(&mut self, _statement: Statement) -> bool {
        true
    }

    fn observe(&mut self, _place: TextRange, show: &dyn Fn() -> String) {
        assert_ne!(show(), "");
    }
}

fn lower(language: Language, dialect: Dialect, text: &str) -> Program {
    Program::lower(&Parse::new(language, text), dialect, Mode::File).expect(text)
}

fn run_to_end(mut machine: Machine, input: &[&str]) -> (String, Outcome) {
    let mut host = Nosy(BufferHost::new(input.iter().copied()));
    loop {
        match machine.run(&mut host) {
            Outcome::Paused => {}
            outcome => return (host.0.output, outcome),
        }
    }
}

/// What a program prints, then `!KIND` if it fails, or only `!code` if it is refused. Machines of
/// every purpose must agree on it.
#[track_caller]
fn result(language: Language, dialect: Dialect, text: &str, input: &[&str]) -> String {
    result_of(&Parse::new(language, text), dialect, input)
}

#[track_caller]
fn result_of(parse: &Parse, dialect: Dialect, input: &[&str]) -> String {
    let (text, lower) = (parse.text(), || Program::lower(parse, dialect, Mode::File));
    if let Err(errors) = lower() {
        return format!("!{}", errors[0].code);
    }
    let [run, trace, debug] = PURPOSES.map(|purpose| {
        let machine = Machine::new(lower().unwrap(), purpose, Limits::default());
        match run_to_end(machine, input) {
            (output, Outcome::Finished) => (output, None),
            (output, Outcome::Failed(error)) => {
                (format!("{output}!{}", error.kind), Some(error.range))
            }
            (_, other) => panic!("{other:?} in {text}"),
        }
    });
    assert_eq!(run, trace, "a traced run differs:\n{text}");
    assert_eq!(run, debug, "a debugged run differs:\n{text}");
    run.0
}

#[track_caller]
fn check(language: Language, text: &str, expected: &str) {
    assert_eq!(result(language, Dialect::V4, text, &[]), expected, "{text}");
}

/// `text` is functions, then `main:` and the body of `main`; or only that body.
fn with_main(text: &str) -> String {
    let (functions, body) = text.split_once("main:").unwrap_or(("", text));
    format!("{functions} func main() {{ {body} }}")
}

/// In `expected`, a space stands for a line's end.
#[track_caller]
fn brewin_in(dialect: Dialect, text: &str, input: &[&str], expected: &str) {
    let actual = result(Language::Brewin, dialect, &with_main(text), input);
    assert_eq!(actual.replace('\n', " ").trim_end(), expected, "{text}");
}

#[track_caller]
fn brewin(text: &str, expected: &str) {
    brewin_in(Dialect::V4, text, &[], expected);
}

//! Choosing the year of the course, and the tests of the years in which output before an error
//! counts.

use crate::{Desk, program};

const YIELD: &str = "[func main [] [print [print 7]]]\n";
const FAILING: &str = "[func main [] [seq [] [print 1] [print \"\"] [print missing]]]\n";

fn expecting(program: &str, lines: &str) -> String {
    format!("{program}\n/*\n*OUT*\n{lines}*OUT*\n*/\n")
}

#[test]
fn a_guess_is_told_in_one_line_and_a_choice_is_not() {
    let desk = Desk::with(&[("a.br", YIELD), ("old.br", &program("print(1);"))]);
    let guessed = desk.run("run a.br");
    guessed.exits(0).prints("7\n#t\n").mentions("Fall 2026 v3 was assumed");
    assert_eq!(guessed.stderr.lines().count(), 1);
    desk.run("run a.br --edition 2026 --dialect v1").prints("7\n0\n").reports("");
    desk.run("run a.br --default-edition 2023").exits(1);
    desk.run("run old.br --default-edition auto --default-dialect auto").prints("1\n").reports("");
    desk.run("run a.br --edition 2022").exits(2).mentions("2026");
    let folder = desk.run("check .");
    assert_eq!(folder.exits(0).stderr.matches("of Fall 2023 and Fall 2026").count(), 1);
}

#[test]
fn a_program_of_any_year_runs_without_a_flag() {
    let desk = Desk::with(&[
        ("lazy.br", &program("var x; x = print(1); print(2);")),
        ("typed.br", "func main(): void { var b: bool; b = 2; print(b); }"),
        ("plain.br", "def main() { var x; x = 3; print(x); }"),
        ("letters.br", "def main() { var xi; print(str(xi)); }"),
    ]);
    desk.run("run lazy.br").prints("2\n").mentions("Fall 2024 v4 was assumed").mentions("v2");
    desk.run("run lazy.br --dialect v2").prints("1\n2\n").reports("");
    desk.run("run typed.br").prints("true\n").reports("");
    desk.run("run plain.br").prints("3\n").mentions("Fall 2025 v2 was assumed").mentions("v3");
    desk.run("run letters.br").prints("0\n").reports("");
    desk.run("run plain.br --edition 2023").exits(1).mentions("other-edition");
}

#[test]
fn the_lines_before_an_error_count_and_are_blessed() {
    let desk = Desk::with(&[("a.br", &expecting(FAILING, "ErrorType.NAME_ERROR\n"))]);
    desk.run("test a.br").exits(1).shows("expected no more output, but it printed `1`");
    desk.run("test --bless a.br").exits(0);
    assert_eq!(desk.read("a.br"), expecting(FAILING, "1\n\nErrorType.NAME_ERROR\n"));
    desk.run("test a.br").exits(0);
    desk.write("a.br", expecting(FAILING, "1\n\nErrorType.TYPE_ERROR\n"));
    desk.run("test a.br").exits(1).shows("expected ErrorType.TYPE_ERROR, but the run raised");
}

#[test]
fn lines_before_an_error_in_a_2023_block_are_named_as_the_cause() {
    let block = "1\nErrorType.NAME_ERROR\n";
    let desk = Desk::with(&[
        ("raises.br", &expecting(&program("print(1); print(missing);"), block)),
        ("prints.br", &expecting(&program("print(1); print(\"ErrorType.NAME_ERROR\");"), block)),
    ]);
    desk.run("test raises.br").exits(1).shows("has lines before ErrorType.NAME_ERROR");
    desk.run("test prints.br").exits(0);
}

#[test]
fn an_interpreter_is_held_to_its_year_its_dialect_and_its_earlier_lines() {
    let grade = |test: &str, output: &str, run: &str| {
        let desk = Desk::with(&[("a.br", test), ("mine/brewlex.py", "('FUNC', 'SEQ')")]);
        let class = format!(
            "class Interpreter:\n  def __init__(self, *_): pass\n  def run(self, _): {run}\n  \
             def get_output(self): return {output}\n  \
             def get_error_type_and_line(self): return 'ErrorType.NAME_ERROR', None\n"
        );
        desk.write("mine/interpreterv1.py", class);
        desk.run("test a.br --against mine/interpreterv1.py --default-edition 2023")
    };
    grade(YIELD, "['7', '0']", "pass").exits(0);
    grade(FAILING, "['1', '']", "raise Exception()").exits(0);
    grade(FAILING, "[]", "raise Exception()").exits(1).shows("expected `1`, but the output ended");
    grade(FAILING, "[1, '']", "raise Exception()").exits(1).shows("must hold only strings");
}

#[test]
fn the_launch_fields_name_the_edition() {
    let launch = |fields: &str| {
        let requests = [
            r#""command": "initialize", "arguments": {"adapterID": "brewin"}"#.to_owned(),
            format!(r#""command": "launch", "arguments": {{"program": "a.br", {fields}}}"#),
        ];
        let framed = (1..).zip(requests).map(|(seq, rest)| {
            let body = format!(r#"{{"seq": {seq}, "type": "request", {rest}}}"#);
            format!("Content-Length: {}\r\n\r\n{body}", body.len())
        });
        Desk::with(&[("a.br", YIELD)]).feed("dap", String::from_iter(framed)).stdout
    };
    let refused = |fields| launch(fields).contains(r#""success":false"#);
    assert!(!refused(r#""defaultEdition": "auto", "defaultDialect": "auto""#));
    assert!(refused(r#""defaultEdition": "2023""#));
    assert!(!refused(r#""defaultEdition": "2023", "edition": 2026"#));
    assert!(launch(r#""edition": "1999""#).contains("`edition` must be 2023, 2024, 2025 or 2026"));
}

//! `test --against`, with toy interpreters. These tests need Python 3.

use crate::{Desk, Ran, program, test_file};

const BASE: &str = r#"
import enum

class ErrorType(enum.Enum):
    TYPE_ERROR = 1
    NAME_ERROR = 2

class Base:
    def __init__(self, console_output: bool, inp: list, trace_output: bool) -> None:
        assert console_output is False and trace_output is False
        self.inp, self.log, self.kind = inp, [], None

    def error(self, kind: ErrorType) -> None:
        self.kind = kind
        raise Exception(f"{kind}: oops")

    def get_output(self) -> list:
        return self.log

    def get_error_type_and_line(self) -> tuple:
        return self.kind, None
"#;

/// A student whose `run` has this body, on line 5 of the file.
fn student(body: &str) -> String {
    format!(
        "from base import *\nimport os, sys\nclass Interpreter(Base):\n    def run(self, source: str) -> None:\n        {body}\n"
    )
}

fn grade(interpreter: &str, tests: &[(&str, &str)], flags: &str) -> Ran {
    let desk = Desk::with(tests);
    desk.write("mine/base.py", BASE);
    desk.write("mine/interpreterv4.py", interpreter);
    let ran = desk.run(&format!("test . --against mine/interpreterv4.py {flags}"));
    assert_eq!(desk.path("mine").read_dir().unwrap().count(), 2, "the student's folder changed");
    ran
}

/// Grades one test that expects `1`, with room for a slow machine.
fn grade_one(interpreter: &str) -> Ran {
    grade(interpreter, &[("a.br", &test_file("print(1);", "1\n"))], "--max-time 60")
}

#[test]
fn a_right_interpreter_passes() {
    let right = student(
        "self.error(ErrorType.NAME_ERROR) if 'nope' in source else self.log.extend(self.inp)",
    );
    let echo = test_file("print(inputs());", "é\n") + "/*\n*IN*\né\n*IN*\n*/";
    let failing = test_file("nope();", "ErrorType.NAME_ERROR\n");
    grade(&right, &[("a.br", &echo), ("b.br", &failing)], "--max-time 60")
        .exits(0)
        .prints("2 passed, 0 failed\n");
}

#[test]
fn wrong_results_are_shown_beside_the_right_ones() {
    grade_one(&student("self.log.append('2')"))
        .exits(1)
        .shows("a.br:6: expected `1`, but it printed `2`");
    grade_one(&student("self.log.append(1)")).shows("must hold only strings, but holds the int 1");
    grade_one(&student("self.error(ErrorType.TYPE_ERROR)"))
        .shows("raised ErrorType.TYPE_ERROR")
        .shows("line 5, in run");
}

#[test]
fn without_a_block_our_result_is_the_expected_one() {
    let tests = [
        ("a.br", &*program("print(6 * 7);")),
        ("b.br", &program("print(nil);")),
        ("c.br", &program("oops")),
    ];
    grade(&student("self.log.append('42')"), &tests, "--max-time 60")
        .shows("b.br:2: expected ErrorType.TYPE_ERROR, but the run ended")
        .shows("no result of ours")
        .shows("1 passed, 2 failed\n");
}

#[test]
fn stray_prints_pass_with_a_note() {
    grade_one(&student("print('debug'); os.write(1, b'raw'); self.log.append('1')"))
        .exits(0)
        .shows("your interpreter also printed `debug`");
}

#[test]
fn each_kind_of_crash_has_its_own_report() {
    for (interpreter, report) in [
        (student("return {}['key']"), "crashed with KeyError: 'key'"),
        (student("self.run(source)"), "crashed with RecursionError"),
        (student("input()"), "read past the test's input"),
        (student("sys.exit(0)"), "called `exit`"),
        (student("os._exit(3)"), "Python ended before your interpreter did"),
        (
            "import brewparse".to_owned(),
            "imports `brewparse`, which is neither beside it nor installed",
        ),
        ("def broken(:".to_owned(), "importing interpreterv4.py failed with SyntaxError"),
        (String::new(), "defines no class `Interpreter`"),
        ("class Interpreter: pass".to_owned(), "`Interpreter(False, inp, False)` failed"),
    ] {
        grade_one(&interpreter).exits(1).shows(report).shows("0 passed, 1 failed\n");
    }
}

#[test]
fn an_endless_loop_is_stopped_and_the_other_tests_go_on() {
    let endless = student("while True: print('again')");
    let text = test_file("print(1);", "1\n");
    let ran = grade(&endless, &[("a.br", &text), ("b.br", &text)], "--max-time 0.3");
    assert_eq!(
        ran.exits(1).stdout.matches("passed the time limit of 0.3 s").count(),
        2,
        "{ran:#?}"
    );
}

/// Prints how many programs with `leak` it has seen before, in any instance.
fn leaky(store: &str) -> String {
    student(&format!(
        "seen = {store}.setdefault('seen', []); self.log.append(str(len(seen))); \
         seen += [1] * ('leak' in source)\n        while 'stall' in source: pass"
    ))
}

#[test]
fn a_test_that_fails_only_after_another_names_that_one() {
    let (plain, leak) = (test_file("print(0);", "0\n"), test_file("print(0); /* leak */", "0\n"));
    let wrong = test_file("print(7);", "7\n");
    let tests =
        [("a.br", &*plain), ("b.br", &leak), ("c.br", &plain), ("d.br", &plain), ("e.br", &wrong)];
    // A new import forgets the first, and only a new process the second.
    for store in ["globals()", "vars(sys)"] {
        let report = grade(&leaky(store), &tests, "--max-time 60 --format json").exits(1).json();
        let column = |key| Vec::from_iter((0..5).map(|at| report["tests"][at][key].as_str()));
        let statuses = ["passed", "passed", "failed", "failed", "failed"];
        assert_eq!(column("status"), statuses.map(Some), "{store}");
        let causes =
            column("after").into_iter().map(|name| name.map(|name| name.ends_with("b.br")));
        assert_eq!(Vec::from_iter(causes), [None, None, Some(true), Some(true), None], "{store}");
    }
}

#[test]
fn a_leak_outlives_an_endless_test_and_the_tests_come_before_the_fails() {
    let tests = [
        ("v4/tests/leak.br", &*test_file("print(0); /* leak */", "0\n")),
        ("v4/tests/stall.br", &test_file("print(0); /* stall */", "0\n")),
        ("v4/fails/a.br", &test_file("print(0);", "0\n")),
        ("v3/tests/apart.br", &test_file("print(0);", "0\n")),
    ];
    grade(&leaky("globals()"), &tests, "--max-time 1.5")
        .shows("a.br:6: passes alone, but not after ")
        .shows("leak.br: expected `0`, but it printed `1`")
        .shows("class attribute")
        .shows("the course's grader needs it in `tests`")
        .shows("stall.br: your interpreter passed the time limit of 1.5 s")
        .shows("2 passed, 2 failed\n");
}

#[test]
fn a_slow_test_gets_its_whole_time() {
    let slow = student("__import__('time').sleep(0.7 * ('slow' in source)); self.log.append('1')");
    let tests = [("a.br", &*test_file("slow();", "1\n")), ("b.br", &test_file("", "1\n"))];
    grade(&slow, &tests, "--max-time 60").exits(0).prints("2 passed, 0 failed\n");
}

#[test]
fn what_holds_for_every_test_is_said_once() {
    let text = test_file("print(1);", "1\n");
    let tests = ["a.br", "b.br", "c.br", "d.br", "e.br"].map(|name| (name, &*text));
    for interpreter in ["import brewparse".to_owned(), student("import brewparse")] {
        let ran = grade(&interpreter, &tests, "--max-time 60");
        ran.exits(1).shows("FAIL 5 tests: interpreterv4.py imports").shows("0 passed, 5 failed");
        assert_eq!(ran.stdout.matches("the course's starter").count(), 1, "{ran:#?}");
    }
    let report = grade("import brewparse", &tests, "--format json").json();
    assert!(report["tests"][4]["message"].as_str().unwrap().contains("brewparse"));
    grade(&student("print('debug'); self.log.append('1')"), &tests, "--max-time 60")
        .exits(0)
        .shows("2 more tests passed with a note");
}

#[test]
fn the_interpreters_name_gives_the_dialect_of_a_file_without_a_block() {
    let desk = Desk::with(&[("a.br", &program("print(1 + true);")), ("base.py", BASE)]);
    for (name, code) in [("interpreterv2.py", 0), ("interpreterv3.py", 1)] {
        desk.write(name, student("self.error(ErrorType.TYPE_ERROR)"));
        desk.run(&format!("test a.br --against {name} --max-time 60")).exits(code);
    }
}

#[test]
fn a_missing_interpreter_or_python_is_wrong_usage() {
    let desk = Desk::with(&[("a.br", &test_file("print(1);", "1\n")), ("a.py", "")]);
    desk.run("test a.br --against gone.py").exits(2).mentions("gone.py");
    desk.run("test a.br --against a.py --python no-such-python")
        .exits(2)
        .mentions("no-such-python");
}

#[test]
fn a_program_that_lacks_its_input_accuses_no_interpreter() {
    grade(&student("pass"), &[("a.br", &program("print(inputi());"))], "--max-time 60")
        .exits(1)
        .shows("ERROR")
        .shows("reads input, but the file has no *IN* block");
}

use serde_json::{Value, json};

use crate::{Desk, program, test_file};

/// The report on one file.
fn report(text: &str, flags: &str) -> Value {
    Desk::with(&[("a.br", text)]).run(&format!("test a.br --format json {flags}")).json()["tests"]
        [0]
    .take()
}

#[track_caller]
fn check(text: &str, status: &str, line: Option<usize>, message: &str) {
    let report = report(text, "--max-output 1000");
    assert_eq!((&report["status"], &report["line"]), (&json!(status), &json!(line)), "{report:#}");
    assert!(report["message"].as_str().unwrap_or_default().contains(message), "{report:#}");
}

#[test]
fn a_failure_shows_a_diff_and_the_totals_come_last() {
    let desk = Desk::with(&[
        ("a.br", &test_file(r#"print(1); print("2 "); print(3);"#, "1\n2\n3\n")),
        ("b.br", &test_file("print(1);", "1\n")),
        ("c.br", &program("print(1);")),
    ]);
    desk.run("test a.br b.br c.br").exits(1).prints(
        r#"FAIL a.br:7: expected `2`, but it printed `"2 "`
  - expected  + actual
    1
  - 2
  + "2 "
    3

SKIP c.br: no *OUT* block
1 file without an *OUT* block; `--bless` writes one
1 passed, 1 failed
"#,
    );
    desk.run("test b.br -v").exits(0).prints("PASS b.br\n1 passed, 0 failed\n");
    desk.run("test c.br").exits(1);
    desk.run("test b.br gone.br").exits(2).shows("1 passed, 1 failed\n");
}

#[test]
fn output_is_compared_exactly() {
    check(&test_file("x = 1;", ""), "passed", None, "");
    check(&test_file("print();", ""), "failed", Some(6), "no more output");
    check(&test_file("print(1);", "1\n\n"), "failed", Some(7), "the output ended");
    check(
        &test_file("print(1); print(x);", "1\n"),
        "failed",
        Some(2),
        "raised ErrorType.NAME_ERROR",
    );
    check(&test_file("while (true) { print(1); }", "1\n"), "failed", Some(2), "output limit");
}

#[test]
fn an_expected_error_must_be_raised_and_ignores_the_output() {
    let expected = "ErrorType.NAME_ERROR\n";
    check(&test_file("print(1); print(x);", expected), "passed", None, "");
    check(&test_file("print(nil);", expected), "failed", Some(2), "raised ErrorType.TYPE_ERROR");
    check(
        &test_file(r#"print("ErrorType.NAME_ERROR");"#, expected),
        "failed",
        Some(6),
        "without an error",
    );
}

#[test]
fn a_faulty_test_is_an_error() {
    check(&test_file("print(1)", "1\n"), "error", Some(2), "missing `;`");
    check(&(program("print(1);") + "/*\n*OUT*\n1\n*/"), "error", Some(5), "needs a second *OUT*");
    check(
        &(program("print(1);") + "/* *OUT* 1 *OUT* */"),
        "no-expectation",
        None,
        "alone on its line",
    );
    Desk::with(&[("a.spy", "1")]).run("test a.spy").exits(1).shows("only Brewin files are tests");
}

#[test]
fn blocks_of_one_kind_are_joined() {
    let blocks = "/*\n*IN*\n1\n*IN*\n*OUT*\n1\n*OUT*\n*/ /*\n*IN*\n2\n*IN*\n*OUT*\n2\n*OUT*\n*/";
    check(&(program("print(inputi()); print(inputi());") + blocks), "passed", None, "");
}

#[test]
fn each_folder_names_its_dialect_and_the_order_is_that_of_the_files() {
    let desk = Desk::with(&[]);
    for number in 10..30 {
        desk.write(&format!("v2/tests/{number}.br"), test_file("print(1 == true);", "false\n"));
        desk.write(&format!("v3/tests/{number}.br"), test_file("print(1 == true);", "true\n"));
    }
    let all = desk.run("test . --format json -j 4").exits(0).json();
    assert_eq!((&all["passed"], &all["failed"]), (&json!(40), &json!(0)));
    assert!(all["tests"].as_array().unwrap().iter().map(|test| test["file"].as_str()).is_sorted());
    desk.run("test . --dialect v4").shows("20 passed, 20 failed\n");
}

#[test]
fn json_holds_both_results() {
    let report = report(&test_file("print(2); print(x);", "1\n"), "");
    assert_eq!(report["expected"], "1\n");
    assert_eq!(report["actual"], "2\nErrorType.NAME_ERROR\n");
    assert!(report["durationMs"].is_u64());
}

#[test]
fn junit_keeps_output_as_text() {
    let desk = Desk::with(&[
        ("a&b.br", &test_file("print(\"</failure>\x01\");", "1\n")),
        ("c.br", &program("print(1);")),
        ("d.br", &test_file("print(1);", "1\n")),
    ]);
    let ran = desk.run("test . --format junit");
    ran.exits(1)
        .shows(r#"tests="3" failures="1" errors="0" skipped="1""#)
        .shows(r#"name="a&amp;b.br""#);
    assert_eq!(ran.stdout.matches("</failure>").count(), 1);
    assert!(!ran.stdout.contains(['\x01', '\x1b']));
}

#[test]
fn bless_turns_a_test_green() {
    let desk =
        Desk::with(&[("a.br", &test_file("print( 2 );", "1\n")), ("b.br", &program("print(x);"))]);
    desk.run("test a.br b.br --bless").exits(0).prints(
        "BLESSED a.br\nBLESSED b.br: it now expects ErrorType.NAME_ERROR\n2 passed, 0 failed\n",
    );
    assert_eq!(desk.read("a.br"), test_file("print( 2 );", "2\n"));
    desk.run("test . --bless").prints("2 passed, 0 failed\n");
    desk.run("test .").exits(0);
}

#[test]
fn bless_refuses_what_is_no_result_or_does_not_fit() {
    for (body, cause) in [
        (r#"print("*/");"#, "end the comment"),
        ("print(1)", "missing `;`"),
        ("main();", "call depth"),
    ] {
        let desk = Desk::with(&[("a.br", &program(body))]);
        desk.run("test a.br --bless").exits(1).shows("not blessed: ").shows(cause);
        assert_eq!(desk.read("a.br"), program(body));
    }
}

#[test]
fn bless_names_missing_input_and_writes_no_error_for_it() {
    let reader = "func main() {\n  a = inputi();\n  print(a + inputi());\n}\n";
    for (blocks, reason) in [
        ("", "line 2 reads input, but the file has no *IN* block"),
        ("/*\n*IN*\n1\n*IN*\n*/", "line 3 reads input, but the *IN* block has only 1 line"),
        ("/*\n*OUT*\nErrorType.TYPE_ERROR\n*OUT*\n*/", "line 2 reads input"),
    ] {
        let text = format!("{reader}{blocks}");
        let desk = Desk::with(&[("a.br", &text)]);
        desk.run("test a.br --bless").exits(1).shows(&format!("not blessed: {reason}"));
        desk.run("test a.br --bless --format json").shows(r#""needsInput": true"#);
        assert_eq!(desk.read("a.br"), text);
    }
    let expects_it = format!("{reader}/*\n*OUT*\nErrorType.FAULT_ERROR\n*OUT*\n*/");
    let desk = Desk::with(&[("a.br", &expects_it)]);
    desk.run("test a.br").exits(0);
    desk.run("test a.br --bless").exits(0).prints("1 passed, 0 failed\n");
}

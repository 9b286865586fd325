//! `check --explore`.

use serde_json::json;

use crate::{Desk, brewin, program};

const SHARE: &str = "n = inputi();\n  print(100 / (n - 12));";

#[test]
fn a_failure_is_a_warning_only_when_asked_for() {
    let desk = Desk::with(&[("share.br", &program(SHARE))]);
    desk.run("check share.br").exits(0).prints("");
    desk.run("check --explore --ignore division-by-zero share.br").exits(0).prints("");
    let ran = desk.run("check --explore share.br");
    ran.exits(0).reports("Checked 1 file: 0 errors, 1 warning\n").prints(
        "\
warning[division-by-zero]: raises FAULT_ERROR when the input is 12: division by zero
 --> share.br:3:9
  |
3 |   print(100 / (n - 12));
  |         ^^^^^^^^^^^^^^ running this may raise FAULT_ERROR
  |
help: write this input as the `*IN*` block

",
    );
}

#[test]
fn json_has_the_input_that_makes_the_run_fail() {
    let text = program("if (inputs() == \"go\") {\n    print(1 / (inputi() + 4));\n  }");
    let desk = Desk::with(&[("a.br", &text)]);
    let expected = json!([{
        "file": "a.br", "line": 3, "column": 11, "endLine": 3, "endColumn": 29,
        "severity": "warning", "code": "division-by-zero", "kind": "FAULT_ERROR",
        "message": "raises FAULT_ERROR when the input is \"go\", -4: division by zero",
        "input": ["go", "-4"],
    }]);
    assert_eq!(desk.run("check --explore --format json a.br").exits(0).json(), expected);
    desk.feed("run a.br", "go\n-4\n").exits(1).mentions("a.br:3:11");
}

#[test]
fn an_error_is_not_repeated_and_the_program_prints_nothing() {
    let text = program("print(\"hello\");\n  print(inputi() + nope);");
    brewin("check --explore --format short -", &text)
        .exits(1)
        .prints("<stdin>:3:20: error[undefined-variable]: `nope` is not defined here\n");
}

#[test]
fn an_input_with_escape_sequences_never_reaches_the_terminal() {
    let text = program("if (inputs() == \"\x1b[2J\") {\n    print(1 / inputi());\n  }");
    let desk = Desk::with(&[("a.br", &text)]);
    for arguments in ["check --explore a.br", "check --explore --format short a.br"] {
        let mut command = desk.command(crate::BREWIN, arguments);
        let ran = crate::Ran::of(command.env("CLICOLOR_FORCE", "1"), "");
        assert!(!ran.shows("[2J\", 0").stdout.contains("\x1b[2J"));
    }
}

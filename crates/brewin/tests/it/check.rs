//! `check` and `explain`.

use brewin_base::Code;
use serde_json::json;

use crate::{Desk, brewin, program};

const ENDED: &str = "if (inputi() > 0) {\n    total = 0;\n  }\n  print(total);";

#[test]
fn a_message_shows_its_places_consequence_and_help() {
    let ran =
        Desk::with(&[("sum.br", &program(ENDED))]).run("check sum.br --ignore unused-variable");
    ran.exits(1).reports("Checked 1 file: 1 error, 0 warnings\n").prints(
        "\
error[undefined-variable]: `total` is not defined here
 --> sum.br:5:9
  |
3 |     total = 0;
  |     ----- this `total` ends with its `if` block
4 |   }
5 |   print(total);
  |         ^^^^^ running this raises NAME_ERROR
  |
help: assign `total` before the `if`

",
    );
}

#[test]
fn json_is_one_array_that_counts_characters_from_1() {
    let desk = Desk::with(&[
        ("a.br", &program(r#"print("é🐝", nope);"#)),
        ("b.br", &program("print(1);")),
    ]);
    let expected = json!([{
        "file": "a.br", "line": 2, "column": 15, "endLine": 2, "endColumn": 19,
        "severity": "error", "code": "undefined-variable",
        "message": "`nope` is not defined here", "kind": "NAME_ERROR",
    }]);
    assert_eq!(desk.run("check --format json a.br b.br").exits(1).json(), expected);
    desk.run("check --format json b.br").exits(0).prints("[]\n");
}

#[test]
fn only_errors_fail_and_codes_can_be_ignored() {
    brewin("check --format short -", &program("1 + 1;"))
        .exits(0)
        .shows("<stdin>:2:3: warning[never-evaluated]: ");
    let ignoring = "check --ignore undefined-variable,unused-variable -";
    brewin(ignoring, &program(ENDED)).exits(0).prints("");
    brewin("check --ignore no-such-code -", "").exits(2);
}

#[test]
fn a_folder_is_checked_in_every_language_past_an_unreadable_file() {
    let desk = Desk::with(&[
        ("a.br", "\0\0\0"),
        ("b.bee", "print x"),
        ("c.minila", "x := y;"),
        ("deep/d.minilang", "x;"),
        ("deep/e.spy", "x"),
        ("ignored.spy", "x"),
        (".gitignore", "ignored.*"),
    ]);
    let ran = desk.run("check . --format json");
    let found = ran.exits(2).mentions("a.br: it is a binary file").json();
    let errors = found.as_array().unwrap().iter().filter(|one| one["code"] == "undefined-variable");
    assert_eq!(errors.count(), 4, "{found:#}");
}

#[test]
fn a_folder_without_programs_is_no_success() {
    brewin("check .", "").exits(2).mentions("found no .br");
}

#[test]
fn a_long_line_is_cut_around_the_place_and_keeps_its_column() {
    let filler = r#"print("é"); "#.repeat(2000);
    let ran = brewin("check -", &program(&format!("{filler}print(nope); {filler}")));
    ran.shows("<stdin>:2:24009").shows("print(nope);");
    let (line, carets) = (ran.stdout.lines().nth(3).unwrap(), ran.stdout.lines().nth(4).unwrap());
    assert!(line.starts_with("2 | …") && line.ends_with('…') && line.len() < 200, "{line}");
    assert_eq!(line.split("nope").next().unwrap().chars().count(), carets.find('^').unwrap());
}

#[test]
fn a_files_escape_sequences_never_reach_the_terminal() {
    let desk = Desk::with(&[("a.br", &program("print(\"\x1b[2J\" + 1);"))]);
    let mut command = desk.command(crate::BREWIN, "check a.br");
    let ran = crate::Ran::of(command.env("CLICOLOR_FORCE", "1"), "");
    assert!(!ran.shows("[2J").stdout.contains("\x1b[2J"));
}

#[test]
fn every_code_is_listed_and_explained() {
    let list = brewin("explain", "");
    for code in Code::ALL {
        list.shows(&format!("{code}  "));
        brewin(&format!("explain {code}"), "").exits(0).shows("An example in ");
    }
    brewin("explain undefined-var", "").exits(2).mentions("undefined-variable");
}

use std::env::consts::EXE_SUFFIX;
use std::path::Path;

use crate::{BREWIN, Desk, Ran, brewin};

#[test]
fn beeline_names_the_phase_and_the_columns() {
    brewin("beeline", "print \"a\"").exits(0).prints("a").reports("");
    brewin("beeline", "print \"a\"\nprint nope")
        .exits(1)
        .prints("a")
        .reports("BeelineRuntimeError: `nope` is not defined here at 2:7-10\n");
    let lexical = brewin("beeline", "var = 1\nvar b = $");
    lexical.exits(1).mentions("BeelineSyntaxError: ").mentions(" at 2:9-9\n");
    assert_eq!(lexical.stderr.lines().count(), 1);
    brewin("beeline", "print \"a\"\nif (true print \"b\"")
        .exits(1)
        .prints("")
        .mentions("BeelineParseError: ")
        .mentions(" at 2:10-14\n");
}

/// Each error's kind, less `Beeline` and `Error`, and its place.
#[track_caller]
fn beeline_errors(text: &str) -> String {
    let ran = brewin("beeline", text);
    ran.exits(1);
    let error = |line: &str| {
        let kind = line.strip_prefix("Beeline").unwrap().split_once("Error: ").unwrap().0;
        format!("{kind} {}", line.rsplit_once(" at ").unwrap().1)
    };
    ran.stderr.lines().map(error).collect::<Vec<_>>().join(", ")
}

#[test]
fn beeline_blames_one_token() {
    for (text, expected) in [
        ("print 1/0", "Runtime 1:8-8"),
        ("print 1", "Runtime 1:1-5"),
        ("print (1 + 2)", "Runtime 1:1-5"),
        ("if ((1 + 2)) {}", "Runtime 1:1-2"),
        ("if (true) while (-1) {}", "Runtime 1:11-15"),
        ("if (!(true and 1)) {}", "Runtime 1:12-14"),
        ("1 + -(null)", "Runtime 1:5-5"),
        ("(1 + 2) >= \"a\"", "Runtime 1:9-10"),
        ("var ab\nvar ab = 1", "Runtime 2:5-6"),
        ("\"é\" + nope", "Runtime 1:8-11"),
        (
            "a; b % c # 'd'",
            "Syntax 1:2-2, Syntax 1:6-6, Syntax 1:10-10, Syntax 1:12-12, Syntax 1:14-14",
        ),
        ("aé", "Syntax 1:2-2, Syntax 1:3-3"),
        ("1.", "Syntax 1:2-2"),
        ("print \"a\nb", "Syntax 1:7-10"),
        ("1e6", "Parse 1:2-3"),
        ("if (true) var a = 1", "Parse 1:11-13"),
        ("print (1\r\n", "Parse 1:10-10"),
        ("{\nprint 1", "Parse 2:8-8"),
        ("{\n1 = 2\n}\n", "Parse 2:3-3, Parse 3:1-1"),
    ] {
        assert_eq!(beeline_errors(text), expected, "{text}");
    }
    brewin("beeline", "print \"a\";").mentions("Beeline has no `;`");
    brewin("beeline", "print \"a\nprint \"b\"").mentions("missing in line 1) at 2:9-9");
    brewin("beeline", &"(".repeat(100_000)).exits(1).mentions("nests deeper");
}

#[test]
fn beelines_flags_are_read_as_its_author_reads_them() {
    for wrong in ["-d 6", "-d", "-d x", "--nope", "-h -v", "-h -d 9", "-d 1 -d 2"] {
        brewin(&format!("beeline {wrong}"), "").exits(1).prints("").mentions("error");
    }
    brewin("beeline --debug=5", "print 1").exits(1).reports("");
    brewin("beeline ignored.bee", "print \"a\"").exits(0).prints("a").reports("");
}

#[test]
fn beelines_debug_level_decides_what_goes_to_the_standard_error() {
    brewin("beeline --debug_level=1", "print \"a\"")
        .prints("a")
        .mentions("token PrintKw")
        .mentions("statement Print");
    brewin("beeline -d 2", "print \"a\"").prints("a").reports("");
    brewin("beeline -d 5", "print 1").exits(1).reports("");
    brewin("beeline -v", "").exits(0).shows(env!("CARGO_PKG_VERSION"));
    brewin("beeline -h", "").exits(0).shows("--debug_level");
}

#[test]
fn minilang_runs_a_file_or_the_standard_input() {
    Desk::with(&[("a.in", "readint() + 1;")])
        .feed("minilang a.in", "4")
        .exits(0)
        .prints("Result: 5\n");
    brewin("minilang", "1;\n  4 / 0;").exits(1).reports("<stdin>:2:3: Error: division by zero\n");
}

#[test]
fn minilang_places_a_missing_token_at_the_next_one() {
    brewin("minilang", "var a\n\n  a = 1;").exits(1).mentions("<stdin>:3:3: Error: missing `;`");
    brewin("minilang", "1 +\n 2").exits(1).mentions("<stdin>:2:2: Error: ");
}

#[test]
fn minilang_lists_tokens_and_draws_the_tree() {
    brewin("minilang -l", "var + 12").exits(0).prints("VAR:var\nADD:+\nINT_LITERAL:12\n");
    brewin("minilang -l", "a @ b").exits(1).prints("IDENTIFIER:a\n").mentions(":1:3: Error: ");
    brewin("minilang -p", "function f(n) { var k; (n + 1); } f(\"s\");").exits(0).prints(
        "\
UNIT
+--FUNCTION
|  +--VARREF[f]
|  +--PARAMETER_LIST
|  |  +--VARREF[n]
|  +--AST_STATEMENT_LIST
|     +--STATEMENT
|     |  +--VARDEF
|     |     +--VARREF[k]
|     +--STATEMENT
|        +--ADD
|           +--VARREF[n]
|           +--INT_LITERAL[1]
+--STATEMENT
   +--FNCALL
      +--VARREF[f]
      +--ARGLIST
         +--STRING_LITERAL[s]
",
    );
}

#[test]
fn oospy_prints_a_files_last_value_or_an_error_as_python_does() {
    let desk = Desk::with(&[("a.txt", "(set x 3)\n(/ x 2)"), ("b.spy", "1\n(/ 1 0)")]);
    desk.run("oospy a.txt").exits(0).prints("1.5\n");
    desk.run("oospy b.spy")
        .exits(1)
        .reports("  File \"b.spy\", line 2\nZeroDivisionError: division by zero\n");
}

#[test]
fn oospy_ends_with_its_authors_exception() {
    for (text, kind) in [
        ("(class P None 1) (attr (P) x)", "NameError"),
        ("(attr 1 x)", "AttributeError"),
        ("(1)", "AttributeError"),
        ("(def f () (f)) (f)", "RecursionError"),
        ("(if 1 2)", "ValueError"),
        ("2nd", "ValueError"),
        ("(+ 1 2", "IndexError"),
        ("1)", "IndexError"),
    ] {
        Desk::with(&[("a.spy", text)]).run("oospy a.spy").exits(1).mentions(&format!("\n{kind}: "));
    }
}

#[test]
fn oospys_shell_has_env_and_exit() {
    brewin("oospy", "(set x\n2)\nnope\nenv\n(* x x)\nexit\n5\n")
        .exits(0)
        .prints(">>>...None\n>>>>>>{'x': 2}\n>>>4\n>>>")
        .mentions("NameError");
    brewin("oospy", "(begin (class P None 1) (set p (P)) (set (attr p x) 1) p)\nenv\n")
        .prints(">>>{'x': 1}\n>>>{'P': <class 'P'>, 'p': {'x': 1}}\n>>>");
}

#[test]
fn a_link_with_an_authors_name_is_that_command() {
    // A hard link works on every system, but only within one file system.
    let desk = Desk(tempfile::tempdir_in(Path::new(BREWIN).parent().unwrap()).unwrap());
    for (name, arguments, input, expected) in [
        ("beeline", "-d 5", "print \"a\"", "a"),
        ("minilang", "-l", "1", "INT_LITERAL:1\n"),
        ("oospy", "", "(+ 1 2)", ">>>3\n>>>"),
    ] {
        let link = desk.path(&format!("{name}{EXE_SUFFIX}"));
        std::fs::hard_link(BREWIN, &link).unwrap();
        Ran::of(&mut desk.command(link, arguments), input).exits(0).prints(expected);
    }
}

#[test]
fn minilang_warns_of_a_literal_that_wraps_and_runs_it() {
    let text = "2147483647; 0002147483647;\n99999999999;";
    brewin("minilang", text).exits(0).prints("Result: 1215752191\n");
    let checked = brewin("check --lang minilang --format short -", text);
    checked.exits(0).shows("2:1: warning[wrapping-literal]").shows("wraps round to 1215752191");
    assert_eq!(checked.stdout.matches("wrapping-literal").count(), 1);
}

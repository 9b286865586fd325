//! `brewin hunt`, on the small interpreters in `tests/interpreters`.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::{BREWIN, Desk, Ran};

/// A folder with the interpreters, where `interpreterv4.py` is that of Fall 2023.
fn desk() -> Desk {
    let desk = Desk::with(&[("interpreterv4.py", "from objects import Interpreter\n")]);
    for entry in
        fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/interpreters")).unwrap()
    {
        let path = entry.unwrap().path();
        if path.is_file() {
            desk.write(path.file_name().unwrap().to_str().unwrap(), fs::read(&path).unwrap());
        }
    }
    desk
}

fn with_bugs(desk: &Desk, bugs: &str, arguments: &str) -> Ran {
    Ran::of(desk.command(BREWIN, arguments).env("BUGS", bugs), "")
}

fn json(ran: &Ran) -> Value {
    serde_json::from_str(&ran.stdout).unwrap_or_else(|_| panic!("{ran:#?}"))
}

fn titles(report: &Value) -> Vec<&str> {
    let findings = report["findings"].as_array().unwrap().iter();
    findings.filter(|it| it["disputed"] == false).map(|it| it["title"].as_str().unwrap()).collect()
}

#[test]
fn right_interpreters_have_nothing_found() {
    let desk = desk();
    for (arguments, count) in [
        ("interpreterv4.py", 1700),
        ("lazy.py --edition 2024", 1100),
        ("forms.py --edition 2026", 600),
    ] {
        let ran = desk.run(&format!("hunt {arguments} --programs {count}"));
        assert!(ran.exits(0).stdout.starts_with("Nothing found in "), "{ran:#?}");
        assert!(ran.stdout.contains(&format!("Tried {count} programs")), "{ran:#?}");
    }
    assert!(!desk.path("findings").exists() && !desk.path("__pycache__").exists());
}

#[test]
fn each_planted_bug_is_one_finding_and_a_test_that_fails() {
    let (desk, bugs) =
        (desk(), "truncates loop-keeps-scope ref-field undefined-object method-count");
    let report =
        json(with_bugs(&desk, bugs, "hunt interpreterv4.py --programs 900 --format json").exits(1));
    assert_eq!(
        titles(&report),
        [
            "Dividing with a negative operand: wrong output",
            "A variable after its turn of a loop has ended: no NAME_ERROR",
            "Passing a field by reference: wrong output",
            "Calling a method of a variable that does not exist: Python crashes with AttributeError",
            "Calling a method with the wrong number of arguments: TYPE_ERROR instead of NAME_ERROR",
        ]
    );
    let findings = report["findings"].as_array().unwrap();
    assert!(
        findings.iter().all(|it| it["program"].as_str().unwrap().lines().count() < 14),
        "{report:#}"
    );
    assert_eq!(findings[3]["frames"].as_array().unwrap().last().unwrap()["function"], "object");
    assert_eq!(findings[4]["expected"], "ErrorType.NAME_ERROR\n");
    assert_eq!(findings[4]["actual"], "ErrorType.TYPE_ERROR\n");
    assert!(
        desk.path(findings[4]["file"].as_str().unwrap())
            .parent()
            .unwrap()
            .ends_with("findings/v4/fails")
    );

    let test = "test findings/v4 --against interpreterv4.py";
    desk.run("test findings").exits(0);
    desk.run(test).exits(0);
    assert!(with_bugs(&desk, bugs, test).exits(1).stdout.contains("5 failed"));
}

#[test]
fn bugs_are_found_in_other_editions() {
    let desk = desk();
    let hunt = |bugs, arguments| {
        json(
            with_bugs(&desk, bugs, &format!("hunt {arguments} --programs 700 --format json"))
                .exits(1),
        )
    };
    assert_eq!(
        titles(&hunt("forgets last-catch", "lazy.py --edition 2024")),
        ["Using a delayed value twice: wrong output", "Several `catch` blocks: wrong output"]
    );
    assert_eq!(
        titles(&hunt("sees-later append-in-place", "forms.py --edition 2026")),
        [
            "A name is bound after a lambda that uses it: Python crashes with RecursionError",
            "`cons` and `append`: wrong output"
        ]
    );
}

#[test]
fn a_seed_gives_the_same_programs_with_any_number_of_jobs() {
    let desk = desk();
    let logger = "import os, forms\nclass Interpreter(forms.Interpreter):\n    def run(self, text):\n        \
                  with open(os.environ['LOG'], 'a') as log: log.write(repr(text) + '\\n')\n        super().run(text)\n";
    desk.write("logger.py", logger);
    let hunt = |name: &str, arguments: &str| {
        let arguments =
            format!("hunt logger.py --edition 2026 --programs 600 --format json {arguments}");
        let ran = Ran::of(
            desk.command(BREWIN, &arguments).env("BUGS", "sees-later").env("LOG", desk.path(name)),
            "",
        );
        (
            json(ran.exits(1))["findings"].clone(),
            Vec::from_iter(desk.read(name).lines().map(str::to_owned)),
        )
    };
    let set = |programs: &[String]| {
        std::collections::BTreeSet::from_iter(programs.iter().map(|it| it.replace(' ', "")))
    };
    let (first, again) = (hunt("a", "--jobs 1"), hunt("b", "--jobs 1"));
    assert!(first == again, "the second hunt reuses the file and the order of the first");
    let parallel = hunt("c", "--jobs 3");
    assert!(first.0 == parallel.0 && set(&first.1) == set(&parallel.1));
    assert!(set(&first.1) != set(&hunt("d", "--jobs 1 --seed 9").1));
}

#[test]
fn a_finding_reads_in_a_few_lines_and_overwrites_nothing() {
    let desk = desk();
    desk.write("out/v4/tests/test_dividing_with_negative_operand.br", "mine");
    let ran = with_bugs(&desk, "truncates", "hunt interpreterv4.py --programs 200 --out out");
    let expected = "1. Dividing with a negative operand: wrong output\n\n    func main() {\n      print(-7 / 2);\n    }\n\n  \
        expected: -4\n  yours:    -3\n  rule:     `/` rounds down, like Python's `//`: `-7 / 2` is -4.\n  draw it:  brewin trace ";
    assert!(ran.exits(1).stdout.starts_with(expected), "{}", ran.stdout);
    assert!(ran.stdout.contains(
        "negative_operand_2.br --open\n\n1 bug found in interpreterv4.py (Fall 2023 v4)."
    ));
    assert_eq!(desk.read("out/v4/tests/test_dividing_with_negative_operand.br"), "mine");
}

#[test]
fn a_false_error_is_placed_at_the_caller_of_a_helper_and_a_shared_line_is_named() {
    let practice = include_str!("../../../../examples/interpreterv1.py");
    let ran =
        Desk::with(&[("interpreterv1.py", practice)]).run("hunt interpreterv1.py --programs 300");
    let place = " in operand: self.error(\"NAME_ERROR\")\n";
    assert_eq!(ran.exits(1).stdout.matches(place).count(), 2, "{}", ran.stdout);
    assert_eq!(ran.stdout.matches("(the same line as in 1,").count(), 1, "{}", ran.stdout);
}

#[test]
fn a_disputed_point_is_listed_apart_and_does_not_count() {
    let desk = desk();
    desk.write(
        "interpreterv4.py",
        "import objects\nclass Interpreter(objects.Interpreter):\n    def binary(self, sign, *both):\n        \
         if sign in '+-*/' and set(map(type, both)) == {int, bool}: both = map(bool, both)\n        \
         return super().binary(sign, *both)\n",
    );
    let ran = desk.run("hunt interpreterv4.py --programs 1500");
    assert!(ran.exits(0).stdout.starts_with("Disputed: "), "{}", ran.stdout);
    assert!(ran.stdout.contains("The course's solution for project 4 takes the integer as 1"));
    assert!(
        ran.stdout
            .contains("Nothing found in interpreterv4.py (Fall 2023 v4), besides 1 disputed.")
    );
    assert!(desk.path("findings/disputed/v4/tests").is_dir() && !desk.path("findings/v4").exists());
}

#[test]
fn an_endless_loop_is_a_finding() {
    let report = json(
        with_bugs(&desk(), "hangs", "hunt interpreterv4.py --programs 200 --format json").exits(1),
    );
    assert_eq!(titles(&report), ["Setting `proto` to `nil`: it does not end"]);
}

#[test]
fn the_students_own_tests_are_tried() {
    let desk = desk();
    desk.write("tests/mine.br", "[func main [] [seq [[x 1]] [print x] [print 4321]]] /* a note */");
    desk.write(
        "odd.py",
        "import forms\nclass Interpreter(forms.Interpreter):\n    def atom(self, token, scope):\n        \
         return 0 if token == '4321' else super().atom(token, scope)\n",
    );
    let report = json(desk.run("hunt odd.py --edition 2026 --programs 600 --format json").exits(1));
    assert_eq!(report["findings"][0]["expected"], "4321\n");
    assert_eq!(titles(&report).len(), 1);
}

#[cfg(unix)]
#[test]
fn an_interruption_keeps_what_was_found() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    for signal in ["-INT", "-TERM"] {
        let desk = desk();
        let mut command = desk.command(BREWIN, "hunt interpreterv4.py --budget 600 --format json");
        let mut child = command
            .env("BUGS", "truncates")
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut progress = BufReader::new(child.stderr.take().unwrap()).lines();
        assert!(progress.any(|line| line.unwrap().ends_with("1 bug found")));
        Command::new("kill").args([signal, &child.id().to_string()]).status().unwrap();
        let output = child.wait_with_output().unwrap();
        let report: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!((output.status.code(), &report["interrupted"]), (Some(1), &Value::Bool(true)));
        assert!(desk.path(report["findings"][0]["file"].as_str().unwrap()).is_file());
    }
}

#[test]
fn what_keeps_a_hunt_from_starting_is_said_once() {
    let desk = desk();
    desk.write("broken.py", "import no_such_module\n");
    desk.write("other.py", "import base\nclass Interpreter(base.Base):\n    def run(self, text): raise SyntaxError('no')\n");
    for (arguments, message) in [
        ("missing.py", "missing.py"),
        ("broken.py", "no_such_module"),
        ("interpreterv4.py --edition 2026", "Fall 2026 v4 are not known"),
        ("interpreterv4.py --out base.py/x", "base.py is not a folder"),
        ("interpreterv4.py --tests nowhere", "nowhere"),
        ("interpreterv4.py --budget 0", "above 0"),
        ("other.py --programs 20", "your parser does not take programs of Fall 2023 v4"),
    ] {
        let ran = desk.run(&format!("hunt {arguments}"));
        assert!(ran.exits(2).stderr.contains(message) && ran.stdout.is_empty(), "{ran:#?}");
    }
}

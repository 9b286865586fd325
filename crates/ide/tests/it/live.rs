use brewin_base::Language::{self, *};
use brewin_base::{Dialect, TextEdit, TextRange, TextSize};
use brewin_ide::{Live, live_results};
use expect_test::{Expect, expect};

use crate::{annotated, at_cursor, database};

fn live(db: &brewin_analysis::Database) -> Live {
    live_results(db.parse(), Dialect::V4, &|| false).unwrap()
}

/// Draws the hints, and the diagnostics that the analysis does not have, into the text.
#[track_caller]
fn check(language: Language, text: &str, expected: Expect) {
    let db = database(language, text);
    let live = live(&db);
    let mut notes = Vec::new();
    for diagnostic in live.diagnostics_beyond(db.diagnostics()) {
        notes.push((
            diagnostic.range,
            format!(" {}: {}", diagnostic.severity.name(), diagnostic.message),
        ));
        notes.extend(
            diagnostic.labels.iter().map(|label| (label.range, format!(" {}", label.message))),
        );
    }
    notes.extend(live.hints.iter().map(|hint| (TextRange::empty(hint.offset), hint.label.clone())));
    expected.assert_eq(&annotated(text, notes));
}

#[track_caller]
fn check_values(language: Language, marked: &str, expected: Expect) {
    let (db, cursor) = at_cursor(language, marked);
    let hover = brewin_ide::hover(&db, cursor, Some(&live(&db))).unwrap().contents.markdown();
    expected.assert_eq(hover.rsplit("\n\n").next().unwrap());
}

#[test]
fn hover_shows_the_values_that_a_name_held() {
    check_values(
        Brewin,
        "func main() { i = 0; while (i < 3) { $0i = i + 1; } }",
        expect!["In the last run: `1`, `2`, `3` (3 times)"],
    );
    check_values(
        Brewin,
        "func main() { i = 0; while ($0i < 99) { i = i + 1; } }",
        expect!["In the last run: `0`, `1`, `2`, `3`, `4`, … (100 times)"],
    );
    check_values(
        Brewin,
        "func f($0a) { return; } func main() { f(\"`\"); }",
        expect![[r#"In the last run: `` "`" ``"#]],
    );
    check_values(
        Brewin,
        "func main() { o = @; o.v = 7; print(o.$0v); }",
        expect!["In the last run: `7`"],
    );
    check_values(Beeline, "var $0s = \"a\n\n# b\"", expect![[r#"In the last run: `"a\n\n# b"`"#]]);
    check_values(
        Minilang,
        "var a; a = mkarr(1, 2); $0a;",
        expect!["In the last run: `array(2) [1, 2]`"],
    );
    check_values(Minila, "$0x := 6 * 7;", expect!["In the last run: `42`"]);
    check_values(Oospy, "(set x (/ 1 2)) (+ $0x 1)", expect!["In the last run: `0.5`"]);
}

#[test]
fn a_cancelled_run_has_no_result() {
    let db = database(Brewin, "func main() { while (true) { x = 1; } }");
    assert_eq!(live_results(db.parse(), Dialect::V4, &|| true), None);
}

#[test]
fn each_printing_line_shows_its_output() {
    check(Minilang, "println(6 * 7);", expect!["println(6 * 7);«⇒ 42, Result: 0»"]);
    check(
        Brewin,
        "func main() {\n  print(\"a\", 1);\n  i = 0;\n  while (i < 9) {\n    print(i);\n    i = i + 1;\n  }\n}",
        expect![[r#"
            func main() {
              print("a", 1);«⇒ a1»
              i = 0;
              while (i < 9) {
                print(i);«⇒ 0, 1, 2, 3, 4, … (9 lines)»
                i = i + 1;
              }
            }"#]],
    );
    check(
        Brewin,
        "func main() { print(inputi(\"n?\") * 2); }\n/*\n*IN*\n21\n*IN*\n*/",
        expect![[r#"
            func main() { print(inputi("n?") * 2); }«⇒ n?, 42»
            /*
            *IN*
            21
            *IN*
            */"#]],
    );
    check(
        Beeline,
        "print \"a\nb\"\nprint \"c\"\n",
        expect![[r#"
            print "a
            b"«⇒ a↵b»
            print "c"«⇒ c»
        "#]],
    );
    check(
        Minilang,
        "println(1);\n2 + 3;\n\n",
        expect![[r#"
        println(1);«⇒ 1»
        2 + 3;«⇒ Result: 5»

    "#]],
    );
    check(
        Minila,
        "x := 2;\ny := x * x;\n",
        expect![[r#"
        x := 2;
        y := x * x;«⇒ {'x': 2, 'y': 4}»
    "#]],
    );
    check(
        Oospy,
        "(set x 2)\n(* x x)\n",
        expect![[r#"
        (set x 2)
        (* x x)«⇒ 4»
    "#]],
    );
}

#[test]
fn a_run_time_error_has_its_call_stack() {
    check(
        Brewin,
        "func f(n) { return 1 / n; }\nfunc main() { f(9999999999 - 9999999999); }",
        expect![[r#"
        func f(n) { return «1 / n error: division by zero»; }
        func main() { «f(9999999999 - 9999999999) called from `main`»; }"#]],
    );
    check(
        Brewin,
        "func main() { n = inputi(); }\n/*\n*IN*\nten\n*IN*\n*/",
        expect![[r#"
        func main() { n = «inputi() error: the input `ten` is not an integer»; }
        /*
        *IN*
        ten
        *IN*
        */"#]],
    );
    check(
        Minilang,
        "get(mkarr(1), strlen(\"a\"));",
        expect![
            "«get(mkarr(1), strlen(\"a\")) error: the index 1 is outside an array of 1 element»;"
        ],
    );
    check(
        Minila,
        "x := 9999999999 - 9999999999; y := 1 / x;",
        expect!["x := 9999999999 - 9999999999; y := «1 / x error: division by zero»;"],
    );
}

#[test]
fn an_error_is_not_shown_twice_or_against_a_comment() {
    check(Brewin, "func main() { print(x); }", expect!["func main() { print(x); }"]);
    check(Brewin, "func f() { return; }", expect!["func f() { return; }"]);
    check(
        Brewin,
        "func main() { print(x); /* brewin: ignore undefined-variable */ }",
        expect!["func main() { print(x); /* brewin: ignore undefined-variable */ }"],
    );
}

#[test]
fn the_first_difference_from_the_out_block() {
    check(
        Brewin,
        "func main() { print(1); print(2); }\n/*\n*OUT*\n1\n3\n4\n*OUT*\n*/",
        expect![[r#"
            func main() { print(1); print(2); }«⇒ 1, 2»
            /*
            *OUT*
            1
            «3 warning: the run prints `2` here»
            4
            *OUT*
            */"#]],
    );
    check(
        Brewin,
        "func main() { print(1); }\n/*\n*OUT*\n1\n2\n*OUT*\n*/",
        expect![[r#"
        func main() { print(1); }«⇒ 1»
        /*
        *OUT*
        1
        «2 warning: the run ends before printing this line»
        *OUT*
        */"#]],
    );
    check(
        Brewin,
        "func main() { print(1); }\n/*\n*OUT*\n*OUT*\n*/",
        expect![[r#"
        func main() { print(1); }«⇒ 1»
        /*
        *OUT*
        «*OUT* warning: the run goes on to print `1`»
        */"#]],
    );
    check(
        Brewin,
        "func main() { print(1); }\n/*\n*OUT*\n1\n*OUT*\n*/",
        expect![[r#"
        func main() { print(1); }«⇒ 1»
        /*
        *OUT*
        1
        *OUT*
        */"#]],
    );
    check(
        Brewin,
        "func main() { print(1); }\n/*\n*OUT*\n1\n*/",
        expect![[r#"
        func main() { print(1); }«⇒ 1»
        /*
        «*OUT* warning: this block has no closing `*OUT*` line»
        1
        */"#]],
    );
}

#[test]
fn lines_before_an_expected_error_are_explained_where_they_do_not_count() {
    let messages = |year: &str| {
        let db = database(
            Brewin,
            &format!(
                "/* dialect: {year} v2 */ func main() {{ print(1); print(x); }}
                 /*\n*OUT*\n1\nErrorType.NAME_ERROR\n*OUT*\n*/"
            ),
        );
        let live = brewin_ide::live_results(db.parse(), Dialect::V2, &|| false).unwrap();
        let mismatches = live.diagnostics.into_iter().filter(|own| own.raises.is_none());
        Vec::from_iter(mismatches.map(|own| own.message)).join("\n")
    };
    expect!["in Fall 2023, a test that expects an error holds the line `ErrorType.NAME_ERROR` alone: remove the lines before it, or choose the file's edition if it is of a later year"].assert_eq(&messages("2023"));
    assert_eq!(messages("2024"), "");
}

#[test]
fn a_dialogue_may_be_split_over_several_blocks() {
    let blocks = "*IN*\n1\n*IN*\n*OUT*\n1\n*OUT*\n*IN*\n2\n*IN*\n*OUT*\n2\n*OUT*";
    let db = database(
        Brewin,
        &format!("func main() {{ print(inputi()); print(inputi()); }} /*\n{blocks}\n*/"),
    );
    let live = live(&db);
    assert_eq!((&*live.hints[0].label, live.diagnostics), ("⇒ 1, 2", Vec::new()));
}

#[test]
fn an_expected_error() {
    check(
        Brewin,
        "func main() { x = 1 / (9999999999 - 9999999999); }\n/*\n*OUT*\nErrorType.FAULT_ERROR\n*OUT*\n*/",
        expect![[r#"
            func main() { x = «1 / (9999999999 - 9999999999) information: division by zero»; }
            /*
            *OUT*
            ErrorType.FAULT_ERROR
            *OUT*
            */"#]],
    );
    check(
        Brewin,
        "func main() { return; }\n/*\n*OUT*\nErrorType.NAME_ERROR\n*OUT*\n*/",
        expect![[r#"
            func main() { return; }
            /*
            *OUT*
            «ErrorType.NAME_ERROR warning: the run ends without raising NAME_ERROR»
            *OUT*
            */"#]],
    );
    check(
        Brewin,
        "func main() { x = -\"s\"; }\n/*\n*OUT*\nErrorType.NAME_ERROR\n*OUT*\n*/",
        expect![[r#"
            func main() { x = -"s"; }
            /*
            *OUT*
            «ErrorType.NAME_ERROR warning: the run raises TYPE_ERROR, not NAME_ERROR»
            *OUT*
            */"#]],
    );
}

#[test]
fn a_run_that_needs_more_input_or_budget_says_so_and_is_no_error() {
    check(
        Brewin,
        "func main() { print(1); x = inputi(); print(x); }\n/*\n*OUT*\n1\n2\n*OUT*\n*/",
        expect![[r#"
            func main() { print(1); x = inputi(); print(x); }«⇒ 1»«⋯ needs input: add an *IN* block»
            /*
            *OUT*
            1
            2
            *OUT*
            */"#]],
    );
    check(
        Brewin,
        "func main() { print(1); while (true) { x = 1; } }\n/*\n*OUT*\n1\n2\n*OUT*\n*/",
        expect![[r#"
            func main() { print(1); while (true) { x = 1; } }«⇒ 1»«⋯ live run cut off here: it takes too long»
            /*
            *OUT*
            1
            2
            *OUT*
            */"#]],
    );
    check(
        Brewin,
        r#"func main() { s = "s"; while (true) { s = s + s; } }"#,
        expect![[
            r#"func main() { s = "s"; while (true) { s = s + s; } }«⋯ live run cut off here: it needs too much memory»"#
        ]],
    );
    check(Minilang, "readint();", expect!["readint();«⋯ needs input: run the file to type it»"]);
    check(Brewin, "func main() { print(1) }", expect!["func main() { print(1) }"]);
}

fn labels(body: &str) -> Vec<String> {
    let db = database(Brewin, &format!("func main() {{ i = 0;\n{body} }}"));
    live(&db).hints.into_iter().map(|hint| hint.label).collect()
}

#[test]
fn a_count_says_what_it_counts() {
    let twice = |print: &str| labels(&format!("while (i < 2) {{ i = i + 1; {print} }}"));
    assert_eq!(twice("print(i);"), ["⇒ 1, 2 (2 lines)"]);
    assert_eq!(twice(r#"print("a, b");"#), ["⇒ a, b (2×)"]);
    assert_eq!(twice(r#"print(i, ", b");"#), [r#"⇒ "1, b", "2, b" (2 lines)"#]);
    assert!(labels("while (true) { print(\"again\"); }")[0].ends_with("+×)"));
    let endless = labels("while (true) { i = i + 1;\nprint(i); }");
    assert!(endless.iter().any(|label| label.ends_with("+ lines)")), "{endless:?}");
    assert!(endless.iter().any(|label| label.contains("cut off here")), "{endless:?}");
}

#[test]
fn a_block_that_is_too_short_is_named() {
    assert_eq!(
        labels("inputi(); inputi(); /*\n*IN*\n1\n*IN*\n*/"),
        ["⋯ needs input: add a line to the *IN* block"]
    );
}

#[test]
fn hints_stay_on_their_lines_through_an_edit() {
    let old = "println(1);\nprintln(2);\n3;";
    for (start, end, inserted, expected) in [
        (0, 0, "é\n", "é\nprintln(1);«1»\nprintln(2);«2»\n3;«R»"),
        (8, 9, "42", "println(42);«1»\nprintln(2);«2»\n3;«R»"),
        (11, 11, " x", "println(1); x«1»\nprintln(2);«2»\n3;«R»"),
        (11, 11, "\nx", "println(1);«1»\nx\nprintln(2);«2»\n3;«R»"),
        (10, 11, "", "println(1)«1»\nprintln(2);«2»\n3;«R»"),
        (12, 24, "", "println(1);«1»\n3;«R»"),
        (11, 23, "", "println(1);«1»\n3;«R»"),
        (0, 26, "", ""),
    ] {
        let mut hints = live(&database(Minilang, old)).hints;
        let edit = TextEdit::replace(TextRange::new(TextSize::new(start), end.into()), inserted);
        let new = TextEdit::apply_all(old, std::slice::from_ref(&edit));
        brewin_ide::follow_edit(&mut hints, old, &edit, &new);
        let note = |hint: &brewin_ide::InlayHint| {
            (TextRange::empty(hint.offset), hint.label.chars().skip(2).take(1).collect())
        };
        assert_eq!(annotated(&new, hints.iter().map(note)), expected);
    }
}

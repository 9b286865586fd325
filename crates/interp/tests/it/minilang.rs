use brewin_base::{Dialect, Language};

const FAILS: &str = "!EvaluationError";

/// `expected` is the result's value, or a failure.
#[track_caller]
fn check(text: &str, expected: &str) {
    let whole = if expected.starts_with('!') {
        expected.to_owned()
    } else {
        format!("Result: {expected}\n")
    };
    crate::check(Language::Minilang, text, &whole);
}

#[test]
fn logic_and_comparisons_do_not_chain() {
    check("1 && 1 && 1;", "!needs-parentheses");
    check("1 < 2 < 3;", "!needs-parentheses");
    check("(1 < 2) < 3 && 2 + 3 * 4 == 14;", "1");
}

#[test]
fn there_is_no_unary_minus_and_no_comment() {
    for text in ["-1;", "1; // one", "1; /* one */", "var a_b;"] {
        let result = crate::result(Language::Minilang, Dialect::V4, text, &[]);
        assert!(result.starts_with('!') && result != FAILS, "{text}: {result}");
    }
}

#[test]
fn strings_take_four_escapes() {
    check(r#""a\"\n\r\t";"#, "a\"\n\r\t");
    check(r#""\q";"#, "!invalid-literal");
}

#[test]
fn integers_wrap_at_32_bits() {
    check("2147483647 + 1;", "-2147483648");
    check("var a; a = 65536; a * a;", "0");
    check("var a; a = 0 - 2147483647 - 1; mkarr(a - 1, a / (0 - 1));", "[2147483647, -2147483648]");
}

#[test]
fn division_truncates() {
    check("var a; a = 0 - 7; mkarr(a / 2, 7 / (0 - 2), 7 / 2);", "[-3, -3, 3]");
    check("1 / 0;", FAILS);
}

#[test]
fn tests_give_one_or_zero_and_short_circuit() {
    check(
        "mkarr(2 < 3, 2 >= 3, 2 != 3, 5 && 7, 0 || 9, 0 && 1 / 0, 3 || 1 / 0);",
        "[1, 0, 1, 1, 1, 0, 1]",
    );
}

#[test]
fn operators_and_conditions_take_only_integers() {
    for text in [
        r#""a" + "b";"#,
        r#""a" == "a";"#,
        "1 && mkarr();",
        r#"if ("a") { 1; }"#,
        "while (len) { 1; }",
    ] {
        check(text, FAILS);
    }
}

#[test]
fn what_each_statement_yields() {
    check("var a; a;", "0");
    check("5; var a;", "0");
    check("5; function f() { 1; }", "0");
    check("if (1) { 42; }", "0");
    check("var a; a = 1; while (a) { a = 0; 7; }", "0");
    check("var a; var b; a = b = 6;", "6");
    check("function f() { 1; 2; } f();", "2");
}

#[test]
fn names_are_checked_before_anything_runs() {
    check("println(1); a; var a;", "!undefined-variable");
    check("println(1); if (0) { var a; var a; }", "!duplicate-definition");
    check("function f() { 1; } function f() { 2; }", "!duplicate-definition");
    check("function f() { g; } var g;", "!undefined-variable");
    check("function f(a, b) { var b; b = 3; a * b; } f(2, 9);", "6");
}

#[test]
fn a_function_sees_itself_and_later_functions() {
    check("function f(n) { var r; r = 1; if (n) { r = n * f(n - 1); } r; } f(5);", "120");
    check("function f() { g(); } function g() { 2; } f();", "2");
    check("function f() { g(); } f(); function g() { 2; }", FAILS);
}

#[test]
fn scope_is_lexical() {
    check("var g; g = 1; function f() { g; } function q() { var g; g = 2; f(); } q();", "1");
}

#[test]
fn closures_share_what_they_capture() {
    check(
        "function pair() { var n; mkarr(function() { n = n + 1; }, function() { n; }); }
           var p; var up; var see; p = pair(); up = get(p, 0); see = get(p, 1); up(); up(); see();",
        "2",
    );
}

#[test]
fn each_run_of_a_block_makes_fresh_variables() {
    check(
        "var fs; var i; fs = mkarr();
           while (i < 2) { var own; own = own + i + 5; push(fs, function() { own; }); i = i + 1; }
           var f; var g; f = get(fs, 0); g = get(fs, 1); mkarr(f(), g());",
        "[5, 6]",
    );
}

#[test]
fn arrays_are_shared() {
    check("function grow(a) { push(a, 2); } var a; a = mkarr(1); grow(a); a;", "[1, 2]");
}

#[test]
fn intrinsics_are_ordinary_values() {
    check("var size; size = len; size(mkarr(1, 2));", "2");
    check("len = strlen; len(\"abc\");", "3");
    check("function f(len) { len + 1; } f(1);", "2");
}

#[test]
fn calls_check_the_callee_the_count_and_the_types() {
    for text in [
        "var a; a();",
        "function f(a) { a; } f();",
        "len();",
        "len(1);",
        "print(1, 2);",
        "strcat(\"a\", 1);",
        "get(mkarr(1), \"0\");",
    ] {
        check(text, FAILS);
    }
}

#[test]
fn print_and_println_yield_zero() {
    crate::check(Language::Minilang, "print(1) + println(\"a\");", "1a\nResult: 0\n");
}

#[test]
fn readint_reads_words() {
    let run = |input| {
        crate::result(Language::Minilang, Dialect::V4, "readint() + readint() + readint();", input)
    };
    assert_eq!(run(&[" 1\t-20", "", "300"]), "Result: 281\n");
    assert_eq!(run(&["1 2"]), FAILS);
    assert_eq!(run(&["1 2 x"]), FAILS);
}

#[test]
fn array_intrinsics() {
    check(
        "var a; a = mkarr(1, 2); mkarr(len(a), get(a, 1), set(a, 0, 7), push(a, 8), pop(a), a);",
        "[2, 2, 7, 8, 8, [7, 2]]",
    );
    for text in
        ["get(mkarr(1), 1);", "get(mkarr(1), 0 - 1);", "set(mkarr(), 0, 1);", "pop(mkarr());"]
    {
        check(text, FAILS);
    }
}

#[test]
fn string_intrinsics() {
    check(r#"substr("héllo", 1, 4);"#, "éllo");
    check(r#"mkarr(substr("abc", 1, 3), substr("abc", 0 - 1, 1), substr("abc", 3, 0));"#, "[, , ]");
    check(r#"strcat("a", "b");"#, "ab");
    check(r#"strlen("héllo");"#, "5");
}

#[test]
fn how_values_print() {
    check(
        "function f() { 1; } mkarr(f, len, mkarr());",
        "[<function f>, <intrinsic function>, []]",
    );
    check(
        "var a; var b; a = mkarr(1); b = mkarr(); push(a, a); push(a, b); push(a, b); a;",
        "[1, [...], [], []]",
    );
}

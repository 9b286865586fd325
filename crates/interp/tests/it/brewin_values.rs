use brewin_base::{Dialect, Language};

use crate::{brewin, brewin_in, check};

#[track_caller]
fn value(expression: &str, expected: &str) {
    brewin(&format!("print({expression});"), expected);
}

/// Literal operands and operands in variables take different instructions.
#[track_caller]
fn binary(left: &str, operator: &str, right: &str, expected: &str) {
    value(&format!("{left} {operator} {right}"), expected);
    brewin(&format!("a = {left}; print(a {operator} {right});"), expected);
    brewin(&format!("a = {left}; b = {right}; print(a {operator} b);"), expected);
    if matches!(expected, "true" | "false") {
        let branches = "{ print(true); } else { print(false); }";
        brewin(&format!("a = {left}; if (a {operator} {right}) {branches}"), expected);
        brewin(&format!("a = {left}; b = {right}; if (a {operator} b) {branches}"), expected);
    }
}

#[test]
fn operators_group_by_level_and_to_the_left() {
    value("10 - 4 - 3", "3");
    value("100 / 10 / 5", "2");
    value("2 + 3 * 4", "14");
    value("true || true && false", "true");
    value("1 < 2 == true", "true");
    value("1 == 1 < 2", "!TYPE_ERROR");
    value("!0 == 5", "true");
}

#[test]
fn names_strings_and_comments() {
    brewin("_größe1 = 2; proto = 3; print = 4; print(_größe1, proto, print);", "234");
    value(r#""a\n""#, r"a\n");
    brewin("/* a /* b */ print(1);", "1");
}

#[test]
fn integers_have_no_size_limit() {
    binary("9223372036854775807", "+", "1", "9223372036854775808");
    binary("-9223372036854775808", "-", "1", "-9223372036854775809");
    binary("4294967296", "*", "4294967296", "18446744073709551616");
    binary("-9223372036854775808", "/", "-1", "9223372036854775808");
    binary("(9223372036854775808 - 1)", "==", "9223372036854775807", "true");
    binary("100000000000000000000", "==", "100000000000000000000", "true");
    binary("100000000000000000000", ">", "5", "true");
    value("-(-9223372036854775807 - 1)", "9223372036854775808");
}

#[test]
fn arithmetic_counts_booleans_as_one_and_zero() {
    binary("123", "+", "true", "124");
    binary("true", "+", "true", "2");
    binary("false", "-", "true", "-1");
    binary("7", "*", "false", "0");
    binary("7", "/", "true", "7");
}

#[test]
fn division_floors() {
    binary("7", "/", "2", "3");
    binary("-7", "/", "2", "-4");
    binary("7", "/", "-2", "-4");
    binary("-7", "/", "-2", "3");
    binary("-100000000000000000001", "/", "10", "-10000000000000000001");
}

#[test]
fn division_by_zero_is_a_fault() {
    binary("1", "/", "0", "!FAULT_ERROR");
    binary("1", "/", "false", "!FAULT_ERROR");
    binary("100000000000000000000", "/", "0", "!FAULT_ERROR");
}

#[test]
fn plus_joins_only_two_strings() {
    binary(r#""a""#, "+", r#""b""#, "ab");
    binary(r#""a""#, "+", "1", "!TYPE_ERROR");
    binary("true", "+", r#""a""#, "!TYPE_ERROR");
    binary(r#""a""#, "*", "2", "!TYPE_ERROR");
    binary("nil", "+", "1", "!TYPE_ERROR");
    binary("@", "-", "1", "!TYPE_ERROR");
}

#[test]
fn joining_leaves_the_operands_as_they_were() {
    brewin(r#"s = "a" + "b"; t = s + "c"; u = s + "d"; print(s, t, u, t + t);"#, "ababcabdabcabc");
}

#[test]
fn order_and_negation_take_only_integers() {
    for (operator, expected) in [("<", "false"), ("<=", "true"), (">", "false"), (">=", "true")] {
        binary("3", operator, "3", expected);
        binary("5", operator, "true", "!TYPE_ERROR");
        binary(r#""a""#, operator, r#""b""#, "!TYPE_ERROR");
    }
    value("-true", "!TYPE_ERROR");
    value(r#"-"a""#, "!TYPE_ERROR");
}

#[test]
fn logic_and_conditions_take_booleans_and_integers() {
    binary("5", "&&", "-1", "true");
    binary("0", "||", "false", "false");
    binary("true", "||", r#""a""#, "!TYPE_ERROR");
    binary("false", "&&", "nil", "!TYPE_ERROR");
    value("!0, !7, !100000000000000000000", "truefalsefalse");
    value("!nil", "!TYPE_ERROR");
    brewin("n = 2; while (n) { print(n); n = n - 1; }", "2 1");
    brewin(r#"if ("a") { print(1); }"#, "!TYPE_ERROR");
    brewin("while (nil) { print(1); }", "!TYPE_ERROR");
}

#[test]
fn both_logical_operands_are_evaluated() {
    let say = "func say(v) { print(v); return v; }";
    brewin(&format!("{say} main: print(say(0) && say(1));"), "0 1 false");
    brewin(&format!("{say} main: if (say(1) || say(2)) {{ print(3); }}"), "1 2 3");
}

#[test]
fn equality_never_fails() {
    binary("5", "==", "true", "true");
    binary("false", "==", "0", "true");
    binary("true", "!=", "0", "true");
    binary(r#""1""#, "==", "1", "false");
    binary("nil", "==", "0", "false");
    binary("nil", "==", "false", "false");
    binary("nil", "==", "nil", "true");
    binary(r#"("a" + "b")"#, "==", r#""ab""#, "true");
    binary("@", "!=", "1", "true");
}

#[test]
fn closures_and_objects_compare_by_identity() {
    brewin("a = @; b = a; print(a == b, a == @);", "truefalse");
    brewin(
        "f = lambda() { return; }; g = f; print(f == g, f == lambda() { return; });",
        "truefalse",
    );
    brewin("func f() { return; } main: g = f; print(g == f, f == main);", "truefalse");
}

#[test]
fn operands_and_arguments_go_left_to_right() {
    let say = "func say(v) { print(v); return v; } func two(a, b) { return; }";
    brewin(&format!("{say} main: print(say(1) - say(2)); two(say(3), say(4));"), "1 2 -1 3 4");
    brewin("func f() { x = 10; return 1; } main: x = 1; print(x + f(), x);", "210");
}

#[test]
fn an_expression_statement_that_is_no_call_does_nothing() {
    brewin("func f() { print(1); } main: f() + 1; missing; 1 / 0; print(2);", "2");
    brewin("func f() { print(1); } main: (f());", "1");
}

#[test]
fn print_writes_a_line_or_nothing() {
    check(Language::Brewin, r#"func main() { print("a", 1, true); print(); }"#, "a1true\n\n");
    value("print(1) == nil", "1 true");
    value("1, missing", "!NAME_ERROR");
    for unprintable in ["nil", "@", "main", "lambda() { return; }"] {
        value(&format!("1, {unprintable}"), "!TYPE_ERROR");
    }
}

#[test]
fn input_reads_a_line_after_its_prompt() {
    let reading = |text, input: &[&str], expected| brewin_in(Dialect::V4, text, input, expected);
    reading(r#"print(inputi("n?") + 1, inputs() + "!");"#, &[" -4 ", "12"], "n? -312!");
    reading("print(inputi());", &["100000000000000000000"], "100000000000000000000");
    reading("inputi(1, 2);", &["1"], "!NAME_ERROR");
    reading("inputs(1, 2);", &["1"], "!NAME_ERROR");
    reading("inputi();", &["1.5"], "!FAULT_ERROR");
    reading("inputs(7);", &[], "7 !FAULT_ERROR");
}

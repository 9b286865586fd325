use brewin_base::Dialect::{self, V1, V2, V3, V4};
use brewin_base::Language;
use brewin_hir::{Mode, Program, choose_dialect};
use brewin_syntax::Parse;

use crate::{brewin_in, with_main};

#[track_caller]
fn check(dialect: Dialect, text: &str, expected: &str) {
    brewin_in(dialect, text, &[], expected);
}

#[test]
fn v1_runs_as_v2() {
    check(V1, "func twice(n) { return n * 2; } main: if (true) { print(twice(2)); }", "4");
    check(V1, "print(1 + true);", "!TYPE_ERROR");
}

#[test]
fn v2_keeps_integers_and_booleans_apart() {
    check(V2, "print(1 == true, 0 != false);", "falsetrue");
    for wrong in [
        "if (5) { return; }",
        "while (0) { return; }",
        "x = 1 + true;",
        "x = !1;",
        "x = 1 && true;",
    ] {
        check(V2, wrong, "!TYPE_ERROR");
        check(V3, wrong, "");
    }
}

#[test]
fn v2_has_no_functions_as_values() {
    check(V2, "f = main;", "!NAME_ERROR");
    check(V2, "f = 1; f();", "!NAME_ERROR");
}

#[test]
fn v2_ignores_a_ref_that_its_function_does_not_assign() {
    check(V2, "func set() { r = 2; } func f(ref r) { set(); } main: x = 1; f(x); print(x);", "1");
}

#[test]
fn v3_captures_by_one_deep_copy() {
    let rebinding =
        "g = lambda() { print(1); }; f = lambda() { g(); }; g = lambda() { print(2); }; f();";
    check(V3, rebinding, "1");
    check(V4, rebinding, "2");
    let counting = "n = 0; g = lambda() { n = n + 1; print(n); }; h = g; f = lambda() { g(); h(); }; f(); g();";
    check(V3, counting, "1 2 1");
    check(V4, counting, "1 2 3");
}

#[test]
fn later_syntax_names_the_dialect_that_it_needs() {
    let cases = [
        (V2, "f = lambda() { return; };", V3),
        (V1, "func f(ref a) { a = 1; } main: return;", V3),
        (V3, "o = @;", V4),
        (V2, "print(o.f);", V4),
    ];
    for (dialect, text, needed) in cases {
        let parse = Parse::new(Language::Brewin, &with_main(text));
        let errors = Program::lower(&parse, dialect, Mode::File).unwrap_err();
        assert!(errors[0].message.contains(&format!("needs dialect {needed}")), "{errors:?}");
        assert!(Program::lower(&parse, needed, Mode::File).is_ok());
    }
}

#[test]
fn a_flag_wins_over_a_comment_and_that_over_the_fallback() {
    let (plain, commented) =
        (Parse::new(Language::Brewin, ""), Parse::new(Language::Brewin, "/* dialect: v2 */"));
    assert_eq!(choose_dialect(Some(V1), &commented, Some(V3)), V1);
    assert_eq!(choose_dialect(None, &commented, Some(V3)), V2);
    assert_eq!(choose_dialect(None, &plain, Some(V3)), V3);
    assert_eq!(choose_dialect(None, &plain, None), V4);
}

//! The Brewin of Fall 2026: lists, overloads as values, and what each dialect may call.

use brewin_base::Language::Brewin;
use brewin_base::TextEdit;

use crate::database;
use crate::diagnostics::check;

#[track_caller]
fn check_main(body: &str, expected: &[&str]) {
    check(Brewin, &format!("[func main [] {body}]"), expected);
}

#[test]
fn each_place_in_a_list_has_its_own_type() {
    let second = |list: &str| format!("[+ 1 [car [cdr {list}]]]");
    for list in ["{\"a\" 2}", "[cons #t {2}]", "[append {{}} {2 #f}]"] {
        check_main(&second(list), &[]);
    }
    for list in ["{2 \"a\"}", "[cons 2 {#t}]", "[append {2} {{} 2}]"] {
        let sum = second(list);
        check_main(&sum, &[&format!("error wrong-operand-type {sum} TYPE_ERROR")]);
    }
}

#[test]
fn an_empty_list_has_no_first_element() {
    check_main("[car [cdr {1}]]", &["error out-of-range [car [cdr {1}]] FAULT_ERROR"]);
    let sum = |test: &str, list: &str| {
        format!(
            "[func sum [xs] [if {test} 0 [+ [car xs] [sum [cdr xs]]]]] [func main [] [sum {list}]]"
        )
    };
    for test in ["[== [length xs] 0]", "[< [length xs] 1]"] {
        check(Brewin, &sum(test, "{}"), &[]);
        check(Brewin, &sum(test, "{1 2 3}"), &[]);
    }
}

#[test]
fn strings_may_be_in_either_order() {
    check_main(
        "[+ 1 [if [< \"a\" [inputs]] 2 #t]]",
        &["warning wrong-operand-type [+ 1 [if [< \"a\" [inputs]] 2 #t]] TYPE_ERROR"],
    );
}

#[test]
fn a_function_value_stands_for_all_its_overloads() {
    let program = |call: &str| {
        format!("[func f [] 1] [func f [x] \"s\"] [func main [] [seq [[g f]] [+ 1 {call}]]]")
    };
    check(Brewin, &program("[g]"), &[]);
    check(Brewin, &program("[g 1]"), &["error wrong-operand-type [+ 1 [g 1]] TYPE_ERROR"]);
    check(Brewin, &program("[g 1 2]"), &["error wrong-argument-count [g 1 2] NAME_ERROR"]);
}

#[test]
fn the_first_dialects_limit_what_is_called() {
    let of =
        |dialect: &str, body: &str| format!("/* dialect: 2026 {dialect} */ [func main [] {body}]");
    check(Brewin, &of("v1", "[seq [[x 1]] [x]]"), &["error undefined-function x NAME_ERROR"]);
    check(Brewin, &of("v2", "[seq [[x 1]] [x]]"), &["error not-callable [x] TYPE_ERROR"]);
    check(Brewin, &of("v2", "[[nothing] 1]"), &["error not-callable [nothing] TYPE_ERROR"]);
}

#[test]
fn a_function_is_defined_once() {
    check(
        Brewin,
        "[func f [a] a] [func f [b] b] [func main [] [f 1]]",
        &["error duplicate-definition f NAME_ERROR"],
    );
}

#[test]
fn a_test_may_print_before_the_error_that_it_expects() {
    check(
        Brewin,
        "[func main [] [seq [] [print 1] x]]\n/*\n*OUT*\n1\nErrorType.NAME_ERROR\n*OUT*\n*/",
        &["information undefined-variable x NAME_ERROR"],
    );
}

#[test]
fn fixes_write_this_syntax() {
    for body in ["[twice 1]", "[print true]", "[length nil]", "[seq [] [seq [[y 1]] y] [prnt 2]]"] {
        let text = format!("[func main [] {body}]");
        let db = database(Brewin, &text);
        let fix = db.diagnostics().iter().find_map(|own| own.fixes.first()).unwrap();
        check(Brewin, &TextEdit::apply_all(&text, &fix.edits), &[]);
    }
}

#[test]
fn a_habit_from_lisp_is_one_error_that_says_what_to_write() {
    for (body, help) in [
        ("[let [[x 1]] [print x x]]", "`[seq [[name value] …] body]`"),
        ("[cond [[< 1 2] 1] [else 2]]", "`[if condition then else]`"),
        ("[not #t]", "`[! a]`"),
        ("[seq [[f [lambda [n] [f n]]]] [f 1]]", "top-level `func`"),
    ] {
        let db = database(Brewin, &format!("[func main [] {body}]"));
        let [only] = db.diagnostics() else { panic!("{body}: {:?}", db.diagnostics()) };
        assert!(only.help.as_ref().unwrap().ends_with(help), "{only:?}");
    }
}

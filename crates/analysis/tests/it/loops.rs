//! Failures inside loops and recursions, what constants show, and right programs that look wrong.

use brewin_base::Language::{self, *};
use brewin_base::{Severity, TextEdit};
use expect_test::{Expect, expect};

use crate::database;
use crate::diagnostics::{check, check_main};

/// Each error and warning in full: its message, consequence, labels and help.
#[track_caller]
fn check_words(language: Language, text: &str, expected: Expect) {
    let mut shown = String::new();
    for d in
        database(language, text).diagnostics().iter().filter(|d| d.severity <= Severity::Warning)
    {
        shown += &format!("{} «{}»: {}\n", d.severity.name(), &text[d.range], d.message);
        shown.extend(d.consequence().map(|consequence| format!("  {consequence}\n")));
        shown.extend(
            d.labels.iter().map(|label| format!("  «{}» {}\n", &text[label.range], label.message)),
        );
        shown.extend(d.help.iter().map(|help| format!("  help: {help}\n")));
    }
    expected.assert_eq(&shown);
}

const LIST: &str = "a = nil; while (inputi()) { n = @; n.value = 1; n.next = a; a = n; }";

#[test]
fn what_cannot_succeed_is_an_error_in_a_loop() {
    check_main(
        "s = \"\"; i = 0; while (i < 3) { s = s + i; i = i + 1; }",
        &["error wrong-operand-type s + i TYPE_ERROR"],
    );
    check_main(
        "n = inputs(); while (n > 0) { n = n - 1; }",
        &["error wrong-operand-type n > 0 TYPE_ERROR", "error wrong-operand-type n - 1 TYPE_ERROR"],
    );
    check_main(
        "while (inputi()) { if (inputi()) { o = @; o.v = 1; o.v = \"s\"; print(o.v - 1, o.w); o.w = 1; } }",
        &["error wrong-operand-type o.v - 1 TYPE_ERROR", "error undefined-field w NAME_ERROR"],
    );
    check(
        Minilang,
        "var a; a = mkarr(1); while (readint()) { a = a + 1; }",
        &["error wrong-operand-type a + 1 EvaluationError"],
    );
    check(
        Beeline,
        "var s = true\nvar i = 0\nwhile (i < 900) {\n s = s + i\n i = i + 1\n}",
        &["error wrong-operand-type s + i BeelineRuntimeError"],
    );
}

#[test]
fn what_cannot_succeed_is_an_error_in_a_recursion() {
    check(
        Brewin,
        "func fact(n) { if (n < 2) { return; } return n * fact(n - 1); } func main() { print(fact(inputi())); }",
        &["error wrong-operand-type n * fact(n - 1) TYPE_ERROR"],
    );
    check(
        Oospy,
        "(def f (n) (if (= n 0) None (* n (f (- n 1))))) (f 500)",
        &["error wrong-operand-type (* n (f (- n 1))) TypeError"],
    );
}

#[test]
fn a_field_that_no_object_here_has_is_an_error() {
    let length = "func len(l) { if (l == nil) { return 0; } return 1 + len(l.rest); }";
    check(
        Brewin,
        &format!("{length} func main() {{ other = @; other.rest = nil; {LIST} print(len(a)); }}"),
        &["error undefined-field rest NAME_ERROR"],
    );
    check(
        Brewin,
        "func tree(d) { t = @; t.left = nil; if (d > 0) { t.left = tree(d - 1); } return t; }
         func main() { root = tree(inputi()); while (root != nil) { root = root.lft; } } /* brewin: ignore-file ambiguous-assignment */",
        &["error undefined-field lft NAME_ERROR"],
    );
}

#[test]
fn the_message_says_when_it_fails_and_where_the_value_came_from() {
    check_words(
        Brewin,
        "func main() { total = \"\"; i = 0; while (i < 3) { total = total + i; i = i + 1; } }",
        expect![[r#"
            error «total + i»: `+` cannot take a string and an int: it takes ints or bools, or two strings
              the first turn of the loop raises TYPE_ERROR
              «""» `total` starts as a string
              help: start with `total = 0;`
        "#]],
    );
    check_words(
        Brewin,
        "func main() { best = nil; while (inputi()) { x = inputi(); if (x > best) { best = x; } } }",
        expect![[r#"
            warning «x > best»: on the first turn of the loop, `>` cannot take an int and `nil`: it takes ints
              running this may raise TYPE_ERROR
              «nil» `best` starts as `nil`
        "#]],
    );
    check_words(
        Brewin,
        "func main() { x = 1; while (inputi()) { print(-x); x = \"s\"; } }",
        expect![[r#"
            warning «-x»: on a later turn of the loop, `-` cannot take a string: it takes an int
              running this may raise TYPE_ERROR
              «"s"» `x` becomes a string here
        "#]],
    );
    check_words(
        Brewin,
        "func fib(n) { if (n == 0) { return; } if (n == 1) { return 1; } return fib(n - 1) * fib(n - 2); } func main() { fib(inputi()); }",
        expect![[r#"
            warning «fib(n - 1) * fib(n - 2)»: on a base case's result, `*` cannot take `nil` and an int: it takes ints or bools
              running this may raise TYPE_ERROR
              «return;» `fib` returns `nil` here
        "#]],
    );
    check_words(
        Brewin,
        "func f(x, n) { print(-x); if (n > 0) { f(\"s\", n - 1); } } func main() { f(1, inputi()); }",
        expect![[r#"
            warning «-x»: in a recursive call, `-` cannot take a string: it takes an int
              running this may raise TYPE_ERROR
              «"s"» this passes a string
        "#]],
    );
    check_words(
        Brewin,
        "func sign(n) { if (n > 0) { return 1; } } func main() { print(sign(inputi())); }",
        expect![[r#"
            warning «sign(inputi())»: on some paths, `print` cannot print `nil`: it takes an int, a bool or a string
              running this may raise TYPE_ERROR
              «}» `sign` can end without `return`, and then gives `nil`
        "#]],
    );
    check_words(
        Oospy,
        "(class A None (def f (self) (attr self n))) (set a (A)) (set (attr a n) None) (+ 1 ((attr a f))) (attr a m)",
        expect![[r#"
            error «(+ 1 ((attr a f)))»: `+` cannot take an int and `None`: it takes ints, floats or bools
              running this raises TypeError
              «None» `(attr a n)` starts as `None`
            error «m»: `a` has no attribute `m`
              running this raises AttributeError
              «A» the instance is made here
        "#]],
    );
}

#[test]
fn a_sum_can_be_started_at_zero() {
    let text = "func main() { total = \"\"; while (inputi()) { total = total + 1; } }";
    let db = database(Brewin, text);
    let mended = TextEdit::apply_all(text, &db.diagnostics()[0].fixes[0].edits);
    assert_eq!(mended, text.replace("\"\"", "0"));
}

#[test]
fn constants_are_followed() {
    check_main(
        "x = 4; y = 4; print(10 / (x - y));",
        &["error division-by-zero 10 / (x - y) FAULT_ERROR"],
    );
    check_main(
        "i = 3; while (i >= 0) { print(6 / i); i = i - 1; }",
        &["warning division-by-zero 6 / i FAULT_ERROR"],
    );
    check_main(
        "d = inputi(); if (d == 0) { print(1 / d); } else { print(2 / d); }",
        &["error division-by-zero 1 / d FAULT_ERROR"],
    );
    check_main("d = 0; if (d != 0) { print(1 / d); } if (d > 0) { print(2 / d); }", &[]);
    check(
        Beeline,
        "var z = 0.5 - 0.25\nvar a = 1 / z\nvar b = 1 / (2 - 2)",
        &["error division-by-zero 1 / (2 - 2) BeelineRuntimeError"],
    );
    check(
        Minilang,
        "1 / (65536 * 65536 + 1); 1 / (1 / 2);",
        &["error division-by-zero 1 / (1 / 2) EvaluationError"],
    );
    check_words(
        Minilang,
        "var a; a = mkarr(1, 2); push(a, 3); get(a, 3); var i; while (i <= len(a)) { set(a, i, 0); i = i + 1; } pop(mkarr());",
        expect![[r#"
            error «get(a, 3)»: the index 3 is outside an array of 3 elements
              running this raises EvaluationError
              «mkarr(1, 2)» the array is made here
            warning «set(a, i, 0)»: on a later turn of the loop, the index 3 is outside an array of 3 elements
              running this may raise EvaluationError
              «mkarr(1, 2)» the array is made here
            error «pop(mkarr())»: `pop` needs an element, but the array is empty
              running this raises EvaluationError
        "#]],
    );
}

#[test]
fn a_branch_that_these_numbers_do_not_take_is_checked_too() {
    check_main(
        "x = 5; if (x > 100) { print(\"big \" + x, y); } if (x == 7) { print(x + \"!\"); }",
        &[
            "error wrong-operand-type \"big \" + x TYPE_ERROR",
            "error undefined-variable y NAME_ERROR",
            "error wrong-operand-type x + \"!\" TYPE_ERROR",
        ],
    );
    check_main("top = nil; size = 0; if (size > 0) { print(top.value); }", &[]);
}

#[test]
fn a_loop_that_nothing_can_end() {
    check_main("i = 0; while (i < 3) { print(i); }", &["warning endless-loop i < 3"]);
    check_main(
        "n = inputi(); i = 0; while (i < n) { j = i + 1; print(j); }",
        &["warning endless-loop i < n"],
    );
    check_main(
        "a = @; a.n = 3; b = @; while (a.n > 0) { b.n = 0; }",
        &["warning endless-loop a.n > 0"],
    );
    check_main("while (true) { print(1); }", &["warning endless-loop true"]);
    check(
        Brewin,
        "func inc(a) { a = a + 1; return a; } func main() { i = 0; while (i < 3) { inc(i); } }",
        &["warning endless-loop i < 3"],
    );
    check(Minila, "i := 0; j := 0; while i < 3 do j := j + 1; od", &["warning endless-loop i < 3"]);
    check(
        Minilang,
        "var a; a = mkarr(); while (len(a) < 3) { println(a); }",
        &["warning endless-loop len(a) < 3"],
    );
}

#[test]
fn a_loop_that_something_can_end() {
    let helpers = "func bump() { i = i + 1; } func inc(ref a) { a = a + 1; } func more() { return inputi() > 0; }";
    for body in [
        "while (i < 3) { bump(); }",
        "j = 0; while (j < 3) { inc(j); }",
        "j = 0; while (j < inputi()) { print(j); }",
        "while (more()) { print(1); }",
        "while (true) { if (more()) { return; } }",
        "o = @; o.n = 3; o.dec = lambda() { this.n = this.n - 1; }; while (o.n > 0) { o.dec(); }",
        "p = @; p.go = true; o = @; o.proto = p; while (o.go) { o.go = false; }",
        "n = 0; next = lambda() { n = n + 1; return n; }; while (next() < 3) { print(1); }",
        "j = 5; while (j < 3) { print(j); }",
    ] {
        check(Brewin, &format!("{helpers} func main() {{ i = 0; {body} }}"), &[]);
    }
    check(Minilang, "var a; a = mkarr(1, 2); while (len(a)) { pop(a); }", &[]);
    check(
        Brewin,
        "func later(o) { while (o.n > 0) { o.n = o.n - 1; } } func main() { return; }",
        &[],
    );
}

#[test]
fn a_function_that_always_calls_itself() {
    check(
        Brewin,
        "func f(n) { return f(n); } func main() { f(1); }",
        &["warning endless-recursion f FAULT_ERROR"],
    );
    check(
        Brewin,
        "func a(n) { if (n) { b(n); } else { b(0); } } func b(n) { a(n); } func main() { a(1); print(nope); }",
        &["warning endless-recursion a FAULT_ERROR", "error undefined-variable nope NAME_ERROR"],
    );
    check(
        Brewin,
        "func down(n) { if (n == 0) { return 0; } return down(n - 2); } func main() { print(down(5)); }",
        &["warning endless-recursion down(n - 2) FAULT_ERROR"],
    );
    check(
        Minilang,
        "function f(n) { 1 + f(n); }",
        &["warning endless-recursion f EvaluationError"],
    );
    check(Oospy, "(def f (n) (+ 1 (f n))) (f 1)", &["warning endless-recursion f RuntimeError"]);
    check(Minilang, "function f(n) { n && f(n - 1); } f(readint());", &[]);
    check(
        Brewin,
        "func f(n) { while (n > 0) { f(n - 1); n = 0; } } func main() { f(inputi()); }",
        &[],
    );
}

#[test]
fn independent_mistakes_are_each_reported_once() {
    check_main(
        "o = @; o.a = \"s\"; if (inputi() == 1) { helper(); } print(o.a - 1);",
        &[
            "error undefined-function helper NAME_ERROR",
            "error wrong-operand-type o.a - 1 TYPE_ERROR",
        ],
    );
    check_main(
        "x = nope; y = x + 1; y.f(); print(x.z, 1 + \"s\");",
        &[
            "error undefined-variable nope NAME_ERROR",
            "error wrong-operand-type 1 + \"s\" TYPE_ERROR",
        ],
    );
    check(
        Brewin,
        "func fill(ref s) { s.top = @; s.top = s; s.count = 1; } func main() { s = @; s.top = nil; s.count = 0; fil(s); t = s.top; print(t.count, 1 / s.count); }",
        &["error undefined-function fil NAME_ERROR"],
    );
    check_main(
        "p = nil; if (inputi()) { p = @; p.x = 1; } print(p.x); print(p.x);",
        &["warning not-an-object p.x TYPE_ERROR"],
    );
    check(
        Brewin,
        "func mk() { o = @; o.v = 1; } func main() { a = mk(); print(a.v); print(a + 1); a.w = 2; b = mk(); print(b); }",
        &["error not-an-object a.v TYPE_ERROR", "error not-printable b TYPE_ERROR"],
    );
    check(Minila, "while i < 3 do i := i + 1; od", &["warning possibly-undefined i UndefinedVar"]);
}

#[test]
fn code_that_guards_itself_is_quiet() {
    for body in [
        "while (a != nil) { print(a.value); a = a.next; }",
        "best = nil; while (a != nil) { if (best == nil) { best = a.value; } if (a.value > best) { best = a.value; } a = a.next; }",
        "before = nil; while (a != nil) { if (before != nil) { before.next = a.next; } before = a; a = a.next; }",
        "first = true; last = \"none\"; while (a != nil) { if (!first) { print(a.value - last); } last = a.value; first = false; a = a.next; }",
        "count = 0; b = a; while (b != nil) { count = count + 1; b = b.next; } while (count > 0) { print(a.value); a = a.next; count = count - 1; }",
        "k = inputi(); x = 0; if (k == 1) { x = \"s\"; } if (k == 1) { print(x + \"t\"); } else { print(x + 1); }",
    ] {
        check_main(&format!("{LIST} {body}"), &[]);
    }
    check(
        Brewin,
        "func fact(n) { if (n < 0) { print(\"no\"); return; } if (n == 0) { return 1; } return n * fact(n - 1); }
         func main() { n = inputi(); if (n >= 0) { print(fact(n)); } }",
        &[],
    );
    check(
        Brewin,
        "func repeat(x, n) { if (n <= 1) { return x; } return x + repeat(x, n - 1); }
         func main() { print(repeat(2, inputi()) * 2, repeat(\"a\", inputi()) + \"!\"); }",
        &[],
    );
    check_main(
        "all = nil; while (inputi()) { s = @; if (inputi()) { s.r = 1; s.area = lambda() { return this.r; }; }
         else { s.w = 2; s.area = lambda() { return this.w; }; } s.next = all; all = s; }
         while (all != nil) { print(all.area()); all = all.next; }",
        &[],
    );
}

#[test]
fn a_counter_that_starts_from_input_can_pick_out_the_first_turn() {
    for turn in [
        "if (i < n) { print(p + 1); }",
        "if (i != n) { print(p + 1); }",
        "if (n - i > 0) { print(p + 1); }",
        "if (i == n) { p = 0; } print(p + 1);",
    ] {
        let rest = "p = i; i = i - 1;";
        check_main(
            &format!("n = inputi(); i = n; p = nil; while (i > 0) {{ {turn} {rest} }}"),
            &[],
        );
    }
    check_main(
        "i = inputi(); p = nil; while (i > 0) { if (i < 9) { print(p + 1); } p = i; i = i - 1; }",
        &["warning wrong-operand-type p + 1 TYPE_ERROR"],
    );
}

#[test]
fn an_if_can_prepare_for_a_loop_with_its_condition() {
    let program = |test: &str| {
        format!(
            "a = inputi(); b = nil; if ({test}) {{ b = 1; }} while (a > 0) {{ print(b + 1); a = a - 1; }}"
        )
    };
    check_main(&program("a > 0"), &[]);
    check_main(&program("a > 5"), &["warning wrong-operand-type b + 1 TYPE_ERROR"]);
}

#[test]
fn ifs_that_cover_every_case_leave_no_way_past() {
    let returning = |tests: &[&str]| {
        let cases: String =
            tests.iter().map(|test| format!("if ({test}) {{ return a; }} ")).collect();
        format!("func g(a, b) {{ {cases} }} func main() {{ print(1 + g(inputi(), inputi())); }}")
    };
    let assigning = |tests: &[&str]| {
        let cases: String = tests.iter().map(|test| format!("if ({test}) {{ m = a; }} ")).collect();
        format!("func main() {{ a = inputi(); b = inputi(); m = nil; {cases} print(1 + m); }}")
    };
    for whole in [
        &["a == b", "a > b", "a < b"][..],
        &["a == 0", "a != 0"],
        &["a >= 90", "a >= 50 && a < 90", "a < 50"],
        &["a < -3", "b == 7", "!(a < -3)"],
        &["a - b > 0", "a - b <= 0"],
    ] {
        check(Brewin, &returning(whole), &[]);
        check(Brewin, &assigning(whole), &[]);
    }
    for partial in [&["a > b", "a < b"][..], &["a > 90", "a >= 50 && a < 90", "a < 50"]] {
        let call = "warning wrong-operand-type 1 + g(inputi(), inputi()) TYPE_ERROR";
        check(Brewin, &returning(partial), &[call]);
        check(Brewin, &assigning(partial), &["warning wrong-operand-type 1 + m TYPE_ERROR"]);
    }
    check(
        Brewin,
        "func g(a, b) { if (a == b) { return a; } if (a > b) { return g(a - b, b); } if (a < b) { return g(a, b - a); } }
         func main() { print(g(inputi(), inputi())); }",
        &[],
    );
}

#[test]
fn a_count_down_to_one_does_not_reach_zero() {
    check(Oospy, "(def f (n) (if (= n 0) None (if (= n 1) 1 (+ 1 (f (- n 1)))))) (f 500)", &[]);
}

#[test]
fn a_failure_that_ends_a_loop_or_a_recursion_is_the_only_report() {
    check(
        Brewin,
        &format!(
            "func s(l) {{ print(l.value); if (l != nil) {{ s(l.next); }} }} func main() {{ {LIST} s(a); }}"
        ),
        &["warning not-an-object l.value TYPE_ERROR"],
    );
    check(Minilang, "var i; while (i < 3) { j = i + 1; }", &["error undefined-variable j"]);
    check_main("o = @; while (o.n > 0) { print(1); }", &["error undefined-field n NAME_ERROR"]);
}

#[test]
fn a_call_that_repeats_the_one_it_is_in() {
    let program = |rest: &str| {
        format!("func f(n) {{ if (n == 0) {{ return 1; }} {rest} }} func main() {{ f(inputi()); }}")
    };
    check(
        Brewin,
        &program("print(n); return f(n);"),
        &["warning endless-recursion f(n) FAULT_ERROR"],
    );
    for rest in ["n = n - 1; return f(n);", "if (inputi()) { return f(n); }", "return f(n - 1);"] {
        check(Brewin, &program(rest), &[]);
    }
}

#[test]
fn an_if_without_else_can_mend_a_number() {
    let program = |least: i32| {
        format!(
            "w = inputi(); if (w < 1) {{ w = {least}; }} p = nil; if (w > 0) {{ p = 1; }} print(1 - p);"
        )
    };
    check_main(&program(1), &[]);
    check_main(&program(0), &["warning wrong-operand-type 1 - p TYPE_ERROR"]);
}

#[test]
fn what_goes_together_in_a_run_is_not_mixed_up() {
    check_main(
        "n = inputi(); v = \"none\"; if (n > 0) { v = n; } if (n > 0) { print(v - 1); }",
        &[],
    );
    check_main(
        "a = @; a.run = lambda() { nil; }; a.get = lambda() { return 1; };
         b = @; b.v = nil; b.run = lambda() { this.v = 1; }; b.get = lambda() { return this.v; };
         c = a; if (inputi()) { c = b; } c.older = nil; c.run(); print(c.get() + 1, c.older == nil);",
        &[],
    );
    check(
        Minilang,
        "var t; var k; var f; t = mkarr(function() { 0; }, function(x) { x; }, function(x) { x; });
         k = readint(); if (k == 1 || k == 2) { f = get(t, k); f(1); } 0;",
        &[],
    );
}

//! Each case lists every diagnostic of its program, as `severity code marked-text`, with the kind
//! that a run would raise. Hints count only in the tests that are about them.

use brewin_base::Language::{self, *};
use brewin_base::Severity;
use expect_test::expect;

use crate::database;

fn listed(language: Language, text: &str, least: Severity) -> Vec<String> {
    let db = database(language, text);
    let shown = db.diagnostics().iter().filter(|diagnostic| diagnostic.severity <= least);
    shown
        .map(|d| {
            format!(
                "{} {} {} {}",
                d.severity.name(),
                d.code,
                &text[d.range],
                d.raises.unwrap_or_default()
            )
            .trim()
            .to_owned()
        })
        .collect()
}

#[track_caller]
pub(crate) fn check(language: Language, text: &str, expected: &[&str]) {
    assert_eq!(listed(language, text, Severity::Information), expected, "{text}");
}

#[track_caller]
pub(crate) fn check_main(body: &str, expected: &[&str]) {
    check(Brewin, &format!("func main() {{ {body} }}"), expected);
}

#[track_caller]
fn check_hints(text: &str, expected: &[&str]) {
    assert_eq!(listed(Brewin, text, Severity::Hint), expected, "{text}");
}

#[test]
fn a_name_may_belong_to_any_caller() {
    check(Brewin, "func a() { print(x); } func b() { a(); } func main() { x = 1; b(); }", &[]);
    check(
        Brewin,
        "func a() { print(x); } func main() { a(); x = 1; }",
        &["error undefined-variable x NAME_ERROR"],
    );
    check(
        Brewin,
        "func a() { x = 1; } func main() { a(); print(x); }",
        &["error undefined-variable x NAME_ERROR"],
    );
    check(
        Brewin,
        "func a() { print(x); } func b() { x = 1; a(); } func main() { b(); a(); }",
        &["warning possibly-undefined x NAME_ERROR"],
    );
    check(
        Brewin,
        "func a() { print(x); } func main() { x = 1; f = a; o = @; o.m = f; o.m(); f(); }",
        &[],
    );
}

#[test]
fn the_message_for_an_ended_block_points_at_it() {
    let text = "func main() {\n  if (inputi()) {\n    total = 0;\n  }\n  print(total);\n}";
    let db = database(Brewin, text);
    let error =
        db.diagnostics().iter().find(|diagnostic| diagnostic.severity == Severity::Error).unwrap();
    let shown = format!(
        "{}\n{}\n{}\n{}\n",
        error.message,
        error.labels[0].message,
        error.consequence().unwrap(),
        error.help.as_ref().unwrap()
    );
    expect![[r#"
        `total` is not defined here
        this `total` ends with its `if` block
        running this raises NAME_ERROR
        assign `total` before the `if`
    "#]]
    .assert_eq(&shown);
}

#[test]
fn closures_carry_what_they_capture() {
    check(
        Brewin,
        "func make() { n = 1; return lambda() { print(n); }; } func main() { f = make(); f(); }",
        &[],
    );
    check(
        Brewin,
        "func show() { print(n); } func make() { n = 1; return lambda() { show(); }; } func main() { f = make(); f(); }",
        &[],
    );
    check_main("f = lambda() { print(late); }; late = 1; f();", &[]);
    check_main("n = 1; f = lambda() { print(n + 1); }; n = \"s\"; f();", &[]);
    check_main(
        "o = @; f = lambda() { o = 5; }; f(); o.x = 1;",
        &["error not-an-object o.x TYPE_ERROR"],
    );
    check(
        Brewin,
        "/* dialect: v3 */ func main() { g = main; f = lambda() { g = 5; }; f(); print(g + 1); }",
        &["error wrong-operand-type g + 1 TYPE_ERROR"],
    );
}

#[test]
fn references_share_and_plain_parameters_copy() {
    check(
        Brewin,
        "func set(ref a) { a = \"s\"; } func main() { x = 1; set(x); print(x + 1); }",
        &["error wrong-operand-type x + 1 TYPE_ERROR"],
    );
    check(
        Brewin,
        "func set(ref a) { a = \"s\"; } func main() { o = @; o.f = 1; set(o.f); print(o.f + \"t\"); }",
        &[],
    );
    check(
        Brewin,
        "func add(a) { a.f = 1; } func main() { o = @; add(o); print(o.f); }",
        &["error undefined-field f NAME_ERROR"],
    );
    check(Brewin, "func add(ref a) { a.f = 1; } func main() { o = @; add(o); print(o.f); }", &[]);
}

#[test]
fn fields_are_followed_in_order_and_through_prototypes() {
    check_main("o = @; print(o.x); o.x = 1;", &["error undefined-field x NAME_ERROR"]);
    check_main(
        "a = @; b = @; c = @; c.proto = b; b.proto = a; a.m = lambda() { print(this.x); }; c.x = 1; c.m();",
        &[],
    );
    check_main(
        "a = @; a.x = 1; b = @; b.proto = a; b.proto = nil; print(b.x);",
        &["error undefined-field x NAME_ERROR"],
    );
    check_main(
        "o = @; if (inputi()) { o.x = 1; } print(o.x);",
        &["warning possibly-undefined x NAME_ERROR"],
    );
    check_main("o = @; o.m();", &["error undefined-method m NAME_ERROR"]);
    check_main("o = @; o.proto = 1;", &["error invalid-proto o.proto TYPE_ERROR"]);
    check_main(
        "a = @; b = @; a.proto = b; b.proto = a; print(a.x);",
        &["warning prototype-cycle b.proto", "error prototype-cycle a.x FAULT_ERROR"],
    );
}

#[test]
fn calls_are_checked_as_the_language_does() {
    check(
        Brewin,
        "func f(a) { return a; } func main() { f(); }",
        &["error wrong-argument-count f() NAME_ERROR"],
    );
    check_main("f = lambda(a) { return a; }; f();", &["error wrong-argument-count f() TYPE_ERROR"]);
    check_main(
        "o = @; o.m = lambda(a) { return a; }; o.m();",
        &["error wrong-argument-count o.m() NAME_ERROR"],
    );
    check_main("inputi(1, 2);", &["error wrong-argument-count inputi(1, 2) NAME_ERROR"]);
    check_main("f = 5; f();", &["error not-callable f() TYPE_ERROR"]);
    check_main("nope();", &["error undefined-function nope NAME_ERROR"]);
    check(
        Brewin,
        "func f() { return; } func f(a) { return a; } func main() { g = f; }",
        &["error overloaded-function-value f NAME_ERROR"],
    );
    check(Brewin, "func mian() { return; }", &["error missing-main mian NAME_ERROR"]);
    check(Brewin, "func main(a) { return; }", &["error missing-main main NAME_ERROR"]);
}

#[test]
fn types_follow_the_dialect() {
    check_main("if (5) { print(1 + true); }", &[]);
    check(
        Brewin,
        "/* dialect: v2 */ func main() { if (5) { print(1 + true); } }",
        &[
            "error wrong-condition-type 5 TYPE_ERROR",
            "error wrong-operand-type 1 + true TYPE_ERROR",
        ],
    );
    check_main(
        "print(\"n: \" + inputi());",
        &["error wrong-operand-type \"n: \" + inputi() TYPE_ERROR"],
    );
    check_main(
        "print(-true, !\"s\");",
        &[
            "error wrong-operand-type -true TYPE_ERROR",
            "error wrong-operand-type !\"s\" TYPE_ERROR",
        ],
    );
    check(
        Brewin,
        "func f() { return; } func main() { print(f(), @); }",
        &["error not-printable f() TYPE_ERROR", "error not-printable @ TYPE_ERROR"],
    );
    check_main("zero = 0; print(1 / zero);", &["error division-by-zero 1 / zero FAULT_ERROR"]);
}

#[test]
fn what_fails_only_sometimes_is_a_warning() {
    check(
        Brewin,
        "func f(n) { if (n > 0) { return n; } } func main() { print(f(inputi())); }",
        &["warning not-printable f(inputi()) TYPE_ERROR"],
    );
    check_main(
        "x = 1; if (inputi()) { x = \"s\"; } print(x * 2);",
        &["warning wrong-operand-type x * 2 TYPE_ERROR"],
    );
    check(
        Brewin,
        "func f(a) { return a * 2; } func main() { f(1); f(\"s\"); }",
        &["warning wrong-operand-type a * 2 TYPE_ERROR"],
    );
}

#[test]
fn correct_idioms_are_quiet() {
    check_main("last = nil; while (inputi()) { last = @; last.x = 1; } print(last.x);", &[]);
    check(
        Brewin,
        "func add(a, b) { return a + b; } func main() { print(add(1, 2) * 2, add(\"a\", \"b\") + \"c\"); }",
        &[],
    );
    check(
        Brewin,
        "func div(a, b) { if (b == 0) { return 0; } return a / b; } func main() { print(div(1, 0)); }",
        &[],
    );
    check(
        Brewin,
        "func size(n) { if (n == nil) { return 0; } return 1 + size(n.next); } func main() { print(size(nil)); }",
        &[],
    );
    check(
        Brewin,
        "func show(is_text, x) { if (is_text) { print(x + \"!\"); } else { print(x + 1); } } func main() { show(true, \"a\"); }",
        &[],
    );
    check_main(
        "head = nil; i = 0; while (i < 3) { n = @; n.value = i; n.next = head; head = n; i = i + 1; } while (head != nil) { print(head.value); head = head.next; }",
        &[],
    );
    check_main("d = 0; while (d < 3) { if (d > 0) { print(6 / d); } d = d + 1; }", &[]);
    check_main("best = nil; if (inputi()) { best = 1; } else { best = 2; } print(best + 1);", &[]);
}

#[test]
fn code_that_nothing_calls_is_checked_as_far_as_it_can_be() {
    check(
        Brewin,
        "func later(a) { print(a + 1, a.x, nope, 1 + \"s\"); } func main() { return; }",
        &[
            "error undefined-variable nope NAME_ERROR",
            "error wrong-operand-type 1 + \"s\" TYPE_ERROR",
        ],
    );
    check(Brewin, "func later() { print(level, this.x); } func main() { level = 1; }", &[]);
    check_main(
        "o = @; o.init = lambda() { this.n = 1; }; o.get = lambda() { return this.n + this.nope; };",
        &["error undefined-field nope NAME_ERROR"],
    );
}

#[test]
fn a_syntax_error_hides_nothing_else_and_causes_nothing_else() {
    check(
        Brewin,
        "func f(a) {\n  x = ;\n  print(x, a);\n}\nfunc main() {\n  f(1,\n  print(nope);\n}",
        &["error syntax-error ;", "error missing-token )"],
    );
    check(
        Brewin,
        "func main() {\n  x = 1\n  print(x, nope);\n}",
        &["error missing-token 1", "error undefined-variable nope NAME_ERROR"],
    );
}

#[test]
fn suspicious_code_is_warned_of() {
    check(
        Brewin,
        "func f() { i = 0; } func main() { f(); i = 5; f(); }",
        &["warning ambiguous-assignment i"],
    );
    check(Brewin, "func f() { i = 0; } func main() { i = 5; f(); }", &[]);
    check(
        Brewin,
        "func fib(n) { if (n < 2) { return n; } return fib(n - 1) + fib(n - 2); } func main() { fib(5); }",
        &[],
    );
    check(
        Brewin,
        "func fib(n) { if (n < 2) { return n; } a = fib(n - 1); b = fib(n - 2); return a + b; } func main() { fib(5); }",
        &["warning ambiguous-assignment a"],
    );
    check_main("nope() + 1;", &["warning never-evaluated nope() + 1;"]);
    check_main(
        "if (inputi()) { return; } else { return; } print(1);",
        &["warning unreachable-code print(1)"],
    );
    check_main("o = @; o.m = lambda() { this = @; }; o.m();", &["warning assignment-to-this this"]);
    check(
        Brewin,
        "func f() { return 1; } func f() { return 2; } func main() { f(); }",
        &["warning duplicate-function f"],
    );
}

#[test]
fn hints_count_a_callees_use() {
    check_hints(
        "func f(a, _b) { print(x); } func g() { return; } func main() { x = 1; y = 2; f(1, 2); }",
        &["hint unused-parameter a", "hint unused-function g", "hint unused-variable y"],
    );
    check_hints("func set(ref a) { a = 1; } func main() { x = 0; set(x); }", &[]);
}

#[test]
fn a_change_to_a_copy_is_hinted_at_unless_something_sees_it() {
    check_hints("func f(o) { o.x = 1; } func main() { f(@); }", &["hint lost-change o.x"]);
    check_hints(
        "func f(n) { print(n); n = n + 1; } func main() { f(1); }",
        &["hint lost-change n"],
    );
    check_hints(
        "func f(o) { o.x = 1; return o; } func g(n) { while (n > 0) { n = n - 1; } } func main() { f(@); g(1); }",
        &[],
    );
    check_hints(
        "func main() { c = 5; d = lambda() { c = 10; }; d(); print(c); }",
        &["hint lost-change c"],
    );
    check_hints("func main() { c = 5; d = lambda() { c = c + 1; }; d(); }", &[]);
}

#[test]
fn differences_from_the_course_solution_are_hinted_at() {
    let differs = |text: &str, marked: &str| {
        let expected = format!("hint course-solution-differs {marked}");
        assert!(listed(Brewin, text, Severity::Hint).contains(&expected), "{text}");
    };
    differs("func main() { print(123 + true); }", "123 + true");
    differs("func main() { print(5 > true); }", "5 > true");
    differs("func main() { x = 1; o = @; o.m = lambda(a) { print(a); }; x = 2; o.m(x); }", "x");
    differs(
        "func main() { a = @; b = @; a.m = lambda() { b.g = lambda() { this.x = 1; }; }; a.m(); b.g(); }",
        "b.g()",
    );
    differs("func main() { f = lambda() { print(1); }; g = f; f = 5; g(); }", "f");
    differs("func f() { x = 2; return 1; } func main() { x = 1; print(x + f()); }", "x + f()");
    differs("func f(ref a) { a = 1; } func main() { f(nil); }", "nil");
    differs("func f(p) { p.m(); } func main() { o = @; o.m = lambda() { o = @; }; f(o); }", "o");
}

#[test]
fn an_error_that_the_test_expects_is_information() {
    let text =
        "func main() { print(x); print(1 + \"s\"); }\n/*\n*OUT*\nErrorType.NAME_ERROR\n*OUT*\n*/";
    check(
        Brewin,
        text,
        &[
            "information undefined-variable x NAME_ERROR",
            "error wrong-operand-type 1 + \"s\" TYPE_ERROR",
        ],
    );
}

#[test]
fn comments_turn_diagnostics_off() {
    let text = "func main() {\n  print(a); /* brewin: ignore undefined-variable */\n  /* brewin: ignore */\n  print(b);\n  print(c); /* brewin: ignore not-callable */\n}";
    check(Brewin, text, &["error undefined-variable c NAME_ERROR"]);
    check(
        Beeline,
        "// brewin: ignore-file undefined-variable\nprint a\nprint 1",
        &["error not-printable 1 BeelineRuntimeError"],
    );
}

#[test]
fn beeline_has_its_own_rules() {
    check(Beeline, "var a = 1\n{\n var a = a + 1\n}\nprint \"\" + (false and 5)", &[]);
    check(Beeline, "{\n var a = 1\n}\na = 2", &["error undefined-variable a BeelineRuntimeError"]);
    check(Beeline, "var a\nvar a", &["error duplicate-definition a BeelineRuntimeError"]);
    check(
        Beeline,
        "if (1) print \"a\" + null",
        &[
            "error wrong-condition-type 1 BeelineRuntimeError",
            "error wrong-operand-type \"a\" + null BeelineRuntimeError",
        ],
    );
    check(Beeline, "var b = true and 5", &["error wrong-operand-type 5 BeelineRuntimeError"]);
    check(
        Beeline,
        "if (1 < 2) { var a = \"s\" }\nprint a",
        &["error undefined-variable a BeelineRuntimeError"],
    );
}

#[test]
fn minilang_has_its_own_rules() {
    check(
        Minilang,
        "function even(n) { var r; r = 1; if (n) { r = odd(n - 1); } r; } function odd(n) { even(n - 1); } even(4);",
        &[],
    );
    check(
        Minilang,
        "a; var a; var a;",
        &["error undefined-variable a", "error duplicate-definition a"],
    );
    check(
        Minilang,
        "function f() { g(); } f(); function g() { 1; }",
        &["error undefined-function g EvaluationError"],
    );
    check(
        Minilang,
        "len(1) + \"s\";",
        &[
            "error wrong-operand-type len(1) + \"s\" EvaluationError",
            "error wrong-argument-type 1 EvaluationError",
        ],
    );
    check(
        Minilang,
        "var a; a = mkarr(function(x) { x; }); var f; f = get(a, 0); f(1, 2);",
        &["error wrong-argument-count f(1, 2) EvaluationError"],
    );
    check(
        Minilang,
        "function max(a, b) { if (a > b) { a; } else { b; } } function show(x) { if (x) { println(x); } } show(max(1, 2)); max(1, 2); show(1);",
        &["warning if-has-no-value max(1, 2)"],
    );
    check(Minilang, "var a; if (a) { 1; } else { 2; }", &["warning if-has-no-value if"]);
    check(Minilang, "var a; if (a) { println(1); } else { a = 2; }", &[]);
    check(Minilang, "var zero; zero && (1 / zero); 1 || (1 / 0);", &[]);
}

#[test]
fn minila_has_its_own_rules() {
    check(
        Minila,
        "x := y % 0;",
        &[
            "error division-by-zero y % 0 DivisionByZero",
            "warning undefined-variable y UndefinedVar",
        ],
    );
    check(
        Minila,
        "i := 0; while i < 99 do if i * i = 5000 then x := 1; else fi i := i + 1; od y := x;",
        &["warning possibly-undefined x UndefinedVar"],
    );
    check(Minila, "i := 0; while i < 500 do x := i; i := i + 1; od y := x;", &[]);
    check(Minila, "c := 1; if c > 0 then x := 1; else x := 2; fi y := x;", &[]);
}

#[test]
fn oospy_has_its_own_rules() {
    check(Oospy, "(def f () (begin (set x (+ x 1)) x)) (set x 1) (f)", &[]);
    check(
        Oospy,
        "(class A None (def get (self) (attr self n))) (class B A (set n 1)) ((attr (B) get))",
        &[],
    );
    check(
        Oospy,
        "(class A None (def m (self) 1)) ((attr (A) m) 2)",
        &["error wrong-argument-count ((attr (A) m) 2) TypeError"],
    );
    check(
        Oospy,
        "(class A None (set n 1)) (attr (A) m)",
        &["error undefined-field m AttributeError"],
    );
    check(
        Oospy,
        "(def f () (set y 1)) (f) (+ y None)",
        &["error wrong-operand-type (+ y None) TypeError", "error undefined-variable y NameError"],
    );
    check(Oospy, "(begin (class A None (def twice (n) (* n 2))) 1)", &[]);
    check(Oospy, "(begin (class P None (set origin (P))) 1)", &[]);
    check(Oospy, "(class A 1 (set n 1))", &["error invalid-proto 1 TypeError"]);
}

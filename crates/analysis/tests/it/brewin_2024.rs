//! The Brewin of Fall 2024: lexical scope, declared types, exceptions and delayed values.

use brewin_base::Language::Brewin;
use brewin_hir::Expr;

use crate::database;

#[track_caller]
fn check(dialect: &str, text: &str, expected: &[&str]) {
    crate::diagnostics::check(Brewin, &format!("/* dialect: 2024 {dialect} */ {text}"), expected);
}

#[track_caller]
fn check_fix(dialect: &str, text: &str, title: &str, expected: &str) {
    let [text, expected] =
        [text, expected].map(|own| format!("/* dialect: 2024 {dialect} */ {own}"));
    crate::fixes::check(Brewin, &text, title, &expected);
}

#[test]
fn a_function_sees_only_its_own_variables() {
    let text = "func f() { print(x); } func main() { var x; x = 1; f(); }";
    check("v2", text, &["error undefined-variable x NAME_ERROR"]);
    check("v2", "func f() { return 1; } func main() { var f; f = 2; print(f() + f); }", &[]);
    check(
        "v2",
        "func main() { var x; x = 1; var x; print(x); }",
        &["error duplicate-definition x NAME_ERROR"],
    );
    check(
        "v2",
        "func f(a, a) { print(a); } func main() { f(1, 2); }",
        &["warning duplicate-definition a"],
    );
}

#[test]
fn a_for_loop_is_no_trouble() {
    let first =
        "func f(n) { var i; for (i = 0; i < n; i = i + 1) { var x; x = i; return x; } return 0; }";
    check("v2", &format!("{first} func main() {{ print(f(inputi())); }}"), &[]);
    let text = "func main() { var i; var j; for (i = 0; i < 3; j = 1) { print(i); } }";
    check("v2", text, &["warning endless-loop i < 3"]);
    check(
        "v2",
        "func main() { for (var i = 0; i < 3; i = i + 1) { print(i); } }",
        &["error foreign-syntax var"],
    );
}

#[test]
fn a_mistake_that_no_run_reaches_is_a_warning() {
    check(
        "v2",
        "func main() { if (1 > 2) { print(x); } }",
        &["warning undefined-variable x NAME_ERROR"],
    );
    check(
        "v2",
        "func main() { if (inputi() > 2) { print(x); } }",
        &["error undefined-variable x NAME_ERROR"],
    );
    let text = "func f(s: string): int { return s - 1; } func main(): void { print(1); }";
    check("v3", text, &["warning wrong-operand-type s - 1 TYPE_ERROR"]);
}

const NODE: &str = "struct node { value: int; next: node; } struct leaf { value: int; }";

#[test]
fn declared_types_are_checked() {
    let check_main = |body: &str, expected: &[&str]| {
        let take = "func take(b: bool, n: node): node { return n; }";
        check(
            "v3",
            &format!("{NODE} {take} func main(): void {{ var n: node; var l: leaf; {body} }}"),
            expected,
        );
    };
    check_main(
        "n = take(5, nil); n = new node; n.next = take(0, n); print(n.next.value, l == nil);",
        &[],
    );
    check_main("n = l;", &["error wrong-type l TYPE_ERROR"]);
    check_main("take(true, l);", &["error wrong-argument-type l TYPE_ERROR"]);
    check_main("print(n == l);", &["error wrong-operand-type n == l TYPE_ERROR"]);
    check_main("print(n.value);", &["error nil-object n.value FAULT_ERROR"]);
    check_main("n = new node; n.next.value = 1;", &["error nil-object n.next.value FAULT_ERROR"]);
    check_main("n = new node; n.valeu = 1;", &["error undefined-field valeu NAME_ERROR"]);
    check_main("print(print(1));", &["error not-printable print(1) TYPE_ERROR"]);
    check_main("return 1;", &["error wrong-type 1 TYPE_ERROR"]);
}

#[test]
fn a_message_names_the_whole_path() {
    let body = "var n: node; n = new node; n.next = new node; print(n.next.next.value);";
    let db =
        database(Brewin, &format!("/* dialect: 2024 v3 */ {NODE} func main(): void {{ {body} }}"));
    assert_eq!(db.diagnostics()[0].message, "`n.next.next` is `nil`, so it has no field `value`");
}

#[test]
fn a_list_that_is_walked_with_care_is_quiet() {
    let text = "func push(list: node, value: int): node {
            var n: node; n = new node; n.value = value; n.next = list; return n; }
        func find(list: node, value: int): node {
            for (list = list; list != nil; list = list.next) { if (list.value == value) { return list; } } }
        func main(): void { var list: node; var i: int;
            for (i = inputi(); i; i = i - 1) { list = push(list, i); }
            if (find(list, 2) != nil) { print(list.value); } }";
    check("v3", &format!("{NODE} {text}"), &[]);
}

#[test]
fn declarations_are_checked_before_the_run() {
    let main = "func main(): void { print(1); }";
    let check_with = |text: &str, expected| check("v3", &format!("{text} {main}"), &[expected]);
    check_with("func f(a): void { return; }", "error invalid-type a TYPE_ERROR");
    check_with("struct a { b: b; } struct b { x: int; }", "error invalid-type b TYPE_ERROR");
    check_with(
        "struct a { x: int; } struct a { x: int; }",
        "error duplicate-definition a TYPE_ERROR",
    );
}

#[test]
fn fixes_write_types() {
    check_fix("v3", "func main() { print(1); }", "Add `: void`", "func main(): void { print(1); }");
    let main = |body: &str| format!("func main(): void {{ {body} }}");
    check_fix(
        "v3",
        &main("var s; s = \"a\";"),
        "Add `: string`",
        &main("var s: string; s = \"a\";"),
    );
    check_fix("v3", &main("var s: str;"), "Change it to `string`", &main("var s: string;"));
    let looping = "for (i = 0; i < 3; i = i + 1) { print(1); }";
    check_fix(
        "v3",
        &main(looping),
        "Declare `i` with `var`",
        &main(&format!("var i: int; {looping}")),
    );
    let call = main("var b: bool; b = f(\"a\");");
    let made = format!("{call}\n\nfunc f(arg1: string): bool {{\n  return;\n}}");
    check_fix("v3", &call, "Create the function `f`", &made);
}

const BOOM: &str = "func boom() { raise \"went wrong\"; } func first(a, b) { return a; }";

#[track_caller]
fn check_lazy(body: &str, expected: &[&str]) {
    let uses = "try { print(boom()); } catch \"went wrong\" { first(1, 1); }";
    check("v4", &format!("{BOOM} func main() {{ var x; {uses} {body} }}"), expected);
}

#[test]
fn a_mistake_counts_only_if_it_is_forced() {
    check_lazy("x = y; print(x);", &["error undefined-variable y NAME_ERROR"]);
    check_lazy(
        "var z; z = f(x); print(-x);",
        &["warning undefined-function f", "error wrong-operand-type -x TYPE_ERROR"],
    );
    check_lazy("x = y; x = 1; print(x);", &["warning undefined-variable y"]);
    check_lazy(
        "x = y; print(y);",
        &["warning undefined-variable y", "error undefined-variable y NAME_ERROR"],
    );
    check_lazy("print(first(1, 1 + true));", &["warning wrong-operand-type 1 + true"]);
    check_lazy("print(first(1 + true, 1));", &["error wrong-operand-type 1 + true TYPE_ERROR"]);
    check_lazy(
        "x = -true; x = x + 1; x = first(x, 0); if (x > 0) { print(1); }",
        &["error wrong-operand-type -true TYPE_ERROR"],
    );
}

#[test]
fn an_effect_that_is_never_forced_is_a_warning() {
    check_lazy("x = inputi(); print(1);", &["warning never-forced inputi()"]);
    check_lazy("x = inputi(); if (inputi() > 0) { print(x); }", &[]);
    check_lazy("x = 1 + 2;", &[]);
    check(
        "v4",
        "func f() { return print(1); } func main() { f(); }",
        &["warning never-forced print(1)"],
    );
    let sum =
        "func sum(n, total) { if (n == 0) { return total; } return sum(n - 1, total + inputi()); }";
    check("v4", &format!("{sum} func main() {{ print(sum(inputi(), 0)); }}"), &[]);
}

#[test]
fn an_endless_value_that_is_not_needed_is_fine() {
    let text = "func first(a, b) { return a; } func from(n) { return first(n, from(n + 1)); }";
    check("v4", &format!("{text} func main() {{ print(from(1) + 1); }}"), &[]);
}

#[test]
fn an_exception_is_raised_where_it_is_forced() {
    let uncaught = "warning uncaught-exception raise \"went wrong\"; FAULT_ERROR";
    check_lazy("try { x = boom(); } catch \"went wrong\" { x = 1; } print(x);", &[uncaught]);
    check_lazy("x = boom(); try { print(x); } catch \"went wrong\" { x = 1; } print(x);", &[]);
    check_lazy("x = 1 / 0; print(x);", &["error uncaught-exception 1 / 0 FAULT_ERROR"]);
    check_lazy(
        "try { print(1 / inputi()); } catch \"div0\" { print(-true); }",
        &["error wrong-operand-type -true TYPE_ERROR"],
    );
    check_lazy("raise 5;", &["error wrong-operand-type raise 5; TYPE_ERROR"]);
}

#[test]
fn a_raise_that_nothing_catches_is_reported() {
    let main = |body: &str| format!("func main() {{ {body} }}");
    check("v4", &main("raise \"a\";"), &["error uncaught-exception raise \"a\"; FAULT_ERROR"]);
    check(
        "v4",
        &main("if (inputi() < 0) { raise \"a\"; }"),
        &["warning uncaught-exception raise \"a\"; FAULT_ERROR"],
    );
    let again = "try { raise \"a\"; } catch \"a\" { raise \"b\"; } catch \"b\" { print(1); }";
    check("v4", &main(again), &["error uncaught-exception raise \"b\"; FAULT_ERROR"]);
    check("v4", &main(&format!("try {{ {again} }} catch \"b\" {{ print(2); }}")), &[]);
    let [wrong, right] = ["emtpy", "empty"]
        .map(|name| main(&format!("try {{ raise \"{name}\"; }} catch \"empty\" {{ print(1); }}")));
    check_fix("v4", &wrong, "Raise \"empty\"", &right);
    let [wrong, right] = ["zero", "div0"]
        .map(|name| main(&format!("try {{ print(1 / 0); }} catch \"{name}\" {{ print(1); }}")));
    check_fix("v4", &wrong, "Catch \"div0\"", &right);
}

#[test]
fn an_exception_leaves_loops_and_recursions() {
    let down = "func down(n) { if (n == 0) { raise \"done\"; } down(n - 1); }";
    let main = |body: &str| {
        format!("{down} func main() {{ var i; try {{ {body} }} catch \"done\" {{ print(y); }} }}")
    };
    let reached = ["error undefined-variable y NAME_ERROR"];
    check("v4", &main("down(inputi());"), &reached);
    check("v4", &main("for (i = 5; true; i = i - 1) { down(inputi()); }"), &reached);
}

#[test]
fn the_first_forcing_is_the_one_that_a_run_meets_first() {
    let text = "/* dialect: 2024 v4 */ func main() { var x; var y;\nx = inputi();\ny = x + 1;\nprint(x);\nprint(y, x); }";
    let db = database(Brewin, text);
    let model = db.model();
    let line = |loc| text[..model.range(loc).start().into()].lines().count();
    let delays = model.exprs().filter(|(_, expr)| matches!(expr, Expr::Delay { .. }));
    let lines: Vec<Vec<usize>> =
        delays.map(|(delay, _)| model.forcings(delay).into_iter().map(line).collect()).collect();
    assert_eq!(lines, [[4], [5]]);
}

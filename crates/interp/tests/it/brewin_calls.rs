//! Dynamic scope, calls and closures.

use brewin_base::Language;

use crate::{brewin, check};

#[test]
fn a_name_is_the_newest_binding_on_the_stack() {
    brewin("func show() { print(x); } func via(x) { show(); } main: x = 1; via(2); show();", "2 1");
    brewin("func make() { x = 1; } main: make(); print(x);", "!NAME_ERROR");
}

#[test]
fn assignment_writes_a_callers_variable() {
    brewin("func f() { i = 9; } main: i = 1; f(); print(i);", "9");
    brewin("func f(n) { if (n) { k = n; f(n - 1); print(k); } } main: f(2);", "1 1");
}

#[test]
fn a_new_variable_ends_with_its_block() {
    brewin("if (true) { x = 1; } print(x);", "!NAME_ERROR");
    brewin("x = 0; if (false) { x = 1; } else { x = 2; } print(x);", "2");
    brewin("i = 0; while (i < 2) { if (i) { print(t); } t = 5; i = i + 1; }", "!NAME_ERROR");
    brewin("func f() { while (true) { t = 1; return; } } main: f(); print(t);", "!NAME_ERROR");
}

#[test]
fn a_name_without_a_variable_is_a_function() {
    brewin("func f() { print(1); } main: g = f; g(); f = 2; print(f);", "1 2");
    brewin("func f() { return; } func f(a) { return; } main: g = f;", "!NAME_ERROR");
    brewin("g = print;", "!NAME_ERROR");
}

#[test]
fn assignment_never_copies() {
    brewin("a = @; b = a; b.x = 1; print(a.x);", "1");
    brewin("n = 0; f = lambda() { n = n + 1; print(n); }; g = f; f(); g();", "1 2");
    brewin("f = lambda() { print(1); }; g = f; f = 5; g();", "1");
}

#[test]
fn the_run_starts_at_main_without_parameters() {
    check(Language::Brewin, "func other() { print(1); }", "!NAME_ERROR");
    check(Language::Brewin, "func main(a) { print(1); }", "!NAME_ERROR");
    brewin("func main(a) { print(a); } main: main(4); return; print(5);", "4");
}

#[test]
fn a_call_tries_builtins_then_functions_then_variables() {
    brewin("func print(a) { return; } main: print(1);", "1");
    brewin("func f() { print(1); } main: f = lambda() { print(2); }; f();", "1");
    brewin("func f() { print(1); } main: f = lambda(a) { print(2); }; f(0);", "!NAME_ERROR");
    brewin("nothing();", "!NAME_ERROR");
}

#[test]
fn functions_overload_by_count_and_the_later_wins() {
    let functions = "func f() { print(0); } func f(a) { print(1); } func f(b) { print(2); }";
    brewin(&format!("{functions} main: f(); f(0); f(0, 0);"), "0 2 !NAME_ERROR");
}

#[test]
fn a_called_variable_must_hold_a_closure_of_that_count() {
    brewin("f = 5; f();", "!TYPE_ERROR");
    brewin("f = lambda(a) { return; }; f();", "!TYPE_ERROR");
    brewin("func g(a) { return; } main: f = g; f(1, 2);", "!TYPE_ERROR");
}

#[test]
fn the_callee_is_found_and_checked_before_the_arguments() {
    brewin("nothing(print(1));", "!NAME_ERROR");
    brewin("f = lambda() { return; }; f(print(1));", "!TYPE_ERROR");
    brewin("o = @; o.m = lambda() { return; }; o.m(print(1));", "!NAME_ERROR");
    brewin("func swap() { f = 0; return 7; } main: f = lambda(a) { print(a); }; f(swap());", "7");
}

#[test]
fn arguments_are_evaluated_in_the_callers_scopes() {
    brewin("func f(a, b) { print(a, b); } main: a = 1; f(2, a);", "21");
    brewin("x = 1; o = @; o.m = lambda(a) { print(a); }; x = 2; o.m(x);", "2");
}

#[test]
fn parameters_hide_this_which_hides_captures() {
    brewin("a = 1; f = lambda(a) { print(a); }; f(2);", "2");
    brewin("o = @; o.m = lambda(this) { print(this); }; o.m(3);", "3");
    brewin("this = 1; o = @; o.x = 4; o.m = lambda() { print(this.x); }; o.m();", "4");
    brewin("func f(a, a) { print(a); } main: f(1, 2);", "2");
}

#[test]
fn a_plain_parameter_is_a_deep_copy() {
    brewin("func f(n) { n = 2; } main: x = 1; f(x); print(x);", "1");
    brewin(
        "func f(p) { q = p.in; q.v = 2; } main: i = @; i.v = 1; o = @; o.in = i; f(o); print(i.v);",
        "1",
    );
    brewin(
        "func f(g) { g(); } main: n = 0; c = lambda() { n = n + 1; print(n); }; f(c); c();",
        "1 1",
    );
    brewin("func f(p) { o.v = 2; print(p.v); } main: o = @; o.v = 1; f(o);", "1");
}

#[test]
fn a_ref_parameter_shares_a_variables_or_a_fields_cell() {
    let set = "func set(ref r) { r = 9; }";
    brewin(&format!("{set} main: x = 1; set(x); y = 1; set(((y))); print(x, y);"), "99");
    brewin(&format!("{set} main: o = @; o.f = 1; set(o.f); print(o.f);"), "9");
    brewin(&format!("{set} main: p = @; p.f = 1; o = @; o.proto = p; set(o.f); print(p.f);"), "9");
    brewin(&format!("{set} main: x = 1; g = set; g(x); print(x);"), "9");
    brewin(&format!("{set} main: set(missing);"), "!NAME_ERROR");
    brewin("func f(ref a, ref b) { a = 5; print(b, x); } main: x = 1; f(x, x);", "55");
}

#[test]
fn any_other_ref_argument_gets_a_fresh_cell() {
    brewin(
        "func set(ref r) { r = 9; } main: x = 1; set(x + 0); set(nil); print(x, nil == 9);",
        "1false",
    );
    brewin("func call(ref f) { f(); } main: o = @; call(lambda() { o.v = 3; }); print(o.v);", "3");
}

#[test]
fn return_yields_a_deep_copy_or_nil() {
    brewin("func get() { return o; } main: o = @; o.v = 1; c = get(); c.v = 2; print(o.v);", "1");
    brewin(
        "func a() { return; } func b() { x = 1; } main: print(a() == nil, b() == nil);",
        "truetrue",
    );
}

#[test]
fn a_deep_copy_keeps_sharing_and_cycles_within_one_value() {
    let copy = "func copy(v) { return v; }";
    brewin(
        &format!(
            "{copy} main: s = @; o = @; o.a = s; o.b = s; c = copy(o); print(c.a == c.b, c.a == s);"
        ),
        "truefalse",
    );
    brewin(
        &format!("{copy} main: o = @; o.me = o; c = copy(o); print(c.me == c, c == o);"),
        "truefalse",
    );
    brewin(
        &format!(
            "{copy} main: p = @; p.v = 1; o = @; o.proto = p; c = copy(o); p.v = 2; print(c.v);"
        ),
        "1",
    );
    brewin("func same(a, b) { return a == b; } main: o = @; print(same(o, o));", "false");
}

#[test]
fn the_copy_of_a_closure_is_unequal_to_it() {
    brewin("func is_main(f) { return f == main; } main: print(is_main(main));", "false");
    brewin(
        "func copy(v) { return v; } main: f = lambda() { return; }; print(copy(f) == f);",
        "false",
    );
}

#[test]
fn a_copied_method_that_reassigns_its_capture_leaves_the_parameter_alone() {
    brewin(
        "func f(p) { p.m(); print(p.v); } main: o = @; o.v = 1; o.m = lambda() { o = 5; }; f(o); print(o.v);",
        "1 1",
    );
}

#[test]
fn a_lambda_copies_numbers_and_keeps_its_changes() {
    brewin("n = 0; f = lambda() { n = n + 1; print(n); }; n = 50; f(); f(); print(n);", "1 2 50");
}

#[test]
fn a_lambda_shares_the_cells_of_objects_and_closures() {
    brewin("o = @; f = lambda() { o = 5; }; f(); print(o);", "5");
    brewin("o = @; f = lambda() { print(o); }; o = 6; f();", "6");
    brewin(
        "g = lambda() { print(1); }; f = lambda() { g(); }; g = lambda() { print(2); }; f();",
        "2",
    );
}

#[test]
fn a_lambda_captures_its_callers_variables() {
    brewin(
        "func make() { return lambda() { print(x); }; } func via(x) { return make(); } main: f = via(3); x = 4; f();",
        "3",
    );
}

#[test]
fn a_name_that_was_not_captured_is_found_when_the_lambda_runs() {
    brewin("f = lambda() { print(late); late = 2; }; late = 1; f(); print(late);", "1 2");
    brewin("f = lambda(n) { if (n) { print(n); f(n - 1); } }; f(2);", "2 1");
}

#[test]
fn callees_see_captured_variables() {
    brewin(
        "func bump() { x = x + 1; print(x); } main: x = 1; f = lambda() { bump(); }; x = 9; f(); f();",
        "2 3",
    );
    brewin("func show() { print(x); } main: x = 1; f = lambda(g) { g(); }; x = 2; f(show);", "1");
}

#[test]
fn a_top_level_function_captures_nothing() {
    brewin("func show() { print(x); } main: x = 1; f = show; x = 2; f();", "2");
}

#[test]
fn recursion_goes_deeper_than_pythons() {
    brewin(
        "func sum(n) { if (n == 0) { return 0; } return n + sum(n - 1); } main: print(sum(2000));",
        "2001000",
    );
}

use crate::brewin;

#[test]
fn a_field_is_written_in_the_object_and_read_along_the_chain() {
    brewin(
        "g = @; g.v = 1; p = @; p.proto = g; o = @; o.proto = p; print(o.v); o.v = 2; print(o.v, p.v);",
        "1 21",
    );
    brewin(
        "p = @; o = @; o.proto = p; p.v = 1; print(o.v); q = @; q.v = 2; o.proto = q; print(o.v);",
        "1 2",
    );
}

#[test]
fn one_read_sees_a_field_that_later_hides_the_inherited_one() {
    brewin(
        "p = @; p.v = 1; o = @; o.proto = p; i = 0; while (i < 2) { print(o.v); o.v = 5; i = i + 1; }",
        "1 5",
    );
}

#[test]
fn the_value_is_evaluated_before_the_object_is_found() {
    brewin("missing.f = print(1);", "1 !NAME_ERROR");
    brewin(
        "func swap() { o = @; return 1; } main: o = @; old = o; o.f = swap(); print(o.f); print(old.f);",
        "1 !NAME_ERROR",
    );
}

#[test]
fn a_dot_needs_a_defined_object_with_that_field() {
    for place in ["print(o.f);", "o.f = 1;", "o.f();"] {
        brewin(place, "!NAME_ERROR");
        brewin(&format!("o = 1; {place}"), "!TYPE_ERROR");
        brewin(&format!("o = nil; {place}"), "!TYPE_ERROR");
    }
    brewin("o = @; print(o.f);", "!NAME_ERROR");
    brewin("o = @; o.f();", "!NAME_ERROR");
}

#[test]
fn a_method_is_a_closure_of_the_right_count() {
    brewin("o = @; o.m = 1; o.m();", "!TYPE_ERROR");
    brewin("o = @; o.m = lambda(a) { return; }; o.m();", "!NAME_ERROR");
    brewin("func show() { print(this.v); } main: o = @; o.v = 3; o.m = show; o.m();", "3");
}

#[test]
fn this_is_the_receiver_even_of_an_inherited_method() {
    brewin(
        "p = @; p.v = 0; p.m = lambda() { this.v = 1; }; o = @; o.proto = p; o.m(); print(o.v, p.v);",
        "10",
    );
    brewin("f = lambda() { print(this); }; f();", "!NAME_ERROR");
}

#[test]
fn this_shares_the_variables_cell() {
    brewin(
        "func reset() { this = 5; } main: o = @; alias = o; o.m = reset; o.m(); print(o, alias == 5);",
        "5false",
    );
}

#[test]
fn this_is_visible_to_callees_and_captured() {
    brewin(
        "func show() { print(this.v); } main: o = @; o.v = 1; o.m = lambda() { show(); }; o.m();",
        "1",
    );
    let made = "a = @; a.v = 1; b = @; b.v = 2; a.m = lambda() { b.g = lambda() { print(this.v); }; }; a.m();";
    brewin(&format!("{made} g = b.g; g();"), "1");
    brewin(&format!("{made} b.g();"), "2");
}

#[test]
fn a_methods_arguments_see_the_callers_this() {
    brewin(
        "b = @; b.v = 2; b.show = lambda(n) { print(n); }; a = @; a.v = 1; a.m = lambda() { b.show(this.v); }; a.m();",
        "1",
    );
}

#[test]
fn proto_takes_an_object_or_nil() {
    for wrong in ["1", r#""nil""#, "main"] {
        brewin(&format!("o = @; o.proto = {wrong};"), "!TYPE_ERROR");
    }
    brewin(
        "p = @; p.v = 1; o = @; o.proto = p; print(o.proto == p); o.proto = nil; print(o.proto == nil); print(o.v);",
        "true true !NAME_ERROR",
    );
    brewin("o = @; x = o.proto;", "!NAME_ERROR");
}

#[test]
fn a_proto_spoilt_through_ref_fails_the_lookup() {
    brewin(
        "func spoil(ref r) { r = 1; } main: o = @; o.own = 2; o.proto = @; spoil(o.proto); print(o.own); print(o.v);",
        "2 !TYPE_ERROR",
    );
}

#[test]
fn a_lookup_round_a_cycle_is_a_fault() {
    brewin(
        "a = @; b = @; b.v = 1; a.proto = b; b.proto = a; print(a.v); print(a.w);",
        "1 !FAULT_ERROR",
    );
    brewin("a = @; a.proto = a; a.m();", "!FAULT_ERROR");
}

#[test]
fn an_object_holds_many_fields() {
    let writes: String = (0..100).map(|n| format!("o.f{n} = {n}; ")).collect();
    brewin(
        &format!(
            "func last(p) {{ return p.f99; }} main: o = @; {writes} o.f50 = 0; print(o.f7, o.f50, last(o));"
        ),
        "7099",
    );
}

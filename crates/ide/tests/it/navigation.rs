use brewin_base::Language::{self, *};
use expect_test::expect;

use crate::{annotated, at_cursor, check};

#[track_caller]
fn definitions(language: Language, marked: &str) {
    check(language, marked, |db, cursor| {
        brewin_ide::definitions(db, cursor).iter().map(|target| target.focus).collect()
    });
}

#[track_caller]
fn references(language: Language, marked: &str) {
    check(language, marked, |db, cursor| {
        brewin_ide::references(db, cursor).iter().map(|reference| reference.range).collect()
    });
}

#[test]
fn a_variable_is_defined_by_its_first_assignment() {
    definitions(Brewin, "func main() { «x» = 1; x = 2; print(x$0); }");
    definitions(Brewin, "func main() { «x» = 1; $0x = 2; }");
    definitions(Brewin, "func main() { if (true) { x = 1; } «x» = 2; print($0x); }");
}

#[test]
fn every_caller_that_supplies_a_name_is_listed_and_no_other() {
    definitions(
        Brewin,
        "func show() { print($0x); }
         func a(«x») { show(); }
         func b() { «x» = 1; show(); }
         func c() { x = 2; }
         func main() { a(1); b(); c(); }",
    );
}

#[test]
fn a_parameter_hides_the_callers_variable() {
    definitions(Brewin, "func f(«x») { print($0x); } func main() { x = 1; f(2); }");
}

#[test]
fn a_captured_variable_outlives_its_function() {
    definitions(
        Brewin,
        "func make() { «n» = 0; return lambda() { print($0n); }; }
         func main() { f = make(); n = 5; f(); }",
    );
}

#[test]
fn a_call_goes_to_the_overload_with_its_argument_count() {
    definitions(Brewin, "func f() { return; } func «f»(a) { return; } func main() { $0f(1); }");
}

#[test]
fn a_method_is_found_through_the_prototype() {
    definitions(
        Brewin,
        "func main() { p = @; p.«m» = lambda() { return; }; other = @; other.m = 1;
           o = @; o.proto = p; o.$0m(); }",
    );
}

#[test]
fn a_field_of_this_is_that_of_the_receivers() {
    definitions(
        Brewin,
        "func main() { p = @; p.m = lambda() { print(this.$0f); };
           a = @; a.proto = p; a.«f» = 1; b = @; b.f = 2; a.m(); }",
    );
}

#[test]
fn definitions_in_the_other_languages() {
    definitions(Beeline, "var «a» = 1\n{\n var a = $0a + 1\n}");
    definitions(Minilang, "var x; function f(«x») { function() { $0x; }; } f(1);");
    definitions(Minilang, "function f() { $0g(); } function «g»() { 1; } f();");
    definitions(Minila, "if 1 < 2 then «x» := 1; else «x» := 2; fi y := $0x;");
    definitions(Oospy, "(set «x» 1) (def f () (begin (set y $0x) (set x 2) x)) (f)");
    definitions(Oospy, "(class A None (def «m» (self) 1)) (class B A (set k 1)) ((attr (B) $0m))");
}

#[test]
fn definitions_in_unfinished_and_unreached_code() {
    definitions(Brewin, "func main() {\n  «x» = 1;\n  print(x$0");
    definitions(Brewin, "func main() {\n  «x» = ;\n  if (x$0 <");
    definitions(Brewin, "func unused(«a») { return $0a; } func main() { return; }");
    definitions(Brewin, "func main() { «x» = 1; return; print($0x); }");
    definitions(Brewin, "func main() { «x» = 1; print(nothing); print($0x); }");
    definitions(Brewin, "func main() { «x» = 1; $0x + 1; }");
    definitions(Brewin, "func main() { «x» = 1; missing($0x); }");
    definitions(Brewin, "func «f»(a, b) { return; }\nfunc main() {\n  $0f(1,\n}");
    definitions(Beeline, "var «a» = 1\nprint $0a +");
    definitions(Minila, "«x» := 1; while x$0");
    definitions(Oospy, "(def f («a») (+ $0a");
}

#[test]
fn what_has_no_definition() {
    definitions(Brewin, "func main() { $0print(1); }");
    definitions(Brewin, "func main() { print($0nothing); }");
    definitions(Brewin, "func main() { x = 1; /* $0x */ }");
    definitions(Brewin, "$0");
}

#[test]
fn references_follow_dynamic_scope() {
    references(
        Brewin,
        "func bump() { «n» = «n» + 1; } func own(n) { print(n); }
         func main() { «$0n» = 0; bump(); own(«n»); }",
    );
}

#[test]
fn references_to_functions_and_fields() {
    references(Brewin, "func «$0f»() { return; } func main() { «f»(); g = «f»; g(); }");
    references(
        Brewin,
        "func main() { p = @; p.«$0v» = 1; o = @; o.proto = p; print(o.«v»); o.«v» = 2;
           q = @; q.v = 3; v = 4; }",
    );
}

#[test]
fn references_in_the_other_languages() {
    references(Beeline, "var «$0a» = 1\n{\n var a = «a»\n a = 2\n}\n«a» = 3");
    references(Minilang, "function «f»(n) { if (n) { «$0f»(n - 1); } } «f»(2);");
    references(Minila, "«x» := 1; while «$0x» < 3 do «x» := «x» + 1; od");
    references(
        Oospy,
        "(class P None (def init (self) (set (attr self «x») 1)))
         (set p (P)) ((attr p init)) (set x (attr p «$0x»))",
    );
}

#[test]
fn highlights_tell_reads_from_writes() {
    let (db, cursor) = at_cursor(Brewin, "func main() { $0x = 1; x = x + 1; }");
    let notes = brewin_ide::references(&db, cursor).into_iter().map(|reference| {
        let note = match (reference.is_definition, reference.is_write) {
            (true, _) => " definition",
            (_, true) => " write",
            _ => " read",
        };
        (reference.range, note.to_owned())
    });
    expect!["func main() { «x definition» = 1; «x write» = «x read» + 1; }"]
        .assert_eq(&annotated(db.parse().text(), notes));
}

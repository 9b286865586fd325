use brewin_base::Language::{self, *};
use expect_test::{Expect, expect};

use crate::{at_cursor, check};

#[track_caller]
fn renames(language: Language, marked: &str) {
    check(language, marked, |db, cursor| {
        assert!(brewin_ide::prepare_rename(db, cursor).unwrap().contains_inclusive(cursor));
        let edits = brewin_ide::rename(db, cursor, "fresh").unwrap();
        assert!(edits.iter().all(|edit| edit.text == "fresh"));
        edits.iter().map(|edit| edit.range).collect()
    });
}

#[track_caller]
fn refuses(language: Language, marked: &str, new_name: &str, reason: Expect) {
    let (db, cursor) = at_cursor(language, marked);
    reason.assert_eq(&brewin_ide::rename(&db, cursor, new_name).unwrap_err());
}

#[test]
fn a_variable_is_renamed_in_callees_and_in_their_other_callers() {
    renames(
        Brewin,
        "func show() { print(«x»); } func a(«x») { show(); } func alone(x) { print(x); }
         func main() { a(1); «$0x» = 2; show(); alone(3); }",
    );
}

#[test]
fn one_overload_is_renamed_with_its_calls() {
    renames(Brewin, "func «f»() { return; } func f(a) { return; } func main() { «$0f»(); f(1); }");
}

#[test]
fn a_field_is_renamed_with_what_it_overrides() {
    renames(
        Brewin,
        "func main() { p = @; p.«v» = 1; p.m = lambda() { print(this.«v»); };
           o = @; o.proto = p; o.«$0v» = 2; o.m(); q = @; q.v = 3; }",
    );
}

#[test]
fn the_other_languages() {
    renames(Beeline, "var «$0a» = 1\n{ var a = «a» }");
    renames(Minilang, "function f() { «g»(); } function «$0g»() { 1; } f();");
    renames(Minila, "«$0x» := 1; y := «x»;");
    renames(Oospy, "(class «$0A» None (set k 1)) (class B «A» (set j 1)) («A»)");
    renames(Oospy, "(class A None (set «k» 1) (def m (self) «$0k»)) (attr (A) «k»)");
    renames(Oospy, "(set «$0g» 1) (class A None (set k 1)) (attr (A) «g»)");
}

#[test]
fn unfinished_code() {
    renames(Brewin, "func main() {\n  «$0x» = 1\n  print(«x», \n}");
    refuses(
        Brewin,
        "func f() { $0g(); }\ng();\nfunc g() { return; }",
        "h",
        expect!["a syntax error hides what the `g` on line 2 means: mend that first"],
    );
}

#[test]
fn a_collision_is_refused_with_the_reason() {
    refuses(
        Brewin,
        "func main() { y = 1; $0x = 2; print(y); }",
        "y",
        expect!["`y` is already visible there: it is defined on line 1"],
    );
    refuses(
        Brewin,
        "func f() { y = 1; }\nfunc main() { $0x = 2; f(); print(x); }",
        "y",
        expect!["`y` would collide: the `y` on line 1 would mean something else than it does now"],
    );
    refuses(
        Brewin,
        "func f($0a, b) { return; } func main() { f(1, 2); }",
        "b",
        expect!["`b` is already visible there: it is defined on line 1"],
    );
    refuses(
        Brewin,
        "func f() { return; } func main() { $0x = 1; }",
        "f",
        expect!["`f` is already the function on line 1"],
    );
    refuses(
        Brewin,
        "func $0f() { return; } func main() { g = 1; h = f; }",
        "g",
        expect!["`g` would collide: the `f` on line 1 would mean something else than it does now"],
    );
    refuses(
        Brewin,
        "func main() { p = @; p.a = 1; o = @; o.proto = p; o.$0b = 2; }",
        "a",
        expect!["the object already has a field `a`, from line 1"],
    );
    refuses(
        Beeline,
        "var $0a = 1\nvar b = 2",
        "b",
        expect!["`b` is already defined in the same block"],
    );
    refuses(Minilang, "var $0a; var b;", "b", expect!["`b` is already defined in the same block"]);
    refuses(
        Minila,
        "$0x := 1; y := 2;",
        "y",
        expect!["`y` would collide: the `y` on line 1 would mean something else than it does now"],
    );
    refuses(
        Oospy,
        "(set y 1) (def f ($0x) (+ x y))",
        "y",
        expect!["`y` is already visible there: it is defined on line 1"],
    );
}

#[test]
fn names_with_a_meaning_of_their_own_are_refused() {
    refuses(
        Brewin,
        "func $0main() { return; }",
        "start",
        expect!["`main` is where a run starts, so it cannot be renamed"],
    );
    refuses(
        Brewin,
        "func main() { $0print(1); }",
        "show",
        expect!["`print` is built in, so it cannot be renamed"],
    );
    refuses(
        Brewin,
        "func main() { return; $0print(1); }",
        "show",
        expect!["`print` is built in, so it cannot be renamed"],
    );
    refuses(
        Brewin,
        "func main() { $0x = 1; }",
        "this",
        expect!["`this` is the object that a method is called on"],
    );
    refuses(
        Brewin,
        "func main() { o = @; o.$0p = 1; }",
        "proto",
        expect!["`proto` is the field that holds the prototype"],
    );
    refuses(
        Brewin,
        "func $0f() { return; } func main() { f(); }",
        "print",
        expect!["`print` is the name of a built-in"],
    );
    refuses(
        Brewin,
        "func main() { $0x = 1; }",
        "while",
        expect!["`while` is not a name in Brewin"],
    );
    refuses(Brewin, "func main() { $0x = 1; }", "a b", expect!["`a b` is not a name in Brewin"]);
    refuses(Brewin, "func main() { x = $01; }", "y", expect!["there is no name here to rename"]);
    refuses(
        Beeline,
        "$0print \"a\"",
        "show",
        expect!["`print` is built in, so it cannot be renamed"],
    );
    refuses(Oospy, "($0+ 1 2)", "plus", expect!["`+` is built in, so it cannot be renamed"]);
    refuses(Oospy, "(def $0f () 1) (f)", "if", expect!["`if` is not a name in OOSpy"]);
}

#[test]
fn code_that_nothing_calls_yet_is_renamed_too() {
    renames(
        Oospy,
        "(begin (class P None (begin (def init (self) (set (attr self «$0x») 1)) (def get (self) (attr self «x»))))
         (class Q None (def init (self) (set (attr self x) 2))) ((attr (Q) init)) (set p (P)) ((attr p init)))",
    );
    renames(
        Brewin,
        "func main() { base = @; base.get = lambda() { return this.«n»; }; o = @; o.proto = base; o.«$0n» = 1;
         other = @; other.n = 2; }",
    );
    renames(Brewin, "func size(box) { return box.«n»; } func main() { o = @; o.«$0n» = 1; }");
    renames(
        Brewin,
        "func add(n) { «total» = «total» + n; } func own(total) { print(total); } func main() { «$0total» = 0; own(1); }",
    );
    renames(Minilang, "var «$0n»; function later() { «n» = «n» + 1; } function own(n) { n; }");
    renames(Oospy, "(def later () (+ «n» 1)) (if False (set «$0n» 1) 0)");
    renames(Beeline, "var «$0n» = 1\nif (false) { «n» = «n» + 1 }");
    renames(Minila, "if 1 < 2 then «$0n» := 1; else «n» := 2; fi m := «n»;");
}

#[test]
fn a_tangle_does_not_stop_a_rename() {
    let link = |i: usize| format!("func f{i}(n) {{ return f{}(n) + f{0}(n); }}\n", i + 1);
    let tangle: String = (0..60).map(link).collect();
    renames(
        Brewin,
        &format!(
            "{tangle}func f60(n) {{ return «far»; }} func own(far) {{ print(far); }}
             func main() {{ «$0far» = 1; print(f0(inputi())); own(2); }}"
        ),
    );
}

//! The Brewin of Fall 2024: its base, and its types and structs.

use brewin_base::{Dialect, Edition};

use crate::editions::{FAULT, NAME, TYPE, Year};

const V2: Year = Year(Edition::Fall2024, Dialect::V2);
const V3: Year = Year(Edition::Fall2024, Dialect::V3);

#[test]
fn scope_is_lexical_and_a_declaration_acts_when_it_runs() {
    V2.check(&[
        ("func f() { print(x); } main: var x; x = 1; f();", NAME),
        ("func f(x) { print(x); var x; print(x == nil); } main: f(1);", "1|true"),
        ("var x; x = 1; if (true) { print(x); var x; x = 2; } print(x);", "1|1"),
        ("var x; print(1); var x;", "1|!NAME_ERROR"),
        ("x = print(1);", "1|!NAME_ERROR"),
        ("var i; for (i = 0; i < 2; i = i + 1) { var y; print(y == nil); y = i; }", "true|true"),
        ("var i; for (i = 0; i < 2; i = i + 1) { var i; i = 9; } print(i);", "2"),
        ("func f() { return 1; } main: var f; f = 2; print(f(), f);", "12"),
        ("func f() { return 1; } main: print(f);", NAME),
    ]);
}

#[test]
fn a_call_finds_its_function_before_it_evaluates_arguments() {
    V2.check(&[
        ("func f(a) { return; } main: f(print(1), 2);", NAME),
        ("func f(a, a) { print(a); } func g() { 1; } func g() { f(1, 2); } main: g();", "2"),
        ("print(inputi(\"n?\") + 1, inputs());", "n?|8word"),
        ("print(nil, print(1));", TYPE),
        ("print(false && print(1) == nil); 1 / 0;", "1|false"),
        ("print(1 / 0);", FAULT),
    ]);
}

const STRUCTS: &str = "struct a { n: int; b: bool; s: string; next: a; } struct b { n: int; }
    func say(n: int): int { print(n); return n; }";

#[test]
fn a_value_must_have_the_declared_type_when_it_is_reached() {
    V3.check_after(
        STRUCTS,
        &[
            ("var n: int; var b: bool; var s: string; var p: a; print(n, b, s, p);", "0falsenil"),
            ("var n: int; if (false) { n = true; } print(1); n = true;", "1|!TYPE_ERROR"),
            ("var b: bool; b = 99999999999999999999; print(b); b = 0; print(b);", "true|false"),
            ("func f(b: bool): bool { print(b); return 0; } main: print(f(5));", "true|false"),
            (
                "func f(s: string, n: int): void { return; } main: f(say(1), say(2));",
                "1|!TYPE_ERROR",
            ),
            ("func f(): string { return; } func g(): a { 1; } main: print(f(), g());", "nil"),
            ("func f(): void { return say(1); } main: f();", "1|!TYPE_ERROR"),
            ("func f(): void { print(1); } main: print(f());", "1|!TYPE_ERROR"),
            ("var x: int; var x: void;", TYPE),
            ("print(5 == true, !3, 2 && true); if (0) { print(1); }", "truefalsetrue"),
            ("print(say(1) == \"1\");", "1|!TYPE_ERROR"),
        ],
    );
}

#[test]
fn structs_are_shared_and_a_stored_nil_has_a_type() {
    V3.check_after(
        STRUCTS,
        &[
            ("var p: a; p = new a; print(p.n, p.b, p.s, p.next);", "0falsenil"),
            (
                "var p: a; var q: a; p = new a; q = p; q.n = 2; print(p.n, p == q, p == new a);",
                "2truefalse",
            ),
            ("var p: a; p = new a; p.n = 1; p = new a; print(p.n);", "0"),
            ("var p: a; var q: b; print(p == nil); print(p == q);", "true|!TYPE_ERROR"),
            ("var p: a; var q: b; p = q;", TYPE),
            ("var p: a; print(p.lack);", FAULT),
            ("var p: a; p = new a; print(p.n.n);", TYPE),
            ("print(new a);", TYPE),
        ],
    );
}

#[test]
fn an_assignment_finds_its_place_first() {
    V3.check_after(
        STRUCTS,
        &[
            ("x = say(1);", NAME),
            ("var p: a; p.n = say(1);", FAULT),
            ("var p: a; p = new a; p.lack = say(1);", NAME),
            (
                "func cut(p: a): int { p.next = nil; return 5; }
                 main: var p: a; var q: a; p = new a; q = new a; p.next = q;
                 p.next.n = cut(p); print(q.n, p.next);",
                "5nil",
            ),
        ],
    );
}

#[test]
fn bad_declarations_fail_before_main() {
    V3.check(&[
        ("func f(x) { return; } main: print(1);", TYPE),
        ("struct a { x: b; } struct b { n: int; } main: print(1);", TYPE),
        ("struct a { n: int; } struct a { n: int; } main: print(1);", TYPE),
        ("func f(): tree { return; } main:", TYPE),
        ("func f(): void { return; } main:", NAME),
    ]);
}

#[test]
fn errors_name_their_cause() {
    V3.check_errors(&[
        ("var n: int; n = \"1\";", "\"1\"", "`n` must be an int, not a string"),
        (
            "struct a { next: a; } main: var p: a; p = new a; p.next.next = p;",
            "p.next.next",
            "`p.next` is `nil`, so it has no field `next`",
        ),
        (
            "func f(x: tree): void { return; } main: 1;",
            "tree",
            "there is no type `tree`: a type is `int`, `bool`, `string` or a struct",
        ),
    ]);
}

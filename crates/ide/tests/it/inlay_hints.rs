use brewin_base::Language::{self, *};
use brewin_base::TextRange;
use expect_test::{Expect, expect};

use crate::{annotated, at_cursor, database, whole};

#[track_caller]
fn check(language: Language, text: &str, expected: Expect) {
    let db = database(language, text);
    let hints = brewin_ide::inlay_hints(&db, whole(&db)).into_iter();
    expected
        .assert_eq(&annotated(text, hints.map(|hint| (TextRange::empty(hint.offset), hint.label))));
}

#[test]
fn only_hints_in_the_range_are_given() {
    let (db, cursor) = at_cursor(Brewin, "func f(a) { return; } func main() { f(1); $0f(2); }");
    let hints = brewin_ide::inlay_hints(&db, TextRange::new(cursor, whole(&db).end()));
    assert_eq!(Vec::from_iter(hints.iter().map(|hint| u32::from(hint.offset - cursor))), [2]);
}

#[test]
fn parameter_names_and_ref() {
    check(
        Brewin,
        "func f(a, ref b) { return; } func main() { b = 1; f((1), b); }",
        expect!["func f(a, ref b) { return; } func main() { b = 1; f(«a:»(1), «ref»b); }"],
    );
    check(
        Brewin,
        "func main() { o = @; o.m = lambda(n) { return; }; o.m(1 + 2); }",
        expect!["func main() { o = @; o.m = lambda(n) { return; }; o.m(«n:»1 + 2); }"],
    );
    check(
        Minilang,
        "function f(a, b) { a; } f(1, 2);",
        expect!["function f(a, b) { a; } f(«a:»1, «b:»2);"],
    );
    check(
        Oospy,
        "(class A None (def m (self k) k)) ((attr (A) m) 1)",
        expect!["(class A None (def m (self k) k)) ((attr (A) m) «k:»1)"],
    );
}

#[test]
fn no_name_where_callees_disagree_or_an_argument_is_missing() {
    check(
        Brewin,
        "func f(a) { return; } func g(b) { return; } func main() { h = f; if (inputi()) { h = g; } h(1); }",
        expect![
            "func f(a) { return; } func g(b) { return; } func main() { h = f; if (inputi()) { h = g; } h(1); }"
        ],
    );
    check(
        Brewin,
        "func f(a, b) { return; } func main() { f(1, ); }",
        expect!["func f(a, b) { return; } func main() { f(«a:»1, ); }"],
    );
}

#[test]
fn captures() {
    check(
        Brewin,
        "func main() { n = 1; o = @; u = 2; f = lambda(a) { o.v = n + a; }; }",
        expect![
            "func main() { n = 1; o = @; u = 2; f = lambda(a)«captures n by copy, o by ref» { o.v = n + a; }; }"
        ],
    );
    check(
        Brewin,
        "/* dialect: v3 */ func main() { g = main; f = lambda() { h = g; }; }",
        expect![
            "/* dialect: v3 */ func main() { g = main; f = lambda()«captures g by copy» { h = g; }; }"
        ],
    );
    check(
        Brewin,
        "func main() { n = 1; f = lambda() { return lambda() { return n; }; }; }",
        expect![
            "func main() { n = 1; f = lambda()«captures n by copy» { return lambda()«captures n by copy» { return n; }; }; }"
        ],
    );
    check(
        Brewin,
        "func make() { return lambda() { return n; }; } func main() { n = 1; f = make(); f(); }",
        expect![
            "func make() { return lambda()«captures n by copy» { return n; }; } func main() { n = 1; f = make(); f(); }"
        ],
    );
    check(
        Minilang,
        "var g; function f(n) { function() { n + g; }; } f(1);",
        expect!["var g; function f(n) { function()«captures n by ref» { n + g; }; } f(«n:»1);"],
    );
    check(
        Oospy,
        "(def f (n) (def g () n) g) ((f 1))",
        expect!["(def f (n) (def g ()«captures n by ref» n) g) ((f «n:»1))"],
    );
}

use brewin_base::Language::{self, *};
use expect_test::{Expect, expect};

use crate::at_cursor;

/// The active parameter is in `«…»`, and of several signatures the active one has a `*`.
#[track_caller]
fn check(language: Language, marked: &str, expected: Expect) {
    let (db, cursor) = at_cursor(language, marked);
    let Some(help) = brewin_ide::signature_help(&db, cursor) else {
        return expected.assert_eq("nothing");
    };
    let show = |(index, signature): (usize, &brewin_ide::Signature)| {
        let mut label = signature.label.clone();
        if let Some(range) = signature.parameters.get(signature.active_parameter) {
            label.replace_range(range.clone(), &format!("«{}»", &signature.label[range.clone()]));
        }
        if index == help.active && help.signatures.len() > 1 { format!("*{label}") } else { label }
    };
    expected
        .assert_eq(&help.signatures.iter().enumerate().map(show).collect::<Vec<_>>().join("; "));
}

#[test]
fn the_parameter_at_the_cursor() {
    check(
        Brewin,
        "func f(a, ref b) { return; } func main() { f($0); }",
        expect!["func f(«a», ref b) -> nil"],
    );
    check(
        Brewin,
        "func f(a, ref b) { return; } func main() { f(1, $02); }",
        expect!["func f(a, «ref b») -> nil"],
    );
    check(
        Brewin,
        "func f(a, b) { return; } func main() { f(1, inputs($0)); }",
        expect!["inputs(«prompt?») -> string"],
    );
    check(
        Brewin,
        "func f(a, b) { return; } func main() { f(print(1, 2)$0, 3); }",
        expect!["func f(«a», b) -> nil"],
    );
    check(Brewin, "func main() { print(1, 2, $0); }", expect!["print(«values…») -> nil"]);
}

#[test]
fn overloads() {
    check(
        Brewin,
        "func f(a) { return; } func f(a, b) { return; } func main() { f($0); }",
        expect!["*func f(«a») -> nil; func f(«a», b) -> nil"],
    );
    check(
        Brewin,
        "func f(a) { return; } func f(a, b) { return; } func main() { f(1, $0); }",
        expect!["func f(a) -> nil; *func f(a, «b») -> nil"],
    );
}

#[test]
fn closures_and_methods() {
    check(Brewin, "func main() { g = lambda(n) { return n; }; g($0); }", expect!["lambda(«n»)"]);
    check(
        Brewin,
        "func main() { p = @; p.m = lambda(x, y) { return; }; o = @; o.proto = p; o.m(1, $0); }",
        expect!["lambda(x, «y») -> nil"],
    );
}

#[test]
fn unclosed_calls() {
    check(
        Brewin,
        "func f(a, b) { return; }\nfunc main() {\n  f($0",
        expect!["func f(«a», b) -> nil"],
    );
    check(
        Brewin,
        "func f(a, b) { return; }\nfunc main() {\n  f(1, $0\n}",
        expect!["func f(a, «b») -> nil"],
    );
    check(
        Brewin,
        "func f(a, b) { return; }\nfunc main() {\n  x = f(1,$0\n  print(x);\n}",
        expect!["func f(a, «b») -> nil"],
    );
    check(
        Brewin,
        "func f(a, b) { return; }\nfunc main() {\n  print(f((1), $0\n}",
        expect!["func f(a, «b») -> nil"],
    );
    check(
        Brewin,
        "func main() {\n  o = @;\n  o.m = lambda(a) { return; };\n  if (o.m($0\n}",
        expect!["lambda(«a») -> nil"],
    );
    check(Minilang, r#"substr("abc", $0"#, expect!["substr(text, «start», count) -> string"]);
    check(Oospy, "(def f (a b) a)\n(f 1 $0", expect!["def f (a «b»)"]);
}

#[test]
fn outside_the_arguments() {
    check(Brewin, "func main() { print$0(1); }", expect!["nothing"]);
    check(Brewin, "func main() { print $0(1); }", expect!["nothing"]);
    check(Brewin, "func main() { print(1)$0; }", expect!["nothing"]);
    check(Brewin, "func main() { print(lambda() { $0 }); }", expect!["nothing"]);
    check(Brewin, "func main() {\n  print(lambda() { x = 1;$0", expect!["nothing"]);
    check(Brewin, "func main() { print(1;$0 }", expect!["nothing"]);
    check(Brewin, "func main() { unknown($0); }", expect!["nothing"]);
}

#[test]
fn the_other_languages() {
    check(Minilang, "function f(a, b) { a; } f(1, $0);", expect!["function f(a, «b») -> int"]);
    check(Minilang, "get(mkarr(1), $0);", expect!["get(array, «index»)"]);
    check(Oospy, "(def f (a b) a) (f $0)", expect!["def f («a» b)"]);
    check(Oospy, "(+ 1 $0 2)", expect!["(+ a «b»)"]);
    check(Oospy, "(+ 1 $0)", expect!["(+ a «b»)"]);
    check(
        Oospy,
        "(class A None (def m (self k) k)) ((attr (A) m) $0)",
        expect!["def m (self «k»)"],
    );
    check(Oospy, "(def f (a b) a) (f 1 2)$0", expect!["nothing"]);
}

#[test]
fn a_class_is_called_without_arguments() {
    let class = "(class Point None (def init (self x) x))";
    check(Oospy, &format!("{class} (Point $0)"), expect!["(Point) -> Point"]);
    check(Oospy, &format!("{class}\n(set p (Point 1 $0"), expect!["(Point) -> Point"]);
    check(Oospy, &format!("{class} (set make Point) (make $0)"), expect!["(Point) -> Point"]);
    check(Oospy, &format!("{class} (set p (Point)) (p $0)"), expect!["nothing"]);
}

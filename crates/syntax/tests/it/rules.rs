//! The grammar of each language: how it groups, what it takes and what it refuses.

use brewin_base::Code;
use brewin_base::Language::{self, *};
use brewin_syntax::{Lexicon, Parse, SyntaxKind, SyntaxNode};

use crate::{fixed, in_main, only_error, valid};

/// The code of `node`, with brackets round each operation and nested statement.
fn grouped(node: &SyntaxNode) -> String {
    use SyntaxKind::*;
    let parts = node.children_with_tokens().map(|part| match part.as_node() {
        Some(node) => grouped(node),
        None => part.to_string(),
    });
    let code: String = parts.collect();
    if matches!(node.kind(), Binary | Unary | Assign | If) { format!("[{code}]") } else { code }
}

/// The brackets in `expected` are taken out, and the parser must put them back.
#[track_caller]
fn assert_groups(language: Language, expected: &str) {
    let text = expected.replace(['[', ']'], "");
    assert_eq!(grouped(&valid(language, &text).root()), expected);
}

#[track_caller]
fn assert_grammar(language: Language, wrap: fn(&str) -> String, takes: &[&str], refuses: &[&str]) {
    for text in takes {
        valid(language, &wrap(text));
    }
    for text in refuses {
        assert!(Parse::new(language, &wrap(text)).has_errors(), "{text}");
    }
}

fn token_kinds(language: Language, text: &str) -> Vec<SyntaxKind> {
    crate::tokens(&valid(language, text)).iter().map(|token| token.kind()).collect()
}

#[test]
fn brewin_precedence() {
    assert_groups(Brewin, &in_main("[a || [b && [c == [d + [e * [-[!f]]]]]]];"));
    assert_groups(Brewin, &in_main("[[[[[[[-a] / b] * c] - d] + e] && f] || g];"));
    assert_groups(Brewin, &in_main("[[[[[[a == b] < c] != d] <= e] > f] >= g];"));
    assert_groups(Brewin, &in_main("[o.x = [[-o.f(1)] * ([a-[-b]])]];"));
}

#[test]
fn brewin_statements() {
    let takes = [
        "return; return 1; 1 + 2; @; nil; \"a\\\"; --x;",
        "_a = aé٣; this = proto; print = inputi;",
        "f = lambda(ref a, b) { a; }; o.m(f(1), (2));",
        "/* a /* b */ x = \"/* c\";",
        "var = 1; for(1); do = new; not(and, or); elif(int); print; def = struct;",
        "if (a) { b; } elif(c); f\n(1); return\n1;",
        "print(\"a\\\", \"b\\\", \"it's “so”\");",
    ];
    let refuses = [
        "",
        "é = 1;",
        "x = \"a\nb\";",
        "/* a /* b */ c */ x;",
        "(x) = 1;",
        "f(x = 1);",
        "f().x;",
        "@.x;",
        "{ x; }",
        "lambda() { x; }();",
        "x;;",
    ];
    assert_grammar(Brewin, in_main, &takes, &refuses);
}

#[test]
fn a_brewin_file_holds_only_functions() {
    let takes = ["func a() { x; } func a(ref b, c) { x; }", "func endfunc() { endfunc; }"];
    let refuses = ["x = 1;", "func () { x; }", "func f(a.b) { x; }", "func f(ref) { x; }"];
    assert_grammar(Brewin, str::to_owned, &takes, &refuses);
}

#[test]
fn a_prompt_takes_statements_functions_and_nothing() {
    for text in ["", "x = 1; func f() { x; } f();"] {
        assert_eq!(Parse::interactive(Brewin, text).errors(), []);
    }
    assert!(!Parse::interactive(Minilang, "").has_errors());
}

#[test]
fn a_minila_prompt_takes_expressions_at_the_top_level() {
    for text in ["1 + 2", "x;", "x = 1", "x := 1; (x) * 2", "-x; x"] {
        assert_eq!(Parse::interactive(Minila, text).errors(), [], "{text}");
    }
    for text in ["x = 1;", "1 2", "while x do x; od", "1 := 2;"] {
        assert_eq!(Parse::interactive(Minila, text).errors().len(), 1, "{text}");
    }
}

#[test]
fn beeline_precedence() {
    assert_groups(Beeline, "[a = [b = [c or [d and [e == [f < [g + [h * [![-i]]]]]]]]]]");
    assert_groups(Beeline, "[[[[a - b] - c] >= d] != e]");
    assert_groups(Beeline, "[if (a) [if (b) c\nelse [if (d) {} else e]]]");
}

#[test]
fn beeline_statements() {
    let takes = [
        "",
        "\n// only a comment\n\n",
        "if (\n\na\n\n)\n\n{\n}\n\nelse\n\nprint 1",
        "while (\na\n)\n{ var _b1 }",
        "{ print 1 }\n{}",
        "print 12 + 1.5 + .5 + \"a\nb\\\"",
        "print 1or\"a\\\"or\"b\"",
        "print (a = null)",
    ];
    let refuses = [
        "print 1 +\n2",
        "print (\n1)",
        "print\n1",
        "if\n(a) b",
        "if (a and\nb) c",
        "print 1 print 2",
        "if (a) b else c",
        "print 1.",
        "print 1e6",
        "var aé",
        "if (true) var a = 1",
        "if (a) b\nelse\nvar c",
        "while (a) var b",
        "a\x0c",
        "1 = 2",
    ];
    assert_grammar(Beeline, str::to_owned, &takes, &refuses);
}

#[test]
fn minilang_precedence() {
    assert_groups(Minilang, "[a = [b = [[c < d] || [[[e - f] + [[g * h] / i]] != j]]]];");
}

#[test]
fn minilang_statements() {
    let takes = [
        "var a1; f((a = 1), b && c); if (a = 1) { a; } else { b; }",
        r#""\"\n\r\t";"#,
        "function f() { function(a, b) { a; }; } function() { 1; };",
        "return(1); true; nil;",
        "\"two\nlines\";",
    ];
    let refuses = [
        "a && b && c;",
        "a || b && c;",
        "a < b < c;",
        "-1;",
        "/* c */ 1;",
        "a_b;",
        r#""\\";"#,
        "f(a = 1);",
        "a.b;",
        "if (a) {}",
        "function f() { function g() { 1; } }",
        "function f(ref a) { 1; }",
    ];
    assert_grammar(Minilang, str::to_owned, &takes, &refuses);
}

#[test]
fn minila_precedence() {
    assert_groups(Minila, "[x := [[a || b] && [[c < d] = [e + [[[-f] % g] * h]]]]];");
}

#[test]
fn minila_statements() {
    let takes = ["", "if a then else fi while a != 0do od", "x1:=--1;"];
    let refuses = [
        "x;",
        "x := 1",
        "x := a >= b;",
        "x := !a;",
        "a_b := 1;",
        "x := \"a\";",
        "// c",
        "x := y := 1;",
    ];
    assert_grammar(Minila, str::to_owned, &takes, &refuses);
}

#[test]
fn oospy_atoms() {
    use SyntaxKind::*;
    let kinds = token_kinds(Oospy, "-1\t2.5\r1.e+17 - +1 a.b \"x; inf None if");
    assert_eq!(kinds, [Int, Float, Float, Ident, Ident, Ident, Ident, Ident, NilKw, Ident]);
    assert_eq!(token_kinds(Oospy, "1_000 007 1. .5 -1x"), [Int, Int, Float, Ident, Ident]);
    for text in ["1+", "(set 2nd 1)", "1__0", "1_", "1.2.3", "1._5", "0x10", "1e5"] {
        assert_eq!(only_error(Oospy, text).code, Code::InvalidLiteral, "{text}");
    }
    assert_eq!(fixed(Oospy, "1e+17", &only_error(Oospy, "1e+17")).unwrap(), "1.0e+17");
}

#[test]
fn oospy_forms() {
    let takes = [
        "",
        "1 2 (begin)",
        "(def f () 1 2)",
        "(set (attr (f) x) 1)",
        "((f 1)(+ 1 2 3))",
        "(class A None 1)",
    ];
    let refuses = [
        "()",
        "(if a b)",
        "(if a b c d)",
        "(set (f) 1)",
        "(attr a 1)",
        "(def f (a))",
        "(class A None)",
    ];
    assert_grammar(Oospy, str::to_owned, &takes, &refuses);
}

#[test]
fn names() {
    let is_name = |language, text| Lexicon::of(language).is_name(text);
    assert!(is_name(Brewin, "_é") && is_name(Oospy, "a-b?") && is_name(Beeline, "func"));
    for text in ["", "é", "1a", "a b", "while", "a\u{200b}"] {
        assert!(!is_name(Brewin, text), "{text}");
    }
}

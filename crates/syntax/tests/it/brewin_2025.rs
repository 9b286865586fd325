//! The grammar of Fall 2025, and what it says to a learner's slips.

use brewin_base::Edition::Fall2025;
use brewin_syntax::ast;
use expect_test::expect;

use crate::{explain, valid};

fn in_main(statements: &str) -> String {
    format!("def main() {{ {statements} }}")
}

fn before_main(definitions: &str) -> String {
    format!("{definitions} def main() {{ a; }}")
}

#[test]
fn only_lambda_with_one_letter_of_a_type_is_a_keyword() {
    valid(Fall2025, &in_main("lambda = lambda1f + lambdax + lambdaii + lambdaAB(func, for, ref);"));
    valid(Fall2025, &in_main("af = lambdaA() { return lambdaZ() { a; }; };"));
}

#[test]
fn an_ampersand_marks_a_reference() {
    let parse = valid(Fall2025, "def f(&a, b, & /* c */ c) { a && b; }");
    let params = parse.root().descendants().filter_map(ast::Param::cast);
    assert_eq!(Vec::from_iter(params.map(|param| param.is_ref())), [true, false, true]);
}

#[test]
fn statements() {
    let cases = [
        "var xi = 1;",
        "bvar xi = 1;",
        "bvar ai, bi;",
        "var xi: int;",
        "var int xi;",
        "int xi = 1;",
        "str names;",
        "var str;",
        "int = 1;",
        "for (i = 0; i < 3; i++) { a; }",
        "for (var i = 0; i < 3; i = i + 1) { a; }",
        "while (a) {}",
        "if (a) { b; } else if (c) { d; }",
        "try { a; } catch \"e\" { b; }",
        "raise \"e\";",
        "xi += 1;",
        "def g() { a; }",
    ];
    expect![[r#"
        var xi = 1;
          [=] `var` takes no value: assign it in a statement of its own
          => var xi; xi = 1;
        bvar xi = 1;
          [=] `bvar` takes no value: assign it in a statement of its own
          => bvar xi; xi = 1;
        bvar ai, bi;
          [,] `bvar` declares one variable at a time
          => bvar ai; bvar bi;
        var xi: int;
          [: int] Fall 2025's Brewin has no type annotations
          => var xi;
        var int xi;
          [int ] Fall 2025's Brewin has no type annotations
          => var xi;
        int xi = 1;
          [int] a variable is declared with `var`: write `var xi;`
          => var xi; xi = 1;
        str names;
          [str] a variable is declared with `var`: write `var names;`
          => var names;
        var str;
          [str] `str` is a keyword, so it cannot be a variable name
        int = 1;
          [int] `int` is a keyword, so it cannot be a variable name
        for (i = 0; i < 3; i++) { a; }
          [for] Fall 2025's Brewin has no `for`: write a `while` loop
          => i = 0; while (i < 3) { a; i = i + 1; }
        for (var i = 0; i < 3; i = i + 1) { a; }
          [for] Fall 2025's Brewin has no `for`: write a `while` loop
          => var i; i = 0; while (i < 3) { a; i = i + 1; }
        while (a) {}
          [{}] a block needs at least one statement in Brewin
          => while (a) { nil; }
        if (a) { b; } else if (c) { d; }
          [else if] Brewin has no `else if`: write `else { if … }`
          => if (a) { b; } else { if (c) { d; } }
        try { a; } catch "e" { b; }
          [try] Fall 2025's Brewin has no exceptions
        raise "e";
          [raise] Fall 2025's Brewin has no exceptions
        xi += 1;
          [+=] Brewin has no `+=`: write `xi = xi + 1`
          => xi = xi + 1;
        def g() { a; }
          [def g] a named function can only be defined at the top level
    "#]]
    .assert_eq(&explain(Fall2025, in_main, &cases));
}

#[test]
fn values() {
    let cases = [
        "x = int();",
        "x = int(a, b);",
        "x = str;",
        "x = closure f;",
        "x = new T();",
        "x = f().y;",
        "x = f()();",
        "x = a & b;",
        "f(&x);",
        "f(ref x);",
        "xf = lambda(a) { print(a); };",
        "xf = lambda(a) { return a; };",
        "xf = def(a) { a; };",
        "lambdai = 1;",
    ];
    expect![[r#"
        x = int();
          [)] `int` converts exactly one value
        x = int(a, b);
          [,] `int` converts exactly one value
        x = str;
          [str] `str` is a keyword, so it cannot be a variable name
        x = closure f;
          [closure] `closure` is reserved, but has no known meaning
          => x = f;
        x = new T();
          [new] Fall 2025's Brewin has no `new` and no classes: `@` makes an empty object
        x = f().y;
          [.] only a variable or a field can stand before a dot in Brewin: assign `f()` to a variable first
        x = f()();
          [(] only a name can be called in Brewin: assign `f()` to a variable first
        x = a & b;
          [&] Brewin writes `&&`, not `&`
          => x = a && b;
        f(&x);
          [&] `&` goes on the parameter, not on the argument
          => f(x);
        f(ref x);
          [ref] `&` goes on the parameter, not on the argument
          => f(x);
        xf = lambda(a) { print(a); };
          [lambda] a lambda starts with `lambda` and the letter of its result's type, not `lambda`
          => xf = lambdav(a) { print(a); };
        xf = lambda(a) { return a; };
          [lambda] a lambda starts with `lambda` and the letter of its result's type, not `lambda`
          => xf = lambdai(a) { return a; };
        xf = def(a) { a; };
          [def] a lambda starts with `lambda` and the letter of its result's type, not `def`
          => xf = lambdav(a) { a; };
        lambdai = 1;
          [lambdai] `lambdai` is a keyword, so it cannot be a variable name
    "#]]
    .assert_eq(&explain(Fall2025, in_main, &cases));
}

#[test]
fn definitions() {
    let cases = [
        "def f(ref a) { a; }",
        "def f(int a) { a; }",
        "def f(int &a) { a; }",
        "def f(a: int) { a; }",
        "def f(str) { a; }",
        "def f() -> int { a; }",
        "def f(): int { a; }",
        "def int f() { a; }",
        "int f() { a; }",
        "def str() { a; }",
        "interface A {}",
        "interface A { var xi; }",
        "interface A { def gof(xi); }",
        "interface A { gof(xi) { a; } }",
        "interface A { xi: int; }",
        "interface A { xi, yi; }",
        "interface A { gof(xi) }",
        "def f() { a; } interface A { xi; }",
    ];
    expect![[r#"
        def f(ref a) { a; }
          [ref] Fall 2025's Brewin marks a reference with `&`, not `ref`
          => def f(&a) { a; }
        def f(int a) { a; }
          [int ] Fall 2025's Brewin has no type annotations
          => def f(a) { a; }
        def f(int &a) { a; }
          [int ] Fall 2025's Brewin has no type annotations
          => def f(&a) { a; }
        def f(a: int) { a; }
          [: int] Fall 2025's Brewin has no type annotations
          => def f(a) { a; }
        def f(str) { a; }
          [str] `str` is a keyword, so it cannot be a parameter name
        def f() -> int { a; }
          [ -> int] Fall 2025's Brewin has no type annotations
          => def f() { a; }
        def f(): int { a; }
          [: int] Fall 2025's Brewin has no type annotations
          => def f() { a; }
        def int f() { a; }
          [int ] Fall 2025's Brewin has no type annotations
          => def f() { a; }
        int f() { a; }
          [int] a function starts with `def`, not `int`
          => def f() { a; }
        def str() { a; }
          [str] `str` is a keyword, so it cannot be a function name
        interface A {}
          [{}] an interface needs at least one member
        interface A { var xi; }
          [var] a member of an interface is written without `var`
          => interface A { xi; }
        interface A { def gof(xi); }
          [def] a member of an interface is written without `def`
          => interface A { gof(xi); }
        interface A { gof(xi) { a; } }
          [{] a member has no body: assign one after making the object
        interface A { xi: int; }
          [: int] Fall 2025's Brewin has no type annotations
          => interface A { xi; }
        interface A { xi, yi; }
          [,] a member ends with `;`, not `,`
          => interface A { xi; yi; }
        interface A { gof(xi) }
          [)] missing `;` after `)`
          => interface A { gof(xi); }
        def f() { a; } interface A { xi; }
          [interface A] an interface must stand before all the functions
          => interface A { xi; }\n\ndef f() { a; }
    "#]]
    .assert_eq(&explain(Fall2025, before_main, &cases));
}

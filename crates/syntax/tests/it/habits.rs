//! What learners bring from other languages: one error each, and a fix where one is mechanical.

use brewin_base::Language::*;
use expect_test::expect;

use crate::{explain, in_main};

#[test]
fn brewin_statements() {
    let cases = [
        "if (a) {}",
        "if (a) { b; } else if (c) { d; } else { e; }",
        "if (a) { b; } elif (c) { d; }",
        "a; // note\n",
        "a; # note\n",
        "var x = 1;",
        "int x;",
        "int x, y;",
        "if x > 1 { a; }",
        "if (x) a;",
        "if (x); { a; }",
        "if (x) { a; };",
        "print \"a\", b;",
        "func g() { a; }",
        "ref = 1;",
        "x = if;",
    ];
    expect![[r#"
        if (a) {}
          [{}] a block needs at least one statement in Brewin
          => if (a) { nil; }
        if (a) { b; } else if (c) { d; } else { e; }
          [else if] Brewin has no `else if`: write `else { if … }`
          => if (a) { b; } else { if (c) { d; } else { e; } }
        if (a) { b; } elif (c) { d; }
          [elif] Brewin has no `elif`: write `else { if … }`
          => if (a) { b; } else { if (c) { d; } }
        a; // note\n
          [//] Brewin has no `//` comments: write `/* … */`
          => a; /* note */
        a; # note\n
          [#] Brewin has no `#` comments: write `/* … */`
          => a; /* note */
        var x = 1;
          [var] Brewin has no `var`: an assignment creates the variable
          => x = 1;
        int x;
          [int] Brewin has no `int`: an assignment creates the variable
          => x = nil;
        int x, y;
          [int] Brewin has no `int`: an assignment creates the variable
        if x > 1 { a; }
          [x > 1] the condition of `if` needs parentheses
          => if (x > 1) { a; }
        if (x) a;
          [a] Brewin needs braces around every body
          => if (x) { a; }
        if (x); { a; }
          [;] expected `{`, found `;`
        if (x) { a; };
          [;] this `;` ends no statement
          => if (x) { a; }
        print "a", b;
          [print] `print` is a function: its arguments go in parentheses
          => print("a", b);
        func g() { a; }
          [func g] a named function can only be defined at the top level
        ref = 1;
          [ref] `ref` is a keyword, so it cannot be a variable name
        x = if;
          [if] `if` is a keyword, so it cannot be a variable name
    "#]]
    .assert_eq(&explain(Brewin, in_main, &cases));
}

#[test]
fn brewin_loops() {
    let cases = [
        "for (int i = 0; i < 3; i++) { f(i); }",
        "for (i = 9; i > 0; --i) { f(i); }",
        "for (; i < 9; i *= 1 + 1) { f(i); }",
        "for (;;) { f(); }",
        "for (i = 0; i < 3; i++) f(i);",
        "for x in xs { f(x); }",
        "do { a; } while (x);",
    ];
    expect![[r#"
        for (int i = 0; i < 3; i++) { f(i); }
          [for] Brewin has no `for`: write a `while` loop
          => i = 0; while (i < 3) { f(i); i = i + 1; }
        for (i = 9; i > 0; --i) { f(i); }
          [for] Brewin has no `for`: write a `while` loop
          => i = 9; while (i > 0) { f(i); i = i - 1; }
        for (; i < 9; i *= 1 + 1) { f(i); }
          [for] Brewin has no `for`: write a `while` loop
          => while (i < 9) { f(i); i = i * (1 + 1); }
        for (;;) { f(); }
          [for] Brewin has no `for`: write a `while` loop
          => while (true) { f(); }
        for (i = 0; i < 3; i++) f(i);
          [for] Brewin has no `for`: write a `while` loop
        for x in xs { f(x); }
          [for] Brewin has no `for`: write a `while` loop
        do { a; } while (x);
          [do] Brewin has no `do … while`: write a `while` loop
    "#]]
    .assert_eq(&explain(Brewin, in_main, &cases));
}

#[test]
fn brewin_operators() {
    let cases = [
        "x = 2 * a % b;",
        "x = a % f(b);",
        "x += 1;",
        "x *= a + b;",
        "x %= 2;",
        "o.n--;",
        "++x;",
        "y = x++;",
        "x = y = 1;",
        "if (x = 1) { a; }",
        "x = not a == b;",
        "x = a and b;",
        "x = a & b;",
        "x = a !== b;",
        "x = a // 2;\n",
    ];
    expect![[r#"
        x = 2 * a % b;
          [%] Brewin has no `%`: write `a - a / b * b`
          => x = (2 * a - 2 * a / b * b);
        x = a % f(b);
          [%] Brewin has no `%`: write `a - a / b * b`
        x += 1;
          [+=] Brewin has no `+=`: write `x = x + 1`
          => x = x + 1;
        x *= a + b;
          [*=] Brewin has no `*=`: write `x = x * (a + b)`
          => x = x * (a + b);
        x %= 2;
          [%=] Brewin has no `%=`: write `x = x - x / 2 * 2`
          => x = x - x / 2 * 2;
        o.n--;
          [--] Brewin has no `--`: write `o.n = o.n - 1`
          => o.n = o.n - 1;
        ++x;
          [++] Brewin has no `++`: write `x = x + 1`
          => x = x + 1;
        y = x++;
          [++] Brewin has no `++`: assign in a statement of its own
        x = y = 1;
          [=] an assignment is a statement of its own in Brewin
        if (x = 1) { a; }
          [=] an assignment is a statement of its own in Brewin
          => if (x == 1) { a; }
        x = not a == b;
          [not] Brewin has no `not`: write `!(a == b)`
          => x = !(a == b);
        x = a and b;
          [and] Brewin has no `and`: write `&&`
          => x = a && b;
        x = a & b;
          [&] Brewin writes `&&`, not `&`
          => x = a && b;
        x = a !== b;
          [!==] Brewin writes `!=`, not `!==`
          => x = a != b;
        x = a // 2;\n
          [//] Brewin writes `/`, not `//`
          => x = a / 2;
    "#]]
    .assert_eq(&explain(Brewin, in_main, &cases));
}

#[test]
fn brewin_values() {
    let cases = [
        "x = 1.5;",
        "x = 1e6;",
        "x = 'a';",
        "x = 'a\"b';",
        "x = \"a \\\"b\\\" c\";",
        "print(\"a);\n",
        "x = a[1][2];",
        "x = new Point();",
        "x = func(a) { a; };",
        "f(1, 2,);",
        "f(1 2);",
        "f(ref x);",
    ];
    expect![[r#"
        x = 1.5;
          [1.5] Brewin has only integers, so a number has no decimal point
          => x = 1;
        x = 1e6;
          [1e6] `1e6` is neither a number nor a name
        x = 'a';
          ['] a string needs straight double quotes (`"`), not single quotes
          => x = "a";
        x = 'a"b';
          ['] a string needs straight double quotes (`"`), not single quotes
        x = "a \"b\" c";
          [\"] Brewin has no escapes, so a string cannot hold `"`
        print("a);\n
          ["a] this string is never closed
          => print("a");
        x = a[1][2];
          [[] Brewin has no `[…]` lists or indexing
        x = new Point();
          [new] Brewin has no `new` and no classes: `@` makes an empty object
        x = func(a) { a; };
          [func] a function without a name starts with `lambda`
          => x = lambda(a) { a; };
        f(1, 2,);
          [,] a list does not end with `,`
          => f(1, 2);
        f(1 2);
          [1] missing `,` after `1`
          => f(1, 2);
        f(ref x);
          [ref] `ref` goes on the parameter, not on the argument
          => f(x);
    "#]]
    .assert_eq(&explain(Brewin, in_main, &cases));
}

#[test]
fn a_value_is_moved_to_a_variable_only_if_that_keeps_the_meaning() {
    let cases = [
        "print(a.b.c);",
        "b1 = 0; a.b.c = b1;",
        "x = f()();",
        "print(g(), a.b.c);",
        "x = y + f()();",
        "a.b.c = f();",
        "while (a.b.c) { x; }",
    ];
    expect![[r#"
        print(a.b.c);
          [.] only a variable can stand before a dot in Brewin: assign `a.b` to a variable first
          => b1 = a.b; print(b1.c);
        b1 = 0; a.b.c = b1;
          [.] only a variable can stand before a dot in Brewin: assign `a.b` to a variable first
          => b1 = 0; b2 = a.b; b2.c = b1;
        x = f()();
          [(] only a name can be called in Brewin: assign `f()` to a variable first
          => value1 = f(); x = value1();
        print(g(), a.b.c);
          [.] only a variable can stand before a dot in Brewin: assign `a.b` to a variable first
        x = y + f()();
          [(] only a name can be called in Brewin: assign `f()` to a variable first
        a.b.c = f();
          [.] only a variable can stand before a dot in Brewin: assign `a.b` to a variable first
        while (a.b.c) { x; }
          [.] only a variable can stand before a dot in Brewin: assign `a.b` to a variable first
    "#]]
    .assert_eq(&explain(Brewin, in_main, &cases));
}

#[test]
fn brewin_definitions() {
    let cases = [
        "main() { a; }",
        "void main() { a; }",
        "func main { a; }",
        "func f(int a) { a; }",
        "func f(a: int) { a; }",
        "func f() { a; };",
        "func f() { a; }}",
        "x = 1; print(x);",
    ];
    expect![[r#"
        main() { a; }
          [main] a function starts with `func`
          => func main() { a; }
        void main() { a; }
          [void] a function starts with `func`, not `void`
          => func main() { a; }
        func main { a; }
          [main] missing `()` after `main`
          => func main() { a; }
        func f(int a) { a; }
          [int ] Brewin has no type annotations
          => func f(a) { a; }
        func f(a: int) { a; }
          [: int] Brewin has no type annotations
          => func f(a) { a; }
        func f() { a; };
          [;] this `;` ends no statement
          => func f() { a; }
        func f() { a; }}
          [}] this `}` closes nothing
          => func f() { a; }
        x = 1; print(x);
          [x] this is outside any function: a Brewin file holds only `func` definitions
    "#]]
    .assert_eq(&explain(Brewin, str::to_owned, &cases));
}

#[test]
fn beeline() {
    let cases = [
        "print 1;",
        "var a = 1; print a",
        "print a&&b",
        "print a % 2",
        "print 1.",
        "print (1\n+ 2)",
        "if (a) {} elif (b) {}",
        "x += 1",
        "f(1)",
        "/* c */",
        "var print = 1",
        "for (var i = 0; i < 3; i++) {\n print i\n}",
    ];
    expect![[r#"
        print 1;
          [;] Beeline has no `;`: a statement ends with its line
          => print 1
        var a = 1; print a
          [;] Beeline has no `;`: a statement ends with its line
          => var a = 1\n print a
        print a&&b
          [&&] Beeline writes `and`, not `&&`
          => print a and b
        print a % 2
          [%] Beeline has no `%`, and no other way to take a remainder in one step
        print 1.
          [1.] a digit must follow the decimal point
          => print 1
        print (1\n+ 2)
          [1] an expression cannot go on in the next line in Beeline
        if (a) {} elif (b) {}
          [elif] Beeline has no `elif`: write `else if`
          => if (a) {} else if (b) {}
        x += 1
          [+=] Beeline has no `+=`: write `x = x + 1`
          => x = x + 1
        f(1)
          [(] Beeline has no function calls
        /* c */
          [/*] Beeline has no `/*` comments: write `// …`
          => // c
        var print = 1
          [print] `print` is a keyword, so it cannot be a variable name
        for (var i = 0; i < 3; i++) {\n print i\n}
          [for] Beeline has no `for`: write a `while` loop
    "#]]
    .assert_eq(&explain(Beeline, str::to_owned, &cases));
}

#[test]
fn minilang() {
    let cases = [
        "a && b && c && d;",
        "a || b && c;",
        "a && b || c && d || e;",
        "a < b < c;",
        "x = 2 * -y;",
        "x = !a;",
        "var x = 1;",
        "function f() { return 1; }",
        "f(1)(2);",
        "f(x = 1);",
        "if (a) { b; } else if (c) { d; }",
        "for (i = 0; i < 3; i = i + 1) { f(i); }",
        "\"a\\qb\";",
        "1; // c",
    ];
    expect![[r#"
        a && b && c && d;
          [&&] `&&` does not chain in minilang: add parentheses
          => ((a && b) && c) && d;
        a || b && c;
          [&&] `&&` does not chain in minilang: add parentheses
          => a || (b && c);
        a && b || c && d || e;
          [||] `||` does not chain in minilang: add parentheses
          => ((a && b) || (c && d)) || e;
        a < b < c;
          [<] `<` does not chain in minilang: add parentheses
          => (a < b) < c;
        x = 2 * -y;
          [-] minilang has no unary minus: write `(0 - y)`
          => x = 2 * (0 - y);
        x = !a;
          [!] minilang has no `!`: write `(a == 0)`
          => x = (a == 0);
        var x = 1;
          [=] `var` takes no value in minilang: assign it in a statement of its own
          => var x; x = 1;
        function f() { return 1; }
          [return] minilang has no `return`: a function yields its last statement's value
        f(1)(2);
          [(] only a name can be called in minilang: assign `f(1)` to a variable first
          => var value1; value1 = f(1);\nvalue1(2);
        f(x = 1);
          [=] an assignment needs parentheses to be an argument
          => f((x = 1));
        if (a) { b; } else if (c) { d; }
          [else if] minilang has no `else if`: write `else { if … }`
          => if (a) { b; } else { if (c) { d; } }
        for (i = 0; i < 3; i = i + 1) { f(i); }
          [for] minilang has no `for`: write a `while` loop
        "a\qb";
          [\q] `\q` is not an escape
        1; // c
          [//] minilang has no comments
          => 1;
    "#]]
    .assert_eq(&explain(Minilang, str::to_owned, &cases));
}

#[test]
fn minila() {
    let cases = [
        "x = 1;",
        "x := a <= b;",
        "x := a == b;",
        "x += 1;",
        "if a then x := 1; fi",
        "while a do x := 1; fi",
        "while (a) { x := 1; }",
        "if (a) { x := 1; } else { y := 1; }",
    ];
    expect![[r#"
        x = 1;
          [=] Minila assigns with `:=`; `=` compares
          => x := 1;
        x := a <= b;
          [<=] Minila has no `<=`: write `(a > b) = 0`
          => x := (a > b) = 0;
        x := a == b;
          [==] Minila writes `=`, not `==`
          => x := a = b;
        x += 1;
          [+=] Minila has no `+=`: write `x := x + 1`
          => x := x + 1;
        if a then x := 1; fi
          [;] missing `else` after `;`
          => if a then x := 1; else fi
        while a do x := 1; fi
          [fi] `while` ends with `od`, not `fi`
          => while a do x := 1; od
        while (a) { x := 1; }
          [{] Minila has no braces: write `while … do … od`
        if (a) { x := 1; } else { y := 1; }
          [{] Minila has no braces: write `if … then … else … fi`
    "#]]
    .assert_eq(&explain(Minila, str::to_owned, &cases));
}

#[test]
fn oospy() {
    let cases =
        ["(if a b)", "(set 1 2)", "(set a 1 2)", "(def f x x)", "(+ 1 2))", "(set point (Point)"];
    expect![[r#"
        (if a b)
          [if] the second branch is missing: write `(if condition then else)`
        (set 1 2)
          [1] expected a name: write `(set name value)`
        (set a 1 2)
          [2] this form has too many parts: write `(set name value)`
        (def f x x)
          [x] the parameter list is missing: write `(def name (parameters) body)`
        (+ 1 2))
          [)] this `)` closes nothing
          => (+ 1 2)
        (set point (Point)
          [)] missing `)` after `)`
          => (set point (Point))
    "#]]
    .assert_eq(&explain(Oospy, str::to_owned, &cases));
}

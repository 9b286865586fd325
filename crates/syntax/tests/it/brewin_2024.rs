//! The grammar of Fall 2024, and what it says to a learner's slips.

use brewin_base::Edition::Fall2024;
use expect_test::expect;

use crate::{Reader, explain, in_main, valid};

fn in_typed_main(statements: &str) -> String {
    format!("func main(): void {{ {statements} }}")
}

fn before_main(definitions: &str) -> String {
    format!("{definitions} func main() {{ a; }}")
}

#[test]
fn the_words_of_other_years_are_names() {
    valid(Fall2024, &in_main("var while; while = lambda(ref) + int(def); throw(bvar.interface);"));
}

#[test]
fn each_habit_in_the_head_of_a_for_has_its_own_error() {
    let errors = Fall2024.read(&in_main("for (int i = 0; i < 3; i++) { a; }")).errors();
    let messages: Vec<_> = errors.iter().map(|error| error.message.as_str()).collect();
    let declaration = "a `for` cannot declare its variable: declare it before the loop";
    assert_eq!(messages, [declaration, "Brewin has no `++`: write `i = i + 1`"]);
}

#[test]
fn declarations() {
    let cases = [
        "var x = 1;",
        "var x: int = 1 + 2;",
        "var a, b;",
        "var a, b: int;",
        "var a = 1, b = 2;",
        "var x int;",
        "var int x;",
        "var x:;",
        "var a.b;",
        "var;",
        "var new;",
        "var = 1;",
        "int x;",
        "let x = 1;",
        "bvar x;",
    ];
    expect![[r#"
        var x = 1;
          [=] `var` takes no value: assign it in a statement of its own
          => var x; x = 1;
        var x: int = 1 + 2;
          [=] `var` takes no value: assign it in a statement of its own
          => var x: int; x = 1 + 2;
        var a, b;
          [,] `var` declares one variable at a time
          => var a; var b;
        var a, b: int;
          [,] `var` declares one variable at a time
          => var a: int; var b: int;
        var a = 1, b = 2;
          [=] `var` takes no value: assign it in a statement of its own
          => var a; a = 1; var b; b = 2;
        var x int;
          [x] missing `:` after `x`
          => var x: int;
        var int x;
          [int] a type follows the name and a `:` in Brewin
          => var x: int;
        var x:;
          [;] expected a type, found `;`
        var a.b;
          [.] only a variable can be declared, not a field
        var;
          [;] expected a variable name, found `;`
        var new;
          [new] `new` is a keyword, so it cannot be a variable name
        var = 1;
          [var] `var` is a keyword, so it cannot be a variable name
        int x;
          [int] a variable is declared with `var`: write `var x;`
          => var x;
        let x = 1;
          [let] a variable is declared with `var`: write `var x;`
          => var x; x = 1;
        bvar x;
          [bvar] a variable is declared with `var`: write `var x;`
          => var x;
    "#]]
    .assert_eq(&explain(Fall2024, in_main, &cases));
}

#[test]
fn declarations_in_a_typed_function() {
    let cases = [
        "int x;",
        "int x = 1, y;",
        "String s = \"a\";",
        "Node n = new Node;",
        "for (var i = 0; i < 3; i = i + 1) { a; }",
    ];
    expect![[r#"
        int x;
          [int] a variable is declared with `var`: write `var x: int;`
          => var x: int;
        int x = 1, y;
          [int] a variable is declared with `var`: write `var x: int;`
          => var x: int; x = 1; var y: int;
        String s = "a";
          [String] a variable is declared with `var`: write `var s: string;`
          => var s: string; s = "a";
        Node n = new Node;
          [Node] a variable is declared with `var`: write `var n: Node;`
          => var n: Node; n = new Node;
        for (var i = 0; i < 3; i = i + 1) { a; }
          [var] a `for` cannot declare its variable: declare it before the loop
          => var i: int; for (i = 0; i < 3; i = i + 1) { a; }
    "#]]
    .assert_eq(&explain(Fall2024, in_typed_main, &cases));
}

#[test]
fn loops() {
    let cases = [
        "while (i < f(n)) { a; }",
        "while (true) { a; }",
        "do { a; } while (x);",
        "for (var i = 0; i < 3; i = i + 1) { a; }",
        "for (var i: int = 0; i < 3; i = i + 1) { a; }",
        "for (i = 0; i < 3; i++) { a; }",
        "for (i = 3; i > 0; --i) { a; }",
        "for (i = 0; i < 3; i += 2) { a; }",
        "for (i = 0; i < 3; i + 1) { a; }",
        "for (; i < 3; i = i + 1) { a; }",
        "for (i = 0; i < 3;) { a; }",
        "for (i = 0; i < 3) { a; }",
        "for (i = 0, i < 3; i = i + 1) { a; }",
        "for (i = 0; i < 3; i = i + 1;) { a; }",
        "for i = 0; i < 3; i = i + 1 { a; }",
        "for (i < 3) { a; }",
        "for x in xs { a; }",
        "for (i = 0; i < 3; i = i + 1) {}",
        "for (i = 0; i < 3; i = i + 1) a;",
    ];
    expect![[r#"
        while (i < f(n)) { a; }
          [while] Fall 2024's Brewin has no `while`: write a `for` loop
          => for (i = i; i < f(n); i = i) { a; }
        while (true) { a; }
          [while] Fall 2024's Brewin has no `while`: write a `for` loop
        do { a; } while (x);
          [do] Brewin has no `do … while`: write a `for` loop
        for (var i = 0; i < 3; i = i + 1) { a; }
          [var] a `for` cannot declare its variable: declare it before the loop
          => var i; for (i = 0; i < 3; i = i + 1) { a; }
        for (var i: int = 0; i < 3; i = i + 1) { a; }
          [var] a `for` cannot declare its variable: declare it before the loop
          => var i: int; for (i = 0; i < 3; i = i + 1) { a; }
        for (i = 0; i < 3; i++) { a; }
          [++] Brewin has no `++`: write `i = i + 1`
          => for (i = 0; i < 3; i = i + 1) { a; }
        for (i = 3; i > 0; --i) { a; }
          [--] Brewin has no `--`: write `i = i - 1`
          => for (i = 3; i > 0; i = i - 1) { a; }
        for (i = 0; i < 3; i += 2) { a; }
          [+=] Brewin has no `+=`: write `i = i + 2`
          => for (i = 0; i < 3; i = i + 2) { a; }
        for (i = 0; i < 3; i + 1) { a; }
          [i + 1] the update of a `for` must be an assignment
        for (; i < 3; i = i + 1) { a; }
          [;] the start of a `for` must be an assignment
        for (i = 0; i < 3;) { a; }
          [)] the update of a `for` must be an assignment
        for (i = 0; i < 3) { a; }
          [)] a `for` has three parts: a start, a condition and an update
        for (i = 0, i < 3; i = i + 1) { a; }
          [,] `;` separates the three parts of a `for`, and each is one assignment or test
          => for (i = 0; i < 3; i = i + 1) { a; }
        for (i = 0; i < 3; i = i + 1;) { a; }
          [;] no `;` follows the update of a `for`
          => for (i = 0; i < 3; i = i + 1) { a; }
        for i = 0; i < 3; i = i + 1 { a; }
          [for] the three parts of a `for` need parentheses
          => for (i = 0; i < 3; i = i + 1) { a; }
        for (i < 3) { a; }
          [for] a `for` has three parts: a start, a condition and an update
        for x in xs { a; }
          [for] a `for` has three parts: a start, a condition and an update
        for (i = 0; i < 3; i = i + 1) {}
          [{}] a block needs at least one statement in Brewin
          => for (i = 0; i < 3; i = i + 1) { nil; }
        for (i = 0; i < 3; i = i + 1) a;
          [a] Brewin needs braces around every body
          => for (i = 0; i < 3; i = i + 1) { a; }
    "#]]
    .assert_eq(&explain(Fall2024, in_main, &cases));
}

#[test]
fn exceptions() {
    let cases = [
        "try { a; }",
        "try { a; } catch (\"e\") { b; }",
        "try { a; } catch (e) { b; }",
        "try { a; } catch { b; }",
        "try { a; } except \"e\" { b; }",
        "try { a; } catch \"e\" { b; } finally { c; }",
        "try { a; } catch \"e\" {}",
        "catch \"e\" { b; }",
        "throw \"e\";",
        "raise;",
        "try { a; } \"e\" { b; }",
        "{ a; } catch \"e\" { b; }",
    ];
    expect![[r#"
        try { a; }
          [try] this `try` has no `catch`
        try { a; } catch ("e") { b; }
          [("e")] the string after `catch` takes no parentheses
          => try { a; } catch "e" { b; }
        try { a; } catch (e) { b; }
          [catch] `catch` needs a string: it cannot catch everything, or name a variable
        try { a; } catch { b; }
          [catch] `catch` needs a string: it cannot catch everything, or name a variable
        try { a; } except "e" { b; }
          [except] Brewin writes `catch`, not `except`
          => try { a; } catch "e" { b; }
        try { a; } catch "e" { b; } finally { c; }
          [finally] Brewin has no `finally`
        try { a; } catch "e" {}
          [{}] a block needs at least one statement in Brewin
          => try { a; } catch "e" { nil; }
        catch "e" { b; }
          [catch] this `catch` follows no `try` block
        throw "e";
          [throw] Brewin writes `raise`, not `throw`
          => raise "e";
        raise;
          [;] expected an expression, found `;`
        try { a; } "e" { b; }
          [}] missing `catch` after `}`
          => try { a; } catch "e" { b; }
        { a; } catch "e" { b; }
          [{] a block must belong to a function, an `if`, a `for` or a `try`
    "#]]
    .assert_eq(&explain(Fall2024, in_main, &cases));
}

#[test]
fn values() {
    let cases = [
        "x = new T();",
        "x = new T(1, 2);",
        "x = new;",
        "x = @;",
        "x = f().y;",
        "x = new T.y;",
        "a.b(1);",
        "f(1)(2);",
        "x = lambda(a) { return a; };",
        "f(ref x);",
        "f(&x);",
        "x = a % 2;",
        "if (a) { b; } else if (c) { d; }",
        "a; // note\n",
        "func g() { a; }",
        "struct s { a: int; }",
    ];
    expect![[r#"
        x = new T();
          [()] `new` takes no parentheses: every field starts at its default
          => x = new T;
        x = new T(1, 2);
          [(] `new` takes no parentheses: every field starts at its default
        x = new;
          [;] expected a struct's name, found `;`
        x = @;
          [@] Fall 2024's Brewin has no `@`: define a struct, and write `new Name`
        x = f().y;
          [.] only a variable or a field can stand before a dot in Brewin: assign `f()` to a variable first
        x = new T.y;
          [.] only a variable or a field can stand before a dot in Brewin: assign `new T` to a variable first
        a.b(1);
          [(] Fall 2024's Brewin has no methods, so `a.b` cannot be called
        f(1)(2);
          [(] only a function's name can be called in Fall 2024's Brewin
        x = lambda(a) { return a; };
          [lambda] Fall 2024's Brewin has no lambdas: define a named function
        f(ref x);
          [ref] Fall 2024's Brewin has no reference parameters
        f(&x);
          [&] Fall 2024's Brewin has no reference parameters
        x = a % 2;
          [%] Brewin has no `%`: write `a - a / b * b`
          => x = (a - a / 2 * 2);
        if (a) { b; } else if (c) { d; }
          [else if] Brewin has no `else if`: write `else { if … }`
          => if (a) { b; } else { if (c) { d; } }
        a; // note\n
          [//] Brewin has no `//` comments: write `/* … */`
          => a; /* note */
        func g() { a; }
          [func g] a named function can only be defined at the top level
        struct s { a: int; }
          [struct s] a struct can only be defined at the top of the file
    "#]]
    .assert_eq(&explain(Fall2024, in_main, &cases));
}

#[test]
fn definitions() {
    let cases = [
        "func f() -> int { a; }",
        "func f() int { a; }",
        "func int f() { a; }",
        "int f() { a; }",
        "f(): int { a; }",
        "func f(int a) { a; }",
        "func f(a int) { a; }",
        "func f(var a) { a; }",
        "func f(ref a) { a; }",
        "func f(&a) { a; }",
        "func f(): nil { a; }",
        "func f(): { a; }",
        "struct s {}",
        "struct s { a; }",
        "struct s { int a; }",
        "struct s { var a: int; }",
        "struct s { a: int, b: int; }",
        "struct s { a: int }",
        "struct s { a: int = 1; }",
        "struct s { new: int; }",
        "struct s { a: int; func f(): int { b; } }",
        "struct s { a: int; };",
        "struct { a: int; }",
        "class s { a: int; }",
        "var x;",
    ];
    expect![[r#"
        func f() -> int { a; }
          [->] a function's result type follows `:`, not `->`
          => func f(): int { a; }
        func f() int { a; }
          [)] missing `:` after `)`
          => func f(): int { a; }
        func int f() { a; }
          [int] a type follows the name and a `:` in Brewin
          => func f(): int { a; }
        int f() { a; }
          [int] a function starts with `func`, not `int`
          => func f(): int { a; }
        f(): int { a; }
          [f] a function starts with `func`
          => func f(): int { a; }
        func f(int a) { a; }
          [int] a type follows the name and a `:` in Brewin
          => func f(a: int) { a; }
        func f(a int) { a; }
          [a] missing `:` after `a`
          => func f(a: int) { a; }
        func f(var a) { a; }
          [var] `var` declares only the variables in a function's body
          => func f(a) { a; }
        func f(ref a) { a; }
          [ref] Fall 2024's Brewin has no reference parameters
        func f(&a) { a; }
          [&] Fall 2024's Brewin has no reference parameters
        func f(): nil { a; }
          [nil] `nil` is a keyword, so it cannot be a type
        func f(): { a; }
          [{] expected a type, found `{`
        struct s {}
          [{}] a struct needs at least one field
        struct s { a; }
          [a] a field needs a type, as in `count: int;`
        struct s { int a; }
          [int] a type follows the name and a `:` in Brewin
          => struct s { a: int; }
        struct s { var a: int; }
          [var] a field of a struct is written without `var`
          => struct s { a: int; }
        struct s { a: int, b: int; }
          [,] a field ends with `;`, not `,`
          => struct s { a: int; b: int; }
        struct s { a: int }
          [int] missing `;` after `int`
          => struct s { a: int; }
        struct s { a: int = 1; }
          [=] a field has no value: assign one after making the object
        struct s { new: int; }
          [new] `new` is a keyword, so it cannot be the name of a field
        struct s { a: int; func f(): int { b; } }
          [func] a struct holds only fields: write a function that takes it as an argument
        struct s { a: int; };
          [;] this `;` ends no statement
          => struct s { a: int; }
        struct { a: int; }
          [{] expected the name of a struct, found `{`
        class s { a: int; }
          [class] Brewin has no classes: write a `struct`
        var x;
          [var] this is outside any function: a Brewin file holds only `struct` and `func` definitions
    "#]]
    .assert_eq(&explain(Fall2024, before_main, &cases));
}

#[test]
fn whole_files() {
    let cases =
        ["struct s { a: int; }", "func main() { a; }\n/* Its note. */\nstruct s { a: int; }\n"];
    expect![[r#"
        struct s { a: int; }
          [}] the file holds no function: a program needs `func main() { … }`
        func main() { a; }\n/* Its note. */\nstruct s { a: int; }\n
          [struct s] a struct must stand before all the functions
          => /* Its note. */\nstruct s { a: int; }\n\nfunc main() { a; }
    "#]]
    .assert_eq(&explain(Fall2024, str::to_owned, &cases));
}

use brewin_base::Language::{self, *};
use expect_test::{Expect, expect};

use crate::at_cursor;

#[track_caller]
fn check(language: Language, marked: &str, expected: Expect) {
    let (db, cursor) = at_cursor(language, marked);
    let hover = brewin_ide::hover(&db, cursor, None);
    let text = hover.map_or("nothing".to_owned(), |hover| hover.contents.plain());
    expected.assert_eq(&text.replace("\n\n", " ¶ "));
}

#[test]
fn a_comment_stays_text_in_markdown() {
    let (db, cursor) = at_cursor(Brewin, "/* [a](b) <i> `c`\n # d */\nfunc $0main() { return; }");
    expect![[r#"
        ```brewin
        func main() -> nil
        ```

        \[a\](b) \<i\> \`c\`  
        \# d"#]]
    .assert_eq(&brewin_ide::hover(&db, cursor, None).unwrap().contents.markdown());
}

#[test]
fn types() {
    check(Brewin, "func main() { x = 1; print($0x); }", expect!["x: int"]);
    check(
        Brewin,
        r#"func main() { x = nil; if (inputi()) { x = "s"; } y = x$0; }"#,
        expect!["x: string | nil"],
    );
    check(Brewin, "func main() { x = 1 $0< 2; }", expect!["bool"]);
    check(
        Brewin,
        "func main() { $0f = lambda(ref a) { return 1; }; f(2); }",
        expect!["f: lambda(ref a) -> int"],
    );
}

#[test]
fn a_function_shows_its_signature_and_comment() {
    check(
        Brewin,
        "/* Adds one. */\nfunc inc(ref n) { return n + 1; }\nfunc main() { $0inc(1); }",
        expect!["func inc(ref n) -> int ¶ Adds one."],
    );
    check(
        Brewin,
        r#"func $0unused(a) { return "s"; } func main() { return; }"#,
        expect!["func unused(a) -> string"],
    );
    check(Brewin, "func main() {\n  a = 1; /* about a */\n  $0b = 2;\n}", expect!["b: int"]);
}

#[test]
fn an_object_shows_own_and_inherited_fields() {
    check(
        Brewin,
        r#"func main() { p = @; p.m = lambda() { return 1; }; o = @; o.proto = p; o.n = "s"; x = $0o; }"#,
        expect![[r#"
            o: object {
              proto: object
              n: string
              m: lambda() -> int (inherited)
            }"#]],
    );
    check(
        Brewin,
        "func main() { p = @; p.v = 1; o = @; o.proto = p; print(o.$0v); }",
        expect!["v: int ¶ inherited from `p`"],
    );
}

#[test]
fn where_a_binding_comes_from() {
    check(
        Brewin,
        "func f() { print($0x); } func main() { x = 1; f(); }",
        expect!["x: int ¶ from the caller `main`"],
    );
    check(
        Brewin,
        "func main() { x = 1; f = lambda() { print($0x); }; f(); }",
        expect!["x: int ¶ captured by copy from `main`"],
    );
    check(
        Brewin,
        "func main() { o = @; f = lambda() { x = $0o; }; f(); }",
        expect!["o: object {} ¶ captured by reference from `main`"],
    );
    check(
        Brewin,
        "func f(ref a) { $0a = 2; } func main() { x = 1; f(x); }",
        expect!["ref a: int ¶ a parameter of `f`"],
    );
    check(
        Brewin,
        "func f() { print($0x); } func main() { return; }",
        expect!["x: unknown ¶ no run gets here yet, so nothing supplies it"],
    );
    check(
        Brewin,
        "func f(a) { print($0a); } func main() { return; }",
        expect!["a: unknown ¶ a parameter of `f`"],
    );
}

#[test]
fn built_ins_and_keywords() {
    check(
        Brewin,
        "func main() { x = $0inputi(); }",
        expect![
            "inputi(prompt?) -> int ¶ Reads a line of input as an integer. A prompt is printed first, on a line of its own."
        ],
    );
    check(
        Brewin,
        "func main() { $0while (false) { x = 1; } }",
        expect![
            "Runs its block for as long as the condition holds. Each round has a scope of its own."
        ],
    );
    check(
        Brewin,
        "func main() { o = @; o.m = lambda() { x = $0this; }; o.m(); }",
        expect![[r#"
        this: object {
          m: lambda() -> nil
        } ¶ During `object.method()`, the variable before the dot. Functions that the method calls see it too."#]],
    );
    check(
        Brewin,
        "func main() { o = @; o.$0proto = nil; }",
        expect!["proto: nil ¶ The object that this one inherits fields from, or `nil`."],
    );
    check(
        Brewin,
        "func main() { o = $0@; o.a = 1; }",
        expect![[r#"
        object {
          a: int
        } ¶ Makes a new object with no fields."#]],
    );
    check(
        Brewin,
        "func main() { return; $0print(1); }",
        expect![
            "print(values…) -> nil ¶ Writes integers, booleans and strings with nothing between them, then a newline."
        ],
    );
}

#[test]
fn the_other_languages() {
    check(
        Beeline,
        "// The total.\nvar a = 1.5\nprint \"\" + $0a",
        expect!["a: number ¶ The total."],
    );
    check(
        Beeline,
        r#"$0print "a""#,
        expect![[
            r#"print(text) -> null ¶ Writes a string, with no newline after it. To print a number, write `"" + n`."#
        ]],
    );
    check(
        Beeline,
        "var a = true $0and false",
        expect!["Whether both booleans hold. The right one is evaluated only if the left holds."],
    );
    check(Minilang, "function f(a) { mkarr(a); } $0f(1);", expect!["function f(a) -> array"]);
    check(
        Minilang,
        r#"$0strlen("a");"#,
        expect!["strlen(text) -> int ¶ The number of characters in a string."],
    );
    check(
        Minilang,
        "var f; f = $0function(a) { a; };",
        expect![
            "function(a) ¶ Defines a function, which yields the value of its last statement. Without a name it is a closure that shares the variables around it."
        ],
    );
    check(Minilang, "var g; function f() { $0g; } f();", expect!["g: int"]);
    check(Minila, "x := 1; y := $0x;", expect!["x: int"]);
    check(
        Minila,
        "$0while 0 do od",
        expect!["`while E do S od` runs the statements for as long as `E` is not 0."],
    );
    check(
        Oospy,
        "(class P None (set k 1) (def m (self) 2.0)) (set p (P)) $0p",
        expect![[r#"
        p: P {
          k: int (inherited)
          m: def m (self) -> float (inherited)
        }"#]],
    );
    check(Oospy, "($0+ 1 2)", expect!["(+ a b) ¶ The sum of two numbers."]);
    check(Oospy, "(def $0f (a b) (/ a b)) (f 1 2)", expect!["def f (a b) -> float"]);
    check(
        Oospy,
        "($0def f (a) a)",
        expect!["`(def name (parameters) body)` binds a function in the current environment."],
    );
    check(
        Oospy,
        "(class $0P None (set k 1))",
        expect![[r#"
        P: class P {
          k: int
        }"#]],
    );
    check(
        Oospy,
        "(set a $0None)",
        expect!["None ¶ No value: what `set`, `def` and `class` yield."],
    );
}

#[test]
fn each_language_has_its_own_words() {
    check(
        Oospy,
        "(def adder (n) (begin (def add (m) (+ $0n m)) add)) ((adder 1) 2)",
        expect!["n: int ¶ from the environment of `adder`"],
    );
    check(
        Minilang,
        "function adder(n) { function(m) { $0n + m; }; } var add; add = adder(1); add(2);",
        expect!["n: int ¶ captured from `adder`"],
    );
}

#[test]
fn a_bare_declaration_shows_what_its_variable_holds_later() {
    check(Minilang, "var $0data; data = mkarr(1); len(data);", expect!["data: int | array"]);
}

#[test]
fn unfinished_code() {
    check(Brewin, "func main() {\n  x = \"s\";\n  print(x$0", expect!["x: string"]);
    check(
        Brewin,
        "func main() {\n  o = @;\n  o.a = 1;\n  $0o.\n}",
        expect![[r#"
        o: object {
          a: int
        }"#]],
    );
    check(Brewin, "func main() { print($0nothing); }", expect!["nothing"]);
    check(Brewin, "func main() { /* $0while */ return; }", expect!["nothing"]);
}

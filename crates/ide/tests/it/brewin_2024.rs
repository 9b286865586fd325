//! The editor features in the Brewin of Fall 2024.

use expect_test::expect;

use crate::answers::{self, answers};

#[test]
fn hover_shows_declared_types() {
    let cases = [
        "struct n { v: int; next: n; } func main(): void { var a: n; print($0a); }",
        "struct n { /* Its worth. */ v: int; } func f(a: n): int { return a.$0v; }",
        "struct n {\n/* Its worth. */\nv: int; } func f(a: n): int { return a.$0v; }",
        "\n/* A cell. */\nstruct n { v: int; } func f(a: $0n): void { return; }",
        "struct $0n { v: int; }",
        "struct n { v: int; } func f($0a: n): void { return; }",
        "func f(a: int): bool { return a; } func main(): void { $0f(1); }",
        "func main(): void { var b: bool; $0b = 5; }",
        "func main(): void { var s: $0string; }",
        "func main(): void { var s: $0nothing; }",
    ];
    expect![[r#"
        struct n { v: int; next: n; } func main(): void { var a: n; print($0a); }
          → a: n { v: int next: n }
        struct n { /* Its worth. */ v: int; } func f(a: n): int { return a.$0v; }
          → v: int ¶ a field of `struct n`
        struct n {
        /* Its worth. */
        v: int; } func f(a: n): int { return a.$0v; }
          → v: int ¶ a field of `struct n` ¶ Its worth.

        /* A cell. */
        struct n { v: int; } func f(a: $0n): void { return; }
          → struct n { v: int } ¶ A cell.
        struct $0n { v: int; }
          → struct n { v: int }
        struct n { v: int; } func f($0a: n): void { return; }
          → a: n { v: int } ¶ a parameter of `f`
        func f(a: int): bool { return a; } func main(): void { $0f(1); }
          → func f(a: int): bool
        func main(): void { var b: bool; $0b = 5; }
          → b: bool
        func main(): void { var s: $0string; }
          → string ¶ Text. It starts as `""`.
        func main(): void { var s: $0nothing; }
          → nothing
    "#]]
    .assert_eq(&answers("2024 v3", &cases, answers::hover));
}

#[test]
fn a_field_is_defined_in_the_struct_of_its_object() {
    let cases = [
        "struct a { v: int; } struct b { v: int; } func unused(x: b): int { return x.$0v; }",
        "struct a { v: int; } struct b { v: a; } func main(): void { var x: b; x.v.$0v = 1; }",
        "struct a { v: int; } struct b { w: a; } func main(): void { var x: b; x.$0v = 1; }",
        "struct a { v: int; v: bool; } func f(x: a): void { x.$0v = 1; }",
        "struct a { v: int; } func main(): void { var a: a; a = new $0a; }",
        "func main(): void { var x: int; if (true) { var x: bool; print($0x); } }",
    ];
    expect![[r#"
        struct a { v: int; } struct b { v: int; } func unused(x: b): int { return x.$0v; }
          → struct a { v: int; } struct b { «v»: int; } func unused(x: b): int { return x.v; }
        struct a { v: int; } struct b { v: a; } func main(): void { var x: b; x.v.$0v = 1; }
          → struct a { «v»: int; } struct b { v: a; } func main(): void { var x: b; x.v.v = 1; }
        struct a { v: int; } struct b { w: a; } func main(): void { var x: b; x.$0v = 1; }
          → nothing
        struct a { v: int; v: bool; } func f(x: a): void { x.$0v = 1; }
          → struct a { v: int; «v»: bool; } func f(x: a): void { x.v = 1; }
        struct a { v: int; } func main(): void { var a: a; a = new $0a; }
          → struct «a» { v: int; } func main(): void { var a: a; a = new a; }
        func main(): void { var x: int; if (true) { var x: bool; print($0x); } }
          → func main(): void { var x: int; if (true) { var «x»: bool; print(x); } }
    "#]]
    .assert_eq(&answers("2024 v3", &cases, answers::definitions));
}

#[test]
fn a_type_definition_is_the_struct() {
    let cases = [
        "struct a { v: int; } func f(x: a): void { print($0x); }",
        "struct a { v: int; } func f($0x: a): void { return; }",
        "struct a { v: int; } struct b { w: a; } func f(x: b): void { x.$0w = nil; }",
        "struct a { v: int; } struct b { $0w: a; }",
        "struct a { v: int; } func f(): a { return; } func main(): void { $0f(); }",
        "struct a { v: int; } func $0f(): a { return; }",
        "struct a { v: int; } func f(): a { return $0new a; }",
        "struct a { v: int; } func f(x: a): void { x.$0v = 1; }",
    ];
    expect![[r#"
        struct a { v: int; } func f(x: a): void { print($0x); }
          → struct a { v: int; }
        struct a { v: int; } func f($0x: a): void { return; }
          → struct a { v: int; }
        struct a { v: int; } struct b { w: a; } func f(x: b): void { x.$0w = nil; }
          → struct a { v: int; }
        struct a { v: int; } struct b { $0w: a; }
          → struct a { v: int; }
        struct a { v: int; } func f(): a { return; } func main(): void { $0f(); }
          → struct a { v: int; }
        struct a { v: int; } func $0f(): a { return; }
          → struct a { v: int; }
        struct a { v: int; } func f(): a { return $0new a; }
          → struct a { v: int; }
        struct a { v: int; } func f(x: a): void { x.$0v = 1; }
          → nothing
    "#]]
    .assert_eq(&answers("2024 v3", &cases, answers::type_definitions));
}

#[test]
fn references_keep_structs_and_namespaces_apart() {
    let cases = [
        "struct a { $0v: int; } struct b { v: int; } func f(x: a, y: b, v: int): void { x.v = y.v + v; }",
        "struct a { a: $0a; } func a(a: a): a { a.a = new a; return a(a); }",
        "struct a { $0v: int; } func f(untyped): void { untyped.v = 1; }",
    ];
    expect![[r#"
        struct a { $0v: int; } struct b { v: int; } func f(x: a, y: b, v: int): void { x.v = y.v + v; }
          → struct a { «v»: int; } struct b { v: int; } func f(x: a, y: b, v: int): void { x.«v» = y.v + v; }
        struct a { a: $0a; } func a(a: a): a { a.a = new a; return a(a); }
          → struct «a» { a: «a»; } func a(a: «a»): «a» { a.a = new «a»; return a(a); }
        struct a { $0v: int; } func f(untyped): void { untyped.v = 1; }
          → struct a { «v»: int; } func f(untyped): void { untyped.«v» = 1; }
    "#]].assert_eq(&answers("2024 v3", &cases, answers::references));
}

#[test]
fn types_and_fields_are_renamed() {
    let cases = [
        "struct $0a { a: a; } func f(a: a): a { return new a; } /* to cell */",
        "struct $0a { v: int; } struct b { v: int; } /* to b */",
        "struct $0a { v: int; } func f(x: c): void { return; } /* to c */",
        "struct $0a { v: int; } /* to int */",
        "struct a { v: $0int; } /* to whole */",
        "struct a { v: int; } struct b { w: int; } func f(x: a, y: b): void { x.$0v = y.w; } /* to w */",
        "struct a { $0v: int; w: int; } /* to w */",
        "struct a { $0v: int; } func f(x: a): void { x.w = 1; } /* to w */",
        "func main(): void { var $0x: int; var x: int; } /* to y */",
    ];
    expect![[r#"
        struct $0a { a: a; } func f(a: a): a { return new a; } /* to cell */
          → struct cell { a: cell; } func f(a: cell): cell { return new cell; }
        struct $0a { v: int; } struct b { v: int; } /* to b */
          → the type `b` is already defined on line 1
        struct $0a { v: int; } func f(x: c): void { return; } /* to c */
          → the type `c` is already used on line 1
        struct $0a { v: int; } /* to int */
          → `int` is a built-in type
        struct a { v: $0int; } /* to whole */
          → `int` is built in, so it cannot be renamed
        struct a { v: int; } struct b { w: int; } func f(x: a, y: b): void { x.$0v = y.w; } /* to w */
          → struct a { w: int; } struct b { w: int; } func f(x: a, y: b): void { x.w = y.w; }
        struct a { $0v: int; w: int; } /* to w */
          → `struct a` already has `w`, on line 1
        struct a { $0v: int; } func f(x: a): void { x.w = 1; } /* to w */
          → `w` would collide: another field would come to mean that member of `struct a`, on line 1
        func main(): void { var $0x: int; var x: int; } /* to y */
          → func main(): void { var y: int; var y: int; }
    "#]].assert_eq(&answers("2024 v3", &cases, answers::rename));
}

#[test]
fn completion_follows_declared_types() {
    let cases = [
        "struct a { v: int; w: a; } struct b { u: a; } func unused(x: b): void { x.u.$0 }",
        "struct a { v: int; } func f(x: a): void { x.v.$0 }",
        "struct a { v: int; } func f(): void { var x: $0 }",
        "struct a { v: int; } func f(x: $0) { }",
        "struct a { v: int; } func f(): $0 { return; }",
        "struct a { v: int; } func f(): void { var x: s$0; }",
        "struct a { v: int; } struct b { w: $0 } struct c { v: int; }",
        "struct a { v: int; } func f(x: a): void { x = new $0 }",
        "struct a { v: int; $0 }",
        "struct a { v: int; } $0",
        "func f(n: int): void { var i: int; for (i = 0; $0) { print(i); } }",
        "func f(n: int): void { var i: int; for (i = 0; i < n; i = i + 1) { var j: int; $0 } }",
    ];
    expect![[r#"
        struct a { v: int; w: a; } struct b { u: a; } func unused(x: b): void { x.u.$0 }
          → v w
        struct a { v: int; } func f(x: a): void { x.v.$0 }
          →
        struct a { v: int; } func f(): void { var x: $0 }
          → int bool string a
        struct a { v: int; } func f(x: $0) { }
          → int bool string a
        struct a { v: int; } func f(): $0 { return; }
          → int bool string void a
        struct a { v: int; } func f(): void { var x: s$0; }
          → string
        struct a { v: int; } struct b { w: $0 } struct c { v: int; }
          → int bool string a b
        struct a { v: int; } func f(x: a): void { x = new $0 }
          → a
        struct a { v: int; $0 }
          →
        struct a { v: int; } $0
          → func struct
        func f(n: int): void { var i: int; for (i = 0; $0) { print(i); } }
          → i n print inputi inputs f new nil true false
        func f(n: int): void { var i: int; for (i = 0; i < n; i = i + 1) { var j: int; $0 } }
          → j i n print inputi inputs f var return if for new nil true false
    "#]]
    .assert_eq(&answers("2024 v3", &cases, answers::completions));
}

#[test]
fn types_are_offered_before_the_file_shows_its_dialect() {
    let case = "func main() { var x: i$0 }";
    let offered = answers("2024 v4", &[case], answers::completions);
    assert_eq!(offered, format!("{case}\n  → int string\n"));
}

#[test]
fn completion_knows_the_exceptions() {
    let cases = [
        r#"func f() { raise "full"; } func main() { try { f(); } catch $0 }"#,
        r#"func f() { raise "full"; } func main() { try { f(); } catch "$0" { f(); } }"#,
        r#"func f() { raise "full"; } func main() { try { f(); } catch "f$0u" { f(); } }"#,
        r#"func f() { raise "full"; } func main() { try { f(); } catch "full" { f(); } catch $0 }"#,
        r#"func f() { raise "$0"; } func main() { try { f(); } catch "empty" { f(); } }"#,
        r#"func f() { raise "full"; } func main() { print("$0"); }"#,
        "func main() { try { print(1); } ca$0 }",
        "func main() { if (true) { print(1); } ca$0 }",
    ];
    expect![[r#"
        func f() { raise "full"; } func main() { try { f(); } catch $0 }
          → "full" "div0"
        func f() { raise "full"; } func main() { try { f(); } catch "$0" { f(); } }
          → full div0
        func f() { raise "full"; } func main() { try { f(); } catch "f$0u" { f(); } }
          → full
        func f() { raise "full"; } func main() { try { f(); } catch "full" { f(); } catch $0 }
          → "div0"
        func f() { raise "$0"; } func main() { try { f(); } catch "empty" { f(); } }
          → empty
        func f() { raise "full"; } func main() { print("$0"); }
          →
        func main() { try { print(1); } ca$0 }
          → catch
        func main() { if (true) { print(1); } ca$0 }
          →
    "#]]
    .assert_eq(&answers("2024 v4", &cases, answers::completions));
}

#[test]
fn an_exception_leads_to_its_raises_and_catches() {
    let cases = [r#"func main() { try { raise "a"; print("a"); } catch "$0a" { raise "b"; } }"#];
    expect![[r#"
        func main() { try { raise "a"; print("a"); } catch "$0a" { raise "b"; } }
          → func main() { try { raise «"a"»; print("a"); } catch «"a"» { raise "b"; } }
    "#]]
    .assert_eq(&answers("2024 v4", &cases, answers::references));
}

#[test]
fn hover_says_where_a_value_is_forced() {
    let cases = [
        "func main() { var x;\n$0x = inputi();\nprint(\"a\");\nprint(x); }",
        "func main() { var x; $0x = inputi(); }",
        "func main() { var x; x = inputi();\nprint($0x); }",
        "func main() { var x; x = 1 $0+ 2;\nif (inputi() > 0) { print(x); }\nprint(-x); }",
        "func f(a) {\nprint(a); } func main() { var y; y = 2; f($0y); }",
        "func f() { $0return 1 + 2; } func main() {\nprint(f()); }",
        "func f() { $0return 1 + 2; } func main() { f(); }",
        "func unused() { var x; $0x = 1 + 2; print(x); } func main() { print(1); }",
        "func main() { var x; $0x = 1; print(x); }",
        "func main() { try { print(1 / 0); }\ncatch \"$0div0\" { print(0); } }",
    ];
    expect![[r#"
        func main() { var x;
        $0x = inputi();
        print("a");
        print(x); }
          → x: int ¶ `inputi()` is delayed. It is first forced by `x` on line 4.
        func main() { var x; $0x = inputi(); }
          → x: int ¶ `inputi()` is delayed and never forced, so it is never evaluated.
        func main() { var x; x = inputi();
        print($0x); }
          → x: int ¶ It may force the delayed `inputi()` from line 1.
        func main() { var x; x = 1 $0+ 2;
        if (inputi() > 0) { print(x); }
        print(-x); }
          → int ¶ `1 + 2` is delayed. It is first forced by `x` on line 2 or `x` on line 3.
        func f(a) {
        print(a); } func main() { var y; y = 2; f($0y); }
          → y: int ¶ `y` is delayed. It is first forced by `a` on line 2.
        func f() { $0return 1 + 2; } func main() {
        print(f()); }
          → Ends the function. Without a value it yields `nil`, or in `v3` its type's default. In `v4` the value is delayed. ¶ `1 + 2` is delayed. It is first forced by `f()` on line 2.
        func f() { $0return 1 + 2; } func main() { f(); }
          → Ends the function. Without a value it yields `nil`, or in `v3` its type's default. In `v4` the value is delayed. ¶ `1 + 2` is delayed and never forced, so it is never evaluated.
        func unused() { var x; $0x = 1 + 2; print(x); } func main() { print(1); }
          → x: int ¶ `1 + 2` is delayed. It is first forced by `x` on line 1.
        func main() { var x; $0x = 1; print(x); }
          → x: int
        func main() { try { print(1 / 0); }
        catch "$0div0" { print(0); } }
          → string ¶ A division by zero raises it. Caught on line 2.
    "#]].assert_eq(&answers("2024 v4", &cases, answers::hover));
}

#[test]
fn hints_show_the_delays_that_matter() {
    let cases = [
        "func main() { var x; var y;\nx = inputi();\ny = x + 1;\nprint(y);\ny = print(x); }",
        "func main() { var i; var s; s = -1;\nfor (i = s; i < 9; i = i + 1) { s = s + i; } print(s); }",
        "func first(a, b) {\nreturn a; }\nfunc main() { print(first(inputi(), 1 / 0)); }",
        "func fact(n) { if (n < 2) { return 1; } return n * fact(n - 1); }\nfunc main() { print(fact(inputi())); }",
        "func g() { print(1); } func f() { return g(); } func main() { f(); }",
    ];
    expect![[r#"
        func main() { var x; var y;
        x = inputi();
        y = x + 1;
        print(y);
        y = print(x); }
          → func main() { var x; var y;
            x = inputi();«delayed, first forced on line 3»
            y = x + 1;«delayed, first forced on line 4»
            print(y);
            y = print(x);«delayed, never forced» }
        func main() { var i; var s; s = -1;
        for (i = s; i < 9; i = i + 1) { s = s + i; } print(s); }
          → func main() { var i; var s; s = -1;
            for (i = s; i < 9; i = i + 1) { s = s + i; } print(s); }
        func first(a, b) {
        return a; }
        func main() { print(first(inputi(), 1 / 0)); }
          → func first(a, b) {
            return a; }
            func main() { print(first(«a:»inputi()«delayed, first forced on line 2», «b:»1 / 0«delayed, never forced»)); }
        func fact(n) { if (n < 2) { return 1; } return n * fact(n - 1); }
        func main() { print(fact(inputi())); }
          → func fact(n) { if (n < 2) { return 1; } return n * fact(«n:»n - 1); }
            func main() { print(fact(«n:»inputi()«delayed, first forced on line 1»)); }
        func g() { print(1); } func f() { return g(); } func main() { f(); }
          → func g() { print(1); } func f() { return g();«delayed, never forced» } func main() { f(); }
    "#]].assert_eq(&answers("2024 v4", &cases, answers::hints));
}

#[test]
fn an_eager_dialect_has_no_delays() {
    let cases = ["func f(a) { return a; } func main() { var x; x = f(1); }"];
    expect![[r#"
        func f(a) { return a; } func main() { var x; x = f(1); }
          → func f(a) { return a; } func main() { var x; x = f(«a:»1); }
    "#]]
    .assert_eq(&answers("2024 v2", &cases, answers::hints));
}

#[test]
fn signatures_show_their_types() {
    let cases = ["func f(a: int, b: string): bool { return; } func main(): void { f(1, $0"];
    expect![[r#"
        func f(a: int, b: string): bool { return; } func main(): void { f(1, $0
          → func f(a: int, b: string): bool at b: string
    "#]]
    .assert_eq(&answers("2024 v3", &cases, answers::signature));
}

#[test]
fn semantic_tokens_tell_types_from_values() {
    let cases = ["struct n { v: int; } func main(): void { var n: n; n = new n; n.v = n.v; }"];
    expect![[r#"
        struct n { v: int; } func main(): void { var n: n; n = new n; n.v = n.v; }
          → n Struct declaration
            v Property declaration
            int BuiltIn built_in
            main Function declaration
            void BuiltIn built_in
            n Variable declaration
            n Struct
            n Variable modification
            n Struct
            n Variable
            v Property modification
            n Variable
            v Property
    "#]]
    .assert_eq(&answers("2024 v3", &cases, answers::tokens));
}

#[test]
fn the_outline_has_structs() {
    let cases = ["struct n { v: int; next: n; } func f(a: n): n { var b: n; b.v = 1; }"];
    expect![[r#"
        struct n { v: int; next: n; } func f(a: n): n { var b: n; b.v = 1; }
          → Struct n
              Field v int
              Field next n
            Function f (a: n): n
              Variable b n
    "#]]
    .assert_eq(&answers("2024 v3", &cases, answers::outline));
}

#[test]
fn a_struct_folds() {
    let cases = ["struct n {\nv: int;\n}"];
    expect![[r#"
        struct n {
        v: int;
        }
          → «struct n {
            v: int;»
            }
    "#]]
    .assert_eq(&answers("2024 v3", &cases, answers::folds));
}

#[test]
fn a_delayed_call_belongs_to_its_function() {
    let cases = [
        "func g() { return 1; } func $0f() { return g(); } func main() { var x; x = f(); print(x); }",
        "func main() { var x; x = 1 $0+ 2; print(x); }",
    ];
    expect![[r#"
        func g() { return 1; } func $0f() { return g(); } func main() { var x; x = f(); print(x); }
          → ["main"] f ["g"]
        func main() { var x; x = 1 $0+ 2; print(x); }
          → nothing
    "#]]
    .assert_eq(&answers("2024 v4", &cases, answers::calls));
}

#[test]
fn runs_go_through_delays() {
    let cases = [
        "func main() { var x; x = print(\"late\");\nprint(\"early\");\nprint(x == nil); }",
        r#"func twice(a) { return a * 2; } func main() { var n; n = inputi(); if (twice(n) == 1234) { raise "hit"; } }"#,
    ];
    expect![[r#"
        func main() { var x; x = print("late");
        print("early");
        print(x == nil); }
          → ⇒ late
            ⇒ early
            ⇒ true
        func twice(a) { return a * 2; } func main() { var n; n = inputi(); if (twice(n) == 1234) { raise "hit"; } }
          → ⋯ needs input: add an *IN* block
            raises FAULT_ERROR when the input is 617: nothing catches the exception "hit"
    "#]].assert_eq(&answers("2024 v4", &cases, answers::runs));
}

#[test]
fn runs_go_through_conversions() {
    let cases = [
        "func far(n: int): bool { return n - 4321; } func main(): void { if (!far(inputi())) { print(1 / 0); } }",
    ];
    expect![[r#"
        func far(n: int): bool { return n - 4321; } func main(): void { if (!far(inputi())) { print(1 / 0); } }
          → ⋯ needs input: add an *IN* block
            raises FAULT_ERROR when the input is 4321: division by zero
    "#]].assert_eq(&answers("2024 v3", &cases, answers::runs));
}

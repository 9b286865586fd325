//! Structs, thunks, exceptions, `selfo`, and lambdas that copy.

use expect_test::expect;
use serde_json::json;

use crate::Recording;

#[test]
fn a_thunk_shows_its_expression_until_it_is_forced() {
    let run = Recording::of(
        "a.br",
        "/* dialect: 2024 v4 */ func id(n) { return n * 1; }
         func main() { var a; var b; var c; a = 1; b = a + 1; c = b; a = id(b); print(a); }",
    );
    expect![[r#"
        The run starts in `main`.
        The new variable `a` holds `nil`.
        The new variable `b` holds `nil`.
        The new variable `c` holds `nil`.
        `a` changed from `nil` to `1`.
        `b` changed from `nil` to a thunk for `a + 1` (#1).
        `c` changed from `nil` to #1, the very one that `b` holds.
        `a` changed from `1` to a thunk for `id(b)` (#2).
        `a` is needed, so the thunk `id(b)` (#2) is forced.
        `id` was called with `n` = #1.
        `id` returns a thunk for `n * 1` (#3).
        `id(b)` is needed, so the thunk `n * 1` (#3) is forced.
        `n` is needed, so the thunk `a + 1` (#1) is forced.
        `a + 1` (#1) gave `2`, `n * 1` (#3) gave `2` and `id(b)` (#2) gave `2`; `2` was printed; `main` ends.
        The run has finished.
    "#]].assert_eq(&run.sentences());
    expect![[r#"
        f1 main: a->#2 b->#1 c->#1
        #1 a + 1: a=1
        #2 id(b): b->#1
    "#]]
    .assert_eq(&run.drawn("`a` changed from `1`"));
    expect![[r#"
        f1 main: a->#2 b->#1 c->#1
        f2 forcing: thunk->#2
        f4 forcing: thunk->#3
        f5 forcing: thunk->#1
        #1 a + 1: a=1
        #2 id(b): b->#1
        #3 n * 1: n->#1
    "#]]
    .assert_eq(&run.drawn("`a + 1` (#1) is forced"));
    let (step, picture) = run.when("was printed");
    assert_eq!(picture.to_string(), "f1 main: a=2 b=2 c=2\n");
    assert_eq!(step["changed"], json!(["f1.0", "f1.1", "f1.2"]));
}

#[test]
fn an_exception_ends_calls_and_leaves_a_thunk_unforced() {
    let run = Recording::of(
        "a.br",
        r#"/* dialect: 2024 v4 */ func main() { var x; x = 1 / 0;
           try { var gone; print(x); } catch "div0" { raise "again"; } }"#,
    );
    expect![[r#"
        The run starts in `main`.
        The new variable `x` holds `nil`.
        `x` changed from `nil` to a thunk for `1 / 0` (#1).
        The `try` begins.
        The new variable `gone` holds `nil`.
        `x` is needed, so the thunk `1 / 0` (#1) is forced.
        `"div0"` is raised.
        `"div0"` was caught in `main`, which cut 1 frame short; `gone` ended with its scope.
        `"again"` is raised, and no `catch` waits for it.
        ErrorType.FAULT_ERROR: nothing catches the exception "again"
    "#]]
    .assert_eq(&run.sentences());
    assert_eq!(run.drawn("was caught"), "f1 main: x->#1\n#1 1 / 0:\n");
}

#[test]
fn a_struct_has_its_name_and_is_shared_with_a_callee() {
    let run = Recording::of(
        "a.br",
        "/* dialect: 2024 v3 */ struct node { n: int; next: node; }
         func f(p: node): void { p.next = new node; p.next.n = 2; }
         func main(): void { var a: node; var i: int; a = new node;
           for (i = 0; i < 1; i = i + 1) { var a2: node; f(a); } }",
    );
    expect![[r#"
        The run starts in `main`.
        The new variable `a` holds `nil`.
        The new variable `i` holds `0`.
        `a` changed from `nil` to a new node (#1).
        `i` is still `0`.
        `i < 1` is true, so the loop goes on.
        The new variable `a2` holds `nil`.
        `f` was called with `p` = #1.
        `next` of #1 changed from `nil` to a new node (#2).
        `n` of #2 changed from `0` to `2`; `f` ends.
        `a2` ended with its scope.
        `i` changed from `0` to `1`.
        `i < 1` is false, so the loop ends; `main` ends.
        The run has finished.
    "#]]
    .assert_eq(&run.sentences());
    expect![[r#"
        f1 main: a->#1 i=0 [scope, line 4] a2=nil
        f2 f: p->#1
        #1 node: n=0 next->#2
        #2 node: n=2 next=nil
    "#]]
    .assert_eq(&run.drawn("`n` of #2"));
}

#[test]
fn a_lambda_copies_its_variables_and_a_method_gets_its_object() {
    let run = Recording::of(
        "a.br",
        "/* dialect: 2025 v4 */ def setv(&ni) { ni = 5; }
         def main() { var ci; var o; o = @;
           o.mf = lambdav() { ci = ci + 1; selfo.ni = ci; setv(selfo.ni); }; o.mf(); }",
    );
    expect![[r#"
        The run starts in `main`.
        The new variable `ci` holds `0`.
        The new variable `o` holds `nil`.
        `o` changed from `nil` to a new object (#1).
        #1 got the field `mf`, with a new closure (#2, which copied `ci`).
        `o.mf` was called with `selfo` = #1.
        The copy of `ci` that the closure #2 keeps changed from `0` to `1`.
        #1 got the field `ni`, with `1`.
        `setv` was called with `ni` sharing the cell of `ni` of #1.
        `ni` shares its cell with `ni` of #1, which changed from `1` to `5`; `setv` ends.
        `o.mf` ends.
        `main` ends.
        The run has finished.
    "#]]
    .assert_eq(&run.sentences());
    expect![[r#"
        f1 main: ci=0 o->#1
        f2 o.mf: [captured by #2] ci~>#2.0 selfo->#1
        f3 setv: ni~>#1.ni
        #1 object: mf->#2 ni=1
        #2 lambdav(): ci=1
    "#]]
    .assert_eq(&run.drawn("`setv` was called"));
}

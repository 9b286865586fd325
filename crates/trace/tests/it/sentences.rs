//! What each step says.

use expect_test::expect;

use crate::Recording;

fn sentences(file: &str, text: &str) -> String {
    Recording::of(file, text).sentences()
}

#[test]
fn a_write_says_whose_variable_it_was() {
    let text = "func inner(ref n) { n = 2; rest = 3; print(top); }
        func outer() { rest = 1; inner(top); }
        func main() { top = 0; outer(); count = 0; f = lambda() { count = count + 1; }; f(); }";
    expect![[r#"
        The run starts in `main`.
        The new variable `top` holds `0`.
        `outer` was called.
        The new variable `rest` holds `1`.
        `top` was found in the caller, `main`; `inner` was called with `n` sharing the cell of `top` of `main`.
        `n` shares its cell with `top` of `main`, which changed from `0` to `2`.
        `rest` belongs to the caller, `outer`, and was overwritten with `3`.
        `top` was found in `main`, 2 calls further out; `2` was printed; `inner` ends.
        `outer` ends.
        The run is back in `main`.
        The new variable `count` holds `0`.
        The new variable `f` holds a new closure (#1, which copied `count`).
        `f` was called.
        The copy of `count` that the closure #1 keeps changed from `0` to `1`; `f` ends.
        `main` ends.
        The run has finished.
    "#]].assert_eq(&sentences("a.br", text));
}

#[test]
fn objects_are_shared_by_assignment_and_copied_by_calls() {
    let text = "func same(p) { return p; }
        func main() { a = @; a.n = 1; b = a; c = same(a); d = @; d.proto = a; d.n = d.n + 1;
        d.n = 2; d.proto = nil; }";
    expect![[r#"
        The run starts in `main`.
        The new variable `a` holds a new object (#1).
        #1 got the field `n`, with `1`.
        The new variable `b` holds #1, the very one that `a` holds.
        `same` was called with `p` = a copy of #1 (#2).
        `same` returns #2, and its caller gets a copy.
        The new variable `c` holds a copy of #2 (#3).
        The new variable `d` holds a new object (#4).
        #4 now inherits from #1.
        `n` was found in the prototype #1; #4 got its own `n`, `2`, which hides the inherited one.
        `n` of #4 is still `2`.
        #4 now inherits from nothing; `main` ends.
        The run has finished.
    "#]]
    .assert_eq(&sentences("a.br", text));
}

#[test]
fn a_condition_is_told_whole() {
    let text = "x := 0; while x < 1 && 2 > 1 do if x = 1 || 0 then y := 1; else x := 1; fi od";
    expect![[r#"
        The run starts.
        The new variable `x` holds `0`.
        `x < 1 && 2 > 1` is true, so the loop goes on.
        `x = 1 || 0` is false.
        `x` changed from `0` to `1`.
        `x < 1 && 2 > 1` is false, so the loop ends; the program ends.
        `{'x': 1}` was printed; the run has finished.
    "#]]
    .assert_eq(&sentences("a.minila", text));
    let negated = "if (!(true and false)) print \"1\"\nif (!true) print \"2\"\n";
    expect![[r#"
        The run starts.
        `!(true and false)` is true.
        `1` was printed.
        `!true` is false; the program ends.
        The run has finished.
    "#]]
    .assert_eq(&sentences("a.bee", negated));
}

#[test]
fn arrays_input_and_globals() {
    let text =
        "var a; a = mkarr(1); function add() { push(a, 2); a = a; } add(); set(a, 0, 7); pop(a);";
    expect![[r#"
        The run starts.
        The new variable `a` holds `0`.
        `a` changed from `0` to a new array (#1).
        The function `add` was defined.
        `add` was called.
        `2` was added to the end of #1.
        The global `a` is still #1; `add` returns #1.
        The run is back at the top level.
        Element 0 of #1 changed from `1` to `7`.
        `2` was taken from the end of #1; the program ends.
        `Result: 2` was printed; the run has finished.
    "#]]
    .assert_eq(&sentences("a.minilang", text));
    let reads = "func main() { if (true) { s = inputs(\"Name?\"); } }\n/*\n*IN*\na`b\n*IN*\n*/";
    expect![[r#"
        The run starts in `main`.
        `true` is true.
        `Name?` was printed; `a\`b` was read; the new variable `s` got `"a\`b"`, and ended with its block.
        The run has finished.
    "#]]
    .assert_eq(&sentences("a.br", reads));
}

#[test]
fn classes_and_closures() {
    let text = "(class A None (def get (self) 1)) (set a (A)) ((attr a get))";
    expect![[r#"
        The run starts.
        The class `A` (#1) was defined.
        #1 got the method `get`.
        The new variable `a` holds a new A (#2).
        `get` was found in the class `A`; `A.get` was called with `self` = #2.
        `A.get` returns `1`.
        The program ends.
        `1` was printed; the run has finished.
    "#]]
    .assert_eq(&sentences("a.spy", text));
    let functional = "[func adder [n] [lambda [x] [+ x n]]] [func main [] [print [[adder 1] 2]]]";
    expect![[r#"
        The run starts in `main`.
        `adder` was called with `n` = `1`.
        `adder` returns a new closure (#1, which captured `n`).
        `<lambda in adder>` was called with `x` = `2`.
        `<lambda in adder>` returns `3`.
        `3` was printed; `main` returns `#t`.
        The run has finished.
    "#]]
    .assert_eq(&sentences("a.br", functional));
}

#[test]
fn a_call_through_another_name_says_both() {
    let text = "func main() { a = @; a.m = lambda() { print(); }; b = @; b.proto = a; b.m();
        f = lambda() { print(); }; g = f; g(); f(); }";
    let run = Recording::of("a.br", text);
    run.when("`a.m` was called as `b.m` with `this` = #2.");
    run.when("`f` was called as `g`.");
    run.when("`f` was called.");
}

#[test]
fn what_is_not_shared_after_all_and_what_is() {
    let text = "func f(ref n) { print(); }
        func main() { o = @; x = 1; g = lambda() { print(o, x); }; f(x + 1); x = 2; o = 3; }";
    let run = Recording::of("a.br", text);
    run.when("`f` was called with `n` = `2` in a cell of its own.");
    run.when("`x` changed from `1` to `2`.");
    run.when("`o` changed from #1 to `3`, also for the closure #2;");
}

#[test]
fn a_new_variable_says_that_it_hides_another() {
    let run = Recording::of("a.bee", "var a = 1\n{\nvar a = 2\nvar b = 3\nb = 4\n}\n");
    run.when("The new variable `a` holds `2`, and hides the outer `a`.");
    run.when("The new variable `b` holds `3`.");
}

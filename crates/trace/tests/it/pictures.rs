//! Which slot belongs to whom, and where its arrow leads.

use expect_test::expect;
use serde_json::json;

use crate::Recording;

#[test]
fn a_reference_shares_a_variable_or_a_field_and_a_plain_parameter_gets_a_copy() {
    let run = Recording::of(
        "a.br",
        "func f(ref a, ref b, c) { a = 2; }
         func main() { x = 1; o = @; i = @; o.inner = i; o.n = 5; f(x, o.n, o); }",
    );
    expect![[r#"
        f1 main: x=1 o->#1 i->#2
        f2 f: a~>f1.0 b~>#1.n c->#3
        #1 object: inner->#2 n=5
        #2 object:
        #3 object, copy of #1: inner->#4 n=5
        #4 object, copy of #2:
    "#]]
    .assert_eq(&run.drawn("`f` was called"));
    let (step, _) = run.when("changed from `1` to `2`");
    assert_eq!(step["changed"], json!(["f1.0", "f2.3"]));
}

#[test]
fn a_lambda_shows_what_it_copied_and_what_it_shares_but_not_what_it_cannot_use() {
    let text = "func peek() { print(far); }
        func main() { n = 1; o = @; idle = 2; far = 3; f = lambda() { o.n = n; peek(); }; f(); }";
    let run = Recording::of("a.br", text);
    expect![[r#"
        f1 main: (n=1) o->#1 idle=2 (far=3) f->#2
        f2 f: [captured by #2] far~>#2.0 n~>#2.1 o~>f1.1
        #1 object:
        #2 lambda(): far=3 n=1 o~>f1.1
    "#]]
    .assert_eq(&run.drawn("`f` was called"));
    assert_eq!(run.when("a new closure").1.0["#2"]["unused"], json!(["idle"]));

    let earlier = "/* dialect: v3 */ func main() { n = 1; g = lambda() { n = 2; };
        f = lambda() { g(); }; print(); }";
    expect![[r#"
        f1 main: n=1 g->#1 f->#2
        #1 lambda(): n=1
        #2 lambda(): g->#3
        #3 lambda(), copy of #1: n=1
    "#]]
    .assert_eq(&Recording::of("a.br", earlier).drawn("variable `f`"));
}

#[test]
fn blocks_are_scopes_and_an_older_binding_is_hidden() {
    let dynamic = "func f(x) {\n while (x > 0) {\n y = 1;\n if (true) {\n z = 2; x = 0; } } }
        func main() { x = 7; f(1); }";
    expect![[r#"
        f1 main: (x=7)
        f2 f: x=1 [block, line 2] y=1 [block, line 4] z=2
    "#]]
    .assert_eq(&Recording::of("a.br", dynamic).drawn("variable `z`"));
    let lexical = "var x = 1\n{\n var x = 2\n {\n var y = 3\n print y\n }\n}\n";
    expect![[r#"
        f1 globals: (x=1) [block, line 2] x=2 [block, line 4] y=3
    "#]]
    .assert_eq(&Recording::of("a.bee", lexical).drawn("variable `y`"));
    let recursive = "[func f [n] [if [== n 0] 0 [seq [[n [- n 1]]] [f n]]]] [func main [] [f 1]]";
    expect![[r#"
        f1 main:
        f2 f: (n=1) [scope, line 1] n=0
        f3 f: n=0
    "#]]
    .assert_eq(&Recording::of("a.br", recursive).drawn("called with `n` = `0`"));
}

#[test]
fn a_lookup_tells_its_way_through_callers_and_prototypes() {
    let run = Recording::of(
        "a.br",
        "func g() { print(c.n); } func f() { g(); }
         func main() { a = @; a.n = 1; b = @; b.proto = a; c = @; c.proto = b; f(); }",
    );
    assert_eq!(
        run.when("was printed").0["lookups"],
        json!([
            {"kind": "caller", "from": "f3", "to": "f1.2"},
            {"kind": "inherited", "through": ["#3^", "#2^"], "to": "#1.n"},
        ])
    );
}

#[test]
fn a_cell_that_outlives_its_call_gets_a_box_if_two_closures_share_it() {
    let run = Recording::of(
        "a.minilang",
        "function pair() { var n; mkarr(function() { n = n + 1; }, function() { n; }); }
         var both; both = pair(); var up; up = get(both, 0); up();",
    );
    expect![[r#"
        f1 globals: pair=function() both->#1 up->#2
        f3 <lambda in pair>: [captured by #2] n~>#4.cell returns=1
        #1 array: 0->#2 1->#3
        #2 function(): n~>#4.cell
        #3 function(): n~>#4.cell
        #4 shared: n=1
    "#]]
    .assert_eq(&run.drawn("which several closures share"));
}

#[test]
fn an_instance_points_to_its_class_and_that_to_its_parent() {
    let run = Recording::of(
        "a.spy",
        "(class A None (def get (self) 1)) (class B A (set n 2)) (set b (B)) (set (attr b x) 3)",
    );
    expect![[r#"
        f1 globals: A->#1 B->#2 b->#3
        #1 class A: get=def (self)
        #2 class B: parent->#1 n=2
        #3 B: class->#2 x=3
    "#]]
    .assert_eq(&run.drawn("attribute `x`"));
}

#[test]
fn lists_share_their_tails() {
    let run = Recording::of(
        "a.br",
        "[func main [] [seq [[xs {1 {2} 3}] [tail [cdr xs]] [a [cons 0 xs]] [b [cons 9 tail]]] 0]]",
    );
    expect![[r#"
        f1 main: [scope, line 1] xs->#1.3 tail->#1.2 a->#1.4 b->#3.3
        #1 list: =0 =1 ->#2.1 =3
        #2 list: =2
        #3 list: =9 rest->#1.2
    "#]]
    .assert_eq(&run.drawn("variable `b`"));
}

#[test]
fn a_box_keeps_its_number_while_the_collector_reuses_memory() {
    let run = Recording::of(
        "a.br",
        r#"func main() { s = "ab"; i = 0; while (i < 19) { s = s + s; i = i + 1; } o = nil;
           while (i < 25) { o = @; t = "x" + s; i = i + 1; } }"#,
    );
    let made: Vec<String> = (1..=6).map(|number| format!("a new object (#{number})")).collect();
    assert!(made.iter().all(|words| run.sentences().contains(words)), "{}", run.sentences());
}

#[test]
fn a_failing_run_ends_on_its_error_with_its_frames() {
    let run = Recording::of("a.br", "func f(n) {\n  print(1, n.x);\n}\nfunc main() { f(3); }");
    let last = run.steps().last().unwrap();
    assert_eq!((&last["kind"], &last["at"]["line"]), (&json!("error"), &json!(2)));
    assert_eq!(run.0["ending"]["message"], last["sentence"]);
    assert_eq!(run.drawn("TYPE_ERROR"), "f1 main:\nf2 f: n=3\n");

    let run = Recording::of("a.br", "func f() { print(1); }");
    assert_eq!((run.steps().len(), run.drawn("there is no `main`")), (1, String::new()));
}

#[test]
fn lines_are_cut_at_every_kind_of_ending() {
    let run = Recording::of("a.bee", "print \"é😀\" // one\r\n\r\nprint \"a\nb\"\n");
    let lines = json!([
        [["keyword", "print"], ["", " "], ["string", "\"é😀\""], ["", " "], ["comment", "// one"]],
        [],
        [["keyword", "print"], ["", " "], ["string", "\"a"]],
        [["string", "b\""]],
    ]);
    assert_eq!(run.0["lines"], lines);
    assert_eq!(
        run.steps()[0]["at"],
        json!({"line": 1, "column": 1, "endLine": 1, "endColumn": 12})
    );
}

#[test]
fn a_closure_that_was_returned_or_passed_has_copies_of_what_it_shared() {
    let text = "func make() { return lambda() { o.n = 1; }; } func take(p) { print(); }
        func main() { o = @; made = make(); own = lambda() { o.n = 2; }; take(own); }";
    let run = Recording::of("a.br", text);
    run.when("`make` returns a new closure (#2, which copied `o`).");
    run.when("a new closure (#4, which shares `o`).");
    let picture = run.when("`take` was called with `p` = a copy of #4 (#5).").1;
    let roles = ["#2.0", "#4.0", "#5.0"].map(|slot| &picture.0[slot]["role"]);
    assert_eq!(roles, ["copied", "shared", "copied"]);
}

#[test]
fn a_result_is_drawn_until_its_expression_has_used_it() {
    let text = "func new(n) { o = @; o.n = n; return o; } func both(a, b) { print(); }
        func id(n) { return n; }
        func main() { both(new(1), new(2)); x = (id(3) + id(4)) * id(5); id(6); id(7); }";
    let run = Recording::of("a.br", text);
    expect![[r#"
        f1 main: new(1)->#2
        f3 new: n=2
        #2 object, copy of #1: n=1
    "#]]
    .assert_eq(&run.drawn("`new` was called with `n` = `2`"));
    let main = |words| run.drawn(words).lines().next().unwrap().to_owned();
    assert_eq!(main("`both` was called"), "f1 main:");
    assert_eq!(main("`n` = `4`"), "f1 main: id(3)=3");
    assert_eq!(main("`n` = `5`"), "f1 main:");
    assert_eq!(main("`n` = `7`"), "f1 main: x=35");

    let text = "[func f [n] [if [== n 0] {} [cons [g n] [f [- n 1]]]]] [func g [n] [* n 10]]
        [func main [] [f 2]]";
    expect![[r#"
        f1 main:
        f2 f: n=2 [g n]=20
        f4 f: n=1 [g n]=10
        f6 f: n=0
    "#]]
    .assert_eq(&Recording::of("a.br", text).drawn("`n` = `0`"));
}

#[test]
fn a_crowded_recursion_folds_the_copies_of_the_calls_that_wait() {
    let walk = |length: usize| {
        let text = format!(
            "func walk(l) {{ if (l != nil) {{ walk(l.next); }} }}
            func main() {{ h = nil; i = 0;
            while (i < {length}) {{ n = @; n.next = h; h = n; i = i + 1; }} walk(h); }}"
        );
        Recording::of("a.br", &text).when("with `l` = `nil`").1
    };
    assert_eq!(walk(4).boxes().count(), 4 + (4 + 3 + 2 + 1));
    let crowded = walk(10);
    assert_eq!(crowded.boxes().count(), 10 + 1);
    assert!(crowded.to_string().contains("f2 walk: (l=#11…)\n"), "{crowded}");
}

//! The uncommon cases of the shortcuts for Fall 2025. Many act only from the second time on.

use brewin_base::{Dialect, Edition};
use brewin_interp::{Limit, Limits, Outcome, Purpose};

use crate::editions::{FAULT, NAME, TYPE, Year};
use crate::run_to_end;

const V4: Year = Year(Edition::Fall2025, Dialect::V4);

/// Makes room on the stack, without which a first call takes the general path.
const WARM: &str = "def warmv(i) { if (i > 0) { warmv(i - 1); } }";

#[track_caller]
fn check(definitions: &str, start: &str, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let text = format!("warmv(3); {start} {text}");
        V4.check_after(&format!("{definitions} {WARM}"), &[(&text, expected)]);
    }
}

#[test]
fn a_function_value_checks_written_and_computed_types() {
    check(
        "def nonef() { return; } def noneo() { return; } def quietv() { return; }",
        "var xf; var idf; var qf; var o; o = @; qf = quietv; idf = lambdai(i) { return i; };
         xf = lambdai(i, xo, yf) { return i; }; o.mf = xf;",
        &[
            ("print(xf(1, o, xf), xf(idf(2), nil, nil), o.mf(3, nonef(), noneo()));", "123"),
            ("print(o.mf(idf(100000000000000000000), o, xf));", "100000000000000000000"),
            ("xf(1, xf, o);", TYPE),
            ("xf(nil, o, xf);", TYPE),
            ("xf(1, o);", TYPE),
            ("o.mf(1, o, xf, 1);", TYPE),
            ("o.mf(1, idf(1), xf);", TYPE),
            ("var nf; xf(1, nf, nf);", TYPE),
            ("o.lackf(qf());", TYPE),
            ("o.lackf(idf(1));", NAME),
            ("o = nil; o.mf(idf(1));", FAULT),
            ("o.mf = nil; o.mf(quietv());", TYPE),
            ("o.mf = nil; o.mf();", FAULT),
        ],
    );
}

#[test]
fn a_call_may_have_more_arguments_than_a_signature_holds() {
    for count in 7..=10 {
        let names: Vec<String> = (0..count).map(|it| format!("a{it}i")).collect();
        let start = format!("var xf; xf = lambdai({}) {{ return a6i; }};", names.join(", "));
        let call = |last| format!("print(xf({}{last}));", "4, ".repeat(count - 1));
        check("", &start, &[(&call("4"), "4"), (&call("true"), TYPE), (&call("4, 4"), TYPE)]);
    }
}

#[test]
fn a_result_picks_an_overload_each_time() {
    check(
        r#"def fv(i) { print("i"); } def fv(s) { print("s"); } def fv(xf) { print("f"); }
           def fv(o) { print("o"); } def onlyv(xf) { print(xf == nil); }
           def nonef() { return; } def somef() { return nonef; } def noneo() { return; }
           def someo() { return @; }"#,
        "var xf;",
        &[
            (
                r#"xf = lambdai() { return 1; }; fv(xf()); fv(xf());
                   xf = lambdas() { return ""; }; fv(xf()); fv(xf());
                   xf = lambdab() { return true; }; fv(xf());"#,
                "i|i|s|s|!NAME_ERROR",
            ),
            ("fv(somef()); fv(somef()); fv(nonef()); fv(nonef());", "f|f|o|o"),
            ("onlyv(somef()); onlyv(nonef()); onlyv(noneo());", "false|true|true"),
            ("onlyv(someo());", NAME),
        ],
    );
}

#[test]
fn an_object_that_fitted_may_stop_fitting() {
    check(
        "interface A { i; mf(i); } interface B { s; }
         def takev(xA) { print(1); } def otherv(xB) { return; } def clearv(&xf) { xf = nil; }
         def meanwhilev(&xf, o) { takev(o); takev(o); xf = nil; takev(o); }
         def makeo() { var o; o = @; o.i = 1; o.mf = lambdav(i) { return; }; return o; }",
        "var o; var tf; o = makeo(); tf = takev; takev(o);",
        &[
            ("o.i = 2; o.mf = lambdai(ni) { return ni; }; takev(o); tf(o);", "1|1|1"),
            ("o.mf = nil; takev(o);", "1|!TYPE_ERROR"),
            ("o.mf = takev; tf(o);", "1|!TYPE_ERROR"),
            ("o.setf = lambdav() { selfo.mf = nil; }; o.setf(); takev(o);", "1|!TYPE_ERROR"),
            ("clearv(o.mf); takev(o);", "1|!TYPE_ERROR"),
            ("meanwhilev(o.mf, o);", "1|1|1|!TYPE_ERROR"),
            ("otherv(o);", "1|!TYPE_ERROR"),
            ("o.s = \"\"; otherv(o); tf(nil); tf(@);", "1|1|!TYPE_ERROR"),
        ],
    );
}

#[test]
fn a_new_object_does_not_fit_because_a_collected_one_did() {
    check(
        "interface A { i; } def takev(xA) { return; }",
        "var i; var o;",
        &[(
            "while (i < 2000) { o = @; o.i = 1; takev(o); i = i + 1; }
             while (i < 99999) { bvar s; s = str(i); i = i + 1; } print(1); takev(@);",
            "1|!TYPE_ERROR",
        )],
    );
}

#[test]
fn a_function_value_shares_places_and_checks_what_they_hold_last() {
    check(
        "interface A { i; } def spoili(&o) { o = @; return 1; }",
        "var o; var i; var xf; o = @; o.i = 1;
         o.addf = lambdav(&ni, byi) { ni = ni + byi + selfo.i; };
         xf = lambdav(&xA, i) { xA = nil; };",
        &[
            ("o.addf(i, 2); o.addf(o.i, i); o.addf(7, i); print(i, o.i);", "35"),
            ("xf(o, 1); print(o == nil);", "true"),
            ("xf(o, spoili(o));", TYPE),
            ("o.addf(o.lacki, 1);", NAME),
            ("var no; o.addf(no.i, 1);", FAULT),
        ],
    );
}

#[test]
fn a_lambda_captures_selfo_wherever_there_can_be_one() {
    check(
        "def byNamef() { return lambdai() { return selfo.i; }; }
         def methodf() { return lambdai() { return selfo.i; }; }
         def declaresf() { var selfo; selfo = @; selfo.i = 2; return lambdai() { return selfo.i; }; }
         def takesf(selfo) { return lambdai() { return selfo.i; }; }
         def deepf() { return lambdaf() { return lambdai() { return selfo.i; }; }; }",
        "var o; var xf; o = @; o.i = 1;",
        &[
            ("xf = byNamef(); o.mf = xf; print(o.mf()); xf();", "1|!NAME_ERROR"),
            ("o.mf = methodf; xf = o.mf(); print(xf()); xf = methodf(); xf();", "1|!NAME_ERROR"),
            ("xf = declaresf(); print(xf());", "2"),
            ("xf = takesf(o); print(xf());", "1"),
            ("o.mf = deepf(); xf = o.mf(); print(xf()); xf = o.mf; xf = xf(); xf();", "1|!NAME_ERROR"),
            (
                "o.mf = lambdai() { return selfo.i + 9223372036854775807; }; print(o.mf());",
                "9223372036854775808",
            ),
        ],
    );
}

#[test]
fn a_method_that_shares_an_argument_grows_the_stack_until_the_limit() {
    let text = |depth| {
        format!(
            "var o; var i; o = @;
             o.mf = lambdav(&ni, lefti) {{ ni = ni + 1; if (lefti > 0) {{ selfo.mf(ni, lefti - 1); }} }};
             o.mf(i, {depth}); print(i);"
        )
    };
    V4.check(&[(&text(3000), "3001")]);
    let mut limits = Limits::default();
    limits.call_depth = 50;
    for purpose in [Purpose::Run, Purpose::Debug] {
        let run = |depth| run_to_end(V4.machine(&text(depth), purpose, limits), &[]).1;
        assert_eq!(run(48), Outcome::Finished);
        assert!(matches!(run(49), Outcome::Failed(error) if error.limit == Some(Limit::CallDepth)));
    }
}

#[test]
fn equality_and_conversions_hold_at_their_edges() {
    let long = "x".repeat(70);
    check(
        "",
        "var s; var o; var xf; var b;",
        &[
            (
                r#"s = "a" + "b"; print(s + "c" == "abc", s == "ab", s != "aé", s == "");"#,
                "truetruetruefalse",
            ),
            (
                &format!(r#"s = "{long}"; print(s + "a" == s + "b", s + "a" == s + "a");"#),
                "falsetrue",
            ),
            (
                "print(b == false, b != true, o == xf, o == @, b == nil, s == nil);",
                "truetruetruefalsefalsefalse",
            ),
            (
                "xf = warmv; print(xf == warmv, xf == main); if (xf != nil) { print(1); }",
                "truefalse|1",
            ),
            (r#"print(s < "a");"#, TYPE),
            ("print(o && o);", TYPE),
            ("print(b < b);", TYPE),
            ("print(str(0), str(-7), str(-9223372036854775807 - 1));", "0-7-9223372036854775808"),
            (
                r#"print(int("+5"), int("-0"), int("007"), int("9223372036854775808"));"#,
                "5079223372036854775808",
            ),
            (r#"print(int("-"));"#, TYPE),
            ("print(int(s));", TYPE),
        ],
    );
}

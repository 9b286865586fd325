//! The Brewin of Fall 2025.

use brewin_base::{Dialect, Edition};

use crate::editions::{FAULT, NAME, TYPE, Year};

const V2: Year = Year(Edition::Fall2025, Dialect::V2);
const V3: Year = Year(Edition::Fall2025, Dialect::V3);
const V4: Year = Year(Edition::Fall2025, Dialect::V4);

const SAY: &str = "def sayi(ni) { print(ni); return ni; }";

/// For what the last two dialects share.
#[track_caller]
fn check_both(definitions: &str, cases: &[(&str, &str)]) {
    V3.check_after(definitions, cases);
    V4.check_after(definitions, cases);
}

#[test]
fn var_belongs_to_the_function_and_bvar_to_the_block() {
    V2.check(&[
        ("if (true) { var x; x = 1; } print(x);", "1"),
        ("if (false) { var x; } x = 1;", NAME),
        ("def f(x) { var x; } main: f(1);", NAME),
        ("def f(x) { return; } main: f(print(1), 2);", NAME),
    ]);
    check_both(
        "",
        &[
            ("var i; while (i < 2) { i = i + 1; print(i); var xi; }", "1|2|!NAME_ERROR"),
            ("var i; while (i < 2) { bvar xi; print(xi); xi = 5; i = i + 1; }", "0|0"),
            ("if (true) { bvar xi; } print(xi);", NAME),
            ("var xi; var xs; var xb; var xo; print(xi, xs, xb, xo == nil);", "0falsetrue"),
            ("var x;", TYPE),
        ],
    );
    let hides = "var xi; xi = 1; if (true) { bvar xi; print(xi); } print(xi);";
    V3.check(&[(hides, NAME), ("if (true) { bvar i; var i; }", NAME)]);
    V4.check(&[(hides, "0|1"), ("if (true) { bvar i; var i; i = 3; } print(i);", "0")]);
}

#[test]
fn an_assignment_checks_the_variable_then_the_type_then_the_dots() {
    check_both(
        SAY,
        &[
            ("xs = sayi(1);", "1|!NAME_ERROR"),
            ("var xo; xo.xs = 1;", TYPE),
            ("var xo; xo.xi = sayi(1);", "1|!FAULT_ERROR"),
            ("var xo; xo = @; xo.yo.xi = 1;", NAME),
            ("var xo; xo = @; xo.xi = 1; print(xo.xi.yi);", TYPE),
            ("var xo; xo = @; xo.x = 1;", TYPE),
            ("var xi; xi = print(1);", "1|!TYPE_ERROR"),
            ("var ao; var bo; ao = @; bo = @; ao.xo = bo; bo = nil; print(ao.xo == nil);", "false"),
        ],
    );
}

#[test]
fn conversions_take_integers_booleans_and_strings() {
    check_both(
        "",
        &[
            (r#"print(int(" -1_0 "), int(true), str(12) + str(false));"#, "-10112false"),
            (r#"print(bool(""), bool("false"), bool(0), bool(-1));"#, "falsetruefalsetrue"),
            (r#"print(int("99999999999999999999") + 1);"#, "100000000000000000000"),
            (r#"print(int("1.5"));"#, TYPE),
            ("print(str(nil));", TYPE),
            (r#"int("a"); print(print() == print());"#, "||true"),
        ],
    );
}

#[test]
fn overloads_are_picked_by_the_types_of_evaluated_arguments() {
    let definitions = r#"def fv(xi) { print("i"); } def fv(xs) { print("s"); }
        def fv(xo) { print("o"); } def sayi(ni) { print(ni); return ni; }"#;
    check_both(
        definitions,
        &[
            (r#"fv(1); fv("a"); fv(@); fv(nil);"#, "i|s|o|o"),
            ("fv(sayi(1) == 1);", "1|!NAME_ERROR"),
            ("lackv(sayi(1));", "1|!NAME_ERROR"),
            ("lackv(fv(1), sayi(2));", "i|2|!TYPE_ERROR"),
            ("def fv(&yi) { return; } main: print(1);", NAME),
            ("def g() { return; } main: print(1);", TYPE),
            ("def gv(xi, xi) { return; } main: print(1); gv(1, 2);", "1|!NAME_ERROR"),
            ("def gs() { return; } def gv() { return fv(1); } main: gv(); print(gs(), 1);", "i|1"),
            ("def gi() { return true; } main: gi();", TYPE),
        ],
    );
    V4.check_after(
        r#"def fv(xo) { print("o"); } def fv(xf) { print("f"); } def gv(xf) { print("g"); }
           def nonef() { return; }"#,
        &[
            ("var xf; var xo; fv(xf); fv(xo); fv(nil); fv(nonef()); fv(gv);", "f|o|o|o|f"),
            ("var xo; gv(nil); gv(xo);", "g|!NAME_ERROR"),
        ],
    );
}

#[test]
fn a_reference_shares_the_cell_of_a_place() {
    let definitions = "def bumpi(&ni) { ni = ni + 1; return ni; }
        def bothv(ai, &bi, ci) { print(ai, bi, ci); }
        def viav(&ni, xo) { xo.ni = 5; print(ni); }";
    check_both(
        definitions,
        &[
            ("var i; bumpi((i)); bumpi(i + 0); print(i + bumpi(i), i);", "32"),
            ("var i; bothv(i, i, bumpi(i));", "011"),
            ("var xo; xo = @; xo.ni = 1; bumpi(xo.ni); print(xo.ni); viav(xo.ni, xo);", "2|5"),
            ("if (true) { var i; } bumpi(i); print(i);", "1"),
            ("if (false) { var i; } bumpi(i);", NAME),
        ],
    );
    V4.check_after(
        definitions,
        &[("var i; var xf; xf = bothv; xf(i, i, bumpi(i)); xf = bumpi; xf(i); print(i);", "011|2")],
    );
}

#[test]
fn a_lambda_keeps_copies_of_the_visible_variables() {
    V4.check(&[
        (
            "var i; var xf; xf = lambdai() { i = i + 1; return i; }; i = 9; print(xf(), xf(), i);",
            "129",
        ),
        ("var xo; var xf; xo = @; xf = lambdav() { xo.i = 1; xo = nil; }; xf(); print(xo.i);", "1"),
        ("var xf; xf = lambdav() { xf(); }; xf();", FAULT),
        ("var xf; xf = lambdai() { return i; }; var i; xf();", NAME),
        ("var i; var xf; i = 3; xf = lambdav() { print(i); var i; print(i); }; xf(); xf();", "3|0|3|0"),
        (
            "def bumpv(&i) { i = i + 1; } main: var i; var xf;
             xf = lambdai() { bumpv(i); return i; }; print(xf(), xf(), i);",
            "120",
        ),
        (
            "def makef(&i) { return lambdaf() { return lambdai() { return i; }; }; }
             main: var i; var xf; i = 1; xf = makef(i); i = 2; xf = xf(); print(xf());",
            "1",
        ),
        // The inner call has no `i`, and its lambda must not find that of the outer call.
        (
            "def runv(b) { if (b) { var i; runv(false); } var xf; xf = lambdav() { print(i); }; xf(); }
             main: runv(true);",
            NAME,
        ),
        ("var xf; print(1); xf = lambdai(x) { return 1; };", "1|!TYPE_ERROR"),
    ]);
}

#[test]
fn functions_are_values() {
    V4.check_after(
        "def onei() { return 1; } def twov() { return; } def twov(i) { return; }
         def ownf() { return onei; }",
        &[
            ("var xf; xf = onei; print(xf(), xf == onei, xf == ownf());", "1truetrue"),
            ("var xf; xf = twov;", NAME),
            ("var xf; xf = onei; xf(1);", TYPE),
            ("var xf; xf = lambdav(i) { return; }; xf(true);", TYPE),
            ("var onei; print(onei(), onei);", "10"),
            ("var xi; xi();", TYPE),
            ("if (false) { var ownf; } print(ownf() == onei);", "true"),
            ("var xf; var xs; xf = onei; xs = xf();", TYPE),
        ],
    );
}

#[test]
fn a_method_gets_selfo() {
    V4.check_after(
        "def geti() { return selfo.i; } def clashv(selfo) { return; }
         def makeo() { var xo; xo = @; xo.i = 4; xo.getf = geti; return xo; }",
        &[
            ("var xo; xo = @; xo.yo = makeo(); print(xo.yo.getf());", "4"),
            ("var xo; xo = makeo(); xo.getf(); geti();", NAME),
            ("var xo; xo = makeo(); xo.mf = lambdai() { return geti(); }; xo.mf();", NAME),
            (
                "var xo; xo = makeo(); xo.mf = lambdav() { selfo = nil; }; xo.mf(); print(xo.i);",
                "4",
            ),
            (
                "var xo; var xf; xo = makeo();
                 xo.mf = lambdaf() { return lambdai() { return selfo.i; }; }; xf = xo.mf();
                 print(xf()); xo = @; xo.i = 5; xo.mf = xf; print(xo.mf());",
                "4|5",
            ),
            ("var xo; xo = @; xo.mf = clashv; xo.mf(xo);", NAME),
            ("var xo; xo = makeo(); xo.i();", TYPE),
            ("var xo; xo.mf(print(1));", "1|!TYPE_ERROR"),
        ],
    );
}

#[test]
fn an_object_must_fit_an_interface_each_time_it_is_given_to_one() {
    V4.check_after(
        "interface A { i; mf(&i, xo); }
         def takev(xA) { print(1); } def giveA(xo) { return xo; }
         def makeo() { var xo; xo = @; xo.i = 1; xo.mf = lambdav(&ni, xA) { return; }; return xo; }",
        &[
            ("var xA; xA = makeo(); xA.s = \"a\"; takev(xA); takev(nil); print(xA.s);", "1|1|a"),
            ("takev(@);", TYPE),
            ("giveA(@);", TYPE),
            ("var xf; xf = takev; xf(makeo()); xf(@);", "1|!TYPE_ERROR"),
            ("var xA; xA = makeo(); xA.mf = nil; takev(xA);", TYPE),
            ("var xA; xA = makeo(); xA.mf = lambdav(ni, xo) { return; }; takev(xA);", TYPE),
            ("var xB; xB = nil; print(1); xB = @;", "1|!NAME_ERROR"),
        ],
    );
    V4.check(&[("interface Ab { i; } main: print(1);", NAME)]);
}

#[test]
fn errors_name_their_cause() {
    V4.check_errors(&[
        (
            "interface A { sizei; } def fv(i, xA) { return; } main: fv(1, @);",
            "@",
            "this object does not fit the interface `A`: it has no field `sizei`",
        ),
        (
            "interface A { mf(&i); } main: var xA; var xo; xo = @; xo.mf = main; xA = xo;",
            "xo",
            "this object does not fit the interface `A`: its `mf` must be a function like `mf(&i)`",
        ),
        (
            "def fv(i) { return; } def fv(s) { return; } main: fv(true);",
            "fv(true)",
            "`fv` takes (int) or (string), but gets (bool)",
        ),
        ("def fv(i) { return; } main: fv();", "fv()", "`fv` takes 1 argument, but gets 0"),
        ("lackv(1);", "lackv", "there is no function `lackv`"),
        ("var xf; xf();", "xf()", "`xf` is `nil`, so it cannot be called"),
        (r#"print(int("a"));"#, r#"int("a")"#, r#"the string "a" is not an integer"#),
    ]);
}

//! The Brewin of Fall 2025: function scope, types in names, overloads, lambdas and interfaces.

use brewin_base::Language::Brewin;

use crate::database;

fn program(dialect: &str, above: &str, body: &str) -> String {
    format!("/* dialect: 2025 {dialect} */ {above} def main() {{ {body} }}")
}

#[track_caller]
fn check(dialect: &str, above: &str, body: &str, expected: &[&str]) {
    crate::diagnostics::check(Brewin, &program(dialect, above, body), expected);
}

#[track_caller]
fn check_fix(body: &str, title: &str, expected: &str) {
    crate::fixes::check(Brewin, &program("v3", "", body), title, &program("v3", "", expected));
}

#[test]
fn var_belongs_to_the_function_and_bvar_to_the_block() {
    check("v3", "", "if (true) { var xi; } print(xi);", &[]);
    check(
        "v3",
        "",
        "if (true) { bvar xi; } print(xi);",
        &["error undefined-variable xi NAME_ERROR"],
    );
    let hiding = "var xi; if (true) { bvar xi; print(xi); }";
    check("v3", "", hiding, &["error duplicate-definition xi NAME_ERROR"]);
    check("v4", "", hiding, &[]);
    let looping = |word: &str| format!("var i; while (i < 3) {{ {word} xi; i = i + 1; }}");
    check("v3", "", &looping("var"), &["warning duplicate-definition xi NAME_ERROR"]);
    check_fix(&looping("var"), "Declare it with `bvar`", &looping("bvar"));
    check(
        "v2",
        "def f(a, a) { print(1); }",
        "f(1, 2);",
        &["error duplicate-definition a NAME_ERROR"],
    );
}

#[test]
fn the_last_letter_is_the_type() {
    check("v3", "", "var total;", &["error invalid-type total TYPE_ERROR"]);
    check("v2", "", "var total; total = 1; print(total);", &[]);
    check("v3", "", "var ao; ao = @; ao.xi = \"a\";", &["error wrong-type \"a\" TYPE_ERROR"]);
    check("v3", "", "xi = \"a\";", &["error undefined-variable xi NAME_ERROR"]);
    check("v3", "", "var ao; print(ao.xi);", &["error nil-object ao.xi FAULT_ERROR"]);
    check(
        "v3",
        "",
        "print(int(\"12a\"), int(\"-1_000\"));",
        &["error wrong-argument-type int(\"12a\") TYPE_ERROR"],
    );
    check("v3", "def halve() { return; }", "print(1);", &["error invalid-type halve TYPE_ERROR"]);
    check_fix("var xs; xs = 1 + 2;", "Convert it with `str`", "var xs; xs = str(1 + 2);");
    check_fix("print(\"n\" + 1);", "Convert it with `str`", "print(\"n\" + str(1));");
    let looping = "while (inputi() > 0) { xi = 1; }";
    check_fix(looping, "Declare `xi` with `var`", &format!("var xi; {looping}"));
}

#[test]
fn a_call_picks_its_overload_by_types() {
    let show = "def showv(xi) { print(xi + 1); } def showv(xs) { print(xs + \"!\"); }";
    check("v3", show, "showv(1); showv(\"a\");", &[]);
    check("v3", show, "showv(true);", &["error wrong-argument-type showv(true) NAME_ERROR"]);
    check("v3", show, "showv(1, 2);", &["error wrong-argument-count showv(1, 2) NAME_ERROR"]);
    check("v3", show, "showv(print(1));", &["error wrong-argument-type print(1) TYPE_ERROR"]);
    let twice = format!("{show} def showv(&yi) {{ yi = 1; }}");
    check("v3", &twice, "showv(1);", &["error duplicate-definition showv NAME_ERROR"]);
    let either = "def takev(xo) { print(1); } def takev(xf) { xf(); }";
    check("v4", either, "takev(nil);", &[]);
    check("v4", either, "var gf; takev(gf);", &["error not-callable xf() FAULT_ERROR"]);
}

#[test]
fn a_reference_parameter_changes_its_argument() {
    let make = |mark: &str| format!("def makev({mark}xo) {{ xo = @; xo.ni = 1; }}");
    let body = "var ao; makev(ao); print(ao.ni);";
    check("v3", &make("&"), body, &[]);
    check("v3", &make(""), body, &["error nil-object ao.ni FAULT_ERROR"]);
}

#[test]
fn a_change_to_a_plain_parameter_is_lost() {
    let bump = |mark: &str| {
        program(
            "v3",
            &format!("def bumpv({mark}ni) {{ ni = ni + 1; }}"),
            "var ai; bumpv(ai); print(ai);",
        )
    };
    crate::fixes::check(Brewin, &bump(""), "Make `ni` a `&` parameter", &bump("&"));
    let shared = database(
        Brewin,
        &program("v3", "def setv(ao) { ao.xi = 1; }", "var ao; ao = @; setv(ao); print(ao.xi);"),
    );
    assert_eq!(shared.diagnostics(), []);
}

#[test]
fn one_mistake_is_reported_once() {
    check(
        "v3",
        "",
        "i = 0; while (i < 3) { i = i + 1; }",
        &["error undefined-variable i NAME_ERROR"],
    );
    let fill = "def fillv(ao) { ao.xi = 1; ao.yi = 2; }";
    check("v3", fill, "var ao; fillv(ao); print(ao.xi);", &["error nil-object ao.xi FAULT_ERROR"]);
    let push = "def pushv(&lo, vi) { lo = @; lo.vi = vi; }";
    let body = "var lo; var square; square = 4; pushv(lo, square); print(lo.vi);";
    check("v3", push, body, &["error invalid-type square TYPE_ERROR"]);
}

#[test]
fn a_lambda_copies_variables_and_shares_objects() {
    let body = |change: &str| {
        format!("var ao; var gf; ao = @; gf = lambdav() {{ {change} }}; gf(); print(ao.xi);")
    };
    check("v4", "", &body("ao.xi = 1;"), &[]);
    check("v4", "", &body("ao = @; ao.xi = 1;"), &["error undefined-field xi NAME_ERROR"]);
    check(
        "v4",
        "",
        "var gf; gf = lambdai(xi) { return xi; }; gf(\"a\");",
        &["error wrong-argument-type \"a\" TYPE_ERROR"],
    );
    check(
        "v4",
        "",
        "var gf; var xs; gf = lambdai() { return 1; }; xs = gf();",
        &["error wrong-type gf() TYPE_ERROR"],
    );
}

#[test]
fn a_method_call_binds_selfo() {
    let get = "def geti() { return selfo.xi; }";
    check("v4", get, "var ao; ao = @; ao.xi = 1; ao.getf = geti; print(ao.getf());", &[]);
    check("v4", get, "print(geti());", &["error undefined-variable selfo NAME_ERROR"]);
    check(
        "v4",
        get,
        "var ao; ao = @; ao.getf = geti; ao.getf(1);",
        &["error wrong-argument-count ao.getf(1) TYPE_ERROR"],
    );
}

#[test]
fn a_method_reaches_a_field_only_through_selfo() {
    let get = |name: &str| {
        program(
            "v4",
            &format!("def geti() {{ return {name}; }}"),
            "var ao; ao = @; ao.xi = 1; ao.getf = geti; print(ao.getf());",
        )
    };
    crate::fixes::check(Brewin, &get("xi"), "Change it to `selfo.xi`", &get("selfo.xi"));
}

#[test]
fn a_misfit_names_the_member() {
    let above = "interface S { sidei; areaf(scalei); } def usev(shapeS) { print(shapeS.sidei); }";
    let messages = |body: &str| {
        let db =
            database(Brewin, &program("v4", above, &format!("var ao; ao = @; {body} usev(ao);")));
        let errors = db.diagnostics().iter().filter(|own| own.raises.is_some());
        errors.map(|own| own.message.clone()).collect::<Vec<_>>()
    };
    let misfit = |cause| [format!("this object does not fit the interface `S`: {cause}")];
    assert_eq!(messages("ao.sidei = 1; ao.areaf = lambdai(ki) { return ki; };"), [""; 0]);
    assert_eq!(
        messages("ao.areaf = lambdai(ki) { return ki; };"),
        misfit("it has no field `sidei`")
    );
    assert_eq!(messages("ao.sidei = 1;"), misfit("it has no method `areaf(scalei)`"));
    let shape = "its `areaf` must be a function like `areaf(scalei)`";
    assert_eq!(messages("ao.sidei = 1; ao.areaf = lambdai(&ki) { return ki; };"), misfit(shape));
    check("v4", "", "var xB; xB = nil; xB = @;", &["error invalid-type @ NAME_ERROR"]);
}

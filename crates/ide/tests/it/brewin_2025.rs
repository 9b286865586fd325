//! The editor features in the Brewin of Fall 2025.

use brewin_base::{Fix, TextEdit};
use expect_test::expect;

use crate::answers::{self, answers};

#[test]
fn hover_spells_out_the_last_letter() {
    let cases = [
        "def main() { var $0counti; }",
        r#"def main() { var po; po = @; po.names = "a"; print($0po.names); }"#,
        "def main() { var po; po = @; po.$0okb = true; }",
        "def halfi(ni) { return ni / 2; } def main() { print($0halfi(4)); }",
        "def $0showv(&ns) { print(ns); }",
        "def $0main() { return; }",
        "def onei() { return 1; } def main() { var gf; $0gf = onei; }",
        r#"def main() { var gf; gf = $0lambdas(ni) { return "a"; }; }"#,
        "def main() { var $0count; }",
        "def main() { var $0xZ; }",
        "def main() { print($0str(1)); }",
        "interface A { vi; mf(&xi); } def fv($0aA) { return; }",
        "interface A { vi; mf(&xi); } def fv(aA) { aA.$0mf(1); }",
        "interface A { vi; mf(&xi); } def fv(aA) { print(aA.$0vi); }",
        "interface $0A { vi; mf(&xi); }",
        "interface A { mf($0xi); }",
        "def main() { var po; po = @; po.mf = lambdav() { $0selfo.vi = 1; }; po.mf(); }",
    ];
    expect![[r#"
        def main() { var $0counti; }
          → counti: int ¶ The last letter, `i`, means that it holds an int.
        def main() { var po; po = @; po.names = "a"; print($0po.names); }
          → po: object { names: string } ¶ The last letter, `o`, means that it holds an object, or `nil`.
        def main() { var po; po = @; po.$0okb = true; }
          → okb: bool ¶ The last letter, `b`, means that it holds a bool.
        def halfi(ni) { return ni / 2; } def main() { print($0halfi(4)); }
          → def halfi(ni) -> int ¶ The last letter, `i`, means that it returns an int.
        def $0showv(&ns) { print(ns); }
          → def showv(&ns) -> void ¶ The last letter, `v`, means that it returns no value (void).
        def $0main() { return; }
          → def main() -> void
        def onei() { return 1; } def main() { var gf; $0gf = onei; }
          → gf: def onei() -> int ¶ The last letter, `f`, means that it holds a function, or `nil`.
        def main() { var gf; gf = $0lambdas(ni) { return "a"; }; }
          → lambdas(ni) -> string ¶ The last letter, `s`, means that it returns a string. ¶ Makes a function that gives a string. It copies the variables that are visible here; objects stay shared.
        def main() { var $0count; }
          → count: unknown ¶ The last letter, `t`, gives it no type.
        def main() { var $0xZ; }
          → xZ: Z ¶ The last letter, `Z`, names an interface that is not declared.
        def main() { print($0str(1)); }
          → str(value) -> string ¶ Turns an integer or a boolean into the text that `print` would write.
        interface A { vi; mf(&xi); } def fv($0aA) { return; }
          → aA: A { vi: int mf(&xi) } ¶ The last letter, `A`, means that it holds an object that fits `A`, or `nil`. ¶ a parameter of `fv`
        interface A { vi; mf(&xi); } def fv(aA) { aA.$0mf(1); }
          → mf(&xi) ¶ The last letter, `f`, means that it holds a function, or `nil`. ¶ a member of `interface A`
        interface A { vi; mf(&xi); } def fv(aA) { print(aA.$0vi); }
          → vi: int ¶ The last letter, `i`, means that it holds an int. ¶ a member of `interface A`
        interface $0A { vi; mf(&xi); }
          → interface A { vi: int mf(&xi) }
        interface A { mf($0xi); }
          → xi: int ¶ The last letter, `i`, means that it holds an int.
        def main() { var po; po = @; po.mf = lambdav() { $0selfo.vi = 1; }; po.mf(); }
          → selfo: object { vi: int mf: lambdav() -> void } ¶ The last letter, `o`, means that it holds an object, or `nil`. ¶ The object that this function was called on, as in `ao.mf()`. A plain call has no `selfo`.
    "#]].assert_eq(&answers("2025 v4", &cases, answers::hover));
}

#[test]
fn names_have_no_types_in_v2() {
    let cases = [r#"def main() { var $0counti; counti = "a"; }"#];
    expect![[r#"
        def main() { var $0counti; counti = "a"; }
          → counti: string | nil
    "#]]
    .assert_eq(&answers("2025 v2", &cases, answers::hover));
}

#[test]
fn definitions_follow_types_and_scopes() {
    let cases = [
        r#"def fv(ai) { return; } def fv(as) { return; } def main() { $0fv("a"); }"#,
        "def main() { if (true) { var xi; } print($0xi); }",
        "def main() { var xi; if (true) { bvar xi; print($0xi); } }",
        "interface A { vi; } def main() { var po; po = @; po.vi = 1; var aA; aA = po; print(aA.$0vi); }",
        "interface A { vi; } def unusedv(aA) { print(aA.$0vi); }",
        "interface A { vi; } def main() { var gf; gf = $0lambdaA() { return nil; }; }",
    ];
    expect![[r#"
        def fv(ai) { return; } def fv(as) { return; } def main() { $0fv("a"); }
          → def fv(ai) { return; } def «fv»(as) { return; } def main() { fv("a"); }
        def main() { if (true) { var xi; } print($0xi); }
          → def main() { if (true) { var «xi»; } print(xi); }
        def main() { var xi; if (true) { bvar xi; print($0xi); } }
          → def main() { var xi; if (true) { bvar «xi»; print(xi); } }
        interface A { vi; } def main() { var po; po = @; po.vi = 1; var aA; aA = po; print(aA.$0vi); }
          → interface A { «vi»; } def main() { var po; po = @; po.«vi» = 1; var aA; aA = po; print(aA.vi); }
        interface A { vi; } def unusedv(aA) { print(aA.$0vi); }
          → interface A { «vi»; } def unusedv(aA) { print(aA.vi); }
        interface A { vi; } def main() { var gf; gf = $0lambdaA() { return nil; }; }
          → interface «A» { vi; } def main() { var gf; gf = lambdaA() { return nil; }; }
    "#]].assert_eq(&answers("2025 v4", &cases, answers::definitions));
}

#[test]
fn a_type_definition_is_the_interface() {
    let cases = [
        "interface A { vi; } def fv(aA) { print($0aA.vi); }",
        "interface A { vi; } def $0makeA() { return nil; }",
        "interface A { vi; } interface B { mf($0aA); }",
        "interface A { vi; } def fv($0ao) { return; }",
    ];
    expect![[r#"
        interface A { vi; } def fv(aA) { print($0aA.vi); }
          → interface A { vi; }
        interface A { vi; } def $0makeA() { return nil; }
          → interface A { vi; }
        interface A { vi; } interface B { mf($0aA); }
          → interface A { vi; }
        interface A { vi; } def fv($0ao) { return; }
          → nothing
    "#]]
    .assert_eq(&answers("2025 v4", &cases, answers::type_definitions));
}

#[test]
fn a_member_belongs_with_the_fields_that_must_fit_it() {
    let cases = [
        "interface A { $0vi; } def main() { var po; var qo; var aA; po = @; qo = @; po.vi = 1; qo.vi = 2; aA = po; }",
        "interface A { vi; } def fv(aA) { print(aA.vi); } def main() { var po; po = @; po.$0vi = 1; fv(po); }",
        "interface A { $0vi; } def makeA() { var po; po = @; po.vi = 1; return po; } def main() { return; }",
        "interface A { $0vi; } interface B { vi; } def fv(aA, bB) { aA.vi = bB.vi; }",
        "interface A { $0vi; } interface B { vi; } def fv(aA, bB) { aA = bB; }",
        "interface A { $0vi; } def unusedv(po) { var aA; po.vi = 1; aA = po; }",
        "interface $0A { nextA; } def makeA(aA) { var gf; gf = lambdaA() { return aA.nextA; }; }",
    ];
    expect![[r#"
        interface A { $0vi; } def main() { var po; var qo; var aA; po = @; qo = @; po.vi = 1; qo.vi = 2; aA = po; }
          → interface A { «vi»; } def main() { var po; var qo; var aA; po = @; qo = @; po.«vi» = 1; qo.vi = 2; aA = po; }
        interface A { vi; } def fv(aA) { print(aA.vi); } def main() { var po; po = @; po.$0vi = 1; fv(po); }
          → interface A { «vi»; } def fv(aA) { print(aA.«vi»); } def main() { var po; po = @; po.«vi» = 1; fv(po); }
        interface A { $0vi; } def makeA() { var po; po = @; po.vi = 1; return po; } def main() { return; }
          → interface A { «vi»; } def makeA() { var po; po = @; po.«vi» = 1; return po; } def main() { return; }
        interface A { $0vi; } interface B { vi; } def fv(aA, bB) { aA.vi = bB.vi; }
          → interface A { «vi»; } interface B { vi; } def fv(aA, bB) { aA.«vi» = bB.vi; }
        interface A { $0vi; } interface B { vi; } def fv(aA, bB) { aA = bB; }
          → interface A { «vi»; } interface B { «vi»; } def fv(aA, bB) { aA = bB; }
        interface A { $0vi; } def unusedv(po) { var aA; po.vi = 1; aA = po; }
          → interface A { «vi»; } def unusedv(po) { var aA; po.«vi» = 1; aA = po; }
        interface $0A { nextA; } def makeA(aA) { var gf; gf = lambdaA() { return aA.nextA; }; }
          → interface «A» { next«A»; } def make«A»(a«A») { var gf; gf = lambda«A»() { return a«A».next«A»; }; }
    "#]].assert_eq(&answers("2025 v4", &cases, answers::references));
}

#[test]
fn a_rename_keeps_the_last_letter() {
    let cases = [
        "def main() { var $0ni; ni = 1; } /* to counti */",
        "def main() { var $0ni; } /* to count */",
        "def main() { var $0ni; } /* to ns */",
        "def $0showv() { return; } /* to showi */",
        "def main() { var po; po = @; po.$0vi = 1; } /* to vb */",
        "def main() { var $0count; } /* to counti */",
        "interface A { vi; } def fv($0aA) { return; } /* to ao */",
        "interface A { mf($0xi); } /* to stepi */",
        "def main() { var gf; gf = lambdav() { print($0selfo.vi); }; } /* to meo */",
        "def $0fv(ai) { return; } def fv(bi) { return; } /* to gv */",
        "def fv($0ai, ai) { return; } /* to bi */",
    ];
    expect![[r#"
        def main() { var $0ni; ni = 1; } /* to counti */
          → def main() { var counti; counti = 1; }
        def main() { var $0ni; } /* to count */
          → the last letter of a name is its type, and the `i` of `ni` means an int: the new name must end in `i` too
        def main() { var $0ni; } /* to ns */
          → the last letter of a name is its type, and the `i` of `ni` means an int: the new name must end in `i` too
        def $0showv() { return; } /* to showi */
          → the last letter of a name is its type, and the `v` of `showv` means void: the new name must end in `v` too
        def main() { var po; po = @; po.$0vi = 1; } /* to vb */
          → the last letter of a name is its type, and the `i` of `vi` means an int: the new name must end in `i` too
        def main() { var $0count; } /* to counti */
          → the last letter of a name is its type, and a rename keeps that: `count` has none, so give it one with a code action
        interface A { vi; } def fv($0aA) { return; } /* to ao */
          → the last letter of a name is its type, and the `A` of `aA` means an object that fits `A`: the new name must end in `A` too
        interface A { mf($0xi); } /* to stepi */
          → interface A { mf(stepi); }
        def main() { var gf; gf = lambdav() { print($0selfo.vi); }; } /* to meo */
          → `selfo` is the object that a method is called on, so it cannot be renamed
        def $0fv(ai) { return; } def fv(bi) { return; } /* to gv */
          → def gv(ai) { return; } def gv(bi) { return; }
        def fv($0ai, ai) { return; } /* to bi */
          → def fv(bi, bi) { return; }
    "#]].assert_eq(&answers("2025 v4", &cases, answers::rename));
}

#[test]
fn any_name_will_do_in_v2() {
    let cases = ["def main() { var $0ni; ni = 1; } /* to count */"];
    expect![[r#"
        def main() { var $0ni; ni = 1; } /* to count */
          → def main() { var count; count = 1; }
    "#]]
    .assert_eq(&answers("2025 v2", &cases, answers::rename));
}

#[test]
fn an_interface_is_renamed_in_every_last_letter() {
    let cases = [
        "interface $0A { nextA; mf(pA); } def makeA(aA) { var gf; gf = lambdaA() { return aA.nextA; }; } /* to L */",
        "interface $0A { vi; } /* to List */",
        "interface $0A { vi; } interface B { vi; } /* to B */",
        "interface $0A { vi; } def fv(xB) { return; } /* to B */",
        "interface A { $0vi; wi; } /* to wi */",
        "interface A { vi; } def main() { var po; var aA; po = @; po.$0wi = 1; aA = po; } /* to vi */",
        "interface A { $0vi; } def main() { var po; var aA; po = @; po.wi = 1; aA = po; } /* to wi */",
    ];
    expect![[r#"
        interface $0A { nextA; mf(pA); } def makeA(aA) { var gf; gf = lambdaA() { return aA.nextA; }; } /* to L */
          → interface L { nextL; mf(pL); } def makeL(aL) { var gf; gf = lambdaL() { return aL.nextL; }; }
        interface $0A { vi; } /* to List */
          → an interface's name must be one capital letter, not `List`
        interface $0A { vi; } interface B { vi; } /* to B */
          → the type `B` is already defined on line 1
        interface $0A { vi; } def fv(xB) { return; } /* to B */
          → the type `B` is already used on line 1
        interface A { $0vi; wi; } /* to wi */
          → `interface A` already has `wi`, on line 1
        interface A { vi; } def main() { var po; var aA; po = @; po.$0wi = 1; aA = po; } /* to vi */
          → `vi` would collide: another field would come to mean that member of `interface A`, on line 1
        interface A { $0vi; } def main() { var po; var aA; po = @; po.wi = 1; aA = po; } /* to wi */
          → `wi` would collide: another field would come to mean that member of `interface A`, on line 1
    "#]].assert_eq(&answers("2025 v4", &cases, answers::rename));
}

#[test]
fn completion_follows_types_and_scopes() {
    let cases = [
        "interface A { vi; mf(&xi); } def unusedv(aA) { aA.$0 }",
        r#"interface A { vi; } def main() { var po; var aA; po = @; po.vi = 1; po.ws = "a"; aA = po; aA.$0 }"#,
        "def fv(qo) { qo.$0 } def main() { var po; po = @; po.vi = 1; }",
        "def main() { var po; po = @; po.vi = 1; var ni; ni.$0 }",
        "def main() { var po; po = @; po.vi = 1; po.mf = lambdav() { selfo.$0 }; po.mf(); }",
        "def main() { if (true) { var xai; bvar xbi; while (false) { var xci; } } x$0 }",
        "def main() { bvar $0 }",
        "interface A { vi; $0 }",
        "interface A { vi; mf(&xi); } def main() { var gf; gf = lam$0 }",
        "def main() { print(st$0); }",
        "def main() { var xi; xi = 1 $0 }",
    ];
    expect![[r#"
        interface A { vi; mf(&xi); } def unusedv(aA) { aA.$0 }
          → vi mf
        interface A { vi; } def main() { var po; var aA; po = @; po.vi = 1; po.ws = "a"; aA = po; aA.$0 }
          → vi ws
        def fv(qo) { qo.$0 } def main() { var po; po = @; po.vi = 1; }
          → vi
        def main() { var po; po = @; po.vi = 1; var ni; ni.$0 }
          →
        def main() { var po; po = @; po.vi = 1; po.mf = lambdav() { selfo.$0 }; po.mf(); }
          → vi mf
        def main() { if (true) { var xai; bvar xbi; while (false) { var xci; } } x$0 }
          → xai xci
        def main() { bvar $0 }
          →
        interface A { vi; $0 }
          →
        interface A { vi; mf(&xi); } def main() { var gf; gf = lam$0 }
          → lambdai lambdas lambdab lambdao lambdaf lambdav lambdaA
        def main() { print(st$0); }
          → str
        def main() { var xi; xi = 1 $0 }
          → xi print inputi inputs int str bool main lambdai lambdas lambdab lambdao lambdaf lambdav nil true false
    "#]].assert_eq(&answers("2025 v4", &cases, answers::completions));
}

#[test]
fn signatures_follow_the_types_of_the_arguments() {
    let cases = [
        r#"def fv(ai, bi) { return; } def fv(as, &bs) { return; } def main() { fv("a", $0"#,
        "interface A { vi; mf(&xi); } def fv(aA) { aA.mf($0); }",
        "def main() { print(int($0",
    ];
    expect![[r#"
        def fv(ai, bi) { return; } def fv(as, &bs) { return; } def main() { fv("a", $0
          → def fv(as, &bs) -> void at &bs
        interface A { vi; mf(&xi); } def fv(aA) { aA.mf($0); }
          → mf(&xi) at &xi
        def main() { print(int($0
          → int(value) -> int at value
    "#]]
    .assert_eq(&answers("2025 v4", &cases, answers::signature));
}

#[test]
fn hints_show_references_and_captures() {
    let cases = [
        "def addv(&toi, ni) { toi = toi + ni; } def main() { var xi; var gf; addv(xi, 2); gf = lambdai() { return xi; }; print(gf()); }",
    ];
    expect![[r#"
        def addv(&toi, ni) { toi = toi + ni; } def main() { var xi; var gf; addv(xi, 2); gf = lambdai() { return xi; }; print(gf()); }
          → def addv(&toi, ni) { toi = toi + ni; } def main() { var xi; var gf; addv(«&»«toi:»xi, «ni:»2); gf = lambdai()«captures xi by copy» { return xi; }; print(gf()); }
    "#]].assert_eq(&answers("2025 v4", &cases, answers::hints));
}

#[test]
fn semantic_tokens_know_interfaces() {
    let cases = ["interface A { vi; mf(&xi); } def fv(aA, &ni) { aA.mf(ni); aA.vi = 1; }"];
    expect![[r#"
        interface A { vi; mf(&xi); } def fv(aA, &ni) { aA.mf(ni); aA.vi = 1; }
          → A Interface declaration
            vi Property declaration
            mf Method declaration
            xi Parameter declaration
            fv Function declaration
            aA Parameter declaration
            ni Parameter declaration reference
            aA Parameter
            mf Method
            ni Parameter reference
            aA Parameter
            vi Property modification
    "#]]
    .assert_eq(&answers("2025 v4", &cases, answers::tokens));
}

#[test]
fn the_outline_has_interfaces() {
    let cases = [
        "interface A { vi; mf(&xi); } def fv(&ni) { var po; bvar gf; po = @; po.vi = 1; gf = lambdai(xi) { return xi; }; }",
    ];
    expect![[r#"
        interface A { vi; mf(&xi); } def fv(&ni) { var po; bvar gf; po = @; po.vi = 1; gf = lambdai(xi) { return xi; }; }
          → Interface A
              Field vi
              Method mf (&xi)
            Function fv (&ni)
              Variable po
                Field vi
              Function gf (xi)
    "#]].assert_eq(&answers("2025 v4", &cases, answers::outline));
}

#[test]
fn calls_go_through_methods() {
    let cases = [
        "def $0gv() { return; } def main() { var po; po = @; po.mf = gv; po.mf(); }",
        "interface $0A { vi; }",
    ];
    expect![[r#"
        def $0gv() { return; } def main() { var po; po = @; po.mf = gv; po.mf(); }
          → ["main"] gv []
        interface $0A { vi; }
          → nothing
    "#]]
    .assert_eq(&answers("2025 v4", &cases, answers::calls));
}

#[test]
fn a_number_may_be_read_as_text() {
    let cases = ["def main() { var ni; ni = int(inputs()); print(10 / (ni - 77)); }"];
    expect![[r#"
        def main() { var ni; ni = int(inputs()); print(10 / (ni - 77)); }
          → ⋯ needs input: add an *IN* block
            raises FAULT_ERROR when the input is 77: division by zero
    "#]]
    .assert_eq(&answers("2025 v4", &cases, answers::runs));
}

#[test]
fn a_name_without_a_type_can_be_given_one() {
    let cases = [
        "def main() { var $0count; count = 1; var counts; }",
        "def $0show() { return; }",
        "def $0main() { var xi; }",
    ];
    expect![[r#"
        def main() { var $0count; count = 1; var counts; }
          → Rename `count` to `counti` (int): def main() { var counti; counti = 1; var counts; }
            Rename `count` to `countb` (bool): def main() { var countb; countb = 1; var counts; }
            Rename `count` to `counto` (object): def main() { var counto; counto = 1; var counts; }
        def $0show() { return; }
          → Rename `show` to `showi` (int): def showi() { return; }
            Rename `show` to `shows` (string): def shows() { return; }
            Rename `show` to `showb` (bool): def showb() { return; }
            Rename `show` to `showo` (object): def showo() { return; }
            Rename `show` to `showv` (void): def showv() { return; }
        def $0main() { var xi; }
          →
    "#]]
    .assert_eq(&answers("2025 v3", &cases, |db, cursor| {
        let applied = |fix: &Fix| {
            format!("{}: {}", fix.title, TextEdit::apply_all(db.parse().text(), &fix.edits))
        };
        Vec::from_iter(brewin_ide::assists(db, cursor).iter().map(applied)).join("\n")
    }));
}

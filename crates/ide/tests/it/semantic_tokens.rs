use brewin_base::Language::{self, *};
use brewin_base::TextRange;
use brewin_ide::TokenKind;
use expect_test::{Expect, expect};

use crate::{at_cursor, database, whole};

/// Lists the names, which are what a grammar alone cannot tell apart.
#[track_caller]
fn check(language: Language, text: &str, expected: Expect) {
    let db = database(language, text);
    let tokens = brewin_ide::semantic_tokens(&db, whole(&db)).into_iter();
    let names = tokens.filter(|token| token.kind as u8 >= TokenKind::Function as u8).map(|token| {
        let modifiers: String =
            token.modifiers.iter_names().map(|(name, _)| format!(" {name}")).collect();
        format!("{} {:?}{}\n", &text[token.range], token.kind, modifiers.to_lowercase())
    });
    expected.assert_eq(&names.collect::<String>());
}

#[test]
fn a_range_gives_the_tokens_that_overlap_it() {
    let (db, cursor) = at_cursor(Beeline, "var a = 1\n// no$0te\nprint \"s\" + 2 and true");
    let tokens = brewin_ide::semantic_tokens(&db, TextRange::new(cursor, whole(&db).end()));
    let kinds: Vec<TokenKind> = tokens.iter().map(|token| token.kind).collect();
    use TokenKind::*;
    assert_eq!(kinds, [Comment, Keyword, String, Operator, Number, Keyword, Keyword]);
}

#[test]
fn parameters_callers_and_captures() {
    check(
        Brewin,
        "func f(a, ref b) { b = a + c; } func main() { c = 1; f(1, c); g = lambda() { print(c); }; g(); }",
        expect![[r#"
            f Function declaration
            a Parameter declaration
            b Parameter declaration reference
            b Parameter modification reference
            a Parameter
            c Variable caller
            main Function declaration
            c Variable declaration
            f Function
            c Variable
            g Variable declaration
            print Function built_in
            c Variable captured
            g Variable
        "#]],
    );
}

#[test]
fn test_blocks_stand_out_from_their_comment() {
    let text = "/* a\n*IN*\n1\n*IN*\n*OUT*\n\nb\n*OUT*\n*/";
    let db = database(Brewin, text);
    let tokens = brewin_ide::semantic_tokens(&db, whole(&db)).into_iter();
    let visible = tokens.filter(|token| !text[token.range].trim().is_empty());
    let listed = visible.map(|token| format!("{} {:?}; ", text[token.range].trim(), token.kind));
    expect!["/* a Comment; *IN* Keyword; 1 String; *IN* Keyword; *OUT* Keyword; b String; *OUT* Keyword; */ Comment; "].assert_eq(&listed.collect::<String>());
}

#[test]
fn fields_and_methods() {
    check(
        Brewin,
        "func main() { o = @; o.proto = nil; o.v = 1; o.m = lambda() { this.v = 2; }; o.m(); }",
        expect![[r#"
            main Function declaration
            o Variable declaration
            o Variable
            proto Property declaration built_in
            o Variable
            v Property declaration
            o Variable
            m Method declaration
            this Variable built_in
            v Property modification
            o Variable
            m Method
        "#]],
    );
}

#[test]
fn the_other_languages() {
    check(
        Minilang,
        "var v; function f(a) { len(a) + v; } f(mkarr());",
        expect![[r#"
        v Variable declaration
        f Function declaration
        a Parameter declaration
        len Function built_in
        a Parameter
        v Variable
        f Function
        mkarr Function built_in
    "#]],
    );
    check(
        Minila,
        "x := 1; x := x;",
        expect![[r#"
        x Variable declaration
        x Variable modification
        x Variable
    "#]],
    );
    check(
        Oospy,
        "(class A None (set k 1) (def m (self) (+ k 1))) ((attr (A) m))",
        expect![[r#"
        A Class declaration
        k Property declaration
        m Method declaration
        self Parameter declaration
        + Function built_in
        k Property
        A Class
        m Method
    "#]],
    );
}

#[test]
fn unfinished_code() {
    check(
        Brewin,
        "func f(a) {\n  b = a +\n  g(b.",
        expect![[r#"
        f Function declaration
        a Parameter declaration
        b Variable declaration
        a Parameter
        g Function
        b Variable
    "#]],
    );
}

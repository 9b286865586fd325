//! The editor features in the Brewin of Fall 2026.

use brewin_analysis::Database;
use brewin_base::{Dialect, Language, TextEdit, TextSize};
use expect_test::expect;

use crate::{annotated, whole};

fn at_cursor(marked: &str) -> (Database, TextSize) {
    crate::at_cursor(Language::Brewin, &format!("{marked}\n/* dialect: 2026 */"))
}

/// Each case, and what the feature answers at its cursor.
fn answers(cases: &[&str], feature: impl Fn(&Database, TextSize) -> String) -> String {
    let line = |case: &&str| {
        let (db, cursor) = at_cursor(case);
        format!("{case}\n  {}", feature(&db, cursor)).trim_end().to_owned() + "\n"
    };
    cases.iter().map(line).collect()
}

#[test]
fn completion_offers_what_may_stand_there() {
    let cases = [
        "$0",
        "[$0]",
        "[func main [] 1] $0",
        "[func f [$0] 1]",
        "[func f [a] $0]",
        "[func f [a] [$0]]",
        "[func f [a] [print $0]]",
        "[func f [a] [c$0]]",
        "[func f [a] [seq [[$0]] 1]]",
        "[func f [a] [seq [[x 1] [y $0] [z 3]] 1]]",
        "[func f [a] [seq [] [seq [[x 1]] x] $0]]",
        "[func f [a] [lambda [b] {$0}]]",
        "[func f [a] [seq [[x 1]] [print $0",
        "/* dialect: v1 */ [func main [] [$0]]",
    ];
    expect![[r#"
        $0
          main walk test testinput testerror dialect
        [$0]
          func
        [func main [] 1] $0
          walk test testinput testerror dialect
        [func f [$0] 1]
        [func f [a] $0]
          a f #t #f
        [func f [a] [$0]]
          a print inputi inputs car cdr cons append length f seq if lambda #t #f
        [func f [a] [print $0]]
          a f #t #f
        [func f [a] [c$0]]
          car cdr cons
        [func f [a] [seq [[$0]] 1]]
        [func f [a] [seq [[x 1] [y $0] [z 3]] 1]]
          x a f #t #f
        [func f [a] [seq [] [seq [[x 1]] x] $0]]
          a f #t #f
        [func f [a] [lambda [b] {$0}]]
          b a f #t #f
        [func f [a] [seq [[x 1]] [print $0
          x a f #t #f
        /* dialect: v1 */ [func main [] [$0]]
          print inputi main seq
    "#]]
    .assert_eq(&answers(&cases, |db, cursor| {
        let found = brewin_ide::completions(db, cursor);
        Vec::from_iter(found.items.iter().chain(&found.templates).map(|item| &item.label[..]))
            .join(" ")
    }));
}

#[test]
fn the_model_sees_the_names_of_any_body_up_to_its_bracket() {
    let visible = |case: &str| {
        let (db, cursor) = at_cursor(case);
        let names = db.model().visible(cursor).map(|visible| visible.name);
        db.model().block_at(cursor).map(|_| Vec::from_iter(names).join(" "))
    };
    assert_eq!(visible("[func f [a] [+ a $01]]").unwrap(), "a");
    assert_eq!(visible("[func f [a] [lambda [b] $0b]]").unwrap(), "b a");
    assert_eq!(visible("[func f [a] {[lambda [b] b] $0}]").unwrap(), "a");
    assert_eq!(visible("[func f [a] [seq [[x 1]] $0x]]").unwrap(), "x a");
    assert_eq!(visible("[func f [a] [seq [[x 1]] $0").unwrap(), "x a");
    assert_eq!(visible("[func f [a] {[seq [[x 1]] x] $0}]").unwrap(), "a");
    assert_eq!(visible("[func f [a] [seq [[x 1]] x]] $0"), None);
}

#[test]
fn definitions_that_clash_are_renamed_together() {
    let count = |case: &str| {
        let (db, cursor) = at_cursor(case);
        brewin_ide::rename(&db, cursor, "fresh").unwrap().len()
    };
    assert_eq!(count("[func $0f [a] 1] [func f [b] 2] [func f [] 3] [func main [] 1]"), 2);
    assert_eq!(count("/* dialect: v2 */ [func $0f [a] 1] [func f [] 2] [func main [] 1]"), 2);
    assert_eq!(count("[func main [] [lambda [$0a a] 1]]"), 2);
}

#[test]
fn signatures_follow_the_cursor() {
    let cases = [
        "[func f [a b] 1] [func main [] [f 1 $0]]",
        "[func main [] [cons [car {1}] $0]]",
        "[func main [] [cons [car $0",
        "[func main [] [seq [] [car {1}] $0]]",
        "[func f [a] 1] [func main [] [seq [[f [lambda [z] 1]]] [f $0]]]",
    ];
    expect![[r#"
        [func f [a b] 1] [func main [] [f 1 $0]]
          func f [a b] at b
        [func main [] [cons [car {1}] $0]]
          [cons value list] at list
        [func main [] [cons [car $0
          [car list] at list
        [func main [] [seq [] [car {1}] $0]]
        [func f [a] 1] [func main [] [seq [[f [lambda [z] 1]]] [f $0]]]
          lambda [z] at z
    "#]]
    .assert_eq(&answers(&cases, |db, cursor| {
        let Some(help) = brewin_ide::signature_help(db, cursor) else { return String::new() };
        let signature = &help.signatures[help.active];
        let head = signature.label.split(" ->").next().unwrap();
        format!("{head} at {}", &head[signature.parameters[signature.active_parameter].clone()])
    }));
}

#[test]
fn hover_explains_words_and_names() {
    let cases = [
        "[func main [] [$0seq [] 1]]",
        "[func main [] [print$0#t]]",
        "[func main [] [$0cdr {1}]]",
        "/* Adds one. */\n[func inc [n] [+ n 1]] [func main [] [$0inc 1]]",
        "[func main [] [seq [[x 1]] [[lambda [] $0x]]]]",
    ];
    expect![[r#"
        [func main [] [$0seq [] 1]]
          Binds each `[name value]` in turn, evaluates the expressions after them, and yields the last. A value sees the earlier names, but not its own.
        [func main [] [print$0#t]]
          bool ¶ The boolean that holds.
        [func main [] [$0cdr {1}]]
          [cdr list] -> list ¶ The list of all elements but the first. It fails on `{}`.
        /* Adds one. */
        [func inc [n] [+ n 1]] [func main [] [$0inc 1]]
          func inc [n] -> int ¶ Adds one.
        [func main [] [seq [[x 1]] [[lambda [] $0x]]]]
          x: int
    "#]].assert_eq(&answers(&cases, |db, cursor| {
        brewin_ide::hover(db, cursor, None).unwrap().contents.plain().replace("\n\n", " ¶ ")
    }));
}

#[test]
fn outline_tokens_and_folds() {
    let (db, _) = at_cursor(
        "$0[func f [a b]\n  [seq [[x #t] [g [lambda [n] n]]]\n    [print [g a] {x b}]]]\n[func main [] [f 1 2]]",
    );
    let [f, _main] = &brewin_ide::outline(db.parse())[..] else { panic!() };
    assert_eq!(f.detail.as_deref(), Some("[a b]"));
    let children = f.children.iter().map(|child| format!("{:?} {}", child.kind, child.name));
    assert_eq!(Vec::from_iter(children), ["Variable x", "Function g"]);
    assert_eq!(brewin_ide::folds(db.parse()).len(), 2);
    let tokens = brewin_ide::semantic_tokens(&db, whole(&db));
    let kinds = tokens.iter().map(|token| (token.range, format!(" {:?}", token.kind)));
    expect![[r#"
        [«func Keyword» «f Function» [«a Parameter» «b Parameter»]
          [«seq Keyword» [[«x Variable» «#t Keyword»] [«g Variable» [«lambda Keyword» [«n Parameter»] «n Parameter»]]]
            [«print Function» [«g Variable» «a Parameter»] {«x Variable» «b Parameter»}]]]
        [«func Keyword» «main Function» [] [«f Function» «1 Number» «2 Number»]]
        «/* dialect: 2026 */ Comment»"#]].assert_eq(&annotated(db.parse().text(), kinds));
}

#[test]
fn choosing_a_dialect_keeps_the_year() {
    let (db, _) = at_cursor("$0[func main [] 1]");
    let edit = brewin_ide::set_dialect(db.parse(), Dialect::V2);
    assert_eq!(
        TextEdit::apply_all(db.parse().text(), &[edit]),
        "[func main [] 1]\n/* dialect: 2026 v2 */"
    );
}
